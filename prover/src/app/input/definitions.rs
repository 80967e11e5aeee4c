//! A curve given by naming its parts, as in `y^2 + h(x)y = f(x), where f(x) = … and h(x) = …`.

use super::brackets;
use super::error::{Fault, Parsed, abridged};
use super::expression::{Name, Parser, Scope, Shape, Value, Variables};
use super::{parts, spelling};
use crate::curve::Curve;

/// More names than these are no one curve.
pub(super) const MOST_NAMES: usize = 8;

/// `name = formula`, or `name(x) = formula`.
pub(super) struct Definition<'a> {
    pub name: &'a str,
    pub formula: &'a str,
    is_function: bool,
}

impl<'a> Definition<'a> {
    pub fn of(clause: &'a str) -> Option<Self> {
        let (target, formula) = clause.split_once('=')?;
        let target = target.trim_matches(|c: char| c.is_whitespace() || "$&:".contains(c));
        let function = target.strip_suffix(')').and_then(|t| t.split_once('('));
        let name = match function {
            Some((name, variable)) if variable.len() == 1 && name != variable => name,
            Some(_) => return None,
            None => target,
        };
        let is_name = name.starts_with(|c: char| c.is_ascii_alphabetic())
            && !name.starts_with(['x', 'y', 'z', 'X', 'Y', 'Z'])
            && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        is_name.then(|| Self {
            name,
            formula: formula.trim_start_matches('=').trim(),
            is_function: function.is_some(),
        })
    }

    /// Whether the name alone says that this is the f of y² = f(x), or the curve.
    fn names_curve(&self) -> bool {
        let is_usual = self.name.starts_with(['f', 'F', 'g', 'G', 'p', 'P', 'C']);
        !self.is_h() && (is_usual || self.is_function || self.name.len() > 2)
    }

    pub fn is_h(&self) -> bool {
        self.name
            .trim_end_matches(|c: char| c.is_ascii_digit() || c == '_')
            == "h"
    }
}

/// The text cut at punctuation and at the words that join clauses.
fn clauses(text: &str) -> Vec<&str> {
    let mut clauses = brackets::split(text, |c| ",;".contains(c)).parts;
    for word in ["\n", "\\qquad", "\\quad", "where ", "with ", " and "] {
        let cut = |clause: &'_ str| {
            word != "\n"
                || clause
                    .lines()
                    .all(|line| line.contains('=') || line.trim().is_empty())
        };
        clauses = (clauses.into_iter())
            .flat_map(|clause| clause.splitn(if cut(clause) { MOST_NAMES } else { 1 }, word))
            .collect();
    }
    let clauses = clauses
        .into_iter()
        .map(|c| c.trim().trim_start_matches("and "));
    clauses
        .filter(|c| c.contains(char::is_alphanumeric))
        .collect()
}

/// Whether every clause is an equation, and one of them a definition.
pub(super) fn has_definitions(text: &str) -> bool {
    let clauses = || clauses(text).into_iter();
    text.contains('=')
        && clauses().all(|clause| clause.contains('='))
        && clauses().any(|clause| Definition::of(clause).is_some())
}

pub(super) fn curve(text: &str) -> Parsed<'_, Curve> {
    let clauses = clauses(text);
    if clauses.len() > MOST_NAMES {
        return Err(Fault::new(
            text,
            "there are too many definitions for one curve",
        ));
    }
    let mut scope = Scope::default();
    let (mut defined, mut equations) = (Vec::new(), Vec::new());
    let mut variables = None;
    for clause in clauses {
        let Some(definition) = Definition::of(clause) else {
            equations.push(clause);
            continue;
        };
        let mut parser = Parser::of_formula(definition.formula, &scope)?;
        let value = parser.whole_value()?;
        let is_formula = definition.formula.contains(char::is_alphabetic) && !value.is_number();
        if is_formula && *variables.get_or_insert(parser.variables.clone()) != parser.variables {
            return Err(Fault::new(
                value.text,
                "this has another variable than the rest",
            ));
        }
        let name = Ok(Name::Value(value.clone()));
        if scope.names.insert(definition.name, name).is_some() {
            return Err(Fault::new(definition.name, "this name is defined twice"));
        }
        defined.push((definition, value));
    }
    let is_used = |name: &str, user: &str| {
        let mut words = user.split(|c: char| !c.is_alphanumeric() && c != '_');
        words.any(|word| word.trim_start_matches(|c: char| c.is_ascii_digit()) == name)
    };
    let formulas: Vec<&str> = defined.iter().map(|(d, _)| d.formula).collect();
    let users = || formulas.iter().chain(&equations);
    defined.retain(|(definition, _)| !users().any(|user| is_used(definition.name, user)));
    defined.sort_by_key(|(definition, _)| definition.is_h());
    match (&equations[..], &defined[..]) {
        ([equation], []) if variables.is_none_or(|v| v == Variables::Standard) => {
            spelling::equation(equation, &scope)
        }
        (
            [],
            [
                (
                    f,
                    Value {
                        shape: Shape::List(values),
                        ..
                    },
                ),
            ],
        ) if f.names_curve() => parts::from_list(text, values.clone()),
        ([], [(f, value)]) if f.names_curve() => parts::from_list(text, vec![value.clone()]),
        ([], [(f, first), (h, second)]) if f.name.starts_with('f') && h.is_h() => {
            parts::from_list(text, vec![first.clone(), second.clone()])
        }
        (_, [.., (unused, _)]) => {
            let name = abridged(unused.name);
            let message = format!("it is not said what `{name}` is to the curve");
            let help = "the curve is y^2 + h(x)y = f(x); define f and h, or give its equation";
            Err(Fault::new(unused.name, message).help(help))
        }
        _ => Err(Fault::new(text, "expected one equation in x and y")),
    }
}
