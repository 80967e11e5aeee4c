"""What `prove`, `check` and `audit` answer. Each keeps the command's whole JSON as `json`."""

import os
import secrets
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal

from ._programs import PROVER, Error, run
from ._statement import Stated, theorem
from ._values import Assumption, Curve, Obstacle, Point, Refusal


@dataclass(frozen=True, repr=False)
class Result(Stated):
    """What the prover found. An incomplete proof is a result too."""

    status: Literal["proved", "incomplete"]
    curve: Curve
    points: list[Any]
    """Points of the Sage curve, if one was given, and otherwise the `weighted_points`."""
    weighted_points: list[Point]
    """All of C(Q), if the status is "proved"."""
    assumptions: list[Assumption]
    unrefereed: list[str]
    """The criteria in the proof that are new and not refereed."""
    obstacles: list[Obstacle]
    certificate: bytes | None
    json: dict[str, Any]

    def __bool__(self) -> bool:
        return self.status == "proved"

    def save(self, path: str | os.PathLike[str]) -> None:
        """Writes the certificate, whole or not at all."""
        content, target = self._certificate(), Path(path).resolve()
        if target.exists() and not target.is_file():
            target.write_bytes(content)
            return
        draft = target.with_name(f".g2cert-{secrets.token_hex(8)}")
        try:
            with draft.open("xb") as file:
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(target)
        except OSError as error:
            draft.unlink(missing_ok=True)
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None

    def explain(self, format: Literal["text", "latex", "html"] = "text") -> str:
        """The proof, for a person to read."""
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, "c.cert")
            path.write_bytes(self._certificate())
            return run(PROVER, ["explain", f"--format={format}", str(path)]).successful().text

    def _certificate(self) -> bytes:
        if self.certificate is None:
            raise Error("this run left no certificate")
        return self.certificate

    def _lines(self) -> list[str]:
        points = self.weighted_points
        lines = theorem(self.curve, points, bool(self), self.assumptions, self.unrefereed)
        return lines + [f"Open: {obstacle}." for obstacle in self.obstacles]


@dataclass(frozen=True, repr=False)
class Verdict(Stated):
    """What the checker says of a certificate. It is true only if it is "valid"."""

    verdict: Literal["valid", "partial", "invalid"]
    curve: Curve | None
    points: list[Point]
    assumptions: list[Assumption]
    unrefereed: list[str]
    error: Refusal | None
    json: dict[str, Any]

    def __bool__(self) -> bool:
        return self.verdict == "valid"

    def _lines(self) -> list[str]:
        if self.curve is None:
            return [f"Refused. {self.error}"]
        return theorem(self.curve, self.points, bool(self), self.assumptions, self.unrefereed)


@dataclass(frozen=True, repr=False)
class Audit(Stated):
    """The judgement of a claim. It is true only if it is "confirmed"."""

    verdict: Literal["confirmed", "refuted", "undecided"]
    reason: str
    missing: list[Point]
    not_on_curve: list[Point]
    assumptions: list[Assumption]
    json: dict[str, Any]

    def __bool__(self) -> bool:
        return self.verdict == "confirmed"

    def _lines(self) -> list[str]:
        lines = [f"{self.verdict.capitalize()}. {self.reason[:1].upper()}{self.reason[1:]}."]
        for title, points in [("Missing", self.missing), ("Not on the curve", self.not_on_curve)]:
            if points:
                lines.append(f"{title}: {', '.join(map(repr, points))}.")
        if self:
            lines.extend(f"This assumes {assumption}." for assumption in self.assumptions)
        return lines
