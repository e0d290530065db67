# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,lvds-panel.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: AUO LVDS notebook panels

maintainers:
  - panel-auo-lvds contributors <panel-auo-lvds@example.org>

description: |
  Notebook panels with one or two LVDS links, a 3.3 V logic supply (VDD) and
  an EDID EEPROM. Some carry their own LED driver, with a supply (VLED), a
  dimming input (PWM) and an enable input (LED_EN). For the others, those three
  are the inputs of the board's LED driver or inverter.

  The lines must move in this order, and no input may be high without VDD:

            ________________________________________________
    VDD    _|                                               |_
               __________________________________________
    LVDS   ____|                                         |____
                       __________________________
    VLED   ____________|                         |____________
                          ____________________
    PWM    _______________|                   |_______________
                             ______________
    LED_EN __________________|             |__________________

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
          - auo,lvds-panel
  required:
    - compatible

properties:
  compatible:
    minItems: 1
    items:
      - enum:
          # 10.1" 1920x1200, two links, under both names that its datasheet uses.
          # The B101UAN01.7 is another panel, with a DSI input.
          - auo,b101uan01.1
          - auo,b101uan02
          # 11.6" 1366x768, one link
          - auo,b116xtn04
          # 14.0" 1600x900, two links
          - auo,b140rw02
          # 14.0" 1366x768, one link
          - auo,b140xw03
          # 15.4" 1680x1050, two links
          - auo,b154sw01
          # Any notebook LVDS panel, of any maker, that its EDID or its
          # panel-timing describes
          - auo,lvds-panel
      # Only for display controllers that choose LVDS by this name
      - const: panel-lvds

  power-supply:
    description: VDD, 3.0 to 3.6 V.

  enable-gpios:
    maxItems: 1
    description: A switch on the board between power-supply and the VDD pin.

  vled-supply:
    description: The backlight's supply.

  led-enable-gpios:
    maxItems: 1
    description: The LED_EN pin.

  pwms:
    maxItems: 1
    description: The PWM pin, where no separate backlight node drives it.

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    default: 255
    description:
      The brightness at a cold start. 0 is dark, 1 is the least duty that the
      panel takes, and the steps from there to 255 look even.

  vedid-supply:
    description: The EDID EEPROM's own 3.3 V pin, where it is not tied to VDD.

  cabc-gpios:
    maxItems: 1
    description: The content-adaptive backlight pin, DCR_EN or ECR_EN.

  color-engine-gpios:
    maxItems: 1
    description: The CE_EN pin.

  bist-gpios:
    maxItems: 1
    description: The self-test pin.

  data-mapping:
    enum: [jeida-18, jeida-24, vesa-24]
    description:
      The mapping to send, where it is not the panel's own. An 18-bit panel
      also shows jeida-24, whose fourth pair it ignores.

  auo,keep-splash:
    type: boolean
    description:
      The LVDS signal that the boot firmware starts runs without a break until
      the operating system takes the display over. Most encoders are reset
      before that, and the backlight must then be dark when the signal returns.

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

  data-mirror:
    type: boolean
    description: The bits of each data pair are sent in reverse order.

  backlight: true
  ddc-i2c-bus: true
  height-mm: true
  label: true
  panel-timing: true
  port: true
  reset-gpios: true
  rotation: true
  width-mm: true

  ports:
    $ref: /schemas/graph.yaml#/properties/ports

    patternProperties:
      "^port@[01]$":
        $ref: /schemas/graph.yaml#/$defs/port-base
        unevaluatedProperties: false
        description: One link.

        properties:
          dual-lvds-odd-pixels: true
          dual-lvds-even-pixels: true

required:
  - compatible

dependencies:
  default-brightness: [pwms]
  vedid-supply: [ddc-i2c-bus]

allOf:
  - $ref: panel-common.yaml#

  - if:
      required:
        - pwms
    then:
      properties:
        backlight: false

  - if:
      not:
        properties:
          compatible:
            contains:
              const: auo,lvds-panel
    then:
      required:
        - power-supply
      properties:
        auo,backlight-to-signal-off-ms: false
        auo,power-off-ms: false
        auo,signal-to-backlight-ms: false
        data-mirror: false
        reset-gpios: false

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

additionalProperties: false

examples:
  - |
    /* One link, with the panel's own LED driver */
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
    /* Two links, with the board's inverter */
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
