# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,lvds-panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Any LVDS notebook panel

maintainers:
  - panel-auo-lvds contributors <panel-auo-lvds@example.org>

description:
  A notebook LVDS panel from any manufacturer, described by its EDID or by
  panel-timing. It has the same signals and power sequence as AUO's panels.

select:
  properties:
    compatible:
      contains:
        const: auo,lvds-panel
  required:
    - compatible

properties:
  compatible:
    minItems: 1
    items:
      - const: auo,lvds-panel
      # Only for display controllers that select LVDS by this compatible
      - const: panel-lvds

  auo,signal-to-backlight-ms:
    minimum: 10
    maximum: 2000
    default: 300
    description:
      The minimum delay from the start of the LVDS signal to backlight on.

  auo,backlight-to-signal-off-ms:
    minimum: 10
    maximum: 2000
    default: 200
    description:
      The minimum delay from backlight off to the end of the LVDS signal.

  auo,power-off-ms:
    minimum: 100
    maximum: 5000
    default: 500
    description: The minimum time for which VDD stays off after it has fallen.

  auo,pwm-range-hz:
    items:
      - minimum: 50
        maximum: 200000
        default: 200
        description: The minimum frequency of the PWM input.
      - minimum: 50
        maximum: 200000
        default: 1000
        description: The maximum frequency of the PWM input.

  auo,pwm-min-duty-percent:
    minimum: 1
    maximum: 50
    default: 5
    description: The minimum duty cycle of the PWM input, other than 0%.

  data-mirror:
    type: boolean
    description: The bits of each data pair are sent in reverse order.

  auo,keep-splash:
    type: boolean
    description:
      The LVDS signal that the boot firmware starts continues without a break
      until the operating system takes over the display. Most encoders are reset
      before that, and the backlight must then be off when the signal restarts.

  backlight: true
  bist-gpios: true
  cabc-gpios: true
  color-engine-gpios: true
  data-mapping: true
  ddc-i2c-bus: true
  default-brightness: true
  enable-gpios: true
  height-mm: true
  label: true
  led-enable-gpios: true
  panel-timing: true
  port: true
  ports: true
  power-supply: true
  pwms: true
  reset-gpios: true
  rotation: true
  vedid-supply: true
  vled-supply: true
  width-mm: true

required:
  - compatible

allOf:
  - $ref: auo,lvds-common.yaml#

additionalProperties: false

examples:
  - |
    /* The EDID describes whichever panel is fitted */
    panel {
        compatible = "auo,lvds-panel";
        power-supply = <&reg_lcd_3v3>;
        ddc-i2c-bus = <&i2c2>;
        vedid-supply = <&reg_3v3>;
        backlight = <&backlight>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  - |
    /* An industrial panel with no DDC, and a longer off time */
    panel {
        compatible = "auo,lvds-panel";
        power-supply = <&reg_lcd_3v3>;
        backlight = <&backlight>;
        data-mapping = "vesa-24";
        width-mm = <246>;
        height-mm = <184>;
        auo,power-off-ms = <1000>;

        panel-timing {
            clock-frequency = <65000000>;
            hactive = <1024>;
            hfront-porch = <24>;
            hsync-len = <136>;
            hback-porch = <160>;
            vactive = <768>;
            vfront-porch = <3>;
            vsync-len = <6>;
            vback-porch = <29>;
        };

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };
...
