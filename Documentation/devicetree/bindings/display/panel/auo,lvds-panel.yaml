# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,lvds-panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Any LVDS notebook panel

maintainers:
  - panel-auo-lvds contributors <panel-auo-lvds@example.org>

description:
  A notebook LVDS panel of any maker, which its EDID or its panel-timing
  describes. It has the pins of AUO's, and their order.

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
      # Only for display controllers that choose LVDS by this name
      - const: panel-lvds

  auo,signal-to-backlight-ms:
    minimum: 10
    maximum: 2000
    default: 300
    description: The least time from the start of LVDS to the backlight.

  auo,backlight-to-signal-off-ms:
    minimum: 10
    maximum: 2000
    default: 200
    description: The least time from the end of the backlight to that of LVDS.

  auo,power-off-ms:
    minimum: 100
    maximum: 5000
    default: 500
    description: The least time that VDD stays off, once it has fallen.

  auo,pwm-range-hz:
    items:
      - minimum: 50
        maximum: 200000
        default: 200
        description: The least frequency that the PWM pin takes.
      - minimum: 50
        maximum: 200000
        default: 1000
        description: The greatest.

  auo,pwm-min-duty-percent:
    minimum: 1
    maximum: 50
    default: 5
    description: The least duty, but for none at all, that the PWM pin takes.

  data-mirror:
    type: boolean
    description: The bits of each data pair are sent in reverse order.

  auo,keep-splash:
    type: boolean
    description:
      The LVDS signal that the boot firmware starts runs without a break until
      the operating system takes the display over. Most encoders are reset
      before that, and the backlight must then be dark when the signal returns.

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
    /* Whichever panel is fitted */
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
