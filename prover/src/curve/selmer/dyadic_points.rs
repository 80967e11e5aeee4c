//! Moving an abscissa until it is that of a point, at a prime over 2 of local degree n.
//!
//! A random value is a square there only once in 2ⁿ⁺² tries. But the digits that keep f(x) from
//! being a square can be cleared one by one, each by a step of Newton's method in x.

use super::discs::tau;
use crate::arith::{Field, Poly};
use crate::fields::{Element, NumberField, PrimeIdeal};

/// Below this local degree, trying at random costs less.
const LEAST_DEGREE: u32 = 4;

/// An element's first digit: it is unit·τ^(−valuation), up to higher terms.
struct Digit {
    valuation: i64,
    unit: Element,
}

pub struct PointMender<'a> {
    k: &'a NumberField,
    prime: &'a PrimeIdeal,
    f: &'a Poly<Element>,
    derivative: Poly<Element>,
    tau: Element,
    /// An integer whose first digit is that of 1/τ.
    uniformizer: Element,
}

impl<'a> PointMender<'a> {
    /// `None` at a prime where it is not needed.
    pub fn new(k: &'a NumberField, prime: &'a PrimeIdeal, f: &'a Poly<Element>) -> Option<Self> {
        (prime.p == 2 && prime.e * prime.f >= LEAST_DEGREE).then_some(())?;
        let mut mender = Self {
            tau: tau(prime),
            uniformizer: prime.uniformizer(k),
            derivative: f.derivative(k),
            k,
            prime,
            f,
        };
        let excess = mender.digit(&mender.uniformizer)?.unit;
        mender.uniformizer = k.mul(&mender.uniformizer, &mender.inverse(&excess));
        Some(mender)
    }

    /// A nearby x at which f is a square, unless f is too flat there for Newton's method.
    pub fn mend(&self, mut x: Element) -> Option<Element> {
        let (k, square_level) = (self.k, 2 * i64::from(self.prime.e));
        let (mut y, mut value) = (k.zero(), self.f.evaluate(&x, k));
        let order = self
            .prime
            .valuation(&value)
            .filter(|order| order % 2 == 0)?;
        let mut cleared = order - 1;
        loop {
            let error = self.digit(&k.sub(&value, &k.square(&y)));
            let Some(error) = error.filter(|error| error.valuation <= order + square_level) else {
                return Some(x);
            };
            if error.valuation <= cleared {
                return None;
            }
            cleared = error.valuation;
            if cleared % 2 == 0 && cleared < order + square_level {
                let root = self.residue_power(&error.unit, 1 << (self.prime.f - 1));
                y = k.add(&y, &self.with_digit(cleared / 2, &root));
            } else {
                let slope = self.digit(&self.derivative.evaluate(&x, k))?;
                let unit = k.mul(&error.unit, &self.inverse(&slope.unit));
                x = k.sub(&x, &self.with_digit(cleared - slope.valuation, &unit));
                value = self.f.evaluate(&x, k);
            }
        }
    }

    /// `None` for zero.
    fn digit(&self, a: &Element) -> Option<Digit> {
        let of_integer = |numerators: &[rug::Integer]| {
            let (valuation, unit) = self.prime.split_roughly(numerators);
            (
                i64::from(valuation),
                self.modulo_two(&Element::integral(unit)),
            )
        };
        let (above, unit) = (!self.k.is_zero(a)).then(|| of_integer(&a.numerators))?;
        let (below, scale) = of_integer(&self.k.integer(&a.denominator).numerators);
        Some(Digit {
            valuation: above - below,
            unit: self.modulo_two(&self.k.mul(&unit, &self.inverse(&scale))),
        })
    }

    /// A short element with this first digit.
    fn with_digit(&self, valuation: i64, unit: &Element) -> Element {
        let base = if valuation < 0 {
            &self.tau
        } else {
            &self.uniformizer
        };
        let exact = self
            .k
            .mul(unit, &self.k.pow(base, valuation.unsigned_abs()));
        let digits = valuation.max(0) as u32 / self.prime.e + 1;
        exact.truncate(&self.prime.p, digits)
    }

    fn modulo_two(&self, a: &Element) -> Element {
        a.truncate(&self.prime.p, 1)
    }

    /// A power that is right modulo the prime.
    fn residue_power(&self, unit: &Element, exponent: u64) -> Element {
        let bits = (0..u64::BITS - exponent.leading_zeros()).rev();
        bits.fold(self.k.one(), |power, bit| {
            let square = self.k.square(&power);
            match exponent >> bit & 1 {
                0 => self.modulo_two(&square),
                _ => self.modulo_two(&self.k.mul(&square, unit)),
            }
        })
    }

    fn inverse(&self, unit: &Element) -> Element {
        self.residue_power(unit, (1 << self.prime.f) - 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fields::number_field::test_field;

    /// 2 is totally ramified in the first field, and inert in the second.
    #[test]
    fn mended_abscissae_are_points() {
        for polynomial in [[2, 2, 0, 0, 0, 0, 0, 0, 1], [1, 1, 0, 1, 1, 0, 0, 0, 1]] {
            let (field, root) = test_field(&polynomial);
            let k = &*field;
            let prime = &k.primes_over(&2.into()).unwrap()[0];
            let f = Poly::new([k.one(), root, k.zero(), k.one()], k);
            let mender = PointMender::new(k, prime, &f).unwrap();
            let mut rng = fastrand::Rng::with_seed(1);
            let random = |_| Element::integral((0..8).map(|_| rng.u32(..32)));
            let mended: Vec<_> = (0..40).map(random).filter_map(|x| mender.mend(x)).collect();
            assert!(mended.len() >= 5, "{} of 40", mended.len());
            assert!(
                mended
                    .iter()
                    .all(|x| prime.local_class(k, &f.evaluate(x, k)).is_trivial())
            );
        }
    }
}
