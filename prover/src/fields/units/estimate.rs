//! How long a field's square classes take, from its degree and discriminant alone.
//!
//! The constants are fitted to measurements in degrees 30 and 45. Fields
//! of one discriminant differ by a factor of several, since some have more small primes.

use super::bound::{LARGEST, typical_bound};
use std::f64::consts::{E, LN_10, PI};

/// The logarithm of a tested norm falls short of that of a typical short vector by this, times n.
const NORM_GAIN: f64 = 0.14;
/// Seconds for the order, over n⁴.
const ORDER: f64 = 7e-7;
/// Seconds for a unit if all norms were smooth, over n².
const UNIT: f64 = 4e-7;
/// Seconds that a unit costs the later stages and the checker, over n².
const USE: f64 = 1e-6;
/// Seconds for a unit, over n·uᵘ.
const CANDIDATE: f64 = 6e-9;

/// Seconds on one core for the field's order and its units. Infinite if the primes that generate
/// the class group of such a field are unlikely to fit a certificate.
pub(crate) fn estimated_seconds(degree: usize, log10_discriminant: f64) -> f64 {
    let (n, log_discriminant) = (degree as f64, log10_discriminant * LN_10);
    let least = typical_bound(degree, log_discriminant);
    if least > LARGEST {
        return f64::INFINITY;
    }
    let bound = cheapest_bound(degree, log_discriminant, least);
    ORDER * n.powi(4) + search_seconds(n, log_discriminant, bound)
}

/// The bound T, from the least on, at which the units cost least. More primes make smooth norms
/// less rare, but then more units must be found, used and checked.
pub(super) fn cheapest_bound(degree: usize, log_discriminant: f64, least: f64) -> f64 {
    let n = degree as f64;
    let cost =
        |bound: f64| search_seconds(n, log_discriminant, bound) + units(n, bound) * USE * n * n;
    let larger = |&bound: &f64| (bound < LARGEST).then(|| (1.1 * bound).min(LARGEST));
    let bounds = std::iter::successors(Some(least), larger);
    bounds
        .min_by(|&a, &b| cost(a).total_cmp(&cost(b)))
        .unwrap_or(least)
}

fn units(n: f64, bound: f64) -> f64 {
    n + bound / bound.ln()
}

fn search_seconds(n: f64, log_discriminant: f64, bound: f64) -> f64 {
    // A short vector's norm is smooth with Dickman's chance, about u⁻ᵘ.
    let log_norm = log_discriminant / 2.0 - n / 2.0 * (2.0 * PI * E).ln() - NORM_GAIN * n;
    let u = (log_norm / bound.ln()).max(1.0);
    units(n, bound) * (UNIT * n * n + CANDIDATE * n * u.powf(u))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_estimate_grows_with_the_discriminant_until_it_is_out_of_reach() {
        for degree in [1, 5, 15, 30, 45] {
            let seconds: Vec<f64> = (0..30)
                .map(|i| estimated_seconds(degree, f64::from(10 * i)))
                .collect();
            assert!(seconds[0] > 0.0 && seconds[2].is_finite() && seconds[29].is_infinite());
            assert!(seconds.is_sorted(), "{seconds:?}");
        }
    }

    #[test]
    fn only_a_field_with_rare_smooth_norms_gets_a_larger_bound() {
        let bound = |log10: f64| cheapest_bound(45, log10 * LN_10, 2000.0);
        assert_eq!(bound(70.0), 2000.0);
        assert!(2000.0 < bound(100.0) && bound(100.0) < bound(110.0));
        assert_eq!(bound(140.0), LARGEST);
    }
}
