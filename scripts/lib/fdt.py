# SPDX-License-Identifier: GPL-2.0-only
"""Reads a compiled device tree, and prints one as source."""

import struct
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

MAGIC = 0xD00DFEED
BEGIN_NODE, END_NODE, PROPERTY, END = 1, 2, 3, 9


@dataclass(eq=False)
class Node:
    name: str
    parent: "Node | None" = None
    props: dict[str, bytes] = field(default_factory=dict)
    children: list["Node"] = field(default_factory=list)

    @property
    def path(self) -> str:
        if not self.parent:
            return "/"
        return f"{self.parent.path.rstrip('/')}/{self.name}"

    @property
    def enabled(self) -> bool:
        return (self.strings("status") in ([], ["okay"], ["ok"])
                and (not self.parent or self.parent.enabled))

    def cells(self, name: str) -> list[int]:
        data = self.props.get(name, b"")
        return list(struct.unpack_from(f">{len(data) // 4}I", data))

    def strings(self, name: str) -> list[str]:
        text = self.props.get(name, b"").decode(errors="replace")
        return text.split("\0")[:-1]

    def child(self, name: str) -> "Node | None":
        return next((c for c in self.children if c.name == name), None)

    def add(self, name: str) -> "Node":
        self.children.append(Node(name, self))
        return self.children[-1]

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children:
            yield from child.walk()

    def phandles(self) -> dict[int, "Node"]:
        return {n: node for node in self.walk() for n in node.cells("phandle")}

    def source(self) -> str:
        lines = [f"{self.name or '/'} {{"]
        lines += [f"{k} = [{v.hex(' ')}];" for k, v in self.props.items()]
        lines += [child.source() for child in self.children]
        return "\n".join(lines + ["};"])


def string_at(data: bytes, start: int) -> str:
    return data[start:data.index(0, start)].decode()


def read(path: str) -> Node:
    data = Path(path).read_bytes()
    magic, _, at, names = struct.unpack_from(">4I", data)
    if magic != MAGIC:
        raise SystemExit(f"{path} is not a compiled device tree")

    root = node = Node("")
    at += 8
    while (token := struct.unpack_from(">I", data, at)[0]) != END:
        at += 4
        if token == BEGIN_NODE:
            node = node.add(string_at(data, at))
            at += len(node.name) + 1
        elif token == END_NODE:
            node = node.parent or root
        elif token == PROPERTY:
            size, name = struct.unpack_from(">2I", data, at)
            at += 8 + size
            node.props[string_at(data, names + name)] = data[at - size:at]
        at += -at % 4
    return root
