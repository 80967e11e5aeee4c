//! Criteria that are new: the prover names them, and can be told to avoid them.

use crate::batch::json_lines;
use crate::support::{Sandbox, stored};
use serde_json::json;

/// Wetherell's curve. J has rank 2, and the first route to finish is Chabauty at 2.
const CURVE: &str = "x^6 + x^2 + 1";

#[test]
fn prove_names_them_and_can_avoid_them() {
    let sandbox = Sandbox::new();
    let prove = ["prove", CURVE, "-o", "c.cert"];
    let run = sandbox.g2cert(&prove).exits(0);
    run.prints("Chabauty at 2, which is new and not refereed");
    let check = || sandbox.run("g2cert-check", &["--deny-unrefereed", "--json", "c.cert"]);
    assert_eq!(check().exits(1).json()["outcome"], "denied");

    let flags = ["--avoid-unrefereed", "--json", "--time-limit", "2"];
    let result = sandbox.g2cert(&[&prove[..], &flags].concat()).json();
    assert_eq!(result["unrefereed"], json!([]));
    assert_eq!(check().json()["error"], json!(null));
}

#[test]
fn a_batch_that_avoids_them_holds_none() {
    let sandbox = Sandbox::new();
    sandbox.write("curves", CURVE);
    let batch = |flags: &[&str]| sandbox.g2cert(&[&["batch", "curves"], flags].concat());
    let unrefereed = |file| json_lines(&sandbox, file)[0]["unrefereed"].clone();
    batch(&["--out", "all"]).exits(0);
    assert_eq!(unrefereed("all/results.jsonl"), json!(["two-adic"]));
    let mixed = batch(&["--out", "all", "--avoid-unrefereed"]);
    mixed.exits(2).complains("use another folder");
    batch(&["--out", "old", "--avoid-unrefereed", "--time-limit", "2"]).exits(0);
    assert_eq!(unrefereed("old/results.jsonl"), json!([]));
}

#[test]
fn a_stored_certificate_of_format_1_is_named_too() {
    let run = Sandbox::new().run("g2cert-check", &["--json", &stored("v1-two-adic.cert")]);
    assert_eq!(run.exits(0).json()["unrefereed"], json!(["two-adic"]));
}
