//! The spec, the code and the tests must agree.

use crate::{fixtures, forgeries};
use g2cert_check::{Criterion, UNREFEREED};
use serde_json::Value;
use std::collections::BTreeSet;
use std::path::Path;

/// The text of the files in a folder and below it, those of tests aside.
fn text(folder: &Path, extension: &str) -> String {
    let mut all = String::new();
    for entry in std::fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        if path.file_stem().is_some_and(|stem| stem == "tests") {
            continue;
        } else if path.is_dir() {
            all += &text(&path, extension);
        } else if path.extension().is_some_and(|found| found == extension) {
            all += &std::fs::read_to_string(path).unwrap();
        }
    }
    all
}

/// The names that follow any of the openings.
fn names(text: &str, openings: &[&str]) -> BTreeSet<String> {
    let rests = openings
        .iter()
        .flat_map(|opening| text.split(opening).skip(1));
    rests
        .map(|rest| rest.split(['"', '`']).next().unwrap().into())
        .collect()
}

#[test]
fn each_rule_has_one_name_and_a_forgery() {
    let source = text(&fixtures::path("src"), "rs").replace([' ', '\n'], "");
    let openings = ["breaks\"", "ensure!(\"", "require!(\"", "Error::new(\""];
    let mut in_code = names(&source, &openings);
    // Errors of the command line that judge no certificate.
    let others = ["unreadable", "deny-grh", "deny-unrefereed", "archive"];
    in_code.retain(|name| !others.contains(&name.as_str()));
    let in_spec = names(&text(&fixtures::path("../spec"), "md"), &["**Rule `"]);
    assert_eq!(
        &in_code ^ &in_spec,
        BTreeSet::new(),
        "not in both code and spec"
    );

    let forged = forgeries::PAGES
        .iter()
        .flat_map(|page| forgeries::read(page));
    let mut tested = names(include_str!("format.rs"), &["refused(\""]);
    tested.extend(names(
        include_str!("../../src/rules/tests.rs"),
        &["refused(\""],
    ));
    tested.extend(
        forged
            .map(|forgery| forgery.rule)
            .filter(|rule| rule != "accepted"),
    );
    assert_eq!(
        &in_code ^ &tested,
        BTreeSet::new(),
        "not in both code and tests"
    );
}

#[test]
fn the_spec_lists_each_unrefereed_criterion() {
    let list = std::fs::read_to_string(fixtures::path("../spec/README.md")).unwrap();
    for Criterion {
        name, title, page, ..
    } in UNREFEREED
    {
        assert!(list.contains(&format!("| `{name}` | {title} |")), "{name}");
        assert!(fixtures::path("..").join(page).is_file(), "{page}");
    }
}

#[test]
fn the_cddl_has_every_key() {
    fn keys(tree: &Value, found: &mut BTreeSet<String>) {
        found.extend(
            tree.as_object()
                .into_iter()
                .flat_map(|object| object.keys().cloned()),
        );
        let parts = tree
            .as_object()
            .into_iter()
            .flat_map(|object| object.values());
        parts
            .chain(tree.as_array().into_iter().flatten())
            .for_each(|part| keys(part, found));
    }
    let cddl = text(&fixtures::path("../spec"), "cddl");
    let mut found = BTreeSet::new();
    for name in fixtures::QUICK.iter().chain(&fixtures::SLOW) {
        keys(&fixtures::tree(name), &mut found);
    }
    for name in fixtures::FORMAT_2 {
        keys(&fixtures::tree(name), &mut found);
    }
    found.retain(|key| !cddl.contains(&format!(" {key}: ")));
    assert_eq!(found, BTreeSet::new());
}

#[test]
fn the_checker_stays_small() {
    let source = text(&fixtures::path("src"), "rs");
    let lines = source.lines().map(str::trim);
    let count = lines
        .filter(|line| !line.is_empty() && !line.starts_with("//"))
        .count();
    assert!(count <= 8000, "the checker has {count} lines of code");
}
