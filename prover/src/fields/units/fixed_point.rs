//! A field's embeddings in fixed point, for conjugates of very different sizes and for exact norms.

use crate::arith::matrix::{self, Matrix};
use crate::arith::unable::Unable;
use crate::fields::NumberField;
use crate::fields::embeddings::{Precise, place_weight};
use num_complex::Complex64;
use rug::{Float, Integer};
use std::f64::consts::LN_2;

pub struct FixedPoint {
    real_places: usize,
    /// For each place, the real parts of the basis and then the imaginary parts.
    rows: Matrix<Integer>,
    /// The number of bits after the point.
    bits: u32,
}

impl FixedPoint {
    pub fn new(field: &NumberField, bits: u32) -> Result<Self, Unable> {
        let scaled = |x: &Float| (x.clone() << bits).to_integer().unwrap_or_default();
        let parts = |place: &Vec<Precise>| {
            [0, 1].map(|part| place.iter().map(|x| scaled(&x[part])).collect())
        };
        let rows = field
            .precise_basis_embeddings(bits + 64)?
            .iter()
            .flat_map(parts)
            .collect();
        Ok(Self {
            real_places: field.real_places,
            rows,
            bits,
        })
    }

    pub fn image(&self, coordinates: &[Integer]) -> Vec<Integer> {
        matrix::apply(&self.rows, coordinates)
    }

    /// Each conjugate as m·eˣ with |m| near 1, since it may be beyond the range of double precision.
    pub fn round(&self, image: &[Integer]) -> impl Iterator<Item = (Complex64, f64)> {
        image.chunks(2).map(|parts| {
            let [(re, a), (im, b)] = [0, 1].map(|i| parts[i].to_f64_exp());
            let top = a.max(b);
            let scale = |exponent: u32| 0.5f64.powi((top - exponent) as i32);
            let exponent = (f64::from(top) - f64::from(self.bits)) * LN_2;
            (Complex64::new(re * scale(a), im * scale(b)), exponent)
        })
    }

    /// The rows' conjugates times the weights, all scaled so that the largest is near 1.
    pub fn weighted(
        &self,
        field: &NumberField,
        rows: &[Vec<Integer>],
        log_weights: &[f64],
    ) -> Matrix<f64> {
        let weigh = |row: &Vec<Integer>| {
            let image = self.image(row);
            let places = self.round(&image).zip(log_weights);
            places.map(|((m, x), weight)| (m, x + weight)).collect()
        };
        let rows: Matrix<(Complex64, f64)> = rows.iter().map(weigh).collect();
        let top = rows.iter().flatten().map(|z| z.1).fold(f64::MIN, f64::max);
        let parts = |(place, &(m, x)): (usize, &(Complex64, f64))| {
            let z = m * (x - top).exp() * place_weight(field, place);
            [z.re, z.im]
        };
        let image = |row: &Vec<_>| row.iter().enumerate().flat_map(parts).collect();
        rows.iter().map(image).collect()
    }

    /// |N(u)| over a divisor of it that leaves a small quotient.
    pub fn norm_over(&self, image: &[Integer], divisor: &Integer) -> Integer {
        let factor = |(place, x): (usize, &[Integer])| {
            if place < self.real_places {
                x[0].clone().abs()
            } else {
                matrix::dot(x, x)
            }
        };
        let norm: Integer = image.chunks(2).enumerate().map(factor).product();
        let degree = (image.len() - self.real_places) as u32;
        // One bit after the point is kept for rounding.
        ((norm >> (degree * self.bits - 1)) / divisor + 1) >> 1
    }
}
