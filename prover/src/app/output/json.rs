//! The JSON that scripts rely on. Numbers of any size are decimal strings.

use crate::curve::{Abscissa, Curve, Point};
use crate::planner::outcome::{Route, Status, TwistOutcome};
use crate::planner::solution::Solution;
use g2cert_check::Rank;
use g2cert_check::certificate::Stored;
use rug::Rational;
use serde_json::{Map, Value, json};

/// The fields of `g2cert prove --json` that a run determines.
pub fn solution(curve: &Curve, solution: &Solution) -> Map<String, Value> {
    let obstacles = solution.obstacles.iter().map(|obstacle| {
        json!({"kind": obstacle.kind, "twist": obstacle.twist, "detail": obstacle.detail})
    });
    let stages = solution
        .stages
        .iter()
        .map(|stage| (stage.stage, seconds(stage.time)));
    let unrefereed = solution.unrefereed().into_iter().map(|new| new.name);
    let fields = [
        ("status", status_name(solution.status).into()),
        ("curve", self::curve(curve)),
        ("points", points(&solution.points)),
        ("assumptions", json!(solution.assumptions)),
        ("unrefereed", unrefereed.collect()),
        ("obstacles", obstacles.collect()),
        ("jacobian", solution.jacobian.map(jacobian).into()),
        ("twists", solution.twists.iter().map(twist).collect()),
        (
            "digest",
            solution.certificate.as_ref().map(Stored::digest).into(),
        ),
        ("stages", stages.collect()),
    ];
    fields
        .into_iter()
        .map(|(key, value)| (key.to_owned(), value))
        .collect()
}

fn jacobian(rank: Rank) -> Value {
    json!({"rank_bound": rank.bound, "rank": rank.rank})
}

fn twist(twist: &TwistOutcome) -> Value {
    json!({
        "selmer_rank": twist.selmer_rank,
        "rank_bound": twist.rank_bound,
        "rank": twist.rank,
        "x": twist.x.iter().map(abscissa).collect::<Value>(),
        "route": twist.route.map(route_name),
    })
}

/// `[["f0",…],["h0",…]]`.
pub fn curve(curve: &Curve) -> Value {
    json!([numbers(&curve.f), numbers(&curve.h)])
}

/// `[["x","y","z"],…]`.
pub fn points(points: &[Point]) -> Value {
    points
        .iter()
        .map(|point| numbers(&point.coordinates()))
        .collect()
}

pub fn numbers(numbers: &[Rational]) -> Value {
    numbers.iter().map(Rational::to_string).collect()
}

/// To the millisecond.
pub fn seconds(time: std::time::Duration) -> f64 {
    time.as_millis() as f64 / 1000.0
}

pub fn abscissa(x: &Abscissa) -> String {
    match x {
        Abscissa::Finite(x) => x.to_string(),
        Abscissa::Infinity => "oo".to_owned(),
    }
}

pub fn status_name(status: Status) -> &'static str {
    match status {
        Status::Proved => "proved",
        Status::Incomplete => "incomplete",
        Status::Unsupported => "unsupported",
    }
}

pub fn route_name(route: Route) -> &'static str {
    match route {
        Route::Elliptic => "elliptic",
        Route::Jacobian => "jacobian",
        Route::TwoAdic => "two-adic",
    }
}
