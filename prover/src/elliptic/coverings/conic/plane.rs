//! The vectors of a conic's lattice that are orthogonal to a given one.
//!
//! At each infinite place, Q splits on that plane into two linear forms over C. It also does so
//! modulo half of the primes.

use super::primes::{residue, words};
use crate::arith::lll::{self, combination, exact_combination};
use crate::arith::matrix::{Matrix, transpose};
use crate::arith::{Field, PrimeField};
use crate::fields::NumberField;
use crate::fields::embeddings::place_weight;
use crate::fields::rounding::Rounding;
use crate::fields::smooth::ResidueMap;
use crate::fields::units::Root;
use num_complex::Complex64;
use std::f64::consts::SQRT_2;

/// In lattice reduction, the values of B(v, ·) count this much more than lengths.
const PENALTY: f64 = 4096.0;

/// A vector at one place, in coordinates where Q is a sum of three squares.
type Triple = [Complex64; 3];

fn triples(k: &NumberField, image: &[f64]) -> impl Iterator<Item = Triple> {
    image.chunks(6).enumerate().map(|(place, x)| {
        [0, 2, 4].map(|i| Complex64::new(x[i], x[i + 1]) / place_weight(k, place))
    })
}

fn bilinear(a: &Triple, b: &Triple) -> Complex64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

fn cross_product(a: &Triple, b: &Triple) -> Triple {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| a[i] * b[j] - a[j] * b[i])
}

/// The conjugates of Q at a vector of the lattice.
pub fn values_of(k: &NumberField, image: &[f64]) -> impl Iterator<Item = Complex64> {
    triples(k, image).map(|x| bilinear(&x, &x))
}

/// The two linear forms at one place.
fn forms(parts: &[f64]) -> [Complex64; 2] {
    [0, 2].map(|i| Complex64::new(parts[i], parts[i + 1]))
}

pub struct Plane {
    /// A basis, in terms of the lattice's.
    rows: Matrix<i64>,
    /// For each of its vectors, the two forms at each place as four real numbers.
    forms: Matrix<f64>,
    /// The same in Minkowski's space of K(√Q(v)), which has this many real places.
    pub images: Matrix<f64>,
    pub real_places: usize,
    /// B on the basis, by coordinates in K.
    gram: Matrix<Vec<i64>>,
}

impl Plane {
    /// `None` if double precision does not suffice.
    pub fn new(
        k: &NumberField,
        rounding: &Rounding,
        images: &[Vec<f64>],
        axis: &[i64],
    ) -> Option<Self> {
        let image = |row: &[i64]| combination(row.iter().map(|&c| c as f64), images);
        let axis: Vec<Triple> = triples(k, &image(axis)).collect();
        let penalised = |image: &Vec<f64>| {
            let products = triples(k, image).zip(&axis).map(|(w, v)| bilinear(&w, v));
            let product = rounding.integer(&Vec::from_iter(products))?;
            let penalties = product.numerators.iter().map(|x| PENALTY * x.to_f64());
            Some(image.iter().copied().chain(penalties).collect())
        };
        let mut vectors: Matrix<f64> = images.iter().map(penalised).collect::<Option<_>>()?;
        let transform = lll::reduce(&mut vectors)?;
        let is_orthogonal = |vector: &[f64]| vector[images[0].len()..].iter().all(|&x| x == 0.0);
        let rows = transform.into_iter().zip(&vectors);
        let rows = rows.filter_map(|(row, vector)| is_orthogonal(vector).then_some(row));
        let rows: Matrix<i64> = rows.collect();
        (rows.len() == 2 * k.degree()).then_some(())?;

        let basis: Matrix<Triple> = rows
            .iter()
            .map(|row| triples(k, &image(row)).collect())
            .collect();
        let mut forms = vec![Vec::new(); rows.len()];
        for (place, v) in axis.iter().enumerate() {
            let at_place: Vec<Triple> = basis.iter().map(|w| w[place]).collect();
            for (row, [x, y]) in forms.iter_mut().zip(split(v, &at_place)) {
                row.extend([x.re, x.im, y.re, y.im]);
            }
        }
        let splits = |v: &Triple| bilinear(v, v).re > 0.0;
        let splits = Vec::from_iter(axis[..k.real_places].iter().map(splits));
        let gram_row = |a: &Vec<Triple>| {
            let entry = |b: &Vec<Triple>| {
                let images = a.iter().zip(b).map(|(x, y)| bilinear(x, y));
                Some(words(&rounding.integer(&Vec::from_iter(images))?))
            };
            basis.iter().map(entry).collect()
        };
        Some(Self {
            gram: basis.iter().map(gram_row).collect::<Option<_>>()?,
            real_places: 2 * splits.iter().filter(|&&splits| splits).count(),
            images: in_minkowski_space(&forms, &splits),
            rows,
            forms,
        })
    }

    /// The coordinates in K of Q at a combination of the basis.
    pub fn value(&self, coefficients: &[f64], rounding: &Rounding) -> Option<Vec<i64>> {
        let parts = combination(coefficients.iter().copied(), &self.forms);
        let values = parts.chunks(4).map(forms).map(|[x, y]| x * y);
        Some(words(&rounding.integer(&Vec::from_iter(values))?))
    }

    pub fn in_lattice(&self, coefficients: &[i64]) -> Option<Vec<i64>> {
        exact_combination(coefficients, &self.rows)
    }

    /// Two linear forms whose product is a multiple of Q modulo the prime, if it splits.
    pub fn factors_modulo(&self, root: &Root) -> Option<[ResidueMap; 2]> {
        let (k, indices) = (PrimeField { p: root.p }, 0..self.rows.len());
        let entry = |i: usize, j: usize| residue(&self.gram[i][j], root);
        let i = indices.clone().find(|&i| entry(i, i) != 0)?;
        let a = entry(i, i);
        let discriminant = |j: usize| k.sub(&k.square(&entry(i, j)), &k.mul(&a, &entry(j, j)));
        let j = indices.clone().find(|&j| discriminant(j) != 0)?;
        let (b, root_of_discriminant) = (entry(i, j), k.sqrt(discriminant(j))?);
        let polars = Vec::from_iter(indices.map(|w| [entry(i, w), entry(j, w)]));
        let factor = |c: u32| ResidueMap {
            values: Vec::from_iter(
                polars
                    .iter()
                    .map(|[s, t]| k.sub(&k.mul(&a, t), &k.mul(&c, s))),
            ),
            p: root.p,
        };
        Some(
            [
                k.add(&b, &root_of_discriminant),
                k.sub(&b, &root_of_discriminant),
            ]
            .map(factor),
        )
    }
}

/// `splits` says for each real place of K whether its forms are real up to constants. If not, they
/// are conjugate, and one stands for both.
fn in_minkowski_space(parts: &[Vec<f64>], splits: &[bool]) -> Matrix<f64> {
    let (mut real, mut complex) = (Vec::new(), Vec::new());
    for place in 0..parts[0].len() / 4 {
        let both =
            [0, 1].map(|i| Vec::from_iter(parts.iter().map(|row| forms(&row[4 * place..])[i])));
        let count = if splits.get(place) == Some(&false) {
            1
        } else {
            2
        };
        for form in &both[..count] {
            if splits.get(place) == Some(&true) {
                let square: Complex64 = form.iter().map(|z| z * z).sum();
                let phase = (square / square.norm()).sqrt();
                real.push(Vec::from_iter(form.iter().map(|z| (z / phase).re)));
            } else {
                complex.push(Vec::from_iter(form.iter().map(|z| SQRT_2 * z.re)));
                complex.push(Vec::from_iter(form.iter().map(|z| SQRT_2 * z.im)));
            }
        }
    }
    transpose(&[real, complex].concat())
}

/// Two linear forms whose product is Q on v's plane, at its vectors. They are equally large there.
fn split(v: &Triple, vectors: &[Triple]) -> Vec<[Complex64; 2]> {
    let perpendicular = |i: usize| cross_product(v, &[0, 1, 2].map(|j| f64::from(i == j).into()));
    let size = |w: &Triple| bilinear(w, w).norm();
    let larger = |a: Triple, b: Triple| if size(&a) >= size(&b) { a } else { b };
    let first = larger(larger(perpendicular(0), perpendicular(1)), perpendicular(2));
    let axes = [first, cross_product(v, &first)].map(|w| w.map(|x| x / bilinear(&w, &w).sqrt()));
    let forms = |w: &Triple| {
        let [x, y] = axes.map(|axis| bilinear(&axis, w));
        [x + Complex64::I * y, x - Complex64::I * y]
    };
    let forms: Vec<[Complex64; 2]> = vectors.iter().map(forms).collect();
    let [a, b] = [0, 1].map(|i| forms.iter().map(|pair| pair[i].norm_sqr()).sum::<f64>());
    let balance = (b / a).powf(0.25);
    forms
        .iter()
        .map(|[x, y]| [x * balance, y / balance])
        .collect()
}
