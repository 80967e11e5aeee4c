//! No route that format 2 added proves a list that lacks a true point.
//!
//! Each test settles a twist honestly, and makes sure that the proof is of the kind it names. Then
//! one point is withheld. The checker must refuse what is left of the proof, and the prover, given
//! the shorter list, must find the point again or give up.

use super::draft::{Quotient, Settled, TwistDraft};
use super::test_bench::{
    Bench, Example, FIVE_CYCLES, LARGE_RANK, QUINTIC, SEXTIC, WETHERELL, Way, Worked,
};
use crate::arith::unable::Cancel;
use crate::curve::selmer::Jacobian;
use crate::curve::twists::Twist;
use crate::elliptic;
use crate::elliptic::two_adic::{self, Criterion, DyadicQuotient, KnownCurve};
use crate::sieve::{self, ROUNDS, SieveProof};
use g2cert_check::certificate::v2::TwoAdic;

/// A true proof, and the point to withhold from it.
struct Trial {
    bench: Bench,
    way: Way,
    honest: Worked,
    /// The place of the point in the twist's list.
    hidden: usize,
}

impl Trial {
    fn new(example: Example, hidden: &str, way: Way) -> Self {
        let bench = Bench::new(example, hidden);
        let honest = bench.work(bench.twist.clone(), way);
        assert_eq!(bench.verdict(&honest), Ok(bench.abscissae()));
        let hidden = bench.place_of(hidden);
        assert!(honest.entry.twist.points[hidden].x == bench.twist.points[hidden].x);
        Self {
            bench,
            way,
            honest,
            hidden,
        }
    }

    fn shorter_twist(&self) -> Twist {
        let mut twist = self.bench.twist.clone();
        twist.points.remove(self.hidden);
        twist
    }

    /// The true proof, less the point and all that speaks of it.
    fn without_the_point(&self) -> TwistDraft {
        let mut entry = self.honest.entry.clone();
        entry.twist = self.shorter_twist();
        let renumber = |proof: &mut SieveProof| {
            for chabauty in proof.steps.iter_mut().flat_map(|step| &mut step.chabauty) {
                let others = chabauty.points.iter().filter(|&&i| i != self.hidden);
                chabauty.points = others.map(|&i| i - usize::from(i > self.hidden)).collect();
            }
        };
        match entry.settled.as_mut().unwrap() {
            Settled::Jacobian(proof) => renumber(proof),
            Settled::Elliptic {
                ordinates, proof, ..
            } => {
                ordinates.remove(self.hidden);
                renumber(proof);
            }
            Settled::TwoAdic(proof) => _ = proof.settlement.discs.remove(self.hidden),
        }
        entry
    }

    fn refusal(&self, entry: TwistDraft) -> &'static str {
        let forged = self.bench.assemble(entry);
        let claimed = |worked: &Worked| worked.certificate.claim.points.len();
        assert!(claimed(&forged) < claimed(&self.honest));
        self.bench.verdict(&forged).unwrap_err()
    }

    fn assert_refused(&self) {
        assert_eq!(self.refusal(self.without_the_point()), "sieve");
    }

    /// The point's coset can also be closed by a second disc around another point.
    fn assert_refused_at_two(&self) {
        self.assert_refused();
        let mut entry = self.without_the_point();
        let Some(Settled::TwoAdic(proof)) = &mut entry.settled else {
            panic!("the twist is not settled at 2")
        };
        let mut disc = proof.settlement.discs[0].clone();
        disc.position = self.at_two().discs[self.hidden].position.clone();
        proof.settlement.discs.push(disc);
        entry.twist.points.push(entry.twist.points[0].clone());
        assert_eq!(self.refusal(entry), "two-adic-position");
    }

    /// Whether the prover settles the shorter twist. If so, it must have found the point again.
    fn prover_recovers(&self) -> bool {
        let again = self.bench.work(self.shorter_twist(), self.way);
        let is_settled = again.entry.settled.is_some();
        if is_settled {
            assert_eq!(self.bench.verdict(&again), Ok(self.bench.abscissae()));
        }
        is_settled
    }

    fn at_two(&self) -> &TwoAdic {
        match &self.honest.entry.settled {
            Some(Settled::TwoAdic(proof)) => &proof.settlement,
            _ => panic!("the twist is not settled at 2"),
        }
    }

    /// Only a sextic model has a base.
    fn base_degree(&self) -> usize {
        let descent = self.honest.certificate.descent.as_ref().unwrap();
        descent.base.as_ref().unwrap().divisor.u.len() - 1
    }
}

fn twisted_curve(quotient: &Quotient, twist: &Twist) -> Jacobian {
    let element = quotient.untwisted.factor.twisting_element(&twist.delta);
    quotient.untwisted.curve.twist(&element.unwrap())
}

#[test]
fn on_j_with_a_base_of_degree_one() {
    let trial = Trial::new(FIVE_CYCLES, "-3", Way::Jacobian);
    assert_eq!(trial.base_degree(), 1);
    trial.assert_refused();
    assert!(trial.prover_recovers());
}

#[test]
fn on_j_with_a_base_of_degree_three() {
    for (example, hidden) in [(FIVE_CYCLES, "-3"), (SEXTIC, "1")] {
        let trial = Trial::new(example, hidden, Way::JacobianWithCubicBase);
        assert_eq!(trial.base_degree(), 3);
        trial.assert_refused();
        assert!(trial.prover_recovers());
    }
}

#[test]
fn on_e_for_a_quadratic_pair() {
    for (example, hidden, index, degree) in [(SEXTIC, "1", 3, 4), (QUINTIC, "-3/8", 1, 2)] {
        let trial = Trial::new(example, hidden, Way::Elliptic(index));
        let (field, q) = trial.honest.root_pairs()[0];
        assert_eq!((field.len() - 1, q.len() - 1), (degree, 2));
        trial.assert_refused();
        assert!(trial.prover_recovers());
    }
}

/// The sieve is run anew, in good faith, on a group that lacks one generator.
#[test]
fn on_e_with_a_generator_dropped() {
    let trial = Trial::new(SEXTIC, "1", Way::Elliptic(3));
    let quotient = &trial.honest.entry.quotients[0];
    let curve = twisted_curve(quotient, &trial.bench.twist);
    let algebra = &trial.bench.context().descent.algebra;
    let forge = |dropped: usize| {
        let mut generators = quotient.generators.clone();
        // The checker counts the points of order 2 by itself.
        if generators.remove(dropped).v.is_empty() {
            return None;
        }
        let (factor, rank) = (quotient.untwisted.factor.clone(), quotient.rank_bound() - 1);
        let group = elliptic::group(algebra, factor, &curve, generators, rank);
        let mut entry = trial.without_the_point();
        let cancel = &Cancel::default();
        let forged =
            sieve::settle(&group, &mut entry.twist, false, &ROUNDS[..1], cancel).ok()??;
        if let Some(Settled::Elliptic { proof, .. }) = &mut entry.settled {
            *proof = forged;
        }
        entry.quotients[0].generators.clone_from(&group.generators);
        (entry.twist.points.len() == 1).then(|| trial.refusal(entry))
    };
    let rules = Vec::from_iter((0..quotient.generators.len()).filter_map(forge));
    assert!(!rules.is_empty(), "the lie never hid the point");
    let uses_the_rank = |rule: &&str| ["saturation", "chabauty-rank"].contains(rule);
    assert!(rules.iter().all(uses_the_rank), "{rules:?}");
}

#[test]
fn at_two_on_a_sextic() {
    let trial = Trial::new(WETHERELL, "-1/2", Way::AtTwo(&[0]));
    assert_eq!(trial.base_degree(), 1);
    trial.assert_refused_at_two();
    assert!(trial.prover_recovers());
}

#[test]
fn at_two_beside_a_zero_ordinate() {
    let trial = Trial::new(QUINTIC, "-3/8", Way::AtTwo(&[1]));
    let infinity = trial.bench.place_of("∞");
    assert!(trial.at_two().discs[infinity].slope.is_some());
    trial.assert_refused_at_two();
    assert!(trial.prover_recovers());
}

#[test]
fn at_two_with_a_zero_ordinate() {
    let trial = Trial::new(QUINTIC, "∞", Way::AtTwo(&[1]));
    assert!(trial.at_two().discs[trial.hidden].slope.is_some());
    trial.assert_refused_at_two();
    // It may give up: Weierstrass points are listed from the start, so no sieve looks for them.
    trial.prover_recovers();
}

#[test]
fn at_two_on_the_whole_selmer_space() {
    let trial = Trial::new(SEXTIC, "1", Way::AtTwoWithoutSearch(&[4]));
    let curve = &trial.at_two().curves[0];
    assert!(curve.whole_selmer && !curve.generators.is_empty());
    trial.assert_refused_at_two();
    assert!(trial.prover_recovers());
}

#[test]
fn at_two_with_discs_on_different_quotients() {
    let trial = Trial::new(SEXTIC, "0", Way::AtTwoWithoutSearch(&[2, 4]));
    let (discs, pairs) = (&trial.at_two().discs, trial.honest.root_pairs());
    assert!(discs[0].curve != discs[1].curve && pairs[0] != pairs[1]);
    trial.assert_refused_at_two();
    assert!(trial.prover_recovers());
}

#[test]
fn at_two_with_the_restricted_pairing_in_degree_ten() {
    let trial = Trial::new(LARGE_RANK, "0", Way::Restricted(&[1]));
    assert_eq!(trial.honest.root_pairs()[0].0.len() - 1, 10);
    assert!(
        trial
            .at_two()
            .discs
            .iter()
            .any(|disc| disc.restricted.is_some())
    );
    trial.assert_refused();
}

/// On some quotient a class without a point spoils a disc, and the prover gives up. If it is told
/// to ignore such classes, the checker must refuse.
#[test]
fn at_two_on_a_quotient_that_misses_a_disc() {
    let bench = Bench::new(SEXTIC, "0");
    let on = |indices: &'static [usize]| {
        let way = Way::AtTwoWithoutSearch(indices);
        bench.work(bench.twist.clone(), way).entry
    };
    let mut entries = [&[2][..], &[3], &[4]].into_iter().map(on);
    let mut entry = entries.find(|entry| entry.settled.is_none()).unwrap();
    let (_, reason) = entry.obstacle.as_ref().unwrap();
    assert!(reason.contains("a class without a point"), "{reason}");

    let quotient = entry.quotients[0].clone();
    let known = KnownCurve {
        factor: &quotient.untwisted.factor,
        curve: &twisted_curve(&quotient, &entry.twist),
        selmer: &quotient.selmer,
        generators: &quotient.generators,
        kernel: &[],
    };
    let dyadic = &DyadicQuotient::new(&known, true).unwrap();
    let (criteria, group) = (
        [Criterion { known, dyadic }],
        bench.jacobian().group.unwrap(),
    );
    let forged = two_adic::settle(&criteria, &group, &mut entry.twist, &Cancel::default());
    let mut forged = forged.unwrap().unwrap();
    forged.used = vec![quotient.index];
    entry.settled = Some(Settled::TwoAdic(Box::new(forged)));
    let verdict = bench.verdict(&bench.assemble(entry));
    assert_eq!(verdict, Err("two-adic-selmer"));
}
