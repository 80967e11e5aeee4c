//! From a class ξ to its quartic, through the conic on which u²/ξ has no term in e².
//!
//! B(u, w) is that term of uw/ξ, and Q(u) = B(u, u). Nothing is factored: the conic is solved on
//! a lattice on which B is unimodular, so that its values at short vectors are tiny.

mod plane;
mod primes;
mod sieve;

pub use primes::ConicPrimes;

use super::class::Class;
use super::cubic_algebra::{Conjugates, CubicAlgebra, Vector};
use super::quartic::{Plane, Quartic};
use crate::arith::gram_schmidt::GramSchmidtFrame;
use crate::arith::lll::combination;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Field, Poly};
use crate::fields::lattice::{Lattice, Metric, clear_denominators};
use crate::fields::residue_field::ResidueField;
use crate::fields::{Element, NumberField, PrimeIdeal};
use num_complex::Complex64;
use rug::Rational;
use sieve::{Sieve, SquareProduct};

/// Up to this degree, one of the first short vectors usually has a square value.
const SMALL_DEGREE: usize = 5;
/// Beyond this many of them, the sieve is quicker.
const MAX_SHORT_VECTORS: usize = 20_000;
/// Each random pair succeeds with probability at least 3/8.
const MAX_RANDOM_PAIRS: usize = 200;

/// A Hermitian form of determinant 1: |αx + βz|² + |z/α|².
#[derive(Clone, Copy)]
pub struct Hermitian {
    pub alpha: f64,
    pub beta: Complex64,
}

/// The conic as P¹, with what the conic's lattice says about P¹ at each place.
pub struct Parametrisation {
    /// With the invariants of the algebra's cubic.
    pub quartic: Quartic,
    /// The coefficients of x², xz and z² in a u(x, z) with G(x, z) = u²·N(ξ)/ξ.
    pub quadratic: [Vector; 3],
    /// They span over Z a lattice in K² on which the quartic is minimal outside S.
    pub generators: Vec<Plane>,
    /// For each infinite place of K, the form for which the quartic is reduced.
    pub forms: Vec<Hermitian>,
}

pub fn parametrise(
    algebra: &CubicAlgebra,
    class: &Class,
    cancel: &Cancel,
) -> Result<Parametrisation, Unable> {
    let (conic, k) = (Conic::new(algebra, class), &*algebra.base);
    let mut lattice = conic.unimodular_lattice(class)?;
    let images = lattice.reduce(&conic.metric())?;
    let vectors: Vec<Vector> = lattice.rows.iter().map(|row| algebra.vector(row)).collect();
    let zero = match conic.square_value(&lattice, &images) {
        Some(vector) => conic.zero_beside(vector, &vectors)?,
        None => conic.zero_by_sieve(&lattice, &images, cancel)?,
    };

    let [i, j] = complete(&zero, &vectors, k)?;
    let (first, second) = (&vectors[i], &vectors[j]);
    let duals = [cross(second, &zero, k), cross(&zero, first, k)];
    let inverse = k
        .inv(&dot(&duals[0], first, k))
        .or_unable("a basis is dependent")?;
    let duals = duals.map(|dual| dual.map(|x| k.mul(&x, &inverse)));
    let quadratic = conic
        .quadratic(&zero, first, second)
        .map(|u| u.map(|x| k.mul(&x, &inverse)));

    // The sieve's zero may be beyond the range of double precision, and only its direction counts.
    let scale = Rational::from(1) >> zero.iter().map(Element::bits).max().unwrap_or(0);
    let zero = Poly::new(zero.map(|x| x.scale(&scale)), k);
    let zero_conjugates = algebra.conjugates_of_parts(&algebra.absolute(&zero))?;
    let [first, second] = [i, j].map(|index| algebra.conjugates(&lattice.rows[index]));
    let [zero, first, second] = [zero_conjugates, first?, second?].map(|x| conic.diagonalise(x));
    Ok(Parametrisation {
        quartic: conic
            .quartic(&quadratic)
            .or_unable("a class is a zero divisor")?,
        quadratic,
        generators: vectors
            .iter()
            .map(|v| duals.each_ref().map(|dual| dot(dual, v, k)))
            .collect(),
        forms: (0..zero.len())
            .map(|v| hermitian(zero[v], first[v], second[v]))
            .collect(),
    })
}

struct Conic<'a> {
    algebra: &'a CubicAlgebra,
    k: &'a NumberField,
    /// The coefficient of e² in eⁱ/ξ.
    moments: Vec<Element>,
    /// 1/√(ξc′(e)). With the conjugates scaled by these, Q is a sum of three squares.
    scales: Conjugates,
}

impl<'a> Conic<'a> {
    fn new(algebra: &'a CubicAlgebra, class: &Class) -> Self {
        let k = &*algebra.base;
        let scales = class.conjugates.iter().zip(&algebra.derivative);
        Self {
            algebra,
            k,
            moments: algebra.moments(&class.inverse, 6),
            scales: scales
                .map(|(x, y)| [0, 1, 2].map(|i| (x[i].sqrt() * y[i].sqrt()).finv()))
                .collect(),
        }
    }

    /// The linear form B(eˢu, ·).
    fn polar(&self, u: &Vector, shift: usize) -> Vector {
        [0, 1, 2].map(|i| dot(u, &self.moments[i + shift..], self.k))
    }

    /// Q(u).
    fn value(&self, u: &Vector) -> Element {
        dot(&self.polar(u, 0), u, self.k)
    }

    /// Q(a), B(a, b) and Q(b).
    fn binary_form(&self, a: &Vector, b: &Vector) -> [Element; 3] {
        let polar = self.polar(a, 0);
        [
            dot(&polar, a, self.k),
            dot(&polar, b, self.k),
            dot(&self.polar(b, 0), b, self.k),
        ]
    }

    fn diagonalise(&self, mut conjugates: Conjugates) -> Conjugates {
        let pairs = conjugates
            .iter_mut()
            .flatten()
            .zip(self.scales.iter().flatten());
        pairs.for_each(|(x, scale)| *x *= scale);
        conjugates
    }

    /// Σ |σ(u²/ξc′(e))|, which bounds the conjugates of Q(u).
    fn metric(&self) -> impl Metric {
        self.algebra.metric(&self.scales)
    }

    /// With ξ𝔣 = 𝔞²𝔟 and 𝔟 squarefree, the dual of 𝔞 under B is 𝔞𝔟. The lattice lies halfway.
    fn unimodular_lattice(&self, class: &Class) -> Result<Lattice, Unable> {
        let algebra = self.algebra;
        let (mut congruences, mut defective) = (Vec::from_iter(&class.cofactors), Vec::new());
        for (bad, valuation) in algebra.bad_primes.iter().zip(&class.valuations) {
            let valuation = valuation + bad.conductor % 2;
            congruences.extend(bad.levels[..valuation as usize / 2].iter().flatten());
            if valuation % 2 == 1 && !defective.contains(&bad.below) {
                defective.push(bad.below);
            }
        }
        let mut lattice = algebra
            .half_conductor
            .clone()
            .restrict(congruences, &self.metric())?;
        for below in defective {
            let prime = &algebra.base_primes[below];
            let polar = self.polar(&self.isotropic_modulo(&lattice, prime)?, 0);
            let values = lattice
                .rows
                .iter()
                .map(|row| dot(&polar, &algebra.vector(row), self.k));
            lattice.deepen(self.k, prime, &values.collect::<Vec<_>>(), 1);
        }
        Ok(lattice)
    }

    /// Where B has a simple pole on the lattice, its polar part has rank 2. It has a zero outside
    /// its radical, because the conic has points over the completion.
    fn isotropic_modulo(&self, lattice: &Lattice, prime: &PrimeIdeal) -> Result<Vector, Unable> {
        let k = self.k;
        let r =
            &ResidueField::new(k, prime).or_unable("a conic has bad reduction at a huge prime")?;
        let mut random = fastrand::Rng::with_seed(1);
        let mut draw = || {
            let coefficients: Vec<i64> = lattice.rows.iter().map(|_| random.i64(0..2)).collect();
            self.algebra.vector(&lattice.combination(&coefficients))
        };
        for _ in 0..MAX_RANDOM_PAIRS {
            let (first, second) = (draw(), draw());
            let form = self.binary_form(&first, &second);
            if !form.iter().any(|x| prime.valuation(x) == Some(-1)) {
                continue;
            }
            let form = prime.primitive(k, &form);
            let [a, b, c] = [0, 1, 2].map(|i| r.reduce(&form[i]));
            if r.square(&b) == r.mul(&a, &c) {
                continue;
            } else if r.is_zero(&a) {
                return Ok(first);
            }
            let root = r.roots(&Poly::new([c, r.times(2, &b), a], r)).pop();
            let root = r.lift(&root.or_unable("a conic has no local point")?);
            return Ok(combine(&[(&root, &first), (&k.one(), &second)], k));
        }
        Err(Unable::failed("a class does not have square norm"))
    }

    /// One of the first short vectors at which Q is a square, in a small field.
    fn square_value(&self, lattice: &Lattice, images: &[Vec<f64>]) -> Option<Vector> {
        let (k, rounding) = (self.k, &self.algebra.base_rounding);
        let frame = GramSchmidtFrame::new(images).filter(|_| k.degree() <= SMALL_DEGREE)?;
        frame.find_short(MAX_SHORT_VECTORS, |coefficients| {
            let image = combination(coefficients.iter().map(|&c| c as f64), images);
            let root = rounding.square_root(&Vec::from_iter(plane::values_of(k, &image)))?;
            let vector = self.algebra.vector(&lattice.combination(coefficients));
            (self.value(&vector) == k.square(&root)).then_some(vector)
        })
    }

    /// A zero of Q in the plane orthogonal to a vector at which Q is a square.
    fn zero_beside(&self, vector: Vector, vectors: &[Vector]) -> Result<Vector, Unable> {
        let (k, rounding) = (self.k, &self.algebra.base_rounding);
        let polar = self.polar(&vector, 0);
        let value = dot(&polar, &vector, k);
        if k.is_zero(&value) {
            return Ok(vector);
        }
        let project =
            |w: &Vector| combine(&[(&value, w), (&k.neg(&dot(&polar, w, k)), &vector)], k);
        let [first, second] = complete(&vector, vectors, k)?.map(|i| project(&vectors[i]));
        let [a, b, c] = self.binary_form(&first, &second);
        if k.is_zero(&a) {
            return Ok(first);
        }
        let discriminant = k.div(&k.sub(&k.square(&b), &k.mul(&a, &c)), &k.square(&value));
        let root = rounding.exact_square_root(k, &discriminant.or_unable("a value is zero")?)?;
        let root = k.mul(
            &root.or_unable("a class does not have square norm")?,
            &value,
        );
        Ok(integral(&combine(
            &[(&k.sub(&root, &b), &first), (&a, &second)],
            k,
        )))
    }

    /// A zero of Q on the line through v and the normal of v and u, where Q(u) is a square.
    fn zero_by_sieve(
        &self,
        lattice: &Lattice,
        images: &[Vec<f64>],
        cancel: &Cancel,
    ) -> Result<Vector, Unable> {
        let (k, algebra) = (self.k, self.algebra);
        let sieve = Sieve {
            field: k,
            rounding: &algebra.base_rounding,
            primes: algebra.conic_primes()?,
            cancel,
        };
        let SquareProduct { axis, factors } = sieve.square_product(images)?;
        let vector = |coefficients: &Vec<i64>| algebra.vector(&lattice.combination(coefficients));
        let (v, factors) = (vector(&axis), Vec::from_iter(factors.iter().map(vector)));
        let Some((first, rest)) = factors.split_first() else {
            return k
                .is_zero(&self.value(&v))
                .then_some(v)
                .or_unable("a conic is too large");
        };
        let u = rest.chunks(2).fold(first.clone(), |u, pair| {
            self.compose(&u, &pair[0], &pair[1])
        });
        let normal = cross(&self.polar(&u, 0), &self.polar(&v, 0), k);
        let square = k.div(&k.neg(&self.value(&normal)), &self.value(&v));
        let root = k.sqrt(&square.or_unable("a value is zero")?)?;
        let root = root.or_unable("the sieve's product is no square")?;
        Ok(integral(&combine(&[(&k.one(), &normal), (&root, &v)], k)))
    }

    /// For three vectors of one plane, a fourth at which Q is the product of its values at them.
    fn compose(&self, a: &Vector, b: &Vector, c: &Vector) -> Vector {
        let (k, [at_b, at_c]) = (self.k, [b, c].map(|w| self.polar(w, 0)));
        let [bc, ac, ab] = [dot(&at_b, c, k), dot(&at_c, a, k), dot(&at_b, a, k)];
        combine(&[(&bc, a), (&k.neg(&ac), b), (&ab, c)], k)
    }

    /// Q(w)u₀ − 2B(u₀, w)w, the second zero on the line from u₀ to w = x·first + z·second.
    fn quadratic(&self, zero: &Vector, first: &Vector, second: &Vector) -> [Vector; 3] {
        let (k, polar) = (self.k, self.polar(zero, 0));
        let [a, b, c] = self.binary_form(first, second);
        let [s, t] = [first, second].map(|w| k.times(-2, &dot(&polar, w, k)));
        [
            combine(&[(&a, zero), (&s, first)], k),
            combine(&[(&k.times(2, &b), zero), (&t, first), (&s, second)], k),
            combine(&[(&c, zero), (&t, second)], k),
        ]
    }

    /// On the conic, u²N(ξ)/ξ = 4q·(X − e).
    fn quartic(&self, quadratic: &[Vector; 3]) -> Option<Quartic> {
        let (k, t) = (self.k, &self.moments);
        let polars = quadratic.each_ref().map(|u| self.polar(u, 1));
        let term = |i: usize, j: usize| dot(&polars[i], &quadratic[j], k);
        let twice = |i: usize, j: usize| k.times(2, &term(i, j));
        let quartic = Quartic([
            term(0, 0),
            twice(0, 1),
            k.add(&term(1, 1), &twice(0, 2)),
            twice(1, 2),
            term(2, 2),
        ]);
        // The determinant of B is −1/N(ξ).
        let determinant = dot(&cross(&t[0..], &t[1..], k), &t[2..], k);
        Some(quartic.scale(&k.inv(&k.times(4, &determinant))?, k))
    }
}

/// The length of the conic's point u(x, z), as a form in (x, z). For a unit vector u₀ it is
/// |w|² − |⟨w, u₀⟩|² + |B(u₀, w)|².
fn hermitian(zero: [Complex64; 3], first: [Complex64; 3], second: [Complex64; 3]) -> Hermitian {
    let inner = |a: &[Complex64], b: &[Complex64]| {
        a.iter()
            .zip(b)
            .map(|(x, y)| x * y.conj())
            .sum::<Complex64>()
    };
    let largest = zero.iter().map(|x| x.norm()).fold(0.0, f64::max);
    let zero = zero.map(|x| x / largest);
    let zero = zero.map(|x| x / inner(&zero, &zero).re.sqrt());
    let [first, second] = [first, second].map(|w| {
        let [x, y, z] = [0, 1, 2].map(|i| w[i] - inner(&w, &zero) * zero[i]);
        [x, y, z, inner(&w, &zero.map(|x| x.conj()))]
    });
    let ratio = inner(&second, &first) / inner(&first, &first);
    let rest = [0, 1, 2, 3].map(|i| second[i] - ratio * first[i]);
    let alpha = (inner(&first, &first).re / inner(&rest, &rest).re).powf(0.25);
    Hermitian {
        alpha,
        beta: ratio * alpha,
    }
}

/// The first two of the spanning vectors that make a basis over K with the given one.
fn complete(given: &Vector, vectors: &[Vector], k: &NumberField) -> Result<[usize; 2], Unable> {
    let mut normals = vectors.iter().map(|v| cross(given, v, k)).enumerate();
    let first = normals.find(|(_, normal)| !normal.iter().all(|x| k.is_zero(x)));
    let both = first.and_then(|(i, normal)| {
        Some([
            i,
            vectors
                .iter()
                .position(|v| !k.is_zero(&dot(&normal, v, k)))?,
        ])
    });
    both.or_unable("a lattice does not span F")
}

/// A multiple without denominators.
fn integral(vector: &Vector) -> Vector {
    let cleared = clear_denominators(vector);
    [0, 1, 2].map(|i| cleared[i].clone())
}

fn dot(a: &[Element], b: &[Element], k: &NumberField) -> Element {
    let terms = a.iter().zip(b).map(|(x, y)| k.mul(x, y));
    terms
        .reduce(|x, y| k.add(&x, &y))
        .unwrap_or_else(|| k.zero())
}

fn cross(a: &[Element], b: &[Element], k: &NumberField) -> Vector {
    [(1, 2), (2, 0), (0, 1)].map(|(i, j)| k.sub(&k.mul(&a[i], &b[j]), &k.mul(&a[j], &b[i])))
}

/// Σ scalar · vector.
pub fn combine(terms: &[(&Element, &Vector)], k: &NumberField) -> Vector {
    [0, 1, 2].map(|i| {
        terms
            .iter()
            .fold(k.zero(), |sum, (x, v)| k.add(&sum, &k.mul(x, &v[i])))
    })
}
