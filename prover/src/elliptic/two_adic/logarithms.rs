//! The group G = E(K ⊗ Q₂), seen through the logarithm.

use super::dyadic::{Dyadic, INFINITE, divisibility, power_of_two, truncate, valuation};
use crate::arith::matrix::{self, Matrix};
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Field, Poly, Rationals};
use crate::curve::selmer::elliptic_curve;
use crate::curve::{Cantor, Divisor};
use crate::fields::{Element, NumberField, SquareClass};
use g2cert_pari::call;
use rug::{Integer, Rational};

/// The bits of the floating arithmetic.
const PRECISION: u32 = 1024;

/// The checker's balls lose more bits, so it is given longer ordinates.
const ORDINATE_PRECISION: u32 = 3072;

/// Logarithms are known modulo this power of 2.
const ACCURACY: i64 = 96;

/// A point of G whose abscissa is in K.
#[derive(Clone)]
pub struct LocalPoint {
    pub x: Element,
    pub y: Element,
    pub logarithm: Logarithm,
}

#[derive(Clone)]
pub struct Logarithm {
    pub value: Element,
    /// The doublings after which the odd multiple has 1/X ∈ 2O and z ∈ 4O.
    doublings: i64,
}

/// A point of E(K) of infinite order.
pub struct Generator {
    /// Its index among the listed generators.
    pub index: usize,
    pub logarithm: Logarithm,
}

pub struct LocalGroup {
    /// A basis of G/2G. The logarithms of the first [K : Q] are a basis of the lattice L.
    pub points: Vec<LocalPoint>,
    /// Their square classes at the primes over 2.
    pub(crate) classes: Vec<SquareClass>,
    pub generators: Vec<Generator>,
    /// It kills the odd torsion of G.
    pub odd_multiplier: i64,
    /// Takes a row of coordinates in O to its coordinates in L.
    inverse: Matrix<Rational>,
}

impl Logarithm {
    /// The doublings after which the checker knows the logarithm modulo 2ᵉO.
    pub fn doublings_for(&self, e: i64) -> i64 {
        // After a doublings the error is z³/2ᵃ, where z is about 2ᵃ times the logarithm.
        let tail = (e - 3 * divisibility(&self.value) + 1).div_euclid(2);
        self.doublings.max(tail)
    }
}

impl LocalPoint {
    /// One of the points with this abscissa. `odd` kills the odd torsion of G.
    fn new(
        field: &NumberField,
        cubic: &Poly<Element>,
        odd: i64,
        x: Element,
    ) -> Result<Self, Unable> {
        let [k, finer] =
            &[PRECISION, ORDINATE_PRECISION].map(|precision| Dyadic { field, precision });
        let y = finer.sqrt(&cubic.evaluate(&x, field))?;
        let logarithm = logarithm(&Cantor { k, f: cubic }, odd, &Divisor::point(&x, &y, k));
        let logarithm = logarithm.or_unable("a local point has no logarithm")?;
        Ok(Self { x, y, logarithm })
    }
}

impl LocalGroup {
    /// `local_points` are the abscissae of a basis of G/2G, with their classes.
    pub fn new(
        field: &NumberField,
        cubic: &Poly<Element>,
        local_points: &[(Element, SquareClass)],
        generators: &[Divisor<Element>],
    ) -> Result<Self, Unable> {
        let k = &Dyadic {
            field,
            precision: PRECISION,
        };
        let curve = Cantor { k, f: cubic };
        let odd_multiplier = odd_exponent(field, cubic)?;
        let logarithm = |point: &Divisor<Element>| logarithm(&curve, odd_multiplier, point);
        let mut points = Vec::new();
        for (x, class) in local_points {
            points.push((
                LocalPoint::new(field, cubic, odd_multiplier, x.clone())?,
                class.clone(),
            ));
        }
        move_basis_to_front(&mut points, field.degree());
        let (points, classes): (Vec<_>, Vec<_>) = points.into_iter().unzip();
        let basis = points.iter().take(field.degree());
        let rows = basis.map(|point| point.logarithm.value.coordinates());
        let generators = generators.iter().enumerate().filter_map(|(index, point)| {
            let logarithm = logarithm(point)?;
            Some(Generator { index, logarithm })
        });
        Ok(Self {
            inverse: matrix::inverse(rows.collect(), &Rationals)
                .or_unable("the local points do not span")?,
            generators: generators.collect(),
            points,
            classes,
            odd_multiplier,
        })
    }

    /// One of the points with this abscissa.
    pub fn point(
        &self,
        field: &NumberField,
        cubic: &Poly<Element>,
        x: Element,
    ) -> Result<LocalPoint, Unable> {
        LocalPoint::new(field, cubic, self.odd_multiplier, x)
    }

    /// The coordinates of an element of K ⊗ Q₂ in the basis of L.
    pub fn coordinates(&self, a: &Element) -> Vec<Rational> {
        let row = truncate(a, ACCURACY).coordinates();
        let entry = |j: usize| {
            let terms = row.iter().zip(&self.inverse);
            terms.map(|(x, row)| Rational::from(x * &row[j])).sum()
        };
        (0..row.len()).map(entry).collect()
    }
}

/// The odd part of the least common multiple of the orders of the Néron models' special fibres.
fn odd_exponent(field: &NumberField, cubic: &Poly<Element>) -> Result<i64, Unable> {
    let curve = elliptic_curve(field, cubic)?;
    let mut exponent = Integer::from(1);
    for prime in field.primes_over(&2.into())?.iter() {
        let arguments = [curve.view(), prime.to_pari()];
        let reduction = call("elllocalred", &arguments)?;
        exponent.lcm_mut(&reduction.view().at(3)?.integer()?);
        // An additive fibre has no odd torsion, and counting it would repeat Tate's algorithm.
        if reduction.view().at(0)?.small()? < 2 {
            exponent.lcm_mut(&call("ellcard", &arguments)?.view().integer()?);
        }
    }
    let odd = exponent.remove_factor(&2.into()).0;
    odd.to_i64().or_unable("E has too much 2-adic torsion")
}

/// The formal logarithm up to z⁷ (Silverman, "The Arithmetic of Elliptic Curves", IV.1).
fn series(curve: &Cantor<Dyadic>, z: &Element) -> Element {
    let k = curve.k;
    let [a6, a4, a2] = &[0, 1, 2].map(|i| curve.f.coefficient(i, k));
    let differential = [
        k.one(),
        a2.clone(),
        k.sum_of_products(&[(1, &[a2, a2]), (2, &[a4])]),
        k.sum_of_products(&[(1, &[a2, a2, a2]), (6, &[a2, a4]), (3, &[a6])]),
    ];
    let integrated = differential
        .iter()
        .zip([1, 3, 5, 7])
        .map(|(c, n)| c.scale(&(1, n).into()));
    k.mul(z, &Poly::new(integrated, k).evaluate(&k.square(z), k))
}

/// `None` for a torsion point.
fn logarithm(curve: &Cantor<Dyadic>, odd: i64, point: &Divisor<Element>) -> Option<Logarithm> {
    let k = curve.k;
    let parameter = |point: &Divisor<Element>| k.div(point.u.first()?, point.v.first()?);
    let mut multiple = curve.multiple(odd, point)?;
    for doublings in 0..2 * ACCURACY {
        let depth = divisibility(&parameter(&multiple)?);
        if depth >= 2 && k.inv(&multiple.u[0]).is_some_and(|x| divisibility(&x) >= 1) {
            // From here each doubling deepens z by one, and the error is z⁹ over the multiplier.
            let further = (ACCURACY + doublings - 9 * depth + 7).max(0) / 8;
            for _ in 0..further {
                multiple = curve.add(&multiple, &multiple)?;
            }
            let value = series(curve, &parameter(&multiple)?)
                .scale(&(power_of_two(-doublings - further) / odd));
            return Some(Logarithm {
                value: truncate(&value, ACCURACY),
                doublings,
            });
        }
        multiple = curve.add(&multiple, &multiple)?;
    }
    None
}

/// Elimination over Z₂: a pivot of least valuation leaves the other rows integral multiples of it.
fn move_basis_to_front(points: &mut [(LocalPoint, SquareClass)], degree: usize) {
    let coordinates = |(point, _): &(LocalPoint, _)| point.logarithm.value.coordinates();
    let mut rows: Matrix<Rational> = points.iter().map(coordinates).collect();
    for column in 0..degree.min(rows.len()) {
        let size = |&i: &usize| valuation(&rows[i][column]);
        let best = (column..rows.len()).min_by_key(size).unwrap_or(column);
        if size(&best) >= INFINITE {
            return;
        }
        points.swap(column, best);
        rows.swap(column, best);
        let pivot = rows[column].clone();
        for row in &mut rows[column + 1..] {
            eliminate(row, &pivot, column);
        }
    }
}

/// Subtracts the multiple of `pivot` that clears the entry in this column.
pub fn eliminate(row: &mut [Rational], pivot: &[Rational], column: usize) {
    let factor = Rational::from(&row[column] / &pivot[column]);
    for (x, y) in row.iter_mut().zip(pivot) {
        *x -= Rational::from(&factor * y);
    }
}
