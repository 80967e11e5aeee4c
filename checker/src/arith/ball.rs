//! p-adic balls in O ⊗ Q_p. Each result holds the true value, whatever the precision.

use super::integer::{limbs, modulo, remove, times};
use super::scalar::operators;
use crate::prelude::*;

/// The set centre + p^precision · (O ⊗ Z_p), or the centre alone if there is no precision.
#[derive(Clone)]
pub struct Ball<'a> {
    pub centre: Element,
    pub precision: Option<i64>,
    p: &'a Integer,
    /// The precision to which a centre is rounded once it grows long.
    cap: u32,
}

operators!(['a,] Ball<'a>);

/// Exponents are `None` for infinity.
fn sum(a: Option<i64>, b: Option<i64>) -> Option<i64> {
    Some(a? + b?)
}

fn least<const N: usize>(exponents: [Option<i64>; N]) -> Option<i64> {
    exponents.into_iter().flatten().min()
}

/// The element with digits in base p, none from the k-th on, that is congruent to x modulo pᵏ.
fn truncated(x: &Element, p: &Integer, k: i64) -> Element {
    let mut unit = x.denominator.clone();
    let pole = remove(&mut unit, p);
    let [modulus, denominator] =
        [(k + i64::from(pole)).max(0) as u32, pole].map(|n| p.clone().pow(n));
    spend(limbs(&modulus).pow(2));
    let inverse = unit.invert(&modulus).expect("p has been removed");
    let numerators = modulo(times(&x.numerators, &inverse), &modulus);
    Element::new(&x.order, numerators, denominator)
}

impl<'a> Ball<'a> {
    /// The ball that holds only x, in arithmetic that keeps `cap` digits.
    pub fn exact(x: &Element, p: &'a Integer, cap: u32) -> Self {
        Self {
            centre: x.clone(),
            precision: None,
            p,
            cap,
        }
    }

    /// Whether all its elements are congruent to the centre modulo pᵏ.
    pub fn is_known_modulo(&self, k: i64) -> bool {
        self.precision.is_none_or(|precision| precision >= k)
    }

    /// A y with the valuation of 1/c that is congruent to it modulo p^cap, for the centre c, by
    /// Newton's method from the first digits of c. If cy = 1 − r with r ∈ pO, then 1/c − y = r/c.
    fn lifted_inverse(&self, digits: i64) -> Option<Element> {
        let (c, p) = (&self.centre, self.p);
        let low = c.valuation(p)?;
        let mut y = truncated(&truncated(c, p, low + digits).inverse()?, p, digits - low);
        let mut known = 0;
        loop {
            let r = c.integer(1) - c * &y;
            let Some(k) = r.valuation(p) else {
                return Some(y);
            };
            (k > known).then_some(())?;
            let needed = i64::from(self.cap) - y.valuation(p)?;
            if k >= needed {
                return Some(y);
            }
            let next = needed.min(2 * k);
            y = truncated(&(&y * truncated(&r, p, next) + &y), p, next - low);
            known = k;
        }
    }

    /// Short numbers stay exact, so that coincidences among small multiples are decided.
    fn rounded(&self, mut centre: Element, mut precision: Option<i64>) -> Self {
        let room = 256 + 2 * u64::from(self.cap) * u64::from(self.p.significant_bits());
        let long = |part: &Integer| u64::from(part.significant_bits()) > room;
        if precision.is_some() || centre.numerators.iter().any(long) || long(&centre.denominator) {
            let k = precision.unwrap_or(i64::MAX).min(self.cap.into());
            // Paying for a negative k bounds it, so that no sum of precisions overflows.
            spend(k.min(0).unsigned_abs() as usize);
            centre = truncated(&centre, self.p, k);
            precision = Some(k);
        }
        Self {
            centre,
            precision,
            ..*self
        }
    }
}

impl Scalar for Ball<'_> {
    fn integer(&self, n: i32) -> Self {
        Self::exact(&self.centre.integer(n), self.p, self.cap)
    }

    fn is_zero(&self) -> bool {
        self.precision.is_none() && self.centre.is_zero()
    }

    fn negated(&self) -> Self {
        let centre = self.centre.negated();
        Self { centre, ..*self }
    }

    fn plus(&self, other: &Self) -> Self {
        let precision = least([self.precision, other.precision]);
        self.rounded(&self.centre + &other.centre, precision)
    }

    fn times(&self, other: &Self) -> Self {
        let precision = least([
            sum(self.centre.valuation(self.p), other.precision),
            sum(other.centre.valuation(self.p), self.precision),
            sum(self.precision, other.precision),
        ]);
        self.rounded(&self.centre * &other.centre, precision)
    }

    /// If x = c(1 + ε) with ε ∈ pO ⊗ Z_p, then 1/x − 1/c is a multiple of ε/c.
    fn inverse(&self) -> Option<Self> {
        // The exact inverse is n times as long as the centre, and most of it would be rounded away.
        let worth_lifting = self.precision.is_some() && self.centre.order.degree() > 3;
        let short = |&digits: &i64| worth_lifting && 4 * digits <= i64::from(self.cap);
        let mut seeds = [32, 128, 512].into_iter().filter(short);
        let lifted = seeds.find_map(|digits| self.lifted_inverse(digits));
        let inverse = lifted.or_else(|| self.centre.inverse())?;
        let size = inverse.valuation(self.p);
        let relative = sum(self.precision, size);
        let unit = relative.is_none_or(|k| k > 0);
        unit.then(|| self.rounded(inverse, sum(relative, size)))
    }
}
