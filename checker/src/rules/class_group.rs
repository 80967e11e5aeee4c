//! That the primes of norm below T generate the class group.

use super::field::Field;
use crate::arith::interval::Interval;
use crate::certificate::v2::{Assumption, Int};
use crate::prelude::*;
use rug::float::Constant::{Catalan, Euler, Pi};

faults! {
    BoundTooLow { bound: u32, discriminant: Integer }
        breaks "class-group": "T = {bound} is too low for the discriminant {discriminant}",
}

/// The assumption that this needs, if any, given the norms of all the primes below the bound.
pub fn check(field: &Field, bound: u32, norms: &[u32]) -> Result<Option<Assumption>> {
    let discriminant = field.order_discriminant();
    if Interval::of(bound).exceeds(&minkowski(field, &discriminant)) {
        return Ok(None);
    }
    let enough = suffices_under_grh(field, &discriminant, bound, norms);
    ensure!(enough, else BoundTooLow { bound, discriminant });
    let field = field.order.polynomial.iter().cloned().map(Int).collect();
    Ok(Some(Assumption::Grh { field }))
}

/// (4/π)^r₂ · n!/nⁿ · √|Δ|.
pub fn minkowski(field: &Field, discriminant: &Integer) -> Interval {
    let (n, r1) = (field.degree(), field.real_places.len());
    let bound = Interval::of(discriminant).sqrt();
    let bound = (1..=n).fold(bound, |bound, k| bound * Interval::of((k, n)));
    let per_complex_place = Interval::of(4) / Interval::constant(Pi);
    (0..(n - r1) / 2).fold(bound, |bound, _| bound * &per_complex_place)
}

/// The inequality of Belabas, Diaz y Diaz and Friedman, with each term on the side where it is
/// positive.
fn suffices_under_grh(field: &Field, discriminant: &Integer, bound: u32, norms: &[u32]) -> bool {
    let counts = [field.degree(), field.real_places.len(), 2, 4, 8];
    let [n, r1, two, four, eight] = counts.map(Interval::of);
    let [pi, euler, catalan] = [Pi, Euler, Catalan].map(Interval::constant);
    let mut gain = &n * (euler + (eight * &pi).ln()) + &r1 * &pi / &two;
    let mut loss = n * &pi * &pi / &two + four * catalan * r1;
    for &norm in norms {
        let log = Interval::of(norm).ln();
        for m in 1..=(bound - 1).ilog(norm) {
            let term = &two * &log / Interval::of(norm.pow(m)).sqrt();
            loss = loss + &term * &log * Interval::of(m);
            gain = gain + term;
        }
    }
    gain.exceeds(&(Interval::of(discriminant).ln() + loss / Interval::of(bound).ln()))
}
