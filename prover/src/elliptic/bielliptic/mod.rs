//! A curve with a further involution over Q, and the two elliptic curves over Q that it then covers.
//! docs/prover.md explains the method.

mod even_model;
mod involution;
mod proof;
mod quotient;
#[cfg(test)]
mod tests;

pub(crate) use proof::BiellipticProof;
pub(crate) use quotient::RationalQuotient;

use crate::arith::unable::{Cancel, Unable};
use crate::curve::Curve;
use even_model::EvenModel;
use quotient::Descent;
use rug::Integer;
use std::sync::Arc;

/// The two quotients that belong to one involution of P¹. Their product is isogenous to J.
pub(crate) struct Splitting {
    /// Each quotient is the first of its own model.
    pub models: [EvenModel; 2],
    /// These are computed on first use.
    descent: Option<Arc<Descent>>,
    quotients: [Option<RationalQuotient>; 2],
}

impl Splitting {
    /// One for each involution. The `known_primes` are those of a discriminant of the curve.
    pub fn all(curve: &Curve, known_primes: &[Integer]) -> Result<Vec<Self>, Unable> {
        let form = curve.sextic();
        let splitting = |to_user| {
            let model = EvenModel::new(&form, to_user, known_primes)?;
            Ok(Self {
                models: [model.clone(), model.swapped()],
                descent: None,
                quotients: [None, None],
            })
        };
        let maps = involution::diagonalising_maps(&form)?;
        maps.into_iter().map(splitting).collect()
    }

    /// The first or the second, with its Selmer group.
    pub fn quotient(
        &mut self,
        index: usize,
        cancel: &Cancel,
    ) -> Result<&mut RationalQuotient, Unable> {
        let descent = match self.descent.take() {
            Some(descent) => descent,
            None => Arc::new(Descent::new(&self.models[0], cancel)?),
        };
        let descent = self.descent.insert(descent).clone();
        let quotient = match self.quotients[index].take() {
            Some(quotient) => quotient,
            None => RationalQuotient::new(descent, index, cancel)?,
        };
        Ok(self.quotients[index].insert(quotient))
    }

    /// The bounds on the ranks of the chosen quotients, which must have been computed.
    pub fn proof(
        &self,
        chosen: [bool; 2],
        unconditional: bool,
        cancel: &Cancel,
    ) -> Result<BiellipticProof, Unable> {
        let quotients = [0, 1].map(|i| self.quotients[i].as_ref().filter(|_| chosen[i]));
        BiellipticProof::new(&self.models[0], quotients, unconditional, cancel)
    }
}
