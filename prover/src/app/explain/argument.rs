//! Why a settled twist has no points but the listed ones.

use super::document::{Block, abscissa_list, degree, enumerated, twist_name};
use super::{root_pairs, sextic};
use crate::app::verified::abscissas;
use crate::arith::notation::{counted, joined};
use crate::curve::Abscissa;
use g2cert_check::certificate::v2::{Descent, Disc, Group, Settlement, Step, Twist, TwoAdic};
use g2cert_check::{Rank, Route, Theorem, TwistResult};
use rug::Integer;
use std::collections::BTreeSet;

pub(super) fn blocks(descent: &Descent, theorem: &Theorem) -> Vec<Block> {
    let twists = descent.twists.iter().zip(&theorem.twists).enumerate();
    let items: Vec<String> = twists
        .filter_map(|(index, (twist, result))| {
            let argument = argument(descent, twist, result)?;
            Some(format!("Twist {}. {argument}", twist_name(index)))
        })
        .collect();
    if items.is_empty() {
        return Vec::new();
    }
    let mut method = "A Mordell–Weil sieve [BS] follows a supposed rational point that is not in the table. At each \
                      of its primes, reduction [T9] [T10] rules out some cosets of the Mordell–Weil group for it."
        .to_owned();
    if !theorem.points.is_empty() {
        method += " At a prime where Chabauty's method shows a listed point to be alone in its \
                   residue class, that class is ruled out too.";
    }
    let is_on_j =
        |twist: &TwistResult| matches!(twist.route, Some(Route::Jacobian | Route::TwoAdic { .. }));
    let mut blocks = vec![
        Block::Heading("Settling the twists".into()),
        Block::Paragraph(method),
    ];
    if let (Some(rank), true) = (&theorem.jacobian, theorem.twists.iter().any(is_on_j)) {
        let bound = group(
            "J(ℚ)",
            "the elliptic quotients lower",
            &descent.jacobian,
            rank,
        );
        blocks.push(Block::Paragraph(format!("For the sieve on $J$, {bound}")));
        blocks.extend(descent.base.iter().flat_map(sextic::base));
    }
    blocks.push(Block::List(items));
    blocks
}

fn argument(descent: &Descent, twist: &Twist, result: &TwistResult) -> Option<String> {
    // A settlement counts only if the checker has followed it.
    result.route?;
    let xs = abscissas(result);
    let elliptic = |quotient: usize| {
        let pair = twist.quotients[quotient].root_pair;
        let field = &descent.fields[descent.root_pairs[pair].field];
        let named = match root_pairs::are_factors(descent) {
            true => String::new(),
            false => format!("{} and ", root_pairs::name(pair)),
        };
        let group = group(
            "E(K)",
            "the Cassels–Tate pairing lowers",
            &twist.quotients[quotient].group,
            &result.quotients[quotient],
        );
        format!("With {named}$K$ of degree {}, {group}", degree(field))
    };
    Some(match twist.settlement.as_ref()? {
        Settlement::Elliptic {
            quotient,
            sieve: steps,
            ..
        } => {
            format!(
                "{} {}",
                elliptic(*quotient),
                sieve(steps, &xs, " on $E(K)$ [Bru]")
            )
        }
        Settlement::Jacobian { sieve: steps } => sieve(steps, &xs, " on $J$"),
        Settlement::TwoAdic(data) => {
            let curves = data.curves.iter().map(|curve| elliptic(curve.quotient));
            let curves = joined(curves, " ");
            format!("{curves} {}{}", two_adic(data), discs(twist, data, &xs))
        }
    })
}

fn two_adic(data: &TwoAdic) -> String {
    let sieve = match &data.sieve[..] {
        [] => "A count of cosets".to_owned(),
        steps => format!(
            "The sieve on $J$ modulo ${}$, at the {},",
            modulus(steps),
            primes(steps)
        ),
    };
    format!(
        "{sieve} shows that any point differs from a listed one by twice a point of $J(ℚ)$ of \
         2-adic depth at least {}. The Selmer group of $E$ has no new class in the directions of those \
         2-adic discs, to precision $2^{{{}}}$, so each holds one rational point. This is the new criterion, \
         Chabauty at 2, which uses [T12].",
        data.depth, data.precision
    )
}

/// What sets some discs apart: their curve, a whole Selmer group, or a point with y = 0.
fn discs(twist: &Twist, data: &TwoAdic, xs: &[Abscissa]) -> String {
    let over = |is_meant: &dyn Fn(&Disc) -> bool| {
        let discs = data.discs.iter().zip(xs).filter(|(disc, _)| is_meant(disc));
        let xs: Vec<Abscissa> = discs.map(|(_, x)| x.clone()).collect();
        (!xs.is_empty()).then(|| abscissa_list(&xs))
    };
    let mut text = String::new();
    for (index, curve) in data.curves.iter().enumerate() {
        let Some(xs) = over(&|disc| disc.curve == index) else {
            continue;
        };
        if data.curves.len() > 1 {
            let pair = root_pairs::name(twist.quotients[curve.quotient].root_pair);
            text += &format!(" Over {xs}, $E$ is the curve of {pair}.");
        }
        if !curve.generators.is_empty() {
            let points = curve
                .generators
                .iter()
                .map(|index| format!("$P_{}$", index + 1));
            text += &format!(
                " Over {xs}, it uses the logarithms of {}.",
                enumerated(points)
            );
        }
        if curve.whole_selmer {
            text += &format!(
                " Over {xs}, the whole 2-Selmer group of $E$ serves, without the pairing."
            );
        }
    }
    if let Some(xs) = over(&|disc| disc.restricted.is_some()) {
        text += &format!(
            " Over {xs}, some classes of the whole 2-Selmer group do lie in that direction. The pairing \
             restricted at 2, which is new too, shows by reciprocity that no point there has such a class. \
             It uses [T2] and [T8]."
        );
    }
    if let Some(xs) = over(&|disc| disc.slope.is_some()) {
        text += &format!(
            " Over {xs}, the point of $D$ has $y = 0$, so the direction of the disc comes from the \
             slope there."
        );
    }
    text
}

fn group(name: &str, what_lowers: &str, group: &Group, rank: &Rank) -> String {
    let bound = match rank.selmer_bound - rank.bound {
        0 => format!("2-descent bounds the rank of ${name}$ by {}.", rank.bound),
        _ => format!(
            "2-descent bounds the rank of ${name}$ by {}, and {what_lowers} that to {}.",
            rank.selmer_bound, rank.bound
        ),
    };
    let generators = counted(group.generators.len(), "generator");
    match (rank.rank, group.generators.len()) {
        (_, 0) => bound,
        (Some(_), _) => {
            format!("{bound} The certificate attains this with {generators}, torsion included.")
        }
        (None, _) => format!("{bound} The certificate lists {generators}, torsion included."),
    }
}

fn prime(step: &Step) -> Option<u32> {
    step.reductions.first().map(|reduction| reduction.p)
}

fn primes(steps: &[Step]) -> String {
    let primes: BTreeSet<u32> = steps.iter().filter_map(prime).collect();
    let noun = if primes.len() == 1 { "prime" } else { "primes" };
    format!("{noun} {}", enumerated(primes))
}

fn modulus(steps: &[Step]) -> Integer {
    let moduli = steps.iter().map(|step| Integer::from(step.modulus));
    moduli.fold(Integer::from(1), |n, modulus| n.lcm(&modulus))
}

/// `setting` says on which group Chabauty's method works.
fn sieve(steps: &[Step], xs: &[Abscissa], setting: &str) -> String {
    let mut text = String::new();
    for step in steps {
        let (Some(chabauty), Some(p)) = (&step.chabauty, prime(step)) else {
            continue;
        };
        let covered: Vec<Abscissa> = chabauty.points.iter().map(|&i| xs[i].clone()).collect();
        let precision = match chabauty.kernel.len() {
            0 => String::new(),
            _ => format!(", to precision ${p}^{}$,", chabauty.precision),
        };
        text += &format!(
            "Chabauty's method at $p = {p}${precision} isolates the points over {}, by the logarithm{setting}. ",
            abscissa_list(&covered)
        );
    }
    let (modulus, primes) = (modulus(steps), primes(steps));
    text + &match modulus.to_u8() {
        Some(1) => format!("At the {primes}, no further residue class is possible."),
        _ => format!("The sieve modulo ${modulus}$, at the {primes}, leaves no coset."),
    }
}
