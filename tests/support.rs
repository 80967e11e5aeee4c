//! Builds the two binaries and runs them in a folder of their own.

use serde_json::Value;
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::LazyLock;
use std::{env, fs};
use tempfile::TempDir;

/// The folder of the binaries: `G2CERT_BIN_DIR` if set, or else that of this profile. Cargo builds
/// no binaries of other packages for a test, so we ask it to.
static BINARIES: LazyLock<PathBuf> = LazyLock::new(|| {
    if let Some(folder) = env::var_os("G2CERT_BIN_DIR") {
        return fs::canonicalize(folder).expect("G2CERT_BIN_DIR names a folder");
    }
    let test_binary = env::current_exe().unwrap();
    let folder = test_binary.ancestors().nth(2).unwrap();
    let profile = folder.file_name().unwrap().to_str().unwrap();
    let build = Command::new(env!("CARGO"))
        .args(["build", "--quiet", "--workspace", "--bins", "--profile"])
        .arg(if profile == "debug" { "dev" } else { profile })
        .arg("--target-dir")
        .arg(folder.parent().unwrap())
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .output()
        .unwrap();
    assert!(
        build.status.success(),
        "{}",
        String::from_utf8_lossy(&build.stderr)
    );
    folder.to_owned()
});

/// A temporary working folder. Commands and the file methods take paths relative to it.
pub struct Sandbox(TempDir);

impl Sandbox {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// One of our binaries or another program, not yet started.
    pub fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let is_ours = program.starts_with("g2cert");
        let mut command = Command::new(if is_ours {
            BINARIES.join(program)
        } else {
            program.into()
        });
        command
            .args(arguments)
            .current_dir(self.0.path())
            .stdin(Stdio::null())
            .env("NO_COLOR", "1")
            // No test may reach the LMFDB, or the user's cache of it.
            .env("G2CERT_OFFLINE", "1")
            .env("XDG_CACHE_HOME", self.path("cache"));
        command
    }

    pub fn run(&self, program: &str, arguments: &[&str]) -> Run {
        Run::of(&mut self.command(program, arguments))
    }

    pub fn g2cert(&self, arguments: &[&str]) -> Run {
        let run = self.run("g2cert", arguments);
        assert!(!run.stderr.contains("internal error"), "{run:#?}");
        run
    }
}

/// Whether a test must do without an outside program. In CI it may not.
pub fn lacks(program: &str) -> bool {
    let path = env::var_os("PATH").unwrap_or_default();
    let is_missing = !env::split_paths(&path).any(|folder| folder.join(program).is_file());
    if is_missing {
        assert!(env::var_os("CI").is_none(), "{program} is not installed");
        eprintln!("skipped: {program} is not installed");
    }
    is_missing
}

/// What a finished command left.
#[derive(Debug)]
pub struct Run {
    /// `None` if a signal ended it.
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output();
        let output = output.unwrap_or_else(|error| panic!("cannot run {command:?}: {error}"));
        let text = |bytes| String::from_utf8_lossy(bytes).into_owned();
        Self {
            code: output.status.code(),
            stdout: text(&output.stdout),
            stderr: text(&output.stderr),
        }
    }

    #[track_caller]
    pub fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, Some(code), "\n{}\n{}", self.stdout, self.stderr);
        self
    }

    /// Asserts that standard output holds this text.
    #[track_caller]
    pub fn prints(self, text: &str) -> Self {
        assert!(
            self.stdout.contains(text),
            "no {text:?} in:\n{}",
            self.stdout
        );
        self
    }

    /// Asserts that standard error holds this text.
    #[track_caller]
    pub fn complains(self, text: &str) -> Self {
        assert!(
            self.stderr.contains(text),
            "no {text:?} in:\n{}",
            self.stderr
        );
        self
    }

    /// Standard output, which must be one JSON value.
    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.stdout).expect(&self.stdout)
    }
}

/// The path of a file or folder of `certs/`.
pub fn stored(name: &str) -> String {
    format!("{}/../certs/{name}", env!("CARGO_MANIFEST_DIR"))
}

/// The curve of the paper's first theorem, 6443.a.6443.1.
pub const FIRST_THEOREM: &str = "[[0,1,1,-2,-1,1],[1]]";

/// Its points, as the paper lists them.
pub const FIRST_THEOREM_POINTS: [[i64; 3]; 11] = [
    [1, 0, 0],
    [0, 0, 1],
    [-1, 0, 1],
    [0, -1, 1],
    [1, 0, 1],
    [-1, -1, 1],
    [1, -1, 1],
    [2, 2, 1],
    [2, -3, 1],
    [-3, 6, 4],
    [-3, -70, 4],
];

/// A sandbox with the certificate of the first theorem under GRH as `c.cert`. It is proved only once.
pub fn with_first_theorem() -> Sandbox {
    static CERTIFICATE: LazyLock<Vec<u8>> = LazyLock::new(|| {
        let sandbox = Sandbox::new();
        sandbox
            .g2cert(&["prove", FIRST_THEOREM, "--avoid-unrefereed", "-o", "c.cert"])
            .exits(0);
        sandbox.read("c.cert")
    });
    let sandbox = Sandbox::new();
    sandbox.write("c.cert", &*CERTIFICATE);
    sandbox
}

/// A JSON list of integral points, which are triples of decimal strings.
pub fn point_set(points: &Value) -> BTreeSet<[i64; 3]> {
    let points: Vec<[String; 3]> = serde_json::from_value(points.clone()).unwrap();
    points
        .into_iter()
        .map(|point| point.map(|c| c.parse().unwrap()))
        .collect()
}
