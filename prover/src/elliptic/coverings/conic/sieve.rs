//! A quadratic sieve for a vector of a conic's lattice at which Q is a square.
//!
//! In a field of degree 10 hardly one short vector in 10⁷ has a square value. But on the plane
//! orthogonal to a vector v, Q is a multiple of the norm from K(√Q(v)). So the product of an odd
//! number of its values is again a value, and many smooth values have a product that is a square.

use super::plane::{Plane, values_of};
use super::primes::{ConicPrimes, TINY};
use crate::arith::beam::ShortVectors;
use crate::arith::gram_schmidt::GramSchmidtFrame;
use crate::arith::integer::factor_small;
use crate::arith::lll::combination;
use crate::arith::matrix::Matrix;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Bits, Echelon};
use crate::fields::NumberField;
use crate::fields::rounding::Rounding;
use crate::fields::smooth::{
    Ambient, NearlySmooth, ResidueMap, Search, SievedPrimes, rest_of_norm,
};
use num_complex::Complex64;
use std::ops::RangeInclusive;

/// The axis v has the least norm of Q(v) among this many short vectors.
const AXIS_CANDIDATES: usize = 4000;
/// A plane may lack an odd relation over small primes. Then the next axis is taken.
const MAX_AXES: usize = 4;
/// A plane is given up after this many sublattices, …
const MAX_SUBLATTICES: usize = 10_000;
/// … or this many smooth values in a row that are dependent on the others.
const MAX_DEPENDENT: usize = 200;
/// The effort is steered so that a sublattice gives about this many smooth values, …
const YIELD: RangeInclusive<usize> = 6..=12;
/// … from this many short vectors for each dimension.
const VECTORS: RangeInclusive<usize> = 2..=24;
/// What the sieved primes may leave of a norm. It is room for the tiny primes.
const LOG_SLACK: f64 = 14.0;
/// An integer whose norm is less than this is zero.
const LEAST_NORM: f64 = 0.5;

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
    pub primes: &'a ConicPrimes,
    pub cancel: &'a Cancel,
}

/// The smooth values on one plane.
struct Relations<'a> {
    sieve: &'a Sieve<'a>,
    plane: &'a Plane,
    axis: &'a [i64],
    /// The two factors of Q modulo each prime of K that splits, one after the other.
    factors: &'a [ResidueMap],
    /// Bit 0 counts the terms modulo 2. Then come the characters, and the parities at those primes.
    span: Echelon,
    vectors: Matrix<i64>,
    /// How many in a row were dependent.
    dependent: usize,
    product: Option<SquareProduct>,
}

impl Sieve<'_> {
    /// For the images of a reduced basis, in coordinates where Q is a sum of three squares.
    pub fn square_product(&self, images: &[Vec<f64>]) -> Result<SquareProduct, Unable> {
        for (norm, axis) in self.axes(images)? {
            if norm < LEAST_NORM {
                return Ok(SquareProduct::zero(axis));
            }
            if let Some(plane) = Plane::new(self.field, self.rounding, images, &axis)
                && let Some(found) = self.sieve(&plane, &axis)?
            {
                return Ok(found);
            }
        }
        Err(Unable::failed("no point was found on a conic"))
    }

    /// The short vectors whose values have the least norms, with those norms, ascending.
    fn axes(&self, images: &[Vec<f64>]) -> Result<Vec<(f64, Vec<i64>)>, Unable> {
        let (k, frame) = (self.field, GramSchmidtFrame::new(images));
        let short = ShortVectors::new(&frame.or_unable("a conic is too large")?, AXIS_CANDIDATES);
        let factor = |(place, x): (usize, Complex64)| match place < k.real_places {
            true => x.re.abs(),
            false => x.norm_sqr(),
        };
        let norm = |vector: &[f32]| {
            let image = combination(vector.iter().map(|&c| c.into()), images);
            values_of(k, &image).enumerate().map(factor).product()
        };
        let sized = short.iter().skip(1).map(|vector| (norm(vector), vector));
        let mut sized: Vec<(f64, &[f32])> = sized.collect();
        sized.sort_by(|a, b| a.0.total_cmp(&b.0));
        let whole =
            |(norm, vector): (f64, &[f32])| (norm, vector.iter().map(|&c| c as i64).collect());
        Ok(sized.into_iter().take(MAX_AXES).map(whole).collect())
    }

    /// The plane is an ideal of K(√Q(v)). Each sieved prime cuts out another, the largest first.
    fn sieve(&self, plane: &Plane, axis: &[i64]) -> Result<Option<SquareProduct>, Unable> {
        let roots = self.primes.roots.iter();
        let factors = Vec::from_iter(
            roots
                .filter_map(|root| plane.factors_modulo(root))
                .flatten(),
        );
        let sieved = &SievedPrimes::new(factors);
        let ambient = &Ambient::new(plane.images.clone(), plane.real_places, sieved);
        let mut relations = Relations {
            sieve: self,
            plane,
            axis,
            factors: &sieved.maps,
            span: Echelon::default(),
            vectors: Vec::new(),
            dependent: 0,
            product: None,
        };
        let (rank, count) = (plane.images.len(), sieved.maps.len());
        let mut size = VECTORS.start() * rank;
        for round in (0..MAX_SUBLATTICES).take(count * count) {
            self.cancel.check()?;
            let mut ideal = ambient.whole();
            // From the second time through, the smallest primes are cofactors in turn.
            let cuts = [
                Some(count - 1 - round % count),
                (round / count).checked_sub(1),
            ];
            for map in cuts.into_iter().flatten().map(|i| &sieved.maps[i]) {
                ideal.cut(&map.values, map.p);
            }
            let search = Search {
                ambient,
                sieved,
                size,
                slack: LOG_SLACK,
            };
            let mut found = 0;
            search.offer(ideal, |element| {
                found += usize::from(relations.insert(&element));
                found > *YIELD.end() || relations.product.is_some()
            });
            if relations.product.is_some() || relations.dependent > MAX_DEPENDENT {
                break;
            } else if found < *YIELD.start() {
                size = (size * 9 / 8 + 1).min(VECTORS.end() * rank);
            } else if found > *YIELD.end() {
                size = (size * 8 / 9).max(VECTORS.start() * rank);
            }
        }
        Ok(relations.product)
    }
}

impl Relations<'_> {
    /// Says whether the value is smooth.
    fn insert(&mut self, element: &NearlySmooth) -> bool {
        let coordinates = Vec::from_iter(element.coordinates.iter().map(|&x| x as i64));
        let Some(vector) = self.plane.in_lattice(&coordinates) else {
            return false;
        };
        // If Q(v) is a square, then the plane holds a zero.
        if element.log_norm < LEAST_NORM.ln() {
            self.product = Some(SquareProduct::zero(vector));
            return true;
        }
        let Some(class) = self.class(element) else {
            return false;
        };
        if self.span.insert(&class) {
            self.vectors.push(vector);
            self.dependent = 0;
        } else {
            self.dependent += 1;
        }
        self.product = self
            .span
            .coordinates(&Bits::unit(0))
            .map(|chosen| SquareProduct {
                factors: chosen.ones().map(|i| self.vectors[i].clone()).collect(),
                axis: self.axis.to_vec(),
            });
        true
    }

    /// The vector over F₂ of a value, if its norm has only tiny primes beside those that were found.
    fn class(&self, element: &NearlySmooth) -> Option<Bits> {
        let divisors = || element.divisors.iter().map(|&i| (i, self.factors[i].p));
        let explained = divisors().map(|(_, p)| f64::from(p).ln()).sum();
        let rest = factor_small(rest_of_norm(element.log_norm, explained)?.into());
        rest.iter()
            .all(|&(p, _)| p < u64::from(TINY))
            .then_some(())?;

        let (primes, rounding) = (self.sieve.primes, self.sieve.rounding);
        let characters = primes.characters_of(&self.plane.value(&element.coordinates, rounding)?);
        let parities = divisors().filter(|&(_, p)| p >= TINY);
        let parities = parities.map(|(i, _)| 1 + primes.character_count() + i / 2);
        Some(&characters.shifted(1) ^ &[0].into_iter().chain(parities).collect())
    }
}
