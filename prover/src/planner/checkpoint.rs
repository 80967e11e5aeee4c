//! Has the checker judge the draft while the run goes on, so that a run which reaches its time
//! limit has an accepted certificate at hand.
//!
//! The checker takes only whole certificates, and each check repeats the last. So none is made in
//! the first half of the time, in which most runs end by themselves.

use super::deadline::{self, POLL};
use super::draft::Draft;
use super::run::Run;
use super::solution::Obstacle;
use super::verdict::judge;
use g2cert_check::certificate::v2::ObstacleKind;
use std::sync::Arc;
use std::time::{Duration, Instant};

/// What a certificate must not lack: the numbers of settled twists and of points.
type Progress = (usize, usize);

fn progress(draft: &Draft) -> Progress {
    let settled = draft.twists.iter().filter(|twist| twist.settled.is_some());
    let points = draft.twists.iter().map(|twist| twist.twist.points.len());
    (settled.count(), points.sum())
}

/// Keeps the run's checkpoint up to date until it is cancelled. If no thread can start, there is none.
pub fn keep(run: Arc<Run>, limit: Duration) {
    deadline::spawn(move || watch(&run, limit)).ok();
}

fn watch(run: &Run, limit: Duration) {
    let mut checked: Option<Progress> = None;
    // The ranks of the open twists improve too, so one more check is timed to end at the limit.
    let mut last_call = None;
    while run.cancel.check().is_ok() {
        let now = run.started.elapsed();
        let is_last_call = last_call.is_some_and(|time| now >= time);
        let is_due = |draft: &Draft| {
            let is_news = is_last_call || checked != Some(progress(draft));
            // A whole proof ends the run, and gets the last check.
            let is_open = draft.twists.iter().any(|twist| twist.settled.is_none());
            now >= limit / 2 && is_open && is_news
        };
        let Some(draft) = run.best_draft_if(is_due) else {
            std::thread::sleep(POLL);
            continue;
        };
        checked = Some(progress(&draft));
        let began = Instant::now();
        let remark = Obstacle {
            kind: ObstacleKind::Time,
            twist: None,
            detail: String::new(),
        };
        let solution = judge(&run.options, draft, vec![remark]);
        *run.checkpoint() = Some(solution);
        let cost = began.elapsed();
        run.add_time("check", cost);
        let is_worthwhile = |time: &Duration| *time > run.started.elapsed() + cost;
        last_call = limit.checked_sub(cost.mul_f64(1.5)).filter(is_worthwhile);
    }
}
