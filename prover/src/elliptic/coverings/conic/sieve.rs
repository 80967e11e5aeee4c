//! A quadratic sieve for a vector of a conic's lattice at which Q is a square.
//!
//! In a field of degree 10 hardly one short vector in 10⁷ has a square value. But on the plane
//! orthogonal to a vector v, Q is a multiple of the norm from K(√Q(v)). So the product of an odd
//! number of its values is again a value, and many smooth values have a product that is a square.

use super::plane::{Plane, norm, value, values_of};
use crate::arith::beam::ShortVectors;
use crate::arith::gram_schmidt::GramSchmidtFrame;
use crate::arith::integer::primes_below;
use crate::arith::lll::{combination, exact_combination};
use crate::arith::matrix::Matrix;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Bits, Echelon, Field, PrimeField};
use crate::fields::rounding::Rounding;
use crate::fields::units::{Root, SmallPrimes};
use crate::fields::{Element, NumberField};
use rug::Integer;

/// The axis v has the least norm of Q(v) among this many short vectors.
const AXIS_CANDIDATES: usize = 4000;
/// A plane may lack an odd relation over small primes. Then the next axis is taken.
const MAX_AXES: usize = 4;
/// The short vectors of one reduction, and how many of the smallest norms among them are tested.
const VECTORS: usize = 1500;
const TESTED: usize = 300;
const MAX_ROUNDS: usize = 1500;
/// A plane is given up after this many smooth values in a row that are dependent on the others.
const MAX_DEPENDENT: usize = 400;
/// An integer whose norm is less than this is zero.
const LEAST_NORM: f64 = 0.5;
/// The smoothness bound is this power of a typical norm, within limits.
const BOUND_EXPONENT: f64 = 0.28;
const BOUNDS: (f64, f64) = (60.0, 4000.0);
/// About half of the primes below the bound occur, so this leaves over 100 to spare.
const CHARACTERS: usize = 448;

/// Quadratic characters at primes beyond every smoothness bound. They tell the squares apart.
pub struct Characters(Vec<Root>);

impl Characters {
    pub fn new(field: &NumberField) -> Result<Self, Unable> {
        let (mut small, mut roots) = (SmallPrimes::new(field)?, Vec::new());
        let primes = primes_below(1 << 16).into_iter();
        for p in primes.filter(|&p| f64::from(p) > BOUNDS.1) {
            roots.extend_from_slice(small.over(p)?.unwrap_or_default());
            if roots.len() >= CHARACTERS {
                break;
            }
        }
        Ok(Self(roots))
    }

    /// Bit 0 is set, so that a sum counts its terms modulo 2. The next are the first characters.
    fn of(&self, a: &Element, count: usize) -> Bits {
        let is_minus_one = |root: &Root| {
            let k = PrimeField { p: root.p };
            let terms = a.numerators.iter().zip(&root.residues);
            let residue = terms.fold(0, |sum, (x, r)| k.add(&sum, &k.mul(&x.mod_u(k.p), r)));
            k.legendre(residue) < 0
        };
        let numbered = (1..).zip(self.0.iter().take(count));
        let ones = numbered.filter(|(_, root)| is_minus_one(root));
        [0].into_iter().chain(ones.map(|(i, _)| i)).collect()
    }
}

/// Vectors, in terms of the lattice's basis.
pub struct SquareProduct {
    /// v. If there are no factors, then Q(v) = 0.
    pub axis: Vec<i64>,
    /// An odd number of vectors orthogonal to v, whose values have a square product.
    pub factors: Matrix<i64>,
}

impl SquareProduct {
    fn zero(axis: Vec<i64>) -> Self {
        let factors = Vec::new();
        Self { axis, factors }
    }
}

pub struct Sieve<'a> {
    pub field: &'a NumberField,
    pub rounding: &'a Rounding,
    pub characters: &'a Characters,
    pub cancel: &'a Cancel,
}

impl Sieve<'_> {
    /// For the images of a reduced basis, in coordinates where Q is a sum of three squares.
    pub fn square_product(&self, images: &[Vec<f64>]) -> Result<SquareProduct, Unable> {
        let (k, frame) = (self.field, GramSchmidtFrame::new(images));
        let short = ShortVectors::new(&frame.or_unable("a conic is too large")?, AXIS_CANDIDATES);
        let size = |image: &[f64]| norm(k, values_of(k, image));
        for (size, axis) in smallest(&short, images, MAX_AXES, size) {
            if size < LEAST_NORM {
                return Ok(SquareProduct::zero(axis));
            }
            if let Some(plane) = Plane::new(k, self.rounding, images, &axis)
                && let Some(found) = self.sieve(&plane, &axis)?
            {
                return Ok(found);
            }
        }
        Err(Unable::failed("no point was found on a conic"))
    }

    /// Each round weighs the places anew, which brings other vectors of the plane forward.
    fn sieve(&self, plane: &Plane, axis: &[i64]) -> Result<Option<SquareProduct>, Unable> {
        let (k, mut random) = (self.field, fastrand::Rng::with_seed(1));
        let (mut span, mut vectors) = (Echelon::default(), Vec::new());
        let (mut base, mut dependent) = (None, 0);
        for _ in 0..MAX_ROUNDS {
            self.cancel.check()?;
            let Some(mut frame) = GramSchmidtFrame::new(&plane.weighted(k, &mut random)) else {
                break;
            };
            frame.reduce();
            let transform: Matrix<i64> = frame.transform().map(<[i64]>::to_vec).collect();
            let basis: Matrix<f64> = transform.iter().map(|row| plane.forms_at(row)).collect();
            let size = |forms: &[f64]| norm(k, forms.chunks(4).map(value));
            let candidates = smallest(&ShortVectors::new(&frame, VECTORS), &basis, TESTED, size);
            let in_lattice =
                |short: &[i64]| plane.in_lattice(&exact_combination(short, &transform)?);
            // If Q(v) is a square, then the plane holds a zero.
            if let Some((_, zero)) = candidates.first().filter(|(size, _)| *size < LEAST_NORM) {
                return Ok(in_lattice(zero).map(SquareProduct::zero));
            }
            let base =
                base.get_or_insert_with(|| FactorBase::new(candidates[candidates.len() / 2].0));
            for (_, short) in candidates {
                let Some(smooth) = self.smooth_value(base, &short, &basis) else {
                    continue;
                };
                let Some(vector) = in_lattice(&short) else {
                    continue;
                };
                if span.insert(&self.characters.of(&smooth, base.characters)) {
                    vectors.push(vector);
                    dependent = 0;
                } else {
                    dependent += 1;
                }
                if let Some(chosen) = span.coordinates(&Bits::unit(0)) {
                    let factors = chosen.ones().map(|i| vectors[i].clone()).collect();
                    let axis = axis.to_vec();
                    return Ok(Some(SquareProduct { axis, factors }));
                }
            }
            if dependent > MAX_DEPENDENT {
                break;
            }
        }
        Ok(None)
    }

    /// The norm is taken from the rounded value, whose conjugates are far more accurate.
    fn smooth_value(
        &self,
        base: &FactorBase,
        short: &[i64],
        basis: &[Vec<f64>],
    ) -> Option<Element> {
        let forms = combination(short.iter().map(|&c| c as f64), basis);
        let rounded = self
            .rounding
            .integer(&Vec::from_iter(forms.chunks(4).map(value)))?;
        let size = norm(self.field, self.field.conjugates(&rounded).ok()?).round() as u64;
        (base.is_smooth(size) && self.field.norm(&rounded).abs() == size).then_some(rounded)
    }
}

/// The nonzero vectors whose images have the least size, ascending.
fn smallest(
    vectors: &ShortVectors,
    basis: &[Vec<f64>],
    count: usize,
    size: impl Fn(&[f64]) -> f64,
) -> Vec<(f64, Vec<i64>)> {
    let image = |vector: &[f32]| combination(vector.iter().map(|&c| c.into()), basis);
    let sized = vectors
        .iter()
        .skip(1)
        .map(|vector| (size(&image(vector)), vector));
    let mut sized: Vec<(f64, &[f32])> = sized.collect();
    sized.sort_by(|a, b| a.0.total_cmp(&b.0));
    let whole = |(size, vector): (f64, &[f32])| (size, vector.iter().map(|&c| c as i64).collect());
    sized.into_iter().take(count).map(whole).collect()
}

struct FactorBase {
    primorial: Integer,
    /// How many characters tell its values apart.
    characters: usize,
}

impl FactorBase {
    fn new(typical_norm: f64) -> Self {
        let bound = typical_norm.powf(BOUND_EXPONENT).clamp(BOUNDS.0, BOUNDS.1) as u32;
        Self {
            primorial: Integer::primorial(bound).into(),
            characters: primes_below(bound).len() + 96,
        }
    }

    /// A number is smooth if it divides a high power of the primorial.
    fn is_smooth(&self, n: u64) -> bool {
        let square = |x: u128, _| x * x % u128::from(n);
        n > 0
            && (0..5).fold(
                Integer::from(&self.primorial % n).to_u128_wrapping(),
                square,
            ) == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::integer::factor_small;
    use proptest::prelude::*;

    proptest! {
        #![proptest_config(crate::arith::seeded(256))]
        #[test]
        fn smooth_numbers_have_no_prime_above_the_bound(n in 1..5000u64) {
            let largest = factor_small(n).last().map_or(1, |&(p, _)| p);
            prop_assert_eq!(FactorBase::new(1.0).is_smooth(n), largest < 60);
        }
    }
}
