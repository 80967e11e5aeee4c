//! `g2cert explain` as a proof that a referee can follow: its citations, and its equations, which
//! gp checks as they are printed.

use crate::explain_and_export::gp;
use crate::support::{Sandbox, lacks, stored};
use std::collections::BTreeSet;

/// The paragraphs and displays of the text, each on one line.
fn paragraphs(name: &str) -> Vec<String> {
    let run = Sandbox::new().g2cert(&["explain", &stored(&format!("{name}.cert"))]);
    let unwrapped = |text: &str| Vec::from_iter(text.split_whitespace()).join(" ");
    run.exits(0).stdout.split("\n\n").map(unwrapped).collect()
}

fn keys(text: &str) -> BTreeSet<&str> {
    let bracketed = text
        .split(" [")
        .skip(1)
        .filter_map(|rest| rest.split_once(']'));
    bracketed.map(|(key, _)| key).collect()
}

#[test]
fn each_proof_cites_what_it_uses_and_lists_what_it_cites() {
    for (name, used, unused) in [
        (
            "v1-first-theorem",
            "T1 T2 T4 T5 T6 T7 T9 T10 Has Bru BS",
            "T6′ T13",
        ),
        ("v1-two-adic", "T11 T12", "T13"),
        ("v1-unconditional", "T3 T3′", "T4"),
        ("v2-subfield-control", "T3 T14", "T4 T15"),
        ("v2-five-cycles", "T3 T6′ T9 T11 BS", "T4 T8 T12 Bru"),
        ("v2-rank-zero-quotient", "T6 T13", "T4 T6′ BS"),
        ("v2-restricted", "T2 T8 T12", "T13"),
        ("v2-insoluble", "", "T5 T6 T7"),
    ] {
        let text = paragraphs(name).join(" ");
        let (proof, list) = text.split_once("Results used").unwrap_or((&text, ""));
        let cited = keys(proof);
        assert_eq!(cited, keys(list), "{name}");
        assert!(
            used.split_whitespace().all(|key| cited.contains(key)),
            "{name}: {cited:?}"
        );
        assert!(
            !unused.split(' ').any(|key| cited.contains(key)),
            "{name}: {cited:?}"
        );
    }
}

#[test]
fn a_new_criterion_is_named_before_the_proof() {
    let warning = "a criterion that is new and has not been refereed";
    let text = paragraphs("v1-two-adic").join(" ");
    let statement = text.split("The model").next().unwrap();
    assert!(statement.contains(&format!("rests on Chabauty at 2, {warning}")));
    assert!(statement.contains("spec/two_adic.md"));
    let text = paragraphs("v2-second-theorem-unconditional").join(" ");
    assert!(text.contains(&format!("by pairs of roots, {warning}")));
    assert!(text.contains("Theorem 2 of spec/control.md, which uses [T15]"));
    let text = paragraphs("v2-five-cycles").join(" ");
    assert!(!text.contains(warning) && text.contains("none of the criteria that are new"));
}

/// The formula with a `*` in each product, and `w` for ω.
fn code(formula: &str) -> String {
    let mut code = String::new();
    for c in formula
        .trim_end_matches(['.', ','])
        .replace('ω', "w")
        .chars()
    {
        if "(wxX".contains(c) && code.ends_with(|last: char| last.is_alphanumeric() || last == ')')
        {
            code.push('*');
        }
        code.push(c);
    }
    code
}

/// A statement of GP that records this paragraph's equation, or prints 1 if it holds.
fn statement(text: &str) -> Option<String> {
    let after = |start: &str| Some(code(text.strip_prefix(start)?));
    let between = |first: &str, second: &str| {
        let (left, right) = text.split_once(first)?.1.split_once(second)?;
        Some((code(left), code(right)))
    };
    let field = between("K = Q(ω), where ", " = 0").map(|(m, _)| format!("one = Mod(1, {m});"));
    let rational = text
        .contains("the field is K = Q, and")
        .then(|| "one = 1;".to_owned());
    (field.or(rational))
        .or(after("g = ").map(|g| format!("g = {g};")))
        .or(after("q = ").map(|q| format!("q = one*({q});")))
        .or(after("h = ").map(|h| format!("h = one*({h}); print1(q*h == g);")))
        .or(between("where δ_q = ", ". That is").map(|(d, _)| format!("d = one*({d});")))
        .or(after("D: y^2 = ").map(|d| format!("D = one*({d}); print1(D == d*h);")))
        .or(after("E: Y^2 = ").map(|c| {
            format!(
                "c = one*({c}); E = ellinit([0, polcoef(c, 2), 0, polcoef(c, 1), polcoef(c, 0)]); \
                 F = ellinit(ellfromeqn(y^2 - D)); print1([E.c4, E.c6] == [F.c4, F.c6]);"
            )
        }))
        .or(between(": X = ", ", Y = ")
            .map(|(x, y)| format!("print1(ellisoncurve(E, one*[{x}, {y}]));")))
        .or(between(": u = ", ", v = ")
            .map(|(u, v)| format!("print1((g - ({v})^2) % ({u}) == 0);")))
}

#[test]
fn the_printed_curves_and_generators_satisfy_their_equations() {
    if lacks("gp") {
        return;
    }
    for name in [
        "v1-first-theorem",
        "v1-two-adic",
        "v2-wetherell",
        "v2-degree-45",
        "v2-five-cycles",
    ] {
        let paragraphs = paragraphs(name);
        let script: Vec<String> = paragraphs
            .iter()
            .filter_map(|text| statement(text))
            .collect();
        let script = script.join("\n");
        assert!(
            script.contains("ellisoncurve") || script.contains('%'),
            "{name}"
        );
        assert!(
            paragraphs
                .iter()
                .any(|text| text.contains("saturated at 2")),
            "{name}"
        );
        let sandbox = Sandbox::new();
        // The field's variable must come last.
        sandbox.write("variables.gp", "[x, y, X, w];");
        let checks = script.matches("print1").count();
        assert_eq!(
            gp(&sandbox, "variables.gp", &script),
            "1".repeat(checks),
            "{name}"
        );
    }
}
