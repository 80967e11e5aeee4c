//! The few statements of Magma, Sage or GP that define a curve. Nothing is executed.

mod syntax;

pub(super) use syntax::{assignment, continues};

use super::error::{Fault, Parsed};
use super::expansion::Terms;
use super::expression::{NOT_OVER_Q, Name, Parser, Scope, Shape, Value};
use super::{brackets, limits, parts, spelling};
use crate::arith::Rationals;
use crate::curve::Curve;
use syntax::{names_in, statements, without_prompt};

const CONSTRUCTORS: [&str; 3] = [
    "HyperellipticCurveOfGenus",
    "HyperellipticCurve",
    "hyperelliptic_curve",
];

/// Words that make it uncertain which of the statements after them take effect.
const CONTROL: [&str; 13] = [
    "for",
    "while",
    "if",
    "else",
    "case",
    "repeat",
    "try",
    "def",
    "function",
    "procedure",
    "load",
    "attach",
    "read",
];

/// Functions that ask about a curve, and so leave no doubt which is meant.
const QUESTIONS: [&str; 7] = [
    "Points",
    "RationalPoints",
    "RationalPointsGenus2",
    "Jacobian",
    "print",
    "rational_points",
    "jacobian",
];

/// One curve that the script defines.
pub(super) struct Definition<'a> {
    pub text: &'a str,
    pub curve: Parsed<'a, Curve>,
    /// The list called `points` that follows it.
    pub points: Option<&'a str>,
    name: Option<&'a str>,
}

pub(super) fn defines_curve(text: &str) -> bool {
    around_constructor(text).is_some()
}

/// Whether the text is statements that define a curve, rather than rows of a table.
pub(super) fn is_script(text: &str) -> bool {
    let mut lines = text.lines();
    let first = lines.find(|line| line.contains(['=', '[', '^', '\t']));
    let opens_with_statement = first
        .and_then(assignment)
        .is_some_and(|(target, _)| !names_in(target).is_empty());
    opens_with_statement && (defines_curve(text) || text.lines().any(is_pair_of_gp))
}

/// Whether the ring is over Q, if the line only declares one.
pub(super) fn declared_ring(line: &str) -> Option<Parsed<'_, ()>> {
    let (target, ring) = assignment(line.trim_end().trim_end_matches(';'))?;
    let is_declaration =
        target.ends_with('>') && !names_in(target).is_empty() && !ring.contains([';', '=']);
    is_declaration.then(|| Script::new(line).ring(ring).map(drop))
}

/// GP has no constructor, and takes `[f, h]` for a curve.
fn is_pair_of_gp(statement: &str) -> bool {
    assignment(statement)
        .is_some_and(|(target, value)| ["C", "curve"].contains(&target) && value.starts_with('['))
}

/// What stands before the constructor, its name, and its arguments with what follows them.
fn around_constructor(text: &str) -> Option<(&str, &str, &str)> {
    CONSTRUCTORS.into_iter().find_map(|name| {
        let mut places = text.match_indices(name).map(|(start, _)| start);
        let is_called = |start: &usize| text[start + name.len()..].trim_start().starts_with('(');
        let start = places.find(is_called)?;
        Some((&text[..start], name, text[start + name.len()..].trim()))
    })
}

pub(super) fn curves(text: &str) -> Vec<Definition<'_>> {
    let mut script = Script::new(text);
    for statement in statements(text) {
        script.read(statement);
    }
    script
        .curves
        .dedup_by(|next, last| next.is_simplified(last));
    script.curves
}

struct Script<'a> {
    scope: Scope<'a>,
    /// The names that stand for the variable until one is declared.
    undeclared: Vec<&'a str>,
    /// After a statement that we cannot follow, a name may no longer mean what we recorded.
    doubt: Option<Fault<'a>>,
    is_gp: bool,
    is_python: bool,
    curves: Vec<Definition<'a>>,
}

impl<'a> Script<'a> {
    fn new(text: &'a str) -> Self {
        let is_python = text.contains(CONSTRUCTORS[1]) && !text.contains(":=");
        let words = || text.split(|c: char| !c.is_alphabetic());
        let mut undeclared: Vec<&str> = ["x", "X"]
            .into_iter()
            .filter(|x| words().any(|word| word == *x))
            .take(1)
            .collect();
        if undeclared.is_empty() {
            let base = text.split_once('^').map_or("", |(base, _)| base);
            let letter = base.rsplit(|c: char| !c.is_alphabetic()).next();
            undeclared.extend(letter.filter(|letter| letter.len() == 1));
        }
        let names = undeclared.iter().map(|&name| (name, Ok(variable(name))));
        Self {
            scope: Scope {
                names: names.collect(),
                first_index: Some(usize::from(!is_python)),
            },
            undeclared,
            doubt: None,
            is_gp: !defines_curve(text),
            is_python,
            curves: Vec::new(),
        }
    }

    fn read(&mut self, statement: &'a str) {
        let statement = without_prompt(statement);
        let sides = assignment(statement).filter(|(target, _)| !names_in(target).is_empty());
        let first_word = statement
            .split(|c: char| !c.is_alphanumeric() && c != '_')
            .next();
        let first_word = first_word.unwrap_or_default();
        let is_list = matches!(
            self.scope.names.get(first_word),
            Some(Ok(Name::Value(Value {
                shape: Shape::List(_),
                ..
            })))
        );
        let may_change_names = CONTROL.contains(&first_word)
            || statement.contains(['=', '~'])
            || (is_list && statement.contains('.'));
        if let Some(curve) = self.curve(statement, sides) {
            self.curves.push(Definition {
                text: statement,
                curve: self.doubt.clone().map_or(curve, Err),
                points: None,
                name: sides.map(|(target, _)| target),
            });
        } else if let Some((target, expression)) = sides {
            self.assign(statement, target, expression);
        } else if may_change_names && first_word != "comment" {
            let message = "only plain definitions may come before the curve";
            self.doubt.get_or_insert(Fault::new(statement, message));
        }
    }

    /// The curve that the statement defines, if it defines one.
    fn curve(
        &self,
        statement: &'a str,
        sides: Option<(&'a str, &'a str)>,
    ) -> Option<Parsed<'a, Curve>> {
        let expression = sides.map_or(statement, |(_, expression)| expression);
        if let Some((before, name, rest)) = around_constructor(expression) {
            return Some(self.construct(before, name, rest));
        }
        if self.is_gp && is_pair_of_gp(statement) {
            let values = self.parser(expression).and_then(|mut parser| {
                let values = parser.list()?;
                parser.tokens.finish().map(|()| values)
            });
            return Some(values.and_then(|values| parts::from_list(expression, values)));
        }
        // A file may mix statements with other spellings.
        let stands_alone = statement.contains('=') || statement.starts_with("[[");
        let curve = (sides.is_none() && stands_alone).then(|| spelling::formula(statement));
        curve.filter(Result::is_ok)
    }

    fn construct(&self, before: &'a str, name: &str, rest: &'a str) -> Parsed<'a, Curve> {
        let (arguments, after) = brackets::leading_value(rest).unwrap_or((rest, ""));
        only_questions(before, after)?;
        let mut values = self.arguments(arguments)?;
        if name == CONSTRUCTORS[0] && !values.is_empty() {
            let genus = values.remove(0);
            if genus.text != "2" {
                return Err(Fault::new(genus.text, "the genus must be 2"));
            }
        }
        // Magma also takes the two polynomials as one sequence.
        if let [only] = &mut values[..]
            && let Shape::List(inner) = &mut only.shape
        {
            values = std::mem::take(inner);
        }
        parts::from_list(arguments, values)
    }

    /// Sage's keywords may name f and h, and its other arguments do not change the curve.
    fn arguments(&self, text: &'a str) -> Parsed<'a, Vec<Value<'a>>> {
        let Some(items) = brackets::items(text).filter(|_| self.is_python) else {
            return self.parser(text)?.list();
        };
        let mut values = Vec::new();
        for item in items {
            let formula = match (assignment(item), values.len()) {
                (Some(("f", formula)), 0) | (Some(("h", formula)), 1) => formula,
                (Some(("names" | "check_squarefree", _)), _) => continue,
                (None, 2) if item.starts_with(['"', '\'']) => continue,
                _ => item,
            };
            values.push(self.parser(formula)?.whole_value()?);
        }
        Ok(values)
    }

    fn parser(&self, text: &'a str) -> Parsed<'a, Parser<'a, '_>> {
        match text.find("//").filter(|_| self.is_python) {
            Some(at) => Err(Fault::new(&text[at..at + 2], "write the quotient out")),
            None => Parser::of_code(text, &self.scope),
        }
    }

    fn assign(&mut self, statement: &'a str, target: &'a str, expression: &'a str) {
        let names = names_in(target);
        if let Some(last) = self.curves.last_mut() {
            if last.name.is_some_and(|name| names.contains(&name)) {
                let fault = Fault::new(statement, "this replaces the curve by another");
                last.curve = Err(fault.help("define the curve by the constructor alone"));
            }
            if target == "points" {
                last.points = Some(expression);
            }
        }
        let meanings = match names[..] {
            [_] => vec![self.meaning(target, expression)],
            // R<x>, R.<x>, and the pair that Sage's objgen or Oscar's polynomial_ring returns.
            [_, generator] if target.ends_with('>') || self.ring(expression).is_ok() => {
                self.forget_undeclared();
                let ring = self.ring(expression);
                vec![ring.clone(), ring.map(|_| variable(generator))]
            }
            _ => match brackets::split(expression, |c| c == ',').parts {
                parts if parts.len() == names.len() => {
                    parts.iter().map(|part| self.meaning("", part)).collect()
                }
                _ => vec![Err(Fault::new(expression, "this cannot be followed")); names.len()],
            },
        };
        if expression.starts_with("polygen(") || expression.contains(".gen(") {
            self.forget_undeclared();
        }
        for (name, meaning) in names.into_iter().zip(meanings) {
            self.undeclared.retain(|&other| other != name);
            self.scope.names.insert(name, meaning);
        }
    }

    fn forget_undeclared(&mut self) {
        for name in self.undeclared.drain(..) {
            self.scope.names.remove(name);
        }
    }

    fn ring(&self, expression: &'a str) -> Parsed<'a, Name<'a>> {
        let mut parser = self.parser(expression.trim_end_matches(".objgen()"))?;
        match parser.ring() {
            Ok(Some(Name::Ring)) if parser.tokens.at_end() => Ok(Name::Ring),
            _ => Err(Fault::new(expression, NOT_OVER_Q)),
        }
    }

    fn meaning(&self, target: &'a str, expression: &'a str) -> Parsed<'a, Name<'a>> {
        // A second symbol would be a parameter.
        if expression.starts_with("var(") && self.undeclared.contains(&target) {
            return Ok(variable(target));
        }
        let mut parser = self.parser(expression)?;
        if let Some(ring) = parser.ring()?
            && parser.tokens.at_end()
            && !expression.starts_with("polygen")
        {
            return Ok(ring);
        }
        let value = self.parser(expression)?.whole_value()?;
        if value.size() > limits::LIST_ITEMS {
            let message = format!("this is past the limit of {} items", limits::LIST_ITEMS);
            return Err(Fault::new(expression, message));
        }
        Ok(Name::Value(value))
    }
}

/// Refuses what stands around a constructor, unless it only asks about the curve.
fn only_questions<'a>(before: &'a str, after: &'a str) -> Parsed<'a, ()> {
    let after = after.trim_start_matches([')', ' ']);
    let is_parameter = after.starts_with([':', ',']) && !after.contains("where");
    let sequel = match after.strip_prefix('.') {
        Some(call) => call.split('(').next(),
        None => Some(after).filter(|_| !is_parameter),
    };
    let mut words = before.split(['(', ' ']).chain(sequel);
    match words.find(|word| word.contains(char::is_alphanumeric) && !QUESTIONS.contains(word)) {
        Some(word) => Err(Fault::new(word, "this may change which curve is meant")
            .help("define the curve by the constructor alone")),
        None => Ok(()),
    }
}

impl Definition<'_> {
    /// The LMFDB's code follows its curve `C` with `X`, the model y² = 4f + h² up to a square.
    fn is_simplified(&self, first: &Self) -> bool {
        let (Some("C"), Ok(curve), Some("X"), Ok(simple)) =
            (first.name, &first.curve, self.name, &self.curve)
        else {
            return false;
        };
        let (sextic, other) = (curve.sextic(), simple.sextic());
        let ratio = sextic[sextic.degree()].clone() / &other[other.degree()];
        simple.h.is_empty()
            && ratio.numer().is_perfect_square()
            && ratio.denom().is_perfect_square()
            && other.scale(&ratio, &Rationals) == sextic
    }
}

fn variable(name: &str) -> Name<'_> {
    Name::Value(Value::polynomial(name, Terms::x()))
}
