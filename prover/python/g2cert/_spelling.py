"""From Python's and Sage's objects to text for the commands, and from points back to Sage.

Sage is never imported: its objects are known by their methods. Nothing is read through its printed
form, which does not show its ring.
"""

import numbers
import os
from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any, Protocol, runtime_checkable

from ._programs import InputError
from ._values import Point


@runtime_checkable
class SagePolynomial(Protocol):
    def list(self) -> Any: ...
    def parent(self) -> Any: ...


@runtime_checkable
class SageCurve(Protocol):
    def hyperelliptic_polynomials(self) -> Any: ...
    def ambient_space(self) -> Any: ...
    def __call__(self, coordinates: Any, /) -> Any: ...


CurveLike = str | os.PathLike[str] | Sequence[Any] | SagePolynomial | SageCurve
PointsLike = str | os.PathLike[str] | Iterable[Any]


def curve_text(curve: CurveLike) -> str:
    if isinstance(curve, str | os.PathLike):
        return os.fspath(curve)
    if isinstance(curve, SageCurve):
        return curve_text(curve.hyperelliptic_polynomials())
    if isinstance(curve, SagePolynomial):
        return curve_text((curve, []))
    if not isinstance(curve, Sequence) or len(curve) != 2:
        raise InputError(
            "a curve is a text, a path, a pair (f, h) of lists or polynomials, or a Sage "
            f"hyperelliptic curve, and this is a {type(curve).__name__} that is none of them"
        )
    return _listed(_listed(map(_rational, _coefficients(part))) for part in curve)


def points_text(points: PointsLike) -> str:
    if isinstance(points, str | os.PathLike):
        return os.fspath(points)
    return _listed(map(_point_text, points))


def on_sage_curve(curve: SageCurve, point: Point) -> Any:
    """In the plane, Sage has only (0 : 1 : 0) for the points at infinity."""
    if _is_weighted(curve):
        return curve(list(point))
    affine = point.affine
    return curve([0, 1, 0] if affine is None else [*affine, 1])


def _is_weighted(curve: Any) -> bool:
    return hasattr(curve.ambient_space(), "weights")


def _point_text(point: Any) -> str:
    if isinstance(point, str):
        return point
    if not hasattr(point, "__getitem__"):
        raise InputError(f"a point has two or three coordinates, and {point!r} has none")
    coordinates = [_rational(coordinate) for coordinate in point]
    if hasattr(point, "scheme") and len(coordinates) == 3 and not _is_weighted(point.scheme()):
        x, y, z = coordinates
        coordinates = coordinates if z == 0 else [x / z, y / z]
    separator = " : " if len(coordinates) == 3 else ", "
    return f"({separator.join(map(str, coordinates))})"


def _coefficients(polynomial: Any) -> Iterable[Any]:
    if isinstance(polynomial, numbers.Number):
        return [polynomial]
    if isinstance(polynomial, SagePolynomial) and hasattr(polynomial, "variable_name"):
        return list(polynomial.list())
    if isinstance(polynomial, list | tuple):
        return polynomial
    raise InputError(
        f"{polynomial!r} is no list of coefficients, and no polynomial in one variable"
    )


def _rational(value: Any) -> Fraction:
    """Floats and residues are refused: they would give a true theorem about another curve."""
    if isinstance(value, numbers.Rational | str) and "." not in str(value):
        try:
            return Fraction(str(value))
        except (ValueError, ZeroDivisionError):
            pass
    kind = value.parent() if hasattr(value, "parent") else type(value).__name__
    raise InputError(f"{value!r} ({kind}) is not an exact rational number")


def _listed(items: Iterable[object]) -> str:
    return f"[{','.join(map(str, items))}]"
