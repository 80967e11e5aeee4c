//! The stated limits on input. `docs/input.md` lists them.

/// The bytes of one file.
pub const FILE_BYTES: u64 = 256 << 20;

/// The bytes of a result file of the paper's code.
pub const RESULT_FILE_BYTES: usize = 4 << 20;

/// The rows of one file.
pub const ROWS: usize = 1_000_000;

/// The bytes of one curve or one list of points, as written.
pub const TEXT_BYTES: usize = 1 << 20;

/// The decimal digits of a coefficient's numerator or denominator, at any stage of an expansion.
pub const COEFFICIENT_DIGITS: usize = 2_000;

/// The decimal digits of a number as written. A point's y has weight 3, so it may be far longer
/// than any coefficient.
pub const NUMBER_DIGITS: usize = 20_000;

/// The degree in one variable, at any stage of an expansion.
pub const DEGREE: u32 = 20;

/// Brackets within brackets.
pub const NESTING: usize = 64;

/// The items of a list that code builds or gives a name.
pub(crate) const LIST_ITEMS: usize = 1_000;

/// The machine words of coefficients that the expansion of one curve may pass over.
pub const EXPANSION_WORK: u64 = 1_000_000;
