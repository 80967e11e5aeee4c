//! The Cassels–Tate pairing, by Fisher's formula for binary quartics.

mod quartic;

use super::algebra::evaluate;
use super::field::{Field, Place};
use super::hilbert::{hilbert_symbol, product_is_negative};
use super::primes::Primes;
use super::root_pair::RootPair;
use crate::arith::bits::{Bits, Span};
use crate::arith::integer::cofactor;
use crate::certificate::v2::{Algebraic, Covering, Pair, Pairing};
use crate::prelude::*;
use quartic::Invariants;
pub(super) use quartic::Quartic;

faults! {
    WrongPairCount { expected: usize } breaks "length": "not {expected} pairs",
    WrongInvariants breaks "invariants": "I and J are not E's",
    Uncovered { rest: Integer }
        breaks "pairing-primes": "the primes do not cover the factor {rest}",
    NotSoluble { v: Integer } breaks "soluble": "no local point is given for a place over {v}",
    WrongRoot breaks "pairing-root": "m is no unit with m² = ζ₁ζ₂ζ₃",
    Degenerate breaks "pairing-point": "γ or q₂(1, 0) is zero",
    NoFittingPoint { v: Integer } breaks "pairing-point": "no local point fits a place over {v}",
}

/// A residue field over one of these may be too small for its symbol to go unchecked.
const SMALL_PRIMES: [u32; 4] = [2, 3, 5, 7];

pub struct PairingMatrix {
    /// Bit j of row i is set if quartics i and j pair to −1.
    pub rows: Vec<Bits>,
}

impl PairingMatrix {
    /// Pairs quartics that have the invariants of `quotient`, the quartic of D over K.
    pub fn check(
        data: &Pairing,
        roots: &RootPair,
        quotient: &Poly<Element>,
        primes: &Primes,
    ) -> Result<Self> {
        let curve = Curve::new(roots, quotient, primes.check_list("primes", &data.primes)?);
        let count = data.quartics.len();
        within(limits::GENERATORS, count, "number of quartics")?;
        let soluble = |data| curve.covering(data, Solubility::Everywhere);
        let coverings = each("quartics", &data.quartics, soluble)?;

        let pairs_from = |i| (i + 1..count).map(move |j| [i, j]);
        let indices = Vec::from_iter((0..count).flat_map(pairs_from));
        let expected = indices.len();
        ensure!(data.pairs.len() == expected, else WrongPairCount { expected });
        let mut rows = vec![Bits::new(); count];
        each("pairs", data.pairs.iter().zip(indices), |(data, [i, j])| {
            let (first, second) = (&coverings[i], &coverings[j]);
            let gamma = curve.gamma(&first.quartic, &second.quartic, data)?;
            let negative = curve.pair(first, second, &gamma)?;
            rows[i].set_bit(j as u32, negative);
            rows[j].set_bit(i as u32, negative);
            Ok(())
        })?;
        Ok(Self { rows })
    }

    pub fn rank(&self) -> usize {
        Span::from_iter(&self.rows).dimension()
    }
}

/// Where a quartic must have local points.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Solubility {
    Everywhere,
    AwayFromTwo,
}

/// A quartic that has local points where it must.
pub(super) struct Soluble {
    pub quartic: Quartic,
    pub points: Vec<LocalPoint>,
    /// Nonzero norms from K(√a).
    pub norms: Vec<Element>,
}

/// A point of y² = q at the places where its value is a square.
pub(super) struct LocalPoint {
    pub x: Element,
    /// q(x, 1), which is not zero.
    value: Element,
}

/// A place of K, and the place v of Q below it.
struct PlaceOver<'a> {
    v: Integer,
    place: Place<'a>,
}

impl Soluble {
    /// The x of the local points that are defined at a place.
    fn points_at<'a>(&'a self, place: Place<'a>) -> impl Iterator<Item = &'a Element> {
        let defined = move |point: &&LocalPoint| place.class(&point.value).is_trivial();
        self.points.iter().filter(defined).map(|point| &point.x)
    }
}

/// E over K, as the pairing sees it. Elements are written in the field's own order.
pub(super) struct Curve<'a> {
    pub field: &'a Field,
    omega: &'a Element,
    invariants: Invariants,
    /// φ³ − 3Iφ + J.
    cubic: Poly<Element>,
    /// The numerator of the norm of the quartics' discriminant.
    discriminant: Integer,
    primes: BTreeSet<Integer>,
}

impl<'a> Curve<'a> {
    /// For `quotient`, the quartic of D over K.
    pub fn new(
        roots: &'a RootPair,
        quotient: &Poly<Element>,
        mut primes: BTreeSet<Integer>,
    ) -> Self {
        let (embedding, ascending) = (roots.embedding(), quotient.as_form::<5>());
        let quotient = Quartic(std::array::from_fn(|i| embedding.apply(&ascending[4 - i])));
        let invariants = quotient.invariants();
        let (discriminant, _) = invariants.discriminant().norm().into_numer_denom();
        primes.extend(SMALL_PRIMES.map(Integer::from));
        let (field, omega) = (&roots.units.field, &roots.omega);
        Self {
            field,
            omega,
            cubic: invariants.cubic(),
            invariants,
            discriminant,
            primes,
        }
    }

    pub fn read(&self, data: &Algebraic) -> Element {
        evaluate(data, self.omega)
    }

    fn quartic(&self, data: &[Algebraic; 5]) -> Result<Quartic> {
        let quartic = Quartic(data.each_ref().map(|c| self.read(c)));
        ensure!(quartic.invariants() == self.invariants, else WrongInvariants);
        Ok(quartic)
    }

    /// The real places, and those that divide the number, the discriminant or a denominator.
    fn places<'e>(
        &self,
        number: Integer,
        elements: impl IntoIterator<Item = &'e Element>,
    ) -> Result<Vec<PlaceOver<'a>>> {
        let denominators: Integer = elements.into_iter().map(|x| &x.denominator).product();
        let number = number * denominators * &self.discriminant;
        let rest = cofactor(&number, &self.primes);
        ensure!(rest == 1, else Uncovered { rest });
        let mut places = Vec::new();
        let divisors = self.primes.iter().filter(|p| number.is_divisible(p));
        for v in divisors.chain([&Integer::new()]) {
            for place in self.field.places(v)? {
                places.push(PlaceOver {
                    v: v.clone(),
                    place,
                });
            }
        }
        Ok(places)
    }

    /// Checks that a quartic has E's invariants, and local points.
    pub fn covering(&self, data: &Covering, solubility: Solubility) -> Result<Soluble> {
        let quartic = self.quartic(&data.quartic)?;
        let mut points = data.local_points.mapped(|x| {
            let x = self.read(x);
            let value = quartic.at(&x);
            LocalPoint { x, value }
        });
        points.retain(|point| !point.value.is_zero());
        let mut norms = data.norms.mapped(|x| {
            let x = self.read(x);
            &x * &x - quartic.leading()
        });
        norms.retain(|norm| !norm.is_zero());

        let covering = Soluble {
            quartic,
            points,
            norms,
        };
        for PlaceOver { v, place } in self.places(2.into(), &covering.quartic.0)? {
            let soluble = covering.points_at(place).next().is_some();
            let exempt = v == 2 && solubility == Solubility::AwayFromTwo;
            ensure!(soluble || exempt, else NotSoluble { v });
        }
        Ok(covering)
    }

    /// 1/m in K[φ], if m is a unit with the given square.
    fn inverse_root(&self, m: &Poly<Element>, square: Poly<Element>) -> Result<Poly<Element>> {
        let is_root = (square - m * m).remainder(&self.cubic).is_empty();
        let (gcd, inverse) = require!(m.gcd(&self.cubic), else WrongRoot);
        ensure!(is_root && gcd.degree() == 0, else WrongRoot);
        Ok(inverse)
    }

    /// The quadratic form γ, descending in x: the scale times the coefficient of φ² in (ζ₂ζ₃/m)H₁.
    fn gamma(&self, first: &Quartic, second: &Quartic, data: &Pair) -> Result<[Element; 3]> {
        let third = self.quartic(&data.third)?;
        let h = first.h_form(&self.invariants);
        let zeta_1 = &h[0];
        let zeta_23 = second.zeta() * third.zeta();
        let m = Poly::new(data.root.iter().map(|c| self.read(c)));
        let inverse = self.inverse_root(&m, zeta_1 * &zeta_23)?;

        let ratio = (zeta_23 * inverse).remainder(&self.cubic);
        let factor = ratio.scaled(&self.read(&data.scale));
        Ok(h.map(|coefficient| {
            let product = (&factor * coefficient).remainder(&self.cubic);
            product.get(2).cloned().unwrap_or(self.omega.integer(0))
        }))
    }

    /// The real places, and those over the exceptional primes. At any other the symbol is 1.
    fn exceptional_places(
        &self,
        first: &Quartic,
        gamma: &[Element; 3],
        a: &Element,
    ) -> Result<Vec<PlaceOver<'a>>> {
        let norms = gamma.iter().map(Element::norm);
        let content = norms.fold(Integer::new(), |gcd, norm| gcd.gcd(norm.numer()));
        let small: u32 = SMALL_PRIMES.iter().product();
        let number = content * a.norm().numer() * small;
        ensure!(number != 0, else Degenerate);
        self.places(number, first.0.iter().chain(gamma).chain([a]))
    }

    /// Whether two quartics pair to −1: the product of the symbols (a, γ(x_v, 1))_v.
    /// Each x_v is the first of q₁'s local points that fits.
    pub fn pair(&self, first: &Soluble, second: &Soluble, gamma: &[Element; 3]) -> Result<bool> {
        let a = second.quartic.leading();
        let form = Poly::new(gamma.iter().rev().cloned());
        let places = self.exceptional_places(&first.quartic, gamma, a)?;
        product_is_negative(places.into_iter().map(|PlaceOver { v, place }| {
            let mut values = first.points_at(place).map(|x| form.at(x));
            let value = values.find(|value| !value.is_zero());
            let value = require!(value, else NoFittingPoint { v });
            hilbert_symbol(place, a, &value, &second.norms)
        }))
    }
}
