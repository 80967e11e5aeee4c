//! A Jacobian together with the algebra F = K[x]/f in which its descent takes place.

use super::discs::{self, PrimeDiscs};
use crate::arith::bits::kernel;
use crate::arith::integer::primes_below;
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Bits, Field, Poly};
use crate::curve::{Cantor, Divisor};
use crate::fields::units::UnitGroup;
use crate::fields::{Element, LinearMap, NumberField, Place, SquareClass};
use rug::Integer;
use std::collections::BTreeMap;
use std::sync::Arc;

/// A point of a Jacobian over its base field.
pub type Point = Divisor<Element>;

/// A field factor of F.
#[derive(Clone)]
pub struct Component {
    pub units: Arc<UnitGroup>,
    /// From the base field K.
    pub embedding: LinearMap,
    /// e, the image of x.
    pub root: Element,
}

impl Component {
    pub fn field(&self) -> &NumberField {
        &self.units.field
    }

    /// The value at e of a polynomial over K.
    pub fn evaluate(&self, polynomial: &Poly<Element>) -> Element {
        polynomial
            .map(|c| self.embedding.apply(c), self.field())
            .evaluate(&self.root, self.field())
    }
}

/// The Jacobian of y² = f(x), with good reduction outside S. The model itself need not be minimal.
#[derive(Clone)]
pub struct Jacobian {
    pub base: Arc<NumberField>,
    /// f.
    pub polynomial: Poly<Element>,
    pub components: Vec<Component>,
    /// S.
    pub bad_primes: Vec<Integer>,
    /// The real place, S, and enough good primes for local conditions to force a square norm.
    pub places: Vec<Place>,
    /// The twisting element d: the roots of f are d times those of the untwisted polynomial.
    pub twist: Element,
    /// Where the untwisted polynomial's roots lie, at each of the places' primes.
    pub(super) discs: Arc<BTreeMap<Integer, Vec<PrimeDiscs>>>,
}

/// Good odd primes which, with the given places, tell apart the classes in the span of `basis`.
pub(super) fn separating_primes<C: AsRef<[SquareClass]>>(
    basis: &[Bits],
    places: &[Place],
    local_classes: impl Fn(&Place) -> Result<C, Unable>,
) -> Result<Vec<Integer>, Unable> {
    let (mut unseen, mut primes) = (basis.to_vec(), Vec::new());
    let further = primes_below(2000)
        .into_iter()
        .map(|p| Place::Prime(p.into()));
    for place in places.iter().cloned().chain(further) {
        if unseen.is_empty() {
            return Ok(primes);
        }
        let (classes, before) = (local_classes(&place)?, unseen.len());
        unseen = kernel(&unseen, |class| {
            SquareClass::product(class, classes.as_ref()).into()
        });
        primes.extend((unseen.len() < before && !places.contains(&place)).then(|| place.number()));
    }
    Err(Unable::failed(
        "no small primes tell the square classes apart",
    ))
}

/// Interleaves the classes at several places, whatever their lengths.
pub(super) fn fingerprint<'a>(classes: impl ExactSizeIterator<Item = &'a SquareClass>) -> Bits {
    let places = classes.len();
    let spread = |(place, class): (usize, &'a SquareClass)| {
        class.bits().ones().map(move |i| i * places + place)
    };
    classes.enumerate().flat_map(spread).collect()
}

/// The polynomial with the same leading coefficient whose roots are d times as large.
pub(super) fn with_roots_times(f: &Poly<Element>, d: &Element, k: &NumberField) -> Poly<Element> {
    let term = |(i, c)| k.mul(c, &k.pow(d, (f.degree() - i) as u64));
    Poly::new(f.iter().enumerate().map(term), k)
}

impl Jacobian {
    /// The polynomial is integral, and its discriminant is a unit outside S. It is monic of odd
    /// degree, or the sextic of a model.
    pub fn new(
        base: Arc<UnitGroup>,
        polynomial: Poly<Element>,
        components: Vec<Component>,
        bad_primes: &[Integer],
    ) -> Result<Self, Unable> {
        let mut places: Vec<Place> = [Place::Real]
            .into_iter()
            .chain(bad_primes.iter().cloned().map(Place::Prime))
            .collect();
        // A norm lies in K(S,2), so it is a square once it is one where those classes differ.
        let classes: Vec<Bits> = (0..base.unramified.len()).map(Bits::unit).collect();
        places.extend(
            separating_primes(&classes, &places, |place| base.basis_classes(place))?
                .into_iter()
                .map(Place::Prime),
        );
        places.sort();
        // The discs are those of a monic polynomial, whose roots are integral.
        let k = &*base.field;
        let leading = &polynomial[polynomial.degree()];
        let twist = k.inv(leading).or_unable("the polynomial is zero")?;
        let monic = with_roots_times(&polynomial.scale(&twist, k), leading, k);
        let discs = places[1..]
            .iter()
            .map(|place| Ok((place.number(), discs::over(k, &monic, &place.number())?)));
        Ok(Self {
            discs: Arc::new(discs.collect::<Result<_, Unable>>()?),
            twist,
            base: base.field.clone(),
            bad_primes: bad_primes.to_vec(),
            polynomial,
            components,
            places,
        })
    }

    /// The quadratic twist by d, which must have even valuation outside S.
    pub fn twist(&self, d: &Element) -> Self {
        let k = &*self.base;
        let component = |c: &Component| Component {
            root: c.field().mul(&c.root, &c.embedding.apply(d)),
            ..c.clone()
        };
        Self {
            polynomial: with_roots_times(&self.polynomial, d, k),
            components: self.components.iter().map(component).collect(),
            twist: k.mul(&self.twist, d),
            ..self.clone()
        }
    }

    pub fn genus(&self) -> usize {
        (self.polynomial.degree() - 1) / 2
    }

    /// Whether classes count only up to rational factors. See the module `scalars`.
    pub(crate) fn is_sextic(&self) -> bool {
        self.polynomial.degree() == 6
    }

    pub fn cantor(&self) -> Cantor<'_, NumberField> {
        Cantor {
            k: &self.base,
            f: &self.polynomial,
        }
    }

    /// (−1)^deg u · u(e) in each component, corrected at a point of order 2. `None` if the point
    /// has some but not all of its support at Weierstrass points. On a sextic it is scaled to have
    /// even valuations outside S.
    pub fn descent_map(&self, point: &Point) -> Option<Vec<Element>> {
        let k = &*self.base;
        let mut image = point.u.clone();
        if point.v.is_empty() {
            image = image.sub(&self.polynomial.quotient(&point.u, k)?, k);
        }
        if point.u.degree() % 2 == 1 {
            image = image.neg(k);
        }
        if self.is_sextic() {
            let denominators = point.u.iter().map(|c| &c.denominator);
            let common = denominators.fold(Integer::from(1), Integer::lcm);
            image = image.scale(&k.integer(&common), k);
        }
        self.components
            .iter()
            .map(|c| Some(c.evaluate(&image)).filter(|x| !c.field().is_zero(x)))
            .collect()
    }

    /// The square class in F ⊗ Q_v of an element given by its nonzero components.
    pub(crate) fn local_class(
        &self,
        place: &Place,
        element: &[Element],
    ) -> Result<SquareClass, Unable> {
        self.components.iter().zip(element).try_fold(
            SquareClass::default(),
            |class, (component, x)| {
                let field = component.field();
                Ok(class.followed_by(&field.local_class(place, x)?, field.class_dimension(place)?))
            },
        )
    }

    /// An element's square classes at several places, as one vector.
    pub(super) fn fingerprint(
        &self,
        places: impl Iterator<Item = Place>,
        element: &[Element],
    ) -> Result<Bits, Unable> {
        let classes = places.map(|place| self.local_class(&place, element));
        Ok(fingerprint(classes.collect::<Result<Vec<_>, _>>()?.iter()))
    }

    /// The degrees of the factors of f.
    pub(super) fn degrees(&self) -> Vec<usize> {
        let degree = |c: &Component| c.field().degree() / self.base.degree();
        self.components.iter().map(degree).collect()
    }

    /// For each component, the units whose product lies in this class of F(S,2).
    pub(crate) fn units(&self, class: &Bits) -> Vec<Bits> {
        let (mut selected, mut first) = (class.ones().peekable(), 0);
        let product = |component: &Component| {
            let (basis, mut product) = (&component.units.unramified, Bits::default());
            while let Some(i) = selected.next_if(|&i| i < first + basis.len()) {
                product ^= &basis[i - first];
            }
            first += basis.len();
            product
        };
        self.components.iter().map(product).collect()
    }

    /// The dimension of F(S,2).
    pub fn unramified_dimension(&self) -> usize {
        self.components
            .iter()
            .map(|c| c.units.unramified.len())
            .sum()
    }

    /// The square classes at a place of the basis of F(S,2), one component after the other.
    pub(crate) fn basis_classes(&self, place: &Place) -> Result<Vec<SquareClass>, Unable> {
        let mut classes: Vec<SquareClass> = Vec::new();
        for component in &self.components {
            let width = component.field().class_dimension(place)?;
            for class in &mut classes {
                *class = class.followed_by(&SquareClass::default(), width);
            }
            classes.extend(component.units.basis_classes(place)?.iter().cloned());
        }
        Ok(classes)
    }

    /// The dimension of the image of the descent map over K ⊗ Q_v, for f of odd degree.
    pub fn local_dimension(&self, place: &Place) -> Result<usize, Unable> {
        let count = |field: &NumberField| match place {
            Place::Real => Ok(field.real_places),
            Place::Prime(p) => field.primes_over(p).map(|primes| primes.len()),
        };
        let above = self
            .components
            .iter()
            .map(|c| count(c.field()))
            .sum::<Result<usize, _>>()?;
        let two_torsion = above - count(&self.base)?;
        Ok(match place {
            Place::Real => two_torsion / 2,
            Place::Prime(p) if *p == 2 => two_torsion + self.genus() * self.base.degree(),
            Place::Prime(_) => two_torsion,
        })
    }
}
