//! Binary quartics over K, and their 2-covering maps.

use crate::arith::{Field, Poly};
use crate::curve::Divisor;
use crate::curve::quotient::CoveringMap;
use crate::elliptic::quartic_search::Solution;
use crate::fields::{Element, NumberField};

/// A vector (x, z) of K².
pub type Plane = [Element; 2];

pub fn determinant(a: &Plane, b: &Plane, k: &NumberField) -> Element {
    k.sub(&k.mul(&a[0], &b[1]), &k.mul(&a[1], &b[0]))
}

/// (a, b, c, d, e), descending in x.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Quartic(pub [Element; 5]);

impl Quartic {
    /// q(x, 1).
    pub fn polynomial(&self, k: &NumberField) -> Poly<Element> {
        Poly::new(self.0.iter().rev().cloned(), k)
    }

    pub fn scale(&self, factor: &Element, k: &NumberField) -> Self {
        Self(self.0.each_ref().map(|c| k.mul(c, factor)))
    }

    /// q(x·first + z·second).
    pub fn in_basis(&self, first: &Plane, second: &Plane, k: &NumberField) -> Self {
        let [x, z] = [0, 1].map(|i| Poly::new([second[i].clone(), first[i].clone()], k));
        let [a, b, c, d, e] = &self.0;
        let (xx, xz, zz) = (x.mul(&x, k), x.mul(&z, k), z.mul(&z, k));
        let high = xx
            .scale(a, k)
            .add(&xz.scale(b, k), k)
            .add(&zz.scale(c, k), k);
        let low = xz.scale(d, k).add(&zz.scale(e, k), k);
        let sum = xx.mul(&high, k).add(&zz.mul(&low, k), k);
        Self([4, 3, 2, 1, 0].map(|i| sum.coefficient(i, k)))
    }

    /// The Hessian's coefficients of x⁴, x³z and x²z².
    pub fn hessian(&self, k: &NumberField) -> [Element; 3] {
        let [a, b, c, d, e] = &self.0;
        [
            k.sum_of_products(&[(3, &[b, b]), (-8, &[a, c])]),
            k.sum_of_products(&[(4, &[b, c]), (-24, &[a, d])]),
            k.sum_of_products(&[(4, &[c, c]), (-48, &[a, e]), (-6, &[b, d])]),
        ]
    }

    /// Whether the points over x have an image of order 1 or 2.
    pub fn is_ramified_at(&self, x: &Element, k: &NumberField) -> bool {
        let [a, b, c, d, _] = &self
            .in_basis(&[x.clone(), k.one()], &[k.one(), k.zero()], k)
            .0;
        let sextic = k.sum_of_products(&[(1, &[b, b, b]), (-4, &[a, b, c]), (8, &[a, a, d])]);
        k.is_zero(a) || k.is_zero(&sextic)
    }

    /// The X on Y² = cubic(X) of the image of the points over x, unless the quartic vanishes there.
    pub fn abscissa(&self, x: &Element, cubic: &Poly<Element>, k: &NumberField) -> Option<Element> {
        let moved = self.in_basis(&[x.clone(), k.one()], &[k.one(), k.zero()], k);
        let ratio = k.div(&moved.hessian(k)[0], &moved.0[0])?;
        Some(k.sub(&ratio, &k.times(4, &cubic[2])).scale(&(1, 12).into()))
    }

    /// The image of a point on Y² = cubic(X), which has the quartic's invariants.
    pub fn image(
        &self,
        Solution { x, y, z }: &Solution,
        cubic: &Poly<Element>,
        k: &NumberField,
    ) -> Divisor<Element> {
        let Divisor { u, v } = CoveringMap::new(self.polynomial(k), k).image(x, y, z, k);
        // The quartic's own Jacobian differs from that curve by a shift of X.
        let shift = k.sub(&self.0[2], &cubic[2]).scale(&(1, 3).into());
        Divisor {
            u: u.compose(&Poly::linear(&shift, k), k),
            v,
        }
    }
}
