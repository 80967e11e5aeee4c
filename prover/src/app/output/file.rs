//! Writing a file so that it holds either its old contents or all of the new.

use std::fs::{self, File, Permissions};
use std::io::{self, BufWriter, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

#[derive(Debug, thiserror::Error, miette::Diagnostic)]
#[error("cannot write {}: {}", path.display(), reason(cause))]
pub struct WriteError {
    pub path: PathBuf,
    pub cause: io::Error,
}

/// The system's words, without the name of the draft that the user never asked for.
fn reason(cause: &io::Error) -> String {
    let words = cause.to_string();
    words
        .split(" at path ")
        .next()
        .unwrap_or_default()
        .to_owned()
}

/// A place that could be written when it was prepared, so that a long run need not end in
/// the discovery that its folder does not exist.
pub struct AtomicFile {
    /// With links followed, so that a link stays a link.
    target: PathBuf,
}

impl AtomicFile {
    pub fn prepare(path: &Path) -> Result<Self, WriteError> {
        let file = Self::at(path);
        if file.target.is_dir() || path.as_os_str().as_encoded_bytes().ends_with(b"/") {
            return Err(file.error(io::ErrorKind::IsADirectory.into()));
        }
        if !file.is_stream() {
            file.draft().map_err(|cause| file.error(cause))?;
        }
        Ok(file)
    }

    pub fn write(&self, bytes: &[u8]) -> Result<(), WriteError> {
        self.fill(|file| file.write_all(bytes))
    }

    fn fill(
        &self,
        contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> Result<(), WriteError> {
        let buffered = |file: &File| {
            let mut writer = BufWriter::new(file);
            contents(&mut writer).and_then(|()| writer.flush())
        };
        let written = match self.is_stream() {
            true => File::create(&self.target).and_then(|file| buffered(&file)),
            false => self.replace(buffered),
        };
        written.map_err(|cause| self.error(cause))
    }

    fn at(path: &Path) -> Self {
        Self {
            target: fs::canonicalize(path).unwrap_or_else(|_| path.to_owned()),
        }
    }

    /// A device or a pipe must be written to, never replaced.
    fn is_stream(&self) -> bool {
        fs::metadata(&self.target).is_ok_and(|metadata| !metadata.is_file())
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        let folder = self
            .target
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty());
        let mut builder = tempfile::Builder::new();
        // The umask applies, as it does to any new file.
        builder
            .prefix(".g2cert-")
            .permissions(Permissions::from_mode(0o666));
        builder.tempfile_in(folder.unwrap_or(Path::new(".")))
    }

    fn replace(&self, contents: impl FnOnce(&File) -> io::Result<()>) -> io::Result<()> {
        let draft = self.draft()?;
        if let Ok(old) = fs::metadata(&self.target) {
            draft.as_file().set_permissions(old.permissions())?;
        }
        contents(draft.as_file())?;
        draft.as_file().sync_all()?;
        draft.persist(&self.target)?;
        Ok(())
    }

    fn error(&self, cause: io::Error) -> WriteError {
        WriteError {
            path: self.target.clone(),
            cause,
        }
    }
}

pub fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), WriteError> {
    AtomicFile::at(path).write(bytes)
}

/// As [`write_atomically`], for contents that need not fit in memory.
pub(crate) fn write_streamed(
    path: &Path,
    contents: impl FnOnce(&mut dyn Write) -> io::Result<()>,
) -> Result<(), WriteError> {
    AtomicFile::at(path).fill(contents)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_link_and_its_permissions_survive_and_no_draft_remains() {
        let folder = tempfile::tempdir().unwrap();
        let [file, link] = ["file", "link"].map(|name| folder.path().join(name));
        fs::write(&file, "old").unwrap();
        fs::set_permissions(&file, Permissions::from_mode(0o600)).unwrap();
        std::os::unix::fs::symlink(&file, &link).unwrap();
        let prepared = AtomicFile::prepare(&link).unwrap();
        assert_eq!(fs::read(&file).unwrap(), b"old");
        prepared.write(b"new").unwrap();
        assert_eq!(fs::read(&file).unwrap(), b"new");
        assert!(link.is_symlink());
        assert_eq!(
            fs::metadata(&file).unwrap().permissions().mode() & 0o777,
            0o600
        );
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 2);
        assert!(AtomicFile::prepare(folder.path()).is_err());
        assert!(AtomicFile::prepare(&folder.path().join("absent/file")).is_err());
    }
}
