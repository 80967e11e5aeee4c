"""The commands, as functions."""

import os
import tempfile
from pathlib import Path
from typing import Any, SupportsFloat, SupportsIndex

from . import _values as values
from ._programs import CHECKER, PROVER, InputError, Output, run
from ._results import Audit, Result, Verdict
from ._spelling import CurveLike, PointsLike, SageCurve, curve_text, on_sage_curve, points_text

FilePath = str | os.PathLike[str]

_last_interrupted: Result | None = None


def prove(
    curve: CurveLike,
    *,
    time_limit: SupportsFloat | None = None,
    search_height: SupportsIndex | None = None,
    unconditional: bool = False,
    avoid_unrefereed: bool = False,
    twist_points: bool = False,
    database: FilePath | None = None,
) -> Result:
    """Finds the rational points of a curve, and proves as much as it can of their completeness.

    The curve is any text that `g2cert prove` takes, a path, a pair (f, h) for y² + h(x)y = f(x), or a
    Sage polynomial or hyperelliptic curve over Q. The options are the command's. Bad input raises
    `InputError`. After a KeyboardInterrupt, `last_interrupted()` has what was settled.
    """
    options = _options(
        time_limit=None if time_limit is None else float(time_limit),
        search_height=search_height,
        unconditional=unconditional,
        avoid_unrefereed=avoid_unrefereed,
        twist_points=twist_points,
        database=database,
    )
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "c.cert")

        def keep(output: Output) -> None:
            global _last_interrupted
            has_answer = output.status >= 0 and output.text
            _last_interrupted = _result(curve, output, path) if has_answer else None

        arguments = ["prove", "--json", f"--output={path}", *options, "--", curve_text(curve)]
        return _result(curve, run(PROVER, arguments, keep).successful(), path)


def last_interrupted() -> Result | None:
    """What the last `prove` that was interrupted had settled, if it got so far."""
    return _last_interrupted


def check(
    certificate: FilePath | bytes | Result,
    *,
    deny_grh: bool = False,
    deny_unrefereed: bool = False,
) -> Verdict:
    """Runs the checker on a certificate's file, its bytes, or a result.

    A false certificate gets the verdict "invalid". One that cannot be read, or is past a limit,
    raises `InputError`.
    """
    with tempfile.TemporaryDirectory() as folder:
        path: FilePath = Path(folder, "c.cert")
        if isinstance(certificate, Result):
            certificate.save(path)
        elif isinstance(certificate, bytes):
            Path(path).write_bytes(certificate)
        elif os.path.isdir(certificate):
            raise InputError(f"{certificate} is a folder, which check_all takes")
        else:
            path = certificate
        (verdict,) = check_all(path, deny_grh=deny_grh, deny_unrefereed=deny_unrefereed)
    if verdict.json["outcome"] in ("unreadable", "past-limit"):
        raise InputError(f"{path} is refused: {verdict.error}")
    return verdict


def check_all(
    *paths: FilePath, deny_grh: bool = False, deny_unrefereed: bool = False
) -> list[Verdict]:
    """A verdict for each file, and for each certificate of each folder. None of them raises."""
    options = _options(deny_grh=deny_grh, deny_unrefereed=deny_unrefereed)
    output = run(CHECKER, ["--json", *options, "--", *(os.fspath(path) for path in paths)])
    if output.status < 0 or not output.text:
        output.successful()
    return [_verdict(line) for line in output.json_lines()]


def audit(
    curve: CurveLike,
    points: PointsLike,
    *,
    time_limit: SupportsFloat | None = None,
    search_height: SupportsIndex | None = None,
    unconditional: bool = False,
    avoid_unrefereed: bool = False,
    database: FilePath | None = None,
) -> Audit:
    """Judges the claim that these are all the rational points of the curve.

    A point is a triple with weights (1, 3, 1), an affine pair, a Sage point, or a text such as "oo".
    The whole list may be a text or a path too.
    """
    options = _options(
        time_limit=None if time_limit is None else float(time_limit),
        search_height=search_height,
        unconditional=unconditional,
        avoid_unrefereed=avoid_unrefereed,
        database=database,
        points=points_text(points),
    )
    output = run(PROVER, ["audit", "--json", *options, "--", curve_text(curve)])
    (fields,) = output.successful().json_lines()
    return Audit(
        verdict=fields["verdict"],
        reason=fields["reason"],
        missing=values.points(fields["missing"]),
        not_on_curve=values.points(fields["not_on_curve"]),
        assumptions=values.assumptions(fields["assumptions"]),
        json=fields,
    )


def _options(**settings: object) -> list[str]:
    options = []
    for name, value in settings.items():
        flag = "--" + name.replace("_", "-")
        if value is True:
            options.append(flag)
        elif value is not None and value is not False:
            options.append(f"{flag}={value}")
    return options


def _result(curve: CurveLike, output: Output, certificate: Path) -> Result:
    (fields,) = output.json_lines()
    # The file is about to go.
    fields["certificate"] = None
    weighted = values.points(fields["points"])
    points: list[Any] = list(weighted)
    if isinstance(curve, SageCurve):
        points = [on_sage_curve(curve, point) for point in weighted]
    return Result(
        status=fields["status"],
        curve=values.curve(fields["curve"]),
        points=points,
        weighted_points=weighted,
        assumptions=values.assumptions(fields["assumptions"]),
        unrefereed=fields["unrefereed"],
        obstacles=values.obstacles(fields["obstacles"]),
        certificate=certificate.read_bytes() if certificate.exists() else None,
        json=fields,
    )


def _verdict(fields: dict[str, Any]) -> Verdict:
    return Verdict(
        verdict=fields["verdict"],
        curve=fields["curve"] and values.curve(fields["curve"]),
        points=values.points(fields["points"]),
        assumptions=values.assumptions(fields["assumptions"]),
        unrefereed=fields["unrefereed"],
        error=fields["error"] and values.Refusal(**fields["error"]),
        json=fields,
    )
