//! No name of a file, and no text in one, starts a line of the prover's output or steers a terminal.

use crate::support::{Run, Sandbox, stored};
use serde_json::json;
use std::fs;

const STEERING: [char; 6] = ['\n', '\r', '\x1b', '\u{9b}', '\u{2028}', '\u{202e}'];

fn hostile(start: &str) -> String {
    start.to_owned() + &String::from_iter(STEERING.map(|c| format!("{c}forged")))
}

#[track_caller]
fn assert_nothing_is_forged(run: &Run) {
    let text = format!("{}\n{}", run.stdout, run.stderr);
    assert!(text.contains("forged"), "{text}");
    for line in text.split('\n') {
        let words = line.trim_start_matches([' ', '│', '|']);
        assert!(
            !line.contains(STEERING) && !words.starts_with("forged"),
            "{line:?}"
        );
    }
}

#[test]
#[cfg(unix)]
fn a_file_name_cannot_forge_a_line() {
    let sandbox = Sandbox::new();
    let [missing, text, out, folder, flag] = ["m", "t", "o", "f", "--"].map(hostile);
    let in_missing = format!("{missing}/c.cert");
    sandbox.write(&text, "x^5 + 1\nx^5 +\n");
    for arguments in [
        &["dump", &missing][..],
        &["dump", &flag],
        &["explain", &text],
        &["pack", &text, "-o", "c.cert"],
        &["prove", &text],
        &["prove", "x^5 + 1", "-o", &in_missing],
        &["prove", "x^5 + 1", "-o", &out],
        &["prove", "x^5 + 1", "-o", &out, "--format", "gp"],
        &["prove", "x^5 + 1", "-o", &out, "--json"],
        &["audit", "x^5 + 1", "--points", "oo", "-o", &out],
        &["batch", &text, "--out", &folder],
        &["report", &folder],
        &["report", &missing],
        &["merge", &missing, "--out", "merged"],
    ] {
        assert_nothing_is_forged(&sandbox.g2cert(arguments));
    }
    let result = sandbox.g2cert(&["prove", "x^5 + 1", "-o", &out, "--json"]);
    assert_eq!(result.json()["certificate"], out);
}

#[test]
fn a_key_of_a_certificate_cannot_forge_a_line() {
    let sandbox = Sandbox::new();
    fs::copy(stored("v2-insoluble.cert"), sandbox.path("c.cert")).unwrap();
    let mut tree = sandbox.g2cert(&["dump", "c.cert"]).exits(0).json();
    tree["claim"][hostile("key")] = json!(1);
    sandbox.write("c.json", tree.to_string());
    assert_nothing_is_forged(&sandbox.g2cert(&["pack", "c.json", "-o", "d.cert"]).exits(2));
}
