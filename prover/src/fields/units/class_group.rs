//! Witnesses that the factor base generates the class group, which replace GRH.
//!
//! Each prime of norm from T up to a proven bound gets a short vector whose other primes are smaller.

use super::{UnitGroup, bound, stored};
use crate::arith::integer::primes_below;
use crate::arith::matrix::Matrix;
use crate::arith::unable::{Cancel, OrUnable, Unable};
use crate::arith::{Field, PrimeField, lll};
use crate::fields::{Element, NumberField};
use g2cert_check::certificate::{self, BLOCK_SPAN, Int, TRIAL_DIVISORS};
use g2cert_pari::{Gen, call};
use rayon::prelude::*;
use rug::{Integer, Rational};

/// The search gives up after this many vectors of one prime.
const PATIENCE: usize = 1 << 20;

/// Below this a cofactor is read off the floating-point norm. A larger one is confirmed exactly.
const TRUSTED_COFACTOR: f64 = 1e8;

/// The bound B, with room for the checker's rounding.
pub fn bound(field: &NumberField) -> f64 {
    (1.000_001 * bound::minkowski(field).min(bound::zimmert(field))).floor() + 1.0
}

/// Adds the witnesses to a field's part of a certificate, with the decompositions that they need.
/// `report` is told how many blocks each batch has finished.
pub fn add(
    units: &UnitGroup,
    part: &mut certificate::Field,
    cancel: &Cancel,
    mut report: impl FnMut(usize),
) -> Result<(), Unable> {
    let (total, mut told) = ((bound(&units.field) / f64::from(BLOCK_SPAN)).ceil(), 0);
    add_witnesses(&units.field, part, cancel, &mut |share| {
        let done = (share * total).round() as usize;
        report(done - std::mem::replace(&mut told, done));
    })
}

/// The same for a part that has the field's basis. `report` is told the share that is found.
pub(crate) fn add_witnesses(
    field: &NumberField,
    part: &mut certificate::Field,
    cancel: &Cancel,
    report: &mut dyn FnMut(f64),
) -> Result<(), Unable> {
    let search = Search::new(field, part.bound)?;
    let primes = primes_below(search.bound);
    let block = |index: u32| {
        let [start, end] =
            [index, index + 1].map(|i| primes.partition_point(|&p| p < i * BLOCK_SPAN));
        let mut digits = Vec::new();
        for &p in &primes[start..end] {
            for prime in search.primes_over(p)? {
                digits.extend(search.witness(&prime, cancel)?);
            }
        }
        Ok::<_, Unable>(digits)
    };
    let indices: Vec<u32> = (0..search.bound.div_ceil(BLOCK_SPAN)).collect();
    let mut blocks: Vec<Vec<i16>> = Vec::new();
    for batch in indices.chunks(64 * rayon::current_num_threads()) {
        let found = batch.par_iter().map(|&index| block(index));
        blocks.extend(found.collect::<Result<Vec<_>, _>>()?);
        report(blocks.len() as f64 / indices.len() as f64);
    }

    let special = primes.iter().filter(|&&p| search.is_special(p));
    stored::decompose(field, part, special.map(|&p| p.into()))?;
    let largest = blocks.iter().flatten().map(|digit| digit.unsigned_abs());
    let width = largest.fold(1, u16::max).ilog2() + 2;
    part.witnesses = Some(certificate::Witnesses {
        bound: search.bound,
        width,
        blocks: blocks
            .par_iter()
            .map(|digits| pack(digits, width))
            .collect(),
    });
    Ok(())
}

fn pack(digits: &[i16], width: u32) -> Int {
    let push = |block: Integer, &digit: &i16| (block << width) + digit;
    Int(digits.iter().rev().fold(Integer::new(), push))
}

/// A prime, as the common kernel of f linear forms modulo p.
struct Prime {
    p: u32,
    forms: Matrix<u32>,
}

struct Search<'a> {
    field: &'a NumberField,
    /// T.
    base_bound: u32,
    /// B.
    bound: u32,
    polynomial: Gen,
    /// Of the polynomial.
    discriminant: Integer,
    /// The n coefficients of each element of the order's basis, times their denominator.
    numerators: Vec<Integer>,
    /// The order's basis in Minkowski's space, the real places first.
    images: Matrix<f64>,
    trial_primes: Vec<u32>,
}

impl<'a> Search<'a> {
    fn new(field: &'a NumberField, base_bound: u32) -> Result<Self, Unable> {
        let polynomial: Vec<Rational> = field.polynomial.iter().map(Into::into).collect();
        Ok(Self {
            field,
            base_bound,
            bound: bound(field) as u32,
            polynomial: Gen::polynomial_in_y(&polynomial)?,
            discriminant: super::factor_base::polynomial_discriminant(field)?,
            numerators: field.basis_over_denominator().0,
            images: field.basis_in_minkowski_space(),
            trial_primes: primes_below(TRIAL_DIVISORS),
        })
    }

    /// Whether the primes over p cannot be read off the polynomial.
    fn is_special(&self, p: u32) -> bool {
        self.discriminant.is_divisible_u(p)
    }

    /// Those that need a witness, in the checker's order.
    fn primes_over(&self, p: u32) -> Result<Vec<Prime>, Unable> {
        if self.is_special(p) || p.saturating_mul(p) < self.bound {
            let above = self.field.primes_over(&p.into())?;
            let wanted = above
                .iter()
                .filter(|prime| prime.norm() >= self.base_bound && prime.norm() < self.bound);
            let form = |row: &Vec<Integer>| row.iter().map(|x| x.mod_u(p)).collect();
            let mut primes: Vec<Prime> = wanted
                .map(|prime| Prime {
                    p,
                    forms: prime.residue_forms().iter().map(form).collect(),
                })
                .collect();
            if !self.is_special(p) {
                primes.sort_by_key(|prime| prime.forms.len());
            }
            return Ok(primes);
        }
        if p < self.base_bound {
            return Ok(Vec::new());
        }
        let roots = call(
            "polrootsmod",
            &[self.polynomial.view(), Gen::integer(&p.into())?.view()],
        )?;
        let roots = call("liftint", &[roots.view()])?.view().integers()?;
        if roots.is_empty() {
            return Ok(Vec::new());
        }
        // The denominator divides the discriminant, so it only scales the form.
        let numerators = Vec::from_iter(self.numerators.iter().map(|c| u64::from(c.mod_u(p))));
        let (n, modulus) = (self.field.degree(), u64::from(p));
        let prime = |root: &Integer| {
            let root = u64::from(root.mod_u(p));
            let powers = std::iter::successors(Some(1), |power| Some(power * root % modulus));
            let powers = Vec::from_iter(powers.take(n));
            let value = |b: &[u64]| {
                b.iter()
                    .zip(&powers)
                    .map(|(c, power)| c * power)
                    .sum::<u64>()
                    % modulus
            };
            Prime {
                p,
                forms: vec![numerators.chunks(n).map(|b| value(b) as u32).collect()],
            }
        };
        Ok(roots.iter().map(prime).collect())
    }

    fn image(&self, x: &[i64]) -> Vec<f64> {
        let mut sum = vec![0.0; x.len()];
        for (&c, image) in x.iter().zip(&self.images).filter(|(c, _)| **c != 0) {
            sum.iter_mut()
                .zip(image)
                .for_each(|(total, y)| *total += c as f64 * y);
        }
        sum
    }

    fn reduced_basis(&self, prime: &Prime) -> Option<Matrix<i64>> {
        let basis = prime.lattice()?;
        let mut images: Matrix<f64> = basis.iter().map(|b| self.image(b)).collect();
        let combination = |row: &Vec<i64>| {
            let mut sum = vec![0; row.len()];
            row.iter()
                .zip(&basis)
                .for_each(|(&c, b)| add_multiple(&mut sum, c, b));
            sum
        };
        Some(lll::reduce(&mut images)?.iter().map(combination).collect())
    }

    /// Tries the reduced basis, then ever longer random combinations of it.
    fn witness(&self, prime: &Prime, cancel: &Cancel) -> Result<Vec<i16>, Unable> {
        let q = u64::from(prime.p).pow(prime.forms.len() as u32);
        let basis = self
            .reduced_basis(prime)
            .or_unable("the lattice of a prime could not be reduced")?;
        let (n, mut rng) = (basis.len(), fastrand::Rng::with_seed(q));
        for attempt in 0..PATIENCE {
            cancel.check()?;
            let x = basis.get(attempt).cloned().unwrap_or_else(|| {
                let terms = 2 + rng.u32(..=(1 + attempt / (n * n)).ilog2());
                let reach = 1 + (attempt / n.pow(3)).isqrt() as i64 / 2;
                let mut sum = vec![0; n];
                for _ in 0..terms {
                    let factor = rng.i64(1..=reach) * if rng.bool() { 1 } else { -1 };
                    add_multiple(&mut sum, factor, &basis[rng.usize(..n)]);
                }
                sum
            });
            if self.is_witness(&x, q)
                && let Ok(digits) = x.into_iter().map(i16::try_from).collect()
            {
                return Ok(digits);
            }
        }
        Err(Unable::failed(format!(
            "no witness was found for a prime of norm {q} in a field of degree {n}"
        )))
    }

    /// For x in a prime of norm q. A witness lies in no other prime of that norm, since q does not
    /// divide its cofactor.
    fn is_witness(&self, x: &[i64], q: u64) -> bool {
        let image = self.image(x);
        let (real, complex) = image.split_at(self.field.real_places);
        let complex = complex
            .chunks_exact(2)
            .map(|z| (z[0] * z[0] + z[1] * z[1]) / 2.0);
        let quotient = real.iter().copied().chain(complex).product::<f64>().abs() / q as f64;
        let cofactor = quotient.round() as u64;
        let is_exact = || {
            let norm = self.field.norm(&Element::integral(x.iter().copied()));
            norm.abs() == Integer::from(cofactor) * q
        };
        cofactor > 0
            && has_small_parts(cofactor, q, &self.trial_primes)
            && (quotient < TRUSTED_COFACTOR && (quotient - quotient.round()).abs() < 1e-3
                || is_exact())
    }
}

impl Prime {
    /// A basis, from cutting the order down by one form after another.
    fn lattice(&self) -> Option<Matrix<i64>> {
        let (n, k) = (self.forms.first()?.len(), PrimeField { p: self.p });
        let mut basis: Matrix<i64> = (0..n)
            .map(|i| (0..n).map(|j| (i == j).into()).collect())
            .collect();
        for form in &self.forms {
            let value = |b: &Vec<i64>| {
                let sum: i64 = b.iter().zip(form).map(|(x, &r)| x * i64::from(r)).sum();
                sum.rem_euclid(k.p.into()) as u32
            };
            let values: Vec<u32> = basis.iter().map(value).collect();
            let pivot = values.iter().position(|&value| value != 0)?;
            let (step, inverse) = (basis[pivot].clone(), k.inv(&values[pivot])?);
            for (b, value) in basis.iter_mut().zip(&values).skip(pivot + 1) {
                add_multiple(b, -i64::from(k.mul(value, &inverse)), &step);
            }
            basis[pivot].iter_mut().for_each(|x| *x *= i64::from(k.p));
        }
        Some(basis)
    }
}

/// The terms of a short vector may overflow and cancel.
fn add_multiple(sum: &mut [i64], factor: i64, vector: &[i64]) {
    for (total, x) in sum.iter_mut().zip(vector) {
        *total = total.wrapping_add(factor.wrapping_mul(*x));
    }
}

/// Whether trial division splits a positive number into coprime parts below q.
fn has_small_parts(mut rest: u64, q: u64, primes: &[u32]) -> bool {
    for p in primes.iter().map(|&p| u64::from(p)) {
        if rest < q || p >= q {
            break;
        }
        let mut part = 1;
        while rest.is_multiple_of(p) {
            (rest, part) = (rest / p, part * p);
        }
        if part >= q {
            return false;
        }
    }
    rest < q
}
