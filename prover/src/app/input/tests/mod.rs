mod code;
mod doubts;
mod typeset;

use super::*;
use crate::arith::notation::{Notation, joined};
use proptest::collection::vec;
use proptest::prelude::*;

const FIRST: &str = "[[0,1,1,-2,-1,1],[1]]";
const SECOND: &str = "[[0,0,-2,2,-1],[1,0,0,1]]";

fn lists(text: &str) -> String {
    parse_curve(text)
        .unwrap_or_else(|error| panic!("{text}: {error}"))
        .coefficient_lists()
}

fn table(bytes: &[u8]) -> Result<Table, InputError> {
    Table::parse(&Source::from_bytes("file", bytes.to_vec())?, None)
}

/// Each row as `label=curve`, or as `label!line` if it is bad. `{A}` and `{B}` are the two curves.
fn rows(template: &str) -> String {
    summary(
        template
            .replace("{A}", FIRST)
            .replace("{B}", SECOND)
            .as_bytes(),
    )
}

fn summary(bytes: &[u8]) -> String {
    let show = |row: Row| match row.curve {
        Ok(curve) => format!(
            "{}={}",
            row.label.unwrap_or_default(),
            curve.coefficient_lists()
        ),
        Err(_) => format!("{}!{}", row.label.unwrap_or_default(), row.line),
    };
    let rows = table(bytes).unwrap().rows.into_iter().map(show);
    joined(rows, " ").replace(FIRST, "A").replace(SECOND, "B")
}

#[test]
fn spellings_of_one_curve() {
    for text in [
        FIRST,
        r#"[["0","1","1","-2","-1","1","0"],["1"]]"#,
        "([0, 1, 1, -2, -1, 1], [1])",
        "[x^5 - x^4 - 2*x^3 + x^2 + x, 1]",
        "C: y^2+y = x^5-x^4-2x^3+x^2+x.",
        "x^5z-x^4z^2-2x^3z^3+x^2z^4+xz^5 = y^2+z^3y",
        "Y**2 + Y == X**5 - X**4 - 2*X**3 + X**2 + X",
        "y²+y = x⁵−x⁴−2·x³+x²+x",
        r"\( C\colon y^{2}+y = x\left(x^{4}-x^3-\frac{4}{2}\,x^2+x+1\right) \)",
        "3y(y+1) - 3x(x^4-x^3-2x^2+x+1)",
        "(y + 0.5)^2 = x^5 - x^4 + -2x^3 + x^2 + x + 1/4",
        "Hyperelliptic Curve defined by y^2 + y = x^5 - x^4 - 2*x^3 + x^2 + x over Rational Field",
        "R.<x> = QQ[]; C = HyperellipticCurve(R([0,1,1,-2,-1,1]), R([1]))",
        "P<t> := PolynomialRing(Rationals()); f := t^5 - t^4\n - 2*t^3 + t^2 + t;\n\
         C := HyperellipticCurve(f, P![1]);",
        "[Pol([1,-1,-2,1,1,0]), 1]",
    ] {
        assert_eq!(lists(text), FIRST, "{text}");
    }
    assert_eq!(lists("-x^5+1"), "[[1,0,0,0,0,-1],[]]");
    assert_eq!(lists("[1,0,0,0,0,2]"), "[[1,0,0,0,0,2],[]]");
    // x(x−1)(x−2)(x−3)(x−4) = x⁵ − 10x⁴ + 35x³ − 50x² + 24x.
    let binomial = lists("60y(y-1) = x(x-1)(x-2)(x-3)(x-4)");
    assert_eq!(binomial, "[[0,2/5,-5/6,7/12,-1/6,1/60],[-1]]");
    assert_eq!(
        lists("x^5 + 10^1999").len(),
        "[[,0,0,0,0,1],[]]".len() + 2000
    );
}

#[test]
fn mistakes_are_named_and_marked() {
    let nested = format!("{}x{}", "(".repeat(100_000), ")".repeat(100_000));
    let heavy = format!("x^5{}", "+(x+y+z+1/7^90)^20".repeat(1000));
    for (text, cause, marked) in [
        ("y^2 = x^5 + t", "unknown name `t`", "t"),
        ("y^2 = x5 + 1", "unknown name", "x5"),
        ("y^2 = x^5 + + 1", "expected a number", "+"),
        ("y^2 = x^5 + x 3", "operator", "3"),
        ("y^2 = (x^5 + 1", "never closed", "("),
        ("y^2 = x^5 + 1/x", "divisor", "x"),
        ("y^2 = x^5 + 1/(1-1)", "division by zero", "(1-1)"),
        ("y^2 = x^5 + x^-1", "exponent", "-"),
        ("y^2 = x^5 = 1", "unexpected", "="),
        (
            "y^2 = x^999999999",
            "degree is past the limit",
            "x^999999999",
        ),
        ("x^5 + 9^99999999999", "2000 digits", "9^99999999999"),
        ("x^5 + 10^2000", "2000 digits", "10^2000"),
        ("[[1,0,0,x,0,1],[]]", "must be a number", "x"),
        ("[[1,0,0,0,0,1],[],[1]]", "third", "[1]"),
        ("y^2 = x^5", "singular", "y^2 = x^5"),
        ("x^3 + 1", "genus 1", "x^3 + 1"),
        ("y^3 = x^5 + 1", "power of y", "y^3 = x^5 + 1"),
        ("xy^2 = x^5 + 1", "depends on x", "xy^2 = x^5 + 1"),
        ("y^2 = x^5 + z", "homogeneous", "y^2 = x^5 + z"),
        (
            "R.<x> = GF(7)[]; HyperellipticCurve(x^5+1)",
            "must be Q",
            "GF(7)[]",
        ),
        (
            "f = x^5; f += 1; HyperellipticCurve(f+1)",
            "plain definitions",
            "f += 1",
        ),
        (&nested, "nest past", "("),
        (&heavy, "limit on work", "(x+y+z+1/7^90)^20"),
    ] {
        let error = parse_curve(text).unwrap_err();
        assert!(error.message.contains(cause), "{error}");
        let excerpt = error.excerpt.unwrap();
        assert_eq!(&excerpt.text[excerpt.span], marked, "{}", error.message);
    }
}

#[test]
fn layouts_of_two_labelled_curves() {
    for template in [
        "a\t{A}\nb\t{B}",
        "a {A}\nb   {B} # a remark",
        "a,{A}\nb,{B}",
        "My curves;;\n\nEqn ; rank; LABEL\n\"{A}\";2;a\n;;\n{B};2;b;\n",
        "sep=,\n\"=HYPERLINK(\"\"u\"\", \"\"label\"\")\",eqn\na,\"{A}\"\nb,\"{B}\"",
        "# y^2 = f\n\"a\"\t1\t\"[2,2]\"\t{A}\n\"b\"\t2\t\"[]\"\t{B}\n# {A}",
        "```\n| curve | equation |\n|---|---|\n| a | {A} |\n| b | y^2+(x^3+1)y=-x^4+2x^3-2x^2 |\n```",
        "name,f,h\na,x^5-x^4-2x^3+x^2+x,1\nb,\"[0,0,-2,2,-1]\",x^3+1",
        "columns := [\"eqn\", \"label\"];\ndata := [\n[*{A}, \"a\"*],\n[*{B}, \"b\"*]\n];\nend;",
        "data = {[\n[\"a\", 1, {A}],\n[\"b\", 2, {B}]\n]};\n\\\\ {A}",
        "Labels = [\\\n\"a\",\n\"b\"]\n\nData = [\\\n{A},\n{B}]\n",
        "{\"data\": [{\"eqn\": \"{A}\", \"label\": \"a\"},\n{\"label\": \"b\", \"eqn\": \"{B}\"},], \"n\": 2}",
        "{'a': {A}, 'b': {B}}",
        "[[\"a\", {A}], [\"b\", {B}]]",
        "{\"label\": \"a\", \"curve\": {A}}\n{\"label\": \"b\", \"curve\": {B}}",
    ] {
        assert_eq!(rows(template), "a=A b=B", "{template}");
    }
}

#[test]
fn layouts_without_labels() {
    for template in [
        "{A}\n{B}",
        "[{A},\n {B}]",
        "data = [{A}, {B}]",
        "[x^5-x^4-2*x^3+x^2+x\t1]\n[-x^4+2*x^3-2*x^2\tx^3+1]",
        "[x^5-x^4-2*x^3+x^2+x,1]\n[-x^4+2*x^3-2*x^2,x^3+1]",
        "1:1:0:[x^5-x^4-2*x^3+x^2+x,1]:1:[x^6+1]\n2:2:0:[-x**4+2*x**3-2*x**2,x**3+1]:1:[0]",
        "R.<x> = QQ[]\nC = HyperellipticCurve({A})\nD = HyperellipticCurve({B})",
    ] {
        assert_eq!(rows(template), "=A =B", "{template}");
    }
    assert_eq!(rows("y^2 + y = x^5 - x^4 -\n  2*x^3 + x^2\n + x\n"), "=A");
    assert_eq!(rows("[\n [0,1,1,-2,-1,1],\n [1]\n]"), "=A");
}

#[test]
fn a_bad_row_names_its_line_and_spares_the_rest() {
    for (template, expected) in [
        (
            "label\teqn\na\t{A}\nx\t[[1,0,1],[]\nb\t{B}\nc",
            "a=A x!3 b=B c!5",
        ),
        ("[[1,2\n{A}\nrubbish\n{B}", "!1 =A rubbish!3 =B"),
        ("a,\"{A}\nb,\"{B}\"", "a!1 b=B"),
        ("data = [\n{A},\n[[1,0,0,0,0,1],[],\n{B}]", "=A !3 =B"),
        ("data = [\n{A}],\n{B}\n]", "!2 =B"),
        ("a\t{A}\t{B}", "a!1"),
        ("a;x^5+\nb;{B}", "a!1 b=B"),
        ("a,x^5+1,x\nb,[1,0,0,0,0,1],[1]", "a!1 b!2"),
    ] {
        assert_eq!(rows(template), expected, "{template}");
    }
    let error = table(b"x^5+1\n\nx^5+q").unwrap().rows[1]
        .curve
        .clone()
        .unwrap_err();
    assert_eq!(error.message, "file, line 3: unknown name `q`");
    for (text, cause) in [
        ("", "holds no curve"),
        ("label,eqn\n", "holds no curve"),
        (
            "labels = [\"a\"]\ndata = [[1],[2],[3]]",
            "1 labels for 3 curves",
        ),
        ("{\"a\": [[1,0,0", "never closed"),
    ] {
        assert!(
            table(text.as_bytes()).unwrap_err().message.contains(cause),
            "{text}"
        );
    }
}

#[test]
fn encodings_and_line_ends() {
    let text = format!("\u{feff}label,eqn\r\n\"é\r\n1\",{FIRST}\rb,{SECOND}");
    let little: Vec<u8> = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    let big: Vec<u8> = text.encode_utf16().flat_map(u16::to_be_bytes).collect();
    for bytes in [text.as_bytes(), &little, &big, &little[2..]] {
        assert_eq!(summary(bytes), "é 1=A b=B");
    }
    let legacy = table(b"# caf\xe9\n\xe9,x^5+1\nb,x^5+2").unwrap().rows;
    assert!(
        legacy[0]
            .curve
            .clone()
            .unwrap_err()
            .message
            .contains("not UTF-8")
    );
    assert!(legacy[1].curve.is_ok());
}

#[test]
fn labels_resolve_through_a_database() {
    let text = format!("a,{FIRST}\nb,{SECOND}\nb,{FIRST}\n");
    let database = Database::from(table(text.as_bytes()).unwrap());
    let read = |label| read_curve(label, Some(&database));
    assert_eq!(read("a").unwrap().curve.coefficient_lists(), FIRST);
    assert!(read("b").unwrap_err().message.contains("names two curves"));
    assert!(read("c").unwrap_err().message.contains("no label `c`"));
    assert!(
        read_curve("6443.a.6443.1", None)
            .unwrap_err()
            .help
            .unwrap()
            .contains("--database")
    );
    let claims =
        Source::from_bytes("claims", b"label|rat_pts\na|{{1,0,0},{0,0,1}}".into()).unwrap();
    let row = Table::parse(&claims, Some(&database))
        .unwrap()
        .rows
        .remove(0);
    assert_eq!(row.curve.unwrap().coefficient_lists(), FIRST);
    assert_eq!(row.points.unwrap().unwrap().len(), 2);
}

#[test]
fn spellings_of_points() {
    let read = |text: &str| {
        let points = parse_points(&Source::argument("points", text));
        points.map(|points| {
            joined(points, " ")
                .replace(" : ", ":")
                .replace(['(', ')'], "")
        })
    };
    for text in [
        "(1 : 0 : 0), (-3 : 6 : 4)",
        "[[1,0,0],[-3,6,4]]",
        r#"[["1","0","0"],["-3","6","4"]]"#,
        "[C![1,0,0], C![-3,6,4]];",
        "{@ (1 : 0 : 0), (−3 : 6 : 4) @}",
        "[C(1 : 0 : 0), C.point([-3, 6, 4])]",
        r"$C(\mathbb{Q}) = \{(1:0:0),\, \left(-3:6:4\right)\}$",
        "1:0:0\n-3:6:4",
    ] {
        assert_eq!(read(text).unwrap(), "1:0:0 -3:6:4", "{text}");
    }
    assert_eq!(
        read("[(0 : 1 : 0), (-3/4 : 3/32 : 1)]").unwrap(),
        "0:1:0 -3/4:3/32:1"
    );
    assert_eq!(
        read(r"\infty, (0, \pm\frac{1}{2})").unwrap(),
        "oo 0:1/2:1 0:-1/2:1"
    );
    assert_eq!(read(r"∞₊, \infty^{-}, +/-oo").unwrap(), "oo+ oo- oo+ oo-");
    assert_eq!(read("[]").unwrap(), "");
    for bad in [
        "(1:0)",
        "[1,2,3,4]",
        "(0:0:0)",
        "(1/0, 2)",
        "(1,2",
        "1, 2",
        "points",
    ] {
        assert!(read(bad).is_err(), "{bad}");
    }
}

proptest! {
    #![proptest_config(crate::arith::seeded(300))]

    #[test]
    fn what_we_write_reads_back(f in vec((-9..9, 1..4), 6..8), h in vec((-2..3, 1..3), 0..5)) {
        let [f, h] = [f, h].map(|part| part.into_iter().map(rug::Rational::from).collect());
        let Ok(curve) = Curve::new(f, h) else {
            return Ok(());
        };
        prop_assert_eq!(&parse_curve(&curve.coefficient_lists()).unwrap(), &curve);
        for notation in [Notation::Plain, Notation::Code, Notation::Latex] {
            prop_assert_eq!(
                &parse_curve(&notation.equation(&curve.f, &curve.h)).unwrap(),
                &curve
            );
        }
    }

    #[test]
    fn any_text_gets_an_answer(
        pieces in vec("[\\[\\](){}\"',;:=^*/\\\\ \t\nxyz01²é−-]|data = \\[|label|HyperellipticCurve", 0..40),
    ) {
        let text = pieces.concat();
        let mut errors: Vec<InputError> = parse_curve(&text).err().into_iter().collect();
        errors.extend(parse_points(&Source::argument("points", &text)).err());
        match table(text.as_bytes()) {
            Ok(table) => errors.extend(table.rows.into_iter().filter_map(|row| row.curve.err())),
            Err(error) => errors.push(error),
        }
        for error in errors {
            let mut drawn = String::new();
            prop_assert!(
                miette::GraphicalReportHandler::new()
                    .render_report(&mut drawn, &error)
                    .is_ok()
            );
            prop_assert!(!error.message.is_empty() && !drawn.contains("Failed to read"));
        }
    }
}

/// The curves of a file, as lists. A refusal of a row or of the file is `!` and its message.
fn curves_of(text: &str) -> Vec<String> {
    let show = |curve: Result<Curve, InputError>| match curve {
        Ok(curve) => curve.coefficient_lists(),
        Err(error) => format!("!{error}"),
    };
    match table(text.as_bytes()) {
        Ok(table) => table.rows.into_iter().map(|row| show(row.curve)).collect(),
        Err(error) => vec![show(Err(error))],
    }
}

/// Asserts that each text gives this curve, both in a file and as an argument.
#[track_caller]
fn assert_all_read_as(curve: &str, texts: &[&str]) {
    let is_wrong = |text: &&&str| {
        let argument = read_curve(text, None).map(|named| named.curve.coefficient_lists());
        curves_of(text) != [curve] || argument.ok().as_deref() != Some(curve)
    };
    let wrong = texts.iter().filter(is_wrong);
    let wrong: Vec<_> = wrong.map(|text| (text, curves_of(text))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

/// Asserts that no row of each text gives a curve, and that the refusals name this cause.
#[track_caller]
fn assert_all_refused(cause: &str, texts: &[&str]) {
    let is_wrong = |text: &&&str| {
        let is_refusal = |row: &String| row.starts_with('!') && row.contains(cause);
        !curves_of(text).iter().all(is_refusal) || read_curve(text, None).is_ok()
    };
    let wrong = texts.iter().filter(is_wrong);
    let wrong: Vec<_> = wrong.map(|text| (text, curves_of(text))).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}
