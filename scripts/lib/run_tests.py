#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Run programs that print TAP side by side, and sum their results up.

Each JOB is a file of fields that end in NUL: a title, a directory for logs,
"needs-plan", "may-be-empty" or nothing, and then a command's words.
"""

import argparse
import os
import signal
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from queue import SimpleQueue

import junit
import tap


class Job:
    def __init__(self, file: str) -> None:
        fields = os.fsdecode(Path(file).read_bytes()).split("\0")[:-1]
        self.title, logs, self.rule, *self.command = fields
        self.logs = Path(logs)
        self.env = dict(os.environ)

    def expected_seconds(self) -> float:
        """How long it took last time. One that is new may be the longest."""
        try:
            return float((self.logs / "seconds").read_text())
        except (OSError, ValueError):
            return float("inf")

    def feed(self, reader: tap.Reader) -> tuple[int, str]:
        """Run the command, and return its status and its complaints."""
        errors = self.logs / "errors.log"
        with (errors.open("wb") as stderr,
              (self.logs / "output.log").open("wb", buffering=0) as log,
              subprocess.Popen(self.command, env=self.env,
                               stdin=subprocess.DEVNULL,
                               stdout=subprocess.PIPE, stderr=stderr) as run):
            for line in run.stdout or ():
                log.write(line)
                reader.feed(line.decode(errors="replace"))
        return run.returncode, errors.read_text(errors="replace").rstrip()

    def run(self) -> list[tap.Result]:
        self.logs.mkdir(parents=True, exist_ok=True)
        start = time.monotonic()
        reader = tap.Reader(self.title)
        status, errors = self.feed(reader)
        reader.finish(self.rule == "needs-plan", self.rule == "may-be-empty")
        if status and not reader.failures():
            reader.context = []
            reader.record("failed", f"the run ended with status {status}")

        if errors:
            print(errors, file=sys.stderr)
        if failures := reader.failures():
            failures[-1].detail += f"\n{errors}"
            print(f"==> The logs are in {self.logs}", file=sys.stderr)
        (self.logs / "seconds").write_text(f"{time.monotonic() - start:.1f}\n")
        return reader.tally


def run_all(jobs: list[Job], width: int) -> list[tap.Result]:
    """The longest start first, so that no core is left idle at the end."""
    cores = os.sched_getaffinity(0)
    free: SimpleQueue[int] = SimpleQueue()

    def run_on_a_core(job: Job) -> list[tap.Result]:
        core = free.get()
        job.env["TLC_CORE"] = str(core)
        try:
            return job.run()
        finally:
            free.put(core)

    for core in cores:
        free.put(core)
    # With cores to spare, the host knows better which of them are idle.
    run = run_on_a_core if width == len(cores) else Job.run
    queue = jobs
    if width > 1:
        queue = sorted(jobs, key=Job.expected_seconds, reverse=True)
    with ThreadPoolExecutor(width) as pool:
        runs = {job: pool.submit(run, job) for job in queue}
    return [result for job in jobs for result in runs[job].result()]


def sum_up(results: list[tap.Result]) -> bool:
    passed, failed, skipped = (
        [result.name for result in results if result.verdict == verdict]
        for verdict in ("passed", "failed", "skipped"))
    tap.show(*(f"FAILED: {name}" for name in failed))
    if not passed and not failed:
        print("==> No test ran", file=sys.stderr)
    tap.show(f"{len(passed)} passed, {len(failed)} failed"
             + (f", {len(skipped)} skipped" if skipped else ""))
    return bool(passed) and not failed


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--width", type=int, default=1)
    parser.add_argument("--junit", type=Path)
    parser.add_argument("jobs", metavar="JOB", type=Job, nargs="*")
    args = parser.parse_args()

    # The jobs get the same Ctrl-C, and no further one may start.
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    results = run_all(args.jobs, args.width)
    if args.junit:
        junit.write(args.junit, results)
    sys.exit(not sum_up(results))


if __name__ == "__main__":
    main()
