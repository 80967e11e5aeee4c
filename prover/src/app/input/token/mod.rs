//! Mathematics as people type or paste it, cut into tokens: ASCII, Unicode, LaTeX or code.

mod lexer;

use super::error::{Fault, Parsed, abridged};
use super::limits;
use super::source::spanning;
use rug::Rational;

pub(super) const NOT_UTF8: &str = "this is not UTF-8; save the file as UTF-8 or UTF-16";

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Kind {
    Number(Rational),
    Word(String),
    /// In one spelling: `^` for `**`, `-` for any dash, `∞` for `\infty`, and so on.
    Symbol(char),
    End,
}

#[derive(Clone, Debug)]
pub(super) struct Token<'a> {
    pub kind: Kind,
    pub text: &'a str,
    /// Whether more than a space parts it from the token before: a wide space, a quote or a `$`.
    is_set_off: bool,
}

/// A cursor over the tokens of a text. The last is `End`, which it never passes.
pub(super) struct Tokens<'a> {
    text: &'a str,
    tokens: Vec<Token<'a>>,
    position: usize,
    depth: usize,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str) -> Parsed<'a, Self> {
        if text.len() > limits::TEXT_BYTES {
            let limit = limits::TEXT_BYTES >> 20;
            return Err(Fault::new(
                text,
                format!("this text is past the limit of {limit} MiB"),
            ));
        }
        let text = text.trim();
        let mut tokens = lexer::tokens(text)?;
        // The punctuation of the sentence or statement that the text came from.
        while tokens
            .pop_if(|last| matches!(last.kind, Kind::Symbol('.' | ',' | ';')))
            .is_some()
        {}
        tokens.push(Token {
            kind: Kind::End,
            text: &text[text.len()..],
            is_set_off: false,
        });
        Ok(Self {
            text,
            tokens,
            position: 0,
            depth: 0,
        })
    }

    pub fn ahead(&self, distance: usize) -> &Kind {
        &self.tokens[(self.position + distance).min(self.tokens.len() - 1)].kind
    }

    /// Whether the next token stands apart from the last, as no factor of a product does. A line
    /// may break between two brackets.
    pub fn at_gap(&self) -> bool {
        let last = &self.tokens[self.position.saturating_sub(1)].kind;
        let between_brackets = (last, self.ahead(0)) == (&Kind::Symbol(')'), &Kind::Symbol('('));
        self.tokens[self.position].is_set_off && !between_brackets
    }

    pub fn position(&self) -> usize {
        self.position
    }

    /// Goes to an earlier or a later position within the same brackets.
    pub fn seek(&mut self, position: usize) {
        self.position = position.min(self.tokens.len() - 1);
    }

    /// The kinds of the tokens from here on.
    pub fn remaining(&self) -> impl Iterator<Item = &Kind> {
        self.tokens[self.position..].iter().map(|token| &token.kind)
    }

    /// The text of the next token.
    pub fn here(&self) -> &'a str {
        self.tokens[self.position].text
    }

    /// The text from the token `first` to the last one taken.
    pub fn since(&self, first: &'a str) -> &'a str {
        spanning(
            self.text,
            first,
            self.tokens[self.position.saturating_sub(1)].text,
        )
    }

    pub fn advance(&mut self) {
        self.position = (self.position + 1).min(self.tokens.len() - 1);
    }

    /// The next token, if it is one of these symbols.
    pub fn peek_symbol(&self, symbols: &str) -> Option<char> {
        match *self.ahead(0) {
            Kind::Symbol(symbol) if symbols.contains(symbol) => Some(symbol),
            _ => None,
        }
    }

    pub fn take_symbol(&mut self, symbols: &str) -> Option<char> {
        self.peek_symbol(symbols).inspect(|_| self.advance())
    }

    pub fn take_word(&mut self, word: &str) -> bool {
        let found = matches!(self.ahead(0), Kind::Word(next) if next.eq_ignore_ascii_case(word));
        self.position += usize::from(found);
        found
    }

    pub fn expect_symbol(&mut self, symbol: &str) -> Parsed<'a, ()> {
        let taken = self.take_symbol(symbol).map(drop);
        taken.ok_or_else(|| self.expected(&format!("`{symbol}`")))
    }

    pub fn take_number(&mut self, role: &str) -> Parsed<'a, Rational> {
        let Kind::Number(number) = self.ahead(0).clone() else {
            return Err(self.expected(role));
        };
        self.advance();
        Ok(number)
    }

    /// Takes an opening bracket, to be handed to [`Self::close`].
    pub fn open(&mut self) -> Parsed<'a, Token<'a>> {
        let bracket = self.tokens[self.position].clone();
        self.take_symbol("([{")
            .ok_or_else(|| self.expected("an opening bracket"))?;
        self.descend().map_err(|fault| Fault {
            at: bracket.text,
            ..fault
        })?;
        Ok(bracket)
    }

    /// Goes one level deeper, within the limit.
    pub fn descend(&mut self) -> Parsed<'a, ()> {
        self.depth += 1;
        if self.depth > limits::NESTING {
            let message = format!("brackets nest past the limit of {}", limits::NESTING);
            return Err(Fault::new(self.here(), message));
        }
        Ok(())
    }

    pub fn ascend(&mut self) {
        self.depth -= 1;
    }

    pub fn close(&mut self, bracket: &Token<'a>) -> Parsed<'a, ()> {
        let partner = match bracket.kind {
            Kind::Symbol('(') => ")",
            Kind::Symbol('[') => "]",
            _ => "}",
        };
        self.ascend();
        match self.take_symbol(partner) {
            Some(_) => Ok(()),
            None if self.at_end() => Err(Fault::new(bracket.text, "this bracket is never closed")),
            None => Err(self.expected(&format!("`{partner}`"))),
        }
    }

    pub fn at_end(&self) -> bool {
        *self.ahead(0) == Kind::End
    }

    pub fn finish(&self) -> Parsed<'a, ()> {
        if self.at_end() {
            return Ok(());
        }
        Err(Fault::new(
            self.here(),
            format!("unexpected `{}`", abridged(self.here())),
        ))
    }

    pub fn expected(&self, what: &str) -> Fault<'a> {
        let found = match self.ahead(0) {
            Kind::End => "the text ends".to_owned(),
            _ => format!("found `{}`", abridged(self.here())),
        };
        Fault::new(self.here(), format!("expected {what}, but {found}"))
    }
}
