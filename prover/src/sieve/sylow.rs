//! Discrete logarithms in the image of Γ in a Sylow subgroup.

use super::group::Reduced;
use crate::arith::Divisor;
use crate::arith::finite_field::Power;
use crate::arith::matrix::Matrix;
use rug::Integer;
use rustc_hash::FxHashMap;

/// No table is larger.
const MAX_SIZE: usize = 1 << 17;

/// A homomorphism from Z^m onto Z/order, for a power of the prime ℓ.
#[derive(Clone, Debug)]
pub struct Character {
    pub ell: u64,
    pub order: u32,
    pub values: Vec<u32>,
}

impl Character {
    pub fn at(&self, vector: &[i64]) -> u32 {
        let terms = vector
            .iter()
            .zip(&self.values)
            .map(|(x, &value)| x * i64::from(value));
        terms.sum::<i64>().rem_euclid(self.order.into()) as u32
    }
}

/// The inverse of a unit.
pub(super) fn inverse(a: i64, modulus: i64) -> i64 {
    Integer::from(a)
        .invert(&modulus.into())
        .unwrap_or_default()
        .to_i64_wrapping()
}

pub struct Sylow {
    /// Multiplication by it projects onto the Sylow subgroup.
    pub cofactor: i64,
    /// Together they are injective on the image.
    pub characters: Vec<Character>,
    /// Each element's coefficients in the generators, as digits with these radices.
    elements: FxHashMap<[u32; 4], u32>,
    radices: Vec<u32>,
}

fn key(point: &Divisor<Power>) -> [u32; 4] {
    let u = |i: usize| {
        if i < point.u.degree() {
            point.u[i].0
        } else {
            u32::MAX
        }
    };
    let v = |i: usize| point.v.get(i).map_or(0, |c| c.0);
    [u(0), u(1), v(0), v(1)]
}

impl Sylow {
    pub(super) fn new(reduced: &Reduced, ell: u64) -> Option<Self> {
        let (jacobian, m) = (reduced.cantor(), reduced.generators.len());
        let cofactor = Integer::from(reduced.order)
            .remove_factor(&ell.into())
            .0
            .to_i64()?;
        let mut list = vec![Divisor::zero(&*reduced.field)];
        let mut sylow = Self {
            cofactor,
            characters: Vec::new(),
            elements: [(key(&list[0]), 0)].into_iter().collect(),
            radices: Vec::new(),
        };
        let mut relations = Vec::new();
        for generator in &reduced.generators {
            let (generator, known) = (jacobian.multiple(cofactor, generator)?, list.len());
            let mut multiple = generator.clone();
            // The subgroup so far gains one coset at a time, until a multiple falls back into it.
            while !sylow.elements.contains_key(&key(&multiple)) {
                if list.len() + known > MAX_SIZE {
                    return None;
                }
                for i in 0..known {
                    list.push(jacobian.add(&list[i], &multiple)?);
                    sylow
                        .elements
                        .insert(key(&list[list.len() - 1]), list.len() as u32 - 1);
                }
                multiple = jacobian.add(&multiple, &generator)?;
            }
            let mut relation = sylow.coefficients(&multiple)?;
            sylow.radices.push((list.len() / known) as u32);
            relation.push(-((list.len() / known) as i64));
            relation.resize(m, 0);
            relations.push(relation);
        }
        sylow.characters = characters(relations, ell, list.len() as i64);
        Some(sylow)
    }

    fn coefficients(&self, point: &Divisor<Power>) -> Option<Vec<i64>> {
        let mut index = *self.elements.get(&key(point))?;
        let digit = |radix: &u32| {
            let digit = index % radix;
            index /= radix;
            i64::from(digit)
        };
        Some(self.radices.iter().map(digit).collect())
    }

    /// The characters' values at a point's projection, given its multiple by a divisor of the
    /// cofactor. `None` if the projection is outside Γ's image.
    pub fn logarithm(
        &self,
        reduced: &Reduced,
        multiple: &Divisor<Power>,
        divisor: i64,
    ) -> Option<Vec<u32>> {
        let rest = self.cofactor / divisor;
        let coefficients = self.coefficients(&reduced.cantor().multiple(rest, multiple)?)?;
        Some(
            self.characters
                .iter()
                .map(|character| character.at(&coefficients))
                .collect(),
        )
    }
}

/// The Smith form of Z^m modulo the relations, a group whose order `size` is a power of ℓ.
pub(super) fn characters(mut relations: Matrix<i64>, ell: u64, size: i64) -> Vec<Character> {
    let m = relations.len();
    let divisor = |x: i64| Integer::from(x).gcd(&size.into()).to_i64_wrapping();
    let mut columns: Matrix<i64> = (0..m)
        .map(|i| (0..m).map(|j| (i == j).into()).collect())
        .collect();
    let (mut open, mut characters): (Vec<usize>, _) = ((0..m).collect(), Vec::new());
    while let Some((i, j)) = (0..relations.len())
        .flat_map(|i| open.iter().map(move |&j| (i, j)))
        .min_by_key(|&(i, j)| divisor(relations[i][j]))
    {
        let pivot = relations.swap_remove(i);
        let order = divisor(pivot[j]);
        let unit = inverse(pivot[j] / order, size / order);
        open.retain(|&other| other != j);
        for &other in &open {
            let step = pivot[other] / order * unit % size;
            relations
                .iter_mut()
                .for_each(|row| row[other] = (row[other] - step * row[j]) % size);
            columns[other] = columns[other]
                .iter()
                .zip(&columns[j])
                .map(|(x, y)| (x - step * y) % size)
                .collect();
        }
        let values = columns[j]
            .iter()
            .map(|x| x.rem_euclid(order) as u32)
            .collect();
        characters.extend((order > 1).then_some(Character {
            ell,
            order: order as u32,
            values,
        }));
    }
    characters
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{collection::vec, prelude::*};

    proptest! {
        #![proptest_config(crate::arith::seeded(64))]
        #[test]
        fn characters_kill_the_relations_and_nothing_else(
            exponents in vec(0..3u32, 3),
            below in vec(0..9i64, 3),
        ) {
            let d: Vec<i64> = exponents.iter().map(|&e| 3i64.pow(e)).collect();
            let relations = vec![
                vec![-d[0], 0, 0],
                vec![below[0], -d[1], 0],
                vec![below[1], below[2], -d[2]],
            ];
            let size = d.iter().product();
            let characters = characters(relations.clone(), 3, size);
            prop_assert!(
                characters
                    .iter()
                    .all(|c| relations.iter().all(|r| c.at(r) == 0))
            );
            let elements = (0..size).map(|i| [i % d[0], i / d[0] % d[1], i / d[0] / d[1]]);
            let labels: std::collections::BTreeSet<Vec<u32>> = elements
                .map(|x| characters.iter().map(|c| c.at(&x)).collect())
                .collect();
            prop_assert_eq!(labels.len() as i64, size);
        }
    }
}
