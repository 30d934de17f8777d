# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,tlc6c5724.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI TLC6C5724-Q1 and TLC6C5716-Q1 grayscale LED drivers

maintainers:
  - Ledstlc maintainers <maintainers@users.noreply.ledstlc.example>

description: |
  Constant-current sinks of up to 50 mA, each with a 12-bit PWM, 7-bit dot
  correction and fault detection. OUTRn is output 3n, OUTGn is 3n + 1 and OUTBn
  is 3n + 2. The TLC6C5716 has the same numbers, but no OUTGn.

  https://www.ti.com/product/TLC6C5724-Q1
  https://www.ti.com/product/TLC6C5716-Q1

properties:
  compatible:
    enum:
      - ti,tlc6c5716
      - ti,tlc6c5724

  spi-max-frequency:
    description: Several chips in a chain take no more than about 3 MHz.
    maximum: 4000000

  spi-cpol:
    description:
      For controllers that sample MISO after the rising clock edge, on which
      SDO changes.

  blank-gpios:
    description: The BLANK pin, active low. Every LED is dark while asserted.
    maxItems: 1

  clocks:
    items:
      - description: GCLK, at most 8 MHz

  pwms:
    items:
      - description: GCLK, with a period of at least 125 ns

  pwm-names:
    items:
      - const: gclk

  interrupts:
    items:
      - description: The ERR pin, open drain and low during a fault

  poll-interval:
    default: 200

  ti,iref-ohms:
    description:
      The resistor at IREF, one for all chips or one for each. The full current
      of an output is 48 V divided by it.
    minItems: 1
    maxItems: 64
    items:
      minimum: 960
      maximum: 24000

  ti,brightness-control:
    description:
      The first brightness control of the red, green and blue outputs, as three
      values for all chips or three for each. The TLC6C5716 ignores green. The
      default is 255.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 3
    maxItems: 192
    items:
      maximum: 255

  ti,dc-range:
    description:
      The first range of dot correction for the red, green and blue outputs, as
      three values for all chips or three for each. High, the default, spans a
      third to all of the full current, and low none to two thirds. A range is
      low wherever led-max-microamp needs that.
    $ref: /schemas/types.yaml#/definitions/non-unique-string-array
    minItems: 3
    maxItems: 192
    items:
      enum: [high, low]

  ti,grayscale-bits:
    description:
      Width of the PWM counter. A shorter one suits a slow GCLK, which would
      otherwise flicker.
    enum: [8, 10, 12]
    default: 12

  ti,timing-reset:
    description: New grayscale values restart the PWM cycle.
    type: boolean

  vsync-gpios:
    description:
      The vertical sync of the display that the LEDs light. New grayscale values
      are latched a constant time after it becomes active.
    maxItems: 1

  ti,slew-rate:
    description: Edges of the outputs take 200 ns (slow) or 100 ns (fast).
    $ref: /schemas/types.yaml#/definitions/string
    enum: [slow, fast]
    default: slow

  ti,open-threshold-microvolt:
    description: A lit output below this voltage has an open LED.
    enum: [300000, 500000]
    default: 300000

  ti,short-threshold-microvolt:
    description: A lit output this close to SENSE has a shorted LED.
    enum: [300000, 700000]
    default: 300000

  ti,adjacent-test-microamp:
    description:
      Current of the test for shorts between neighbouring pins. LEDs with more
      capacitance need more current or more time.
    enum: [20, 40]
    default: 20

  ti,adjacent-test-us:
    description: Length of the test for shorts between neighbouring pins.
    enum: [10, 20]
    default: 10

patternProperties:
  '^led@[0-9a-f]+$':
    $ref: '#/$defs/led'

  '^multi-led@[0-9a-f]+$':
    type: object
    additionalProperties: true
    patternProperties:
      '^led@[0-9a-f]+$':
        $ref: '#/$defs/led'
      '@.*(1[89a-f]|[2-9a-f].)$': false

  # Outputs above 23
  '@.*(1[89a-f]|[2-9a-f].)$': false

required:
  - latch-gpios

dependencies:
  pwms: [pwm-names]
  pwm-names: [pwms]

oneOf:
  - required:
      - clocks
  - required:
      - pwms

allOf:
  - $ref: ti,tlc-common.yaml#
  - if:
      properties:
        compatible:
          contains:
            const: ti,tlc6c5716
    then:
      patternProperties:
        # OUTGn
        '@((.*0)?[147ad]|.*1[036])$': false
        '^multi-led@[0-9a-f]+$':
          patternProperties:
            '@((.*0)?[147ad]|.*1[036])$': false

unevaluatedProperties: false

$defs:
  led:
    type: object
    $ref: ti,tlc-common.yaml#/$defs/led
    unevaluatedProperties: false

    properties:
      default-brightness:
        maximum: 4095

      ti,dot-correction:
        description:
          Dot correction that the LED starts with. The default is the highest
          that led-max-microamp allows.
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 127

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
            compatible = "ti,tlc6c5724";
            reg = <0>;
            #address-cells = <1>;
            blank-gpios = <&gpio 6 GPIO_ACTIVE_LOW>;
            #daisy-chained-devices = <2>;
            interrupts = <7 IRQ_TYPE_LEVEL_LOW>;
            latch-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
            pwms = <&pwm 0 250 0>;
            pwm-names = "gclk";
            #size-cells = <0>;
            spi-max-frequency = <3000000>;
            ti,brightness-control = <255 180 200>, <255 255 255>;
            ti,dc-range = "high", "low", "high";
            ti,iref-ohms = <2400>, <1600>;
            ti,short-threshold-microvolt = <700000>;

            multi-led@0 {
                reg = <TLC_OUTR(0, 0)>;
                #address-cells = <1>;
                color = <LED_COLOR_ID_RGB>;
                function = LED_FUNCTION_STATUS;
                led-sources = <TLC_OUTR(0, 0)>, <TLC_OUTG(0, 0)>,
                              <TLC_OUTB(0, 0)>;
                #size-cells = <0>;

                led@0 {
                    reg = <TLC_OUTR(0, 0)>;
                    color = <LED_COLOR_ID_RED>;
                };

                led@1 {
                    reg = <TLC_OUTG(0, 0)>;
                    color = <LED_COLOR_ID_GREEN>;
                    ti,dot-correction = <64>;
                };

                led@2 {
                    reg = <TLC_OUTB(0, 0)>;
                    color = <LED_COLOR_ID_BLUE>;
                };
            };

            led@105 {
                reg = <TLC_OUTB(1, 1)>;
                color = <LED_COLOR_ID_AMBER>;
                default-state = "keep";
                function = LED_FUNCTION_FAULT;
                led-max-microamp = <12000>;
            };
        };
    };

  - |
    #include <dt-bindings/gpio/gpio.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        /* A calibrated backlight of 128 zones, which a thermal zone can dim */
        led-controller@0 {
            compatible = "ti,tlc6c5716";
            reg = <0>;
            blank-gpios = <&gpio 6 GPIO_ACTIVE_LOW>;
            clocks = <&gclk>;
            #cooling-cells = <2>;
            cooling-levels = <100 60 30>;
            #daisy-chained-devices = <8>;
            default-brightness = <3000>;
            latch-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
            led-max-microamp = <40000>;
            nvmem-cells = <&calibration>;
            nvmem-cell-names = "dot-correction";
            spi-max-frequency = <3000000>;
            ti,backlight;
            ti,iref-ohms = <960>;
        };
    };
