//! From a draft to the certificate that says it.

use super::bielliptic_route;
use super::draft::{Descent, Draft, Quotient, Settled, TwistDraft};
use super::elliptic_curves::UntwistedCurve;
use super::outcome::Options;
use crate::arith::encoding::{ints, rats};
use crate::arith::primality::primality_proofs;
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Poly, Rationals};
use crate::curve::algebra::{Algebra, Factor};
use crate::curve::selmer::{self, Component, Jacobian, Selmer};
use crate::elliptic::coverings::MAX_DEGREE;
use crate::fields::units::{LARGEST_ALONE, UnitGroup, inert_prime};
use crate::fields::{Element, Place};
use crate::sieve::Base;
use g2cert_check::certificate::v2::{
    self as certificate, Algebraic, Assumption, Certificate, InertPrime, Int, LargePrime,
    Saturation, Settlement,
};
use rug::{Integer, Rational};
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

impl Draft {
    /// The certificate's fields, in its order.
    pub fn fields(&self, options: &Options) -> Result<Vec<Arc<UnitGroup>>, Unable> {
        let mut parts = Parts::new(options);
        if let Some(descent) = &self.descent {
            parts.descent(self, descent)?;
        }
        Ok(parts.fields.into_iter().map(|(units, _)| units).collect())
    }

    pub fn certificate(
        &self,
        options: &Options,
        obstacles: Vec<certificate::Obstacle>,
    ) -> Result<Certificate, Unable> {
        let mut parts = Parts::new(options);
        let descent = self
            .descent
            .as_ref()
            .map(|descent| parts.descent(self, descent))
            .transpose()?;
        let needs_grh = parts.fields.iter().filter(|(units, _)| units.needs_grh());
        let mut certificate = Certificate {
            claim: self.model.curve.claim(&self.points(), options.twist_points),
            assumptions: needs_grh
                .map(|(units, _)| Assumption::Grh {
                    field: ints(&units.field.polynomial),
                })
                .collect(),
            large_primes: parts.large_primes.into_values().collect(),
            obstacles,
            descent,
            insoluble_at: None,
            bielliptic: None,
        };
        bielliptic_route::add_bound(self, &mut certificate);
        Ok(certificate)
    }
}

/// What the parts of a certificate share. It holds only what they use, so that no field is
/// assumed GRH for in vain.
#[derive(Default)]
struct Parts {
    /// Whether a settled twist also lists the elliptic curves that did not settle it.
    all_quotients: bool,
    /// Each with the primes that must be decomposed in it.
    fields: Vec<(Arc<UnitGroup>, BTreeSet<Integer>)>,
    /// The root pairs: on a quintic model one for each factor of A, and then those in use.
    pairs: Vec<(Arc<Factor>, Option<Arc<Jacobian>>)>,
    /// By the fields that they show irreducible.
    inert_primes: BTreeMap<usize, InertPrime>,
    jacobian_saturation: BTreeMap<u32, Saturation>,
    large_primes: BTreeMap<Int, LargePrime>,
}

impl Parts {
    fn new(options: &Options) -> Self {
        Self {
            all_quotients: options.survey.is_some(),
            ..Self::default()
        }
    }

    /// The field's index, once it is known to need these places.
    fn field(&mut self, units: &Arc<UnitGroup>, places: impl IntoIterator<Item = Place>) -> usize {
        let index = self
            .fields
            .iter()
            .position(|(known, _)| Arc::ptr_eq(known, units))
            .unwrap_or_else(|| {
                self.fields.push((units.clone(), BTreeSet::new()));
                self.fields.len() - 1
            });
        self.fields[index].1.extend(
            places
                .into_iter()
                .filter(|place| *place != Place::Real)
                .map(|place| place.number()),
        );
        index
    }

    fn add_saturation(&mut self, proofs: &[Saturation]) {
        self.jacobian_saturation
            .extend(proofs.iter().map(|proof| (proof.ell, proof.clone())));
    }

    fn add_primes(&mut self, proofs: &[LargePrime]) {
        self.large_primes
            .extend(proofs.iter().map(|proof| (proof.p.clone(), proof.clone())));
    }

    fn descent(
        &mut self,
        draft: &Draft,
        descent: &Descent,
    ) -> Result<certificate::Descent, Unable> {
        let algebra = &descent.algebra;
        self.add_primes(&descent.large_primes);
        for factor in &algebra.factors {
            self.field(
                &factor.units,
                descent
                    .selmer
                    .places()
                    .chain(descent.obstructions.iter().cloned()),
            );
        }
        let with_infinity = algebra.factors.iter().filter(|_| !algebra.is_sextic());
        self.pairs = with_infinity
            .map(|factor| (Arc::new(factor.clone()), None))
            .collect();
        let twists = draft
            .twists
            .iter()
            .map(|twist| self.twist(algebra, twist))
            .collect::<Result<_, _>>()?;
        let factors = algebra.factors.iter().map(|factor| certificate::Factor {
            field: self.field(&factor.units, []),
            omega: rats(&factor.omega.coordinates()),
        });
        let factors = factors.collect();
        let root_pairs = (0..self.pairs.len())
            .map(|index| self.root_pair(index))
            .collect();
        let witnesses: Vec<Integer> = self
            .fields
            .iter()
            .filter_map(|(units, _)| units.irreducibility_prime().cloned())
            .collect();
        self.add_primes(&primality_proofs(witnesses)?);
        let constant = |a: &Element| rats(&Poly::new(a.coordinates(), &Rationals));
        let mut jacobian = group(&descent.selmer, &draft.jacobian_generators, &constant);
        jacobian.saturation = self.jacobian_saturation.values().cloned().collect();
        Ok(certificate::Descent {
            model: draft.model.certificate(),
            bad_primes: ints(&algebra.bad_primes),
            fields: self
                .fields
                .iter()
                .map(|(units, places)| units.certificate(places))
                .collect::<Result<_, _>>()?,
            local_obstructions: descent
                .obstructions
                .iter()
                .map(|place| Int(place.number()))
                .collect(),
            scalars: descent.scalars.clone(),
            base: draft.base.as_ref().map(base),
            factors,
            root_pairs,
            jacobian,
            twists,
            controls: Vec::new(),
            inert_primes: self.inert_primes.values().cloned().collect(),
        })
    }

    fn root_pair(&mut self, index: usize) -> certificate::RootPair {
        let (factor, curve) = self.pairs[index].clone();
        let resolvent = curve
            .iter()
            .flat_map(|curve| &curve.components)
            .map(|component| certificate::ResolventFactor {
                field: self.field(&component.units, []),
                omega: rats(&component.embedding.apply(&factor.omega).coordinates()),
                root: rats(&component.root.coordinates()),
            });
        certificate::RootPair {
            quadratic: quadratic(&factor),
            resolvent: resolvent.collect(),
            field: self.field(&factor.units, []),
            omega: rats(&factor.omega.coordinates()),
        }
    }

    fn twist(
        &mut self,
        algebra: &Algebra,
        draft: &TwistDraft,
    ) -> Result<certificate::Twist, Unable> {
        let mut twist = draft.twist.part(algebra)?;
        // An open twist lists its quotients, and so does a survey.
        let mut listed: Vec<usize> = match &draft.settled {
            Some(Settled::Elliptic { index, .. }) => vec![*index],
            Some(Settled::TwoAdic(proof)) => proof.used.clone(),
            Some(Settled::Jacobian(_)) | None => Vec::new(),
        };
        if self.all_quotients || draft.settled.is_none() {
            // A large field that settled nothing would only make the check long.
            let is_small = |q: &&Quotient| q.untwisted.factor.field.degree() <= MAX_DEGREE;
            let known = draft
                .quotients
                .iter()
                .filter(is_small)
                .map(|quotient| quotient.index);
            listed.extend(Vec::from_iter(
                known.filter(|index| !listed.contains(index)),
            ));
        }
        for index in listed {
            let quotient = draft
                .quotients
                .iter()
                .find(|quotient| quotient.index == index);
            let quotient = quotient.or_unable("a settlement has no quotient")?;
            twist.quotients.push(self.quotient(quotient)?);
        }
        twist.settlement = draft.settled.as_ref().map(|settled| match settled {
            Settled::Elliptic {
                ordinates, proof, ..
            } => {
                twist.quotients[0].group.saturation = proof.saturation.clone();
                Settlement::Elliptic {
                    quotient: 0,
                    ordinates: ordinates.clone(),
                    sieve: proof.steps.clone(),
                }
            }
            Settled::TwoAdic(proof) => {
                self.add_saturation(&proof.saturation);
                Settlement::TwoAdic(Box::new(proof.settlement.clone()))
            }
            Settled::Jacobian(proof) => {
                self.add_saturation(&proof.saturation);
                Settlement::Jacobian {
                    sieve: proof.steps.clone(),
                }
            }
        });
        Ok(twist)
    }

    /// The index of the curve's root pair, which now lists its resolvent fields.
    fn pair_of(&mut self, untwisted: &UntwistedCurve) -> usize {
        let is_same = |(factor, _): &(Arc<Factor>, _)| Arc::ptr_eq(factor, &untwisted.factor);
        let known = untwisted
            .with_infinity
            .or_else(|| self.pairs.iter().position(is_same));
        let index = known.unwrap_or_else(|| {
            self.pairs.push((untwisted.factor.clone(), None));
            self.pairs.len() - 1
        });
        self.pairs[index].1 = Some(untwisted.curve.clone());
        index
    }

    fn quotient(&mut self, quotient: &Quotient) -> Result<certificate::Quotient, Unable> {
        let (factor, root_pair) = (
            &quotient.untwisted.factor,
            self.pair_of(&quotient.untwisted),
        );
        self.add_primes(&quotient.large_primes);
        let paired = quotient.primes.iter().cloned().map(Place::Prime);
        self.field(&factor.units, quotient.selmer.places().chain(paired));
        for component in &quotient.untwisted.curve.components {
            self.field(&component.units, quotient.selmer.places());
            if component.field().degree() > LARGEST_ALONE {
                self.add_inert_prime(factor, component)?;
            }
        }
        let mut group = group(&quotient.selmer, &quotient.generators, &|a| {
            factor.algebraic(a)
        });
        group.pairing = quotient.pairing.as_ref().map(|proof| proof.pairing.clone());
        Ok(certificate::Quotient { root_pair, group })
    }

    /// Shows a large field of F irreducible over K, which is listed before it.
    fn add_inert_prime(&mut self, factor: &Factor, component: &Component) -> Result<(), Unable> {
        let field = self.field(&component.units, []);
        if self.inert_primes.contains_key(&field) {
            return Ok(());
        }
        let t = factor.field.from_polynomial(&[0.into(), 1.into()]);
        let generator = component.embedding.apply(&t);
        let [p, root] = inert_prime(component.field(), &factor.field, &generator)?;
        self.field(&component.units, [Place::Prime(p.into())]);
        let prime = InertPrime {
            subfield: self.field(&factor.units, []),
            generator: ints(&generator.numerators),
            field,
            p,
            root,
        };
        self.inert_primes.insert(field, prime);
        Ok(())
    }
}

/// A linear q is spelt x − ω even if ω is rational, as the upgrade from format 1 spells it.
fn quadratic(factor: &Factor) -> Vec<Algebraic> {
    match factor.quadratic.degree() {
        1 => vec![rats(&[0.into(), (-1).into()]), rats(&[1.into()])],
        _ => factor
            .quadratic
            .iter()
            .map(|c| factor.algebraic(c))
            .collect(),
    }
}

fn base(base: &Base) -> certificate::Base {
    let constant = |c: &Rational| rats(&Poly::new([c.clone()], &Rationals));
    let [u, v] = [&base.divisor.u, &base.divisor.v].map(|part| part.iter().map(constant).collect());
    certificate::Base {
        divisor: certificate::Divisor { u, v },
        double: base.double.clone(),
    }
}

/// A group as yet without a pairing or saturation.
fn group(
    selmer: &Selmer,
    generators: &[selmer::Point],
    algebraic: &dyn Fn(&Element) -> Algebraic,
) -> certificate::Group {
    let divisor = |point: &selmer::Point| certificate::Divisor {
        u: point.u.iter().map(algebraic).collect(),
        v: point.v.iter().map(algebraic).collect(),
    };
    let image = |image: &selmer::LocalImage| certificate::LocalImage {
        place: Int(image.place.number()),
        points: image.points.iter().map(divisor).collect(),
    };
    certificate::Group {
        local_images: selmer.local_images.iter().map(image).collect(),
        pairing: None,
        generators: generators.iter().map(divisor).collect(),
        separating_primes: ints(&selmer.separating_primes),
        saturation: Vec::new(),
    }
}
