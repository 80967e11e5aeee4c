//! How much work a certificate may ask for.

use crate::certificate::v2::{Bielliptic, Certificate, Controller, Descent, Field, RootPair};
use crate::prelude::*;

/// Only a field that the proof uses can raise the budget by its degree, or have witnesses that
/// are cheap. Those of another are paid for in advance.
pub fn budget(certificate: &Certificate) -> u64 {
    let descent = certificate.descent.iter();
    let descent = descent.map(|data| (&data.fields, used_by_descent(data)));
    let bielliptic = certificate.bielliptic.iter();
    let bielliptic = bielliptic.map(|data| (&data.fields, used_by_quotients(data)));
    let (mut budget, mut unused_blocks) = (limits::WORK, 0);
    for (fields, used) in descent.chain(bielliptic) {
        for (index, field) in fields.iter().enumerate() {
            if !used.contains(&index) {
                unused_blocks += blocks(field);
            } else if field.polynomial.len() > limits::SMALL_DEGREE + 1 {
                budget = limits::LARGE_WORK;
            }
        }
    }
    budget.saturating_sub(unused_blocks * limits::UNUSED_BLOCK_WORK)
}

fn blocks(field: &Field) -> u64 {
    field.witnesses.as_ref().map_or(0, |list| list.blocks.len()) as u64
}

fn used_by_quotients(data: &Bielliptic) -> BTreeSet<usize> {
    let parts = data.quotients.iter().flatten().flat_map(|x| &x.resolvent);
    parts.map(|part| part.field).collect()
}

fn used_by_descent(data: &Descent) -> BTreeSet<usize> {
    let mut used = BTreeSet::from_iter(data.factors.iter().map(|factor| factor.field));
    let mut pairs: Vec<&RootPair> = data.root_pairs.iter().collect();
    for control in &data.controls {
        match &control.by {
            Controller::Subfield { field, .. } => used.extend([field]),
            Controller::Pairs(pair) => pairs.push(pair),
        }
    }
    for pair in pairs {
        used.insert(pair.field);
        used.extend(pair.resolvent.iter().map(|part| part.field));
    }
    used
}
