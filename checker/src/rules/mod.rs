//! The rules, one file for each section of `spec/`.

mod algebra;
mod allowance;
mod base;
mod bielliptic;
mod chabauty;
mod claim;
mod class_group;
mod context;
mod control;
mod factor_base;
mod field;
mod group;
mod hilbert;
mod insoluble;
mod model;
mod numbers;
mod obstruction;
mod pairing;
mod primes;
mod quotient;
mod reduction;
mod restricted;
mod root_pair;
mod selmer;
mod settlement;
mod sieve;
mod source;
#[cfg(test)]
mod tests;
mod twists;
mod two_adic;
mod units;
mod witnesses;

use crate::certificate::Stored;
use crate::certificate::v2::{Assumption, Certificate, Descent};
use crate::prelude::*;
use crate::theorem::{Rank, Theorem, TwistResult};
use crate::work;
use algebra::Algebra;
use base::Base;
use bielliptic::Bielliptic;
use claim::Curve;
use context::Context;
use field::Field;
use group::Group;
use model::Model;
use primes::Primes;
use reduction::Reductions;
use root_pair::RootPair;
use units::Units;

faults! {
    WrongAssumptions { needed: serde_json::Value }
        breaks "assumptions": "they differ from what the proof needs: {needed}",
}

impl Stored {
    /// The theorem that it proves, or the first rule that it breaks.
    pub fn verify(&self) -> Result<Theorem> {
        let certificate = self.upgraded()?;
        work::metered(allowance::budget(&certificate), || check(&certificate))
            .map_err(|error| self.locate(error))
    }
}

fn check(certificate: &Certificate) -> Result<Theorem> {
    let claim = &certificate.claim;
    let curve = Curve::check(claim).at("claim")?;
    let primes = Primes::check(&certificate.large_primes)?;
    let insoluble = insoluble::check(certificate, &curve, &primes).at("insoluble_at")?;
    let bielliptic = Bielliptic::check(certificate, &curve, &primes).at("bielliptic")?;
    let mut proved = Proved::default();
    if let Some(descent) = &certificate.descent {
        let (twist_points, rank_bound) = (claim.twist_points, bielliptic.rank_bound);
        proved = check_descent(descent, &curve, &primes, twist_points, rank_bound).at("descent")?;
    }
    proved.assumptions.extend(bielliptic.assumptions);
    let settled = |twist: &TwistResult| twist.is_settled(claim.twist_points);
    let descended = certificate.descent.is_some() && proved.twists.iter().all(settled);
    let complete = insoluble || descended || bielliptic.abscissas.is_some();
    let abscissas = proved.twists.iter().flat_map(|twist| &twist.x);
    let abscissas = abscissas.chain(bielliptic.abscissas.iter().flatten());
    let lifts = curve.check_lifts(claim, abscissas, complete);
    lifts.at("claim/points")?;
    check_assumptions(&certificate.assumptions, &proved.assumptions).at("assumptions")?;
    each("obstacles", &certificate.obstacles, |obstacle| {
        let twist = |index| item(&proved.twists, index, "twist");
        obstacle.twist.map(twist).transpose()
    })?;
    Ok(Theorem {
        complete,
        curve: claim.curve.clone(),
        points: claim.points.clone(),
        assumptions: proved.assumptions,
        twist_points: claim.twist_points,
        jacobian: proved.jacobian,
        twists: proved.twists,
    })
}

/// What a descent adds to the theorem.
#[derive(Default)]
struct Proved {
    assumptions: Vec<Assumption>,
    jacobian: Option<Rank>,
    twists: Vec<TwistResult>,
}

/// Each may be shown irreducible over one before it.
fn check_fields(data: &Descent, model: &Model, primes: &Primes) -> Result<Vec<Units>> {
    each("inert_primes", &data.inert_primes, |prime| {
        item(&data.fields, prime.field.max(prime.subfield), "field")
    })?;
    let inert_primes = BTreeMap::from_iter(data.inert_primes.iter().map(|x| (x.field, x)));
    let mut fields = Vec::<Units>::new();
    each("fields", data.fields.iter().enumerate(), |(index, part)| {
        let inert = match inert_primes.get(&index) {
            Some(&prime) => Some((
                prime,
                &item(&fields, prime.subfield, "earlier field")?.field,
            )),
            None => None,
        };
        let (field, control) = (
            Field::check_over(part, primes, inert)?,
            control::primes_of(&data.controls, index),
        );
        fields.push(Units::check(field, part, &model.bad_primes, control)?);
        Ok(())
    })?;
    Ok(fields)
}

fn check_descent(
    data: &Descent,
    curve: &Curve,
    primes: &Primes,
    twist_points: bool,
    rank_bound: Option<usize>,
) -> Result<Proved> {
    let model = &Model::check(data, curve, primes)?;
    let fields = check_fields(data, model, primes)?;
    let algebra = Algebra::of_model(data, model, &fields)?;
    let root_pairs = &each("root_pairs", &data.root_pairs, |data| {
        RootPair::check(data, model, &fields)
    })?;
    control::check_all(data, model, &fields, root_pairs, primes)?;
    let reductions = Reductions::new(&model.bad_primes);
    let jacobian = Group::check(&data.jacobian, algebra, None, rank_bound, &reductions);
    let mut jacobian = jacobian.at("jacobian")?;
    let base = Base::check(data.base.as_ref(), &mut jacobian).at("base")?;
    let context = Context {
        curve,
        model,
        primes,
        root_pairs,
        jacobian,
        base,
        reductions,
        twist_points,
    };

    let twists = twists::check_all(data, &context)?;
    let settle = |twist| settlement::check(twist, &context);
    let assumptions = fields.iter().filter_map(|units| units.assumption.clone());
    Ok(Proved {
        twists: each("twists", &twists, settle)?,
        assumptions: assumptions.collect(),
        jacobian: Some(context.jacobian.rank),
    })
}

fn check_assumptions(declared: &[Assumption], derived: &[Assumption]) -> Result<()> {
    let needed = serde_json::json!(derived);
    ensure!(declared == derived, else WrongAssumptions { needed });
    Ok(())
}
