//! The search for a field's square classes, beside PARI's `bnfinit`. See docs/benchmark.md.

mod bnfinit;
mod tower;

use super::table_head;
use g2cert::arith::{Poly, Rationals};
use g2cert::units::UnitGroup;
use miette::{IntoDiagnostic, Result};
use rug::{Integer, Rational};
use std::path::Path;
use std::time::Instant;
use tower::Tower;

unsafe extern "C" {
    safe fn clock() -> std::ffi::c_long;
}

/// The result, and the processor time of all threads together.
fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = clock();
    (work(), (clock() - start) as f64 / 1e6)
}

/// Measures the first `count` curves of the file that have a field of this degree.
/// `bnfinit` gets `cap` seconds for each, and its results are kept in `folder`.
pub fn run(
    file: &Path,
    degree: usize,
    count: usize,
    cap: u32,
    folder: Option<&Path>,
) -> Result<()> {
    println!("\n## Fields of degree {degree}\n");
    table_head(&[
        "log₁₀ Δ",
        "T",
        "units",
        "dim F(S,2)",
        "order (s)",
        "units (s)",
        "elapsed (s)",
        "estimate (s)",
        "bnfinit (s)",
        "ratio",
        "dimensions",
    ]);
    let text = std::fs::read_to_string(file).into_diagnostic()?;
    let forms = text
        .lines()
        .filter_map(|line| line.split('\t').find_map(form));
    let towers = forms.filter_map(|form| Tower::new(&form, degree).transpose());
    for tower in towers.take(count) {
        let tower = tower.into_diagnostic()?;
        let bad_primes = &tower.bad_primes;
        let (built, order) =
            timed(|| g2cert::field_for_benchmark(&tower.base, &tower.polynomial, bad_primes));
        let (field, estimate) = built.into_diagnostic()?;
        let (size, start) = (field.discriminant.to_f64().abs().log10(), Instant::now());
        let (units, seconds) = timed(|| UnitGroup::new(field, bad_primes, &Default::default()));
        let (units, elapsed) = (units.into_diagnostic()?, start.elapsed().as_secs_f64());
        let dimensions = [units.units.len(), units.unramified.len()];
        let pari = match bnfinit::measure(&units, bad_primes, cap, folder)? {
            None => "- | - | -".to_owned(),
            Some((theirs, None)) => {
                format!("> {theirs:.0} | > {:.0} | -", (theirs / seconds).floor())
            }
            Some((theirs, Some(expected))) => {
                let verdict = if expected == dimensions {
                    "equal"
                } else {
                    "DIFFERENT"
                };
                format!("{theirs:.2} | {:.1} | {verdict}", theirs / seconds)
            }
        };
        println!(
            "| {size:.1} | {} | {} | {} | {order:.2} | {seconds:.3} | {elapsed:.3} | {estimate:.2} | {pari} |",
            units.base.bound, dimensions[0], dimensions[1],
        );
    }
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    if let Some(peak) = status.lines().find_map(|line| line.strip_prefix("VmHWM:")) {
        println!("\nPeak memory so far: {}.", peak.trim());
    }
    Ok(())
}

/// 4f + h², from a column `[f, h]`.
fn form(column: &str) -> Option<Vec<Integer>> {
    let parts: [Vec<i64>; 2] = serde_json::from_str(column).ok()?;
    let k = &Rationals;
    let [f, h] = parts.map(|part| Poly::from_small(&part, k));
    let form = f.scale(&Rational::from(4), k).add(&h.mul(&h, k), k);
    (form.degree() >= 5).then(|| form.iter().map(|c| c.numer().clone()).collect())
}
