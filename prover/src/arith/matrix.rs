//! Matrices as lists of rows.

use super::Field;
use rug::Integer;

pub type Matrix<T> = Vec<Vec<T>>;

pub fn transpose<T: Clone>(rows: &[Vec<T>]) -> Matrix<T> {
    let width = rows.first().map_or(0, Vec::len);
    (0..width)
        .map(|j| rows.iter().map(|row| row[j].clone()).collect())
        .collect()
}

pub fn dot(a: &[Integer], b: &[Integer]) -> Integer {
    // Most entries are small, and GMP's calls would cost more than the arithmetic.
    let add_words = |sum: i128, (x, y): (&Integer, &Integer)| {
        sum.checked_add(i128::from(x.to_i64()?) * i128::from(y.to_i64()?))
    };
    if let Some(sum) = a.iter().zip(b).try_fold(0, add_words) {
        return sum.into();
    }
    a.iter()
        .zip(b)
        .fold(Integer::new(), |sum, (x, y)| sum + x * y)
}

/// The matrix times a column.
pub fn apply(rows: &[Vec<Integer>], column: &[Integer]) -> Vec<Integer> {
    rows.iter().map(|row| dot(row, column)).collect()
}

/// Bareiss's elimination on the square part. Returns its determinant.
fn triangulate(rows: &mut [Vec<Integer>]) -> Integer {
    let (mut previous, mut sign) = (Integer::from(1), 1);
    for i in 0..rows.len() {
        let Some(pivot) = (i..rows.len()).find(|&r| rows[r][i] != 0) else {
            return Integer::new();
        };
        if pivot != i {
            rows.swap(i, pivot);
            sign = -sign;
        }
        let (done, rest) = rows.split_at_mut(i + 1);
        for row in rest {
            let (head, tail) = row.split_at_mut(i + 1);
            for (entry, above) in tail.iter_mut().zip(&done[i][i + 1..]) {
                *entry *= &done[i][i];
                *entry -= &head[i] * above;
                entry.div_exact_mut(&previous);
            }
        }
        previous.clone_from(&done[i][i]);
    }
    previous * sign
}

pub fn determinant(mut rows: Matrix<Integer>) -> Integer {
    triangulate(&mut rows)
}

/// Numerators x and a denominator d with rows · x = d · column. `None` for a singular matrix.
pub fn solve(mut rows: Matrix<Integer>, column: &[Integer]) -> Option<(Vec<Integer>, Integer)> {
    let n = rows.len();
    rows.iter_mut()
        .zip(column)
        .for_each(|(row, entry)| row.push(entry.clone()));
    let denominator = triangulate(&mut rows);
    if denominator == 0 {
        return None;
    }
    let mut x = vec![Integer::new(); n];
    for i in (0..n).rev() {
        let value =
            Integer::from(&rows[i][n] * &denominator) - dot(&rows[i][i + 1..n], &x[i + 1..]);
        x[i] = value.div_exact(&rows[i][i]);
    }
    Some((x, denominator))
}

/// Brings the matrix to reduced echelon form, drops its zero rows and returns the pivot columns.
pub fn echelonize<F: Field>(rows: &mut Matrix<F::Element>, k: &F) -> Vec<usize> {
    let mut pivots = Vec::new();
    for column in 0..rows.first().map_or(0, Vec::len) {
        let top = pivots.len();
        let found = (top..rows.len()).find_map(|r| Some((r, k.inv(&rows[r][column])?)));
        let Some((found, inverse)) = found else {
            continue;
        };
        rows.swap(top, found);
        let pivot: Vec<_> = rows[top].iter().map(|x| k.mul(x, &inverse)).collect();
        for row in rows.iter_mut().filter(|row| !k.is_zero(&row[column])) {
            let factor = row[column].clone();
            for (x, y) in row.iter_mut().zip(&pivot).skip(column) {
                *x = k.sub(x, &k.mul(&factor, y));
            }
        }
        rows[top] = pivot;
        pivots.push(column);
    }
    rows.truncate(pivots.len());
    pivots
}

pub fn rank<F: Field>(mut rows: Matrix<F::Element>, k: &F) -> usize {
    echelonize(&mut rows, k).len()
}

/// A basis of the columns x with rows · x = 0, for a matrix with `width` columns.
pub fn kernel<F: Field>(mut rows: Matrix<F::Element>, width: usize, k: &F) -> Matrix<F::Element> {
    let pivots = echelonize(&mut rows, k);
    let solution = |free: usize| {
        let mut x = vec![k.zero(); width];
        x[free] = k.one();
        rows.iter()
            .zip(&pivots)
            .for_each(|(row, &pivot)| x[pivot] = k.neg(&row[free]));
        x
    };
    (0..width)
        .filter(|column| !pivots.contains(column))
        .map(solution)
        .collect()
}

/// `None` for a singular matrix.
pub fn inverse<F: Field>(mut rows: Matrix<F::Element>, k: &F) -> Option<Matrix<F::Element>> {
    let n = rows.len();
    for (i, row) in rows.iter_mut().enumerate() {
        row.extend((0..n).map(|j| k.small((i == j).into())));
    }
    let regular = echelonize(&mut rows, k).into_iter().eq(0..n);
    regular.then(|| rows.into_iter().map(|mut row| row.split_off(n)).collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Rationals;
    use proptest::{collection::vec, prelude::*};
    use rug::Rational;

    proptest! {
        #![proptest_config(crate::arith::seeded(64))]
        #[test]
        fn solutions_solve(entries in vec(vec(-2..3i32, 4), 5)) {
            let mut rows: Matrix<Integer> = entries
                .iter()
                .map(|r| r.iter().map(|&x| x.into()).collect())
                .collect();
            let column = rows.pop().unwrap();
            let fractions = rows
                .iter()
                .map(|r| r.iter().map(Rational::from).collect())
                .collect();
            let nullity = kernel(fractions, 4, &Rationals).len();
            prop_assert_eq!(determinant(rows.clone()), determinant(transpose(&rows)));
            match solve(rows.clone(), &column) {
                None => prop_assert!(nullity > 0),
                Some((x, d)) => {
                    prop_assert_eq!(nullity, 0);
                    prop_assert_eq!(
                        apply(&rows, &x),
                        column.into_iter().map(|c| c * &d).collect::<Vec<_>>()
                    );
                }
            }
        }
    }
}
