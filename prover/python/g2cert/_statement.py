"""A theorem in words, as text and as HTML."""

import html
import re
from collections.abc import Sequence

from ._values import Assumption, Curve, Point


def theorem(
    curve: Curve,
    points: Sequence[Point],
    is_complete: bool,
    assumptions: Sequence[Assumption],
    unrefereed: Sequence[str],
) -> list[str]:
    """Its lines. The first says what is known of the number of points."""
    count = f"{len(points)} rational point{'' if len(points) == 1 else 's'}"
    if not is_complete:
        lines = [f"Incomplete. {curve} has at least {count}, and there may be more."]
    else:
        lines = [f"Theorem. {curve} has {f'exactly {count}' if points else 'no rational point'}."]
    if points:
        lines.append(f"With weights (1, 3, 1): {', '.join(map(repr, points))}.")
    lines.extend(f"This assumes {assumption}." for assumption in assumptions)
    if is_complete and not assumptions:
        lines.append("This assumes nothing.")
    lines.extend(
        f"This rests on the criterion {name}, which is new and not refereed." for name in unrefereed
    )
    return lines


class Stated:
    """An answer that shows itself in words, at the prompt and in a notebook."""

    def _lines(self) -> list[str]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return "\n".join(self._lines())

    def _repr_html_(self) -> str:
        text = "<br>".join(map(html.escape, self._lines()))
        text = re.sub(r"^\w+\.", r"<b>\g<0></b>", text)
        text = re.sub(r"\^(\d+)", r"<sup>\1</sup>", text)
        text = re.sub(r"\*(?=[xy])", "", text)
        return f"<p>{text}</p>"
