//! The latest result of each row of a folder. Only its place is kept in memory, and its text is
//! read when it is wanted, from files that stay open even if a run replaces them.

use super::BatchError;
use super::record::{Record, Settings, Status};
use rustc_hash::{FxHashMap, FxHashSet};
use serde::Serialize;
use std::fs::File;
use std::hash::{BuildHasher, RandomState};
use std::io::{self, BufRead, BufReader, ErrorKind};
use std::num::NonZeroU64;
use std::os::unix::fs::FileExt;
use std::path::{Path, PathBuf};

pub(super) const RESULTS: &str = "results.jsonl";
pub(super) const RETRIES: &str = "retries.jsonl";

/// A keyed hash of 128 bits, which stands for a longer text.
pub(crate) type Fingerprint = [u64; 2];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Store {
    Results,
    Retries,
    /// For a record that no file holds yet.
    Memory,
}

impl Store {
    pub fn file_name(self) -> &'static str {
        match self {
            Self::Retries => RETRIES,
            Self::Results | Self::Memory => RESULTS,
        }
    }
}

pub(super) struct Entry {
    line: usize,
    pub label: Box<str>,
    pub certificate: Option<ShortDigest>,
    is_bad_row: bool,
    store: Store,
    start: u64,
    /// Without the line end.
    length: u32,
}

/// The start of a certificate's digest.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct ShortDigest(NonZeroU64);

impl ShortDigest {
    pub fn of(digest: &str) -> Option<Self> {
        let start = u64::from_str_radix(digest.get(..16)?, 16).ok()?;
        NonZeroU64::new(start | 1).map(Self)
    }
}

pub(super) fn json(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("records have only text as keys")
}

/// The latest result of each row. Reading them needs no lock.
#[derive(Default)]
pub struct Results {
    pub folder: PathBuf,
    entries: FxHashMap<Fingerprint, Entry>,
    hasher: RandomState,
    files: [Option<File>; 2],
    memory: Vec<u8>,
    /// Those of the first curve. All curves of a folder prove the same kind of statement.
    pub(super) statement: Option<Settings>,
    /// The labels of the results that were left out, because their certificate is gone.
    pub lost: Vec<String>,
}

impl Results {
    pub fn read(folder: &Path) -> Result<Self, BatchError> {
        let mut results = Self {
            folder: folder.to_owned(),
            ..Self::default()
        };
        // In this order, a run that settles meanwhile hides no retry.
        match results.open(Store::Retries) {
            Err(BatchError::Read { cause, .. }) if cause.kind() == ErrorKind::NotFound => {}
            opened => opened?,
        }
        results.open(Store::Results)?;
        results.load(Store::Results)?;
        results.load(Store::Retries)?;
        Ok(results)
    }

    /// Fails if the folder has no results to read.
    pub(crate) fn probe(folder: &Path) -> Result<(), BatchError> {
        let path = folder.join(RESULTS);
        let opened = File::open(&path).map(drop);
        opened.map_err(|cause| BatchError::Read { path, cause })
    }

    fn open(&mut self, store: Store) -> Result<(), BatchError> {
        let file = File::open(self.folder.join(store.file_name()));
        self.files[store as usize] = Some(file.map_err(|cause| self.unreadable(store, cause))?);
        Ok(())
    }

    fn unreadable(&self, store: Store, cause: io::Error) -> BatchError {
        let path = self.folder.join(store.file_name());
        BatchError::Read { path, cause }
    }

    /// Skips a last line that was cut short.
    fn load(&mut self, store: Store) -> Result<(), BatchError> {
        let Some(file) = &self.files[store as usize] else {
            return Ok(());
        };
        let file = file
            .try_clone()
            .map_err(|cause| self.unreadable(store, cause))?;
        let mut reader = BufReader::new(file);
        let (mut text, mut start) = (Vec::new(), 0);
        for line in 1.. {
            start += text.len() as u64;
            text.clear();
            let read = reader.read_until(b'\n', &mut text);
            if read.map_err(|cause| self.unreadable(store, cause))? == 0 {
                break;
            }
            let damaged = |reason| BatchError::Damaged {
                path: self.folder.join(store.file_name()),
                line,
                reason,
            };
            let Some(record) = parse(&text).map_err(damaged)? else {
                continue;
            };
            let has_certificate = match &record.certificate {
                Some(name) => self.folder.join(name).try_exists(),
                None => Ok(record.status != Status::Proved),
            };
            if !has_certificate.map_err(|cause| self.unreadable(store, cause))? {
                self.lost.push(record.label);
                continue;
            }
            let best = self
                .get(&record.key())?
                .map(|old| old.or_later(record.clone()));
            match best.filter(|best| json(best) != json(&record)) {
                Some(best) => self.hold(&best),
                None => self.insert(&record, store, start, text.trim_ascii_end().len()),
            }
        }
        Ok(())
    }

    pub(crate) fn fingerprint(&self, text: &str) -> Fingerprint {
        [0u8, 1].map(|half| self.hasher.hash_one((half, text)))
    }

    fn insert(&mut self, record: &Record, store: Store, start: u64, length: usize) {
        if record.status != Status::BadInput {
            self.statement.get_or_insert(record.settings);
        }
        let entry = Entry {
            line: record.line,
            label: record.label.as_str().into(),
            certificate: record.digest().and_then(ShortDigest::of),
            is_bad_row: record.status == Status::BadInput,
            store,
            start,
            length: length as u32,
        };
        self.entries.insert(self.fingerprint(&record.key()), entry);
    }

    /// Keeps a record in memory until the folder is settled.
    pub(super) fn hold(&mut self, record: &Record) {
        let text = json(record);
        self.insert(record, Store::Memory, self.memory.len() as u64, text.len());
        self.memory.extend(text.into_bytes());
    }

    /// Notes that a record was appended to a file.
    pub(super) fn appended(
        &mut self,
        record: &Record,
        store: Store,
        start: u64,
        length: usize,
    ) -> Result<(), BatchError> {
        if self.files[store as usize].is_none() {
            self.open(store)?;
        }
        self.insert(record, store, start, length);
        Ok(())
    }

    /// Notes that `results.jsonl` now holds every line, in order.
    pub(super) fn rewritten(&mut self) -> Result<(), BatchError> {
        self.open(Store::Results)?;
        self.files[Store::Retries as usize] = None;
        self.memory = Vec::new();
        let mut entries: Vec<&mut Entry> = self.entries.values_mut().collect();
        entries.sort_unstable_by(|a, b| a.rank().cmp(&b.rank()));
        let mut start = 0;
        for entry in entries {
            (entry.store, entry.start) = (Store::Results, start);
            start += u64::from(entry.length) + 1;
        }
        Ok(())
    }

    /// Forgets the bad rows but those with these keys, and says whether there were any.
    pub(super) fn forget_bad_rows(&mut self, kept: &FxHashSet<String>) -> bool {
        let kept: FxHashSet<Fingerprint> = kept.iter().map(|key| self.fingerprint(key)).collect();
        let before = self.count();
        self.entries
            .retain(|key, entry| !entry.is_bad_row || kept.contains(key));
        self.count() < before
    }

    pub(super) fn text(&self, entry: &Entry) -> io::Result<Vec<u8>> {
        let length = entry.length as usize;
        match self.files.get(entry.store as usize) {
            None => Ok(self.memory[entry.start as usize..][..length].to_vec()),
            Some(file) => {
                let mut text = vec![0; length];
                let file = file.as_ref().ok_or(ErrorKind::NotFound)?;
                file.read_exact_at(&mut text, entry.start)?;
                Ok(text)
            }
        }
    }

    /// The file is checked again, as someone may have edited it in place.
    pub(super) fn record(&self, entry: &Entry) -> io::Result<Record> {
        let record = parse(&self.text(entry)?).ok().flatten();
        record.ok_or_else(|| io::Error::other("results.jsonl was edited while it was in use"))
    }

    fn read_record(&self, entry: &Entry) -> Result<Record, BatchError> {
        self.record(entry)
            .map_err(|cause| self.unreadable(entry.store, cause))
    }

    pub(crate) fn get(&self, key: &str) -> Result<Option<Record>, BatchError> {
        let entry = self.entries.get(&self.fingerprint(key));
        entry.map(|entry| self.read_record(entry)).transpose()
    }

    pub(super) fn in_order(&self) -> Vec<&Entry> {
        let mut entries: Vec<&Entry> = self.entries.values().collect();
        entries.sort_unstable_by_key(|entry| entry.rank());
        entries
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    /// In the order of the input's lines.
    pub(crate) fn read_records(&self) -> impl Iterator<Item = Result<Record, BatchError>> {
        self.in_order()
            .into_iter()
            .map(|entry| self.read_record(entry))
    }

    /// In the order of the input's lines.
    ///
    /// # Panics
    /// If a file that was read once cannot be read again.
    pub fn records(&self) -> impl Iterator<Item = Record> {
        self.read_records()
            .map(|record| record.expect("a record reads back"))
    }

    /// The labels of each certificate that serves several rows, at most so many of each.
    pub(crate) fn shared_labels(&self, most: usize) -> FxHashMap<ShortDigest, Vec<&str>> {
        let mut entries = self.in_order();
        entries.sort_by_key(|entry| entry.certificate);
        let groups = entries.chunk_by(|a, b| a.certificate == b.certificate);
        let shared = groups.filter(|group| group.len() > 1).filter_map(|group| {
            let labels = group.iter().take(most).map(|&entry| &*entry.label);
            Some((group[0].certificate?, labels.collect()))
        });
        shared.collect()
    }
}

impl Entry {
    /// Rows of several files may share a line and a label, but never a place.
    fn rank(&self) -> (usize, &str, usize, u64) {
        (self.line, &self.label, self.store as usize, self.start)
    }
}

/// `None` for a line that is empty or was cut short, and else why it is no result.
fn parse(text: &[u8]) -> Result<Option<Record>, String> {
    let is_unfinished = !text.ends_with(b"\n") || text.trim_ascii().is_empty();
    let record: Record = match serde_json::from_slice(text) {
        Ok(record) => record,
        Err(error) if error.is_eof() && is_unfinished => return Ok(None),
        Err(error) => return Err(error.to_string()),
    };
    match &record.certificate {
        _ if u32::try_from(text.len()).is_err() => Err("it is too long".into()),
        Some(_) if record.curve.is_none() => Err("it has no curve".into()),
        Some(_) if record.digest().is_none() => {
            Err("its certificate is not named by a digest".into())
        }
        _ => Ok(Some(record)),
    }
}
