//! The Chinese remainder theorem for the primes over p.

use super::{Element, NumberField};
use crate::arith::Field;
use crate::arith::unable::Unable;
use rug::Integer;

pub(crate) struct Idempotents<'a> {
    k: &'a NumberField,
    p: &'a Integer,
    /// Those of each level so far.
    levels: Vec<Vec<Element>>,
}

impl<'a> Idempotents<'a> {
    pub fn new(k: &'a NumberField, p: &'a Integer) -> Result<Self, Unable> {
        // β is a multiple of 𝔮^e at each other prime, and β·τ^(e−1) is a unit at its own.
        let parts: Vec<Element> = k
            .primes_over(p)?
            .iter()
            .map(|prime| Element::integral(prime.split(&prime.beta).1))
            .collect();
        let total = parts.iter().fold(k.zero(), |sum, part| k.add(&sum, part));
        let first = parts
            .iter()
            .filter_map(|part| Some(k.div(part, &total)?.truncate(p, 1)))
            .collect();
        let levels = vec![first];
        Ok(Self { k, p, levels })
    }

    /// For each prime, an element that is 1 there and 0 at the others, modulo p^(2^level).
    pub fn at_level(&mut self, level: usize) -> &[Element] {
        let (k, p) = (self.k, self.p);
        while self.levels.len() <= level {
            let digits = 1 << self.levels.len();
            let newton = |e: &Element| {
                k.mul(&k.square(e), &k.sub(&k.small(3), &k.times(2, e)))
                    .truncate(p, digits)
            };
            let last = &self.levels[self.levels.len() - 1];
            self.levels.push(last.iter().map(newton).collect());
        }
        &self.levels[level]
    }

    /// An element that approximates each of these at its own prime, as far as the level allows.
    pub fn glue(&mut self, parts: &[Element], level: usize) -> Element {
        let k = self.k;
        let terms = parts.iter().zip(self.at_level(level));
        terms.fold(k.zero(), |sum, (x, e)| k.add(&sum, &k.mul(x, e)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fields::number_field::test_field;

    #[test]
    fn a_glued_element_is_close_to_each_part() {
        // Dedekind's cubic field, in which 2 splits completely.
        let (field, root) = test_field(&[-8, -2, -1, 1]);
        let (two, parts) = (2.into(), [field.one(), root, field.small(-5)]);
        let glued = Idempotents::new(&field, &two).unwrap().glue(&parts, 4);
        let primes = field.primes_over(&two).unwrap();
        assert_eq!(primes.len(), 3);
        for (prime, part) in primes.iter().zip(&parts) {
            assert!(
                prime
                    .valuation(&field.sub(&glued, part))
                    .is_none_or(|v| v >= 16)
            );
        }
    }
}
