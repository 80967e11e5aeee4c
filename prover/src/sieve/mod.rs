//! The Mordell–Weil sieve with Chabauty's method, on J(Q) or on E(K).
//!
//! It follows a hypothetical rational point of the twist that is not listed. A Chabauty step rules
//! out the residue classes of the listed points, and further steps empty the list of cosets. A
//! coset that will not die usually holds a real point, which is then listed.

mod chabauty;
mod character;
pub(crate) mod cosets;
mod forecast;
mod group;
pub(crate) mod integral;
pub(crate) mod memo;
mod order;
mod outside;
mod pool;
pub(crate) mod probe;
mod reduced;
mod round;
pub(crate) mod route;
mod saturation;
mod strategy;

pub use crate::released::in_sieve::*;
pub use cosets::Cosets;
pub use group::Group;
pub use outside::Outside;
pub use probe::{Probe, Target};
pub(crate) use round::LAST_RESORT;
pub use round::{ROUNDS, Round};
pub(crate) use route::Base;
pub use strategy::{Sieve, Stop};

use crate::arith::unable::{Cancel, Unable};
use crate::curve::twists::Twist;
use g2cert_check::certificate::{Saturation, Step};

/// A sieve that leaves no coset, with the saturation that its steps rely on.
#[derive(Clone)]
pub struct SieveProof {
    pub steps: Vec<Step>,
    pub saturation: Vec<Saturation>,
}

/// Tries to prove that the twist has no unlisted point, within these rounds of effort. The points
/// that it comes across are added to the twist, whether or not it succeeds.
pub fn settle(
    group: &Group,
    twist: &mut Twist,
    whole_cover: bool,
    rounds: &[Round],
    cancel: &Cancel,
) -> Result<Option<SieveProof>, Unable> {
    for round in rounds {
        let primes = group.saturated_primes(round.ell_bound, cancel)?;
        loop {
            let target = Target::new(group, twist, whole_cover);
            let mut sites = chabauty::Sites::new(&target, &primes, round, cancel)?;
            let Some(mut sieve) = sites
                .first_steps(cancel)?
                .and_then(|steps| Sieve::after(group, steps))
            else {
                break;
            };
            match sieve.run(&target, Some(&mut sites), &primes, round, cancel)? {
                Stop::Empty => return sieve.proof(group, cancel).map(Some),
                Stop::Stuck => break,
                Stop::Found(larger) => *twist = *larger,
            }
        }
    }
    Ok(None)
}
