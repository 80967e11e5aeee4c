//! From the best draft to a solution. Only what the checker accepts is reported.

use super::deadline::is_interrupted;
use super::downgrade::oldest;
use super::draft::{Draft, obstacle};
use super::outcome::{Options, Route, Status, TwistOutcome};
use super::run::Run;
use super::schedule::Ending;
use super::solution::{Obstacle, Solution};
use super::unconditional::Removal;
use crate::arith::primality::primality_proofs;
use crate::arith::unable::Unable;
use crate::curve::point_search::search_as_given;
use crate::curve::{Abscissa, Point};
use crate::fields::Place;
use g2cert_check::certificate::Stored;
use g2cert_check::certificate::v2::{self as certificate, Certificate, Int, ObstacleKind};
use g2cert_check::{Theorem, TwistResult};
use std::time::Duration;

/// The last check may run so long past the time limit, if it is that of a whole proof.
const GRACE_FOR_PROOF: Duration = Duration::from_secs(1);
/// The same for a partial one, which adds little to the checkpoint.
const GRACE: Duration = Duration::from_millis(300);

/// A run that ends before its descent lists at least the points up to this height on the user's model.
const OBVIOUS_HEIGHT: u32 = 300;

pub fn conclude(run: &Run, ending: Result<Ending, Unable>) -> Solution {
    let draft = run.best_draft_if(|_| true);
    let mut solution = match ending {
        Ok(Ending::Finished) => from_draft(run, draft.clone(), None),
        Err(unable) => from_draft(run, draft.clone(), Some(stopped_by(run, &unable))),
        Ok(Ending::Insoluble(place)) => {
            let mut solution = Solution::unchecked(Vec::new(), Vec::new());
            submit_without_descent(run, Some(place), &mut solution);
            solution
        }
        Ok(Ending::RankZero(proof)) => {
            let mut solution = Solution::unchecked(proof.points, Vec::new());
            solution.stages = run.stages();
            accept(proof.certificate, proof.theorem, &mut solution);
            return solution;
        }
        Ok(Ending::NoWeierstrassPoint(found)) => {
            let obstacle = Obstacle {
                kind: ObstacleKind::NoWeierstrassPoint,
                twist: None,
                detail: "the curve has no rational Weierstrass point".into(),
            };
            let mut solution = Solution::unchecked(found, vec![obstacle]);
            solution.status = Status::Unsupported;
            submit_without_descent(run, None, &mut solution);
            solution
        }
    };
    if solution.status == Status::Proved && !solution.assumptions.is_empty() {
        remove_grh(run, draft.as_ref(), &mut solution);
    }
    withhold_if_avoided(run, &mut solution);
    solution.stages = run.stages();
    solution
}

/// If that fails the proof stands, and is incomplete only for a run that may assume nothing.
fn remove_grh(run: &Run, draft: Option<&Draft>, solution: &mut Solution) {
    let Some((removal, stored)) = Removal::after(run, draft).zip(solution.certificate.as_ref())
    else {
        return;
    };
    match run.stage("unconditional", format_args!(""), || removal.apply(stored)) {
        Ok((certificate, theorem)) => accept(certificate, theorem, solution),
        Err(unable) if run.options.unconditional => {
            let (kind, reason) = obstacle(&unable);
            solution.status = Status::Incomplete;
            solution.obstacles.push(Obstacle {
                kind,
                twist: None,
                detail: format!("the proof holds only under GRH: {reason}"),
            });
        }
        Err(_) => {}
    }
}

/// No stage should use a criterion that is to be avoided. If one did, the proof does not count.
fn withhold_if_avoided(run: &Run, solution: &mut Solution) {
    if let Some(criterion) = solution.unrefereed().first()
        && !run.allows_unrefereed()
    {
        solution.status = Status::Incomplete;
        solution.obstacles.push(Obstacle {
            kind: ObstacleKind::Descent,
            twist: None,
            detail: format!(
                "the proof rests on {}, which was to be avoided",
                criterion.title
            ),
        });
    }
}

/// Why the whole run ended, and where.
fn stopped_by(run: &Run, unable: &Unable) -> Obstacle {
    let (kind, mut detail) = obstacle(unable);
    if kind == ObstacleKind::Time {
        if is_interrupted() {
            detail = "the run was interrupted".into();
        }
        let stages = Vec::from_iter(run.cut_short().iter().map(|stage| format!("`{stage}`")));
        if !stages.is_empty() {
            detail += &format!(" in the stage {}", stages.join(" and "));
        }
    }
    Obstacle {
        kind,
        twist: None,
        detail,
    }
}

/// What the checker makes of the draft. If that takes too long, the checkpoint stands in for it.
fn from_draft(run: &Run, draft: Option<Draft>, stop: Option<Obstacle>) -> Solution {
    let mut points = Vec::from_iter(draft.iter().flat_map(Draft::points));
    let Some(draft) = draft.filter(|draft| draft.descent.is_some()) else {
        let mut obvious = search_as_given(&run.curve, OBVIOUS_HEIGHT);
        obvious.retain(|point| !points.contains(point));
        points.extend(obvious);
        return points_alone(run, points, stop);
    };
    let is_proof = draft.twists.iter().all(|twist| twist.settled.is_some());
    let grace = if is_proof { GRACE_FOR_PROOF } else { GRACE };
    let (options, general) = (run.options.clone(), Vec::from_iter(stop.clone()));
    let judged = run.stage("check", format_args!(""), || {
        let deadline = run.deadline().with_grace(grace);
        deadline.wait_for(move || judge(&options, draft, general))
    });
    judged.unwrap_or_else(|unable| {
        let mut reason = stop.unwrap_or_else(|| stopped_by(run, &unable));
        if is_proof {
            reason.detail += ", after a proof was found but before it was checked";
        }
        from_checkpoint(run, points, reason)
    })
}

/// The last solution that was checked, unless it lacks one of the points.
fn from_checkpoint(run: &Run, points: Vec<Point>, reason: Obstacle) -> Solution {
    let checkpoint = run.checkpoint().take();
    let Some(mut solution) = checkpoint.filter(|old| old.points.len() == points.len()) else {
        return points_alone(run, points, Some(reason));
    };
    let is_placeholder = |old: &&mut Obstacle| old.twist.is_none() && old.detail.is_empty();
    if let Some(placeholder) = solution.obstacles.iter_mut().find(is_placeholder) {
        *placeholder = reason;
    }
    solution
}

fn points_alone(run: &Run, points: Vec<Point>, stop: Option<Obstacle>) -> Solution {
    let mut solution = Solution::unchecked(points, Vec::from_iter(stop));
    submit_without_descent(run, None, &mut solution);
    solution
}

/// What the checker accepts of a draft. The `general` obstacles concern no one twist.
pub fn judge(options: &Options, draft: Draft, general: Vec<Obstacle>) -> Solution {
    let mut solution = Solution::unchecked(draft.points(), general);
    submit(options, draft, &mut solution);
    solution
}

/// The certificate as it will be stored, with what the checker says of it.
fn checked(certificate: Certificate) -> Result<(Stored, Theorem), g2cert_check::Error> {
    let stored = oldest(certificate);
    let theorem = stored.verify()?;
    Ok((stored, theorem))
}

/// A place without a point needs no descent. A run that reached no model still certifies its
/// points, and records why it stopped.
fn submit_without_descent(run: &Run, insoluble_at: Option<Place>, solution: &mut Solution) {
    let number = insoluble_at.as_ref().map(Place::number);
    let certificate = Certificate {
        claim: run.curve.claim(&solution.points, run.options.twist_points),
        assumptions: Vec::new(),
        obstacles: remarks(&solution.obstacles),
        large_primes: primality_proofs(number.clone()).unwrap_or_default(),
        descent: None,
        insoluble_at: number.map(Int),
        bielliptic: None,
    };
    match (checked(certificate), insoluble_at) {
        (Ok((certificate, theorem)), Some(_)) => accept(certificate, theorem, solution),
        (Ok((certificate, _)), None) => solution.certificate = Some(certificate),
        (Err(error), Some(place)) => {
            solution.obstacles.push(Obstacle {
                kind: ObstacleKind::Descent,
                twist: None,
                detail: format!("no point was found at {place}, but the checker says: {error}"),
            });
            submit_without_descent(run, None, solution);
        }
        (Err(_), None) => {}
    }
}

/// The obstacles as a certificate records them.
fn remarks(obstacles: &[Obstacle]) -> Vec<certificate::Obstacle> {
    let remark = |o: &Obstacle| certificate::Obstacle {
        kind: o.kind,
        twist: o.twist,
    };
    obstacles.iter().map(remark).collect()
}

/// Hands the draft to the checker. A part that it refuses is withdrawn, with the reason as an
/// obstacle, and the rest is handed in again.
fn submit(options: &Options, mut draft: Draft, solution: &mut Solution) {
    let mut general = std::mem::take(&mut solution.obstacles);
    loop {
        solution.obstacles = obstacles(&draft, &general);
        let remarks = remarks(&solution.obstacles);
        let (twist, detail) = match draft.certificate(options, remarks) {
            Err(unable) => (None, unable.to_string()),
            Ok(certificate) => match checked(certificate) {
                Ok((certificate, theorem)) => return accept(certificate, theorem, solution),
                Err(error) => (
                    faulty_twist(&error.path),
                    format!("the checker refused the proof: {error}"),
                ),
            },
        };
        match twist
            .and_then(|index| draft.twists.get_mut(index))
            .filter(|twist| twist.settled.is_some() || !twist.quotients.is_empty())
        {
            Some(twist) => {
                (twist.settled, twist.quotients, twist.obstacle) =
                    (None, Vec::new(), Some((ObstacleKind::Descent, detail)))
            }
            None => {
                general.push(Obstacle {
                    kind: ObstacleKind::Descent,
                    twist: None,
                    detail,
                });
                if draft.descent.take().is_none() {
                    solution.obstacles = general;
                    return;
                }
            }
        }
    }
}

fn faulty_twist(path: &str) -> Option<usize> {
    path.strip_prefix("descent/twists/")?
        .split('/')
        .next()?
        .parse()
        .ok()
}

/// The obstacles of the open twists, then the general ones. A finished proof has none.
fn obstacles(draft: &Draft, general: &[Obstacle]) -> Vec<Obstacle> {
    if draft.descent.is_none() {
        return general.to_vec();
    }
    let open: Vec<_> = draft
        .twists
        .iter()
        .enumerate()
        .filter(|(_, twist)| twist.settled.is_none())
        .collect();
    let own = open.iter().filter_map(|(index, twist)| {
        twist.obstacle.clone().map(|(kind, detail)| Obstacle {
            kind,
            twist: Some(*index),
            detail,
        })
    });
    own.chain(general.iter().filter(|_| !open.is_empty()).cloned())
        .collect()
}

fn accept(certificate: Stored, theorem: Theorem, solution: &mut Solution) {
    solution.status = if theorem.complete {
        Status::Proved
    } else {
        Status::Incomplete
    };
    solution.twists = theorem.twists.iter().map(twist_outcome).collect();
    solution.jacobian = theorem.jacobian;
    solution.assumptions = theorem.assumptions;
    solution.certificate = Some(certificate);
}

fn twist_outcome(result: &TwistResult) -> TwistOutcome {
    let route = |route| match route {
        g2cert_check::Route::Elliptic { .. } => Route::Elliptic,
        g2cert_check::Route::Jacobian => Route::Jacobian,
        g2cert_check::Route::TwoAdic { .. } => Route::TwoAdic,
    };
    let abscissa = |x: &g2cert_check::Abscissa| match x {
        g2cert_check::Abscissa::Finite(x) => Abscissa::Finite(x.clone()),
        g2cert_check::Abscissa::Infinity => Abscissa::Infinity,
    };
    // An open twist lists a curve over each factor, and the last has the largest field.
    let rank = result.quotients.last();
    TwistOutcome {
        route: result.route.map(route),
        selmer_rank: rank.map(|rank| rank.selmer_bound),
        rank_bound: rank.map(|rank| rank.bound),
        rank: rank.and_then(|rank| rank.rank),
        x: result.x.iter().map(abscissa).collect(),
    }
}
