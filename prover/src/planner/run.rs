//! What the threads of one run share: its settings, its clock, and the drafts posted so far.

use super::draft::Draft;
use super::outcome::{Options, StageTime};
use crate::arith::unable::Cancel;
use crate::curve::Curve;
use crate::curve::model::Model;
use crate::elliptic::bielliptic::Splitting;
use serde::{Deserialize, Serialize};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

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
        let started = Instant::now();
        let result = work();
        let (time, mut stages) = (
            started.elapsed(),
            self.stages.lock().unwrap_or_else(PoisonError::into_inner),
        );
        match stages.iter_mut().find(|entry| entry.stage == stage) {
            Some(entry) => entry.time += time,
            None => stages.push(StageTime { stage, time }),
        }
        result
    }

    pub fn stages(&self) -> Vec<StageTime> {
        self.stages
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .clone()
    }

    pub fn splittings(&self) -> MutexGuard<'_, Vec<Splitting>> {
        self.splittings
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }

    pub fn drafts(&self) -> MutexGuard<'_, Vec<Draft>> {
        self.drafts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
