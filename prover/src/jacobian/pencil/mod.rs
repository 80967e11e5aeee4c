//! Classes of degree 1 on a sextic, found on a covering where they are far smaller.
//!
//! Let 𝔡 have the descent class δ. Each cubic divisor in 𝔡 + 𝔨 has u(θ) = δξ² up to a scalar, so ξ
//! lies on the two quadrics in P⁵ where δξ² has no θ⁴ and no θ⁵. These ξ fill a line, whose least
//! point has about a quarter of the logarithmic height that 𝔡 has on its Kummer surface. So a
//! search to 10² here reaches a 𝔡 whose double has 40 digits. docs/prover.md has the method.

mod frame;
mod lattice;
mod quartic_sieve;

use crate::arith::integer::factor_polynomial;
use crate::arith::integer::{primes_below, primitive_part, rational_sqrt};
use crate::arith::poly::QuotientRing;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Field, Poly, PrimeField, Rationals};
use crate::curve::Divisor;
use crate::curve::algebra::Algebra;
use crate::curve::model::Model;
use crate::fields::Element;
use frame::Frame;
use g2cert_pari::{Gen, call};
use quartic_sieve::{Gram, QuadricPair};
use rug::{Integer, Rational};

const Q: &Rationals = &Rationals;

/// A point of the quadrics is tested at the primes below this before its cubic is looked at.
const TEST_PRIMES: u32 = 150;

/// The two quadrics of one class, in a reduced basis of A.
pub(crate) struct Pencil {
    g: Poly<Rational>,
    quadrics: QuadricPair,
    /// The four coefficients of the cubic δξ², up to a common factor.
    cubic: Vec<Gram>,
    /// A coordinate ranges inversely to its entry here.
    lengths: [f64; 6],
    gaps: Vec<Gaps>,
}

/// The x modulo p over which the curve has no point.
struct Gaps {
    p: u32,
    abscissae: Vec<u32>,
}

impl Pencil {
    /// For the class of degree 1 with these small values in the factors of A.
    pub fn new(model: &Model, algebra: &Algebra, delta: &[Element]) -> Result<Self, Unable> {
        let g = &algebra.polynomial;
        let (basis, lengths) = lattice::reduced_basis(model, algebra, delta)?;
        let ring = QuotientRing::new(Q, g).or_unable("g is zero")?;
        let delta = algebra.in_theta(delta);
        let scaled: Vec<_> = basis.iter().map(|xi| ring.mul(&delta, xi)).collect();
        let products = scaled
            .iter()
            .flat_map(|x| basis.iter().map(|y| ring.mul(x, y)));
        let products: Vec<Poly<Rational>> = products.collect();
        let coefficient = |i: usize| products.iter().map(move |x| x.coefficient(i, Q));
        // These are g₀ times the traces of δξη/g′ and θδξη/g′, which the lattice makes integral.
        let shift = Rational::from(&g[5] / &g[6]);
        let second = coefficient(4)
            .zip(coefficient(5))
            .map(|(c4, c5)| c4 - c5 * &shift);
        let quadrics = grams(coefficient(5).chain(second).collect())?;
        let frame = Frame::best(&quadrics, &lengths).or_unable("the quadrics are degenerate")?;
        let cubic = grams((0..4).flat_map(coefficient).collect())?;
        Ok(Self {
            quadrics: frame.pair(&quadrics),
            cubic: cubic.iter().map(|gram| frame.restrict(gram)).collect(),
            gaps: primes_below(TEST_PRIMES)[1..]
                .iter()
                .map(|&p| Gaps::new(g, p))
                .collect(),
            g: g.clone(),
            lengths: frame.lengths,
        })
    }

    /// The prime divisors within one cubic divisor of the class, if a point in a box of about this
    /// radius gives one.
    pub fn search(&self, radius: u32, cancel: &Cancel) -> Result<Vec<Divisor<Rational>>, Unable> {
        let mean = self.lengths[..4].iter().product::<f64>().powf(0.25);
        let bound = |length: f64| (f64::from(radius) * mean / length).clamp(1.0, 4000.0) as i64;
        let bounds = std::array::from_fn(|i| bound(self.lengths[i]));
        let divisors = |xi: [i64; 6]| {
            let u: [i128; 4] = std::array::from_fn(|i| value(&self.cubic[i], &xi));
            let may_lift = self.gaps.iter().all(|gaps| gaps.spares(&u));
            let u = may_lift.then(|| Poly::new(u.map(Rational::from), Q))?;
            prime_divisors(&self.g, &u)
                .ok()
                .filter(|found| !found.is_empty())
        };
        let found = self.quadrics.find(bounds, divisors, cancel)?;
        Ok(found.unwrap_or_default())
    }
}

/// Symmetric matrices from their entries, after one common scaling that makes them coprime.
fn grams(entries: Vec<Rational>) -> Result<Vec<Gram>, Unable> {
    let short = |n: &Integer| n.to_i64().filter(|n| n.unsigned_abs() < 1 << 56);
    let entries: Option<Vec<i64>> = primitive_part(&entries).iter().map(short).collect();
    let entries = entries.or_unable("the quadrics of a class have too large coefficients")?;
    let gram =
        |entries: &[i64]| std::array::from_fn(|i| std::array::from_fn(|j| entries[6 * i + j]));
    Ok(entries.chunks(36).map(gram).collect())
}

fn value(gram: &Gram, xi: &[i64; 6]) -> i128 {
    let terms = (0..6).flat_map(|i| (0..6).map(move |j| (gram[i][j], xi[i] * xi[j])));
    terms.map(|(a, b)| i128::from(a) * i128::from(b)).sum()
}

impl Gaps {
    fn new(g: &Poly<Rational>, p: u32) -> Self {
        let k = &PrimeField { p };
        let g = g.map(|c| k.integer(c.numer()), k);
        let abscissae = (0..p)
            .filter(|x| k.legendre(g.evaluate(x, k)) < 0)
            .collect();
        Self { p, abscissae }
    }

    /// Whether no simple root of the cubic falls into a gap.
    fn spares(&self, u: &[i128; 4]) -> bool {
        let [d, c, b, a] = u.map(|c| c.rem_euclid(self.p.into()) as u32);
        let is_root = |x: u32| (((a * x + b) * x + c) * x + d).is_multiple_of(self.p);
        let is_simple = |x: u32| !((3 * a * x + 2 * b) * x + c).is_multiple_of(self.p);
        !self.abscissae.iter().any(|&x| is_root(x) && is_simple(x))
    }
}

/// A divisor over each irreducible factor of u modulo which g is a square.
fn prime_divisors(
    g: &Poly<Rational>,
    u: &Poly<Rational>,
) -> Result<Vec<Divisor<Rational>>, Unable> {
    let mut found = Vec::new();
    for u in factor_polynomial(u)? {
        found.extend(square_root(g, &u)?.map(|v| Divisor { u, v }));
    }
    Ok(found)
}

/// A square root of g modulo a monic irreducible u.
fn square_root(g: &Poly<Rational>, u: &Poly<Rational>) -> Result<Option<Poly<Rational>>, Unable> {
    let residue = g.rem(u, Q).or_unable("a divisor is zero")?;
    if u.degree() == 1 {
        return Ok(rational_sqrt(&residue.coefficient(0, Q)).map(|y| Poly::new([y], Q)));
    }
    // PARI wants the field by an integral generator, which is scale·x.
    let scale = Rational::from(primitive_part(u).swap_remove(u.degree()));
    let stretch = |factor: Rational| Poly::new([Q.zero(), factor], Q);
    let field = Gen::polynomial_in_y(&u.with_roots_times(&scale))?;
    let negated = residue.compose(&stretch(scale.clone().recip()), Q).neg(Q);
    let coefficients = [
        Gen::polynomial_in_y(&negated)?,
        Gen::small(0)?,
        Gen::small(1)?,
    ];
    let coefficients = Gen::vector(&coefficients.each_ref().map(Gen::view))?;
    let equation = call("Polrev", &[coefficients.view()])?;
    let roots = call("nfroots", &[field.view(), equation.view()])?;
    let roots = call("liftall", &[roots.view()])?;
    let root = roots.view().items().next().map(|root| root.rationals());
    Ok(root
        .transpose()?
        .map(|root| Poly::new(root, Q).compose(&stretch(scale), Q)))
}
