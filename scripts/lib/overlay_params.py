#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Usage: overlay_params.py OVERLAY.dtbo NAME=VALUE,...

Prints the overlay as source, with its parameters set as a dtoverlay line of
config.txt would set them. This stands in for Raspberry Pi's loader, which
Debian lacks. It knows strings, integers and lookup tables, and wakes a dormant
fragment for a node of the same overlay. It refuses everything else.
"""

import re
import sys
from collections.abc import Iterator

import fdt

TARGET = re.compile(r"([^.;:#?!\[{=]+)(?:([.;:#])(\d+))?(?:\{(.*)\})?")
WIDTHS = {".": 1, ";": 2, ":": 4, "#": 8}


def targets(data: bytes) -> Iterator[tuple[int, str]]:
    while data:
        text, _, rest = data[4:].partition(b"\0")
        yield int.from_bytes(data[:4], "big"), text.decode()
        data = rest


def look_up(table: str, key: str) -> str:
    default = None
    for entry in table.split(","):
        name, equals, value = entry.partition("=")
        if not name:
            default = value if equals else key
        elif name == key:
            return value if equals else key
    if default is None:
        raise ValueError("the overlay does not offer that value")
    return default


def integer(text: str, width: int) -> bytes:
    # The loader reads numbers as C does.
    base = 8 if re.fullmatch(r"0\d+", text) else 0
    try:
        return int(text, base).to_bytes(width, "big")
    except (ValueError, OverflowError):
        raise ValueError(f"that is no number of {8 * width} bits") from None


def assign(node: fdt.Node | None, target: str, value: str) -> None:
    match = TARGET.fullmatch(target)
    if not node or not match or match[1] in ("reg", "bootargs"):
        raise ValueError(f"cannot set the target '{target}'")

    name, kind, offset, table = match.groups()
    if table is not None:
        value = look_up(table, value)
    if kind:
        start, new = int(offset), integer(value, WIDTHS[kind])
        old = node.props.get(name, b"").ljust(start, b"\0")
        node.props[name] = old[:start] + new + old[start + len(new):]
    elif name != "name":
        node.props[name] = value.encode() + b"\0"
    elif (node.name, value) == ("__dormant__", "__overlay__"):
        wake(node)
    elif value != node.name:
        raise ValueError(f"cannot rename {node.path}")


def merge(source: fdt.Node, target: fdt.Node) -> None:
    target.props |= {k: v for k, v in source.props.items() if k != "phandle"}
    for child in source.children:
        merge(child, target.child(child.name) or target.add(child.name))


def wake(body: fdt.Node) -> None:
    fragment = body.parent
    assert fragment and fragment.parent
    root = fragment.parent
    target = root.phandles().get(sum(fragment.cells("target")))
    fixups = root.child("__fixups__") or fdt.Node("")
    refers = any(body.path.encode() in v for v in fixups.props.values())
    refers |= any(n.path == "/__local_fixups__" + body.path
                  for n in root.walk())
    if not target or refers:
        raise ValueError(f"cannot wake {fragment.path}, which has references")
    merge(body, target)


def set_parameter(root: fdt.Node, name: str, value: str) -> None:
    offered = (root.child("__overrides__") or fdt.Node("")).props
    if name not in offered:
        raise ValueError("the overlay's parameters are: "
                         + (", ".join(offered) or "none"))
    nodes = root.phandles()
    for phandle, target in targets(offered[name]):
        assign(nodes.get(phandle), target, value)


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    root = fdt.read(sys.argv[1])
    for parameter in filter(None, sys.argv[2].split(",")):
        name, _, value = parameter.partition("=")
        try:
            set_parameter(root, name, value)
        except ValueError as error:
            sys.exit(f"{parameter}: {error}")
    print("/dts-v1/;", root.source(), sep="\n")


if __name__ == "__main__":
    main()
