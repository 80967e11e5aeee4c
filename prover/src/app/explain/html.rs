//! An explanation as HTML, with no scripts, fonts or images.

use super::document::{Block, Document, Piece, Table, pieces, rewrite};

/// The style of an explanation. It touches nothing outside `.explanation` and `.math`.
pub const STYLE: &str = "\
.explanation { font: 1.05rem/1.55 Georgia, 'Times New Roman', serif; overflow-wrap: anywhere }
.explanation h2 { font-size: 1.15rem; margin: 1.8rem 0 0.5rem }
.explanation .theorem { border-left: 3px solid #4a78b5; background: #4a78b514; padding: 0.1rem 1rem }
.explanation .display { margin-left: 1.5rem }
.explanation .scroll { overflow-x: auto }
.explanation table { border-collapse: collapse; font-size: 0.95rem; overflow-wrap: normal }
.explanation th, .explanation td { padding: 0.25rem 0.7rem; text-align: left; vertical-align: top }
.explanation th { border-bottom: 1px solid }
.explanation td { border-bottom: 1px solid #8884 }
.explanation dl { display: grid; grid-template-columns: max-content 1fr; gap: 0.4rem 0.8rem; font-size: 0.95rem }
.explanation dd { margin: 0 }
.explanation code { font-size: 0.85rem }
.math.short { white-space: nowrap }
.math sup, .math sub { line-height: 0 }
";

const PAGE_STYLE: &str = "\
:root { color-scheme: light dark }
body { max-width: 52rem; margin: 2rem auto; padding: 0 1rem }
h1 { font: 1.6rem Georgia, 'Times New Roman', serif }
";

pub(super) fn page(document: &Document) -> String {
    let title = escape_html(&document.title);
    format!(
        "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n\
         <meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n\
         <title>{title}</title>\n<style>\n{PAGE_STYLE}{STYLE}</style>\n</head>\n\
         <body>\n<h1>{title}</h1>\n{}\n</body>\n</html>",
        article(document)
    )
}

pub(super) fn article(document: &Document) -> String {
    format!(
        "<article class=\"explanation\">\n{}</article>",
        blocks(&document.blocks)
    )
}

fn blocks(blocks: &[Block]) -> String {
    blocks.iter().map(|inner| block(inner) + "\n").collect()
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(title) => element("h2", title),
        Block::Paragraph(text) => element("p", text),
        Block::Display(text) => format!("<p class=\"display\">{}</p>", inline(text)),
        Block::Theorem(inner) => {
            format!(
                "<section class=\"theorem\">\n<p><b>Theorem.</b></p>\n{}</section>",
                blocks(inner)
            )
        }
        Block::List(items) => {
            format!(
                "<ul>{}</ul>",
                items
                    .iter()
                    .map(|item| element("li", item))
                    .collect::<String>()
            )
        }
        Block::References(entries) => {
            let entry =
                |(key, text): &(&str, &str)| format!("<dt>[{key}]</dt>{}\n", element("dd", text));
            format!(
                "<dl>\n{}</dl>",
                entries.iter().map(entry).collect::<String>()
            )
        }
        Block::Table(inner) => table(inner),
        Block::Code(code) => format!(
            "<p class=\"display\"><code>{}</code></p>",
            escape_html(code)
        ),
    }
}

fn table(table: &Table) -> String {
    let row = |tag: &str, cells: &[String]| {
        format!(
            "<tr>{}</tr>\n",
            cells
                .iter()
                .map(|cell| element(tag, cell))
                .collect::<String>()
        )
    };
    let rows: String = table.rows.iter().map(|cells| row("td", cells)).collect();
    format!(
        "<div class=\"scroll\"><table>\n{}{rows}</table></div>",
        row("th", &table.header)
    )
}

fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{tag}>", inline(text))
}

fn inline(text: &str) -> String {
    rewrite(text, escape_html, math_html)
}

/// A formula such as `y^2 = x^5 - 1`, with italic letters and raised exponents.
pub fn math_html(formula: &str) -> String {
    let class = if formula.chars().count() <= 30 {
        "math short"
    } else {
        "math"
    };
    format!("<span class=\"{class}\">{}</span>", math(formula))
}

fn math(formula: &str) -> String {
    let piece = |piece| match piece {
        Piece::Digits(digits) => digits.to_owned(),
        Piece::Superscript(inner) => format!("<sup>{}</sup>", math(inner)),
        Piece::Subscript(inner) => format!("<sub>{}</sub>", math(inner)),
        Piece::Character('-') => "−".to_owned(),
        Piece::Character(c @ ('a'..='z' | 'A'..='Z' | 'α'..='ω')) => format!("<i>{c}</i>"),
        Piece::Character(c) => escape_html(&c.to_string()),
    };
    pieces(formula).map(piece).collect()
}

/// Text that stays text, in an element or in a quoted attribute.
pub fn escape_html(text: &str) -> String {
    let entities = [
        ('&', "&amp;"),
        ('<', "&lt;"),
        ('>', "&gt;"),
        ('"', "&quot;"),
        ('\'', "&#39;"),
    ];
    entities.iter().fold(text.to_owned(), |text, (c, entity)| {
        text.replace(*c, entity)
    })
}
