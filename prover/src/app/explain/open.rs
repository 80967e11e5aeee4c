//! What a partial certificate leaves open, and what to try.

use super::document::{Block, enumerated, twist_name};
use super::sextic::is_sextic;
use crate::app::verified::Verified;
use g2cert_check::certificate::v2::ObstacleKind;
use std::collections::{BTreeMap, BTreeSet};

pub(super) fn blocks(verified: &Verified) -> Vec<Block> {
    let twists = verified.theorem().twists.iter().enumerate();
    let open: BTreeSet<usize> = twists
        .filter(|(_, twist)| twist.route.is_none() && twist.obstructed_at.is_none())
        .map(|(index, _)| index)
        .collect();
    let state = match open.len() {
        0 => "The descent was not carried out, so nothing is proved about further points.".into(),
        _ => format!(
            "Any further rational point of $C$ lies on {}.",
            open_twists(&open)
        ),
    };
    let mut blocks = vec![
        Block::Heading("What is open".into()),
        Block::Paragraph(state),
    ];
    let mut concerned: BTreeMap<ObstacleKind, BTreeSet<usize>> = BTreeMap::new();
    for obstacle in &verified.upgraded().obstacles {
        let twist = obstacle.twist.filter(|twist| open.contains(twist));
        concerned.entry(obstacle.kind).or_default().extend(twist);
    }
    let on_sextic = verified.upgraded().descent.as_ref().is_some_and(is_sextic);
    let item = |(kind, twists): (ObstacleKind, BTreeSet<usize>)| match twists.len() {
        0 => advice(kind, on_sextic).to_owned(),
        _ => format!(
            "For {}. {}",
            enumerated(twists.into_iter().map(twist_name)),
            advice(kind, on_sextic)
        ),
    };
    if !concerned.is_empty() {
        let remark = "The prover gave these reasons, for which the checker does not vouch.";
        blocks.extend([
            Block::Paragraph(remark.into()),
            Block::List(concerned.into_iter().map(item).collect()),
        ]);
    }
    blocks
}

fn open_twists(open: &BTreeSet<usize>) -> String {
    let names = enumerated(open.iter().copied().map(twist_name));
    if open.len() == 1 {
        format!("the twist {names}")
    } else {
        format!("one of the twists {names}")
    }
}

fn advice(kind: ObstacleKind, on_sextic: bool) -> &'static str {
    match kind {
        ObstacleKind::Rank if on_sextic => {
            "Chabauty's method needs $J(ℚ)$ to have rank at most 1, or a quotient $E(K)$ of rank \
             below the degree of $K$, and no bound that was found is so low. A longer \
             --time-limit may reach a quotient over a larger field. Otherwise try quadratic \
             Chabauty, or take the twists to another system with g2cert export --twists."
        }
        ObstacleKind::Generators if on_sextic => {
            "The points found on $J$, or on a quotient $E$, do not reach the bound on the rank: a \
             generator is large, or the bound is not sharp. Try a longer --time-limit, which \
             extends the search."
        }
        ObstacleKind::SelmerGap => {
            "The known points of $J$ fall short of its 2-Selmer group: either the \
             Tate–Shafarevich group has 2-torsion, or a generator is beyond the search. A longer \
             --time-limit helps only in the second case. The analytic rank suggests which it is; \
             in the first, try a descent along an isogeny, or visualisation, in another system."
        }
        ObstacleKind::Rank => {
            "The bound on the rank of $E(K)$ is not below the degree of $K$, so Chabauty's method \
             does not apply there. A longer --time-limit may reach a quotient over a larger field. \
             Otherwise try a higher descent, which may lower the bound, or quadratic Chabauty."
        }
        ObstacleKind::Generators => {
            "The points found do not reach the bound on the rank: a generator is large, or the \
             bound is not sharp. Try a longer --time-limit, or take $E$ to another system with \
             g2cert export --twists."
        }
        ObstacleKind::EmptyTwist => {
            "The twist has points everywhere locally and no known rational point, and could not \
             be shown empty. Try a larger --search-height in case it has one, or a longer \
             --time-limit for the generators that a sieve needs."
        }
        ObstacleKind::Time => "The time ran out. Try a longer --time-limit.",
        ObstacleKind::Memory => "The memory ran out. Try again with more.",
        ObstacleKind::NoWeierstrassPoint => {
            "The version that wrote this certificate needed a rational Weierstrass point, and the \
             curve has none. This version does not, so run g2cert prove again."
        }
        ObstacleKind::Chabauty => {
            "The group is known, but no primes were found that finish the sieve and Chabauty's \
             method. Try a larger --search-height, since a large point may be missing."
        }
        ObstacleKind::Descent => {
            "A step of the descent could not be carried out; g2cert prove names it. If the run was \
             --unconditional, try it with GRH."
        }
    }
}
