//! What the elliptic quotients over Q of a bielliptic curve add to the proof.

use super::document::{Block, enumerated, integer_polynomial};
use super::fields::class_groups;
use super::proof::{change_of_model, place};
use crate::app::verified::Verified;
use crate::arith::notation::counted;
use g2cert_check::certificate::v2::{Bielliptic, Int};
use rug::Integer;

/// Whether the proof is complete although the twists, if there are any, do not make it so.
pub(super) fn is_whole_proof(verified: &Verified) -> bool {
    let (certificate, theorem) = (verified.upgraded(), verified.theorem());
    let all_settled = theorem.twists.iter().all(|twist| twist.is_settled(false));
    let descended = certificate.descent.is_some() && all_settled;
    certificate.bielliptic.is_some() && theorem.complete && !descended
}

/// The proof by a quotient of rank 0.
pub(super) fn rank_zero(verified: &Verified, data: &Bielliptic) -> Vec<Block> {
    let name = match &data.quotients {
        [Some(_), None] => "$E_1$",
        [None, Some(_)] => "$E_2$",
        _ => "one of them",
    };
    let found = match verified.theorem().points.len() {
        0 => "No rational point of $C$ lies over them.".to_owned(),
        count => format!(
            "Over them lie just the {} of the theorem.",
            counted(count, "point")
        ),
    };
    let mut blocks = quotients(data);
    blocks.extend(class_groups(&data.fields, &[], verified.theorem()));
    blocks.push(Block::Paragraph(format!(
        "{} shows that {name} has rank 0. So its rational points have finite order, and the \
         theorem of Nagell and Lutz [T13] lists them. {found}",
        method(data)
    )));
    blocks
}

/// The bound on the rank of J, if it is below that of the descent on J.
pub(super) fn rank_bound(verified: &Verified, data: &Bielliptic) -> Vec<Block> {
    let rank = verified.theorem().jacobian;
    let Some(rank) = rank.filter(|rank| rank.bound < rank.selmer_bound) else {
        return Vec::new();
    };
    let mut blocks = quotients(data);
    blocks.extend(class_groups(&data.fields, &[], verified.theorem()));
    blocks.push(Block::Paragraph(format!(
        "{} bounds the sum of their ranks by {}. The Jacobian $J$ of $C$ is isogenous to their \
         product, so this bounds the rank of $J(ℚ)$ too.",
        method(data),
        rank.bound
    )));
    blocks
}

fn method(data: &Bielliptic) -> &'static str {
    let mut given = data.quotients.iter().flatten();
    match given.any(|quotient| quotient.group.pairing.is_some()) {
        true => "A 2-descent [T2] [T5] [T6] [T7], with the Cassels–Tate pairing [T8],",
        false => "A 2-descent [T2] [T5] [T6] [T7]",
    }
}

/// The even model, and the equations of the quotients that are given.
fn quotients(data: &Bielliptic) -> Vec<Block> {
    let mut blocks = vec![
        Block::Heading("Elliptic quotients".into()),
        Block::Paragraph(format!("{} gives the model", change_of_model(&data.model))),
        Block::Display(format!(
            "$y^2 = {}$.",
            integer_polynomial(&data.model.sextic, "x")
        )),
        Block::Paragraph(format!(
            "It is even in $x$, and has good reduction outside {}. So $C$ maps over $ℚ$ to",
            enumerated(data.bad_primes.iter().map(place))
        )),
    ];
    for index in (0..2).filter(|&index| data.quotients[index].is_some()) {
        let term = |i: usize| &data.model.sextic[[6 - 2 * i, 2 * i][index]].0;
        let [a, b, c, d] = [0, 1, 2, 3].map(term);
        let cubic = [
            a.clone() * a * d,
            a.clone() * c,
            b.clone(),
            Integer::from(1),
        ];
        let abscissa = match index {
            0 => integer_polynomial(&[0.into(), 0.into(), a.clone()].map(Int), "x"),
            _ => format!("{a}/x^2"),
        };
        blocks.push(Block::Display(format!(
            "$E_{}$: $Y^2 = {}$, by $X = {abscissa}$.",
            index + 1,
            integer_polynomial(&cubic.map(Int), "X")
        )));
    }
    blocks
}
