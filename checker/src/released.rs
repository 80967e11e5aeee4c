//! The items of the first release, which knew format 1 alone, as wrappers around today's.

use crate::archive::{IndexEntry, Member, check_each};
use crate::certificate::{Certificate, Stored};
use crate::{Result, Theorem};
use std::path::PathBuf;

/// The theorem that a certificate of format 1 proves, or the first rule that it breaks.
/// [`Stored::verify`] takes every format.
pub fn verify(certificate: &Certificate) -> Result<Theorem> {
    Stored::V1(certificate.clone()).verify()
}

/// [`check_each`], for a check that gives a theorem.
pub fn check_all(
    paths: &[PathBuf],
    check: impl Fn(&Member) -> Result<Theorem> + Sync,
) -> impl Iterator<Item = (PathBuf, Result<Theorem>)> {
    check_each(paths, check)
}

impl IndexEntry {
    /// [`Self::compare_stored`], for format 1.
    pub fn compare(&self, certificate: &Certificate, theorem: &Theorem) -> Result<()> {
        self.compare_stored(&Stored::V1(certificate.clone()), theorem)
    }
}

impl Member {
    /// [`Self::compare_stored`], for format 1.
    pub fn compare(&self, certificate: &Certificate, theorem: &Theorem) -> Result<()> {
        self.compare_stored(&Stored::V1(certificate.clone()), theorem)
    }
}

/// What `certificate` offers for format 1.
pub mod certificate {
    pub use crate::certificate::v1::*;

    use crate::certificate::Stored;
    use crate::error::{Error, Result};

    /// The bytes of a certificate's file.
    pub fn encode(certificate: &Certificate) -> Vec<u8> {
        Stored::V1(certificate.clone()).encode()
    }

    /// The SHA-256 digest in a certificate's file, in hexadecimal. It is a name, not evidence.
    pub fn digest(certificate: &Certificate) -> String {
        Stored::V1(certificate.clone()).digest()
    }

    /// Reads a file of format 1. [`Stored::decode`] reads every format.
    pub fn decode(file: &[u8]) -> Result<Certificate> {
        format_one(Stored::decode(file)?)
    }

    /// The certificate's parts as top-level keys, after `version` and `digest`.
    pub fn to_json(certificate: &Certificate) -> String {
        Stored::V1(certificate.clone()).to_json()
    }

    /// Reads what [`to_json`] writes. [`Stored::from_json`] reads every format.
    pub fn from_json(text: &str) -> Result<Certificate> {
        format_one(Stored::from_json(text)?)
    }

    fn format_one(stored: Stored) -> Result<Certificate> {
        let version = stored.version();
        let Stored::V1(certificate) = stored else {
            let message = format!("this function reads version 1, and `Stored` reads {version}");
            return Err(Error::new("version", message));
        };
        Ok(certificate)
    }
}
