//! Valuations in machine words, for small elements at a small prime, and for any element over 2.

use crate::arith::matrix::Matrix;
use rug::Integer;

pub(super) struct WordPrime {
    p: i64,
    residue_matrix: Matrix<i64>,
    beta_matrix: Matrix<i64>,
    /// Coordinates up to this size cannot overflow in a product with either matrix.
    largest: u64,
}

fn words(a: &[Integer]) -> Option<Vec<i64>> {
    a.iter().map(Integer::to_i64).collect()
}

fn dot(a: &[i64], b: &[i64]) -> i64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

impl WordPrime {
    pub(super) fn new(
        p: &Integer,
        residue_matrix: &[Vec<Integer>],
        beta_matrix: &[Vec<Integer>],
    ) -> Option<Self> {
        let convert = |rows: &[Vec<Integer>]| {
            rows.iter()
                .map(|row| words(row))
                .collect::<Option<Matrix<i64>>>()
        };
        let (residue_matrix, beta_matrix) = (convert(residue_matrix)?, convert(beta_matrix)?);
        let entries = residue_matrix.iter().chain(&beta_matrix).flatten();
        Some(Self {
            p: p.to_i64()?,
            largest: (1 << 62)
                / beta_matrix.len() as u64
                / entries.map(|x| x.unsigned_abs()).fold(1, u64::max),
            residue_matrix,
            beta_matrix,
        })
    }

    /// `None` for zero, and if the coordinates grow too large.
    pub(super) fn valuation(&self, a: &[Integer]) -> Option<u32> {
        let (mut valuation, mut unit) = (0, words(a)?);
        while (1..=self.largest).contains(&unit.iter().map(|x| x.unsigned_abs()).max()?) {
            if self
                .residue_matrix
                .iter()
                .any(|form| dot(form, &unit) % self.p != 0)
            {
                return Some(valuation);
            }
            unit = self
                .beta_matrix
                .iter()
                .map(|row| dot(row, &unit) / self.p)
                .collect();
            valuation += 1;
        }
        None
    }
}

/// A prime over 2, with coordinates modulo 2⁶⁴. Each multiplication by τ costs the error one
/// factor 𝔭, so e of them cost a bit.
pub(super) struct DyadicWords {
    residue_matrix: Matrix<u64>,
    beta_matrix: Matrix<u64>,
    /// Below this valuation, the unit is right modulo 4𝔭.
    deepest: u32,
}

fn wrapped(a: &[Integer]) -> Vec<u64> {
    a.iter().map(Integer::to_u64_wrapping).collect()
}

fn wrapping_dot(a: &[u64], b: &[u64]) -> u64 {
    let terms = a.iter().zip(b).map(|(x, y)| x.wrapping_mul(*y));
    terms.fold(0, u64::wrapping_add)
}

impl DyadicWords {
    pub(super) fn new(
        e: u32,
        residue_matrix: &[Vec<Integer>],
        beta_matrix: &[Vec<Integer>],
    ) -> Self {
        let convert = |rows: &[Vec<Integer>]| rows.iter().map(|row| wrapped(row)).collect();
        Self {
            residue_matrix: convert(residue_matrix),
            beta_matrix: convert(beta_matrix),
            deepest: 60 * e,
        }
    }

    /// The valuation v and nearly τᵛa. `None` if v is too large.
    pub(super) fn split(&self, a: &[Integer]) -> Option<(u32, Vec<Integer>)> {
        let mut unit = wrapped(a);
        for valuation in 0..self.deepest {
            if self
                .residue_matrix
                .iter()
                .any(|form| wrapping_dot(form, &unit) % 2 == 1)
            {
                return Some((valuation, unit.into_iter().map(Integer::from).collect()));
            }
            unit = self
                .beta_matrix
                .iter()
                .map(|row| wrapping_dot(row, &unit) >> 1)
                .collect();
        }
        None
    }
}
