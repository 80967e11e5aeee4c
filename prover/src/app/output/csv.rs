//! Results as CSV, for a spreadsheet or a data frame.

use crate::arith::notation::joined;
use crate::curve::{Curve, Point};

pub(crate) const HEADER: &str =
    "label,eqn,status,num_points,points,affine_points,assumes_grh,unrefereed,obstacles,seconds";

/// One line. What is not known stays empty.
#[derive(Default)]
pub(crate) struct Line<'a> {
    pub label: &'a str,
    pub curve: Option<&'a Curve>,
    pub status: &'a str,
    pub points: Option<&'a [Point]>,
    pub assumes_grh: Option<bool>,
    pub unrefereed: Vec<&'a str>,
    pub obstacles: Vec<&'a str>,
    pub seconds: Option<f64>,
}

impl std::fmt::Display for Line<'_> {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let triple = |point: &Point| format!("[{}]", joined(point.coordinates(), ","));
        let affine = |(curve, points): (&Curve, &[Point])| {
            joined(
                points
                    .iter()
                    .map(|point| super::paste::affine(curve, point)),
                ", ",
            )
        };
        let cells = [
            Some(self.label.to_owned()),
            self.curve.map(Curve::coefficient_lists),
            Some(self.status.to_owned()),
            self.points.map(|points| points.len().to_string()),
            (self.points).map(|points| format!("[{}]", joined(points.iter().map(triple), ","))),
            self.curve.zip(self.points).map(affine),
            self.assumes_grh.map(|grh| grh.to_string()),
            Some(self.unrefereed.join(" ")),
            Some(self.obstacles.join(" ")),
            self.seconds.map(|seconds| seconds.to_string()),
        ];
        let cells = cells.map(|text| cell(&text.unwrap_or_default()));
        formatter.write_str(&cells.join(","))
    }
}

/// Quoted as RFC 4180 says. An apostrophe keeps a spreadsheet from running the text as a formula.
fn cell(text: &str) -> String {
    let mut text = text.replace(char::is_control, " ");
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        text.insert(0, '\'');
    }
    match text.contains([',', ';', '"']) {
        true => format!("\"{}\"", text.replace('"', "\"\"")),
        false => text,
    }
}

#[cfg(test)]
mod tests {
    use super::cell;

    #[test]
    fn a_label_stays_one_cell_of_text() {
        assert_eq!(cell("169.a.169.1"), "169.a.169.1");
        assert_eq!(cell("a, \"b\"\nc"), "\"a, \"\"b\"\" c\"");
        assert_eq!(cell("=1+1"), "'=1+1");
        assert_eq!(cell("\t@SUM(1;2)"), "\"' @SUM(1;2)\"");
    }
}
