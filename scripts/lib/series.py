#!/usr/bin/env python3
# SPDX-License-Identifier: GPL-2.0-only
"""Commit what scripts/upstream has added to a repository, as a series of patches.

Usage: series.py SERIES-FILE REPOSITORY
"""

import configparser
import fnmatch
import re
import subprocess
import sys
from pathlib import Path

DRIVERS = "drivers/leds/tlc/"


def git(top: Path, *args: str) -> str:
    return subprocess.run(["git", "-C", top, *args], check=True, stdout=subprocess.PIPE,
                          text=True).stdout


def keep_lines(text: str, unwanted: list[str]) -> str:
    lines = text.splitlines(keepends=True)
    kept = "".join(line for line in lines if not any(word in line for word in unwanted))
    return re.sub(r"\n{3,}", "\n\n", kept).rstrip("\n") + "\n"


def shared_files(whole: dict[str, str], options: list[str], absent: list[str]) -> dict[str, str]:
    """The files that many patches touch, without these options and the files still absent."""
    objects = [" " + name.removeprefix(DRIVERS)[:-1] + "o" for name in absent
               if name.endswith(".c")]
    folders = [option for option in options if option.endswith("/")]
    uses = [f"(CONFIG_{option})" for option in options] + folders

    kconfig = keep_lines(whole[DRIVERS + "Kconfig"], folders)
    for option in options:
        kconfig = re.sub(rf"^config {option}\n(?:\t.*\n|\n)*", "", kconfig, flags=re.MULTILINE)

    probe = keep_lines(whole[DRIVERS + "probe.c"], uses)
    classes = re.findall(r"\btlc_\w+_class\b", whole[DRIVERS + "classes/classes.h"])
    return {
        DRIVERS + "Kconfig": kconfig,
        DRIVERS + "Makefile": keep_lines(whole[DRIVERS + "Makefile"], uses + objects),
        DRIVERS + "probe.c": probe,
        DRIVERS + "classes/classes.h": keep_lines(whole[DRIVERS + "classes/classes.h"],
                                                  [name for name in classes if name not in probe]),
    }


def main() -> None:
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    series = configparser.ConfigParser(interpolation=None)
    series.read(sys.argv[1])
    top = Path(sys.argv[2])

    names = git(top, "ls-files", "--modified", "--others").splitlines()
    whole = {name: (top / name).read_text() for name in names}
    owner = {name: subject for subject in series.sections() for name in names
             for pattern in series[subject]["files"].split() if fnmatch.fnmatch(name, pattern)}
    if strays := set(names) - set(owner):
        sys.exit(f"{sys.argv[1]} has no patch for {min(strays)}")

    later = series.sections()
    while later:
        subject = later.pop(0)
        options = [series[each]["option"] for each in later if "option" in series[each]]
        absent = [name for name in names if owner[name] in later]
        for name, text in shared_files(whole, options, absent).items():
            (top / name).write_text(text)
        git(top, "add", "--force", "--", *(name for name in names if name not in absent))
        git(top, "commit", "--quiet", "--signoff", "-m", subject, "-m", series[subject]["text"])


if __name__ == "__main__":
    main()
