//! From characters to tokens.

use super::{Kind, NOT_UTF8, Token};
use crate::app::input::error::{Fault, Parsed};
use crate::app::input::{latex, limits};
use rug::Integer;
use rug::ops::Pow;

pub(super) fn tokens(text: &str) -> Parsed<'_, Vec<Token<'_>>> {
    let mut lexer = Lexer {
        text,
        rest: text,
        tokens: Vec::new(),
        in_gap: false,
    };
    while !lexer.rest.is_empty() {
        lexer.step()?;
    }
    Ok(lexer.tokens)
}

struct Lexer<'a> {
    text: &'a str,
    rest: &'a str,
    tokens: Vec<Token<'a>>,
    in_gap: bool,
}

impl<'a> Lexer<'a> {
    /// Reads one token, or passes over one piece of decoration.
    fn step(&mut self) -> Parsed<'a, ()> {
        let start = self.rest;
        let kind = match self.peek() {
            Some('0'..='9') => Some(self.number()?),
            Some(c) if c.is_ascii_alphabetic() && self.at_bare_argument() => {
                self.next().map(|letter| Kind::Word(letter.into()))
            }
            Some(c) if c.is_ascii_alphabetic() => Some(self.word()),
            Some('α'..='ω') => self.next().map(|letter| Kind::Word(letter.into())),
            Some(c) if superscript(c).is_some() => {
                self.push(Kind::Symbol('^'), &start[..0]);
                let digits = self.run(|c| superscript(c).is_some());
                let digits: String = digits.chars().filter_map(superscript).collect();
                Some(decimal(&digits, "", self.taken_from(start))?)
            }
            Some(char::REPLACEMENT_CHARACTER) => {
                self.next();
                return Err(Fault::new(self.taken_from(start), NOT_UTF8));
            }
            _ => self.symbol(),
        };
        if let Some(kind) = kind {
            self.push(kind, self.taken_from(start));
        }
        Ok(())
    }

    fn push(&mut self, kind: Kind, text: &'a str) {
        let is_set_off = std::mem::take(&mut self.in_gap);
        self.tokens.push(Token {
            kind,
            text,
            is_set_off,
        });
    }

    /// Passes over something that no product runs across.
    fn gap(&mut self) -> Option<Kind> {
        self.in_gap = true;
        None
    }

    /// A name, with any subscript.
    fn word(&mut self) -> Kind {
        let mut word = self.run(|c| c.is_ascii_alphanumeric() || c == '_');
        if word.ends_with('_')
            && let [b'{', index @ b'0'..=b'9', b'}', ..] = self.rest.as_bytes()
        {
            word.push(char::from(*index));
            self.rest = &self.rest[3..];
        }
        Kind::Word(word)
    }

    fn number(&mut self) -> Parsed<'a, Kind> {
        let start = self.rest;
        if self.at_bare_argument() {
            let digit = self.next().map(String::from).unwrap_or_default();
            return decimal(&digit, "", self.taken_from(start));
        }
        let whole = self.run(|c| c.is_ascii_digit());
        let mut fraction = String::new();
        if let [b'.', b'0'..=b'9', ..] = self.rest.as_bytes() {
            self.next();
            fraction = self.run(|c| c.is_ascii_digit());
        }
        decimal(&whole, &fraction, self.taken_from(start))
    }

    /// Whether a digit or a letter here is a whole argument of a LaTeX command, as in `\frac14`.
    fn at_bare_argument(&self) -> bool {
        let is_command = |token: &Token| {
            token.text.starts_with('\\')
                && matches!(&token.kind, Kind::Word(name) if name == "frac" || name == "binom")
        };
        match &self.tokens[..] {
            [.., last] if is_command(last) => true,
            [.., command, first] => is_command(command) && first.kind != Kind::Symbol('{'),
            _ => false,
        }
    }

    fn symbol(&mut self) -> Option<Kind> {
        let before = &self.text[..self.text.len() - self.rest.len()];
        let symbol = match self.next()? {
            '\\' => return self.command(),
            '*' if self.skip('*') => '^',
            // Magma's lists [* … *].
            '*' if self.skip(']') => ']',
            '=' if self.skip('=') => '=',
            // Julia's 1//2. With a space before it, it opens a comment.
            '/' if before.ends_with(|c: char| c.is_ascii_digit()) && self.skip('/') => '/',
            '[' if self.skip('*') => '[',
            // LaTeX's empty group only spaces a sign.
            '{' if before.trim_end().ends_with(['=', '&']) && self.skip('}') => return None,
            // Magma's &*[…] and &+[…].
            '&' if self.skip('*') => return Some(Kind::Word("prod".into())),
            '&' if self.at_summed_list() && self.skip('+') => {
                return Some(Kind::Word("sum".into()));
            }
            '&' if latex::is_alignment(before, self.rest) => return self.gap(),
            // A prime, as in f'(x), is no quote.
            '\'' | '’' if before.ends_with(char::is_alphabetic) && self.at_operator() => '\'',
            '"' | '\'' | '`' | '“' | '”' | '‘' | '’' | '$' | '@' => return self.gap(),
            '\u{200b}' | '\u{2061}'..='\u{2063}' => return None,
            '\t' if self.is_between_values() => ',',
            ' ' | '~' | '\u{a0}' | '\u{2009}' | '\u{200a}' | '\u{202f}' | '\u{205f}'
                if !before.ends_with([' ', '~', '\u{a0}']) =>
            {
                return None;
            }
            c if c.is_whitespace() || c == '~' => return self.gap(),
            c => c,
        };
        Some(Kind::Symbol(symbol))
    }

    fn at_argument(&self) -> bool {
        let last = self.tokens.last().map(|token| &token.kind);
        matches!(last, Some(Kind::Symbol('(' | '!' | ',')))
    }

    fn at_summed_list(&self) -> bool {
        let after_sign = self.rest.strip_prefix('+');
        after_sign.is_some_and(|rest| rest.trim_start().starts_with('['))
    }

    fn at_operator(&self) -> bool {
        let next = self.rest.trim_start();
        next.starts_with(['+', '-', '*', '/', '^', '(', '='])
    }

    /// Whether the tab just taken stands for a comma. As a space it would multiply f by h.
    fn is_between_values(&self) -> bool {
        let follows_value = self.tokens.last().is_some_and(|last| {
            let is_adjacent =
                last.text.as_bytes().as_ptr_range().end.wrapping_add(1) == self.rest.as_ptr();
            is_adjacent
                && matches!(
                    last.kind,
                    Kind::Number(_) | Kind::Word(_) | Kind::Symbol(')' | ']')
                )
        });
        follows_value
            && self
                .rest
                .starts_with(|c: char| c.is_alphanumeric() || "-([".contains(c))
    }

    /// What follows a backslash: a LaTeX command, or the escape of a quote or a line end.
    fn command(&mut self) -> Option<Kind> {
        let name = self.run(|c| c.is_ascii_alphabetic());
        let symbol = match name.as_str() {
            "cdot" | "times" => '*',
            "colon" => ':',
            "infty" => '∞',
            "pm" => '±',
            "emptyset" | "varnothing" => '∅',
            "lbrace" => '{',
            "rbrace" => '}',
            "frac" | "tfrac" | "dfrac" | "cfrac" | "nicefrac" => {
                return Some(Kind::Word("frac".into()));
            }
            "binom" | "tbinom" | "dbinom" => return Some(Kind::Word("binom".into())),
            name if latex::STYLES.contains(&name) => return None,
            name if latex::SPACES.contains(&name) => return self.gap(),
            name if latex::ANNOTATIONS.contains(&name) => {
                self.rest = latex::after_argument(self.rest);
                return self.gap();
            }
            "text" | "mbox" if latex::has_only_stops(self.rest) => {
                self.rest = latex::after_argument(self.rest);
                return self.gap();
            }
            // Magma's \[1, 2] is a list of integers.
            "" if self.at_argument() && self.skip('[') => '[',
            // The room that a line break may ask for.
            "" if self.rest.starts_with("\\[") => {
                self.rest = latex::after_argument(&self.rest[1..]);
                return self.gap();
            }
            "" => {
                let is_delimiter = self.rest.starts_with(['(', ')', '[', ']', '\\']);
                if is_delimiter || self.rest.starts_with([',', ';', ':', '!']) {
                    self.next();
                }
                self.in_gap |= is_delimiter;
                return None;
            }
            _ => return Some(Kind::Word(format!("\\{name}"))),
        };
        Some(Kind::Symbol(symbol))
    }

    fn peek(&self) -> Option<char> {
        Some(first_character(self.rest)?.0)
    }

    fn next(&mut self) -> Option<char> {
        let (c, rest) = first_character(self.rest)?;
        self.rest = rest;
        Some(c)
    }

    fn skip(&mut self, c: char) -> bool {
        self.peek() == Some(c) && self.next().is_some()
    }

    fn run(&mut self, belongs: impl Fn(char) -> bool) -> String {
        std::iter::from_fn(|| {
            self.peek()
                .filter(|&c| belongs(c))
                .and_then(|_| self.next())
        })
        .collect()
    }

    fn taken_from(&self, start: &'a str) -> &'a str {
        &start[..start.len() - self.rest.len()]
    }
}

/// The first character in its plainest spelling, and the rest of the text.
fn first_character(text: &str) -> Option<(char, &str)> {
    let json_escape = || {
        let code = u32::from_str_radix(text.strip_prefix("\\u")?.get(..4)?, 16).ok()?;
        Some((char::from_u32(code)?, 6))
    };
    let (c, length) = json_escape().or_else(|| text.chars().next().map(|c| (c, c.len_utf8())))?;
    let plain = match c {
        '\u{2010}'..='\u{2015}' | '−' | '⁻' | '₋' => '-',
        '⁺' | '₊' => '+',
        '·' | '×' | '⋅' | '∗' => '*',
        '⁄' | '∕' => '/',
        '∶' => ':',
        '𝑎'..='𝑧' => char::from(b'a' + (c as u32 - '𝑎' as u32) as u8),
        '𝐴'..='𝑍' => char::from(b'A' + (c as u32 - '𝐴' as u32) as u8),
        'ℎ' => 'h',
        // The full-width forms of ASCII.
        '\u{ff01}'..='\u{ff5e}' => char::from((c as u32 - 0xfee0) as u8),
        _ => c,
    };
    Some((plain, &text[length..]))
}

fn superscript(c: char) -> Option<char> {
    let digit = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().position(|raised| raised == c)?;
    char::from_digit(digit as u32, 10)
}

/// The exact value of `whole.fraction`, two runs of digits.
fn decimal<'a>(whole: &str, fraction: &str, at: &'a str) -> Parsed<'a, Kind> {
    if whole.len() + fraction.len() > limits::NUMBER_DIGITS {
        let message = format!(
            "this number is past the limit of {} digits",
            limits::NUMBER_DIGITS
        );
        return Err(Fault::new(at, message));
    }
    let digits: Integer = [whole, fraction]
        .concat()
        .parse()
        .map_err(|_| Fault::new(at, "this is not a number"))?;
    Ok(Kind::Number(match fraction.len() {
        0 => digits.into(),
        places => (digits, Integer::from(10).pow(places as u32)).into(),
    }))
}
