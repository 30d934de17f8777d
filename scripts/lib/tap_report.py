#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Read TAP or KTAP from standard input, and show its results as they come.

Appends one line for each result to a tally file: "passed", "failed" or
"skipped", then the test's name.
"""

import argparse
import re
import sys
from dataclasses import dataclass, field
from typing import TextIO

TIMESTAMP = re.compile(r"^\[ *\d+\.\d+\] ")
RESULT = re.compile(r"( *)(not )?ok \d+ (?:- )?(.*?)( # SKIP.*)?$")
PLAN = re.compile(r"1\.\.(\d+)$")
SUBTEST = re.compile(r"( *)# Subtest: (.*)$")
CONTEXT_LINES = 40


@dataclass
class Group:
    """A KUnit suite, or a case with parameters."""

    name: str
    indent: int
    verdicts: list[str] = field(default_factory=list)


class Reader:
    """Counts the innermost results, since a group's only sums them up."""

    def __init__(self, title: str, tally: TextIO) -> None:
        self.tally = tally
        self.groups = [Group(title, 0)]
        self.context: list[str] = []
        self.planned: int | None = None
        self.results = 0

    def record(self, verdict: str, name: str, note: str = "") -> None:
        name = ": ".join([group.name for group in self.groups] + [name])
        print(verdict, name, file=self.tally)
        for group in self.groups:
            group.verdicts.append(verdict)
        if verdict == "failed":
            print("FAIL", name)
            for line in self.context[-CONTEXT_LINES:]:
                print("    |", line.strip())
        elif len(self.groups) == 1:
            print("ok  " if verdict == "passed" else "skip", name + note)

    def close_group(self) -> list[str]:
        group = self.groups.pop()
        if len(self.groups) == 1 and group.verdicts:
            counts = ", ".join(
                f"{group.verdicts.count(verdict)} {verdict}"
                for verdict in sorted(set(group.verdicts)))
            word = "FAIL" if "failed" in group.verdicts else "ok  "
            print(f"{word} {self.groups[0].name}: {group.name} ({counts})")
        return group.verdicts

    def result(self, indent: int, verdict: str, name: str, note: str) -> None:
        inner: list[str] = []
        while self.groups[-1].indent > indent:
            inner = self.close_group()
        if not inner or (verdict == "failed" and "failed" not in inner):
            self.record(verdict, name, note)
        self.results += indent == 0
        self.context = []

    def feed(self, line: str) -> None:
        line = TIMESTAMP.sub("", line.rstrip())
        if match := RESULT.match(line):
            spaces, failed, name, skip = match.groups("")
            verdict = "failed" if failed else "skipped" if skip else "passed"
            self.result(len(spaces), verdict, name, skip)
        elif match := SUBTEST.match(line):
            self.groups.append(Group(match[2], len(match[1])))
            self.context = []
        elif match := PLAN.match(line):
            self.planned = int(match[1])
        else:
            self.context.append(line)

    def finish(self, needs_plan: bool, may_be_empty: bool) -> None:
        if len(self.groups) > 1:
            self.record("failed", "did not finish")
        elif needs_plan and self.planned is None:
            self.record("failed", "ended before its plan")
        elif needs_plan and self.planned != self.results:
            self.record("failed",
                        f"planned {self.planned} results, gave {self.results}")
        elif not self.groups[0].verdicts and not may_be_empty:
            self.record("failed", "ran no test")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--needs-plan", action="store_true")
    parser.add_argument("--may-be-empty", action="store_true")
    parser.add_argument("title")
    parser.add_argument("tally", type=argparse.FileType("a"))
    args = parser.parse_args()

    reader = Reader(args.title, args.tally)
    for line in sys.stdin.buffer:
        reader.feed(line.decode(errors="replace"))
        sys.stdout.flush()
    reader.finish(args.needs_plan, args.may_be_empty)


if __name__ == "__main__":
    main()
