//! That the primes of norm below T generate the class group, without GRH.

use super::class_group::minkowski;
use super::field::Field;
use crate::arith::modular::{Polynomial, divide, frobenius, gcd, minus_variable, reduce};
use crate::arith::{
    integer::is_small_prime, interval::Interval, prime::Prime, word_norms::WordTable,
};
use crate::certificate::v2::{BLOCK_SPAN, TRIAL_DIVISORS, Witnesses};
use crate::prelude::*;
use crate::work::measured;
use rayon::prelude::*;
use rug::float::Constant::{Euler, Pi};
use std::ops::Range;

faults! {
    ZeroWidth breaks "length": "the width is zero",
    BoundTooLow { bound: u32, discriminant: Integer }
        breaks "witness-bound": "B = {bound} is too low for the discriminant {discriminant}",
    Needless { bound: u32 } breaks "limit": "half of B = {bound} would do",
    WrongBlockCount { count: usize, expected: usize }
        breaks "length": "{count} blocks, not {expected}",
    LeftOver breaks "witness-prime": "a witness is left over",
    NotDecomposed { p: u64 } breaks "witness-prime": "{p} is not decomposed",
    NoWitnessOver { p: u64 } breaks "witness-prime": "a prime over {p} has no witness",
    NoWitnessOfNorm { p: u64, degree: u32 }
        breaks "witness-prime": "a prime of norm {p}^{degree} has no witness",
    LargeCofactor { q: u64, cofactor: Integer }
        breaks "witness-norm": "the norm {q} has the cofactor {cofactor}",
}

/// So many blocks are checked side by side, and then paid for.
const BLOCKS_AT_ONCE: usize = 256;

pub fn check(field: &Field, base_bound: u32, data: &Witnesses) -> Result<()> {
    let (bound, count) = (data.bound, data.blocks.len());
    within(limits::WITNESS_BOUND, bound as usize, "witnesses' bound")?;
    within(limits::WITNESS_WIDTH, data.width as usize, "width")?;
    ensure!(data.width > 0, else ZeroWidth);
    let discriminant = field.order_discriminant();
    let enough = bound_suffices(field, &discriminant, bound);
    ensure!(enough, else BoundTooLow { bound, discriminant });
    // No work is granted for witnesses that nothing needs.
    let is_needless = bound_suffices(field, &discriminant, bound / 2);
    ensure!(bound as usize <= limits::BOUND || !is_needless, else Needless { bound });
    let expected = bound.div_ceil(BLOCK_SPAN) as usize;
    ensure!(count == expected, else WrongBlockCount { count, expected });
    let task = Task {
        order: &field.order,
        words: WordTable::new(&field.order),
        discriminant: &field.discriminant,
        decompositions: &field.decompositions,
        norms: base_bound.into()..bound.into(),
        data,
    };
    // Each block has a budget of its own, so the verdict does not depend on the threads.
    let block = |&index: &usize| measured(limits::BLOCK_WORK, || task.block(index)).at(index);
    for round in Vec::from_iter(0..count).chunks(BLOCKS_AT_ONCE) {
        for work in round.par_iter().map(block).collect::<Vec<_>>() {
            spend((work.at("blocks")? / limits::WITNESS_DISCOUNT) as usize);
        }
    }
    Ok(())
}

/// Whether every ideal class holds an ideal of norm below the bound.
pub(super) fn bound_suffices(field: &Field, discriminant: &Integer, bound: u32) -> bool {
    let by_minkowski = Interval::of(bound).exceeds(&minkowski(field, discriminant));
    by_minkowski || (bound > 0 && exceeds_zimmert(field, discriminant, bound))
}

/// Zimmert's inequality, with each term on the side where it is positive.
fn exceeds_zimmert(field: &Field, discriminant: &Integer, bound: u32) -> bool {
    let (n, r1) = (field.degree(), field.real_places.len());
    let [n, r1, r2, two, four] = [n, r1, (n - r1) / 2, 2, 4].map(Interval::of);
    let [pi, euler] = [Pi, Euler].map(Interval::constant);
    let places = &r1 * (&four * &pi).ln() + &r2 * (Interval::of(64) * &pi).ln();
    let gain = (Interval::of(bound) * Interval::of((207, 143))).ln() + n * euler + places;
    let loss = (Interval::of(discriminant).ln() + r1 * pi) / two + four * r2;
    gain.exceeds(&(loss + Interval::of((24, 5))))
}

/// What the threads share.
struct Task<'a> {
    order: &'a Order,
    words: Option<WordTable>,
    /// Of the polynomial.
    discriminant: &'a Integer,
    decompositions: &'a BTreeMap<Integer, Vec<Prime>>,
    /// A prime needs a witness if its norm is in this range.
    norms: Range<u64>,
    data: &'a Witnesses,
}

impl Task<'_> {
    /// Checks the witnesses for the primes of one block, and that it holds no others.
    fn block(&self, index: usize) -> Result<()> {
        let mut digits = self.data.blocks[index].0.clone();
        let start = index as u64 * u64::from(BLOCK_SPAN);
        let numbers = start..self.norms.end.min(start + u64::from(BLOCK_SPAN));
        for p in numbers.filter(|&p| is_small_prime(&p.into())) {
            match self.discriminant.is_divisible(&p.into()) {
                true => self.decomposed(p, &mut digits)?,
                false => self.plain(p, &mut digits)?,
            }
        }
        ensure!(digits == 0, else LeftOver);
        Ok(())
    }

    /// A p that divides the discriminant has its primes listed.
    fn decomposed(&self, p: u64, digits: &mut Integer) -> Result<()> {
        let above = self.decompositions.get(&p.into());
        let above = require!(above, else NotDecomposed { p });
        for prime in above {
            let norm = p.saturating_pow(prime.f as u32);
            if self.norms.contains(&norm) {
                let x = self.take(digits);
                ensure!(prime.contains(&x), else NoWitnessOver { p });
                self.check_norm(&x, norm)?;
            }
        }
        Ok(())
    }

    /// The primes over p are the polynomial's irreducible factors, which it takes degree by degree.
    fn plain(&self, p: u64, digits: &mut Integer) -> Result<()> {
        let polynomial = reduce(&self.order.polynomial, p);
        // The product of the factors of degree at least d, and t^(pᵈ⁻¹).
        let (mut rest, mut power) = (polynomial.clone(), vec![0, 1]);
        for degree in 1..=(self.norms.end - 1).ilog(p) {
            power = frobenius(&power, &polynomial, p);
            let factors = gcd(&rest, minus_variable(&power, p), p);
            rest = divide(rest, &factors, p).0;
            if self.norms.contains(&p.pow(degree)) {
                self.of_one_degree(factors, p, degree, digits)?;
            }
        }
        Ok(())
    }

    /// Takes a witness for each factor of a product of distinct irreducibles of one degree.
    fn of_one_degree(
        &self,
        mut open: Polynomial,
        p: u64,
        degree: u32,
        digits: &mut Integer,
    ) -> Result<()> {
        while open.len() > 1 {
            let x = self.take(digits);
            let factor = gcd(&open, reduce(&self.order.in_powers(&x), p), p);
            let in_one_prime = factor.len() - 1 == degree as usize;
            ensure!(in_one_prime, else NoWitnessOfNorm { p, degree });
            self.check_norm(&x, p.pow(degree))?;
            open = divide(open, &factor, p).0;
        }
        Ok(())
    }

    /// Takes the next witness off the low end of a block.
    fn take(&self, digits: &mut Integer) -> Vector {
        let coordinate = |_| {
            spend(50 + 2 * digits.as_limbs().len());
            let digit = Integer::from(digits.keep_signed_bits_ref(self.data.width));
            *digits -= &digit;
            *digits >>= self.data.width;
            digit
        };
        (0..self.order.degree()).map(coordinate).collect()
    }

    /// For x in a prime of norm q: that N(x)/q is a product of coprime numbers below q.
    fn check_norm(&self, x: &[Integer], q: u64) -> Result<()> {
        let short = self.words.as_ref().and_then(|words| words.norm(x));
        let cofactor = short.map_or_else(|| self.order.norm(x).abs(), Integer::from) / q;
        let rest = cofactor.to_u64().filter(|&rest| rest > 0);
        let mut rest = require!(rest, else LargeCofactor { q, cofactor });
        let mut largest_power = 1;
        for divisor in 2..TRIAL_DIVISORS.into() {
            if rest < q {
                break;
            }
            spend(10);
            let before = rest;
            while rest % divisor == 0 {
                rest /= divisor;
            }
            largest_power = largest_power.max(before / rest);
        }
        ensure!(largest_power < q && rest < q, else LargeCofactor { q, cofactor });
        Ok(())
    }
}
