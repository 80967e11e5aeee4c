//! The pairs of roots, each of which gives a twist a quotient of genus 1.

use super::document::{Block, degree, polynomial};
use g2cert_check::certificate::v2::{Descent, Rat, RootPair};

/// Whether every pair is ∞ and a root of g, over the factor of A in the same place.
pub(super) fn are_factors(descent: &Descent) -> bool {
    let is_factor = |(index, pair): (usize, &RootPair)| {
        let factor = descent.factors.get(index);
        pair.quadratic.len() == 2 && factor.is_some_and(|factor| factor.field == pair.field)
    };
    descent.root_pairs.iter().enumerate().all(is_factor)
}

/// How D and E come from a twist.
pub(super) fn quotient(descent: &Descent) -> &'static str {
    if are_factors(descent) {
        "For a factor $K = ℚ(ω)$ of $A$, $Z_δ$ maps to the genus one curve $D$ with equation \
         $y^2 = δ(ω)g(x)/(x - ω)$, whose Jacobian is $E$ [Has]."
    } else {
        "Each pair of roots below gives $g = qh$ over a field $K$. A point of $C$ on the twist \
         gives a point of the genus one curve $D$ with equation $y^2 = δ_q h(x)$, where $δ_q$ is \
         the norm of $δ$ modulo $q$. The Jacobian of $D$ is $E$."
    }
}

/// People count pairs from 1.
pub(super) fn name(index: usize) -> String {
    format!("$q_{}$", index + 1)
}

/// One item for each pair, unless the factors of A already name them.
pub(super) fn list(descent: &Descent) -> Option<Block> {
    let item = |(index, pair): (usize, &RootPair)| {
        let name = name(index);
        let roots = match pair.quadratic.len() {
            2 => "linear, and its root is paired with $∞$",
            _ => "quadratic",
        };
        let constant = |c: &Vec<Rat>| match &c[..] {
            [] => Some(Rat(0.into())),
            [constant] => Some(constant.clone()),
            _ => None,
        };
        let rational: Option<Vec<Rat>> = pair.quadratic.iter().map(constant).collect();
        let value = rational.map(|q| format!(" It is ${}$.", polynomial(&q, "x")));
        let field = match degree(&descent.fields[pair.field]) {
            1 => "$K = ℚ$".to_owned(),
            degree => format!("a field $K$ of degree {degree}"),
        };
        format!(
            "Over {field}, {name} is {roots}.{}",
            value.unwrap_or_default()
        )
    };
    let items = descent.root_pairs.iter().enumerate().map(item);
    (!are_factors(descent)).then(|| Block::List(items.collect()))
}
