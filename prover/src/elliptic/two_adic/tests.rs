//! The criterion must refuse wherever a rational point is known to exist.

mod restricted;

use super::disc::{Branch, Span};
use super::dyadic::Dyadic;
use super::dyadic::{divisibility, power_of_two};
use super::*;
use crate::arith::Field;
use crate::arith::{Poly, Rationals};
use crate::curve::algebra::Algebra;
use crate::curve::model::quintic_models;
use crate::curve::quotient::CoveringMap;
use crate::curve::selmer::Subgroup;
use crate::curve::selmer::{Jacobian, Point, Selmer};
use crate::curve::{Abscissa, Cantor, Curve, Divisor, point_search};
use crate::elliptic::coverings::Coverings;
use crate::fields::{Element, SquareClass};
use rug::Rational;
use std::sync::{Arc, LazyLock};

/// The twist of one rational point, with the generators of J(Q) and those of E(K) in easy reach.
struct Fixture {
    algebra: Arc<Algebra>,
    model: DyadicModel,
    jacobian: Group,
    twist: Twist,
    curve: Jacobian,
    selmer: Selmer,
    kernel: Vec<u64>,
    generators: Vec<Point>,
}

impl Fixture {
    /// For y² + hy = f, whose quintic is irreducible. The point over x is listed first.
    fn new(f: &[i64], h: &[i64], x: Abscissa) -> Result<Self, Unable> {
        let [f, h] = [f, h].map(|list| list.iter().map(|&c| c.into()).collect());
        let model = quintic_models(&Curve::new(f, h).unwrap())?.remove(0);
        let cancel = &Cancel::default();
        let algebra = Arc::new(Algebra::new(&model.quintic, &model.bad_primes, cancel)?);
        let (j, factor) = (&algebra.jacobian, &algebra.factors[0]);
        let (descent, k) = (Selmer::new(j, cancel)?, &*j.base);
        let mut known = Subgroup::new(j, &descent)?;
        for divisor in crate::jacobian::small_points(&(&model).into(), 20) {
            known.insert(j, &descent, divisor.try_map(|c| k.rational(c), k).unwrap())?;
        }
        let jacobian = Group::new(&algebra, None, j, known.points, descent.rank());

        let (x, mut listed) = (
            model.quintic_abscissa(&x),
            point_search::search(&(&model).into(), 1000),
        );
        listed.retain(|other| *other != x);
        listed.insert(0, x);
        let class = Twist::class_of(&algebra, &descent, &listed[0])?;
        listed.retain(|other| Twist::class_of(&algebra, &descent, other) == Ok(class));
        let twist = Twist::new(&algebra, &descent, class, &listed)?;
        let curve = factor
            .elliptic_curve(&algebra.bad_primes, cancel)?
            .twist(&twist.values[0]);
        let selmer = Selmer::new(&curve, cancel)?;
        let (mut found, mut coverings) = (Subgroup::default(), Coverings::new(&curve, &selmer)?);
        coverings.pair(&[], cancel)?;
        while let Some(point) = coverings.search(&found.classes, 1 << 22, cancel)? {
            found.insert(&curve, &selmer, point)?;
        }
        Ok(Self {
            model: DyadicModel::minimal(&algebra.polynomial).unwrap(),
            jacobian: jacobian.enlarged(&known.spares, cancel)?,
            kernel: coverings.kernel().to_vec(),
            generators: found.points,
            algebra,
            twist,
            curve,
            selmer,
        })
    }

    /// Whether it lies in the disc of this depth.
    fn first_point_is_near_infinity(&self, depth: i64) -> bool {
        let (matrix, [x, z]) = (&self.model.matrix, self.twist.points[0].x.projective());
        let t = Rational::from(&matrix.a) / (Rational::from((x, z)) - &matrix.b);
        dyadic::valuation(&t) >= self.model.parameter(&Abscissa::Infinity).radius(depth)
    }

    fn knowing<'a>(&'a self, generators: &'a [Point]) -> KnownCurve<'a> {
        KnownCurve {
            factor: &self.algebra.factors[0],
            curve: &self.curve,
            selmer: &self.selmer,
            kernel: &self.kernel,
            generators,
        }
    }
}

fn finite(numerator: i32, denominator: i32) -> Abscissa {
    Abscissa::Finite((numerator, denominator).into())
}

/// A twist of rank 3 in the first theorem of Hast's paper.
static FIRST_THEOREM: LazyLock<Fixture> =
    LazyLock::new(|| Fixture::new(&[0, 1, 1, -2, -1, 1], &[1], finite(0, 1)).unwrap());

#[test]
fn a_withheld_point_close_to_a_listed_one_is_found_again() -> Result<(), Unable> {
    // On y² + xy = x⁵ + 2x⁴ − 2x² + 1, the point over −79/64 is in the twist of ∞, and as close to
    // it as the disc of depth 2 asks. Only the signs at the primes over 2 set it apart.
    let fixture = Fixture::new(&[1, 0, -2, 0, 2, 1], &[0, 1], finite(-79, 64))?;
    let mut twist = fixture.twist.clone();
    let withheld = twist.points.remove(0).x;
    assert_eq!(twist.points[0].x, Abscissa::Infinity);
    let known = fixture.knowing(&fixture.generators);
    let dyadic = &DyadicQuotient::new(&known, false)?;
    settle(
        &[Criterion { known, dyadic }],
        &fixture.jacobian,
        &mut twist,
        &Cancel::default(),
    )?;
    assert!(twist.points.iter().any(|point| point.x == withheld));
    Ok(())
}

/// With θ = −η − 64η² and η⁵ = η³ − 1, we have 1/256 − θ = (1/16 + 8η)². That square root is
/// near 1/16 at every prime over 2, so the point over 1/256 lies on the branch of ∞, in its disc.
static PLANTED: LazyLock<Fixture> = LazyLock::new(|| {
    let g = [1073745919, -786112, -20480, 4095, 128, 1];
    Fixture::new(&g, &[], finite(1, 256)).unwrap()
});

#[test]
fn no_disc_is_cleared_that_holds_a_withheld_point() -> Result<(), Unable> {
    let fixture = &*PLANTED;
    let mut twist = fixture.twist.clone();
    twist.points.remove(0);
    assert_eq!(twist.points.len(), 1);
    let model = &fixture.model;
    let holds_the_point = |depth| fixture.first_point_is_near_infinity(depth);
    assert!(holds_the_point(2));

    let [a, b] = &fixture.generators[..] else {
        panic!("E has rank 2")
    };
    let sum = fixture.curve.cantor().add(a, b).unwrap();
    let mut refusals = 0;
    for generators in [&[][..], &[a], &[b], &[&sum], &[a, b]] {
        let generators: Vec<Point> = generators.iter().copied().cloned().collect();
        let known = fixture.knowing(&generators);
        let dyadic = &DyadicQuotient::new(&known, false)?;
        match Choice::new(&[Criterion { known, dyadic }], model, &twist) {
            Ok(choice) => assert!(!holds_the_point(choice.depth)),
            Err(unable) => {
                assert!(unable.to_string().contains("passes the test at 2"));
                refusals += 1;
            }
        }
    }
    // Without a generator, the withheld point's own class lies in the direction of ∞.
    assert!(refusals > 0);
    Ok(())
}

/// The differences are computed by the group law, and owe nothing to the criterion's series.
#[test]
fn every_point_of_a_disc_gives_the_same_span() -> Result<(), Unable> {
    let fixture = &*FIRST_THEOREM;
    let (field, f) = (&*fixture.curve.base, &fixture.curve.polynomial);
    let k = &Dyadic {
        field,
        precision: 1024,
    };
    let quartic = fixture.algebra.factors[0]
        .quartic
        .scale(&fixture.curve.twist, field);
    let (map, curve) = (CoveringMap::new(quartic, field), Cantor { k, f });
    let [x, z] = fixture.twist.points[0].x.projective();
    let parameter = fixture.model.parameter(&Abscissa::from_projective(
        x.clone().into(),
        z.clone().into(),
    ));
    let expansion = parameter.expand(&map.quartic, 4, field);
    let ordinate = field.sqrt(&expansion[0])?.unwrap();
    let image = |t: &Element| {
        let line = |form: &[i64]| {
            parameter
                .expand(&Poly::from_small(form, k), 1, k)
                .evaluate(t, k)
        };
        let square = expansion.evaluate(t, k);
        let newton = |y: Element, _| {
            k.add(&y, &k.div(&square, &y).unwrap())
                .scale(&power_of_two(-1))
        };
        map.image(
            &line(&[0, 1]),
            &(0..12).fold(ordinate.clone(), newton),
            &line(&[1]),
            k,
        )
    };
    let group = fixture.knowing(&fixture.generators[..2]).local_group()?;
    let span = Span::new(&group, &field.inv(&ordinate).unwrap())?;
    let point = &fixture.twist.points[0].x;
    let branch = Branch::new(
        &fixture.algebra.factors[0],
        &fixture.curve.twist,
        &fixture.model,
        point,
    )?;
    let radius = parameter.radius(span.depth(field, &group, &branch, &[])?);
    let opposite = curve.neg(&image(&k.zero()));
    let differences = [1, -1, 3, 5, 2, 6, 12].map(|tau: i64| {
        let point = image(&k.small(tau << radius));
        curve.add(&point, &opposite).unwrap()
    });
    let differences = fixture.knowing(&differences).local_group()?.generators;
    assert_eq!(differences.len(), 7);
    for difference in differences {
        for entry in Span::new(&group, &difference.logarithm.value)?.entries {
            let class = entry
                .sum
                .iter()
                .fold(SquareClass::default(), |sum, &i| &sum ^ &group.classes[i]);
            assert!(span.classes.contains(&class.into()));
        }
    }
    Ok(())
}

#[test]
fn the_directions_of_true_points_are_refused() -> Result<(), Unable> {
    let fixture = &*FIRST_THEOREM;
    let (k, all) = (
        &*fixture.curve.base,
        fixture.knowing(&fixture.generators).local_group()?,
    );
    assert_eq!(all.generators.len(), 3);
    let (mut rng, mut accepted) = (fastrand::Rng::with_seed(0), 0);
    for count in 0..3 {
        let known = fixture.knowing(&fixture.generators[..count]);
        let group = known.local_group()?;
        let passes =
            |direction: &Element| known.has_nothing_new_in(&Span::new(&group, direction)?, &group);
        for _ in 0..40 {
            // The part outside the known generators may be divisible by any power of 2.
            let (mut planted, power) = (k.zero(), 1 << rng.u32(..12));
            for (i, generator) in all.generators.iter().enumerate() {
                let n = rng.i64(1..50) * if i < count { 1 } else { power };
                planted = k.add(&planted, &k.times(n, &generator.logarithm.value));
            }
            assert!(!passes(&planted.scale(&power_of_two(rng.i64(-9..9))))?);
            let random = (0..5).map(|_| rng.i64(-999..999));
            accepted += usize::from(passes(&Element::integral(random))?);
        }
    }
    assert!(accepted > 0);
    Ok(())
}

#[test]
fn the_model_undoes_the_scaling_of_a_curve_with_good_reduction() {
    // y² + y = x⁵ has the odd discriminant 5⁵, and (4x − 7, 16(2y + 1)) lies on this model.
    let k = &Rationals;
    let g = Poly::from_small(&[256, 0, 0, 0, 0, 1], k).compose(&Poly::from_small(&[7, 1], k), k);
    let model = DyadicModel::minimal(&g).unwrap();
    assert_eq!(
        (model.matrix.a.to_i32(), model.b, model.discriminant),
        (Some(4), 4, 0)
    );
    // The line through (0, −1) and (2ᵏ, about 1) on Y² = 4x⁵ + 1 has slope about 2¹⁻ᵏ.
    let difference = Divisor {
        u: Poly::from_small(&[7, 1], k).mul(&Poly::from_small(&[7 - 4 * 32, 1], k), k),
        v: Poly::new([Rational::from((-57, 4)), Rational::from((1, 4))], k),
    };
    assert_eq!(model.depth(&difference), 5);
}

#[test]
fn square_roots_square_to_their_argument() -> Result<(), Unable> {
    // Modulo 2 these are x⁵ and x(x⁴ + x³ + 1).
    for g in [[2, 2, 0, 0, 0, 1], [2, 1, 2, 0, 1, 1]] {
        let g = g.map(rug::Integer::from);
        let discriminant = Poly::from_integers(&g, &Rationals)
            .discriminant(&Rationals)
            .unwrap();
        let factors = crate::arith::integer::factor(discriminant.numer())?;
        let primes: Vec<_> = factors.into_iter().map(|(p, _)| p).collect();
        let algebra = Algebra::new(&g, &primes, &Cancel::default())?;
        let field = &*algebra.factors[0].field;
        let (k, mut rng) = (
            Dyadic {
                field,
                precision: 256,
            },
            fastrand::Rng::with_seed(0),
        );
        for _ in 0..10 {
            let [a, b] = [0; 2].map(|_| Element::integral((0..5).map(|_| rng.i64(-9..9))));
            let square = field.mul(
                &field.square(&a),
                &field.add(&field.one(), &field.times(8, &b)),
            );
            let square = square.scale(&power_of_two(-6));
            let error = field.sub(&field.square(&k.sqrt(&square)?), &square);
            assert!(divisibility(&error) > 200);
        }
    }
    Ok(())
}
