//! A run that is stopped, by its time limit or by a signal, loses nothing that it has found.

use crate::support::{Sandbox, point_set};
use serde_json::Value;
use std::fs;
use std::process::Stdio;
use std::thread::sleep;
use std::time::Duration;

/// Its discriminant has over 200 digits, and is not factored. (0, ±1) and ∞ are plainly points.
const UNFACTORED: &str =
    "[[1,987654321098765432109876543211,0,0,0,123456789012345678901234567890],[]]";

/// Its descent is quick, and its twists take many seconds.
const SLOW: &str = "[[0,4,-9,9,9,7,-6],[]]";

/// The checker accepts the partial certificate, and agrees with the result.
#[track_caller]
fn assert_is_saved(sandbox: &Sandbox, result: &Value) {
    assert_eq!(result["status"], "incomplete");
    let verdict = sandbox.run("g2cert-check", &["c.cert", "--json"]);
    assert_eq!(verdict.exits(3).json()["points"], result["points"]);
}

fn last_obstacle(result: &Value) -> &Value {
    result["obstacles"].as_array().unwrap().last().unwrap()
}

#[test]
fn an_early_limit_lists_the_obvious_points_and_names_the_stage() {
    let sandbox = Sandbox::new();
    let arguments = [
        "prove",
        UNFACTORED,
        "--time-limit",
        "1",
        "--json",
        "-o",
        "c.cert",
    ];
    let result = sandbox.g2cert(&arguments).exits(3).json();
    assert_is_saved(&sandbox, &result);
    let obvious = [[1, 0, 0], [0, 1, 1], [0, -1, 1]];
    assert_eq!(point_set(&result["points"]), obvious.into());
    let detail = "the time limit was reached in the stage `model`";
    assert_eq!(last_obstacle(&result)["detail"], detail);
    assert!(result["stages"]["model"].is_number());
}

#[test]
fn any_limit_leaves_a_certificate_that_agrees_with_the_result() {
    for limit in ["0", "0.2", "0.7"] {
        let sandbox = Sandbox::new();
        let arguments = [
            "prove",
            SLOW,
            "--time-limit",
            limit,
            "--json",
            "-o",
            "c.cert",
        ];
        let result = sandbox.g2cert(&arguments).exits(3).json();
        assert_is_saved(&sandbox, &result);
        assert!(point_set(&result["points"]).contains(&[0, 0, 1]));
        let obstacles = result["obstacles"].as_array().unwrap();
        assert!(!obstacles.is_empty() && obstacles.iter().all(|o| o["detail"] != ""));
    }
}

/// Whether the process has a handler for SIGINT and SIGTERM, which are signals 2 and 15.
fn catches_signals(pid: u32) -> bool {
    let status = fs::read_to_string(format!("/proc/{pid}/status")).unwrap();
    let mask = status.lines().find_map(|line| line.strip_prefix("SigCgt:"));
    let wanted = (1 << 1) | (1 << 14);
    u64::from_str_radix(mask.unwrap().trim(), 16).unwrap() & wanted == wanted
}

#[test]
#[cfg(target_os = "linux")]
fn a_signal_leaves_a_partial_certificate() {
    for signal in ["INT", "TERM"] {
        let sandbox = Sandbox::new();
        let arguments = [
            "prove",
            UNFACTORED,
            "--time-limit",
            "60",
            "--json",
            "-o",
            "c.cert",
        ];
        let mut command = sandbox.command("g2cert", &arguments);
        let child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        while !catches_signals(child.id()) {
            sleep(Duration::from_millis(10));
        }
        let kill = format!("kill -{signal} {}", child.id());
        sandbox.run("sh", &["-c", &kill]).exits(0);
        let output = child.wait_with_output().unwrap();
        assert_eq!(output.status.code(), Some(3));
        let result: Value = serde_json::from_slice(&output.stdout).unwrap();
        assert_is_saved(&sandbox, &result);
        assert!(point_set(&result["points"]).contains(&[0, 1, 1]));
        let detail = last_obstacle(&result)["detail"].as_str().unwrap();
        assert!(detail.starts_with("the run was interrupted"), "{detail}");
    }
}

#[test]
fn twists_has_a_limit_too() {
    let run = Sandbox::new().g2cert(&["twists", UNFACTORED, "--time-limit", "0.2", "--json"]);
    let result = run.exits(3).complains("--time-limit").json();
    assert_eq!(result["reason"], "the time limit was reached");
}
