//! A copy of an archive in which some certificates are replaced by others of the same theorem.

use super::output::{WriteError, write_atomically};
use g2cert_check::Theorem;
use g2cert_check::archive::{CERTIFICATES, INDEX};
use g2cert_check::certificate::Stored;
use miette::{ensure, miette};
use serde_json::{Map, Value, json};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::{fs, io};

/// The files whose lines name certificates: an archive's index, and the records of a batch.
const LISTS: [&str; 3] = ["results.jsonl", "retries.jsonl", INDEX];

/// What the lists say of a certificate that may have changed.
struct Replacement {
    name: String,
    digest: String,
    is_unconditional: bool,
    unrefereed: Vec<&'static str>,
}

pub(crate) struct ArchiveCopy {
    source: PathBuf,
    target: PathBuf,
    /// Each list that the source has, with its lines.
    lists: Vec<(&'static str, Vec<Map<String, Value>>)>,
    /// By the old names, which are relative to the folder.
    replacements: Mutex<BTreeMap<PathBuf, Replacement>>,
}

fn create_folder(path: &Path) -> Result<(), WriteError> {
    fs::create_dir_all(path).map_err(|cause| WriteError {
        path: path.to_owned(),
        cause,
    })
}

/// `None` if there is no such file.
fn read_list(path: &Path) -> miette::Result<Option<Vec<Map<String, Value>>>> {
    let unreadable = |why: &dyn std::fmt::Display| miette!("cannot read {}: {why}", path.display());
    let bytes = match fs::read(path) {
        Err(why) if why.kind() == io::ErrorKind::NotFound => return Ok(None),
        read => read.map_err(|why| unreadable(&why))?,
    };
    let text = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&bytes);
    let lines = serde_json::Deserializer::from_slice(text).into_iter();
    lines
        .collect::<Result<_, _>>()
        .map(Some)
        .map_err(|why| unreadable(&why))
}

impl ArchiveCopy {
    /// The target must be new or empty, so that nothing is overwritten.
    pub fn new(source: &Path, target: &Path) -> miette::Result<Self> {
        let is_free =
            !target.exists() || fs::read_dir(target).is_ok_and(|mut files| files.next().is_none());
        ensure!(
            is_free,
            "{} exists, and is no empty folder",
            target.display()
        );
        let mut lists = Vec::new();
        for name in LISTS {
            lists.extend(read_list(&source.join(name))?.map(|lines| (name, lines)));
        }
        Ok(Self {
            source: source.to_owned(),
            target: target.to_owned(),
            replacements: Mutex::default(),
            lists,
        })
    }

    /// Writes a certificate in place of the source's file at `path`. A digest's name follows it.
    pub fn put(
        &self,
        path: &Path,
        certificate: &Stored,
        theorem: &Theorem,
    ) -> Result<PathBuf, WriteError> {
        let old = path.strip_prefix(&self.source).unwrap_or(path);
        let (folder, file) = match old.starts_with(CERTIFICATES) {
            true => (
                self.target.join(CERTIFICATES),
                format!("{}.cert", certificate.digest()).into(),
            ),
            false => (
                self.target.clone(),
                PathBuf::from(old.file_name().unwrap_or_default()),
            ),
        };
        create_folder(&folder)?;
        let written = folder.join(file);
        write_atomically(&written, &certificate.encode())?;
        let name = written.strip_prefix(&self.target).unwrap_or(&written);
        let replacement = Replacement {
            name: name.to_string_lossy().into_owned(),
            digest: certificate.digest(),
            is_unconditional: theorem.assumptions.is_empty(),
            unrefereed: certificate
                .unrefereed()
                .iter()
                .map(|new| new.name)
                .collect(),
        };
        let mut replacements = self
            .replacements
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        replacements.insert(old.to_owned(), replacement);
        Ok(written)
    }

    /// Writes the lists, with the new names and assumptions.
    pub fn finish(self) -> Result<(), WriteError> {
        let replacements = self
            .replacements
            .into_inner()
            .unwrap_or_else(PoisonError::into_inner);
        for (name, lines) in self.lists {
            let mut text = String::new();
            for mut line in lines {
                let old = line.get("certificate").and_then(Value::as_str);
                if let Some(new) = old.and_then(|old| replacements.get(Path::new(old))) {
                    new.update(&mut line);
                }
                text += &format!("{}\n", Value::Object(line));
            }
            write_atomically(&self.target.join(name), text.as_bytes())?;
        }
        Ok(())
    }
}

impl Replacement {
    /// The index and the records spell the assumptions differently.
    fn update(&self, line: &mut Map<String, Value>) {
        // A record of an older release lacks this key.
        if line.contains_key("assumptions") {
            line.insert("unrefereed".into(), json!(self.unrefereed));
        }
        for (key, value) in line.iter_mut() {
            match key.as_str() {
                "certificate" => *value = json!(self.name),
                "assumes_grh" if self.is_unconditional => *value = json!(false),
                "assumptions" if self.is_unconditional => *value = json!([]),
                "digest" => *value = json!(self.digest),
                _ => {}
            }
        }
    }
}
