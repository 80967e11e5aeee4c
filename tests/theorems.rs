//! Curves whose rational points are known from elsewhere: from Hast's paper, from the authors that
//! a test names, or from `ratpoints` to height 30,000.

use crate::support::{Sandbox, point_set};
use serde_json::{Value, json};
use std::collections::BTreeSet;

const FIRST: &str = "[[0,1,1,-2,-1,1],[1]]";
const SECOND: &str = "[[0,0,1,-2,-2,1],[1,1,1]]";

#[rustfmt::skip]
const FIRST_POINTS: [[i64; 3]; 11] = [
    [1, 0, 0], [0, 0, 1], [-1, 0, 1], [0, -1, 1], [1, 0, 1], [-1, -1, 1], [1, -1, 1], [2, 2, 1],
    [2, -3, 1], [-3, 6, 4], [-3, -70, 4],
];

#[rustfmt::skip]
const SECOND_POINTS: [[i64; 3]; 15] = [
    [1, 0, 0], [0, 0, 1], [-1, 0, 1], [0, -1, 1], [-1, -1, 1], [1, -1, 1], [1, -2, 1], [2, -3, 1],
    [2, -4, 1], [-1, 6, 4], [1, 6, 9], [3, -22, 4], [-1, -58, 4], [3, -126, 4], [1, -825, 9],
];

/// Runs the prover, expects this exit code of it and of the checker, and returns the prover's JSON.
fn run(arguments: &[&str], code: i32) -> Value {
    let sandbox = Sandbox::new();
    let arguments = [&["prove", "--json", "-o", "c.cert"], arguments].concat();
    let result = sandbox.g2cert(&arguments).exits(code).json();
    let verdict = sandbox
        .run("g2cert-check", &["c.cert", "--json"])
        .exits(code)
        .json();
    assert_eq!(verdict["points"], result["points"]);
    result
}

fn prove(arguments: &[&str]) -> Value {
    run(arguments, 0)
}

fn twists(result: &Value) -> impl Iterator<Item = &Value> {
    result["twists"].as_array().unwrap().iter()
}

fn sorted(result: &Value, key: &str) -> Vec<u64> {
    let mut values: Vec<u64> = twists(result)
        .filter_map(|twist| twist[key].as_u64())
        .collect();
    values.sort();
    values
}

/// The x-coordinates of each twist, in no order.
fn assert_fibres(result: &Value, expected: &[&[&str]]) {
    let fibre = |twist: &Value| {
        twist["x"]
            .as_array()
            .unwrap()
            .iter()
            .map(|x| x.as_str().unwrap().to_owned())
            .collect()
    };
    let found: BTreeSet<BTreeSet<String>> = twists(result).map(fibre).collect();
    let expected = expected
        .iter()
        .map(|fibre| fibre.iter().map(|x| x.to_string()).collect());
    assert_eq!(found, expected.collect());
}

/// The x-coordinates of all twists together, and the number of points.
fn assert_abscissae(result: &Value, expected: &[&str], points: usize) {
    let found = twists(result).flat_map(|twist| twist["x"].as_array().unwrap());
    let found: BTreeSet<&str> = found.map(|x| x.as_str().unwrap()).collect();
    assert_eq!(found, expected.iter().copied().collect());
    assert_eq!(point_set(&result["points"]).len(), points);
}

#[test]
fn the_first_theorem() {
    // By published methods alone it assumes GRH, as the paper's first proof does.
    let result = prove(&[FIRST, "--avoid-unrefereed"]);
    assert_eq!(point_set(&result["points"]), FIRST_POINTS.into());
    assert_eq!(sorted(&result, "rank"), [3, 3, 4]);
    assert_fibres(&result, &[&["oo", "2"], &["1", "-3/4"], &["0", "-1"]]);
    let [assumption] = &result["assumptions"].as_array().unwrap()[..] else {
        panic!("{result}")
    };
    assert_eq!(assumption["field"].as_array().unwrap().len(), 16);
}

#[test]
fn the_sieve_finds_what_the_search_missed() {
    let result = prove(&[FIRST, "--search-height", "1"]);
    assert_eq!(point_set(&result["points"]), FIRST_POINTS.into());
}

#[test]
fn the_second_theorem_needs_the_pairing() {
    let result = prove(&[SECOND]);
    assert_eq!(point_set(&result["points"]), SECOND_POINTS.into());
    assert_eq!(sorted(&result, "rank"), [1, 3, 3, 3, 3]);
    assert_eq!(sorted(&result, "selmer_rank"), [3; 5]);
}

#[test]
fn the_covers_have_the_papers_points() {
    let first: [&[&str]; 3] = [&["oo", "2"], &["1", "-3/4", "-59/60"], &["0", "-1"]];
    assert_fibres(&prove(&[FIRST, "--twist-points"]), &first);
    let second: [&[&str]; 5] = [
        &["oo"],
        &["2"],
        &["1", "1/9"],
        &["-1", "3215/3361"],
        &["0", "3/4", "-1/4"],
    ];
    assert_fibres(&prove(&[SECOND, "--twist-points"]), &second);
}

#[test]
fn the_generator_that_the_paper_could_not_find() {
    let result = prove(&["[[0,0,-2,2,-1],[1,0,0,1]]"]);
    assert_abscissae(&result, &["oo", "-3", "0", "1", "2", "1/2"], 11);
    assert_eq!(sorted(&result, "rank")[0], 1);
}

#[test]
fn the_twist_that_the_paper_could_not_empty() {
    let result = prove(&["[[30,-77,69,-23,0,1],[1]]"]);
    assert_abscissae(&result, &["oo", "-3", "0", "1", "2", "3"], 11);
    assert_eq!(
        twists(&result)
            .filter(|twist| twist["x"] == json!([]))
            .count(),
        1
    );
}

#[test]
fn gordon_and_grants_curve_needs_no_assumption() {
    let result = prove(&["y^2 = x(x-1)(x-2)(x-5)(x-6)"]);
    assert_abscissae(&result, &["oo", "0", "1", "2", "5", "6", "3", "10"], 10);
    assert_eq!(result["assumptions"], json!([]));
}

/// One of its fields is Galois of degree 8. The points are those of Hast's results for 122000.a.
#[test]
fn a_quintic_with_a_dihedral_factor() {
    let result = prove(&["[[1,3,-1,-7,-2,2],[0,1]]", "--time-limit", "60"]);
    assert_abscissae(&result, &["oo", "-1", "0", "-1/2", "4"], 8);
}

/// The LMFDB's 492871.a. Its J has rank 3, and a sieve that leaps to its modulus runs out of room.
#[test]
fn a_sieve_that_needs_a_planned_order() {
    let result = prove(&["[[0,0,9,0,-4,1],[1,1]]"]);
    assert_abscissae(&result, &["oo", "-1", "0", "2", "3", "1/4"], 11);
}

/// Problem VI.17 of Diophantus' Arithmetica. Wetherell's thesis (1997) has the rank and the points.
#[test]
fn wetherells_curve_has_eight_points() {
    let result = prove(&["y^2 = x^6 + x^2 + 1"]);
    let upper = [[1, 1, 0], [0, 1, 1], [1, 9, 2], [-1, 9, 2]];
    let points = upper.iter().flat_map(|&[x, y, z]| [[x, y, z], [x, -y, z]]);
    assert_eq!(point_set(&result["points"]), points.collect());
    assert_eq!(result["jacobian"]["rank"], 2);
}

/// From Bruin and Stoll (2008). It has points everywhere locally, and a twist survives the descent.
#[test]
fn bruin_and_stolls_curve_has_no_point() {
    let result = prove(&["[[3,2,-2,0,-2,1,-3],[]]"]);
    assert_eq!(result["points"], json!([]));
    assert_eq!(result["jacobian"]["rank"], 1);
    assert_fibres(&result, &[&[]]);
}

/// One of its twists has rank 5 over the quintic field.
const RANK_FIVE: &str = "y^2 = x^6 + 4x^5 - 4x^4 - 8x^3 + 4x^2 + 4x";

/// 705035.a.705035.1 of the LMFDB. Its field of degree 10 has so large a discriminant that no small
/// factor base finds a point on its conics.
#[test]
fn the_restricted_pairing_works_over_a_field_of_large_discriminant() {
    let result = prove(&["[[2,7,1,-7,0,1],[1,0,1]]"]);
    // `ratpoints` finds (0, ±3) and (2, ±3) on y² = 4f + h².
    let points = [[1, 0, 0], [0, 1, 1], [0, -2, 1], [2, -1, 1], [2, -4, 1]];
    assert_eq!(point_set(&result["points"]), points.into());
    assert_eq!(result["unrefereed"][1], "restricted-pairing");
}

#[test]
fn the_quotient_over_a_field_of_degree_ten_gets_past_a_rank_of_five() {
    // As `ratpoints` finds them.
    let upper = [
        [1, 1, 0],
        [0, 0, 1],
        [-1, 1, 1],
        [1, 1, 1],
        [1, 11, 2],
        [-9, 69, 2],
    ];
    let points = upper.iter().flat_map(|&[x, y, z]| [[x, y, z], [x, -y, z]]);
    assert_eq!(point_set(&prove(&[RANK_FIVE])["points"]), points.collect());
}

#[test]
fn a_rank_of_five_is_named_as_the_obstacle() {
    // The whole of a twist can be proved only over the field of degree 5.
    let result = run(&[RANK_FIVE, "--twist-points"], 3);
    assert_eq!(result["status"], "incomplete");
    let [obstacle] = &result["obstacles"].as_array().unwrap()[..] else {
        panic!("{result}")
    };
    assert_eq!(obstacle["kind"], "rank");
    assert_eq!(
        result["twists"][obstacle["twist"].as_u64().unwrap() as usize]["rank"],
        5
    );
}

#[test]
fn a_time_limit_leaves_a_partial_certificate() {
    let result = run(&[SECOND, "--time-limit", "0.02"], 3);
    let obstacles = result["obstacles"].as_array().unwrap();
    assert!(obstacles.iter().any(|obstacle| obstacle["kind"] == "time"));
}

#[test]
fn the_certificate_does_not_depend_on_the_threads() {
    let sandbox = Sandbox::new();
    let certificate = |threads: &str| {
        let mut command = sandbox.command("g2cert", &["prove", SECOND, "-o", threads]);
        assert!(
            command
                .env("RAYON_NUM_THREADS", threads)
                .output()
                .unwrap()
                .status
                .success()
        );
        sandbox.read(threads)
    };
    assert!(certificate("1") == certificate("5"));
}
