//! The proof: the model, the twists, the ranks, and the argument for each twist.

use super::document::{
    Block, Table, abscissa_list, degree, enumerated, integer_polynomial, polynomial, twist_name,
};
use super::sextic::{self, is_sextic};
use super::{argument, bielliptic, fields, groups, insoluble, root_pairs};
use crate::app::verified::{Verified, abscissas};
use crate::arith::notation::{counted, joined};
use crate::curve::{Abscissa, Curve};
use g2cert_check::certificate::v2::{Descent, Int, Model, Twist};
use g2cert_check::{Rank, Route, Theorem, TwistResult};

pub(super) fn blocks(verified: &Verified) -> Vec<Block> {
    if let Some(place) = &verified.upgraded().insoluble_at {
        return insoluble::blocks(&verified.curve(), place);
    }
    let quotients = verified.upgraded().bielliptic.as_deref();
    if let Some(data) = quotients.filter(|_| bielliptic::is_whole_proof(verified)) {
        return bielliptic::rank_zero(verified, data);
    }
    let Some(descent) = &verified.upgraded().descent else {
        return Vec::new();
    };
    let theorem = verified.theorem();
    let mut blocks = quotients.map_or_else(Vec::new, |data| bielliptic::rank_bound(verified, data));
    blocks.extend(model(descent));
    blocks.extend(twists(descent, theorem));
    blocks.extend(fields::blocks(descent, theorem));
    blocks.extend(groups::blocks(descent, theorem));
    blocks.extend(argument::blocks(descent, theorem));
    if theorem.complete {
        blocks.extend(conclusion(&verified.curve(), theorem));
    }
    blocks
}

pub(super) fn change_of_model(model: &Model) -> String {
    let substitution = fraction(&model.matrix);
    match substitution.as_str() {
        "x" => "Completing the square and scaling $y$".to_owned(),
        _ => format!("Completing the square, putting ${substitution}$ for $x$ and scaling $y$"),
    }
}

fn model(descent: &Descent) -> Vec<Block> {
    let change = change_of_model(&descent.model);
    let degrees = descent
        .factors
        .iter()
        .map(|factor| degree(&descent.fields[factor.field]));
    // Otherwise K stands for the field of a pair of roots.
    let is_k = !is_sextic(descent) && root_pairs::are_factors(descent);
    let name = if is_k { " $K$" } else { "" };
    let algebra = match descent.factors.len() {
        1 => format!("a field{name} of degree {}", enumerated(degrees)),
        _ => format!(
            "a product of fields{name} of degrees {}",
            enumerated(degrees)
        ),
    };
    vec![
        Block::Heading("The model".into()),
        Block::Paragraph(format!("{change} gives the model $y^2 = g(x)$, where")),
        Block::Display(format!(
            "$g = {}$.",
            integer_polynomial(&descent.model.sextic, "x")
        )),
        Block::Paragraph(format!(
            "The algebra $A = ℚ[θ]/g(θ)$ is {algebra}. The model has good reduction outside {}.",
            enumerated(descent.bad_primes.iter().map(place))
        )),
    ]
}

/// (ax + b)/(cx + d), with no more signs and brackets than it needs.
fn fraction(matrix: &[Int; 4]) -> String {
    let [_, _, Int(c), Int(d)] = matrix;
    let sign = if *c == 0 { d } else { c }.clone().signum();
    let [a, b, c, d] = matrix
        .each_ref()
        .map(|Int(entry)| Int(entry.clone() * &sign));
    let [top, bottom] = [[b, a], [d, c]].map(|linear| integer_polynomial(&linear, "x"));
    let bracketed = |text: &str, is_needed: bool| {
        if is_needed {
            format!("({text})")
        } else {
            text.to_owned()
        }
    };
    if bottom == "1" {
        return top;
    }
    let is_compound = bottom.len() > 1 && bottom.contains('x');
    format!(
        "{}/{}",
        bracketed(&top, top.contains(' ')),
        bracketed(&bottom, is_compound)
    )
}

fn twists(descent: &Descent, theorem: &Theorem) -> Vec<Block> {
    let mut blocks = vec![Block::Heading("The twists".into())];
    let mut text = if is_sextic(descent) {
        blocks.extend(
            theorem
                .jacobian
                .map(|rank| sextic::rank_bound(descent, rank)),
        );
        sextic::COVERING.to_owned()
    } else {
        quintic_covering(theorem.jacobian)
    };
    text += &local_conditions(descent, theorem);
    blocks.push(Block::Paragraph(text));
    if !descent.twists.is_empty() {
        blocks.extend(twist_table(descent, theorem));
    }
    blocks
}

fn quintic_covering(jacobian: Option<Rank>) -> String {
    let mut text = "A rational point has $x - θ = δξ^2$ with $ξ$ in $A$, for a class $δ$ of the \
                    2-Selmer group of the Jacobian $J$ [T6]. So it gives a point of a curve $Z_δ$ of \
                    genus 5 that maps to the $x$-line [Has]. "
        .to_owned();
    if let Some(rank) = jacobian {
        let dimension = rank.selmer_bound + rank.two_torsion;
        let at_most = if rank.rank.is_some() { "" } else { "at most " };
        let by_quotients = match rank.bound < rank.selmer_bound {
            true => "by the elliptic quotients ",
            false => "",
        };
        text += &format!(
            "By 2-descent, with the local images [T2] [T7], the Selmer group lies in a group of order $2^{dimension}$, and \
             {by_quotients}$J(ℚ)$ has rank {at_most}{}. ",
            rank.bound
        );
    }
    text
}

fn local_conditions(descent: &Descent, theorem: &Theorem) -> String {
    let surviving = theorem
        .twists
        .iter()
        .filter(|twist| twist.obstructed_at.is_none())
        .count();
    let surviving = match surviving {
        0 => "no twist".to_owned(),
        count => counted(count, "twist"),
    };
    match &descent.local_obstructions[..] {
        [] => format!("That leaves {surviving}."),
        places => format!(
            "Local solubility at {} leaves {surviving}.",
            enumerated(places.iter().map(place))
        ),
    }
}

fn twist_table(descent: &Descent, theorem: &Theorem) -> Vec<Block> {
    let covered = if theorem.twist_points {
        "$Z_δ$"
    } else {
        "$C$"
    };
    let has_ranks = theorem
        .twists
        .iter()
        .any(|twist| !twist.quotients.is_empty());
    let names_pairs = has_ranks && !root_pairs::are_factors(descent);
    let mut legend = String::new();
    let mut header = vec!["twist", "$δ$"];
    if has_ranks {
        legend += root_pairs::quotient(descent);
        legend += " The table gives the bound on the rank of $E(K)$ from its 2-Selmer group, and \
                   the rank or its bound after the Cassels–Tate pairing. ";
        header.extend(names_pairs.then_some("pair"));
        header.extend(["Selmer", "rank"]);
    }
    legend += &format!(
        "The last column lists the $x$ of the rational points of {covered} on the twist, in the \
         coordinates of the theorem."
    );
    header.extend(["settled by", "$x$"]);
    let row = |(index, (twist, result)): (usize, (&Twist, &TwistResult))| {
        let names = [
            twist_name(index),
            format!("${}$", polynomial(&twist.delta, "θ")),
        ];
        let pairs = twist
            .quotients
            .iter()
            .map(|q| root_pairs::name(q.root_pair));
        let pairs = names_pairs.then(|| joined(pairs, ", "));
        let ranks = rank_cells(&result.quotients)
            .into_iter()
            .filter(|_| has_ranks);
        names
            .into_iter()
            .chain(pairs)
            .chain(ranks)
            .chain(result_cells(result))
            .collect()
    };
    let table = Table {
        header: header.into_iter().map(String::from).collect(),
        rows: descent
            .twists
            .iter()
            .zip(&theorem.twists)
            .enumerate()
            .map(row)
            .collect(),
    };
    let mut blocks = vec![Block::Paragraph(legend)];
    blocks.extend(root_pairs::list(descent).filter(|_| has_ranks));
    blocks.push(Block::Table(table));
    blocks
}

/// The Selmer bounds, and the ranks or their best bounds.
fn rank_cells(ranks: &[Rank]) -> [String; 2] {
    let selmer = |rank: &Rank| format!("${}$", rank.selmer_bound);
    let best = |rank: &Rank| {
        rank.rank
            .map_or(format!("$≤ {}$", rank.bound), |r| format!("${r}$"))
    };
    match ranks {
        [] => ["–".into(), "–".into()],
        _ => [
            joined(ranks.iter().map(selmer), ", "),
            joined(ranks.iter().map(best), ", "),
        ],
    }
}

/// How the twist is settled, and its x.
fn result_cells(result: &TwistResult) -> [String; 2] {
    let method = match (result.route, &result.obstructed_at) {
        (_, Some(obstruction)) => format!("no point at {}", place(&Int(obstruction.clone()))),
        (Some(Route::Elliptic { .. }), _) => "sieve on $E$".to_owned(),
        (Some(Route::Jacobian), _) => "sieve on $J$".to_owned(),
        (Some(Route::TwoAdic { .. }), _) => "Chabauty at 2".to_owned(),
        (None, None) => "open".to_owned(),
    };
    let is_open = result.route.is_none() && result.obstructed_at.is_none();
    let xs = match (abscissa_list(&abscissas(result)), is_open) {
        (list, true) if list.is_empty() => "none known".to_owned(),
        (list, true) => format!("{list}, perhaps more"),
        (list, false) if list.is_empty() => "none".to_owned(),
        (list, false) => list,
    };
    [method, xs]
}

fn conclusion(curve: &Curve, theorem: &Theorem) -> Vec<Block> {
    let mut xs: Vec<Abscissa> = theorem.twists.iter().flat_map(abscissas).collect();
    xs.sort();
    xs.dedup();
    if xs.is_empty() {
        let reason = match theorem
            .twists
            .iter()
            .all(|twist| twist.obstructed_at.is_some())
        {
            true => "no twist survives the local conditions",
            false => "every twist that survives the local conditions is empty",
        };
        let text = format!("A rational point of $C$ would lie on a twist, but {reason}.");
        return vec![Block::Heading("Conclusion".into()), Block::Paragraph(text)];
    }
    let points_over = |x: &Abscissa| {
        let [x, z] = x.projective();
        curve.points_over(&x, &z).len()
    };
    let over = |count: usize, what: &str| {
        let xs: Vec<Abscissa> = xs
            .iter()
            .filter(|x| points_over(x) == count)
            .cloned()
            .collect();
        let each = if xs.len() > 1 && count > 0 {
            "each of "
        } else {
            ""
        };
        (!xs.is_empty()).then(|| format!("{what} over {each}{}", abscissa_list(&xs)))
    };
    let cases = [
        (1, "a Weierstrass point"),
        (2, "two rational points"),
        (0, "no rational point"),
    ];
    let cases = cases
        .into_iter()
        .filter_map(|(count, what)| over(count, what));
    vec![
        Block::Heading("Conclusion".into()),
        Block::Paragraph(format!(
            "Every rational point of $C$ lies over an $x$ of the table. The curve has {}. This \
             accounts for the {} of the theorem.",
            joined(cases, "; "),
            counted(theorem.points.len(), "point")
        )),
    ]
}

/// The certificate writes 0 for the real place.
pub(super) fn place(place: &Int) -> String {
    if place.0 == 0 {
        "$∞$".to_owned()
    } else {
        format!("${}$", place.0)
    }
}
