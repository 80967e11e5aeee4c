//! A basis of the U-units modulo squares, and L(S, 2) in terms of it.

use super::factor_base::{FactorBase, Unit};
use super::field::{Field, Place};
use super::{class_group, witnesses};
use crate::arith::bits::{Bits, Span, apply, from_flags};
use crate::arith::integer::{is_small_prime, value};
use crate::arith::norms::norms;
use crate::certificate::v2::Assumption;
use crate::prelude::*;

faults! {
    WrongCount { count: usize, dimension: usize }
        breaks "unit-count": "{count} units, not r₁ + r₂ + |U| = {dimension}",
    BadCharacter { p: Integer, root: Integer }
        breaks "character": "({p}, t − {root}) is not a good odd prime",
    CharacterDividesUnit { p: Integer, root: Integer }
        breaks "character": "({p}, t − {root}) divides a unit",
    Dependent { count: usize, rank: usize }
        breaks "unit-independence": "the {count} units show only the rank {rank}",
}

pub struct Units {
    pub field: Field,
    pub assumption: Option<Assumption>,
    pub elements: Vec<Element>,
    pub norms: Vec<Integer>,
    /// L(S, 2). Bit i of a vector is the exponent of element i.
    pub unramified: Span,
    /// The elements' classes at the places over each v that has been asked for.
    classes: RefCell<BTreeMap<Integer, Vec<SquareClass>>>,
}

impl Units {
    /// A field that has a control comes with its W. Its class group is then left to that control.
    pub fn check(
        field: Field,
        data: &v2::Field,
        bad: &BTreeSet<Integer>,
        control: Option<BTreeSet<Integer>>,
    ) -> Result<Self> {
        within(limits::BOUND, data.bound as usize, "bound")?;
        within(limits::UNITS, data.units.len(), "number of units")?;
        let bound = data.bound.max(2);
        let whole = bad.iter().chain(control.iter().flatten()).cloned();
        let base = FactorBase::new(&field, bound, &whole.collect()).at("decompositions")?;
        let assumption = if let Some(list) = &data.witnesses {
            witnesses::check(&field, bound, list).at("witnesses")?;
            None
        } else if control.is_some() {
            None
        } else {
            class_group::check(&field, bound, &base.norms_below(bound)).at("bound")?
        };

        let infinite_places = (field.degree() + field.real_places.len()) / 2;
        let dimension = infinite_places + base.members().count();
        let count = data.units.len();
        ensure!(count == dimension, else WrongCount { count, dimension });
        let elements = each("units", &data.units, |unit| field.integral(unit))?;
        let coordinates = elements.mapped(|x| &x.numerators);
        let norms = norms(&field.order, &coordinates);
        let units = Vec::from_iter(elements.iter().zip(&norms).map(|(x, norm)| Unit {
            element: x.clone(),
            norm: norm.clone(),
            polynomial: field.order.in_powers(&x.numerators),
        }));
        let parities = each("units", &units, |unit| base.parities(unit))?;
        let signs = signs(&field, &coordinates);
        check_independence(&field, &units, &parities, &signs, &data.characters)?;

        let outside = from_flags(base.members().map(|(p, _)| !bad.contains(p)));
        let odd_outside = |exponents: &Bits| apply(&parities, exponents) & &outside;
        let unramified = Span::everything(count).kernel(odd_outside);
        Ok(Self {
            field,
            assumption,
            elements,
            norms,
            unramified,
            classes: RefCell::new([(Integer::ZERO, signs)].into()),
        })
    }

    /// The class of each element at the places over v.
    pub fn classes(&self, v: &Integer) -> Result<Vec<SquareClass>> {
        let places = self.field.places(v)?;
        let compute = || self.elements.mapped(|unit| class(&places, unit));
        let mut known = self.classes.borrow_mut();
        Ok(known.entry(v.clone()).or_insert_with(compute).clone())
    }
}

/// The classes of a nonzero element side by side, the first place's in the highest bits.
pub fn class(places: &[Place], x: &Element) -> SquareClass {
    let mut class = SquareClass::trivial();
    for place in places {
        class = class.above(&place.class(x), place.width());
    }
    class
}

/// What [`class`] gives at the real places, for many nonzero elements of the order.
fn signs(field: &Field, elements: &[&Vector]) -> Vec<SquareClass> {
    let mut classes = vec![SquareClass::trivial(); elements.len()];
    for root in &field.real_places {
        let negative = root.are_negative(&field.order.basis, elements);
        for (class, negative) in classes.iter_mut().zip(negative) {
            *class = class.above(&negative.into(), 1);
        }
    }
    classes
}

/// Checks that the units' signs, parities at U and symbols at the characters are independent.
fn check_independence(
    field: &Field,
    units: &[Unit],
    parities: &[Bits],
    signs: &[SquareClass],
    characters: &[[u32; 2]],
) -> Result<()> {
    let mut rows = Vec::new();
    for (parities, signs) in parities.iter().zip(signs) {
        rows.push((parities.clone() << field.real_places.len()) | Bits::from(signs));
    }

    // A unit is its polynomial over the basis's denominator, so it has the class of their product.
    let denominator = &field.order.basis[0][0];
    let mut column = rows.iter().map(Bits::significant_bits).max().unwrap_or(0);
    each("characters", characters, |character| {
        let [p, root] = character.map(Integer::from);
        let good = p != 2 && is_small_prime(&p) && !field.discriminant.is_divisible(&p);
        let vanishes = value(&field.order.polynomial, &root).is_divisible(&p);
        ensure!(good && vanishes, else BadCharacter { p, root });
        let scale = denominator.clone() % &p;
        for (row, unit) in rows.iter_mut().zip(units) {
            let symbol = (value(&unit.polynomial, &root) % &p * &scale).legendre(&p);
            ensure!(symbol != 0, else CharacterDividesUnit { p, root });
            row.set_bit(column, symbol < 0);
        }
        column += 1;
        Ok(())
    })?;

    let (rank, count) = (Span::from_iter(rows).dimension(), units.len());
    ensure!(rank == count, else Dependent { count, rank });
    Ok(())
}
