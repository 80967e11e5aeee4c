//! The atoms that open with a name: a defined polynomial, a coercion into a ring, or one of the few
//! functions with which LaTeX, Magma, Sage and GP write a polynomial.

use super::rings::{NOT_OVER_Q, is_ring_word};
use super::{Name, Parser, Shape, Value, natural};
use crate::app::input::error::{Fault, Parsed, abridged};
use crate::app::input::expansion::Terms;
use crate::app::input::prose;
use crate::app::input::token::Kind;

const FUNCTIONS: [&str; 14] = [
    "frac",
    "binom",
    "binomial",
    "Binomial",
    "prod",
    "sum",
    "R",
    "Polynomial",
    "Polrev",
    "Pol",
    "Evaluate",
    "Reverse",
    "reversed",
    "range",
];

pub(super) fn is_function(word: &str) -> bool {
    FUNCTIONS.contains(&word) || is_ring_word(word)
}

impl<'a> Parser<'a, '_> {
    /// The atom that opens with this word, the next token.
    pub(super) fn call(&mut self, word: &str) -> Parsed<'a, Terms> {
        let start = self.tokens.here();
        if let Some(ring) = self.ring()? {
            return match (word, ring) {
                ("polygen", _) => Ok(Terms::x()),
                (_, Name::Ring) if self.tokens.take_symbol(".").is_some() => self.generator(),
                (_, Name::Ring) => self.coerced()?.into_polynomial(),
                _ => Some(self.coerced()?)
                    .filter(Value::is_number)
                    .ok_or_else(|| Fault::new(start, "expected a number of this field"))?
                    .into_polynomial(),
            };
        }
        if let Some(value) = self.defined_value()? {
            return self.applied(start, word, value);
        }
        self.tokens.advance();
        let is_applied = self.tokens.peek_symbol("(").is_some();
        match word {
            "frac" => {
                let numerator = self.latex_argument()?;
                let reciprocal = self.reciprocal(Self::latex_argument)?;
                self.expand(start, |expansion| {
                    expansion.multiply(&numerator, &reciprocal)
                })
            }
            "binom" if !is_applied => {
                let (top, bottom) = (self.latex_argument()?, self.latex_argument()?);
                self.binomial(start, &top, &bottom)
            }
            "binom" | "binomial" | "Binomial" => {
                let [top, bottom] = self.two_arguments()?;
                self.binomial(start, &top, &bottom)
            }
            "Evaluate" => {
                let [outer, inner] = self.two_arguments()?;
                self.substituted(start, &outer, &inner)
            }
            "prod" | "sum" => self.folded(start, word == "prod"),
            "R" | "Polynomial" | "Polrev" | "Pol" if is_applied => self.constructed(word),
            _ if self.tokens.peek_symbol("!").is_some() => self.coerced()?.into_polynomial(),
            _ => Err(unknown_name(start, word)),
        }
    }

    /// What follows a ring, as in `R![1, 2]`, `R!(x + 1)`, `R!f` or `R([1, 2])`.
    fn coerced(&mut self) -> Parsed<'a, Value<'a>> {
        if self.tokens.take_symbol("!").is_none() {
            let bracket = self.tokens.open()?;
            let value = self.value()?;
            return self.tokens.close(&bracket).map(|()| value);
        }
        let start = self.tokens.here();
        let shape = match self.list_ahead()? {
            Some(items) => Shape::List(items),
            None if self.tokens.peek_symbol("(").is_some() => {
                let bracket = self.tokens.open()?;
                let value = self.value()?;
                return self.tokens.close(&bracket).map(|()| value);
            }
            None => Shape::Polynomial(self.nested(Self::signed_power)?),
        };
        let text = self.tokens.since(start);
        Ok(Value { text, shape })
    }

    /// Magma's `R.1`, and Sage's `R.0` and `R.gen()`.
    fn generator(&mut self) -> Parsed<'a, Terms> {
        if self.tokens.take_word("gen") && self.empty_brackets("(") {
            return Ok(Terms::x());
        }
        let first = self.scope.first_index.unwrap_or(1);
        match self.tokens.ahead(0) {
            Kind::Number(index) if *index == first => self.tokens.advance(),
            _ => return Err(self.tokens.expected("the ring's one generator")),
        }
        Ok(Terms::x())
    }

    /// A defined polynomial, at the argument that follows it if there is one.
    fn applied(&mut self, start: &'a str, name: &str, value: Value<'a>) -> Parsed<'a, Terms> {
        let Shape::Polynomial(terms) = value.shape else {
            let message = "this is a list, where a polynomial is needed";
            return Err(Fault::new(self.tokens.since(start), message));
        };
        if self.tokens.peek_symbol("(").is_none() {
            return Ok(terms);
        }
        let argument = self.bracketed()?;
        let is_generator = |terms: &Terms| terms.0 == Terms::x().0;
        // People write x(x − 1) for a product, whatever their system makes of it.
        if value.text == name {
            return self.expand(start, |expansion| expansion.multiply(&terms, &argument));
        }
        if (is_generator(&terms) || terms.as_constant().is_some()) && !is_generator(&argument) {
            let fault = Fault::new(self.tokens.since(start), "this may be a product or a value");
            return Err(fault.help("write * for a product"));
        }
        self.substituted(start, &terms, &argument)
    }

    fn substituted(&mut self, start: &'a str, outer: &Terms, inner: &Terms) -> Parsed<'a, Terms> {
        if !outer.is_in_x() {
            return Err(Fault::new(start, "expected a polynomial in x"));
        }
        self.expand(start, |expansion| expansion.substitute(outer, inner))
    }

    /// `Polynomial([…])`, with or without its field, and the like.
    fn constructed(&mut self, function: &str) -> Parsed<'a, Terms> {
        let bracket = self.tokens.open()?;
        if function == "Polynomial" && self.find_ahead(|kind| *kind == Kind::Symbol(',')).is_some()
        {
            self.field()?;
            self.tokens.expect_symbol(",")?;
        }
        let mut argument = self.value()?;
        self.tokens.close(&bracket)?;
        // GP's Pol takes the leading coefficient first.
        if let ("Pol", Shape::List(coefficients)) = (function, &mut argument.shape) {
            coefficients.reverse();
        }
        argument.into_polynomial()
    }

    /// The product or the sum of a list: `&*[…]`, `prod([…])` or `prod(… for n in …)`.
    fn folded(&mut self, start: &'a str, is_product: bool) -> Parsed<'a, Terms> {
        let mut items = match self.tokens.peek_symbol("(") {
            Some(_) => self.list()?,
            None => self.required_list()?,
        };
        if let [only] = &mut items[..]
            && let Shape::List(inner) = &mut only.shape
        {
            items = std::mem::take(inner);
        } else if self.tokens.since(start).ends_with(')')
            && !self.tokens.since(start).contains("for")
        {
            return Err(Fault::new(self.tokens.since(start), "expected one list"));
        }
        let mut total = Terms::constant(u32::from(is_product));
        for item in items {
            let Shape::Polynomial(terms) = item.shape else {
                return Err(Fault::new(item.text, "expected a polynomial"));
            };
            total = self.expand(start, |expansion| match is_product {
                true => expansion.multiply(&total, &terms),
                false => expansion.add(total, terms),
            })?;
        }
        Ok(total)
    }

    pub(super) fn binomial(
        &mut self,
        start: &'a str,
        top: &Terms,
        bottom: &Terms,
    ) -> Parsed<'a, Terms> {
        let message = "the lower entry of a binomial coefficient must be a whole number";
        let k = natural(bottom).ok_or_else(|| Fault::new(self.tokens.since(start), message))?;
        self.expand(start, |expansion| expansion.binomial(top, k))
    }

    fn two_arguments(&mut self) -> Parsed<'a, [Terms; 2]> {
        let bracket = self.tokens.open()?;
        let first = self.sum()?;
        self.tokens.expect_symbol(",")?;
        let second = self.sum()?;
        self.tokens.close(&bracket)?;
        Ok([first, second])
    }

    /// A group in braces, one digit or one letter.
    fn latex_argument(&mut self) -> Parsed<'a, Terms> {
        match self.tokens.ahead(0) {
            Kind::Number(_) => self.atom(),
            Kind::Word(word) if word.len() == 1 => match self.variables() {
                Some(mut letter) => Ok(letter.remove(0)),
                None => self.atom(),
            },
            _ => self.bracketed(),
        }
    }

    /// Parses something that nests without brackets, within the limit on nesting.
    fn nested<T>(&mut self, parse: fn(&mut Self) -> Parsed<'a, T>) -> Parsed<'a, T> {
        self.tokens.descend()?;
        let parsed = parse(self)?;
        self.tokens.ascend();
        Ok(parsed)
    }
}

fn unknown_name<'a>(at: &'a str, word: &str) -> Fault<'a> {
    if prose::is_word_for_another_field(word) {
        return Fault::new(at, NOT_OVER_Q);
    }
    let help = match word.split_at_checked(1) {
        Some((letter @ ("x" | "y" | "z"), power)) if power.parse::<u8>().is_ok() => {
            format!("write a power as {letter}^{power}")
        }
        _ => "an equation has two variables, or x, y and z if it is homogeneous".to_owned(),
    };
    Fault::new(at, format!("unknown name `{}`", abridged(word))).help(help)
}
