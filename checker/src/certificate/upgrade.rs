//! Restates a certificate of format 1 in format 2. It need not be trusted: the theorem printed is
//! that of the certificate which comes out.

use super::{Int, Rat, v1, v2};
use crate::error::{Locate, Result, each, ensure};

pub fn certificate(old: v1::Certificate) -> Result<v2::Certificate> {
    let obstacle = |old: v1::Obstacle| v2::Obstacle {
        kind: old.kind.into(),
        twist: old.twist,
    };
    Ok(v2::Certificate {
        claim: old.claim,
        assumptions: old.assumptions,
        obstacles: old.obstacles.into_iter().map(obstacle).collect(),
        large_primes: old.large_primes,
        descent: old.descent.map(descent).transpose().at("descent")?,
        insoluble_at: None,
        bielliptic: None,
    })
}

impl From<v1::ObstacleKind> for v2::ObstacleKind {
    fn from(old: v1::ObstacleKind) -> Self {
        match old {
            v1::ObstacleKind::Rank => Self::Rank,
            v1::ObstacleKind::Generators => Self::Generators,
            v1::ObstacleKind::EmptyTwist => Self::EmptyTwist,
            v1::ObstacleKind::Time => Self::Time,
            v1::ObstacleKind::Memory => Self::Memory,
            v1::ObstacleKind::NoWeierstrassPoint => Self::NoWeierstrassPoint,
            v1::ObstacleKind::Chabauty => Self::Chabauty,
            v1::ObstacleKind::Descent => Self::Descent,
        }
    }
}

fn descent(old: v1::Descent) -> Result<v2::Descent> {
    let factor = |old: &v1::Factor| v2::Factor {
        field: old.field,
        omega: old.omega.clone(),
    };
    Ok(v2::Descent {
        model: v2::Model {
            matrix: old.model.matrix,
            scale: old.model.scale,
            sextic: [old.model.quintic, vec![Int::default()]].concat(),
        },
        bad_primes: old.bad_primes,
        fields: old.fields,
        factors: old.factors.iter().map(factor).collect(),
        root_pairs: old.factors.into_iter().map(root_pair).collect(),
        scalars: Vec::new(),
        jacobian: old.jacobian,
        base: None,
        local_obstructions: old.local_obstructions,
        twists: each("twists", old.twists, twist)?,
        controls: Vec::new(),
        inert_primes: Vec::new(),
    })
}

fn rational(n: i32) -> Rat {
    Rat(n.into())
}

/// The pair {∞, ω}.
fn root_pair(old: v1::Factor) -> v2::RootPair {
    let minus_omega = vec![rational(0), rational(-1)];
    v2::RootPair {
        field: old.field,
        omega: old.omega,
        quadratic: vec![minus_omega, vec![rational(1)]],
        resolvent: old.resolvent,
    }
}

fn twist(old: v1::Twist) -> Result<v2::Twist> {
    let quotient = |old: v1::Quotient| v2::Quotient {
        root_pair: old.factor,
        group: old.group,
    };
    Ok(v2::Twist {
        delta: old.delta,
        class: old.class,
        quadrics: old.quadrics.into(),
        map: old.map,
        points: old.points,
        quotients: old.quotients.into_iter().map(quotient).collect(),
        settlement: old
            .settlement
            .map(settlement)
            .transpose()
            .at("settlement")?,
    })
}

fn settlement(old: v1::Settlement) -> Result<v2::Settlement> {
    Ok(match old {
        v1::Settlement::Elliptic {
            quotient,
            ordinates,
            sieve,
        } => v2::Settlement::Elliptic {
            quotient,
            ordinates,
            sieve,
        },
        v1::Settlement::Jacobian { sieve } => v2::Settlement::Jacobian { sieve },
        v1::Settlement::TwoAdic(old) => {
            v2::Settlement::TwoAdic(Box::new(two_adic(*old).at("two-adic")?))
        }
    })
}

/// All the discs use one quotient.
fn two_adic(old: v1::TwoAdic) -> Result<v2::TwoAdic> {
    let count = old.discs.len();
    ensure!("length": old.ordinates.len() == count, "not {count} ordinates, one for each disc");
    let disc = |(old, ordinate): (v1::Disc, _)| v2::Disc {
        position: old.position,
        curve: 0,
        ordinate,
        slope: None,
        spanning: old.spanning,
        restricted: None,
    };
    let [alpha, beta, gamma] = old.model;
    Ok(v2::TwoAdic {
        sieve: old.sieve,
        model: v2::DyadicModel {
            matrix: [alpha, beta, rational(0), rational(1)],
            scale: gamma,
        },
        depth: old.depth,
        halves: old.halves,
        relations: old.relations,
        precision: old.precision,
        curves: vec![v2::DyadicCurve {
            quotient: old.quotient,
            generators: old.generators,
            local_points: old.local_points,
            multiplier: old.multiplier,
            whole_selmer: false,
        }],
        discs: old.discs.into_iter().zip(old.ordinates).map(disc).collect(),
    })
}

/// The path in format 1 of the part that has this path after the upgrade.
pub fn original_path(path: &str) -> String {
    let path = path
        .replace("descent/root_pairs", "descent/factors")
        .replace("two-adic/curves/0", "two-adic");
    match path.strip_suffix("/ordinate") {
        Some(disc) => disc.replace("two-adic/discs", "two-adic/ordinates"),
        None => path,
    }
}
