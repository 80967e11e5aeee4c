//! Seeded property tests, one file for each module.

use crate::arith::finite::FiniteField;
use crate::prelude::*;
use proptest::{collection::vec, prelude::*, test_runner::RngSeed};

/// `proptest!` with a fixed seed.
macro_rules! properties {
    ($($tests:tt)*) => {
        proptest! {
            #![proptest_config(seeded())]
            $($tests)*
        }
    };
}

mod ball;
mod bits;
mod cantor;
mod counting;
mod dyadic;
mod finite;
mod integer;
mod interval;
mod lattice;
mod linear;
mod modular;
mod norms;
mod order;
mod poly;
mod prime;
mod real;
mod scalar;
mod square_class;
mod torsion;
mod word_norms;

fn seeded() -> ProptestConfig {
    ProptestConfig {
        cases: 64,
        rng_seed: RngSeed::Fixed(6443),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn small(length: usize) -> impl Strategy<Value = Vec<i32>> {
    vec(-30..=30, length)
}

fn vector(entries: &[i32]) -> Vector {
    entries.mapped(|&entry| entry.into())
}

fn polynomial(coefficients: &[i32]) -> Poly<Rational> {
    Poly::new(coefficients.mapped(|&c| c.into()))
}

/// The monic polynomial with these lower coefficients.
fn monic(lower: &[i32]) -> Vec<i32> {
    [lower, &[1]].concat()
}

/// The ring of integers of Dedekind's cubic field, which is not monogenic: 2 splits completely.
fn dedekind() -> Rc<Order> {
    let basis = [[2, 0, 0], [0, 2, 0], [0, 1, 1]].mapped(|row| vector(row));
    Order::new(vector(&[-8, -2, -1, 1]), basis).unwrap()
}

fn element(order: &Rc<Order>, numerators: &[i32], denominator: i32) -> Element {
    Element::new(
        order,
        vector(&numerators[..order.degree()]),
        denominator.into(),
    )
}

/// All the vectors of a length with entries below a bound.
fn grid(bound: u32, length: usize) -> impl Iterator<Item = Vec<u32>> {
    let digits = move |code: u32| (0..length as u32).map(move |i| code / bound.pow(i) % bound);
    (0..bound.pow(length as u32)).map(move |code| digits(code).collect())
}

/// A field with p^degree elements, and its modulus.
fn finite_field(p: u32, degree: usize) -> (FiniteField, Vec<u32>) {
    let moduli = grid(p, degree).map(|lower| [lower, vec![1]].concat());
    let mut fields = moduli.filter_map(|modulus| Some((FiniteField::new(p, &modulus)?, modulus)));
    fields.next().unwrap()
}

fn odd_prime() -> impl Strategy<Value = u32> {
    prop::sample::select(&[3, 5, 7, 11, 13][..])
}
