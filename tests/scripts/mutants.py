#!/usr/bin/env python3
"""Runs the checker's tests against each mutant that `cargo mutants` lists, and against some more.

    tests/scripts/mutants.py WORK_FOLDER [REGEX [SECONDS]]

`cargo mutants` would rebuild the checker for each, which takes hours. Here one build holds them
all, a variable switches one on, and only the tests that reach its function are run. A second run
on the folder tries only what was not caught. With SECONDS, a mutant gets only about so much
testing, which can only add to the survivors.
"""

import json
import os
import re
import resource
import shutil
import subprocess
import sys
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]

SWITCH = """
extern crate self as g2cert_check;
/// The mutant that is on. With none, it notes each function that is reached.
#[inline]
pub fn mutant(function: usize) -> usize {
    use std::sync::{LazyLock, Once};
    static ON: LazyLock<usize> = LazyLock::new(|| std::env::var("MUTANT").unwrap().parse().unwrap());
    static REACHED: [Once; 4096] = [const { Once::new() }; 4096];
    if *ON == 0 {
        let name = || format!("{}/{function}", std::env::var("REACHED").unwrap());
        REACHED[function].call_once(|| std::fs::write(name(), "").unwrap());
    }
    *ON
}
"""

# `cargo mutants` does not look inside macros, where the rules' conditions stand.
# A condition opens `ensure!(…, else Fault)`, or follows a rule's name in the readers of the format.
CONDITION = r'(?<!`)ensure!\(\s*(?:"[a-z-]+": )?(?![\s"])'
WEAKENINGS = [
    (CONDITION + "()", "true || "),
    (CONDITION + r'(?:(?!,\s+else )[^";])*?( && )', " || "),
    (r"within\(\s*(limits::\w+)", "usize::MAX"),
]


@dataclass(frozen=True)
class Mutant:
    file: str
    start: int
    end: int
    replacement: str
    name: str


@dataclass(frozen=True)
class Test:
    seconds: float
    command: list[str]
    reached: set[int]


@dataclass(frozen=True)
class Body:
    start: int
    end: int
    is_iterator: bool

    def expression(self, text: str) -> str:
        block = f"{{\n{text}}}"
        return f"Vec::from_iter({block}).into_iter()" if self.is_iterator else block


def source(file: str) -> str:
    return (ROOT / file).read_text()


def bodies(file: str) -> list[Body]:
    """The insides of the functions, as rustfmt lays them out. An opaque type allows only one, so an
    iterator is collected."""
    function = r"^( *)(?:pub(?:\(\w+\))? )?fn ([^{]*?)\{\n(.*?)^\1\}"
    found = re.finditer(function, source(file), re.MULTILINE | re.DOTALL)
    switchable = (match for match in found if not re.search(r"-> impl (?!Iterator)|;\n", match[2]))
    return [Body(*match.span(3), "-> impl Iterator" in match[2]) for match in switchable]


def list_mutants() -> list[Mutant]:
    command = ["cargo", "mutants", "-p", "g2cert-check", "--list", "--json"]
    spans: list[tuple[str, int, int, str]] = []
    for entry in json.loads(subprocess.check_output(command, cwd=ROOT)):
        lines = source(entry["file"]).split("\n")
        start, end = (
            sum(len(line) + 1 for line in lines[: at["line"] - 1]) + at["column"] - 1
            for at in (entry["span"]["start"], entry["span"]["end"])
        )
        spans.append((entry["file"], start, end, entry["replacement"]))
    for file in {span[0] for span in spans}:
        for pattern, replacement in WEAKENINGS:
            spans += [(file, *m.span(1), replacement) for m in re.finditer(pattern, source(file))]
    mutants: list[Mutant] = []
    for file, start, end, replacement in sorted(spans):
        text = source(file)
        before, after = text[:start].rpartition("\n")[2], text[end:].partition("\n")[0]
        old = text[start:end].partition("\n")[0]
        name = f"{file}: {before.lstrip()}⟦{old} → {replacement}⟧{after}"
        name += "′" * sum(other.name.rstrip("′") == name for other in mutants)
        mutants.append(Mutant(file, start, end, replacement, name))
    return mutants


def write_switched(tree: Path, mutants: dict[int, Mutant]) -> dict[int, int]:
    """Puts a copy of its function's body for each mutant in front. Gives the functions' numbers."""
    functions: dict[int, int] = {}
    count = 0
    for file in sorted({mutant.file for mutant in mutants.values()}):
        text = switched = source(file)
        for body in reversed(bodies(file)):
            start, end, count = body.start, body.end, count + 1
            copies = f"let mutant_on = g2cert_check::mutant({count});\n"
            for number, mutant in mutants.items():
                if mutant.file == file and start <= mutant.start < end:
                    mutated = text[start : mutant.start] + mutant.replacement + text[mutant.end : end]
                    copies += f"if mutant_on == {number} {{ return {body.expression(mutated)}; }} // mutant {number}\n"
                    functions[number] = count
            switched = switched[:start] + copies + body.expression(text[start:end]) + switched[end:]
        (tree / file).write_text(switched)
    return functions


def cargo(tree: Path, *arguments: str) -> list[dict[str, Any]]:
    command = ["cargo", *arguments, "-p", "g2cert-check", "--message-format=json", "--quiet"]
    settings = {**os.environ, "RUSTFLAGS": "--cap-lints allow", "CARGO_INCREMENTAL": "0"}
    output = subprocess.run(command, check=False, cwd=tree, env=settings, stdout=subprocess.PIPE, text=True)
    return [json.loads(line) for line in output.stdout.splitlines()]


def ill_typed(tree: Path) -> set[int]:
    numbers = set()
    for message in (line["message"] for line in cargo(tree, "check") if "message" in line):
        for span in (span for span in message["spans"] if span["is_primary"]):
            while span["expansion"]:
                span = span["expansion"]["span"]
            rest = (tree / span["file_name"]).read_text().split("\n")[span["line_start"] - 1 :]
            marker = re.search(r"let mutant_on|// mutant (\d+)", "\n".join(rest))
            if not marker or not marker[1]:
                sys.exit(message["rendered"])
            numbers.add(int(marker[1]))
    return numbers


def passes(command: list[str], tree: Path, seconds: float, **settings: str) -> bool:
    environment = {**os.environ, "RUST_BACKTRACE": "0", "PROPTEST_MAX_SHRINK_ITERS": "0", **settings}
    limited = ["timeout", "--signal=KILL", f"{seconds}", *command]
    run = subprocess.run(limited, check=False, cwd=tree / "checker", env=environment, capture_output=True)
    return run.returncode == 0


def list_tests(tree: Path) -> list[Test]:
    """Fuzzing is left out, and so are the tests that read the source or need an iterator to be lazy."""
    tests = []
    for line in cargo(tree, "test", "--no-run"):
        if not (line.get("executable") and line["profile"]["test"]):
            continue
        listing = subprocess.check_output([line["executable"], "--list"], text=True)
        for name in re.findall(r"^(?!fuzz::|spec::|\S*_lazily)(\S+): test", listing, re.MULTILINE):
            command, folder = [line["executable"], "--exact", name], tree / "reached"
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            started = time.monotonic()
            if not passes(command, tree, 600, MUTANT="0", REACHED=str(folder)):
                sys.exit(f"{name} fails without a mutant")
            reached = {int(path.name) for path in folder.iterdir()}
            tests.append(Test(time.monotonic() - started, command, reached))
    return tests


class Judge:
    """Runs first the tests that have caught a mutant nearby, and then those named after its file."""

    def __init__(self, tree: Path, tests: list[Test], budget: float) -> None:
        self.tree, self.tests, self.budget = tree, tests, budget
        self.catches: Counter[tuple[int | str, str]] = Counter()

    def promise(self, test: Test, function: int, file: str) -> float:
        name = test.command[-1]
        is_named = any(part in name for part in Path(file).with_suffix("").parts[3:])
        weight = 1 + 20 * self.catches[function, name] + 3 * self.catches[file, name] + 30 * is_named
        return weight / test.seconds

    def survives(self, number: int, function: int, file: str) -> bool:
        reaching = [test for test in self.tests if function in test.reached]
        spent = 0.0
        for test in sorted(reaching, key=lambda test: -self.promise(test, function, file)):
            if spent > self.budget:
                break
            if not passes(test.command, self.tree, 1 + 3 * test.seconds, MUTANT=str(number)):
                self.catches.update([(function, test.command[-1]), (file, test.command[-1])])
                return False
            spent += test.seconds
        return True


def main(folder: Path, pattern: str = "", seconds: str = "inf") -> None:
    tree, log = folder.resolve() / "tree", folder / "outcomes.tsv"
    shutil.copytree(ROOT, tree, ignore=shutil.ignore_patterns("target", ".git"), dirs_exist_ok=True)
    (tree / "checker/src/lib.rs").write_text(source("checker/src/lib.rs") + SWITCH)
    log.touch()
    outcomes = dict(line.split("\t")[::-1] for line in log.read_text().splitlines())
    listed = [mutant for mutant in list_mutants() if re.search(pattern, mutant.name)]
    mutants = {
        number: mutant
        for number, mutant in enumerate(listed, 1)
        if outcomes.get(mutant.name) not in ("caught", "ill-typed")
    }

    def record(mutant: Mutant, outcome: str) -> None:
        outcomes[mutant.name] = outcome
        with log.open("a") as file:
            print(outcome, mutant.name, sep="\t", file=file)

    while True:
        functions = write_switched(tree, mutants)
        if not (rejected := ill_typed(tree)):
            break
        for number in rejected:
            record(mutants[number], "ill-typed")
            shutil.copy(ROOT / mutants[number].file, tree / mutants[number].file)
            del mutants[number]
    judge = Judge(tree, list_tests(tree), float(seconds))
    resource.setrlimit(resource.RLIMIT_AS, (4 << 30, 4 << 30))

    def try_out(number: int) -> None:
        if number not in functions:
            return record(mutants[number], "not switchable")
        survives = judge.survives(number, functions[number], mutants[number].file)
        record(mutants[number], "missed" if survives else "caught")

    list(ThreadPoolExecutor(len(os.sched_getaffinity(0))).map(try_out, mutants))
    for outcome in ("missed", "not switchable", "caught", "ill-typed"):
        names = [mutant.name for mutant in listed if outcomes[mutant.name] == outcome]
        print(f"{len(names)} {outcome}", *(names if outcome[0] in "mn" else []), sep="\n  ")


if __name__ == "__main__":
    main(Path(sys.argv[1]), *sys.argv[2:]) if len(sys.argv) > 1 else sys.exit(__doc__)
