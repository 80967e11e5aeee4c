//! Curves and points, from the command line and from people's files. `docs/input.md` lists the
//! spellings, the layouts and the limits.

mod brackets;
mod comments;
mod database;
mod definitions;
mod error;
mod expansion;
mod expression;
mod latex;
mod layout;
pub mod limits;
pub(crate) mod lmfdb;
mod numbering;
mod parts;
mod points;
mod prose;
mod rows;
mod script;
mod source;
mod spelling;
#[cfg(test)]
mod tests;
mod token;

pub use database::Database;
pub use error::{Fault, InputError, printable};
pub use points::WrittenPoint;
pub use rows::{Row, Table};
pub use source::{Source, read_bytes};

use crate::curve::Curve;
use error::abridged;
use std::path::Path;

/// A curve, with its label if it came with one.
#[derive(Clone, Debug)]
pub struct NamedCurve {
    pub label: Option<String>,
    pub curve: Curve,
}

/// Reads a curve in any spelling.
pub fn parse_curve(text: &str) -> Result<Curve, InputError> {
    let source = Source::argument("curve", text);
    spelling::curve(&source.text).map_err(|fault| source.locate(fault))
}

/// Reads a list of points in any spelling.
pub fn parse_points(source: &Source) -> Result<Vec<WrittenPoint>, InputError> {
    // A file that we exported has its points after its curve.
    let after_curve = |fault| match layout::read(&source.text).ok().map(|layout| layout.rows) {
        Some(rows) if rows.len() == 1 && rows[0].has_curve_or_label() => {
            points::points(brackets::unquoted(rows[0].points.ok_or(fault)?))
        }
        _ => Err(fault),
    };
    let points = points::points(&source.text).or_else(after_curve);
    points.map_err(|fault| source.locate(fault))
}

/// Reads a polynomial in x, or its ascending coefficients.
pub fn parse_polynomial(name: &str, text: &str) -> Result<Vec<rug::Rational>, InputError> {
    let source = Source::argument(name, text);
    let terms = expression::polynomial(&source.text);
    Ok(terms
        .map_err(|fault| source.locate(fault))?
        .coefficient_of_y(0))
}

/// Whether an argument names something to read: a file, a pipe, or `-` for standard input.
pub fn is_file(argument: &str) -> bool {
    argument == "-" || Path::new(argument).exists()
}

/// Reads the `CURVE` of a command: a label of the database or its page's address, a file that holds one curve, or the
/// curve itself.
pub fn read_curve(argument: &str, database: Option<&Database>) -> Result<NamedCurve, InputError> {
    let trimmed = &*database::without_address(argument.trim());
    if database.is_some_and(|database| database.contains(trimmed)) {
        return labelled_curve(trimmed, database);
    }
    if is_file(argument) {
        return Table::read(Path::new(argument), database)?.into_single_curve();
    }
    // Several lines, or an environment, are read as a file would be.
    if trimmed.contains('\n') || latex::is_document(trimmed) {
        let source = Source::argument("curve", argument);
        return Table::parse(&source, database)?.into_single_curve();
    }
    match parse_curve(argument) {
        Ok(curve) => Ok(NamedCurve { label: None, curve }),
        Err(_) if trimmed.contains("lmfdb.org") => {
            let message = format!("`{}` is not the page of one curve", abridged(trimmed));
            Err(InputError::new(message)
                .with_help("it should end as /Genus2Curve/Q/169/a/169/1 does"))
        }
        Err(error) if trimmed.is_empty() || trimmed.contains(['^', '=', '[', '*', '+', '²']) => {
            Err(error)
        }
        Err(_)
            if database.is_some_and(Database::is_file)
                || lmfdb::Label::parse(trimmed).is_some() =>
        {
            labelled_curve(trimmed, database)
        }
        Err(error) if trimmed.contains(['(', '⁵', '⁶']) => Err(error),
        Err(_) => {
            let message = format!("`{}` is neither a curve nor a file", abridged(trimmed));
            Err(InputError::new(message).with_help("a curve looks like \"y^2 + y = x^5 - x\""))
        }
    }
}

fn labelled_curve(label: &str, database: Option<&Database>) -> Result<NamedCurve, InputError> {
    let curve = database::resolve(label, database)?;
    Ok(NamedCurve {
        label: Some(printable(label)),
        curve,
    })
}
