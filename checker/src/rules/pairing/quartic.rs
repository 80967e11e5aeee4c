//! Binary quartics, their invariants and their covariants.

use crate::prelude::*;

/// ax⁴ + bx³z + cx²z² + dxz³ + ez⁴.
pub(crate) struct Quartic(pub [Element; 5]);

#[derive(PartialEq)]
pub(crate) struct Invariants {
    pub i: Element,
    pub j: Element,
}

impl Invariants {
    /// φ³ − 3Iφ + J.
    pub fn cubic(&self) -> Poly<Element> {
        let Self { i, j } = self;
        Poly::new([j.clone(), -3 * i, i.integer(0), i.integer(1)])
    }

    pub fn discriminant(&self) -> Element {
        let Self { i, j } = self;
        (4 * i * i * i - j * j).scaled((1, 27))
    }
}

impl Quartic {
    /// a = q(1, 0).
    pub fn leading(&self) -> &Element {
        &self.0[0]
    }

    pub fn invariants(&self) -> Invariants {
        let [a, b, c, d, e] = &self.0;
        let i = 12 * a * e - 3 * b * d + c * c;
        let j = 72 * a * c * e - 27 * a * d * d - 27 * b * b * e + 9 * b * c * d - 2 * c * c * c;
        Invariants { i, j }
    }

    /// The first three coefficients of G = (4φq + Hessian)/3, as polynomials in φ.
    fn pencil(&self) -> [Poly<Element>; 3] {
        let [a, b, c, d, e] = &self.0;
        let hessian = [
            3 * b * b - 8 * a * c,
            4 * b * c - 24 * a * d,
            4 * c * c - 48 * a * e - 6 * b * d,
        ];
        [0, 1, 2].map(|i| Poly::new([hessian[i].scaled((1, 3)), self.0[i].scaled((4, 3))]))
    }

    /// ζ = G(1, 0).
    pub fn zeta(&self) -> Poly<Element> {
        let [zeta, ..] = self.pencil();
        zeta
    }

    /// The coefficients of H = (1/12) ∂²G/∂x² + (2/9)(I − φ²)z², descending in x. The first is ζ.
    pub fn h_form(&self, Invariants { i, .. }: &Invariants) -> [Poly<Element>; 3] {
        let [g0, g1, g2] = self.pencil();
        let [half, sixth] = [2, 6].map(|n| i.order.constant((1, n)));
        let i_minus_square = [i.clone(), i.integer(0), i.integer(-1)];
        let shift = Poly::new(i_minus_square.map(|c| c.scaled((2, 9))));
        [g0, g1.scaled(&half), g2.scaled(&sixth) + shift]
    }

    /// q(x, 1).
    pub fn at(&self, x: &Element) -> Element {
        self.polynomial().at(x)
    }

    pub fn polynomial(&self) -> Poly<Element> {
        Poly::new(self.0.iter().rev().cloned())
    }
}
