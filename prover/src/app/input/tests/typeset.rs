//! Curves as papers write them.

use super::*;

#[test]
fn variables_may_have_other_names() {
    assert_all_read_as(
        "[[3,2,0,0,0,1],[0,1]]",
        &[
            "v^2 + uv = u^5 + 2u + 3",
            "u^5 + 2u + 3 = v(v + u)",
            "y^2 + Ty = T^5 + 2T + 3",
            "z^2 + xz = x^5 + 2x + 3",
            "w² + w·z = z⁵ + 2z + 3",
            r"\eta^2 + \xi\eta = \xi^5 + 2\xi + 3",
            "η² + ξη = ξ⁵ + 2ξ + 3",
            "y_1^2 + x_{1} y_1 = x_1^5 + 2x_1 + 3",
            "[t^5 + 2*t + 3, t]",
        ],
    );
    assert_all_read_as("[[3,2,0,0,0,1],[]]", &["t^5 + 2t + 3"]);
    assert_all_refused(
        "unknown name",
        &[
            "y^2 = x^6 + a^6",
            "v^2 = u^5 + a",
            "x^5 + x + a^2",
            "[t^5 + 1, s]",
        ],
    );
    // Points are printed as (x : y : z), so these two letters keep their roles.
    assert_all_refused("power of y", &["x^2 = y^5 + 1"]);
}

#[test]
fn parts_may_be_defined() {
    assert_all_read_as(
        "[[3,2,0,0,0,1],[]]",
        &[
            "f(x) = x^5 + 2x + 3",
            "$g(t) = t^5 + 2t + 3$",
            "f := x^5 + 2*x + 3;",
            "y^2 = f(x), where f(x) = x^5 + 2x + 3",
            "2y^2 = f(x)\nf(x) = 2x^5 + 4x + 6",
            "y^2 = x^5 + a*x + b, a = 2, b = 3",
        ],
    );
    assert_all_read_as(
        "[[3,2,0,0,0,1],[0,1]]",
        &[
            "f(x) = x^5 + 2x + 3, h(x) = x",
            "f = x^5 + 2x + 3\nh = x",
            "R<t> := PolynomialRing(Rationals());\nf := t^5 + 2*t + 3;\nh := t;",
            "h(x) = x\n\nf(x) = x^5 + 2x + 3\ny^2 + h(x)y = f(x)",
            "y^2 + h(x)y = f(x) with f(x) = x^5 + 2x + 3 and h(x) = x",
        ],
    );
    let two = ["[[1,0,0,0,0,1],[1]]", "[[2,0,0,0,0,1],[]]"];
    assert_eq!(curves_of("f = x^5+1\nh = 1\nf = x^5+2\nh = 0"), two);
    assert_eq!(curves_of("C1 = [x^5+1, 1]\nC2 = [x^5+2, 0]"), two);
    assert_all_refused(
        "is to the curve",
        &[
            "f = x^5 + 1\ng = x",
            "h(x) = x^5 + 1",
            "y^2 = x^5 + 1, p = 11",
        ],
    );
}

#[test]
fn latex_of_one_curve() {
    assert_all_read_as(
        "[[1/2,2,0,0,0,1],[]]",
        &[
            r"\begin{equation}\label{eq:main} y^2 = x^5 + 2x + \frac12 \tag{7} \end{equation}",
            "\\begin{equation*}\n  \\label{e:1}\n  C \\colon y^2 = x^5 % + 7\n  + 2x + {1 \\over 2}.\n\\end{equation*}",
            "\\begin{align}\n y^2 &= x^5 + \\tfrac{1}2 \\nonumber\n \\\\ &\\quad + 2x\n\\end{align}",
            "\\begin{eqnarray} y^2 & = & x^5 + 2x \\\\ & & + \\dfrac 1 2 \\end{eqnarray}",
            "\\[\n\\displaystyle y^{2} = x\\Bigl(x^4\n+ 2\\Bigr) + \\frac{1}{2}\n\\]",
            "\\begin{multline} y^2 = {} x^5 + 2x \\\\[2pt] + \\frac12 \\end{multline}",
            "$$ {y}^2 = {x}^5 + 2\\,x + 0.5 $$",
        ],
    );
    // x(x − 1)…(x − 5)/720, doubled.
    let binomial = "[[0,-1/3,137/180,-5/8,17/72,-1/24,1/360],[-1]]";
    assert_all_read_as(
        binomial,
        &[
            r"\binom y2 = \binom{x}{6}",
            r"{y \choose 2} = {x \choose 6}",
        ],
    );
}

#[test]
fn latex_of_several_curves() {
    let equations = [
        "y^2 + y = x^5 - x^4 - 2x^3 + x^2 + x",
        "y^2 + (x^3+1)y = -x^4 + 2x^3 - 2x^2",
    ];
    for (template, expected) in [
        (
            "\\begin{align*}\na &: <0> \\\\\nb &: <1>.\n\\end{align*}",
            "a=A b=B",
        ),
        (
            "\\begin{enumerate}\n\\item $<0>$\n\\item $<1>$\n\\end{enumerate}",
            "=A =B",
        ),
        (
            "\\begin{tabular}{r|l|r}\nlabel & equation & rank \\\\ \\hline\na & $<0>$ & 2 \\\\\nb & $<1>$ & 2\n\\end{tabular}",
            "a=A b=B",
        ),
        ("3 & $<0>$ \\\\\n4 & $<1>$ \\\\", "3=A 4=B"),
    ] {
        let text = template
            .replace("<0>", equations[0])
            .replace("<1>", equations[1]);
        assert_eq!(summary(text.as_bytes()), expected, "{text}");
    }
}
