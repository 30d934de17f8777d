# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,tlc6c5816.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI TLC6C5816-Q1 16-channel LED driver

maintainers:
  - Ledstlc maintainers <maintainers@users.noreply.ledstlc.example>

description: |
  Sixteen low-side switches for up to 50 mA, which series resistors must set.
  DRAINn is output n. Each odd pin can instead watch the LED of the even pin
  before it for opens and shorts.

  https://www.ti.com/product/TLC6C5816-Q1

properties:
  compatible:
    const: ti,tlc6c5816

  spi-max-frequency:
    description: A slow chip takes 8 MHz alone, and 6.6 MHz in a chain.
    maximum: 10000000

  blank-gpios:
    description:
      The G1 and G2 pins, on one line or on one each, active high. Their LEDs
      are dark while asserted.
    minItems: 1
    maxItems: 2

  enable-gpios:
    description: The EN pin, active low.
    maxItems: 1

  reset-gpios:
    description: The CLR pin, active low.
    maxItems: 1

  pwms:
    description:
      Dimmers at G1 (outputs 0 to 7) and G2 (8 to 15). Their active time is the
      lit time, so a direct connection takes PWM_POLARITY_INVERTED.
    minItems: 1
    maxItems: 2

  pwm-names:
    minItems: 1
    maxItems: 2
    items:
      enum: [g1, g2]

  interrupts:
    items:
      - description: The ERR pin, open drain and low during a fault

  poll-interval:
    default: 200

patternProperties:
  '^led@[0-9a-f]+$':
    $ref: '#/$defs/led'

  '^led@.*[13579bdf]$':
    $ref: '#/$defs/odd-led'

  '^multi-led@[0-9a-f]+$':
    type: object
    additionalProperties: true
    patternProperties:
      '^led@[0-9a-f]+$':
        $ref: '#/$defs/led'
      '^led@.*[13579bdf]$':
        $ref: '#/$defs/odd-led'
      '@.*[1-9a-f].$': false

  # Outputs above 15
  '@.*[1-9a-f].$': false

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

      ti,diagnostic:
        description:
          The next pin is wired to this LED's anode as its DIAG input, and
          drives no LED of its own. For even outputs only.
        type: boolean

  odd-led:
    properties:
      ti,diagnostic: false

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/ti,tlc.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "ti,tlc6c5816";
            reg = <0>;
            #address-cells = <1>;
            blank-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>, <&gpio 6 GPIO_ACTIVE_HIGH>;
            #daisy-chained-devices = <2>;
            enable-gpios = <&gpio 8 GPIO_ACTIVE_LOW>;
            interrupts = <7 IRQ_TYPE_LEVEL_LOW>;
            latch-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
            reset-gpios = <&gpio 9 GPIO_ACTIVE_LOW>;
            #size-cells = <0>;
            spi-max-frequency = <4000000>;

            led@2 {
                reg = <TLC_ADDR(0, 2)>;
                color = <LED_COLOR_ID_RED>;
                function = LED_FUNCTION_FAULT;
                ti,diagnostic;
            };

            led@10f {
                reg = <TLC_ADDR(1, 15)>;
                color = <LED_COLOR_ID_GREEN>;
                default-state = "on";
                function = LED_FUNCTION_POWER;
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/leds/common.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        /* One LED, and the other outputs as GPIOs */
        led-controller@0 {
            compatible = "ti,tlc6c5816";
            reg = <0>;
            #address-cells = <1>;
            gpio-controller;
            #gpio-cells = <2>;
            gpio-line-names = "", "buzzer", "relay", "reset";
            gpio-reserved-ranges = <8 8>;
            latch-gpios = <&gpio 4 GPIO_ACTIVE_HIGH>;
            lines-initial-states = <0x4>;
            #size-cells = <0>;
            spi-max-frequency = <4000000>;

            led@0 {
                reg = <0>;
                color = <LED_COLOR_ID_RED>;
                function = LED_FUNCTION_FAULT;
            };

            reset-hog {
                gpio-hog;
                gpios = <3 GPIO_ACTIVE_HIGH>;
                output-low;
            };
        };
    };
