//! Exact arithmetic. It knows nothing of certificates, and `None` means "unable".

pub mod ball;
pub mod bits;
pub mod cantor;
pub mod cosets;
pub mod counting;
pub mod dyadic;
pub mod finite;
pub mod integer;
pub mod interval;
pub mod lattice;
pub mod linear;
pub mod modular;
pub mod norms;
pub mod order;
pub mod poly;
pub mod prime;
pub mod real;
pub mod scalar;
pub mod square_class;
pub mod torsion;
pub mod word_norms;

#[cfg(test)]
mod tests;
