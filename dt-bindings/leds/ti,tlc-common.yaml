# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/leds/ti,tlc-common.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Common properties of TI TLC daisy-chained LED drivers

maintainers:
  - Ledstlc maintainers <maintainers@users.noreply.ledstlc.example>

description: |
  These LED drivers are shift registers with no chip select. One SPI peripheral
  node describes a whole chain of like chips, of which chip 0 is the one wired
  to the host's MOSI.

  The address of an output is chip * 0x100 + output, so led@105 is output 5 of
  chip 1; include/dt-bindings/leds/ti,tlc.h has macros for it. An address must
  lie within the chain and belong to one LED only. Outputs without a node stay
  off, unless there is no LED node at all and the chain is no GPIO controller:
  then each output has an LED.

properties:
  reg:
    maxItems: 1

  '#address-cells':
    const: 1

  '#size-cells':
    const: 0

  '#daisy-chained-devices':
    description: Number of chips in the chain.
    $ref: /schemas/types.yaml#/definitions/uint32
    minimum: 1
    maximum: 64
    default: 1

  spi-rx-bus-width:
    description:
      0 if the last chip's serial output is not wired to MISO, in which case
      nothing can be diagnosed.
    enum: [0, 1]

  spi-lsb-first: false

  latch-gpios:
    description:
      The latch pin of every chip, which is high when asserted. Without this
      property the pin is wired to the SPI chip select, which also latches a
      transfer that has failed. The GPIO must not be behind the chain's own SPI
      bus.
    maxItems: 1

  poll-interval:
    description:
      Milliseconds between two checks for faults, or 0 for none. Chips that
      cannot report a fault, as they are wired, get their picture again
      instead, by default every 1000 ms.
    $ref: /schemas/types.yaml#/definitions/uint32

  led-max-microamp:
    description: The limit of each LED that has none of its own.
    minimum: 1

  vcc-supply:
    description: Supply of the chips' logic, 3 V to 5.5 V.

  vled-supply:
    description: Supply of the LEDs' anodes.

  ti,backlight:
    description:
      The LEDs are the zones of a display's backlight, and a panel's backlight
      property may point here. Those with no default-state start fully on. On
      chips that only switch, each LED must be behind a dimmer.
    type: boolean

  default-brightness:
    description:
      The backlight's first level, on a scale of CIE 1931 lightness, unless
      there is a boot loader's light or darkness to keep.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 4095
    default: 2048

  label:
    description: A name by which programs can find the chain.

  ti,fail-safe:
    description: The default for the LEDs' property of this name.
    $ref: /schemas/types.yaml#/definitions/string
    enum: ['on', 'off', blink]

  ti,keepalive-ms:
    description:
      The LEDs go to their fail-safe state unless a program has taken charge of
      them within this time of the first light.
    minimum: 20
    maximum: 3600000

  ti,blank-on-panic:
    description:
      A frozen picture would mislead, so blank-gpios are asserted if the system
      crashes. They must not be behind a bus that sleeps.
    type: boolean

  '#cooling-cells':
    description:
      A thermal zone may dim the chain. On chips that only switch, each LED must
      be behind a dimmer.
    const: 2

  cooling-levels:
    description:
      Percent of the full light in each cooling state, each less than the one
      before. The default is 100, 75, 50 and 25.
    $ref: /schemas/types.yaml#/definitions/uint32-array
    minItems: 2
    maxItems: 100
    items:
      minimum: 1
      maximum: 100

  nvmem-cells:
    description:
      The LEDs' dot correction, with one byte for each output of each chip, chip
      0 first. A TLC6C5716 takes 24 bytes. An LED has the byte at its own
      address, in place of ti,dot-correction and as far as led-max-microamp
      allows. A cell in which every byte is 0xff is blank.
    maxItems: 1

  nvmem-cell-names:
    items:
      - const: dot-correction

  gpio-controller:
    description:
      Outputs that have no LED, and are no LED's DIAG input, are GPIOs. A line's
      number is chip * outputs of a chip + output, and at 1 its pin sinks
      current. For chips that only switch, and have no dimmer.

  '#gpio-cells':
    const: 2

  gpio-line-names:
    minItems: 1
    maxItems: 1024

  gpio-reserved-ranges:
    minItems: 1
    maxItems: 512

  lines-initial-states:
    description:
      Bit n is the value that line n starts with. Lines from 32 on start at 0,
      and the bits of outputs that are no GPIOs are ignored.
    $ref: /schemas/types.yaml#/definitions/uint32
    default: 0

patternProperties:
  '^(hog-[0-9]+|.+-hog(-[0-9]+)?)$':
    type: object
    required:
      - gpio-hog

  '^multi-led@[0-9a-f]+$':
    description:
      A multicolor LED, at the address of its first component. The components
      may be on different chips.
    type: object
    $ref: leds-class-multicolor.yaml#
    unevaluatedProperties: false

    allOf:
      - $ref: '#/$defs/led'

    properties:
      '#address-cells':
        const: 1

      '#size-cells':
        const: 0

      led-max-microamp: false

      led-sources:
        description:
          The address of each component, once, in the order that the colours
          are to have. Without it they have the order of their nodes, which
          applying an overlay may reverse.

    patternProperties:
      '^led@[0-9a-f]+$':
        type: object
        required:
          - color

    required:
      - '#address-cells'
      - '#size-cells'

required:
  - compatible
  - reg

dependencies:
  '#gpio-cells': [gpio-controller]
  cooling-levels: ['#cooling-cells']
  default-brightness: ['ti,backlight']
  gpio-controller: ['#gpio-cells']
  gpio-line-names: [gpio-controller]
  gpio-reserved-ranges: [gpio-controller]
  led-max-microamp: ['ti,iref-ohms']
  lines-initial-states: [gpio-controller]
  nvmem-cell-names: [nvmem-cells]
  nvmem-cells: [nvmem-cell-names]
  ti,blank-on-panic: [blank-gpios]

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
  - if:
      not:
        properties:
          compatible:
            contains:
              enum:
                - ti,tlc6c5712
                - ti,tlc6c5716
                - ti,tlc6c5724
    then:
      properties:
        nvmem-cells: false
  - if:
      properties:
        compatible:
          contains:
            enum:
              - ti,tlc5947
              - ti,tlc6c5712
              - ti,tlc6c5716
              - ti,tlc6c5724
    then:
      properties:
        gpio-controller: false
    else:
      dependencies:
        '#cooling-cells': [pwms]
        ti,backlight: [pwms]
  - if:
      required:
        - gpio-controller
    then:
      properties:
        pwms: false
    else:
      patternProperties:
        '^(hog-[0-9]+|.+-hog(-[0-9]+)?)$': false
  - if:
      not:
        required:
          - ti,iref-ohms
    then:
      patternProperties:
        '^(multi-)?led@[0-9a-f]+$':
          properties:
            led-max-microamp: false
          patternProperties:
            '^led@[0-9a-f]+$':
              properties:
                led-max-microamp: false

additionalProperties: true

$defs:
  led:
    type: object
    $ref: common.yaml#

    properties:
      reg:
        items:
          - minimum: 0
            maximum: 0x3f17

      led-sources:
        description:
          Addresses of the outputs that are wired in parallel to this LED,
          its own among them.
        minItems: 1
        maxItems: 1536
        items:
          maximum: 0x3f17

      led-max-microamp:
        description:
          The most current that the LED may ever take, summed over its outputs.
          Needs ti,iref-ohms, from which the current is worked out.
        minimum: 1

      default-brightness:
        $ref: /schemas/types.yaml#/definitions/uint32

      default-intensity:
        description: Without it, a component starts at its full intensity.
        $ref: /schemas/types.yaml#/definitions/uint32

      retain-state-suspended:
        description: The LED keeps its state while the system is suspended.
        type: boolean

      ti,fail-safe:
        description:
          What the LED shows while the program in charge of it has failed. It
          blinks for 500 ms each way. Not for the components of a multicolor
          LED, which is lit at their default-intensity.
        $ref: /schemas/types.yaml#/definitions/string
        enum: ['on', 'off', blink]

      # The outputs are current sinks behind a bus that sleeps
      active-high: false
      active-low: false
      inactive-high-impedance: false
      panic-indicator: false

    required:
      - reg
