//! The primes W by which smaller fields control a class group, as `spec/control.md` has it.

use super::UnitGroup;
use super::factor_base::{FactorBase, SmallPrimes};
use crate::arith::bits::kernel;
use crate::arith::integer::primes_below;
use crate::arith::unable::{Cancel, Unable};
use crate::arith::{Bits, Echelon, Field};
use crate::fields::{Element, LinearMap, NumberField, Place, SquareClass};
use g2cert_pari::{Gen, call};
use rug::Integer;
use std::collections::BTreeSet;
use std::sync::Arc;

/// W is sought below this. By Chebotarev it exists, and a few hundred are nearly always enough.
const LARGEST_PRIME: u32 = 20_000;

/// The classes of K(S, 2) that no prime of W has told apart from the expected ones so far.
struct Survivors {
    /// In terms of the basis of K(S, 2).
    basis: Vec<Bits>,
    /// The dimension of those that survive every prime.
    expected: usize,
}

impl Survivors {
    fn new(units: &UnitGroup, expected: usize) -> Self {
        let basis = (0..units.unramified.len()).map(Bits::unit).collect();
        Self { basis, expected }
    }

    fn are_too_many(&self) -> bool {
        self.basis.len() > self.expected
    }

    /// Keeps those whose class is `allowed`, given the basis's classes. Says if any was lost.
    fn narrow(&mut self, classes: &[SquareClass], allowed: &Echelon) -> bool {
        let before = self.basis.len();
        let image = |x: &Bits| SquareClass::product(x, classes).modulo(allowed).into();
        self.basis = kernel(&self.basis, image);
        self.basis.len() < before
    }
}

fn good_primes(bad_primes: &[Integer]) -> impl Iterator<Item = Integer> {
    let all = primes_below(LARGEST_PRIME).into_iter().map(Integer::from);
    all.filter(|p| !bad_primes.contains(p))
}

fn too_few_primes() -> Unable {
    Unable::failed("too few primes were found that control a class group")
}

/// Whether a quintic field's closure has the group S₅.
pub(crate) fn is_generic_quintic(field: &NumberField) -> Result<bool, Unable> {
    let order = || {
        Ok::<_, Unable>(
            call("polgalois", &[field.nf().at(0)?])?
                .view()
                .at(0)?
                .small()?,
        )
    };
    Ok(field.degree() == 5 && order()? == 120)
}

/// W for every subfield of the splitting field of a generic quintic.
pub(crate) fn primes_by_pairs(
    quintic: &UnitGroup,
    pairs: &UnitGroup,
    bad_primes: &[Integer],
    cancel: &Cancel,
) -> Result<BTreeSet<Integer>, Unable> {
    let mut of_quintic = Survivors::new(quintic, 1);
    let mut of_pairs = Survivors::new(pairs, 1 + bad_primes.len());
    let (mut missing_cycles, mut chosen) = (BTreeSet::from([2, 4]), BTreeSet::new());
    for p in good_primes(bad_primes) {
        cancel.check()?;
        let (above, place) = (quintic.field.primes_over(&p)?, Place::Prime(p.clone()));
        let even_cycles = Vec::from_iter(above.iter().map(|prime| prime.f).filter(|f| f % 2 == 0));
        let mut is_useful = match even_cycles[..] {
            [] => of_quintic.narrow(&quintic.basis_classes(&place)?, &Echelon::default()),
            [length] => missing_cycles.remove(&length),
            _ => false,
        };
        if of_pairs.are_too_many() {
            let scalars = rational_classes(&pairs.field, &p)?;
            is_useful |= of_pairs.narrow(&pairs.basis_classes(&place)?, &scalars);
        }
        chosen.extend(is_useful.then_some(p));
        if missing_cycles.is_empty() && !of_quintic.are_too_many() && !of_pairs.are_too_many() {
            return Ok(chosen);
        }
    }
    Err(too_few_primes())
}

/// The image of Q_p^×, for an odd p.
fn rational_classes(field: &NumberField, p: &Integer) -> Result<Echelon, Unable> {
    let nonresidue = (2u32..).map(Integer::from).find(|n| n.legendre(p) < 0);
    let class = |n: &Integer| field.local_class(&Place::Prime(p.clone()), &field.integer(n));
    nonresidue
        .iter()
        .chain([p])
        .map(|n| Ok(Bits::from(class(n)?)))
        .collect()
}

/// W for a field L of twice the degree of K. The `generator` is the image in L of K's t.
pub(crate) fn primes_by_subfield(
    field: &NumberField,
    subfield: &UnitGroup,
    generator: &Element,
    bad_primes: &[Integer],
    cancel: &Cancel,
) -> Result<BTreeSet<Integer>, Unable> {
    let image = |basis_element: &_| field.evaluate(basis_element, generator);
    let embedding = LinearMap::new(&Vec::from_iter(
        subfield.field.basis.iter().map(|b| image(b)),
    ));
    let units = Vec::from_iter(
        subfield
            .units
            .iter()
            .map(|unit| embedding.apply(&unit.element)),
    );
    let (mut survivors, mut all_split) = (Survivors::new(subfield, 1), true);
    let mut chosen = BTreeSet::new();
    for p in good_primes(bad_primes) {
        cancel.check()?;
        let class = |unit| field.local_class(&Place::Prime(p.clone()), unit);
        let classes = units.iter().map(class).collect::<Result<Vec<_>, _>>()?;
        let of_basis = |product| SquareClass::product(product, &classes);
        let classes = Vec::from_iter(subfield.unramified.iter().map(of_basis));
        let splits = field.primes_over(&p)?.len() == 2 * subfield.field.primes_over(&p)?.len();
        if survivors.narrow(&classes, &Echelon::default()) || (all_split && !splits) {
            all_split &= splits;
            chosen.insert(p);
        }
        if !all_split && !survivors.are_too_many() {
            return Ok(chosen);
        }
    }
    Err(too_few_primes())
}

/// Of the subfields of half the degree, one with the least discriminant.
pub(crate) fn half_subfield(
    field: &NumberField,
    bad_primes: &[Integer],
) -> Result<Option<Arc<NumberField>>, Unable> {
    if field.degree() % 2 == 1 {
        return Ok(None);
    }
    let half = Gen::small(field.degree() as i64 / 2)?;
    let mut subfields = Vec::new();
    for subfield in call("nfsubfields", &[field.nf(), half.view()])?
        .view()
        .items()
    {
        subfields.push(NumberField::new(&subfield.at(0)?.rationals()?, bad_primes)?.0);
    }
    Ok(subfields
        .into_iter()
        .min_by_key(|k| k.discriminant.clone().abs()))
}

/// The units of a set U that holds every prime over W too. T is as under GRH, unless given.
pub(crate) fn units_with(
    field: Arc<NumberField>,
    base_bound: Option<u32>,
    bad_primes: &[Integer],
    primes: &BTreeSet<Integer>,
    cancel: &Cancel,
) -> Result<UnitGroup, Unable> {
    let base_bound = match base_bound {
        Some(bound) => bound,
        None => super::cheapest_factor_base(&field, bad_primes, cancel)?.bound,
    };
    let whole = Vec::from_iter(bad_primes.iter().chain(primes).cloned());
    let base = FactorBase::new(&mut SmallPrimes::new(&field)?, &whole, base_bound, cancel)?;
    UnitGroup::on(field, base, bad_primes, cancel)
}
