//! The number fields, and why the listed primes generate their class groups.

use super::document::{Block, Table, degree, enumerated};
use g2cert_check::Theorem;
use g2cert_check::certificate::v2::{Assumption, Control, Controller, Descent, Field};
use std::collections::BTreeMap;

pub(super) fn blocks(descent: &Descent, theorem: &Theorem) -> Vec<Block> {
    let row = |(index, field): (usize, &Field)| {
        let is_factor = descent.factors.iter().any(|factor| factor.field == index);
        let is_pair = descent.root_pairs.iter().any(|pair| pair.field == index);
        let mut resolvents = descent.root_pairs.iter().flat_map(|pair| &pair.resolvent);
        let is_resolvent = resolvents.any(|part| part.field == index);
        let is_controlled = descent.controls.iter().any(|c| c.field == index);
        vec![
            if is_factor {
                "a factor of $A$"
            } else if is_pair {
                "a pair of roots"
            } else if is_resolvent {
                "the 2-torsion of $E$"
            } else {
                "the class group of a larger field"
            }
            .to_owned(),
            format!("${}$", degree(field)),
            format!("${}$", field.bound),
            format!("${}$", field.units.len()),
            if assumes_grh(field, theorem) {
                "GRH"
            } else if field.witnesses.is_some() {
                "nothing, by witnesses"
            } else if is_controlled {
                "nothing, by smaller fields"
            } else {
                "nothing"
            }
            .to_owned(),
        ]
    };
    let rows: Vec<_> = descent
        .fields
        .iter()
        .enumerate()
        .filter(|(_, f)| degree(f) > 1)
        .map(row)
        .collect();
    if rows.is_empty() {
        return Vec::new();
    }
    let header = ["field", "degree", "$T$", "units", "assuming"]
        .map(String::from)
        .into();
    let mut blocks = vec![
        Block::Heading("The fields".into()),
        Block::Paragraph(
            "The descents take place in the fields below. In each, the bad primes and those of \
             norm below $T$ generate the class group, and the certificate lists a basis modulo \
             squares of the elements that are units at all other primes."
                .into(),
        ),
        Block::Table(Table { header, rows }),
    ];
    blocks.extend(class_groups(&descent.fields, &descent.controls, theorem));
    if !descent.controls.is_empty() {
        let text = "Where smaller fields stand in for GRH, a few more primes are added to these. \
                    Together they are shown to generate the class group modulo squares, which is \
                    all that a descent needs.";
        let items = descent
            .controls
            .iter()
            .map(|control| self::control(descent, control));
        blocks.extend([Block::Paragraph(text.into()), Block::List(items.collect())]);
    }
    blocks
}

fn control(descent: &Descent, control: &Control) -> String {
    let argument = match &control.by {
        Controller::Subfield { field, .. } => format!(
            "genus theory over its subfield of degree {} (Theorem 1 of spec/control.md)",
            degree(&descent.fields[*field])
        ),
        Controller::Pairs(_) => "the fields of degrees 5 and 10 (Theorem 2 of spec/control.md, \
                                 which uses [T15], is new, and has not been refereed)"
            .to_owned(),
    };
    format!(
        "For the field of degree {}, the primes over {} are added, and the argument is by {argument}.",
        degree(&descent.fields[control.field]),
        enumerated(control.primes.iter().map(|p| &p.0))
    )
}

/// Which theorem serves each of these fields. The controls name them by their places.
pub(super) fn class_groups(
    fields: &[Field],
    controls: &[Control],
    theorem: &Theorem,
) -> Option<Block> {
    let mut degrees: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    let fields = fields.iter().enumerate();
    for (index, field) in fields.filter(|(_, field)| degree(field) > 1) {
        let is_controlled = controls.iter().any(|control| control.field == index);
        let reason = match (assumes_grh(field, theorem), &field.witnesses) {
            (false, None) if is_controlled => {
                "smaller fields and class field theory [T14], modulo squares,"
            }
            (true, _) => "GRH and [T4]",
            (false, None) => "Minkowski's bound [T3]",
            (false, Some(_)) => {
                "a witness for each further prime, up to the bound of Minkowski [T3] or of Zimmert [T3′],"
            }
        };
        degrees.entry(reason).or_default().push(degree(field));
    }
    let sentence = |(reason, mut degrees): (&str, Vec<usize>)| {
        let fields = match degrees.len() {
            1 => "the field".to_owned(),
            count => format!("{count} fields"),
        };
        degrees.sort_unstable();
        degrees.dedup();
        format!("by {reason} for {fields} of degree {}", enumerated(degrees))
    };
    let reasons: Vec<String> = degrees.into_iter().map(sentence).collect();
    let text = format!(
        "Generators of the class group are known {}. The number of units modulo squares is that \
         of Dirichlet's theorem [T5].",
        reasons.join("; ")
    );
    (!reasons.is_empty()).then_some(Block::Paragraph(text))
}

fn assumes_grh(field: &Field, theorem: &Theorem) -> bool {
    let field = field.polynomial.clone();
    theorem.assumptions.contains(&Assumption::Grh { field })
}
