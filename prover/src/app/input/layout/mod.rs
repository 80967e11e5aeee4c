//! How a file is laid out. Each layout ends in the same thing: rows with their cells picked out.

mod columns;
mod download;
mod likeness;
mod lines;
mod missing_h;
mod names;
mod nested;
mod table;

use super::error::Parsed;
use super::{prose, script, spelling};
use crate::curve::Curve;

/// A row of a file. The label and the points are as written, quotes included.
pub(super) struct RawRow<'a> {
    pub text: &'a str,
    pub label: Option<&'a str>,
    /// `None` if no cell holds a curve, which leaves the label to name one.
    pub curve: Option<Parsed<'a, Curve>>,
    pub points: Option<&'a str>,
    h: missing_h::MissingH<'a>,
}

impl<'a> RawRow<'a> {
    pub fn has_curve_or_label(&self) -> bool {
        matches!(self.curve, Some(Ok(_))) || self.label.is_some()
    }

    fn of_curve(text: &'a str, curve: Parsed<'a, Curve>) -> Self {
        Self {
            text,
            label: None,
            curve: Some(curve),
            points: None,
            h: missing_h::MissingH::No,
        }
    }
}

#[derive(Default)]
pub(super) struct Layout<'a> {
    /// At most one more than the limit.
    pub rows: Vec<RawRow<'a>>,
    /// The lines above the data that were passed over.
    pub titles: Vec<&'a str>,
}

/// Tells the layout from the text alone, since a file's name may say anything.
pub(super) fn read<'a>(text: &'a str) -> Parsed<'a, Layout<'a>> {
    let text = text.trim_matches(|c: char| c.is_whitespace() && c != '\t');
    let mut titles = Vec::new();
    let mut rows = if let Some(rows) = download::rows(text)? {
        rows
    } else if let Some(rows) = nested::rows(text)? {
        rows
    } else if script::is_script(text) {
        let row = |definition: script::Definition<'a>| RawRow {
            points: definition.points,
            ..RawRow::of_curve(definition.text, definition.curve)
        };
        script::curves(text).into_iter().map(row).collect()
    } else if is_wrapped_equation(text) {
        vec![RawRow::of_curve(text, spelling::curve(text))]
    } else {
        let layout = table::read(text);
        titles = layout.titles;
        layout.rows
    };
    // A line of prose speaks of the whole file.
    let remarks = rows
        .iter()
        .filter(|row| row.curve.is_none() && row.text.len() < 200);
    for line in remarks.map(|row| row.text).chain(titles.iter().copied()) {
        prose::harmless(line)?;
        script::declared_ring(line).transpose()?;
    }
    missing_h::share_doubts(&mut rows);
    Ok(Layout { rows, titles })
}

/// One equation that runs over several lines.
fn is_wrapped_equation(text: &str) -> bool {
    let mut breaks = text.lines().zip(text.lines().skip(1)).peekable();
    text.replace("==", "=").matches('=').count() == 1
        && breaks.peek().is_some()
        && breaks.all(|(line, next)| script::continues(line, next))
}
