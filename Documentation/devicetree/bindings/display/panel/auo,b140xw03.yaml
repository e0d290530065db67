# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,b140xw03.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AUO LVDS notebook panels

maintainers:
  - panel-auo-lvds contributors <panel-auo-lvds@example.org>

description:
  Five notebook panels. The compatible implies the display timing and the delays
  of the power sequence.

select:
  properties:
    compatible:
      contains:
        enum:
          - auo,b101uan01.1
          - auo,b101uan02
          - auo,b116xtn04
          - auo,b140rw02
          - auo,b140xw03
          - auo,b154sw01
  required:
    - compatible

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          # 10.1" 1920x1200, dual-link. Its datasheet uses both names.
          # The B101UAN01.7 is another panel, with a DSI input.
          - auo,b101uan01.1
          - auo,b101uan02
          # 11.6" 1366x768, single-link
          - auo,b116xtn04
          # 14.0" 1600x900, dual-link
          - auo,b140rw02
          # 14.0" 1366x768, single-link
          - auo,b140xw03
          # 15.4" 1680x1050, dual-link
          - auo,b154sw01
      # Only for display controllers that select LVDS by this compatible
      - const: panel-lvds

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
  rotation: true
  vedid-supply: true
  vled-supply: true
  width-mm: true

required:
  - compatible
  - power-supply

allOf:
  - $ref: auo,lvds-common.yaml#

  - if:
      properties:
        compatible:
          contains:
            enum:
              - auo,b116xtn04
              - auo,b140xw03
    then:
      properties:
        ports:
          properties:
            port@1: false

  - if:
      not:
        properties:
          compatible:
            contains:
              enum:
                - auo,b101uan01.1
                - auo,b101uan02
                - auo,b116xtn04
                - auo,b140xw03
    then:
      properties:
        cabc-gpios: false

  - if:
      not:
        properties:
          compatible:
            contains:
              enum:
                - auo,b140xw03
    then:
      properties:
        color-engine-gpios: false

  - if:
      not:
        properties:
          compatible:
            contains:
              enum:
                - auo,b116xtn04
    then:
      properties:
        bist-gpios: false

additionalProperties: false

examples:
  - |
    /* A single-link panel that contains its LED driver */
    #include <dt-bindings/gpio/gpio.h>

    panel {
        compatible = "auo,b140xw03";
        power-supply = <&reg_lcd_3v3>;
        vled-supply = <&reg_lcd_12v>;
        pwms = <&pwm1 0 1666667 0>;
        led-enable-gpios = <&gpio1 4 GPIO_ACTIVE_HIGH>;
        cabc-gpios = <&gpio1 5 GPIO_ACTIVE_HIGH>;
        default-brightness = <200>;

        port {
            endpoint {
                remote-endpoint = <&lvds_out>;
            };
        };
    };

  - |
    /* A dual-link panel with an inverter on the board */
    panel {
        compatible = "auo,b154sw01";
        power-supply = <&reg_lcd_3v3>;
        backlight = <&inverter>;

        ports {
            #address-cells = <1>;
            #size-cells = <0>;

            port@0 {
                reg = <0>;
                dual-lvds-odd-pixels;

                endpoint {
                    remote-endpoint = <&lvds0_out>;
                };
            };

            port@1 {
                reg = <1>;
                dual-lvds-even-pixels;

                endpoint {
                    remote-endpoint = <&lvds1_out>;
                };
            };
        };
    };
...
