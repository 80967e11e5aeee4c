//! Lattice reduction in floating point. It only guides searches, so rounding errors are harmless.

use super::gram_schmidt::GramSchmidtFrame;
use super::matrix::Matrix;

const LOVASZ: f64 = 0.99;
/// A round gains some 40 bits, and a transform has 63.
const MAX_ROUNDS: usize = 8;

/// LLL-reduces independent vectors in place, and returns the new vectors in terms of the old.
/// `None` if double precision does not suffice.
pub fn reduce(vectors: &mut [Vec<f64>]) -> Option<Matrix<i64>> {
    if vectors.is_empty() {
        return Some(Vec::new());
    }
    let mut total: Option<Matrix<i64>> = None;
    for _ in 0..MAX_ROUNDS {
        let mut frame = GramSchmidtFrame::new(vectors)?;
        let swaps = frame.reduce_with(LOVASZ);
        let reduced = frame
            .transform()
            .map(|row| combination(row.iter().map(|&c| c as f64), vectors));
        let reduced: Matrix<f64> = reduced.collect();
        if reduced.iter().any(|row| row.iter().all(|&x| x == 0.0)) {
            return None;
        }
        vectors
            .iter_mut()
            .zip(reduced)
            .for_each(|(old, new)| *old = new);
        let compose = |row: &[i64]| match &total {
            Some(earlier) => exact_combination(row, earlier),
            None => Some(row.to_vec()),
        };
        total = Some(frame.transform().map(compose).collect::<Option<_>>()?);
        if frame.is_settled(swaps) {
            return total;
        }
    }
    None
}

/// The sum of the vectors with these coefficients.
#[inline(always)]
pub(crate) fn combination(
    coefficients: impl IntoIterator<Item = f64>,
    vectors: &[Vec<f64>],
) -> Vec<f64> {
    let mut sum = vec![0.0; vectors.first().map_or(0, Vec::len)];
    for (c, vector) in coefficients
        .into_iter()
        .zip(vectors)
        .filter(|(c, _)| *c != 0.0)
    {
        let entries = sum.iter_mut().zip(vector);
        entries.for_each(|(total, x)| *total += c * x);
    }
    sum
}

/// The same for integers. `None` if an entry overflows.
pub(crate) fn exact_combination(coefficients: &[i64], vectors: &[Vec<i64>]) -> Option<Vec<i64>> {
    let entry = |j: usize| {
        let mut terms = coefficients.iter().zip(vectors);
        let add = |sum: i128, (&c, v): (&i64, &Vec<i64>)| {
            sum.checked_add(i128::from(c) * i128::from(v[j]))
        };
        terms.try_fold(0, add)?.try_into().ok()
    };
    (0..vectors.first()?.len()).map(entry).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::matrix::determinant;
    use proptest::{collection::vec, prelude::*};

    proptest! {
        #![proptest_config(crate::arith::seeded(32))]
        #[test]
        fn a_skewed_basis_of_the_cubic_lattice_becomes_short(
            moves in vec((0..5usize, 0..5usize, -9..9i32), 12),
        ) {
            let mut basis: Matrix<f64> = (0..5)
                .map(|i| (0..5).map(|j| f64::from(i == j)).collect())
                .collect();
            for (i, j, step) in moves.into_iter().filter(|(i, j, _)| i != j) {
                basis[i] = combination([1.0, step.into()], &[basis[i].clone(), basis[j].clone()]);
                basis.swap(i, j);
            }
            let transform = reduce(&mut basis).unwrap();
            prop_assert!(basis.iter().all(|v| v.iter().map(|x| x * x).sum::<f64>() <= 2.0));
            let transform = transform
                .iter()
                .map(|r| r.iter().map(|&x| x.into()).collect())
                .collect();
            prop_assert_eq!(determinant(transform).abs(), 1);
        }
    }
}
