//! The LMFDB's downloads for Magma, Sage, GP and Oscar: a list `data`, and with it either
//! `columns` or, in the older layout, `labels`.

use super::columns::Columns;
use super::{RawRow, nested};
use crate::app::input::error::{Fault, Parsed};
use crate::app::input::source::offset_in;
use crate::app::input::{brackets, limits, script};

/// `None` if the text defines no list of data.
pub(super) fn rows(text: &str) -> Parsed<'_, Option<Vec<RawRow<'_>>>> {
    let Some(data) = list_named(text, "data").or_else(|| list_named(text, "curves")) else {
        return Ok(None);
    };
    // A list of f and h is one curve, whatever its name.
    if let [_, h] = items(data)[..]
        && brackets::items(h).is_some_and(|h| h.len() <= 4 && nested::are_numbers(&h))
    {
        return Ok(None);
    }
    let columns = list_named(text, "columns").and_then(|names| Columns::named(items(names)));
    let mut rows: Vec<RawRow> = items(data)
        .into_iter()
        .map(|item| nested::item_row(item, columns.as_ref()))
        .collect();
    if let Some(list) = list_named(text, "labels") {
        let labels = items(list);
        if labels.len() != rows.len() {
            let message = format!(
                "there are {} labels for {} curves",
                labels.len(),
                rows.len()
            );
            return Err(Fault::new(&list[..1], message));
        }
        for (row, label) in rows.iter_mut().zip(labels) {
            row.label = Some(label);
        }
    }
    Ok(Some(rows))
}

/// The text from the opening bracket of the list that is given this name.
fn list_named<'a>(text: &'a str, name: &str) -> Option<&'a str> {
    text.lines().find_map(|line| {
        let (target, value) = script::assignment(line)?;
        if !target.eq_ignore_ascii_case(name) {
            return None;
        }
        let padding = |c: char| c.is_whitespace() || c == '{' || c == '\\';
        let list = text[offset_in(text, value)..].trim_start_matches(padding);
        Some(list.trim_start_matches("Any")).filter(|list| list.starts_with('['))
    })
}

fn items(list: &str) -> Vec<&str> {
    let ends_statement = |rest: &str| !rest.trim_start().starts_with([',', '[', ']', '*']);
    brackets::leading_value(list)
        .filter(|(_, rest)| ends_statement(rest))
        .and_then(|(value, _)| brackets::items(value))
        .unwrap_or_else(|| items_by_line(list))
}

/// A bracket too many or too few would spoil every later row, but a download has a row to a line.
fn items_by_line(list: &str) -> Vec<&str> {
    let padding = |c: char| c.is_whitespace() || ",;\\".contains(c);
    let lines = list[1..].lines().map(|line| line.trim_matches(padding));
    let rows = lines.filter(|line| !line.is_empty() && *line != "*");
    let mut items: Vec<&str> = rows
        .take_while(|line| line.starts_with(['[', '"']))
        .take(limits::ROWS + 1)
        .collect();
    // The older layout closes the list on the line of its last row.
    if let Some(last) = items.last_mut()
        && let Some((row, "]" | "]}")) = brackets::leading_value(last)
    {
        *last = row;
    }
    items
}
