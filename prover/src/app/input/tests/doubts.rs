//! What stands around a curve is harmless or refused, and never gives another curve.

use super::*;

/// y² = x⁵ + 2x + 3.
const PLAIN: &str = "[[3,2,0,0,0,1],[]]";

#[test]
fn numbers_and_bullets_are_dropped() {
    assert_all_read_as(
        PLAIN,
        &[
            r"y^2 = x^5 + 2x + 3 \qquad (4)",
            r"y^2 = x^5 + 2x + 3, \quad (1.5)",
            r"y^2 = x^5 + 2x + 3 \eqno(7)",
            "y^2 = x^5 + 2x + 3     (4a)",
            "y^2 = x^5 + 2x + 3. (4)",
            "y^2 = x^5 + 2x + 3\t(4)",
            "$y^2 = x^5 + 2x + 3$ (4)",
            "x^5 + 2x + 3    (*)",
            "(4) y^2 = x^5 + 2x + 3",
            "(3.2)   y^2 = x^5 + 2x + 3",
            "(iv) y^2 = x^5 + 2x + 3",
            "(b) x^5 + 2x + 3",
            "4. y^2 = x^5 + 2x + 3",
            "4) y^2 = x^5 + 2x + 3",
            "4. C: y^2 = x^5 + 2x + 3",
            "• y^2 = x^5 + 2x + 3",
            "* y^2 = x^5 + 2x + 3",
            "> y^2 = x^5 + 2x + 3",
            "- $y^2 = x^5 + 2x + 3$",
            "- C: y^2 = x^5 + 2x + 3",
            "- [[3,2,0,0,0,1],[]]",
            r"\item $y^2 = x^5 + 2x + 3$",
        ],
    );
    assert_eq!(rows("9. {A}\n10. {B}"), "=A =B");
    assert_eq!(
        curves_of("2. x^5+2x+3\n3. -x^5+1"),
        [PLAIN, "[[1,0,0,0,0,-1],[]]"]
    );
}

#[test]
fn signs_and_factors_are_kept() {
    assert_all_read_as(
        "[[3/2,1,0,0,0,1/2],[]]",
        &[
            "2y^2 = x^5 + 2x + 3",
            "2 y^2 = x^5 + 2 x + 3",
            r"2 \, y^{2} = x^{5} + 2 \, x + 3",
            "(2)*y^2 = x^5 + 2*x + 3",
            "-2y^2 = -x^5 - 2x - 3",
            "y^2 = (x^5 + 2x + 3) / (2)",
            "y^2 = (1/2) (x^5 + 2x + 3)",
            "y^2 = x^5/2 + x +   (1.5)",
        ],
    );
    assert_eq!(
        curves_of("3 + 2 x + x^5\n4 + x^5"),
        [PLAIN, "[[4,0,0,0,0,1],[]]"]
    );
    assert_eq!(
        curves_of("x^5 + 2 x + 3\n4 x^5 + 1"),
        [PLAIN, "[[1,0,0,0,0,4],[]]"]
    );
    assert_eq!(
        curves_of("x^5+2x+3\n-x^5+1"),
        [PLAIN, "[[1,0,0,0,0,-1],[]]"]
    );
}

#[test]
fn what_may_be_a_number_or_a_factor_is_refused() {
    assert_all_refused(
        "number",
        &[
            "y^2 = x^5 + 2x + 3 (4)",
            "y^2 = x^5 + 2x + 3(4.1)",
            "y^2 = x^5 + 2x + 3 (4-1)",
            "y^2 = x(x^4 + 1) (4)",
            "(4)y^2 = x^5 + 1",
            "(4) -y^2 = x^5 + 1",
            "4 y^2 = x^5 + 2x + 3",
            "4 y^2 = x^5 + 1\n5 y^2 = x^5 + 2",
            "169 y^2 = x^5 + 1\n249 y^2 = x^5 + 2",
            "1 x^5 + 1\n2 -x^5 + 2",
            "1 - y^2 = x^5 + 4\n2 - y^2 = x^5 + 7",
        ],
    );
    assert_all_refused(
        "stands apart",
        &["4    y^2 = x^5 + 1", "y^2 = x^5 + 1 \\quad x"],
    );
    assert_all_refused(
        "bullet",
        &[
            "- y^2 = x^5 + 1",
            "– y^2 = x^5 + 1\n– y^2 = x^5 + 2",
            "- x^5 + 1\n- x^5 + 2",
            "Curves:\n- y^2 = x^5 + 1",
        ],
    );
}

#[test]
fn a_formula_is_not_cut_short() {
    assert_all_refused(
        "part of the equation",
        &[
            "y^2 = x^5 + 1,000",
            "a,y^2 = x^5 + 2,5x + 1",
            "label,eqn\na,y^2 = x^5 + 1,000",
            "label\teqn\na\ty^2 = x^5 + 1\t + 3x",
            "y^2 = x^5 + 2, x + 1",
        ],
    );
    for text in [
        "x^5 + 1\n  + 2x + 2\nx^5 + 7",
        "y^2 = x^5 + 1 +\n2x + 2\ny^2 = x^5 + 7",
        "y^2 = 2x^5 + 2x + 3\n - x^5\ny^2 = x^5 + 7",
    ] {
        assert_eq!(curves_of(text), [PLAIN, "[[7,0,0,0,0,1],[]]"], "{text}");
    }
}

#[test]
fn h_is_read_under_its_usual_names() {
    for header in [
        "f,h",
        "quintic,h",
        "F(x),H(x)",
        "f_coeffs,h_coeffs",
        "coefficients of f,coefficients of h",
        "polynomial,h_poly",
    ] {
        let text =
            format!("label,{header},rank\na,x^5+1,x,1\nb,\"[2,0,0,0,0,1]\",\"[1]\",0\nc,t^5+3,,0");
        let expected = [
            "[[1,0,0,0,0,1],[0,1]]",
            "[[2,0,0,0,0,1],[1]]",
            "[[3,0,0,0,0,1],[]]",
        ];
        assert_eq!(curves_of(&text), expected, "{header}");
    }
    for text in [
        "label,f,rank,torsion,genus,N\na,x^5+2x+3,1,\"[2,2]\",2,169",
        "f,g,note\nx^5+2x+3,2,a",
        "eqn,height\ny^2=x^5+2x+3,7",
        "b,x^5+2x+3",
    ] {
        assert_eq!(curves_of(text), [PLAIN], "{text}");
    }
}

#[test]
fn a_cell_that_may_be_h_is_refused() {
    assert_all_refused(
        "may not be the h",
        &[
            "label,f(x),g(x)\na,x^5+1,1",
            "label,f,second\na,x^5+1,x\nb,x^5+2,1",
            "label,sextic,rank,other\na,x^6+1,0,\"[0,1]\"",
            "label,P,Q\na,x^5+1,1",
            "label,f,other\na,x^5+1,1",
            "name,sextic,twist\na,x^6+1,-3",
            "label,f\na,x^5+1,x",
            "f,H,h\nx^5+1,7,1",
            "x^2+1;x^5+1",
            "t^5+1;t",
            "f(x) = x^5+1\th(x) = x\n\n#",
            "a, f = x^5+1, h = 1",
            "label,sextic,h\na,C: x^6+1,1",
            "label,f,h\na,y^2 = x^5+1,x",
            "{\"f\": [1,0,0,0,0,1], \"g\": [0,1]}",
        ],
    );
    assert_all_refused("another variable", &["f,h\nx^5+1,t"]);
    assert_all_refused(
        "ascend",
        &[
            "label,coeffs_descending\na,\"[1,0,0,0,2,3]\"",
            "Coefficients in descending order\n[1,0,0,0,2,3]",
        ],
    );
}

#[test]
fn only_q_is_a_base_field() {
    assert_all_read_as(
        PLAIN,
        &[
            "Hyperelliptic Curve over Rational Field defined by y^2 = x^5 + 2*x + 3",
            "Hyperelliptic Curve defined by y^2 = x^5 + 2*x\n+ 3 over Rational\nField",
            "y^2 = x^5 + 2x + 3 over Q",
            r"C/\mathbb{Q}: y^2 = x^5 + 2x + 3",
            "F_5: y^2 = x^5 + 2x + 3",
            "Curves over the rationals\ny^2 = x^5 + 2x + 3",
            "eqn,field\ny^2 = x^5 + 2x + 3,QQ",
        ],
    );
    assert_all_refused(
        "must be Q",
        &[
            "Hyperelliptic Curve over Finite Field of size 11 defined by y^2 = x^5 + 2",
            "Hyperelliptic Curve over Number Field in a with defining polynomial x^2 - 2 defined by y^2 = x^5 + 2",
            "Hyperelliptic Curve over 5-adic Field with capped relative precision 9 defined by y^2 = x^5 + 2",
            "Hyperelliptic Curve defined by y^2 = x^5 + 2 over GF(11)",
            "Hyperelliptic Curve defined by y^2 = x^5 + 2\nover GF(11)",
            "y^2 = x^5 + 2 (mod 11)",
            r"y^2 = x^5 + 2 \pmod{11}",
            "y^2 = x^5 + 2, mod 11",
            "y^2 = x^5 + 2\tGF(11)",
            "C/F_11: y^2 = x^5 + 2",
            "C over Q(i): y^2 = x^5 + 2",
            "Curves over F_11\ny^2 = x^5 + 2",
            "eqn,base_field\ny^2 = x^5 + 2,F11",
            "{\"eqn\": \"x^5 + 2\", \"characteristic\": 11}",
            "R := PolynomialRing(GF(11)); C := HyperellipticCurve(R![2,0,0,0,0,1]);",
            "R<x> := PolynomialRing(Integers(11)); C := HyperellipticCurve(x^5 + 2);",
            "R.<x> = QQbar[]; C = HyperellipticCurve(x^5 + 2)",
            "R.<x> = QQ[I][]; C = HyperellipticCurve(x^5 + 2)",
            "R<t> := PolynomialRing(Rationals()); S<x> := PolynomialRing(R); HyperellipticCurve(x^5 + 2);",
            "HyperellipticCurve(Polynomial([GF(11) | 2,0,0,0,0,1]))",
            "HyperellipticCurve(Polynomial(GF(11), [2,0,0,0,0,1]))",
            "x = polygen(GF(11)); HyperellipticCurve(x^5 + 2)",
            "R<x> := PolynomialRing(K);\nf := x^5 + 2;",
        ],
    );
    assert_all_refused(
        "which curve is meant",
        &["Twist of Hyperelliptic Curve defined by y^2 = x^5 + 2"],
    );
}
