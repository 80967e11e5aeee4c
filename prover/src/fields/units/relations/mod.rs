//! The search for U-units: short vectors of ideals whose norms are smooth. See `docs/prover.md`.
//!
//! It goes in rounds. A round's ideals depend only on the rounds before, and its units are taken in
//! a fixed order. So the result is the same on any number of threads.

mod factoring;
mod harvest;
mod journal;
mod plan;
mod span;

pub(crate) use journal::keep_searches_in;

use super::{FactorBase, Unit};
use crate::arith::threads::map_in_order;
use crate::arith::unable::{Cancel, Unable};
use crate::arith::{Bits, Field};
use crate::fields::NumberField;
use harvest::Harvest;
use journal::Journal;
use plan::Plan;
use rug::Integer;
use span::Span;

/// The search gives up after this many rounds in a row without a new unit.
const PATIENCE: usize = 20_000;
/// Below this degree, an ideal takes less time than the start of a thread.
const THREADED_DEGREE: usize = 12;

pub struct Basis {
    pub units: Vec<Unit>,
    /// The quadratic characters that show the units independent, as [p, root].
    pub characters: Vec<[u32; 2]>,
    /// A basis of the products of units whose valuations are even outside S.
    pub unramified: Vec<Bits>,
}

/// `progress` is told the share of the units that has been found.
pub fn search(
    field: &NumberField,
    base: &FactorBase,
    bad_primes: &[Integer],
    cancel: &Cancel,
    progress: &mut dyn FnMut(f64),
) -> Result<Basis, Unable> {
    let mut journal = Journal::open(field, base, bad_primes);
    let basis = resume(field, base, bad_primes, &mut journal, cancel, progress);
    journal.close();
    basis
}

/// Replays the journal's rounds, and then adds to them.
fn resume(
    field: &NumberField,
    base: &FactorBase,
    bad_primes: &[Integer],
    journal: &mut Journal,
    cancel: &Cancel,
    progress: &mut dyn FnMut(f64),
) -> Result<Basis, Unable> {
    let (n, harvest) = (field.degree(), Harvest::new(field, base, bad_primes)?);
    let (factoring, wanted) = (
        &harvest.factoring,
        field.infinite_places() + base.primes.len(),
    );
    let mut span = Span::new(factoring.characters.len() + field.real_places + base.primes.len());
    let mut units = vec![Unit {
        element: field.small(-1),
        factors: Vec::new(),
    }];
    if !span.insert(factoring.vector(&units[0])?) {
        // The field holds √−1.
        units.clear();
    }
    let mut plan = Plan::new(n, base.primes.len());
    let threads = if n < THREADED_DEGREE {
        1
    } else {
        rayon::current_num_threads()
    };
    while units.len() < wanted {
        if plan.idle_rounds > PATIENCE {
            return Err(Unable::failed(format!(
                "too few relations were found in a field of degree {n}"
            )));
        }
        let open = (0..base.primes.len())
            .rev()
            .filter(|&i| !span.is_pivot(factoring.columns[i]));
        let round = plan.next(
            open.collect(),
            wanted - units.len(),
            &harvest.sieved_indices,
        );
        if let Some((found, new)) = journal.replay() {
            plan.learn(&round, found, new.len());
            for unit in new {
                if span.insert(factoring.vector(&unit)?) {
                    units.push(unit);
                }
            }
            continue;
        }
        let cofactor = harvest.cofactor(round.cofactor.clone());
        let search = |&target: &usize| {
            cancel.check()?;
            cofactor.as_ref().map_or(Ok(Vec::new()), |cofactor| {
                harvest.relations(target, cofactor, round.size)
            })
        };
        let (before, mut found) = (units.len(), 0);
        for relations in map_in_order(&round.targets, threads, search) {
            for (unit, vector) in relations? {
                found += 1;
                if units.len() < wanted && span.insert(vector) {
                    units.push(unit);
                }
            }
        }
        plan.learn(&round, found, units.len() - before);
        journal.record(found, &units[before..]);
        progress(units.len() as f64 / wanted as f64);
    }
    let used = factoring
        .characters
        .iter()
        .enumerate()
        .filter(|(i, _)| span.is_pivot(*i));
    Ok(Basis {
        characters: used.map(|(_, prime)| [prime.p, prime.root]).collect(),
        unramified: span.vanishing_from(factoring.first_good_column),
        units,
    })
}
