//! Cutting text at separators that stand outside brackets and quotes.
//!
//! Tables, JSON and the lists of Magma, Sage and GP all come apart this way. The parts are slices
//! of the file, so a fault in one knows its line, and a bad part leaves its neighbours readable.

use super::limits;

/// Follows the brackets and quotes of a text, one character at a time.
#[derive(Default)]
struct Scanner {
    depth: usize,
    quote: Option<char>,
    escaped: bool,
    /// The last character that was not a plain space.
    previous: Option<char>,
    stray_closer: bool,
}

impl Scanner {
    fn is_outside(&self) -> bool {
        self.depth == 0 && self.quote.is_none()
    }

    fn feed(&mut self, c: char) {
        match (self.quote, c) {
            (Some(_), _) if self.escaped => self.escaped = false,
            (Some(_), '\\') => self.escaped = true,
            (Some(quote), _) if c == quote => self.quote = None,
            (Some(_), _) => {}
            (None, '"' | '\'') if self.at_value_start(c) => self.quote = Some(c),
            (None, '(' | '[' | '{') => self.depth += 1,
            (None, ')' | ']' | '}') if self.depth == 0 => self.stray_closer = true,
            (None, ')' | ']' | '}') => self.depth -= 1,
            (None, _) => {}
        }
        if c != ' ' {
            self.previous = Some(c);
        }
    }

    /// A quote elsewhere is an apostrophe or an inch mark. CSV's `""` closes and reopens.
    fn at_value_start(&self, quote: char) -> bool {
        self.previous
            .is_none_or(|c| c == quote || "\t\n,;:|=([{*".contains(c))
    }
}

pub(super) struct Split<'a> {
    /// Trimmed. Past the limit on rows, the last holds all the rest.
    pub parts: Vec<&'a str>,
    pub balanced: bool,
}

pub(super) fn split(text: &str, is_separator: impl Fn(char) -> bool) -> Split<'_> {
    let mut scanner = Scanner::default();
    let mut parts = Vec::new();
    let mut start = 0;
    for (position, c) in text.char_indices() {
        // LaTeX's `\,` and `\;` are spaces.
        let is_space = ",;:".contains(c) && text[..position].ends_with('\\');
        if scanner.is_outside() && is_separator(c) && !is_space && parts.len() < limits::ROWS {
            parts.push(text[start..position].trim());
            start = position + c.len_utf8();
        }
        scanner.feed(c);
    }
    parts.push(text[start..].trim());
    Split {
        parts,
        balanced: scanner.is_outside() && !scanner.stray_closer,
    }
}

/// The bracketed value that the text opens with, and what follows it.
pub(super) fn leading_value(text: &str) -> Option<(&str, &str)> {
    if !text.starts_with(['(', '[', '{']) {
        return None;
    }
    let mut scanner = Scanner::default();
    let (last, _) = text.char_indices().find(|&(_, c)| {
        scanner.feed(c);
        scanner.is_outside()
    })?;
    Some(text.split_at(last + 1))
}

/// The items of a list or the entries of an object, if the text is exactly one.
pub(super) fn items(text: &str) -> Option<Vec<&str>> {
    let (value, "") = leading_value(text)? else {
        return None;
    };
    let padding = |c: char| c.is_whitespace() || c == '\\' || c == '*';
    let parts = split(&value[1..value.len() - 1], |c| c == ',').parts;
    let mut items: Vec<&str> = parts
        .into_iter()
        .map(|part| part.trim_matches(padding))
        .collect();
    items.pop_if(|last| last.is_empty());
    Some(items)
}

/// A key of an object and its value, both as written.
pub(super) struct Entry<'a> {
    pub key: &'a str,
    pub value: &'a str,
}

/// The entries of a JSON object or a Python dictionary, if the text is exactly one.
pub(super) fn entries(text: &str) -> Option<Vec<Entry<'_>>> {
    let entry = |item| match split(item, |c| c == ':').parts[..] {
        [key, value] => Some(Entry { key, value }),
        _ => None,
    };
    text.starts_with('{')
        .then(|| items(text))??
        .into_iter()
        .map(entry)
        .collect()
}

pub(super) fn has_open_quote(text: &str) -> bool {
    let mut scanner = Scanner::default();
    text.chars().for_each(|c| scanner.feed(c));
    scanner.quote == Some('"')
}

/// The text inside any quotes, with its escapes as they are.
pub(super) fn unquoted(text: &str) -> &str {
    let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or_else(|| inside('\'')).unwrap_or(text).trim()
}
