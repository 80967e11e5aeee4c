//! Which open curves are worth another run.

use super::{Record, Settings, Status};
use sha2::{Digest, Sha256};
use std::fs::File;
use std::sync::LazyLock;
use std::{env, io};

/// The field of a record that names the program.
pub(super) const PROGRAM_FIELD: &str = "program";

/// The version and the start of the executable's digest, as two builds may share a version.
pub(super) static PROGRAM: LazyLock<String> = LazyLock::new(|| {
    let mut hasher = Sha256::new();
    let executable = env::current_exe().and_then(File::open);
    match executable.and_then(|mut file| io::copy(&mut file, &mut hasher)) {
        Ok(_) => format!("{}+{:.12x}", env!("CARGO_PKG_VERSION"), hasher.finalize()),
        Err(_) => env!("CARGO_PKG_VERSION").to_owned(),
    }
});

/// What a rerun does with a row.
#[derive(Debug, PartialEq)]
pub(super) enum Rerun {
    Runs,
    Keeps,
    /// A limit is higher, but it was not that limit that stopped the curve.
    Spares,
}

pub(super) fn rerun(old: &Record, settings: &Settings, program: &str) -> Rerun {
    let has_more_time = settings.has_more_time_than(&old.settings);
    let may_get_further = (has_more_time && old.lacked_time())
        || (settings.memory_limit > old.settings.memory_limit && old.lacked_memory())
        || settings.search_height > old.settings.search_height
        || old
            .rest
            .get(PROGRAM_FIELD)
            .is_none_or(|name| name != program);
    match old.status {
        Status::Unsupported => Rerun::Runs,
        Status::Incomplete if !settings.exceeds(&old.settings) => Rerun::Keeps,
        Status::Incomplete if may_get_further => Rerun::Runs,
        Status::Incomplete => Rerun::Spares,
        Status::Proved | Status::BadInput => Rerun::Keeps,
    }
}

impl Record {
    /// An obstacle may name what the prover was seeking when the time ran out, and `--unconditional`
    /// gives up at once on what the limit cannot hold.
    pub(super) fn lacked_time(&self) -> bool {
        self.seconds >= self.settings.time_limit
            || self.obstacles.iter().any(|obstacle| {
                ["time", "crash"].contains(&&*obstacle.kind)
                    || obstacle.detail.contains("time limit")
            })
    }

    pub(super) fn lacked_memory(&self) -> bool {
        let kinds = self.obstacle_kinds();
        kinds.contains("memory") || kinds.contains("crash")
    }
}

#[cfg(test)]
mod tests {
    use super::Rerun::{Keeps, Runs, Spares};
    use super::*;

    const FIRST: Settings = Settings {
        time_limit: 10.,
        memory_limit: 100,
        search_height: 1000,
        unconditional: false,
        twist_points: false,
    };
    const LONGER: Settings = Settings {
        time_limit: 20.,
        ..FIRST
    };
    const LARGER: Settings = Settings {
        memory_limit: 200,
        ..FIRST
    };
    const HIGHER: Settings = Settings {
        search_height: 2000,
        ..FIRST
    };

    fn open(kind: &str, seconds: f64, settings: Settings, program: &str) -> Record {
        let mut record = Record::stopped("a", 1, settings, kind, String::new());
        record.rest.insert(PROGRAM_FIELD.into(), program.into());
        Record { seconds, ..record }
    }

    #[test]
    fn only_the_limit_that_stopped_a_curve_brings_it_back() {
        for (kind, seconds, expected) in [
            ("rank", 1., [Keeps, Spares, Spares, Runs]),
            ("time", 10., [Keeps, Runs, Spares, Runs]),
            ("generators", 10.2, [Keeps, Runs, Spares, Runs]),
            ("memory", 1., [Keeps, Spares, Runs, Runs]),
            ("crash", 1., [Keeps, Runs, Runs, Runs]),
        ] {
            let old = open(kind, seconds, FIRST, "old");
            let reruns =
                |program| [FIRST, LONGER, LARGER, HIGHER].map(|s| rerun(&old, &s, program));
            assert_eq!(reruns("old"), expected, "{kind}");
            assert_eq!(reruns("new"), [Keeps, Runs, Runs, Runs], "{kind}");
        }
    }

    #[test]
    fn a_kept_result_remembers_how_the_later_run_ended() {
        let longest = Settings {
            time_limit: 30.,
            ..FIRST
        };
        let old = Record {
            certificate: Some(String::new()),
            ..open("rank", 1., FIRST, "old")
        };
        let after = |later| rerun(&old.clone().or_later(later), &longest, "new");
        assert_eq!(after(open("rank", 1., LONGER, "new")), Spares);
        assert_eq!(after(open("time", 20., LONGER, "new")), Runs);
    }
}
