#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Draw terminal output from standard input as SVG.

Knows only what the demo prints: bold, 24-bit colour and full blocks.
"""

import re
import sys
from collections.abc import Iterator
from html import escape

CELL_WIDTH, CELL_HEIGHT, BORDER = 9, 18, 14
STYLE = re.compile(r"\x1b\[([\d;]*)m")
FOREGROUND, BACKGROUND = "#d8d8d8", "#101010"


def runs(line: str) -> Iterator[tuple[int, str, str]]:
    """Yield the column, style and text of each word or run of blocks."""
    parts = ["0", *STYLE.split(line)]
    column = 0
    for style, text in zip(parts[::2], parts[1::2]):
        for word in re.finditer(r"█+|[^█ ]+( [^█ ]+)*", text):
            yield column + word.start(), style, word[0]
        column += len(text)


def element(row: int, column: int, style: str, text: str) -> str:
    x, y = BORDER + column * CELL_WIDTH, BORDER + row * CELL_HEIGHT
    width = len(text) * CELL_WIDTH
    fill = FOREGROUND
    if style.startswith("38;2;"):
        fill = "#" + bytes(map(int, style.split(";")[2:])).hex()
    if text.startswith("█"):
        return (f'<rect x="{x + 1}" y="{y + 1}" width="{width - 2}" '
                f'height="{CELL_HEIGHT - 2}" fill="{fill}"/>')
    bold = ' font-weight="bold"' if style == "1" else ""
    return (f'<text x="{x}" y="{y + 14}" textLength="{width}" '
            f'fill="{fill}"{bold}>{escape(text)}</text>')


def main() -> None:
    lines = sys.stdin.buffer.read().decode().rstrip().splitlines()
    columns = max(len(STYLE.sub("", line).rstrip()) for line in lines)
    size = (f'width="{2 * BORDER + columns * CELL_WIDTH}" '
            f'height="{2 * BORDER + len(lines) * CELL_HEIGHT}"')
    print(f'<svg xmlns="http://www.w3.org/2000/svg" {size} '
          'font-family="DejaVu Sans Mono, monospace" font-size="15">')
    print("<!-- SPDX-License-Identifier: GPL-2.0-only -->")
    print(f'<rect {size} rx="6" fill="{BACKGROUND}"/>')
    for row, line in enumerate(lines):
        for run in runs(line):
            print(element(row, *run))
    print("</svg>")


if __name__ == "__main__":
    main()
