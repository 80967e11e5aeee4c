//! The Selmer group of an elliptic curve with no condition over 2.

use super::local_points::share;
use super::{Jacobian, Selmer, Space};
use crate::arith::bits::kernel;
use crate::arith::integer::primes_below;
use crate::arith::unable::Unable;
use crate::arith::{Bits, Echelon};
use crate::fields::{Place, SquareClass};
use rug::Integer;

/// A few primes below this tell which norms are squares.
const PRIME_BOUND: u32 = 2000;

impl Selmer {
    /// Classes of F(S,2) that extend the basis to one of that group.
    pub(crate) fn relaxed_at_two(&self, curve: &Jacobian) -> Result<Vec<Bits>, Unable> {
        let two = Place::Prime(2.into());
        let others = self.local_images.iter().filter(|image| image.place != two);
        let mut relaxed = Space::within(curve, others)?.even;
        let mut span: Echelon = self.basis.iter().cloned().collect();
        relaxed.retain(|class| span.insert(class));

        // By Poitou–Tate duality, they are dual to what the Selmer group misses of the local image.
        let image: Echelon = self
            .basis_classes(curve, &two)?
            .into_iter()
            .map(Bits::from)
            .collect();
        let dimension = curve.local_dimension(&two)? - image.dimension();
        let primes = primes_below(PRIME_BOUND).into_iter().map(Integer::from);
        for p in primes.filter(|p| !curve.bad_primes.contains(p)) {
            if relaxed.len() <= dimension {
                return Ok(relaxed);
            }
            relaxed = with_square_norm(curve, relaxed, p)?;
        }
        Err(Unable::failed("the classes of square norm were not found"))
    }
}

/// Over a good prime, a unit's norm is a square if it is a nonsquare at an even number of primes.
fn with_square_norm(
    curve: &Jacobian,
    mut basis: Vec<Bits>,
    p: Integer,
) -> Result<Vec<Bits>, Unable> {
    let primes = curve.base.primes_over(&p)?;
    let classes = curve.basis_classes(&Place::Prime(p))?;
    for prime in primes.iter() {
        let (mask, _) = share(curve, prime)?;
        let nonsquares = |class: &Bits| {
            SquareClass::product(class, &classes)
                .within(&mask)
                .bits()
                .ones()
                .count()
        };
        basis = kernel(&basis, |class| (nonsquares(class) as u64 % 2).into());
    }
    Ok(basis)
}
