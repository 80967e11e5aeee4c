//! The HTML. Each page holds its own style and script, and loads nothing.

use super::row::INVALID;
use super::statistics::Statistics;
use super::{Row, figures};
use crate::app::batch::Status;
use crate::app::explain::escape_html;
use crate::arith::notation::{counted, joined};

const STYLE: &str = include_str!("site.css");
const SCRIPT: &str = include_str!("table.js");
const TABLE: &str = include_str!("table.html");

const END: &str = "</body>\n</html>\n";

/// `title` is text, and the rest is markup.
pub fn page(title: &str, style: &str, body: &str) -> String {
    format!("{}{body}{END}", head(title, style))
}

fn head(title: &str, style: &str) -> String {
    let title = escape_html(title);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <link rel=\"icon\" href=\"data:,\">\n<title>{title}</title>\n<style>\n{STYLE}{style}</style>\n\
         </head>\n<body>\n"
    )
}

/// With no "<" left, no label can end the element that holds the data.
pub fn row_data(row: &Row) -> String {
    let data = serde_json::to_string(row).expect("rows have only text as keys");
    data.replace('<', "\\u003c")
}

/// The first page, before and after the data of its rows.
pub fn index(statistics: &Statistics) -> [String; 2] {
    let title = "Rational points of genus 2 curves";
    let before = format!(
        "{}<main>\n<h1>{title}</h1>\n<p>{}</p>\n<div class=\"panels\">\n{}{}{}</div>\n{TABLE}</main>\n\
         <script type=\"application/json\" id=\"rows\">[",
        head(title, ""),
        summary(statistics),
        outcomes(statistics),
        obstacles(statistics),
        figures::all(statistics),
    );
    [
        before,
        format!("]</script>\n<script>\n{SCRIPT}</script>\n{END}"),
    ]
}

fn summary(statistics: &Statistics) -> String {
    let unrefereed = match statistics.proved_unrefereed {
        0 => String::new(),
        count => format!(" For {count} it rests on a criterion that is new and not refereed."),
    };
    let limits = statistics.time_limits.iter().copied();
    let limits = match joined(limits.map(f64::from_bits), " or ") {
        none if none.is_empty() => none,
        seconds => format!(" The open curves had a time limit of {seconds} s."),
    };
    format!(
        "All rational points are known for <b>{} of {}</b>; for {} of them the proof assumes GRH.{unrefereed}{limits} \
         The checker of g2cert {} verified every certificate when this page was made.",
        statistics.count(Status::Proved.name()),
        counted(statistics.rows, "curve"),
        statistics.proved_with_grh,
        env!("CARGO_PKG_VERSION")
    )
}

fn outcomes(statistics: &Statistics) -> String {
    let statuses = [
        (
            Status::Proved.name(),
            "the checker accepts a complete proof",
        ),
        (
            Status::Incomplete.name(),
            "there may be more points than those found",
        ),
        (
            Status::Unsupported.name(),
            "left out by an earlier version; running the batch again tries it",
        ),
        (Status::BadInput.name(), "the row holds no curve of genus 2"),
        (
            INVALID,
            "the certificate does not bear out the recorded result",
        ),
    ];
    let count = |(name, meaning)| (name, meaning, statistics.count(name));
    counts_table(
        "Outcomes",
        statuses.map(count).to_vec(),
        statistics.rows,
        "",
    )
}

fn obstacles(statistics: &Statistics) -> String {
    let mut counts: Vec<_> = (statistics.obstacles.iter())
        .map(|(kind, &count)| (kind.as_str(), meaning(kind), count))
        .collect();
    counts.sort_by_key(|&(_, _, count)| std::cmp::Reverse(count));
    let note = if counts.is_empty() {
        "No curve is open."
    } else {
        "An open curve may have several."
    };
    counts_table("Obstacles", counts, statistics.rows, note)
}

fn meaning(obstacle: &str) -> &'static str {
    match obstacle {
        "rank" => "a rank bound is too high for Chabauty’s method",
        "generators" => "a generator was not found",
        "selmer-gap" => "the known points of J fall short of its Selmer group",
        "empty-twist" => "a twist has no known point, but was not shown empty",
        "chabauty" => "no sieve and prime were found that finish a twist",
        "descent" => "a step of the descent failed",
        "time" => "the time limit was reached",
        "memory" => "the memory limit was reached",
        "crash" => "the worker process died",
        _ => "",
    }
}

/// Each line has a name, its meaning and a count. The name is a button that filters the table.
fn counts_table(title: &str, lines: Vec<(&str, &str, usize)>, total: usize, note: &str) -> String {
    let line = |&(name, meaning, count): &(&str, &str, usize)| {
        let (name, percent) = (escape_html(name), 100. * count as f64 / total as f64);
        format!(
            "<tr><th><button data-filter=\"{name}\">{name}</button></th><td class=\"meaning\">{meaning}</td>\
             <td class=\"number\">{count}</td><td class=\"number\">{percent:.1}%</td></tr>\n"
        )
    };
    let lines: String = lines
        .iter()
        .filter(|(_, _, count)| *count > 0)
        .map(line)
        .collect();
    format!(
        "<section><h3>{title}</h3><table>\n{lines}</table><p class=\"meaning\">{note}</p></section>\n"
    )
}
