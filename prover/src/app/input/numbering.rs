//! Bullets and the numbers of lists and equations. Read as mathematics, they give another curve.

use super::error::{Fault, Parsed};

const DASHES: [char; 6] = ['-', '−', '–', '—', '‐', '‒'];
const BULLETS: [char; 11] = ['*', '•', '◦', '▪', '‣', '·', '●', '○', '■', '>', '⁃'];
const NUMERALS: [&str; 8] = ["ii", "iii", "iv", "vi", "vii", "viii", "ix", "xi"];

/// The text without a bullet or a number before it, or an equation's number after it. One that
/// could be a sign or a factor is refused.
pub(super) fn without_numbering(text: &str) -> Parsed<'_, &str> {
    let text = without_last_tag(without_marker(text));
    if text.contains('=') {
        no_dash(text)?;
    }
    if let Some((_, rest)) = first_tag(text)
        && !rest.trim_start().starts_with(['*', '/', '^'])
    {
        return Err(number_or_factor(&text[..text.len() - rest.len()]));
    }
    // A number and a space are a coefficient only in a text that writes all of them so.
    if let Some((number, rest)) = first_number(text)
        && !rest.starts_with(['+', '*', '/', '=', '^'])
        && !is_spaced_dash(rest)
        && has_tight_coefficient(rest)
    {
        return Err(number_or_factor(number));
    }
    Ok(text)
}

/// The text without a bullet or a list's number that can be nothing else.
pub(super) fn without_marker(text: &str) -> &str {
    let text = text.trim();
    let text = text.strip_prefix("\\item").map_or(text, str::trim_start);
    let Some((marker, rest)) = text.split_once([' ', '\t', '\u{a0}']) else {
        return text.trim_start_matches(&BULLETS[1..]);
    };
    let rest = rest.trim_start();
    let is_one_of = |marks: &[char]| marker.strip_prefix(marks) == Some("");
    // No sign stands before a list, a quoted formula or a name.
    let takes_no_sign = rest.starts_with(['[', '$', '`', '"'])
        || rest.starts_with("\\(")
        || (rest.split(['=', '^']).next()).is_some_and(|start| start.contains(':'))
        || !rest.contains(['=', '^', '(', '*', '²', '⁵', '⁶']);
    let is_item = marker
        .strip_suffix(['.', ')'])
        .is_some_and(|tag| is_tag(tag, rest));
    let is_tagged = first_tag(text).is_some_and(|(tag, _)| tag.len() + 2 == marker.len())
        && !rest.starts_with(['+', '*', '/', '^', '='])
        && !rest.starts_with(DASHES);
    match is_one_of(&BULLETS) || (is_one_of(&DASHES) && takes_no_sign) || is_item || is_tagged {
        true => rest,
        false => text,
    }
}

/// Refuses a dash and a space at the start of a text.
pub(super) fn no_dash(text: &str) -> Parsed<'_, ()> {
    if !is_spaced_dash(text) {
        return Ok(());
    }
    let dash = text.split_whitespace().next().unwrap_or(text);
    let fault = Fault::new(dash, "this may be a bullet or a minus sign");
    Err(fault.help("remove a bullet, and write a minus sign with no space after it"))
}

/// The numbers that open these lines, if they may be a column of their own.
pub(super) fn is_numbered<'a>(lines: impl Iterator<Item = &'a str>) -> bool {
    let (mut count, mut spaced, mut successors) = (0, 0, 0);
    let mut last = None;
    for line in lines {
        count += 1;
        let Some((number, rest)) = first_number(line.trim()) else {
            continue;
        };
        let number = number.parse::<u64>().ok();
        let is_next = last.is_some_and(|last: u64| last.checked_add(1) == number);
        successors += usize::from(is_next && !rest.starts_with('+'));
        spaced += usize::from(!rest.starts_with(['+', '*', '/', '=']) && !is_spaced_dash(rest));
        last = number;
    }
    count > 1 && (2 * spaced > count || 2 * successors >= count)
}

/// Refuses a line of a numbered list that opens with a bare number.
pub(super) fn no_number(line: &str) -> Parsed<'_, ()> {
    first_number(line).map_or(Ok(()), |(number, _)| Err(number_or_factor(number)))
}

fn number_or_factor(at: &str) -> Fault<'_> {
    Fault::new(at, "this may number the line, or be part of the equation")
        .help("write `2. y^2 = …` to number a line, and `2y^2` or `2*y^2` for a coefficient")
}

fn is_spaced_dash(text: &str) -> bool {
    (text.strip_prefix(DASHES)).is_some_and(|rest| rest.starts_with(char::is_whitespace))
}

/// The number that opens a text with a space after it, and the rest.
fn first_number(text: &str) -> Option<(&str, &str)> {
    let (number, rest) = text.split_once(char::is_whitespace)?;
    let is_number = number.starts_with(|c: char| c.is_ascii_digit())
        && number.chars().all(|c| c.is_ascii_digit() || c == '.');
    is_number.then(|| (number, rest.trim_start()))
}

/// Whether some coefficient touches its variable, as in `3x` or `3*x`.
fn has_tight_coefficient(text: &str) -> bool {
    text.split(['+', '-', '=', '(']).any(|term| {
        let term = term.trim_start();
        let rest = term.trim_start_matches(|c: char| c.is_ascii_digit());
        rest.len() < term.len() && rest.starts_with(|c: char| c.is_alphabetic() || c == '*')
    })
}

/// The tag in brackets that opens a text, and the rest.
fn first_tag(text: &str) -> Option<(&str, &str)> {
    let (tag, rest) = text.strip_prefix('(')?.split_once(')')?;
    (is_tag(tag, rest) && !rest.is_empty()).then_some((tag, rest))
}

/// Drops `(2)` at the end, if a wide space or a stop sets it off.
fn without_last_tag(text: &str) -> &str {
    let tagged = text
        .trim_end_matches(['.', ',', '$', ' '])
        .strip_suffix(')');
    let Some((before, tag)) = tagged.and_then(|text| text.rsplit_once('(')) else {
        return text;
    };
    let equation = before.trim_end();
    let is_set_off = before[equation.len()..].chars().count() > 1
        || before.ends_with(['\t', '\u{2003}'])
        || ["quad", "\\hfill", ",", ".", "$"]
            .iter()
            .any(|end| equation.ends_with(end));
    let awaits_operand =
        equation.ends_with(['+', '*', '/', '^', '=']) || equation.ends_with(DASHES);
    let is_thin_space = equation.ends_with("\\,");
    match is_set_off && !awaits_operand && !is_thin_space && is_tag(tag, equation) {
        true => equation,
        false => text,
    }
}

/// Whether this is such as `2`, `3.1`, `2a`, `A.1`, `iv` or `*`, with no letter of the formula.
fn is_tag(tag: &str, formula: &str) -> bool {
    let letters: String = tag.chars().filter(|c| c.is_alphabetic()).collect();
    let is_mark = |c: char| c.is_ascii_alphanumeric() || ".'′*∗†‡".contains(c);
    let is_variable = letters.len() == 1 && formula.contains(&letters);
    (1..=8).contains(&tag.chars().count())
        && tag.chars().all(is_mark)
        && !is_variable
        && (letters.len() <= 1 || NUMERALS.contains(&letters.to_lowercase().as_str()))
}
