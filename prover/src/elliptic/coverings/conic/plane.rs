//! The vectors of a conic's lattice that are orthogonal to a given one, in floating point.
//!
//! At each infinite place, Q splits on that plane into two linear forms over C.

use crate::arith::lll::{self, combination, exact_combination};
use crate::arith::matrix::Matrix;
use crate::fields::NumberField;
use crate::fields::embeddings::place_weight;
use crate::fields::rounding::Rounding;
use num_complex::Complex64;

/// In lattice reduction, the values of B(v, ·) count this much more than lengths.
const PENALTY: f64 = 4096.0;
/// The logarithm of a place's weight lies within this.
const SKEW: f64 = 0.8;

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

/// Q at one place, from the two linear forms.
pub fn value(forms: &[f64]) -> Complex64 {
    Complex64::new(forms[0], forms[1]) * Complex64::new(forms[2], forms[3])
}

/// The absolute value of the norm of the element with these conjugates.
pub fn norm(k: &NumberField, conjugates: impl IntoIterator<Item = Complex64>) -> f64 {
    let factor = |(place, x): (usize, Complex64)| match place < k.real_places {
        true => x.re.abs(),
        false => x.norm_sqr(),
    };
    conjugates.into_iter().enumerate().map(factor).product()
}

pub struct Plane {
    /// A basis, in terms of the lattice's.
    rows: Matrix<i64>,
    /// For each of its vectors, the two forms at each place as four real numbers.
    forms: Matrix<f64>,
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
        Some(Self { rows, forms })
    }

    /// The forms at a combination of the basis.
    pub fn forms_at(&self, coefficients: &[i64]) -> Vec<f64> {
        combination(coefficients.iter().map(|&c| c as f64), &self.forms)
    }

    pub fn in_lattice(&self, coefficients: &[i64]) -> Option<Vec<i64>> {
        exact_combination(coefficients, &self.rows)
    }

    /// The basis under a random metric. At a real place the forms may be conjugate, and so they
    /// share a weight.
    pub fn weighted(&self, k: &NumberField, random: &mut fastrand::Rng) -> Matrix<f64> {
        let mut draw = || (SKEW * (2.0 * random.f64() - 1.0)).exp();
        let at_place = |place: usize| {
            let first = draw();
            let second = if place < k.real_places { first } else { draw() };
            [first, first, second, second].map(|weight| weight * place_weight(k, place))
        };
        let weights: Vec<f64> = (0..k.infinite_places()).flat_map(at_place).collect();
        let weigh = |row: &Vec<f64>| row.iter().zip(&weights).map(|(x, w)| x * w).collect();
        self.forms.iter().map(weigh).collect()
    }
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
