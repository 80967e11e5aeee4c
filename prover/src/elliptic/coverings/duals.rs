//! The global side of the pairing restricted at 2: the duals η, and their products with classes ξ.
//!
//! A dual is a class of square norm that meets every local condition but those over 2. It has a
//! quartic if its conic has a point at each prime over 2. See spec/restricted.md. A *sum* selects
//! some of the local points, which are a basis of G/2G.

use super::atlas::Atlas;
use super::table::Table;
use super::{combine, complement};
use crate::arith::bits::kernel;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Bits, Echelon, Field, Poly};
use crate::curve::algebra::Factor;
use crate::curve::selmer::{Jacobian, Selmer};
use crate::fields::hilbert::DyadicSymbols;
use crate::fields::{Element, Place, SquareClass};
use g2cert_check::certificate::v2::{Algebraic, Covering};
use rug::Integer;
use std::collections::BTreeSet;

/// About one in 2^g has a quartic, for g primes over 2.
const MAX_CANDIDATES: u64 = 256;

/// Classes are words of coordinates: those of the Selmer group come first, and then the others.
pub struct Duals {
    curve: Jacobian,
    /// What a class's bits select, in the basis of F(S, 2).
    basis: Vec<Bits>,
    /// A small representative is dear, so the atlas has a basis of its own: just the classes whose
    /// quartics have been needed. This is their span.
    charted: Echelon,
    atlas: Atlas,
    table: Table,
    symbols: DyadicSymbols,
    point_count: usize,
    /// For each class of the Selmer group's basis, the sum that it is over 2.
    selmer_sums: Vec<Bits>,
    /// A basis of the duals modulo the Selmer group.
    outside: Vec<Dual>,
    /// A second name for the trivial class, since the product of a class with itself needs a quartic.
    trivial: u64,
}

#[derive(Clone)]
pub struct Dual {
    pub class: u64,
    /// For each local point, a word of the primes over 2 at which they pair to −1.
    symbols: Vec<u64>,
}

impl Dual {
    fn at_primes(&self, sum: &Bits) -> u64 {
        sum.combine_words(&self.symbols)
    }

    /// Whether it pairs to −1 with the sum, over all the primes together.
    pub fn at(&self, sum: &Bits) -> bool {
        self.at_primes(sum).count_ones() % 2 == 1
    }
}

/// The quartics and forms of a matrix, for the certificate.
#[derive(Clone)]
pub struct MatrixProof {
    /// Each with a tangent for each dual.
    pub classes: Vec<(Covering, Vec<[Algebraic; 3]>)>,
    pub duals: Vec<Covering>,
    pub primes: BTreeSet<Integer>,
}

impl Duals {
    /// For the abscissae and classes of the local points.
    pub fn new(
        curve: &Jacobian,
        selmer: &Selmer,
        points: &[(&Element, &SquareClass)],
        cancel: &Cancel,
    ) -> Result<Self, Unable> {
        let relaxed = selmer.relaxed_at_two(curve)?;
        let basis = [&selmer.basis[..], &relaxed, &[Bits::default()]].concat();
        if basis.len() > 64 {
            return Err(Unable::failed("there are too many duals"));
        }
        let local: Echelon = points
            .iter()
            .map(|(_, class)| class.bits().clone())
            .collect();
        let at_two = selmer.basis_classes(curve, &Place::Prime(2.into()))?;
        let sums = at_two.iter().map(|class| local.coordinates(class.bits()));
        let mut duals = Self {
            charted: Echelon::default(),
            atlas: Atlas::with_room(curve, basis.len())?,
            table: Table::new(curve)?,
            symbols: DyadicSymbols::new(&curve.base)?,
            selmer_sums: sums
                .collect::<Option<_>>()
                .or_unable("the local points do not span")?,
            outside: Vec::new(),
            point_count: points.len(),
            trivial: 1 << (basis.len() - 1),
            curve: curve.clone(),
            basis,
        };
        duals.chart(duals.trivial);
        for class in (selmer.dimension()..duals.basis.len() - 1).map(|i| 1 << i) {
            cancel.check()?;
            let symbols = duals.symbols_with(class, points)?;
            duals.outside.push(Dual { class, symbols });
        }
        Ok(duals)
    }

    fn units(&self, class: u64) -> Vec<Bits> {
        self.curve.units(&Bits::from(class).combine(&self.basis))
    }

    /// The class in the atlas's basis, which it joins if need be.
    fn chart(&mut self, class: u64) -> u64 {
        if self.charted.insert(&class.into()) {
            self.atlas.adjoin(self.units(class));
        }
        self.charted
            .coordinates(&class.into())
            .map_or(0, |coordinates| coordinates.word())
    }

    /// An element of F that is in the class over 2, as a polynomial in the algebra's e.
    fn element_over_two(&self, class: u64) -> Result<Poly<Element>, Unable> {
        let (two, products) = (Place::Prime(2.into()), self.units(class));
        let parts = self.curve.components.iter().zip(&products);
        let parts =
            parts.map(|(component, units)| component.units.local_representative(units, &two));
        Ok(self
            .atlas
            .algebra
            .relative(&parts.collect::<Result<Vec<_>, _>>()?))
    }

    /// The obstruction is a quadratic form that vanishes on points, and the pairing is its bilinear form.
    fn symbols_with(
        &self,
        class: u64,
        points: &[(&Element, &SquareClass)],
    ) -> Result<Vec<u64>, Unable> {
        let element = self.element_over_two(class)?;
        let (k, ring, own) = (
            &*self.curve.base,
            self.atlas.algebra.ring(),
            self.obstruction(&element),
        );
        let symbol = |&(x, _): &(&Element, _)| {
            // The algebra's e belongs to the curve before the twist.
            let point = Poly::new([x.clone(), k.neg(&self.curve.twist)], k);
            self.obstruction(&ring.mul(&element, &point)) ^ own
        };
        Ok(points.iter().map(symbol).collect())
    }

    /// The primes over 2 at which an element's conic has no point, if its norm is a square there.
    fn obstruction(&self, element: &Poly<Element>) -> u64 {
        let k = &*self.curve.base;
        let moments = self.atlas.algebra.moments(element, 3);
        let minor = k.sub(&k.square(&moments[1]), &k.mul(&moments[0], &moments[2]));
        match k.is_zero(&moments[0]) || k.is_zero(&minor) {
            true => 0,
            false => self.symbols.of(k, &moments[0], &minor),
        }
    }

    /// Independent duals that are trivial on the `spanning` sums, and have quartics, as have their
    /// products with the `classes`. The `known` classes are those of points, which pair trivially.
    pub fn candidates(
        &self,
        spanning: &[Bits],
        classes: &[u64],
        known: &[u64],
        cancel: &Cancel,
    ) -> Result<Vec<Dual>, Unable> {
        let sums: Vec<Bits> = classes
            .iter()
            .map(|&class| Bits::from(class).combine(&self.selmer_sums))
            .collect();
        let conditions = |choice: &Bits| {
            let dual = self.combination(choice);
            let on_span = spanning.iter().map(|sum| u64::from(dual.at(sum)));
            let words = on_span.chain(sums.iter().map(|sum| dual.at_primes(sum)));
            words.fold(Bits::default(), |all, word| &all.shifted(64) ^ &word.into())
        };
        let all: Vec<Bits> = (0..self.outside.len()).map(Bits::unit).collect();
        let allowed = kernel(&all, conditions);
        let (mut duals, mut taken) = (Vec::new(), Echelon::default());
        for choice in (1..MAX_CANDIDATES.min(1 << allowed.len())).map(Bits::from) {
            cancel.check()?;
            if !taken.contains(&choice)
                && let Some(dual) =
                    self.unobstructed(self.combination(&choice.combine(&allowed)))?
            {
                taken.insert(&choice);
                duals.push(dual);
            }
        }
        // The Selmer group comes last, as it sees only the classes that have no point at all.
        let units = (0..self.selmer_sums.len()).map(|i| 1 << i);
        let others = complement(&[known, classes].concat(), units);
        let themselves = classes
            .iter()
            .filter(|_| classes.len() > 1)
            .map(|class| class ^ self.trivial);
        let zero = self.combination(&Bits::default());
        duals.extend(others.into_iter().chain(themselves).map(|class| Dual {
            class,
            ..zero.clone()
        }));
        Ok(duals)
    }

    fn combination(&self, choice: &Bits) -> Dual {
        let chosen = || choice.ones().map(|i| &self.outside[i]);
        let symbol = |j: usize| chosen().fold(0, |sum, dual| sum ^ dual.symbols[j]);
        Dual {
            class: chosen().fold(0, |sum, dual| sum ^ dual.class),
            symbols: (0..self.point_count).map(symbol).collect(),
        }
    }

    /// The dual times a Selmer class that removes its obstruction, if there is one.
    fn unobstructed(&self, mut dual: Dual) -> Result<Option<Dual>, Unable> {
        let element = self.element_over_two(dual.class)?;
        let (mut shifts, mut classes) = (Echelon::default(), Vec::new());
        for (i, sum) in self.selmer_sums.iter().enumerate() {
            if shifts.insert(&dual.at_primes(sum).into()) {
                classes.push(1 << i);
            }
        }
        Ok(shifts
            .coordinates(&self.obstruction(&element).into())
            .map(|choice| {
                dual.class ^= combine(choice.word(), &classes);
                dual
            }))
    }

    /// The X of π(T), for the point T over 2 that a Selmer class uses in all its products.
    pub fn image_of_point(&mut self, class: u64, cancel: &Cancel) -> Result<Element, Unable> {
        let class = self.chart(class);
        let t = self.table.point_over_two(&mut self.atlas, class, cancel)?;
        let quartic = &self.atlas.get(class)?.quartic;
        let x = quartic.abscissa(&t, &self.curve.polynomial, &self.curve.base);
        x.or_unable("a quartic vanishes at its local point")
    }

    /// For each class, whether its product with the dual is −1. Their points T are chosen already.
    pub fn products(
        &mut self,
        classes: &[u64],
        dual: &Dual,
        cancel: &Cancel,
    ) -> Result<Vec<bool>, Unable> {
        let pairs = classes
            .iter()
            .map(|&class| [class, dual.class].map(|class| self.chart(class)));
        let pairs: Vec<[u64; 2]> = pairs.collect();
        self.table.compute(&mut self.atlas, &pairs, cancel)?;
        pairs
            .iter()
            .map(|pair| self.table.restricted_value(pair, &self.curve.base))
            .collect()
    }

    /// For classes and duals whose products are known.
    pub fn prove(
        &mut self,
        classes: &[u64],
        duals: &[u64],
        factor: &Factor,
    ) -> Result<MatrixProof, Unable> {
        let [classes, duals] = [classes, duals]
            .map(|list| Vec::from_iter(list.iter().map(|&class| self.chart(class))));
        self.table
            .prove_restricted(&self.atlas, &classes, &duals, factor)
    }
}
