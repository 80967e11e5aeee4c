//! The inner loops of the search, for AVX2 and as scalar twins that give the same bits.
//!
//! All the unsafe code of the search is here.

use std::array::from_fn;

/// How many vectors one vector is paired with at a time.
pub const LANES: usize = 8;
/// How many primes are tried at a time.
pub const BLOCK: usize = 64;

/// The residues of two basis vectors at each prime of a block, of least absolute value.
pub type ResiduePairs = [[i16; 2]; BLOCK];

/// A block of primes below 2¹⁶.
pub struct Moduli {
    pub p: [i32; BLOCK],
    pub inverse: [f32; BLOCK],
    /// Whole multiples of 2⁻¹⁰, whose sum is the same in any order.
    pub logarithm: [f32; BLOCK],
}

/// The primes of a block that divide an element.
#[derive(Debug, PartialEq)]
pub struct Divisors {
    pub mask: u64,
    pub logarithm: f32,
}

pub trait Kernels: Copy {
    /// The absolute norms of x + y for each lane's y, and then of x − y. The coordinates are the
    /// real images, and then the parts of the complex ones. The mask shows the norms below `bound`.
    fn pair_norms(
        self,
        x: &[f32],
        y: &[[f32; LANES]],
        real: usize,
        bound: f32,
    ) -> ([[f32; LANES]; 2], u32);

    /// For a combination of the basis whose coefficients add up to less than 2¹⁶ in absolute value.
    fn divisors(
        self,
        coefficients: &[[i16; 2]],
        basis: &[ResiduePairs],
        moduli: &Moduli,
    ) -> Divisors;

    /// Adds such a combination to `sums`, and takes the residues of least absolute value.
    fn add_residues(
        self,
        sums: &mut [i32; BLOCK],
        coefficients: &[[i16; 2]],
        basis: &[ResiduePairs],
        moduli: &Moduli,
    );
}

/// Work that is compiled once for each set of instructions. `run` must be inlined.
pub trait Job {
    type Output;

    fn run(self, kernels: impl Kernels) -> Self::Output;
}

/// Runs the job with the best instructions that this processor has.
pub fn dispatch<J: Job>(job: J) -> J::Output {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        // SAFETY: the processor has AVX2.
        return unsafe { avx2::run(job) };
    }
    job.run(Scalar)
}

#[derive(Clone, Copy)]
struct Scalar;

impl Kernels for Scalar {
    #[inline(always)]
    fn pair_norms(
        self,
        x: &[f32],
        y: &[[f32; LANES]],
        real: usize,
        bound: f32,
    ) -> ([[f32; LANES]; 2], u32) {
        let norm = |sign: f32, lane: usize| {
            let part = |i: usize| x[i] + sign * y[i][lane];
            let complex = (real..x.len()).step_by(2);
            let complex = complex.map(|i| part(i) * part(i) + part(i + 1) * part(i + 1));
            (0..real).map(part).chain(complex).product::<f32>().abs()
        };
        let norms = [1.0, -1.0].map(|sign| from_fn(|lane| norm(sign, lane)));
        let below = norms.as_flattened().iter().enumerate();
        (
            norms,
            below.map(|(i, &norm)| u32::from(norm < bound) << i).sum(),
        )
    }

    #[inline(always)]
    fn divisors(
        self,
        coefficients: &[[i16; 2]],
        basis: &[ResiduePairs],
        moduli: &Moduli,
    ) -> Divisors {
        let mut sums = [0; BLOCK];
        self.add_residues(&mut sums, coefficients, basis, moduli);
        let hits = (0..BLOCK).filter(|&i| sums[i] == 0);
        Divisors {
            mask: hits.clone().map(|i| 1 << i).sum(),
            logarithm: hits.map(|i| moduli.logarithm[i]).sum(),
        }
    }

    #[inline(always)]
    fn add_residues(
        self,
        sums: &mut [i32; BLOCK],
        coefficients: &[[i16; 2]],
        basis: &[ResiduePairs],
        moduli: &Moduli,
    ) {
        for (c, residues) in coefficients.iter().zip(basis) {
            for (sum, r) in sums.iter_mut().zip(residues) {
                *sum += i32::from(c[0]) * i32::from(r[0]) + i32::from(c[1]) * i32::from(r[1]);
            }
        }
        for (i, sum) in sums.iter_mut().enumerate() {
            // The first quotient may be off by one, if it is nearly half of an odd number.
            for _ in 0..2 {
                *sum -= (*sum as f32 * moduli.inverse[i]).round_ties_even() as i32 * moduli.p[i];
            }
        }
    }
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use super::{BLOCK, Divisors, Job, Kernels, LANES, Moduli, ResiduePairs};
    use std::arch::x86_64::*;
    use std::mem::transmute;

    /// Only `run` makes one, so it proves that the processor has AVX2.
    #[derive(Clone, Copy)]
    struct Avx2;

    #[target_feature(enable = "avx2")]
    pub fn run<J: Job>(job: J) -> J::Output {
        job.run(Avx2)
    }

    type Sums = [__m256i; BLOCK / 8];

    impl Avx2 {
        #[inline(always)]
        fn accumulate(
            self,
            mut sums: Sums,
            coefficients: &[[i16; 2]],
            basis: &[ResiduePairs],
        ) -> Sums {
            for (c, residues) in coefficients.iter().zip(basis) {
                for (sum, r) in sums.iter_mut().zip(residues.as_chunks::<8>().0) {
                    // SAFETY: there is AVX2, and the load reads one whole array.
                    unsafe {
                        let c = _mm256_set1_epi32(transmute::<[i16; 2], i32>(*c));
                        let products = _mm256_madd_epi16(c, _mm256_loadu_si256(r.as_ptr().cast()));
                        *sum = _mm256_add_epi32(*sum, products);
                    }
                }
            }
            sums
        }

        /// For eight primes of a block. A whole quotient is below 2¹⁶, so single precision finds it.
        #[inline(always)]
        fn nearest_multiple(self, sum: __m256i, moduli: &Moduli, eighth: usize) -> __m256i {
            // SAFETY: there is AVX2, and each load reads one whole array.
            unsafe {
                let inverse = _mm256_loadu_ps(moduli.inverse.as_chunks::<8>().0[eighth].as_ptr());
                let p = _mm256_loadu_si256(moduli.p.as_chunks::<8>().0[eighth].as_ptr().cast());
                let quotient = _mm256_cvtps_epi32(_mm256_mul_ps(_mm256_cvtepi32_ps(sum), inverse));
                _mm256_mullo_epi32(quotient, p)
            }
        }
    }

    impl Kernels for Avx2 {
        #[inline(always)]
        fn pair_norms(
            self,
            x: &[f32],
            y: &[[f32; LANES]],
            real: usize,
            bound: f32,
        ) -> ([[f32; LANES]; 2], u32) {
            // SAFETY: there is AVX2, and each load reads one whole array.
            unsafe {
                let (mut sum, mut difference) = (_mm256_set1_ps(1.0), _mm256_set1_ps(1.0));
                for (x, y) in x[..real].iter().zip(y) {
                    let (x, y) = (_mm256_set1_ps(*x), _mm256_loadu_ps(y.as_ptr()));
                    sum = _mm256_mul_ps(sum, _mm256_add_ps(x, y));
                    difference = _mm256_mul_ps(difference, _mm256_sub_ps(x, y));
                }
                for (x, y) in x[real..]
                    .as_chunks::<2>()
                    .0
                    .iter()
                    .zip(y[real..].as_chunks::<2>().0)
                {
                    let (a, b) = (_mm256_set1_ps(x[0]), _mm256_set1_ps(x[1]));
                    let (c, d) = (
                        _mm256_loadu_ps(y[0].as_ptr()),
                        _mm256_loadu_ps(y[1].as_ptr()),
                    );
                    let (re, im) = (_mm256_add_ps(a, c), _mm256_add_ps(b, d));
                    sum = _mm256_mul_ps(
                        sum,
                        _mm256_add_ps(_mm256_mul_ps(re, re), _mm256_mul_ps(im, im)),
                    );
                    let (re, im) = (_mm256_sub_ps(a, c), _mm256_sub_ps(b, d));
                    difference = _mm256_mul_ps(
                        difference,
                        _mm256_add_ps(_mm256_mul_ps(re, re), _mm256_mul_ps(im, im)),
                    );
                }
                let (sign, bound) = (_mm256_set1_ps(-0.0), _mm256_set1_ps(bound));
                let norms = [
                    _mm256_andnot_ps(sign, sum),
                    _mm256_andnot_ps(sign, difference),
                ];
                let low = _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(norms[0], bound));
                let high = _mm256_movemask_ps(_mm256_cmp_ps::<_CMP_LT_OQ>(norms[1], bound));
                (
                    transmute::<[__m256; 2], [[f32; LANES]; 2]>(norms),
                    (low | high << LANES) as u32,
                )
            }
        }

        #[inline(always)]
        fn divisors(
            self,
            coefficients: &[[i16; 2]],
            basis: &[ResiduePairs],
            moduli: &Moduli,
        ) -> Divisors {
            // SAFETY: there is AVX2, and each load reads 8 of an array's 64 entries.
            unsafe {
                let sums =
                    self.accumulate([_mm256_setzero_si256(); BLOCK / 8], coefficients, basis);
                let (mut mask, mut logarithms) = (0, _mm256_setzero_ps());
                for (i, sum) in sums.into_iter().enumerate() {
                    let multiple = self.nearest_multiple(sum, moduli, i);
                    let hits = _mm256_castsi256_ps(_mm256_cmpeq_epi32(multiple, sum));
                    let logarithm = _mm256_loadu_ps(moduli.logarithm[8 * i..].as_ptr());
                    logarithms = _mm256_add_ps(logarithms, _mm256_and_ps(hits, logarithm));
                    mask |= (_mm256_movemask_ps(hits) as u64) << (8 * i);
                }
                let four = _mm_add_ps(
                    _mm256_castps256_ps128(logarithms),
                    _mm256_extractf128_ps::<1>(logarithms),
                );
                let two = _mm_add_ps(four, _mm_movehl_ps(four, four));
                let logarithm = _mm_cvtss_f32(_mm_add_ss(two, _mm_movehdup_ps(two)));
                Divisors { mask, logarithm }
            }
        }

        #[inline(always)]
        fn add_residues(
            self,
            sums: &mut [i32; BLOCK],
            coefficients: &[[i16; 2]],
            basis: &[ResiduePairs],
            moduli: &Moduli,
        ) {
            // SAFETY: there is AVX2, and both types are 64 plain integers.
            unsafe {
                let mut vectors =
                    self.accumulate(transmute::<[i32; BLOCK], Sums>(*sums), coefficients, basis);
                for (i, sum) in vectors.iter_mut().enumerate() {
                    for _ in 0..2 {
                        *sum = _mm256_sub_epi32(*sum, self.nearest_multiple(*sum, moduli, i));
                    }
                }
                *sums = transmute::<Sums, [i32; BLOCK]>(vectors);
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The loops on random input from a seed.
    struct Sample(u64);

    impl Job for Sample {
        type Output = (([[f32; LANES]; 2], u32), Divisors, [i32; BLOCK]);

        fn run(self, kernels: impl Kernels) -> Self::Output {
            let mut rng = fastrand::Rng::with_seed(self.0);
            let (real, complex) = (rng.usize(1..10), rng.usize(..20));
            let n = real + 2 * complex;
            let x: Vec<f32> = (0..n).map(|_| rng.f32() - 0.5).collect();
            let y: Vec<_> = (0..n).map(|_| from_fn(|_| 3.0 * rng.f32() - 1.5)).collect();
            let p: [i32; BLOCK] = from_fn(|i| if i < 48 { rng.i32(2..50) } else { 65_521 });
            let moduli = Moduli {
                p,
                inverse: p.map(|p| (p as f32).recip()),
                logarithm: from_fn(|_| f32::from(rng.u16(..11_000)) / 1024.0),
            };
            let coefficients: Vec<_> = (0..n / 2)
                .map(|_| from_fn(|_| rng.i16(-999..999)))
                .collect();
            let mut residue = |i: usize| from_fn(|_| rng.i32(-p[i] / 2..=p[i] / 2) as i16);
            let basis: Vec<ResiduePairs> = (0..n / 2).map(|_| from_fn(&mut residue)).collect();
            let mut sums = from_fn(|_| rng.i32(-99_999..99_999));
            kernels.add_residues(&mut sums, &coefficients, &basis, &moduli);
            (
                kernels.pair_norms(&x, &y, real, 0.01),
                kernels.divisors(&coefficients, &basis, &moduli),
                sums,
            )
        }
    }

    #[test]
    fn the_vector_loops_agree_with_their_twins() {
        for seed in 0..200 {
            assert_eq!(dispatch(Sample(seed)), Sample(seed).run(Scalar));
        }
    }
}
