//! A bound T such that the primes of norm below T generate the class group.

use super::factor_base::{FactorBase, SmallPrimes};
use crate::arith::unable::{Cancel, Unable};
use crate::fields::NumberField;
use rug::Integer;
use std::f64::consts::PI;

const CATALAN: f64 = 0.915_965_594_177_219;
const EULER: f64 = 0.577_215_664_901_533;

/// Minkowski's bound is used up to here, which spares the assumption of GRH.
const AFFORDABLE: f64 = 2500.0;

/// Below this T, too few elements are smooth.
const SMALLEST: f64 = 20.0;

/// The format's limits on T and on the units.
pub(super) const LARGEST: f64 = 65_536.0;
const MOST_UNITS: usize = 1 << 13;

pub(super) fn log_discriminant(field: &NumberField) -> f64 {
    let (mantissa, exponent) = field.discriminant.to_f64_exp();
    mantissa.abs().ln() + f64::from(exponent) * 2f64.ln()
}

pub fn minkowski(field: &NumberField) -> f64 {
    let n = field.degree();
    let complex_places = (n - field.infinite_places()) as i32;
    let factor: f64 = (1..=n).map(|i| i as f64 / n as f64).product();
    factor * (4.0 / PI).powi(complex_places) * (log_discriminant(field) / 2.0).exp()
}

/// The bound of Zimmert's Satz 2 at γ = 1/2 and α = 1/12, as `spec/witnesses.md` has it.
pub fn zimmert(field: &NumberField) -> f64 {
    let r2 = (field.degree() - field.infinite_places()) as f64;
    let real = field.real_places as f64 * (EULER - PI / 2.0 + (4.0 * PI).ln());
    let complex = r2 * (2.0 * EULER - 4.0 + (64.0 * PI).ln());
    (log_discriminant(field) / 2.0 - real - complex + 4.8).exp() * 143.0 / 207.0
}

/// The inequality of Belabas, Diaz y Diaz and Friedman, with room for the checker's rounding.
/// The base may reach beyond the bound.
fn generates_under_grh(field: &NumberField, base: &FactorBase, bound: u32) -> bool {
    let (n, r1) = (field.degree() as f64, field.real_places as f64);
    let log_bound = f64::from(bound).ln();
    let terms = base.primes.iter().flat_map(|prime| {
        let powers = (1..)
            .map(|m| f64::from(m) * prime.log_norm)
            .take_while(|&log| log < log_bound);
        powers.map(|log| prime.log_norm * (-log / 2.0).exp() * (1.0 - log / log_bound))
    });
    let left = 2.0 * terms.sum::<f64>() - (n * PI * PI / 2.0 + 4.0 * CATALAN * r1) / log_bound;
    left > log_discriminant(field) - n * (EULER + (8.0 * PI).ln()) - r1 * PI / 2.0 + 0.01
}

/// About where that inequality holds, in a typical field. The sum over the primes is a fit.
pub(super) fn typical_bound(degree: usize, log_discriminant: f64) -> f64 {
    let n = degree as f64;
    let holds = |bound: &f64| {
        let primes = 9.0 * (bound.sqrt() - 1.0) / bound.ln() - 4.0;
        primes - n * PI * PI / 2.0 / bound.ln() > log_discriminant - n * (EULER + (8.0 * PI).ln())
    };
    let mut bounds = (0..1000).map(|step| SMALLEST * 1.02f64.powi(step));
    bounds.find(holds).unwrap_or(f64::INFINITY)
}

/// A factor base that generates the class group. `enlarged` gives the bound that is wanted, from the
/// least that does so under GRH.
pub fn factor_base(
    field: &NumberField,
    bad_primes: &[Integer],
    enlarged: impl Fn(f64) -> f64,
    cancel: &Cancel,
) -> Result<FactorBase, Unable> {
    let mut small = SmallPrimes::new(field)?;
    let mut base_below = |bound: f64| FactorBase::new(&mut small, bad_primes, bound as u32, cancel);
    // The margin keeps the prover and the checker on the same side of Minkowski's bound.
    let unconditional = 1.01 * minkowski(field) + 2.0;
    let mut bound = SMALLEST;
    while unconditional >= AFFORDABLE && (bound <= 0.9 * unconditional || unconditional > LARGEST) {
        let base = base_below(bound)?;
        if generates_under_grh(field, &base, base.bound) {
            let lower =
                std::iter::successors(Some(base.bound), |bound| Some(bound - bound.div_ceil(50)));
            let least = lower.take_while(|&bound| {
                f64::from(bound) >= SMALLEST && generates_under_grh(field, &base, bound)
            });
            let least = least.last().map_or(bound, f64::from);
            for bound in [enlarged(least), least] {
                let base = base_below(bound)?;
                let fits = field.infinite_places() + base.primes.len() <= MOST_UNITS;
                if fits && generates_under_grh(field, &base, base.bound) {
                    return Ok(base);
                }
            }
        }
        if bound == LARGEST {
            return Err(Unable::failed(format!(
                "the class group of a field of degree {} needs more primes than a certificate holds",
                field.degree()
            )));
        }
        bound = (1.3 * bound).min(LARGEST);
    }
    base_below(bound.max(unconditional))
}
