//! The number fields, and why the listed primes generate their class groups.

use super::document::{Block, degree, enumerated};
use g2cert_check::Theorem;
use g2cert_check::certificate::v2::{Assumption, Control, Field};
use std::collections::BTreeMap;

/// Which theorem serves each of these fields. The controls name them by their places.
pub(super) fn class_groups<'a>(
    fields: impl IntoIterator<Item = &'a Field>,
    controls: &[Control],
    theorem: &Theorem,
) -> Option<Block> {
    let mut degrees: BTreeMap<&str, Vec<usize>> = BTreeMap::new();
    let fields = fields.into_iter().enumerate();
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
