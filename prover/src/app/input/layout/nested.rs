//! A file that is one value: a page of the LMFDB's API, a map from labels to curves, a result
//! file, a list of rows, or a single curve.

use super::RawRow;
use super::columns::Columns;
use crate::app::input::brackets::{self, Entry, unquoted};
use crate::app::input::error::{Fault, Parsed};
use crate::app::input::spelling;

/// Keys whose value is all that matters in their object.
const WRAPPERS: [&str; 4] = ["data", "curves", "rows", "claim"];

/// `None` if the text is not one bracketed value.
pub(super) fn rows(text: &str) -> Parsed<'_, Option<Vec<RawRow<'_>>>> {
    let text = text.trim().trim_end_matches(';');
    match brackets::leading_value(text) {
        Some((_, "")) if text.starts_with(['[', '{']) => Ok(Some(value_rows(text))),
        None if is_document(text) => {
            let fault = Fault::new(&text[..1], "this bracket is never closed");
            Err(fault.help("the file may have been cut short"))
        }
        _ => Ok(None),
    }
}

/// Whether the text opens a value that holds the whole file, rather than its first row.
fn is_document(text: &str) -> bool {
    let mut lines = text.lines();
    let first = lines.next().unwrap_or_default().trim();
    first == "{" || (first.starts_with('{') && lines.next().is_none())
}

fn value_rows(text: &str) -> Vec<RawRow<'_>> {
    let Some(entries) = brackets::entries(text) else {
        return list_rows(text);
    };
    let wrapped = entries
        .iter()
        .find(|entry| WRAPPERS.contains(&unquoted(entry.key)));
    match wrapped.map(|entry| entry.value) {
        Some(inner) => match brackets::entries(inner) {
            Some(entries) => object_rows(inner, &entries),
            None => list_rows(inner),
        },
        None => object_rows(text, &entries),
    }
}

/// An object with known keys is a row. Any other maps labels to rows.
fn object_rows<'a>(text: &'a str, entries: &[Entry<'a>]) -> Vec<RawRow<'a>> {
    if entries
        .iter()
        .all(|entry| unquoted(entry.key).starts_with("g2c_"))
    {
        let tables: Vec<&str> = entries.iter().map(|entry| entry.value).collect();
        return item_rows(&tables);
    }
    if Columns::named(entries.iter().map(|entry| entry.key)).is_some() {
        return vec![object_row(text, entries)];
    }
    let labelled = |entry: &Entry<'a>| RawRow {
        label: Some(entry.key),
        ..item_row(entry.value, None)
    };
    entries.iter().map(labelled).collect()
}

fn list_rows(text: &str) -> Vec<RawRow<'_>> {
    match brackets::items(text) {
        Some(items) if !is_one_curve(&items) => item_rows(&items),
        _ => vec![RawRow::of_curve(text, spelling::curve(text))],
    }
}

/// The LMFDB's data for one curve has a row, or a list of rows, from each of its tables. Those
/// without an equation add only their points.
fn item_rows<'a>(items: &[&'a str]) -> Vec<RawRow<'a>> {
    let has_objects = items
        .iter()
        .any(|item| table_rows(item).is_some_and(|rows| !rows.is_empty()));
    let objects = items.iter().flat_map(|&item| match has_objects {
        true => table_rows(item).unwrap_or_else(|| vec![item]),
        false => vec![item],
    });
    let mut rows: Vec<RawRow> = Vec::new();
    let mut last_has_equation = false;
    for item in objects {
        let row = item_row(item, None);
        let columns = brackets::entries(item)
            .and_then(|entries| Columns::named(entries.iter().map(|entry| entry.key)));
        let has_equation = columns.as_ref().map(Columns::names_curve);
        match rows.last_mut() {
            Some(last)
                if last_has_equation
                    && has_equation == Some(false)
                    && row.label.is_some()
                    && row.label == last.label =>
            {
                last.points = last.points.or(row.points);
            }
            _ => {
                last_has_equation = has_equation == Some(true);
                rows.push(row);
            }
        }
    }
    rows
}

/// The objects of a list that holds nothing else.
fn table_rows(item: &str) -> Option<Vec<&str>> {
    let inside = item.strip_prefix('[')?.trim_start();
    let rows = inside
        .starts_with(['{', ']'])
        .then(|| brackets::items(item))??;
    rows.iter()
        .all(|row| row.starts_with('{') && row.contains(':'))
        .then_some(rows)
}

pub(super) fn object_row<'a>(text: &'a str, entries: &[Entry<'a>]) -> RawRow<'a> {
    let columns = Columns::named(entries.iter().map(|entry| entry.key)).unwrap_or_default();
    let values: Vec<&str> = entries.iter().map(|entry| entry.value).collect();
    columns.row(text, &values)
}

/// One item of a list of rows: an object, a list of cells, or a curve alone.
pub(super) fn item_row<'a>(item: &'a str, columns: Option<&Columns>) -> RawRow<'a> {
    if let Some(entries) = brackets::entries(item) {
        return object_row(item, &entries);
    }
    match (brackets::items(item), columns) {
        (Some(cells), Some(columns)) => columns.row(item, &cells),
        (Some(cells), None) if !is_one_curve(&cells) => Columns::default().row(item, &cells),
        (None, _) if item.starts_with(['"', '\'']) => Columns::default().row(item, &[item]),
        _ => RawRow::of_curve(item, spelling::curve(item)),
    }
}

/// Whether these are the coefficients of f, or f and h, rather than rows or the cells of a row.
fn is_one_curve(items: &[&str]) -> bool {
    let is_coefficients = |item: &&str| {
        let inner = item.strip_prefix(['[', '{']);
        inner.is_some_and(|inner| !inner.contains(['[', '{', 'x', 'X', ':']))
    };
    let is_polynomial = |item: &&str| !item.contains(['[', '{', '=', '"', '\'']);
    let is_pair = items.len() <= 2 && items.iter().all(|i| is_coefficients(i) || is_polynomial(i));
    !items.is_empty() && (is_pair || are_numbers(items))
}

pub(super) fn are_numbers(items: &[&str]) -> bool {
    let is_numeric = |c: char| c.is_ascii_digit() || "+-/\"' ".contains(c);
    items.iter().all(|item| item.chars().all(is_numeric))
}
