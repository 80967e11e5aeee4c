//! Evidence that a field's polynomial is irreducible.

use crate::arith::integer::primes_below;
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Bits, Field, Poly, PrimeField, Rationals};
use crate::fields::{Element, NumberField};
use g2cert_check::certificate::{Int, PrimeValue};
use rug::{Integer, integer::IsPrime};
use std::collections::BTreeSet;

/// A larger field is shown irreducible by an inert prime of a subfield, and needs no witness of its own.
pub(crate) const LARGEST_ALONE: usize = 15;

/// A value of the polynomial that is a prime times a small cofactor.
pub struct NearlyPrimeValue {
    pub witness: PrimeValue,
    pub prime: Integer,
}

#[derive(Default)]
pub struct Witness {
    /// Further primes whose local degrees rule out a factor.
    pub primes: Vec<Integer>,
    /// Where the Galois group is too small for that.
    pub value: Option<NearlyPrimeValue>,
}

/// The degrees that a factor of the polynomial can have: bit d stands for degree d.
#[derive(PartialEq)]
struct FactorDegrees(Bits);

impl FactorDegrees {
    /// Those of these degrees that a factor over Q_p can have too.
    fn narrowed(&self, field: &NumberField, p: &Integer) -> Result<Self, Unable> {
        let mut sums = Bits::unit(0);
        for prime in field.primes_over(p)?.iter() {
            sums = sums.union(&sums.shifted(prime.e * prime.f));
        }
        Ok(Self(self.0.intersection(&sums)))
    }
}

pub fn witness(field: &NumberField, decomposed: &BTreeSet<Integer>) -> Result<Witness, Unable> {
    if field.degree() > LARGEST_ALONE {
        return Ok(Witness::default());
    }
    let trivial = FactorDegrees([0, field.degree()].into_iter().collect());
    let mut possible = FactorDegrees((0..=field.degree()).collect());
    for p in decomposed {
        possible = possible.narrowed(field, p)?;
    }
    let mut primes = Vec::new();
    for p in primes_below(300).into_iter().map(Integer::from) {
        if possible == trivial {
            return Ok(Witness {
                primes,
                value: None,
            });
        }
        let narrowed = possible.narrowed(field, &p)?;
        primes.extend((narrowed != possible).then_some(p));
        possible = narrowed;
    }
    let value = nearly_prime_value(&field.polynomial)
        .or_unable("no witness of irreducibility was found")?;
    Ok(Witness {
        primes: Vec::new(),
        value: Some(value),
    })
}

/// The least [p, root] such that one prime alone of the field lies over the subfield's (p, t − root).
/// `generator` is the image of t.
pub(crate) fn inert_prime(
    field: &NumberField,
    subfield: &NumberField,
    generator: &Element,
) -> Result<[u32; 2], Unable> {
    for p in primes_below(2000) {
        let k = &PrimeField { p };
        for root in k.roots(&Poly::from_integers(&subfield.polynomial, k)) {
            let difference = field.sub(generator, &field.small(root.into()));
            let primes = field.primes_over(&p.into())?;
            if primes
                .iter()
                .filter(|prime| prime.contains(&difference.numerators))
                .count()
                == 1
            {
                return Ok([p, root]);
            }
        }
    }
    Err(Unable::failed("no inert prime was found"))
}

fn nearly_prime_value(coefficients: &[Integer]) -> Option<NearlyPrimeValue> {
    let polynomial = Poly::from_integers(coefficients, &Rationals);
    // Fujiwara's bound on the roots, rounded up.
    let roots = coefficients
        .iter()
        .rev()
        .zip(0..)
        .skip(1)
        .map(|(c, i)| c.clone().abs().root(i) + 1u32);
    let root_bound: Integer = roots.max()? * 2u32;
    let small = Integer::from(Integer::primorial(50));
    (2..1_000_000u32).find_map(|margin| {
        let argument = Integer::from(&root_bound + margin);
        let value = polynomial
            .evaluate(&Rationals.integer(&argument), &Rationals)
            .into_numer_denom()
            .0;
        let cofactor = rug::ops::Pow::pow(small.clone(), 20u32).gcd(&value);
        let prime = value / &cofactor;
        (cofactor < margin && prime.is_probably_prime(25) != IsPrime::No).then(|| {
            NearlyPrimeValue {
                witness: PrimeValue {
                    argument: Int(argument),
                    cofactor: Int(cofactor),
                },
                prime,
            }
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fields::number_field::test_field;

    #[test]
    fn only_a_field_without_telling_primes_needs_a_value() {
        let needs_value = |polynomial| {
            witness(&test_field(polynomial).0, &BTreeSet::new())
                .unwrap()
                .value
                .is_some()
        };
        assert!(!needs_value(&[-1, -1, 0, 0, 0, 1]));
        // Q(√13, √17) has no local degree above 2.
        assert!(needs_value(&[16, 0, -60, 0, 1]));
    }

    #[test]
    fn a_witness_takes_the_first_primes_that_tell() {
        // By PARI's `factormod`, x⁵ − x − 1 has the degrees 2 and 3 modulo 2, and 5 modulo 3.
        let witness = witness(&test_field(&[-1, -1, 0, 0, 0, 1]).0, &BTreeSet::new());
        assert_eq!(witness.unwrap().primes, [2, 3]);
    }

    #[test]
    fn factor_degrees_reach_beyond_32() {
        // In Q(ζ₃₇) the order of 3 is 18, and 2 is inert.
        let (field, _) = test_field(&[1; 37]);
        let all = FactorDegrees((0..=36).collect());
        let at_three = all.narrowed(&field, &3.into()).unwrap();
        assert!(at_three.0.ones().eq([0, 18, 36]));
        assert!(
            at_three
                .narrowed(&field, &2.into())
                .unwrap()
                .0
                .ones()
                .eq([0, 36])
        );
    }

    #[test]
    fn the_least_inert_prime_is_found() {
        // x³ − 2 is a cube modulo 2.
        let ((field, _), rationals) = (
            test_field(&[-2, 0, 0, 1]),
            NumberField::rationals().unwrap(),
        );
        let t = field.integer(&-rationals.polynomial[0].clone());
        assert_eq!(inert_prime(&field, &rationals, &t).unwrap()[0], 2);
        // Dedekind's x³ − x² − 2x − 8 has three primes over 2, and no root modulo 3.
        let (field, _) = test_field(&[-8, -2, -1, 1]);
        assert_eq!(inert_prime(&field, &rationals, &t).unwrap()[0], 3);
    }
}
