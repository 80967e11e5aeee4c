//! A certificate's pair of roots, as polynomials over its field.

use super::certified_twists::{integral, polynomial};
use crate::arith::matrix::kernel;
use crate::arith::poly::QuotientRing;
use crate::arith::{Field, Poly, Rationals};
use crate::curve::algebra::resolvent;
use g2cert_check::certificate::v2::{self, Descent, Rat};
use rug::Rational;

const Q: &Rationals = &Rationals;

/// A polynomial in ω.
type Element = Poly<Rational>;

/// g = q·h over K = Q(ω).
pub(crate) struct RootPair {
    field: QuotientRing<'static, Rationals>,
    q: Poly<Element>,
    h: Poly<Element>,
}

impl RootPair {
    /// `None` only for a pair that the checker would refuse.
    pub fn new(descent: &Descent, pair: &v2::RootPair) -> Option<Self> {
        let modulus = minimal_polynomial(&descent.fields[pair.field], &pair.omega)?;
        let field = QuotientRing::new(Q, &modulus)?;
        let element = |c: &Vec<Rat>| field.reduce(&polynomial(c));
        let q = Poly::new(pair.quadratic.iter().map(element), &field);
        let h = over(&field, &integral(&descent.model.sextic)).quotient(&q, &field)?;
        Some(Self { field, q, h })
    }

    /// The minimal polynomial of ω.
    pub fn modulus(&self) -> &Poly<Rational> {
        self.field.modulus()
    }

    pub fn element(&self, coefficients: &[Rat]) -> Element {
        self.field.reduce(&polynomial(coefficients))
    }

    /// Whether it is ∞ and a root of this factor of g, over the field of that root.
    pub fn is_over_factor(&self, factor: &Poly<Rational>) -> bool {
        let remainder = || over(&self.field, factor).rem(&self.q, &self.field);
        self.q.degree() == 1
            && self.modulus().degree() == factor.degree()
            && remainder().is_some_and(|remainder| remainder.is_empty())
    }

    /// q and h.
    pub fn factors(&self) -> [&Poly<Element>; 2] {
        [&self.q, &self.h]
    }

    /// δ_q.
    pub fn norm(&self, delta: &Poly<Rational>) -> Option<Element> {
        let modulo_q = QuotientRing::new(&self.field, &self.q)?;
        modulo_q.norm(&modulo_q.reduce(&over(&self.field, delta)))
    }

    /// The quartic of D: y² = δ_q·h.
    pub fn quartic(&self, delta: &Poly<Rational>) -> Option<Poly<Element>> {
        Some(self.h.scale(&self.norm(delta)?, &self.field))
    }

    /// The cubic of E, the Jacobian of D.
    pub fn cubic(&self, delta: &Poly<Rational>) -> Option<Poly<Element>> {
        Some(resolvent(&self.quartic(delta)?, &self.field))
    }
}

fn over(k: &QuotientRing<Rationals>, polynomial: &Poly<Rational>) -> Poly<Element> {
    polynomial.map(|c| Poly::new([c.clone()], Q), k)
}

/// Of an element that generates the field, given in the field's basis.
fn minimal_polynomial(field: &v2::Field, coordinates: &[Rat]) -> Option<Poly<Rational>> {
    let k = &QuotientRing::new(Q, &integral(&field.polynomial))?;
    let terms = field.basis.iter().zip(coordinates);
    let element = terms.fold(Poly::zero(), |sum, (basis, Rat(coordinate))| {
        let factor = coordinate.clone() / &field.denominator.0;
        k.add(&sum, &integral(basis).scale(&factor, Q))
    });
    let degree = k.modulus().degree();
    let powers = std::iter::successors(Some(k.one()), |power| Some(k.mul(power, &element)));
    let powers: Vec<Element> = powers.take(degree + 1).collect();
    let row = |i| powers.iter().map(|power| power.coefficient(i, Q)).collect();
    let relation = kernel((0..degree).map(row).collect(), degree + 1, Q).pop()?;
    Poly::new(relation, Q).monic(Q)
}
