# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,tlc6c598.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI TLC6C598 and TPIC6C596 8-channel LED drivers

maintainers:
  - Ledstlc maintainers <maintainers@users.noreply.ledstlc.example>

description: |
  Eight low-side switches, whose currents series resistors must set. DRAINn is
  output n. The chips detect nothing.

  https://www.ti.com/product/TLC6C598
  https://www.ti.com/product/TPIC6C596

properties:
  compatible:
    enum:
      - ti,tlc6c598
      - ti,tpic6c596

  spi-max-frequency:
    maximum: 10000000

  blank-gpios:
    description: The G pin, active high. Every LED is dark while asserted.
    maxItems: 1

  reset-gpios:
    description: The CLR pin, active low.
    maxItems: 1

  pwms:
    description:
      A dimmer at G. Its active time is the lit time, so a direct connection
      takes PWM_POLARITY_INVERTED.
    maxItems: 1

  pwm-names:
    items:
      - const: g

  poll-interval:
    description: Each poll latches the picture again.
    default: 1000

patternProperties:
  '^led@[0-9a-f]+$':
    $ref: '#/$defs/led'

  '^multi-led@[0-9a-f]+$':
    type: object
    additionalProperties: true
    patternProperties:
      '^led@[0-9a-f]+$':
        $ref: '#/$defs/led'
      '@.*([1-9a-f].|[89a-f])$': false

  # Outputs above 7
  '@.*([1-9a-f].|[89a-f])$': false

dependencies:
  pwms: [pwm-names]
  pwm-names: [pwms]

allOf:
  - $ref: ti,tlc-common.yaml#

unevaluatedProperties: false

$defs:
  led:
    type: object
    $ref: ti,tlc-common.yaml#/$defs/led
    unevaluatedProperties: false

    properties:
      default-brightness:
        maximum: 1

      default-state:
        enum: ['on', 'off']

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/ti,tlc.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "ti,tlc6c598";
            reg = <0>;
            #address-cells = <1>;
            blank-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
            latch-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 24 GPIO_ACTIVE_LOW>;
            #size-cells = <0>;
            spi-max-frequency = <4000000>;

            led@7 {
                reg = <TLC_ADDR(0, 7)>;
                color = <LED_COLOR_ID_GREEN>;
                function = LED_FUNCTION_STATUS;
            };
        };
    };
