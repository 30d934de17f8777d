# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,tlc5916.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: TI TLC5916, TLC5917, TLC5925, TLC5926 and TLC5927 LED drivers

maintainers:
  - Ledstlc maintainers <maintainers@users.noreply.ledstlc.example>

description: |
  Constant-current sinks that are on or off: eight on the TLC5916 and TLC5917,
  and sixteen on the others. OUTn is output n. The TLC5916 and TLC5926 detect
  open LEDs, and the TLC5917 and TLC5927 also shorted ones. The TLC5925 has no
  gain and detects nothing.

  The current gain and the error flags are in the chips' Special mode, which is
  entered by moving LE and OE between single clocks. It takes latch-gpios,
  blank-gpios that are not behind the chain's own SPI bus, and either sck-gpios
  or an SPI controller that can send words of one bit.

  https://www.ti.com/product/TLC5916
  https://www.ti.com/product/TLC5917
  https://www.ti.com/product/TLC5925
  https://www.ti.com/product/TLC5926
  https://www.ti.com/product/TLC5927

properties:
  compatible:
    enum:
      - ti,tlc5916
      - ti,tlc5917
      - ti,tlc5925
      - ti,tlc5926
      - ti,tlc5927

  spi-max-frequency:
    description:
      The slowest TLC5926 or TLC5927 takes 20 MHz alone, and 17 MHz in a chain.
    maximum: 30000000

  spi-cpol:
    description:
      For controllers that sample MISO after the rising clock edge, on which
      SDO changes.

  blank-gpios:
    description: The OE pin, active high. Every LED is dark while asserted.
    maxItems: 1

  sck-gpios:
    description:
      A GPIO that can drive CLK, active high. It is an input except for the
      single clocks of Special mode. It is either a second pin on that wire,
      with a resistor in series with the SPI controller's own, or the
      controller's SCK pin itself. For the latter, the controller's node has a
      pinctrl state "gpio" that makes the pin a GPIO.
    maxItems: 1

  pwms:
    description:
      A dimmer at OE. Its active time is the lit time, so a direct connection
      takes PWM_POLARITY_INVERTED.
    maxItems: 1

  pwm-names:
    items:
      - const: oe

  poll-interval:
    description:
      In Special mode each check for faults blinks the LEDs, and the default is
      0. Without that mode it is 1000.

  ti,current-gain:
    description:
      The first gain code, CM << 7 | HC << 6 | D, one for all chips or one for
      each. It is lowered to meet led-max-microamp. Needs Special mode.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 1
    maxItems: 64
    items:
      maximum: 255

  ti,iref-ohms:
    description:
      The resistor at R-EXT, one for all chips or one for each. At the highest
      gain, which the chip powers up with, the current of an output is 18.75 V
      divided by it.
    minItems: 1
    maxItems: 64
    items:
      minimum: 157
      maximum: 6250

patternProperties:
  '^led@[0-9a-f]+$':
    $ref: '#/$defs/led'

  '^multi-led@[0-9a-f]+$':
    type: object
    additionalProperties: true
    patternProperties:
      '^led@[0-9a-f]+$':
        $ref: '#/$defs/led'
      '@.*[1-9a-f].$': false

  # Outputs above 15
  '@.*[1-9a-f].$': false

dependencies:
  pwms: [pwm-names]
  pwm-names: [pwms]
  sck-gpios: [blank-gpios, latch-gpios]
  ti,current-gain: [blank-gpios, latch-gpios]

allOf:
  - $ref: ti,tlc-common.yaml#

  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,tlc5916
              - ti,tlc5917
    then:
      patternProperties:
        '^multi-led@[0-9a-f]+$':
          patternProperties:
            '@.*[89a-f]$': false

        # Outputs above 7
        '@.*[89a-f]$': false

  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,tlc5926
              - ti,tlc5927
    then:
      properties:
        ti,iref-ohms:
          items:
            maximum: 3750
    else:
      properties:
        spi-max-frequency:
          maximum: 25000000

  - if:
      properties:
        compatible:
          contains:
            const: ti,tlc5925
    then:
      properties:
        sck-gpios: false
        ti,current-gain: false
        ti,iref-ohms: false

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
            compatible = "ti,tlc5917";
            reg = <0>;
            #address-cells = <1>;
            blank-gpios = <&gpio 6 GPIO_ACTIVE_HIGH>;
            latch-gpios = <&gpio 5 GPIO_ACTIVE_HIGH>;
            #size-cells = <0>;
            spi-cpol;
            spi-max-frequency = <1000000>;
            ti,current-gain = <0xc0>;
            ti,iref-ohms = <720>;

            led@7 {
                reg = <TLC_ADDR(0, 7)>;
                color = <LED_COLOR_ID_AMBER>;
                function = LED_FUNCTION_FAULT;
                led-max-microamp = <20000>;
            };
        };
    };
