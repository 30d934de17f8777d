# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,tlc5947.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI TLC5947 24-channel LED driver

maintainers:
  - Ledstlc maintainers <maintainers@users.noreply.ledstlc.example>

description: |
  Twenty-four constant-current sinks, each with a 12-bit PWM from the chip's own
  oscillator. OUTn is output n. The chip detects nothing, and powers up with
  random levels, which only BLANK can hide.

  https://www.ti.com/product/TLC5947

properties:
  compatible:
    const: ti,tlc5947

  spi-max-frequency:
    description: A chain of several chips takes 15 MHz.
    maximum: 30000000

  blank-gpios:
    description: The BLANK pin, active high. Every LED is dark while asserted.
    maxItems: 1

  poll-interval:
    description: Each poll latches the picture again, which blinks the LEDs.
    default: 0

  ti,iref-ohms:
    description:
      The resistor at IREF, one for all chips or one for each. The current of
      an output is 49.2 V divided by it.
    minItems: 1
    maxItems: 64
    items:
      minimum: 1600
      maximum: 24600

patternProperties:
  '^led@[0-9a-f]+$':
    $ref: '#/$defs/led'

  '^multi-led@[0-9a-f]+$':
    type: object
    additionalProperties: true
    patternProperties:
      '^led@[0-9a-f]+$':
        $ref: '#/$defs/led'
      '@.*([2-9a-f].|1[89a-f])$': false

  # Outputs above 23
  '@.*([2-9a-f].|1[89a-f])$': false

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
        maximum: 4095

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
            compatible = "ti,tlc5947";
            reg = <0>;
            #address-cells = <1>;
            blank-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
            latch-gpios = <&gpio 25 GPIO_ACTIVE_HIGH>;
            #size-cells = <0>;
            spi-max-frequency = <4000000>;
            ti,backlight;
            ti,iref-ohms = <3300>;

            led@17 {
                reg = <TLC_ADDR(0, 23)>;
                color = <LED_COLOR_ID_WHITE>;
                function = LED_FUNCTION_BACKLIGHT;
                led-max-microamp = <20000>;
            };
        };
    };
