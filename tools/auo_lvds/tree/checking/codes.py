# SPDX-License-Identifier: GPL-2.0-only
"""The catalogue of findings: each one's stable code, its meaning and its usual fix.

Scripts match these codes, so a code is never renamed or given another meaning.
"""

from enum import Enum, unique


@unique
class Code(Enum):
    """str() gives the code as it is printed, such as "device-disabled"."""

    def __init__(self, meaning: str, fix: str) -> None:
        self.meaning, self.fix = meaning, fix

    def __str__(self) -> str:
        return self.name.lower().replace("_", "-")

    # The panel's node
    PROPERTY_UNKNOWN = (
        "The driver does not read this property or child node.",
        "Delete it, or use the binding's name for it.")
    PROPERTY_MISSING = (
        "A property that the binding requires is missing.",
        "Add the property.")
    PROPERTY_INVALID = (
        "A property has a value that the binding does not allow.",
        "Give it one of the allowed values.")
    PROPERTY_CONFLICT = (
        "The node has two properties that exclude each other.",
        "Keep one of them.")
    PROPERTY_NOT_FOR_MODEL = (
        "The property is for another panel model.",
        "Delete the property.")
    COMPATIBLE_CONFLICT = (
        "A second compatible string lets another driver bind to the panel.",
        "Delete the second compatible string.")
    STILL_PANEL_LVDS = (
        "The panel still uses the panel-lvds driver. It was checked as auo,lvds-panel.",
        'To switch drivers, set compatible = "auo,lvds-panel".')
    GENERIC_DELAYS = (
        "The node sets its own power sequence delays.",
        "Compare the delays with the panel's datasheet.")

    # What the display pipeline depends on
    DEVICE_DISABLED = (
        "A device that the panel needs is disabled.",
        'Set its status to "okay".')
    PHANDLE_INVALID = (
        "A property refers to a node that does not exist.",
        "Correct the phandle. If an overlay set it, write the overlay again for this "
        "device tree.")
    GPIO_CONFLICT = (
        "Two enabled nodes use the same GPIO.",
        "Give each signal its own GPIO, or disable the other device.")
    PHY_CONFLICT = (
        "Another enabled device uses the encoder's PHY.",
        "Disable the other device.")
    REGULATOR_POLARITY = (
        "A regulator's GPIO flag disagrees with enable-active-high. The kernel ignores "
        "the flag, so the supply may be inverted.",
        "Make the flag and enable-active-high agree with the schematic.")
    DDC_ADDRESS_TAKEN = (
        "Another device has the EDID's I2C address, 0x50, on ddc-i2c-bus.",
        "Disable that device, or connect the panel to another bus.")

    # Pin multiplexing
    PAD_CONFLICT = (
        "The pinctrl states of two enabled devices claim the same pad.",
        "Disable the other device, or remove the pad from one pinctrl group.")
    PAD_FUNCTION = (
        "A signal's pad is multiplexed to another function.",
        "Use another pad, or correct the pinctrl group.")
    PAD_MISSING = (
        "No pad is multiplexed to the PWM's output.",
        "Give the PWM controller a pinctrl-0 for the pad that is wired to the panel.")
    PINMUX_NOT_CHECKED = (
        "The device tree does not show the function of these signals' pads, or "
        "auo-lvds does not know this SoC's mux modes.",
        "Make sure that a pinctrl group sets each pad to that function.")

    # The graph and the LVDS links
    GRAPH_ONE_WAY = (
        "An endpoint's remote endpoint does not point back to it.",
        "Make the two remote-endpoint properties point to each other.")
    PORT_IGNORED = (
        'A port is beside a "ports" node, so the kernel does not find it.',
        'Move the port into "ports".')
    DSI_LANES = (
        "A DSI bridge's input endpoint lacks a valid data-lanes, so its probe fails.",
        "Add data-lanes to that endpoint, such as <1 2 3 4> for four lanes.")
    DSI_ESCAPE_CLOCK = (
        "The DSI host lacks samsung,esc-clock-frequency, so its probe fails.",
        "Add samsung,esc-clock-frequency = <10000000> to that node.")
    DPI_FORMAT = (
        "The parallel output cannot choose its pins for an LVDS panel.",
        "Patch its driver to use RGB666 for an LVDS bus format, or use the DSI output.")
    ENCODER_MISSING = (
        "No LVDS encoder is linked to the panel.",
        "Give the panel a port, and link it to the encoder's output.")
    ENCODER_UNSUPPORTED = (
        "The encoder's driver cannot drive a DRM panel over LVDS.",
        "Use another driver or another encoder.")
    ENCODER_PORT = (
        "The panel is on a port where the encoder's driver does not look for it.",
        "Link the panel to the encoder's first output port.")
    INPUT_MISSING = (
        "The device tree shows no display controller that feeds this device.",
        "Link its input port to the display controller or the DSI host that feeds it.")
    DRIVER_UNKNOWN = (
        "auo-lvds has no data on this device's driver, so it was not checked.",
        "Test it on the board.")
    DRIVER_QUIRK = (
        "The driver has a quirk whose effect the device tree does not show.",
        "Test it on the board.")
    LINK_COUNT = (
        "The panel and the encoder disagree on single-link or dual-link LVDS.",
        "Describe as many links as the panel has, or use another encoder.")
    LINK_COUNT_UNKNOWN = (
        "The device tree does not show whether the output is single-link or dual-link.",
        "Look up the LVDS transmitter in the board's schematic.")
    LINK_COUNT_GUESSED = (
        "Nothing states whether the panel is single-link or dual-link.",
        "Look it up in the panel's datasheet, and give --links.")
    LINK_ORDER = (
        "The marks for odd and even pixels are missing, misplaced or in an order that "
        "the encoder refuses.",
        "On a dual-link panel, mark the first port dual-lvds-odd-pixels and the second "
        "dual-lvds-even-pixels.")
    NEEDS_PANEL_LVDS = (
        'Allwinner\'s driver sends LVDS only to a panel that is compatible with '
        '"panel-lvds".',
        'Add "panel-lvds" as the second compatible string.')
    ROCKCHIP_ROUTE = (
        "With a boot logo, Rockchip's kernel overwrites memory of any panel driver "
        "but its own.",
        "Disable the route.")

    # The mode and its clock
    MODE_MISSING = (
        "The panel has no source for its mode.",
        "Add a panel-timing or ddc-i2c-bus, or boot with drm.edid_firmware=.")
    MODE_UNKNOWN = (
        "The mode comes from an EDID, which is not in the device tree.",
        "Give the EDID to auo-lvds overlay --edid, which checks its mode.")
    MODE_OUT_OF_RANGE = (
        "The panel-timing violates the datasheet's timing limits.",
        "Correct the panel-timing, or delete it to use the built-in mode.")
    MODE_UNSUPPORTED = (
        "A device of the display pipeline cannot send this width or these porches.",
        "Use a panel-timing that it can send. auo-lvds overlay writes one if it can.")
    WIDTH_PADDED = (
        "The panel is sent more pixels per line than it has.",
        "Check the right edge of the picture on the panel.")
    CLOCK_LIMIT = (
        "The pixel clock is outside the range of a device in the display pipeline.",
        "Use a panel-timing with a clock in that range, if the panel allows one.")
    CLOCK_MISMATCH = (
        "The board's clock source cannot make the mode's pixel clock.",
        "Give the clock another parent or rate.")
    CLOCK_FORCED = (
        "NXP's i.MX8MP LDB driver sends 74.25 MHz per link, whatever the mode says.",
        "Remove the forced rate from that driver, as some board makers do, or use "
        "mainline's fsl-ldb.")
    CLOCK_UNKNOWN = (
        "The device tree does not show which pixel clocks the board can make.",
        "On the board, compare /sys/kernel/debug/clk/clk_summary with the mode.")

    # The colours
    MAPPING_MISMATCH = (
        "The panel is sent another LVDS data mapping than the one it takes.",
        "Set data-mapping to the panel's mapping.")
    MAPPING_UNSUPPORTED = (
        "The encoder cannot send this data mapping.",
        "Set data-mapping to one that it can send.")
    MAPPING_MISSING = (
        "The encoder reads data-mapping from the panel's node, which has none.",
        "Set data-mapping to the panel's mapping.")
    MAPPING_UNKNOWN = (
        "The device tree does not show whether the data mappings agree.",
        "Show a grey ramp on the panel, and look for bands of colour.")
    MAPPING_GUESSED = (
        "Nothing states the panel's data mapping.",
        "Look it up in the panel's datasheet, and give --mapping.")

    # The backlight
    VLED_MISSING = (
        "The device tree gives the backlight no supply.",
        "Add vled-supply to the panel.")
    VLED_VOLTAGE = (
        "VLED is outside the datasheet's range.",
        "Supply VLED from a rail in that range.")
    VLED_UNKNOWN = (
        "VLED's voltage, or its allowed range, is not known.",
        "Measure VLED before you connect the panel.")
    VLED_ALWAYS_ON = (
        "VLED cannot be switched, so it is on before VDD and the LVDS signal.",
        "Supply VLED through a switch.")
    BACKLIGHT_ALWAYS_ON = (
        "Nothing can turn the backlight off.",
        "Give the panel pwms, led-enable-gpios or a switched vled-supply.")
    BACKLIGHT_SHARED = (
        "Another enabled panel uses the same backlight.",
        "Disable the other panel.")
    BACKLIGHT_ORDER = (
        "pwm-backlight switches its signals in an order that violates the datasheet.",
        "Move the supply and the enable GPIO to the panel's node.")
    PWM_MISSING = (
        "Nothing drives the panel's PWM pin.",
        "Give the panel pwms, or tie that pin high while the backlight is on.")
    PWM_INVALID = (
        "The pwms property is malformed, or asks for what the controller cannot do.",
        "Correct pwms, or use another PWM controller.")
    PWM_FREQUENCY = (
        "The PWM frequency is outside the datasheet's range.",
        "Change the period in pwms.")
    PWM_CONFLICT = (
        "Two enabled nodes use the same PWM channel.",
        "Disable the other node, or use another channel.")
    PWM_MIN_DUTY = (
        "brightness-levels allows a duty cycle below the datasheet's minimum.",
        "Raise the lowest levels.")
    PWM_LEVELS_FALL = (
        "brightness-levels falls, which implies an inverter. Turning the backlight off "
        "then drives the PWM pin fully on.",
        "Invert the polarity in pwms, and use a rising table.")

    # VDD
    VDD_VOLTAGE = (
        "VDD is outside the datasheet's range.",
        "Supply the panel from a 3.3 V rail of its own.")
    VDD_UNKNOWN = (
        "The device tree does not set VDD's voltage.",
        "Measure 3.3 V at the connector before you connect the panel.")
    VDD_ALWAYS_ON = (
        "VDD cannot be switched, so the power sequence is not met.",
        "Supply VDD through a switch of its own that rises within 10 ms.")
    VDD_SHARED = (
        "Another device keeps VDD's regulator on.",
        "Give the panel a switch of its own.")
    VDD_TOO_SLOW = (
        "VDD would be on for too long without an LVDS signal.",
        "Shorten the delays, or keep VDD on with regulator-always-on and no "
        "enable-gpios.")
    SIGNAL_WITHOUT_VDD = (
        "The encoder would drive the panel while VDD is off.",
        "Keep VDD on, with regulator-always-on and no enable-gpios.")
    SPLASH_CUT = (
        "The kernel turns a supply off while the boot splash is shown.",
        "Add regulator-boot-on to the regulator.")

    # The kernel
    KERNEL_NOT_CHECKED = (
        "The kernel's configuration was not given, so it was not checked.",
        "Give --kernel-config FILE to check it.")
    KERNEL_TOO_OLD = (
        "The kernel is older than any that the driver supports.",
        "Use Linux 5.10 or later.")
    KERNEL_VERSION_UNKNOWN = (
        "The configuration does not state the kernel's version.",
        "Make sure that the kernel is Linux 5.10 or later.")
    KERNEL_NO_CONSOLE = (
        "The kernel has no fbdev emulation or no framebuffer console.",
        "For a text console, enable both. A compositor needs neither.")
    KERNEL_OPTION_MISSING = (
        "The kernel lacks a driver that the panel needs.",
        "Enable the option, and build the kernel again.")
    KERNEL_OPTION_UNKNOWN = (
        "auo-lvds does not know the Kconfig option of this device's driver.",
        "Search the kernel source for the compatible string, and enable that driver.")


# While a cause is reported, these consequences of it are left out of the same verdict.
CONSEQUENCES = {
    Code.GRAPH_ONE_WAY: {Code.ENCODER_MISSING, Code.LINK_COUNT, Code.LINK_ORDER},
    Code.ENCODER_UNSUPPORTED: {Code.INPUT_MISSING, Code.CLOCK_UNKNOWN, Code.LINK_COUNT,
                               Code.ENCODER_PORT, Code.NEEDS_PANEL_LVDS},
    Code.LINK_COUNT: {Code.LINK_ORDER, Code.CLOCK_MISMATCH, Code.CLOCK_FORCED},
    Code.MODE_OUT_OF_RANGE: {Code.CLOCK_MISMATCH},
    Code.CLOCK_LIMIT: {Code.CLOCK_MISMATCH, Code.CLOCK_UNKNOWN},
    Code.KERNEL_TOO_OLD: {Code.KERNEL_OPTION_MISSING, Code.KERNEL_OPTION_UNKNOWN},
    Code.PAD_CONFLICT: {Code.PAD_FUNCTION},
    Code.BACKLIGHT_ALWAYS_ON: {Code.PWM_MISSING, Code.VLED_ALWAYS_ON},
}
