//! Runs the stages, takes the cheapest route for each twist, and has the checker judge the result.
//!
//! The work is cut into passes of fixed effort, so the clock never steers it. It only ends it: the
//! stages run on a thread of their own and post what they settle, and at the time limit the
//! certificate is made from what has been posted, or else is the last one that was checked.

mod assembly;
mod attempt;
mod bielliptic_route;
mod checkpoint;
mod context;
pub(crate) mod deadline;
pub(crate) mod downgrade;
mod draft;
mod elliptic_curves;
mod elliptic_route;
#[cfg(test)]
mod forgeries;
mod jacobian_route;
pub(crate) mod outcome;
mod pass;
mod run;
mod schedule;
#[cfg(test)]
mod sextic_model_tests;
pub(crate) mod solution;
mod task;
#[cfg(test)]
mod test_bench;
#[cfg(test)]
mod two_quotients;
pub(crate) mod unconditional;
mod verdict;
#[cfg(test)]
mod withheld_generators;
#[cfg(test)]
mod withheld_points;

use crate::curve::Curve;
use outcome::Options;
use run::Run;
pub(crate) use run::Scope;
use solution::Solution;
use std::sync::Arc;

/// Finds the rational points of the curve, and proves as much as it can of their completeness.
///
/// After a time limit, a thread may stay busy until its current call to PARI or to the checker returns.
pub fn solve(curve: &Curve, options: &Options) -> Solution {
    solve_within(Scope::Everything, curve, options)
}

pub(crate) fn solve_within(scope: Scope, curve: &Curve, options: &Options) -> Solution {
    let run = Arc::new(Run::new(scope, curve.clone(), options.clone()));
    if let Some(limit) = options.time_limit {
        checkpoint::keep(run.clone(), limit);
    }
    let worker = run.clone();
    let ending = run.deadline().wait_for(move || schedule::work(&worker));
    run.stop();
    verdict::conclude(&run, ending.flatten())
}

/// A run on the curve of Hast's first theorem, and the model that it starts with.
#[cfg(test)]
fn first_theorem() -> (Run, crate::curve::model::Model) {
    let curve = crate::app::input::parse_curve("[[0,1,1,-2,-1,1],[1]]").unwrap();
    let run = Run::new(Scope::Everything, curve, Options::default());
    let model = crate::curve::model::Model::all(&run.curve)
        .unwrap()
        .remove(0);
    (run, model)
}
