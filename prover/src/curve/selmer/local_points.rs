//! Local points that span the image of the descent map at a place.

use super::discs::PrimeDiscs;
use super::dyadic_points::PointMender;
use super::quadratic_points::QuadraticPoints;
use super::{Jacobian, LocalImage, Point, real_abscissae};
use crate::arith::unable::{Cancel, Unable};
use crate::arith::{Bits, Echelon, Field, Poly};
use crate::fields::idempotents::Idempotents;
use crate::fields::{Element, NumberField, Place, PrimeIdeal, SquareClass};
use rug::Integer;

/// The search gives up after this many random abscissae.
const PATIENCE: usize = 200_000;

impl LocalImage {
    /// The class of the points with this u, within any mask, if the span lacks it.
    fn new_class(
        &self,
        jacobian: &Jacobian,
        u: &Poly<Element>,
        mask: Option<&Bits>,
    ) -> Result<Option<SquareClass>, Unable> {
        // Any nonzero v selects the formula for a point that is not of order 2.
        let point = Point {
            u: u.clone(),
            v: Poly::one(&*jacobian.base),
        };
        let Some(image) = jacobian.descent_map(&point) else {
            return Ok(None);
        };
        let class = jacobian.local_class(&self.place, &image)?;
        let class = mask.map(|mask| class.within(mask)).unwrap_or(class);
        Ok((!self.span.contains(class.bits())).then_some(class))
    }

    /// Keeps the point over x if its class is new. The caller knows that f(x) is a square.
    fn offer(&mut self, jacobian: &Jacobian, x: &Element) -> Result<(), Unable> {
        let u = Poly::linear(x, &*jacobian.base);
        if let Some(class) = self.new_class(jacobian, &u, None)? {
            self.span.insert(class.bits());
            self.points.push(Point { u, v: Poly::zero() });
        }
        Ok(())
    }
}

pub fn image(jacobian: &Jacobian, place: &Place, cancel: &Cancel) -> Result<LocalImage, Unable> {
    let dimension = jacobian.local_dimension(place)?;
    let mut image = LocalImage {
        place: place.clone(),
        points: Vec::new(),
        span: Echelon::default(),
    };
    match place {
        _ if dimension == 0 => {}
        Place::Real => real_abscissae(jacobian)?
            .iter()
            .try_for_each(|x| image.offer(jacobian, x))?,
        Place::Prime(p) => search(jacobian, p, &mut image, cancel)?,
    }
    if image.points.len() != dimension {
        return Err(Unable::failed(format!(
            "too few local points were found at {place}"
        )));
    }
    Ok(image)
}

/// The bits of a square class of F ⊗ Q_p that lie over one prime of K, and the dimension of the
/// image there.
pub(super) fn share(jacobian: &Jacobian, prime: &PrimeIdeal) -> Result<(Bits, usize), Unable> {
    let (mut mask, mut primes_above) = (Bits::default(), 0);
    for component in &jacobian.components {
        let generator = component.embedding.apply(&prime.generator);
        for above in component.field().primes_over(&prime.p)?.iter() {
            mask = mask.shifted(above.class_dimension());
            if above.contains(&generator.numerators) {
                mask ^= &(0..above.class_dimension() as usize).collect();
                primes_above += 1;
            }
        }
    }
    let wild = if prime.p == 2 {
        jacobian.genus() * (prime.e * prime.f) as usize
    } else {
        0
    };
    Ok((mask, primes_above + wild - 1))
}

/// Finds points at each prime over p separately, since a random x is rarely a point at all of them.
fn search(
    jacobian: &Jacobian,
    p: &Integer,
    image: &mut LocalImage,
    cancel: &Cancel,
) -> Result<(), Unable> {
    let (k, discs) = (&*jacobian.base, &jacobian.discs[p]);
    let primes = k.primes_over(p)?;
    let is_point = |prime: &PrimeIdeal, x: &Element| {
        let value = jacobian.polynomial.evaluate(x, k);
        !k.is_zero(&value) && prime.local_class(k, &value).is_trivial()
    };
    let (mut rng, mut glue, mut quadratic) = (fastrand::Rng::with_seed(0), Glue::new(k, p)?, None);
    for (i, prime) in primes.iter().enumerate() {
        let (mask, dimension) = share(jacobian, prime)?;
        let goal = image.points.len() + dimension;
        let mender = PointMender::new(k, prime, &jacobian.polynomial);
        let far = mender
            .as_ref()
            .map(|_| PrimeDiscs::of_minimal_model(k, &jacobian.polynomial, prime));
        let far = far.transpose()?;
        for attempt in 0..PATIENCE {
            if image.points.len() >= goal {
                break;
            }
            cancel.check()?;
            let x = match &far {
                Some(far) if rng.bool() => far.sample(k, p, &mut rng),
                _ => k.mul(&jacobian.twist, &discs[i].sample(k, p, &mut rng)),
            };
            let mended = mender.as_ref().and_then(|mender| mender.mend(x.clone()));
            let x = mended.unwrap_or(x);
            if is_point(prime, &x)
                && image
                    .new_class(jacobian, &Poly::linear(&x, k), Some(&mask))?
                    .is_some()
            {
                let count = image.points.len();
                for x in glue
                    .approximations(i, &x)
                    .filter(|x| primes.iter().all(|prime| is_point(prime, x)))
                {
                    image.offer(jacobian, &x)?;
                    if image.points.len() > count {
                        break;
                    }
                }
            } else if jacobian.genus() == 2 && attempt >= 20 {
                let source = match &quadratic {
                    Some(source) => source,
                    None => quadratic.insert(QuadraticPoints::new(jacobian, p)?),
                };
                if let Some(u) = source.sample(&mut rng)
                    && let Some(class) = image.new_class(jacobian, &u, Some(&mask))?
                    && let Some(v) = source.witness(&u)?
                {
                    image.span.insert(class.bits());
                    image.points.push(Point { u, v });
                }
            }
        }
    }
    Ok(())
}

/// The Chinese remainder theorem for the primes over p.
struct Glue<'a> {
    k: &'a NumberField,
    p: &'a Integer,
    idempotents: Idempotents<'a>,
}

impl<'a> Glue<'a> {
    fn new(k: &'a NumberField, p: &'a Integer) -> Result<Self, Unable> {
        let idempotents = Idempotents::new(k, p)?;
        Ok(Self { k, p, idempotents })
    }

    /// Ever better approximations to x at prime i, which lie near ∞ at the others. So there they
    /// give a point of trivial class.
    fn approximations<'b>(
        &'b mut self,
        i: usize,
        x: &'b Element,
    ) -> impl Iterator<Item = Element> + use<'a, 'b> {
        let (k, p) = (self.k, self.p);
        let far = k.from_rational(
            &(
                1,
                if *p == 2 {
                    16.into()
                } else {
                    p.clone().square()
                },
            )
                .into(),
        );
        (1..11).map(move |level| {
            // The idempotent needs more digits than the result, as it multiplies poles.
            let idempotent = &self.idempotents.at_level(level + 3)[i];
            k.add(&far, &k.mul(idempotent, &k.sub(x, &far)))
                .truncate(p, 1 << level)
        })
    }
}
