//! Which cell of a row is the label, which the curve and which the points: by the names of the
//! columns where there are names, and otherwise by what the cells look like.

use super::likeness::{Likeness, is_lmfdb_label, likeness, looks_like_points};
use super::missing_h::MissingH;
use super::{RawRow, names};
use crate::app::input::brackets::unquoted;
use crate::app::input::error::{Fault, Parsed};
use crate::app::input::expression::NOT_OVER_Q;
use crate::app::input::prose;
use crate::app::input::spelling::{self, Part};
use crate::curve::Curve;

/// The positions of the columns that we use.
#[derive(Clone, Default)]
pub(super) struct Columns {
    pub label: Option<usize>,
    pub curve: Option<usize>,
    pub f: Option<usize>,
    pub h: Option<usize>,
    pub points: Option<usize>,
    pub field: Option<usize>,
    /// Empty if there is no header.
    pub names: Vec<String>,
}

impl Columns {
    /// `None` if none of the names is known.
    pub fn named<'a>(written: impl IntoIterator<Item = &'a str>) -> Option<Self> {
        let names: Vec<String> = written.into_iter().map(names::plain).collect();
        let find = |known: &[&str]| known.iter().find_map(|k| names.iter().position(|n| n == k));
        let part = |letter| names.iter().position(|name| names::is_part(name, letter));
        let f = part("f");
        // A column called "curve" holds the equation unless another does.
        let curve = find(&names::CURVE).or(find(&["curve"]).filter(|_| f.is_none()));
        let label = find(&names::LABEL).filter(|&label| Some(label) != curve);
        let points = find(&names::POINTS);
        let columns = Self {
            label,
            curve,
            f,
            h: part("h"),
            points,
            field: find(&names::FIELD),
            names,
        };
        label.or(curve).or(f).or(points).map(|_| columns)
    }

    pub fn names_curve(&self) -> bool {
        self.curve.or(self.f).is_some()
    }

    pub fn row<'a>(&self, text: &'a str, cells: &[&'a str]) -> RawRow<'a> {
        let cell = |column: Option<usize>| cells.get(column?).copied().filter(|c| !is_blank(c));
        let unclaimed: Vec<usize> = (0..cells.len())
            .filter(|&n| ![self.label, self.points].contains(&Some(n)) && !is_blank(cells[n]))
            .collect();
        let unclaimed_cells = || unclaimed.iter().map(|&n| cells[n]);
        let mut label = cell(self.label);
        let filled = |column: Option<usize>| cell(column).and(column);
        let column = match cell(self.curve) {
            Some(name) if is_lmfdb_label(unquoted(name)) => {
                label = label.or(Some(name));
                Ok(None)
            }
            // Of `f` and `sextic`, only the first goes with `h`.
            Some(curve) if cell(self.f).is_some() && Part::read(unquoted(curve)).is_ok() => {
                Ok(self.f)
            }
            _ if self.names_curve() => Ok(filled(self.curve).or(filled(self.f))),
            _ => self.likeliest_curve(cells, &unclaimed),
        };
        let mut h = MissingH::No;
        let curve = column.transpose().map(|column| {
            self.check_remarks(cells, column.clone()?)?;
            self.curve_at(cells, column?, &mut h)
        });
        if self.label.is_none() {
            label = label.or_else(|| unclaimed_cells().find(|cell| is_lmfdb_label(unquoted(cell))));
        }
        let mut points = cell(self.points);
        if self.names.is_empty() {
            label = label.or_else(|| likeliest_label(unclaimed_cells().collect()));
            points = unclaimed_cells().find(|cell| looks_like_points(unquoted(cell)));
        }
        RawRow {
            text,
            label,
            curve,
            points,
            h,
        }
    }

    /// Refuses a row whose other cells say that its curve is not the one written.
    fn check_remarks<'a>(&self, cells: &[&'a str], curve: usize) -> Parsed<'a, ()> {
        if let Some(&field) = self.field.and_then(|column| cells.get(column))
            && !(is_blank(field) || prose::names_q(field) || unquoted(field).starts_with('['))
        {
            return Err(Fault::new(field, NOT_OVER_Q));
        }
        let name = self.names.get(curve);
        let is_list = unquoted(cells[curve]).starts_with('[');
        if is_list && name.is_some_and(|name| prose::speaks_of_descending(name)) {
            return Err(prose::descending(cells[curve]));
        }
        // Under a name, a remark that only mentions a field may be about anything.
        let opens_with_field = |cell: &str| cell.starts_with("over ") || cell.starts_with("GF(");
        (0..cells.len())
            .filter(|&n| {
                n != curve && (n >= self.names.len() || opens_with_field(unquoted(cells[n])))
            })
            .try_for_each(|n| prose::harmless(cells[n]))
    }

    /// The one column that holds a curve. If none does, the first that looks as if it did.
    fn likeliest_curve<'a>(
        &self,
        cells: &[&'a str],
        columns: &[usize],
    ) -> Parsed<'a, Option<usize>> {
        let is_invariant = |n: usize| {
            self.names
                .get(n)
                .is_some_and(|name| names::is_invariant(name))
        };
        let likeness_of = |n: usize| match likeness(cells[n]) {
            _ if is_invariant(n) && unquoted(cells[n]).starts_with(['[', '{']) => Likeness::Other,
            likeness => likeness,
        };
        let best = columns.iter().map(|&n| likeness_of(n)).max();
        let Some(best) = best.filter(|&best| best > Likeness::Other) else {
            return Ok(None);
        };
        let candidates: Vec<usize> = (columns.iter().copied())
            .filter(|&n| likeness_of(n) == best)
            .collect();
        if let [only] = candidates[..] {
            return Ok(Some(only));
        }
        let mut found: Option<(usize, Curve)> = None;
        for &n in &candidates {
            match (&found, spelling::curve(unquoted(cells[n]))) {
                (Some((_, first)), Ok(second)) if *first != second => {
                    let fault = Fault::new(cells[n], "this is a second curve in one row");
                    return Err(fault.help("add a header that calls one column `eqn`"));
                }
                (None, Ok(curve)) => found = Some((n, curve)),
                _ => {}
            }
        }
        Ok(Some(found.map_or(candidates[0], |(n, _)| n)))
    }
}

pub(super) fn is_blank(cell: &str) -> bool {
    unquoted(cell).is_empty() || ["null", "None", "\\N"].contains(&cell)
}

/// The first cell of plain text, or a number if there is nothing else beside the curve.
fn likeliest_label(cells: Vec<&str>) -> Option<&str> {
    let is_plain = |cell: &&str| {
        likeness(cell) == Likeness::Other && !unquoted(cell).starts_with(['[', '{', '('])
    };
    let plain: Vec<&str> = cells.into_iter().filter(is_plain).collect();
    let is_text = |cell: &&str| unquoted(cell).parse::<f64>().is_err();
    plain
        .iter()
        .copied()
        .find(is_text)
        .or(plain.first().copied().filter(|_| plain.len() == 1))
}
