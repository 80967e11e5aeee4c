//! The choice of the sieve's modulus, by the number of cosets that it is expected to leave.

use super::pool::{Candidate, WORTHWHILE};
use super::probe::gcd;
use std::cmp::Reverse;
use std::collections::{BTreeMap, BinaryHeap};

/// Lattice vectors times character values must fit in 64 bits.
const MAX_MODULUS: u64 = 1 << 38;

/// The estimates err on the gloomy side, so a modulus is tried unless e to this power of cosets
/// are expected to survive it.
const HOPELESS: f64 = 3.0;

/// The search for a path ends after so many moduli.
const PATIENCE: usize = 1000;

/// Numbers of cosets are natural logarithms here.
pub struct Forecast<'a> {
    pub pool: &'a [Candidate],
    /// Those that a modulus may hold.
    pub primes: &'a [u64],
    /// The modulus at which all primes agree.
    pub common: u64,
    pub rank: usize,
}

impl Forecast<'_> {
    /// The cosets that all worthwhile steps leave at this modulus.
    fn left(&self, modulus: u64) -> f64 {
        let shares = self
            .pool
            .iter()
            .map(|candidate| candidate.share(modulus))
            .filter(|&share| share < 1.0 - WORTHWHILE);
        self.rank as f64 * ((modulus / self.common) as f64).ln() + shares.map(f64::ln).sum::<f64>()
    }

    /// The modulus times each prime of which some probe sees more.
    fn multiples(&self, modulus: u64) -> impl Iterator<Item = u64> {
        let is_seen = move |larger: u64| {
            let mut exponents = self.pool.iter().map(|candidate| candidate.exponent);
            exponents.any(|exponent| gcd(larger, exponent) > gcd(modulus, exponent))
        };
        let multiples = self.primes.iter().map(move |ell| modulus * ell);
        multiples.filter(move |&larger| larger <= MAX_MODULUS && is_seen(larger))
    }

    /// A proper multiple of the modulus, grown by the best prime at a time until it leaves less
    /// than `wanted`, or as near as it gets. `None` if that is hopeless.
    pub fn goal(&self, mut modulus: u64, wanted: f64) -> Option<u64> {
        let mut best: Option<(f64, u64)> = None;
        while best.is_none_or(|(least, _)| least > wanted) {
            let Some(next) = self
                .multiples(modulus)
                .map(|larger| (self.left(larger), larger))
                .min_by(|a, b| a.0.total_cmp(&b.0))
            else {
                break;
            };
            modulus = next.1;
            best = best.filter(|best| best.0 <= next.0).or(Some(next));
        }
        best.filter(|&(least, _)| least < HOPELESS)
            .map(|(_, goal)| goal)
    }

    /// How far the list swells on the way to a prime times the modulus. As many steps as the rank
    /// each split the cosets that many ways, and only the later ones are all gain.
    fn swelling(&self, modulus: u64, larger: u64) -> f64 {
        let gain = |c: &Candidate| (c.share(larger) / c.share(modulus)).ln();
        let mut gains: Vec<f64> = self.pool.iter().map(gain).collect();
        gains.sort_by(f64::total_cmp);
        let split = ((larger / modulus) as f64).ln();
        let growth = |gain: &f64| (split + gain).max(0.0);
        gains.iter().take(self.rank).map(growth).sum()
    }

    /// Like [`Self::goal`], by the way on which the longest list is shortest. It gives the moduli
    /// of that way, the last one first.
    pub fn path(&self, start: u64, wanted: f64) -> Option<Vec<u64>> {
        let mut earlier = BTreeMap::new();
        let mut queue = BinaryHeap::from([(Reverse(0), start, start)]);
        let mut best = (HOPELESS, start);
        while best.0 > wanted
            && earlier.len() < PATIENCE
            && let Some((_, modulus, from)) = queue.pop()
        {
            if earlier.contains_key(&modulus) {
                continue;
            }
            earlier.insert(modulus, from);
            let left = self.left(modulus);
            if modulus > start && left < best.0 {
                best = (left, modulus);
            }
            for larger in self.multiples(modulus) {
                let peak = self.left(larger).max(left + self.swelling(modulus, larger));
                queue.push((Reverse((1e3 * peak) as i64), larger, modulus));
            }
        }
        let way = std::iter::successors(Some(best.1), |modulus| earlier.get(modulus).copied());
        (best.1 > start).then(|| way.take_while(|&modulus| modulus > start).collect())
    }
}
