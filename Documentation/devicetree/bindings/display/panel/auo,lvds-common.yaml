# SPDX-License-Identifier: (GPL-2.0-only OR BSD-2-Clause)
%YAML 1.2
---
$id: http://devicetree.org/schemas/display/panel/auo,lvds-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of AUO LVDS notebook panels

maintainers:
  - panel-auo-lvds contributors <panel-auo-lvds@example.org>

description: |
  Notebook panels with one or two LVDS links, a 3.3 V logic supply (VDD) and
  an EDID EEPROM. Some contain their own LED driver, with a supply (VLED), a
  dimming input (PWM) and an enable input (LED_EN). For the others, those three
  are the inputs of the board's LED driver or inverter.

  The signals must switch in this order. No input may be high while VDD is off.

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

properties:
  power-supply:
    description: VDD, 3.0 to 3.6 V.

  enable-gpios:
    maxItems: 1
    description: A switch on the board between power-supply and the VDD pin.

  vled-supply:
    description:
      The supply of the backlight's LED driver or inverter, whether that is part
      of the panel or of the board. It is not the voltage across the LEDs.

  led-enable-gpios:
    maxItems: 1
    description: The LED_EN pin.

  pwms:
    maxItems: 1
    description: The PWM pin, if no separate backlight node drives it.

  default-brightness:
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 255
    default: 255
    description:
      The brightness after a cold boot. 0 is off, and 1 is the panel's minimum
      duty cycle. The steps from there to 255 are perceptually equal.

  vedid-supply:
    description: The EDID EEPROM's own 3.3 V pin, if it is not tied to VDD.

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
      The mapping to send, if it is not the panel's own. An 18-bit panel also
      accepts jeida-24, because it ignores the fourth data pair.

dependencies:
  default-brightness: [pwms]
  vedid-supply: [ddc-i2c-bus]

oneOf:
  - required:
      - port
  - required:
      - ports

allOf:
  - $ref: panel-common.yaml#

  - if:
      required:
        - ports
    then:
      $ref: /schemas/display/lvds-dual-ports.yaml#

  - if:
      required:
        - pwms
    then:
      properties:
        backlight: false

additionalProperties: true
...
