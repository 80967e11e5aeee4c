//! A model y² = ax⁶ + bx⁴z² + cx²z⁴ + dz⁶, and the two elliptic curves over Q that it covers.

use super::claim::Curve;
use super::field::Field;
use super::model::{check_identity, moved};
use super::numbers::integers;
use super::primes::Primes;
use super::quotient::Quotient;
use super::reduction::Reductions;
use super::root_pair::{RootPair, resolvent_cubic};
use super::units::Units;
use crate::arith::integer::{cofactor, square_root};
use crate::arith::torsion::torsion_abscissas;
use crate::certificate::v2::{Assumption, Certificate};
use crate::prelude::*;
use crate::theorem::Abscissa;

faults! {
    BlindToTwistPoints breaks "bielliptic": "it sees the points of C, and not the rest of Z_δ(Q)",
    AlsoInsoluble breaks "bielliptic": "there is a place without a point as well",
    NotEven breaks "even-model": "Φ is not (d, 0, c, 0, b, 0, a)",
    Uncovered { rest: Integer }
        breaks "even-primes": "the factor {rest} of 2ad times the cubic's discriminant is not covered",
    NoRationalField breaks "rational-field": "the first field is not Q",
}

/// What the quotients add to the theorem.
#[derive(Default)]
pub(crate) struct Bielliptic {
    pub assumptions: Vec<Assumption>,
    /// On the rank of J(Q), if both quotients are given.
    pub rank_bound: Option<usize>,
    /// If a quotient has rank 0: on the user's model, a list that holds the x of every point.
    pub abscissas: Option<Vec<Abscissa>>,
}

/// An even model, as it maps to y² = h(u) by u = x²/z².
pub(super) struct EvenModel {
    /// To the user's model.
    pub matrix: Vector,
    /// au³ + bu² + cu + d.
    pub h: Poly<Rational>,
}

impl Bielliptic {
    pub fn check(certificate: &Certificate, curve: &Curve, primes: &Primes) -> Result<Self> {
        let Some(data) = &certificate.bielliptic else {
            return Ok(Self::default());
        };
        ensure!(!certificate.claim.twist_points, else BlindToTwistPoints);
        ensure!(certificate.insoluble_at.is_none(), else AlsoInsoluble);
        let model = EvenModel::check(&data.model, curve).at("model")?;
        let bad_primes = primes.check_list("bad_primes", &data.bad_primes)?;
        let rest = cofactor(&model.bad_number(), &bad_primes);
        ensure!(rest == 1, else Uncovered { rest });
        let fields = each("fields", &data.fields, |data| {
            Units::check(Field::check(data, primes)?, data, &bad_primes, None)
        })?;
        let rationals = fields.first().filter(|units| units.field.degree() == 1);
        let rationals = require!(rationals, else NoRationalField);

        let reductions = Reductions::new(&bad_primes);
        let (mut bounds, mut abscissas) = (Vec::new(), None);
        let models = [&model, &model.swapped()];
        each(
            "quotients",
            data.quotients.iter().zip(models),
            |(data, model)| {
                let Some(data) = data else { return Ok(()) };
                let pair = RootPair::over_rationals(rationals, &model.h);
                let pair = pair.with_resolvent(&data.resolvent, &fields)?;
                let untwisted = pair.order.constant(1);
                let quotient = Quotient::of(&pair, untwisted, &data.group, primes, &reductions)?;
                bounds.push(quotient.group.rank.bound);
                if quotient.group.rank.bound == 0 {
                    let cubic = resolvent_cubic(&pair.h).mapped(|c| c.numerators[0].clone());
                    abscissas = Some(model.pull_back(&torsion_abscissas(&cubic, &bad_primes)));
                }
                Ok(())
            },
        )?;
        let assumptions = fields.iter().filter_map(|units| units.assumption.clone());
        Ok(Self {
            assumptions: assumptions.collect(),
            rank_bound: (bounds.len() == 2).then(|| bounds.iter().sum()),
            abscissas,
        })
    }
}

impl EvenModel {
    fn check(data: &v2::Model, curve: &Curve) -> Result<Self> {
        let mut odd_terms = data.sextic.iter().skip(1).step_by(2);
        let is_even = data.sextic.len() == 7 && odd_terms.all(|c| c.0 == 0);
        ensure!(is_even, else NotEven);
        // Φ is now squarefree, so neither a nor d is zero.
        let g = check_identity(data, curve)?;
        Ok(Self {
            matrix: integers(&data.matrix),
            h: g.iter().step_by(2).cloned().collect(),
        })
    }

    /// The model with x and z exchanged, whose first quotient is this one's second.
    fn swapped(&self) -> Self {
        Self {
            matrix: [1, 0, 3, 2].mapped(|&i| self.matrix[i].clone()),
            h: self.h.iter().rev().cloned().collect(),
        }
    }

    /// 2ad·disc h, up to sign.
    pub fn bad_number(&self) -> Integer {
        let (a, d) = (&self.h[3], &self.h[0]);
        let monic = self.h.scaled(&a.clone().recip());
        let discriminant = monic.discriminant() * a.clone().pow(4u32);
        (discriminant * a * d * 2u32).into_numer_denom().0
    }

    /// On the user's model, the rational (x : z) at which ax²/z² is ∞ or one of these X.
    pub fn pull_back(&self, abscissas: &BTreeSet<Integer>) -> Vec<Abscissa> {
        let root = |x: &Integer| square_root(&(Rational::from(x) / &self.h[3]));
        let roots = abscissas.iter().filter_map(root);
        let finite = roots.flat_map(|x| [x.clone(), -x]).map(Abscissa::Finite);
        let all = finite.chain([Abscissa::Infinity]);
        all.map(|x| moved(&self.matrix, &x.coordinates())).collect()
    }
}
