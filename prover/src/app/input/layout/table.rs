//! A row to a line, with or without a header: CSV, TSV, colon records, or one curve a line.

use super::columns::Columns;
use super::likeness::{Likeness, is_lmfdb_label, likeness};
use super::{Layout, RawRow, lines, nested};
use crate::app::input::brackets::{self, unquoted};
use crate::app::input::error::{Fault, Parsed};
use crate::app::input::source::offset_in;
use crate::app::input::{definitions, latex, limits, numbering, script, spelling};

/// In order of precedence: a later one may occur inside the cells of an earlier one.
pub(super) const SEPARATORS: [char; 6] = ['\t', '|', '&', ';', ',', ':'];

struct Header {
    /// `None` for a single column.
    separator: Option<char>,
    columns: Columns,
}

pub(super) fn read(text: &str) -> Layout<'_> {
    let mut layout = Layout::default();
    let mut header: Option<Header> = None;
    let mut seen_curve = false;
    let records = lines::records(text);
    let formulas = records
        .iter()
        .filter(|line| line.contains(['^', '²', '⁵', '⁶', '*', '=']));
    let is_numbered = numbering::is_numbered(formulas.copied());
    for line in records {
        if layout.rows.len() + layout.titles.len() > limits::ROWS {
            layout.rows.extend(
                layout
                    .titles
                    .drain(..)
                    .map(|title| cells_row(title, None, false)),
            );
            break;
        }
        if let (Some(points), Some(row)) = (set_of_points(line), layout.rows.last_mut()) {
            row.points = Some(points);
            continue;
        }
        if script::declared_ring(line).is_some() {
            layout.titles.push(line);
            continue;
        }
        if let Some(found) = as_header(line) {
            if header.is_none() && !seen_curve {
                layout
                    .titles
                    .extend(layout.rows.drain(..).map(|row| row.text));
            }
            header = Some(found);
            continue;
        }
        let row = match brackets::entries(line.trim().trim_end_matches(',')) {
            Some(entries) => nested::object_row(line, &entries),
            None => cells_row(line, header.as_ref(), is_numbered),
        };
        let is_labelled = row
            .label
            .is_some_and(|label| is_lmfdb_label(unquoted(label)));
        let is_prose = row.curve.is_none() && !is_labelled && !line.contains(['=', '[']);
        if header.is_none() && layout.rows.is_empty() && (is_prose || line.starts_with("sep=")) {
            layout.titles.push(line);
        } else {
            seen_curve |= is_labelled || matches!(row.curve, Some(Ok(_)));
            layout.rows.push(row);
        }
    }
    // With nothing below them, the lines were no titles. They may be labels for a database.
    if layout.rows.is_empty() && header.is_none() {
        layout.rows.extend(
            layout
                .titles
                .drain(..)
                .map(|title| cells_row(title, None, false)),
        );
    }
    layout
}

/// The right side of `C(Q) = {…}`.
fn set_of_points(line: &str) -> Option<&str> {
    let (name, set) = line
        .split_once('=')
        .or(line.split_once('⊇'))
        .or(line.split_once("\\supseteq"))?;
    let mut spellings = ["(Q)", "(ℚ)", "(\\Q)", "(\\mathbb{Q})"].into_iter();
    spellings
        .any(|end| name.trim_end_matches([' ', '&']).ends_with(end))
        .then_some(set)
}

fn as_header(line: &str) -> Option<Header> {
    if line.contains(['[', '^', '²']) && !line.contains("End") {
        return None;
    }
    let separator = separator_of(line);
    let names = match separator {
        Some(separator) => cells(line, separator),
        None if line.split_whitespace().count() <= 3 => line.split_whitespace().collect(),
        None => return None,
    };
    let is_data = |cell: &&str| likeness(cell) > Likeness::Other || is_lmfdb_label(unquoted(cell));
    if names.iter().any(is_data) {
        return None;
    }
    // Words between spaces are a header only if each names a column; "Curve list" is a title.
    if separator.is_none()
        && !names
            .iter()
            .all(|&name| name == "h" || Columns::named([name]).is_some())
    {
        return None;
    }
    let separator = separator.or((names.len() > 1).then_some(' '));
    Some(Header {
        separator,
        columns: Columns::named(names)?,
    })
}

fn cells_row<'a>(line: &'a str, header: Option<&Header>, is_numbered: bool) -> RawRow<'a> {
    if line.len() > 2 * limits::TEXT_BYTES {
        let message = format!(
            "this row is past the limit of {} MiB",
            limits::TEXT_BYTES >> 19
        );
        return RawRow::of_curve(line, Err(Fault::new(line, message)));
    }
    if let Some(curve) = colon_record_curve(line) {
        return RawRow::of_curve(line, spelling::curve(curve));
    }
    let line = match header {
        None if !line.contains('\t') => numbering::without_marker(line),
        _ => line,
    };
    let separator = match header {
        Some(header) => header.separator,
        None => separator_of(line).or_else(|| is_spaced(line).then_some(' ')),
    };
    let cells = match separator {
        // Spaces also stand inside an equation, so there they part only the label from it.
        Some(' ') if line.contains('=') => line.trim().splitn(2, ' ').collect(),
        Some(separator) => cells(line, separator),
        None => vec![line.trim()],
    };
    if header.is_none() && cells.iter().any(|cell| is_half_a_list(cell)) {
        return Columns::default().row(line, &[line.trim()]);
    }
    let unnamed = Columns::default();
    let columns = header.map_or(&unnamed, |header| &header.columns);
    let mut row = columns.row(line, &cells);
    if matches!(row.curve, Some(Ok(_))) {
        let first = cells[0];
        let opens_with_formula = header.is_none() && likeness(first) == Likeness::Curve;
        let doubts = [
            opens_with_formula.then(|| numbering::no_dash(first)),
            (opens_with_formula && is_numbered).then(|| numbering::no_number(first)),
            (cells.len() > columns.names.len()).then(|| no_cut_formula(line, &cells)),
        ];
        if let Some(fault) = doubts.into_iter().flatten().find_map(Result::err) {
            row.curve = Some(Err(fault));
        }
    }
    row
}

/// Refuses a formula that may run on into the next cell: with a sign, or after the comma of 1,000.
fn no_cut_formula<'a>(line: &'a str, cells: &[&'a str]) -> Parsed<'a, ()> {
    let is_digit = |c: char| c.is_ascii_digit();
    let filled: Vec<&str> = cells.iter().copied().filter(|c| !c.is_empty()).collect();
    for pair in filled.windows(2) {
        let [cell, next] = [pair[0], pair[1]];
        if cell.ends_with([']', '"']) || likeness(cell) != Likeness::Curve {
            continue;
        }
        let between = line.get(offset_in(line, cell) + cell.len()..offset_in(line, next));
        let is_cut_number =
            between == Some(",") && cell.ends_with(is_digit) && next.starts_with(is_digit);
        let is_signed =
            next.starts_with(['+', '-', '−', '*']) && next.contains(char::is_alphanumeric);
        let is_negative_number = next.starts_with('-') && next.parse::<f64>().is_ok();
        let has_term = || {
            next.contains('x')
                && spelling::Part::read(next).is_ok()
                && spelling::curve(next).is_err()
        };
        if is_cut_number || (is_signed && !is_negative_number) || has_term() {
            let fault = Fault::new(next, "this cell may or may not be part of the equation");
            return Err(fault.help("add a header that names every column, or quote the equation"));
        }
    }
    Ok(())
}

/// Sutherland's records start with two numbers, and have `[f,h]` in the fourth field.
fn colon_record_curve(line: &str) -> Option<&str> {
    let fields: Vec<&str> = line.trim().trim_start_matches('"').splitn(5, ':').collect();
    let is_number = |field: &&str| field.bytes().all(|b| b.is_ascii_digit());
    let curve = fields.get(3)?.trim();
    (fields[..2].iter().all(is_number) && curve.starts_with('[')).then_some(curve)
}

/// Part of an `[f,h]` that a spreadsheet cut at its comma and quoted.
fn is_half_a_list(cell: &str) -> bool {
    cell.starts_with("\"[") && !cell.contains(']')
}

fn separator_of(line: &str) -> Option<char> {
    let is_one_text = script::defines_curve(line) || definitions::has_definitions(line);
    if is_one_text && !line.contains('\t') {
        return None;
    }
    let parts_cells = |(at, _): (usize, &str)| !latex::is_alignment(&line[..at], &line[at + 1..]);
    let separates = |&separator: &char| {
        let is_there = match separator {
            '&' => line.match_indices('&').any(parts_cells) && !is_ampersand_text(line),
            ':' => line.contains(':') && !line.contains("://"),
            _ => line.contains(separator),
        };
        is_there && cells(line, separator).len() > 1
    };
    SEPARATORS.into_iter().find(separates)
}

/// Whether the `&` is a word in a cell, as in `Bruin & Stoll,[[…]]`.
fn is_ampersand_text(line: &str) -> bool {
    let has_cells = |cell: &&str| {
        cells(cell.trim_end_matches([',', ';']), ',').len() > 1 || cells(cell, ';').len() > 1
    };
    !line.contains('$') && cells(line, '&').iter().any(has_cells)
}

/// Whether spaces alone part a label from its curve.
fn is_spaced(line: &str) -> bool {
    let Some((first, rest)) = line.trim().split_once(' ') else {
        return false;
    };
    let is_word = first
        .chars()
        .all(|c| c.is_alphanumeric() || ".-_\"".contains(c));
    let has_list = !line.contains('=') && (rest.contains(" [") || rest.starts_with('['));
    is_lmfdb_label(unquoted(first)) || (is_word && has_list)
}

fn cells(line: &str, separator: char) -> Vec<&str> {
    let split = brackets::split(line, |c| c == separator);
    match separator {
        // No bracket holds a tab, so a row with a bracket missing still comes apart.
        '\t' if !split.balanced => line.splitn(limits::ROWS, '\t').map(str::trim).collect(),
        ' ' => split
            .parts
            .into_iter()
            .filter(|part| !part.is_empty())
            .collect(),
        _ => split.parts,
    }
}
