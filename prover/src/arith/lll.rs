//! Lattice reduction in floating point. It only guides searches, so rounding errors are harmless.

use super::matrix::Matrix;

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// LLL-reduces independent vectors in place, and returns the new vectors in terms of the old.
/// `None` if double precision does not suffice.
pub fn reduce(vectors: &mut [Vec<f64>]) -> Option<Matrix<i64>> {
    let n = vectors.len();
    let mut transform: Matrix<i64> = (0..n)
        .map(|i| (0..n).map(|j| (i == j).into()).collect())
        .collect();
    let (mut mu, mut lengths) = (vec![vec![0.0; n]; n], vec![0.0; n]);
    let (mut i, mut products) = (0, vec![0.0; n]);
    for _ in 0..2000 * n * n + 1 {
        if i == n {
            return Some(transform);
        }
        for j in 0..i {
            products[j] = dot(&vectors[i], &vectors[j]) - dot(&mu[j][..j], &products[..j]);
            mu[i][j] = products[j] / lengths[j];
        }
        let mut changed = false;
        for j in (0..i).rev() {
            if mu[i][j].abs() <= 0.51 {
                continue;
            }
            let step = mu[i][j].round();
            if step.abs() >= 1e18 || step.is_nan() {
                return None;
            }
            subtract(vectors, i, j, step);
            subtract(&mut mu, i, j, step);
            mu[i][j] -= step;
            let (before, after) = transform.split_at_mut(i);
            for (x, y) in after[0].iter_mut().zip(&before[j]) {
                *x = x.checked_sub(y.checked_mul(step as i64)?)?;
            }
            changed = true;
        }
        if changed {
            // A large step leaves the coefficients inexact, so they are computed again.
            continue;
        }
        lengths[i] = dot(&vectors[i], &vectors[i]) - dot(&mu[i][..i], &products[..i]);
        if i > 0 && lengths[i] < (0.99 - mu[i][i - 1].powi(2)) * lengths[i - 1] {
            vectors.swap(i, i - 1);
            transform.swap(i, i - 1);
            i -= 1;
        } else if lengths[i] > 0.0 {
            i += 1;
        } else {
            return None;
        }
    }
    None
}

/// Row i loses `step` times row j, for j < i.
fn subtract(rows: &mut [Vec<f64>], i: usize, j: usize, step: f64) {
    let (before, after) = rows.split_at_mut(i);
    after[0]
        .iter_mut()
        .zip(&before[j])
        .for_each(|(x, y)| *x -= step * y);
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
                subtract(&mut basis, i.max(j), i.min(j), step.into());
                basis.swap(i, j);
            }
            let transform = reduce(&mut basis).unwrap();
            prop_assert!(basis.iter().all(|v| dot(v, v) <= 2.0));
            let transform = transform
                .iter()
                .map(|r| r.iter().map(|&x| x.into()).collect())
                .collect();
            prop_assert_eq!(determinant(transform).abs(), 1);
        }
    }
}
