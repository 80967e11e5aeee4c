//! The criterion on one quotient: which discs it clears, and its part of the certificate.

use super::disc::{Branch, Span};
use super::dyadic::{content, divisibility, power_of_two, truncate};
use super::logarithms::{LocalGroup, LocalPoint};
use super::model::DyadicModel;
use super::restricted::Restriction;
use crate::arith::bits::kernel;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Bits, Field};
use crate::curve::Abscissa;
use crate::curve::algebra::Factor;
use crate::curve::selmer::{Jacobian, Point, Selmer};
use crate::elliptic::coverings::{Duals, complement};
use crate::fields::{Element, Place, SquareClass};
use g2cert_check::certificate::v2::{Algebraic, Disc, DyadicCurve};
use std::collections::BTreeMap;

/// What is known of a twist's elliptic curve E over K.
pub struct KnownCurve<'a> {
    pub factor: &'a Factor,
    pub curve: &'a Jacobian,
    pub selmer: &'a Selmer,
    /// A basis of Sel′, the kernel of the pairing.
    pub kernel: &'a [u64],
    /// As the certificate will list them.
    pub generators: &'a [Point],
}

/// What the criterion computes once for a curve and its known generators.
pub(crate) struct DyadicQuotient {
    pub(super) group: LocalGroup,
    /// Whether Sel′ is the whole Selmer group, and no quartics are to show its classes.
    pub whole_selmer: bool,
    /// What the restricted pairing made of the discs on which it was tried.
    pub restrictions: BTreeMap<Abscissa, Result<Restriction, Unable>>,
}

/// The criterion on one quotient.
pub(crate) struct Criterion<'a> {
    pub known: KnownCurve<'a>,
    pub dyadic: &'a DyadicQuotient,
}

/// A disc around a listed point that holds no other point of the twist.
pub(crate) struct ClearedDisc {
    branch: Branch,
    span: Span,
    restriction: Option<Restriction>,
    /// The least n that confines a point to it.
    pub depth: i64,
}

impl DyadicQuotient {
    pub fn new(known: &KnownCurve, whole_selmer: bool) -> Result<Self, Unable> {
        Ok(Self {
            group: known.local_group()?,
            whole_selmer,
            restrictions: BTreeMap::new(),
        })
    }
}

impl Criterion<'_> {
    /// The disc around the listed point over x, unless the criterion fails there.
    pub fn clear(&self, model: &DyadicModel, x: &Abscissa) -> Result<ClearedDisc, Unable> {
        let (known, group) = (&self.known, &self.dyadic.group);
        let branch = Branch::new(known.factor, &known.curve.twist, model, x)?;
        let span = Span::new(group, &branch.direction)?;
        let restriction = match known.has_nothing_new_in(&span, group)? {
            true => None,
            false => {
                let tried = self.dyadic.restrictions.get(x);
                Some(
                    tried
                        .or_unable("a class without a point passes the test at 2")?
                        .clone()?,
                )
            }
        };
        let further = restriction.as_ref().map_or(&[][..], |found| &found.entries);
        Ok(ClearedDisc {
            depth: span.depth(&known.factor.field, group, &branch, further)?,
            branch,
            span,
            restriction,
        })
    }

    /// What the restricted pairing needs for all the discs.
    pub fn duals(&self, cancel: &Cancel) -> Result<Duals, Unable> {
        let group = &self.dyadic.group;
        let points: Vec<_> = group
            .points
            .iter()
            .map(|point| &point.x)
            .zip(&group.classes)
            .collect();
        Duals::new(self.known.curve, self.known.selmer, &points, cancel)
    }

    /// Tries the restricted pairing on the disc over x. `known` are the classes of the known points.
    pub fn restrict(
        &self,
        model: &DyadicModel,
        x: &Abscissa,
        known: &[u64],
        duals: &mut Duals,
        cancel: &Cancel,
    ) -> Result<Restriction, Unable> {
        let (curve, group) = (&self.known, &self.dyadic.group);
        let branch = Branch::new(curve.factor, &curve.curve.twist, model, x)?;
        let span = Span::new(group, &branch.direction)?;
        let all = Vec::from_iter((0..curve.selmer.dimension()).map(|i| 1 << i));
        let classes = complement(known, curve.classes_in(&span, &all)?);
        Restriction::new(curve, group, &span, [&classes, known], duals, cancel)
    }

    /// What takes the points so far into the formal group that these discs' relations show.
    pub(super) fn multiplier<'a>(
        &self,
        discs: impl Iterator<Item = &'a ClearedDisc> + Clone,
    ) -> Result<i64, Unable> {
        let group = &self.dyadic.group;
        let restrictions = discs.clone().flat_map(|disc| &disc.restriction);
        let further = restrictions.clone().flat_map(|found| &found.entries);
        let entries = discs.flat_map(|disc| &disc.span.entries).chain(further);
        let pole = -content(entries.flat_map(|entry| &entry.coefficients).map(|a| &a.0)).min(0);
        let global = group
            .generators
            .iter()
            .map(|x| x.logarithm.doublings_for(3 + pole));
        let local = group.points.iter().map(|x| x.logarithm.doublings_for(3));
        // These logarithms are halved.
        let images = restrictions
            .flat_map(|found| &found.images)
            .map(|x| x.logarithm.doublings_for(4));
        let doublings = global.chain(local).chain(images).max().unwrap_or(0);
        let multiplier = (group.odd_multiplier * power_of_two(doublings))
            .numer()
            .to_i64();
        multiplier.or_unable("E's formal group has too large an index")
    }

    pub(super) fn part(&self, quotient: usize, multiplier: i64, precision: u32) -> DyadicCurve {
        let group = &self.dyadic.group;
        let local_point = |LocalPoint { x, y, .. }: &LocalPoint| {
            [self.known.factor.algebraic(x), self.ordinate(y, precision)]
        };
        DyadicCurve {
            quotient,
            generators: group.generators.iter().map(|x| x.index).collect(),
            local_points: group.points.iter().map(local_point).collect(),
            multiplier,
            whole_selmer: self.dyadic.whole_selmer,
        }
    }

    fn ordinate(&self, y: &Element, precision: u32) -> Algebraic {
        let digits = divisibility(y) + i64::from(precision);
        self.known.factor.algebraic(&truncate(y, digits))
    }

    pub(super) fn disc_part(
        &self,
        disc: &ClearedDisc,
        curve: usize,
        position: Vec<i64>,
        precision: u32,
    ) -> Disc {
        let factor = self.known.factor;
        Disc {
            position,
            curve,
            ordinate: factor.algebraic(&disc.branch.ordinate),
            slope: disc
                .branch
                .slope
                .as_ref()
                .map(|slope| factor.algebraic(slope)),
            spanning: disc.span.entries.clone(),
            restricted: disc
                .restriction
                .as_ref()
                .map(|found| found.part(|y| self.ordinate(y, precision))),
        }
    }
}

impl KnownCurve<'_> {
    /// Whether the known points account for all the classes of Sel′ that fall into the span.
    pub(super) fn has_nothing_new_in(
        &self,
        span: &Span,
        group: &LocalGroup,
    ) -> Result<bool, Unable> {
        let known = group.generators.len() + self.selmer.two_torsion;
        Ok(self.classes_in(span, self.kernel)?.len() <= known)
    }

    /// A basis of the combinations of these Selmer classes that fall into the span.
    fn classes_in(&self, span: &Span, classes: &[u64]) -> Result<Vec<u64>, Unable> {
        let basis = self
            .selmer
            .basis_classes(self.curve, &Place::Prime(2.into()))?;
        let outside = |class: &Bits| {
            SquareClass::product(class, &basis)
                .modulo(&span.classes)
                .into()
        };
        let classes = Vec::from_iter(classes.iter().map(|&class| Bits::from(class)));
        Ok(kernel(&classes, outside).iter().map(Bits::word).collect())
    }

    /// G, from the points that span the local image at 2.
    pub(super) fn local_group(&self) -> Result<LocalGroup, Unable> {
        let two = Place::Prime(2.into());
        let image = self
            .selmer
            .local_images
            .iter()
            .find(|image| image.place == two);
        let with_class = |point: &Point| {
            let k = &*self.curve.base;
            let (x, linear) = (k.neg(&point.u[0]), point.u.neg(k));
            let element: Vec<_> = self
                .curve
                .components
                .iter()
                .map(|c| c.evaluate(&linear))
                .collect();
            Ok((x, self.curve.local_class(&two, &element)?))
        };
        let points = image.iter().flat_map(|image| &image.points).map(with_class);
        let points = points.collect::<Result<Vec<_>, Unable>>()?;
        LocalGroup::new(
            &self.curve.base,
            &self.curve.polynomial,
            &points,
            self.generators,
        )
    }
}
