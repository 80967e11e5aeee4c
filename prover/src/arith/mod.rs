//! The prover's arithmetic. The checker has its own, so that one bug cannot fool both.

pub mod ball;
pub mod bits;
pub mod cantor;
mod element;
pub mod embeddings;
pub mod field;
pub mod finite_field;
pub mod integer;
pub mod lattice;
pub mod lll;
pub mod matrix;
pub mod number_field;
pub mod place;
pub mod poly;
pub mod prime_ideal;
pub mod residue_field;
pub mod rounding;
mod square_class_at_two;
pub mod triangle;

pub use bits::{Bits, Echelon};
pub use cantor::{Cantor, Divisor};
pub use field::{Field, PrimeField, Rationals};
pub use finite_field::FiniteField;
pub use number_field::{Element, NumberField};
pub use place::Place;
pub use poly::Poly;
pub use prime_ideal::PrimeIdeal;

/// The settings of every property test: a fixed seed, and no files left behind.
#[cfg(test)]
pub(crate) fn seeded(cases: u32) -> proptest::test_runner::Config {
    proptest::test_runner::Config {
        cases,
        rng_seed: proptest::test_runner::RngSeed::Fixed(2),
        failure_persistence: None,
        ..Default::default()
    }
}
