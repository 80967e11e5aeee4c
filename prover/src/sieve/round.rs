//! The efforts that the sieve makes, one after another.

/// How far one attempt goes.
pub struct Round {
    /// Steps use the primes of degree 1 below this.
    pub prime_bound: u32,
    /// They use primes of higher degree over p below this, with residue fields up to this size.
    pub extension_bound: u32,
    pub field_size: u32,
    /// Moduli are made of primes up to this.
    pub ell_bound: u32,
    /// Chabauty primes lie below this.
    pub chabauty_bound: u32,
    /// The longest list of cosets. A step may leave twice as many, which the checker must allow.
    pub cosets: usize,
}

pub const ROUNDS: [Round; 4] = [
    Round {
        prime_bound: 300,
        extension_bound: 130,
        field_size: 1 << 15,
        ell_bound: 13,
        chabauty_bound: 50,
        cosets: 3000,
    },
    Round {
        prime_bound: 700,
        extension_bound: 250,
        field_size: 1 << 18,
        ell_bound: 13,
        chabauty_bound: 150,
        cosets: 12_000,
    },
    Round {
        prime_bound: 2000,
        extension_bound: 450,
        field_size: 1 << 20,
        ell_bound: 19,
        chabauty_bound: 400,
        cosets: 40_000,
    },
    Round {
        prime_bound: 5000,
        extension_bound: 700,
        field_size: 1 << 20,
        ell_bound: 31,
        chabauty_bound: 1000,
        cosets: 250_000,
    },
];

/// One more on J, for Chabauty at 2. Rank 3 needs its primes, and so does a high power of 2.
pub(crate) const LAST_RESORT: Round = Round {
    prime_bound: 12_000,
    ..ROUNDS[3]
};

impl Round {
    /// The largest residue field in use over p.
    pub fn field_size_over(&self, p: u32) -> u32 {
        if p < self.extension_bound {
            self.field_size
        } else {
            p
        }
    }
}
