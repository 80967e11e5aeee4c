//! Fields as values that do the arithmetic of their elements.

use rug::{Integer, Rational};
use std::fmt::Debug;

/// A field, or a commutative ring in which `inv` may fail for nonzero elements too.
pub trait Field {
    type Element: Clone + PartialEq + Debug;

    fn integer(&self, n: &Integer) -> Self::Element;
    fn add(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn neg(&self, a: &Self::Element) -> Self::Element;
    fn mul(&self, a: &Self::Element, b: &Self::Element) -> Self::Element;
    fn inv(&self, a: &Self::Element) -> Option<Self::Element>;
    fn is_zero(&self, a: &Self::Element) -> bool;

    fn small(&self, n: i64) -> Self::Element {
        self.integer(&n.into())
    }

    fn zero(&self) -> Self::Element {
        self.small(0)
    }

    fn one(&self) -> Self::Element {
        self.small(1)
    }

    /// `None` if the denominator is not invertible.
    fn rational(&self, x: &Rational) -> Option<Self::Element> {
        self.div(&self.integer(x.numer()), &self.integer(x.denom()))
    }

    fn sub(&self, a: &Self::Element, b: &Self::Element) -> Self::Element {
        self.add(a, &self.neg(b))
    }

    fn square(&self, a: &Self::Element) -> Self::Element {
        self.mul(a, a)
    }

    fn times(&self, n: i64, a: &Self::Element) -> Self::Element {
        self.mul(&self.small(n), a)
    }

    fn div(&self, a: &Self::Element, b: &Self::Element) -> Option<Self::Element> {
        Some(self.mul(a, &self.inv(b)?))
    }

    fn pow(&self, a: &Self::Element, exponent: u64) -> Self::Element {
        (0..u64::BITS - exponent.leading_zeros())
            .rev()
            .fold(self.one(), |power, bit| {
                let power = self.square(&power);
                if exponent >> bit & 1 == 1 {
                    self.mul(&power, a)
                } else {
                    power
                }
            })
    }

    /// Σ n·∏ factors, for writing out a formula term by term.
    fn sum_of_products(&self, terms: &[(i64, &[&Self::Element])]) -> Self::Element {
        terms.iter().fold(self.zero(), |sum, (n, factors)| {
            self.add(
                &sum,
                &factors.iter().fold(self.small(*n), |x, y| self.mul(&x, y)),
            )
        })
    }
}

/// Q.
#[derive(Clone, Copy, Debug)]
pub struct Rationals;

impl Field for Rationals {
    type Element = Rational;

    fn integer(&self, n: &Integer) -> Rational {
        n.into()
    }

    fn add(&self, a: &Rational, b: &Rational) -> Rational {
        (a + b).into()
    }

    fn neg(&self, a: &Rational) -> Rational {
        (-a).into()
    }

    fn mul(&self, a: &Rational, b: &Rational) -> Rational {
        (a * b).into()
    }

    fn inv(&self, a: &Rational) -> Option<Rational> {
        (!a.is_zero()).then(|| a.recip_ref().into())
    }

    fn is_zero(&self, a: &Rational) -> bool {
        a.is_zero()
    }
}

/// F_p, with elements in 0..p. It needs no tables, unlike [`super::FiniteField`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct PrimeField {
    pub p: u32,
}

impl PrimeField {
    /// The Legendre symbol, for odd p.
    pub fn legendre(&self, a: u32) -> i32 {
        let (mut a, mut n, mut sign) = (a % self.p, self.p, 1);
        while a != 0 {
            let twos = a.trailing_zeros();
            a >>= twos;
            // The laws for 2 and of reciprocity.
            if (twos % 2 == 1 && matches!(n % 8, 3 | 5)) != (a % 4 == 3 && n % 4 == 3) {
                sign = -sign;
            }
            (a, n) = (n % a, a);
        }
        if n == 1 { sign } else { 0 }
    }

    /// A square root of a nonzero square, for odd p, by Tonelli and Shanks.
    pub(crate) fn sqrt(&self, a: u32) -> Option<u32> {
        (self.legendre(a) == 1).then_some(())?;
        let twos = (self.p - 1).trailing_zeros();
        let odd = u64::from((self.p - 1) >> twos);
        let mut step = self.pow(&(2..self.p).find(|&x| self.legendre(x) < 0)?, odd);
        // Throughout, root² = a·error. The error's order falls from a power of 2 to 1.
        let (mut root, mut error) = (self.pow(&a, odd.div_ceil(2)), self.pow(&a, odd));
        for level in (1..twos).rev() {
            if self.pow(&error, 1 << (level - 1)) != 1 {
                root = self.mul(&root, &step);
                error = self.mul(&error, &self.square(&step));
            }
            step = self.square(&step);
        }
        Some(root)
    }
}

impl Field for PrimeField {
    type Element = u32;

    fn integer(&self, n: &Integer) -> u32 {
        n.mod_u(self.p)
    }

    fn small(&self, n: i64) -> u32 {
        n.rem_euclid(self.p.into()) as u32
    }

    fn zero(&self) -> u32 {
        0
    }

    fn one(&self) -> u32 {
        1
    }

    fn add(&self, a: &u32, b: &u32) -> u32 {
        if *a >= self.p - b {
            a - (self.p - b)
        } else {
            a + b
        }
    }

    fn neg(&self, a: &u32) -> u32 {
        if *a == 0 { 0 } else { self.p - a }
    }

    fn mul(&self, a: &u32, b: &u32) -> u32 {
        (u64::from(*a) * u64::from(*b) % u64::from(self.p)) as u32
    }

    fn inv(&self, a: &u32) -> Option<u32> {
        (*a != 0).then(|| self.pow(a, u64::from(self.p) - 2))
    }

    fn is_zero(&self, a: &u32) -> bool {
        *a == 0
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Poly;

    #[test]
    fn each_nonzero_square_has_its_root() {
        for k in [3, 5, 17, 97, 103, 257].map(|p| PrimeField { p }) {
            let roots = (0..k.p).filter_map(|a| Some((a, k.sqrt(a)?)));
            let right = roots.map(|(a, root)| assert_eq!(k.square(&root), a));
            assert_eq!(right.count() as u32, k.p / 2);
        }
    }

    #[test]
    fn symbols_count_the_square_roots() {
        for p in [3, 5, 7, 17, 103] {
            let k = &PrimeField { p };
            for a in 0..p {
                let roots = k.roots(&Poly::new([k.neg(&a), 0, 1], k));
                assert!(roots.iter().all(|root| k.square(root) == a));
                assert_eq!(roots.len() as i32, 1 + k.legendre(a));
                assert_eq!(k.small(k.legendre(a).into()), k.pow(&a, u64::from(p / 2)));
            }
        }
    }
}
