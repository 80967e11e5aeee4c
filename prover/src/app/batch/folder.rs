//! The folder of a batch, which is sound after a kill at any moment.
//!
//! A certificate is on disk before the line that names it. A row's first result is appended to
//! `results.jsonl`, and a later one to `retries.jsonl`, so that the former never holds a row twice.
//! Settling rewrites `results.jsonl` atomically with the retries folded in, which can be repeated.

use super::BatchError;
use super::record::{Record, Settings};
use super::results::{RESULTS, RETRIES, Results, ShortDigest, Store, json};
use crate::app::output::{WriteError, write_atomically, write_streamed};
use g2cert_check::archive::{CERTIFICATES, INDEX};
use rustc_hash::FxHashSet;
use std::fs::{self, File, TryLockError};
use std::io::{self, BufRead, BufReader, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

/// Where certificates go that no result names any more.
const SUPERSEDED: &str = "superseded";
const LOCK: &str = ".lock";
/// The start of the name of a file that an atomic write has not finished.
const DRAFT: &str = ".g2cert-";

/// A run settles its folder this often, or less often if that would take over 2% of its time.
const SETTLE_EVERY: Duration = Duration::from_secs(5);

/// A folder that this process alone may write to.
pub struct Folder {
    path: PathBuf,
    results: Results,
    next_settling: Instant,
    _lock: File,
}

fn unwritable(path: &Path) -> impl FnOnce(io::Error) -> WriteError {
    |cause| WriteError {
        path: path.to_owned(),
        cause,
    }
}

impl Folder {
    /// Creates the folder, or mends what a killed run left in it.
    pub fn open(path: &Path) -> Result<Self, BatchError> {
        fs::create_dir_all(path.join(CERTIFICATES)).map_err(unwritable(path))?;
        let lock_path = path.join(LOCK);
        let lock = File::options()
            .append(true)
            .create(true)
            .open(&lock_path)
            .map_err(unwritable(&lock_path))?;
        match lock.try_lock() {
            Ok(()) => {}
            Err(TryLockError::WouldBlock) => {
                return Err(BatchError::Busy {
                    folder: path.to_owned(),
                });
            }
            Err(TryLockError::Error(cause)) => return Err(unwritable(&lock_path)(cause).into()),
        }
        append(&path.join(RESULTS), "")?;
        let mut folder = Self {
            path: path.to_owned(),
            results: Results::read(path)?,
            next_settling: Instant::now(),
            _lock: lock,
        };
        for place in [path, &path.join(CERTIFICATES)] {
            for name in file_names(place, |name| name.starts_with(DRAFT))? {
                fs::remove_file(place.join(name)).map_err(unwritable(place))?;
            }
        }
        folder.settle()?;
        Ok(folder)
    }

    pub fn results(&self) -> &Results {
        &self.results
    }

    pub(super) fn require_statement(&self, settings: &Settings) -> Result<(), BatchError> {
        match self
            .results
            .statement
            .and_then(|own| own.conflict(settings))
        {
            Some(flag) => Err(BatchError::OtherStatement {
                folder: self.path.clone(),
                flag,
            }),
            None => Ok(()),
        }
    }

    /// Forgets the bad rows that have since been mended, but not those of other shards.
    pub(super) fn replace_bad_rows(
        &mut self,
        bad: Vec<Record>,
        elsewhere: &FxHashSet<String>,
    ) -> Result<(), BatchError> {
        if !self.results.forget_bad_rows(elsewhere) && bad.is_empty() {
            return Ok(());
        }
        bad.iter().for_each(|record| self.results.hold(record));
        self.settle()
    }

    /// Records a result, unless the row has a better one. `certificate` is the file that it names.
    pub(super) fn add(&mut self, record: &Record, certificate: &[u8]) -> Result<(), BatchError> {
        let old = self.results.get(&record.key())?;
        let old_text = old.as_ref().map(json);
        let best = old.map_or_else(|| record.clone(), |old| old.or_later(record.clone()));
        let name = record
            .certificate
            .as_ref()
            .filter(|_| best.certificate == record.certificate);
        if let Some(path) = name.map(|name| self.path.join(name))
            && !fs::read(&path).is_ok_and(|bytes| bytes == certificate)
        {
            write_atomically(&path, certificate)?;
        }
        let text = json(&best);
        let store = match old_text {
            None => Store::Results,
            Some(old) if old == text => return Ok(()),
            Some(_) => Store::Retries,
        };
        let start = append(&self.path.join(store.file_name()), &format!("{text}\n"))?;
        self.results.appended(&best, store, start, text.len())?;
        if Instant::now() > self.next_settling {
            self.settle()?;
        }
        Ok(())
    }

    /// Brings `results.jsonl`, the index and the certificates into agreement.
    pub(super) fn settle(&mut self) -> Result<(), BatchError> {
        let start = Instant::now();
        let entries = self.results.in_order();
        self.replace(
            RESULTS,
            entries.iter().map(|entry| self.results.text(entry)),
        )?;
        self.results.rewritten()?;
        let retries = self.path.join(RETRIES);
        if retries.exists() {
            fs::remove_file(&retries).map_err(unwritable(&retries))?;
        }
        let mut entries = self.results.in_order();
        entries.retain(|entry| entry.certificate.is_some());
        entries.sort_by_key(|entry| &entry.label);
        let records = entries.iter().map(|entry| self.results.record(entry));
        self.replace(
            INDEX,
            records.map(|record| Ok(json(&record?.index_entry()).into_bytes())),
        )?;
        self.set_aside_all_but(
            &entries
                .iter()
                .filter_map(|entry| entry.certificate)
                .collect(),
        )?;
        self.next_settling = Instant::now() + SETTLE_EVERY.max(50 * start.elapsed());
        Ok(())
    }

    /// A file that is already right needs no room on the disk.
    fn replace(
        &self,
        name: &str,
        mut lines: impl Iterator<Item = io::Result<Vec<u8>>> + Clone,
    ) -> Result<(), WriteError> {
        let path = self.path.join(name);
        if holds_exactly(&path, lines.clone()).unwrap_or(false) {
            return Ok(());
        }
        write_streamed(&path, |file| {
            lines.try_for_each(|line| file.write_all(&line?).and_then(|()| file.write_all(b"\n")))
        })
    }

    fn set_aside_all_but(&self, named: &FxHashSet<ShortDigest>) -> Result<(), BatchError> {
        let [certificates, aside] = [CERTIFICATES, SUPERSEDED].map(|name| self.path.join(name));
        let is_named = |digest: &str| {
            digest.len() == 64
                && ShortDigest::of(digest).is_some_and(|short| named.contains(&short))
        };
        let is_stray = |name: &str| {
            name.strip_suffix(".cert")
                .is_some_and(|stem| !is_named(stem))
        };
        for name in file_names(&certificates, is_stray)? {
            fs::create_dir_all(&aside).map_err(unwritable(&aside))?;
            fs::rename(certificates.join(&name), aside.join(name)).map_err(unwritable(&aside))?;
        }
        Ok(())
    }
}

fn holds_exactly(
    path: &Path,
    lines: impl Iterator<Item = io::Result<Vec<u8>>>,
) -> io::Result<bool> {
    let mut file = BufReader::new(File::open(path)?);
    let mut old = Vec::new();
    for line in lines {
        old.clear();
        file.read_until(b'\n', &mut old)?;
        if old.strip_suffix(b"\n") != Some(&line?) {
            return Ok(false);
        }
    }
    Ok(file.fill_buf()?.is_empty())
}

fn file_names(folder: &Path, is_wanted: impl Fn(&str) -> bool) -> Result<Vec<String>, BatchError> {
    let name =
        |entry: io::Result<fs::DirEntry>| Ok(entry?.file_name().to_string_lossy().into_owned());
    let is_kept = |name: &io::Result<String>| name.as_ref().map_or(true, |name| is_wanted(name));
    let names = fs::read_dir(folder).and_then(|all| all.map(name).filter(is_kept).collect());
    names.map_err(|cause| BatchError::Read {
        path: folder.to_owned(),
        cause,
    })
}

/// Adds the whole text or, on a full disk, none of it. Returns where it starts.
fn append(path: &Path, text: &str) -> Result<u64, WriteError> {
    let write = || {
        let mut file = File::options().append(true).create(true).open(path)?;
        let length = file.metadata()?.len();
        file.write_all(text.as_bytes())
            .or_else(|error| file.set_len(length).and(Err(error)))
            .map(|()| length)
    };
    write().map_err(unwritable(path))
}
