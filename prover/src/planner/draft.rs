//! What has been proved on one model so far.

use super::elliptic_curves::UntwistedCurve;
use crate::arith::primality::primality_proofs;
use crate::arith::unable::Unable;
use crate::curve::algebra::Algebra;
use crate::curve::model::Model;
use crate::curve::selmer::{self, Selmer};
use crate::curve::twists::{Twist, scalar_products};
use crate::curve::{Abscissa, Point};
use crate::elliptic::bielliptic::BiellipticProof;
use crate::elliptic::coverings::PairingProof;
use crate::elliptic::two_adic::TwoAdicProof;
use crate::fields::Place;
use crate::sieve::{Base, SieveProof};
use g2cert_check::certificate::v2::{Algebraic, LargePrime, ObstacleKind, UnitProduct};
use rug::Integer;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

/// The part of the proof that finds the twists.
pub struct Descent {
    pub algebra: Arc<Algebra>,
    /// Of J.
    pub selmer: Selmer,
    /// On a sextic model, the classes of −1 and the primes of S.
    pub scalars: Vec<Vec<UnitProduct>>,
    pub obstructions: Vec<Place>,
    pub large_primes: Vec<LargePrime>,
}

impl Descent {
    pub fn new(algebra: Algebra, selmer: Selmer, obstructions: Vec<Place>) -> Result<Self, Unable> {
        Ok(Self {
            large_primes: primality_proofs(algebra.bad_primes.iter().cloned())?,
            scalars: scalar_products(&algebra, &selmer)?,
            algebra: Arc::new(algebra),
            selmer,
            obstructions,
        })
    }
}

/// What is proved of a twist's elliptic curve for one pair of roots.
#[derive(Clone)]
pub struct Quotient {
    /// The place of the pair among the model's curves.
    pub index: usize,
    pub selmer: Arc<Selmer>,
    pub generators: Vec<selmer::Point>,
    pub untwisted: UntwistedCurve,
    pub pairing: Option<Arc<PairingProof>>,
    pairing_rank: usize,
    /// The primes that its pairings use, with proofs for the large ones.
    pub primes: BTreeSet<Integer>,
    pub large_primes: Vec<LargePrime>,
}

impl Quotient {
    pub fn new(
        index: usize,
        untwisted: UntwistedCurve,
        selmer: Selmer,
        generators: Vec<selmer::Point>,
    ) -> Self {
        Self {
            index,
            selmer: Arc::new(selmer),
            generators,
            untwisted,
            pairing: None,
            pairing_rank: 0,
            primes: BTreeSet::new(),
            large_primes: Vec::new(),
        }
    }

    pub fn set_pairing(&mut self, proof: PairingProof, rank: usize) -> Result<(), Unable> {
        self.set_primes(proof.primes.clone())?;
        (self.pairing, self.pairing_rank) = (Some(Arc::new(proof)), rank);
        Ok(())
    }

    pub fn set_primes(&mut self, primes: BTreeSet<Integer>) -> Result<(), Unable> {
        self.large_primes = primality_proofs(primes.iter().cloned())?;
        self.primes = primes;
        Ok(())
    }

    pub fn rank_bound(&self) -> usize {
        self.selmer.rank().saturating_sub(self.pairing_rank)
    }
}

/// How a twist was settled.
#[derive(Clone)]
pub enum Settled {
    Elliptic {
        /// The index of the quotient.
        index: usize,
        ordinates: Vec<Algebraic>,
        proof: SieveProof,
    },
    Jacobian(SieveProof),
    /// Its `used` are the indices of quotients.
    TwoAdic(Box<TwoAdicProof>),
}

#[derive(Clone)]
pub struct TwistDraft {
    pub twist: Twist,
    pub quotients: Vec<Quotient>,
    pub settled: Option<Settled>,
    /// What stands in the way, if the twist is open and that is known.
    pub obstacle: Option<(ObstacleKind, String)>,
}

#[derive(Clone)]
pub struct Draft {
    pub model: Arc<Model>,
    /// The x of the first search.
    pub found: Vec<Abscissa>,
    pub descent: Option<Arc<Descent>>,
    pub jacobian_generators: Vec<selmer::Point>,
    /// In terms of those generators.
    pub base: Option<Base>,
    /// A bound on the rank of J that is below the descent's own.
    pub bielliptic: Option<Arc<BiellipticProof>>,
    pub twists: Vec<TwistDraft>,
}

impl Draft {
    pub fn new(model: Arc<Model>) -> Self {
        Self {
            found: model.weierstrass_points(),
            model,
            descent: None,
            jacobian_generators: Vec::new(),
            base: None,
            bielliptic: None,
            twists: Vec::new(),
        }
    }

    /// The known points of C, by increasing height of x.
    pub fn points(&self) -> Vec<Point> {
        let listed = self
            .twists
            .iter()
            .flat_map(|draft| &draft.twist.points)
            .map(|point| &point.x);
        let order = |x: &Abscissa| {
            let user_x = self.model.user_abscissa(x);
            (user_x != Abscissa::Infinity, user_x.height(), user_x)
        };
        let abscissae: BTreeMap<_, _> = self
            .found
            .iter()
            .chain(listed)
            .map(|x| (order(x), x))
            .collect();
        abscissae
            .values()
            .flat_map(|x| self.model.lifts(x))
            .collect()
    }
}

/// The result of a step that may settle a twist.
pub type Step = Result<Option<Settled>, Unable>;

pub fn obstacle(unable: &Unable) -> (ObstacleKind, String) {
    let kind = match unable {
        Unable::Time => ObstacleKind::Time,
        Unable::Memory => ObstacleKind::Memory,
        Unable::Failed(_) => ObstacleKind::Descent,
    };
    (kind, unable.to_string())
}
