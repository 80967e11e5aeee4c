//! That U generates a field's class group modulo squares, as smaller fields show.

use super::model::Model;
use super::numbers::integers;
use super::primes::Primes;
use super::root_pair::RootPair;
use super::units::{Units, class};
use crate::arith::bits::{Span, apply};
use crate::arith::integer::{cofactor, local_nonsquares};
use crate::arith::order::Embedding;
use crate::certificate::v2::{Control, Controller, Descent, Rat};
use crate::prelude::*;

faults! {
    Circular { index: usize }
        breaks "control-order": "it relies on field {index}, which is not yet controlled",
    NotQuadratic breaks "control-subfield": "the subfield does not have half the degree",
    NoRoot breaks "control-subfield": "the generator is no root of the subfield's polynomial",
    Ramified { rest: Integer }
        breaks "control-subfield": "the discriminant has the factor {rest}, outside S",
    AllSplit breaks "control-inert": "each prime of the subfield over W splits",
    SubfieldSurvivors { dimension: usize }
        breaks "control-kernel": "the classes that are squares over W have dimension {dimension}",
    NoQuintic breaks "control-splitting": "g is no irreducible quintic",
    NoPairField breaks "control-splitting": "the pair's field does not have degree 10",
    NoResolventField breaks "control-splitting": "the field is in the resolvent of no pair",
    BadPrime { p: Integer } breaks "control-frobenius": "{p} is in S",
    NoFrobenius { cycle: usize }
        breaks "control-frobenius": "in no Frobenius over W is {cycle} the only even length",
    QuinticSurvivors { dimension: usize }
        breaks "control-quintic": "the classes that are squares over W have dimension {dimension}",
    PairSurvivors { dimension: usize, rational: usize }
        breaks "control-pairs": "the classes that are rational over W have dimension {dimension} > {rational}",
}

/// The union of the W of the field with this index. `None` if no control names it.
pub(super) fn primes_of(controls: &[Control], field: usize) -> Option<BTreeSet<Integer>> {
    spend(controls.len());
    let own = Vec::from_iter(controls.iter().filter(|control| control.field == field));
    let primes = own.iter().flat_map(|control| integers(&control.primes));
    (!own.is_empty()).then(|| primes.collect())
}

pub(super) fn check_all(
    descent: &Descent,
    model: &Model,
    fields: &[Units],
    root_pairs: &[RootPair],
    primes: &Primes,
) -> Result<()> {
    let controls = &descent.controls;
    each("controls", controls.iter().enumerate(), |(done, data)| {
        let task = Task {
            descent,
            model,
            fields,
            pending: &controls[done..],
            units: item(fields, data.field, "field")?,
            primes: primes.check_list("primes", &data.primes)?,
        };
        match &data.by {
            Controller::Subfield { field, generator } => task.by_subfield(*field, generator),
            Controller::Pairs(pair) => task.by_pairs(pair, root_pairs),
        }
    })?;
    Ok(())
}

/// One control.
struct Task<'a> {
    descent: &'a Descent,
    model: &'a Model,
    fields: &'a [Units],
    /// This control, and those after it.
    pending: &'a [Control],
    /// Of L.
    units: &'a Units,
    /// W.
    primes: BTreeSet<Integer>,
}

impl Task<'_> {
    /// A field K whose K(S, 2) is known by now.
    fn known(&self, index: usize) -> Result<&Units> {
        spend(self.pending.len());
        let is_pending = self.pending.iter().any(|control| control.field == index);
        ensure!(!is_pending, else Circular { index });
        item(self.fields, index, "field")
    }

    /// L is a quadratic extension of K.
    fn by_subfield(&self, index: usize, generator: &[Rat]) -> Result<()> {
        let (field, subfield) = (&self.units.field, self.known(index)?);
        ensure!(field.degree() == 2 * subfield.field.degree(), else NotQuadratic);
        let generator = field.element(generator).at("by/subfield/generator")?;
        let polynomial = field.order.constants(&subfield.field.order.polynomial);
        ensure!(polynomial.at(&generator).is_zero(), else NoRoot);
        let rest = cofactor(&field.order_discriminant(), &self.model.bad_primes);
        ensure!(rest == 1, else Ramified { rest });

        let embedding = Embedding::of_order(&subfield.field.order, &generator);
        let images = subfield.elements.mapped(|unit| embedding.apply(unit));
        let (mut survivors, mut all_split) = (subfield.unramified.clone(), true);
        for p in &self.primes {
            let places = field.places(p)?;
            all_split &= places.len() == 2 * subfield.field.places(p)?.len();
            let classes = images.mapped(|unit| class(&places, unit));
            survivors = survivors.kernel(|x| apply(&classes, x).into());
        }
        ensure!(!all_split, else AllSplit);
        let dimension = survivors.dimension();
        ensure!(dimension <= 1, else SubfieldSurvivors { dimension });
        Ok(())
    }

    /// L lies in the splitting field of a quintic with the group S₅.
    fn by_pairs(&self, data: &v2::RootPair, root_pairs: &[RootPair]) -> Result<()> {
        let factors = &self.descent.factors;
        ensure!(!self.model.is_sextic() && factors.len() == 1, else NoQuintic);
        let (quintic, pairs) = (self.known(factors[0].field)?, self.known(data.field)?);
        let pair = RootPair::check(data, self.model, self.fields).at("by/pairs")?;
        ensure!(pair.q.degree() == 2 && has_least_field(&pair), else NoPairField);
        let mut least = root_pairs.iter().filter(|pair| has_least_field(pair));
        let in_splitting_field = least.any(|pair| pair.has_resolvent_field(self.units));
        ensure!(in_splitting_field, else NoResolventField);

        let (mut survivors, mut lone_even_cycles) = (quintic.unramified.clone(), BTreeSet::new());
        for p in &self.primes {
            ensure!(!self.model.bad_primes.contains(p), else BadPrime { p });
            let mut even_cycles = quintic.field.local_degrees(p)?;
            even_cycles.retain(|length| length % 2 == 0);
            if even_cycles.is_empty() {
                let classes = quintic.classes(p)?;
                survivors = survivors.kernel(|x| apply(&classes, x).into());
            } else if let [length] = even_cycles[..] {
                lone_even_cycles.insert(length);
            }
        }
        for cycle in [2, 4] {
            ensure!(lone_even_cycles.contains(&cycle), else NoFrobenius { cycle });
        }
        let dimension = survivors.dimension();
        ensure!(dimension <= 1, else QuinticSurvivors { dimension });

        let dimension = self.locally_rational(pairs)?.dimension();
        let rational = 1 + self.model.bad_primes.len();
        ensure!(dimension <= rational, else PairSurvivors { dimension, rational });
        Ok(())
    }

    /// The classes of K(S, 2) that are in Q_p^× times the squares, at each p of W.
    fn locally_rational(&self, units: &Units) -> Result<Span> {
        let mut survivors = units.unramified.clone();
        for p in &self.primes {
            let (places, classes) = (units.field.places(p)?, units.classes(p)?);
            let scalar = |n| class(&places, &units.field.order.constant(n));
            let scalars = Span::from_iter(local_nonsquares(p).into_iter().map(scalar));
            survivors = survivors.kernel(|x| scalars.reduce(apply(&classes, x)));
        }
        Ok(survivors)
    }
}

/// If g has the group S₅, whether q's coefficients generate K: degree 5 for a root, 10 for two.
fn has_least_field(pair: &RootPair) -> bool {
    pair.order.degree() == 5 * pair.q.degree()
}
