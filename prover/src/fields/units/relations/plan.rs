//! Which ideals the next round searches, and how hard. It learns from the rounds before.

/// The most ideals in a round.
const LARGEST_ROUND: usize = 32;
/// The effort is steered so that an ideal gives about this many units.
const YIELD: std::ops::RangeInclusive<usize> = 3..=5;
/// Beyond this many short vectors for each dimension, a new ideal is the better buy.
const MOST_VECTORS: usize = 16;
/// The most primes in a cofactor. That suffices to lose the subfields in degree 45.
const LARGEST_COFACTOR: usize = 3;

pub struct Round {
    /// Each ideal is one of these primes of the base …
    pub targets: Vec<usize>,
    /// … times all of these.
    pub cofactor: Vec<usize>,
    /// The number of short vectors in each.
    pub size: usize,
}

pub struct Plan {
    degree: usize,
    size: usize,
    /// The least number of primes in a cofactor.
    depth: usize,
    /// For each prime of the base, how often it was a target.
    attempts: Vec<usize>,
    /// Those in a row without a new unit.
    pub idle_rounds: usize,
    rng: fastrand::Rng,
}

impl Plan {
    pub fn new(degree: usize, primes: usize) -> Self {
        Self {
            degree,
            size: degree + 2,
            depth: 0,
            attempts: vec![0; primes],
            idle_rounds: 0,
            rng: fastrand::Rng::with_seed(0),
        }
    }

    /// The units so far do not account for the `open` primes, which come largest first.
    pub fn next(&mut self, mut open: Vec<usize>, missing: usize, sieved: &[usize]) -> Round {
        let is_hard = self.size == MOST_VECTORS * self.degree;
        let count = if is_hard { missing } else { missing / 8 }.clamp(2, LARGEST_ROUND);
        open.sort_by_key(|&i| self.attempts[i]);
        // If the class number is even, some primes always stay open. So aim anywhere after a failure.
        open.truncate(if self.idle_rounds > 0 {
            count / 2
        } else {
            count
        });
        let (mut targets, all) = (open, 0..self.attempts.len());
        let spare = count - targets.len();
        targets.extend((0..spare).filter_map(|_| self.rng.choice(all.clone())));
        let is_repeat = targets.iter().any(|&i| self.attempts[i] > 0);
        targets.iter().for_each(|&i| self.attempts[i] += 1);

        let least = self.depth.max(is_repeat.into());
        let factors = self
            .rng
            .usize(least..=self.idle_rounds.clamp(least, LARGEST_COFACTOR));
        Round {
            cofactor: (0..factors)
                .filter_map(|_| self.rng.choice(sieved).copied())
                .collect(),
            size: self.size,
            targets,
        }
    }

    /// A round has `found` units, of which some were `new`.
    pub fn learn(&mut self, round: &Round, found: usize, new: usize) {
        let ideals = round.targets.len();
        if found < ideals * YIELD.start() || new == 0 {
            self.size = (self.size * 4 / 3 + 1).min(MOST_VECTORS * self.degree);
        } else if found > ideals * YIELD.end() {
            self.size = (self.size * 4 / 5).max(self.degree + 2);
        }
        // In an ideal of small norm the shortest vectors lie in subfields. Their units are the
        // cheapest of all, but once they run out, they only hide the others.
        if 2 * new < found {
            self.depth = (self.depth + 1).min(self.degree / 12).min(LARGEST_COFACTOR);
        }
        self.idle_rounds = if new == 0 { self.idle_rounds + 1 } else { 0 };
    }
}
