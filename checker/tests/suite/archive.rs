//! A line of an archive's index must say exactly what its certificate proves.

use crate::fixtures::{bytes, load, stored};
use g2cert_check::archive::{CERTIFICATES, INDEX, IndexEntry, check_all};
use g2cert_check::verify;
use serde_json::{Value, json};
use std::fs;

/// y² = x(x − 1)(x − 2)(x − 5)(x − 6), with the ten points of Gordon and Grant.
fn true_line() -> Value {
    let points = [
        [0, 0],
        [1, 0],
        [2, 0],
        [5, 0],
        [6, 0],
        [3, 6],
        [3, -6],
        [10, 120],
        [10, -120],
    ];
    let points = points.map(|[x, y]| [x, y, 1]);
    json!({
        "label": "a",
        "eqn": "[[0,60,-112,65,-14,1],[]]",
        "rat_pts": ([&points[..], &[[1, 0, 0]]].concat()),
        "rat_pts_v": true,
        "assumes_grh": false,
        "certificate": format!("{CERTIFICATES}/{}.cert", stored("split").digest()),
    })
}

/// The rule that an archive breaks which has this line, and the certificate where the line says.
fn broken_rule(line: &Value) -> Option<&'static str> {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir(folder.path().join(CERTIFICATES)).unwrap();
    let file = folder.path().join(line["certificate"].as_str().unwrap());
    fs::write(file, bytes("split")).unwrap();
    fs::write(folder.path().join(INDEX), line.to_string()).unwrap();
    let (certificate, paths) = (load("split"), [folder.path().into()]);
    let theorem = verify(&certificate).unwrap();
    let mut verdicts = check_all(&paths, |member| {
        member.compare(&certificate, &theorem)?;
        Ok(theorem.clone())
    });
    let verdict = verdicts.next().unwrap().1;
    let entry: IndexEntry = serde_json::from_value(line.clone()).unwrap();
    assert_eq!(
        entry.compare(&certificate, &theorem).is_ok(),
        verdict.is_ok()
    );
    verdict.err().map(|error| error.rule)
}

#[test]
fn each_column_is_compared() {
    assert_eq!(broken_rule(&true_line()), None);
    let points = true_line()["rat_pts"].as_array().unwrap().clone();
    let with_first = |first: Value| [&[first], &points[1..]].concat();
    for (column, lie) in [
        ("eqn", json!("[[0,60,-112,65,-14,2],[]]")),
        ("rat_pts", json!(with_first(json!([4, 0, 1])))),
        ("rat_pts", json!([&points[..], &points[..1]].concat())),
        ("rat_pts_v", json!(false)),
        ("assumes_grh", json!(true)),
        ("certificate", json!("certificates/other.cert")),
    ] {
        let mut line = true_line();
        line[column] = lie;
        assert_eq!(broken_rule(&line), Some("archive"), "{line}");
    }
}
