//! Chabauty at 2. The sieve on J brings an unlisted point close to a listed one, and the Selmer
//! group shows that E(K) has no new point in the direction in which it would leave that point.

mod criterion;
mod disc;
mod logarithm;
mod model;
mod numbers;
#[cfg(test)]
mod tests;

use super::base::opposite;
use super::context::Context;
use super::group::Group;
use super::quotient::Quotient;
use super::sieve::Sieve;
use super::source::Source;
use super::twists::Twist;
use crate::arith::cantor::{Divisor, Jacobian};
use crate::arith::cosets::{Coset, Cosets};
use crate::arith::lattice::Lattice;
use crate::arith::linear::Echelon;
use crate::certificate::v2::TwoAdic;
use crate::prelude::*;
use crate::theorem::Abscissa;
use criterion::Elliptic;
use disc::Disc;
use model::Model;
use numbers::{balls, divisor_of_balls};

faults! {
    Unsaturated { ell: u32 } breaks "two-adic-saturation": "J(Q) is not saturated at {ell}",
    WrongLength { count: usize } breaks "length": "not {count} coefficients",
    TooCoarse { n: Vec<i64> } breaks "precision": "it is too coarse to add up {n:?}",
    WrongVectorCount { count: usize, m: usize }
        breaks "two-adic-lattice": "{count} vectors for {m} generators",
    NoRelation { n: Vec<i64> } breaks "two-adic-lattice": "{n:?} is no relation",
    TooShallow { n: Vec<i64>, depth: u32 }
        breaks "two-adic-lattice": "{n:?} is not shown to have depth {depth}",
    Dependent breaks "two-adic-lattice": "the vectors are dependent",
    NoCurve breaks "length": "there is no curve",
    WrongDiscCount { expected: usize } breaks "length": "not {expected} discs",
    WrongPosition { x: Abscissa } breaks "two-adic-position": "it is not that of a point over {x}",
}

pub fn check(
    data: &TwoAdic,
    twist: &Twist,
    quotients: &[Quotient],
    context: &Context,
) -> Result<()> {
    within(limits::PRECISION, data.precision as usize, "precision")?;
    within(limits::DISC_DEPTH, data.depth as usize, "depth")?;
    let (jacobian, source) = (&context.jacobian, Source::on_jacobian(twist, context)?);
    let model = Model::check(data, &jacobian.algebra.curve.f).at("model")?;
    ensure!(!data.curves.is_empty(), else NoCurve);
    let chosen = each("curves", &data.curves, |curve| {
        item(quotients, curve.quotient, "quotient")
    })?;
    let expected = twist.x.len();
    ensure!(data.discs.len() == expected, else WrongDiscCount { expected });
    let discs = each("discs", data.discs.iter().zip(&twist.x), |(data, x)| {
        let quotient = item(&chosen, data.curve, "curve")?;
        Disc::check(data, quotient, x, &model.disc(x))
    })?;

    check_saturation(jacobian, model.torsion_bound(&context.model.discriminant))?;
    let lattice = check_lattice(data, jacobian, &model)?;
    let open = open_cosets(data, &source, lattice)?;
    let curves = each("curves", data.curves.iter().zip(chosen), |(curve, on)| {
        let listed = &twist.data.quotients[curve.quotient].group;
        Elliptic::check(curve, data.precision, listed, on)
    })?;
    each("discs", data.discs.iter().zip(&discs), |(data, disc)| {
        curves[data.curve].check_disc(data, disc, context.primes)
    })?;
    Sieve::new(source, twist, context).exhaust_from(open, &data.sieve)
}

/// Checks that J(Q) is saturated at every prime that may divide the order of J(Q₂)'s torsion.
fn check_saturation(jacobian: &Group, bound: u32) -> Result<()> {
    let is_prime = |&n: &u32| (2..n).all(|d| n % d != 0);
    for ell in (2..=bound).filter(is_prime) {
        ensure!(jacobian.saturated.contains(&ell), else Unsaturated { ell });
    }
    Ok(())
}

/// The sum of the generators of J(Q) with these coefficients.
fn combination<T: Scalar>(
    curve: &Jacobian<T>,
    generators: &[Divisor<T>],
    n: &[i64],
) -> Result<Divisor<T>> {
    let count = generators.len();
    ensure!(n.len() == count, else WrongLength { count });
    let sum = curve.combination(generators, n);
    Ok(require!(sum, else TooCoarse { n }))
}

fn vector(entries: &[i64], factor: i32) -> Vector {
    entries.iter().map(|&n| Integer::from(n) * factor).collect()
}

/// Λ′. Each of its points is twice a rational point of depth n.
fn check_lattice(data: &TwoAdic, jacobian: &Group, model: &Model) -> Result<Lattice> {
    let (exact, generators) = (&jacobian.algebra.curve, &jacobian.generators);
    let (m, count) = (generators.len(), data.relations.len() + data.halves.len());
    ensure!(count == m && m > 0, else WrongVectorCount { count, m });
    let mut basis = each("relations", &data.relations, |n| {
        let vanishes = combination(exact, generators, n)?.is_zero();
        ensure!(vanishes, else NoRelation { n });
        Ok(vector(n, 1))
    })?;
    let curve = Jacobian {
        f: balls(&exact.f, data.precision),
    };
    let lifted = generators.mapped(|x| divisor_of_balls(x, data.precision));
    let doubles = each("halves", &data.halves, |n| {
        let half = combination(&curve, &lifted, n)?;
        let deep = model.has_depth(&half, data.precision);
        ensure!(deep, else TooShallow { n, depth: data.depth });
        Ok(vector(n, 2))
    })?;
    basis.extend(doubles);

    let echelon = Echelon::new(basis.mapped(|row| row.mapped(Rational::from)));
    ensure!(echelon.pivots.len() == m, else Dependent);
    let index = echelon.determinant.numer().clone().abs();
    Ok(Lattice::new(m, index, basis))
}

/// The cosets of Λ′ other than those of the listed points.
fn open_cosets(data: &TwoAdic, source: &Source, lattice: Lattice) -> Result<Cosets> {
    let (curve, generators) = (&source.group.algebra.curve, &source.group.generators);
    let listed = source.x.iter().zip(&source.y);
    let closed = each("discs", data.discs.iter().zip(listed), |(disc, (x, y))| {
        let sum = combination(curve, generators, &disc.position)?;
        let images = [y, &y.negated()].map(|y| source.base?.embed(curve, x, y));
        ensure!(images.contains(&Some(sum)), else WrongPosition { x });
        let position = vector(&disc.position, 1);
        let both = [opposite(&position, &source.double()), position];
        Ok(both.map(|vector| lattice.reduce(vector)))
    })?;
    let index = lattice.index().to_usize().unwrap_or(usize::MAX);
    within(limits::COSETS, index, "index of the lattice")?;
    let all = (0..index).map(|number| lattice.representative(number));
    let open = all.filter(|vector| !closed.as_flattened().contains(vector));
    let cosets = open.map(|vector| Coset::new(0, vector)).collect();
    Ok(Cosets { lattice, cosets })
}
