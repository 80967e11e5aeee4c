//! The words around a curve. What is dropped must not say that another curve is meant.

use super::error::{Fault, Parsed};
use super::expression::NOT_OVER_Q;

/// In lower case, without punctuation or commands of LaTeX. The last two are the LMFDB's label
/// 1.1.1.1, and the characteristic.
const NAMES_OF_Q: [&str; 14] = [
    "q",
    "qq",
    "ℚ",
    "z",
    "zz",
    "rationalfield",
    "rationals",
    "therationals",
    "rationalnumbers",
    "therationalnumbers",
    "integerring",
    "integers",
    "1111",
    "0",
];

const OTHER_FIELDS: [&str; 16] = [
    "gf",
    "finitefield",
    "galoisfield",
    "numberfield",
    "quadraticfield",
    "cyclotomicfield",
    "padicfield",
    "functionfield",
    "realfield",
    "complexfield",
    "qqbar",
    "zmod",
    "mod",
    "modulo",
    "pmod",
    "bmod",
];

/// What Magma and Sage print before "defined by".
const INTRODUCTION: [&str; 9] = [
    "hyperelliptic",
    "curve",
    "of",
    "genus",
    "2",
    "two",
    "the",
    "a",
    "is",
];

fn plain(text: &str) -> String {
    let commands = ["\\mathbb", "\\mathbf", "\\text", "\\bf"];
    let text = (commands.iter()).fold(text.to_lowercase(), |text, name| text.replace(name, ""));
    text.chars().filter(|c| c.is_alphanumeric()).collect()
}

pub(super) fn names_q(text: &str) -> bool {
    text.len() < 100 && NAMES_OF_Q.contains(&plain(text).as_str())
}

pub(super) fn is_word_for_another_field(word: &str) -> bool {
    OTHER_FIELDS.contains(&plain(word).as_str())
}

/// The texts before and after a phrase, in any letter case.
fn around<'a>(text: &'a str, phrase: &str) -> Option<(&'a str, &'a str)> {
    let lower = text.to_ascii_lowercase();
    let is_whole = |&(start, _): &(usize, &str)| {
        !text[..start].ends_with(|c: char| c.is_alphabetic() || c == '\\')
            && !text[start + phrase.len()..].starts_with(char::is_alphabetic)
    };
    let (start, _) = lower.match_indices(phrase).find(is_whole)?;
    Some((&text[..start], &text[start + phrase.len()..]))
}

/// The equation in a sentence such as Magma and Sage print, and after a name such as `C:`.
pub(super) fn equation_of(text: &str) -> Parsed<'_, &str> {
    let mut text = text;
    let named = [":", "\\colon"]
        .into_iter()
        .filter_map(|colon| text.rsplit_once(colon))
        .find(|(name, rest)| is_name(name) && !rest.starts_with('='));
    if let Some((name, rest)) = named {
        harmless(name)?;
        text = rest;
    }
    if let Some((introduction, rest)) = around(text, "defined by") {
        let is_known = |word: &str| INTRODUCTION.contains(&plain(word).as_str());
        let words = before_field(introduction)?.split_whitespace();
        if let Some(word) = words.into_iter().find(|word| !is_known(word)) {
            let fault = Fault::new(word, "this word may change which curve is meant");
            return Err(fault.help("give the equation alone"));
        }
        text = rest;
    }
    Ok(before_field(text)?.trim())
}

/// Whether the text before a colon is no part of a formula, whatever its `\label{eq:C}` holds.
fn is_name(text: &str) -> bool {
    !text.contains(['=', '[', '^']) && text.matches('{').count() == text.matches('}').count()
}

/// The text without a last "over Q".
fn before_field(text: &str) -> Parsed<'_, &str> {
    match around(text, "over") {
        None => Ok(text),
        Some((before, field)) if names_q(field) => {
            let before = before.trim_end_matches([' ', '(']);
            Ok(before.trim_end_matches("\\text{"))
        }
        Some((_, field)) => Err(Fault::new(field.trim(), NOT_OVER_Q)),
    }
}

/// Refuses a title, a name or a remark that speaks of another field or another order of the
/// coefficients.
pub(super) fn harmless(text: &str) -> Parsed<'_, ()> {
    if names_another_field(text) {
        let help = "g2cert works over Q; if that is meant, remove these words";
        return Err(Fault::new(text.trim(), NOT_OVER_Q).help(help));
    }
    if speaks_of_descending(text) && plain(text).contains("coef") {
        return Err(descending(text));
    }
    Ok(())
}

pub(super) fn speaks_of_descending(text: &str) -> bool {
    let text = plain(text);
    let words = ["descending", "decreasing", "highestfirst", "leadingfirst"];
    words.iter().any(|word| text.contains(word)) || text.ends_with("desc")
}

pub(super) fn descending(at: &str) -> Fault<'_> {
    Fault::new(at, "lists of coefficients must ascend").help("reverse them, or write polynomials")
}

fn names_another_field(text: &str) -> bool {
    let lower = text
        .to_lowercase()
        .replace("\\mathbb", "")
        .replace(['{', '}', '$', '\\'], "");
    let tight: String = lower.split_whitespace().collect();
    // F_7 alone may be a curve's name.
    let is_field = |text: &str| {
        let is_finite = text.strip_prefix('f').is_some_and(|order| {
            order.starts_with(|c: char| c.is_ascii_digit() || "_(pq".contains(c))
        });
        let others = [
            "q(", "q_", "q[", "z/", "finite", "number", "afinite", "anumber",
        ];
        is_finite || others.iter().any(|start| text.starts_with(start))
    };
    let is_modulus = |text: &str| {
        let text = text.trim_start();
        text.starts_with(|c: char| c.is_ascii_digit()) || text.starts_with('p')
    };
    let follows = |word: &str, test: &dyn Fn(&str) -> bool| {
        around(&lower, word).is_some_and(|(_, rest)| rest.starts_with(' ') && test(rest))
    };
    [
        "gf(",
        "finitefield",
        "numberfieldin",
        "numberfieldwith",
        "𝔽",
    ]
    .iter()
    .any(|name| tight.contains(name))
        || text.contains("\\mathbb{F}")
        || follows("over", &|rest| is_field(&rest.replace(' ', "")))
        || ["mod", "modulo", "pmod", "characteristic"]
            .iter()
            .any(|word| follows(word, &|rest| is_modulus(rest) && rest.trim() != "0"))
        || tight
            .split('/')
            .skip(1)
            .any(|rest| is_field(rest) && rest.contains(['_', '(']))
        || tight.strip_prefix("p=").is_some_and(is_modulus)
}
