//! The data that a reader needs to repeat a step: the curves D and E, the generators of E(K) and
//! J(Q), and the primes at which they are saturated.

use super::document::{Block, enumerated, polynomial, twist_name};
use super::root_pairs;
use crate::app::output::certified_twists::polynomial as rational_polynomial;
use crate::app::output::root_pair::RootPair;
use crate::arith::notation::{Notation, Term, counted};
use crate::arith::{Poly, Rationals};
use g2cert_check::certificate::v2::{Algebraic, Descent, Divisor, Group, Rat, Saturation, Twist};
use g2cert_check::{Rank, Theorem};
use rug::Rational;
use std::collections::{BTreeMap, BTreeSet};

/// A polynomial in ω.
type Element = Poly<Rational>;

pub(super) fn blocks(descent: &Descent, theorem: &Theorem) -> Vec<Block> {
    let mut blocks = theorem
        .jacobian
        .map_or_else(Vec::new, |rank| jacobian(descent, rank));
    let quotients = descent.twists.iter().flat_map(|twist| &twist.quotients);
    let used: BTreeSet<usize> = quotients.map(|quotient| quotient.root_pair).collect();
    let pairs: BTreeMap<usize, RootPair> = (used.into_iter())
        .filter_map(|index| Some((index, RootPair::new(descent, &descent.root_pairs[index])?)))
        .collect();
    if pairs.is_empty() {
        return blocks;
    }
    blocks.push(Block::Heading("The curves of genus one".into()));
    blocks.push(Block::Paragraph(
        "The Jacobian $E$ of a curve $y^2 = ax^4 + bx^3 + cx^2 + dx + e$ is $Y^2 = X^3 + cX^2 + \
         (bd - 4ae)X + b^2e + ad^2 - 4ace$."
            .into(),
    ));
    blocks.extend(
        pairs
            .iter()
            .flat_map(|(&index, pair)| factorisation(index, pair)),
    );
    for (index, (twist, result)) in descent.twists.iter().zip(&theorem.twists).enumerate() {
        for (quotient, rank) in twist.quotients.iter().zip(&result.quotients) {
            let Some(pair) = pairs.get(&quotient.root_pair) else {
                continue;
            };
            blocks.extend(equations(index, twist, quotient.root_pair, pair).unwrap_or_default());
            blocks.extend(elliptic_group(&quotient.group, rank, pair));
        }
    }
    blocks
}

fn jacobian(descent: &Descent, rank: Rank) -> Vec<Block> {
    let group = &descent.jacobian;
    if group.generators.is_empty() {
        return Vec::new();
    }
    let point = |(number, Divisor { u, v }): (usize, &Divisor)| {
        Block::Display(format!(
            "$Q_{number}$: $u = {}$, $v = {}$.",
            over_q(u),
            over_q(v)
        ))
    };
    let mut blocks = vec![
        Block::Heading("The Jacobian".into()),
        Block::Paragraph(
            "The group $J(ℚ)$ is finitely generated [T5]. It holds the following, each the class \
             of the divisor $u(x) = 0$, $y = v(x)$ on $y^2 = g(x)$, less a divisor at infinity [T11]."
                .into(),
        ),
    ];
    blocks.extend((1..).zip(&group.generators).map(point));
    blocks.push(Block::Paragraph(saturation("J(ℚ)", group, &rank)));
    blocks
}

/// K, and g = qh over it.
fn factorisation(index: usize, pair: &RootPair) -> Vec<Block> {
    let name = root_pairs::name(index);
    let field = match pair.modulus().degree() {
        1 => format!("For the pair of roots {name} the field is $K = ℚ$, and $g = qh$ with"),
        _ => format!(
            "For the pair of roots {name} the field is $K = ℚ(ω)$, where ${} = 0$. Over it $g = qh$, with",
            Notation::Plain.polynomial(pair.modulus(), "ω")
        ),
    };
    let [q, h] = pair.factors().map(|factor| over_k(factor, "x"));
    vec![
        Block::Paragraph(field),
        Block::Display(format!("$q = {q}$,")),
        Block::Display(format!("$h = {h}$.")),
    ]
}

fn equations(
    index: usize,
    twist: &Twist,
    pair_index: usize,
    pair: &RootPair,
) -> Option<Vec<Block>> {
    let delta = rational_polynomial(&twist.delta);
    let (twist, name) = (twist_name(index), root_pairs::name(pair_index));
    Some(vec![
        Block::Paragraph(format!(
            "Twist {twist} with {name}. The curve $D$ is $y^2 = δ_q h(x)$, where $δ_q = {}$. That is,",
            element(&pair.norm(&delta)?)
        )),
        Block::Display(format!(
            "$D$: $y^2 = {}$,",
            over_k(&pair.quartic(&delta)?, "x")
        )),
        Block::Display(format!(
            "$E$: $Y^2 = {}$.",
            over_k(&pair.cubic(&delta)?, "X")
        )),
    ])
}

/// The bound on the rank of E(K), the listed points and their saturation.
fn elliptic_group(group: &Group, rank: &Rank, pair: &RootPair) -> Vec<Block> {
    let mut text = format!(
        "By 2-descent [T6] [T7], $E(K)$ has rank at most {}, and its 2-torsion has dimension {}.",
        rank.selmer_bound, rank.two_torsion
    );
    if let Some(pairing) = &group.pairing {
        text += &format!(
            " The Cassels–Tate pairing [T8] on {} has a matrix of rank {}, which leaves the bound {}.",
            counted(pairing.quartics.len(), "everywhere locally soluble quartic"),
            rank.selmer_bound - rank.bound,
            rank.bound
        );
    }
    if group.generators.is_empty() {
        return vec![Block::Paragraph(text + " No point of it is listed.")];
    }
    let point = |(number, Divisor { u, v }): (usize, &Divisor)| {
        Block::Display(match &u[..] {
            [constant, _] => {
                let y = v.first().map_or(Poly::zero(), |y| pair.element(y));
                let [x, y] = [pair.element(constant).neg(&Rationals), y].map(|c| element(&c));
                format!("$P_{number}$: $X = {x}$, $Y = {y}$.")
            }
            _ => format!("$P_{number}$ is the origin."),
        })
    };
    let mut blocks = vec![Block::Paragraph(text + " The group holds the points")];
    blocks.extend((1..).zip(&group.generators).map(point));
    blocks.push(Block::Paragraph(saturation("E(K)", group, rank)));
    blocks
}

fn saturation(name: &str, group: &Group, rank: &Rank) -> String {
    let mut text = match rank.rank {
        Some(rank) => format!(
            "By their images under the descent map they span ${name}/2{name}$. So the rank is \
             {rank}, and the subgroup that they generate is saturated at 2: its index is finite and odd."
        ),
        None => format!("They are not shown to span ${name}/2{name}$."),
    };
    let by_reduction = |Saturation { ell, reductions }: &Saturation| {
        let primes: BTreeSet<u32> = reductions.iter().map(|reduction| reduction.p).collect();
        format!("$ℓ = {ell}$ (from the primes over {})", enumerated(primes))
    };
    if !group.saturation.is_empty() {
        text += &format!(
            " Their images modulo good primes [T9] [T10] show that the subgroup is saturated, with \
             an index prime to $ℓ$, at {}.",
            enumerated(group.saturation.iter().map(by_reduction))
        );
    }
    text
}

/// A polynomial in x whose coefficients are constants.
pub(super) fn over_q(coefficients: &[Algebraic]) -> String {
    let constant = |c: &Algebraic| c.first().cloned().unwrap_or(Rat(0.into()));
    polynomial(&Vec::from_iter(coefficients.iter().map(constant)), "x")
}

fn element(element: &Element) -> String {
    Notation::Plain.polynomial(element, "ω")
}

fn over_k(polynomial: &Poly<Element>, variable: &str) -> String {
    let term = |(exponent, c): (usize, &Element)| {
        let power = Notation::Plain.power(variable, exponent);
        let mut nonzero = c.iter().enumerate().filter(|(_, c)| **c != 0);
        let (coefficient, factor) = match (nonzero.next()?, nonzero.next()) {
            ((degree, c), None) => (c.clone(), Notation::Plain.power("ω", degree)),
            _ => (1.into(), format!("({})", element(c))),
        };
        let monomial = factor + &power;
        Some(Term {
            coefficient,
            monomial,
        })
    };
    Notation::Plain.sum(polynomial.iter().enumerate().rev().filter_map(term))
}
