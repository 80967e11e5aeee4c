//! The theorem and its assumptions.

use super::document::{Block, integer_polynomial};
use crate::app::verified::Verified;
use crate::arith::notation::{counted, joined};
use g2cert_check::certificate::Assumption;

pub(super) fn blocks(verified: &Verified) -> Vec<Block> {
    let mut blocks = vec![Block::Theorem(theorem(verified))];
    blocks.extend(assumptions(&verified.theorem().assumptions));
    blocks.extend(verified.stored().unrefereed().into_iter().map(|criterion| {
        Block::Paragraph(format!(
            "The proof rests on {}, a criterion that is new and has not been refereed. It is \
             stated and proved in {} of g2cert, and no person has checked that proof.",
            criterion.title, criterion.page
        ))
    }));
    blocks
}

/// What stands behind the account.
pub(super) fn certificate(verified: &Verified) -> Vec<Block> {
    let certificate = verified.upgraded();
    let has_primes = certificate.descent.is_some()
        || certificate.bielliptic.is_some()
        || certificate
            .insoluble_at
            .as_ref()
            .is_some_and(|place| place.0 != 0);
    let primes = match (has_primes, certificate.large_primes.is_empty()) {
        (false, _) => "",
        (true, true) => " It recognises primes by [T1].",
        (true, false) => {
            " It recognises primes by [T1], and larger ones by Pocklington's criterion."
        }
    };
    let criteria = match verified.stored().unrefereed().is_empty() {
        true => "This proof uses none of the criteria that are new with g2cert. ",
        false => "",
    };
    vec![
        Block::Heading("Certificate".into()),
        Block::Paragraph(format!(
            "Every step above is recorded in a certificate, which g2cert-check {} accepts.{primes} \
             {criteria}The checker's rules are derived in its specification, which has not been \
             refereed. The certificate's SHA-256 digest is",
            env!("CARGO_PKG_VERSION")
        )),
        Block::Code(verified.stored().digest()),
    ]
}

fn assumptions(assumptions: &[Assumption]) -> Vec<Block> {
    if assumptions.is_empty() {
        return vec![Block::Paragraph("This is unconditional.".into())];
    }
    let fields = if assumptions.len() == 1 {
        "the number field"
    } else {
        "the number fields"
    };
    let mut blocks = vec![Block::Paragraph(format!(
        "The only assumption is the generalised Riemann hypothesis (GRH), which serves to bound \
         the generators of a class group [T4]. It says that the Hecke $L$-functions of the \
         characters of that group have no zero with real part above $1/2$. It is assumed for \
         {fields} defined by"
    ))];
    let polynomial = |Assumption::Grh { field }: &Assumption| {
        Block::Display(format!("${}$", integer_polynomial(field, "t")))
    };
    blocks.extend(assumptions.iter().map(polynomial));
    blocks
}

fn theorem(verified: &Verified) -> Vec<Block> {
    let (theorem, points) = (verified.theorem(), verified.points());
    let opening = if theorem.assumptions.is_empty() {
        "Then"
    } else {
        "Assuming GRH,"
    };
    let count = counted(points.len(), "rational point");
    let weights = "in coordinates $(x : y : z)$ of weights $(1, 3, 1)$";
    let conclusion = match (theorem.complete, points.is_empty()) {
        (true, true) => format!("{opening} $C$ has no rational point."),
        (true, false) => format!("{opening} $C$ has exactly {count}, {weights}:"),
        (false, false) => format!("Then $C$ has at least {count}, {weights}:"),
        (false, true) => "No rational point of $C$ is listed.".to_owned(),
    };
    let mut blocks = vec![
        Block::Paragraph("Let $C$ be the genus 2 curve".into()),
        Block::Display(format!("${}$.", verified.curve())),
        Block::Paragraph(conclusion),
    ];
    if !points.is_empty() {
        blocks.push(Block::Display(
            joined(points.iter().map(|p| format!("${p}$")), ", ") + ".",
        ));
    }
    if !theorem.complete {
        blocks.push(Block::Paragraph(
            "The certificate is partial: it does not prove that there are no others.".into(),
        ));
    }
    blocks
}
