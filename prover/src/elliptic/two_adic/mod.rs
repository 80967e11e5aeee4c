//! Chabauty at 2, which settles a twist although generators of E(K) are missing.
//!
//! spec/two_adic.md has the criterion and its proof. Here its witness is found in two parts. The
//! criterion on E says how small a 2-adic disc around each listed point holds no other point, and
//! each disc may take it on another quotient. The sieve on J then confines all points to those discs.

mod criterion;
mod disc;
mod dyadic;
mod lattice;
mod logarithms;
mod model;
mod restricted;
#[cfg(test)]
mod tests;

pub use criterion::KnownCurve;
pub(crate) use criterion::{Criterion, DyadicQuotient};
pub(crate) use model::DyadicModel;

use crate::arith::integer::primes_below;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::curve::twists::Twist;
use crate::jacobian::Located;
use crate::sieve::{Group, LAST_RESORT, Outside, ROUNDS, Round, Target};
use criterion::ClearedDisc;
use g2cert_check::certificate::v2::{Saturation, TwoAdic};
use lattice::DeepLattice;

/// A settlement, and the saturation of J(Q) that it relies on.
#[derive(Clone)]
pub(crate) struct TwoAdicProof {
    pub settlement: TwoAdic,
    /// Which of the offered quotients it uses. The twist must list these, in this order.
    pub used: Vec<usize>,
    pub saturation: Vec<Saturation>,
}

/// For each listed point, a disc that one of the quotients clears.
struct Choice {
    /// Each with the index of its quotient.
    discs: Vec<(usize, ClearedDisc)>,
    /// n.
    depth: i64,
}

/// Tries to prove that the twist has no unlisted point, with the cheapest quotients first.
/// `jacobian` generates J(Q) modulo 2. The points that the sieve comes across are added to the
/// twist, whether or not it succeeds.
pub(crate) fn settle(
    quotients: &[Criterion],
    jacobian: &Group,
    twist: &mut Twist,
    cancel: &Cancel,
) -> Result<Option<TwoAdicProof>, Unable> {
    let model = &DyadicModel::minimal(&jacobian.algebra().polynomial)?;
    let bound = model.saturation_bound();
    let mut witness = None;
    let describe = |target: &Target, primes: &[u64]| {
        let choice = Choice::new(quotients, model, target.twist)?;
        let located = Located::new(target, primes)?;
        let lattice = DeepLattice::new(jacobian, &located.relations, model, choice.depth)?;
        let outside = Outside::of(jacobian, &lattice.target(), &located.positions)?;
        witness = Some(choice.proof(quotients, model, lattice, located.positions)?);
        Ok(outside)
    };
    // The lattice's index may hold any prime up to the bound, and the steps must see them all.
    let widened = |round: Round| Round {
        ell_bound: round.ell_bound.max(bound),
        ..round
    };
    let rounds = Vec::from_iter(ROUNDS.into_iter().chain([LAST_RESORT]).map(widened));
    let sieve = Outside::settle(jacobian, twist, &rounds, describe, cancel)?;
    let (Some(sieve), Some(mut proof)) = (sieve, witness) else {
        return Ok(None);
    };
    proof.settlement.sieve = sieve.steps;
    proof.saturation = sieve.saturation;
    proof.saturation.retain(|proof| proof.ell > bound);
    for ell in primes_below(bound + 1).into_iter().skip(1) {
        let saturation = jacobian.saturation(ell, cancel)?;
        let saturation = saturation.or_unable("J(Q) is not saturated at all small primes")?;
        proof.saturation.push(saturation);
    }
    Ok(Some(proof))
}

impl Choice {
    /// The sieve pays dearly for depth, so that is least, and then the quotients are the cheapest.
    fn new(quotients: &[Criterion], model: &DyadicModel, twist: &Twist) -> Result<Self, Unable> {
        let mut options = Vec::new();
        for point in &twist.points {
            let attempts = quotients.iter().map(|on| on.clear(model, &point.x));
            let attempts: Vec<_> = attempts.collect();
            if let Some(Err(unable)) = attempts.last()
                && attempts.iter().all(Result::is_err)
            {
                return Err(unable.clone());
            }
            let numbered = attempts.into_iter().enumerate();
            options.push(Vec::from_iter(
                numbered.filter_map(|(i, disc)| Some((i, disc.ok()?))),
            ));
        }
        let least = |discs: &Vec<(usize, ClearedDisc)>| discs.iter().map(|(_, d)| d.depth).min();
        let depth = options.iter().filter_map(least).fold(2, i64::max);
        let first =
            |discs: Vec<(_, ClearedDisc)>| discs.into_iter().find(|(_, d)| d.depth <= depth);
        let discs = options.into_iter().map(first).collect::<Option<_>>();
        Ok(Self {
            discs: discs.or_unable("there is no quotient")?,
            depth,
        })
    }

    /// The proof, as yet without a sieve and its saturation.
    fn proof(
        self,
        quotients: &[Criterion],
        model: &DyadicModel,
        lattice: DeepLattice,
        positions: Vec<Vec<i64>>,
    ) -> Result<TwoAdicProof, Unable> {
        let mut used: Vec<usize> = self.discs.iter().map(|(index, _)| *index).collect();
        used.sort_unstable();
        used.dedup();
        let multiplier = |&index: &usize| {
            let own = self.discs.iter().filter(|(other, _)| *other == index);
            quotients[index].multiplier(own.map(|(_, disc)| disc))
        };
        let multipliers: Vec<i64> = used.iter().map(multiplier).collect::<Result<_, _>>()?;
        // The checker's balls lose some bits in each doubling. This is about twice what they need.
        let precision = 512 + 64 * multipliers.iter().max().map_or(0, |most| most.ilog2());
        let curve = |(place, (&index, multiplier)): (usize, (&usize, i64))| {
            quotients[index].part(place, multiplier, precision)
        };
        let disc = |((index, disc), position): (&(usize, ClearedDisc), _)| {
            let curve = used.partition_point(|other| other < index);
            quotients[*index].disc_part(disc, curve, position, precision)
        };
        let settlement = TwoAdic {
            sieve: Vec::new(),
            model: model.part(),
            depth: self.depth as u32,
            halves: lattice.halves,
            relations: lattice.relations,
            precision,
            curves: used
                .iter()
                .zip(multipliers)
                .enumerate()
                .map(curve)
                .collect(),
            discs: self.discs.iter().zip(positions).map(disc).collect(),
        };
        Ok(TwoAdicProof {
            settlement,
            used,
            saturation: Vec::new(),
        })
    }
}
