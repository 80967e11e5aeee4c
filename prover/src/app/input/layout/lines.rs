//! The records of a table: its lines, joined where one curve runs over several.

use super::table::SEPARATORS;
use crate::app::input::definitions::{Definition, MOST_NAMES};
use crate::app::input::source::spanning;
use crate::app::input::{brackets, latex, limits, spelling};

/// The most lines that one quoted cell may span.
const CELL_LINES: usize = 8;

/// At most a few more than the limit on rows.
pub(super) fn records(text: &str) -> Vec<&str> {
    let is_content = |line: &&str| line.contains(|c: char| c.is_alphanumeric() || c == '[');
    let lines: Box<dyn Iterator<Item = &str>> = match latex::is_document(text) {
        true => Box::new(latex::records(text).into_iter()),
        false => Box::new(with_whole_cells(text)),
    };
    let mut records: Vec<&str> = Vec::new();
    for line in lines.filter(is_content) {
        if records.len() > limits::ROWS + MOST_NAMES {
            return records;
        }
        match records.last_mut() {
            Some(last) if is_wrapped(last, line) => *last = spanning(text, last, line),
            _ => records.push(line),
        }
    }
    with_definitions_together(text, &records)
}

/// The lines, joined where a quoted cell runs over several.
fn with_whole_cells(text: &str) -> impl Iterator<Item = &str> {
    let mut lines = text.lines();
    std::iter::from_fn(move || {
        let line = lines.next()?;
        if line.contains('"') && brackets::has_open_quote(line) {
            let mut ahead = lines.clone();
            let closing = ahead
                .by_ref()
                .take(CELL_LINES)
                .find(|next| next.contains('"'));
            // A stray quote must not swallow the next row, so the cell has to end properly.
            let ends_cell = |next: &&str| {
                let after = next.split_once('"').map_or("", |(_, after)| after);
                after.is_empty() || after.starts_with(SEPARATORS)
            };
            if let Some(last) = closing.filter(ends_cell) {
                lines = ahead;
                return Some(spanning(text, line, last));
            }
        }
        Some(line)
    })
}

/// Whether `next` is the rest of a formula, whose start might pass for a curve by itself.
fn is_wrapped(record: &str, next: &str) -> bool {
    const SIGNS: [char; 4] = ['+', '-', '−', '–'];
    const LONGEST: usize = 1 << 14;
    let (record, next) = (record.trim(), next.trim());
    let last_cell = record
        .rsplit(['\t', ',', ';', '|'])
        .next()
        .unwrap_or(record);
    if record.len() > LONGEST || !last_cell.contains(['^', '=', '²', '⁵', '⁶', '*']) {
        return false;
    }
    let has_equation = record.contains('=');
    let cells = brackets::split(next.trim_end_matches([',', ';']), |c| "\t,;|:".contains(c));
    let has_cells = cells.parts.len() > 1 || next.contains('[');
    if has_cells || (has_equation && next.contains('=') && !next.starts_with('=')) {
        return false;
    }
    let is_unfinished = record.ends_with(SIGNS) || record.ends_with(['*', '=', '\\']);
    let ends_sentence = next.starts_with("over ") || ["Field", "Rational Field"].contains(&next);
    let opens_with_operator = next.starts_with(SIGNS) || next.starts_with(['*', '&', '=', '(']);
    // A line that is a curve by itself is a row, unless it is set as the rest of an equation.
    let is_row = || {
        let is_spaced = next.trim_start_matches(SIGNS).starts_with(' ');
        (!has_equation && next.contains('='))
            || (!(has_equation && is_spaced) && spelling::curve(next).is_ok())
    };
    (is_unfinished && !record.ends_with("\\\\"))
        || ends_sentence
        || (opens_with_operator && !is_row())
}

/// Joins the lines that define the parts of one curve, such as `f = …` and `h = …`.
fn with_definitions_together<'a>(text: &'a str, lines: &[&'a str]) -> Vec<&'a str> {
    let mut records = Vec::with_capacity(lines.len());
    let mut rest = lines;
    while let [first, ..] = rest {
        // A name that comes again, or a second equation, opens the next curve.
        let mut names = Vec::new();
        let is_new = |line: &&&'a str| {
            role(line).is_some_and(|name| {
                let is_new = !names.contains(&name);
                names.push(name);
                is_new
            })
        };
        let count = rest.iter().take(MOST_NAMES).take_while(is_new).count();
        let group = &rest[..count];
        let is_part = |line: &&str| spelling::curve(line).is_err();
        if count > 1 && group.iter().any(is_part) {
            records.push(spanning(text, first, group[count - 1]));
            rest = &rest[count..];
        } else {
            records.push(*first);
            rest = &rest[1..];
        }
    }
    records
}

/// The first letter of the name that a line defines, or `=` for an equation in such names.
fn role(line: &str) -> Option<char> {
    let line = line.trim_start().trim_start_matches("where ");
    if let Some(definition) = Definition::of(line).filter(|d| d.name != "sep") {
        return definition
            .name
            .chars()
            .next()
            .filter(|_| !definition.formula.contains('='));
    }
    let mut words = line.split(|c: char| !c.is_alphabetic());
    let has_name = line.contains('=') && words.any(|word| ["f", "g", "h", "F"].contains(&word));
    has_name.then_some('=')
}
