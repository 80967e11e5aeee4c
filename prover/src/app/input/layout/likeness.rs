//! What a cell looks like.

use crate::app::input::brackets::{self, unquoted};
use crate::app::input::definitions::Definition;
use crate::app::input::lmfdb::Label;
use crate::app::input::script;

/// A label, or the address of its page.
pub(super) fn is_lmfdb_label(text: &str) -> bool {
    Label::parse(text).is_some()
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Likeness {
    Other,
    /// Six or seven numbers: the coefficients of f, if no other cell is a curve.
    Coefficients,
    Curve,
}

pub(super) fn likeness(cell: &str) -> Likeness {
    let cell = unquoted(cell);
    let is_list = cell.starts_with(['[', '{', '(']);
    let has_power = cell.contains(['^', '²', '⁵', '⁶']) || cell.contains("**");
    let has_x = cell.contains(['x', 'X', '𝑥']);
    let has_product = cell.contains(")(") || cell.contains(")*(") || cell.contains("\\binom");
    let is_equation = cell.contains('=') && (has_power || has_product);
    let has_high_power = ["^5", "^6", "^{5}", "^{6}", "**5", "**6", "⁵", "⁶"]
        .iter()
        .any(|power| {
            let (base, rest) = cell.split_once(power).unwrap_or_default();
            base.ends_with(char::is_alphabetic) && rest.contains(['+', '-', '−'])
        });
    let is_formula = (has_x && (is_list || has_power || has_product))
        || is_equation
        || has_high_power
        || Definition::of(cell).is_some_and(|definition| definition.formula.starts_with("[["));
    let is_pair = || brackets::items(cell).is_some_and(|i| i.len() == 2 && i[1].starts_with('['));
    let is_nested = is_list && (cell[1..].trim_start().starts_with(['[', '{']) || is_pair());
    if is_formula || (is_nested && !looks_like_points(cell)) || script::defines_curve(cell) {
        Likeness::Curve
    } else if is_list && !is_nested && (5..=6).contains(&cell.matches(',').count()) {
        if looks_like_points(cell) {
            Likeness::Other
        } else {
            Likeness::Coefficients
        }
    } else {
        Likeness::Other
    }
}

/// Triples with colons, or lists of three numbers each. The f of a curve has more unless h is a
/// cubic.
pub(super) fn looks_like_points(cell: &str) -> bool {
    let is_triple = |item: &&str| item.matches(',').count() == 2 && item.ends_with([']', '}', ')']);
    let has_colon_triple = || {
        cell.split([',', ')'])
            .any(|part| part.matches(':').count() == 2)
    };
    let is_candidate = cell.starts_with(['[', '{', '(']) && !cell.contains(['x', 'X']);
    is_candidate
        && (has_colon_triple()
            || brackets::items(cell).is_some_and(|i| !i.is_empty() && i.iter().all(is_triple)))
}
