//! The Hilbert symbol at the primes over 2.

use super::{Element, NumberField, PrimeIdeal, SquareClass};
use crate::arith::unable::Unable;
use crate::arith::{Bits, Echelon, Field};
use std::sync::Arc;

/// A few hundred random relations suffice in degree 15.
const MAX_RELATIONS: usize = 50_000;

/// The symbols as bilinear forms. By Moore's theorem, each is the only one that is not trivial and
/// has (x, 1 − x) = 1 for all x.
pub(crate) struct DyadicSymbols {
    primes: Arc<[PrimeIdeal]>,
    /// For each prime, the hyperplane of the tensor square of its classes on which it is trivial.
    relations: Vec<Echelon>,
}

fn tensor(a: &SquareClass, b: &SquareClass, prime: &PrimeIdeal) -> Bits {
    let width = prime.class_dimension() as usize;
    let row = |i: usize| b.bits().ones().map(move |j| width * i + j);
    a.bits().ones().flat_map(row).collect()
}

impl DyadicSymbols {
    pub fn new(k: &NumberField) -> Result<Self, Unable> {
        let primes = k.primes_over(&2.into())?;
        let relations = primes.iter().map(|prime| relations(k, prime));
        Ok(Self {
            relations: relations.collect::<Result<_, _>>()?,
            primes,
        })
    }

    /// Bit i says whether the symbol of two nonzero elements is −1 at prime i.
    pub fn of(&self, k: &NumberField, a: &Element, b: &Element) -> u64 {
        let is_minus_one = |(prime, relations): (&PrimeIdeal, &Echelon)| {
            let [a, b] = [a, b].map(|x| prime.local_class(k, x));
            !relations.contains(&tensor(&a, &b, prime))
        };
        let symbols = self.primes.iter().zip(&self.relations).map(is_minus_one);
        symbols
            .enumerate()
            .map(|(i, bit)| u64::from(bit) << i)
            .sum()
    }
}

fn relations(k: &NumberField, prime: &PrimeIdeal) -> Result<Echelon, Unable> {
    // Beyond these sizes 1 − x is a square.
    let uniformizer = prime.uniformizer(k);
    let sizes: Vec<Element> = (0..=2 * prime.e)
        .map(|i| k.pow(&uniformizer, i.into()))
        .collect();
    let (mut random, mut relations) = (fastrand::Rng::with_seed(1), Echelon::default());
    for size in sizes.iter().cycle().take(MAX_RELATIONS) {
        if relations.dimension() + 1 == prime.class_dimension().pow(2) as usize {
            return Ok(relations);
        }
        let x = k.mul(
            size,
            &Element::integral((0..k.degree()).map(|_| random.i32(-8..8))),
        );
        let rest = k.sub(&k.one(), &x);
        if !k.is_zero(&x) && !k.is_zero(&rest) {
            let [a, b] = [&x, &rest].map(|x| prime.local_class(k, x));
            relations.insert(&tensor(&a, &b, prime));
            relations.insert(&tensor(&b, &a, prime));
            // With the relation of x, this stands for that of 1/x.
            relations.insert(&tensor(&a, &prime.local_class(k, &k.neg(&x)), prime));
        }
    }
    Err(Unable::failed("a Hilbert symbol was not determined"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fields::number_field::test_field;
    use g2cert_pari::call;
    use proptest::{collection::vec, prelude::*};

    proptest! {
        #![proptest_config(crate::arith::seeded(32))]
        #[test]
        fn the_symbols_are_paris(a in vec(-99..99i32, 5), b in vec(-99..99i32, 5), which in 0..4usize) {
            let polynomials: [&[i64]; 4] = [&[0, 1], &[-8, -2, -1, 1], &[2, 0, 0, 0, 1], &[6, 0, 3, 1, 0, 1]];
            let (k, _) = test_field(polynomials[which]);
            let [a, b] = [a, b].map(|x| Element::integral(x[..k.degree()].to_vec()));
            prop_assume!(!k.is_zero(&a) && !k.is_zero(&b));
            let ours = DyadicSymbols::new(&k).unwrap().of(&k, &a, &b);
            let [a, b] = [a, b].map(|x| x.to_pari().unwrap());
            for (i, prime) in k.primes_over(&2.into()).unwrap().iter().enumerate() {
                let symbol = call("nfhilbert", &[k.nf(), a.view(), b.view(), prime.to_pari()]).unwrap();
                prop_assert_eq!(ours >> i & 1 == 1, symbol.view().small().unwrap() == -1);
            }
        }
    }
}
