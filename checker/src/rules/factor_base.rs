//! U: the primes of a field over S and W, and those of norm below T.

use super::field::Field;
use crate::arith::bits::{Bits, from_flags};
use crate::arith::integer::{is_small_prime, remove, value};
use crate::arith::modular::roots;
use crate::arith::prime::Prime;
use crate::prelude::*;

faults! {
    NotDecomposed { p: Integer } breaks "factor-base": "{p} is not decomposed",
    Zero breaks "unit-support": "it is zero",
    PrimeOutsideBase { p: Integer }
        breaks "unit-support": "a prime over {p} divides it, and is not in U",
    NormOutsideBase { rest: Integer }
        breaks "unit-support": "its norm has the factor {rest}, outside U",
}

/// A prime of U.
pub(crate) enum Member<'a> {
    Listed(&'a Prime),
    /// (p, t − root), where p does not divide the polynomial's discriminant.
    Root(u32),
}

/// An element of the order that is said to be a U-unit.
pub(crate) struct Unit {
    pub element: Element,
    pub norm: Integer,
    /// The element as a polynomial in t, times the basis's denominator.
    pub polynomial: Vector,
}

/// U, by rational primes.
pub(crate) struct FactorBase<'a>(BTreeMap<Integer, Vec<Member<'a>>>);

impl<'a> FactorBase<'a> {
    /// It holds every prime over those of `whole`, which is S ∪ W.
    pub fn new(field: &'a Field, bound: u32, whole: &BTreeSet<Integer>) -> Result<Self> {
        let small = (2..bound).map(Integer::from).filter(is_small_prime);
        let mut base = BTreeMap::new();
        for p in small.chain(whole.iter().cloned()) {
            let is_whole = whole.contains(&p);
            let members = if let Some(above) = field.decompositions.get(&p) {
                let wanted = |prime: &&Prime| is_whole || p.clone().pow(prime.f as u32) < bound;
                above.iter().filter(wanted).map(Member::Listed).collect()
            } else {
                let plain = !is_whole && !field.discriminant.is_divisible(&p);
                let only_degree_one = p.clone().square() >= bound;
                ensure!(plain && only_degree_one, else NotDecomposed { p });
                let roots = roots(&field.order.polynomial, p.to_u64_wrapping());
                roots.into_iter().map(Member::Root).collect()
            };
            base.insert(p, members);
        }
        Ok(Self(base))
    }

    /// Each prime, after the rational prime below it.
    pub fn members(&self) -> impl Iterator<Item = (&Integer, &Member<'a>)> {
        self.0
            .iter()
            .flat_map(|(p, above)| above.iter().map(move |member| (p, member)))
    }

    pub fn norms_below(&self, bound: u32) -> Vec<u32> {
        let norms = self
            .members()
            .map(|(p, member)| p.clone().pow(member.degree()));
        let norms = norms.filter_map(|norm| norm.to_u32());
        norms.filter(|&norm| norm < bound).collect()
    }

    /// The parities of an element's valuations at U, if these account for its whole norm.
    pub fn parities(&self, unit: &Unit) -> Result<Bits> {
        ensure!(unit.norm != 0, else Zero);
        let mut rest = unit.norm.clone().abs();
        let mut flags = Vec::new();
        for (p, members) in &self.0 {
            spend(5 * members.len());
            let mut left = remove(&mut rest, p);
            for member in members {
                let valuation = member.valuation(p, unit, left);
                left -= valuation * member.degree();
                flags.push(valuation % 2 == 1);
            }
            ensure!(left == 0, else PrimeOutsideBase { p });
        }
        ensure!(rest == 1, else NormOutsideBase { rest });
        Ok(from_flags(flags))
    }
}

impl Member<'_> {
    fn degree(&self) -> u32 {
        match self {
            Self::Listed(prime) => prime.f as u32,
            Self::Root(_) => 1,
        }
    }

    /// The valuation of a nonzero element of the order, which is known to be at most `most`.
    fn valuation(&self, p: &Integer, x: &Unit, most: u32) -> u32 {
        match self {
            _ if most == 0 => 0,
            Self::Listed(prime) => prime.valuation(&x.element) as u32,
            Self::Root(root) => valuation_at_root(x, p, (*root).into(), most),
        }
    }
}

/// The valuation of X(t) at the p-adic lift of a simple root of the field's polynomial f.
fn valuation_at_root(unit: &Unit, p: &Integer, mut root: Integer, most: u32) -> u32 {
    let (f, x) = (&unit.element.order.polynomial, &unit.polynomial);
    // Hensel's lemma keeps the root right modulo p^(valuation + 1).
    let (mut valuation, mut modulus) = (0, p.clone());
    while value(x, &root).is_divisible(&modulus) {
        valuation += 1;
        if valuation == most {
            break;
        }
        let derivative = Vector::from_iter((1..f.len()).map(|i| f[i].clone() * i));
        let inverse_slope = value(&derivative, &root).invert(p);
        modulus *= p;
        root = (&root - value(f, &root) * inverse_slope.expect("the root is simple")) % &modulus;
    }
    valuation
}
