//! F = K[X]/c, both as a product of number fields and as a space of dimension 3 over K.

use super::conic::ConicPrimes;
use crate::arith::matrix::transpose;
use crate::arith::poly::QuotientRing;
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Field, Poly};
use crate::curve::algebra::concatenate;
use crate::curve::selmer::{Component, Jacobian};
use crate::fields::embeddings::place_weight;
use crate::fields::lattice::{Congruence, Lattice, Metric};
use crate::fields::rounding::Rounding;
use crate::fields::{Element, LinearMap, NumberField, PrimeIdeal};
use g2cert_pari::call;
use num_complex::Complex64;
use rug::Integer;
use std::ops::{Deref, Range};
use std::sync::{Arc, OnceLock};

/// The coefficients of 1, e and e².
pub type Vector = [Element; 3];

/// For each infinite place of K, the images under its three extensions to F.
pub type Conjugates = Vec<[Complex64; 3]>;

/// One of the primes over a rational prime, which their field keeps.
#[derive(Clone)]
pub struct SharedPrime {
    primes: Arc<[PrimeIdeal]>,
    index: usize,
}

impl SharedPrime {
    pub fn all_over<'a>(
        field: &NumberField,
        rational: impl IntoIterator<Item = &'a Integer>,
    ) -> Result<Vec<Self>, Unable> {
        let mut all = Vec::new();
        for p in rational {
            let primes = field.primes_over(p)?;
            all.extend((0..primes.len()).map(|index| Self {
                primes: primes.clone(),
                index,
            }));
        }
        Ok(all)
    }
}

impl Deref for SharedPrime {
    type Target = PrimeIdeal;

    fn deref(&self) -> &PrimeIdeal {
        &self.primes[self.index]
    }
}

/// A prime of F over S.
pub struct BadPrime {
    pub component: usize,
    pub prime: SharedPrime,
    /// An index into the base primes.
    pub below: usize,
    /// The valuation of the conductor 𝔣 of O_K[e].
    pub conductor: u32,
    /// The congruences that lead on from half that valuation, one power of the prime at a time.
    pub levels: Vec<Vec<Congruence>>,
}

/// An embedding of F in C.
#[derive(Clone, Copy)]
struct Extension {
    component: usize,
    place: usize,
    conjugated: bool,
}

/// An integer of F is written as the coordinates in its components, end to end.
pub struct CubicAlgebra {
    pub base: Arc<NumberField>,
    pub base_rounding: Rounding,
    conic_primes: OnceLock<Result<ConicPrimes, Unable>>,
    /// c: monic, integral, and with a discriminant that is a unit outside S.
    pub cubic: Poly<Element>,
    pub components: Vec<Component>,
    /// The primes of K over S.
    pub base_primes: Vec<SharedPrime>,
    pub bad_primes: Vec<BadPrime>,
    /// The least ideal whose square divides 𝔣. Every conic's lattice lies in it.
    pub half_conductor: Lattice,
    /// c′(e).
    pub derivative: Conjugates,
    extensions: Vec<[Extension; 3]>,
    from_relative: LinearMap,
    to_relative: LinearMap,
}

impl CubicAlgebra {
    /// The algebra of the curve before it was twisted, whose conics are the same. Its classes may
    /// have valuations up to `max_valuation` over S.
    pub fn new(curve: &Jacobian, max_valuation: usize) -> Result<Self, Unable> {
        let untwisted = curve.twist(&curve.base.inv(&curve.twist).or_unable("a twist is zero")?);
        let Jacobian {
            base,
            polynomial: cubic,
            components,
            ..
        } = untwisted;
        let bad_primes = &curve.bad_primes;
        let monomial = |power: u64, i: usize| {
            let part = |c: &Component| {
                c.field().mul(
                    &c.field().pow(&c.root, power),
                    &c.embedding.apply(&base.basis_element(i)),
                )
            };
            concatenate(components.iter().map(part).collect::<Vec<_>>().iter())
        };
        let monomials: Vec<Element> = (0..3)
            .flat_map(|power| (0..base.degree()).map(move |i| monomial(power, i)))
            .collect();
        let from_relative = LinearMap::new(&monomials);
        let mut algebra = Self {
            to_relative: from_relative
                .inverse()
                .or_unable("the components do not make up F")?,
            from_relative,
            base_rounding: Rounding::new(&base),
            conic_primes: OnceLock::new(),
            base_primes: SharedPrime::all_over(&base, bad_primes)?,
            extensions: extensions(&base, &components)?,
            bad_primes: Vec::new(),
            half_conductor: Lattice::standard(monomials.len()),
            derivative: Vec::new(),
            base,
            cubic,
            components,
        };
        let derivative = algebra.absolute(&algebra.cubic.derivative(&*algebra.base));
        algebra.derivative = algebra.conjugates_of_parts(&derivative)?;
        let mut congruences = Vec::new();
        for (component, derivative) in derivative.iter().enumerate() {
            for prime in SharedPrime::all_over(algebra.components[component].field(), bad_primes)? {
                let mut bad = algebra.bad_prime(component, prime.clone(), derivative)?;
                let mut levels = prime.levels().map(|level| {
                    level
                        .into_iter()
                        .map(|c| algebra.widen(component, c))
                        .collect::<Vec<_>>()
                });
                congruences.extend(levels.by_ref().take(bad.conductor as usize / 2).flatten());
                bad.levels = levels.take(max_valuation.div_ceil(2)).collect();
                algebra.bad_primes.push(bad);
            }
        }
        // The weights of each class differ little from these.
        let scales: Conjugates = algebra
            .derivative
            .iter()
            .map(|triple| triple.map(|x| x.sqrt().finv()))
            .collect();
        let mut lattice = algebra
            .half_conductor
            .clone()
            .restrict(&congruences, &algebra.metric(&scales))?;
        lattice.reduce(&algebra.metric(&scales))?;
        algebra.half_conductor = lattice;
        Ok(algebra)
    }

    /// 𝔣 is c′(e) over the relative different.
    fn bad_prime(
        &self,
        component: usize,
        prime: SharedPrime,
        derivative: &Element,
    ) -> Result<BadPrime, Unable> {
        let Component {
            units, embedding, ..
        } = &self.components[component];
        let field = &units.field;
        let is_below = |low: &SharedPrime| {
            low.p == prime.p && prime.contains(&embedding.apply(&low.generator).numerators)
        };
        let below = self
            .base_primes
            .iter()
            .position(is_below)
            .or_unable("a prime of F lies over none of K")?;
        let low = &self.base_primes[below];
        let relative =
            different(field, &prime)? - i64::from(prime.e / low.e) * different(&self.base, low)?;
        let conductor = prime
            .valuation(derivative)
            .and_then(|v| u32::try_from(v - relative).ok());
        Ok(BadPrime {
            component,
            below,
            levels: Vec::new(),
            conductor: conductor.or_unable("the cubic is singular or not integral")?,
            prime,
        })
    }

    /// They are found when a conic first needs the sieve.
    pub fn conic_primes(&self) -> Result<&ConicPrimes, Unable> {
        let primes = self
            .conic_primes
            .get_or_init(|| ConicPrimes::new(&self.base));
        primes.as_ref().map_err(Unable::clone)
    }

    /// [F : Q].
    pub fn degree(&self) -> usize {
        3 * self.base.degree()
    }

    /// Where a component's coordinates stand.
    fn range(&self, component: usize) -> Range<usize> {
        let end = self.components[..=component]
            .iter()
            .map(|c| c.field().degree())
            .sum();
        end - self.components[component].field().degree()..end
    }

    /// A congruence on one component, as one on F.
    pub fn widen(&self, component: usize, mut congruence: Congruence) -> Congruence {
        congruence.form.resize(self.degree(), Integer::new());
        congruence.form.rotate_right(self.range(component).start);
        congruence
    }

    /// The conjugates times the scales, as six real coordinates for each place of K.
    pub fn metric(&self, scales: &Conjugates) -> impl Metric {
        |row: &[Integer]| {
            let mut image = Vec::with_capacity(6 * scales.len());
            for (v, (triple, scales)) in self.conjugates(row)?.iter().zip(scales.iter()).enumerate()
            {
                let scaled = [0, 1, 2].map(|i| triple[i] * scales[i] * place_weight(&self.base, v));
                image.extend(scaled.iter().flat_map(|x| [x.re, x.im]));
            }
            Ok(image)
        }
    }

    pub fn ring(&self) -> QuotientRing<'_, NumberField> {
        QuotientRing::new(&*self.base, &self.cubic).expect("the cubic is monic")
    }

    /// The coefficients of e² in an element times 1, e, e², ….
    pub fn moments(&self, element: &Poly<Element>, count: usize) -> Vec<Element> {
        let (k, ring) = (&*self.base, self.ring());
        let times_root = |x: &Poly<Element>| {
            let shifted = [k.zero()].into_iter().chain(x.iter().cloned());
            Some(ring.reduce(&Poly::new(shifted, k)))
        };
        let multiples = std::iter::successors(Some(element.clone()), times_root);
        multiples.take(count).map(|x| x.coefficient(2, k)).collect()
    }

    /// An integer of F in terms of e.
    pub fn vector(&self, coordinates: &[Integer]) -> Vector {
        self.vector_of(&Element::integral(coordinates))
    }

    fn vector_of(&self, concatenated: &Element) -> Vector {
        let (image, n) = (self.to_relative.apply(concatenated), self.base.degree());
        [0, 1, 2].map(|j| slice(&image, j * n..(j + 1) * n))
    }

    /// The element with these components, as a polynomial in e.
    pub fn relative(&self, parts: &[Element]) -> Poly<Element> {
        Poly::new(self.vector_of(&concatenate(parts.iter())), &*self.base)
    }

    /// The components of a polynomial in e of degree at most 2.
    pub fn absolute(&self, polynomial: &Poly<Element>) -> Vec<Element> {
        let image = self.from_relative.apply(&concatenate(
            [0, 1, 2]
                .map(|j| polynomial.coefficient(j, &*self.base))
                .iter(),
        ));
        (0..self.components.len())
            .map(|i| slice(&image, self.range(i)))
            .collect()
    }

    /// The conjugates of an integer of F.
    pub fn conjugates(&self, coordinates: &[Integer]) -> Result<Conjugates, Unable> {
        let parts =
            (0..self.components.len()).map(|i| Element::integral(&coordinates[self.range(i)]));
        self.conjugates_of_parts(&parts.collect::<Vec<_>>())
    }

    pub fn conjugates_of_parts(&self, parts: &[Element]) -> Result<Conjugates, Unable> {
        let images = self
            .components
            .iter()
            .zip(parts)
            .map(|(c, part)| c.field().conjugates(part));
        let images = images.collect::<Result<Vec<_>, _>>()?;
        let image = |Extension {
                         component,
                         place,
                         conjugated,
                     }| {
            let image: Complex64 = images[component][place];
            if conjugated { image.conj() } else { image }
        };
        Ok(self
            .extensions
            .iter()
            .map(|triple| triple.map(image))
            .collect())
    }
}

fn slice(a: &Element, range: Range<usize>) -> Element {
    Element::new(a.numerators[range].to_vec(), a.denominator.clone())
}

/// The valuation of the absolute different.
fn different(field: &NumberField, prime: &PrimeIdeal) -> Result<i64, Unable> {
    if !Integer::from(prime.e).is_divisible(&prime.p) {
        return Ok(i64::from(prime.e) - 1);
    }
    let different = call("_.diff", &[field.nf()])?;
    Ok(
        call("idealval", &[field.nf(), different.view(), prime.to_pari()])?
            .view()
            .small()?,
    )
}

/// Sorts the embeddings of F by their restrictions to K.
fn extensions(base: &NumberField, components: &[Component]) -> Result<Vec<[Extension; 3]>, Unable> {
    let below = base.basis_embeddings();
    let mut over = vec![Vec::new(); below.len()];
    for (
        component,
        Component {
            units, embedding, ..
        },
    ) in components.iter().enumerate()
    {
        let field = &units.field;
        let basis =
            (0..base.degree()).map(|i| field.conjugates(&embedding.apply(&base.basis_element(i))));
        let basis = basis.collect::<Result<Vec<_>, _>>()?;
        for (place, images) in transpose(&basis).iter().enumerate() {
            for conjugated in [false, true]
                .into_iter()
                .take(if place < field.real_places { 1 } else { 2 })
            {
                let image = |i: usize| {
                    if conjugated {
                        images[i].conj()
                    } else {
                        images[i]
                    }
                };
                let restricts_to = |row: &Vec<Complex64>| {
                    row.iter()
                        .enumerate()
                        .all(|(i, x)| (image(i) - x).norm() < 1e-6 * (1.0 + x.norm()))
                };
                if let Some(v) = below.iter().position(restricts_to) {
                    over[v].push(Extension {
                        component,
                        place,
                        conjugated,
                    });
                }
            }
        }
    }
    let triples = over
        .into_iter()
        .map(|extensions| extensions.try_into().ok());
    triples
        .collect::<Option<_>>()
        .or_unable("a place of K does not have three extensions")
}
