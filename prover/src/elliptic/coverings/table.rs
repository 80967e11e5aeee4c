//! The values of the pairing on one Selmer group, and their part of the certificate.

use super::atlas::Atlas;
use super::duals::MatrixProof;
use super::pairing::{Operand, Resolvent, Solubility, Value};
use super::quartic::Quartic;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Field, Poly};
use crate::curve::algebra::Factor;
use crate::curve::selmer::Jacobian;
use crate::fields::{Element, NumberField};
use g2cert_check::certificate::{self, Int};
use rug::Integer;
use std::collections::{BTreeMap, BTreeSet};

/// A part of a certificate, and what the rest must provide for it.
pub struct PairingProof {
    pub pairing: certificate::Pairing,
    /// To be decomposed in K, and proved prime where they are large.
    pub primes: BTreeSet<Integer>,
    /// The Selmer class of each quartic.
    pub classes: Vec<u64>,
}

struct Entry {
    third: Quartic,
    /// m, as a polynomial in φ.
    root: Poly<Element>,
    value: Value,
}

pub struct Table {
    resolvent: Resolvent,
    /// The algebra's e, before the twist, in terms of φ.
    untwisted_root: Poly<Element>,
    operands: BTreeMap<u64, Operand>,
    /// By the classes of q₁ and q₂.
    entries: BTreeMap<[u64; 2], Entry>,
}

/// The pairs in the order of a certificate.
pub fn pairs(classes: &[u64]) -> impl Iterator<Item = [u64; 2]> {
    classes
        .iter()
        .enumerate()
        .flat_map(|(i, &a)| classes[i + 1..].iter().map(move |&b| [a, b]))
}

impl Table {
    pub fn new(curve: &Jacobian) -> Result<Self, Unable> {
        let k = &*curve.base;
        let resolvent = Resolvent::new(&curve.base, &curve.polynomial, &curve.bad_primes)?;
        Ok(Self {
            untwisted_root: resolvent
                .root
                .scale(&k.inv(&curve.twist).or_unable("a twist is zero")?, k),
            operands: BTreeMap::new(),
            entries: BTreeMap::new(),
            resolvent,
        })
    }

    /// Computes the values of those of the pairs that are still missing.
    pub fn compute(
        &mut self,
        atlas: &mut Atlas,
        pairs: &[[u64; 2]],
        cancel: &Cancel,
    ) -> Result<(), Unable> {
        let mut missing = pairs.to_vec();
        missing.retain(|pair| !self.entries.contains_key(pair));
        atlas.build(
            &missing
                .iter()
                .flat_map(|&[a, b]| [a, b, a ^ b])
                .collect::<Vec<_>>(),
            cancel,
        )?;
        for [a, b] in missing {
            cancel.check()?;
            let root = atlas
                .triple_root(a, b)?
                .compose(&self.untwisted_root, &*atlas.algebra.base);
            let (mut first, mut second) =
                (self.take_operand(atlas, a)?, self.take_operand(atlas, b)?);
            let value = self.resolvent.pair(&mut first, &mut second, &root);
            self.operands.extend([(a, first), (b, second)]);
            self.entries.insert(
                [a, b],
                Entry {
                    third: atlas.get(a ^ b)?.quartic.clone(),
                    root,
                    value: value?,
                },
            );
        }
        Ok(())
    }

    /// The pairing's matrix on independent classes, a word for each row.
    pub fn matrix(
        &mut self,
        atlas: &mut Atlas,
        classes: &[u64],
        cancel: &Cancel,
    ) -> Result<Vec<u64>, Unable> {
        self.compute(atlas, &Vec::from_iter(pairs(classes)), cancel)?;
        let entry = |i: usize, j: usize| {
            i != j
                && self.entries[&[i.min(j), i.max(j)].map(|i| classes[i])]
                    .value
                    .is_minus_one
        };
        Ok((0..classes.len())
            .map(|i| {
                (0..classes.len())
                    .map(|j| u64::from(entry(i, j)) << j)
                    .sum()
            })
            .collect())
    }

    fn take_operand(&mut self, atlas: &Atlas, class: u64) -> Result<Operand, Unable> {
        match self.operands.remove(&class) {
            Some(operand) => Ok(operand),
            None => self.resolvent.operand(atlas.get(class)?.quartic.clone()),
        }
    }

    fn operand(&mut self, atlas: &Atlas, class: u64) -> Result<&mut Operand, Unable> {
        let operand = self.take_operand(atlas, class)?;
        Ok(self.operands.entry(class).or_insert(operand))
    }

    /// Fixes the point T that a class uses over 2, whenever it is q₁ from now on.
    pub fn point_over_two(
        &mut self,
        atlas: &mut Atlas,
        class: u64,
        cancel: &Cancel,
    ) -> Result<Element, Unable> {
        atlas.build(&[class], cancel)?;
        self.operand(atlas, class)?
            .witnesses
            .point_over_two(&atlas.algebra.base)
    }

    /// Whether a computed value is −1. It must be taken at T.
    pub fn restricted_value(&self, pair: &[u64; 2], k: &NumberField) -> Result<bool, Unable> {
        let value = &self.entries[pair].value;
        let t = self.operands[&pair[0]].witnesses.abscissae().next();
        let is_taken = t.is_some_and(|t| !k.is_zero(&value.gamma.evaluate(t, k)));
        is_taken
            .then_some(value.is_minus_one)
            .or_unable("γ vanishes at T")
    }

    /// The certificate of the computed values of classes against duals.
    pub fn prove_restricted(
        &mut self,
        atlas: &Atlas,
        classes: &[u64],
        duals: &[u64],
        factor: &Factor,
    ) -> Result<MatrixProof, Unable> {
        let (k, mut primes) = (&*factor.field, BTreeSet::new());
        let mut spell = |class: u64, solubility: Solubility| {
            let operand = self.operand(atlas, class)?;
            operand.show_soluble(k, solubility)?;
            primes.extend(operand.denominator_primes.iter().cloned());
            Ok::<_, Unable>(covering(operand, factor))
        };
        let coverings = classes
            .iter()
            .map(|&class| spell(class, Solubility::Everywhere))
            .collect::<Result<Vec<_>, _>>()?;
        let dual_coverings = duals
            .iter()
            .map(|&dual| spell(dual, Solubility::AwayFromTwo))
            .collect::<Result<_, _>>()?;
        let mut tangent = |pair: [u64; 2]| {
            let value = &self.entries[&pair].value;
            primes.extend(value.primes.iter().cloned());
            [2, 1, 0].map(|i| factor.algebraic(&value.gamma.coefficient(i, k)))
        };
        let tangents = classes
            .iter()
            .map(|&class| duals.iter().map(|&dual| tangent([class, dual])).collect());
        Ok(MatrixProof {
            classes: coverings.into_iter().zip(tangents).collect(),
            duals: dual_coverings,
            primes,
        })
    }

    /// The certificate of the matrix on independent classes.
    pub fn prove(
        &mut self,
        atlas: &mut Atlas,
        classes: &[u64],
        factor: &Factor,
        cancel: &Cancel,
    ) -> Result<PairingProof, Unable> {
        atlas.build(classes, cancel)?;
        self.matrix(atlas, classes, cancel)?;
        for &class in classes {
            self.operand(atlas, class)?
                .show_soluble(&factor.field, Solubility::Everywhere)?;
        }
        let operands: Vec<&Operand> = classes.iter().map(|class| &self.operands[class]).collect();
        let entries: Vec<&Entry> = pairs(classes).map(|pair| &self.entries[&pair]).collect();
        Ok(assemble(classes, &operands, &entries, factor))
    }
}

fn covering(Operand { witnesses, .. }: &Operand, factor: &Factor) -> certificate::Covering {
    let algebraic = |a: &Element| factor.algebraic(a);
    certificate::Covering {
        quartic: witnesses.quartic.0.each_ref().map(algebraic),
        local_points: witnesses.abscissae().map(algebraic).collect(),
        norms: witnesses.norms.iter().map(algebraic).collect(),
    }
}

fn assemble(
    classes: &[u64],
    operands: &[&Operand],
    entries: &[&Entry],
    factor: &Factor,
) -> PairingProof {
    let (k, algebraic) = (&*factor.field, |a: &Element| factor.algebraic(a));
    let pair = |entry: &Entry| certificate::Pair {
        third: entry.third.0.each_ref().map(algebraic),
        root: [0, 1, 2].map(|i| algebraic(&entry.root.coefficient(i, k))),
        scale: algebraic(&k.one()),
    };
    let lists = operands.iter().map(|operand| &operand.denominator_primes);
    let primes: BTreeSet<Integer> = lists
        .chain(entries.iter().map(|entry| &entry.value.primes))
        .flatten()
        .cloned()
        .collect();
    PairingProof {
        pairing: certificate::Pairing {
            quartics: operands
                .iter()
                .map(|operand| covering(operand, factor))
                .collect(),
            pairs: entries.iter().copied().map(pair).collect(),
            primes: primes.iter().cloned().map(Int).collect(),
        },
        primes,
        classes: classes.to_vec(),
    }
}
