//! Which letters of a formula are its variables.

use super::Scope;
use super::calls::is_function;
use crate::app::input::expansion::{Monomial, Terms};
use crate::app::input::token::{Kind, Tokens};

const GREEK: [&str; 14] = [
    "alpha", "beta", "gamma", "delta", "zeta", "eta", "theta", "lambda", "mu", "nu", "xi", "rho",
    "sigma", "tau",
];

#[derive(Clone, Debug, PartialEq)]
pub(in crate::app::input) enum Variables {
    /// x, y and z, in either letter case.
    Standard,
    /// Other names for x and y. A third name could as well be a parameter, so z has none.
    Renamed { x: String, y: Option<String> },
    /// Only what the scope defines.
    Declared,
}

impl Variables {
    /// A letter x or y keeps its role, since points are printed under those names.
    pub(super) fn used_in(tokens: &Tokens, scope: &Scope) -> Self {
        let kinds: Vec<&Kind> = tokens.remaining().collect();
        let mut names: Vec<String> = Vec::new();
        let mut raised = Vec::new();
        for pair in kinds.windows(2) {
            let Kind::Word(word) = pair[0] else { continue };
            let is_ring = *pair[1] == Kind::Symbol('!');
            if is_ring || is_function(word) || scope.names.contains_key(word.as_str()) {
                continue;
            }
            if *pair[1] == Kind::Symbol('^') {
                raised.push(word);
            }
            for name in letters(word) {
                if !names.contains(&name) {
                    names.push(name);
                }
                if names.len() > 2 {
                    return Self::Standard;
                }
            }
        }
        // Text from a PDF has x5 for x^5, so such a name counts only if it has an exponent.
        let is_variable = |name: &String| match name.strip_prefix('\\') {
            Some(command) => GREEK.contains(&command),
            None => {
                let index = name.trim_start_matches(char::is_alphabetic);
                let has_one_letter = name.chars().count() == index.chars().count() + 1;
                has_one_letter && (!index.starts_with(char::is_numeric) || raised.contains(&name))
            }
        };
        if !names.iter().all(is_variable) || names.iter().all(|name| name == "x" || name == "y") {
            return Self::Standard;
        }
        names.sort_by_key(|name| (name != "x", name == "y"));
        let is_equation = kinds.contains(&&Kind::Symbol('='));
        match &names[..] {
            [x] => Self::Renamed {
                x: x.clone(),
                y: None,
            },
            [x, y] if is_equation => Self::Renamed {
                x: x.clone(),
                y: Some(y.clone()),
            },
            _ => Self::Standard,
        }
    }

    /// Whether only the degrees can tell which variable is x.
    pub fn may_be_exchanged(&self) -> bool {
        matches!(self, Self::Renamed { x, y: Some(y) } if x != "x" && y != "y")
    }

    /// The variables whose product the word is.
    pub(super) fn factors(&self, word: &str) -> Option<Vec<Terms>> {
        let variable = |name: String| {
            let role = match self {
                Self::Standard => name.as_str(),
                Self::Renamed { x, .. } if *x == name => "x",
                Self::Renamed { y: Some(y), .. } if *y == name => "y",
                _ => return None,
            };
            let [x, y, z] = ["x", "y", "z"].map(|letter| u32::from(role == letter));
            (x + y + z == 1).then(|| Terms::single(Monomial { x, y, z }, 1.into()))
        };
        letters(word).map(variable).collect()
    }
}

/// A word of letters alone is a product of them. Any other is one name.
fn letters(word: &str) -> Box<dyn Iterator<Item = String> + '_> {
    let plain = |c: char| match c {
        'X' | 'Y' | 'Z' => c.to_ascii_lowercase().to_string(),
        _ => c.to_string(),
    };
    match word.chars().all(char::is_alphabetic) {
        true => Box::new(word.chars().map(plain)),
        false => Box::new(std::iter::once(word.to_owned())),
    }
}
