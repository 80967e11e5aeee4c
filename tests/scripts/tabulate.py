#!/usr/bin/env python3
"""Tabulates a batch's outcomes and costs, in Markdown.

    tests/scripts/tabulate.py FOLDER CURVES.tsv COLUMN

CURVES.tsv has a header with `label` and the COLUMN by which the curves are grouped. An open curve
counts under the first of its obstacles in OUTCOMES. A share's error is one standard deviation.
"""

import csv
import json
import sys
from collections import Counter, defaultdict
from math import sqrt
from pathlib import Path
from statistics import mean, median
from typing import Any

OUTCOMES = [
    "proved", "crash", "descent", "memory", "selmer-gap", "chabauty", "empty-twist", "generators", "rank", "time",
]

Result = dict[str, Any]


def outcome(result: Result) -> str:
    kinds = {obstacle["kind"] for obstacle in result["obstacles"]}
    return next((kind for kind in OUTCOMES if kind in kinds), result["status"])


def print_row(*cells: object) -> None:
    print("|", " | ".join(f"{c:,}" if isinstance(c, int) else str(c) for c in cells), "|")


def share(count: int, total: int) -> str:
    part = count / total
    return f"{100 * part:.1f} ± {100 * sqrt(part * (1 - part) / total):.1f}%"


def print_outcomes(column: str, groups: dict[str, list[Result]]) -> None:
    kinds = [kind for kind, _ in Counter(map(outcome, groups["all"])).most_common()]
    print_row(column, "curves", "share proved", "without GRH", *kinds)
    print_row(*["---"] * (len(kinds) + 4))
    for name, results in sorted(groups.items()):
        counts, total = Counter(map(outcome, results)), len(results)
        free = sum(result["status"] == "proved" and not result["assumptions"] for result in results)
        print_row(name, total, share(counts["proved"], total), share(free, total), *(counts[kind] for kind in kinds))


def print_costs(folder: Path, results: list[Result]) -> None:
    print_row("outcome", "at the time limit", "median seconds", "mean", "maximum", "peak MiB", "mean KiB")
    print_row(*["---"] * 7)
    for name in [*(name for name, _ in Counter(map(outcome, results)).most_common()), "all"]:
        chosen = [result for result in results if name in (outcome(result), "all")]
        late = sum(any(obstacle["kind"] == "time" for obstacle in result["obstacles"]) for result in chosen)
        seconds = [result["seconds"] for result in chosen]
        memory = max(result["peak_memory"] or 0 for result in chosen)
        size = sum((folder / result["certificate"]).stat().st_size for result in chosen if result["certificate"])
        times = (f"{f(seconds):.2f}" for f in (median, mean, max))
        print_row(name, late, *times, memory >> 20, f"{size / len(chosen) / 1024:.1f}")


def main(folder: Path, curves: Path, column: str) -> None:
    rows = csv.DictReader(curves.read_text().splitlines(), delimiter="\t")
    if not {"label", column} <= set(rows.fieldnames or []):
        sys.exit(f"{curves} needs the columns `label` and `{column}`")
    group_of = {row["label"]: row[column] for row in rows}
    groups: dict[str, list[Result]] = defaultdict(list)
    for result in map(json.loads, (folder / "results.jsonl").read_text().splitlines()):
        groups[group_of[result["label"]]].append(result)
        groups["all"].append(result)
    print_outcomes(column, groups)
    print()
    print_costs(folder, groups["all"])


if __name__ == "__main__":
    if len(sys.argv) != 4:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]), sys.argv[3])
