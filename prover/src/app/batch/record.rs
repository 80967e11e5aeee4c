//! One line of `results.jsonl`.

use super::retry::PROGRAM_FIELD;
use crate::planner::outcome::Options;
use g2cert_check::archive::{CERTIFICATES, IndexEntry};
use g2cert_check::certificate::Rat;
use serde::{Deserialize, Serialize};
use serde_json::{Map, Value, json};
use std::collections::{BTreeMap, BTreeSet};
use std::time::Duration;

/// What a curve was run with.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Settings {
    /// In seconds.
    pub time_limit: f64,
    /// In bytes of resident memory.
    pub memory_limit: u64,
    pub search_height: u32,
    pub unconditional: bool,
    pub twist_points: bool,
}

impl Settings {
    pub(super) fn options(&self) -> Options {
        Options {
            time_limit: Duration::try_from_secs_f64(self.time_limit).ok(),
            search_height: self.search_height,
            unconditional: self.unconditional,
            twist_points: self.twist_points,
            ..Options::default()
        }
    }

    /// Reading JSON may change a float's last digit.
    pub(super) fn has_more_time_than(&self, other: &Self) -> bool {
        self.time_limit > other.time_limit * (1. + 1e-12)
    }

    /// Whether it gives a curve more of anything.
    pub(super) fn exceeds(&self, other: &Self) -> bool {
        self.has_more_time_than(other)
            || self.memory_limit > other.memory_limit
            || self.search_height > other.search_height
    }

    /// The flag by which the two would prove different statements.
    pub(super) fn conflict(&self, other: &Self) -> Option<&'static str> {
        let unconditional =
            (self.unconditional != other.unconditional).then_some("--unconditional");
        unconditional.or((self.twist_points != other.twist_points).then_some("--twist-points"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Status {
    Proved,
    Incomplete,
    /// Stored by a version that needed a rational Weierstrass point.
    Unsupported,
    /// The row holds no curve of genus 2.
    BadInput,
}

impl Status {
    pub fn name(self) -> &'static str {
        match self {
            Self::Proved => "proved",
            Self::Incomplete => "incomplete",
            Self::Unsupported => "unsupported",
            Self::BadInput => "bad-input",
        }
    }
}

/// One of the prover's obstacles, or a `crash`, or `bad-input`.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Obstacle {
    pub kind: String,
    pub twist: Option<usize>,
    pub detail: String,
}

/// The outcome of one row.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Record {
    pub label: String,
    /// The row's line in its file.
    pub line: usize,
    pub status: Status,
    /// Wall time, from the start of the worker to its end.
    pub seconds: f64,
    /// In bytes of resident memory.
    pub peak_memory: Option<u64>,
    /// A path relative to the folder.
    pub certificate: Option<String>,
    /// f and h. Absent for a bad row.
    pub curve: Option<[Vec<String>; 2]>,
    pub points: Vec<[Rat; 3]>,
    pub assumptions: Vec<Value>,
    pub obstacles: Vec<Obstacle>,
    pub settings: Settings,
    /// The other fields of `g2cert prove --json`.
    #[serde(flatten)]
    pub rest: Map<String, Value>,
}

/// What makes two rows the same. Bad rows differ by their line.
pub(super) fn key(label: &str, curve: &str) -> String {
    format!("{label}\t{curve}")
}

pub(super) fn certificate_path(digest: &str) -> String {
    format!("{CERTIFICATES}/{digest}.cert")
}

impl Record {
    /// A record that settles nothing, for one reason.
    pub(super) fn stopped(
        label: &str,
        line: usize,
        settings: Settings,
        kind: &str,
        detail: String,
    ) -> Self {
        Self {
            label: label.to_owned(),
            line,
            status: Status::Incomplete,
            seconds: 0.,
            peak_memory: None,
            certificate: None,
            curve: None,
            points: Vec::new(),
            assumptions: Vec::new(),
            obstacles: vec![Obstacle {
                kind: kind.to_owned(),
                twist: None,
                detail,
            }],
            settings,
            rest: Map::from_iter([
                ("jacobian".to_owned(), Value::Null),
                ("twists".to_owned(), json!([])),
            ]),
        }
    }

    /// `[[f0,f1,…],[h0,…]]`.
    pub fn equation(&self) -> Option<String> {
        let [f, h] = self.curve.as_ref()?;
        Some(format!("[[{}],[{}]]", f.join(","), h.join(",")))
    }

    pub(super) fn key(&self) -> String {
        key(
            &self.label,
            &self.equation().unwrap_or_else(|| self.line.to_string()),
        )
    }

    /// `None` unless the certificate's path is one that a batch writes.
    pub fn digest(&self) -> Option<&str> {
        let name = self.certificate.as_ref()?.strip_prefix(CERTIFICATES)?;
        let digest = name.strip_prefix('/')?.strip_suffix(".cert")?;
        (digest.len() == 64 && digest.bytes().all(|b| b.is_ascii_hexdigit())).then_some(digest)
    }

    pub fn obstacle_kinds(&self) -> BTreeSet<&str> {
        self.obstacles
            .iter()
            .map(|obstacle| &*obstacle.kind)
            .collect()
    }

    pub fn twists(&self) -> &[Value] {
        self.rest
            .get("twists")
            .and_then(Value::as_array)
            .map_or(&[], Vec::as_slice)
    }

    pub fn index_entry(&self) -> Option<IndexEntry> {
        Some(IndexEntry {
            label: self.label.clone(),
            eqn: self.equation()?,
            rat_pts: self.points.clone(),
            rat_pts_v: self.status == Status::Proved,
            assumes_grh: !self.assumptions.is_empty(),
            certificate: self.certificate.clone()?,
        })
    }

    /// This result after a more generous run that settled less. If a limit stopped that run, no
    /// program is known to end by itself on the curve.
    fn outlasting(mut self, later: &Self) -> Self {
        if self.status == Status::Incomplete && later.settings.exceeds(&self.settings) {
            let has_ended = !later.lacked_time() && !later.lacked_memory();
            match later.rest.get(PROGRAM_FIELD).filter(|_| has_ended) {
                Some(program) => self.rest.insert(PROGRAM_FIELD.into(), program.clone()),
                None => self.rest.shift_remove(PROGRAM_FIELD),
            };
        }
        self
    }

    /// The names of the unrefereed criteria that it rests on, by its own word.
    pub(crate) fn unrefereed(&self) -> Vec<&str> {
        match self.rest.get("unrefereed").and_then(Value::as_array) {
            Some(names) => names.iter().filter_map(Value::as_str).collect(),
            // Release 0.1.0 did not list them, and had only this one.
            None if self.twists().iter().any(|t| t["route"] == "two-adic") => vec!["two-adic"],
            None => Vec::new(),
        }
    }

    /// Of two results for one row, the one that settles more, or else the later one. It carries
    /// the more generous settings, so that they are not tried again.
    pub(super) fn or_later(self, later: Self) -> Self {
        // An unsupported curve was never tried, so its settings count for nothing either.
        let line = later.line;
        match (self.status, later.status) {
            (Status::Unsupported, _) => return later,
            (_, Status::Unsupported) => return Self { line, ..self },
            _ => {}
        }
        let progress = |record: &Self| {
            let settled = record
                .twists()
                .iter()
                .filter(|twist| !twist["route"].is_null());
            (
                record.status != Status::Incomplete,
                record.certificate.is_some(),
                !record.twists().is_empty(),
                settled.count(),
            )
        };
        let settings = if later.settings.exceeds(&self.settings) {
            later.settings
        } else {
            self.settings
        };
        let better = if progress(&self) > progress(&later) {
            self.outlasting(&later)
        } else {
            later
        };
        match better.status {
            Status::Incomplete => Self {
                line,
                settings,
                ..better
            },
            _ => Self { line, ..better },
        }
    }
}

/// How many rows have each status, and how many open curves have each kind of obstacle.
#[derive(Clone, Debug, Default)]
pub struct Tally {
    pub statuses: BTreeMap<Status, usize>,
    pub obstacles: BTreeMap<String, usize>,
}

impl Tally {
    pub fn add(&mut self, record: &Record) {
        *self.statuses.entry(record.status).or_default() += 1;
        if record.status == Status::Incomplete {
            for kind in record.obstacle_kinds() {
                *self.obstacles.entry(kind.to_owned()).or_default() += 1;
            }
        }
    }

    pub fn count(&self, status: Status) -> usize {
        self.statuses.get(&status).copied().unwrap_or(0)
    }

    pub fn rows(&self) -> usize {
        self.statuses.values().sum()
    }
}

impl<R: std::borrow::Borrow<Record>> FromIterator<R> for Tally {
    fn from_iter<I: IntoIterator<Item = R>>(records: I) -> Self {
        let mut tally = Self::default();
        records
            .into_iter()
            .for_each(|record| tally.add(record.borrow()));
        tally
    }
}
