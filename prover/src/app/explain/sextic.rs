//! What a sextic model adds to the proof: classes modulo scalars, the kernel κ, and the base.

use super::document::{Block, degree};
use super::groups::over_q;
use crate::arith::{Bits, Echelon};
use g2cert_check::Rank;
use g2cert_check::certificate::v2::{Base, Descent, UnitProduct};

pub(super) fn is_sextic(descent: &Descent) -> bool {
    descent.model.sextic.last().is_some_and(|c| c.0 != 0)
}

/// How the 2-descent bounds the rank of J(Q).
pub(super) fn rank_bound(descent: &Descent, rank: Rank) -> Block {
    let (kappa, torsion) = (kernel_bound(descent), rank.two_torsion);
    let dimension = rank.selmer_bound + torsion - kappa;
    let kernel = match kappa {
        0 => "The curve has a rational theta characteristic, so the kernel has dimension $κ = 0$.",
        _ => {
            "The curve has no rational theta characteristic, so the kernel has dimension at most \
             $κ = 1$."
        }
    };
    let lowered = match rank.bound < rank.selmer_bound {
        true => format!(" The elliptic quotients lower that to {}.", rank.bound),
        false => String::new(),
    };
    let attained = match rank.rank {
        Some(rank) => format!(" Known points of $J$ show that it is exactly {rank}."),
        None => String::new(),
    };
    Block::Paragraph(format!(
        "Let $J$ be the Jacobian. The map $x - θ$ takes $J(ℚ)/2J(ℚ)$ to the classes of $A$ modulo \
         squares and rational scalars [T6′]. By 2-descent, with the local images [T2] [T7], its image lies in a group of order \
         $2^{dimension}$. {kernel} The rational 2-torsion has dimension {torsion}, so $J(ℚ)$ has \
         rank at most ${dimension} + {kappa} - {torsion} = {}$.{lowered}{attained}",
        rank.selmer_bound
    ))
}

/// κ of `spec/algebra.md`: 0 if g has a factor of odd degree, or a nonsquare scalar is a square in A.
fn kernel_bound(descent: &Descent) -> usize {
    let fields = || descent.factors.iter().map(|f| &descent.fields[f.field]);
    let class = |products: &[UnitProduct]| {
        let (mut class, mut offset) = (Bits::default(), 0);
        for (product, field) in products.iter().zip(fields()) {
            product.units.iter().for_each(|i| class.flip(offset + i));
            offset += field.units.len();
        }
        class
    };
    let mut span = Echelon::default();
    let are_independent = descent.scalars.iter().all(|s| span.insert(&class(s)));
    usize::from(are_independent && fields().all(|field| degree(field).is_multiple_of(2)))
}

/// How a rational point gives a point of a twist.
pub(super) const COVERING: &str = "A rational point has $λ(x - θ) = δξ^2$ with $λ$ in $ℚ$ and $ξ$ \
    in $A$, for a class $δ$ modulo squares and scalars whose norm is the leading coefficient of \
    $g$ times a square. So it gives a point of a curve $Z_δ$ of genus 17, cut out by four quadrics \
    in $ℙ^5$, that maps to the $x$-line. The 2-descent gives a finite list of such classes. ";

/// How C is embedded in J.
pub(super) fn base(base: &Base) -> Vec<Block> {
    let (u, v) = (&base.divisor.u, &base.divisor.v);
    let class = match u.len() - 1 {
        1 => "that of the point",
        _ => "that of a divisor of degree 3, less the canonical class. The divisor is the one",
    };
    vec![
        Block::Paragraph(format!(
            "The curve is embedded in $J$ by subtracting a rational class of degree 1. On the \
             model $y^2 = g(x)$, it is {class} with"
        )),
        Block::Display(format!("${} = 0$, $y = {}$.", over_q(u), over_q(v))),
        Block::Paragraph(
            "Twice this class, less the canonical class, spans the kernel of $x - θ$, and the \
             certificate writes it in terms of the generators."
                .into(),
        ),
    ]
}
