//! The real points of a curve, with the rational ones marked. Floating point will do for a picture.

use super::chart::{Axis, Chart};
use crate::app::output::paste::affine;
use crate::arith::notation::counted;
use crate::curve::{Curve, Point};
use rug::Rational;
use std::f64::consts::PI;

const SAMPLES: u32 = 100;
/// The share of a range that is added on each side of it.
const MARGIN: f64 = 0.15;

/// `None` if the numbers are too large to draw.
pub(super) fn figure(curve: &Curve, points: &[Point]) -> Option<String> {
    let real =
        |coefficients: &[Rational]| Vec::from_iter(coefficients.iter().map(Rational::to_f64));
    let (sextic, h) = (real(&curve.sextic()), real(&curve.h));
    let roots = real_roots(&sextic);
    let derivatives = std::iter::successors(Some(derivative(&sextic)), |p| Some(derivative(p)));
    let turns = derivatives.take(5).flat_map(|p| real_roots(&p));
    if roots.is_empty() && value(&sextic, 0.) < 0. {
        return Some("<p class=\"meaning\">The curve has no real point.</p>\n".to_owned());
    }
    let ordinate =
        |x: f64, sign: f64| (sign * value(&sextic, x).max(0.).sqrt() - value(&h, x)) / 2.;
    // Points far from the roots of F and its derivatives would flatten the rest, since y grows as x³.
    let [left, right] = hull(roots.iter().copied().chain(turns))?;
    let reach = (right - left).max(1.5);
    let is_near = |&(_, [x, _]): &(&Point, [f64; 2])| (left - reach..=right + reach).contains(&x);
    let shown: Vec<_> = points.iter().filter_map(place).filter(is_near).collect();
    let core = hull(shown.iter().map(|(_, [x, _])| *x).chain([left, right]))?;
    let across = widened(core);
    let middle = [0, 1].map(|side| (core[side] + across[side]) / 2.);
    let ends = [&[across[0]][..], &roots, &[across[1]]].concat();
    let arcs = ends
        .windows(2)
        .filter(|ends| value(&sextic, (ends[0] + ends[1]) / 2.) > 0.);
    let branches: Vec<Vec<[f64; 2]>> = arcs
        .flat_map(|ends| {
            [1., -1.].map(|sign| samples(ends).map(|x| [x, ordinate(x, sign)]).collect())
        })
        .collect();
    let inner = branches
        .iter()
        .flatten()
        .filter(|[x, _]| (middle[0]..=middle[1]).contains(x));
    let at_roots = roots.iter().map(|&x| ordinate(x, 0.));
    let marked = shown.iter().map(|(_, [_, y])| *y);
    let up = widened(hull(inner.map(|[_, y]| *y).chain(at_roots).chain(marked))?);
    let mut chart = Chart::new(Axis::between("x", across)?, Axis::between("y", up)?);
    branches.iter().for_each(|branch| chart.line(branch));
    for &(point, [x, y]) in &shown {
        chart.point(x, y, &affine(curve, point));
    }
    let at_infinity = points.iter().filter(|point| point.z == 0).count();
    let beyond = points.len() - shown.len() - at_infinity;
    let mut caption = format!(
        "The real points, with {} marked.",
        counted(shown.len(), "rational point")
    );
    for (count, place) in [
        (at_infinity, "at infinity"),
        (beyond, "outside the picture"),
    ] {
        match count {
            0 => {}
            1 => caption += &format!(" One lies {place}."),
            _ => caption += &format!(" {count} lie {place}."),
        }
    }
    Some(format!(
        "<figure id=\"plot\">{}<figcaption>{caption}</figcaption></figure>\n",
        chart.svg()
    ))
}

fn place(point: &Point) -> Option<(&Point, [f64; 2])> {
    let z = Rational::from(&point.z);
    let cube = z.clone().square() * &z;
    (z != 0).then(|| (point, [(&point.x / z).to_f64(), (&point.y / cube).to_f64()]))
}

/// Closer together near the ends, where a branch is steep.
fn samples(ends: &[f64]) -> impl Iterator<Item = f64> {
    let share = |i: u32| (1. - (PI * f64::from(i) / f64::from(SAMPLES)).cos()) / 2.;
    (0..=SAMPLES).map(move |i| ends[0] + share(i) * (ends[1] - ends[0]))
}

/// The least and the greatest, if all are finite.
fn hull(mut values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    let first = values.next().filter(|first| first.is_finite())?;
    values.try_fold([first; 2], |[low, high], value| {
        value.is_finite().then(|| [low.min(value), high.max(value)])
    })
}

fn widened([low, high]: [f64; 2]) -> [f64; 2] {
    let margin = (MARGIN * (high - low)).max(1. - (high - low));
    [low - margin, high + margin]
}

fn value(ascending: &[f64], x: f64) -> f64 {
    ascending.iter().rev().fold(0., |sum, c| sum * x + c)
}

fn derivative(ascending: &[f64]) -> Vec<f64> {
    let terms = ascending.iter().zip(0..).skip(1);
    terms.map(|(c, power)| c * f64::from(power)).collect()
}

/// Those at which the sign changes, ascending. One lies between two turns at most.
fn real_roots(ascending: &[f64]) -> Vec<f64> {
    let [lower @ .., leading] = ascending else {
        return Vec::new();
    };
    // Cauchy's bound.
    let bound = 1. + lower.iter().map(|c| (c / leading).abs()).fold(0., f64::max);
    let ends = [
        vec![-bound],
        real_roots(&derivative(ascending)),
        vec![bound],
    ]
    .concat();
    let is_negative = |x| value(ascending, x) < 0.;
    let bisect = |ends: &[f64]| {
        let halve = |[low, high]: [f64; 2], _| {
            let middle = (low + high) / 2.;
            match is_negative(middle) == is_negative(low) {
                true => [middle, high],
                false => [low, middle],
            }
        };
        (0..200).fold([ends[0], ends[1]], halve)[0]
    };
    let changes = ends
        .windows(2)
        .filter(|ends| is_negative(ends[0]) != is_negative(ends[1]));
    changes.map(bisect).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::input::parse_curve;

    #[test]
    fn roots_of_a_split_quintic() {
        // x(x − 1)(x − 2)(x − 3)(x − 4).
        let roots = real_roots(&[0., 24., -50., 35., -10., 1.]);
        let rounded: Vec<f64> = roots
            .iter()
            .map(|root| (root * 1e6).round() / 1e6)
            .collect();
        assert_eq!(rounded, [0., 1., 2., 3., 4.]);
    }

    #[test]
    fn each_real_arc_and_each_near_point_is_drawn() {
        let drawn = |text: &str, xs: &[[i32; 2]]| {
            let curve = parse_curve(text).unwrap();
            let over = |[x, z]: &[i32; 2]| curve.points_over(&(*x).into(), &(*z).into());
            figure(&curve, &Vec::from_iter(xs.iter().flat_map(over)))
        };
        // Two ovals and an unbounded arc, each with two branches. Gordon and Grant list the points.
        let xs = [[1, 0], [0, 1], [3, 1], [10, 1]];
        let svg = drawn("x(x-1)(x-2)(x-5)(x-6)", &xs).unwrap();
        assert_eq!(svg.matches("<polyline").count(), 6);
        assert_eq!(svg.matches("<circle").count(), 5);
        assert!(svg.contains("(10, -120)") && svg.contains("One lies at infinity."));
        for text in [
            "x^5 + 1",
            "x^6 + 1",
            "x^6 - 1",
            "1 - x^6",
            "x^5 + 10^30",
            "x^6 - 1/10^30",
        ] {
            let svg = drawn(text, &[]).unwrap();
            assert!(
                svg.contains("<polyline") && !svg.contains("NaN") && !svg.contains("inf"),
                "{text}"
            );
        }
        assert!(drawn("-x^6 - 1", &[]).unwrap().contains("no real point"));
        assert_eq!(drawn("x^5 + 10^1000", &[]), None);
    }
}
