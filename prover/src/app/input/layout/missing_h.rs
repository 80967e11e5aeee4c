//! A cell that gives f alone. Its h is that of a named column, or 0 if no other cell could be h.

use super::columns::{Columns, is_blank};
use super::{RawRow, names};
use crate::app::input::brackets::unquoted;
use crate::app::input::definitions::Definition;
use crate::app::input::error::{Fault, Parsed};
use crate::app::input::spelling::{self, Part};
use crate::curve::Curve;

/// Whether a row gives f alone, so that h is taken to be 0.
#[derive(Clone, Copy)]
pub(super) enum MissingH<'a> {
    No,
    /// It does, and this cell is a number, which is h only if its column is.
    BesideNumber(&'a str),
    /// It does, and a cell looks like h.
    BesidePolynomial,
}

impl Columns {
    /// The curve of this cell, with h from another if this one is f alone.
    pub fn curve_at<'a>(
        &self,
        cells: &[&'a str],
        column: usize,
        missing: &mut MissingH<'a>,
    ) -> Parsed<'a, Curve> {
        let cell = unquoted(cells[column]);
        let columns_of_h = self.names.iter().filter(|name| names::is_part(name, "h"));
        let h = self.h.filter(|_| columns_of_h.count() == 1);
        let h = h.and_then(|n| cells.get(n)).filter(|h| !is_blank(h));
        if let Some(h) = h
            && Part::read(cell).is_ok()
        {
            return spelling::curve_from_parts(cell, unquoted(h));
        }
        let curve = spelling::curve(cell)?;
        let is_pair = cell.starts_with(['[', '{']) && Part::read(cell).is_err();
        let is_equation = cell.contains('=') && Definition::of(cell).is_none();
        let is_whole = is_pair || (is_equation && Some(column) != self.f) || cell.contains("Curve");
        if is_whole || !curve.h.is_empty() {
            return Ok(curve);
        }
        if let Some(h) =
            h.filter(|h| !Part::read(unquoted(h)).is_ok_and(|h| h.coefficients.is_empty()))
        {
            return Err(doubtful_h(h));
        }
        for n in 0..cells.len() {
            match self.resemblance(cells, column, n) {
                MissingH::No => {}
                found @ MissingH::BesideNumber(_) => *missing = found,
                found @ MissingH::BesidePolynomial => {
                    *missing = found;
                    return Err(doubtful_h(cells[n]));
                }
            }
        }
        Ok(curve)
    }

    /// How much cell `n` looks like the h of the f in `column`.
    fn resemblance<'a>(&self, cells: &[&'a str], column: usize, n: usize) -> MissingH<'a> {
        let definition = Definition::of(unquoted(cells[n]));
        let text = definition
            .as_ref()
            .map_or(unquoted(cells[n]), |d| d.formula);
        let name = definition
            .map(|d| names::plain(d.name))
            .or(self.names.get(n).cloned());
        let is_claimed = [self.label, self.points, self.field, Some(column)].contains(&Some(n));
        if is_claimed || name.as_deref().is_some_and(names::is_invariant) {
            return MissingH::No;
        }
        let Ok(part) = Part::read(text) else {
            return MissingH::No;
        };
        let is_label = part.is_letter() && !cells[column].contains(text);
        if is_label || !(1..=4).contains(&part.coefficients.len()) {
            return MissingH::No;
        }
        let is_number = part.coefficients.len() == 1 && !text.starts_with('[');
        let is_suspect = match name {
            Some(genus) if genus == "g" && text == "2" => false,
            // A name such as `sextic` says that nothing is missing, but `f` does not.
            Some(name) => {
                names::may_be_coefficient(&name)
                    || (self.curve.is_none() && n.abs_diff(column) == 1)
            }
            None => n == column + 1,
        };
        match is_number && !is_suspect {
            true => MissingH::BesideNumber(cells[n]),
            false => MissingH::BesidePolynomial,
        }
    }
}

/// If a column may hold h in one row, so may the plain number that it holds in another.
pub(super) fn share_doubts(rows: &mut [RawRow]) {
    if rows
        .iter()
        .any(|row| matches!(row.h, MissingH::BesidePolynomial))
    {
        for row in rows {
            if let MissingH::BesideNumber(cell) = row.h {
                row.curve = Some(Err(doubtful_h(cell)));
            }
        }
    }
}

fn doubtful_h(cell: &str) -> Fault<'_> {
    Fault::new(
        cell,
        "this cell may or may not be the h of y^2 + h(x)y = f(x)",
    )
    .help("call the columns `f` and `h` in a header, or give whole equations")
}
