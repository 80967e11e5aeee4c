//! The restricted pairing must never rule out the class of a true point of V.

use super::super::restricted::Restriction;
use super::*;
use crate::arith::integer::prime_divisors;
use crate::elliptic::coverings::Duals;
use rug::Integer;

/// How often a true point's class was ruled out, of how many spans.
#[derive(Debug, Default)]
struct Tally {
    ruled_out: usize,
    spans: usize,
}

/// For spans that hold the point, that hold it modulo 4G, and that hold it only modulo 2G.
type Tallies = [Tally; 3];

/// Hides each generator in turn. The direction is its logarithm, plus a multiple of a random one.
fn experiment(
    known: KnownCurve,
    rng: &mut fastrand::Rng,
    tallies: &mut Tallies,
) -> Result<(), Unable> {
    let (k, cancel, all) = (&*known.curve.base, &Cancel::default(), known.local_group()?);
    let points: Vec<_> = all
        .points
        .iter()
        .map(|point| &point.x)
        .zip(&all.classes)
        .collect();
    let duals = &mut Duals::new(known.curve, known.selmer, &points, cancel)?;
    let class = |point: &Point| known.selmer.class_of(known.curve, point);
    for (count, hidden) in all.generators.iter().enumerate().take(k.degree()) {
        let shown = all.generators[..count].iter().filter(|_| rng.bool());
        let generators: Vec<Point> = shown.map(|x| known.generators[x.index].clone()).collect();
        let classes = generators
            .iter()
            .map(class)
            .collect::<Result<Vec<_>, _>>()?;
        let curve = KnownCurve {
            generators: &generators,
            ..known
        };
        let (group, hidden_class) = (
            curve.local_group()?,
            class(&known.generators[hidden.index])?,
        );
        for (tally, factor) in tallies.iter_mut().zip([0, 4, 2]) {
            let terms = all
                .points
                .iter()
                .map(|x| k.times(factor * rng.i64(0..4), &x.logarithm.value));
            let direction = terms.fold(hidden.logarithm.value.clone(), |sum, x| k.add(&sum, &x));
            let Ok(span) = Span::new(&group, &direction) else {
                continue;
            };
            let found = Restriction::new(
                &curve,
                &group,
                &span,
                [&[hidden_class], &classes],
                duals,
                cancel,
            );
            if let Err(unable) = &found {
                assert!(
                    unable.to_string().contains("passes the test at 2"),
                    "{unable}"
                );
            }
            tally.ruled_out += usize::from(found.is_ok());
            tally.spans += 1;
        }
    }
    Ok(())
}

/// The same on a quotient of y² = g(x), for the twist of ∞, with the generators in easy reach.
fn experiment_on(
    algebra: &Algebra,
    index: usize,
    rng: &mut fastrand::Rng,
    tallies: &mut Tallies,
) -> Result<(), Unable> {
    let (factor, cancel) = (&algebra.factors[index], &Cancel::default());
    let curve = &factor.elliptic_curve(&algebra.bad_primes, cancel)?;
    let selmer = &Selmer::new(curve, cancel)?;
    let (mut found, mut coverings) = (
        Subgroup::new(curve, selmer)?,
        Coverings::new(curve, selmer)?,
    );
    while let Some(point) = coverings.search(&found.classes, 1 << 18, cancel)? {
        found.insert(curve, selmer, point)?;
    }
    let known = KnownCurve {
        factor,
        curve,
        selmer,
        kernel: &[],
        generators: &found.points,
    };
    experiment(known, rng, tallies)
}

/// For `count` seeded quintics, with factors of all the degrees in turn.
fn experiments(count: usize) -> Result<(), Unable> {
    let (k, rng, mut tallies) = (
        &Rationals,
        &mut fastrand::Rng::with_seed(0),
        Tallies::default(),
    );
    for degree in [1, 2, 0].into_iter().cycle().take(count) {
        let mut monic = |degree: usize| {
            let lower = Vec::from_iter((0..degree).map(|_| rng.i64(-3..4)));
            Poly::from_small(&[&lower[..], &[1]].concat(), k)
        };
        let g = monic(degree).mul(&monic(5 - degree), k);
        let Some(discriminant) = g.discriminant(k).filter(|d| *d != 0) else {
            continue;
        };
        let primes = prime_divisors([discriminant.numer().clone(), 2.into()])?;
        let g: Vec<Integer> = g.iter().map(|c| c.numer().clone()).collect();
        let algebra = Algebra::new(&g, &primes, &Cancel::default())?;
        for index in 0..algebra.factors.len() {
            // On a tiny curve a local point may be torsion, and then the route does not apply.
            match experiment_on(&algebra, index, rng, &mut tallies) {
                Err(unable) if unable.to_string().contains("no logarithm") => {}
                outcome => outcome?,
            }
        }
    }
    println!("{tallies:?}");
    let [inside, close, apart] = tallies;
    assert!(inside.spans >= count && close.spans >= count);
    assert_eq!((inside.ruled_out, close.ruled_out), (0, 0));
    // The pairing is not blind.
    assert!(apart.ruled_out > 0);
    Ok(())
}

#[test]
fn the_class_of_a_point_of_the_span_is_never_ruled_out() -> Result<(), Unable> {
    experiments(9)
}

#[test]
#[ignore = "takes some minutes"]
fn the_same_on_many_curves() -> Result<(), Unable> {
    experiments(120)
}

#[test]
fn no_disc_is_cleared_that_holds_a_planted_point() -> Result<(), Unable> {
    let (fixture, cancel) = (&*PLANTED, &Cancel::default());
    let (model, x, mut refusals) = (&fixture.model, Abscissa::Infinity, 0);
    let [a, b] = &fixture.generators[..] else {
        panic!("E has rank 2")
    };
    let sum = fixture.curve.cantor().add(a, b).unwrap();
    for generators in [vec![], vec![a.clone()], vec![b.clone()], vec![sum]] {
        let class = |point: &Point| fixture.selmer.class_of(&fixture.curve, point);
        let classes = generators
            .iter()
            .map(class)
            .collect::<Result<Vec<_>, _>>()?;
        let known = || fixture.knowing(&generators);
        let mut dyadic = DyadicQuotient::new(&known(), false)?;
        let on = Criterion {
            known: known(),
            dyadic: &dyadic,
        };
        let found = on.restrict(model, &x, &classes, &mut on.duals(cancel)?, cancel);
        dyadic.restrictions.insert(x.clone(), found);
        match (Criterion {
            known: known(),
            dyadic: &dyadic,
        })
        .clear(model, &x)
        {
            Ok(disc) => assert!(!fixture.first_point_is_near_infinity(disc.depth)),
            Err(unable) => {
                assert!(
                    unable.to_string().contains("and the restricted pairing"),
                    "{unable}"
                );
                refusals += 1;
            }
        }
    }
    assert!(refusals > 0);
    Ok(())
}
