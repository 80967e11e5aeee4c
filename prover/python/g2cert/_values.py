"""The parts of an answer. Every number is exact."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Literal, NamedTuple

Number = int | Fraction


def number(text: str) -> Number:
    value = Fraction(text)
    return value.numerator if value.denominator == 1 else value


def polynomial(ascending: Sequence[Number]) -> str:
    """As in `x^5 - 2*x + 1`."""
    terms = []
    for power, coefficient in reversed(list(enumerate(ascending))):
        monomial = "x" if power == 1 else f"x^{power}"
        if power == 0 and coefficient != 0:
            terms.append(str(coefficient))
        elif abs(coefficient) == 1:
            terms.append(monomial if coefficient > 0 else f"-{monomial}")
        elif coefficient != 0:
            terms.append(f"{coefficient}*{monomial}")
    return " + ".join(terms).replace("+ -", "- ") or "0"


class Point(NamedTuple):
    """(x : y : z) with weights (1, 3, 1). x and z are coprime with z > 0, or are 1 and 0."""

    x: int
    y: Number
    z: int

    @property
    def affine(self) -> tuple[Fraction, Fraction] | None:
        """(x/z, y/z³), or None at infinity."""
        if self.z == 0:
            return None
        return Fraction(self.x, self.z), Fraction(self.y, self.z**3)

    def __repr__(self) -> str:
        return f"({self.x} : {self.y} : {self.z})"


def points(triples: Sequence[Sequence[str]]) -> list[Point]:
    return [Point(int(x), number(y), int(z)) for x, y, z in triples]


class Curve(NamedTuple):
    """y² + h(x)y = f(x), by ascending coefficients."""

    f: tuple[Number, ...]
    h: tuple[Number, ...]

    def __str__(self) -> str:
        h = polynomial(self.h)
        middle = {"0": "", "1": " + y"}.get(h, f" + ({h})*y")
        return f"y^2{middle} = {polynomial(self.f)}"


def curve(lists: Sequence[Sequence[str]]) -> Curve:
    f, h = (tuple(map(number, coefficients)) for coefficients in lists)
    return Curve(f, h)


class _Record:
    """A dataclass whose fields can also be read by key, as in the command's JSON."""

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]


@dataclass(frozen=True)
class Assumption(_Record):
    """GRH for the Hecke L-functions of the characters of a number field's class group."""

    kind: Literal["grh"]
    field: tuple[int, ...]
    """The ascending coefficients of its polynomial."""

    def __str__(self) -> str:
        return f"GRH for the Hecke L-functions of the field of {polynomial(self.field)}"


def assumptions(entries: Sequence[dict[str, Any]]) -> list[Assumption]:
    return [Assumption(entry["kind"], tuple(map(int, entry["field"]))) for entry in entries]


@dataclass(frozen=True)
class Obstacle(_Record):
    """Why a proof is not complete."""

    kind: str
    twist: int | None
    """An index into the twists, if it concerns one."""
    detail: str

    def __str__(self) -> str:
        place = "" if self.twist is None else f"twist {self.twist + 1}: "
        return place + (self.detail or self.kind)


def obstacles(entries: Sequence[dict[str, Any]]) -> list[Obstacle]:
    return [Obstacle(entry["kind"], entry["twist"], entry.get("detail", "")) for entry in entries]


@dataclass(frozen=True)
class Refusal(_Record):
    """The first rule of the specification that a certificate breaks."""

    rule: str
    path: str
    message: str

    def __str__(self) -> str:
        return f"rule `{self.rule}` fails at /{self.path}: {self.message}"
