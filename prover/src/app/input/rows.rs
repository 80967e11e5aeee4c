//! The rows of a file, whatever its layout.

use super::brackets::unquoted;
use super::error::abridged;
use super::layout::{self, RawRow};
use super::token::NOT_UTF8;
use super::{
    Database, Fault, InputError, NamedCurve, Source, WrittenPoint, database, limits, points,
    printable,
};
use crate::curve::Curve;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use std::path::Path;

/// One curve of a file. A bad row keeps its error, and does not stop the rest.
#[derive(Clone, Debug)]
pub struct Row {
    /// Counted from 1.
    pub line: usize,
    /// Free of control characters, but otherwise any text.
    pub label: Option<String>,
    pub curve: Result<Curve, InputError>,
    /// The points that the row claims, if it has a cell for them.
    pub points: Option<Result<Vec<WrittenPoint>, InputError>>,
}

impl Row {
    /// The label, or else the curve as `[[f],[h]]`, or else the line.
    pub fn name(&self) -> String {
        match (&self.label, &self.curve) {
            (Some(label), _) => label.clone(),
            (None, Ok(curve)) => curve.coefficient_lists(),
            (None, Err(_)) => format!("line {}", self.line),
        }
    }

    fn new(raw: RawRow, source: &Source, database: Option<&Database>) -> Self {
        let label = raw.label.map(label_text).filter(|label| !label.is_empty());
        let garbled = raw
            .label
            .filter(|label| label.contains(char::REPLACEMENT_CHARACTER));
        let curve = match (garbled, raw.curve, &label) {
            (Some(label), _, _) => Err(Fault::new(label, NOT_UTF8)),
            (None, Some(curve), _) => curve,
            (None, None, Some(label)) => {
                database::resolve(label, database).map_err(|error| Fault {
                    at: raw.text,
                    message: error.message,
                    help: error.help,
                })
            }
            (None, None, None) => Err(Fault::new(raw.text, "this row has no curve")),
        };
        let locate = |fault| source.locate(fault);
        Self {
            line: source.line_of(raw.text),
            label,
            curve: curve.map_err(locate),
            points: raw
                .points
                .map(|text| points::points(unquoted(text)).map_err(locate)),
        }
    }
}

/// A label without its quotes, whether they are JSON's or CSV's.
fn label_text(written: &str) -> String {
    let text = match serde_json::from_str::<String>(written) {
        Ok(text) => text,
        Err(_) if written.starts_with('"') => unquoted(written).replace("\"\"", "\""),
        Err(_) => unquoted(written).trim_end_matches(" &").to_owned(),
    };
    database::without_address(printable(&text).trim())
}

/// The rows of a file, in order. There is at least one.
#[derive(Debug)]
pub struct Table {
    pub name: String,
    pub rows: Vec<Row>,
    /// The lines above the data that were taken for a title.
    pub title_lines: Vec<usize>,
}

impl Table {
    /// Reads a file, or standard input for `-`. The database serves rows that have only a label.
    pub fn read(path: &Path, database: Option<&Database>) -> Result<Self, InputError> {
        Self::parse(&Source::read(path)?, database)
    }

    pub fn parse(source: &Source, database: Option<&Database>) -> Result<Self, InputError> {
        let name = source.name.clone();
        let layout = layout::read(&source.text).map_err(|fault| source.locate(fault))?;
        if layout.rows.is_empty() {
            return Err(InputError::new(format!("{name} holds no curve")));
        }
        if layout.rows.len() > limits::ROWS {
            let message = format!("{name} is past the limit of {} rows", limits::ROWS);
            return Err(InputError::new(message).with_help("split the file"));
        }
        Ok(Self {
            name,
            title_lines: layout
                .titles
                .iter()
                .map(|title| source.line_of(title))
                .collect(),
            rows: layout
                .rows
                .into_iter()
                .map(|raw| Row::new(raw, source, database))
                .collect(),
        })
    }

    /// The curve of a file whose rows all hold the same one.
    pub fn into_single_curve(self) -> Result<NamedCurve, InputError> {
        let count = self.rows.len();
        let mut single: Option<NamedCurve> = None;
        for row in self.rows {
            let curve = row.curve?;
            match &single {
                None => {
                    single = Some(NamedCurve {
                        label: row.label,
                        curve,
                    })
                }
                Some(first) if first.curve == curve => {}
                Some(_) => {
                    let message = format!("{} holds {count} curves, not one", self.name);
                    let help = "pick one with LABEL --database FILE, or run all with g2cert batch";
                    return Err(InputError::new(message).with_help(help));
                }
            }
        }
        single.ok_or_else(|| InputError::new(format!("{} holds no curve", self.name)))
    }
}

impl Database {
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Table::read(path, None).map(Self::from)
    }
}

impl From<Table> for Database {
    fn from(table: Table) -> Self {
        let mut curves = BTreeMap::new();
        for row in table.rows {
            let Some(label) = row.label else { continue };
            match curves.entry(label) {
                Entry::Vacant(entry) => drop(entry.insert(row.curve)),
                Entry::Occupied(mut entry) => {
                    if entry.get().as_ref().ok() != row.curve.as_ref().ok() {
                        let (name, line, label) = (&table.name, row.line, abridged(entry.key()));
                        let message = format!("{name}, line {line}: `{label}` names two curves");
                        *entry.get_mut() = Err(InputError::new(message));
                    }
                }
            }
        }
        Self {
            name: table.name,
            curves,
            api: None,
        }
    }
}
