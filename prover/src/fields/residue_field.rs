//! O/𝔭 in machine words, for a prime of residue degree at most 6, which covers the fields of pairs.

use super::{Element, NumberField, PrimeIdeal};
use crate::arith::poly::QuotientRing;
use crate::arith::{Field, Poly};
use rug::Integer;

const MAX_DEGREE: usize = 6;
/// A sum of 36 products of residues must fit 128 bits.
const MAX_PRIME_BITS: u32 = 61;
/// Up to this size, trying every element is the quickest way to answer a question.
const SMALL_SIZE: u32 = 32;

/// Coordinates in the prime's residue basis.
pub type Residue = [u64; MAX_DEGREE];

pub struct ResidueField {
    p: u64,
    degree: usize,
    pub size: Integer,
    /// The products of the basis.
    table: [[Residue; MAX_DEGREE]; MAX_DEGREE],
    /// The residues of the order's basis.
    images: Vec<Residue>,
    residue_basis: Vec<usize>,
}

impl ResidueField {
    /// `None` if p exceeds 2⁶¹ or the degree exceeds 6.
    pub fn new(field: &NumberField, prime: &PrimeIdeal) -> Option<Self> {
        let degree = prime.f as usize;
        if degree > MAX_DEGREE || prime.p.significant_bits() > MAX_PRIME_BITS {
            return None;
        }
        let image = |j: usize| {
            std::array::from_fn(|i| {
                prime
                    .residue_matrix
                    .get(i)
                    .map_or(0, |row| row[j].to_u64_wrapping())
            })
        };
        let mut residues = Self {
            p: prime.p.to_u64()?,
            degree,
            size: prime.norm(),
            table: Default::default(),
            images: (0..field.degree()).map(image).collect(),
            residue_basis: prime.residue_basis.clone(),
        };
        for (i, &a) in prime.residue_basis.iter().enumerate() {
            for (j, &b) in prime.residue_basis.iter().enumerate() {
                residues.table[i][j] =
                    residues.reduce(&field.mul(&field.basis_element(a), &field.basis_element(b)));
            }
        }
        Some(residues)
    }

    /// The residue of an element of O.
    pub fn reduce(&self, a: &Element) -> Residue {
        self.combine(
            a.numerators
                .iter()
                .map(|x| self.integer(x)[0])
                .zip(&self.images),
        )
    }

    /// An element of O with this residue.
    pub fn lift(&self, a: &Residue) -> Element {
        let mut coordinates = vec![0; self.images.len()];
        self.residue_basis
            .iter()
            .zip(a)
            .for_each(|(&i, &x)| coordinates[i] = x);
        Element::integral(coordinates)
    }

    pub fn is_small(&self) -> bool {
        self.size <= SMALL_SIZE
    }

    /// Every element of a small field. Of a large one, a few simple ones and then a fixed
    /// pseudorandom sequence without end.
    pub fn elements(&self) -> impl Iterator<Item = Residue> + '_ {
        let simple = self
            .size
            .to_u32()
            .map_or(SMALL_SIZE, |size| size.min(SMALL_SIZE));
        let digits = |mut number: u64| {
            std::array::from_fn(|_| {
                let digit = number % self.p;
                number /= self.p;
                digit
            })
        };
        let mut random = fastrand::Rng::with_seed(1);
        let draw = move || {
            let digit = |i| {
                if i < self.degree {
                    random.u64(..self.p)
                } else {
                    0
                }
            };
            (!self.is_small()).then(|| std::array::from_fn(digit))
        };
        (0..simple.into())
            .map(digits)
            .chain(std::iter::from_fn(draw))
    }

    /// Zero counts as a square.
    pub fn is_square(&self, a: &Residue) -> bool {
        self.p == 2 || power(self, a, &Integer::from(&self.size >> 1)) != self.small(-1)
    }

    /// The trace to the prime field.
    pub fn trace(&self, a: &Residue) -> u64 {
        let column = |j: usize| self.combine(a.iter().copied().zip(&self.table[j]))[j];
        (0..self.degree).map(column).sum::<u64>() % self.p
    }

    /// The distinct roots of a nonzero polynomial.
    pub fn roots(&self, polynomial: &Poly<Residue>) -> Vec<Residue> {
        if self.is_small() {
            return self
                .elements()
                .filter(|x| self.is_zero(&polynomial.evaluate(x, self)))
                .collect();
        }
        let x = Poly::from_small(&[0, 1], self);
        let split = self.common_factor(polynomial, &x, &self.size, &x);
        let (mut pending, mut roots, mut shifts) =
            (Vec::from_iter(split), Vec::new(), self.elements());
        // Cantor and Zassenhaus: x + shift is a square at about half of the roots.
        while let Some(factor) = pending.pop() {
            if factor.degree() < 2 {
                roots.extend((factor.degree() == 1).then(|| self.neg(&factor[0])));
                continue;
            }
            let shift = shifts.next().unwrap_or_default();
            let half = Integer::from(&self.size >> 1);
            let part = self.common_factor(
                &factor,
                &Poly::linear(&shift, self),
                &half,
                &Poly::one(self),
            );
            pending.extend(part.as_ref().and_then(|part| factor.quotient(part, self)));
            pending.extend(part);
        }
        roots
    }

    /// gcd(modulus, base^exponent − subtrahend).
    fn common_factor(
        &self,
        modulus: &Poly<Residue>,
        base: &Poly<Residue>,
        exponent: &Integer,
        subtrahend: &Poly<Residue>,
    ) -> Option<Poly<Residue>> {
        if modulus.degree() < 2 {
            return modulus.monic(self);
        }
        let value = power(&QuotientRing::new(self, modulus)?, base, exponent);
        modulus.gcd(&value.sub(subtrahend, self), self)
    }

    fn combine<'a>(&self, terms: impl Iterator<Item = (u64, &'a Residue)>) -> Residue {
        let mut sums = [0u128; MAX_DEGREE];
        for (factor, residue) in terms.filter(|(factor, _)| *factor != 0) {
            (0..self.degree).for_each(|i| sums[i] += u128::from(factor) * u128::from(residue[i]));
        }
        sums.map(|sum| self.remainder(sum))
    }

    fn remainder(&self, n: u128) -> u64 {
        match u64::try_from(n) {
            Ok(n) if n < self.p => n,
            Ok(n) => n % self.p,
            Err(_) => (n % u128::from(self.p)) as u64,
        }
    }
}

fn power<F: Field>(k: &F, base: &F::Element, exponent: &Integer) -> F::Element {
    (0..exponent.significant_bits())
        .rev()
        .fold(k.one(), |power, bit| {
            let power = k.square(&power);
            if exponent.get_bit(bit) {
                k.mul(&power, base)
            } else {
                power
            }
        })
}

impl Field for ResidueField {
    type Element = Residue;

    fn integer(&self, n: &Integer) -> Residue {
        self.small(
            n.to_i64()
                .unwrap_or_else(|| Integer::from(n % self.p).to_i64_wrapping()),
        )
    }

    fn small(&self, n: i64) -> Residue {
        [n.rem_euclid(self.p as i64) as u64, 0, 0, 0, 0, 0]
    }

    fn add(&self, a: &Residue, b: &Residue) -> Residue {
        std::array::from_fn(|i| (a[i] + b[i]).min((a[i] + b[i]).wrapping_sub(self.p)))
    }

    fn neg(&self, a: &Residue) -> Residue {
        a.map(|x| if x == 0 { 0 } else { self.p - x })
    }

    fn mul(&self, a: &Residue, b: &Residue) -> Residue {
        let pairs = (0..self.degree).flat_map(|i| (0..self.degree).map(move |j| (i, j)));
        self.combine(pairs.map(|(i, j)| {
            (
                self.remainder(u128::from(a[i]) * u128::from(b[j])),
                &self.table[i][j],
            )
        }))
    }

    fn inv(&self, a: &Residue) -> Option<Residue> {
        (!self.is_zero(a)).then(|| power(self, a, &Integer::from(&self.size - 2)))
    }

    fn is_zero(&self, a: &Residue) -> bool {
        *a == [0; MAX_DEGREE]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fields::number_field::test_field;
    use proptest::{collection::vec, prelude::*};

    proptest! {
        #![proptest_config(crate::arith::seeded(24))]
        #[test]
        fn reduction_respects_products_squares_and_roots(
            a in vec(-99..99i32, 5),
            b in vec(-99..99i32, 5),
            which in 0..5usize,
        ) {
            let (field, _) = test_field(&[1, -1, 0, 0, 0, 1]);
            let [a, b] = [a, b].map(Element::integral);
            let p = [2u64, 3, 19, 101, (1 << 61) - 1][which];
            for prime in field.primes_over(&p.into()).unwrap().iter() {
                let k = &ResidueField::new(&field, prime).unwrap();
                let (x, y) = (k.reduce(&a), k.reduce(&b));
                prop_assert_eq!(k.reduce(&field.mul(&a, &b)), k.mul(&x, &y));
                prop_assert!(prime.contains(&field.sub(&k.lift(&x), &a).numerators));
                if p > 2 && !k.is_zero(&x) {
                    prop_assert_eq!(k.is_square(&x), prime.local_class(&field, &a).is_trivial());
                }
                let mut roots = k.roots(&Poly::linear(&x, k).mul(&Poly::linear(&y, k), k));
                let mut expected = vec![x.min(y), x.max(y)];
                roots.sort();
                expected.dedup();
                prop_assert_eq!(roots, expected);
            }
        }
    }
}
