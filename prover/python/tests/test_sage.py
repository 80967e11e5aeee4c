"""The package, on Sage's objects. The tests use passagemath, which loads a PARI of its own."""

import os

import pytest

import g2cert

if "CI" in os.environ:
    import passagemath_schemes as sage
else:
    sage = pytest.importorskip("passagemath_schemes")

QQ, HyperellipticCurve = sage.QQ, sage.HyperellipticCurve
x = QQ["x"].gen()


def test_the_points_of_a_sage_curve_lie_on_it():
    # The first theorem of Hast's paper has 11 points, of which (-3 : 6 : 4) is the largest.
    curve = HyperellipticCurve(x**5 - x**4 - 2 * x**3 + x**2 + x, 1)
    result = g2cert.prove(curve, time_limit=sage.ZZ(600))
    assert result.status == "proved" and len(set(result.points)) == 11
    assert all(point.scheme() is curve for point in result.points)
    assert curve(QQ(-3) / 4, QQ(6) / 64) in result.points
    assert (-3, 6, 4) in result.weighted_points


def test_two_points_at_infinity_are_one_in_the_plane():
    # Wetherell's theorem.
    curve = HyperellipticCurve(x**6 + x**2 + 1)
    result = g2cert.prove(curve)
    assert len(result.points) == 8 and result.points.count(curve(0, 1, 0)) == 2
    assert curve(QQ(1) / 2, QQ(9) / 8) in result.points
    assert g2cert.audit(curve, result.points).verdict == "confirmed"
    fewer = [point for point in result.points if point != curve(0, 1)]
    assert g2cert.audit(curve, fewer).missing == [(0, 1, 1)]


def test_polynomials_and_sage_numbers_give_curves():
    t, one = sage.ZZ["t"].gen(), sage.ZZ(1)
    for curve in [x**5 + 1, (t**5 + 1, 0), ([one, 0, 0, 0, 0, QQ(1)], [])]:
        assert g2cert.prove(curve).curve == ((1, 0, 0, 0, 0, 1), ())


def test_a_curve_over_another_ring_is_refused():
    u, v = QQ["u", "v"].gens()
    over_rings = [(x**5 + 1).change_ring(ring) for ring in [sage.GF(7), sage.RDF, QQ["t"]]]
    for curve in [*over_rings, HyperellipticCurve(over_rings[0]), u**5 + v]:
        with pytest.raises(g2cert.InputError):
            g2cert.prove(curve)
