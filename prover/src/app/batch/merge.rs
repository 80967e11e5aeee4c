//! Joins the folders of shards, or of runs with different limits.

use super::{BatchError, Folder, Record, Results, Status};
use g2cert_check::certificate::Stored;
use std::fs;
use std::path::{Path, PathBuf};

/// Copies the results of each source, and keeps the better one where a row has two. The sources
/// are only read, and may still be running.
pub fn merge(sources: &[Results], folder: &mut Folder) -> Result<(), BatchError> {
    let copied = sources.iter().try_for_each(|source| copy(source, folder));
    copied.and(folder.settle())
}

/// As [`merge`], with one source in memory at a time. Each is shown to `opened` first.
pub(crate) fn merge_folders(
    sources: &[PathBuf],
    folder: &mut Folder,
    opened: impl Fn(&Results),
) -> Result<(), BatchError> {
    let copied = sources.iter().try_for_each(|path| {
        let source = Results::read(path)?;
        opened(&source);
        copy(&source, folder)
    });
    copied.and(folder.settle())
}

fn copy(source: &Results, folder: &mut Folder) -> Result<(), BatchError> {
    for record in source.read_records() {
        let record = record?;
        if record.status != Status::BadInput {
            folder.require_statement(&record.settings)?;
        }
        folder.add(&record, &certificate_of(&record, &source.folder)?)?;
    }
    Ok(())
}

/// The file that a record names, if it came through its journey whole.
fn certificate_of(record: &Record, folder: &Path) -> Result<Vec<u8>, BatchError> {
    let Some(path) = record.certificate.as_ref().map(|name| folder.join(name)) else {
        return Ok(Vec::new());
    };
    match fs::read(&path) {
        Ok(bytes)
            if Stored::decode(&bytes).is_ok_and(|c| Some(&*c.digest()) == record.digest()) =>
        {
            Ok(bytes)
        }
        Ok(_) => Err(BatchError::WrongCertificate { path }),
        Err(cause) => Err(BatchError::Read { path, cause }),
    }
}
