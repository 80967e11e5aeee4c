//! How each field of a certificate is to do without GRH, and what that will cost.

use crate::arith::encoding::rats;
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Field, Poly, Rationals};
use crate::curve::root_pairs::{RootPair, pair_orbits};
use crate::fields::units::{class_group, control, estimated_seconds, stored};
use crate::fields::{Element, NumberField};
use crate::planner::run::Scope;
use g2cert_check::certificate::v2::{self, Assumption, Certificate};
use g2cert_check::limits;
use rug::{Integer, Rational};
use std::sync::Arc;

/// To find and check a witness in degree n takes a + bn² CPU seconds. These are a and b.
const SECONDS_PER_WITNESS: [f64; 2] = [1.5e-5, 3e-7];

/// About the least CPU seconds of a control, whose fields need primes and units.
const SECONDS_PER_CONTROL: f64 = 0.1;

pub(super) enum Remedy {
    Witnesses,
    /// The root pair of degree 10, whose `field` is an index into the plan's fields.
    Pairs(v2::RootPair),
    /// With the image of the subfield's t.
    Subfield {
        field: usize,
        generator: Element,
    },
}

/// The size of the job, known before it starts.
#[derive(Clone, Copy, Default)]
pub(super) struct Estimate {
    /// The largest bound B of a field.
    pub bound: f64,
    pub witnesses: f64,
    /// On one core.
    pub seconds: f64,
}

impl Estimate {
    fn of_witnesses(field: &NumberField) -> Self {
        let bound = class_group::bound(field);
        // The prime ideal theorem.
        let witnesses = bound / (bound.ln() - 1.0).max(1.0);
        let each = SECONDS_PER_WITNESS[0] + SECONDS_PER_WITNESS[1] * field.degree().pow(2) as f64;
        Self {
            bound,
            witnesses,
            seconds: witnesses * each,
        }
    }

    fn add(&mut self, other: Self) {
        self.bound = self.bound.max(other.bound);
        self.witnesses += other.witnesses;
        self.seconds += other.seconds;
    }

    pub fn is_within_format(&self) -> bool {
        self.bound <= limits::WITNESS_BOUND as f64
    }

    pub fn seconds_on_all_cores(&self) -> f64 {
        self.seconds / rayon::current_num_threads() as f64
    }
}

impl std::fmt::Display for Estimate {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (time, unit) = match self.seconds_on_all_cores() {
            seconds @ ..7200.0 => (seconds.ceil(), "s"),
            seconds @ ..172_800.0 => (seconds / 3600.0, "hours"),
            seconds => (seconds / 86_400.0, "days"),
        };
        write!(
            formatter,
            "about {time:.0} {unit} for {:.1e} witnesses, up to the norm {:.1e}",
            self.witnesses, self.bound
        )
    }
}

/// The estimated CPU seconds of a field's units.
pub(super) fn unit_seconds(field: &NumberField) -> f64 {
    let digits = f64::from(field.discriminant.significant_bits()) * 2f64.log10();
    estimated_seconds(field.degree(), digits)
}

#[derive(Default)]
pub(super) struct Plan {
    /// Those of the descent, and then those that the controls add to it.
    pub fields: Vec<Arc<NumberField>>,
    /// For the fields with these indices. Each relies only on those before it.
    pub remedies: Vec<(usize, Remedy)>,
    /// The fields of `bielliptic` that get witnesses, with their indices there.
    pub bielliptic: Vec<(usize, Arc<NumberField>)>,
    pub estimate: Estimate,
}

impl Plan {
    /// For a certificate that the checker has accepted. A `known` field need not be built again.
    pub fn new(
        certificate: &Certificate,
        known: &[Arc<NumberField>],
        scope: Scope,
    ) -> Result<Self, Unable> {
        let field_of = |part: &v2::Field| match known.iter().find(|k| stored::is_field_of(k, part))
        {
            Some(field) => Ok(field.clone()),
            None => stored::field_of(part).map(Arc::new),
        };
        let needs_grh = |part: &v2::Field| {
            let field = part.polynomial.clone();
            part.witnesses.is_none() && certificate.assumptions.contains(&Assumption::Grh { field })
        };
        let mut plan = Self::default();
        let parts = certificate.bielliptic.iter().flat_map(|data| &data.fields);
        for (index, part) in parts.enumerate().filter(|(_, part)| needs_grh(part)) {
            let field = field_of(part)?;
            plan.estimate.add(Estimate::of_witnesses(&field));
            plan.bielliptic.push((index, field));
        }
        let Some(descent) = &certificate.descent else {
            return Ok(plan);
        };
        plan.fields = descent
            .fields
            .iter()
            .map(field_of)
            .collect::<Result<_, _>>()?;
        let is_open = |(index, part)| {
            needs_grh(part)
                && descent
                    .controls
                    .iter()
                    .all(|control| control.field != index)
        };
        let mut planner = Planner {
            open: descent.fields.iter().enumerate().map(is_open).collect(),
            bad_primes: descent.bad_primes.iter().map(|p| p.0.clone()).collect(),
            pair: None,
            descent,
            scope,
            plan,
        };
        // The largest field is the likeliest to be out of reach, which spares the rest.
        let mut indices = Vec::from_iter(0..descent.fields.len());
        indices.sort_by_key(|&index| descent.fields[index].polynomial.len());
        for index in indices.into_iter().rev() {
            if planner.plan.estimate.is_within_format() {
                planner.treat(index)?;
            }
        }
        Ok(planner.plan)
    }
}

struct Planner<'a> {
    descent: &'a v2::Descent,
    scope: Scope,
    bad_primes: Vec<Integer>,
    /// For each field, whether it needs GRH and has no remedy yet.
    open: Vec<bool>,
    /// The root pair of degree 10, once a control uses it.
    pair: Option<v2::RootPair>,
    plan: Plan,
}

impl Planner<'_> {
    fn treat(&mut self, index: usize) -> Result<(), Unable> {
        if !std::mem::take(&mut self.open[index]) {
            return Ok(());
        }
        let field = self.plan.fields[index].clone();
        let (direct, by_control) = (
            Estimate::of_witnesses(&field),
            SECONDS_PER_CONTROL + unit_seconds(&field),
        );
        let pays = direct.seconds > by_control || !direct.is_within_format();
        // The twists name the units of A's fields, which a control would replace.
        let is_factor = self
            .descent
            .factors
            .iter()
            .any(|factor| factor.field == index);
        let may = self.scope != Scope::FormatOne && !is_factor;
        let remedy = if may && pays {
            self.control(index)?
        } else {
            Remedy::Witnesses
        };
        match remedy {
            Remedy::Witnesses => self.plan.estimate.add(direct),
            _ => self.plan.estimate.seconds += by_control,
        }
        self.plan.remedies.push((index, remedy));
        Ok(())
    }

    /// A control, once the fields that it relies on are treated. Failing that, witnesses.
    fn control(&mut self, index: usize) -> Result<Remedy, Unable> {
        if self.scope != Scope::Refereed && self.is_in_generic_splitting_field(index)? {
            let pair = self.pair()?;
            self.treat(self.descent.factors[0].field)?;
            self.treat(pair.field)?;
            return Ok(Remedy::Pairs(pair));
        }
        let field = self.plan.fields[index].clone();
        let Some(new) = control::half_subfield(&field, &self.bad_primes)? else {
            return Ok(Remedy::Witnesses);
        };
        let embed = |k: &NumberField| {
            let polynomial = Vec::from_iter(k.polynomial.iter().map(|c| field.integer(c)));
            Ok::<_, Unable>(field.roots(&polynomial)?.pop())
        };
        // A field that is there already has its units, and its remedy is paid for once.
        for old in 0..self.plan.fields.len() {
            let k = self.plan.fields[old].clone();
            let is_alike = k.degree() == new.degree() && k.discriminant == new.discriminant;
            if is_alike && let Some(generator) = embed(&k)? {
                self.treat(old)?;
                return Ok(Remedy::Subfield {
                    field: old,
                    generator,
                });
            }
        }
        let generator = embed(&new)?.or_unable("a subfield does not embed")?;
        let field = self.add_field(new);
        self.treat(field)?;
        Ok(Remedy::Subfield { field, generator })
    }

    fn add_field(&mut self, field: Arc<NumberField>) -> usize {
        self.plan.estimate.seconds += unit_seconds(&field);
        self.plan.fields.push(field);
        self.open.push(true);
        self.open.len() - 1
    }

    /// The conditions of the rule `control-splitting`, and that the group is S₅.
    fn is_in_generic_splitting_field(&self, index: usize) -> Result<bool, Unable> {
        let has_it = |pair: &v2::RootPair| pair.resolvent.iter().any(|part| part.field == index);
        let mut pairs = self.descent.root_pairs.iter();
        let is_resolvent = pairs.any(|pair| self.has_least_field(pair) && has_it(pair));
        match self.descent.factors[..] {
            [ref factor] if is_resolvent => {
                control::is_generic_quintic(&self.plan.fields[factor.field])
            }
            _ => Ok(false),
        }
    }

    fn has_least_field(&self, pair: &v2::RootPair) -> bool {
        self.plan.fields[pair.field].degree() == 5 * (pair.quadratic.len() - 1)
    }

    /// The pair of finite roots of a generic quintic: the proof's own, if it has one.
    fn pair(&mut self) -> Result<v2::RootPair, Unable> {
        let is_finite =
            |pair: &&v2::RootPair| pair.quadratic.len() == 3 && self.has_least_field(pair);
        let mut known = self.pair.iter().chain(&self.descent.root_pairs);
        if let Some(pair) = known.find(is_finite) {
            return Ok(v2::RootPair {
                resolvent: Vec::new(),
                ..pair.clone()
            });
        }
        let coefficients = self
            .descent
            .model
            .sextic
            .iter()
            .map(|c| Rational::from(&c.0));
        let orbit = pair_orbits(&Poly::new(coefficients, &Rationals))?.pop();
        let RootPair { field, quadratic } = orbit
            .or_unable("there is no pair of roots")?
            .pair(&self.bad_primes)?;
        let in_powers = |a: &Element| {
            let terms = field.basis.iter().zip(a.coordinates());
            let add = |sum: Poly<Rational>, (b, c): (&Poly<Rational>, Rational)| {
                sum.add(&b.scale(&c, &Rationals), &Rationals)
            };
            rats(&terms.fold(Poly::zero(), add))
        };
        let pair = v2::RootPair {
            omega: rats(&field.from_polynomial(&[0.into(), 1.into()]).coordinates()),
            quadratic: quadratic.iter().map(in_powers).collect(),
            resolvent: Vec::new(),
            field: self.add_field(field),
        };
        Ok(self.pair.insert(pair).clone())
    }
}
