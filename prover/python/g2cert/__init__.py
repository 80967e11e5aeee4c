"""All rational points of a genus 2 curve over Q, with a proof.

>>> import g2cert
>>> result = g2cert.prove("y^2 = x^5 + 1")
>>> result.status, len(result.points)
('proved', 4)

Each call runs the program `g2cert` or `g2cert-check` in a process of its own, since Sage loads
another PARI.
"""

from ._commands import audit, check, check_all, last_interrupted, prove
from ._programs import Error, InputError
from ._results import Audit, Result, Verdict
from ._values import Assumption, Curve, Obstacle, Point, Refusal

__all__ = [
    "Assumption",
    "Audit",
    "Curve",
    "Error",
    "InputError",
    "Obstacle",
    "Point",
    "Refusal",
    "Result",
    "Verdict",
    "audit",
    "check",
    "check_all",
    "last_interrupted",
    "prove",
]
