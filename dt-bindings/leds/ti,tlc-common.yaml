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
  off, unless there is no child node at all: then each output has an LED.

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
      transfer that has failed.
    maxItems: 1

  poll-interval:
    description: Milliseconds between two checks for faults, or 0 for none.
    $ref: /schemas/types.yaml#/definitions/uint32

  vcc-supply:
    description: Supply of the chips' logic, 3 V to 5.5 V.

  vled-supply:
    description: Supply of the LEDs' anodes.

patternProperties:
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

allOf:
  - $ref: /schemas/spi/spi-peripheral-props.yaml#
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

      # The outputs are current sinks behind a bus that sleeps
      active-high: false
      active-low: false
      inactive-high-impedance: false
      panic-indicator: false

    required:
      - reg
