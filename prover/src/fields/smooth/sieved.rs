//! Small primes of degree 1, which are found in an element by its residues.

use super::simd::{BLOCK, Kernels, Moduli, ResiduePairs};
use crate::arith::Bits;
use rug::Integer;
use std::array::from_fn;

/// Coordinates are cut into digits to this base, whose sums with residues fit 32 bits.
const RADIX: i64 = 512;

/// The residues of a basis: for each block of primes, a row for each two elements.
pub type Residues = Vec<ResiduePairs>;

/// A prime of degree 1 and norm below 2¹⁶.
pub struct ResidueMap {
    pub p: u32,
    /// The residues of a basis.
    pub values: Vec<u32>,
}

pub struct SievedPrimes {
    /// The smaller ones should come first.
    pub maps: Vec<ResidueMap>,
    /// The last block is filled up with the modulus 1.
    pub(super) blocks: Vec<Moduli>,
}

impl SievedPrimes {
    pub fn new(maps: Vec<ResidueMap>) -> Self {
        let moduli = |block: &[ResidueMap]| {
            let p = from_fn(|lane| block.get(lane).map_or(1, |map| map.p as i32));
            Moduli {
                p,
                inverse: p.map(|p| (p as f32).recip()),
                logarithm: p.map(|p| (f64::from(p).ln() * 1024.0).round() as f32 / 1024.0),
            }
        };
        let blocks = maps.chunks(BLOCK).map(moduli).collect();
        Self { maps, blocks }
    }

    /// The indices of those that divide a combination of the basis with these residues.
    #[inline(always)]
    pub(super) fn divisors(
        &self,
        kernels: impl Kernels,
        coefficients: &[[i16; 2]],
        basis: &Residues,
    ) -> Vec<usize> {
        let mut indices = Vec::new();
        let blocks = self.blocks.iter().zip(basis.chunks(coefficients.len()));
        for (block, (moduli, basis)) in blocks.enumerate() {
            let hits = Bits::from(kernels.divisors(coefficients, basis, moduli).mask);
            indices.extend(hits.ones().map(|lane| block * BLOCK + lane));
        }
        indices.retain(|&index| index < self.maps.len());
        indices
    }

    /// For n elements of any size, or else for the basis itself.
    pub(super) fn residues(&self, n: usize, elements: Option<&[Vec<Integer>]>) -> Residues {
        let mut table = vec![[[0; 2]; BLOCK]; self.blocks.len() * n.div_ceil(2)];
        for (index, map) in self.maps.iter().enumerate() {
            let (p, form) = (map.p, &map.values);
            for i in 0..n {
                let residue = elements.map_or(form[i].into(), |elements| {
                    let terms = elements[i].iter().zip(form);
                    terms
                        .map(|(x, &r)| i64::from(x.mod_u(p)) * i64::from(r))
                        .sum::<i64>()
                        % i64::from(p)
                });
                let centred = residue
                    - if 2 * residue > i64::from(p) {
                        p.into()
                    } else {
                        0
                    };
                table[index / BLOCK * n.div_ceil(2) + i / 2][index % BLOCK][i % 2] = centred as i16;
            }
        }
        table
    }

    /// For n whole combinations of a basis.
    #[inline(always)]
    pub(super) fn combine(
        &self,
        kernels: impl Kernels,
        combinations: &[Vec<f64>],
        basis: &Residues,
    ) -> Residues {
        let width = combinations.len().div_ceil(2);
        let digits: Vec<_> = combinations.iter().map(|row| digits(row, width)).collect();
        let mut table = vec![[[0; 2]; BLOCK]; basis.len()];
        let blocks = self.blocks.iter().zip(basis.chunks(width));
        for ((moduli, basis), table) in blocks.zip(table.chunks_mut(width)) {
            for (i, digits) in digits.iter().enumerate() {
                let mut sums = [0; BLOCK];
                for digit in digits.chunks(width).rev() {
                    for sum in &mut sums {
                        *sum *= RADIX as i32;
                    }
                    kernels.add_residues(&mut sums, digit, basis, moduli);
                }
                for (entry, sum) in table[i / 2].iter_mut().zip(&sums) {
                    entry[i % 2] = *sum as i16;
                }
            }
        }
        table
    }
}

/// A row of `width` pairs for each signed digit of the coordinates, the lowest first.
fn digits(coordinates: &[f64], width: usize) -> Vec<[i16; 2]> {
    let mut rests: Vec<i64> = coordinates.iter().map(|&x| x as i64).collect();
    let mut digits = Vec::new();
    while rests.iter().any(|&rest| rest != 0) {
        let start = digits.len();
        digits.resize(start + width, [0; 2]);
        for (digit, rest) in digits[start..]
            .as_flattened_mut()
            .iter_mut()
            .zip(&mut rests)
        {
            *digit = ((*rest + RADIX / 2).rem_euclid(RADIX) - RADIX / 2) as i16;
            *rest = (*rest - i64::from(*digit)) / RADIX;
        }
    }
    digits
}
