//! The descent on one model, and the passes over its twists.

use super::context::Context;
use super::draft::{Descent, Draft};
use super::elliptic_curves::Curves;
use super::elliptic_route::EllipticRoute;
use super::jacobian_route::JacobianRoute;
use super::pass::{PASSES, Pass};
use super::run::Run;
use super::task::Task;
use crate::arith::unable::Unable;
use crate::curve::algebra::Algebra;
use crate::curve::model::Model;
use crate::curve::selmer::Selmer;
use crate::curve::twists::{KnownPoints, Twist, survivors};
use crate::curve::{Abscissa, point_search};
use rayon::prelude::*;
use std::sync::Arc;

pub struct Attempt<'a> {
    context: Context<'a>,
    jacobian: JacobianRoute,
    curves: Curves,
    tasks: Vec<Task>,
}

impl<'a> Attempt<'a> {
    /// Searches for points and finds the twists.
    pub fn new(run: &'a Run, model: Model) -> Result<Self, Unable> {
        let (model, cancel) = (Arc::new(model), &run.cancel);
        let draft = run.drafts().len();
        run.drafts().push(Draft::new(model.clone()));
        let height = run.options.search_height;
        let found = run.stage("point search", format_args!("to height {height}"), || {
            point_search::search(&model, height)
        });
        run.drafts()[draft].found.clone_from(&found);
        let (descent, twists) =
            run.stage("twists", format_args!(""), || descend(&model, &found, run))?;
        let context = Context {
            run,
            model,
            descent: Arc::new(descent),
            draft,
        };
        let task = |(index, twist)| Task::new(index, twist);
        let tasks: Vec<Task> = twists.into_iter().enumerate().map(task).collect();
        cancel.check()?;
        context.update(|draft| {
            draft.descent = Some(context.descent.clone());
            draft.twists = tasks.iter().map(Task::draft).collect();
        });
        Ok(Self {
            jacobian: JacobianRoute::new(&context, &found)?,
            curves: Curves::new(&context)?,
            context,
            tasks,
        })
    }

    pub fn is_finished(&self) -> bool {
        self.tasks.iter().all(|task| task.settled.is_some())
    }

    /// Whether more effort could still settle every twist.
    pub fn has_hope(&self) -> bool {
        let has_hope = |task: &Task| {
            self.jacobian.has_hope(&self.context, task)
                || self.curves.has_more()
                || task.awaits_sieve_at_two()
                || task.awaits_restriction(&self.context)
                || task.routes().any(|route| route.has_hope(&task.twist))
        };
        self.tasks
            .iter()
            .all(|task| task.settled.is_some() || has_hope(task))
    }

    /// Makes one pass over the open twists: first on J, which needs no large field, then on E.
    pub fn advance(&mut self, pass: Pass) -> Result<(), Unable> {
        self.advance_on_jacobian(pass)?;
        let is_surveyed = self.context.run.options.survey.is_some();
        let was_open: Vec<bool> = self.tasks.iter().map(is_open).collect();
        let is_wanted = |task: &Task| is_open(task) || (is_surveyed && was_open[task.index]);
        for index in 0..self.curves.len() {
            // What is at hand is used up before a large field is paid for.
            let mut affordable = pass;
            if self.curves.is_dear(index) {
                self.advance_at_two(pass)?;
                // A large field serves almost only Chabauty at 2, which needs J's generators.
                if pass.two_adic && self.tasks.iter().any(is_open) {
                    self.jacobian.search(&self.context, pass)?;
                }
                if self.jacobian.group.is_none() {
                    affordable.field_seconds = pass.field_seconds.min(PASSES[0].field_seconds);
                }
            }
            if !self.tasks.iter().any(is_wanted) {
                return Ok(());
            }
            let context = &self.context;
            if let Some(curve) = self.curves.get(context, index, affordable)? {
                let work = |task: &mut Task| task.settle_on(context, index, &curve, pass);
                for_each(&mut self.tasks, is_wanted, work)?;
            }
            for task in &mut self.tasks {
                task.remarks = self.curves.remarks();
                task.unbuilt_curve = self.curves.failure();
                task.post(context);
            }
        }
        self.advance_at_two(pass)
    }

    fn advance_on_jacobian(&mut self, pass: Pass) -> Result<(), Unable> {
        let (context, jacobian) = (&self.context, &mut self.jacobian);
        // On a sextic the search also tells a high rank from a gap in the descent.
        let is_sextic = context.model.is_sextic();
        let wants_generators =
            |task: &Task| is_open(task) && (is_sextic || jacobian.applies(context, task));
        if self.tasks.iter().any(wants_generators) {
            jacobian.search(context, pass)?;
        }
        for_each(&mut self.tasks, is_open, |task| {
            jacobian.settle(context, task, pass)
        })?;
        for task in self.tasks.iter_mut().filter(|_| is_sextic) {
            task.jacobian_obstacle = Some(jacobian.obstacle(context, task));
            task.post(context);
        }
        Ok(())
    }

    /// With only the quotients of ∞, Chabauty at 2 waits for the search on coverings to have a turn.
    fn advance_at_two(&mut self, pass: Pass) -> Result<(), Unable> {
        let context = &self.context;
        let is_due = |task: &Task| {
            is_open(task) && (pass.two_adic || task.routes().any(EllipticRoute::has_finite_pair))
        };
        for_each(&mut self.tasks, is_due, |task| task.test_at_two(context))?;
        let is_restricted = |task: &Task| pass.two_adic && task.awaits_restriction(context);
        if self
            .tasks
            .iter()
            .any(|task| task.awaits_sieve_at_two() || is_restricted(task))
        {
            self.jacobian.search(context, pass)?;
        }
        let group = self.jacobian.group.as_ref();
        // Without J's generators no disc can be reached, so the pairing would be wasted.
        if group.is_some() {
            for_each(&mut self.tasks, is_restricted, |task| {
                task.restrict_at_two(context)
            })?;
        }
        for_each(&mut self.tasks, is_due, |task| {
            task.settle_at_two(context, group)
        })
    }
}

fn is_open(task: &Task) -> bool {
    task.settled.is_none()
}

/// Works on the wanted twists side by side.
fn for_each(
    tasks: &mut [Task],
    is_wanted: impl Fn(&Task) -> bool + Sync + Send,
    work: impl Fn(&mut Task) -> Result<(), Unable> + Sync + Send,
) -> Result<(), Unable> {
    tasks
        .par_iter_mut()
        .with_max_len(1)
        .filter(|task| is_wanted(task))
        .try_for_each(work)
}

fn descend(model: &Model, found: &[Abscissa], run: &Run) -> Result<(Descent, Vec<Twist>), Unable> {
    let algebra = Algebra::new(&model.coefficients(), &model.bad_primes, &run.cancel)?;
    let selmer = Selmer::new(&algebra.jacobian, &run.cancel)?;
    let known = KnownPoints::new(&algebra, &selmer, found)?;
    let mut survivors = survivors(&algebra, &selmer, &known.classes, &run.cancel)?;
    for delta in run.options.survey.iter().flat_map(|survey| &survey.deltas) {
        let class = selmer.class_of_element(&algebra.jacobian, &algebra.values(delta))?;
        survivors
            .classes
            .extend(class.filter(|class| !survivors.classes.contains(class)));
    }
    known.sort_by_first_point(&mut survivors.classes);
    let mut twists = Vec::new();
    for class in survivors.classes {
        run.cancel.check()?;
        let mut twist = Twist::new(&algebra, &selmer, class, &known.on_twist(class))?;
        if run.options.twist_points {
            // Z_δ may have a point over a root of g that belongs to another twist of C.
            for x in model.weierstrass_points() {
                twist.add_point(&algebra, &x, true)?;
            }
        }
        twists.push(twist);
    }
    Ok((
        Descent::new(algebra, selmer, survivors.obstructions)?,
        twists,
    ))
}
