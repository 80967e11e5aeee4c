//! Searches a lattice in K² for a vector at which a binary quartic is a square in K.
//!
//! docs/prover.md explains the loop.

mod kernel;
mod masks;
mod primes;
mod simd;
mod sweep;
#[cfg(test)]
mod tests;
mod tiling;

pub use simd::InstructionSet;

use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Field, Poly};
use crate::fields::{Element, NumberField};
use primes::PrimeSupply;
use std::sync::Arc;
use sweep::Sweep;
use tiling::Tiling;

/// y² = q(x, z), with (x, z) a primitive vector of the lattice. y may be zero.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution {
    pub x: Element,
    pub y: Element,
    pub z: Element,
}

/// A search in growing balls, modulo ±1, that can be stopped and continued.
///
/// The sequence of solutions depends on the input alone: not on the threads or the instruction
/// set, nor on how the work is divided between calls.
pub struct Search {
    field: Arc<NumberField>,
    quartic: Poly<Element>,
    basis: Vec<[Element; 2]>,
    sweep: Sweep,
}

impl Search {
    /// The quartic is descending in x. The basis vectors are pairs (x, z), at most 10 of them, and
    /// should be LLL-reduced for the positive definite Gram matrix. Nothing costly happens yet.
    pub fn new(
        field: &Arc<NumberField>,
        quartic: &[Element; 5],
        basis: &[[Element; 2]],
        gram: &[Vec<f64>],
    ) -> Result<Self, Unable> {
        let tiling =
            Tiling::new(gram).filter(|tiling| tiling.rank == basis.len() && field.degree() <= 5);
        let tiling = tiling.or_unable("the lattice to search is degenerate or too large")?;
        Ok(Self {
            field: field.clone(),
            quartic: Poly::new(quartic.iter().rev().cloned(), &**field),
            basis: basis.to_vec(),
            sweep: Sweep::new(tiling, PrimeSupply::new(field, quartic, basis)),
        })
    }

    /// Replaces the fastest instruction set of this processor, for comparisons.
    pub fn with_instruction_set(mut self, instruction_set: InstructionSet) -> Self {
        self.sweep.instruction_set = instruction_set;
        self
    }

    /// Searches at least this many more candidates, unless it finds a solution first.
    /// The least step is 10³ to 10⁵ candidates at first, and later about 10⁶.
    ///
    /// After a solution the search goes on to the next, which may be a multiple of it over K.
    pub fn advance(
        &mut self,
        candidates: u64,
        cancel: &Cancel,
    ) -> Result<Option<Solution>, Unable> {
        let goal = self.searched().saturating_add(candidates);
        while let Some(vector) = self.sweep.next_survivor(goal, cancel) {
            let field = &*self.field;
            let [x, z] = [0, 1].map(|side| {
                let terms = vector
                    .iter()
                    .zip(&self.basis)
                    .map(|(&n, b)| field.times(n, &b[side]));
                terms.fold(field.zero(), |sum, term| field.add(&sum, &term))
            });
            if let Some(y) = field.sqrt(&self.quartic.evaluate_form(4, &x, &z, field))? {
                return Ok(Some(Solution { x, y, z }));
            }
        }
        cancel.check().map(|()| None)
    }

    /// The number of candidates searched so far.
    pub fn searched(&self) -> u64 {
        self.sweep.searched
    }
}
