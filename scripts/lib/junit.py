# SPDX-License-Identifier: GPL-2.0-only
"""Write test results as JUnit XML."""

import re
from collections import defaultdict
from pathlib import Path
from xml.etree import ElementTree

from tap import Result

# A kernel's log can hold characters that XML cannot.
UNFIT = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff]")


def clean(text: str) -> str:
    return UNFIT.sub("\ufffd", text)


def totals(results: list[Result]) -> dict[str, str]:
    verdicts = [result.verdict for result in results]
    return {
        "tests": str(len(results)),
        "failures": str(verdicts.count("failed")),
        "errors": "0",
        "skipped": str(verdicts.count("skipped")),
        "time": f"{sum(result.seconds for result in results):.3f}",
    }


def add_case(suite: ElementTree.Element, name: str, result: Result) -> None:
    case = ElementTree.SubElement(
        suite, "testcase", classname=suite.attrib["name"], name=clean(name),
        time=f"{result.seconds:.3f}")
    if result.verdict == "failed":
        failure = ElementTree.SubElement(case, "failure", message=clean(name))
        failure.text = clean(result.detail)
    elif result.verdict == "skipped":
        ElementTree.SubElement(case, "skipped", message=clean(result.detail))


def suite_depth(result: Result) -> int:
    """How much of the path names the suite: a run, and its KUnit suite."""
    return min(2, len(result.path) - 1)


def write(file: Path, results: list[Result]) -> None:
    suites: dict[str, list[Result]] = defaultdict(list)
    for result in results:
        suites[": ".join(result.path[:suite_depth(result)])].append(result)

    root = ElementTree.Element("testsuites", totals(results), name="leds-tlc")
    for title, members in suites.items():
        suite = ElementTree.SubElement(root, "testsuite", totals(members),
                                       name=clean(title))
        for result in members:
            name = ": ".join(result.path[suite_depth(result):])
            add_case(suite, name, result)
    ElementTree.indent(root)
    ElementTree.ElementTree(root).write(file, "utf-8", xml_declaration=True)
