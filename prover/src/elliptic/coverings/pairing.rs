//! The Cassels–Tate pairing of two quartics (Fisher, "On binary quartics and the Cassels–Tate
//! pairing"), computed at the places and with the witnesses that the checker will want.

use super::quartic::Quartic;
use super::symbols::{Site, Witnesses};
use crate::arith::integer::factor;
use crate::arith::poly::QuotientRing;
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Field, Poly};
use crate::fields::lattice::common_denominator;
use crate::fields::{Element, NumberField};
use rug::Integer;
use std::collections::BTreeSet;
use std::sync::Arc;

/// A place over a larger prime may be left out if nothing is divisible by it.
const SMALL_PRIMES: [u32; 4] = [2, 3, 5, 7];

/// K[φ], where φ = −3e − a₂ is a root of φ³ − 3Iφ + J.
pub struct Resolvent {
    base: Arc<NumberField>,
    polynomial: Poly<Element>,
    /// e in terms of φ.
    pub root: Poly<Element>,
    /// The primes that count for every pair.
    primes: BTreeSet<Integer>,
}

/// A quartic as an argument of the pairing.
pub struct Operand {
    pub witnesses: Witnesses,
    /// The coefficients of z², xz and x² in H/ζ.
    ratios: [Poly<Element>; 3],
    /// The primes that count whenever it is q₁.
    pub denominator_primes: BTreeSet<Integer>,
    /// The primes that count whenever it is q₂.
    leading_primes: BTreeSet<Integer>,
}

/// The pairing of two operands.
pub struct Value {
    pub is_minus_one: bool,
    pub primes: BTreeSet<Integer>,
    pub gamma: Poly<Element>,
}

/// Adds the primes of a nonzero number. Those already there save most of the factoring.
fn add_primes(primes: &mut BTreeSet<Integer>, mut n: Integer) -> Result<(), Unable> {
    for p in primes.iter() {
        n.remove_factor_mut(p);
    }
    primes.extend(factor(&n)?.into_iter().map(|(p, _)| p));
    Ok(())
}

impl Resolvent {
    /// For Y² = cubic(X). `hints` are primes that may divide its discriminant.
    pub fn new(
        base: &Arc<NumberField>,
        cubic: &Poly<Element>,
        hints: &[Integer],
    ) -> Result<Self, Unable> {
        let k = &**base;
        let root = Poly::new([&cubic[2], &k.one()].map(|x| x.scale(&(-1, 3).into())), k);
        let polynomial = cubic.compose(&root, k).scale(&k.small(-27), k);
        let norm = k.norm(&cubic.discriminant(k).or_unable("the cubic is zero")?);
        let mut primes: BTreeSet<Integer> = SMALL_PRIMES.map(Integer::from).into();
        primes.extend(
            hints
                .iter()
                .filter(|p| norm.numer().is_divisible(p))
                .cloned(),
        );
        // What is left is the sixth power of a twist's norm, which PARI sees at once.
        add_primes(&mut primes, Integer::from(norm.numer() * norm.denom()))?;
        Ok(Self {
            base: base.clone(),
            polynomial,
            root,
            primes,
        })
    }

    pub fn ring(&self) -> QuotientRing<'_, NumberField> {
        QuotientRing::new(&*self.base, &self.polynomial).expect("the polynomial is monic")
    }

    /// The first three coefficients of G = (4φq + h)/3. The first is ζ(q).
    pub fn covariant(&self, quartic: &Quartic) -> [Poly<Element>; 3] {
        let (k, hessian) = (&*self.base, quartic.hessian(&self.base));
        [0, 1, 2].map(|i| {
            Poly::new(
                [
                    hessian[i].scale(&(1, 3).into()),
                    quartic.0[i].scale(&(4, 3).into()),
                ],
                k,
            )
        })
    }

    pub fn operand(&self, quartic: Quartic) -> Result<Operand, Unable> {
        let (k, ring) = (&*self.base, self.ring());
        let [zeta, second, third] = self.covariant(&quartic);
        let inverse = ring.inv(&zeta).filter(|_| !k.is_zero(&quartic.0[0]));
        let inverse = inverse.or_unable("a quartic is special at infinity")?;
        let fraction =
            |numerator: i32, denominator: i32| k.from_rational(&(numerator, denominator).into());
        // (2/9)(I − φ²), where the polynomial's term in φ is −3I.
        let correction = Poly::new(
            [
                k.mul(&self.polynomial[1], &fraction(-2, 27)),
                k.zero(),
                fraction(-2, 9),
            ],
            k,
        );
        let low = ring.mul(
            &third.scale(&fraction(1, 6), k).add(&correction, k),
            &inverse,
        );
        let middle = ring.mul(&second.scale(&fraction(1, 2), k), &inverse);

        let mut denominator_primes = self.primes.clone();
        add_primes(&mut denominator_primes, common_denominator(&quartic.0))?;
        let (mut primes, leading) = (denominator_primes.clone(), &quartic.0[0]);
        let (norm, _) = k.norm(leading).into_numer_denom();
        add_primes(&mut primes, norm.clone())?;
        primes.retain(|p| norm.is_divisible(p) || leading.denominator.is_divisible(p));
        Ok(Operand {
            witnesses: Witnesses::new(quartic),
            ratios: [low, middle, ring.one()],
            denominator_primes,
            leading_primes: primes,
        })
    }

    /// ⟨q₁, q₂⟩, given m with m² = ζ(q₁)ζ(q₂)ζ(q₃).
    pub fn pair(
        &self,
        first: &mut Operand,
        second: &mut Operand,
        m: &Poly<Element>,
    ) -> Result<Value, Unable> {
        let (k, ring) = (&*self.base, self.ring());
        let gamma = Poly::new(
            first
                .ratios
                .iter()
                .map(|ratio| ring.mul(ratio, m).coefficient(2, k)),
            k,
        );
        let mut primes = &first.denominator_primes | &second.leading_primes;
        add_primes(&mut primes, common_denominator(gamma.iter()))?;
        let content = gamma
            .iter()
            .map(|c| k.norm(c).into_numer_denom().0)
            .reduce(|a, b| a.gcd(&b));
        add_primes(&mut primes, content.or_unable("γ vanishes")?)?;

        let mut is_minus_one = false;
        for site in Site::all_over(k, &primes)? {
            let value = first.witnesses.evaluate(k, &site, &gamma)?;
            is_minus_one ^= second.witnesses.symbol(k, &site, &value)?;
        }
        Ok(Value {
            is_minus_one,
            primes,
            gamma,
        })
    }
}

/// Where a quartic must have local points.
#[derive(Clone, Copy, PartialEq)]
pub enum Solubility {
    Everywhere,
    /// As a dual of the restricted pairing.
    AwayFromTwo,
}

impl Operand {
    /// Finds points at the places where the checker asks whether the quartic is locally soluble.
    pub fn show_soluble(&mut self, k: &NumberField, solubility: Solubility) -> Result<(), Unable> {
        let mut primes = self.denominator_primes.clone();
        primes.retain(|p| solubility == Solubility::Everywhere || *p != 2);
        let sites = Site::all_over(k, &primes)?;
        sites
            .iter()
            .try_for_each(|site| self.witnesses.evaluate(k, site, &Poly::one(k)).map(drop))
    }
}
