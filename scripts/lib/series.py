#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Commit what scripts/upstream has added to a repository, patch by patch.

Usage: series.py SERIES-FILE REPOSITORY
"""

import configparser
import fnmatch
import re
import subprocess
import sys
from pathlib import Path

DRIVERS = "drivers/leds/tlc/"
KCONFIG, MAKEFILE, PROBE, CLASSES = (
    DRIVERS + name
    for name in ("Kconfig", "Makefile", "probe.c", "classes/classes.h"))


def git(top: Path, *args: str) -> str:
    return subprocess.run(["git", "-C", top, *args], check=True,
                          stdout=subprocess.PIPE, text=True).stdout


def without(text: str, words: list[str]) -> str:
    kept = "".join(line for line in text.splitlines(keepends=True)
                   if not any(word in line for word in words))
    return re.sub(r"\n{3,}", "\n\n", kept).rstrip("\n") + "\n"


def shared_files(whole: dict[str, str], options: list[str],
                 absent: list[str]) -> dict[str, str]:
    """What many patches touch, less these options and the absent files."""
    objects = [" " + name.removeprefix(DRIVERS)[:-1] + "o" for name in absent
               if name.endswith(".c")]
    folders = [option for option in options if option.endswith("/")]
    uses = [f"(CONFIG_{option})" for option in options] + folders

    kconfig = without(whole[KCONFIG], folders)
    for option in options:
        kconfig = re.sub(rf"(?m)^config {option}\n(?:\t.*\n|\n)*", "", kconfig)

    probe = without(whole[PROBE], uses)
    unused = [name for name in re.findall(r"\btlc_\w+_class\b", whole[CLASSES])
              if name not in probe]
    return {
        KCONFIG: kconfig,
        MAKEFILE: without(whole[MAKEFILE], uses + objects),
        PROBE: probe,
        CLASSES: without(whole[CLASSES], unused),
    }


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    series = configparser.ConfigParser(interpolation=None)
    series.read(sys.argv[1])
    top = Path(sys.argv[2])

    names = git(top, "ls-files", "--modified", "--others").splitlines()
    whole = {name: (top / name).read_text() for name in names}
    owner = {name: subject for subject in series.sections()
             for pattern in series[subject]["files"].split()
             for name in fnmatch.filter(names, pattern)}
    if strays := set(names) - set(owner):
        sys.exit(f"{sys.argv[1]} has no patch for {min(strays)}")

    later = series.sections()
    while later:
        subject = later.pop(0)
        options = [series[each]["option"] for each in later
                   if "option" in series[each]]
        absent = [name for name in names if owner[name] in later]
        for name, text in shared_files(whole, options, absent).items():
            (top / name).write_text(text)
        git(top, "add", "--force", "--", *(set(names) - set(absent)))
        git(top, "commit", "--quiet", "--signoff", "-m", subject,
            "-m", series[subject]["text"])


if __name__ == "__main__":
    main()
