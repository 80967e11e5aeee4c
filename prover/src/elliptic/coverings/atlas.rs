//! The coverings of one curve, each built when it is first needed.

use super::class::Class;
use super::covering::{Covering, Twist};
use super::cubic_algebra::CubicAlgebra;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Bits, Field, Poly};
use crate::curve::selmer::{Jacobian, Selmer};
use crate::fields::Element;
use rayon::prelude::*;
use rug::Integer;
use std::collections::{BTreeMap, BTreeSet};

pub struct Atlas {
    pub algebra: CubicAlgebra,
    twist: Twist,
    /// For each class of the basis, the units of each component that make it up.
    products: Vec<Vec<Bits>>,
    /// Their small representatives.
    basis: BTreeMap<usize, Class>,
    coverings: BTreeMap<u64, Result<Covering, Unable>>,
}

impl Atlas {
    /// For the classes of the Selmer group.
    pub fn new(curve: &Jacobian, selmer: &Selmer) -> Result<Self, Unable> {
        let mut atlas = Self::with_room(curve, selmer.dimension())?;
        for class in &selmer.basis {
            atlas.adjoin(curve.units(class));
        }
        Ok(atlas)
    }

    /// For a basis of at most `room` ≤ 64 classes of F(S, 2), which are yet to be adjoined.
    pub fn with_room(curve: &Jacobian, room: usize) -> Result<Self, Unable> {
        let algebra = CubicAlgebra::new(curve, room)?;
        Ok(Self {
            twist: Twist::new(&algebra, curve.twist.clone())?,
            products: Vec::new(),
            basis: BTreeMap::new(),
            coverings: BTreeMap::new(),
            algebra,
        })
    }

    /// Extends the basis by the class of a product of units in each component.
    pub fn adjoin(&mut self, units: Vec<Bits>) {
        self.products.push(units);
    }

    /// Builds, on all cores, those of the nonzero classes' coverings that are still missing.
    pub fn build(&mut self, classes: &[u64], cancel: &Cancel) -> Result<(), Unable> {
        let missing: BTreeSet<u64> = classes
            .iter()
            .copied()
            .filter(|class| !self.coverings.contains_key(class))
            .collect();
        self.reduce_basis(
            missing.iter().fold(0, |support, class| support | class),
            cancel,
        )?;
        let build = |class: u64| {
            cancel.check()?;
            let new = |class| Covering::new(&self.algebra, &self.twist, &class, cancel);
            match self.product(class).and_then(new) {
                Err(Unable::Time) => Err(Unable::Time),
                built => Ok((class, built)),
            }
        };
        let built: Vec<_> = missing
            .into_par_iter()
            .map(build)
            .collect::<Result<_, Unable>>()?;
        self.coverings.extend(built);
        Ok(())
    }

    /// A covering that was built, or why it could not be.
    pub fn get(&self, class: u64) -> Result<&Covering, Unable> {
        self.coverings
            .get(&class)
            .or_unable("a covering was not built")?
            .as_ref()
            .map_err(Unable::clone)
    }

    fn reduce_basis(&mut self, support: u64, cancel: &Cancel) -> Result<(), Unable> {
        let missing: Vec<usize> = Bits::from(support)
            .ones()
            .filter(|i| !self.basis.contains_key(i))
            .collect();
        let reduce = |i: usize, taken: &[Integer]| {
            cancel
                .check()
                .and_then(|()| Class::new(&self.algebra, &self.products[i], taken))
        };
        let mut taken: Vec<Integer> = self
            .basis
            .values()
            .flat_map(Class::cofactor_norms)
            .collect();
        let classes: Vec<Class> = missing
            .par_iter()
            .map(|&i| reduce(i, &taken))
            .collect::<Result<_, _>>()?;
        for (i, mut class) in missing.into_iter().zip(classes) {
            // In a small field, classes reduced side by side may hit on the same prime.
            if class.cofactor_norms().any(|norm| taken.contains(&norm)) {
                class = reduce(i, &taken)?;
            }
            taken.extend(class.cofactor_norms());
            self.basis.insert(i, class);
        }
        Ok(())
    }

    /// The plain product of the basis's representatives, so that square roots need no search.
    fn product(&self, class: u64) -> Result<Class, Unable> {
        let class = Bits::from(class);
        let mut factors = class.ones().map(|i| &self.basis[&i]);
        let first = factors
            .next()
            .or_unable("the trivial class needs no covering")?;
        Ok(factors.fold(first.clone(), |product, factor| {
            product.times(factor, &self.algebra)
        }))
    }

    /// √(ζ(q₁)ζ(q₂)ζ(q₃)) for two classes and their sum, as a polynomial in the algebra's e.
    pub fn triple_root(&self, first: u64, second: u64) -> Result<Poly<Element>, Unable> {
        let (k, ring) = (&*self.algebra.base, self.algebra.ring());
        // Each basis class that occurs in the three does so twice.
        let mut root = self.product(first | second)?.inverse;
        let norm = ring
            .norm(&root)
            .and_then(|norm| k.inv(&norm))
            .or_unable("a class is a zero divisor")?;
        for class in [first, second, first ^ second] {
            root = ring.mul(&root, &self.get(class)?.root);
        }
        Ok(root.scale(&norm, k))
    }
}
