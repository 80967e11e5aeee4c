//! The criterion at 2 on one elliptic curve: which of the twist's discs it clears.

use super::EllipticRoute;
use crate::arith::Field;
use crate::arith::unable::{OrUnable, Unable};
use crate::curve::Abscissa;
use crate::curve::twists::Twist;
use crate::elliptic::coverings::Duals;
use crate::elliptic::two_adic::{Criterion, DyadicModel, DyadicQuotient, KnownCurve};
use crate::planner::context::Context;
use crate::planner::run::Scope;

/// What the criterion at 2 made of the curve.
pub(super) struct AtTwo {
    /// How many generators were missing then.
    missing: usize,
    /// A basis of Sel′.
    kernel: Vec<u64>,
    dyadic: DyadicQuotient,
    /// Once the restricted pairing has been needed.
    duals: Option<Box<Duals>>,
    /// For each listed point so far, whether its disc is cleared, or why not.
    discs: Vec<Result<(), Unable>>,
}

impl AtTwo {
    /// What an obstacle says of the discs that are not cleared, if there are any.
    pub(super) fn remark(&self) -> Option<String> {
        let failures: Vec<_> = self
            .discs
            .iter()
            .filter_map(|disc| disc.as_ref().err())
            .collect();
        let (reason, failed, count) = (failures.first()?, failures.len(), self.discs.len());
        Some(format!(
            "; Chabauty at 2: in {failed} of {count} discs, {reason}"
        ))
    }
}

impl EllipticRoute {
    /// Tries the criterion at 2 on each listed point, unless nothing has changed. Says if it had.
    pub fn test_at_two(&mut self, context: &Context, twist: &Twist) -> Result<bool, Unable> {
        let missing = self.missing();
        let is_current = |old: &AtTwo| old.missing == missing;
        let tested = self.at_two.as_ref().filter(|old| is_current(old));
        let tested = tested.map(|old| old.discs.len());
        if !self.is_usable(twist) || tested.unwrap_or(0) == twist.points.len() {
            return Ok(false);
        }
        let detail = format_args!("for twist {}", { self.twist_number });
        context.run.stage("Chabauty at 2", detail, || {
            if tested.is_none() {
                self.at_two = Some(self.prepare_at_two(context)?);
            }
            let model = DyadicModel::minimal(&context.model.polynomial)?;
            let test = |x: &Abscissa| {
                if context.run.scope == Scope::FormatOne && self.has_root_over(x) {
                    return Err(Unable::failed("a point has y = 0 on D"));
                }
                self.criterion()
                    .map_or(Ok(()), |on| on.clear(&model, x).map(drop))
            };
            let discs = twist.points.iter().map(|point| test(&point.x)).collect();
            if let Some(at_two) = &mut self.at_two {
                at_two.discs = discs;
            }
            Ok(true)
        })
    }

    /// Whether the restricted pairing is yet to be tried on a disc that has failed the test.
    pub fn can_restrict(&self, twist: &Twist, point: usize) -> bool {
        let has_failed = self
            .at_two
            .as_ref()
            .and_then(|at_two| at_two.discs.get(point))
            .is_some_and(Result::is_err);
        let is_new = |on: Criterion| !on.dyadic.restrictions.contains_key(&twist.points[point].x);
        has_failed && self.criterion().is_some_and(is_new)
    }

    /// Tries the restricted pairing on the disc of the listed point with this index.
    pub fn restrict_at_two(
        &mut self,
        context: &Context,
        twist: &Twist,
        point: usize,
    ) -> Result<(), Unable> {
        let (x, cancel) = (&twist.points[point].x, &context.run.cancel);
        let model = DyadicModel::minimal(&context.model.polynomial)?;
        let mut duals = self.at_two.as_mut().and_then(|at_two| at_two.duals.take());
        let detail = format_args!(
            "for twist {}, in degree {}",
            { self.twist_number },
            self.curve.base.degree()
        );
        let found = context.run.stage("restricted pairing", detail, || {
            let on = self
                .criterion()
                .or_unable("the criterion at 2 is not prepared")?;
            let duals = match &mut duals {
                Some(duals) => duals,
                None => duals.insert(Box::new(on.duals(cancel)?)),
            };
            on.restrict(&model, x, &self.subgroup.classes, duals, cancel)
        });
        cancel.check()?;
        if let Some(at_two) = &mut self.at_two {
            at_two.duals = duals;
            at_two.dyadic.restrictions.insert(x.clone(), found);
        }
        let cleared = self.criterion().map(|on| on.clear(&model, x).map(drop));
        if let (Some(at_two), Some(cleared)) = (&mut self.at_two, cleared) {
            at_two.discs[point] = cleared;
        }
        Ok(())
    }

    fn has_root_over(&self, x: &Abscissa) -> bool {
        let (factor, [x, z]) = (self.factor(), x.projective());
        let k = &*factor.field;
        k.is_zero(
            &factor
                .quartic
                .evaluate_form(4, &k.integer(&x), &k.integer(&z), k),
        )
    }

    fn prepare_at_two(&mut self, context: &Context) -> Result<AtTwo, Unable> {
        let missing = self.missing();
        let is_unpaired = self.quotient.rank_bound() == self.quotient.selmer.rank();
        let whole_selmer = missing > 0 && is_unpaired && context.run.scope != Scope::FormatOne;
        let kernel = match missing {
            0 => self.subgroup.classes.clone(),
            _ if whole_selmer => (0..self.quotient.selmer.dimension())
                .map(|i| 1 << i)
                .collect(),
            _ => self.coverings()?.0.kernel().to_vec(),
        };
        Ok(AtTwo {
            dyadic: DyadicQuotient::new(&self.known(&kernel), whole_selmer)?,
            duals: None,
            discs: Vec::new(),
            missing,
            kernel,
        })
    }

    fn known<'a>(&'a self, kernel: &'a [u64]) -> KnownCurve<'a> {
        KnownCurve {
            factor: &self.quotient.untwisted.factor,
            curve: &self.curve,
            selmer: &self.quotient.selmer,
            generators: &self.subgroup.points,
            kernel,
        }
    }

    /// The criterion at 2, once it has been prepared.
    pub fn criterion(&self) -> Option<Criterion<'_>> {
        let at_two = self
            .at_two
            .as_ref()
            .filter(|at_two| at_two.missing == self.missing())?;
        Some(Criterion {
            known: self.known(&at_two.kernel),
            dyadic: &at_two.dyadic,
        })
    }

    /// Whether the criterion at 2 has cleared the disc of the listed point with this index.
    pub fn clears(&self, point: usize) -> bool {
        let disc = self
            .at_two
            .as_ref()
            .and_then(|at_two| at_two.discs.get(point));
        disc.is_some_and(Result::is_ok)
    }

    /// Adds to the quotient what a settlement at 2 on it needs.
    pub fn prove_at_two(&mut self, context: &Context) -> Result<(), Unable> {
        let factor = self.factor();
        // Unless it takes the whole Selmer group, the checker learns Sel′ from quartics.
        if self.missing() > 0 && self.criterion().is_some_and(|on| !on.dyadic.whole_selmer) {
            let (coverings, known) = self.coverings()?;
            let pairing = coverings.prove_kernel(&known.classes, &factor, &context.run.cancel)?;
            let rank = coverings.pairing_rank();
            self.quotient.set_pairing(pairing, rank)?;
        }
        let at_two = self.at_two.iter();
        let restrictions = at_two.flat_map(|at_two| at_two.dyadic.restrictions.values().flatten());
        let primes = restrictions.fold(self.quotient.primes.clone(), |all, found| {
            &all | &found.proof.primes
        });
        self.quotient.set_primes(primes)?;
        self.quotient.generators.clone_from(&self.subgroup.points);
        Ok(())
    }
}
