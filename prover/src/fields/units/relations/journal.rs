//! The rounds of a long search, kept in a file so that a later run goes on from them.
//!
//! Replaying them leaves the search in the state that it had, so its result does not depend on
//! where it was stopped. Nothing rests on the file: the checker verifies every unit.

use crate::fields::units::{FactorBase, Unit};
use crate::fields::{Element, NumberField};
use rug::Integer;
use serde::{Deserialize, Serialize};
use std::fs;
use std::hash::BuildHasher;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

/// A search is saved this often, so a quicker one leaves no file.
const INTERVAL: Duration = Duration::from_secs(2);
/// Beyond this many files, the oldest is removed. Each has up to 2 MB.
const MOST_FILES: usize = 1000;

static FOLDER: OnceLock<PathBuf> = OnceLock::new();

/// From now on, this process keeps its long searches in the folder.
pub(crate) fn keep_searches_in(folder: PathBuf) {
    FOLDER.get_or_init(|| folder);
}

/// What one round gave.
#[derive(Serialize, Deserialize, Hash)]
struct Entry {
    /// The number of units that it found, new or not.
    found: usize,
    /// The new ones.
    units: Vec<StoredUnit>,
}

/// Its coordinates, and its factors.
type StoredUnit = (Vec<i64>, Vec<(usize, u32)>);

pub struct Journal {
    /// `None` if nothing is kept.
    file: Option<PathBuf>,
    /// A digest of all that the search depends on.
    key: u64,
    entries: Vec<Entry>,
    /// How many of them this search has reached.
    position: usize,
    saved: Instant,
}

fn digest(value: impl std::hash::Hash) -> u64 {
    rustc_hash::FxBuildHasher.hash_one(value)
}

impl Journal {
    pub fn open(field: &NumberField, base: &FactorBase, bad_primes: &[Integer]) -> Self {
        Self::open_in(FOLDER.get().map(PathBuf::as_path), field, base, bad_primes)
    }

    /// A file that is damaged, or belongs to another search, counts as empty.
    pub fn open_in(
        folder: Option<&Path>,
        field: &NumberField,
        base: &FactorBase,
        bad_primes: &[Integer],
    ) -> Self {
        let primes = Vec::from_iter(base.primes.iter().map(|prime| &prime.generator));
        let order = (&field.polynomial, field.basis_over_denominator());
        let key = digest((env!("CARGO_PKG_VERSION"), order, primes, bad_primes));
        let file = folder.map(|folder| folder.join(format!("{key:016x}.json")));
        let read = || serde_json::from_slice(&fs::read(file.as_ref()?).ok()?).ok();
        let is_intact = |(sum, entries): &(u64, Vec<Entry>)| *sum == digest((key, entries));
        Self {
            entries: read().filter(is_intact).unwrap_or_default().1,
            position: 0,
            saved: Instant::now(),
            file,
            key,
        }
    }

    /// The number of units that the next round found and the new ones, if that round is on record.
    pub fn replay(&mut self) -> Option<(usize, Vec<Unit>)> {
        let Entry { found, units } = self.entries.get(self.position)?;
        self.position += 1;
        let unit = |(coordinates, factors): &StoredUnit| Unit {
            element: Element::integral(coordinates.iter().copied()),
            factors: factors.clone(),
        };
        Some((*found, units.iter().map(unit).collect()))
    }

    /// Adds a round that was searched.
    pub fn record(&mut self, found: usize, units: &[Unit]) {
        let words = |unit: &Unit| {
            let coordinates = unit.element.numerators.iter().map(Integer::to_i64);
            Some((coordinates.collect::<Option<_>>()?, unit.factors.clone()))
        };
        match units.iter().map(words).collect() {
            Some(units) if self.file.is_some() => self.entries.push(Entry { found, units }),
            _ => self.file = None,
        }
        self.position = self.entries.len();
        if self.saved.elapsed() > INTERVAL {
            self.save();
        }
    }

    /// Saves the last rounds of a search that has a file.
    pub fn close(&mut self) {
        if self.file.as_ref().is_some_and(|file| file.exists()) {
            self.save();
        }
    }

    /// A file that cannot be written costs only the time of another search.
    pub fn save(&mut self) {
        self.saved = Instant::now();
        let write = |file: &Path| {
            let folder = file.parent()?;
            fs::create_dir_all(folder).ok()?;
            if !file.exists() {
                make_room(folder);
            }
            let text =
                serde_json::to_vec(&(digest((self.key, &self.entries)), &self.entries)).ok()?;
            let mut draft = tempfile::NamedTempFile::new_in(folder).ok()?;
            draft.write_all(&text).ok()?;
            draft.persist(file).ok()
        };
        self.file.as_deref().and_then(write);
    }
}

fn make_room(folder: &Path) {
    let dated = |entry: fs::DirEntry| Some((entry.metadata().ok()?.modified().ok()?, entry.path()));
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let files: Vec<_> = entries.filter_map(dated).collect();
    if let Some((_, oldest)) = files.iter().min().filter(|_| files.len() >= MOST_FILES) {
        fs::remove_file(oldest).ok();
    }
}

#[cfg(test)]
mod tests {
    use super::super::resume;
    use super::*;
    use crate::arith::unable::{Cancel, Unable};
    use crate::fields::number_field::test_field;
    use crate::fields::units::UnitGroup;

    #[test]
    fn a_stopped_search_goes_on_to_the_same_units() {
        // x¹⁶ − x − 1 is irreducible, by Selmer.
        let (field, _) = test_field(&[&[-1, -1][..], &[0; 14], &[1]].concat());
        let (bad, folder) = ([2.into()], tempfile::tempdir().unwrap());
        let whole = UnitGroup::new(field.clone(), &bad, &Cancel::default()).unwrap();
        let elements =
            |units: &[Unit]| Vec::from_iter(units.iter().map(|unit| unit.element.clone()));
        let open = || Journal::open_in(Some(folder.path()), &field, &whole.base, &bad);
        let run_until = |share: f64| {
            let (cancel, mut journal) = (Cancel::default(), open());
            let mut progress = |done: f64| {
                if done > share {
                    cancel.cancel();
                }
            };
            let found = resume(
                &field,
                &whole.base,
                &bad,
                &mut journal,
                &cancel,
                &mut progress,
            );
            journal.save();
            found.map(|basis| elements(&basis.units))
        };
        assert_eq!(run_until(0.5), Err(Unable::Time));
        assert!(!open().entries.is_empty());
        assert_eq!(run_until(1.0), Ok(elements(&whole.units)));
        // Now no round is searched, so none sees that it is cancelled.
        assert_eq!(run_until(0.0), Ok(elements(&whole.units)));

        let file = open().file.unwrap();
        let text = fs::read_to_string(&file).unwrap();
        for damaged in [
            text[..text.len() / 2].to_owned(),
            text.replacen("[[[", "[[[7", 1),
            String::new(),
        ] {
            fs::write(&file, damaged).unwrap();
            assert!(open().entries.is_empty());
        }
    }
}
