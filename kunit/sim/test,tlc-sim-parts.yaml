# SPDX-License-Identifier: GPL-2.0-only OR BSD-2-Clause
%YAML 1.2
---
$id: http://devicetree.org/schemas/test/test,tlc-sim-parts.yaml#
$schema: http://devicetree.org/meta-schemas/core.yaml#

title: Optional parts of the simulated board for the TLC LED drivers

maintainers:
  - Ledstlc maintainers <maintainers@users.noreply.ledstlc.example>

description:
  No hardware. An EEPROM, a panel and a temperature sensor, which take the
  common properties of their kinds.

properties:
  compatible:
    enum:
      - test,tlc-sim-eeprom
      - test,tlc-sim-panel
      - test,tlc-sim-sensor

  contents:
    description: The EEPROM's first bytes. The rest are erased.
    $ref: /schemas/types.yaml#/definitions/uint8-array
    minItems: 1
    maxItems: 2048

  read-errno:
    description: The error that each read of the EEPROM fails with.
    $ref: /schemas/types.yaml#/definitions/uint32
    maximum: 4095

required:
  - compatible

additionalProperties: true
