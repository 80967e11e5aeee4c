//! One twist: the work done on it, and why it is still open.

use super::context::Context;
use super::draft::{Settled, Step, TwistDraft, obstacle};
use super::elliptic_curves::UntwistedCurve;
use super::elliptic_route::{EllipticRoute, SIEVE, STEPS};
use super::pass::Pass;
use super::run::Scope;
use crate::arith::unable::{OrUnable, Unable};
use crate::curve::twists::Twist;
use crate::elliptic::two_adic;
use crate::sieve::Group;
use g2cert_check::certificate::v2::ObstacleKind;
use std::collections::BTreeMap;

const AT_TWO: &str = "Chabauty at 2";

pub struct Task {
    pub index: usize,
    pub twist: Twist,
    pub settled: Option<Settled>,
    /// By the index of their curves, each from its first use on.
    routes: BTreeMap<usize, Result<EllipticRoute, Unable>>,
    /// Whether the discs at 2 have changed since the sieve on J last tried to reach them.
    has_new_discs: bool,
    /// Why the model's other quotients give nothing.
    pub remarks: Vec<String>,
    /// Why one of them could not be built.
    pub unbuilt_curve: Option<Unable>,
    /// How many rounds of the sieve on J have failed.
    pub jacobian_rounds: usize,
    /// Why J has not settled it, on a sextic model.
    pub jacobian_obstacle: Option<(ObstacleKind, String)>,
    /// Why a stage last gave up, by its name.
    setbacks: BTreeMap<&'static str, Unable>,
}

impl Task {
    pub fn new(index: usize, twist: Twist) -> Self {
        Self {
            index,
            twist,
            settled: None,
            routes: BTreeMap::new(),
            has_new_discs: false,
            remarks: Vec::new(),
            unbuilt_curve: None,
            jacobian_rounds: 0,
            jacobian_obstacle: None,
            setbacks: BTreeMap::new(),
        }
    }

    /// Takes in a step's result, and posts the twist. A step that fails leaves the twist to the
    /// other routes, and its reason to the obstacle. Only the time limit ends the run.
    pub fn record(
        &mut self,
        context: &Context,
        stage: &'static str,
        step: Step,
    ) -> Result<(), Unable> {
        match step {
            Ok(settled) => self.settled = self.settled.take().or(settled),
            Err(Unable::Time) => return Err(Unable::Time),
            Err(unable) => _ = self.setbacks.insert(stage, unable),
        }
        self.post(context);
        Ok(())
    }

    /// Posts the present state of the twist.
    pub fn post(&self, context: &Context) {
        let draft = self.draft();
        context.update(|all| all.twists[self.index] = draft);
    }

    pub fn routes(&self) -> impl Iterator<Item = &EllipticRoute> + Clone {
        self.routes.values().flatten()
    }

    /// Works on one of the twist's elliptic curves.
    pub fn settle_on(
        &mut self,
        context: &Context,
        index: usize,
        curve: &UntwistedCurve,
        pass: Pass,
    ) -> Result<(), Unable> {
        if !self.routes.contains_key(&index) {
            let route =
                EllipticRoute::new(context, &self.twist, self.index + 1, index, curve.clone());
            self.routes.insert(index, route);
            self.post(context);
        }
        for (stage, method) in STEPS {
            context.run.cancel.check()?;
            // A survey wants every rank, also of a twist that is settled.
            let is_surveyed = context.run.options.survey.is_some() && stage != SIEVE;
            if let Some(Ok(route)) = self.routes.get_mut(&index)
                && (self.settled.is_none() || is_surveyed)
            {
                let step = method(route, context, &mut self.twist, pass);
                self.record(context, stage, step)?;
            }
        }
        Ok(())
    }

    /// Tries the criterion at 2 on the curves that have changed. It sees only the points of C.
    pub fn test_at_two(&mut self, context: &Context) -> Result<(), Unable> {
        if !context.run.allows_unrefereed() {
            let avoided = Unable::failed("it is not refereed, and was to be avoided");
            return self.record(context, AT_TWO, Err(avoided));
        }
        let indices = Vec::from_iter(self.routes.keys().copied());
        for index in indices.into_iter().filter(|_| !context.wants_whole_cover()) {
            if let Some(Ok(route)) = self.routes.get_mut(&index) {
                let tested = route.test_at_two(context, &self.twist);
                self.has_new_discs |=
                    tested == Ok(true) && (0..self.twist.points.len()).any(|i| route.clears(i));
                self.record(context, AT_TWO, tested.map(|_| None))?;
            }
        }
        Ok(())
    }

    /// A disc that no curve clears, and the cheapest curve on which the restricted pairing may yet.
    fn next_restriction(&self) -> Option<(usize, usize)> {
        let is_open = |&point: &usize| !self.routes().any(|route| route.clears(point));
        let with_route = |point: usize| {
            let route = self
                .routes()
                .find(|route| route.can_restrict(&self.twist, point))?;
            Some((route.quotient.index, point))
        };
        (0..self.twist.points.len())
            .filter(is_open)
            .filter_map(with_route)
            .min()
    }

    pub fn awaits_restriction(&self, context: &Context) -> bool {
        let is_allowed = context.run.scope != Scope::FormatOne;
        is_allowed && self.settled.is_none() && self.next_restriction().is_some()
    }

    /// Tries the restricted pairing on the discs that have failed the test at 2.
    pub fn restrict_at_two(&mut self, context: &Context) -> Result<(), Unable> {
        while let Some((index, point)) = self.next_restriction()
            && let Some(Ok(route)) = self.routes.get_mut(&index)
        {
            route.restrict_at_two(context, &self.twist, point)?;
            self.has_new_discs |= route.clears(point);
            self.post(context);
        }
        Ok(())
    }

    /// Whether every listed point's disc is cleared, so that only the sieve on J is wanting.
    pub fn awaits_sieve_at_two(&self) -> bool {
        let is_cleared = |point: usize| self.routes().any(|route| route.clears(point));
        self.settled.is_none() && self.has_new_discs && (0..self.twist.points.len()).all(is_cleared)
    }

    /// `jacobian` generates J(Q) modulo 2, if such points are known.
    pub fn settle_at_two(
        &mut self,
        context: &Context,
        jacobian: Option<&Group>,
    ) -> Result<(), Unable> {
        if !self.awaits_sieve_at_two() {
            return Ok(());
        }
        self.has_new_discs = jacobian.is_none();
        let detail = format_args!("for twist {}", { self.index + 1 });
        let step = jacobian
            .or_unable("the known points of J do not reach its Selmer bound")
            .and_then(|group| {
                context
                    .run
                    .stage(AT_TWO, detail, || self.sieve_at_two(context, group))
            });
        self.record(context, AT_TWO, step)
    }

    fn sieve_at_two(&mut self, context: &Context, jacobian: &Group) -> Step {
        let count = self.twist.points.len();
        let useful = self
            .routes
            .values()
            .flatten()
            .filter(|route| (0..count).any(|i| route.clears(i)));
        let offered = useful.filter_map(|route| Some((route.quotient.index, route.criterion()?)));
        let (indices, criteria): (Vec<_>, Vec<_>) = offered.unzip();
        let proof = two_adic::settle(&criteria, jacobian, &mut self.twist, &context.run.cancel)?;
        let mut proof = proof.or_unable("the sieve on J did not finish")?;
        for used in &mut proof.used {
            *used = indices[*used];
            if let Some(Ok(route)) = self.routes.get_mut(used) {
                route.prove_at_two(context)?;
            }
        }
        Ok(Some(Settled::TwoAdic(Box::new(proof))))
    }

    pub fn draft(&self) -> TwistDraft {
        let routes = self.routes();
        let with_setbacks = |(kind, mut detail): (ObstacleKind, String)| {
            let setbacks = self.setbacks.iter();
            detail.extend(setbacks.map(|(stage, reason)| format!("; {stage}: {reason}")));
            (kind, detail)
        };
        TwistDraft {
            twist: self.twist.clone(),
            settled: self.settled.clone(),
            quotients: routes.map(|route| route.quotient.clone()).collect(),
            obstacle: self.obstacle().map(with_setbacks),
        }
    }

    /// Why the twist is open: the kind of its most promising route, and what each route gave.
    fn obstacle(&self) -> Option<(ObstacleKind, String)> {
        let failures = self
            .routes
            .values()
            .filter_map(|route| route.as_ref().err());
        let mut failures = failures.map(obstacle);
        let on_curves = self.routes().filter_map(EllipticRoute::obstacle);
        let mut all: Vec<_> = self
            .jacobian_obstacle
            .clone()
            .into_iter()
            .chain(on_curves)
            .collect();
        let broken = self.setbacks.iter().filter(|(stage, _)| **stage != AT_TWO);
        let broken = broken.map(|(_, unable)| unable).chain(&self.unbuilt_curve);
        let broken = broken.map(obstacle).chain(failures.clone());
        let kind = cause(
            all.iter().map(|(kind, _)| *kind),
            broken.map(|(kind, _)| kind),
        );
        all.extend(&mut failures);
        let details = all
            .into_iter()
            .map(|(_, detail)| detail)
            .chain(self.remarks.clone());
        let mut details: Vec<String> = details.collect();
        if self.twist.points.is_empty() && kind != Some(ObstacleKind::SelmerGap) {
            details.insert(
                0,
                "it has no known point, and neither J nor E shows it empty".into(),
            );
            return Some((ObstacleKind::EmptyTwist, details.join("; ")));
        }
        Some((kind?, details.join("; ")))
    }
}

/// The kind of the most promising route. But a rank is the cause only if no step has failed, since
/// that step might have lowered the bound, or opened another route.
fn cause(
    routes: impl IntoIterator<Item = ObstacleKind>,
    failures: impl IntoIterator<Item = ObstacleKind>,
) -> Option<ObstacleKind> {
    match routes.into_iter().max() {
        likeliest @ (None | Some(ObstacleKind::Rank)) => failures.into_iter().min().or(likeliest),
        likeliest => likeliest,
    }
}

#[cfg(test)]
mod tests {
    use super::ObstacleKind::*;
    use super::cause;

    #[test]
    fn a_failed_step_is_not_blamed_on_the_rank() {
        assert_eq!(cause([Rank], []), Some(Rank));
        assert_eq!(cause([Rank], [Descent]), Some(Descent));
        assert_eq!(cause([Rank], [Descent, Memory]), Some(Memory));
        assert_eq!(cause([Rank, Generators], [Descent]), Some(Generators));
    }
}
