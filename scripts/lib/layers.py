#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Check the drivers' layers, by their symbols and their sources.

Usage: layers.py DIR, where DIR is drivers/leds/tlc after a build.
"""

import graphlib
import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

# From the top. A chip's module can reach only what the core exports.
LAYERS = ["chips", "probe.o", "classes", "diagnosis", "light", "board",
          "firmware"]

# What the classes have in common, which is not a class itself.
HELPERS = [Path("classes/parse.o")]

# What gives away a class device: its header, its type, or the way to an LED's.
CLASS_DEVICE = re.compile(
    r"<linux/(leds|led-class-\w+|backlight|hwmon|thermal|sysfs)"
    r"\.h>|(->|\.)cdev\b|\b(led_classdev|gpiochip|sysfs|kobject)_\w+")

# For each object, a symbol that it takes from each other one.
Calls = dict[Path, dict[Path, str]]


def symbols(path: Path, kind: str) -> list[str]:
    listing = subprocess.run(
        ["nm", "--extern-only", "--portability", f"--{kind}-only", path],
        check=True, capture_output=True, text=True).stdout
    return [line.split()[0] for line in listing.splitlines()]


def read_calls(top: Path) -> Calls:
    objects = [source.relative_to(top).with_suffix(".o")
               for source in sorted(top.rglob("*.c"))
               if not source.name.endswith(".mod.c")]
    home = {symbol: obj for obj in objects
            for symbol in symbols(top / obj, "defined")}
    return {obj: {home[symbol]: symbol
                  for symbol in symbols(top / obj, "undefined")
                  if symbol in home}
            for obj in objects}


def check_directions(calls: Calls) -> Iterator[str]:
    for caller, callees in calls.items():
        ours = caller.parts[0]
        for callee, symbol in callees.items():
            theirs = callee.parts[0]
            use = f"{caller} uses {symbol} of {callee}"
            if LAYERS.index(theirs) < LAYERS.index(ours):
                yield f"{use}, which is above it"
            elif (theirs == ours and ours in ("chips", "classes")
                  and caller.parts[1] != callee.parts[1]
                  and callee not in HELPERS):
                yield f"{use}, which it must not know of"


def check_circles(calls: Calls) -> Iterator[str]:
    try:
        graphlib.TopologicalSorter(calls).prepare()
    except graphlib.CycleError as error:
        yield "these are in a circle: " + " <- ".join(map(str, error.args[1]))


def check_chip_includes(top: Path) -> Iterator[str]:
    for source in sorted((top / "chips").rglob("*.[ch]")):
        for name in re.findall(r'(?m)^#include "(.*)"', source.read_text()):
            own = "/" not in name and (source.parent / name).exists()
            if name != "tlc.h" and not own:
                yield (f"{source.relative_to(top)} includes {name}, "
                       "and may only have tlc.h")


def check_class_devices(top: Path) -> Iterator[str]:
    for source in sorted(top.rglob("*.[ch]")):
        name = source.relative_to(top)
        found = CLASS_DEVICE.search(source.read_text())
        if found and name.parts[0] != "classes":
            yield (f"{name} has {found[0]}, "
                   "and only the classes may touch a class device")


def main() -> int:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    top = Path(sys.argv[1])
    calls = read_calls(top)
    findings = [f"{obj} is in no layer" for obj in calls
                if obj.parts[0] not in LAYERS]
    findings = findings or [*check_directions(calls), *check_circles(calls),
                            *check_chip_includes(top),
                            *check_class_devices(top)]
    for finding in findings:
        print(finding)
    return 1 if findings or not calls else 0


if __name__ == "__main__":
    sys.exit(main())
