# SPDX-License-Identifier: GPL-2.0-only
"""The catalogue of doctor's findings: each one's stable code, level, meaning and fix.

Scripts match these codes, so a code is never renamed or given another meaning.
"""

from enum import Enum, unique

# The report holds positive evidence for a cause. A problem is something that is wrong
# for a reason that the report does not show. What was not checked is unknown.
CAUSE, PROBLEM, UNKNOWN = "cause", "problem", "unknown"


@unique
class Code(Enum):
    """str() gives the code as it is printed, such as "probe-failed"."""

    def __init__(self, level: str, meaning: str, fix: str) -> None:
        self.level, self.meaning, self.fix = level, meaning, fix

    def __str__(self) -> str:
        return self.name.lower().replace("_", "-")

    # The device tree
    NO_DEVICE_TREE = (
        CAUSE, "The system was not booted with a device tree.",
        "Run auo-lvds-report on the board, and give its output to auo-lvds doctor.")
    NO_PANEL_NODE = (
        CAUSE, "The booted device tree has no panel for this driver.",
        "Boot the device tree that auo-lvds overlay wrote, or make the boot loader "
        "apply the .dtbo.")
    PANEL_DISABLED = (
        CAUSE, "The panel's node, or a node above it, is disabled.",
        'Set its status to "okay".')
    COMPATIBLE_MISSPELLED = (
        CAUSE, "A node without a driver has almost one of this driver's compatibles.",
        "Correct the compatible string.")
    DEVICE_TREE_ERROR = (
        CAUSE, "auo-lvds check finds an error in the booted device tree.",
        "Apply the fix that is printed with it.")

    # The kernel's command line and memory
    NOMODESET = (
        CAUSE, "The kernel parameter nomodeset keeps the display driver from loading.",
        "Remove nomodeset from the kernel's command line.")
    CONNECTOR_FORCED_OFF = (
        CAUSE, "A video= kernel parameter disables the panel's connector.",
        "Remove that parameter from the kernel's command line.")
    CMA_TOO_SMALL = (
        CAUSE, "There is too little contiguous memory (CMA) for a framebuffer.",
        "Enable CONFIG_DMA_CMA, and give it more memory, for example with cma=64M on "
        "the kernel's command line.")

    # Drivers
    OTHER_DRIVER = (
        CAUSE, "Another driver is bound to the panel.",
        "Delete the node's other compatible string.")
    DRIVER_NOT_LOADED = (
        CAUSE, "The driver of a device that the panel needs is not loaded.",
        "Load the module, or build a kernel that has it.")
    PAD_TAKEN = (
        CAUSE, "Another device has already requested a pad that the display needs.",
        "Disable the other device, or remove the pad from one of the two pinctrl "
        "groups.")
    PROBE_FAILED = (
        CAUSE, "The probe of a device that the panel needs failed.",
        "Fix what the driver's message names, and boot again.")
    PROBE_DEFERRED = (
        PROBLEM, "A probe is deferred, and the report does not show what is missing.",
        "Check that each supplier of that node is enabled and has a driver.")
    DEVICE_UNBOUND = (
        PROBLEM, "A device has no driver, and the report does not show why.",
        "Check that its driver is built and loaded. Then run this again as root, soon "
        "after a boot.")

    # The connector and the mode
    NO_CONNECTOR = (
        PROBLEM, "No DRM card has a connector for the panel.",
        "Check that every enabled output of the display controller has a driver, and "
        "disable those that are not used.")
    CONNECTOR_DISCONNECTED = (
        PROBLEM, "The panel's connector is reported as disconnected.",
        "Look for a video= kernel parameter, or for a program that writes to the "
        "connector's status in /sys/class/drm.")
    NO_TIMING = (
        CAUSE, "The panel driver has no timing for the panel.",
        "Give the panel's node a panel-timing, or provide an EDID on ddc-i2c-bus or "
        "through drm.edid_firmware=.")
    NO_MODES = (
        PROBLEM, "The panel's connector lists no mode.",
        "The display drivers may have refused the pixel clock. Boot with drm.debug=4 "
        "to see why, and give a panel-timing that they accept.")
    MODE_NOT_SET = (
        CAUSE, "No mode is set on the panel's connector.",
        "Start a compositor, or enable CONFIG_FRAMEBUFFER_CONSOLE and "
        "CONFIG_DRM_FBDEV_EMULATION.")
    MODESET_ERRORS = (
        PROBLEM, "No mode is set, and the display drivers have logged errors.",
        "Start with the first of the log's errors.")
    DPMS_OFF = (
        CAUSE, "DPMS has turned the panel's connector off.",
        "Wake it with a key, or from the program that blanked it.")

    # The signals
    PLL_NOT_LOCKED = (
        CAUSE, "A device of the display pipeline could not lock its PLL.",
        "Check its input clock. For a DSI bridge, check the DSI clock's rate, the "
        "lanes, and that the host sends a continuous clock before the bridge starts.")
    POWER_ON_FAILED = (
        CAUSE, "The panel driver logged an error, and did not complete the power-on.",
        "Check the regulator, GPIO or PWM controller of the signal that it names.")
    PANEL_NOT_ENABLED = (
        PROBLEM, "A mode is set, but the panel driver is not in its enabled state.",
        "Run this again, in case a modeset was in progress. auo-lvds trace shows which "
        "calls the display driver makes.")
    BRIGHTNESS_ZERO = (
        CAUSE, "The backlight's brightness is 0.",
        "Write a higher value to its brightness in /sys/class/backlight.")
    BACKLIGHT_BLANKED = (
        CAUSE, "The backlight is blanked.",
        "Write 0 to its bl_power in /sys/class/backlight.")
    CLOCK_RATE_WRONG = (
        CAUSE, "The pixel clock or the LVDS bit clock does not match the mode.",
        "Write the overlay again with auo-lvds overlay, which gives the PLL a rate for "
        "this mode. A second display on the same PLL can also change it.")
    INTERVAL_OUTSIDE = (
        CAUSE, "The panel driver measured an interval outside the datasheet's limit.",
        "Make the supply or the encoder faster, or keep VDD on. auo-lvds trace shows "
        "each edge.")

    # What was not checked
    PART_MISSING = (
        UNKNOWN, "A command failed on the board, so the report lacks one part.",
        "Run this release's auo-lvds-report again, as root.")
    DEBUGFS_UNREADABLE = (
        UNKNOWN, "The script could not read debugfs.",
        "Run it as root, after: mount -t debugfs none /sys/kernel/debug")
    OLD_REPORT = (
        UNKNOWN, "A report of format 1 lacks facts that could show the cause.",
        "Run this release's auo-lvds-report on the board.")
    CONNECTOR_UNKNOWN = (
        UNKNOWN, "Several connectors could be the panel's.",
        "Look at each one's status, enabled and modes in /sys/class/drm.")
    MODE_UNKNOWN = (
        UNKNOWN, "The report does not show which mode is set on the panel.",
        "Look for it in /sys/kernel/debug/dri/*/state.")
    CLOCK_UNKNOWN = (
        UNKNOWN, "The name of a clock on this SoC is not known.",
        "Look for its rate in /sys/kernel/debug/clk/clk_summary.")
    SUMMARY_MISSING = (
        UNKNOWN, "The panel driver has no summary in debugfs.",
        "Build it with CONFIG_DRM_PANEL_AUO_LVDS_WATCH.")
