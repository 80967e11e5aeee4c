//! Number fields: orders, primes, square classes, units, and witnesses for class groups.

pub(crate) mod ball;
mod element;
pub(crate) mod extension;
pub(crate) mod hilbert;
pub(crate) mod idempotents;
pub(crate) mod lattice;
pub(crate) mod number_field;
pub(crate) mod place;
pub(crate) mod residue_field;
pub(crate) mod rounding;
pub(crate) mod smooth;
mod square_class;
pub(crate) mod units;

pub use element::{Element, LinearMap};
pub use number_field::NumberField;
pub(crate) use number_field::embeddings;
pub use number_field::prime_ideal::PrimeIdeal;
pub use place::Place;
pub(crate) use square_class::SquareClass;

/// For the benchmark: K[X]/polynomial, and the seconds that it and its units are expected to take.
pub fn field_for_benchmark(
    base: &NumberField,
    polynomial: &crate::arith::Poly<Element>,
    ramified: &[rug::Integer],
) -> Result<(std::sync::Arc<NumberField>, f64), crate::arith::unable::Unable> {
    let field = extension::Extension::new(base, polynomial, ramified)?.field;
    let size = field.discriminant.to_f64().abs().log10();
    let seconds = units::estimated_seconds(field.degree(), size);
    Ok((field, seconds))
}
