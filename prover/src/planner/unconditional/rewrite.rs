//! Carries out a plan on a certificate. The rest of the proof stays as it is.

use super::plan::{Plan, Remedy};
use crate::arith::encoding::{ints, rats};
use crate::arith::primality::primality_proofs;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::fields::units::{UnitGroup, class_group, control, stored};
use g2cert_check::certificate::v2::{self, Certificate, Control, Controller};
use rug::Integer;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// `report` is told the degree of a field, and the share of its witnesses that is found.
pub(super) fn rewrite(
    certificate: &mut Certificate,
    plan: &Plan,
    cancel: &Cancel,
    report: &dyn Fn(usize, f64),
) -> Result<(), Unable> {
    for (index, field) in &plan.bielliptic {
        let parts = &mut certificate
            .bielliptic
            .as_mut()
            .or_unable("no quotients")?
            .fields;
        class_group::add_witnesses(field, &mut parts[*index], cancel, &mut |_| ())?;
    }
    if let Some(descent) = &mut certificate.descent {
        let mut rewriter = Rewriter {
            bad_primes: descent.bad_primes.iter().map(|p| p.0.clone()).collect(),
            parts: std::mem::take(&mut descent.fields)
                .into_iter()
                .enumerate()
                .collect(),
            units: BTreeMap::new(),
            irreducibility_primes: Vec::new(),
            plan,
            cancel,
        };
        let mut controls = Vec::new();
        for (index, remedy) in &plan.remedies {
            controls.extend(rewriter.apply(*index, remedy, descent, report)?);
        }
        descent.controls.extend(controls);
        descent.fields = rewriter.parts.into_values().collect();
        // A proof relies only on smaller primes.
        let primes = &mut certificate.large_primes;
        primes.extend(primality_proofs(rewriter.irreducibility_primes)?);
        primes.sort_by(|a, b| a.p.cmp(&b.p));
        primes.dedup_by(|a, b| a.p == b.p);
    }
    certificate.assumptions.clear();
    Ok(())
}

struct Rewriter<'a> {
    plan: &'a Plan,
    cancel: &'a Cancel,
    bad_primes: Vec<Integer>,
    /// By the indices of the plan's fields. A new field has none until its remedy is applied.
    parts: BTreeMap<usize, v2::Field>,
    /// Likewise, as far as they were needed. They need not be those of the parts.
    units: BTreeMap<usize, Arc<UnitGroup>>,
    irreducibility_primes: Vec<Integer>,
}

impl Rewriter<'_> {
    fn apply(
        &mut self,
        index: usize,
        remedy: &Remedy,
        descent: &v2::Descent,
        report: &dyn Fn(usize, f64),
    ) -> Result<Option<Control>, Unable> {
        let (field, cancel) = (&self.plan.fields[index], self.cancel);
        let (relied_on, primes, by) = match remedy {
            Remedy::Witnesses => {
                let mut report = |share| report(field.degree(), share);
                if self.needs_witnesses(index)? {
                    class_group::add_witnesses(field, self.part(index)?, cancel, &mut report)?;
                }
                return Ok(None);
            }
            Remedy::Pairs(pair) => {
                let relied_on = [descent.factors[0].field, pair.field];
                let [quintic, pairs] = [self.units(relied_on[0])?, self.units(relied_on[1])?];
                let primes = control::primes_by_pairs(&quintic, &pairs, &self.bad_primes, cancel)?;
                (relied_on.to_vec(), primes, Controller::Pairs(pair.clone()))
            }
            Remedy::Subfield {
                field: below,
                generator,
            } => {
                let subfield = self.units(*below)?;
                let primes = control::primes_by_subfield(
                    field,
                    &subfield,
                    generator,
                    &self.bad_primes,
                    cancel,
                )?;
                let generator = rats(&generator.coordinates());
                (
                    vec![*below],
                    primes,
                    Controller::Subfield {
                        field: *below,
                        generator,
                    },
                )
            }
        };
        for other in relied_on {
            stored::decompose(&self.plan.fields[other], self.part(other)?, primes.clone())?;
        }
        self.find_units(index, &primes)?;
        let primes = ints(&Vec::from_iter(primes));
        Ok(Some(Control {
            field: index,
            primes,
            by,
        }))
    }

    /// A new field is given its part first, and may be small enough for Minkowski's bound.
    fn needs_witnesses(&mut self, index: usize) -> Result<bool, Unable> {
        match self.parts.contains_key(&index) {
            true => Ok(true),
            false => Ok(self.find_units(index, &BTreeSet::new())?.needs_grh()),
        }
    }

    fn part(&mut self, index: usize) -> Result<&mut v2::Field, Unable> {
        self.parts
            .get_mut(&index)
            .or_unable("a field is used before it is treated")
    }

    /// Any units that give K(S, 2).
    fn units(&mut self, index: usize) -> Result<Arc<UnitGroup>, Unable> {
        if !self.units.contains_key(&index) {
            let units = UnitGroup::new(
                self.plan.fields[index].clone(),
                &self.bad_primes,
                self.cancel,
            )?;
            self.units.insert(index, Arc::new(units));
        }
        Ok(self.units[&index].clone())
    }

    /// Writes the field's part anew, for a U that holds the primes over W. It keeps its T and places.
    fn find_units(
        &mut self,
        index: usize,
        primes: &BTreeSet<Integer>,
    ) -> Result<Arc<UnitGroup>, Unable> {
        let (field, old) = (self.plan.fields[index].clone(), self.parts.get(&index));
        let base_bound = old.map(|part| part.bound);
        let units = control::units_with(field, base_bound, &self.bad_primes, primes, self.cancel)?;
        let places = old.iter().flat_map(|part| &part.decompositions);
        let mut part = units.certificate(&places.map(|above| above.p.0.clone()).collect())?;
        // A large field has no witness of its own, but may have been stored with one.
        part.irreducibility = part.irreducibility.or_else(|| old?.irreducibility.clone());
        self.irreducibility_primes
            .extend(units.irreducibility_prime().cloned());
        self.parts.insert(index, part);
        self.units.insert(index, Arc::new(units));
        Ok(self.units[&index].clone())
    }
}
