//! A test bench that settles one twist by one chosen route, and hands the result to the checker.

use super::attempt::Attempt;
use super::context::Context;
use super::draft::TwistDraft;
use super::elliptic_curves::Curves;
use super::jacobian_route::JacobianRoute;
use super::outcome::Options;
use super::pass::{PASSES, Pass};
use super::run::{Run, Scope};
use super::task::Task;
use crate::app::input::parse_curve;
use crate::curve::Abscissa;
use crate::curve::model::Model;
use crate::curve::twists::Twist;
use g2cert_check::certificate::Stored;
use g2cert_check::certificate::v2::{Algebraic, Certificate, Int};
use std::collections::BTreeSet;

/// A curve, with the x of the points that `ratpoints` finds on it to height 10,000.
#[derive(Clone, Copy)]
pub struct Example {
    equation: &'static str,
    abscissae: &'static [&'static str],
}

/// Flynn, Poonen and Schaefer's curve: an irreducible sextic of rank 1.
pub const FIVE_CYCLES: Example = Example {
    equation: "[[1,6,5,22,22,8,1],[]]",
    abscissae: &["∞", "0", "-3"],
};

/// Wetherell's curve: an irreducible sextic of rank 2.
pub const WETHERELL: Example = Example {
    equation: "[[1,0,1,0,0,0,1],[]]",
    abscissae: &["∞", "0", "1/2", "-1/2"],
};

/// The LMFDB's 2225.a.11125.1: a sextic whose quotients 2, 3 and 4 lie over quartic fields.
pub const SEXTIC: Example = Example {
    equation: "[[0,2,4,0,-3],[1,0,0,1]]",
    abscissae: &["∞", "0", "1", "-1/2"],
};

/// The LMFDB's 3200.a.6400.1: a quintic whose quotients 1 and 3 belong to pairs of finite roots,
/// over fields of degrees 2 and 4. On both, y = 0 over ∞.
pub const QUINTIC: Example = Example {
    equation: "[[0,1,1,1,3,2],[1]]",
    abscissae: &["∞", "-1", "0", "-1/2", "-3/8"],
};

/// The LMFDB's 30429.c.273861.1: on the twist of ∞, E has rank 5 over the quintic field.
pub const LARGE_RANK: Example = Example {
    equation: "[[0,-2,4,1,-2,1],[1]]",
    abscissae: &["∞", "-1", "0", "1", "2", "1/4"],
};

const PASS: Pass = Pass {
    field_seconds: f64::INFINITY,
    ..PASSES[1]
};

/// A quotient is named by its place among the model's curves.
#[derive(Clone, Copy, Debug)]
pub enum Way {
    Jacobian,
    /// J is told of no point of C, and its base is then moved to a cubic divisor.
    JacobianWithCubicBase,
    Elliptic(usize),
    AtTwo(&'static [usize]),
    /// No covering of E is searched, so that generators are missing.
    AtTwoWithoutSearch(&'static [usize]),
    /// The same, with the restricted pairing.
    Restricted(&'static [usize]),
}

pub struct Bench {
    run: Run,
    /// The twist under test.
    index: usize,
    /// That twist, with all its points.
    pub twist: Twist,
}

/// A twist that has been worked on, in a certificate that leaves all the others open.
pub struct Worked {
    pub entry: TwistDraft,
    pub certificate: Certificate,
}

impl Worked {
    /// The pairs of roots that the settlement uses, each as the polynomial of K, and q.
    pub fn root_pairs(&self) -> Vec<(&[Int], &[Algebraic])> {
        let descent = self.certificate.descent.as_ref().unwrap();
        let quotients = descent.twists.iter().flat_map(|twist| &twist.quotients);
        let pairs = quotients.map(|quotient| &descent.root_pairs[quotient.root_pair]);
        pairs
            .map(|pair| {
                (
                    &descent.fields[pair.field].polynomial[..],
                    &pair.quadratic[..],
                )
            })
            .collect()
    }
}

fn parse_abscissa(text: &str) -> Abscissa {
    match text {
        "∞" => Abscissa::Infinity,
        _ => Abscissa::Finite(text.parse().unwrap()),
    }
}

impl Bench {
    /// For the twist that holds the points over x, on the model that the prover prefers.
    pub fn new(example: Example, x: &str) -> Self {
        let curve = parse_curve(example.equation).unwrap();
        let model = Model::all(&curve).unwrap().remove(0);
        let run = Run::new(Scope::Everything, curve, Options::default());
        Attempt::new(&run, model).unwrap();
        let draft = run.drafts()[0].clone();
        let on_curve = |x: &Abscissa| draft.model.user_abscissa(x);
        assert_eq!(
            BTreeSet::from_iter(draft.found.iter().map(on_curve)),
            example
                .abscissae
                .iter()
                .map(|x| parse_abscissa(x))
                .collect()
        );
        let holds = |entry: &TwistDraft| {
            let mut points = entry.twist.points.iter();
            points.any(|point| on_curve(&point.x) == parse_abscissa(x))
        };
        let index = draft.twists.iter().position(holds).unwrap();
        let twist = draft.twists[index].twist.clone();
        Self { run, index, twist }
    }

    pub fn context(&self) -> Context<'_> {
        let draft = &self.run.drafts()[0];
        Context {
            run: &self.run,
            model: draft.model.clone(),
            descent: draft.descent.clone().unwrap(),
            draft: 0,
        }
    }

    /// Those x of the example that belong to the twist.
    pub fn abscissae(&self) -> BTreeSet<Abscissa> {
        let (model, points) = (self.context().model, self.twist.points.iter());
        points.map(|point| model.user_abscissa(&point.x)).collect()
    }

    /// The place of the points over x in the twist's full list.
    pub fn place_of(&self, x: &str) -> usize {
        let (model, mut points) = (self.context().model, self.twist.points.iter());
        let place = points.position(|point| model.user_abscissa(&point.x) == parse_abscissa(x));
        place.unwrap()
    }

    /// The route through J, after its search for generators.
    pub fn jacobian(&self) -> JacobianRoute {
        let found = self.run.drafts()[0].found.clone();
        self.jacobian_from(&found)
    }

    fn jacobian_from(&self, found: &[Abscissa]) -> JacobianRoute {
        let context = &self.context();
        let mut route = JacobianRoute::new(context, found).unwrap();
        route.search(context, PASS).unwrap();
        route
    }

    /// Runs the prover's stages for one route, on the twist with the listed points that it has.
    pub fn work(&self, twist: Twist, way: Way) -> Worked {
        let (context, mut task) = (&self.context(), Task::new(self.index, twist));
        let mut curves = Curves::new(context).unwrap();
        let mut visit = |task: &mut Task, index: usize, pass: Pass| {
            let curve = curves.get(context, index, pass).unwrap().unwrap();
            task.settle_on(context, index, &curve, pass).unwrap();
        };
        match way {
            Way::Jacobian => self.jacobian().settle(context, &mut task, PASS).unwrap(),
            Way::JacobianWithCubicBase => {
                let mut route = self.jacobian_from(&[]);
                route.use_cubic_base(context).unwrap();
                route.settle(context, &mut task, PASS).unwrap();
            }
            Way::Elliptic(index) => visit(&mut task, index, PASS),
            Way::AtTwo(indices) | Way::AtTwoWithoutSearch(indices) | Way::Restricted(indices) => {
                let is_searched = matches!(way, Way::AtTwo(_));
                let without_sieve = Pass {
                    sieve_rounds: 0,
                    candidates: if is_searched { PASSES[0].candidates } else { 0 },
                    ..PASS
                };
                for &index in indices {
                    visit(&mut task, index, without_sieve);
                }
                task.test_at_two(context).unwrap();
                if matches!(way, Way::Restricted(_)) {
                    task.restrict_at_two(context).unwrap();
                }
                let group = self.jacobian().group;
                task.settle_at_two(context, group.as_ref()).unwrap();
            }
        }
        self.assemble(task.draft())
    }

    /// The claim holds the points that the twists list, and no others.
    pub fn assemble(&self, entry: TwistDraft) -> Worked {
        let mut draft = self.run.drafts()[0].clone();
        draft.found.clear();
        draft.twists[self.index] = entry.clone();
        let certificate = draft.certificate(&self.run.options, Vec::new()).unwrap();
        Worked { entry, certificate }
    }

    /// The x that the checker accepts as all those of the twist, or the rule that refuses them.
    pub fn verdict(&self, worked: &Worked) -> Result<BTreeSet<Abscissa>, &'static str> {
        assert!(
            worked.entry.settled.is_some(),
            "{:?}",
            worked.entry.obstacle
        );
        let theorem = Stored::V2(worked.certificate.clone()).verify();
        let twist = &theorem.map_err(|error| error.rule)?.twists[self.index];
        assert!(twist.route.is_some());
        let listed = twist.x.iter();
        Ok(listed.map(|x| parse_abscissa(&x.to_string())).collect())
    }
}
