//! Curves as Magma, Sage, GP and the LMFDB write them.

use super::*;

#[test]
fn f_may_be_constant() {
    assert_all_read_as(
        "[[-3],[0,1,0,1]]",
        &[
            "[-3,x^3+x]",
            "[-3, [0,1,0,1]]",
            "HyperellipticCurve(-3, x^3+x)",
            "f,h\n-3,x^3+x",
            "# Records.\n1:1:0:[-3,x^3+x]:1",
        ],
    );
}

#[test]
fn statements_of_one_curve() {
    // x(x − 1)(x − 2)(x − 3)(x − 4).
    assert_all_read_as(
        "[[0,24,-50,35,-10,1],[]]",
        &[
            "HyperellipticCurve(Polynomial([Rationals() | 0,24,-50,35,-10,1]))",
            "HyperellipticCurve(Polynomial(RationalField(), Reverse([1,-10,35,-50,24,0])))",
            "HyperellipticCurve(PolynomialRing(Integers())![0,24,-50,35,-10,1])",
            "HyperellipticCurveOfGenus(2, &*[x - i : i in [0..4]])",
            "Points(HyperellipticCurve(120*Binomial(t, 5) + 0*t^2) : Bound := 100);",
            "Q := Rationals(); P := PolynomialRing(Q); t := P.1;\nC := HyperellipticCurve([P | &*[t-r : r in [4,3,2,1,0]], 0]);",
            "_<u> := PolynomialRing(Rationals());\na := [24,-50,35,-10,1];\nf := &+[a[i]*u^i : i in [1..5]];\nC := HyperellipticCurve(f);",
            "SetVerbose(\"Points\", 1);\n> R<x> := PolynomialRing(Rationals());\n> g := x*(x^2-1)*(x^2-4); /* not\ng := x^5 + 1; */\n> C := HyperellipticCurve(Evaluate(g, x-2)); // [f, 0]",
            "from sage.all import *\nx = polygen(QQ, 'x')\nC = HyperellipticCurve(prod(x - i for i in range(5)))  # see [1]",
            "sage: R = QQ['t']; t = R.gen()\nsage: g = prod([t - i for i in [-2..2]])\nsage: C = HyperellipticCurve(g(t - 2))",
            "fh = [[0,24,-50,35,-10,1], []]\nR.<x> = QQ[]\nC = HyperellipticCurve(R(fh[0]), R(fh[1]))",
            "P := PolynomialRing(Rationals()); HyperellipticCurve((P.1-4)*&*[P.1-i : i in [0..3]]);",
            "`HyperellipticCurve(x*(x-1)*(x-2)*(x-3)*(x-4))`",
            r"HyperellipticCurve(Polynomial(\[0,24,-50,35,-10,1]))",
            "HyperellipticCurve(f=prod(x - i for i in (0..4)), h=0, names='u,v')",
            "HyperellipticCurve(QQ['x']([0,24,-50,35,-10,1]))",
            "R, x = polynomial_ring(QQ, \"x\")\nC = hyperelliptic_curve(x*(x-1)*(x-2)*(x-3)*(x-4))",
            "\\\\ For hyperellratpoints.\nf = x*(x-1)*(x-2)*(x-3)*(x-4);\nC = [f, 0];\npoints = [[1, 0, 0]];",
        ],
    );
}

#[test]
fn statements_that_may_mean_another_curve() {
    assert_all_refused(
        "which curve is meant",
        &[
            "C := QuadraticTwist(HyperellipticCurve(x^5+1), 2);",
            "C = HyperellipticCurve(x^5+1).change_ring(GF(11))",
            "a := 1; C := HyperellipticCurve(x^5+a) where a := 3;",
            "a := 1; C := HyperellipticCurve(x^5+a)\n  where a := 3;",
        ],
    );
    assert_all_refused(
        "replaces the curve",
        &["C := HyperellipticCurve(x^5+1);\nC := ChangeRing(C, GF(11));"],
    );
    assert_all_refused(
        "plain definitions",
        &[
            "a := [1,0,0,0,0,2]; Reverse(~a); C := HyperellipticCurve(Polynomial(a));",
            "a = [1,0,0,0,0,2]\na.reverse()\nC = HyperellipticCurve(R(a))",
            "f = x^5+1\nif False:\n  f = x^5+2\nC = HyperellipticCurve(f)",
        ],
    );
    assert_all_refused(
        "unknown name",
        &[
            "R<t> := PolynomialRing(Rationals()); C := HyperellipticCurve(t^5 + x + 1);",
            "c := a^2; C := HyperellipticCurve(x^5 + c + 1);",
            "a = var('a'); C = HyperellipticCurve(x^5 + a + 1)",
        ],
    );
    assert_all_refused("genus must be 2", &["HyperellipticCurveOfGenus(3, x^6+1)"]);
    assert_all_refused("quotient", &["C = HyperellipticCurve(x^5 + 7//2)"]);
    assert_all_refused(
        "no such item",
        &["a := [1,2]; C := HyperellipticCurve(x^5 + a[0]);"],
    );
}

#[test]
fn code_stays_within_the_limits() {
    let doubling = format!(
        "a := [1];{} HyperellipticCurve(R!a);",
        "a := [a, a];".repeat(60)
    );
    let coercions = format!("HyperellipticCurve({}x)", "R!".repeat(10_000));
    assert_all_refused(
        "limit",
        &[
            "HyperellipticCurve(&+[x : n in [1..100000000]])",
            "HyperellipticCurve(&+[&+[&+[0 : a in [1..999]] : b in [1..999]] : c in [1..999]])",
            "HyperellipticCurve(x^5 + Binomial(0, 4000000000))",
            &doubling,
            &coercions,
        ],
    );
}

#[test]
fn the_lmfdb_s_files_of_one_curve() {
    let curve = format!(r#"{{"label": "1.a.1.1", "bad_primes": [2, 3], "eqn": "{FIRST}"}}"#);
    let fields = r#"{"label": "1.a.1.1", "fod_coeffs": [1, 0, 0, 0, 0, 1, 1]}"#;
    let points = r#"{"label": "1.a.1.1", "mw_gens": [[[[0, 1]]]], "rat_pts": [[1, 0, 0]]}"#;
    let prime = r#"{"lmfdb_label": "1.a.1.1", "prime": 2}"#;
    for text in [
        format!(
            r#"{{"labels": ["1.a.1.1"], "data": [[{curve}], [{fields}], [{points}], [], [{prime}, {prime}]]}}"#
        ),
        format!("# Stored data.\n\n[{curve},\n{fields},\n{points},\n[{prime}]]"),
        format!(r#"{{"g2c_curves": {curve}, "g2c_ratpts": {points}}}"#),
    ] {
        assert_eq!(summary(text.as_bytes()), "1.a.1.1=A", "{text}");
        let row = table(text.as_bytes()).unwrap().rows.remove(0);
        assert_eq!(row.points.unwrap().unwrap().len(), 1);
    }
    assert_all_refused("no equation", &[&format!("[{fields}]\n")]);
    assert_all_read_as(
        FIRST,
        &[
            "// Magma code for a curve\n\n// Define the curve: \nR<x> := PolynomialRing(Rationals());\n\
         fh := [[0,1,1,-2,-1,1],[1]];\nf := R![a : a in fh[1]];\nh := R![a : a in fh[2]];\n\
         C := HyperellipticCurve(f, h);\n\n// Jacobian: \nJ := Jacobian(SimplifiedModel(C));\n",
            "comment: Define the curve\nmagma: R<x> := PolynomialRing(Rationals()); \
         C := HyperellipticCurve(R![0,1,1,-2,-1,1], R![1]);\nmagma: X,pi:= SimplifiedModel(C);",
            "# The curve\nC = HyperellipticCurve(R([0,1,1,-2,-1,1]), R([1]));\n\
             # Its simplified equation\nX = HyperellipticCurve(R([1,4,4,-8,-4,4]))",
            "data = [[0,1,1,-2,-1,1],[1]]",
        ],
    );
}
