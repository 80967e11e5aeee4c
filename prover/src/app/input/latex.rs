//! What LaTeX puts around mathematics, and how a document comes apart into equations and rows.

use super::brackets;
use super::source::spanning;

/// Commands that change only how the rest looks.
pub(super) const STYLES: [&str; 19] = [
    "left",
    "right",
    "big",
    "bigl",
    "bigr",
    "Big",
    "Bigl",
    "Bigr",
    "bigg",
    "biggl",
    "biggr",
    "Bigg",
    "Biggl",
    "Biggr",
    "allowbreak",
    "displaystyle",
    "textstyle",
    "mathit",
    "mathrm",
];

/// Commands that print a wide space or nothing.
pub(super) const SPACES: [&str; 6] = ["quad", "qquad", "hfill", "enspace", "nonumber", "notag"];

/// Commands whose argument is no part of the formula.
pub(super) const ANNOTATIONS: [&str; 8] = [
    "begin", "end", "label", "tag", "eqno", "leqno", "hspace", "phantom",
];

const ARGUMENT_LENGTH: usize = 120;

const RULES: [&str; 4] = ["\\hline", "\\toprule", "\\midrule", "\\bottomrule"];
const TABLES: [&str; 3] = ["tabular", "longtable", "array"];
const DISPLAYS: [&str; 9] = [
    "equation",
    "align",
    "flalign",
    "eqnarray",
    "gather",
    "multline",
    "split",
    "displaymath",
    "dmath",
];

/// Whether a line outside the comments of other languages opens an environment or a display.
pub(super) fn is_document(text: &str) -> bool {
    text.lines().map(str::trim_start).any(|line| {
        let opens = line.contains("\\begin{") || line.starts_with("\\[") || line.starts_with("$$");
        opens && !line.starts_with(['#', '/', '{', '"']) && !line.starts_with("\\\\")
    })
}

/// What follows the bracketed argument that the text opens with.
pub(super) fn after_argument(text: &str) -> &str {
    let argument = text.trim_start_matches(['*', ' ']);
    brackets::leading_value(start(argument)).map_or(text, |(value, _)| &argument[value.len()..])
}

/// As much as any argument needs, so that a brace that is never closed costs little.
fn start(text: &str) -> &str {
    let end = text.char_indices().nth(ARGUMENT_LENGTH);
    end.map_or(text, |(end, _)| &text[..end])
}

/// The name of an environment, up to its brace, and the rest.
fn environment(text: &str) -> (&str, &str) {
    let end = start(text).find('}');
    end.map_or(("", text), |end| (&text[..end], &text[end + 1..]))
}

/// Whether the argument that the text opens with is only punctuation.
pub(super) fn has_only_stops(text: &str) -> bool {
    let argument = &text[..text.len() - after_argument(text).len()];
    argument.chars().all(|c| "{}.,; ".contains(c))
}

/// Whether an `&` between these texts lines up one equation, rather than parts two cells.
pub(super) fn is_alignment(before: &str, after: &str) -> bool {
    let padding = before.bytes().rev().take(ARGUMENT_LENGTH);
    let before = &before[..before.len() - padding.take_while(|b| b" \t{}&".contains(b)).count()];
    let opens_line = before.is_empty() || before.ends_with('\n') || before.ends_with("\\\\");
    let follows_relation = before.ends_with(['=', ':']) || before.ends_with("\\colon");
    let after = after.trim_start();
    opens_line || follows_relation || after.starts_with(['=', ':']) || after.starts_with("\\colon")
}

#[derive(Clone, Copy, PartialEq)]
enum Mode {
    Text,
    Display,
    Table,
}

/// Each equation of a display, each row of a table, and each line of the text between them.
pub(super) fn records(text: &str) -> Vec<&str> {
    let mut records: Vec<&str> = Vec::new();
    let mut modes = vec![Mode::Text];
    // Whether the last record is an equation of the display that is still open.
    let mut is_open = false;
    let mut rest = text;
    while !rest.is_empty() {
        let mode = modes.last().copied().unwrap_or(Mode::Text);
        let (piece, boundary) = rest.split_at(boundary(rest, mode));
        let piece = piece.trim();
        let is_annotation = piece.starts_with("\\label") && after_argument(&piece[6..]).is_empty();
        match records.last_mut() {
            _ if piece.is_empty() || is_annotation => {}
            Some(last) if is_open && !has_relation(piece) => *last = spanning(text, last, piece),
            _ => {
                records.push(piece);
                is_open = mode == Mode::Display;
            }
        }
        rest = cross(boundary, &mut modes);
        is_open &= modes.last() == Some(&Mode::Display);
    }
    records
}

/// Whether the piece has a left side of its own.
fn has_relation(piece: &str) -> bool {
    let piece = piece.trim_start_matches(['&', ' ']);
    (piece.contains('=') && !piece.starts_with('=')) || piece.contains("\\supseteq")
}

/// Where the first piece of the text ends.
fn boundary(text: &str, mode: Mode) -> usize {
    let marks = ["\\begin{", "\\end{", "\\\\", "\\[", "\\]", "$$"];
    let ends_piece = |&(position, c): &(usize, char)| match c {
        '\n' => mode == Mode::Text,
        '\\' | '$' => (marks.iter().chain(&RULES)).any(|mark| text[position..].starts_with(mark)),
        _ => false,
    };
    let found = text.char_indices().find(ends_piece);
    found.map_or(text.len(), |(position, _)| position)
}

/// Passes over the boundary that the text opens with.
fn cross<'a>(text: &'a str, modes: &mut Vec<Mode>) -> &'a str {
    if let Some(rest) = text.strip_prefix("\\begin{") {
        let (name, mut rest) = environment(rest);
        let is_one_of = |names: &[&str]| names.iter().any(|known| name.starts_with(known));
        if is_one_of(&TABLES) || name.starts_with("alignat") {
            if rest.starts_with('[') {
                rest = after_argument(rest);
            }
            rest = after_argument(rest);
        }
        modes.push(match (is_one_of(&TABLES), is_one_of(&DISPLAYS)) {
            (true, _) => Mode::Table,
            (_, true) => Mode::Display,
            _ => Mode::Text,
        });
        return rest;
    }
    if let Some(rest) = text.strip_prefix("\\end{") {
        modes.pop();
        return environment(rest).1;
    }
    if let Some(rest) = RULES.iter().find_map(|rule| text.strip_prefix(rule)) {
        return rest;
    }
    match text.get(..2) {
        Some("$$") if modes.last() == Some(&Mode::Display) => drop(modes.pop()),
        Some("\\[" | "$$") => modes.push(Mode::Display),
        Some("\\]") => drop(modes.pop()),
        Some("\\\\") => {}
        _ => return text.get(1..).unwrap_or_default(),
    }
    &text[2..]
}
