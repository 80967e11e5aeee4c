//! Polynomials in x, y and z, multiplied out within the stated limits.

use super::limits;
use rug::Rational;
use rug::ops::Pow;
use std::collections::BTreeMap;

/// The exponents of x, y and z.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Monomial {
    pub x: u32,
    pub y: u32,
    pub z: u32,
}

/// The nonzero terms of a polynomial.
#[derive(Clone, Debug, Default)]
pub(super) struct Terms(pub BTreeMap<Monomial, Rational>);

impl Terms {
    pub fn single(monomial: Monomial, coefficient: Rational) -> Self {
        Self(
            (coefficient != 0)
                .then_some((monomial, coefficient))
                .into_iter()
                .collect(),
        )
    }

    pub fn constant(value: impl Into<Rational>) -> Self {
        Self::single(Monomial::default(), value.into())
    }

    pub fn x() -> Self {
        Self::single(Monomial { x: 1, y: 0, z: 0 }, 1.into())
    }

    pub fn as_constant(&self) -> Option<Rational> {
        let is_constant = self
            .0
            .keys()
            .all(|monomial| *monomial == Monomial::default());
        is_constant.then(|| self.0.values().next().cloned().unwrap_or_default())
    }

    pub fn is_in_x(&self) -> bool {
        self.0
            .keys()
            .all(|monomial| monomial.y == 0 && monomial.z == 0)
    }

    /// The coefficient of this power of y, ascending in x. The polynomial is free of z or
    /// homogeneous, so z = 1 merges no terms.
    pub fn coefficient_of_y(&self, power: u32) -> Vec<Rational> {
        let mut coefficients = Vec::new();
        for (monomial, coefficient) in self.0.iter().filter(|(monomial, _)| monomial.y == power) {
            coefficients.resize(monomial.x as usize, Rational::new());
            coefficients.push(coefficient.clone());
        }
        coefficients
    }

    pub fn degree_in_y(&self) -> u32 {
        self.0.keys().map(|monomial| monomial.y).max().unwrap_or(0)
    }

    pub fn with_x_and_y_exchanged(self) -> Self {
        let exchange = |(Monomial { x, y, z }, c)| (Monomial { x: y, y: x, z }, c);
        Self(self.0.into_iter().map(exchange).collect())
    }

    pub fn negated(self) -> Self {
        Self(
            self.0
                .into_iter()
                .map(|(monomial, coefficient)| (monomial, -coefficient))
                .collect(),
        )
    }
}

/// Why an expansion was refused.
#[derive(Debug, thiserror::Error)]
pub(super) enum Excess {
    #[error(
        "the degree is past the limit of {}; genus 2 needs 5 or 6",
        limits::DEGREE
    )]
    Degree,
    #[error(
        "a coefficient is past the limit of {} digits",
        limits::COEFFICIENT_DIGITS
    )]
    Digits,
    #[error("multiplying this out is past the limit on work; give its coefficients instead")]
    Work,
}

/// Arithmetic on [`Terms`] that counts its work.
#[derive(Default)]
pub(super) struct Expansion {
    work: u64,
}

impl Expansion {
    pub fn add(&mut self, mut sum: Terms, other: Terms) -> Result<Terms, Excess> {
        for (monomial, coefficient) in other.0 {
            self.accumulate(&mut sum, monomial, coefficient)?;
        }
        Ok(sum)
    }

    pub fn multiply(&mut self, left: &Terms, right: &Terms) -> Result<Terms, Excess> {
        let mut product = Terms::default();
        for (m, a) in &left.0 {
            for (n, b) in &right.0 {
                let monomial = Monomial {
                    x: m.x + n.x,
                    y: m.y + n.y,
                    z: m.z + n.z,
                };
                if monomial.x.max(monomial.y).max(monomial.z) > limits::DEGREE {
                    return Err(Excess::Degree);
                }
                self.accumulate(&mut product, monomial, Rational::from(a * b))?;
            }
        }
        Ok(product)
    }

    pub fn power(&mut self, base: &Terms, exponent: u32) -> Result<Terms, Excess> {
        let Some(constant) = base.as_constant() else {
            if exponent > limits::DEGREE {
                return Err(Excess::Degree);
            }
            return (0..exponent).try_fold(Terms::constant(1), |p, _| self.multiply(&p, base));
        };
        if (bits(&constant) - 1) * u64::from(exponent) > 4 * limits::COEFFICIENT_DIGITS as u64 {
            return Err(Excess::Digits);
        }
        self.add(Terms::default(), Terms::constant(constant.pow(exponent)))
    }

    /// A polynomial in x, at another.
    pub fn substitute(&mut self, outer: &Terms, inner: &Terms) -> Result<Terms, Excess> {
        let mut value = Terms::default();
        for coefficient in outer.coefficient_of_y(0).into_iter().rev() {
            let shifted = self.multiply(&value, inner)?;
            value = self.add(shifted, Terms::constant(coefficient))?;
        }
        Ok(value)
    }

    /// t(t − 1)…(t − k + 1)/k!.
    pub fn binomial(&mut self, top: &Terms, k: u32) -> Result<Terms, Excess> {
        let mut product = Terms::constant(1);
        for i in 0..k {
            self.spend(1)?;
            let factor = self.add(top.clone(), Terms::constant(i).negated())?;
            let factor = self.multiply(&factor, &Terms::constant((1, i + 1)))?;
            product = self.multiply(&product, &factor)?;
        }
        Ok(product)
    }

    /// Counts steps that touch no coefficient.
    pub fn spend(&mut self, steps: usize) -> Result<(), Excess> {
        self.work = self.work.saturating_add(steps as u64);
        match self.work > limits::EXPANSION_WORK {
            true => Err(Excess::Work),
            false => Ok(()),
        }
    }

    /// Counts a copy of the terms as work, and checks their size.
    pub fn admit(&mut self, terms: &Terms) -> Result<(), Excess> {
        terms
            .0
            .values()
            .try_for_each(|coefficient| self.charge(coefficient))
    }

    fn accumulate(&mut self, sum: &mut Terms, at: Monomial, term: Rational) -> Result<(), Excess> {
        self.charge(&term)?;
        let total = match sum.0.remove(&at) {
            Some(earlier) => earlier + term,
            None => term,
        };
        self.charge(&total)?;
        if total != 0 {
            sum.0.insert(at, total);
        }
        Ok(())
    }

    fn charge(&mut self, coefficient: &Rational) -> Result<(), Excess> {
        self.spend(1 + bits(coefficient) as usize / 64)?;
        let digits = |n: &rug::Integer| n.as_abs().to_string().len();
        let may_be_long = bits(coefficient) > 3 * limits::COEFFICIENT_DIGITS as u64;
        let longest = || digits(coefficient.numer()).max(digits(coefficient.denom()));
        if may_be_long && longest() > limits::COEFFICIENT_DIGITS {
            return Err(Excess::Digits);
        }
        Ok(())
    }
}

/// The length of the numerator or the denominator, whichever is longer.
fn bits(number: &Rational) -> u64 {
    number
        .numer()
        .significant_bits()
        .max(number.denom().significant_bits())
        .into()
}
