//! The fields and rings that code names. Any but Q, Z and their polynomials is refused.

use super::{Name, Parser};
use crate::app::input::error::{Fault, Parsed};
use crate::app::input::token::Kind;

pub(in crate::app::input) const NOT_OVER_Q: &str = "the base field must be Q";

const FIELDS: [&str; 3] = ["QQ", "ZZ", "Q"];
const FIELD_FUNCTIONS: [&str; 4] = ["Rationals", "RationalField", "Integers", "IntegerRing"];
const RING_FUNCTIONS: [&str; 4] = [
    "PolynomialRing",
    "PolynomialAlgebra",
    "polynomial_ring",
    "polygen",
];

pub(super) fn is_ring_word(word: &str) -> bool {
    word != "Q"
        && [&FIELDS[..], &FIELD_FUNCTIONS, &RING_FUNCTIONS]
            .concat()
            .contains(&word)
}

impl<'a> Parser<'a, '_> {
    /// Takes a field or a ring, if one comes next. Sage's `polygen(QQ)` counts as its ring.
    pub fn ring(&mut self) -> Parsed<'a, Option<Name<'a>>> {
        let start = self.tokens.here();
        let Kind::Word(word) = self.tokens.ahead(0).clone() else {
            return Ok(None);
        };
        let word = word.as_str();
        let name = match self.lookup(word).transpose()? {
            Some(Name::Value(_)) => return Ok(None),
            Some(name) => name,
            None if FIELDS.contains(&word) || FIELD_FUNCTIONS.contains(&word) => Name::Field,
            None if RING_FUNCTIONS.contains(&word) => {
                self.tokens.advance();
                let bracket = self.tokens.open()?;
                self.field()?;
                if self.tokens.take_symbol(",").is_some() {
                    self.generator_name();
                }
                self.tokens.close(&bracket)?;
                return Ok(Some(Name::Ring));
            }
            None => return Ok(None),
        };
        self.tokens.advance();
        // Integers(7) is the ring of residues.
        if FIELD_FUNCTIONS.contains(&word) && !self.empty_brackets("(") {
            return Err(Fault::new(start, NOT_OVER_Q));
        }
        match name {
            Name::Field if self.tokens.take_symbol("[").is_some() => {
                // Sage's QQ[I] is a number field.
                if *self.tokens.ahead(0) != Kind::Word("I".into()) {
                    self.generator_name();
                }
                match self.tokens.take_symbol("]") {
                    Some(_) => Ok(Some(Name::Ring)),
                    None => Err(Fault::new(start, NOT_OVER_Q)),
                }
            }
            name => Ok(Some(name)),
        }
    }

    /// Takes Q or Z.
    pub(super) fn field(&mut self) -> Parsed<'a, ()> {
        let start = self.tokens.here();
        match self.ring() {
            Ok(Some(Name::Field)) => Ok(()),
            _ => Err(Fault::new(start, NOT_OVER_Q)),
        }
    }

    /// Passes over `x`, `'x'`, `:x` or `name='x'`.
    fn generator_name(&mut self) {
        if *self.tokens.ahead(1) == Kind::Symbol('=') {
            self.tokens.seek(self.tokens.position() + 2);
        }
        self.tokens.take_symbol(":");
        if matches!(self.tokens.ahead(0), Kind::Word(_)) {
            self.tokens.advance();
        }
    }

    pub(super) fn empty_brackets(&mut self, opening: &str) -> bool {
        self.tokens.take_symbol(opening).is_some() && self.tokens.take_symbol(")]").is_some()
    }
}
