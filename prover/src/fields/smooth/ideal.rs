//! Ideals as reduced lattices in Minkowski's space.

use super::sieved::{Residues, SievedPrimes};
use super::simd::{Job, Kernels, dispatch};
use crate::arith::gram_schmidt::GramSchmidtFrame;
use crate::arith::lll::combination;
use crate::arith::matrix::{self, Matrix};
use crate::arith::unable::Unable;
use crate::arith::{Field, PrimeField};
use crate::fields::lattice::Lattice;
use crate::fields::{Element, NumberField, PrimeIdeal};
use rug::Integer;

/// Coordinates stay below this, so that they stay exact in double precision when a prime cuts the lattice.
const LARGEST_COORDINATE: f64 = (1u64 << 35) as f64;
/// A second round of reduction starts from fresh images, and mends what rounding spoilt.
const MAX_ROUNDS: usize = 3;

/// The order, or a prime too large for machine words. Its sublattices have small coordinates.
pub struct Ambient {
    /// In the order's basis. `None` if the sieved primes are given on this lattice itself.
    basis: Option<Matrix<Integer>>,
    images: Matrix<f64>,
    pub(super) real_places: usize,
    pub(super) residues: Residues,
}

impl Ambient {
    /// The real conjugates come first, and then the parts of the complex ones times √2.
    pub fn new(images: Matrix<f64>, real_places: usize, sieved: &SievedPrimes) -> Self {
        Self {
            basis: None,
            residues: sieved.residues(images.len(), None),
            images,
            real_places,
        }
    }

    pub fn prime(
        field: &NumberField,
        prime: &PrimeIdeal,
        sieved: &SievedPrimes,
    ) -> Result<Self, Unable> {
        let plain = |row: &[Integer]| Ok(row.iter().map(Integer::to_f64).collect());
        let congruences: Vec<_> = prime.congruences(1).collect();
        let mut lattice = Lattice::standard(field.degree()).restrict(&congruences, &plain)?;
        lattice.reduce(&plain)?;
        let image = |row: &Vec<Integer>| {
            Ok(field.in_minkowski_space(field.conjugates(&Element::integral(row))?))
        };
        Ok(Self {
            images: lattice
                .rows
                .iter()
                .map(image)
                .collect::<Result<_, Unable>>()?,
            residues: sieved.residues(field.degree(), Some(&lattice.rows)),
            basis: Some(lattice.rows),
            real_places: field.real_places,
        })
    }

    pub fn element(&self, coordinates: &[f64]) -> Element {
        let element = Element::integral(coordinates.iter().map(|&x| x as i64));
        match &self.basis {
            Some(basis) => Element::integral(matrix::apply(
                &matrix::transpose(basis),
                &element.numerators,
            )),
            None => element,
        }
    }

    /// A linear form modulo p on the order, as one on this lattice.
    pub fn restrict(&self, form: &[u32], p: u32) -> Vec<u32> {
        let Some(basis) = &self.basis else {
            return form.to_vec();
        };
        let form: Vec<Integer> = form.iter().map(|&x| x.into()).collect();
        basis
            .iter()
            .map(|row| matrix::dot(row, &form).mod_u(p))
            .collect()
    }

    pub fn whole(&self) -> Ideal {
        let n = self.images.len();
        Ideal {
            coordinates: (0..n)
                .map(|i| (0..n).map(|j| f64::from(i == j)).collect())
                .collect(),
            images: self.images.clone(),
        }
    }
}

/// A basis of a sublattice of an [`Ambient`].
#[derive(Clone)]
pub struct Ideal {
    /// Whole numbers.
    pub(super) coordinates: Matrix<f64>,
    pub(super) images: Matrix<f64>,
}

impl Ideal {
    /// Passes to the kernel of a linear form modulo a prime below 2¹⁶.
    #[inline(always)]
    pub fn cut(&mut self, form: &[u32], p: u32) {
        let k = PrimeField { p };
        let value = |row: &Vec<f64>| {
            k.small(
                row.iter()
                    .zip(form)
                    .map(|(&x, &r)| x as i64 * i64::from(r))
                    .sum(),
            )
        };
        let values: Vec<u32> = self.coordinates.iter().map(value).collect();
        let mut inverses = values.iter().enumerate();
        let Some((pivot, inverse)) = inverses.find_map(|(i, value)| Some((i, k.inv(value)?)))
        else {
            return;
        };
        for rows in [&mut self.coordinates, &mut self.images] {
            let pivot_row = rows[pivot].clone();
            for (row, value) in rows.iter_mut().zip(&values).skip(pivot + 1) {
                let step = k.mul(value, &inverse);
                let step = f64::from(step) - if 2 * step > p { f64::from(p) } else { 0.0 };
                row.iter_mut()
                    .zip(&pivot_row)
                    .for_each(|(x, y)| *x -= step * y);
            }
            rows[pivot].iter_mut().for_each(|x| *x *= f64::from(p));
        }
    }

    /// Reduces the basis, and returns its frame. `None` if double precision does not suffice.
    pub fn reduce(&mut self, ambient: &Ambient, deeply: bool) -> Option<GramSchmidtFrame> {
        dispatch(Reduction {
            ideal: self,
            ambient,
            deeply,
        })
    }

    #[inline(always)]
    fn reduce_here(&mut self, ambient: &Ambient, deeply: bool) -> Option<GramSchmidtFrame> {
        for _ in 0..MAX_ROUNDS {
            let mut frame = GramSchmidtFrame::new(&self.images)?;
            frame.reduce();
            if deeply {
                frame.reduce_deeply();
            }
            let mut coordinates = Vec::with_capacity(self.images.len());
            let largest = self
                .coordinates
                .iter()
                .flatten()
                .fold(0.0, |top, x| x.abs().max(top));
            for (row, image) in frame.transform().zip(&mut self.images) {
                let weight: f64 = row.iter().map(|&c| (c as f64).abs()).sum();
                let row = combination(row.iter().map(|&c| c as f64), &self.coordinates);
                let is_exact = weight * largest < (1u64 << 53) as f64;
                if !is_exact || row.iter().any(|x| x.abs() > LARGEST_COORDINATE) {
                    return None;
                }
                *image = combination(row.iter().copied(), &ambient.images);
                coordinates.push(row);
            }
            self.coordinates = coordinates;
            if frame.is_accurate() {
                return Some(frame);
            }
        }
        None
    }
}

struct Reduction<'a> {
    ideal: &'a mut Ideal,
    ambient: &'a Ambient,
    deeply: bool,
}

impl Job for Reduction<'_> {
    type Output = Option<GramSchmidtFrame>;

    #[inline(always)]
    fn run(self, _: impl Kernels) -> Self::Output {
        self.ideal.reduce_here(self.ambient, self.deeply)
    }
}
