//! Frees a checked certificate of GRH, by adding witnesses and controls to the fields that it uses.

mod plan;
mod rewrite;

use super::deadline::Deadline;
use super::downgrade::oldest;
use super::draft::Draft;
use super::outcome::Progress;
use super::run::{Run, Scope};
use crate::arith::unable::{Cancel, Unable};
use crate::fields::NumberField;
use g2cert_check::certificate::Stored;
use g2cert_check::certificate::v2::Certificate;
use g2cert_check::{Theorem, limits};
use plan::{Plan, unit_seconds};
use std::sync::Arc;
use std::time::{Duration, Instant};

/// A job is not begun if its estimate is this many times the time limit.
const HOPELESS: f64 = 5.0;

/// About the CPU seconds of a proof's first steps, and of an elliptic quotient for each degree of its
/// ground field.
const SECONDS_TO_START: f64 = 0.15;
const SECONDS_PER_QUOTIENT_DEGREE: f64 = 0.05;

/// One attempt to do without GRH.
pub(crate) struct Removal {
    scope: Scope,
    /// Otherwise it is made only if it is cheap.
    is_asked_for: bool,
    /// Fields that need not be built again.
    known: Vec<Arc<NumberField>>,
    started: Instant,
    time_limit: Option<Duration>,
    progress: Option<Progress>,
}

impl Removal {
    /// For a certificate from a file.
    pub fn new(scope: Scope, time_limit: Option<Duration>, progress: Option<Progress>) -> Self {
        Self {
            scope,
            is_asked_for: true,
            known: Vec::new(),
            started: Instant::now(),
            time_limit,
            progress,
        }
    }

    /// For the proof that a run has finished. `None` if the run keeps GRH whatever it costs.
    pub(super) fn after(run: &Run, draft: Option<&Draft>) -> Option<Self> {
        let options = &run.options;
        let is_plain = run.scope != Scope::FormatOne && options.survey.is_none();
        let fields = draft
            .iter()
            .flat_map(|draft| draft.fields(options))
            .flatten();
        (options.unconditional || is_plain).then(|| Self {
            scope: run.scope,
            is_asked_for: options.unconditional,
            known: fields.map(|units| units.field.clone()).collect(),
            started: run.started,
            time_limit: options.time_limit,
            progress: options.progress.clone(),
        })
    }

    /// The same proof without its assumptions, and the checker's theorem. The checker must have
    /// accepted the given one.
    pub fn apply(self, stored: &Stored) -> Result<(Stored, Theorem), Unable> {
        let upgraded = stored
            .upgraded()
            .map_err(|error| Unable::failed(error.to_string()))?;
        let (certificate, cancel) = (upgraded.into_owned(), Cancel::default());
        let (deadline, watched) = (Deadline::new(self.started, self.time_limit), cancel.clone());
        let result = deadline.wait_for(move || self.work(certificate, &watched));
        cancel.cancel();
        result.flatten()
    }

    fn work(
        &self,
        mut certificate: Certificate,
        cancel: &Cancel,
    ) -> Result<(Stored, Theorem), Unable> {
        let plan = Plan::new(&certificate, &self.known, self.scope)?;
        self.ensure_affordable(&plan, own_seconds(&certificate, &plan))?;
        let say = |text: &str| {
            if let Some(progress) = &self.progress {
                progress(&format!("unconditional ({text}) {}", plan.estimate));
            }
        };
        say("starting");
        let report =
            |degree, share: f64| say(&format!("{:.0}% found in degree {degree}", 100.0 * share));
        rewrite::rewrite(&mut certificate, &plan, cancel, &report)?;
        cancel.check()?;
        say("checking");
        // Through the file, since this certificate may come near the limits on its size.
        let certificate = oldest(certificate);
        let theorem = Stored::decode(&certificate.encode())
            .and_then(|decoded| decoded.verify())
            .map_err(|error| {
                Unable::failed(format!("the checker refused the proof without it: {error}"))
            })?;
        Ok((certificate, theorem))
    }

    fn ensure_affordable(
        &self,
        Plan { estimate, .. }: &Plan,
        own_seconds: f64,
    ) -> Result<(), Unable> {
        let is_hopeless =
            |limit: Duration| estimate.seconds_on_all_cores() > HOPELESS * limit.as_secs_f64();
        let reason = if !estimate.is_within_format() {
            let limit = limits::WITNESS_BOUND as f64;
            format!("is out of reach, as it takes {estimate}; the limit is the norm {limit:.1e}")
        } else if self.time_limit.is_some_and(is_hopeless) {
            format!("is out of reach within the time limit, as it takes {estimate}")
        } else if !self.is_asked_for && estimate.seconds > own_seconds {
            format!("was not asked for, and takes {estimate}")
        } else {
            return Ok(());
        };
        Err(Unable::failed(format!("doing without it {reason}")))
    }
}

/// About the CPU time that the proof took. It is not measured, as a certificate must not depend on the clock.
fn own_seconds(certificate: &Certificate, plan: &Plan) -> f64 {
    let Some(descent) = &certificate.descent else {
        return SECONDS_TO_START;
    };
    let fields = &plan.fields[..descent.fields.len()];
    let quotients = descent.twists.iter().flat_map(|twist| &twist.quotients);
    let degrees =
        quotients.map(|quotient| fields[descent.root_pairs[quotient.root_pair].field].degree());
    let units: f64 = fields.iter().map(|field| unit_seconds(field)).sum();
    SECONDS_TO_START + 2.0 * units + SECONDS_PER_QUOTIENT_DEGREE * degrees.sum::<usize>() as f64
}
