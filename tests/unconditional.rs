//! Proofs without GRH. The curves' points are from `ratpoints`, or from Hast's paper.

use crate::batch::json_lines;
use crate::support::{FIRST_THEOREM, Sandbox, point_set, stored};
use serde_json::{Value, json};
use std::collections::BTreeSet;

/// Its proof uses a field of degree 15 with a small discriminant.
const SMALL: &str = "[[1,-1,-1,-2,3,1],[]]";

#[rustfmt::skip]
const POINTS: [[i64; 3]; 9] = [
    [1, 0, 0], [-3, 7, 1], [-3, -7, 1], [0, 1, 1], [0, -1, 1], [1, 1, 1], [1, -1, 1], [-3, 106, 4],
    [-3, -106, 4],
];

const SECOND_THEOREM: &str = "[[0,0,1,-2,-2,1],[1,1,1]]";

/// Here Zimmert's bound is 3·10⁸ in degree 15.
const LARGE: &str = "[[-2,6,0,-5,0,1],[0,0,1]]";

/// The LMFDB's 573883.a.573883.1. Its field of pairs needs more witnesses than are found unasked.
const DEAR: &str = "[[0,-3,9,-3,-1,1],[1,0,1]]";

fn verdict_without_grh(sandbox: &Sandbox, file: &str) -> Value {
    let run = sandbox.run("g2cert-check", &["--deny-grh", "--json", file]);
    run.exits(0).json()
}

#[test]
fn witnesses_take_the_place_of_grh() {
    let sandbox = Sandbox::new();
    let flags = [
        "--unconditional",
        "--avoid-unrefereed",
        "--json",
        "-o",
        "c.cert",
    ];
    let result = sandbox
        .g2cert(&[&["prove", SMALL][..], &flags].concat())
        .exits(0)
        .json();
    assert_eq!(result["assumptions"], json!([]));
    assert_eq!(point_set(&result["points"]), BTreeSet::from(POINTS));
    assert_eq!(
        verdict_without_grh(&sandbox, "c.cert")["unrefereed"],
        json!([])
    );
}

#[test]
fn both_of_the_papers_theorems_drop_grh_unasked() {
    let sandbox = Sandbox::new();
    for (curve, count) in [(FIRST_THEOREM, 11), (SECOND_THEOREM, 15)] {
        sandbox.g2cert(&["prove", curve, "-o", "c.cert"]).exits(0);
        let verdict = verdict_without_grh(&sandbox, "c.cert");
        assert_eq!(point_set(&verdict["points"]).len(), count);
        assert_eq!(verdict["unrefereed"], json!(["pair-control"]));
    }
    let run = sandbox.g2cert(&["explain", "c.cert"]).exits(0);
    let words = Vec::from_iter(run.stdout.split_whitespace()).join(" ");
    assert!(
        words.contains("by smaller fields") && words.contains("has not been refereed"),
        "{words}"
    );
}

#[test]
fn what_costs_more_than_the_proof_must_be_asked_for() {
    let sandbox = Sandbox::new();
    let result = sandbox.g2cert(&["prove", DEAR, "--json"]).exits(0).json();
    assert_eq!(result["assumptions"][0]["kind"], "grh");
    sandbox
        .g2cert(&["prove", DEAR, "--unconditional", "-o", "c.cert"])
        .exits(0);
    assert_eq!(
        verdict_without_grh(&sandbox, "c.cert")["points"],
        result["points"]
    );
}

#[test]
fn the_certificate_does_not_depend_on_the_threads() {
    let [one, three] = ["1", "3"].map(|threads| {
        let sandbox = Sandbox::new();
        let arguments = ["prove", SECOND_THEOREM, "--unconditional", "-o", "c.cert"];
        let mut command = sandbox.command("g2cert", &arguments);
        let output = command.env("RAYON_NUM_THREADS", threads).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        sandbox.read("c.cert")
    });
    assert!(one == three);
}

#[test]
fn a_field_out_of_reach_is_refused_with_an_estimate() {
    let arguments = [
        "prove",
        LARGE,
        "--unconditional",
        "--avoid-unrefereed",
        "--json",
    ];
    let result = Sandbox::new().g2cert(&arguments).exits(3).json();
    let obstacles = result["obstacles"].to_string();
    assert!(
        obstacles.contains("out of reach") && obstacles.contains("witnesses"),
        "{obstacles}"
    );
}

#[test]
fn removing_grh_keeps_the_rest_of_the_proof() {
    let (sandbox, input) = (Sandbox::new(), stored("v1-first-theorem.cert"));
    let run = sandbox
        .g2cert(&["remove-grh", &input, "-o", "free.cert"])
        .exits(0);
    run.prints("GRH is removed").prints("not refereed");
    verdict_without_grh(&sandbox, "free.cert");
    let [old, new] =
        [&*input, "free.cert"].map(|file| sandbox.g2cert(&["dump", file]).exits(0).json());
    for path in [
        "/claim",
        "/descent/jacobian",
        "/descent/twists/0/settlement",
    ] {
        assert_eq!(
            old.pointer(path).unwrap(),
            new.pointer(path).unwrap(),
            "{path}"
        );
    }

    let again = sandbox.g2cert(&["remove-grh", "free.cert", "-o", "same.cert", "--json"]);
    assert_eq!(again.exits(0).json()["status"], "not-assumed");
    assert!(sandbox.read("same.cert") == sandbox.read("free.cert"));
}

#[test]
fn where_grh_stays_or_the_input_is_bad_nothing_is_written() {
    let (sandbox, first) = (Sandbox::new(), stored("v1-first-theorem.cert"));
    let remove = |input: &str, flags: &[&str]| {
        sandbox.g2cert(&[&["remove-grh", input, "-o", "out"], flags].concat())
    };
    remove(&stored("v1-large-prime.cert"), &[])
        .exits(3)
        .prints("out of reach");
    remove(&first, &["--time-limit", "0"])
        .exits(3)
        .prints("GRH stays");
    sandbox.write("junk.cert", "no certificate");
    remove("junk.cert", &[])
        .exits(1)
        .complains("not a valid certificate");
    remove("missing.cert", &[])
        .exits(2)
        .complains("missing.cert");
    assert!(!sandbox.path("out").exists());
    sandbox.write("out", std::fs::read(&first).unwrap());
    remove("out", &[]).exits(2).complains("would replace it");
}

#[test]
fn an_archive_is_copied_with_its_index_and_records() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "curves",
        format!("first\t{FIRST_THEOREM}\nsplit\t[[1,0,0,0,0,1],[]]\n"),
    );
    sandbox
        .g2cert(&["batch", "curves", "--out", "run", "--avoid-unrefereed"])
        .exits(0);
    let before = sandbox.read("run/index.jsonl");
    assert_eq!(
        json_lines(&sandbox, "run/index.jsonl")[0]["assumes_grh"],
        true
    );

    let remove = |output| sandbox.g2cert(&["remove-grh", "run", "-o", output]);
    remove("free")
        .exits(0)
        .prints("GRH is removed")
        .prints("GRH was not assumed");
    sandbox
        .run("g2cert-check", &["--deny-grh", "free"])
        .exits(0);
    let record = &json_lines(&sandbox, "free/results.jsonl")[0];
    assert_eq!(
        [&record["assumptions"], &record["unrefereed"]],
        [&json!([]), &json!(["pair-control"])]
    );
    assert_eq!(
        record["certificate"],
        json_lines(&sandbox, "free/index.jsonl")[0]["certificate"]
    );
    sandbox.g2cert(&["report", "free"]).exits(0);
    assert!(sandbox.read("run/index.jsonl") == before);

    remove("free").exits(2).complains("no empty folder");
    let lie = String::from_utf8(before)
        .unwrap()
        .replace("\"assumes_grh\":true", "\"assumes_grh\":false");
    sandbox.write("run/index.jsonl", lie);
    remove("other").exits(1).complains("assumes_grh");
    assert!(!sandbox.path("other").exists());
}
