//! The proof for a curve that has no point at one place.

use super::document::Block;
use crate::arith::notation::Notation;
use crate::curve::Curve;
use g2cert_check::certificate::Int;

/// `place` is a prime, or 0 for the real place.
pub(super) fn blocks(curve: &Curve, Int(place): &Int) -> Vec<Block> {
    let (heading, argument) = if *place == 0 {
        let argument = "The leading coefficient of $F$ is negative, and by Sturm's theorem $F$ \
                        has no real root. So $C$ has no real point, and hence no rational one.";
        ("No real point".to_owned(), argument.to_owned())
    } else {
        let argument = format!(
            "Let $p = {place}$, and read $F$ as a binary sextic. The projective line over $ℚ_p$ \
             is a union of finitely many discs, on each of which $F$ keeps one square class [T2], and \
             that is never the class of the squares. So $C$ has no point over $ℚ_p$, and hence no \
             rational one."
        );
        ("No $p$-adic point".to_owned(), argument)
    };
    let sextic = Notation::Plain.polynomial(&curve.sextic(), "x");
    vec![
        Block::Heading(heading),
        Block::Paragraph("Completing the square gives the model $y^2 = F(x)$, where".into()),
        Block::Display(format!("$F = {sextic}$.")),
        Block::Paragraph(argument),
    ]
}
