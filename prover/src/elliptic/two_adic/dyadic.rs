//! Floating 2-adic arithmetic in K ⊗ Q₂. It tracks no errors: the checker does that.

use crate::arith::Field;
use crate::arith::unable::{OrUnable, Unable};
use crate::fields::idempotents::Idempotents;
use crate::fields::{Element, NumberField};
use rug::{Integer, Rational};

/// The valuation of zero. It is far from overflow, so that valuations can be added.
pub const INFINITE: i64 = 1 << 40;

/// Newton's iteration gains its first digits slowly, so it starts in this many bits.
const COARSE: u32 = 256;

fn integer_valuation(n: &Integer) -> i64 {
    n.find_one(0).map_or(INFINITE, i64::from)
}

pub fn valuation(x: &Rational) -> i64 {
    integer_valuation(x.numer()) - integer_valuation(x.denom())
}

/// The least valuation in a list.
pub fn content<'a>(numbers: impl IntoIterator<Item = &'a Rational>) -> i64 {
    numbers.into_iter().map(valuation).min().unwrap_or(INFINITE)
}

/// The largest e with a ∈ 2ᵉO.
pub fn divisibility(a: &Element) -> i64 {
    let numerators = a.numerators.iter().map(integer_valuation);
    numerators.min().unwrap_or(INFINITE) - integer_valuation(&a.denominator)
}

pub fn power_of_two(exponent: i64) -> Rational {
    Rational::from(1) << exponent as i32
}

/// The smallest element that is congruent to a modulo 2ᵉO and has a power of 2 as denominator.
pub fn truncate(a: &Element, e: i64) -> Element {
    let shift = integer_valuation(&a.denominator) as u32;
    let bits = (e + i64::from(shift)).max(0) as u32;
    let odd = Integer::from(&a.denominator >> shift);
    let inverse = odd.invert(&(Integer::from(2) << bits)).unwrap_or_default();
    let reduce = |x| Integer::from(x * &inverse).keep_bits(bits);
    Element::new(
        a.numerators.iter().map(reduce).collect(),
        Integer::from(1) << shift,
    )
}

/// The same for a rational number.
pub fn truncate_rational(x: &Rational, e: i64) -> Rational {
    let element = Element::from_coordinates(std::slice::from_ref(x));
    truncate(&element, e).coordinates().swap_remove(0)
}

/// K ⊗ Q₂. Numbers stay exact until they outgrow the precision, so that the coincidences among
/// small points are seen.
#[derive(Clone, Copy)]
pub struct Dyadic<'a> {
    pub field: &'a NumberField,
    pub precision: u32,
}

impl Dyadic<'_> {
    fn round(&self, a: Element) -> Element {
        if a.bits().max(a.denominator.significant_bits()) <= self.precision {
            return a;
        }
        self.shorten(&a)
    }

    fn shorten(&self, a: &Element) -> Element {
        truncate(a, divisibility(a) + i64::from(self.precision))
    }

    /// Lifts the inverse of the first digits, which is far cheaper than elimination on all of them.
    /// `None` if those digits are too few, as when the valuations differ much between the primes.
    fn inverse_by_newton(&self, a: &Element) -> Option<Element> {
        let k = self.field;
        (k.degree() > 1 && self.precision > COARSE).then_some(())?;
        let rough = Self {
            precision: COARSE / 2,
            ..*self
        };
        let mut inverse = rough.shorten(&k.unreduced_inverse(&rough.shorten(a))?);
        let mut digits = 0;
        while digits < i64::from(self.precision / 2) {
            let error = k.sub(&k.one(), &k.mul(a, &inverse));
            digits = Some(divisibility(&error)).filter(|&new| new > digits)?;
            inverse = self.shorten(&k.add(&inverse, &k.mul(&inverse, &error)));
        }
        Some(inverse)
    }

    /// A square root of an element that is a nonzero square at each prime over 2. Newton's
    /// iteration for its inverse needs no division.
    pub fn sqrt(&self, a: &Element) -> Result<Element, Unable> {
        let newton = |root: Element, precision: u32| {
            let k = Self { precision, ..*self };
            let error = k.sub(&k.one(), &k.mul(&k.round(a.clone()), &k.square(&root)));
            k.add(&root, &k.mul(&root, &error).scale(&power_of_two(-1)))
        };
        let growing = std::iter::successors(Some(COARSE), |bits| Some(2 * bits - 64));
        let growing = growing.take_while(|&bits| bits < self.precision);
        let precisions = [COARSE; 11]
            .into_iter()
            .chain(growing)
            .chain([self.precision; 2]);
        Ok(self.mul(a, &precisions.fold(self.rough_inverse_sqrt(a)?, newton)))
    }

    /// Rough roots of 1/a at all the primes over 2, glued together.
    fn rough_inverse_sqrt(&self, a: &Element) -> Result<Element, Unable> {
        (!self.is_zero(a))
            .then_some(())
            .or_unable("a local point has order 2")?;
        let (k, half) = (self.field, divisibility(a).div_euclid(2));
        let integral = self.shorten(&a.scale(&power_of_two(-2 * half)));
        let primes = k.primes_over(&2.into())?;
        let rough = primes
            .iter()
            .map(|prime| prime.rough_inverse_sqrt(k, &integral.numerators));
        let rough: Vec<Element> = rough
            .collect::<Option<_>>()
            .or_unable("a local point is not one")?;
        let glued = Idempotents::new(k, &2.into())?.glue(&rough, COARSE.ilog2() as usize);
        Ok(self.round(glued.scale(&power_of_two(-half))))
    }
}

impl Field for Dyadic<'_> {
    type Element = Element;

    fn integer(&self, n: &Integer) -> Element {
        self.field.integer(n)
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        self.round(self.field.add(a, b))
    }

    fn neg(&self, a: &Element) -> Element {
        self.field.neg(a)
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        self.round(self.field.mul(a, b))
    }

    fn inv(&self, a: &Element) -> Option<Element> {
        if 2 * a.bits() <= self.precision {
            return Some(self.round(self.field.inv(a)?));
        }
        // Lowest terms would cost more than the inverse, and are lost in rounding.
        let exact = || Some(self.shorten(&self.field.unreduced_inverse(a)?));
        self.inverse_by_newton(a).or_else(exact)
    }

    fn is_zero(&self, a: &Element) -> bool {
        self.field.is_zero(a)
    }
}
