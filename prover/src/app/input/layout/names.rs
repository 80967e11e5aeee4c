//! What the name of a column says of its cells. Names are compared in lower case and without
//! punctuation, and each list is in order of preference.

pub(super) const LABEL: [&str; 6] = ["label", "lmfdblabel", "curvelabel", "name", "curve", "id"];

pub(super) const CURVE: [&str; 14] = [
    "eqn",
    "equation",
    "minimalequation",
    "mineqn",
    "fh",
    "model",
    "curveequation",
    "sextic",
    "quintic",
    "coeffs",
    "coefficients",
    "polynomial",
    "poly",
    "pol",
];

pub(super) const POINTS: [&str; 5] = ["ratpts", "points", "pts", "rationalpoints", "knownpoints"];

pub(super) const FIELD: [&str; 7] = [
    "basefield",
    "basering",
    "groundfield",
    "field",
    "characteristic",
    "char",
    "modulus",
];

/// Starts of the names of invariants and of bookkeeping: numbers and lists, but no polynomial.
const INVARIANTS: [&str; 41] = [
    "tors", "bad", "prime", "nonmax", "nonsolv", "factor", "deg", "rank", "selmer", "aut", "geom",
    "igusa", "g2inv", "tamagawa", "mw", "fod", "spl", "lattice", "ring", "root", "cond", "disc",
    "abs", "analytic", "genus", "num", "count", "height", "level", "sha", "index", "row", "lineno",
    "time", "seconds", "year", "page", "expected", "known", "bound", "delta",
];

/// The LMFDB's CSV wraps each name as `=HYPERLINK("address", "name")`.
pub(super) fn plain(name: &str) -> String {
    let is_link = name.len() < 500 && name.to_ascii_lowercase().contains("hyperlink");
    let name = if is_link {
        name.rsplit([',', ';']).next().unwrap_or(name)
    } else {
        name
    };
    name.chars()
        .filter(|c| c.is_alphanumeric())
        .flat_map(char::to_lowercase)
        .take(40)
        .collect()
}

/// Whether the name is that of f or h, as in `h`, `h(x)`, `h_coeffs` or `coefficients of h`.
pub(super) fn is_part(name: &str, letter: &str) -> bool {
    let kinds = [
        "",
        "coeffs",
        "coefs",
        "coefficients",
        "poly",
        "polynomial",
        "list",
    ];
    let is_kind = |text: &str| kinds.contains(&text.trim_end_matches("of"));
    let name = name.strip_suffix('x').unwrap_or(name);
    let after = name
        .strip_prefix(letter)
        .map(|rest| rest.trim_start_matches('x'));
    after.is_some_and(is_kind) || name.strip_suffix(letter).is_some_and(is_kind)
}

pub(super) fn is_invariant(name: &str) -> bool {
    INVARIANTS.iter().any(|start| name.starts_with(start))
        || ["factors", "rank", "points", "pts", "count"]
            .iter()
            .any(|end| name.ends_with(end))
        || ["n", "r", "rk", "no", "id"].contains(&name)
}

/// Whether even a plain number under this name may be part of the equation.
pub(super) fn may_be_coefficient(name: &str) -> bool {
    let letter = name.trim_end_matches(|c: char| c.is_ascii_digit() || c == 'x');
    let words = ["coef", "poly", "term", "linear", "twist"];
    ["g", "h", "q", "b", "y"].contains(&letter)
        || (name.len() == 2 && name.ends_with('x'))
        || words.iter().any(|word| name.contains(word))
}
