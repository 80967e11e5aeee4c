//! Compiles the shim and links libpari. `docs/install.md` describes the two variables.

use std::env;
use std::path::{Path, PathBuf};

/// What the shim's `#error` lines start with.
const UNFIT: &str = "unfit PARI: ";

fn variable(name: &str) -> Option<PathBuf> {
    println!("cargo::rerun-if-env-changed={name}");
    let value = env::var_os(name)?;
    (!value.is_empty()).then(|| value.into())
}

fn main() {
    println!("cargo::rerun-if-changed=src/shim.c");
    let (prefix, wants_static) = (variable("PARI_DIR"), variable("PARI_STATIC").is_some());
    let mut shim = cc::Build::new();
    shim.file("src/shim.c").warnings(false);
    if let Some(prefix) = &prefix {
        if !prefix.is_absolute() || !prefix.join("include/pari/pari.h").is_file() {
            let prefix = prefix.display();
            return println!(
                "cargo::error=PARI_DIR is {prefix}, which is no absolute path that holds \
                 include/pari/pari.h"
            );
        }
        shim.include(prefix.join("include"));
    }
    if let Err(cause) = shim.try_compile("g2cert_pari_shim") {
        eprintln!("{cause}");
        return println!("cargo::error={}", diagnosis(&shim));
    }
    match prefix {
        // The loader would not look in the prefix, so a copy of the library is linked in.
        Some(prefix) => link(&prefix.join("lib")),
        None => match system_archive(&shim).filter(|_| wants_static) {
            Some(archive) => link(archive.parent().unwrap_or(&archive)),
            None => println!("cargo::rustc-link-lib=pari"),
        },
    }
}

/// Why the shim does not compile.
fn diagnosis(shim: &cc::Build) -> String {
    let complaint = || {
        let mut compiler = shim.try_get_compiler().ok()?.to_command();
        let output = compiler.args(["-E", "src/shim.c"]).output().ok()?;
        let errors = String::from_utf8_lossy(&output.stderr);
        let reason = errors.split_once(UNFIT)?.1.split('"').next()?;
        Some(format!("{reason}. Set PARI_DIR to the prefix of another"))
    };
    complaint().unwrap_or_else(|| {
        "the prover needs a C compiler and PARI's headers: install the packages build-essential \
         and libpari-dev, or set PARI_DIR"
            .into()
    })
}

/// The static library, if the compiler knows one.
fn system_archive(shim: &cc::Build) -> Option<PathBuf> {
    let mut compiler = shim.try_get_compiler().ok()?.to_command();
    let output = compiler.arg("-print-file-name=libpari.a").output().ok()?;
    let path = PathBuf::from(String::from_utf8(output.stdout).ok()?.trim());
    path.is_absolute().then_some(path)
}

/// Links the static library of a folder, or else its shared one.
fn link(folder: &Path) {
    let archive = folder.join("libpari.a");
    let own = PathBuf::from(env::var_os("OUT_DIR").expect("Cargo sets OUT_DIR"));
    // The folder may hold another GMP, which must stay off the linker's path. Ours is on it.
    if std::fs::copy(&archive, own.join("libpari.a")).is_ok() {
        println!("cargo::rerun-if-changed={}", archive.display());
        println!("cargo::rustc-link-lib=static=pari");
    } else {
        let folder = folder.display();
        println!("cargo::warning=there is no libpari.a, so LD_LIBRARY_PATH must hold {folder}");
        println!("cargo::rustc-link-search=native={folder}");
        println!("cargo::rustc-link-lib=pari");
    }
}
