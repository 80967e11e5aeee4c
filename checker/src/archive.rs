//! A folder of certificates and its index, as `docs/archive.md` describes them.

pub use crate::released::check_all;

use crate::Theorem;
use crate::certificate::{Rat, Stored};
use crate::error::{Error, Result, ensure};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

pub const INDEX: &str = "index.jsonl";
/// The subfolder in which each certificate is named by its digest.
pub const CERTIFICATES: &str = "certificates";
/// So many files are checked before their verdicts are printed.
const CHUNK: usize = 256;

/// One line of the index. The first four names are those of the LMFDB's columns.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct IndexEntry {
    /// The checker cannot know whether it is the curve's true label.
    pub label: String,
    /// `[[f0,f1,…],[h0,…]]`.
    pub eqn: String,
    pub rat_pts: Vec<[Rat; 3]>,
    /// Whether these are all the points.
    pub rat_pts_v: bool,
    pub assumes_grh: bool,
    /// A path relative to the folder.
    pub certificate: String,
}

impl IndexEntry {
    /// The line must say exactly what its certificate proves.
    pub fn compare_stored(&self, certificate: &Stored, theorem: &Theorem) -> Result<()> {
        let [f, h] = theorem.curve.each_ref().map(|part| {
            let coefficients: Vec<_> = part.iter().map(|c| c.0.to_string()).collect();
            coefficients.join(",")
        });
        let [listed, proved] = [&self.rat_pts, &theorem.points].map(BTreeSet::from_iter);
        let same_points = listed == proved && listed.len() == self.rat_pts.len();
        let grh = !theorem.assumptions.is_empty();
        let name = format!("{CERTIFICATES}/{}.cert", certificate.digest());
        for (column, agrees) in [
            ("eqn", self.eqn == format!("[[{f}],[{h}]]")),
            ("rat_pts", same_points),
            ("rat_pts_v", self.rat_pts_v == theorem.complete),
            ("assumes_grh", self.assumes_grh == grh),
            ("certificate", self.certificate == name),
        ] {
            ensure!("archive": agrees, "`{column}` of {:?} is wrong", self.label);
        }
        Ok(())
    }
}

/// A file to check.
pub struct Member {
    pub path: PathBuf,
    /// The lines of the index that name it.
    entries: Vec<IndexEntry>,
    /// Why it is refused unread.
    fault: Option<Error>,
}

impl Member {
    /// Compares each line of the index that names this file with what the file proves.
    pub fn compare_stored(&self, certificate: &Stored, theorem: &Theorem) -> Result<()> {
        let compare = |entry: &IndexEntry| entry.compare_stored(certificate, theorem);
        self.entries.iter().try_for_each(compare)
    }
}

/// Every `.cert` file of a folder and of its [`CERTIFICATES`], and every file that its index names.
fn members(folder: &Path) -> io::Result<Vec<Member>> {
    let mut found = BTreeSet::new();
    let places = [folder, &folder.join(CERTIFICATES)];
    for place in places.iter().filter(|place| place.is_dir()) {
        for entry in fs::read_dir(place)? {
            found.insert(entry?.path());
        }
    }
    found.retain(|path| path.extension().is_some_and(|end| end == "cert"));
    let mut index: BTreeMap<_, _> = found.iter().map(|path| (path.clone(), vec![])).collect();
    let has_index = folder.join(INDEX).try_exists()?;
    if has_index {
        let file = io::BufReader::new(fs::File::open(folder.join(INDEX))?);
        for entry in serde_json::Deserializer::from_reader(file).into_iter::<IndexEntry>() {
            let entry = entry.map_err(|why| io::Error::other(format!("{INDEX}: {why}")))?;
            let path = folder.join(&entry.certificate);
            index.entry(path).or_default().push(entry);
        }
    }
    if index.is_empty() {
        return Err(io::Error::other("the folder holds no certificate"));
    }
    let member = |(path, entries): (PathBuf, Vec<_>)| {
        let missing = (!found.contains(&path)).then_some("the index names it, but it is missing");
        let unlisted = (has_index && entries.is_empty()).then_some("the index does not list it");
        let fault = missing.or(unlisted).map(|why| Error::new("archive", why));
        Member {
            path,
            entries,
            fault,
        }
    };
    Ok(index.into_iter().map(member).collect())
}

/// Applies `check` to the files, and to the members of the folders, on all cores but in order.
pub fn check_each<T: Send>(
    paths: &[PathBuf],
    check: impl Fn(&Member) -> Result<T> + Sync,
) -> impl Iterator<Item = (PathBuf, Result<T>)> {
    let expand = |path: &PathBuf| match path.is_dir().then(|| members(path)).transpose() {
        Ok(Some(members)) => members,
        other => vec![Member {
            path: path.clone(),
            entries: Vec::new(),
            fault: other.err().map(|why| Error::new("unreadable", why)),
        }],
    };
    let members: Vec<Member> = paths.iter().flat_map(expand).collect();
    (0..members.len()).step_by(CHUNK).flat_map(move |start| {
        let verdict = |member: &Member| member.fault.clone().map_or_else(|| check(member), Err);
        let judge = |member: &Member| (member.path.clone(), verdict(member));
        match &members[start..] {
            // One file needs no threads.
            [single] => vec![judge(single)],
            rest => rest.par_iter().take(CHUNK).map(judge).collect(),
        }
    })
}
