//! Parts of the rules that no forged certificate pins down, against hand derivations.

use super::algebra::{Algebra, Splitting};
use super::allowance::budget;
use super::bielliptic::EvenModel;
use super::chabauty::{is_transverse, parameter, roots_of_multiples};
use super::claim::Curve;
use super::class_group::minkowski;
use super::factor_base::{FactorBase, Unit};
use super::field::{Field, Place};
use super::hilbert::hilbert_symbol;
use super::insoluble::has_point;
use super::primes::Primes;
use super::reduction::pivot;
use super::selmer::is_local_point;
use super::witnesses::bound_suffices;
use crate::arith::ball::Ball;
use crate::arith::cantor::{Divisor, Jacobian};
use crate::arith::finite::FiniteField;
use crate::arith::integer::{form, is_local_square};
use crate::arith::interval::Interval;
use crate::arith::prime::Prime;
use crate::arith::real::real_roots;
use crate::certificate::Stored;
use crate::certificate::v2::{Claim, Rat};
use crate::prelude::*;
use crate::theorem::Abscissa;

fn order(polynomial: &[i32]) -> Rc<Order> {
    Order::monogenic(polynomial.mapped(|&c| c.into()))
}

/// An element of Q, from its decimal form.
pub fn number(text: impl ToString) -> Element {
    order(&[0, 1]).constant(text.to_string().parse::<Rational>().unwrap())
}

pub fn polynomial<T: ToString>(coefficients: impl IntoIterator<Item = T>) -> Poly<Element> {
    coefficients.into_iter().map(number).collect()
}

pub fn ball<'a>(centre: impl ToString, p: &'a Integer, precision: i64) -> Ball<'a> {
    let mut ball = Ball::exact(&number(centre), p, 100);
    ball.precision = Some(precision);
    ball
}

#[test]
fn a_complete_claim_has_no_point_that_the_twists_lack() {
    let rationals = |list: &[i32]| list.mapped(|&c| Rat(c.into()));
    let claim = Claim {
        curve: [rationals(&[1, 0, 0, 0, 0, 1]), Vec::new()],
        points: vec![[1, 0, 0].map(|c| Rat(c.into()))],
        twist_points: false,
    };
    let curve = Curve::check(&claim).unwrap();
    let verdict = |complete| curve.check_lifts(&claim, [].into_iter(), complete);
    assert_eq!(verdict(false), Ok(()));
    assert_eq!(verdict(true).unwrap_err().rule, "claim-lifts");
}

/// For Q(∛2) it is (4/π)(6/27)√108 = 2.9404….
#[test]
fn minkowskis_bound_counts_the_complex_places() {
    let order = order(&[-2, 0, 0, 1]);
    let field = Field {
        real_places: real_roots(&order.polynomial),
        discriminant: 108.into(),
        decompositions: BTreeMap::new(),
        order,
    };
    let bound = minkowski(&field, &field.discriminant);
    assert!(bound.exceeds(&Interval::of((2940, 1000))));
    assert!(Interval::of((2941, 1000)).exceeds(&bound));
}

/// Z[t]/f in degree 45, with the β over 2. A polynomial is a list of exponents and coefficients.
fn large_field(f: &[(usize, i32)], betas: &[&[(usize, i32)]]) -> Result<Field> {
    let dense = |terms: &[(usize, i32)], length| {
        let mut coefficients = vec![0; length];
        terms.iter().for_each(|&(i, c)| coefficients[i] = c);
        coefficients
    };
    let data = serde_json::json!({
        "polynomial": dense(f, 46),
        "basis": Vec::from_iter((0..45).map(|i| dense(&[(i, 1)], 45))),
        "denominator": 1,
        "decompositions": [{"p": 2, "primes": betas.mapped(|beta| dense(beta, 45))}],
        "bound": 0,
        "units": [],
        "characters": [],
    });
    Field::check(&serde_json::from_value(data).unwrap(), &Primes::check(&[])?)
}

/// Modulo 2, (t³³ − 2)(t¹² + t³ + 1) has the primes t and t¹² + t³ + 1.
#[test]
fn a_product_of_large_fields_is_refused() {
    let f = [(45, 1), (36, 1), (33, 1), (12, -2), (3, -2), (0, -2)];
    let betas = [&[(44, 1), (35, 1), (32, 1)][..], &[(33, 1)]];
    refused("irreducible", large_field(&f, &betas));
    refused("decomposition", large_field(&f, &betas[..1]));
}

/// With r₁ = 1, r₂ = 22 and Δ = 10⁵⁸, PARI puts Zimmert's bound between these two numbers.
#[test]
fn zimmerts_bound_holds_in_degree_45() {
    let field = large_field(&[(45, 1), (0, -2)], &[&[(44, 1)]]).unwrap();
    let suffices = |bound| bound_suffices(&field, &Integer::from(10).pow(58), bound);
    assert_eq!([5_901_253, 5_901_254].map(suffices), [false, true]);
}

/// The symbols of each pair multiply to 1, and (−1, −1) and (3, 5) ramify where they should.
#[test]
fn hilbert_symbols_obey_reciprocity() {
    let rationals = order(&[0, 1]);
    let primes = [2, 3, 5, 7].map(|p| Prime::new(&rationals, &p.into(), &[1.into()]).unwrap());
    let real = real_roots(&rationals.polynomial);
    let places = [Place::Real(&real[0])].into_iter();
    let places = Vec::from_iter(places.chain(primes.iter().map(Place::Finite)));
    let symbols = |a: i32, b: i32| {
        let norms = (0..16).map(|x| x * x - a).filter(|&norm| norm != 0);
        let norms = Vec::from_iter(norms.map(number));
        places.mapped(|&place| hilbert_symbol(place, &number(a), &number(b), &norms).unwrap())
    };
    assert_eq!(symbols(-1, -1), [true, true, false, false, false]);
    assert_eq!(symbols(3, 5), [false, false, true, true, false]);
    let smooth = [-21, -15, -10, -7, -6, -3, -2, -1, 2, 3, 5, 6, 7, 14, 15, 35];
    for (a, b) in smooth.iter().flat_map(|&a| smooth.map(|b| (a, b))) {
        let ramified = symbols(a, b).into_iter().filter(|&minus| minus).count();
        assert_eq!(ramified % 2, 0, "({a}, {b})");
    }
}

/// Modulo x(x − 1), f takes the values 1 + 12w. Over Q₃ both w must be integral.
#[test]
fn a_local_point_needs_an_integral_trace_and_norm() {
    let accepts = |values: [i32; 2]| {
        let f = polynomial([values[0], values[1] - values[0] - 1, 0, 0, 0, 1]);
        let algebra = Algebra {
            curve: Jacobian { f },
            ground: None,
            scalars: Default::default(),
            parts: Vec::new(),
        };
        let point = Divisor::new([polynomial([0, -1, 1]), polynomial([1])]);
        is_local_point(&point, &algebra, &3.into()).unwrap()
    };
    // w = (1, 3), (1/3, 3), (1/3, −1/3) and (1/3, −1).
    let verdicts = [[13, 37], [5, 37], [5, -3], [5, -11]].map(accepts);
    assert_eq!(verdicts, [true, false, false, false]);
}

/// In F₇ × F₇, 3 · (3, 5) = (2, 1) has the roots (±3, ±1), and (3, 5) itself has none.
#[test]
fn a_point_with_y_zero_leaves_in_every_direction() {
    let field = FiniteField::new(7, &[4, 1]).unwrap();
    let roots = |kappa: [u32; 2]| {
        let roots = roots_of_multiples(&kappa.map(|c| field.element(c)));
        BTreeSet::from_iter(roots.mapped(|w| [0, 1].map(|i| w[i].to_u32().unwrap())))
    };
    let expected = BTreeSet::from([[3, 1], [4, 1], [3, 6], [4, 6]]);
    assert_eq!((roots([3, 5]), roots([2, 1])), (expected.clone(), expected));
    assert_eq!(roots([1, 3]), BTreeSet::new());
}

#[test]
fn chabauty_reads_no_digit_that_is_unknown() {
    let (p, x) = (&Integer::from(3), Abscissa::Finite(0.into()));
    let one = Ball::exact(&number(1), p, 100);
    // The primitive form is 9x² + 0x + 1, and its last coefficient needs 1/9 modulo 1/3.
    let on_j = |precision| {
        let u = Poly::new([ball("1/9", p, precision), one.integer(0), one.clone()]);
        is_transverse(&Divisor::new([u, Poly::zero()]), &x, p).map_err(|error| error.rule)
    };
    assert_eq!([-1, -2].map(on_j), [Ok(true), Err("precision")]);
    // z = −X/Y is known modulo 3³ times what X is known to.
    let on_e = |precision| {
        let point = Divisor::point(&ball("1/9", p, precision), ball("1/27", p, 9));
        parameter(&point, &[], p).err().map(|error| error.rule)
    };
    assert_eq!([-1, -2].map(on_e), [None, Some("precision")]);
}

#[track_caller]
fn refused<T>(rule: &str, verdict: Result<T>) {
    assert_eq!(verdict.err().map(|error| error.rule), Some(rule));
}

/// Modulo 5, x⁶ − x² is zero everywhere but at infinity.
#[test]
fn a_sextic_is_moved_to_its_least_inert_point() {
    let field = FiniteField::new(5, &[3, 1]).unwrap();
    let x0 = |f: [i32; 7]| {
        let pivot = pivot(&field.reduce_polynomial(&f.map(Integer::from)))?;
        Ok(pivot.map(|x0| x0.code()))
    };
    refused("inert-point", x0([1, 0, -1, 0, 0, 0, 1]));
    assert_eq!(x0([1, 0, -2, 0, 0, 0, 2]), Ok(None));
    assert_eq!(x0([0, 1, -1, 0, 0, 0, 1]), Ok(Some(2)));
}

/// The even sets of roots up to complements, counted by hand.
#[test]
fn two_torsion_and_the_kernel_follow_from_the_factors() {
    for (degrees, keeps_nonsquares, two_torsion, kernel) in [
        (&[1, 1, 1, 1, 1, 1][..], true, 4, 0),
        (&[1, 1, 1, 1, 1], false, 4, 0),
        (&[1, 5], true, 0, 0),
        (&[3, 3], true, 0, 0),
        (&[1, 2, 3], true, 1, 0),
        (&[2, 4], true, 1, 1),
        (&[2, 2, 2], true, 2, 1),
        (&[2, 2, 2], false, 2, 0),
        (&[6], true, 0, 1),
        (&[1, 2], false, 1, 0),
    ] {
        let found = Splitting::new(degrees, keeps_nonsquares);
        assert_eq!((found.two_torsion, found.kernel), (two_torsion, kernel));
    }
}

/// For coefficients this small, a sextic with a p-adic point has one among so many integers.
#[test]
fn local_solubility_agrees_with_a_search() {
    let rng = &mut fastrand::Rng::with_seed(0);
    for (p, range) in [(2, 1 << 12), (3, 2187), (5, 3125)] {
        let mut verdicts = BTreeSet::new();
        for _ in 0..200 {
            let content = rng.i32(1..=p);
            let sextic = [(); 7].map(|()| Integer::from(content * rng.i32(-20..=20)));
            let over_q = Poly::new(sextic.mapped(Rational::from));
            if over_q.degree() < 5 || !over_q.is_squarefree() {
                continue;
            }
            let prime = &Integer::from(p);
            let points = (0..range).flat_map(|t| [(t, 1), (1, p * t)]);
            let mut values = points.map(|(x, z)| form(&sextic, &x.into(), &z.into()));
            let found = values.any(|value| value == 0 || is_local_square(&value, prime));
            assert_eq!(has_point(&sextic, prime), Ok(found), "{sextic:?} at {p}");
            verdicts.insert(found);
        }
        assert_eq!(verdicts.len(), 2);
    }
}

fn even_model(h: [i32; 4]) -> EvenModel {
    EvenModel {
        matrix: [1, 0, 0, 1].mapped(|&entry| entry.into()),
        h: Poly::new(h.map(Rational::from)),
    }
}

/// The discriminant of au³ + d is −27a²d².
#[test]
fn the_bad_number_of_an_even_model_has_two_and_both_ends() {
    assert_eq!(
        even_model([5, 0, 0, 7]).bad_number().abs(),
        2 * 35 * 27 * 35 * 35
    );
}

#[test]
fn an_abscissa_of_the_quotient_is_a_times_a_square() {
    let found = even_model([1, 0, 0, 3]).pull_back(&[5, 12].map(Integer::from).into());
    let [two, minus_two] = [2, -2].map(|x| Abscissa::Finite(x.into()));
    assert_eq!(found, [two, minus_two, Abscissa::Infinity]);
}

/// The figures are those of spec/limits.md. Field 2 is in a resolvent, field 4 is a controller, and
/// field 1 is a factor.
#[test]
fn only_a_large_field_in_use_raises_the_budget() {
    let stored = Stored::decode(include_bytes!("../../tests/fixtures/tower.cert")).unwrap();
    let with_degree = |index: usize, degree: usize| {
        let mut certificate = stored.upgraded().unwrap().into_owned();
        let fields = &mut certificate.descent.as_mut().unwrap().fields;
        fields.push(fields[0].clone());
        let one = fields[0].polynomial[1].clone();
        fields[index].polynomial.resize(degree + 1, one);
        budget(&certificate) / 1_000_000_000
    };
    for index in [1, 2, 4] {
        assert_eq!(
            [24, 25, 45].map(|degree| with_degree(index, degree)),
            [4, 60, 60]
        );
    }
    assert_eq!(with_degree(5, 45), 4);
}

#[test]
fn work_is_counted_up_to_the_budget() {
    let spent = |units| {
        crate::work::measured(100, || {
            spend(units);
            Ok(())
        })
    };
    assert_eq!([30, 100].map(|units| spent(units).unwrap()), [30, 100]);
    refused("limit", spent(101));
}

/// In Z[i] the primes of norm below 6 are 1 + i, and 2 ± i, which are found as roots.
#[test]
fn powers_of_a_prime_that_is_found_as_a_root_are_counted() {
    let data = serde_json::json!({
        "polynomial": [1, 0, 1], "basis": [[1], [0, 1]], "denominator": 1,
        "decompositions": [{"p": 2, "primes": [[1, 1]]}],
        "bound": 6, "units": [], "characters": [],
    });
    let primes = Primes::check(&[]).unwrap();
    let field = Field::check(&serde_json::from_value(data).unwrap(), &primes).unwrap();
    let base = FactorBase::new(&field, 6, &BTreeSet::new()).unwrap();
    let parities = |[a, b]: [u32; 2]| {
        let power = |sign: i32, k| (0..k).map(move |_| Vector::from([2.into(), sign.into()]));
        let factors = power(1, a)
            .chain(power(-1, b))
            .map(|x| Element::new(&field.order, x, 1.into()));
        let element = factors.fold(field.order.constant(1), |product, x| product * x);
        let (polynomial, norm) = (element.numerators.clone(), Integer::from(5).pow(a + b));
        base.parities(&Unit {
            element,
            norm,
            polynomial,
        })
        .unwrap()
    };
    assert!(parities([1, 0]) != 0 && parities([1, 0]) != parities([0, 1]));
    for [a, b] in [[2, 0], [5, 0], [0, 4], [3, 4], [6, 3], [5, 5]] {
        assert_eq!(parities([a, b]), parities([a % 2, b % 2]));
    }
}
