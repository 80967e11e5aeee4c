//! 2-descent on the Jacobian of y² = f(x), for monic f of degree 3 or 5 over a number field,
//! or a sextic over Q. It serves J over Q and each E over K.

mod discs;
mod dyadic_points;
mod jacobian;
mod local_points;
mod quadratic_points;
mod real_points;
mod relaxed;
mod scalars;
mod sextic_points;
mod subgroup;

pub(crate) use discs::elliptic_curve;
pub use jacobian::{Component, Jacobian, Point};
pub use real_points::real_abscissae;
pub use subgroup::Subgroup;

use crate::arith::bits::kernel;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Bits, Echelon};
use crate::fields::{Element, Place, SquareClass};
use jacobian::fingerprint;
use rug::Integer;
use scalars::{graded, kernel_bound, two_torsion};

/// The image of the descent map at one place.
pub struct LocalImage {
    pub place: Place,
    /// Local points whose classes are a basis, in the form of `certificate::LocalImage`.
    pub points: Vec<Point>,
    /// On a sextic it holds the local scalars, and a last bit gives a divisor's degree modulo 2.
    pub span: Echelon,
}

/// The 2-Selmer group. A class is a `u64` of coordinates in its basis, which has at most 24.
///
/// On a sextic this is the group modulo scalars, which misses the kernel of the descent map. One
/// more coordinate then tells the classes of degree 1 from those of J.
pub struct Selmer {
    /// In the basis of F(S,2), as [`Jacobian::basis_classes`] orders it.
    pub basis: Vec<Bits>,
    pub local_images: Vec<LocalImage>,
    /// Good primes which, with the places of the local images, tell the classes apart.
    pub separating_primes: Vec<Integer>,
    /// The dimension of the rational 2-torsion.
    pub two_torsion: usize,
    /// A class of degree 1, on a sextic that has one.
    odd_class: Option<Bits>,
    /// The classes of `Jacobian::scalars`, in the basis of F(S,2).
    scalars: Vec<Bits>,
    /// κ, which bounds the dimension of the descent map's kernel modulo 2.
    kernel: usize,
    /// The local classes at all those places of the basis, the odd class and the scalars.
    fingerprints: Echelon,
}

/// The unramified classes that lie in the local images.
struct Space {
    /// A basis of those of J.
    even: Vec<Bits>,
    /// On a sextic, one of degree 1.
    odd: Option<Bits>,
}

impl Space {
    fn within<'a>(
        jacobian: &Jacobian,
        local_images: impl IntoIterator<Item = &'a LocalImage>,
    ) -> Result<Self, Unable> {
        // On a sextic, one more coordinate stands for the degree.
        let degree_bit = jacobian.unramified_dimension();
        let width = degree_bit + usize::from(jacobian.is_sextic());
        let mut basis: Vec<Bits> = (0..width).map(Bits::unit).collect();
        for image in local_images {
            let mut classes = jacobian.basis_classes(&image.place)?;
            if jacobian.is_sextic() {
                classes = classes.iter().map(|class| graded(class, 0)).collect();
                classes.push(graded(&SquareClass::default(), 1));
            }
            let residue = |class: &Bits| SquareClass::product(class, &classes).modulo(&image.span);
            basis = kernel(&basis, |class| residue(class).into());
        }
        let odd = basis.iter().position(|class| class.get(degree_bit));
        let mut odd = odd.map(|index| basis.remove(index));
        if let Some(odd) = &mut odd {
            for class in basis.iter_mut().filter(|class| class.get(degree_bit)) {
                *class ^= odd;
            }
            odd.flip(degree_bit);
        }
        Ok(Self { even: basis, odd })
    }
}

impl Selmer {
    pub fn new(jacobian: &Jacobian, cancel: &Cancel) -> Result<Self, Unable> {
        let image = |place| match jacobian.is_sextic() {
            true => sextic_points::image(jacobian, place, cancel),
            false => local_points::image(jacobian, place, cancel),
        };
        let images: Result<_, _> = jacobian.places.iter().map(image).collect();
        Self::within(jacobian, images?)
    }

    /// The unramified classes that lie in these local images.
    pub fn within(jacobian: &Jacobian, local_images: Vec<LocalImage>) -> Result<Self, Unable> {
        let Space { even, odd } = Space::within(jacobian, &local_images)?;
        let all: Vec<Bits> = even.iter().chain(&odd).cloned().collect();
        let separating_primes = jacobian::separating_primes(&all, &jacobian.places, |place| {
            jacobian.basis_classes(place)
        })?;
        let mut selmer = Self {
            two_torsion: two_torsion(&jacobian.degrees()),
            basis: even,
            odd_class: odd,
            scalars: Vec::new(),
            kernel: 0,
            fingerprints: Echelon::default(),
            local_images,
            separating_primes,
        };
        selmer.fingerprints = selmer.fingerprints_of(jacobian, &all)?;
        if jacobian.is_sextic() {
            selmer.divide_by_scalars(jacobian, &all)?;
        }
        let dimension = selmer.dimension();
        if dimension > 24 {
            return Err(Unable::failed(format!(
                "a Selmer group has dimension {dimension}"
            )));
        }
        Ok(selmer)
    }

    /// Replaces the basis by one modulo the scalars. `all` is what the fingerprints were taken of.
    fn divide_by_scalars(&mut self, jacobian: &Jacobian, all: &[Bits]) -> Result<(), Unable> {
        for scalar in jacobian.scalars() {
            let coordinates = self.coordinates(jacobian, &jacobian.constant(&scalar))?;
            let coordinates = coordinates.or_unable("a scalar lies outside the Selmer group")?;
            self.scalars.push(coordinates.combine(all));
        }
        let mut span: Echelon = self.scalars.iter().cloned().collect();
        self.kernel = kernel_bound(&jacobian.degrees(), span.dimension() < self.scalars.len());
        self.basis.retain(|class| span.insert(class));
        let ordered = [self.coordinate_classes(), self.scalars.clone()].concat();
        self.fingerprints = self.fingerprints_of(jacobian, &ordered)?;
        Ok(())
    }

    fn fingerprints_of(&self, jacobian: &Jacobian, classes: &[Bits]) -> Result<Echelon, Unable> {
        let at_place = |place| {
            let local = jacobian.basis_classes(&place)?;
            let product = |class| SquareClass::product(class, &local);
            Ok(classes.iter().map(product).collect())
        };
        let local: Vec<Vec<_>> = self.places().map(at_place).collect::<Result<_, Unable>>()?;
        let fingerprint = |i: usize| fingerprint(local.iter().map(|classes| &classes[i]));
        Ok((0..classes.len()).map(fingerprint).collect())
    }

    /// What the bits of a class select: the basis, and then any odd class.
    fn coordinate_classes(&self) -> Vec<Bits> {
        self.basis.iter().chain(&self.odd_class).cloned().collect()
    }

    pub fn dimension(&self) -> usize {
        self.basis.len()
    }

    /// The bound on the rank.
    pub fn rank(&self) -> usize {
        (self.dimension() + self.kernel).saturating_sub(self.two_torsion)
    }

    /// The classes that a rational point of C may have.
    pub(crate) fn twist_classes(&self) -> std::ops::Range<u64> {
        let count = 1 << self.dimension();
        match (self.scalars.is_empty(), &self.odd_class) {
            (true, _) => 0..count,
            (false, Some(_)) => count..2 * count,
            (false, None) => 0..0,
        }
    }

    /// The places of the local images, then the separating primes.
    pub fn places(&self) -> impl Iterator<Item = Place> {
        let separating = self.separating_primes.iter().cloned().map(Place::Prime);
        self.local_images
            .iter()
            .map(|image| image.place.clone())
            .chain(separating)
    }

    /// The square classes at a place of the basis, and then of any odd class.
    pub(crate) fn basis_classes(
        &self,
        jacobian: &Jacobian,
        place: &Place,
    ) -> Result<Vec<SquareClass>, Unable> {
        let classes = jacobian.basis_classes(place)?;
        let product = |class| SquareClass::product(class, &classes);
        Ok(self.coordinate_classes().iter().map(product).collect())
    }

    /// For each component, the units whose product lies in the class.
    pub fn units(&self, jacobian: &Jacobian, class: u64) -> Vec<Bits> {
        jacobian.units(&Bits::from(class).combine(&self.coordinate_classes()))
    }

    /// The same for each of `Jacobian::scalars`.
    pub(crate) fn scalar_units(&self, jacobian: &Jacobian) -> Vec<Vec<Bits>> {
        let units = |class| jacobian.units(class);
        self.scalars.iter().map(units).collect()
    }

    /// The same for an element that lies in the Selmer group or has degree 1, with its scalar.
    pub(crate) fn units_of_element(
        &self,
        jacobian: &Jacobian,
        element: &[Element],
    ) -> Result<Vec<Bits>, Unable> {
        let coordinates = self.coordinates(jacobian, element)?;
        let coordinates = coordinates.or_unable("an element lies outside the Selmer group")?;
        let (mut span, mut classes) = (Echelon::default(), self.coordinate_classes());
        classes.extend(self.scalars.iter().filter(|c| span.insert(c)).cloned());
        Ok(jacobian.units(&coordinates.combine(&classes)))
    }

    fn coordinates(
        &self,
        jacobian: &Jacobian,
        element: &[Element],
    ) -> Result<Option<Bits>, Unable> {
        let fingerprint = jacobian.fingerprint(self.places(), element)?;
        Ok(self.fingerprints.coordinates(&fingerprint))
    }

    /// The class of an element of F, given by its nonzero components, that is known to lie in the
    /// Selmer group. For any other element the result is `None` or means nothing.
    pub fn class_of_element(
        &self,
        jacobian: &Jacobian,
        element: &[Element],
    ) -> Result<Option<u64>, Unable> {
        let width = self.dimension() + usize::from(self.odd_class.is_some());
        let without_scalars = |class: Bits| class.word() & ((1 << width) - 1);
        Ok(self.coordinates(jacobian, element)?.map(without_scalars))
    }

    /// The class of a global point.
    pub fn class_of(&self, jacobian: &Jacobian, point: &Point) -> Result<u64, Unable> {
        let image = jacobian
            .descent_map(point)
            .or_unable("a point meets a Weierstrass point")?;
        self.class_of_element(jacobian, &image)?
            .or_unable("a point lies outside the Selmer group")
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::arith::Field;
    use crate::curve::algebra::Algebra;

    fn algebra(g: [i32; 6], bad_primes: &[u32]) -> Algebra {
        let bad_primes: Vec<Integer> = bad_primes.iter().map(|&p| p.into()).collect();
        Algebra::new(&g.map(Integer::from), &bad_primes, &Cancel::default()).unwrap()
    }

    #[test]
    fn fingerprints_keep_long_classes_apart() {
        let at = |place: usize, bit: usize| {
            let mut classes = vec![SquareClass::default(); 3];
            classes[place] = Bits::unit(bit).into();
            fingerprint(classes.iter())
        };
        let span: Echelon = (0..3 * 135).map(|i| at(i % 3, i / 3)).collect();
        assert_eq!(span.dimension(), 3 * 135);
    }

    #[test]
    fn gordon_and_grants_jacobian_has_rank_one() {
        let algebra = algebra([0, 60, -112, 65, -14, 1], &[2, 3, 5]);
        let selmer = Selmer::new(&algebra.jacobian, &Cancel::default()).unwrap();
        assert_eq!((selmer.rank(), selmer.two_torsion), (1, 4));
    }

    #[test]
    fn the_first_theorem_has_the_papers_ranks() {
        let (algebra, cancel) = (
            algebra([256, 256, 64, -32, -4, 1], &[2, 17, 379]),
            &Cancel::default(),
        );
        assert_eq!(Selmer::new(&algebra.jacobian, cancel).unwrap().rank(), 2);
        let factor = &algebra.factors[0];
        let curve = factor.elliptic_curve(&algebra.bad_primes, cancel).unwrap();
        // The twists of the points over ∞, 0 and 4.
        let twists = [
            factor.field.one(),
            factor.at_omega(&[0.into(), (-1).into()]),
            factor.at_omega(&[4.into(), (-1).into()]),
        ];
        let ranks = twists.map(|d| Selmer::new(&curve.twist(&d), cancel).unwrap().rank());
        assert_eq!(ranks, [4, 3, 3]);
    }
}
