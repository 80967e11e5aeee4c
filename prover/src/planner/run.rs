//! What the threads of one run share: its settings, its clock, and the drafts posted so far.

use super::deadline::Deadline;
use super::draft::Draft;
use super::outcome::{Options, StageTime};
use super::solution::Solution;
use crate::arith::unable::Cancel;
use crate::curve::Curve;
use crate::curve::model::Model;
use crate::elliptic::bielliptic::Splitting;
use serde::{Deserialize, Serialize};
use std::collections::BTreeSet;
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// Which proofs a run may use.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Scope {
    Everything,
    /// All but those that rest on a criterion of [`g2cert_check::UNREFEREED`].
    Refereed,
    /// Those that format 1 can state.
    FormatOne,
}

pub struct Run {
    pub scope: Scope,
    pub curve: Curve,
    pub options: Options,
    pub cancel: Cancel,
    pub started: Instant,
    stages: Mutex<Vec<StageTime>>,
    /// The stages at work, on any thread, with their starts.
    running: Mutex<Vec<(&'static str, Instant)>>,
    cut_short: Mutex<BTreeSet<&'static str>>,
    /// What the checker made of a recent draft.
    checkpoint: Mutex<Option<Solution>>,
    /// One for each model in use.
    drafts: Mutex<Vec<Draft>>,
    /// One for each further involution of the curve. All models share them.
    splittings: Mutex<Vec<Splitting>>,
}

impl Run {
    pub fn new(scope: Scope, curve: Curve, options: Options) -> Self {
        Self {
            scope,
            curve,
            options,
            cancel: Cancel::default(),
            started: Instant::now(),
            stages: Mutex::default(),
            running: Mutex::default(),
            cut_short: Mutex::default(),
            checkpoint: Mutex::default(),
            drafts: Mutex::default(),
            splittings: Mutex::default(),
        }
    }

    /// Whether quotients may belong to any pair of roots. On a quintic model, those that leave ∞
    /// out need format 2, and see only the points of C.
    pub fn uses_all_pairs(&self, model: &Model) -> bool {
        let is_plain = !self.options.twist_points && self.options.survey.is_none();
        model.is_sextic() || (self.scope != Scope::FormatOne && is_plain)
    }

    /// Each stage that uses a criterion of [`g2cert_check::UNREFEREED`] asks this first.
    pub fn allows_unrefereed(&self) -> bool {
        self.scope != Scope::Refereed
    }

    pub fn announce(&self, stage: &str, detail: std::fmt::Arguments) {
        if let Some(progress) = &self.options.progress {
            progress(format!("{stage} {detail}").trim_end());
        }
    }

    /// Announces some work, does it, and adds its time to the stage's.
    pub fn stage<T>(
        &self,
        stage: &'static str,
        detail: std::fmt::Arguments,
        work: impl FnOnce() -> T,
    ) -> T {
        self.announce(stage, detail);
        let entry = (stage, Instant::now());
        lock(&self.running).push(entry);
        let result = work();
        let mut running = lock(&self.running);
        // If it is gone, `stop` has counted it.
        if let Some(index) = running.iter().position(|other| *other == entry) {
            running.remove(index);
            self.add_time(stage, entry.1.elapsed());
        }
        result
    }

    pub fn add_time(&self, stage: &'static str, time: Duration) {
        let mut stages = lock(&self.stages);
        match stages.iter_mut().find(|entry| entry.stage == stage) {
            Some(entry) => entry.time += time,
            None => stages.push(StageTime { stage, time }),
        }
    }

    pub fn stages(&self) -> Vec<StageTime> {
        lock(&self.stages).clone()
    }

    pub fn deadline(&self) -> Deadline {
        Deadline::new(self.started, self.options.time_limit)
    }

    /// Cancels the work, and counts the time of the stages that this cuts short.
    pub fn stop(&self) {
        for (stage, started) in lock(&self.running).drain(..) {
            self.add_time(stage, started.elapsed());
            lock(&self.cut_short).insert(stage);
        }
        self.cancel.cancel();
    }

    /// The stages that were at work when the run was stopped.
    pub fn cut_short(&self) -> BTreeSet<&'static str> {
        lock(&self.cut_short).clone()
    }

    pub fn splittings(&self) -> MutexGuard<'_, Vec<Splitting>> {
        lock(&self.splittings)
    }

    pub fn drafts(&self) -> MutexGuard<'_, Vec<Draft>> {
        lock(&self.drafts)
    }

    /// A copy of the draft with the fewest open twists, if it is wanted.
    pub fn best_draft_if(&self, is_wanted: impl Fn(&Draft) -> bool) -> Option<Draft> {
        let what_is_open = |draft: &&Draft| {
            let open = draft.twists.iter().filter(|twist| twist.settled.is_none());
            (draft.descent.is_none(), open.count())
        };
        let drafts = self.drafts();
        let best = drafts.iter().min_by_key(what_is_open);
        best.filter(|draft| is_wanted(draft)).cloned()
    }

    pub fn checkpoint(&self) -> MutexGuard<'_, Option<Solution>> {
        lock(&self.checkpoint)
    }
}

/// A stage that panics leaves what it has posted fit for use.
fn lock<T>(shared: &Mutex<T>) -> MutexGuard<'_, T> {
    shared.lock().unwrap_or_else(PoisonError::into_inner)
}
