//! Lists: written out, as a range, built from another list, or by name.
//!
//! ```text
//! list = "[" [field "|"] items "]" | name {"[" index "]"} | range(…) | Reverse(list)
//! items = value, … | sum ".." sum | value (":" | "for") name "in" list
//! ```

use super::rings::NOT_OVER_Q;
use super::{Name, Parser, Shape, Value, natural};
use crate::app::input::error::{Fault, Parsed};
use crate::app::input::expansion::{Excess, Expansion, Terms};
use crate::app::input::limits;
use crate::app::input::token::Kind;

impl<'a> Parser<'a, '_> {
    /// Whether a list in brackets comes next. Python's `([…], […])` and PostgreSQL's
    /// `{{…}, {…}}` count, but a group of LaTeX, which has no comma, does not.
    pub fn at_list(&mut self) -> bool {
        let opening = self.tokens.peek_symbol("([{");
        let position = self.tokens.position();
        self.tokens.advance();
        let is_list = match opening {
            Some('(') if self.tokens.peek_symbol("[").is_some() => true,
            Some('(') => {
                self.at_range() || self.find_ahead(|kind| *kind == Kind::Symbol(',')).is_some()
            }
            Some('{') => {
                self.find_ahead(|kind| matches!(kind, Kind::Word(_)))
                    .is_none()
                    || self.find_ahead(|kind| *kind == Kind::Symbol(',')).is_some()
            }
            opening => opening.is_some(),
        };
        self.tokens.seek(position);
        is_list
    }

    /// Takes a list of any kind, if one comes next.
    pub(super) fn list_ahead(&mut self) -> Parsed<'a, Option<Vec<Value<'a>>>> {
        if self.at_list() {
            return self.list().map(Some);
        }
        let (start, position) = (self.tokens.here(), self.tokens.position());
        if self.tokens.take_word("Reverse") || self.tokens.take_word("reversed") {
            let bracket = self.tokens.open()?;
            let items = self.required_list()?;
            self.tokens.close(&bracket)?;
            return Ok(Some(items.into_iter().rev().collect()));
        }
        if self.tokens.take_word("range") {
            let bracket = self.tokens.open()?;
            let mut ends = [0, self.integer()?];
            if self.tokens.take_symbol(",").is_some() {
                ends = [ends[1], self.integer()?];
            }
            self.tokens.close(&bracket)?;
            return self.range(start, ends[0], ends[1] - 1).map(Some);
        }
        match self.defined_value()?.map(|value| value.shape) {
            Some(Shape::List(items)) => Ok(Some(items)),
            _ => {
                self.tokens.seek(position);
                Ok(None)
            }
        }
    }

    pub(super) fn required_list(&mut self) -> Parsed<'a, Vec<Value<'a>>> {
        self.list_ahead()?
            .ok_or_else(|| self.tokens.expected("a list"))
    }

    /// Values in any kind of brackets.
    pub fn list(&mut self) -> Parsed<'a, Vec<Value<'a>>> {
        let start = self.tokens.here();
        let bracket = self.tokens.open()?;
        self.universe()?;
        let is_binder = |kind: &Kind| match kind {
            Kind::Word(word) => word == "for",
            kind => *kind == Kind::Symbol(':'),
        };
        let values = match self.find_ahead(is_binder) {
            Some(length) => self.built(start, length)?,
            None => self.items(start)?,
        };
        self.tokens.close(&bracket)?;
        Ok(values)
    }

    /// Passes over the ring in Magma's `[Rationals() | …]`.
    fn universe(&mut self) -> Parsed<'a, ()> {
        let first = self.find_ahead(|kind| matches!(kind, Kind::Symbol('|' | ':')));
        if first.is_none_or(|at| *self.tokens.ahead(at) == Kind::Symbol(':')) {
            return Ok(());
        }
        let start = self.tokens.here();
        match self.ring() {
            Ok(Some(_)) => self.tokens.expect_symbol("|"),
            _ => Err(Fault::new(start, NOT_OVER_Q)),
        }
    }

    fn at_range(&self) -> bool {
        let stop = self.find_ahead(|kind| *kind == Kind::Symbol('.'));
        stop.is_some_and(|at| *self.tokens.ahead(at + 1) == Kind::Symbol('.'))
    }

    fn items(&mut self, start: &'a str) -> Parsed<'a, Vec<Value<'a>>> {
        if self.at_range() {
            let first = self.integer()?;
            self.tokens.expect_symbol(".")?;
            self.tokens.expect_symbol(".")?;
            let last = self.integer()?;
            return self.range(start, first, last);
        }
        let mut values = Vec::new();
        while self.tokens.peek_symbol(")]}").is_none() && !self.tokens.at_end() {
            values.push(self.value()?);
            if self.tokens.take_symbol(",;").is_none() {
                break;
            }
        }
        Ok(values)
    }

    /// `value : name in list`, where the value has this many tokens.
    fn built(&mut self, start: &'a str, length: usize) -> Parsed<'a, Vec<Value<'a>>> {
        let body = self.tokens.position();
        self.tokens.seek(body + length + 1);
        let Kind::Word(name) = self.tokens.ahead(0).clone() else {
            return Err(self.tokens.expected("a name"));
        };
        self.tokens.advance();
        if !self.tokens.take_word("in") {
            return Err(self.tokens.expected("`in`"));
        }
        let sources = self.required_list()?;
        let end = self.tokens.position();
        let mut values = Vec::new();
        for source in sources {
            self.expand(start, |expansion| expansion.spend(length))?;
            self.tokens.seek(body);
            self.bound.push((name.clone(), source));
            values.push(self.value()?);
            self.bound.pop();
            if self.tokens.position() != body + length {
                return Err(self.tokens.expected("the end of the item"));
            }
        }
        self.tokens.seek(end);
        Ok(values)
    }

    fn range(&mut self, start: &'a str, first: i64, last: i64) -> Parsed<'a, Vec<Value<'a>>> {
        let text = self.tokens.since(start);
        if last - first >= limits::LIST_ITEMS as i64 {
            let message = format!("this is past the limit of {} items", limits::LIST_ITEMS);
            return Err(Fault::new(text, message));
        }
        let item = |n| Value::polynomial(text, Terms::constant(n));
        let items: Vec<Value> = (first..=last).map(item).collect();
        self.expand(start, |expansion| expansion.spend(items.len()))?;
        Ok(items)
    }

    fn integer(&mut self) -> Parsed<'a, i64> {
        let start = self.tokens.here();
        let number = self.sum()?.as_constant().filter(|n| n.is_integer());
        let small = number.and_then(|n| n.numer().to_i32()).map(i64::from);
        small.ok_or_else(|| Fault::new(self.tokens.since(start), "expected a small whole number"))
    }

    /// Takes a name that has a value, with any indices after it.
    pub(super) fn defined_value(&mut self) -> Parsed<'a, Option<Value<'a>>> {
        let start = self.tokens.here();
        let name = match self.tokens.ahead(0) {
            Kind::Word(word) => self.lookup(word).transpose()?,
            _ => None,
        };
        let Some(Name::Value(mut value)) = name else {
            return Ok(None);
        };
        self.tokens.advance();
        self.expand(start, |expansion| charge_copy(expansion, &value))?;
        while let (Shape::List(items), Some(_)) = (&mut value.shape, self.tokens.peek_symbol("[")) {
            let bracket = self.tokens.open()?;
            let index = natural(&self.sum()?);
            self.tokens.close(&bracket)?;
            let place = index
                .and_then(|index| (index as usize).checked_sub(self.scope.first_index?))
                .filter(|&place| place < items.len());
            let missing = || Fault::new(self.tokens.since(start), "the list has no such item");
            value = items.swap_remove(place.ok_or_else(missing)?);
        }
        Ok(Some(value))
    }

    /// How far ahead the first such token is, within these brackets and outside any inner ones.
    pub(super) fn find_ahead(&self, is_sought: impl Fn(&Kind) -> bool) -> Option<usize> {
        let mut depth = 0;
        for (distance, kind) in self.tokens.remaining().enumerate() {
            match kind {
                Kind::Symbol('(' | '[' | '{') => depth += 1,
                Kind::Symbol(')' | ']' | '}') if depth == 0 => break,
                Kind::Symbol(')' | ']' | '}') => depth -= 1,
                kind if depth == 0 && is_sought(kind) => return Some(distance),
                _ => {}
            }
        }
        None
    }
}

fn charge_copy(expansion: &mut Expansion, value: &Value) -> Result<(), Excess> {
    expansion.spend(1)?;
    match &value.shape {
        Shape::Polynomial(terms) => expansion.admit(terms),
        Shape::List(items) => items
            .iter()
            .try_for_each(|item| charge_copy(expansion, item)),
    }
}
