//! An explanation as a LaTeX document, in ASCII.

use super::document::{Block, Document, Piece, Table, pieces, rewrite};
use crate::arith::notation::joined;

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[margin=2.5cm]{geometry}
\usepackage{amsmath,amssymb,amsthm,array}
\newtheorem*{theorem}{Theorem}
\setlength{\emergencystretch}{4em}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.5em}";

const REFERENCE_MARGINS: &str = r"\setlength{\leftmargin}{3.5em}\setlength{\labelwidth}{3em}";

/// The braces keep two hyphens of an option from becoming a dash.
const SPELLINGS: [(&str, &str); 11] = [
    ("--", "-{}-"),
    ("–", "--"),
    ("_", r"\_"),
    ("“", r"\emph{"),
    ("”", "}"),
    ("′", "$'$"),
    ("§", r"$\mathsection$"),
    ("ä", "\\\"a"),
    ("ü", "\\\"u"),
    ("é", r"\'e"),
    ("è", r"\`e"),
];

/// A longer number may break over lines.
const UNBROKEN_DIGITS: usize = 24;

/// A column with a longer cell has its cells broken over lines.
const UNBROKEN_CELL: usize = 28;

const TABLE_ROWS: usize = 16;

pub(super) fn render(document: &Document) -> String {
    format!(
        "{PREAMBLE}\n\\begin{{document}}\n\\begin{{center}}\\Large {}\\end{{center}}\n\n{}\n\\end{{document}}",
        inline(&document.title),
        blocks(&document.blocks)
    )
}

fn blocks(blocks: &[Block]) -> String {
    joined(blocks.iter().map(block), "\n\n")
}

fn block(block: &Block) -> String {
    match block {
        Block::Heading(title) => format!("\\subsection*{{{}}}", inline(title)),
        Block::Paragraph(text) => inline(text),
        Block::Display(text) => environment("quote", &format!("\\raggedright {}", inline(text))),
        Block::Theorem(inner) => environment("theorem", &blocks(inner)),
        Block::List(items) => {
            let items = items.iter().map(|item| format!("\\item {}", inline(item)));
            environment(
                "itemize",
                &format!("\\raggedright\n{}", joined(items, "\n")),
            )
        }
        Block::References(entries) => {
            let entry = |(key, text): &(&str, &str)| {
                format!("\\item[{{[{}]}}] {}", inline(key), inline(text))
            };
            let entries = joined(entries.iter().map(entry), "\n");
            environment(
                "list",
                &format!("{{}}{{{REFERENCE_MARGINS}}}\\raggedright\n{entries}"),
            )
        }
        Block::Table(inner) => table(inner),
        Block::Code(code) => environment("verbatim", code),
    }
}

fn environment(name: &str, body: &str) -> String {
    format!("\\begin{{{name}}}\n{body}\n\\end{{{name}}}")
}

/// A long table comes in parts, so that pages can break between them after one run of LaTeX.
fn table(table: &Table) -> String {
    let wraps = |column: usize| {
        table
            .rows
            .iter()
            .any(|row| row[column].chars().count() > UNBROKEN_CELL)
    };
    let columns = 0..table.header.len();
    let share = 0.5
        / columns
            .clone()
            .filter(|&column| wraps(column))
            .count()
            .max(1) as f64;
    let wide = format!(r">{{\raggedright\arraybackslash}}p{{{share:.2}\linewidth}}");
    let layout = joined(
        columns.map(|column| if wraps(column) { &wide } else { "l" }),
        "|",
    );
    let line = |cells: &Vec<String>| joined(cells.iter().map(|cell| inline(cell)), " & ") + r" \\";
    let part = |rows: &[Vec<String>]| {
        let (header, rows) = (line(&table.header), joined(rows.iter().map(line), "\n"));
        let tabular = format!(
            "\\small\\begin{{tabular}}{{{layout}}}\n{header} \\hline\n{rows}\n\\end{{tabular}}"
        );
        environment("center", &tabular)
    };
    joined(table.rows.chunks(TABLE_ROWS).map(part), "\n")
}

fn inline(text: &str) -> String {
    let words = |words: &str| {
        let respell = |words: String, (plain, latex): &(&str, &str)| words.replace(plain, latex);
        SPELLINGS.iter().fold(words.to_owned(), respell)
    };
    rewrite(text, words, |formula| format!("${}$", math(formula)))
}

fn math(formula: &str) -> String {
    let piece = |piece| match piece {
        Piece::Digits(digits) if digits.len() > UNBROKEN_DIGITS => {
            let groups = digits.as_bytes().chunks(8).map(String::from_utf8_lossy);
            joined(groups, "\\allowbreak%\n")
        }
        Piece::Digits(digits) => digits.to_owned(),
        Piece::Superscript(inner) => format!("^{{{}}}", math(inner)),
        Piece::Subscript(inner) => format!("_{{{}}}", math(inner)),
        Piece::Character(c) => command(c).map_or(c.to_string(), |name| format!("\\{name} ")),
    };
    pieces(formula).map(piece).collect()
}

fn command(symbol: char) -> Option<&'static str> {
    Some(match symbol {
        'δ' => "delta",
        'θ' => "theta",
        'κ' => "kappa",
        'λ' => "lambda",
        'ℓ' => "ell",
        'ξ' => "xi",
        'ω' => "omega",
        'ℚ' => "mathbb{Q}",
        'ℙ' => "mathbb{P}",
        '∞' => "infty",
        '≤' => "le",
        '·' => "cdot",
        _ => return None,
    })
}
