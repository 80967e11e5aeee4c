//! The norms of short elements of an order, exactly but in machine words, for rules that take millions.

use crate::prelude::*;

/// An order's multiplication table: the matrices of the wᵢ, each as one list.
pub struct WordTable(Vec<Vec<i32>>);

impl WordTable {
    /// `None` if an entry does not fit.
    pub fn new(order: &Order) -> Option<Self> {
        let words = |matrix: &Vec<Vector>| matrix.iter().flatten().map(Integer::to_i32).collect();
        order
            .table
            .0
            .iter()
            .map(words)
            .collect::<Option<_>>()
            .map(Self)
    }

    /// |N(x)|, unless a coordinate or a minor does not fit.
    pub fn norm(&self, x: &[Integer]) -> Option<u64> {
        let n = x.len();
        spend(4 * n.pow(3));
        let mut matrix = vec![0; n * n];
        for (coordinate, products) in x.iter().zip(&self.0) {
            // Each term is at most 2⁴⁶ in size.
            let coordinate = i64::from(coordinate.to_i16()?);
            for (sum, &entry) in matrix.iter_mut().zip(products) {
                *sum += coordinate * i64::from(entry);
            }
        }
        absolute_determinant(matrix.chunks_mut(n).collect())
    }
}

/// By Bareiss's elimination, in which each entry is a minor and so each division is exact.
fn absolute_determinant(mut rows: Vec<&mut [i64]>) -> Option<u64> {
    let mut last_pivot = 1;
    for column in 0..rows.len() {
        let Some(index) = rows.iter().position(|row| row[column] != 0) else {
            return Some(0);
        };
        let pivot_row = rows.swap_remove(index);
        let pivot = i128::from(pivot_row[column]);
        for row in &mut rows {
            let factor = i128::from(row[column]);
            for (entry, &above) in row.iter_mut().zip(&*pivot_row).skip(column + 1) {
                let minor = (pivot * i128::from(*entry) - factor * i128::from(above)) / last_pivot;
                *entry = minor.try_into().ok()?;
            }
        }
        last_pivot = pivot;
    }
    last_pivot.unsigned_abs().try_into().ok()
}
