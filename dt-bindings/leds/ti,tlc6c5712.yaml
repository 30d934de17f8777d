# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,tlc6c5712.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI TLC6C5712-Q1 12-channel LED driver

maintainers:
  - Ledstlc maintainers <maintainers@users.noreply.ledstlc.example>

description: |
  Twelve constant-current sinks of up to 75 mA with 8-bit dot correction, six
  PWM inputs, and fault detection for lit and dark LEDs. OUTn is output n.
  Outputs in parallel must be all even or all odd, or the chip takes them for a
  short between neighbouring pins.

  https://www.ti.com/product/TLC6C5712-Q1

properties:
  compatible:
    const: ti,tlc6c5712

  spi-max-frequency:
    description:
      Set-up and hold times allow 6.6 MHz for one chip and 3.3 MHz for several,
      or with a margin 6 MHz and 3 MHz.
    maximum: 10000000

  # The chip samples on the rising edge, and shifts on the falling one after it
  spi-cpha: false
  spi-cpol: false

  pwms:
    description:
      Dimmers at the PWM inputs. Their active time is the lit time, so a direct
      connection takes PWM_POLARITY_INVERTED. The chip reports an input that
      has had no edge for 17 ms. An input without a dimmer must be driven low
      for its LEDs to light. Diagnostics take more than 2% of the light from a
      period below 2025000 ns.
    minItems: 1
    maxItems: 6

  pwm-names:
    minItems: 1
    maxItems: 6
    items:
      enum: [pwm0, pwm1, pwm2, pwm3, pwm4, pwm5]

  interrupts:
    items:
      - description: The ERR pin, open drain and low during a fault

  poll-interval:
    default: 200

  ti,iref-ohms:
    description:
      The resistor at IREF, one for all chips or one for each. The full current
      of an output is 614.5 V divided by it.
    minItems: 1
    maxItems: 64
    items:
      minimum: 8130
      maximum: 61450

  ti,slew-rate:
    description: Edges of the outputs take up to 800 ns (slow) or 300 ns (fast).
    $ref: /schemas/types.yaml#/definitions/string
    enum: [slow, fast]
    default: fast

  ti,supply-threshold-microvolt:
    description: The LED supply is weak when SENSE falls below this voltage.
    enum: [2770000, 4200000]
    default: 4200000

  ti,no-off-state-diagnostics:
    description:
      No test current may flow through dark LEDs, for instance because it makes
      them glow. They are then diagnosed only while lit.
    type: boolean

  ti,lock-registers:
    description:
      The bus is noisy enough that the dot correction and channel mask registers
      must be locked between writes too, which makes each update longer.
    type: boolean

patternProperties:
  '^led@[0-9a-f]+$':
    $ref: '#/$defs/led'

  '^multi-led@[0-9a-f]+$':
    type: object
    additionalProperties: true
    patternProperties:
      '^led@[0-9a-f]+$':
        $ref: '#/$defs/led'
      '@.*([c-f]|[1-9a-f].)$': false

  # Outputs above 11
  '@.*([c-f]|[1-9a-f].)$': false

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
        maximum: 256

      ti,dot-correction:
        description:
          Dot correction at full brightness that the LED starts with. The
          default is the highest that led-max-microamp allows.
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 255

      ti,pwm-input:
        description: The PWM input that gates the LED.
        $ref: /schemas/types.yaml#/definitions/uint32
        maximum: 5
        default: 0

      ti,no-pull-up:
        description: The output is not pulled up while the LED is off.
        type: boolean

examples:
  - |
    #include <dt-bindings/gpio/gpio.h>
    #include <dt-bindings/interrupt-controller/irq.h>
    #include <dt-bindings/leds/common.h>
    #include <dt-bindings/leds/ti,tlc.h>
    #include <dt-bindings/pwm/pwm.h>

    spi {
        #address-cells = <1>;
        #size-cells = <0>;

        led-controller@0 {
            compatible = "ti,tlc6c5712";
            reg = <0>;
            #address-cells = <1>;
            interrupts = <7 IRQ_TYPE_LEVEL_LOW>;
            latch-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
            pwms = <&pwm 0 5000000 PWM_POLARITY_INVERTED>,
                   <&pwm 1 5000000 PWM_POLARITY_INVERTED>;
            pwm-names = "pwm0", "pwm3";
            #size-cells = <0>;
            spi-max-frequency = <1000000>;
            ti,iref-ohms = <20500>;
            ti,slew-rate = "slow";

            led@0 {
                reg = <TLC_ADDR(0, 0)>;
                color = <LED_COLOR_ID_RED>;
                function = LED_FUNCTION_FAULT;
                led-max-microamp = <16000>;
            };

            led@9 {
                reg = <TLC_ADDR(0, 9)>;
                color = <LED_COLOR_ID_WHITE>;
                function = LED_FUNCTION_BACKLIGHT;
                led-max-microamp = <50000>;
                led-sources = <TLC_ADDR(0, 9)>, <TLC_ADDR(0, 11)>;
                ti,pwm-input = <3>;
            };
        };
    };
