//! Elements of smooth norm among the short vectors of an ideal. See `docs/prover.md`.
//!
//! The field is known here only by the images of a basis in Minkowski's space, and by its residues
//! at small primes of degree 1. So this also serves a conic's K(√Q(v)), which is never built.

mod candidates;
mod ideal;
mod sieved;
mod simd;

pub(crate) use ideal::{Ambient, Ideal};
pub(crate) use sieved::{ResidueMap, SievedPrimes};

use crate::arith::beam::ShortVectors;
use crate::arith::gram_schmidt::GramSchmidtFrame;
use crate::arith::lll::combination;
use candidates::Candidates;
use simd::{Job, Kernels, dispatch};

/// Of n short vectors' n² pairs, this many times n are tested for smoothness, …
const CANDIDATES_FOR_A_VECTOR: usize = 4;
/// … and one more in so many. A pair's norm costs about a fiftieth of a test.
const PAIRS_FOR_A_CANDIDATE: usize = 200;
/// From this many short vectors on, deep insertions pay for themselves.
const DEEP_REDUCTION: usize = 100;

/// An element whose norm is nearly a product of the sieved primes.
pub(crate) struct NearlySmooth {
    /// Whole numbers, in the ambient lattice's basis.
    pub coordinates: Vec<f64>,
    /// The indices of the sieved primes that divide it.
    pub divisors: Vec<usize>,
    pub log_norm: f64,
}

/// What the primes with this sum of logarithms leave of a norm, if it is clearly a whole number.
pub(crate) fn rest_of_norm(log_norm: f64, explained: f64) -> Option<u32> {
    let rest = (log_norm - explained).exp();
    let whole = rest.round() as u32;
    (whole != 0 && (rest / f64::from(whole) - 1.0).abs() <= 1e-8).then_some(whole)
}

pub(crate) struct Search<'a> {
    pub ambient: &'a Ambient,
    pub sieved: &'a SievedPrimes,
    /// The candidates are the sums and differences of this many short vectors.
    pub size: usize,
    /// The logarithm of what the sieved primes may leave of a norm.
    pub slack: f64,
}

impl Search<'_> {
    /// Offers the ideal's nearly smooth elements, the smoothest first, until the taker has enough.
    /// An ideal that is too skew for double precision gives none.
    pub fn offer(&self, mut ideal: Ideal, mut has_enough: impl FnMut(NearlySmooth) -> bool) {
        if let Some(frame) = &ideal.reduce(self.ambient, self.size >= DEEP_REDUCTION) {
            dispatch(Offer {
                search: self,
                ideal: &ideal,
                frame,
                has_enough: &mut has_enough,
            });
        }
    }
}

struct Offer<'a> {
    search: &'a Search<'a>,
    ideal: &'a Ideal,
    frame: &'a GramSchmidtFrame,
    has_enough: &'a mut dyn FnMut(NearlySmooth) -> bool,
}

impl Job for Offer<'_> {
    type Output = ();

    #[inline(always)]
    fn run(self, kernels: impl Kernels) {
        let &Search {
            ambient,
            sieved,
            size,
            slack,
        } = self.search;
        let (ideal, real_places) = (self.ideal, ambient.real_places);
        let vectors = ShortVectors::new(self.frame, size);
        let count = size * (CANDIDATES_FOR_A_VECTOR + size / PAIRS_FOR_A_CANDIDATE);
        let mut candidates = Candidates::new(kernels, &vectors, &ideal.images, real_places, count);
        let residues = sieved.combine(kernels, &ideal.coordinates, &ambient.residues);
        candidates.sift(kernels, &sieved.blocks, &residues, slack as f32);
        for candidate in candidates.iter() {
            let coefficients = || candidate.as_flattened().iter().map(|&c| f64::from(c));
            let element = NearlySmooth {
                coordinates: combination(coefficients(), &ideal.coordinates),
                divisors: sieved.divisors(kernels, candidate, &residues),
                log_norm: log_norm(&combination(coefficients(), &ideal.images), real_places),
            };
            if (self.has_enough)(element) {
                break;
            }
        }
    }
}

fn log_norm(image: &[f64], real_places: usize) -> f64 {
    let (real, complex) = image.split_at(real_places);
    let complex = complex
        .chunks_exact(2)
        .map(|z| z[0].hypot(z[1]) / std::f64::consts::SQRT_2);
    real.iter()
        .map(|x| x.abs().ln())
        .chain(complex.map(|x| 2.0 * x.ln()))
        .sum()
}
