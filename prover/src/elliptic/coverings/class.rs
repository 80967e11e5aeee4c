//! Small representatives of classes in F(S, 2), with their ideals known.

use super::cubic_algebra::{Conjugates, CubicAlgebra};
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Bits, Field, Poly};
use crate::fields::Element;
use crate::fields::lattice::Congruence;
use crate::fields::units::representative;
use rug::Integer;

/// An integer ξ of F whose ideal, outside S, is the square of a product of primes of degree 1.
#[derive(Clone)]
pub struct Class {
    /// η = 1/ξ, as a polynomial in e.
    pub inverse: Poly<Element>,
    pub conjugates: Conjugates,
    /// At the algebra's bad primes.
    pub valuations: Vec<u32>,
    /// They cut out the primes outside S, whose norms are distinct.
    pub cofactors: Vec<Congruence>,
}

impl Class {
    /// The class of a product of units in each component. The norms of its cofactors avoid `taken`.
    pub fn new(
        algebra: &CubicAlgebra,
        products: &[Bits],
        taken: &[Integer],
    ) -> Result<Self, Unable> {
        let mut avoided = taken.to_vec();
        avoided.extend(algebra.base_primes.iter().map(|prime| prime.p.clone()));
        let (mut parts, mut inverses, mut cofactors) = (Vec::new(), Vec::new(), Vec::new());
        for (index, (component, product)) in algebra.components.iter().zip(products).enumerate() {
            let field = component.field();
            let (part, modulus) = representative(&component.units, product, &avoided)?;
            if modulus != 1 {
                cofactors.push(algebra.widen(index, Congruence::of_prime(field, &part, &modulus)?));
                avoided.push(modulus);
            }
            inverses.push(field.inv(&part).or_unable("a class is zero")?);
            parts.push(part);
        }
        let valuations = algebra
            .bad_primes
            .iter()
            .map(|bad| bad.prime.split(&parts[bad.component].numerators).0);
        Ok(Self {
            inverse: algebra.relative(&inverses),
            conjugates: algebra.conjugates_of_parts(&parts)?,
            valuations: valuations.collect(),
            cofactors,
        })
    }

    pub fn cofactor_norms(&self) -> impl Iterator<Item = Integer> {
        self.cofactors
            .iter()
            .map(|cofactor| cofactor.modulus.clone())
    }

    /// The cofactors must be distinct.
    pub fn times(mut self, other: &Self, algebra: &CubicAlgebra) -> Self {
        self.inverse = algebra.ring().mul(&self.inverse, &other.inverse);
        let conjugates = self
            .conjugates
            .iter_mut()
            .flatten()
            .zip(other.conjugates.iter().flatten());
        conjugates.for_each(|(x, y)| *x *= y);
        self.valuations
            .iter_mut()
            .zip(&other.valuations)
            .for_each(|(v, w)| *v += w);
        self.cofactors.extend_from_slice(&other.cofactors);
        self
    }
}
