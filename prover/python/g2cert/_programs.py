"""Finds the two programs, and runs them."""

import json
import os
import shutil
import signal
import subprocess
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from typing import IO, Any

PROVER = "g2cert"
CHECKER = "g2cert-check"

BAD_INPUT = 2

# An interrupted program gets this long to save what it has.
SECONDS_TO_SAVE = 5


class Error(Exception):
    """A program is missing, or ended without an answer."""


class InputError(Error, ValueError):
    """The input cannot be used. The message is that of the command."""


@dataclass(frozen=True)
class Output:
    """What a program left."""

    status: int
    text: str
    diagnostics: str

    def json_lines(self) -> list[dict[str, Any]]:
        return [json.loads(line) for line in self.text.split("\n") if line]

    def successful(self) -> "Output":
        """Itself, unless the program refused its input or gave no answer."""
        message = self.diagnostics.strip().removeprefix("× ").removeprefix("x ")
        if self.status == BAD_INPUT:
            raise InputError(message)
        if self.status < 0 or not self.text:
            raise Error(message or f"the program ended with status {self.status}")
        return self


def find(program: str) -> Path:
    """In G2CERT_BIN_DIR if that is set, or else as installed with this package, or on the PATH."""
    if folder := os.environ.get("G2CERT_BIN_DIR"):
        return Path(folder).resolve() / program
    try:
        files = metadata.files("g2cert") or []
    except metadata.PackageNotFoundError:
        files = []
    places = [Path(file.locate()) for file in files if file.name == program]
    # This is where `pip install --target` puts it.
    places.append(Path(__file__).parent.parent / "bin" / program)
    places.extend(Path(found) for found in [shutil.which(program)] if found)
    for place in places:
        if place.is_file():
            return place.resolve()
    raise Error(f"cannot find {program}; install the package with pip, or set G2CERT_BIN_DIR")


def run(
    program: str,
    arguments: Sequence[str],
    on_interrupt: Callable[[Output], None] | None = None,
) -> Output:
    """Runs a program to its end, and never leaves it running.

    A KeyboardInterrupt is passed on to it, and is raised again after `on_interrupt` has seen
    what it left.
    """
    # Unlike pipes, files lose nothing when the wait is interrupted.
    with tempfile.TemporaryFile() as text, tempfile.TemporaryFile() as diagnostics:
        process = _start(program, arguments, text, diagnostics)

        def output() -> Output:
            return Output(process.returncode, _read(text), _read(diagnostics))

        try:
            process.wait()
        except KeyboardInterrupt:
            if on_interrupt and _stops_when_asked(process):
                on_interrupt(output())
            raise
        finally:
            process.kill()
            process.wait()
        return output()


def _start(
    program: str, arguments: Sequence[str], text: IO[bytes], diagnostics: IO[bytes]
) -> subprocess.Popen[bytes]:
    if any("\0" in argument for argument in arguments):
        raise InputError("the input holds a null character")
    path = find(program)
    try:
        return subprocess.Popen(
            [path, *arguments],
            stdin=subprocess.DEVNULL,
            stdout=text,
            stderr=diagnostics,
            env=os.environ | {"NO_COLOR": "1"},
        )
    except OSError as error:
        raise Error(f"cannot run {path}: {error.strerror}") from error


def _stops_when_asked(process: subprocess.Popen[bytes]) -> bool:
    process.send_signal(signal.SIGINT)
    try:
        process.wait(SECONDS_TO_SAVE)
    except subprocess.TimeoutExpired:
        return False
    return True


def _read(file: IO[bytes]) -> str:
    file.seek(0)
    return file.read().decode(errors="replace")
