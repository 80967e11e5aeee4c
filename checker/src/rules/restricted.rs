//! The pairing restricted at 2: its duals, and their symbols with points and with quartics.
//!
//! Elements are written in the basis of K's own order.

use super::hilbert::{hilbert_symbol, product_is_negative};
use super::pairing::{Curve, Quartic, Solubility, Soluble};
use super::primes::Primes;
use super::quotient::Quotient;
use crate::arith::bits::{Bits, from_flags};
use crate::certificate::v2::{Restricted, RestrictedClass};
use crate::prelude::*;

faults! {
    SpecialDual breaks "restricted-dual": "α or c(X_α) is zero",
    MeetsDual breaks "restricted-dual": "a local point has the abscissa X_α",
    WrongTangentCount { expected: usize } breaks "length": "not {expected} tangents",
    NotTangent breaks "restricted-tangent": "Γ is no tangent of the conic",
    NoPoint breaks "restricted-point": "there is no local point T, or Γ vanishes at it",
}

pub struct Duals<'a> {
    curve: Curve<'a>,
    /// c(X).
    cubic: Poly<Element>,
    duals: Vec<Dual>,
}

struct Dual {
    /// q₂.
    covering: Soluble,
    /// X_α, the abscissa on E of the image of (1 : 0).
    x: Element,
}

/// What a class q₁ gives at its point T.
pub struct Image {
    /// The X of π(T), and what the certificate says of its Y.
    pub x: Element,
    pub y: Element,
    /// Bit j is set if the product of the symbols (α, Γ)_v for dual j is −1.
    pub products: Bits,
}

impl<'a> Duals<'a> {
    pub fn check(data: &Restricted, quotient: &'a Quotient, primes: &Primes) -> Result<Self> {
        within(limits::GENERATORS, data.classes.len(), "number of classes")?;
        within(limits::GENERATORS, data.duals.len(), "number of duals")?;
        let primes = primes.check_list("primes", &data.primes)?;
        let curve = Curve::new(quotient.pair, &quotient.quartic, primes);
        let embedding = quotient.pair.embedding();
        let cubic = quotient.group.algebra.curve.f.map(|c| embedding.apply(c));
        let duals = each("duals", &data.duals, |data| {
            let covering = curve.covering(data, Solubility::AwayFromTwo)?;
            let [a, b, c, _, _] = &covering.quartic.0;
            let x = abscissa(&(3 * b * b - 8 * a * c), a, &cubic);
            let x = require!(x.filter(|x| !cubic.at(x).is_zero()), else SpecialDual);
            Ok(Dual { covering, x })
        })?;
        Ok(Self {
            curve,
            cubic,
            duals,
        })
    }

    /// Bit j is set if dual j pairs to −1 with the points of E(K ⊗ Q₂) that have this X.
    pub fn at_point(&self, x: &Element) -> Result<Bits> {
        let places = self.curve.field.places(&2.into())?;
        let symbols = each("duals", &self.duals, |dual| {
            let (Soluble { quartic, norms, .. }, difference) = (&dual.covering, x - &dual.x);
            ensure!(!difference.is_zero(), else MeetsDual);
            let symbol = |&place| hilbert_symbol(place, quartic.leading(), &difference, norms);
            product_is_negative(places.iter().map(symbol))
        })?;
        Ok(from_flags(symbols))
    }

    /// The caller must check that π(T) lies in E(K ⊗ Q₂). Then T is defined at each prime over 2,
    /// and it is the point that the products use there.
    pub fn at_class(&self, data: &RestrictedClass) -> Result<Image> {
        let (curve, expected) = (&self.curve, self.duals.len());
        let first = curve
            .covering(&data.covering, Solubility::Everywhere)
            .at("covering")?;
        let t = &require!(first.points.first(), else NoPoint).x;
        ensure!(data.tangents.len() == expected, else WrongTangentCount { expected });
        let products = each(
            "tangents",
            data.tangents.iter().zip(&self.duals),
            |(gamma, dual)| {
                let gamma = gamma.each_ref().map(|c| curve.read(c));
                let lambda = &dual.x + (&self.cubic[2] - &first.quartic.0[2]).scaled((1, 3));
                ensure!(is_tangent(&gamma, &first.quartic, &lambda), else NotTangent);
                let value = Poly::new(gamma.iter().rev().cloned()).at(t);
                ensure!(!value.is_zero(), else NoPoint);
                curve.pair(&first, &dual.covering, &gamma)
            },
        )?;

        let q = first.quartic.polynomial();
        let [value, slope, bend] =
            [&q, &q.derivative(), &q.derivative().derivative()].map(|f| f.at(t));
        let hessian = 3 * &slope * &slope - 4 * &value * bend;
        Ok(Image {
            x: abscissa(&hessian, &value, &self.cubic).expect("q is not zero at a local point"),
            y: curve.read(&data.ordinate),
            products: from_flags(products),
        })
    }
}

/// The X on E of a point's image, from the values of the Hessian and of q, unless that is zero.
fn abscissa(hessian: &Element, value: &Element, cubic: &Poly<Element>) -> Option<Element> {
    Some((hessian * value.inverse()? - 4 * &cubic[2]).scaled((1, 12)))
}

/// Whether the adjugate of the matrix of M_λ vanishes at Γ.
fn is_tangent(
    [u, v, w]: &[Element; 3],
    Quartic([a, b, c, d, e]): &Quartic,
    lambda: &Element,
) -> bool {
    let middle = &(c + lambda);
    let squares = (4 * middle * e - d * d) * u * u
        + (4 * a * e - lambda * lambda) * v * v
        + (4 * a * middle - b * b) * w * w;
    let products = (b * d + 2 * lambda * middle) * u * w
        - (lambda * d + 2 * b * e) * u * v
        - (lambda * b + 2 * a * d) * v * w;
    (squares + 2 * &products).is_zero()
}
