#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Merge the gcov data of all test runs into the drivers' line coverage."""

import argparse
import json
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

DRIVERS = "drivers/leds/tlc/"
TOP = Path(__file__).resolve().parents[2]

# For each file, and each of its lines that holds code: did it run?
Coverage = dict[str, dict[int, bool]]


def read_object(notes: Path,
                data: Path | None) -> Iterator[tuple[str, int, bool]]:
    """Yield each driver line in one object file, and whether it ran."""
    if data:
        # gcov wants the compiler's notes beside the guest's counts.
        link = data.with_suffix(".gcno")
        link.unlink(missing_ok=True)
        link.symlink_to(notes)
    report = subprocess.run(
        ["gcov", "--json-format", "--stdout", data or notes],
        check=True, capture_output=True).stdout
    for source in json.loads(report)["files"]:
        _, found, name = f"/{source['file']}".rpartition(f"/{DRIVERS}")
        if found and (TOP / DRIVERS / name).exists():
            for line in source["lines"]:
                yield name, line["line_number"], line["count"] > 0


def collect(work: Path) -> Coverage:
    coverage: Coverage = defaultdict(lambda: defaultdict(bool))
    for notes in work.glob(f"*/modules-*/{DRIVERS}**/*.gcno"):
        tests = work / notes.relative_to(work).parts[0] / "tests"
        name = notes.with_suffix(".gcda").as_posix().rpartition(DRIVERS)[2]
        runs = tests.glob(f"*/out/gcov/**/{DRIVERS}{name}")
        # The notes alone give the lines of a module that never loaded.
        for data in [None, *runs] if tests.exists() else []:
            for name, number, ran in read_object(notes, data):
                coverage[name][number] |= ran
    return coverage


def print_missed(name: str, lines: dict[int, bool]) -> None:
    text = (TOP / DRIVERS / name).read_text().splitlines()
    for number, code in enumerate(text, 1):
        if not lines.get(number, True):
            print(f"{DRIVERS}{name}:{number}: {code.strip()}")


def print_row(name: str, ran: list[bool]) -> None:
    print(f"{name:36}{sum(ran):6} of{len(ran):5}{sum(ran) / len(ran):8.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--lines", action="store_true")
    parser.add_argument("work", type=Path)
    args = parser.parse_args()

    files = sorted(collect(args.work).items())
    if not files:
        sys.exit(f"there is no coverage data in {args.work}")
    if args.lines:
        for name, lines in files:
            print_missed(name, lines)
    for name, lines in files:
        print_row(name, list(lines.values()))
    print_row("total", [ran for _, lines in files for ran in lines.values()])


if __name__ == "__main__":
    main()
