//! A 2-covering, minimised and reduced.
//!
//! It is the lattice of the (x, z) that is minimised, not the quartic. So no ideal need be principal.

use super::class::Class;
use super::conic::{self, Hermitian};
use super::cubic_algebra::{CubicAlgebra, SharedPrime};
use super::local::Completion;
use super::quartic::{Plane, Quartic, determinant};
use crate::arith::matrix::Matrix;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Field, Poly};
use crate::fields::embeddings::place_weight;
use crate::fields::lattice::{Lattice, Metric, clear_denominators};
use crate::fields::{Element, NumberField, PrimeIdeal};
use num_complex::Complex64;
use rug::Integer;

/// The pairing divides by q(1, 0) and by ζ(q). At most this many points of P¹ would forbid that.
const SPECIAL_POINTS: usize = 4 + 6;

/// The quadratic twist by d of the curve Y² = c(X) of an algebra.
pub struct Twist {
    pub d: Element,
    /// The primes at which a covering's points may crowd into one residue class.
    pub uneven_primes: Vec<SharedPrime>,
}

impl Twist {
    /// The ideal of d is a square outside S.
    pub fn new(algebra: &CubicAlgebra, d: Element) -> Result<Self, Unable> {
        let k = &*algebra.base;
        let discriminant = algebra
            .cubic
            .discriminant(k)
            .or_unable("the cubic is zero")?;
        let mut primes = algebra.base_primes.clone();
        if !primes.iter().any(|prime| prime.p == 3) {
            primes.extend(SharedPrime::all_over(k, &[3.into()])?);
        }
        primes.retain(|prime| {
            let is_twisted = prime.valuation(&d).is_some_and(|v| v % 2 != 0);
            prime.p == 2
                || prime.norm() == 3
                || is_twisted
                || prime.valuation(&discriminant) > Some(1)
        });
        Ok(Self {
            d,
            uneven_primes: primes,
        })
    }
}

/// y² = q(x, z), in a basis of two short vectors of its lattice.
pub struct Covering {
    /// With exactly the invariants of the twisted curve.
    pub quartic: Quartic,
    /// A unit u of F with ζ(q) = u²·N(ξ)/ξ, as a polynomial in the algebra's e.
    pub root: Poly<Element>,
    /// The reduced lattice.
    pub basis: Vec<Plane>,
    pub gram: Matrix<f64>,
}

impl Covering {
    pub fn new(
        algebra: &CubicAlgebra,
        twist: &Twist,
        class: &Class,
        cancel: &Cancel,
    ) -> Result<Self, Unable> {
        let k = &*algebra.base;
        let conic = conic::parametrise(algebra, class, cancel)?;
        let (quartic, metric) = (conic.quartic.scale(&twist.d, k), metric(k, &conic.forms));
        let coordinates = clear_denominators(conic.generators.as_flattened());
        let rows = coordinates
            .chunks(2)
            .map(|pair| [&pair[0].numerators[..], &pair[1].numerators[..]].concat());
        let mut lattice = Lattice {
            rows: rows.collect(),
        };
        lattice.reduce(&metric)?;
        for prime in &twist.uneven_primes {
            minimise(k, prime, &quartic, &mut lattice)?;
        }
        let images = lattice.reduce(&metric)?;
        let vectors: Vec<Plane> = lattice.rows.iter().map(|row| plane(row)).collect();

        let [mut first, second] = best_pair(&images, k).map(|i| vectors[i].clone());
        let inverse = k
            .inv(&determinant(&first, &second, k))
            .or_unable("a lattice has rank 1")?;
        for _ in 0..=SPECIAL_POINTS {
            let ([x, z], [xx, xz, zz]) = (&first, &conic.quadratic);
            let value = conic::combine(
                &[(&k.square(x), xx), (&k.mul(x, z), xz), (&k.square(z), zz)],
                k,
            );
            let root = Poly::new(value, k).scale(&k.mul(&twist.d, &inverse), k);
            let quartic = quartic
                .in_basis(&first, &second, k)
                .scale(&k.square(&inverse), k);
            let is_unit = algebra.components.len() == 1
                || algebra
                    .ring()
                    .norm(&root)
                    .is_some_and(|norm| !k.is_zero(&norm));
            if is_unit && !k.is_zero(&quartic.0[0]) {
                let moved = |v: &Plane| {
                    [determinant(v, &second, k), determinant(&first, v, k)]
                        .map(|x| k.mul(&x, &inverse))
                };
                return Ok(Self {
                    quartic,
                    root,
                    basis: vectors.iter().map(moved).collect(),
                    gram: gram(&images),
                });
            }
            first = [0, 1].map(|i| k.add(&first[i], &second[i]));
        }
        Err(Unable::failed(
            "a covering has no basis in general position",
        ))
    }
}

fn plane(row: &[Integer]) -> Plane {
    let (x, z) = row.split_at(row.len() / 2);
    [Element::integral(x), Element::integral(z)]
}

/// Σ [K_v : R]·H_v, with two complex coordinates for each place.
fn metric<'a>(k: &'a NumberField, forms: &'a [Hermitian]) -> impl Metric + 'a {
    |row: &[Integer]| {
        let [x, z] = plane(row).map(|x| k.conjugates(&x));
        let (x, z) = (x?, z?);
        let place = |(v, form): (usize, &Hermitian)| {
            [form.alpha * x[v] + form.beta * z[v], z[v] / form.alpha]
                .map(|w| w * place_weight(k, v))
        };
        Ok(forms
            .iter()
            .enumerate()
            .flat_map(place)
            .flat_map(|w| [w.re, w.im])
            .collect())
    }
}

/// Scaled so that the first vector has length 1.
fn gram(images: &[Vec<f64>]) -> Matrix<f64> {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(x, y)| x * y).sum::<f64>();
    let unit = dot(&images[0], &images[0]);
    images
        .iter()
        .map(|a| images.iter().map(|b| dot(a, b) / unit).collect())
        .collect()
}

/// Passes to the sublattice in which most of the points over the completion are primitive.
fn minimise(
    k: &NumberField,
    prime: &PrimeIdeal,
    quartic: &Quartic,
    lattice: &mut Lattice,
) -> Result<(), Unable> {
    let Some(completion) = Completion::new(k, prime) else {
        return Ok(());
    };
    let vectors: Vec<Plane> = lattice.rows.iter().map(|row| plane(row)).collect();
    // The first vector that gives the elements' least valuation.
    let least = |elements: &[Element]| {
        prime
            .primitive(k, elements)
            .iter()
            .position(|x| !prime.contains(&x.numerators))
            .unwrap_or(0)
    };
    let against = |w: &Plane| {
        vectors
            .iter()
            .map(|v| determinant(v, w, k))
            .collect::<Vec<_>>()
    };
    let first = &vectors[least(vectors.as_flattened()) / 2];
    let second = &vectors[least(&against(first))];
    // A dual of the restricted pairing may have no point over 2.
    let median = completion.median(&quartic.in_basis(first, second, k));
    if let Some(disc) = median.filter(|disc| disc.depth > 0) {
        let [x, z] = disc.point(0, k);
        let centre = [0, 1].map(|i| k.add(&k.mul(&x, &first[i]), &k.mul(&z, &second[i])));
        lattice.deepen(k, prime, &against(&centre), disc.depth);
    }
    Ok(())
}

/// The two vectors whose span over O_K has the least index in the lattice. The primes of that
/// index are lost to the sieve, and are places of the pairing.
fn best_pair(images: &[Vec<f64>], k: &NumberField) -> [usize; 2] {
    let log_index = |[i, j]: [usize; 2]| {
        let logarithm = |(v, (a, b)): (usize, (&[f64], &[f64]))| {
            let [x, z, s, t] =
                [&a[..2], &a[2..], &b[..2], &b[2..]].map(|w| Complex64::new(w[0], w[1]));
            let (area, size) = (
                (x * t - z * s).norm(),
                (x.norm() + z.norm()) * (s.norm() + t.norm()),
            );
            // Vectors that are dependent over K have no index.
            if area < 1e-8 * size {
                f64::INFINITY
            } else {
                area.ln() * place_weight(k, v).powi(2)
            }
        };
        images[i]
            .chunks(4)
            .zip(images[j].chunks(4))
            .enumerate()
            .map(logarithm)
            .sum::<f64>()
    };
    let pairs = (0..images.len()).flat_map(|j| (0..j).map(move |i| [i, j]));
    let indexed = pairs.map(|pair| (log_index(pair), pair));
    indexed
        .min_by(|a, b| a.0.total_cmp(&b.0))
        .map_or([0, 0], |(_, pair)| pair)
}
