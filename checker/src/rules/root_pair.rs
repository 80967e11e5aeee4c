//! Φ = q·h over a field K, and the algebra F of h's resolvent cubic as a product of fields.

use super::algebra::{Algebra, Part, evaluate};
use super::model::Model;
use super::units::Units;
use crate::arith::bits::Span;
use crate::arith::cantor::Jacobian;
use crate::arith::integer::clear_denominators;
use crate::arith::linear::echelon_rational;
use crate::arith::order::Embedding;
use crate::arith::scalar::powers;
use crate::certificate::v2::ResolventFactor;
use crate::prelude::*;

faults! {
    NotIntegral breaks "root-pair": "ω is no algebraic integer",
    NotGenerator breaks "root-pair": "ω does not generate its field",
    MisshapenQ breaks "root-pair": "q is not monic of degree 2, or of degree 1 on a quintic model",
    NoFactor breaks "root-pair": "q does not divide g",
    OmegaNoRoot breaks "resolvent": "ω is no root of K's polynomial",
    XNoRoot breaks "resolvent": "X is no root of the resolvent cubic",
    WrongDegrees { degree: usize, n: usize }
        breaks "resolvent": "the fields' degrees add up to {degree}, not {n}",
    NotInjective { rank: usize, n: usize }
        breaks "resolvent": "F's image has dimension {rank}, not {n}",
    NoResolvent breaks "resolvent": "the pair of roots has no resolvent fields",
}

/// A field K = Q(ω), and a quadratic factor of Φ over it.
pub(crate) struct RootPair<'a> {
    pub units: &'a Units,
    /// ω in the field's own order.
    pub omega: Element,
    /// Z[ω], in whose basis K's elements are written unless they meet a place.
    pub order: Rc<Order>,
    /// q(x, 1), which is monic.
    pub q: Poly<Element>,
    /// g/q.
    pub h: Poly<Element>,
    resolvent: Vec<Part<'a>>,
}

/// The cubic of the Jacobian of y² = ax⁴ + bx³ + cx² + dx + e, where a may be zero.
pub(crate) fn resolvent_cubic(quartic: &Poly<Element>) -> Poly<Element> {
    let [e, d, c, b, a] = &quartic.as_form();
    let constant = b * b * e + a * d * d - 4 * a * c * e;
    Poly::new([constant, b * d - 4 * a * e, c.clone(), a.integer(1)])
}

impl<'a> RootPair<'a> {
    pub fn check(data: &v2::RootPair, model: &Model, fields: &'a [Units]) -> Result<Self> {
        let units = item(fields, data.field, "field")?;
        let omega = units.field.element(&data.omega).at("omega")?;
        let minimal = omega.characteristic_polynomial();
        let (polynomial, denominator) = clear_denominators(&minimal);
        ensure!(denominator == 1, else NotIntegral);
        ensure!(minimal.is_squarefree(), else NotGenerator);
        let order = Order::monogenic(polynomial);

        let generator = order.generator();
        let q = Poly::new(data.quadratic.iter().map(|c| evaluate(c, &generator)));
        let least_degree = if model.is_sextic() { 2 } else { 1 };
        let monic = q.last() == Some(&generator.integer(1));
        ensure!(monic && (least_degree..=2).contains(&q.degree()), else MisshapenQ);
        let (h, remainder) = order.constants(&model.g).divide(&q);
        ensure!(remainder.is_empty(), else NoFactor);

        let pair = Self {
            units,
            omega,
            order,
            q,
            h,
            resolvent: Vec::new(),
        };
        pair.with_resolvent(&data.resolvent, fields)
    }

    /// A squarefree h over K = Q that is no factor of Φ. The `units` are those of Q, and q is 1.
    pub fn over_rationals(units: &'a Units, h: &[Rational]) -> Self {
        let order = Order::monogenic(vec![0.into(), 1.into()]);
        Self {
            units,
            omega: units.field.order.constant(0),
            q: Poly::new([order.constant(1)]),
            h: order.constants(h),
            order,
            resolvent: Vec::new(),
        }
    }

    pub fn with_resolvent(mut self, data: &[ResolventFactor], fields: &'a [Units]) -> Result<Self> {
        self.resolvent = each("resolvent", data, |x| self.part(x, fields))?;
        self.check_resolvent().at("resolvent")?;
        Ok(self)
    }

    /// Checks that the images of ω and X define a homomorphism out of F.
    fn part(&self, data: &ResolventFactor, fields: &'a [Units]) -> Result<Part<'a>> {
        let units = item(fields, data.field, "field")?;
        let omega = units.field.element(&data.omega).at("omega")?;
        let root = units.field.element(&data.root).at("root")?;
        let minimal = omega.order.constants(&self.order.polynomial);
        ensure!(minimal.at(&omega).is_zero(), else OmegaNoRoot);
        let embedding = Embedding::new(&self.order, &omega);
        let cubic = resolvent_cubic(&self.h).map(|c| embedding.apply(c));
        ensure!(cubic.at(&root).is_zero(), else XNoRoot);
        Ok(Part {
            units,
            embedding,
            root,
        })
    }

    /// Checks that the homomorphisms, if any, take the basis ωⁱXʲ of F to one of the product.
    fn check_resolvent(&self) -> Result<()> {
        if self.resolvent.is_empty() {
            return Ok(());
        }
        let n = 3 * self.order.degree();
        let degrees = self.resolvent.iter().map(|part| part.units.field.degree());
        let degree: usize = degrees.sum();
        ensure!(degree == n, else WrongDegrees { degree, n });
        let mut rows = vec![Vec::<Rational>::new(); n];
        for part in &self.resolvent {
            let omegas = powers(&self.order.generator(), self.order.degree());
            for (rows, omega) in rows.chunks_mut(3).zip(&omegas) {
                let mut image = part.embedding.apply(omega);
                for row in rows {
                    row.extend(image.coordinates());
                    image = image * &part.root;
                }
            }
        }
        let rank = echelon_rational(&rows).pivots.len();
        ensure!(rank == n, else NotInjective { rank, n });
        Ok(())
    }

    /// Whether this very item of the certificate's fields is a factor of F.
    pub fn has_resolvent_field(&self, units: &Units) -> bool {
        let mut parts = self.resolvent.iter();
        parts.any(|part| std::ptr::eq(part.units, units))
    }

    /// The map from Z[ω] to the field's own order.
    pub fn embedding(&self) -> Embedding {
        Embedding::new(&self.order, &self.omega)
    }

    /// δ_q, the norm of δ from K[θ]/q.
    pub fn norm(&self, delta: &[Rational]) -> Element {
        self.order.constants(delta).norm(&self.q)
    }

    /// The algebra of E, the Jacobian of y² = δ_q·h.
    pub fn algebra(&self, delta_q: &Element) -> Result<Algebra<'a>> {
        ensure!(!self.resolvent.is_empty(), else NoResolvent);
        let scaled = |part: &Part<'a>| Part {
            root: part.embedding.apply(delta_q) * &part.root,
            ..part.clone()
        };
        let f = resolvent_cubic(&self.h.scaled(delta_q));
        Ok(Algebra {
            curve: Jacobian { f },
            ground: Some(&self.units.field),
            parts: self.resolvent.mapped(scaled),
            scalars: Span::default(),
        })
    }
}
