//! A field as a certificate stores it.

use crate::arith::encoding::ints;
use crate::arith::unable::Unable;
use crate::fields::NumberField;
use g2cert_check::certificate::{self, Decomposition, Int};
use rug::{Integer, Rational};

/// Whether this is the part's field, with the same basis.
pub(crate) fn is_field_of(field: &NumberField, part: &certificate::Field) -> bool {
    let basis = basis_of(part);
    let same_basis = field.basis.iter().map(|b| &b[..]).eq(&basis);
    ints(&field.polynomial) == part.polynomial && same_basis
}

fn basis_of(part: &certificate::Field) -> Vec<Vec<Rational>> {
    let element = |row: &Vec<Int>| {
        let length = row.iter().rposition(|c| c.0 != 0).map_or(0, |top| top + 1);
        let coefficient = |c: &Int| Rational::from((&c.0, &part.denominator.0));
        row[..length].iter().map(coefficient).collect()
    };
    part.basis.iter().map(element).collect()
}

/// The field of a part that the checker has accepted.
pub(crate) fn field_of(part: &certificate::Field) -> Result<NumberField, Unable> {
    let polynomial = Vec::from_iter(part.polynomial.iter().map(|c| Rational::from(&c.0)));
    let field = NumberField::with_exact_basis(&polynomial, &basis_of(part))?;
    match is_field_of(&field, part) {
        true => Ok(field),
        false => Err(Unable::failed("PARI does not keep the basis of a field")),
    }
}

pub(super) fn decomposition(field: &NumberField, p: Integer) -> Result<Decomposition, Unable> {
    let primes = field.primes_over(&p)?;
    let primes = primes.iter().map(|prime| ints(&prime.beta)).collect();
    Ok(Decomposition { p: Int(p), primes })
}

/// Lists the primes over each of these in the order of `primes_over`, in place of any earlier list.
pub(crate) fn decompose(
    field: &NumberField,
    part: &mut certificate::Field,
    primes: impl IntoIterator<Item = Integer>,
) -> Result<(), Unable> {
    for p in primes {
        let (new, list) = (decomposition(field, p)?, &mut part.decompositions);
        match list.binary_search_by(|old| old.p.cmp(&new.p)) {
            Ok(index) => list[index] = new,
            Err(index) => list.insert(index, new),
        }
    }
    Ok(())
}
