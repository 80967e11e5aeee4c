//! The local ingredients of the pairing: points on a quartic, and Hilbert symbols.

use super::cubic_algebra::SharedPrime;
use super::local::Completion;
use super::quartic::Quartic;
use super::real::real_candidates;
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Bits, Echelon, Field, Poly};
use crate::fields::idempotents::Idempotents;
use crate::fields::{Element, NumberField, PrimeIdeal};
use rug::{Integer, Rational};
use std::collections::BTreeSet;

/// Where the tree of discs is out of reach, about every second integer is a local point.
const MAX_PLAIN_TRIALS: i64 = 200;
/// The rarest class of norms is met about once in a few hundred trials.
const MAX_NORM_TRIALS: usize = 20_000;
/// A point over 2 is glued from those at the primes modulo 2 to the power 2 to this.
const GLUE_LEVEL: usize = 9;

/// A place of K. The complex ones never count.
pub enum Site {
    Real(usize),
    Finite(SharedPrime),
}

impl Site {
    /// The real places, and the primes over these rational ones.
    pub fn all_over(k: &NumberField, primes: &BTreeSet<Integer>) -> Result<Vec<Self>, Unable> {
        let finite = SharedPrime::all_over(k, primes)?
            .into_iter()
            .map(Self::Finite);
        Ok((0..k.real_places).map(Self::Real).chain(finite).collect())
    }

    /// Whether the element is a nonzero square in the completion.
    fn is_square(&self, k: &NumberField, a: &Element) -> Result<bool, Unable> {
        Ok(!k.is_zero(a)
            && match self {
                Self::Real(place) => !k.real_class(a)?.bits().get(*place),
                Self::Finite(prime) => prime.local_class(k, a).is_trivial(),
            })
    }
}

struct LocalPoint {
    x: Element,
    /// q(x, 1).
    value: Element,
}

/// A quartic with the witnesses that have been needed so far.
pub struct Witnesses {
    pub quartic: Quartic,
    points: Vec<LocalPoint>,
    /// For each prime over 2, the classes of the x² − a for x in `norms`. Empty until needed.
    norm_groups: Vec<Echelon>,
    pub norms: Vec<Element>,
}

impl Witnesses {
    pub fn new(quartic: Quartic) -> Self {
        Self {
            quartic,
            points: Vec::new(),
            norm_groups: Vec::new(),
            norms: Vec::new(),
        }
    }

    pub fn abscissae(&self) -> impl Iterator<Item = &Element> {
        self.points.iter().map(|point| &point.x)
    }

    /// The x of a point that is defined at every prime over 2, and whose image on E is not of
    /// order 2. It comes first from then on, so that `evaluate` takes it there.
    pub fn point_over_two(&mut self, k: &NumberField) -> Result<Element, Unable> {
        let (two, polynomial) = (Integer::from(2), self.quartic.polynomial(k));
        let sites: Vec<Site> = SharedPrime::all_over(k, [&two])?
            .into_iter()
            .map(Site::Finite)
            .collect();
        let fits = |point: &LocalPoint| {
            let is_defined = |site: &Site| site.is_square(k, &point.value) == Ok(true);
            sites.iter().all(is_defined) && !self.quartic.is_ramified_at(&point.x, k)
        };
        if let Some(point) = self.points.first().filter(|point| fits(point)) {
            return Ok(point.x.clone());
        }
        let first = |site| {
            candidates(k, site, &self.quartic)?
                .last()
                .or_unable("a disc is empty")
        };
        let parts = sites.iter().map(first).collect::<Result<Vec<_>, _>>()?;
        let glued = Idempotents::new(k, &two)?.glue(&parts, GLUE_LEVEL);
        let approximations = (1..1 << (GLUE_LEVEL - 1)).map(|digits| {
            // The last term keeps a special point from coming back.
            let x = k.add(
                &glued.truncate(&two, digits),
                &k.integer(&(Integer::from(1) << digits)),
            );
            let value = polynomial.evaluate(&x, k);
            LocalPoint { x, value }
        });
        let point = approximations
            .into_iter()
            .find(fits)
            .or_unable("no point over 2 was found on a quartic")?;
        self.points.insert(0, point);
        Ok(self.points[0].x.clone())
    }

    /// The value of a nonzero quadratic at the first local point where it does not vanish.
    pub fn evaluate(
        &mut self,
        k: &NumberField,
        site: &Site,
        gamma: &Poly<Element>,
    ) -> Result<Element, Unable> {
        let value_at = |point: &LocalPoint| -> Result<Option<Element>, Unable> {
            let value = site
                .is_square(k, &point.value)?
                .then(|| gamma.evaluate(&point.x, k));
            Ok(value.filter(|value| !k.is_zero(value)))
        };
        for point in &self.points {
            if let Some(value) = value_at(point)? {
                return Ok(value);
            }
        }
        let polynomial = self.quartic.polynomial(k);
        for x in candidates(k, site, &self.quartic)? {
            let point = LocalPoint {
                value: polynomial.evaluate(&x, k),
                x,
            };
            if let Some(value) = value_at(&point)? {
                self.points.push(point);
                return Ok(value);
            }
        }
        Err(Unable::failed("no local point was found on a quartic"))
    }

    /// Whether the Hilbert symbol (a, b) is −1, for the quartic's leading coefficient a.
    pub fn symbol(&mut self, k: &NumberField, site: &Site, b: &Element) -> Result<bool, Unable> {
        let a = &self.quartic.0[0];
        let prime = match site {
            Site::Real(_) => return Ok(!site.is_square(k, a)? && !site.is_square(k, b)?),
            Site::Finite(prime) => prime,
        };
        let (a, b) = (prime.local_class(k, a), prime.local_class(k, b));
        if prime.p != 2 {
            // At an odd prime a class has two bits.
            let (a, b) = (a.bits().word(), b.bits().word());
            let minus_one = u64::from(prime.norm().is_congruent_u(3, 4));
            return Ok((a & b & minus_one ^ a & b >> 1 ^ b & a >> 1) & 1 == 1);
        }
        let over_two = k.primes_over(&prime.p)?;
        for prime in &over_two[self.norm_groups.len()..] {
            let group = self.norm_group(k, prime)?;
            self.norm_groups.push(group);
        }
        let index = over_two
            .iter()
            .position(|other| other.beta == prime.beta)
            .or_unable("a prime is not K's")?;
        Ok(!a.is_trivial() && !self.norm_groups[index].contains(b.bits()))
    }

    /// Adds to the list until the x² − a span the norms from K_𝔭(√a), unless a is a square.
    fn norm_group(&mut self, k: &NumberField, prime: &PrimeIdeal) -> Result<Echelon, Unable> {
        let a = &self.quartic.0[0];
        if prime.local_class(k, a).is_trivial() {
            return Ok(Echelon::default());
        }
        let class = |x: &Element| Bits::from(prime.local_class(k, &k.sub(&k.square(x), a)));
        let mut group: Echelon = self.norms.iter().map(class).collect();
        // Beyond these sizes, x² − a is in the class of 1 or of −a.
        let (middle, e) = (
            prime.valuation(a).unwrap_or(0).div_euclid(2),
            i64::from(prime.e),
        );
        let uniformizer = prime.uniformizer(k);
        let size = |v: i64| {
            k.pow(
                &if v < 0 {
                    prime.pole()
                } else {
                    uniformizer.clone()
                },
                v.unsigned_abs(),
            )
        };
        let sizes: Vec<Element> = (middle - e..=middle + e + 1).map(size).collect();
        let mut random = fastrand::Rng::with_seed(1);
        for trial in 0..MAX_NORM_TRIALS {
            if group.dimension() + 1 == prime.class_dimension() as usize {
                return Ok(group);
            }
            // Every second x has the size of √a, where the most cancels.
            let size = &sizes[if trial % 2 == 0 {
                prime.e as usize
            } else {
                random.usize(..sizes.len())
            }];
            let x = k.mul(
                size,
                &Element::integral((0..k.degree()).map(|_| random.i32(-4..4))),
            );
            if group.insert(&class(&x)) {
                self.norms.push(x);
            }
        }
        Err(Unable::failed(
            "the norms from a quadratic extension were not spanned",
        ))
    }
}

/// Abscissae of which at least three should be those of local points.
fn candidates<'a>(
    k: &'a NumberField,
    site: &Site,
    quartic: &Quartic,
) -> Result<Box<dyn Iterator<Item = Element> + 'a>, Unable> {
    let prime = match site {
        Site::Finite(prime) => prime,
        Site::Real(place) => {
            let image = |c: &Element| Ok(k.conjugates(c)?[*place].re);
            let real = quartic
                .polynomial(k)
                .iter()
                .map(image)
                .collect::<Result<Vec<_>, Unable>>()?;
            let fractions = real_candidates(&real).filter_map(Rational::from_f64);
            return Ok(Box::new(fractions.map(|x| k.from_rational(&x))));
        }
    };
    let Some(completion) = Completion::new(k, prime) else {
        return Ok(Box::new((0..MAX_PLAIN_TRIALS).map(|x| k.small(x))));
    };
    let disc = completion
        .soluble_disc(quartic)
        .or_unable("a quartic has no local point")?;
    let points = (0..4).map(move |t| disc.point(t, k));
    Ok(Box::new(points.filter_map(|[x, z]| k.div(&x, &z))))
}
