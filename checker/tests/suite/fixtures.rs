//! True certificates, frozen so that the forgeries can point into them.

use g2cert_check::certificate::{Certificate, Stored, decode};
use g2cert_check::{Abscissa, Route, TwistResult, verify};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

/// Those that take at most some tens of milliseconds to check.
pub const QUICK: [&str; 4] = ["split", "split-twist-points", "twist-points", "empty-twist"];
pub const FORMAT_2: [&str; 6] = [
    "insoluble",
    "sextic",
    "split-sextic",
    "finite-pair",
    "rank-zero",
    "rank-zero-paired",
];
pub const SLOW: [&str; 16] = [
    "controlled",
    "tower",
    "quartic",
    "quintic",
    "paired",
    "degree-15",
    "two-adic",
    "unconditional",
    "index-prime",
    "irreducible",
    "no-odd-class",
    "wetherell",
    "paired-quadratic",
    "slope",
    "two-quotients",
    "restricted",
];

/// A path in the checker's folder.
pub fn path(relative: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join(relative)
}

pub fn file(name: &str) -> PathBuf {
    path(&format!("tests/fixtures/{name}.cert"))
}

pub fn bytes(name: &str) -> Vec<u8> {
    std::fs::read(file(name)).expect(name)
}

pub fn load(name: &str) -> Certificate {
    decode(&bytes(name)).unwrap()
}

/// A fixture of any format, from its file or its JSON. `NAME@2` is the upgrade of `NAME`.
pub fn stored(name: &str) -> Stored {
    if let Some(name) = name.strip_suffix("@2") {
        return Stored::V2(stored(name).upgraded().unwrap().into_owned());
    }
    match std::fs::read_to_string(file(name).with_extension("json")) {
        Ok(text) => Stored::from_json(&text).unwrap(),
        Err(_) => Stored::decode(&bytes(name)).unwrap(),
    }
}

pub fn tree(name: &str) -> Value {
    serde_json::from_str(&stored(name).to_json()).unwrap()
}

#[test]
fn an_upgraded_file_proves_the_same_theorem() {
    for name in QUICK.into_iter().chain(["two-adic"]) {
        let upgraded = Stored::decode(&stored(&format!("{name}@2")).encode()).unwrap();
        assert_eq!(upgraded.version(), 2);
        assert_eq!(upgraded.verify().unwrap(), verify(&load(name)).unwrap());
    }
}

#[test]
fn an_error_has_the_path_of_the_file_as_it_was_given() {
    let path = |name: &str, pointer: &str| {
        let mut tree = tree(name);
        *tree.pointer_mut(pointer).unwrap() = json!(["1"]);
        let error = Stored::from_json(&tree.to_string()).unwrap().verify();
        format!("/{}", error.unwrap_err().path)
    };
    for (name, pointer) in [
        ("quartic", "/descent/factors/1/resolvent/1/root"),
        ("quartic@2", "/descent/root_pairs/1/resolvent/1/root"),
        (
            "two-adic",
            "/descent/twists/0/settlement/two-adic/ordinates/1",
        ),
        (
            "two-adic@2",
            "/descent/twists/0/settlement/two-adic/discs/1/ordinate",
        ),
    ] {
        assert_eq!(path(name, pointer), pointer);
    }
}

#[test]
fn a_curve_with_no_local_point_needs_no_descent() {
    let theorem = stored("insoluble").verify().unwrap();
    assert!(theorem.complete && theorem.jacobian.is_none() && theorem.twists.is_empty());
    let text = theorem.to_string();
    assert!(text.starts_with("y^2 = 3*x^6 + 3 has no rational points.\n") && !text.contains("may"));

    let mut tree = tree("insoluble");
    tree["insoluble_at"] = Value::Null;
    let open = Stored::from_json(&tree.to_string())
        .unwrap()
        .verify()
        .unwrap();
    assert!(!open.complete && open.to_string().starts_with("No rational point of y^2 ="));
}

/// Hast's first theorem: y² + y = x⁵ − x⁴ − 2x³ + x² + x has 11 points.
#[test]
fn the_first_theorem_is_accepted() {
    let theorem = verify(&load("degree-15")).unwrap();
    assert!(theorem.complete);
    assert_eq!((theorem.points.len(), theorem.assumptions.len()), (11, 1));
    let ranks = theorem.twists.iter().map(|twist| twist.quotients[0].rank);
    assert_eq!(Vec::from_iter(ranks), [4, 3, 3].map(Some));
    assert!(
        theorem.twists[2]
            .x
            .contains(&Abscissa::Finite((-3, 4).into()))
    );
}

/// Gordon and Grant's y² = x(x − 1)(x − 2)(x − 5)(x − 6) has 10 points, and rank 1.
#[test]
fn gordon_and_grant_is_accepted() {
    let theorem = verify(&load("split")).unwrap();
    assert!(theorem.complete && theorem.assumptions.is_empty());
    assert_eq!(theorem.points.len(), 10);
    let rank = theorem.jacobian.unwrap();
    assert_eq!((rank.rank, rank.two_torsion), (Some(1), 4));
    assert!(
        theorem
            .twists
            .iter()
            .all(|x| x.route == Some(Route::Jacobian))
    );
}

#[test]
fn chabauty_at_two_needs_no_proved_rank() {
    let theorem = verify(&load("two-adic")).unwrap();
    let twist = &theorem.twists[0];
    assert!(theorem.complete && twist.route == Some(Route::TwoAdic { quotient: 0 }));
    let rank = twist.quotients[0];
    assert_eq!((rank.selmer_bound, rank.bound, rank.rank), (5, 3, None));
}

/// `ratpoints` finds 3 points on 167538.a.335076.1.
#[test]
fn chabauty_at_two_allows_rational_two_torsion() {
    let file = std::fs::read(path("../certs/v1-two-adic.cert")).unwrap();
    let theorem = verify(&decode(&file).unwrap()).unwrap();
    let twist = &theorem.twists[0];
    assert!(theorem.complete && twist.route == Some(Route::TwoAdic { quotient: 0 }));
    assert_eq!(
        (theorem.points.len(), twist.quotients[0].two_torsion),
        (3, 1)
    );
}

#[test]
fn a_local_obstruction_on_c_says_nothing_of_the_whole_cover() {
    let twist = TwistResult {
        obstructed_at: Some(2.into()),
        route: None,
        x: Vec::new(),
        quotients: Vec::new(),
    };
    assert!(twist.is_settled(false) && !twist.is_settled(true));
}

#[test]
fn what_is_left_out_is_not_claimed() {
    let mut certificate = load("split");
    let descent = certificate.descent.as_mut().unwrap();
    descent.twists[3].settlement = None;
    assert!(!verify(&certificate).unwrap().complete);

    let descent = certificate.descent.as_mut().unwrap();
    descent
        .twists
        .iter_mut()
        .for_each(|twist| twist.settlement = None);
    descent.jacobian.generators.pop();
    let rank = verify(&certificate).unwrap().jacobian.unwrap();
    assert_eq!((rank.bound, rank.rank), (1, None));

    certificate.descent = None;
    certificate.claim.points.clear();
    assert!(!verify(&certificate).unwrap().complete);
}

/// Flynn's y² = (x² + 1)(x² + 2)(x² + 2x + 2) has 6 points, and rank 1.
#[test]
fn a_curve_with_no_weierstrass_point_is_accepted() {
    let theorem = stored("sextic").verify().unwrap();
    assert!(theorem.complete && theorem.points.len() == 6);
    let rank = theorem.jacobian.unwrap();
    assert_eq!((rank.rank, rank.two_torsion), (Some(1), 2));
}

/// The descent map of that curve has a kernel, which only a base shows the generators to hold.
#[test]
fn a_kernel_leaves_the_rank_open_without_a_base() {
    let mut tree = tree("sextic");
    tree["descent"]["base"] = Value::Null;
    for twist in 1..3 {
        tree["descent"]["twists"][twist]["settlement"] = Value::Null;
    }
    let theorem = Stored::from_json(&tree.to_string()).unwrap().verify();
    let rank = theorem.unwrap().jacobian.unwrap();
    assert_eq!((rank.bound, rank.rank), (1, None));
}

#[test]
fn the_theorem_does_not_depend_on_the_model() {
    let summary = |name| {
        let theorem = stored(name).verify().unwrap();
        let points = BTreeSet::from_iter(theorem.points);
        (theorem.complete, theorem.jacobian, points)
    };
    assert_eq!(summary("split-sextic"), summary("split"));
    assert_eq!(summary("finite-pair"), summary("split"));
}

/// Each of these twists has one x. No rule may pass if that point, or its whole twist, is withheld.
#[test]
fn no_point_of_a_sextic_can_be_withheld() {
    for (name, count) in [("sextic", 3), ("split-sextic", 8)] {
        for index in 0..count {
            let rule = |tree: &Value| {
                let verdict = Stored::from_json(&tree.to_string()).unwrap().verify();
                verdict.unwrap_err().rule
            };
            let mut tree = tree(name);
            let twist = &mut tree["descent"]["twists"][index];
            twist["points"] = json!([]);
            for list in ["elliptic/ordinates", "two-adic/discs"] {
                if let Some(list) = twist.pointer_mut(&format!("/settlement/{list}")) {
                    *list = json!([]);
                }
            }
            for route in twist["settlement"].as_object_mut().unwrap().values_mut() {
                let steps = route["sieve"].as_array_mut().unwrap().iter_mut();
                steps.for_each(|step| step["chabauty"] = Value::Null);
            }
            assert_eq!(rule(&tree), "sieve");
            tree["descent"]["twists"]
                .as_array_mut()
                .unwrap()
                .remove(index);
            assert_eq!(rule(&tree), "twist-list");
        }
    }
}

/// Bruin and Stoll's curve has no point, and rank 1. The descent map kills its generator.
#[test]
fn an_irreducible_sextic_is_not_saturated_at_two_without_its_base() {
    let theorem = stored("irreducible").verify().unwrap();
    assert!(theorem.complete && theorem.points.is_empty());
    assert_eq!(theorem.jacobian.unwrap().rank, Some(1));

    let mut tree = tree("irreducible");
    tree["descent"]["base"] = Value::Null;
    tree["descent"]["twists"][0]["settlement"] = Value::Null;
    let theorem = Stored::from_json(&tree.to_string()).unwrap().verify();
    let rank = theorem.unwrap().jacobian.unwrap();
    assert_eq!((rank.bound, rank.rank), (1, None));
}

/// No twist is listed and no place rules one out, so `twist-list` holds only if V¹ is empty.
#[test]
fn a_sextic_with_no_odd_class_has_no_point() {
    let theorem = stored("no-odd-class").verify().unwrap();
    assert!(theorem.complete && theorem.points.is_empty() && theorem.twists.is_empty());
    let places = &tree("no-odd-class")["descent"]["local_obstructions"];
    assert_eq!(*places, json!([]));
}

/// Wetherell's y² = x⁶ + x² + 1 has 8 points, and rank 2.
#[test]
fn wetherells_curve_is_accepted() {
    let theorem = stored("wetherell").verify().unwrap();
    assert!(theorem.complete && theorem.points.len() == 8);
    assert_eq!(theorem.jacobian.unwrap().rank, Some(2));
}

/// Each of these settles one twist. The counts of points are those of `ratpoints`.
#[test]
fn quadratic_pairs_over_larger_fields_are_accepted() {
    for (name, index, route, points) in [
        ("paired-quadratic", 0, Route::Elliptic { quotient: 0 }, 11),
        ("slope", 0, Route::TwoAdic { quotient: 0 }, 8),
        ("two-quotients", 2, Route::TwoAdic { quotient: 0 }, 8),
    ] {
        let theorem = stored(name).verify().unwrap();
        assert_eq!(theorem.twists[index].route, Some(route));
        assert_eq!(theorem.points.len(), points);
    }
}

/// `ratpoints` finds 6 points on y² = x⁶ + x² + 2, and none on the curve that needs the pairing.
#[test]
fn a_quotient_finishes_the_proof_only_if_its_bound_is_zero() {
    for (name, count, part) in [
        ("rank-zero", 6, "0/group/local_images"),
        ("rank-zero-paired", 0, "1/group/pairing"),
    ] {
        let theorem = stored(name).verify().unwrap();
        assert!(theorem.complete && theorem.jacobian.is_none() && theorem.assumptions.is_empty());
        assert_eq!(theorem.points.len(), count);
        assert!(theorem.to_string().contains("elliptic curve of rank 0"));

        let mut tree = tree(name);
        let part = tree.pointer_mut(&format!("/bielliptic/quotients/{part}"));
        let part = part.unwrap();
        *part = json!(part.is_array().then_some([0; 0]));
        let weaker = Stored::from_json(&tree.to_string()).unwrap().verify();
        assert!(!weaker.unwrap().complete);
    }
}

/// PARI's `ellrank` gives each quotient of y² = 3x⁶ + 10x⁴ + 8x² − 21 the rank 1.
#[test]
fn the_quotients_bound_the_rank_of_the_jacobian() {
    let rank = stored("rank-sum").verify().unwrap().jacobian.unwrap();
    assert_eq!((rank.selmer_bound, rank.bound, rank.rank), (4, 2, Some(2)));
}
