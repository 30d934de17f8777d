#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: overlay_doubts.py BASE.dtb MERGED.dtb

Prints what no schema can find wrong with an overlay on a Raspberry Pi, from
the board's tree without and with it.
"""

import sys
from collections.abc import Iterator

import fdt


class Board:
    def __init__(self, path: str) -> None:
        root = fdt.read(path)
        self.is_pi5 = "brcm,bcm2712" in root.strings("compatible")
        self.nodes = [node for node in root.walk() if node.enabled]
        self.phandles = root.phandles()
        symbols = root.child("__symbols__") or fdt.Node("")
        paths = {node.path: node for node in root.walk()}
        self.labels = {label: paths.get(symbols.strings(label)[0])
                       for label in symbols.props}

    def specifiers(self, node: fdt.Node, name: str,
                   kind: str) -> Iterator[tuple[fdt.Node, list[int]]]:
        cells = node.cells(name)
        while cells:
            if provider := self.phandles.get(cells.pop(0)):
                count = sum(provider.cells(f"#{kind}-cells"))
                yield provider, cells[:count]
                del cells[:count]

    def pin_groups(self, node: fdt.Node) -> Iterator[fdt.Node]:
        for phandle in node.cells("pinctrl-0"):
            if phandle in self.phandles:
                yield from self.phandles[phandle].walk()

    def pins(self, node: fdt.Node) -> Iterator[tuple[int, str]]:
        """Each GPIO that the node takes, and the property that names it."""
        for name in node.props:
            if name.endswith("-gpios") or name in ("gpios", "gpio"):
                found = self.specifiers(node, name, "gpio")
            elif name == "interrupts-extended":
                found = self.specifiers(node, name, "interrupt")
            else:
                continue
            yield from ((cells[0], name) for provider, cells in found
                        if cells and provider is self.labels["gpio"])
        for group in self.pin_groups(node):
            numbers = group.cells("brcm,pins")
            numbers += [int(pin[4:]) for pin in group.strings("pins")
                        if pin[4:].isdigit()]
            yield from ((number, "pinctrl-0") for number in numbers)


def unordered_colours(board: Board) -> Iterator[str]:
    names = [node.name for node in board.nodes
             if node.parent and len(node.children) > 1
             and "led-sources" not in node.props
             and any(compatible.startswith("ti,tlc")
                     for compatible in node.parent.strings("compatible"))]
    if names:
        more = f" and {len(names) - 1} more" if len(names) > 1 else ""
        yield (f"{names[-1]}{more}: no led-sources, so loading the overlay "
               "reverses the colours; list the components' addresses there, "
               "and put any stored calibration in that order")


def shared_pins(board: Board) -> Iterator[str]:
    users: dict[int, tuple[fdt.Node, str]] = {}
    for node in board.nodes:
        for pin, name in board.pins(node):
            first, first_name = users.setdefault(pin, (node, name))
            # A node's pin group may set up its own GPIOs.
            if first is not node or (name != first_name and "pinctrl-0"
                                     not in (name, first_name)):
                yield (f"GPIO{pin} is in both {first_name} of {first.name} "
                       f"and {name} of {node.name}")


def shared_selects(board: Board) -> Iterator[str]:
    for bus in (n for n in board.nodes if n.name.split("@")[0] == "spi"):
        selects = list(board.specifiers(bus, "cs-gpios", "gpio"))
        users: dict[int, fdt.Node] = {}
        for node in (n for n in bus.children if n.enabled):
            for select in node.cells("reg"):
                first = users.setdefault(select, node)
                if first is not node:
                    yield (f"{first.name} and {node.name} both have chip "
                           f"select {select}; disable one")
                if selects and select >= len(selects):
                    yield f"cs-gpios has no entry for {node.name}"


def wrong_model(board: Board) -> Iterator[str]:
    for node in board.nodes:
        for group in board.pin_groups(node):
            if board.is_pi5 and "brcm,pins" in group.props:
                yield f"{group.name}: this model takes function and pins"
            if not board.is_pi5 and group.strings("function") == ["pwm0"]:
                yield f"{group.name}: only a Raspberry Pi 5 has function pwm0"
        for pwm, _ in board.specifiers(node, "pwms", "pwm"):
            if not pwm.enabled:
                yield f"{node.name} uses {pwm.name}, which is disabled"
            elif (pwm is board.labels["pwm"]
                  and "assigned-clock-rates" not in pwm.props):
                yield f"{pwm.name} needs assigned-clock-rates"


def doubts(path: str) -> list[str]:
    board = Board(path)
    checks = unordered_colours, shared_pins, shared_selects, wrong_model
    return list(dict.fromkeys(d for check in checks for d in check(board)))


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    known = doubts(sys.argv[1])
    for doubt in doubts(sys.argv[2]):
        if doubt not in known:
            print(f"warning: {doubt}")


if __name__ == "__main__":
    main()
