//! The U-units among the short vectors of one ideal.

use super::factoring::Factoring;
use crate::arith::Bits;
use crate::arith::unable::Unable;
use crate::fields::NumberField;
use crate::fields::smooth::{Ambient, Ideal, NearlySmooth, ResidueMap, Search, SievedPrimes};
use crate::fields::units::{BasePrime, FactorBase, Unit};
use rug::Integer;
use std::sync::OnceLock;

/// What the sieved primes may leave of a norm. It is room for squares and primes of higher degree.
const LOG_SLACK: f64 = 11.0;

/// Units of one ideal soon depend on each other.
const UNITS_OF_AN_IDEAL: usize = 8;

/// A unit with its vector over F₂.
pub type Relation = (Unit, Bits);

/// All that the searches of a field's ideals share.
pub struct Harvest<'a> {
    field: &'a NumberField,
    base: &'a FactorBase,
    pub factoring: Factoring<'a>,
    sieved: SievedPrimes,
    /// Where the sieved primes stand in the base.
    pub sieved_indices: Vec<usize>,
    order: Ambient,
    /// For each prime of the base, once it is needed, if it is too large for machine words.
    large: Vec<OnceLock<Result<Ambient, Unable>>>,
}

/// The product of some sieved primes.
pub struct Cofactor {
    primes: Vec<usize>,
    ideal: Ideal,
}

impl<'a> Harvest<'a> {
    pub fn new(
        field: &'a NumberField,
        base: &'a FactorBase,
        bad_primes: &[Integer],
    ) -> Result<Self, Unable> {
        let with_map = |(index, prime): (usize, &BasePrime)| {
            let (p, values) = (prime.p.to_u32()?, prime.residues.clone()?);
            Some((index, ResidueMap { p, values }))
        };
        let (sieved_indices, maps) = base.primes.iter().enumerate().filter_map(with_map).unzip();
        let sieved = SievedPrimes::new(maps);
        Ok(Self {
            factoring: Factoring::new(field, base, bad_primes)?,
            order: Ambient::new(field.basis_in_minkowski_space(), field.real_places, &sieved),
            large: base.primes.iter().map(|_| OnceLock::new()).collect(),
            field,
            base,
            sieved,
            sieved_indices,
        })
    }

    /// It is reduced once, and then serves many targets.
    pub fn cofactor(&self, primes: Vec<usize>) -> Option<Cofactor> {
        let ideal = self.product(&self.order, &primes)?;
        Some(Cofactor { primes, ideal })
    }

    fn product(&self, ambient: &Ambient, primes: &[usize]) -> Option<Ideal> {
        let mut ideal = ambient.whole();
        for prime in primes.iter().map(|&i| &self.base.primes[i]) {
            let p = prime.p.to_u32()?;
            ideal.cut(&ambient.restrict(prime.residues.as_ref()?, p), p);
            ideal.reduce(ambient, false)?;
        }
        Some(ideal)
    }

    /// Some units in a prime of the base times the cofactor, from the sums of `size` short vectors.
    /// An ideal that is too skew for double precision gives none.
    pub fn relations(
        &self,
        target: usize,
        cofactor: &Cofactor,
        size: usize,
    ) -> Result<Vec<Relation>, Unable> {
        let prime = &self.base.primes[target];
        let mut large = None;
        let forms = match (prime.index, &prime.residues) {
            (Some(index), None) => {
                let prime = &self.field.primes_over(&prime.p)?[index];
                let words =
                    |form: &Vec<Integer>| form.iter().map(Integer::to_u32_wrapping).collect();
                if prime.p.to_u16().is_some() {
                    prime.residue_forms().iter().map(words).collect()
                } else {
                    let ambient = self.large[target]
                        .get_or_init(|| Ambient::prime(self.field, prime, &self.sieved));
                    large = Some(ambient.as_ref().map_err(Unable::clone)?);
                    Vec::new()
                }
            }
            (_, residues) => Vec::from_iter(residues.clone()),
        };
        let ambient = large.unwrap_or(&self.order);
        let ideal = || {
            let mut ideal = match large {
                Some(_) => self.product(ambient, &cofactor.primes)?,
                None => cofactor.ideal.clone(),
            };
            for (done, form) in forms.iter().enumerate() {
                if done > 0 {
                    ideal.reduce(ambient, false)?;
                }
                ideal.cut(form, prime.p.to_u32()?);
            }
            Some(ideal)
        };
        let unsieved = prime.residues.is_none().then_some(target);
        ideal().map_or(Ok(Vec::new()), |ideal| {
            self.units_in(ideal, ambient, unsieved, size)
        })
    }

    /// `unsieved` is a prime that divides the ideal, and that residues do not show.
    fn units_in(
        &self,
        ideal: Ideal,
        ambient: &Ambient,
        unsieved: Option<usize>,
        size: usize,
    ) -> Result<Vec<Relation>, Unable> {
        let search = Search {
            slack: LOG_SLACK + unsieved.map_or(0.0, |i| self.base.primes[i].log_norm),
            sieved: &self.sieved,
            ambient,
            size,
        };
        let relation = |found: NearlySmooth| {
            let sieved = found.divisors.iter().map(|&i| self.sieved_indices[i]);
            let known = Vec::from_iter(unsieved.into_iter().chain(sieved));
            let element = || ambient.element(&found.coordinates);
            let unit = self.factoring.unit(element, found.log_norm, &known)?;
            unit.map(|unit| self.factoring.vector(&unit).map(|vector| (unit, vector)))
                .transpose()
        };
        let mut relations = Vec::new();
        search.offer(ideal, |found| {
            relations.extend(relation(found).transpose());
            relations.len() == UNITS_OF_AN_IDEAL
        });
        relations.into_iter().collect()
    }
}
