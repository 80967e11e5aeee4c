//! A small integer in the square class of a product of units.

use super::fixed_point::FixedPoint;
use super::{BasePrime, UnitGroup};
use crate::arith::beam::ShortVectors;
use crate::arith::gram_schmidt::GramSchmidtFrame;
use crate::arith::integer::Residues;
use crate::arith::matrix;
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Bits, Field, Poly};
use crate::fields::lattice::{Congruence, Lattice};
use crate::fields::rounding::Rounding;
use crate::fields::{Element, NumberField};
use num_complex::Complex64;
use rug::Integer;
use rug::integer::IsPrime;
use rug::ops::Pow;
use std::f64::consts::LN_2;

/// About one in a hundred short vectors of an ideal has a prime cofactor.
const MAX_COFACTOR_TRIALS: usize = 100_000;
/// Up to this rank it is cheap to take the very shortest vectors first.
const ENUMERABLE_RANK: usize = 20;
/// The weights come in by this many bits at a time, to stay within the range of double precision.
const SKEW_PER_STAGE: u32 = 400;
/// From here on, the logarithm of a product's norm makes it pay to cancel ideals.
const LARGE_LOG_NORM: f64 = 2500.0;

/// An integral ideal, as the congruences that cut it out.
struct CongruenceIdeal {
    congruences: Vec<Congruence>,
    norm: Integer,
}

impl CongruenceIdeal {
    /// With this exponent for each prime of the base.
    fn new(units: &UnitGroup, exponents: impl Iterator<Item = u32>) -> Result<Self, Unable> {
        let (field, basis) = (&*units.field, units.field.basis_over_denominator());
        let (mut congruences, mut norm) = (Vec::new(), Integer::from(1));
        for (prime, exponent) in units
            .base
            .primes
            .iter()
            .zip(exponents)
            .filter(|(_, k)| *k > 0)
        {
            if let Some(index) = prime.index {
                let prime = &field.primes_over(&prime.p)?[index];
                congruences.extend(prime.congruences(exponent));
                norm *= prime.norm().pow(exponent);
            } else {
                let lifted = lift_residues(field, &basis, prime, exponent);
                congruences.push(lifted.or_unable("a root is not simple")?);
                norm *= prime.p.clone().pow(exponent);
            }
        }
        Ok(Self { congruences, norm })
    }
}

/// A product of units over another. Modulo squares it is the product of them all.
struct Fraction {
    above: Bits,
    below: Bits,
    /// At the primes of the base.
    valuations: Vec<i32>,
}

impl Fraction {
    /// Moves units across the bar while that shrinks the ideals, as for the square root in the number
    /// field sieve (Montgomery, "Square roots of products of algebraic numbers").
    fn new(units: &UnitGroup, product: &Bits) -> Self {
        let valuations = units.valuations(product).into_iter().map(|v| v as i32);
        let (mut valuations, mut below) = (Vec::from_iter(valuations), Bits::default());
        let primes = &units.base.primes;
        let log_norm: f64 = primes
            .iter()
            .zip(&valuations)
            .map(|(prime, &v)| prime.log_norm * f64::from(v))
            .sum();
        let mut is_shrinking = log_norm > LARGE_LOG_NORM;
        while std::mem::take(&mut is_shrinking) {
            for i in product.ones() {
                let sign = if below.get(i) { 2 } else { -2 };
                let changes = || {
                    units.units[i]
                        .factors
                        .iter()
                        .map(|&(j, k)| (j, sign * k as i32))
                };
                let growth = |(j, change): (usize, i32)| {
                    primes[j].log_norm
                        * f64::from((valuations[j] + change).abs() - valuations[j].abs())
                };
                if changes().map(growth).sum::<f64>() < -0.1 {
                    changes().for_each(|(j, change)| valuations[j] += change);
                    below.flip(i);
                    is_shrinking = true;
                }
            }
        }
        Self {
            above: product ^ &below,
            below,
            valuations,
        }
    }

    /// The logarithms of its conjugates.
    fn logarithms(&self, units: &UnitGroup) -> Result<Vec<Complex64>, Unable> {
        let mut sums = vec![Complex64::ZERO; units.field.infinite_places()];
        for (sign, side) in [(1.0, &self.above), (-1.0, &self.below)] {
            for i in side.ones() {
                let conjugates = units.field.conjugates(&units.units[i].element)?;
                sums.iter_mut()
                    .zip(conjugates)
                    .for_each(|(sum, x)| *sum += sign * x.ln());
            }
        }
        Ok(sums)
    }
}

/// For the product ξ, with the ideal 𝔞²/𝔟 and 𝔟 squarefree, finds a short u with (u) = 𝔞𝔮, where 𝔮
/// is 1 or a prime of degree 1. Returns u²/ξ, which generates 𝔮²𝔟, and the norm of 𝔮, which is none
/// of the `avoided`.
pub fn representative(
    units: &UnitGroup,
    product: &Bits,
    avoided: &[Integer],
) -> Result<(Element, Integer), Unable> {
    let (field, fraction) = (&*units.field, Fraction::new(units, product));
    let halves = || fraction.valuations.iter().map(|v| (v + 1).div_euclid(2));
    let part = |sign: i32| CongruenceIdeal::new(units, halves().map(|k| (sign * k).max(0) as u32));
    let (mut ideal, denominator, mut logarithms) =
        (part(1)?, part(-1)?, fraction.logarithms(units)?);

    // The square of an element of 𝔞's denominator clears it, and leaves a prime above instead.
    let mut multiplier = field.one();
    if denominator.norm != 1 {
        let is_new = |q: &Integer| units.base.primes.iter().all(|prime| prime.p != *q);
        let short = short_element(field, &denominator, &vec![0.0; logarithms.len()], is_new)?;
        if short.cofactor != 1 {
            ideal.congruences.push(Congruence::of_prime(
                field,
                &short.element,
                &short.cofactor,
            )?);
            ideal.norm *= &short.cofactor;
        }
        logarithms
            .iter_mut()
            .zip(&short.logarithms)
            .for_each(|(sum, x)| *sum += 2.0 * x);
        multiplier = short.element;
    }
    let sizes = Vec::from_iter(logarithms.iter().map(|x| x.re));
    let short = short_element(field, &ideal, &sizes, |q| !avoided.contains(q))?;

    let conjugates = short
        .logarithms
        .iter()
        .zip(&logarithms)
        .map(|(u, xi)| (2.0 * u - xi).exp());
    let odd_part = CongruenceIdeal::new(
        units,
        fraction.valuations.iter().map(|v| v.unsigned_abs() % 2),
    )?;
    let norm = odd_part.norm * short.cofactor.clone().square();
    let rounded = Rounding::new(field)
        .integer(&Vec::from_iter(conjugates))
        .filter(|x| field.norm(x).abs() == norm);
    let exact = || {
        let above = field.mul(
            &field.square(&short.element),
            &units.product(&fraction.below),
        );
        field.div(
            &above,
            &field.mul(&field.square(&multiplier), &units.product(&fraction.above)),
        )
    };
    let reduced = rounded.or_else(exact).filter(|x| x.denominator == 1);
    Ok((
        reduced.or_unable("a product does not match its factorisation")?,
        short.cofactor,
    ))
}

struct ShortElement {
    element: Element,
    /// Those of its conjugates.
    logarithms: Vec<Complex64>,
    /// Its norm over the ideal's: 1, or a prime.
    cofactor: Integer,
}

/// An element of the ideal whose square is short beside a number with these logarithmic sizes.
fn short_element(
    field: &NumberField,
    ideal: &CongruenceIdeal,
    sizes: &[f64],
    is_allowed: impl Fn(&Integer) -> bool,
) -> Result<ShortElement, Unable> {
    let sizes = sizes.iter().copied();
    let spread = sizes.clone().fold(f64::MIN, f64::max) - sizes.clone().fold(f64::MAX, f64::min);
    let skew = (spread / 2.0 / LN_2) as u32;
    let embedding = FixedPoint::new(field, skew + field.discriminant.significant_bits() / 2 + 72)?;

    // The order's basis is reduced, so plain coordinates serve until the weights come in.
    let plain = |row: &[Integer]| Ok(row.iter().map(Integer::to_f64).collect());
    let mut lattice = Lattice::standard(field.degree()).restrict(&ideal.congruences, &plain)?;
    let (stages, mut images) = (skew / SKEW_PER_STAGE + 1, Vec::new());
    for stage in 1..=stages {
        let share = f64::from(stage) / f64::from(stages);
        let log_weights: Vec<f64> = sizes.clone().map(|size| -share * size / 2.0).collect();
        images =
            lattice.reduce_by_images(&|rows| Ok(embedding.weighted(field, rows, &log_weights)))?;
    }

    let embedded = Lattice {
        rows: lattice
            .rows
            .iter()
            .map(|row| embedding.image(row))
            .collect(),
    };
    let frame = GramSchmidtFrame::new(&images).or_unable("an ideal is too large")?;
    let found = find_short(&frame, |coefficients| {
        let image = embedded.combination(coefficients);
        let norm = embedding.norm_over(&image, &ideal.norm);
        let fits = norm == 1 || (norm.is_probably_prime(1) != IsPrime::No && is_allowed(&norm));
        let logarithm = |(mantissa, exponent): (Complex64, f64)| mantissa.ln() + exponent;
        fits.then(|| ShortElement {
            element: Element::integral(lattice.combination(coefficients)),
            logarithms: embedding.round(&image).map(logarithm).collect(),
            cofactor: norm,
        })
    });
    found.or_unable("no small prime was found in an ideal class")
}

/// Offers short combinations of the frame's rows until one is taken.
fn find_short<T>(frame: &GramSchmidtFrame, mut take: impl FnMut(&[i64]) -> Option<T>) -> Option<T> {
    if frame.rows().len() <= ENUMERABLE_RANK {
        // The very shortest vectors may all lie in one multiple of a subfield.
        let (mut rng, rank) = (fastrand::Rng::with_seed(0), frame.rows().len());
        return frame
            .find_short(MAX_COFACTOR_TRIALS / 10, &mut take)
            .or_else(|| {
                let random = |_| take(&Vec::from_iter((0..rank).map(|_| rng.i64(-2..=2))));
                (0..MAX_COFACTOR_TRIALS).find_map(random)
            });
    }
    [1000, 4000, 20_000, MAX_COFACTOR_TRIALS]
        .into_iter()
        .find_map(|count| {
            let vectors = ShortVectors::new(frame, count);
            let whole = |vector: &[f32]| vector.iter().map(|&c| c as i64).collect::<Vec<_>>();
            vectors
                .iter()
                .skip(1)
                .find_map(|vector| take(&whole(vector)))
        })
}

/// The congruence for 𝔭ᵏ, where 𝔭 stands for a simple root of the field's polynomial modulo p.
fn lift_residues(
    field: &NumberField,
    (numerators, denominator): &(Vec<Integer>, Integer),
    prime: &BasePrime,
    exponent: u32,
) -> Option<Congruence> {
    let mut form: Vec<Integer> = prime.residues.as_ref()?.iter().map(|&x| x.into()).collect();
    let k = Residues {
        modulus: prime.p.clone().pow(exponent),
    };
    if exponent > 1 && field.degree() > 1 {
        let polynomial = Poly::from_integers(&field.polynomial, &k);
        let mut root = matrix::dot(
            &form,
            &field.from_polynomial(&[0.into(), 1.into()]).numerators,
        );
        for _ in 0..exponent.next_power_of_two().ilog2() {
            root = k.sub(
                &root,
                &k.div(
                    &polynomial.evaluate(&root, &k),
                    &polynomial.derivative(&k).evaluate(&root, &k),
                )?,
            );
        }
        let powers: Vec<Integer> = std::iter::successors(Some(k.one()), |x| Some(k.mul(x, &root)))
            .take(form.len())
            .collect();
        let inverse = k.inv(&k.integer(denominator))?;
        for (residue, basis) in form.iter_mut().zip(numerators.chunks(field.degree())) {
            *residue = k.mul(&matrix::dot(basis, &powers), &inverse);
        }
    }
    Some(Congruence {
        form,
        modulus: k.modulus,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::unable::Cancel;
    use crate::fields::Place;
    use crate::fields::number_field::test_field;
    use crate::fields::units::{FactorBase, SmallPrimes};

    #[test]
    fn a_long_product_is_cancelled_and_keeps_its_local_classes() {
        let (field, _) = test_field(&[&[-1, -1][..], &[0; 6], &[1]].concat());
        let (bad, cancel) = ([2.into()], &Cancel::default());
        let base = FactorBase::new(&mut SmallPrimes::new(&field).unwrap(), &bad, 5000, cancel);
        let units = UnitGroup::on(field.clone(), base.unwrap(), &bad, cancel).unwrap();
        let all: Bits = (0..units.units.len()).collect();
        assert!(!Fraction::new(&units, &all).below.is_zero());
        let (small, _) = representative(&units, &all, &[]).unwrap();
        let product = units.product(&all);
        for place in [
            Place::Real,
            Place::Prime(2.into()),
            Place::Prime(5003.into()),
        ] {
            let class = |a| field.local_class(&place, a).unwrap();
            assert_eq!(class(&small), class(&product));
            let local = units.local_representative(&all, &place).unwrap();
            assert_eq!(field.local_class(&place, &local).unwrap(), class(&product));
        }
    }

    #[test]
    fn a_representative_in_degree_24_keeps_the_local_classes() {
        // x²⁴ − x − 1 is irreducible, by Selmer.
        let (field, _) = test_field(&[&[-1, -1][..], &[0; 22], &[1]].concat());
        let units = UnitGroup::new(field.clone(), &[2.into()], &Cancel::default()).unwrap();
        let all: Bits = (0..units.units.len()).collect();
        for product in [&all, units.unramified.last().unwrap()] {
            let (small, _) = representative(&units, product, &[]).unwrap();
            for place in [Place::Real, Place::Prime(2.into()), Place::Prime(7.into())] {
                let class = |a| field.local_class(&place, a).unwrap();
                assert_eq!(class(&small), class(&units.product(product)));
            }
        }
    }
}
