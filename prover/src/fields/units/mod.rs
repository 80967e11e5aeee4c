//! The square classes of a number field that are unramified outside S, without its class group.
//!
//! Let U hold the primes over S and those of norm below a bound that generates the class group.
//! The U-units modulo squares have a known dimension, so we collect small ones until they reach it.

mod bound;
pub(crate) mod class_group;
pub(crate) mod control;
mod estimate;
mod factor_base;
mod fixed_point;
mod irreducibility;
mod relations;
mod representative;
pub(crate) mod stored;

pub(crate) use estimate::estimated_seconds;
pub use factor_base::{BasePrime, FactorBase};
pub(crate) use factor_base::{Root, SmallPrimes};
pub(crate) use irreducibility::{LARGEST_ALONE, inert_prime};
pub(crate) use relations::keep_searches_in;
pub use representative::representative;

use super::{Element, NumberField, Place, SquareClass};
use crate::arith::encoding::ints;
use crate::arith::unable::{Cancel, Unable};
use crate::arith::{Bits, Echelon, Field};
use g2cert_check::certificate::{self, Int};
use rug::Integer;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::{Arc, Mutex, PoisonError};

/// A small integral U-unit.
pub struct Unit {
    pub element: Element,
    /// Its primes, as indices into the factor base, with their exponents.
    pub factors: Vec<(usize, u32)>,
}

/// A basis of the U-units modulo squares, and L(S,2) within it.
pub struct UnitGroup {
    pub field: Arc<NumberField>,
    pub base: FactorBase,
    pub units: Vec<Unit>,
    /// A basis of L(S,2). Each class selects the units whose product it is.
    pub unramified: Vec<Bits>,
    characters: Vec<[u32; 2]>,
    irreducibility: irreducibility::Witness,
    local_classes: Mutex<BTreeMap<Place, Arc<LocalClasses>>>,
}

/// Square classes at one place.
struct LocalClasses {
    units: Vec<SquareClass>,
    /// Those of the basis of L(S,2).
    basis: Arc<[SquareClass]>,
    /// The first units whose classes are a basis of the span of all.
    spanning: Vec<usize>,
    span: Echelon,
}

/// The factor base that generates the class group at the least cost.
fn cheapest_factor_base(
    field: &NumberField,
    bad_primes: &[Integer],
    cancel: &Cancel,
) -> Result<FactorBase, Unable> {
    let enlarged =
        |least| estimate::cheapest_bound(field.degree(), bound::log_discriminant(field), least);
    bound::factor_base(field, bad_primes, enlarged, cancel)
}

impl UnitGroup {
    pub fn new(
        field: Arc<NumberField>,
        bad_primes: &[Integer],
        cancel: &Cancel,
    ) -> Result<Self, Unable> {
        Self::with_progress(field, bad_primes, cancel, &mut |_| ())
    }

    /// The same, and `progress` is often told the share of the units that has been found.
    pub(crate) fn with_progress(
        field: Arc<NumberField>,
        bad_primes: &[Integer],
        cancel: &Cancel,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, Unable> {
        let base = cheapest_factor_base(&field, bad_primes, cancel)?;
        Self::search(field, base, bad_primes, cancel, progress)
    }

    /// For a set U that is known to generate the class group.
    pub fn on(
        field: Arc<NumberField>,
        base: FactorBase,
        bad_primes: &[Integer],
        cancel: &Cancel,
    ) -> Result<Self, Unable> {
        Self::search(field, base, bad_primes, cancel, &mut |_| ())
    }

    fn search(
        field: Arc<NumberField>,
        base: FactorBase,
        bad_primes: &[Integer],
        cancel: &Cancel,
        progress: &mut dyn FnMut(f64),
    ) -> Result<Self, Unable> {
        let relations::Basis {
            units,
            characters,
            unramified,
        } = relations::search(&field, &base, bad_primes, cancel, progress)?;
        Ok(Self {
            unramified,
            irreducibility: irreducibility::witness(&field, &base.decomposed())?,
            local_classes: Mutex::default(),
            field,
            base,
            units,
            characters,
        })
    }

    /// Whether it takes GRH to know that U generates the class group.
    pub fn needs_grh(&self) -> bool {
        f64::from(self.base.bound) < bound::minkowski(&self.field)
    }

    /// The square classes at a place of the basis of L(S,2).
    pub(crate) fn basis_classes(&self, place: &Place) -> Result<Arc<[SquareClass]>, Unable> {
        Ok(self.local_classes_at(place)?.basis.clone())
    }

    /// A product of few units that has the same square class at the place as that of the selected.
    pub(crate) fn local_representative(
        &self,
        selected: &Bits,
        place: &Place,
    ) -> Result<Element, Unable> {
        let local = self.local_classes_at(place)?;
        let class = SquareClass::product(selected, &local.units);
        let coordinates = local.span.coordinates(class.bits()).unwrap_or_default();
        Ok(self.product(&coordinates.ones().map(|i| local.spanning[i]).collect()))
    }

    fn local_classes_at(&self, place: &Place) -> Result<Arc<LocalClasses>, Unable> {
        // The lock is held throughout, so that twists which run side by side share the work.
        let mut cache = self
            .local_classes
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        if let Some(classes) = cache.get(place) {
            return Ok(classes.clone());
        }
        let class = |unit: &Unit| self.field.local_class(place, &unit.element);
        let units = self
            .units
            .iter()
            .map(class)
            .collect::<Result<Vec<_>, _>>()?;
        let product = |class| SquareClass::product(class, &units);
        let mut span = Echelon::default();
        let classes = Arc::new(LocalClasses {
            basis: self.unramified.iter().map(product).collect(),
            spanning: (0..units.len())
                .filter(|&i| span.insert(units[i].bits()))
                .collect(),
            span,
            units,
        });
        cache.insert(place.clone(), classes.clone());
        Ok(classes)
    }

    /// The product of the selected units.
    pub fn product(&self, selected: &Bits) -> Element {
        selected.ones().fold(self.field.one(), |product, i| {
            self.field.mul(&product, &self.units[i].element)
        })
    }

    /// The exponent of each prime of the factor base in that product.
    pub fn valuations(&self, selected: &Bits) -> Vec<u32> {
        let mut valuations = vec![0; self.base.primes.len()];
        for (prime, exponent) in selected.ones().flat_map(|i| &self.units[i].factors) {
            valuations[*prime] += exponent;
        }
        valuations
    }

    /// The prime that the field's irreducibility witness relies on, if any.
    pub fn irreducibility_prime(&self) -> Option<&Integer> {
        self.irreducibility.value.as_ref().map(|value| &value.prime)
    }

    /// The field's part of the certificate, with the primes that other rules use as `places`.
    pub fn certificate(&self, places: &BTreeSet<Integer>) -> Result<certificate::Field, Unable> {
        let (field, n) = (&self.field, self.field.degree());
        let mut decomposed = self.base.decomposed();
        decomposed.extend(places.iter().chain(&self.irreducibility.primes).cloned());
        let (numerators, denominator) = field.basis_over_denominator();
        Ok(certificate::Field {
            polynomial: ints(&field.polynomial),
            basis: numerators.chunks(n).map(ints).collect(),
            denominator: Int(denominator),
            irreducibility: self
                .irreducibility
                .value
                .as_ref()
                .map(|value| value.witness.clone()),
            decompositions: decomposed
                .into_iter()
                .map(|p| stored::decomposition(field, p))
                .collect::<Result<_, Unable>>()?,
            bound: self.base.bound,
            units: self
                .units
                .iter()
                .map(|unit| ints(&unit.element.numerators))
                .collect(),
            characters: self.characters.clone(),
            witnesses: None,
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fields::number_field::test_field;

    fn unramified_dimension(polynomial: &[i64], bad_primes: &[u32]) -> usize {
        let bad_primes: Vec<Integer> = bad_primes.iter().map(|&p| p.into()).collect();
        UnitGroup::new(test_field(polynomial).0, &bad_primes, &Cancel::default())
            .unwrap()
            .unramified
            .len()
    }

    #[test]
    fn the_dimension_counts_places_and_the_two_rank_of_the_class_group() {
        assert_eq!(unramified_dimension(&[0, 1], &[2, 1_000_003]), 3);
        // By genus theory Q(√−105) has class group (Z/2)³, and the prime over 2 is not principal.
        assert_eq!(unramified_dimension(&[105, 0, 1], &[]), 1 + 3);
        assert_eq!(unramified_dimension(&[105, 0, 1], &[2]), 2 + 2);
    }

    #[test]
    fn minus_one_is_no_generator_where_it_is_a_square() {
        // Q(i) and Q(ζ₁₆) have class number 1, and one prime over 2.
        assert_eq!(unramified_dimension(&[1, 0, 1], &[2]), 1 + 1);
        assert_eq!(
            unramified_dimension(&[1, 0, 0, 0, 0, 0, 0, 0, 1], &[2]),
            4 + 1
        );
    }

    #[test]
    fn primes_of_s_may_exceed_a_word() {
        // 2⁸⁹ − 1 is 7 modulo 8, so it splits in Q(√2), and 65539 is 3 modulo 8.
        let bad_primes = [65_539.into(), (Integer::from(1) << 89u32) - 1];
        let units = UnitGroup::new(test_field(&[-2, 0, 1]).0, &bad_primes, &Cancel::default());
        assert_eq!(units.unwrap().unramified.len(), 2 + 3);
    }

    /// Q(2^(1/30)) is full of subfields. PARI gives it the class number 1, and 10 primes over 3·5·7.
    #[test]
    fn units_in_degree_30_are_true_and_the_same_on_any_number_of_threads() {
        let (field, _) = test_field(&[&[-2][..], &[0; 29], &[1]].concat());
        let [alone, together] = [1, 3].map(|threads| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
            let (bad_primes, mut shares) = ([3, 5, 7].map(Integer::from), Vec::new());
            let search = || {
                UnitGroup::with_progress(
                    field.clone(),
                    &bad_primes,
                    &Cancel::default(),
                    &mut |share| shares.push(share),
                )
            };
            let units = pool.unwrap().install(search).unwrap();
            assert!(shares.is_sorted() && shares.last() == Some(&1.0));
            units
        });
        assert_eq!(alone.unramified.len(), 16 + 10);
        assert!(
            alone
                .units
                .iter()
                .zip(&together.units)
                .all(|(a, b)| a.element == b.element)
        );
        for unit in alone.units.iter().step_by(5) {
            let logs = unit
                .factors
                .iter()
                .map(|&(i, k)| f64::from(k) * alone.base.primes[i].log_norm);
            let norm = field.norm(&unit.element).to_f64().abs();
            assert!((logs.sum::<f64>() - norm.ln()).abs() < 1e-9);
        }
    }

    #[test]
    fn a_cancelled_search_ends() {
        let (field, cancel) = (test_field(&[105, 0, 1]).0, Cancel::default());
        let units = UnitGroup::with_progress(field, &[], &cancel, &mut |_| cancel.cancel());
        assert_eq!(units.err(), Some(Unable::Time));
    }

    /// PARI gives this totally real Galois field the class number 1. It has 10 subfields.
    #[test]
    fn units_from_subfields_are_told_apart() {
        let polynomial = [16, 92, 17, -180, -4, 110, -32, -4, 1];
        // Its primes over 2, 5 and 61 number 8.
        assert_eq!(unramified_dimension(&polynomial, &[2, 5, 61]), 8 + 8);
    }

    #[test]
    fn the_first_theorems_field_has_even_class_number() {
        // The paper gives this field, with class number 2.
        let polynomial = [
            406, 1238, -2616, -4556, 10176, -2687, -4167, 2625, -1676, 2375, -1337, 267, -60, 15,
            -3, 1,
        ];
        let polynomial = polynomial.map(rug::Rational::from);
        let (field, _) = NumberField::new(&polynomial, &[2, 17, 379].map(Integer::from)).unwrap();
        let group = UnitGroup::new(field.clone(), &[], &Cancel::default()).unwrap();
        assert_eq!(group.unramified.len(), field.infinite_places() + 1);
        assert!(group.needs_grh());
    }
}
