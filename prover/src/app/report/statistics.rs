//! What the summary and the figures need of the rows: counts, and a few numbers for each.

use super::Row;
use crate::app::batch::{Record, Status};
use std::collections::{BTreeMap, BTreeSet};

/// A scatter plot shows at most so many curves.
const DOTS: usize = 8192;

#[derive(Default)]
pub(super) struct Statistics {
    pub rows: usize,
    pub statuses: BTreeMap<&'static str, usize>,
    /// Of the open curves.
    pub obstacles: BTreeMap<String, usize>,
    /// The bits of the open curves' time limits, which sort as the numbers do.
    pub time_limits: BTreeSet<u64>,
    pub proved_with_grh: usize,
    pub proved_unrefereed: usize,
    pub proof_seconds: Vec<f64>,
    pub trials: Vec<Trial>,
    /// How many twists have each number of x.
    pub twist_counts: BTreeMap<usize, usize>,
    pub log_heights: Vec<f64>,
    /// Every 2^`thinning`th of the curves that have a height.
    pub dots: Vec<Dot>,
    pub thinning: u32,
}

/// A curve that was tried.
pub(super) struct Trial {
    pub log_discriminant: f64,
    pub is_proved: bool,
    pub has_empty_twist: bool,
}

pub(super) struct Dot {
    pub label: String,
    pub log_discriminant: f64,
    pub log_height: f64,
}

impl Statistics {
    pub fn add(&mut self, row: &Row, record: &Record) {
        self.rows += 1;
        *self.statuses.entry(row.status).or_default() += 1;
        let is_proved = row.has(Status::Proved);
        if is_proved {
            self.proved_with_grh += usize::from(row.evidence.grh);
            self.proved_unrefereed += usize::from(!row.evidence.unrefereed.is_empty());
            self.proof_seconds.push(row.seconds);
        } else if row.has(Status::Incomplete) {
            self.time_limits
                .insert(record.settings.time_limit.to_bits());
            for kind in &row.obstacles {
                *self.obstacles.entry(kind.clone()).or_default() += 1;
            }
        } else {
            return;
        }
        for &count in &row.evidence.twist_counts {
            *self.twist_counts.entry(count).or_default() += 1;
        }
        let Some(log_discriminant) = row.log_discriminant else {
            return;
        };
        self.trials.push(Trial {
            log_discriminant,
            is_proved,
            has_empty_twist: row.obstacles.iter().any(|kind| kind == "empty-twist"),
        });
        if let Some(log_height) = row.evidence.log_height {
            self.add_dot(Dot {
                label: row.label.clone(),
                log_discriminant,
                log_height,
            });
        }
    }

    fn add_dot(&mut self, dot: Dot) {
        let is_shown = self.log_heights.len().is_multiple_of(1 << self.thinning);
        self.log_heights.push(dot.log_height);
        if !is_shown {
            return;
        }
        if self.dots.len() == DOTS {
            self.dots = self.dots.drain(..).step_by(2).collect();
            self.thinning += 1;
        }
        self.dots.push(dot);
    }

    pub fn count(&self, status: &str) -> usize {
        self.statuses.get(status).copied().unwrap_or(0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn dots_are_thinned_evenly() {
        let mut statistics = Statistics::default();
        for index in 0..3 * DOTS {
            statistics.add_dot(Dot {
                label: index.to_string(),
                log_discriminant: 0.,
                log_height: 0.,
            });
        }
        let every_fourth = (0..3 * DOTS).step_by(4).map(|index| index.to_string());
        assert!(
            statistics
                .dots
                .iter()
                .map(|dot| dot.label.clone())
                .eq(every_fourth)
        );
        assert_eq!(statistics.log_heights.len(), 3 * DOTS);
    }
}
