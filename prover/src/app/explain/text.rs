//! An explanation for a terminal.

use super::document::{Block, Document, rewrite};
use crate::app::output::summary::{WIDTH, aligned};
use crate::arith::notation::joined;

/// Holds a short formula together while lines are filled.
const TIE: char = '\u{a0}';

pub(super) fn render(document: &Document) -> String {
    let rule = "=".repeat(document.title.chars().count());
    format!("{}\n{rule}\n\n{}", document.title, blocks(&document.blocks))
}

fn blocks(blocks: &[Block]) -> String {
    joined(blocks.iter().map(block), "\n\n")
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(title) => {
            let title = plain(title);
            format!("{title}\n{}", "-".repeat(title.chars().count()))
        }
        Block::Paragraph(text) => filled(text, "", ""),
        Block::Display(text) => filled(text, "    ", "    "),
        Block::Theorem(inner) => format!("Theorem.\n{}", blocks(inner)),
        Block::List(items) => joined(items.iter().map(|item| filled(item, "  - ", "    ")), "\n"),
        Block::Table(table) => {
            let rows = [&table.header].into_iter().chain(&table.rows);
            aligned(
                &rows
                    .map(|row| row.iter().map(|cell| plain(cell)).collect())
                    .collect::<Vec<_>>(),
            )
        }
        Block::References(entries) => {
            let entry = |(key, text): &(&str, &str)| {
                filled(
                    text,
                    &format!("{:<8}", format!("  [{key}]")),
                    &" ".repeat(8),
                )
            };
            joined(entries.iter().map(entry), "\n")
        }
        Block::Code(code) => format!("    {code}"),
    }
}

fn plain(text: &str) -> String {
    rewrite(text, str::to_owned, math)
}

fn math(math: &str) -> String {
    math.replace('ℚ', "Q")
        .replace('ℙ', "P")
        .replace(['{', '}'], "")
}

fn filled(text: &str, first_indent: &str, indent: &str) -> String {
    let tied = |formula: &str| match formula.chars().count() {
        ..=60 => math(formula).replace(' ', &TIE.to_string()),
        _ => math(formula),
    };
    let mut lines: Vec<String> = Vec::new();
    for word in rewrite(text, str::to_owned, tied)
        .split(' ')
        .filter(|word| !word.is_empty())
    {
        match lines.last_mut() {
            Some(line) if line.chars().count() + word.chars().count() < WIDTH => {
                *line += &format!(" {word}");
            }
            Some(_) => lines.push(format!("{indent}{word}")),
            None => lines.push(format!("{first_indent}{word}")),
        }
    }
    lines.join("\n").replace(TIE, " ")
}
