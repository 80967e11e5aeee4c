//! A small integer in the square class of a product of units.

use super::{BasePrime, UnitGroup};
use crate::arith::beam::ShortVectors;
use crate::arith::gram_schmidt::GramSchmidtFrame;
use crate::arith::integer::{Residues, clear_denominators};
use crate::arith::matrix::{self, Matrix};
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Bits, Field, Poly};
use crate::fields::embeddings::{Precise, place_weight};
use crate::fields::lattice::{Congruence, Lattice};
use crate::fields::rounding::Rounding;
use crate::fields::{Element, NumberField};
use num_complex::Complex64;
use rug::integer::IsPrime;
use rug::ops::Pow;
use rug::{Float, Integer};
use std::f64::consts::LN_2;

/// About one in a hundred short vectors of an ideal has a prime cofactor.
const MAX_COFACTOR_TRIALS: usize = 100_000;
/// Up to this rank it is cheap to take the very shortest vectors first.
const ENUMERABLE_RANK: usize = 20;
/// The weights come in by this many bits at a time, to stay within the range of double precision.
const SKEW_PER_STAGE: u32 = 400;

/// The ideal 𝔞, where a product of units generates 𝔞²/𝔟 with 𝔟 squarefree.
struct HalfIdeal {
    congruences: Vec<Congruence>,
    norm: Integer,
    /// The norm of 𝔟.
    odd_norm: Integer,
}

impl HalfIdeal {
    fn new(units: &UnitGroup, product: &Bits) -> Result<Self, Unable> {
        let mut ideal = Self {
            congruences: Vec::new(),
            norm: 1.into(),
            odd_norm: 1.into(),
        };
        for (prime, valuation) in units
            .base
            .primes
            .iter()
            .zip(units.valuations(product))
            .filter(|(_, v)| *v > 0)
        {
            let exponent = valuation.div_ceil(2);
            let norm = if let Some(index) = prime.index {
                let prime = &units.field.primes_over(&prime.p)?[index];
                ideal.congruences.extend(prime.congruences(exponent));
                prime.norm()
            } else {
                ideal.congruences.push(
                    lift_residues(&units.field, prime, exponent)
                        .or_unable("a root is not simple")?,
                );
                prime.p.clone()
            };
            ideal.norm *= norm.clone().pow(exponent);
            ideal.odd_norm *= norm.pow(valuation % 2);
        }
        Ok(ideal)
    }
}

/// For the product ξ, finds a short u with (u) = 𝔞𝔮, where 𝔮 is 1 or a prime of degree 1. Returns
/// u²/ξ, which generates 𝔮²𝔟, and the norm of 𝔮, which is none of the `avoided`.
pub fn representative(
    units: &UnitGroup,
    product: &Bits,
    avoided: &[Integer],
) -> Result<(Element, Integer), Unable> {
    let (field, ideal) = (&*units.field, HalfIdeal::new(units, product)?);
    let mut logarithms = vec![Complex64::ZERO; field.infinite_places()];
    for i in product.ones() {
        logarithms
            .iter_mut()
            .zip(field.conjugates(&units.units[i].element)?)
            .for_each(|(sum, x)| *sum += x.ln());
    }
    let sizes = logarithms.iter().map(|x| x.re);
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
        let fits =
            norm == 1 || (norm.is_probably_prime(1) != IsPrime::No && !avoided.contains(&norm));
        fits.then(|| {
            (
                Element::integral(lattice.combination(coefficients)),
                image,
                norm,
            )
        })
    });
    let (short, image, cofactor) = found.or_unable("no small prime was found in an ideal class")?;

    let conjugate = |((mantissa, exponent), logarithm): ((Complex64, f64), &Complex64)| {
        (2.0 * (mantissa.ln() + exponent) - logarithm).exp()
    };
    let conjugates = embedding.round(&image).zip(&logarithms);
    let conjugates: Vec<Complex64> = conjugates.map(conjugate).collect();
    let norm = ideal.odd_norm * cofactor.clone().square();
    let rounded = Rounding::new(field)
        .integer(&conjugates)
        .filter(|x| field.norm(x).abs() == norm);
    let exact = || field.div(&field.square(&short), &units.product(product));
    let reduced = rounded.or_else(exact).filter(|x| x.denominator == 1);
    Ok((
        reduced.or_unable("a product does not match its factorisation")?,
        cofactor,
    ))
}

/// Offers short combinations of the frame's rows until one is taken.
fn find_short<T>(frame: &GramSchmidtFrame, mut take: impl FnMut(&[i64]) -> Option<T>) -> Option<T> {
    if frame.rows().len() <= ENUMERABLE_RANK {
        return frame.find_short(MAX_COFACTOR_TRIALS, take);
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
fn lift_residues(field: &NumberField, prime: &BasePrime, exponent: u32) -> Option<Congruence> {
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
        for (residue, basis) in form.iter_mut().zip(&field.basis) {
            let (numerators, denominator) = clear_denominators(basis);
            *residue = k.div(&matrix::dot(&numerators, &powers), &denominator)?;
        }
    }
    Some(Congruence {
        form,
        modulus: k.modulus,
    })
}

/// The embeddings in fixed point, for conjugates of very different sizes and for exact norms.
struct FixedPoint {
    real_places: usize,
    /// For each place, the real parts of the basis and then the imaginary parts.
    rows: Matrix<Integer>,
    /// The number of bits after the point.
    bits: u32,
}

impl FixedPoint {
    fn new(field: &NumberField, bits: u32) -> Result<Self, Unable> {
        let scaled = |x: &Float| (x.clone() << bits).to_integer().unwrap_or_default();
        let parts = |place: &Vec<Precise>| {
            [0, 1].map(|part| place.iter().map(|x| scaled(&x[part])).collect())
        };
        let rows = field
            .precise_basis_embeddings(bits + 64)?
            .iter()
            .flat_map(parts)
            .collect();
        Ok(Self {
            real_places: field.real_places,
            rows,
            bits,
        })
    }

    fn image(&self, coordinates: &[Integer]) -> Vec<Integer> {
        matrix::apply(&self.rows, coordinates)
    }

    /// Each conjugate as m·eˣ with |m| near 1, since it may be beyond the range of double precision.
    fn round(&self, image: &[Integer]) -> impl Iterator<Item = (Complex64, f64)> {
        image.chunks(2).map(|parts| {
            let [(re, a), (im, b)] = [0, 1].map(|i| parts[i].to_f64_exp());
            let top = a.max(b);
            let scale = |exponent: u32| 0.5f64.powi((top - exponent) as i32);
            let exponent = (f64::from(top) - f64::from(self.bits)) * LN_2;
            (Complex64::new(re * scale(a), im * scale(b)), exponent)
        })
    }

    /// The rows' conjugates times the weights, all scaled so that the largest is near 1.
    fn weighted(
        &self,
        field: &NumberField,
        rows: &[Vec<Integer>],
        log_weights: &[f64],
    ) -> Matrix<f64> {
        let weigh = |row: &Vec<Integer>| {
            let image = self.image(row);
            let places = self.round(&image).zip(log_weights);
            places.map(|((m, x), weight)| (m, x + weight)).collect()
        };
        let rows: Matrix<(Complex64, f64)> = rows.iter().map(weigh).collect();
        let top = rows.iter().flatten().map(|z| z.1).fold(f64::MIN, f64::max);
        let parts = |(place, &(m, x)): (usize, &(Complex64, f64))| {
            let z = m * (x - top).exp() * place_weight(field, place);
            [z.re, z.im]
        };
        let image = |row: &Vec<_>| row.iter().enumerate().flat_map(parts).collect();
        rows.iter().map(image).collect()
    }

    /// |N(u)| over a divisor of it that leaves a small quotient.
    fn norm_over(&self, image: &[Integer], divisor: &Integer) -> Integer {
        let factor = |(place, x): (usize, &[Integer])| {
            if place < self.real_places {
                x[0].clone().abs()
            } else {
                matrix::dot(x, x)
            }
        };
        let norm: Integer = image.chunks(2).enumerate().map(factor).product();
        let degree = (image.len() - self.real_places) as u32;
        // One bit after the point is kept for rounding.
        ((norm >> (degree * self.bits - 1)) / divisor + 1) >> 1
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::unable::Cancel;
    use crate::fields::Place;
    use crate::fields::number_field::test_field;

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
