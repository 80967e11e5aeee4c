//! The order of the work: cheap passes over every twist and model come before dear ones.

use super::attempt::Attempt;
use super::bielliptic_route::{RankZero, rank_zero};
use super::pass::{PASSES, further_passes};
use super::run::{Run, Scope};
use crate::arith::Poly;
use crate::arith::unable::Unable;
use crate::curve::model::{Model, quintic_models};
use crate::curve::solubility::{insoluble_place, small_places};
use crate::curve::{Point, point_search};
use crate::fields::Place;
use rug::Rational;

/// How a run came to its own end.
pub enum Ending {
    Finished,
    /// The curve has no point at this place.
    Insoluble(Place),
    /// The curve covers an elliptic curve of rank 0.
    RankZero(Box<RankZero>),
    /// Format 1 has no model of the curve. With the points that a search finds.
    NoWeierstrassPoint(Vec<Point>),
}

fn models(run: &Run) -> Result<Vec<Model>, Unable> {
    match (&run.options.survey, run.scope) {
        (Some(survey), _) => Ok(vec![Model::from(&survey.model)]),
        (None, Scope::Everything | Scope::Refereed) => Model::all(&run.curve),
        (None, Scope::FormatOne) => Ok(quintic_models(&run.curve)?
            .iter()
            .map(Model::from)
            .collect()),
    }
}

pub fn work(run: &Run) -> Result<Ending, Unable> {
    let insoluble = |form: &Poly<Rational>, places: Vec<Place>| {
        let test = || insoluble_place(form, places);
        run.stage("local points", format_args!(""), test)
    };
    // The small places come first, since they need no factorisation.
    let given = run.curve.sextic();
    if run.scope != Scope::FormatOne
        && given.degree() == 6
        && let Some(place) = insoluble(&given, small_places().collect())?
    {
        return Ok(Ending::Insoluble(place));
    }
    let mut models = run.stage("model", format_args!(""), || models(run))?;
    let Some(first) = models.first() else {
        let found = point_search::search_as_given(&run.curve, run.options.search_height);
        return Ok(Ending::NoWeierstrassPoint(found));
    };
    let bad_places = first.bad_primes.iter().cloned().map(Place::Prime);
    if first.is_sextic()
        && let Some(place) = insoluble(&first.polynomial, bad_places.collect())?
    {
        return Ok(Ending::Insoluble(place));
    }
    if let Some(proof) = rank_zero(run, &first.bad_primes)? {
        return Ok(Ending::RankZero(proof));
    }
    // Each Weierstrass point at ∞ gives other elliptic curves, unless one model has them all.
    if run.uses_all_pairs(first) {
        models.truncate(1);
    }
    let (mut attempts, mut failure) = (Vec::new(), None);
    for model in models {
        match Attempt::new(run, model) {
            Ok(mut attempt) => {
                attempt.advance(PASSES[0])?;
                if attempt.is_finished() {
                    return Ok(Ending::Finished);
                }
                attempts.push(attempt);
            }
            Err(unable) => failure = failure.or(Some(unable)),
        }
    }
    if let (true, Some(unable)) = (attempts.is_empty(), failure) {
        return Err(unable);
    }
    let further = run
        .options
        .time_limit
        .into_iter()
        .flat_map(|_| further_passes());
    for (number, pass) in PASSES.into_iter().chain(further).enumerate().skip(1) {
        // A model that cannot be finished gets one more pass, for a fuller partial certificate.
        for attempt in attempts
            .iter_mut()
            .filter(|attempt| number == 1 || attempt.has_hope())
        {
            attempt.advance(pass)?;
            if attempt.is_finished() {
                return Ok(Ending::Finished);
            }
        }
    }
    Ok(Ending::Finished)
}
