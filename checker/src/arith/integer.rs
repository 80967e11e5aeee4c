//! Integers, and vectors of them.

use crate::prelude::*;
use rug::ops::RemRoundingAssign;
use std::slice::from_ref;

pub type Vector = Vec<Integer>;

/// The size of a number in machine words, by which work is counted.
pub fn limbs(n: &Integer) -> usize {
    n.as_limbs().len()
}

/// Σ coefficientᵢ · rowᵢ, for at least one row.
pub fn combine(coefficients: &[Integer], rows: &[Vector]) -> Vector {
    let mut sum = vec![Integer::new(); rows[0].len()];
    // Most terms are products of words, for which a call to GMP costs more than the arithmetic.
    let (mut of_words, mut work) = (vec![0i128; sum.len()], 0);
    for (coefficient, row) in coefficients.iter().zip(rows).filter(|(c, _)| !c.is_zero()) {
        let (word, size) = (coefficient.to_i32(), limbs(coefficient));
        for ((total, of_words), entry) in sum.iter_mut().zip(&mut of_words).zip(row) {
            if let Some((a, b)) = word.zip(entry.to_i64()) {
                *of_words += i128::from(a) * i128::from(b);
            } else {
                work += size * limbs(entry);
                *total += coefficient * entry;
            }
        }
        work += 12 * sum.len();
    }
    spend(work + 30 * sum.len());
    sum.into_iter().zip(of_words).map(|(a, b)| a + b).collect()
}

/// A vector times a number.
pub fn times(vector: &Vector, factor: &Integer) -> Vector {
    combine(from_ref(factor), from_ref(vector))
}

/// A vector that is not zero, over the gcd of its entries.
pub fn primitive(mut vector: Vector) -> Vector {
    let mut content = Integer::new();
    for entry in &vector {
        let before = limbs(&content);
        content.gcd_mut(entry);
        // Euclid's algorithm pays for the words that it removes, and is usually one division.
        let removed = before.saturating_sub(limbs(&content));
        let quotient = limbs(entry).saturating_sub(limbs(&content));
        spend(60 + removed * (200 + 2 * before) + 2 * (quotient + 2) * before.max(limbs(&content)));
    }
    vector.iter_mut().for_each(|x| x.div_exact_mut(&content));
    vector
}

/// The least nonnegative residues.
pub fn modulo(mut vector: Vector, modulus: &Integer) -> Vector {
    for entry in &mut vector {
        spend(15 + limbs(entry) * limbs(modulus));
        entry.rem_euc_assign(modulus);
    }
    vector
}

/// The vector of the given length with a single nonzero entry.
pub fn axis(length: usize, index: usize, entry: impl Into<Integer>) -> Vector {
    let mut vector = vec![Integer::new(); length];
    vector[index] = entry.into();
    vector
}

/// The binary form Σ cᵢxⁱzⁿ⁻ⁱ, which has n + 1 coefficients.
pub fn form(coefficients: &[Integer], x: &Integer, z: &Integer) -> Integer {
    let (mut value, mut z_power) = (Integer::new(), Integer::from(1));
    for coefficient in coefficients.iter().rev() {
        let sizes = limbs(&value) * limbs(x) + limbs(&z_power) * (limbs(z) + limbs(coefficient));
        spend(40 + limbs(&value) + sizes);
        value *= x;
        value += coefficient * &z_power;
        z_power *= z;
    }
    value
}

/// The value of a polynomial.
pub fn value(coefficients: &[Integer], x: &Integer) -> Integer {
    let mut value = Integer::new();
    for coefficient in coefficients.iter().rev() {
        spend(40 + limbs(&value) * (1 + limbs(x)) + limbs(coefficient));
        value = value * x + coefficient;
    }
    value
}

/// Divides a nonzero n by p > 1 as often as possible, and tells how often.
pub fn remove(n: &mut Integer, p: &Integer) -> u32 {
    spend(15 + limbs(n) * limbs(p));
    if !n.is_divisible(p) {
        return 0;
    }
    spend(100 + limbs(n).pow(2));
    n.remove_factor_mut(p)
}

/// The exponent of p in a nonzero n.
pub fn valuation(n: &Integer, p: &Integer) -> i64 {
    remove(&mut n.clone(), p).into()
}

/// What is left of |n| without the given primes. Zero is left whole.
pub fn cofactor<'a>(n: &Integer, primes: impl IntoIterator<Item = &'a Integer>) -> Integer {
    let mut rest = n.clone().abs();
    for p in primes {
        remove(&mut rest, p);
    }
    rest
}

/// The least common denominator of some fractions, and their numerators over it.
pub fn clear_denominators(fractions: &[Rational]) -> (Vector, Integer) {
    let mut common = Integer::from(1);
    for fraction in fractions {
        spend(100 + 10 * limbs(&common) * limbs(fraction.denom()));
        common.lcm_mut(fraction.denom());
    }
    let numerator = |x: &Rational| common.clone().div_exact(x.denom()) * x.numer();
    (fractions.mapped(numerator), common)
}

/// The nonnegative square root of a rational square.
pub fn square_root(x: &Rational) -> Option<Rational> {
    let parts = [x.numer(), x.denom()];
    let [numerator, denominator] = parts.map(|n| n.is_perfect_square().then(|| n.clone().sqrt()));
    Some((numerator?, denominator?).into())
}

/// Whether a nonzero n is a square in Q_v, for a prime v, or in R for v = 0.
pub fn is_local_square(n: &Integer, v: &Integer) -> bool {
    if *v == 0 {
        return *n > 0;
    }
    let mut unit = n.clone();
    let even = remove(&mut unit, v).is_multiple_of(2);
    spend(100 + 20 * limbs(&unit) * limbs(v));
    match *v == 2 {
        true => even && unit.mod_u(8) == 1,
        false => even && unit.legendre(v) == 1,
    }
}

/// A basis of the square classes of Q_v, for a prime v, or of R for v = 0.
pub fn local_nonsquares(v: &Integer) -> Vector {
    match v.to_u8() {
        Some(0) => vec![(-1).into()],
        Some(2) => vec![(-1).into(), 2.into(), 5.into()],
        _ => {
            let mut non_residue = Integer::from(2);
            while is_local_square(&non_residue, v) {
                non_residue += 1;
            }
            vec![v.clone(), non_residue]
        }
    }
}

/// Whether n is a prime below 2⁶⁴. GMP runs the Baillie–PSW test, which is exact in that range.
pub fn is_small_prime(n: &Integer) -> bool {
    spend(2000);
    n.to_u64().is_some() && n.is_probably_prime(24) != rug::integer::IsPrime::No
}
