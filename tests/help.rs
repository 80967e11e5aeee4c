//! The help, the completions and the manual page.

use crate::support::{Sandbox, stored};

fn commands(sandbox: &Sandbox) -> Vec<String> {
    let help = sandbox
        .g2cert(&["--help"])
        .exits(0)
        .prints("Exit status")
        .stdout;
    let lines = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let entries = lines
        .take_while(|line| !line.is_empty())
        .filter(|line| !line.starts_with("   "));
    let names = entries.filter_map(|line| line.split_whitespace().next());
    names
        .filter(|&name| name != "help")
        .map(String::from)
        .collect()
}

#[test]
fn every_command_has_examples_a_completion_and_a_section_of_the_manual() {
    let sandbox = Sandbox::new();
    let completions = sandbox.g2cert(&["completions", "bash"]).exits(0).stdout;
    let manual = sandbox
        .g2cert(&["man"])
        .exits(0)
        .prints(".TH g2cert 1")
        .stdout;
    let commands = commands(&sandbox);
    assert!(commands.contains(&"dump".to_owned()));
    for command in commands {
        sandbox
            .g2cert(&[&command, "--help"])
            .exits(0)
            .prints("Example");
        assert!(
            completions.contains(&format!("g2cert,{command})")),
            "{command}"
        );
        assert!(
            manual.contains(&format!(".SH \"G2CERT {}\"", command.to_uppercase())),
            "{command}"
        );
    }
    sandbox.write("completions.bash", completions);
    sandbox.run("bash", &["-n", "completions.bash"]).exits(0);
}

#[test]
fn bad_usage_exits_with_2() {
    let sandbox = Sandbox::new();
    sandbox.g2cert(&[]).exits(2).complains("Usage");
    sandbox.g2cert(&["dmup"]).exits(2).complains("dump");
}

#[test]
fn check_and_verify_run_the_checker() {
    let (sandbox, partial) = (Sandbox::new(), stored("v1-partial-rank.cert"));
    let verdict = sandbox.run("g2cert-check", &["--json", &partial]).exits(3);
    for command in ["check", "verify"] {
        let run = sandbox.g2cert(&[command, "--json", &partial]).exits(3);
        assert_eq!(run.stdout, verdict.stdout);
    }
}

#[test]
fn the_readme_s_file_of_curves_exists() {
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/curves.txt");
    let run = Sandbox::new().g2cert(&["batch", examples, "--dry-run"]);
    run.exits(0).prints("diophantus\t[[1,0,1,0,0,0,1],[]]");
}
