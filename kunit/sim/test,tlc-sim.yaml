# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/test/test,tlc-sim.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Simulated board for the TLC LED drivers

maintainers:
  - Ledstlc maintainers <maintainers@users.noreply.ledstlc.example>

description:
  No hardware. Each child node is one of the providers that the tlc-sim module
  offers to a chain of simulated chips; board.dtsi has them all.

properties:
  compatible:
    const: test,tlc-sim

  spi:
    description: The SPI controller, which can have the habits of a real one.
    type: object
    additionalProperties: true
    properties:
      async-neighbours:
        description: Other devices send with spi_async().
        type: boolean
      byte-wide:
        description: It takes 8-bit words only.
        type: boolean
      cs-drops:
        description: Its own chip select lets go between words.
        type: boolean
      late-sampling:
        description: It reads MISO after the rising edge.
        type: boolean
      max-transfer-bytes:
        description: The length of its longest transfer.
        $ref: /schemas/types.yaml#/definitions/uint32
      mosi-rests-high:
        description: MOSI is high between transfers, and does not keep its last bit.
        type: boolean
      mosi-rests-low:
        description: MOSI is low between transfers.
        type: boolean
      no-rx:
        description: It cannot receive, and says so.
        type: boolean
      real-hz:
        description: It runs no faster, and does not say so.
      returns-early:
        description: A transfer returns before its last clock has ended.
        type: boolean
      sck-floats:
        description: SCK takes noise while it rests.
        type: boolean
      sck-muxed:
        description: A chain's sck-gpios is its SCK pin, behind a pin multiplexer.
        type: boolean
      shutdown-unbinds:
        description: It unbinds its devices at shutdown.
        type: boolean

  pwm:
    description: The PWM, which can have the habits of a real one.
    type: object
    additionalProperties: true
    properties:
      late-duty:
        description: A new duty waits for the end of the period.
        type: boolean
      no-invert:
        description: It refuses inverted polarity.
        type: boolean
      no-readback:
        description: It cannot be read back.
        type: boolean
      refuses-suspend:
        description: It fails a suspend while it is enabled.
        type: boolean
      request-stops:
        description: A request stops the channel, with its output low.
        type: boolean
      step-ns:
        description: It rounds its times to such steps.
      stops-high:
        description: It rests high during suspend.
        type: boolean
      stops-low:
        description: It rests low during suspend.
        type: boolean

required:
  - compatible

additionalProperties:
  type: object
