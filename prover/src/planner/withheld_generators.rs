//! Chabauty at 2 proves Hast's first theorem without the generators that a search would find.

use super::attempt::Attempt;
use super::draft::{Settled, TwistDraft};
use super::first_theorem;
use super::outcome::{Route, Status};
use super::pass::Pass;
use super::run::Scope;
use super::schedule::Ending;
use super::verdict::conclude;

/// It searches no covering.
const WITHOUT_SEARCH: Pass = Pass {
    divisor_height: 100,
    sieve_rounds: 3,
    two_adic: true,
    field_seconds: 0.0,
    candidates: 0,
};

#[test]
fn the_first_theorem_keeps_its_11_points() {
    let (run, model) = first_theorem();
    let mut attempt = Attempt::new(&run, model).unwrap();
    attempt.advance(WITHOUT_SEARCH).unwrap();
    let twists = run.drafts()[0].twists.clone();
    let is_restricted = |twist: &TwistDraft| match &twist.settled {
        Some(Settled::TwoAdic(proof)) => proof
            .settlement
            .discs
            .iter()
            .any(|disc| disc.restricted.is_some()),
        _ => false,
    };
    assert!(twists.iter().any(is_restricted));
    // A search finishes any twist that is left.
    let candidates = 1 << 30;
    attempt
        .advance(Pass {
            candidates,
            ..WITHOUT_SEARCH
        })
        .unwrap();
    let outcome = conclude(&run, Ok(Ending::Finished));
    assert_eq!(outcome.status, Status::Proved, "{:?}", outcome.obstacles);
    assert_eq!(outcome.points.len(), 11);
    let mut unfinished = outcome.twists.iter().filter(|twist| twist.rank.is_none());
    assert!(unfinished.any(|twist| twist.route == Some(Route::TwoAdic)));
}

#[test]
fn without_the_restricted_pairing_a_twist_stays_open_and_says_why() {
    let (mut run, model) = first_theorem();
    run.scope = Scope::FormatOne;
    Attempt::new(&run, model)
        .unwrap()
        .advance(WITHOUT_SEARCH)
        .unwrap();
    let twists = run.drafts()[0].twists.clone();
    let open = Vec::from_iter(twists.iter().filter(|twist| twist.settled.is_none()));
    assert!(!open.is_empty());
    for twist in open {
        let (_, detail) = twist.obstacle.as_ref().unwrap();
        assert!(detail.contains("; Chabauty at 2: "), "{detail}");
    }
}
