//! The 2-adic formulas over Q, against hand derivations and plainer computations.

use super::criterion::zeta;
use super::disc::{Disc, flat};
use super::logarithm::Logarithm;
use super::model::Model;
use super::numbers::{TWO, divisor_of_balls, valuation};
use crate::arith::ball::Ball;
use crate::arith::cantor::Divisor;
use crate::arith::linear::Echelon;
use crate::certificate::v2::{Rat, TwoAdic};
use crate::prelude::*;
use crate::rules::root_pair::resolvent_cubic;
use crate::rules::tests::{ball, number, polynomial};
use crate::theorem::Abscissa;
use fastrand::Rng;

/// The model with the matrix (α, β, 0, 1) and the scale γ.
fn witness([alpha, beta, gamma]: [&str; 3], depth: u32) -> TwoAdic {
    general_witness([alpha, beta, "0", "1"], gamma, depth)
}

fn general_witness(matrix: [&str; 4], scale: &str, depth: u32) -> TwoAdic {
    let read = |c: &str| Rat(c.parse().unwrap());
    TwoAdic {
        model: v2::DyadicModel {
            matrix: matrix.map(read),
            scale: read(scale),
        },
        depth,
        precision: 100,
        sieve: Vec::new(),
        halves: Vec::new(),
        relations: Vec::new(),
        curves: Vec::new(),
        discs: Vec::new(),
    }
}

/// An odd number times a power of 2 from the range.
fn dyadic(rng: &mut Rng, exponents: std::ops::Range<i32>) -> Rational {
    Rational::from(2 * rng.i32(-8..8) + 1) << rng.i32(exponents)
}

/// The norm of ζ is the square of the seminvariant b³ + 8a²d − 4abc, on any cubic of the Jacobian.
#[test]
fn zeta_has_the_norm_of_invariant_theory() {
    let rng = &mut Rng::with_seed(0);
    for _ in 0..20 {
        let [a, b, c, d, e, shift] = [(); 6].map(|()| rng.i64(1..30));
        let moved = [polynomial([shift, 1]), polynomial([1])];
        let equivalent = polynomial([e, d, c, b, a]).substituted(4, &moved);
        let cubic = resolvent_cubic(&equivalent);
        let norm = zeta(&[a, b, c].map(number), &cubic).norm(&cubic);
        assert!(norm == number((b * b * b + 8 * a * a * d - 4 * a * b * c).pow(2)));
    }
}

/// Here b is found from b²p = 1, a coefficient at a time. With v(λ/y₀) = −5, the first j with
/// j − ⌊log₂ 2j⌋ ≥ 8 is 12.
#[test]
fn the_series_goes_as_far_as_it_matters() {
    let rng = &mut Rng::with_seed(0);
    let higher = [1, 2, 3, 4].map(|j| dyadic(rng, 3 * j..3 * j + 2));
    let p = Poly::new([1.into()].into_iter().chain(higher));
    let mut b = vec![Rational::from(1)];
    for j in 1..12 {
        let series = Poly::new(b.clone());
        let error = (&series * &series * &p).get(j).cloned();
        b.push(error.unwrap_or_default() / -2);
    }
    let [disc, at_root] = [1, 2].map(|ramification| Disc {
        direction: number(1),
        p: flat(&polynomial(p.scaled(&3.into()).iter())).unwrap(),
        ramification,
    });
    let expected = (1..12).map(|j| number(b[j].clone() / (32 * (j + 1))));
    assert!(disc.series(&number("1/32")).eq(expected));
    let expected = (1..12).map(|j| number(b[j].clone() / (32 * (2 * j + 1))));
    assert!(at_root.series(&number("1/32")).eq(expected));
}

/// A million terms would be past the work limit. The first of (1 + 8τ)^(−1/2) is −4τ, and has the weight 2.
#[test]
fn the_series_comes_lazily() {
    let disc = Disc {
        direction: number(1),
        p: polynomial([1, 8]),
        ramification: 1,
    };
    let pole = number(Rational::from(1) >> 1_000_000u32);
    assert!(disc.series(&pole).next() == Some(pole.scaled(-2)));
}

#[test]
fn a_logarithm_needs_a_formal_point_and_three_digits() {
    let refusal = |cubic: [&str; 4], [x, y]: [&str; 2], precision| {
        let point = Divisor::point(&number(x), number(y));
        let logarithm =
            Logarithm::new(polynomial(cubic), 1, precision).and_then(|e| e.of_global(&point));
        logarithm.err().map(|error| error.rule)
    };
    let (cubic, rule) = (["17", "0", "0", "1"], Some("two-adic-logarithm"));
    // Twice (1/4, 33/8) has v(z) = 2. The point itself has v(z) = 1, and (4, 9) is not formal.
    let double = ["-967/1936", "-349933/85184"];
    assert_eq!(refusal(cubic, double, 40), None);
    assert_eq!(refusal(cubic, double, 2), Some("precision"));
    assert_eq!(refusal(cubic, ["1/4", "33/8"], 40), rule);
    assert_eq!(refusal(cubic, ["4", "9"], 40), rule);
    assert_eq!(refusal(["1/2", "0", "0", "1"], double, 40), rule);
}

/// On Y² = X³ + 2¹² · 65, the point (1/256, Y) has Y = 2⁻¹²(1 + O(2³⁵)), so z = −16 modulo 2³⁹.
#[test]
fn an_inexact_ordinate_gives_a_ball_that_holds_the_logarithm() {
    let logarithm = Logarithm::new(polynomial([65 << 12, 0, 0, 1]), 1, 60).unwrap();
    for digits in 2..8 {
        let y = number(Rational::from((1 + (1 << digits), 4096)));
        let found = logarithm.of_local(&number("1/256"), &y).unwrap();
        assert!(found.is_known_modulo(4 + digits) && !found.is_known_modulo(5 + digits));
        assert_eq!(valuation(&(found.centre + number(16))), 4 + digits);
    }
}

#[test]
fn the_depth_is_read_off_the_minors() {
    let (g, rng) = (polynomial([1, 0, 0, 0, 0, 1]), &mut Rng::with_seed(0));
    let has_depth = |point: &Divisor<Ball<'static>>, depth| {
        let model = Model::check(&witness(["1", "0", "1/2"], depth), &g).unwrap();
        model.has_depth(point, 100)
    };
    for _ in 0..300 {
        let [u0, u1] = [(); 2].map(|()| dyadic(rng, -2..2));
        let [v0, v1] = [(); 2].map(|()| dyadic(rng, -22..-19));
        let point = Divisor::new([
            polynomial([&u0, &u1, Rational::ONE]),
            polynomial([&v0, &v1]),
        ]);
        // U is primitive, and V is 2v.
        let content = point.u.iter().map(valuation).min().unwrap() as i32;
        let [u0, u1, u2] = [u0, u1, 1.into()].map(|c| c >> content);
        let zero = Rational::new;
        let rows = [
            [zero(), u0.clone(), u1.clone(), u2.clone()],
            [u0, u1, u2, zero()],
            [v0 * 2, v1 * 2, zero(), zero()],
        ];
        let minor = |omitted: usize| {
            let without = |row: &[Rational; 4]| [&row[..omitted], &row[omitted + 1..]].concat();
            let echelon = Echelon::new(rows.mapped(without));
            (echelon.pivots.len() == 3).then(|| valuation(&number(echelon.determinant)))
        };
        let depth = (1 - (0..4).filter_map(minor).min().unwrap()) as u32;
        let point = divisor_of_balls(&point, 100);
        assert!(has_depth(&point, depth) && !has_depth(&point, depth + 1));
        // A change in GL₂(Z₂) keeps the ideal of the minors, and gives V all four coefficients.
        for matrix in [
            ["0", "1", "1", "0"],
            ["2", "1", "3", "2"],
            ["1", "4", "1", "3"],
        ] {
            let model = |depth| Model::check(&general_witness(matrix, "1/2", depth), &g).unwrap();
            assert!(
                model(depth).has_depth(&point, 100) && !model(depth + 1).has_depth(&point, 100)
            );
        }
    }
    // V = 2/8 has depth 3, but only if the ball leaves out zero.
    let with_ordinate = |precision| {
        let u = polynomial([0, 0, 1]).map(|c| Ball::exact(c, &TWO, 100));
        Divisor::new([u, Poly::new([ball("1/8", &TWO, precision)])])
    };
    assert!(has_depth(&with_ordinate(-2), 3) && !has_depth(&with_ordinate(-3), 3));
}

/// On Y² = 4(x⁵ + 2x) at x = 0, Φ₀ = 0 and v(Φ₁) = 3. So k = n + min(n + 3, 2n).
#[test]
fn a_disc_has_the_centre_and_radius_of_the_spec() {
    let g = polynomial([0, 2, 0, 0, 0, 1]);
    let disc = |model: [&str; 3], depth, x: i32| {
        let model = Model::check(&witness(model, depth), &g).unwrap();
        model.disc(&Abscissa::Finite(x.into()))
    };
    let radius = |depth| valuation(&disc(["1", "0", "1/2"], depth, 0)[0][1]);
    assert_eq!([2, 3, 4].map(radius), [6, 9, 11]);
    let [x, z] = disc(["2", "4", "1/2"], 2, 7);
    assert!(x[0] == 7 * &z[0]);
    let moved = Model::check(&general_witness(["2", "1", "3", "2"], "1/2", 3), &g).unwrap();
    let [x, z] = moved.disc(&Abscissa::Finite(0.into()));
    assert!(x[0].is_zero() && valuation(&z[0]) == 0 && valuation(&x[1]) == 9);
}
