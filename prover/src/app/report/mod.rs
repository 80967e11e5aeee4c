//! A batch as a static web site. Every certificate is verified again, so that the site says
//! "proved" on the checker's word and not on that of `results.jsonl`.
//!
//! The rows pass through in chunks, and only the numbers that the figures need are kept.

mod chart;
mod curve_page;
mod figures;
mod pages;
mod plot;
mod row;
mod statistics;

pub use row::Row;

use super::batch::{BatchError, Fingerprint, Record, Results, ShortDigest};
use super::output::{WriteError, csv, write_atomically, write_streamed};
use super::verified::Verified;
use g2cert_check::archive::CERTIFICATES;
use g2cert_check::certificate::Stored;
use rayon::prelude::*;
use row::Evidence;
use rustc_hash::FxHashMap;
use statistics::Statistics;
use std::fs::{self, File};
use std::io::{self, BufWriter, Seek, Write};
use std::path::Path;
use std::sync::{Arc, Mutex, PoisonError};

const PROOFS: &str = "proofs";
const INDEX: &str = "index.html";
const CSV: &str = "results.csv";
const CHUNK: usize = 1024;
/// A page that serves more rows than this names only the first of them.
const TITLE_LABELS: usize = 8;
/// So many verdicts on shared certificates are remembered.
const REMEMBERED: usize = 100_000;

/// Writes `index.html`, and for each certificate a copy and a page. `advance` is called for each
/// record, from any thread.
pub fn write(
    results: &Results,
    site: &Path,
    advance: impl Fn() + Sync,
) -> Result<Vec<Row>, BatchError> {
    let mut rows = Vec::new();
    stream(results, site, advance, |row| rows.push(row))?;
    Ok(rows)
}

/// As [`write`], but hands the rows over one by one.
pub(crate) fn stream(
    results: &Results,
    site: &Path,
    advance: impl Fn() + Sync,
    mut written: impl FnMut(Row),
) -> Result<(), BatchError> {
    let unwritable = |cause| WriteError {
        path: site.to_owned(),
        cause,
    };
    for path in [PROOFS, CERTIFICATES].map(|name| site.join(name)) {
        fs::create_dir_all(&path).map_err(|cause| WriteError { path, cause })?;
    }
    let publisher = Publisher {
        results,
        site,
        shared: results.shared_labels(TITLE_LABELS),
        accepted: Mutex::default(),
    };
    let draft = || {
        tempfile::tempfile_in(site)
            .map(BufWriter::new)
            .map_err(unwritable)
    };
    let (mut data, mut table) = (draft()?, draft()?);
    let mut statistics = Statistics::default();
    let mut records = results.read_records().peekable();
    while records.peek().is_some() {
        let chunk: Vec<Record> = records.by_ref().take(CHUNK).collect::<Result<_, _>>()?;
        let rows = chunk.par_iter().map(|record| {
            advance();
            publisher.row(record)
        });
        for (record, row) in chunk.iter().zip(rows.collect::<Result<Vec<_>, _>>()?) {
            let separator = if statistics.rows == 0 { "" } else { "," };
            write!(data, "{separator}{}", pages::row_data(&row))
                .and_then(|()| writeln!(table, "{}", row.csv(record)))
                .map_err(unwritable)?;
            statistics.add(&row, record);
            written(row);
        }
    }
    let header = format!("{}\n", csv::HEADER);
    write_around(&site.join(CSV), [&header, ""], table)?;
    let [before, after] = pages::index(&statistics);
    Ok(write_around(&site.join(INDEX), [&before, &after], data)?)
}

fn write_around(
    path: &Path,
    [before, after]: [&str; 2],
    mut draft: BufWriter<File>,
) -> Result<(), WriteError> {
    write_streamed(path, |file| {
        draft.rewind()?;
        file.write_all(before.as_bytes())?;
        io::copy(draft.get_mut(), file)?;
        file.write_all(after.as_bytes())
    })
}

/// Verifies certificates, and writes their pages.
struct Publisher<'a> {
    results: &'a Results,
    site: &'a Path,
    shared: FxHashMap<ShortDigest, Vec<&'a str>>,
    /// By all that a row claims of a shared certificate, so that it is verified once.
    accepted: Mutex<FxHashMap<Fingerprint, Arc<Evidence>>>,
}

impl Publisher<'_> {
    fn row(&self, record: &Record) -> Result<Row, BatchError> {
        let (Some(mut claim), Some(digest)) = (record.index_entry(), record.digest()) else {
            return Ok(Row::new(record));
        };
        claim.label.clear();
        let fingerprint = self.results.fingerprint(&format!("{claim:?}"));
        let accepted = || self.accepted.lock().unwrap_or_else(PoisonError::into_inner);
        let known = accepted().get(&fingerprint).cloned();
        if let Some(evidence) = known {
            return Ok(Row::verified(record, &evidence));
        }
        let name = &claim.certificate;
        let path = self.results.folder.join(name);
        let bytes = fs::read(&path).map_err(|cause| BatchError::Read { path, cause })?;
        let verified = match verify(record, &bytes) {
            Ok(verified) => verified,
            Err(error) => return Ok(Row::invalid(record, error.to_string())),
        };
        let shared = ShortDigest::of(digest).and_then(|short| self.shared.get(&short));
        let own = [record.label.as_str()];
        let page = curve_page::page(shared.map_or(&own, Vec::as_slice), name, &verified);
        let page_path = self.site.join(PROOFS).join(format!("{digest}.html"));
        write_atomically(&page_path, page.as_bytes())?;
        write_atomically(&self.site.join(name), &bytes)?;
        let evidence = Arc::new(Evidence::of(&verified));
        if shared.is_some() && accepted().len() < REMEMBERED {
            accepted().insert(fingerprint, Arc::clone(&evidence));
        }
        Ok(Row::verified(record, &evidence))
    }
}

fn verify(record: &Record, bytes: &[u8]) -> Result<Verified, g2cert_check::Error> {
    let verified = Verified::check(Stored::decode(bytes)?)?;
    if let Some(entry) = record.index_entry() {
        entry.compare_stored(verified.stored(), verified.theorem())?;
    }
    Ok(verified)
}
