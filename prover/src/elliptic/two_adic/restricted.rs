//! The pairing restricted at 2, on one disc: it rules out the Selmer classes that fall into its span.

use super::criterion::KnownCurve;
use super::disc::Span;
use super::logarithms::{LocalGroup, LocalPoint};
use crate::arith::unable::{Cancel, Unable};
use crate::arith::{Bits, Echelon};
use crate::elliptic::coverings::{Duals, MatrixProof};
use crate::fields::Element;
use g2cert_check::certificate::v2::{Algebraic, Int, Restricted, RestrictedClass, Spanning};

/// Each dual halves the chance that a class survives. After this many in vain, it is hopeless.
const MAX_IDLE_DUALS: usize = 6;
/// The quartics needed grow like the square of the number of classes.
const MAX_CLASSES: usize = 6;

/// Why no new point of E(K) lies in a span.
#[derive(Clone)]
pub(crate) struct Restriction {
    /// For each class, π(T).
    pub(super) images: Vec<LocalPoint>,
    pub(super) entries: Vec<Spanning>,
    pub proof: MatrixProof,
}

impl Restriction {
    /// `classes` are a basis of the Selmer classes in the span, modulo the `known` ones.
    pub(super) fn new(
        curve: &KnownCurve,
        group: &LocalGroup,
        span: &Span,
        [classes, known]: [&[u64]; 2],
        duals: &mut Duals,
        cancel: &Cancel,
    ) -> Result<Self, Unable> {
        if classes.len() > MAX_CLASSES {
            return Err(Unable::failed(format!(
                "{} classes without a point pass the test at 2",
                classes.len()
            )));
        }
        let (mut images, mut entries) = (Vec::new(), Vec::new());
        for &class in classes {
            let x = duals.image_of_point(class, cancel)?;
            let image = group.point(&curve.curve.base, &curve.curve.polynomial, x)?;
            entries.push(span.entry_of_half(group, &image.logarithm.value)?);
            images.push(image);
        }
        let sum = |entry: &Spanning| Bits::from_iter(entry.sum.iter().copied());
        let spanning: Vec<Bits> = span.entries.iter().map(sum).collect();
        let (mut columns, mut useful, mut idle) = (Echelon::default(), Vec::new(), 0);
        for dual in duals.candidates(&spanning, classes, known, cancel)? {
            let products = match duals.products(classes, &dual, cancel) {
                // A quartic that cannot be built costs only its dual.
                Err(Unable::Failed(_)) => Vec::new(),
                products => products?,
            };
            let values = products
                .iter()
                .zip(&entries)
                .map(|(product, entry)| product ^ dual.at(&sum(entry)));
            let column: Bits = values
                .enumerate()
                .filter_map(|(i, bit)| bit.then_some(i))
                .collect();
            match columns.insert(&column) {
                true => useful.push(dual.class),
                false => idle += 1,
            }
            if useful.len() == classes.len() {
                let proof = duals.prove(classes, &useful, curve.factor)?;
                return Ok(Self {
                    images,
                    entries,
                    proof,
                });
            } else if idle == MAX_IDLE_DUALS + classes.len() {
                break;
            }
        }
        Err(Unable::failed(
            "a class without a point passes the test at 2, and the restricted pairing",
        ))
    }

    /// `ordinate` spells a local point's Y.
    pub(super) fn part(&self, ordinate: impl Fn(&Element) -> Algebraic) -> Restricted {
        let proof = self.proof.clone();
        let class = |(i, (covering, tangents)): (usize, _)| RestrictedClass {
            covering,
            ordinate: ordinate(&self.images[i].y),
            entry: self.entries[i].clone(),
            tangents,
        };
        Restricted {
            classes: proof.classes.into_iter().enumerate().map(class).collect(),
            duals: proof.duals,
            primes: proof.primes.into_iter().map(Int).collect(),
        }
    }
}
