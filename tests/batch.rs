//! `g2cert batch` and `g2cert merge`: what is recorded, and what a folder survives.

use crate::support::{Run, Sandbox};
use serde_json::Value;
use std::fs;
use std::process::{Child, Stdio};
use std::time::{Duration, Instant};

/// 6443.a.6443.1, which has 11 points by the paper's first theorem.
const FIRST_THEOREM: &str = "[[0,1,1,-2,-1,1],[1]]";
/// y² = x⁵ + 1 has rank 0, and is proved at once.
pub const QUICK: &str = "[[1,0,0,0,0,1],[]]";
/// Its fields are far too large, so a worker stays busy with it.
const ENDLESS: &str = "[[98765432109876543211,12345678901234567891,7,0,0,1],[]]";

/// Rows that take no time: the curves have no real point.
fn pointless_rows(count: usize) -> String {
    let row = |i: usize| format!("row-{i}\t[[-{},0,0,0,0,0,-1],[]]\n", 4 * i + 2);
    (0..count).map(row).collect()
}

fn row_labels(count: usize) -> Vec<String> {
    (0..count).map(|i| format!("row-{i}")).collect()
}

pub fn json_lines(sandbox: &Sandbox, name: &str) -> Vec<Value> {
    let text = String::from_utf8(sandbox.read(name)).unwrap();
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

fn results(sandbox: &Sandbox) -> Vec<Value> {
    json_lines(sandbox, "run/results.jsonl")
}

fn column(sandbox: &Sandbox, key: &str) -> Vec<String> {
    results(sandbox)
        .iter()
        .map(|result| result[key].as_str().unwrap().to_owned())
        .collect()
}

pub fn batch(sandbox: &Sandbox, options: &[&str]) -> Run {
    sandbox.g2cert(&[&["batch", "curves", "--out", "run"], options].concat())
}

fn with_curves(rows: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("curves", rows);
    sandbox
}

/// A batch in the background, which does not outlive its test.
struct Running(Child);

impl Running {
    fn start(sandbox: &Sandbox) -> Self {
        let mut command = sandbox.command(
            "g2cert",
            &["batch", "curves", "--out", "run", "--jobs", "1"],
        );
        Self(
            command
                .stdout(Stdio::null())
                .stderr(Stdio::null())
                .spawn()
                .unwrap(),
        )
    }

    fn worker(&self) -> String {
        eventually(|| {
            let threads = fs::read_dir(format!("/proc/{}/task", self.0.id())).ok()?;
            let children = threads
                .flatten()
                .flat_map(|thread| fs::read_to_string(thread.path().join("children")));
            children
                .map(|list| list.trim().to_owned())
                .find(|list| !list.is_empty())
        })
    }
}

impl Drop for Running {
    fn drop(&mut self) {
        self.0.kill().ok();
        self.0.wait().ok();
    }
}

fn eventually<T>(mut attempt: impl FnMut() -> Option<T>) -> T {
    let start = Instant::now();
    loop {
        if let Some(value) = attempt() {
            return value;
        }
        assert!(
            start.elapsed() < Duration::from_secs(50),
            "it never happened"
        );
        std::thread::sleep(Duration::from_millis(2));
    }
}

#[test]
fn every_row_gets_one_result_and_a_higher_limit_retries_only_the_open_ones() {
    let pointless = pointless_rows(1);
    let sandbox = with_curves(&format!("\n{pointless}"));
    batch(&sandbox, &[]).exits(0);
    sandbox.write(
        "curves",
        format!("first\t{FIRST_THEOREM}\n{pointless}cusp\t[[0,0,0,0,0,1],[]]\n{pointless}"),
    );
    batch(&sandbox, &["--time-limit", "0"])
        .exits(0)
        .complains("line 3")
        .complains("1 repeated row, the first on line 4");
    assert_eq!(column(&sandbox, "label"), ["first", "row-0", "cusp"]);
    assert_eq!(
        column(&sandbox, "status"),
        ["incomplete", "proved", "bad-input"]
    );
    let before = results(&sandbox);
    assert_eq!(before[0]["obstacles"][0]["kind"], "time");

    batch(&sandbox, &["--time-limit", "0"])
        .exits(0)
        .complains("0 curves to run");
    assert_eq!(results(&sandbox), before);
    batch(&sandbox, &["--time-limit", "0", "--retry"])
        .exits(0)
        .complains("1 curve to run");
    batch(&sandbox, &["--twist-points"])
        .exits(2)
        .complains("another setting of --twist-points");

    sandbox.write("curves", format!("first\t{FIRST_THEOREM}\n{pointless}"));
    let totals = batch(&sandbox, &["--json"])
        .exits(0)
        .complains("1 curve to run")
        .json();
    assert_eq!(totals["statuses"]["proved"], 2);
    let after = results(&sandbox);
    assert_eq!(column(&sandbox, "status"), ["proved", "proved"]);
    assert_eq!(after[0]["points"].as_array().unwrap().len(), 11);
    assert_eq!(after[1], before[1]);
    batch(&sandbox, &["--time-limit", "999"])
        .exits(0)
        .complains("0 curves to run");

    let certificate = format!("run/{}", after[0]["certificate"].as_str().unwrap());
    assert!(certificate.contains(after[0]["digest"].as_str().unwrap()));
    sandbox.run("g2cert-check", &[&certificate]).exits(0);

    // A merge keeps the proof, whichever folder comes last.
    sandbox
        .g2cert(&["batch", "curves", "--out", "hasty", "--time-limit", "0"])
        .exits(0);
    sandbox
        .g2cert(&["merge", "hasty", "run", "hasty", "--out", "both"])
        .exits(0)
        .prints("2 rows, 2 proved");

    fs::write(sandbox.path(&certificate), "damaged").unwrap();
    sandbox
        .g2cert(&["merge", "run", "--out", "copy"])
        .exits(2)
        .complains("does not hold the certificate");
    fs::remove_file(sandbox.path(&certificate)).unwrap();
    batch(&sandbox, &["--time-limit", "0"])
        .exits(0)
        .complains("first is gone")
        .complains("1 curve to run");
}

#[test]
fn a_dry_run_prints_the_good_rows_and_names_the_bad() {
    let sandbox = with_curves("a\ty^2 + y = x^5\nb\ty^2 = x^3 + 1\nc\t[[1,0,0,0,0,1],[]]\n");
    let run = batch(&sandbox, &["--dry-run"]).exits(2).complains("line 2");
    assert_eq!(
        run.stdout,
        "a\t[[0,0,0,0,0,1],[1]]\nc\t[[1,0,0,0,0,1],[]]\n"
    );
    assert!(!sandbox.path("run").exists());
    batch(&sandbox, &["--dry-run", "--shard", "1/2"])
        .exits(0)
        .prints("c\t");
    batch(&sandbox, &["--shard", "3/2"])
        .exits(2)
        .complains("I/N");
}

#[test]
fn a_run_that_is_killed_again_and_again_loses_and_doubles_nothing() {
    let sandbox = with_curves(&pointless_rows(60));
    let recorded = || fs::read_to_string(sandbox.path("run/results.jsonl")).unwrap_or_default();
    for goal in [1, 10, 20, 30] {
        let _running = Running::start(&sandbox);
        eventually(|| (recorded().lines().count() >= goal).then_some(()));
    }
    let before = recorded();
    sandbox.write("run/results.jsonl", format!("{before}{}", &before[..70]));
    batch(&sandbox, &[]).exits(0);
    assert!(recorded().starts_with(&before));
    assert_eq!(column(&sandbox, "label"), row_labels(60));
}

#[test]
fn a_full_disk_stops_the_run_and_it_resumes() {
    let sandbox = with_curves(&pointless_rows(20));
    let g2cert = sandbox
        .command("g2cert", &[])
        .get_program()
        .to_str()
        .unwrap()
        .to_owned();
    let small_disk = r#"trap "" XFSZ; ulimit -f 3; exec "$0" batch curves --out run"#;
    sandbox
        .run("bash", &["-c", small_disk, &g2cert])
        .exits(2)
        .complains("cannot write");
    let kept = results(&sandbox);
    assert!((1..20).contains(&kept.len()));
    batch(&sandbox, &[]).exits(0);
    assert_eq!(column(&sandbox, "label"), row_labels(20));
    assert!(kept.iter().all(|result| results(&sandbox).contains(result)));
}

#[test]
fn a_file_that_is_no_list_of_results_is_left_alone() {
    let sandbox = with_curves(&pointless_rows(1));
    fs::create_dir(sandbox.path("run")).unwrap();
    sandbox.write("run/results.jsonl", r#"{"my": "notes"}"#);
    batch(&sandbox, &[])
        .exits(2)
        .complains("line 1 of run/results.jsonl");
    assert_eq!(sandbox.read("run/results.jsonl"), br#"{"my": "notes"}"#);
}

#[test]
fn a_second_run_is_refused_and_a_crash_is_an_outcome() {
    let sandbox = with_curves(&format!("endless\t{ENDLESS}\n{}", pointless_rows(1)));
    let mut running = Running::start(&sandbox);
    let worker = running.worker();
    batch(&sandbox, &[])
        .exits(2)
        .complains("another g2cert is writing");
    sandbox
        .run("bash", &["-c", r#"kill -KILL "$0""#, &worker])
        .exits(0);
    assert!(running.0.wait().unwrap().success());
    assert_eq!(column(&sandbox, "status"), ["incomplete", "proved"]);
    assert_eq!(results(&sandbox)[0]["obstacles"][0]["kind"], "crash");
}

#[test]
fn a_worker_does_not_outlive_its_batch() {
    let sandbox = with_curves(ENDLESS);
    let worker = Running::start(&sandbox).worker();
    let state = || fs::read_to_string(format!("/proc/{worker}/status"));
    eventually(|| {
        state()
            .map_or(true, |state| state.contains("zombie"))
            .then_some(())
    });
    assert!(results(&sandbox).is_empty());
}

#[test]
fn the_memory_limit_is_an_outcome() {
    let sandbox = with_curves(ENDLESS);
    batch(&sandbox, &["--memory-limit", "1M"])
        .exits(0)
        .prints("memory 1");
    assert_eq!(results(&sandbox)[0]["obstacles"][0]["kind"], "memory");
    batch(&sandbox, &["--memory-limit", "2M"])
        .exits(0)
        .complains("1 curve to run");
    assert_eq!(results(&sandbox).len(), 1);
}

#[test]
fn shards_merge_into_the_whole() {
    let sandbox = with_curves(&pointless_rows(10));
    for (shard, folder, rows) in [
        ("1/3", "a", "4 rows"),
        ("2/3", "b", "3 rows"),
        ("3/3", "c", "3 rows"),
        ("0/3", "c", "3 rows"),
    ] {
        sandbox
            .g2cert(&["batch", "curves", "--shard", shard, "--out", folder])
            .exits(0)
            .prints(rows);
    }
    sandbox
        .g2cert(&["merge", "a", "absent", "--out", "run"])
        .exits(2)
        .complains("absent");
    for _ in 0..2 {
        sandbox
            .g2cert(&["merge", "c", "a", "b", "--out", "run"])
            .exits(0)
            .prints("10 rows");
    }
    assert_eq!(column(&sandbox, "label"), row_labels(10));
    batch(&sandbox, &[])
        .exits(0)
        .complains("0 curves to run, 10 already recorded");
}

#[test]
fn a_curve_that_ended_by_itself_waits_for_another_program() {
    let sandbox = with_curves(&format!("a\t{QUICK}\n"));
    batch(&sandbox, &["--time-limit", "0"]).exits(0);
    // The result of a run that met a rank obstacle long before its limit.
    let mut result = results(&sandbox).remove(0);
    result["obstacles"] = serde_json::json!([{"kind": "rank", "twist": null, "detail": ""}]);
    result["settings"]["time_limit"] = 30.into();
    result["seconds"] = 1.into();
    let rerun = |result: &Value, options: &[&str]| {
        sandbox.write("run/results.jsonl", format!("{result}\n"));
        batch(&sandbox, options).exits(0)
    };
    rerun(&result, &[])
        .complains("0 curves to run")
        .complains("--retry");
    rerun(&result, &["--retry"]).complains("1 curve to run");
    result["program"] = "0.1.1+000000000000".into();
    result["certificate"] = Value::Null;
    rerun(&result, &["--time-limit", "30"]).complains("0 curves to run");
    rerun(&result, &[]).complains("1 curve to run");
}

#[test]
fn the_slurm_script_follows_either_request_for_memory() {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/cluster/batch.sbatch");
    // Slurm takes only one of --mem and --mem-per-cpu, so the choice is the user's.
    assert!(
        !fs::read_to_string(script)
            .unwrap()
            .contains("#SBATCH --mem")
    );
    for (variable, megabytes) in [
        ("SLURM_MEM_PER_CPU", "2000"),
        ("SLURM_MEM_PER_NODE", "8000"),
    ] {
        let sandbox = Sandbox::new();
        let mut command = sandbox.command("bash", &[script, "curves", "run"]);
        command.env_remove("SLURM_MEM_PER_CPU").envs([
            ("G2CERT", "echo"),
            ("SLURM_ARRAY_TASK_ID", "2"),
            ("SLURM_ARRAY_TASK_COUNT", "3"),
            ("SLURM_CPUS_PER_TASK", "4"),
            (variable, megabytes),
        ]);
        Run::of(&mut command)
            .exits(0)
            .prints("--shard 2/3 --jobs 4 --memory-limit 1800M");
    }
}
