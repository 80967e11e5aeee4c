//! A certificate for people and for other systems.

use crate::support::{
    FIRST_THEOREM, FIRST_THEOREM_POINTS, Sandbox, lacks, stored, with_first_theorem,
};

/// Runs `gp` on a file and then on these statements, and returns what it prints.
pub fn gp(sandbox: &Sandbox, file: &str, statements: &str) -> String {
    sandbox.write("test.gp", format!("read(\"{file}\");\n{statements}\n"));
    let run = sandbox.run("gp", &["-q", "-f", "test.gp"]).exits(0);
    assert_eq!(run.stderr, "");
    run.stdout.trim().to_owned()
}

#[test]
fn the_first_theorem_in_text_and_html() {
    let sandbox = with_first_theorem();
    let text = sandbox.g2cert(&["explain", "c.cert"]).exits(0).stdout;
    let words = text.split_whitespace().collect::<Vec<_>>().join(" ");
    for phrase in [
        "y^2 + y = x^5 - x^4 - 2x^3 + x^2 + x",
        "Assuming GRH, C has exactly 11 rational points",
        "(-3 : -70 : 4)",
        "t^15",
        "J(Q) has rank 2",
        "leaves 3 twists",
        "Chabauty's method at p =",
        "to precision",
    ] {
        assert!(words.contains(phrase), "no {phrase:?} in:\n{text}");
    }
    sandbox
        .g2cert(&["explain", "c.cert", "-o", "proof.HTML"])
        .exits(0);
    let page = String::from_utf8(sandbox.read("proof.HTML")).unwrap();
    assert!(page.starts_with("<!DOCTYPE html>") && page.contains("(−3 : −70 : 4)"));
    for outside in ["http", "src=", "href=", "<script", "$"] {
        assert!(!page.contains(outside), "{outside}");
    }
}

#[test]
fn the_latex_compiles() {
    if lacks("pdflatex") {
        return;
    }
    let sandbox = with_first_theorem();
    let huge = "y^2 = x^6 + x + 10^300";
    sandbox
        .g2cert(&["prove", huge, "--time-limit", "0", "-o", "partial.cert"])
        .exits(3);
    sandbox
        .g2cert(&["explain", "c.cert", "-o", "complete.tex"])
        .exits(0);
    sandbox
        .g2cert(&["explain", "partial.cert", "-o", "partial.tex"])
        .exits(3);
    let points = sandbox
        .g2cert(&["export", "c.cert", "--format", "latex"])
        .exits(0)
        .stdout;
    let preamble = r"\documentclass{article}\usepackage{amsmath,amssymb}\begin{document}";
    sandbox.write(
        "points.tex",
        format!("{preamble}\n{points}\\end{{document}}"),
    );
    let others = [
        "v2-five-cycles",
        "v2-no-twist",
        "v2-insoluble",
        "v2-rank-zero-quotient",
        "v2-bielliptic-rank",
        "v2-degree-45",
        "v1-two-adic",
        "v2-subfield-control",
    ];
    for name in others {
        let (certificate, output) = (stored(&format!("{name}.cert")), format!("{name}.tex"));
        sandbox
            .g2cert(&["explain", &certificate, "-o", &output])
            .exits(0);
    }
    for name in ["complete", "partial", "points"].iter().chain(&others) {
        let file = &format!("{name}.tex");
        assert!(sandbox.read(file).is_ascii(), "{file}");
        let run = sandbox.run(
            "pdflatex",
            &["-interaction=nonstopmode", "-halt-on-error", file],
        );
        assert!(!run.exits(0).stdout.contains("Overfull"), "{file}");
    }
}

#[test]
fn a_partial_certificate_says_what_to_try() {
    let sandbox = Sandbox::new();
    sandbox
        .g2cert(&["prove", FIRST_THEOREM, "--time-limit", "0", "-o", "c.cert"])
        .exits(3);
    let run = sandbox.g2cert(&["explain", "c.cert"]).exits(3);
    assert!(
        !run.prints("What is open")
            .prints("--time-limit")
            .stdout
            .contains("exactly")
    );
    sandbox
        .g2cert(&["export", "c.cert", "--format", "lmfdb"])
        .exits(3)
        .prints("\"rat_pts_v\":false");
}

#[test]
fn nothing_is_said_of_a_forged_certificate() {
    let sandbox = with_first_theorem();
    let mut forged = sandbox.g2cert(&["dump", "c.cert"]).exits(0).json();
    forged["claim"]["points"].as_array_mut().unwrap().pop();
    sandbox.write("forged.json", forged.to_string());
    sandbox
        .g2cert(&["pack", "forged.json", "-o", "forged.cert"])
        .exits(0);
    for command in [
        &["explain", "forged.cert"][..],
        &["export", "forged.cert", "--format", "gp"],
    ] {
        let run = sandbox
            .g2cert(command)
            .exits(1)
            .complains("not a valid certificate");
        assert_eq!(run.stdout, "");
    }
}

#[test]
fn gp_agrees_with_the_exported_points_and_twists() {
    if lacks("gp") {
        return;
    }
    let sandbox = with_first_theorem();
    sandbox
        .g2cert(&[
            "export", "c.cert", "--format", "gp", "--twists", "-o", "c.gp",
        ])
        .exits(0);
    let statements = r#"
        print(Set(points) == Set(PAPER));
        affine = [[p[1]/p[3], p[2]/p[3]^3] | p <- points, p[3]];
        print(Set(affine) == Set(hyperellratpoints(C, 1000)));
        twists = [[Z1, Z1_map, Z1_points], [Z2, Z2_map, Z2_points], [Z3, Z3_map, Z3_points]];
        print(Set(concat([[substvec(t[1], v, p) | p <- t[3]] | t <- twists])));
        image(m) = if(m[2], m[1]/m[2], oo);
        print(Set(concat([[image(substvec(t[2], v, p)) | p <- t[3]] | t <- twists])));
        curves = [[E1, E1_points], [E2, E2_points], [E3, E3_points]];
        print(Set(concat([[ellisoncurve(e[1], p) | p <- e[2]] | e <- curves])));
        print(vecsort([#e[2] | e <- curves]));
    "#;
    let printed = gp(
        &sandbox,
        "c.gp",
        &statements.replace("PAPER", &format!("{FIRST_THEOREM_POINTS:?}")),
    );
    assert_eq!(
        printed,
        "1\n1\n[[0, 0, 0]]\n[-1, 0, 1, 2, -3/4, +oo]\n[1]\n[3, 3, 4]"
    );
}

#[test]
fn exported_points_read_back_as_a_true_claim() {
    let sandbox = Sandbox::new();
    let curve = "y^2 + xy = x^5 - x^2/4 + 1";
    sandbox.g2cert(&["prove", curve, "-o", "c.cert"]).exits(0);
    for format in ["magma", "sage", "gp"] {
        let code = sandbox
            .g2cert(&["export", "c.cert", "--format", format])
            .exits(0)
            .stdout;
        let points = code
            .lines()
            .find(|line| line.starts_with("points"))
            .unwrap();
        let definition = code.lines().find(|line| line.starts_with("C ")).unwrap();
        let definition = if format == "gp" {
            &definition["C = ".len()..]
        } else {
            definition
        };
        sandbox
            .g2cert(&["audit", definition, "--points", points])
            .exits(0);
    }
    let label = "a \"quoted\" label";
    sandbox
        .g2cert(&[
            "export", "c.cert", "--format", "lmfdb", "--label", label, "-o", "row.json",
        ])
        .exits(0);
    sandbox.write("curves.tsv", format!("{label}\t{curve}"));
    sandbox
        .g2cert(&["audit", "row.json", "--database", "curves.tsv"])
        .exits(0)
        .prints(label);
}

/// The explanation of a certificate, on one line.
fn explained(sandbox: &Sandbox, file: &str, exit: i32) -> String {
    let text = sandbox.g2cert(&["explain", file]).exits(exit).stdout;
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn each_kind_of_proof_on_a_sextic_is_explained() {
    // Flynn, Poonen and Schaefer found rank 1, no torsion, and an irreducible sextic.
    let five_cycles = [
        "exactly 6 rational points",
        "a field of degree 6",
        "modulo squares and rational scalars",
        "κ = 1",
        "rank at most 0 + 1 - 0 = 1",
        "genus 17",
        "class of degree 1",
        "Chabauty's method at p =",
    ];
    for (name, phrases) in [
        ("v2-five-cycles.cert", &five_cycles[..]),
        (
            "v2-no-twist.cert",
            &["C has no rational point", "no twist survives"],
        ),
        (
            "v2-insoluble.cert",
            &["C has no rational point", "Let p = 3"],
        ),
    ] {
        let words = explained(&Sandbox::new(), &stored(name), 0);
        for phrase in phrases {
            assert!(words.contains(phrase), "no {phrase:?} in:\n{words}");
        }
        assert!(!words.contains("genus 5"));
    }
}

#[test]
fn an_open_sextic_gets_advice_for_each_kind_of_obstacle() {
    let sandbox = Sandbox::new();
    let dump = sandbox.g2cert(&["dump", &stored("v2-five-cycles.cert")]);
    let mut open = dump.exits(0).json();
    open["descent"]["twists"][0]["settlement"] = serde_json::Value::Null;
    for (kind, advice) in [
        ("rank", "quadratic Chabauty"),
        ("generators", "points found on J"),
        ("selmer-gap", "Tate–Shafarevich"),
        ("empty-twist", "could not be shown empty"),
        ("chabauty", "no primes were found"),
        ("descent", "could not be carried out"),
        ("time", "time ran out"),
        ("memory", "memory ran out"),
        ("no-weierstrass-point", "run g2cert prove again"),
    ] {
        open["obstacles"] = serde_json::json!([{"kind": kind, "twist": 0}]);
        sandbox.write("open.json", open.to_string());
        sandbox
            .g2cert(&["pack", "open.json", "-o", "open.cert"])
            .exits(0);
        let words = explained(&sandbox, "open.cert", 3);
        assert!(
            words.contains("lies on the twist δ_1") && words.contains(advice),
            "{words}"
        );
    }
}

#[test]
fn gp_agrees_with_the_export_of_a_sextic() {
    if lacks("gp") {
        return;
    }
    let sandbox = Sandbox::new();
    let export = |name| {
        let file = stored(name);
        let arguments = ["export", &file, "--format", "gp", "--twists", "-o", "c.gp"];
        sandbox.g2cert(&arguments).exits(0);
    };
    export("v2-five-cycles.cert");
    let statements = r#"
        affine = [[p[1]/p[3], p[2]/p[3]^3] | p <- points, p[3]];
        print(Set(affine) == Set(hyperellratpoints(C, 1000)));
        print(Set([substvec(Z1, v, p) | p <- Z1_points]));
        image(m) = if(m[2], m[1]/m[2], oo);
        print(Set([image(substvec(Z1_map, v, p)) | p <- Z1_points]));
    "#;
    assert_eq!(
        gp(&sandbox, "c.gp", statements),
        "1\n[[0, 0, 0, 0]]\n[-3, 0, +oo]"
    );
    for name in ["v2-no-twist.cert", "v2-insoluble.cert"] {
        export(name);
        assert_eq!(gp(&sandbox, "c.gp", "print(points)"), "[]");
    }
}

#[test]
fn quadratic_pairs_of_roots_are_explained_and_exported() {
    // These two were put together with PARI/GP, generators of E included.
    for (name, twist) in [("split-sextic", 2), ("finite-pair", 1)] {
        let folder = env!("CARGO_MANIFEST_DIR");
        let file = format!("{folder}/../checker/tests/fixtures/{name}.cert");
        let sandbox = Sandbox::new();
        let words = explained(&sandbox, &file, 0);
        for phrase in [
            "q_1 is quadratic",
            "y^2 = δ_q h(x)",
            "whole 2-Selmer group",
            "slope",
        ] {
            assert!(words.contains(phrase), "no {phrase:?} in:\n{words}");
        }
        if !lacks("gp") {
            let arguments = ["export", &file, "--format", "gp", "--twists", "-o", "c.gp"];
            sandbox.g2cert(&arguments).exits(0);
            let statement = format!("print(ellisoncurve(E{twist}, E{twist}_points))");
            assert_eq!(gp(&sandbox, "c.gp", &statement), "[1, 1]");
        }
    }
}

#[test]
fn every_export_reads_back_with_its_points() {
    let sandbox = with_first_theorem();
    for options in [
        "magma",
        "sage",
        "gp",
        "latex",
        "lmfdb",
        "affine",
        "csv",
        "magma --twists",
        "sage --twists",
        "gp --twists",
    ] {
        let command = format!("export c.cert -o export --format {options}");
        sandbox.g2cert(&Vec::from_iter(command.split(' '))).exits(0);
        let read = sandbox.g2cert(&["batch", "export", "--dry-run"]).exits(0);
        let curves: Vec<_> = read
            .stdout
            .lines()
            .map(|row| row.split('\t').nth(1))
            .collect();
        assert_eq!(curves, [Some(FIRST_THEOREM)], "{options}");
        // With no time the claim stays undecided, but a point that was misread would refute it.
        for claim in [&["export"][..], &["export", "--points", "export"]] {
            let arguments = [&["audit", "--json", "--time-limit", "0"], claim].concat();
            let verdict = sandbox.g2cert(&arguments).exits(3).json();
            assert_eq!(verdict["missing"], serde_json::json!([]), "{options}");
        }
    }
}

#[test]
fn points_are_printed_as_affine_pairs() {
    // Wetherell's points on Diophantus' curve.
    let run =
        Sandbox::new().g2cert(&["export", &stored("v2-wetherell.cert"), "--format", "affine"]);
    let run = run.exits(0).prints("C: y^2 = x^6 + x^2 + 1");
    for point in [
        "oo+",
        "oo-",
        "(0, 1)",
        "(0, -1)",
        "(1/2, 9/8)",
        "(-1/2, -9/8)",
    ] {
        assert!(run.stdout.contains(point), "{point}");
    }
}
