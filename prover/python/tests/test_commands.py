"""The package, on plain Python objects."""

import os
import re
import signal
import threading
import time
from fractions import Fraction
from pathlib import Path

import pytest

import g2cert

ROOT = Path(__file__).parents[3]

# The quotient of the Fermat quintic, whose Jacobian has rank 0.
FERMAT = "y^2 = x^5 + 1"
FERMAT_POINTS = {(1, 0, 0), (-1, 0, 1), (0, 1, 1), (0, -1, 1)}

# Its discriminant is never factored.
ENDLESS = ([1, 987654321098765432109876543211, 0, 0, 0, 123456789012345678901234567890], [])


@pytest.fixture(autouse=True)
def empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "curve", [FERMAT, "x^5+1", ([1, 0, 0, 0, 0, 1], []), [["1", 0, 0, 0, 0, Fraction(1)], 0]]
)
def test_a_curve_is_proved_and_leaves_no_file(curve):
    result = g2cert.prove(curve)
    assert result and result.status == "proved"
    assert set(result.points) == FERMAT_POINTS
    assert result.obstacles == result.assumptions == result.unrefereed == []
    assert os.listdir() == []


def test_a_curve_may_be_a_file_a_label_or_start_with_a_sign():
    Path("curves.csv").write_text("label,eqn\nfermat,x^5+1\n")
    assert set(g2cert.prove(Path("curves.csv")).points) == FERMAT_POINTS
    assert set(g2cert.prove("fermat", database="curves.csv").points) == FERMAT_POINTS
    assert (1, 0, 1) in g2cert.prove("-x^5+1").points


def test_points_are_exact():
    # Fermat's curve, with y halved and x divided by 3.
    result = g2cert.prove(([Fraction(1, 4), 0, 0, 0, 0, Fraction(243, 4)], []))
    half, third = Fraction(1, 2), Fraction(1, 3)
    assert {point.affine for point in result.points} == {None, (-third, 0), (0, half), (0, -half)}
    assert {type(c) for point in result.points for c in point} == {int, Fraction}


def test_a_certificate_is_saved_checked_and_explained():
    result = g2cert.prove(FERMAT)
    result.save("c.cert")
    assert os.listdir() == ["c.cert"]
    for certificate in ["c.cert", Path("c.cert"), result, result.certificate]:
        verdict = g2cert.check(certificate, deny_grh=True)
        assert verdict and (verdict.curve, verdict.points) == (result.curve, result.points)
    assert "\\documentclass" in result.explain("latex")
    with pytest.raises(FileNotFoundError, match="absent/c.cert"):
        result.save("absent/c.cert")


def test_a_false_certificate_is_a_verdict_and_a_missing_one_an_error():
    verdict = g2cert.check(g2cert.prove(FERMAT).certificate[:-1])
    assert not verdict and (verdict.verdict, verdict.error.rule) == ("invalid", "digest")
    with pytest.raises(g2cert.InputError, match="No such file"):
        g2cert.check("absent.cert")
    verdicts = g2cert.check_all(ROOT / "certs/v1-batch", "absent.cert")
    assert {verdict.json["outcome"] for verdict in verdicts} == {"valid", "partial", "unreadable"}


def test_what_a_proof_rests_on_is_shown_and_can_be_denied():
    path = ROOT / "certs/v1-first-theorem.cert"
    verdict = g2cert.check(path)
    assert verdict.assumptions[0].kind == verdict.assumptions[0]["kind"] == "grh"
    assert "assumes GRH for the Hecke L-functions of the field of x^15" in repr(verdict)
    assert g2cert.check(path, deny_grh=True).error.rule == "deny-grh"
    path = ROOT / "certs/v2-wetherell.cert"
    assert "two-adic, which is new and not refereed" in repr(g2cert.check(path))
    assert g2cert.check(path, deny_unrefereed=True).error.rule == "deny-unrefereed"


def test_an_incomplete_proof_is_a_result():
    result = g2cert.prove(ENDLESS, time_limit=0.2)
    assert not result and result.status == "incomplete"
    assert [obstacle.kind for obstacle in result.obstacles] == ["time"]
    assert (0, 1, 1) in result.points
    assert g2cert.check(result).verdict == "partial"
    assert "Theorem" not in repr(result) + result._repr_html_()


@pytest.mark.parametrize(
    ("curve", "options", "message"),
    [
        ("(x-1)^2(x^3+2)", {}, "singular at x = 1"),
        ("y^2 = x^7 + 1", {}, "genus 3"),
        ("--help", {}, "--help"),
        ("x^5\0", {}, "null character"),
        (FERMAT, {"time_limit": -1}, "number of seconds"),
        (([1, 0, 0, 0, 0, 0.1], []), {}, "0.1 .float. is not an exact"),
        (([1, 0, 0, 0, 0, "1],[1"], []), {}, "not an exact"),
        ([1, 0, 0, 0, 0, 1], {}, "a pair"),
        (None, {}, "a pair"),
    ],
)
def test_bad_input_raises_with_its_cause(curve, options, message):
    with pytest.raises(g2cert.InputError, match=message) as caught:
        g2cert.prove(curve, **options)
    assert isinstance(caught.value, ValueError)


def test_a_claim_is_audited():
    assert g2cert.audit(FERMAT, FERMAT_POINTS).verdict == "confirmed"
    assert g2cert.audit(FERMAT, "oo, (-1, 0), (0, ±1)")
    assert g2cert.audit("3x^6 + 57", [])
    audit = g2cert.audit(FERMAT, ["oo", (-1, 0), (0, 1), (2, 2)])
    assert not audit and audit.verdict == "refuted"
    assert (audit.missing, audit.not_on_curve) == ([(0, -1, 1)], [(2, 2, 1)])
    assert "Missing: (0 : -1 : 1)." in repr(audit)


def test_a_notebook_shows_the_theorem():
    result = g2cert.prove(FERMAT)
    assert repr(result).startswith("Theorem. y^2 = x^5 + 1 has exactly 4 rational points.")
    page = result._repr_html_()
    assert "<b>Theorem.</b> y<sup>2</sup> = x<sup>5</sup> + 1 has exactly 4" in page
    assert "(0 : -1 : 1)" in page
    curve = g2cert.Curve((0, -1, 1, Fraction(-2, 3), -1, 1), (1, 1))
    assert str(curve) == "y^2 + (x + 1)*y = x^5 - x^4 - 2/3*x^3 + x^2 - x"


def test_text_from_a_certificate_stays_text_in_a_notebook():
    refusal = g2cert.Refusal("encoding", "<script>", "&")
    page = g2cert.Verdict("invalid", None, [], [], [], refusal, {})._repr_html_()
    assert "&lt;script&gt;: &amp;" in page


def children():
    return Path(f"/proc/self/task/{os.getpid()}/children").read_text().split()


def catches_interrupts(pid):
    mask = re.search(r"SigCgt:\s*(\w+)", Path(f"/proc/{pid}/status").read_text())[1]
    is_prover = Path(f"/proc/{pid}/comm").read_text() == "g2cert\n"
    return is_prover and int(mask, 16) >> (signal.SIGINT - 1) & 1


@pytest.mark.skipif(not Path("/proc/self/task").is_dir(), reason="it needs Linux")
def test_an_interrupt_ends_the_prover_and_keeps_its_result():
    def interrupt():
        while not any(map(catches_interrupts, children())):
            time.sleep(0.01)
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    old_handler = signal.signal(signal.SIGINT, signal.default_int_handler)
    threading.Thread(target=interrupt, daemon=True).start()
    with pytest.raises(KeyboardInterrupt):
        g2cert.prove(ENDLESS, time_limit=60)
    signal.signal(signal.SIGINT, old_handler)
    assert children() == []
    result = g2cert.last_interrupted()
    assert "interrupted" in result.obstacles[0].detail
    assert g2cert.check(result).verdict == "partial"


def test_the_version_is_that_of_the_programs():
    def version(name):
        return re.search(r'^version = "(.*)"', (ROOT / name).read_text(), re.MULTILINE)[1]

    assert version("pyproject.toml") == version("Cargo.toml")
