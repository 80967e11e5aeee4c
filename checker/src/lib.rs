//! The checker of g2cert. It trusts nothing that a certificate says.
//!
//! [`certificate`] is the format, and [`certificate::Stored::verify`] applies the rules that
//! `spec/` proves.

#![forbid(unsafe_code)]

pub mod archive;
mod arith;
pub mod certificate;
mod error;
pub mod limits;
mod prelude;
mod released;
mod rules;
pub mod text;
mod theorem;
mod unrefereed;
mod work;

pub use error::{Error, Result};
pub use released::verify;
pub use theorem::{Abscissa, Rank, Route, Theorem, TwistResult};
pub use unrefereed::{Criterion, UNREFEREED};
