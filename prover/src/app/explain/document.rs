//! What an explanation is made of, whatever its format.
//!
//! In every string, mathematics stands between dollar signs. It is Unicode, with `^` and `_` before
//! a number, one character, or a group in braces: `$Z_δ(ℚ)$`, `$x^15 - 1$`, `$δ_{12}$`.

use crate::arith::notation::{Notation, joined};
use crate::curve::Abscissa;
use g2cert_check::certificate::{Field, Int, Rat};
use rug::Rational;

pub(super) struct Document {
    pub title: String,
    pub blocks: Vec<Block>,
}

pub(super) enum Block {
    Heading(String),
    Paragraph(String),
    /// Set off and indented. It may break over lines.
    Display(String),
    Theorem(Vec<Block>),
    List(Vec<String>),
    Table(Table),
    /// Shown letter for letter.
    Code(String),
    /// Each with the key by which it is cited.
    References(Vec<(&'static str, &'static str)>),
}

impl Block {
    pub fn contains(&self, text: &str) -> bool {
        match self {
            Self::Heading(own) | Self::Paragraph(own) | Self::Display(own) => own.contains(text),
            Self::Theorem(inner) => inner.iter().any(|block| block.contains(text)),
            Self::List(items) => items.iter().any(|item| item.contains(text)),
            Self::Table(table) => table.rows.iter().flatten().any(|cell| cell.contains(text)),
            Self::Code(_) | Self::References(_) => false,
        }
    }
}

pub(super) struct Table {
    pub header: Vec<String>,
    pub rows: Vec<Vec<String>>,
}

/// Rewrites the words and the mathematics of a string, each in its own way.
pub(super) fn rewrite(
    text: &str,
    words: impl Fn(&str) -> String,
    math: impl Fn(&str) -> String,
) -> String {
    let parts = text.split('$').enumerate();
    parts
        .map(|(index, part)| {
            if index % 2 == 0 {
                words(part)
            } else {
                math(part)
            }
        })
        .collect()
}

pub(super) enum Piece<'a> {
    Digits(&'a str),
    Character(char),
    Superscript(&'a str),
    Subscript(&'a str),
}

pub(super) fn pieces(mut math: &str) -> impl Iterator<Item = Piece<'_>> {
    std::iter::from_fn(move || {
        let first = math.chars().next()?;
        let (unit, rest) = first_unit(math.strip_prefix(['^', '_']).unwrap_or(math));
        math = rest;
        Some(match first {
            '^' => Piece::Superscript(unit),
            '_' => Piece::Subscript(unit),
            '0'..='9' => Piece::Digits(unit),
            _ => Piece::Character(first),
        })
    })
}

/// A number, the inside of a group, or one character; and the rest.
fn first_unit(math: &str) -> (&str, &str) {
    if let Some(group) = math
        .strip_prefix('{')
        .and_then(|inner| inner.split_once('}'))
    {
        return group;
    }
    let digits = math.bytes().take_while(u8::is_ascii_digit).count();
    math.split_at(digits.max(math.chars().next().map_or(0, char::len_utf8)))
}

pub(super) fn polynomial(coefficients: &[Rat], variable: &str) -> String {
    let coefficients: Vec<Rational> = coefficients.iter().map(|c| c.0.clone()).collect();
    Notation::Plain.polynomial(&coefficients, variable)
}

pub(super) fn integer_polynomial(coefficients: &[Int], variable: &str) -> String {
    let coefficients: Vec<Rational> = coefficients.iter().map(|c| (&c.0).into()).collect();
    Notation::Plain.polynomial(&coefficients, variable)
}

/// Each as mathematics of its own, so that a line can break between them.
pub(super) fn abscissa_list(xs: &[Abscissa]) -> String {
    let math = |x: &Abscissa| match x {
        Abscissa::Finite(x) => format!("${x}$"),
        Abscissa::Infinity => "$∞$".to_owned(),
    };
    joined(xs.iter().map(math), ", ")
}

/// `a`, `a and b`, `a, b and c`.
pub(super) fn enumerated<T: ToString>(items: impl IntoIterator<Item = T>) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_last() {
        Some((last, others @ [_, ..])) => format!("{} and {last}", others.join(", ")),
        _ => items.concat(),
    }
}

/// People count twists from 1.
pub(super) fn twist_name(index: usize) -> String {
    format!("$δ_{}$", index + 1)
}

pub(super) fn degree(field: &Field) -> usize {
    field.polynomial.len() - 1
}
