//! The safe interface to libpari.
//!
//! [`call`] runs one library function by its documented name. Every value is a [`Gen`], an
//! immutable copy that Rust owns, so values cross threads freely and no garbage collection is
//! left to the caller. Each thread gets its own PARI stack on first use.

mod ffi;
mod runtime;
mod value;

// Builds and links the GMP that rug uses.
use gmp_mpfr_sys as _;

pub use value::{Gen, Kind, View};

/// A failure inside PARI, or a result of another shape than expected.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Error {
    #[error("PARI ran out of memory")]
    Memory,
    #[error("PARI failed: {0}")]
    Failed(String),
    #[error("PARI returned something other than {0}")]
    Shape(&'static str),
}

pub type Result<T> = std::result::Result<T, Error>;

/// Calls the function `name` of PARI's reference manual. Optional arguments may be left off the end.
pub fn call(name: &'static str, arguments: &[View]) -> Result<Gen> {
    call_with_precision(name, arguments, 128)
}

/// As [`call`], with `bits` of floating-point precision.
pub fn call_with_precision(name: &'static str, arguments: &[View], bits: u32) -> Result<Gen> {
    let name = std::ffi::CString::new(name).map_err(|_| Error::Shape("a function"))?;
    runtime::run(&ffi::Request {
        operation: ffi::CALL,
        name: name.as_ptr(),
        parameter: bits.into(),
        items: arguments.as_ptr().cast(),
        count: arguments.len() as _,
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use rug::{Integer, Rational};

    #[test]
    fn numbers_survive_the_round_trip() {
        let large = -(Integer::from(3) << 200u32) - 7;
        for x in [Rational::new(), Rational::from((large, 11))] {
            assert_eq!(Gen::rational(&x).unwrap().view().rational().unwrap(), x);
        }
        let root = call("sqrt", &[Gen::small(2).unwrap().view()]).unwrap();
        assert_eq!(root.view().float(53).unwrap(), std::f64::consts::SQRT_2);
    }

    /// PARI 2.17 counts precision in bits, where 2.15 counts words.
    #[test]
    fn precision_is_in_bits() {
        let root = call_with_precision("sqrt", &[Gen::small(2).unwrap().view()], 1000).unwrap();
        let error = root.view().float(2000).unwrap().square() - 2u8;
        assert!((-1200..-990).contains(&error.get_exp().unwrap()));
    }

    #[test]
    fn an_error_is_a_value_and_the_next_call_works() {
        let (one, zero) = (Gen::small(1).unwrap(), Gen::small(0).unwrap());
        assert!(matches!(
            call("_/_", &[one.view(), zero.view()]),
            Err(Error::Failed(_))
        ));
        assert!(matches!(
            call("no_such_function", &[]),
            Err(Error::Failed(_))
        ));
        let sum = call("_+_", &[one.view(), one.view()]).unwrap();
        assert_eq!(sum.view().integer().unwrap(), 2);
    }

    #[test]
    fn threads_share_values() {
        // Dedekind's cubic x³ − x² − 2x − 8 defines the field of discriminant −503.
        let cubic = Gen::polynomial(&[-8, -2, -1, 1].map(Rational::from)).unwrap();
        std::thread::scope(|scope| {
            for _ in 0..4 {
                scope.spawn(|| {
                    let field = call("nfinit", &[cubic.view()]).unwrap();
                    assert_eq!(field.view().at(2).unwrap().integer().unwrap(), -503);
                });
            }
        });
    }

    #[test]
    fn a_stack_overflow_is_a_memory_error() {
        let size = Gen::small(1 << 15).unwrap();
        assert_eq!(call("matid", &[size.view()]).err(), Some(Error::Memory));
    }
}
