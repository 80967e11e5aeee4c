//! The primes of K that the conics' sieve uses. They are the same for all conics over K.

use crate::arith::integer::primes_below;
use crate::arith::unable::Unable;
use crate::arith::{Bits, Field, PrimeField};
use crate::fields::units::{Root, SmallPrimes};
use crate::fields::{Element, NumberField};

/// Over the primes below this, a value's exponents are not worked out. The characters see them.
pub const TINY: u32 = 64;
/// There are this many characters beyond those that the units need. About half go to the tiny primes.
const SPARE_CHARACTERS: usize = 100;
/// Characters over one prime agree on a subfield, so in a Galois field many would count as one.
const CHARACTERS_OVER_A_PRIME: usize = 2;

/// The norms of a plane's small values are about |Δ| to this power, …
const NORM_EXPONENT: f64 = 1.5;
/// … over e to this power for each degree of K.
const NORM_GAIN: f64 = 3.4;
/// The smoothness bound is this power of such a norm, within limits.
const BOUND_EXPONENT: f64 = 0.2;
const BOUNDS: (f64, f64) = (400.0, 30_000.0);

pub struct ConicPrimes {
    /// The odd ones of degree 1 below the smoothness bound, ascending.
    pub roots: Vec<Root>,
    /// Some beyond it, whose quadratic characters tell the squares apart.
    characters: Vec<Root>,
}

impl ConicPrimes {
    pub fn new(field: &NumberField) -> Result<Self, Unable> {
        let log_discriminant = field.discriminant.to_f64().abs().ln();
        let log_norm = NORM_EXPONENT * log_discriminant - NORM_GAIN * field.degree() as f64;
        let bound = (BOUND_EXPONENT * log_norm).exp().clamp(BOUNDS.0, BOUNDS.1);
        let (mut small, mut roots, mut characters) = (SmallPrimes::new(field)?, vec![], vec![]);
        for p in primes_below(1 << 16).into_iter().skip(1) {
            let over = small.over(p)?.unwrap_or_default().iter().cloned();
            match f64::from(p) < bound {
                true => roots.extend(over),
                false => characters.extend(over.take(CHARACTERS_OVER_A_PRIME)),
            }
            if characters.len() >= field.degree() + SPARE_CHARACTERS {
                break;
            }
        }
        Ok(Self { roots, characters })
    }

    /// The number of characters.
    pub fn character_count(&self) -> usize {
        self.characters.len()
    }

    /// The characters that are −1 at an integer of K with these small coordinates.
    pub fn characters_of(&self, a: &[i64]) -> Bits {
        let is_minus_one = |root: &Root| PrimeField { p: root.p }.legendre(residue(a, root)) < 0;
        let indices = 0..self.characters.len();
        indices
            .filter(|&i| is_minus_one(&self.characters[i]))
            .collect()
    }
}

/// The coordinates of an integer that rounding has found. They are below 2³⁷.
pub fn words(a: &Element) -> Vec<i64> {
    a.numerators.iter().map(|x| x.to_i64_wrapping()).collect()
}

pub fn residue(a: &[i64], root: &Root) -> u32 {
    let terms = a.iter().zip(&root.residues).map(|(x, &r)| x * i64::from(r));
    PrimeField { p: root.p }.small(terms.sum())
}
