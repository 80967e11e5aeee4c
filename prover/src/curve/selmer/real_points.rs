//! Points on each real component of y² = f(x).

use super::Jacobian;
use crate::arith::matrix::{self, Matrix};
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Field, Rationals};
use crate::fields::{Element, NumberField};
use rug::Rational;

/// Double precision nearly always serves. Roots that are close, or far apart in size, need more.
const PRECISIONS: [u32; 4] = [f64::MANTISSA_DIGITS, 256, 1024, 8192];
const SPARE_BITS: u32 = 10;

/// The images of an element at the real places. One that overflows counts as zero.
fn real_images(field: &NumberField, a: &Element, bits: u32) -> Result<Vec<Rational>, Unable> {
    let mut images: Vec<Option<Rational>> = match bits {
        f64::MANTISSA_DIGITS => field
            .conjugates(a)?
            .iter()
            .map(|x| Rational::from_f64(x.re))
            .collect(),
        _ => field
            .precise_conjugates(a, bits)?
            .iter()
            .map(|[x, _]| x.to_rational())
            .collect(),
    };
    images.truncate(field.real_places);
    Ok(images.into_iter().map(Option::unwrap_or_default).collect())
}

/// The real roots of f at each real place of the base field, ascending.
fn real_roots(jacobian: &Jacobian, bits: u32) -> Result<Matrix<Rational>, Unable> {
    let k = &jacobian.base;
    let generator = k.from_polynomial(&[0.into(), 1.into()]);
    let below = k.conjugates(&generator)?;
    let mut roots = vec![Vec::new(); k.real_places];
    for component in &jacobian.components {
        let field = component.field();
        let above = field.conjugates(&component.embedding.apply(&generator))?;
        for (t, root) in above.iter().zip(real_images(field, &component.root, bits)?) {
            let distance = |i: &usize| (below[*i] - t).norm();
            let place = (0..k.real_places).min_by(|i, j| distance(i).total_cmp(&distance(j)));
            roots[place.or_unable("a real place lies over none")?].push(root);
        }
    }
    roots.iter_mut().for_each(|roots| roots.sort());
    Ok(roots)
}

/// A number, and how far from it an abscissa may lie.
#[derive(Clone)]
struct Target {
    centre: Rational,
    tolerance: Rational,
}

impl Target {
    fn between(roots: &[Rational]) -> Self {
        Self {
            centre: (roots[0].clone() + &roots[1]) / 2,
            tolerance: (roots[1].clone() - &roots[0]).min(2.into()) / 4,
        }
    }

    fn beyond(roots: &[Rational]) -> Self {
        let beyond = |root: &Rational| root.clone().abs() + root + 1;
        Self {
            centre: roots.last().map(beyond).unwrap_or_default(),
            tolerance: (1, 4).into(),
        }
    }
}

/// Whether so many bits of the largest target reach well below every tolerance.
fn are_resolved(targets: &[Target], bits: u32) -> bool {
    let largest = targets
        .iter()
        .map(|target| target.centre.clone().abs())
        .max();
    let error = largest.unwrap_or_default() >> (bits - SPARE_BITS);
    targets.iter().all(|target| target.tolerance > error)
}

/// Finds elements of K with given real images, by least squares. A few of the basis would not do:
/// their images are often dependent, which rounding hides.
struct Interpolation {
    /// For each element of K's basis, its real images.
    images: Matrix<Rational>,
    /// The inverse of the Gram matrix of the places.
    inverse: Matrix<Rational>,
}

fn dot(a: &[Rational], b: &[Rational]) -> Rational {
    a.iter().zip(b).map(|(x, y)| x.clone() * y).sum()
}

impl Interpolation {
    fn new(k: &NumberField, bits: u32) -> Result<Self, Unable> {
        let images = (0..k.degree()).map(|i| real_images(k, &k.basis_element(i), bits));
        let images = images.collect::<Result<Matrix<_>, _>>()?;
        let places = matrix::transpose(&images);
        let gram = places
            .iter()
            .map(|a| places.iter().map(|b| dot(a, b)).collect());
        let inverse =
            matrix::inverse(gram.collect(), &Rationals).or_unable("two real places agree")?;
        Ok(Self { images, inverse })
    }

    /// For one target at each real place.
    fn element(&self, targets: &[Target]) -> Option<Element> {
        let centres = Vec::from_iter(targets.iter().map(|target| target.centre.clone()));
        let weights = Vec::from_iter(self.inverse.iter().map(|row| dot(row, &centres)));
        let size: Rational = self.images.iter().flatten().map(|b| b.clone().abs()).sum();
        let tolerance = targets.iter().map(|target| &target.tolerance).min();
        let steps = Rationals
            .div(&size, tolerance?)?
            .ceil()
            .into_numer_denom()
            .0;
        let scale = steps.next_power_of_two();
        let numerator = |images: &Vec<Rational>| {
            (dot(images, &weights) * &scale)
                .round()
                .into_numer_denom()
                .0
        };
        Some(Element::new(
            self.images.iter().map(numerator).collect(),
            scale,
        ))
    }
}

/// For each component that is wanted, a target at each real place.
fn targets(jacobian: &Jacobian, roots: &[Vec<Rational>]) -> Matrix<Target> {
    let beyond = Vec::from_iter(roots.iter().map(|roots| Target::beyond(roots)));
    if jacobian.is_sextic() {
        // From the right, the intervals have the sign of the leading coefficient and the other in turn.
        let inner = roots[0].windows(2).rev().map(Target::between);
        let is_negative = jacobian.polynomial[6].numerators[0] < 0;
        let positive = beyond
            .into_iter()
            .chain(inner)
            .skip(is_negative.into())
            .step_by(2);
        let mut targets = Vec::from_iter(positive.map(|target| vec![target]));
        targets.reverse();
        return targets;
    }
    let mut targets = Vec::new();
    for (place, roots) in roots.iter().enumerate() {
        for pair in roots.chunks_exact(2) {
            let mut all = beyond.clone();
            all[place] = Target::between(pair);
            targets.push(all);
        }
    }
    targets
}

/// One x for each bounded component at each real place. It lies on the unbounded component at
/// the other places, so f(x) is totally positive. On a sextic, one x for each component.
pub fn real_abscissae(jacobian: &Jacobian) -> Result<Vec<Element>, Unable> {
    let k = &*jacobian.base;
    for bits in PRECISIONS {
        let targets = targets(jacobian, &real_roots(jacobian, bits)?);
        if !targets.iter().all(|targets| are_resolved(targets, bits)) {
            continue;
        }
        let interpolation = Interpolation::new(k, bits)?;
        let mut abscissae = Vec::new();
        for x in targets
            .iter()
            .filter_map(|targets| interpolation.element(targets))
        {
            let value = jacobian.polynomial.evaluate(&x, k);
            if !k.is_zero(&value) && k.real_class(&value)?.is_trivial() {
                abscissae.push(x);
            }
        }
        if abscissae.len() == targets.len() {
            return Ok(abscissae);
        }
    }
    Err(Unable::failed("real roots are too close"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Poly;
    use crate::arith::unable::Cancel;
    use crate::curve::algebra::Algebra;

    #[test]
    fn targets_are_met_at_places_that_agree_on_a_subfield() {
        // In Q(⁴√2) the real places agree on 1 and √2, and not on ⁴√2 and its cube.
        let (k, _) = crate::fields::number_field::test_field(&[-2, 0, 0, 0, 1]);
        let target = |low: i32| Target::between(&[low.into(), (low + 1).into()]);
        let interpolation = Interpolation::new(&k, f64::MANTISSA_DIGITS).unwrap();
        let x = interpolation.element(&[target(-1000), target(7)]).unwrap();
        let floors = k
            .conjugates(&x)
            .unwrap()
            .into_iter()
            .map(|image| image.re.floor());
        assert_eq!(Vec::from_iter(floors.take(2)), [-1000.0, 7.0]);
    }

    #[test]
    fn a_component_is_found_that_double_precision_cannot_see() {
        // The roots are 2⁸⁰ + 0, 1, 2, 3 and 4.
        let (k, start) = (&Rationals, Rational::from(1) << 80u32);
        let factor = |i: i32| Poly::linear(&(start.clone() + i), k);
        let g = (0..5).fold(Poly::one(k), |g, i| g.mul(&factor(i), k));
        let g = Vec::from_iter(g.iter().map(|c| c.numer().clone()));
        let algebra = Algebra::new(&g, &[2.into(), 3.into()], &Cancel::default()).unwrap();
        let floor = |x: &Element| (x.as_rational().unwrap() - &start).floor();
        let found = real_abscissae(&algebra.jacobian).unwrap();
        assert_eq!(Vec::from_iter(found.iter().map(floor)), [0, 2]);
    }
}
