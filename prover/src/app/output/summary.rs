//! The result of a run, for a terminal.

use super::json::{abscissa, route_name};
use crate::arith::notation::{counted, joined};
use crate::curve::{Curve, Point};
use crate::planner::outcome::Status;
use crate::planner::solution::{Obstacle, Solution};
use g2cert_check::Rank;
use g2cert_check::certificate::{Assumption, Int};

/// The width that lists and paragraphs are wrapped to.
pub const WIDTH: usize = 88;

const BY_QUOTIENT: &str = "C covers an elliptic curve of rank 0.";

pub fn solution(curve: &Curve, solution: &Solution) -> String {
    let points = counted(solution.points.len(), "rational point");
    let mut lines = vec![format!("C: {curve}"), String::new()];
    lines.push(match solution.status {
        Status::Proved if solution.points.is_empty() => format!(
            "Proved, {}: C has no rational point.\n{}",
            hypothesis(&solution.assumptions),
            why_empty(solution)
        ),
        Status::Proved => {
            format!(
                "Proved, {}: C has exactly {points}.",
                hypothesis(&solution.assumptions)
            )
        }
        Status::Incomplete => format!("Incomplete: {points} found, and there may be more."),
        Status::Unsupported => format!("Unsupported: {points} found, and there may be more."),
    });
    lines.extend(point_lines(&solution.points));
    if !solution.points.is_empty() && is_by_quotient(solution) {
        lines.extend([String::new(), BY_QUOTIENT.into()]);
    }
    for criterion in solution.unrefereed() {
        lines.extend([String::new(), format!("{criterion}.")]);
    }
    if let Some(rank) = solution.jacobian {
        lines.extend([String::new(), jacobian(rank)]);
    }
    if !solution.twists.is_empty() {
        lines.extend([String::new(), twist_table(solution)]);
    }
    if !solution.obstacles.is_empty() {
        lines.push(String::new());
        lines.extend(
            solution
                .obstacles
                .iter()
                .map(|o| format!("Open: {}", obstacle(o))),
        );
    }
    lines.join("\n")
}

/// Whether the proof is that of an elliptic quotient of rank 0, which needs no descent on J.
fn is_by_quotient(solution: &Solution) -> bool {
    let stored = solution.certificate.as_ref();
    let certificate = stored.and_then(|stored| stored.upgraded().ok());
    certificate.is_some_and(|c| c.bielliptic.is_some() && c.descent.is_none())
}

fn why_empty(solution: &Solution) -> String {
    let stored = solution.certificate.as_ref();
    match stored.and_then(|stored| stored.upgraded().ok()?.insoluble_at.clone()) {
        Some(Int(place)) if place == 0 => "It has no real point.".into(),
        Some(Int(p)) => format!("It has no point over Q_{p}."),
        None if is_by_quotient(solution) => BY_QUOTIENT.into(),
        None if solution.twists.is_empty() => "No twist survives the 2-descent.".into(),
        None => "Each twist that survives the 2-descent is empty.".into(),
    }
}

fn jacobian(rank: Rank) -> String {
    let at_most = if rank.rank.is_some() { "" } else { "at most " };
    let reason = match rank.bound < rank.selmer_bound {
        true => ", by its two elliptic quotients",
        false => "",
    };
    format!("J(Q) has rank {at_most}{}{reason}.", rank.bound)
}

/// `unconditionally`, or `assuming GRH for 1 field of degree 15`.
pub fn hypothesis(assumptions: &[Assumption]) -> String {
    let degree = |Assumption::Grh { field }: &Assumption| field.len().saturating_sub(1);
    let degrees = joined(assumptions.iter().map(degree), " and ");
    match assumptions.len() {
        0 => "unconditionally".to_owned(),
        1 => format!("assuming GRH for one field, of degree {degrees}"),
        count => format!("assuming GRH for {count} fields, of degrees {degrees}"),
    }
}

/// People count twists from 1.
pub fn obstacle(obstacle: &Obstacle) -> String {
    match obstacle.twist {
        Some(twist) => format!("twist {}: {}", twist + 1, obstacle.detail),
        None => obstacle.detail.clone(),
    }
}

/// The points, indented, as many to a line as fit.
pub fn point_lines(points: &[Point]) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for point in points.iter().map(Point::to_string) {
        match lines.last_mut() {
            Some(line) if line.len() + point.len() + 3 <= WIDTH => *line += &format!(", {point}"),
            Some(line) => {
                line.push(',');
                lines.push(format!("  {point}"));
            }
            None => lines.push(format!("  {point}")),
        }
    }
    lines
}

fn twist_table(solution: &Solution) -> String {
    let known = |rank: Option<usize>| rank.map_or("-".to_owned(), |rank| rank.to_string());
    let header = ["twist", "Selmer rank", "rank bound", "rank", "route", "x"].map(String::from);
    let rows = (1..).zip(&solution.twists).map(|(number, twist)| {
        vec![
            format!("{number}"),
            known(twist.selmer_rank),
            known(twist.rank_bound),
            known(twist.rank),
            twist.route.map_or("open", route_name).to_owned(),
            joined(twist.x.iter().map(abscissa), ", "),
        ]
    });
    aligned(
        &[header.to_vec()]
            .into_iter()
            .chain(rows)
            .collect::<Vec<_>>(),
    )
}

/// An indented table. Its rows have equally many cells.
pub fn aligned(rows: &[Vec<String>]) -> String {
    let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
    let columns = rows.first().map_or(0, Vec::len);
    let widths: Vec<usize> = (0..columns).filter_map(width).collect();
    let line = |row: &Vec<String>| {
        let padding = |cell: &str, width: usize| " ".repeat(width - cell.chars().count());
        let cells = row
            .iter()
            .zip(&widths)
            .map(|(cell, &w)| format!("  {cell}{}", padding(cell, w)));
        cells.collect::<String>().trim_end().to_owned()
    };
    joined(rows.iter().map(line), "\n")
}
