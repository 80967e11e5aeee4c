#!/usr/bin/env python3
"""Tabulates a batch's outcomes against those of the paper, in Markdown.

    tests/scripts/tabulate.py FOLDER CURVES.tsv

CURVES.tsv has a header with the columns `label` and `paper_outcome`. An open curve counts under
the first of its obstacles in OUTCOMES, which is the hardest to remove.
"""

import csv
import json
import sys
from collections import Counter
from pathlib import Path
from statistics import mean, median
from typing import Any

OUTCOMES = [
    "proved", "crash", "descent", "rank", "generators", "empty-twist", "chabauty", "memory", "time",
]

Result = dict[str, Any]


def outcome(result: Result) -> str:
    kinds = {obstacle["kind"] for obstacle in result["obstacles"]}
    return next((kind for kind in OUTCOMES if kind in kinds), result["status"])


def print_row(*cells: object) -> None:
    print("|", " | ".join(f"{c:,}" if isinstance(c, int) else str(c) for c in cells), "|")


def print_outcomes(results: list[Result], paper: dict[str, str]) -> None:
    pairs = Counter((paper[result["label"]], outcome(result)) for result in results)
    theirs = Counter(paper[result["label"]] for result in results)
    ours = Counter(map(outcome, results))
    columns = [name for name, _ in ours.most_common()]
    print_row("the paper's outcome", "curves", *columns)
    print_row(*["---"] * (len(columns) + 2))
    for name, count in theirs.most_common():
        print_row(name, count, *(pairs[name, column] for column in columns))
    print_row("all", len(results), *(ours[column] for column in columns))


def print_costs(results: list[Result]) -> None:
    print_row("outcome", "median seconds", "mean", "maximum", "peak MiB")
    print_row(*["---"] * 5)
    for name, _ in Counter(map(outcome, results)).most_common():
        chosen = [result for result in results if outcome(result) == name]
        seconds = [result["seconds"] for result in chosen]
        memory = max(result["peak_memory"] or 0 for result in chosen)
        print_row(name, *(f"{f(seconds):.2f}" for f in (median, mean, max)), memory >> 20)


def main(folder: Path, curves: Path) -> None:
    rows = csv.DictReader(curves.read_text().splitlines(), delimiter="\t")
    paper = {row["label"]: row["paper_outcome"] for row in rows}
    results = [json.loads(line) for line in (folder / "results.jsonl").read_text().splitlines()]
    print_outcomes(results, paper)
    print()
    print_costs(results)


if __name__ == "__main__":
    if len(sys.argv) != 3:
        sys.exit(__doc__)
    main(Path(sys.argv[1]), Path(sys.argv[2]))
