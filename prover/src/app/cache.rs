//! The folder for what is slow to get again. It may be removed at any time.

use std::env;
use std::path::PathBuf;

/// `None` if the user has no home.
pub(crate) fn folder() -> Option<PathBuf> {
    let given = env::var_os("XDG_CACHE_HOME").filter(|value| !value.is_empty());
    let caches = given.map(PathBuf::from);
    Some(
        caches
            .or_else(|| Some(env::home_dir()?.join(".cache")))?
            .join("g2cert"),
    )
}
