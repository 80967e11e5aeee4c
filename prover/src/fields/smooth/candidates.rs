//! The elements of an ideal that are most likely to be smooth.
//!
//! The norms of vectors of one length differ by many powers of ten, and a norm costs far less than
//! a test of smoothness. So all sums and differences of some short vectors are ranked by their norms.
//! Then ever more primes are tried on ever fewer of them, ranked by what is left of the norm.

use super::simd::{Kernels, LANES, Moduli, ResiduePairs};
use crate::arith::beam::ShortVectors;

/// Each stage multiplies the number of primes that were tried by this, …
const GROWTH: usize = 4;
/// … and divides the number of candidates by this,
const THINNING: usize = 3;
/// … if there are more than this.
const FEW: usize = 16;

/// Vector `first` plus or minus vector `second`.
#[derive(Clone, Copy)]
struct Pair {
    norm: f32,
    first: u16,
    second: u16,
    is_difference: bool,
}

#[derive(Clone, Copy)]
struct Candidate {
    /// The logarithm of the norm, less those of the primes that were found in it.
    rest: f32,
    row: u32,
}

pub struct Candidates {
    list: Vec<Candidate>,
    /// In terms of the ideal's basis, with `width` pairs in a row.
    coefficients: Vec<[i16; 2]>,
    width: usize,
}

impl Candidates {
    /// About `count` combinations of least norm. `images` are those of the ideal's basis.
    #[inline(always)]
    pub fn new(
        kernels: impl Kernels,
        vectors: &ShortVectors,
        images: &[Vec<f64>],
        real: usize,
        count: usize,
    ) -> Self {
        let n = images.len();
        // With coordinates near 1, a norm stays within the range of single precision.
        let log_length = |image: &Vec<f64>| image.iter().map(|x| x * x).sum::<f64>().log2() / 2.0;
        let mean = images.iter().map(log_length).sum::<f64>() / n as f64;
        let unit = (mean - (n as f64).log2() / 2.0).round().exp2();
        let scaled = scaled_images(vectors, images, real, unit);
        let pairs = smallest_pairs(kernels, vectors, &scaled, real, count);

        let width = n.div_ceil(2);
        let mut whole = vec![0i16; 2 * width * vectors.iter().len()];
        for (row, vector) in whole.chunks_exact_mut(2 * width).zip(vectors.iter()) {
            row.iter_mut().zip(vector).for_each(|(x, &c)| *x = c as i16);
        }
        let mut coefficients = vec![[0; 2]; width * pairs.len()];
        for (row, pair) in coefficients.chunks_exact_mut(width).zip(&pairs) {
            let [a, b] = [pair.first, pair.second].map(|i| &whole[2 * width * usize::from(i)..]);
            let sign = if pair.is_difference { -1 } else { 1 };
            for ((x, a), b) in row.as_flattened_mut().iter_mut().zip(a).zip(b) {
                *x = a.wrapping_add(b.wrapping_mul(sign));
            }
        }
        let log_scale = (n as f64 * unit.ln()) as f32;
        let candidate = |(pair, row): (&Pair, u32)| Candidate {
            rest: rough_logarithm(pair.norm) + log_scale,
            row,
        };
        Self {
            list: pairs.iter().zip(0..).map(candidate).collect(),
            coefficients,
            width,
        }
    }

    /// Keeps those of which the primes leave less than exp(`slack`), the smoothest first.
    #[inline(always)]
    pub fn sift(
        &mut self,
        kernels: impl Kernels,
        blocks: &[Moduli],
        residues: &[ResiduePairs],
        slack: f32,
    ) {
        let mut next_stage = 1;
        for (index, (moduli, basis)) in blocks.iter().zip(residues.chunks(self.width)).enumerate() {
            if index == next_stage && self.list.len() > FEW {
                let kept = self.list.len() / THINNING;
                self.list
                    .select_nth_unstable_by(kept, |a, b| a.rest.total_cmp(&b.rest));
                self.list.truncate(kept);
                next_stage *= GROWTH;
            }
            for candidate in &mut self.list {
                let row = &self.coefficients[candidate.row as usize * self.width..][..self.width];
                candidate.rest -= kernels.divisors(row, basis, moduli).logarithm;
            }
        }
        self.list.retain(|candidate| candidate.rest < slack);
        self.list.sort_by(|a, b| a.rest.total_cmp(&b.rest));
    }

    pub fn iter(&self) -> impl Iterator<Item = &[[i16; 2]]> {
        let row = |c: &Candidate| &self.coefficients[c.row as usize * self.width..][..self.width];
        self.list.iter().map(row)
    }
}

/// Within 0.03 of the natural logarithm, from the number's bits.
fn rough_logarithm(x: f32) -> f32 {
    (x.to_bits() as f32 / (1 << 23) as f32 - 126.957) * std::f32::consts::LN_2
}

/// The vectors' conjugates over `unit`, with a vector in each lane and n rows for each 8 vectors.
#[inline(always)]
fn scaled_images(
    vectors: &ShortVectors,
    images: &[Vec<f64>],
    real: usize,
    unit: f64,
) -> Vec<[f32; LANES]> {
    let n = images.len();
    let scale = |j: usize| {
        if j < real {
            unit
        } else {
            unit * std::f64::consts::SQRT_2
        }
    };
    let column = |j: usize| images.iter().map(move |image| (image[j] / scale(j)) as f32);
    let columns: Vec<f32> = (0..n).flat_map(column).collect();
    let mut coefficients = vec![[0.0; LANES]; n * vectors.iter().len().div_ceil(LANES)];
    for (i, vector) in vectors.iter().enumerate() {
        let rows = coefficients[i / LANES * n..].iter_mut().zip(vector);
        rows.for_each(|(row, &c)| row[i % LANES] = c);
    }
    let mut scaled = vec![[0.0; LANES]; coefficients.len()];
    for (sums, coefficients) in scaled.chunks_exact_mut(n).zip(coefficients.chunks_exact(n)) {
        for (sum, column) in sums.iter_mut().zip(columns.chunks_exact(n)) {
            let mut total = [0.0; LANES];
            for (c, x) in coefficients.iter().zip(column) {
                for lane in 0..LANES {
                    total[lane] += c[lane] * x;
                }
            }
            *sum = total;
        }
    }
    scaled
}

#[inline(always)]
fn smallest_pairs(
    kernels: impl Kernels,
    vectors: &ShortVectors,
    scaled: &[[f32; LANES]],
    real: usize,
    count: usize,
) -> Vec<Pair> {
    let n = vectors.iter().next().map_or(0, <[f32]>::len);
    // A short vector is a sum in many ways. A linear hash recognises most of the repeats.
    let mut rng = fastrand::Rng::with_seed(0);
    let weights: Vec<i32> = (0..n).map(|_| rng.i32(..)).collect();
    let hash = |vector: &[f32]| {
        let terms = vector
            .iter()
            .zip(&weights)
            .map(|(&c, w)| w.wrapping_mul(c as i32));
        terms.fold(0, i32::wrapping_add)
    };
    let hashes: Vec<i32> = vectors.iter().map(hash).collect();
    let mut seen = vec![0u32; (4 * count).next_power_of_two()];
    let slots = seen.len() - 1;

    let keep_smallest = |pairs: &mut Vec<Pair>| {
        let bound = pairs
            .select_nth_unstable_by_key(count, |pair| pair.norm.to_bits())
            .1
            .norm;
        pairs.truncate(count);
        bound
    };
    let (mut pairs, mut bound, mut x) =
        (Vec::with_capacity(2 * count), f32::INFINITY, vec![0.0; n]);
    for first in 1..hashes.len() {
        let rows = x.iter_mut().zip(&scaled[first / LANES * n..]);
        rows.for_each(|(x, row)| *x = row[first % LANES]);
        for (start, y) in (0..first).step_by(LANES).zip(scaled.chunks_exact(n)) {
            let (norms, mut mask) = kernels.pair_norms(&x, y, real, bound);
            while mask != 0 {
                let bit = mask.trailing_zeros() as usize;
                mask &= mask - 1;
                let (second, is_difference) = (start + bit % LANES, bit >= LANES);
                if second >= first {
                    continue;
                }
                let term = hashes[second].wrapping_mul(if is_difference { -1 } else { 1 });
                let hash = hashes[first].wrapping_add(term).unsigned_abs();
                if std::mem::replace(&mut seen[hash as usize & slots], hash) != hash {
                    pairs.push(Pair {
                        norm: norms.as_flattened()[bit],
                        first: first as u16,
                        second: second as u16,
                        is_difference,
                    });
                }
            }
        }
        if pairs.len() > count + count / 2 {
            bound = keep_smallest(&mut pairs);
        }
    }
    if pairs.len() > count {
        keep_smallest(&mut pairs);
    }
    pairs
}
