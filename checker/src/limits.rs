//! The stated limits of `spec/limits.md`.

/// The size of a certificate file.
pub const FILE_BYTES: usize = 64 << 20;

/// The number of CBOR items in a file.
pub const ITEMS: usize = 1 << 20;

/// The depth of arrays, maps and tags in a file.
pub const NESTING: usize = 32;

/// The size of an integer, numerator or denominator in a certificate.
pub const INTEGER_BITS: u32 = 1 << 15;

/// The length in bytes of a key or a name in a file.
pub const TEXT_BYTES: usize = 64;

/// The work of reading a file, in the units of the `work` module.
pub const READING_WORK: u64 = 2_000_000_000;

/// The total work of a check, in the units of the `work` module.
pub const WORK: u64 = 4_000_000_000;

/// The same for a certificate that uses a field of degree above [`SMALL_DEGREE`].
pub const LARGE_WORK: u64 = 60_000_000_000;

/// The largest degree of a field that [`WORK`] provides for.
pub const SMALL_DEGREE: usize = 24;

/// The degree of a number field.
pub const DEGREE: usize = 45;

/// The bound T of a field.
pub const BOUND: usize = 1 << 16;

/// The bound B of a field's witnesses.
pub const WITNESS_BOUND: usize = 1 << 26;

/// The number of bits of a witness's coordinate.
pub const WITNESS_WIDTH: usize = 32;

/// The work of one block of witnesses.
pub const BLOCK_WORK: u64 = 100_000_000;

/// What a block costs besides, if the proof does not use its field.
pub const UNUSED_BLOCK_WORK: u64 = 10_000_000;

/// So many units of work on witnesses count as one towards [`WORK`].
pub const WITNESS_DISCOUNT: u64 = 256;

/// The number of units of a field.
pub const UNITS: usize = 1 << 13;

/// The dimension of the space in which the twists are enumerated.
pub const SELMER_DIMENSION: usize = 16;

/// The depth of the recursion on p-adic discs.
pub const DISC_DEPTH: usize = 256;

/// The number of generators of a group, and of quartics in a pairing.
pub const GENERATORS: usize = 16;

/// The number of local points at 2. A basis of E(K ⊗ Q₂) modulo 2 has up to 3[K : Q].
pub const LOCAL_POINTS: usize = 48;

/// The size of a finite field, and of a subgroup that is enumerated.
pub const FINITE_SIZE: usize = 1 << 20;

/// The number of cosets at any moment of a sieve.
pub const COSETS: usize = 1 << 19;

/// The number of cases in one step of a sieve.
pub const CASES: usize = 1 << 17;

/// The exponent of a p-adic precision.
pub const PRECISION: usize = 1 << 14;
