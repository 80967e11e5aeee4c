//! From a promising element to a U-unit with its factors, and its vector over F₂.
//!
//! No norm is computed exactly. An element's residues tell which primes of degree 1 divide it, and
//! what these leave of its floating-point norm is a small integer that shows the other factors.

use crate::arith::integer::primes_below;
use crate::arith::unable::Unable;
use crate::arith::{Bits, PrimeField};
use crate::fields::smooth::rest_of_norm;
use crate::fields::units::factor_base::{Root, SmallPrimes};
use crate::fields::units::{FactorBase, Unit};
use crate::fields::{Element, NumberField};
use rug::Integer;
use std::ops::Range;

/// Each spare character halves the chance that independent units look dependent.
const SPARE_CHARACTERS: usize = 40;

/// Characters over one prime agree on a subfield, so in a Galois field many would count as one.
const CHARACTERS_OVER_A_PRIME: usize = 2;

pub struct Factoring<'a> {
    field: &'a NumberField,
    base: &'a FactorBase,
    /// The decomposed rational primes of one word, and where their primes stand in the base.
    decomposed: Vec<(u32, Range<usize>)>,
    /// The columns are these characters, the signs, the primes over S, and then the other primes.
    pub characters: Vec<Root>,
    /// For each prime of the base.
    pub columns: Vec<usize>,
    pub first_good_column: usize,
}

impl<'a> Factoring<'a> {
    pub fn new(
        field: &'a NumberField,
        base: &'a FactorBase,
        bad_primes: &[Integer],
    ) -> Result<Self, Unable> {
        let (mut small, mut characters) = (SmallPrimes::new(field)?, Vec::new());
        let decomposed = base.decomposed();
        let beyond = primes_below(base.bound + 20_000)
            .into_iter()
            .filter(|&p| p > base.bound);
        for p in beyond.filter(|&p| !decomposed.contains(&p.into())) {
            if characters.len() >= field.degree() + SPARE_CHARACTERS {
                break;
            }
            let roots = small.over(p)?.unwrap_or_default().iter();
            characters.extend(roots.take(CHARACTERS_OVER_A_PRIME).cloned());
        }
        let over = |p: &Integer| {
            let start = base.primes.partition_point(|prime| prime.p < *p);
            Some((
                p.to_u32()?,
                start..base.primes.partition_point(|prime| prime.p <= *p),
            ))
        };
        let all = 0..base.primes.len();
        let (bad, good): (Vec<usize>, Vec<usize>) =
            all.partition(|&i| bad_primes.contains(&base.primes[i].p));
        let (first, mut columns) = (
            characters.len() + field.real_places,
            vec![0; base.primes.len()],
        );
        for (&prime, column) in bad.iter().chain(&good).zip(first..) {
            columns[prime] = column;
        }
        Ok(Self {
            decomposed: decomposed.iter().filter_map(over).collect(),
            first_good_column: first + bad.len(),
            field,
            base,
            characters,
            columns,
        })
    }

    /// The unit, if the element is one. The `known` primes divide it, and leave a small cofactor.
    pub fn unit(
        &self,
        element: impl FnOnce() -> Element,
        log_norm: f64,
        known: &[usize],
    ) -> Result<Option<Unit>, Unable> {
        let log_norm_of = |i: usize| self.base.primes[i].log_norm;
        let Some(mut rest) = rest_of_norm(log_norm, known.iter().map(|&i| log_norm_of(i)).sum())
        else {
            return Ok(None);
        };
        // The square of a prime that was found as a root is rare, and is given up.
        let mut uncertain = Vec::new();
        for (p, primes) in &self.decomposed {
            if rest.is_multiple_of(*p) {
                uncertain.extend(primes.clone());
            }
            while rest.is_multiple_of(*p) {
                rest /= p;
            }
        }
        if rest != 1 {
            return Ok(None);
        }
        let element = element();
        let certain = known.iter().filter(|i| !uncertain.contains(i));
        let mut factors: Vec<(usize, u32)> = certain.map(|&i| (i, 1)).collect();
        for i in uncertain {
            let prime = &self.base.primes[i];
            let above = self.field.primes_over(&prime.p)?;
            let exponent = prime.index.map_or(0, |index| {
                above[index].integral_valuation(&element.numerators)
            });
            factors.extend((exponent > 0).then_some((i, exponent)));
        }
        factors.sort_unstable();
        let explained: f64 = factors
            .iter()
            .map(|&(i, k)| f64::from(k) * log_norm_of(i))
            .sum();
        Ok(((log_norm - explained).abs() < 1e-3).then_some(Unit { element, factors }))
    }

    /// The unit's characters, signs, and valuations modulo 2.
    pub fn vector(&self, unit: &Unit) -> Result<Bits, Unable> {
        let coordinates = &unit.element.numerators;
        let words: Option<Vec<i32>> = coordinates.iter().map(Integer::to_i32).collect();
        let is_nonresidue = |Root { p, residues, .. }: &Root| {
            let word = |i: usize| match &words {
                Some(words) => i64::from(words[i]),
                None => coordinates[i].mod_u(*p).into(),
            };
            let sum: i64 = residues
                .iter()
                .enumerate()
                .map(|(i, &r)| word(i) * i64::from(r))
                .sum();
            PrimeField { p: *p }.legendre(sum.rem_euclid((*p).into()) as u32) < 0
        };
        let characters = (0..self.characters.len()).filter(|&i| is_nonresidue(&self.characters[i]));
        let signs = self.field.real_class(&unit.element)?;
        let signs = signs.bits().ones().map(|i| self.characters.len() + i);
        let odd = unit
            .factors
            .iter()
            .filter(|(_, exponent)| exponent % 2 == 1);
        Ok(characters
            .chain(signs)
            .chain(odd.map(|&(i, _)| self.columns[i]))
            .collect())
    }
}
