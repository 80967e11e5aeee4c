//! The `g2cert-check` binary.

use crate::fixtures::file;
use serde_json::{Value, json};
use std::path::PathBuf;
use std::process::{Command, Output};

fn run(flags: &[&str], files: &[PathBuf]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_g2cert-check"));
    command.args(flags).args(files).output().unwrap()
}

fn lines(output: &Output) -> Vec<Value> {
    let text = std::str::from_utf8(&output.stdout).unwrap();
    text.lines()
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

#[test]
fn it_prints_the_theorem() {
    let output = run(&["--deny-grh"], &[file("split")]);
    let text = String::from_utf8(output.stdout).unwrap();
    assert_eq!(output.status.code(), Some(0));
    let statement = "y^2 = x^5 - 14*x^4 + 65*x^3 - 112*x^2 + 60*x has exactly 10 rational points";
    for part in [statement, "(10 : -120 : 1)", "assumes nothing"] {
        assert!(text.contains(part), "{text}");
    }
}

#[test]
fn it_prints_what_is_proved_of_each_twist() {
    let text = |name| String::from_utf8(run(&[], &[file(name)]).stdout).unwrap();
    assert!(text("quintic").contains("y^2 = x^5 - x^4 + x^3 + x^2 - 2*x + 1 has"));
    let (whole, partial) = (text("twist-points"), text("empty-twist"));
    assert!(whole.contains("Twist 0 has its points over x in {∞, 0, ") && !whole.contains("open"));
    assert!(partial.contains("has at least") && partial.contains("is open"));
}

#[test]
fn a_file_past_the_limit_is_not_called_false() {
    let large = tempfile::NamedTempFile::new().unwrap();
    let size = g2cert_check::limits::FILE_BYTES as u64 + 1;
    large.as_file().set_len(size).unwrap();
    let output = run(&["--json"], &[large.path().into()]);
    assert_eq!(output.status.code(), Some(2));
    assert_eq!(lines(&output)[0]["outcome"], "past-limit");
}

#[test]
#[cfg(target_os = "linux")]
fn a_verdict_that_cannot_be_written_is_an_error() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_g2cert-check"));
    let full = std::fs::File::create("/dev/full").unwrap();
    let output = command.arg(file("split")).stdout(full).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
}

#[test]
fn each_file_gets_a_line_and_the_worst_sets_the_status() {
    let folder = tempfile::tempdir().unwrap();
    let [missing, text] = ["missing.cert", "text.cert"].map(|name| folder.path().join(name));
    std::fs::write(&text, "y^2 = x^5 + 1").unwrap();
    let files = [file("split"), file("split-twist-points"), missing, text];
    for (count, status) in [(1, 0), (2, 3), (3, 2), (4, 1)] {
        assert_eq!(run(&[], &files[..count]).status.code(), Some(status));
    }
    let lines = lines(&run(&["--json"], &files));
    let verdicts = lines.iter().map(|line| &line["verdict"]);
    assert_eq!(
        Vec::from_iter(verdicts),
        ["valid", "partial", "invalid", "invalid"]
    );
    let outcomes = Vec::from_iter(lines.iter().map(|line| &line["outcome"]));
    assert_eq!(outcomes, ["valid", "partial", "unreadable", "invalid"]);
    assert_eq!(
        lines[0]["curve"],
        json!([["0", "60", "-112", "65", "-14", "1"], []])
    );
    assert_eq!(lines[0]["points"][0], json!(["1", "0", "0"]));
    assert_eq!(lines[3]["error"]["rule"], "encoding");
}

#[test]
fn grh_can_be_refused() {
    let output = run(&["--json", "--deny-grh"], &[file("paired")]);
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(lines(&output)[0]["error"]["rule"], "deny-grh");
}

#[test]
fn the_hypothesis_is_stated_in_full() {
    let text = String::from_utf8(run(&[], &[file("paired")]).stdout).unwrap();
    assert!(text.contains("This assumes GRH for the field of x^"));
    assert!(text.contains("the Hecke L-functions of the characters of the field's class group"));
}

#[test]
fn unrefereed_criteria_are_listed_and_can_be_refused() {
    let files = [file("split"), file("two-adic")];
    let listed = lines(&run(&["--json"], &files));
    assert_eq!(listed[0]["unrefereed"], json!([]));
    assert_eq!(listed[1]["unrefereed"], json!(["two-adic"]));
    let controlled = lines(&run(&["--json"], &[file("controlled")]));
    assert_eq!(controlled[0]["unrefereed"], json!(["pair-control"]));
    let text = String::from_utf8(run(&[], &files).stdout).unwrap();
    let sentence = "This rests on Chabauty at 2, which is new and not refereed";
    assert_eq!(text.matches(sentence).count(), 1, "{text}");

    let output = run(&["--json", "--deny-unrefereed"], &files);
    assert_eq!(output.status.code(), Some(1));
    let [old, new] = &lines(&output)[..] else {
        panic!("{output:?}");
    };
    assert_eq!([&old["outcome"], &new["outcome"]], ["valid", "denied"]);
    assert_eq!(new["verdict"], "invalid");
    assert_eq!(new["error"]["rule"], "deny-unrefereed");
}

#[test]
fn the_check_of_a_folder_ends_with_totals() {
    let folder = tempfile::tempdir().unwrap();
    for (name, fixture) in [("a", "split"), ("b", "split"), ("c", "empty-twist")] {
        std::fs::copy(file(fixture), folder.path().join(format!("{name}.cert"))).unwrap();
    }
    std::fs::write(folder.path().join("d.cert"), "").unwrap();
    let totals = "Total 4: 2 valid, 1 partial, 0 unreadable, 0 past-limit, 0 denied, 1 invalid\n";
    let arguments = [folder.path().to_owned()];
    assert!(run(&[], &arguments).stdout.ends_with(totals.as_bytes()));
    let output = run(&["--json"], &arguments);
    assert_eq!(lines(&output).len(), 4);
    assert_eq!(output.stderr, totals.as_bytes());
}

/// A line feed, a carriage return, two ways to start an escape code, a line separator, and a
/// reversal of the direction of writing.
const STEERING: [char; 6] = ['\n', '\r', '\x1b', '\u{9b}', '\u{2028}', '\u{202e}'];

#[track_caller]
fn assert_nothing_is_forged(output: &Output) {
    let text = String::from_utf8([&output.stdout[..], &output.stderr].concat()).unwrap();
    assert!(text.contains("forged"), "{text}");
    for line in text.split('\n') {
        assert!(
            !line.contains(STEERING) && !line.starts_with("forged"),
            "{line:?}"
        );
    }
}

#[test]
#[cfg(unix)]
fn a_file_name_cannot_forge_a_line() {
    let folder = tempfile::tempdir().unwrap();
    let name = String::from_iter(STEERING.map(|c| format!("{c}forged: valid")));
    let [partial, empty] =
        ["a", "b"].map(|start| folder.path().join(format!("{start}{name}.cert")));
    std::fs::copy(file("empty-twist"), &partial).unwrap();
    std::fs::write(&empty, "").unwrap();
    for path in [
        partial.clone(),
        empty,
        folder.path().into(),
        format!("--{name}").into(),
    ] {
        for flags in [&[][..], &["--json"]] {
            assert_nothing_is_forged(&run(flags, std::slice::from_ref(&path)));
        }
    }
    let exact = json!(partial);
    assert_eq!(lines(&run(&["--json"], &[partial]))[0]["file"], exact);
}

#[test]
fn a_key_or_an_index_cannot_forge_a_line() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("c.cert");
    for steering in STEERING {
        let key = format!("{steering}forged");
        let body = [&[0xa1, 0x60 + key.len() as u8], key.as_bytes(), &[0]].concat();
        std::fs::write(&path, crate::format::sealed(&body)).unwrap();
        assert_nothing_is_forged(&run(&[], std::slice::from_ref(&path)));
        let entry = json!({"label": "a", "eqn": "", "rat_pts": [], "rat_pts_v": true,
            "assumes_grh": false, "certificate": key});
        std::fs::write(folder.path().join("index.jsonl"), entry.to_string()).unwrap();
        assert_nothing_is_forged(&run(&[], &[folder.path().into()]));
    }
}
