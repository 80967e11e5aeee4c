//! A basis in its own Gram–Schmidt frame: LLL by plane rotations, and short vectors.
//!
//! Each vector gets a tiny coordinate of its own. So the vectors are independent however much
//! rounding has lost, and the reduction stops by itself where the precision ends.

use super::matrix::Matrix;
use std::ops::ControlFlow;

/// The length of the tiny coordinates, where the longest vector has length about 1.
const FLOOR: f64 = 1.0 / (1u64 << 44) as f64;
/// What the vectors' errors may be, on the same scale, with room to spare.
const NOISE: f64 = 1.0 / (1u64 << 24) as f64;
pub(crate) const LOVASZ: f64 = 0.9;
/// A deep insertion must shrink the potential by this factor.
const DEEP_GAIN: f64 = 0.99;

pub struct GramSchmidtFrame {
    rank: usize,
    /// Row i is zero beyond entry i.
    rows: Matrix<f64>,
    /// The rows in terms of the given vectors.
    transform: Matrix<i64>,
    /// The squared lengths of the given vectors.
    given: Vec<f64>,
}

/// Four running sums, which the compiler can keep in vector registers.
#[inline(always)]
fn dot(a: &[f64], b: &[f64]) -> f64 {
    let mut sums = [0.0; 4];
    for (x, y) in a.as_chunks::<4>().0.iter().zip(b.as_chunks::<4>().0) {
        (0..4).for_each(|i| sums[i] += x[i] * y[i]);
    }
    sums.iter().sum()
}

fn squared_length(row: &[f64]) -> f64 {
    row.iter().map(|x| x * x).sum()
}

impl GramSchmidtFrame {
    /// `None` unless the vectors are finite, and not all zero.
    #[inline(always)]
    pub fn new(vectors: &[Vec<f64>]) -> Option<Self> {
        let (rank, width) = (vectors.len(), vectors.first()?.len());
        let entries = || vectors.iter().flatten();
        let largest = entries().fold(0.0, |largest, x| x.abs().max(largest));
        if largest == 0.0 || !entries().all(|x| x.is_finite()) {
            return None;
        }
        let padded = |(i, vector): (usize, &Vec<f64>)| {
            let mut padded = vec![0.0; (width + rank).next_multiple_of(4)];
            padded
                .iter_mut()
                .zip(vector)
                .for_each(|(x, y)| *x = y / largest);
            padded[width + i] = FLOOR;
            padded
        };
        let mut rest: Matrix<f64> = vectors.iter().enumerate().map(padded).collect();
        let mut rows = vec![vec![0.0; rank]; rank];
        for j in 0..rank {
            let mut axis = std::mem::take(&mut rest[j]);
            axis.truncate((width + j + 1).next_multiple_of(4));
            rows[j][j] = dot(&axis, &axis).sqrt();
            let scale = rows[j][j].recip();
            axis.iter_mut().for_each(|x| *x *= scale);
            for i in j + 1..rank {
                let along = dot(&rest[i], &axis);
                rows[i][j] = along;
                let entries = rest[i].iter_mut().zip(&axis);
                entries.for_each(|(x, y)| *x -= along * y);
            }
        }
        let unit = |i| (0..rank).map(|j| (i == j).into()).collect();
        Some(Self {
            rank,
            given: rows.iter().map(|row| squared_length(row)).collect(),
            rows,
            transform: (0..rank).map(unit).collect(),
        })
    }

    /// LLL. Returns the number of swaps.
    #[inline(always)]
    pub fn reduce(&mut self) -> usize {
        self.reduce_with(LOVASZ)
    }

    /// The same with another constant in Lovász's condition.
    #[inline(always)]
    pub(crate) fn reduce_with(&mut self, lovasz: f64) -> usize {
        let (mut k, mut swaps) = (1, 0);
        while k < self.rank {
            for j in (0..k).rev() {
                self.size_reduce(k, j);
            }
            let (x, y) = (self.rows[k][k - 1], self.rows[k][k]);
            if x * x + y * y < lovasz * self.rows[k - 1][k - 1].powi(2) {
                self.swap(k);
                (k, swaps) = (k.max(2) - 1, swaps + 1);
            } else {
                k += 1;
            }
        }
        swaps
    }

    /// Moves each row forward to where it shrinks the potential most, until none gains (Fontein,
    /// Schneider and Wagner's PotLLL). The rows must be reduced already.
    #[inline(always)]
    pub(crate) fn reduce_deeply(&mut self) {
        let mut k = 1;
        while k < self.rank {
            for j in (0..k).rev() {
                self.size_reduce(k, j);
            }
            let row = &self.rows[k];
            let (mut length, mut potential) = (row[k] * row[k], 1.0);
            let (mut best, mut place) = (DEEP_GAIN, k);
            for j in (0..k).rev() {
                length += row[j] * row[j];
                potential *= length / self.rows[j][j].powi(2);
                if potential < best {
                    (best, place) = (potential, j);
                }
            }
            for j in (place + 1..=k).rev() {
                self.swap(j);
            }
            k = place + 1;
        }
    }

    #[inline(always)]
    fn size_reduce(&mut self, k: usize, j: usize) {
        if self.rows[k][j].abs() <= 0.51 * self.rows[j][j].abs() {
            return;
        }
        let ratio = self.rows[k][j] / self.rows[j][j];
        let step = (ratio + 0.5f64.copysign(ratio)) as i64;
        let (before, after) = self.rows.split_at_mut(k);
        let entries = after[0].iter_mut().zip(&before[j][..=j]);
        entries.for_each(|(x, y)| *x -= step as f64 * y);
        let (before, after) = self.transform.split_at_mut(k);
        let entries = after[0].iter_mut().zip(&before[j]);
        // The tiny coordinates keep the results far below 2⁶³. Most steps need no product.
        match step {
            1 => entries.for_each(|(x, y)| *x = x.wrapping_sub(*y)),
            -1 => entries.for_each(|(x, y)| *x = x.wrapping_add(*y)),
            _ => entries.for_each(|(x, y)| *x = x.wrapping_sub(step.wrapping_mul(*y))),
        }
    }

    /// Exchanges rows k − 1 and k, and turns the frame to make the rows triangular again.
    #[inline(always)]
    fn swap(&mut self, k: usize) {
        self.rows.swap(k - 1, k);
        self.transform.swap(k - 1, k);
        let (x, y) = (self.rows[k - 1][k - 1], self.rows[k - 1][k]);
        let length = (x * x + y * y).sqrt();
        let (cosine, sine) = (x / length, y / length);
        for row in &mut self.rows[k..] {
            (row[k - 1], row[k]) = (
                cosine * row[k - 1] + sine * row[k],
                cosine * row[k] - sine * row[k - 1],
            );
        }
        (self.rows[k - 1][k - 1], self.rows[k - 1][k]) = (length, 0.0);
    }

    /// The present vectors in terms of the given ones.
    pub fn transform(&self) -> impl Iterator<Item = &[i64]> {
        self.transform.iter().map(Vec::as_slice)
    }

    /// The present vectors in the frame. Row i is zero beyond entry i.
    pub(crate) fn rows(&self) -> &Matrix<f64> {
        &self.rows
    }

    /// Whether the errors of the given vectors are still negligible in the present ones.
    pub fn is_accurate(&self) -> bool {
        let weight = |row: &[i64]| row.iter().map(|&x| (x as f64).abs()).sum::<f64>();
        self.transform()
            .enumerate()
            .all(|(i, row)| weight(row) * NOISE < self.rows[i][i].abs())
    }

    /// Whether another round, from fresh images, would gain nothing after one with so many swaps.
    /// A row at the edge of the precision shortens the others only in part, and without a swap.
    pub(crate) fn is_settled(&self, swaps: usize) -> bool {
        let mut rows = self.rows.iter().zip(&self.given);
        self.is_accurate()
            || swaps == 0 && rows.all(|(row, given)| 2.0 * squared_length(row) > *given)
    }

    /// Offers the nonzero combinations of the rows, modulo ±1 and in shells of growing length,
    /// until one is taken or `limit` were refused (Fincke and Pohst's enumeration).
    pub fn find_short<T>(
        &self,
        limit: usize,
        mut take: impl FnMut(&[i64]) -> Option<T>,
    ) -> Option<T> {
        // Each ball has twice the volume of the last.
        let growth = 4f64.powf(1.0 / self.rank as f64);
        let (mut inner, mut outer, mut refused) = (0.0, 1.01 * self.rows[0][0].powi(2), 0);
        loop {
            let mut visit = |coefficients: &[i64], length: f64| {
                if length <= inner {
                    return ControlFlow::Continue(());
                }
                refused += 1;
                match take(coefficients) {
                    None if refused < limit => ControlFlow::Continue(()),
                    outcome => ControlFlow::Break(outcome),
                }
            };
            let coefficients = &mut vec![0; self.rank];
            if let ControlFlow::Break(outcome) =
                self.descend(self.rank, coefficients, 0.0, outer, &mut visit)
            {
                return outcome;
            }
            (inner, outer) = (outer, outer * growth);
        }
    }

    /// Visits the vectors of squared length up to `bound`. The coefficients from `free` on are
    /// chosen, and contribute `length`.
    fn descend<T>(
        &self,
        free: usize,
        coefficients: &mut [i64],
        length: f64,
        bound: f64,
        visit: &mut impl FnMut(&[i64], f64) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let Some(level) = free.checked_sub(1) else {
            return visit(coefficients, length);
        };
        let offset: f64 = (free..self.rank)
            .map(|i| coefficients[i] as f64 * self.rows[i][level])
            .sum();
        let diagonal = self.rows[level][level];
        let (centre, reach) = (-offset / diagonal, (bound - length).sqrt() / diagonal.abs());
        // The last nonzero coefficient is positive.
        let first = if length == 0.0 {
            0
        } else {
            (centre - reach).ceil() as i64
        };
        for coefficient in first..=(centre + reach).floor() as i64 {
            let length = length + (offset + coefficient as f64 * diagonal).powi(2);
            if length <= bound {
                coefficients[level] = coefficient;
                self.descend(level, coefficients, length, bound, visit)?;
            }
        }
        ControlFlow::Continue(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{collection::vec, prelude::*};

    proptest! {
        #![proptest_config(crate::arith::seeded(16))]
        #[test]
        fn short_vectors_obey_jacobis_four_square_theorem(m in vec(-20..20i32, 6)) {
            let basis = [
                [1, 0, 0, 0],
                [m[0], 1, 0, 0],
                [m[1], m[2], 1, 0],
                [m[3], m[4], m[5], 1],
            ];
            let vectors = basis.map(|row| row.map(f64::from).to_vec());
            let mut frame = GramSchmidtFrame::new(&vectors).unwrap();
            frame.reduce();
            prop_assert!(frame.is_accurate());
            let mut counts = [0; 6];
            frame.find_short(1000, |coefficients| {
                let entry = |j: usize| -> i64 {
                    let reduced =
                        |row: &[i64]| (0..4).map(|i| row[i] * i64::from(basis[i][j])).sum::<i64>();
                    frame
                        .transform()
                        .zip(coefficients)
                        .map(|(row, c)| c * reduced(row))
                        .sum()
                };
                let length: i64 = (0..4).map(|j| entry(j).pow(2)).sum();
                if let Some(count) = counts.get_mut(length as usize) {
                    *count += 2;
                }
                None::<()>
            });
            prop_assert_eq!(counts, [0, 8, 24, 32, 24, 48]);
        }
    }
}
