//! The Hilbert symbol at a place of a number field.

use super::field::Place;
use crate::arith::bits::Span;
use crate::prelude::*;

faults! {
    TooFewNorms breaks "hilbert-symbol": "too few norms are given at a prime over 2",
}

/// Whether the Hilbert symbol of nonzero a and b is −1, given nonzero norms from K(√a).
pub(crate) fn hilbert_symbol(
    place: Place,
    a: &Element,
    b: &Element,
    norms: &[Element],
) -> Result<bool> {
    let (a_class, b_class) = (place.class(a), place.class(b));
    if a_class.is_trivial() {
        return Ok(false);
    }
    match place {
        Place::Real(_) => Ok(!b_class.is_trivial()),
        Place::Finite(prime) if prime.p != 2 => {
            // χ(−1)^αβ χ(a₀)^β χ(b₀)^α, for the valuations α, β and the unit parts a₀, b₀.
            let [alpha, chi_a] = [0, 1].map(|i| a_class.coordinate(i));
            let [beta, chi_b] = [0, 1].map(|i| b_class.coordinate(i));
            let chi_minus_one = place.class(&b.integer(-1)).coordinate(1);
            Ok((chi_minus_one && alpha && beta) ^ (chi_a && beta) ^ (chi_b && alpha))
        }
        Place::Finite(_) => {
            let norms = Span::from_iter(norms.iter().map(|norm| place.class(norm)));
            let is_norm = norms.contains(b_class);
            let has_all_norms = norms.dimension() + 1 == place.width();
            ensure!(is_norm || has_all_norms, else TooFewNorms);
            Ok(!is_norm)
        }
    }
}

/// Whether a product of symbols is −1, given which of them are.
pub(crate) fn product_is_negative(mut symbols: impl Iterator<Item = Result<bool>>) -> Result<bool> {
    symbols.try_fold(false, |negative, symbol| Ok(negative ^ symbol?))
}
