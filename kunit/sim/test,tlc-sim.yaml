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

required:
  - compatible

additionalProperties:
  type: object
