//! The comments of Magma, Sage, GP and LaTeX, and the fences of Markdown.

use super::latex;

/// Keeps every line in its place, so that errors name the file's own line numbers.
pub(super) fn without_comments(text: &str) -> String {
    // What opens a comment in GP breaks a line in LaTeX.
    let is_latex = latex::is_document(text);
    let markers = ["#", "//", "```", "% ", if is_latex { "%" } else { "\\\\" }];
    let mut kept = String::with_capacity(text.len() + 1);
    let mut in_block = false;
    for line in text.lines() {
        let is_comment = |line: &str| {
            let start = line.trim_start();
            markers.iter().any(|marker| start.starts_with(marker))
        };
        if in_block || !is_comment(line) {
            let line = outside_blocks(line, &mut in_block);
            kept += match is_latex {
                _ if is_comment(&line) => "",
                true => line.split('%').next().unwrap_or_default(),
                false => before_remark(&line),
            };
        }
        kept.push('\n');
    }
    kept
}

/// The line without what stands between `/*` and `*/`. In a cell of a table they are text.
fn outside_blocks(mut line: &str, in_block: &mut bool) -> String {
    let mut kept = String::new();
    loop {
        if *in_block {
            let Some((_, rest)) = line.split_once("*/") else {
                return kept;
            };
            (line, *in_block) = (rest, false);
        }
        match line.split_once("/*") {
            Some((code, rest)) if opens_block(code) => {
                kept += code;
                (line, *in_block) = (rest, true);
            }
            _ => return kept + line,
        }
    }
}

fn opens_block(before: &str) -> bool {
    let is_code = before.contains('=') && before.ends_with([' ', ';']);
    before.trim().is_empty()
        || (is_code && !before.contains(['"', '\t', '#']) && !before.contains("//"))
}

/// Cuts a comment that follows mathematics. A `#` in a label and Julia's `1//2` stay.
fn before_remark(line: &str) -> &str {
    let is_remark = |marker: &str| {
        let (before, after) = line.split_once(marker)?;
        let follows_statement =
            before.contains('=') && before.trim_end().ends_with([';', ')', ']']);
        let follows_code = match marker {
            " #" => before.contains([']', ')', '^', '=']),
            _ => before.trim_end().ends_with([';', ',', ']']),
        };
        let in_cell = before.matches('"').count() % 2 == 1
            || after.contains('\t')
            || (after.contains('[') && !follows_statement);
        (follows_code && !in_cell).then_some(before)
    };
    [" #", "//", "\\\\"]
        .into_iter()
        .find_map(is_remark)
        .unwrap_or(line)
}
