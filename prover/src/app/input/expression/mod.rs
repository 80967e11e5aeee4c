//! The grammar of polynomials and of lists of them.
//!
//! ```text
//! value   = list | sum
//! sum     = ["+"] product { ("+" | "-") product }
//! product = ["-"] power { ("*" | "/") ["-"] power | power }
//! power   = atom ["^" exponent]
//! atom    = number | variable | "(" sum ")" | call
//! ```
//!
//! `lists` has the lists, `calls` what opens with a name, and `rings` the rings that code names.

mod calls;
mod lists;
mod rings;
mod variables;

pub(super) use rings::NOT_OVER_Q;
pub(super) use variables::Variables;

use super::error::{Fault, Parsed};
use super::expansion::{Excess, Expansion, Monomial, Terms};
use super::limits;
use super::token::{Kind, Tokens};
use std::collections::BTreeMap;

/// What a text has defined so far.
#[derive(Default)]
pub(super) struct Scope<'a> {
    /// A definition that failed matters only if it is used.
    pub names: BTreeMap<&'a str, Parsed<'a, Name<'a>>>,
    /// The index of a list's first item, if the language is known.
    pub first_index: Option<usize>,
}

#[derive(Clone)]
pub(super) enum Name<'a> {
    /// Q or Z.
    Field,
    /// The polynomials over Q or Z.
    Ring,
    Value(Value<'a>),
}

#[derive(Clone)]
pub(super) struct Value<'a> {
    pub text: &'a str,
    pub shape: Shape<'a>,
}

#[derive(Clone)]
pub(super) enum Shape<'a> {
    Polynomial(Terms),
    List(Vec<Value<'a>>),
}

impl<'a> Value<'a> {
    pub fn polynomial(text: &'a str, terms: Terms) -> Self {
        let shape = Shape::Polynomial(terms);
        Self { text, shape }
    }

    pub fn is_number(&self) -> bool {
        matches!(&self.shape, Shape::Polynomial(terms) if terms.as_constant().is_some())
    }

    /// How many lists and polynomials it is made of.
    pub fn size(&self) -> usize {
        match &self.shape {
            Shape::Polynomial(_) => 1,
            Shape::List(items) => 1 + items.iter().map(Self::size).sum::<usize>(),
        }
    }

    /// The polynomial in x that this is, or whose ascending coefficients it lists.
    pub fn into_polynomial(self) -> Parsed<'a, Terms> {
        let coefficients = match self.shape {
            Shape::Polynomial(terms) if terms.is_in_x() => return Ok(terms),
            Shape::Polynomial(_) => {
                return Err(Fault::new(self.text, "expected a polynomial in x"));
            }
            Shape::List(coefficients) => coefficients,
        };
        let mut terms = Terms::default();
        for (x, entry) in (0..).zip(coefficients) {
            let number = match &entry.shape {
                Shape::Polynomial(constant) => constant.as_constant(),
                Shape::List(_) => None,
            };
            let number =
                number.ok_or_else(|| Fault::new(entry.text, "a coefficient must be a number"))?;
            if number != 0 {
                if x > limits::DEGREE {
                    return Err(Fault::new(entry.text, Excess::Degree.to_string()));
                }
                terms.0.insert(Monomial { x, y: 0, z: 0 }, number);
            }
        }
        Ok(terms)
    }
}

pub(super) struct Parser<'a, 'n> {
    pub tokens: Tokens<'a>,
    pub variables: Variables,
    scope: &'n Scope<'a>,
    /// The running names of the lists that are being built, the innermost last.
    bound: Vec<(String, Value<'a>)>,
    expansion: Expansion,
}

impl<'a, 'n> Parser<'a, 'n> {
    /// A parser for which the variables are x, y and z.
    pub fn new(text: &'a str, scope: &'n Scope<'a>) -> Parsed<'a, Self> {
        Ok(Self {
            tokens: Tokens::new(text)?,
            variables: Variables::Standard,
            scope,
            bound: Vec::new(),
            expansion: Expansion::default(),
        })
    }

    /// A parser for code, where a variable is a name like any other.
    pub fn of_code(text: &'a str, scope: &'n Scope<'a>) -> Parsed<'a, Self> {
        Ok(Self {
            variables: Variables::Declared,
            ..Self::new(text, scope)?
        })
    }

    /// A parser that takes the names of the variables from the text.
    pub fn of_formula(text: &'a str, scope: &'n Scope<'a>) -> Parsed<'a, Self> {
        let mut parser = Self::new(text, scope)?;
        parser.variables = Variables::used_in(&parser.tokens, scope);
        Ok(parser)
    }

    pub fn value(&mut self) -> Parsed<'a, Value<'a>> {
        let start = self.tokens.here();
        let shape = match self.list_ahead()? {
            Some(items) => Shape::List(items),
            None => Shape::Polynomial(self.sum()?),
        };
        Ok(Value {
            text: self.tokens.since(start),
            shape,
        })
    }

    /// The value that is all the rest of the text.
    pub fn whole_value(&mut self) -> Parsed<'a, Value<'a>> {
        let value = self.value()?;
        self.tokens.finish()?;
        Ok(value)
    }

    /// The left side minus the right, or the polynomial itself if there is no `=`.
    pub fn equation(&mut self) -> Parsed<'a, Terms> {
        let start = self.tokens.here();
        let left = self.sum()?;
        if self.tokens.take_symbol("=").is_none() {
            return Ok(left);
        }
        let right = self.sum()?;
        self.expand(start, |expansion| expansion.add(left, right.negated()))
    }

    fn sum(&mut self) -> Parsed<'a, Terms> {
        let start = self.tokens.here();
        self.tokens.take_symbol("+");
        let mut sum = self.product()?;
        while let Some(sign) = self.tokens.take_symbol("+-") {
            let term = self.product()?;
            let term = if sign == '-' { term.negated() } else { term };
            sum = self.expand(start, |expansion| expansion.add(sum, term))?;
        }
        Ok(sum)
    }

    fn product(&mut self) -> Parsed<'a, Terms> {
        let start = self.tokens.here();
        let mut product = self.signed_power()?;
        loop {
            let factor = match (self.tokens.take_symbol("*/"), self.tokens.ahead(0)) {
                (Some('/'), _) => self.reciprocal(Self::signed_power)?,
                (Some(_), _) => self.signed_power()?,
                (None, Kind::Word(word)) if KEYWORDS.contains(&word.as_str()) => {
                    return Ok(product);
                }
                (None, Kind::Word(_) | Kind::Symbol('(' | '{')) => self.juxtaposed()?,
                (None, Kind::Number(_)) => {
                    let message = "an operator or a comma is missing before this number";
                    return Err(Fault::new(self.tokens.here(), message));
                }
                (None, _) => return Ok(product),
            };
            product = self.expand(start, |expansion| expansion.multiply(&product, &factor))?;
        }
    }

    /// A factor with no sign before it. It must not be an equation's number, or a table's next cell.
    fn juxtaposed(&mut self) -> Parsed<'a, Terms> {
        let start = self.tokens.here();
        let is_set_off = self.tokens.at_gap();
        let is_bracketed = self.tokens.peek_symbol("(").is_some();
        let factor = self.power()?;
        let message = match is_bracketed && factor.as_constant().is_some() {
            true => "this may be a factor, or the number of the equation",
            false if is_set_off => "this stands apart, so it may or may not be a factor",
            false => return Ok(factor),
        };
        let fault = Fault::new(self.tokens.since(start), message);
        Err(fault.help("write * before a factor, and remove what is not part of the equation"))
    }

    fn reciprocal(&mut self, parse: fn(&mut Self) -> Parsed<'a, Terms>) -> Parsed<'a, Terms> {
        let start = self.tokens.here();
        let message = match parse(self)?.as_constant() {
            Some(divisor) if divisor != 0 => return Ok(Terms::constant(divisor.recip())),
            Some(_) => "division by zero",
            None => "only a number can be a divisor; clear the denominators first",
        };
        Err(Fault::new(self.tokens.since(start), message))
    }

    fn signed_power(&mut self) -> Parsed<'a, Terms> {
        match self.tokens.take_symbol("-") {
            Some(_) => Ok(self.power()?.negated()),
            None => self.power(),
        }
    }

    fn power(&mut self) -> Parsed<'a, Terms> {
        let start = self.tokens.here();
        let Some(mut variables) = self.variables() else {
            let base = self.atom()?;
            return self.raised(start, base);
        };
        // In xz^5 the exponent belongs to z alone.
        let last = self.raised(start, variables.pop().unwrap_or_default())?;
        self.expand(start, |expansion| {
            variables
                .iter()
                .try_fold(last, |product, next| expansion.multiply(&product, next))
        })
    }

    fn raised(&mut self, start: &'a str, base: Terms) -> Parsed<'a, Terms> {
        if self.tokens.take_symbol("^").is_none() {
            return Ok(base);
        }
        let exponent = self.exponent()?;
        self.expand(start, |expansion| expansion.power(&base, exponent))
    }

    fn exponent(&mut self) -> Parsed<'a, u32> {
        let start = self.tokens.here();
        let exponent = match self.tokens.ahead(0) {
            Kind::Symbol('(' | '{') | Kind::Word(_) => self.atom()?,
            _ => Terms::constant(self.tokens.take_number("a whole number as the exponent")?),
        };
        natural(&exponent).ok_or_else(|| {
            let message = "an exponent must be a whole number, and not negative";
            Fault::new(self.tokens.since(start), message)
        })
    }

    /// Takes a word made of variables.
    fn variables(&mut self) -> Option<Vec<Terms>> {
        let Kind::Word(word) = self.tokens.ahead(0) else {
            return None;
        };
        if self.is_defined(word) {
            return None;
        }
        let variables = self.variables.factors(word)?;
        self.tokens.advance();
        Some(variables)
    }

    fn is_defined(&self, word: &str) -> bool {
        self.scope.names.contains_key(word) || self.bound.iter().any(|(name, _)| name == word)
    }

    fn lookup(&self, word: &str) -> Option<Parsed<'a, Name<'a>>> {
        let bound = self.bound.iter().rfind(|(name, _)| name == word);
        let bound = bound.map(|(_, value)| Ok(Name::Value(value.clone())));
        bound.or_else(|| self.scope.names.get(word).cloned())
    }

    fn atom(&mut self) -> Parsed<'a, Terms> {
        let start = self.tokens.here();
        let terms = match self.tokens.ahead(0) {
            Kind::Symbol('(' | '{') => return self.bracketed(),
            Kind::Word(word) => self.call(&word.clone())?,
            _ => Terms::constant(
                self.tokens
                    .take_number("a number, a variable or a bracket")?,
            ),
        };
        self.expand(start, |expansion| expansion.admit(&terms))?;
        Ok(terms)
    }

    fn bracketed(&mut self) -> Parsed<'a, Terms> {
        let bracket = self.tokens.open()?;
        let start = self.tokens.here();
        let mut inner = self.sum()?;
        if self.tokens.take_word("\\over") {
            let reciprocal = self.reciprocal(Self::sum)?;
            inner = self.expand(start, |expansion| expansion.multiply(&inner, &reciprocal))?;
        } else if self.tokens.take_word("\\choose") {
            let bottom = self.sum()?;
            inner = self.binomial(start, &inner, &bottom)?;
        }
        self.tokens.close(&bracket)?;
        Ok(inner)
    }

    /// Does arithmetic, and blames the text since `start` if it passes a limit.
    fn expand<T>(
        &mut self,
        start: &'a str,
        operation: impl FnOnce(&mut Expansion) -> Result<T, Excess>,
    ) -> Parsed<'a, T> {
        operation(&mut self.expansion)
            .map_err(|excess| Fault::new(self.tokens.since(start), excess.to_string()))
    }
}

/// Words that end an expression.
const KEYWORDS: [&str; 3] = ["for", "\\over", "\\choose"];

/// Reads a whole text as a polynomial in x, or as its ascending coefficients.
pub(super) fn polynomial(text: &str) -> Parsed<'_, Terms> {
    let scope = Scope::default();
    Parser::new(text, &scope)?.whole_value()?.into_polynomial()
}

/// A whole number that is not negative. A huge one is clamped with its parity, which is all that
/// matters of an exponent when the base is 0 or ±1.
fn natural(terms: &Terms) -> Option<u32> {
    let number = terms.as_constant().filter(|n| n.is_integer() && *n >= 0)?;
    let clamped = u32::MAX - u32::from(number.numer().is_even());
    Some(number.numer().to_u32().unwrap_or(clamped))
}
