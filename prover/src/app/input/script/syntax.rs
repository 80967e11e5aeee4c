//! How a script comes apart into statements, and a statement into its two sides.

use crate::app::input::brackets;
use crate::app::input::source::{offset_in, spanning};

const PROMPTS: [&str; 10] = [
    "Copy content",
    "sage:",
    "....:",
    "magma:",
    "gp:",
    "gp >",
    "oscar:",
    "julia>",
    ">",
    "?",
];

/// Whether `next` carries on the expression of the line before it.
pub(in crate::app::input) fn continues(line: &str, next: &str) -> bool {
    line.trim_end().ends_with(['+', '-', '−', '*', '=', '\\'])
        || next
            .trim_start()
            .starts_with(['+', '-', '−', '*', '=', '&'])
}

pub(super) fn statements(text: &str) -> Vec<&str> {
    let mut statements: Vec<&str> = Vec::new();
    for piece in brackets::split(text, |c| c == ';' || c == '\n').parts {
        let after_semicolon = text[..offset_in(text, piece)].trim_end().ends_with(';');
        match statements.last_mut() {
            _ if piece.is_empty() => {}
            Some(last)
                if !after_semicolon
                    && (continues(last, piece) || piece.starts_with("where "))
                    && !last.ends_with("import *") =>
            {
                *last = spanning(text, last, piece);
            }
            _ => statements.push(piece),
        }
    }
    statements
}

pub(super) fn without_prompt(statement: &str) -> &str {
    let prompts = PROMPTS.iter();
    prompts.fold(statement.trim_start(), |text, prompt| {
        text.trim_start_matches(prompt).trim_start()
    })
}

/// The two sides of `=` or `:=`, after any prompt.
pub(in crate::app::input) fn assignment(statement: &str) -> Option<(&str, &str)> {
    let (target, expression) = without_prompt(statement).split_once('=')?;
    let sides = (target.trim_end_matches(':').trim(), expression.trim());
    (!expression.starts_with('=')).then_some(sides)
}

/// The names in a target such as `f`, `f, h`, `R<x>` or `R.<x>`. Any other has none.
pub(super) fn names_in(target: &str) -> Vec<&str> {
    let is_identifier = |text: &&str| {
        !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
    };
    let names = target.trim_end_matches('>').split([',', '<']);
    let names: Vec<&str> = names
        .map(|name| name.trim().trim_end_matches('.'))
        .collect();
    match names.iter().all(is_identifier) {
        true => names,
        false => Vec::new(),
    }
}
