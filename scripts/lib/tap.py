# SPDX-License-Identifier: GPL-2.0-only
"""Read TAP or KTAP, and show its results as they come."""

import re
import sys
import time
from dataclasses import dataclass, field

TIMESTAMP = re.compile(r"^\[ *\d+\.\d+\] ")
RESULT = re.compile(r"( *)(not )?ok \d+ (?:- )?(.*?)( # SKIP.*)?$")
PLAN = re.compile(r"1\.\.(\d+)$")
SUBTEST = re.compile(r"( *)# Subtest: (.*)$")
CONTEXT_LINES = 40


def show(*lines: str) -> None:
    """Write the lines in one piece, since several runs share the output."""
    sys.stdout.write("".join(f"{line}\n" for line in lines))
    sys.stdout.flush()


@dataclass
class Result:
    """One test: its verdict is "passed", "failed" or "skipped"."""

    verdict: str
    path: list[str]
    detail: str
    seconds: float

    @property
    def name(self) -> str:
        return ": ".join(self.path)


@dataclass
class Group:
    """A KUnit suite, or a case with parameters."""

    name: str
    indent: int
    verdicts: list[str] = field(default_factory=list)


class Reader:
    """Counts the innermost results, since a group's only sums them up."""

    def __init__(self, title: str) -> None:
        self.tally: list[Result] = []
        self.since = time.monotonic()
        self.groups = [Group(title, 0)]
        self.context: list[str] = []
        self.planned: int | None = None
        self.results = 0

    def record(self, verdict: str, name: str, note: str = "") -> None:
        context = [line.strip() for line in self.context[-CONTEXT_LINES:]]
        now = time.monotonic()
        path = [group.name for group in self.groups] + [name]
        reason = note.removeprefix(" # SKIP").strip()
        result = Result(verdict, path, reason, now - self.since)
        self.since = now
        self.tally.append(result)
        for group in self.groups:
            group.verdicts.append(verdict)
        if verdict == "failed":
            result.detail = "\n".join(context)
            show(f"FAIL {result.name}", *(f"    | {line}" for line in context))
        elif len(self.groups) == 1:
            word = "ok  " if verdict == "passed" else "skip"
            show(f"{word} {result.name}{note}")

    def failures(self) -> list[Result]:
        return [result for result in self.tally if result.verdict == "failed"]

    def close_group(self) -> list[str]:
        group = self.groups.pop()
        if len(self.groups) == 1 and group.verdicts:
            counts = ", ".join(
                f"{group.verdicts.count(verdict)} {verdict}"
                for verdict in sorted(set(group.verdicts)))
            word = "FAIL" if "failed" in group.verdicts else "ok  "
            show(f"{word} {self.groups[0].name}: {group.name} ({counts})")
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
