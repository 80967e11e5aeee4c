//! Exact lattices: sublattices cut out by congruences, and reduction guided by floating point.

use super::{Element, NumberField, PrimeIdeal};
use crate::arith::Field;
use crate::arith::gram_schmidt::{GramSchmidtFrame, LOVASZ};
use crate::arith::integer::Residues;
use crate::arith::matrix::{self, Matrix};
use crate::arith::unable::{OrUnable, Unable};
use rug::{Integer, ops::RemRounding};

/// Congruences are imposed until the index has this many bits, which one round can then absorb.
const BITS_PER_ROUND: u32 = 32;
/// Between congruences a weak reduction serves, and takes far fewer swaps.
const ROUGH_LOVASZ: f64 = 0.7;
const MAX_ROUNDS: usize = 10_000;
/// A metric sees at most this many bits of the rows, which keeps its values within double precision.
const VISIBLE_BITS: u32 = 400;

/// A linear map to Euclidean space, good to about nine digits of each image's length.
pub trait Metric: Fn(&[Integer]) -> Result<Vec<f64>, Unable> {}

impl<T: Fn(&[Integer]) -> Result<Vec<f64>, Unable>> Metric for T {}

/// form · x ≡ 0 modulo a prime power.
#[derive(Clone, Debug)]
pub struct Congruence {
    pub form: Vec<Integer>,
    pub modulus: Integer,
}

impl Congruence {
    /// It cuts out the only prime over q that holds the element. That prime has degree 1.
    pub(crate) fn of_prime(
        field: &NumberField,
        element: &Element,
        q: &Integer,
    ) -> Result<Self, Unable> {
        let k = Residues { modulus: q.clone() };
        let multiples = matrix::transpose(&field.multiplication_matrix(&element.numerators));
        let reduce = |row: &Vec<Integer>| row.iter().map(|x| k.integer(x)).collect();
        let mut kernel = matrix::kernel(multiples.iter().map(reduce).collect(), field.degree(), &k);
        Ok(Self {
            form: kernel
                .pop()
                .or_unable("a cofactor does not divide its element")?,
            modulus: k.modulus,
        })
    }
}

/// The span over Z of some integer vectors.
#[derive(Clone, Debug)]
pub struct Lattice {
    pub rows: Matrix<Integer>,
}

impl Lattice {
    /// Zⁿ.
    pub fn standard(n: usize) -> Self {
        let unit = |i| (0..n).map(|j| u8::from(i == j).into()).collect();
        Self {
            rows: (0..n).map(unit).collect(),
        }
    }

    /// The sublattice of solutions. Its basis is not reduced, but kept from growing far.
    pub fn restrict<'a>(
        mut self,
        congruences: impl IntoIterator<Item = &'a Congruence>,
        metric: &impl Metric,
    ) -> Result<Self, Unable> {
        let mut pending_bits = 0;
        for Congruence { form, modulus } in congruences {
            let values = self.rows.iter().map(|row| vec![matrix::dot(row, form)]);
            pending_bits += self.impose(values.collect(), modulus).significant_bits() - 1;
            while pending_bits >= BITS_PER_ROUND {
                self.reduce_once(leading_images(&self.rows, metric)?, ROUGH_LOVASZ)?;
                pending_bits = pending_bits.saturating_sub(BITS_PER_ROUND + 12);
            }
        }
        Ok(self)
    }

    /// Passes to the kernel modulo a prime power of the linear map with these images of the rows.
    /// Returns its index.
    fn impose(&mut self, mut images: Matrix<Integer>, modulus: &Integer) -> Integer {
        let mut index = Integer::from(1);
        for column in 0..images[0].len() {
            let values: Vec<Integer> = images
                .iter()
                .map(|image| (&image[column]).rem_euc(modulus).into())
                .collect();
            let (mut pivot, mut divisor) = (0, modulus.clone());
            for (i, value) in values.iter().enumerate() {
                if !value.is_divisible(&divisor) {
                    (pivot, divisor) = (i, divisor.gcd(value));
                }
            }
            let order = Integer::from(modulus / &divisor);
            if order == 1 {
                continue;
            }
            let inverse = Integer::from(&values[pivot] / &divisor).invert(&order);
            let inverse = inverse.expect("the pivot has the least valuation");
            let steps: Vec<Integer> = values
                .into_iter()
                .map(|value| value.div_exact(&divisor) * &inverse % &order)
                .collect();
            for rows in [&mut self.rows, &mut images] {
                let pivot_row = std::mem::take(&mut rows[pivot]);
                for (row, step) in rows.iter_mut().zip(&steps) {
                    row.iter_mut()
                        .zip(&pivot_row)
                        .for_each(|(x, y)| *x -= y * step);
                }
                rows[pivot] = pivot_row.into_iter().map(|x| x * &order).collect();
            }
            index *= order;
        }
        index
    }

    /// For a nonzero linear map to a number field, given by the images of the rows: keeps the
    /// vectors at which its valuation exceeds the least that it takes by `depth` or more.
    pub fn deepen(
        &mut self,
        field: &NumberField,
        prime: &PrimeIdeal,
        images: &[Element],
        depth: u32,
    ) {
        let factor = field.pow(&Element::integral(&prime.beta), depth.into());
        let images = prime.primitive(field, images).into_iter();
        let images = images.map(|image| field.multiply(&image.numerators, &factor.numerators));
        self.impose(
            images.collect(),
            &rug::ops::Pow::pow(prime.p.clone(), depth),
        );
    }

    /// LLL-reduces the rows, which may be dependent, to a basis. Returns its images, all divided by
    /// one power of 2 if the rows exceed 400 bits.
    pub fn reduce(&mut self, metric: &impl Metric) -> Result<Matrix<f64>, Unable> {
        self.reduce_by_images(&|rows| leading_images(rows, metric))
    }

    /// The same for a map that sees all the rows at once, and may scale their images alike.
    pub(crate) fn reduce_by_images(
        &mut self,
        images: &impl Fn(&[Vec<Integer>]) -> Result<Matrix<f64>, Unable>,
    ) -> Result<Matrix<f64>, Unable> {
        for _ in 0..MAX_ROUNDS {
            if self.reduce_once(images(&self.rows)?, LOVASZ)? {
                return images(&self.rows);
            }
        }
        Err(Unable::failed("lattice reduction does not settle"))
    }

    /// Does what double precision can see in the rows' images, and says whether that was all.
    fn reduce_once(&mut self, images: Matrix<f64>, lovasz: f64) -> Result<bool, Unable> {
        let mut frame = GramSchmidtFrame::new(&images).or_unable("a metric is degenerate")?;
        let swaps = frame.reduce_with(lovasz);
        self.rows = frame
            .transform()
            .map(|coefficients| self.combination(coefficients))
            .collect();
        self.rows.retain(|row| !row.iter().all(Integer::is_zero));
        Ok(self.rows.len() == images.len() && frame.is_settled(swaps))
    }

    pub fn combination(&self, coefficients: &[i64]) -> Vec<Integer> {
        let room = self.rows[0]
            .iter()
            .map(Integer::significant_bits)
            .max()
            .unwrap_or(0) as usize
            + 128;
        let mut sum: Vec<Integer> = self.rows[0]
            .iter()
            .map(|_| Integer::with_capacity(room))
            .collect();
        for (row, &coefficient) in self.rows.iter().zip(coefficients).filter(|(_, c)| **c != 0) {
            sum.iter_mut()
                .zip(row)
                .for_each(|(x, y)| *x += y * coefficient);
        }
        sum
    }
}

/// The images of the rows' leading bits.
fn leading_images(rows: &[Vec<Integer>], metric: &impl Metric) -> Result<Matrix<f64>, Unable> {
    let bits = rows.iter().flatten().map(Integer::significant_bits);
    let hidden = bits.max().unwrap_or(0).saturating_sub(VISIBLE_BITS);
    let image = |row: &Vec<Integer>| match hidden {
        0 => metric(row),
        _ => metric(&row.iter().map(|x| (x >> hidden).into()).collect::<Vec<_>>()),
    };
    rows.iter().map(image).collect()
}

impl PrimeIdeal {
    /// For k = 1, 2, …, the congruences on the coordinates that cut 𝔭ᵏ out of 𝔭ᵏ⁻¹. They say that
    /// τᵏ⁻¹x lies in 𝔭.
    pub fn levels(&self) -> impl Iterator<Item = Vec<Congruence>> {
        let first = |form: &Vec<Integer>| Congruence {
            form: form.clone(),
            modulus: self.p.clone(),
        };
        let next = |Congruence { form, modulus }: &Congruence| {
            let entry = |j: usize| {
                form.iter()
                    .zip(&self.beta_matrix)
                    .fold(Integer::new(), |sum, (x, row)| sum + x * &row[j])
            };
            Congruence {
                form: (0..form.len()).map(entry).collect(),
                modulus: (modulus * &self.p).into(),
            }
        };
        let first: Vec<Congruence> = self.residue_matrix.iter().map(first).collect();
        std::iter::successors(Some(first), move |level| {
            Some(level.iter().map(next).collect())
        })
    }

    /// Congruences that cut 𝔭ᵏ out of O.
    pub fn congruences(&self, exponent: u32) -> impl Iterator<Item = Congruence> {
        // Without ramification, the last level implies those before it.
        let implied = if self.e == 1 {
            exponent.saturating_sub(1)
        } else {
            0
        };
        self.levels()
            .take(exponent as usize)
            .skip(implied as usize)
            .flatten()
    }

    /// τ = β/p, which has a simple pole at 𝔭 and no other.
    pub fn pole(&self) -> Element {
        Element::new(self.beta.clone(), self.p.clone())
    }

    /// The elements, not all zero, times one constant that makes them integral and not all in 𝔭.
    pub fn primitive(&self, field: &NumberField, elements: &[Element]) -> Vec<Element> {
        let mut scaled = clear_denominators(elements);
        assert!(
            !scaled.iter().all(|x| field.is_zero(x)),
            "zero has no valuation"
        );
        while scaled.iter().all(|x| self.contains(&x.numerators)) {
            scaled.iter_mut().for_each(|x| *x = self.divide(x));
        }
        scaled
    }

    /// τa, for a in 𝔭.
    pub fn divide(&self, a: &Element) -> Element {
        let product = matrix::apply(&self.beta_matrix, &a.numerators);
        Element::integral(product.into_iter().map(|x| x.div_exact(&self.p)))
    }
}

/// The least positive integer that makes all the elements integral.
pub fn common_denominator<'a>(elements: impl IntoIterator<Item = &'a Element>) -> Integer {
    elements
        .into_iter()
        .fold(1.into(), |lcm: Integer, x| lcm.lcm(&x.denominator))
}

/// The elements times their common denominator.
pub fn clear_denominators(elements: &[Element]) -> Vec<Element> {
    let denominator = common_denominator(elements);
    let cleared = |x: &Element| {
        let factor = Integer::from(denominator.div_exact_ref(&x.denominator));
        Element::integral(x.numerators.iter().map(|n| n * &factor))
    };
    elements.iter().map(cleared).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fields::number_field::test_field;
    use proptest::{collection::vec, prelude::*};
    use rug::ops::Pow;

    fn euclidean(row: &[Integer]) -> Result<Vec<f64>, Unable> {
        Ok(row.iter().map(Integer::to_f64).collect())
    }

    #[test]
    fn a_short_vector_of_a_gaussian_prime_gives_two_squares() {
        let p = (Integer::from(1) << 255u32) - 19u32;
        let root = Integer::from(2)
            .pow_mod(&(Integer::from(&p - 1) / 4), &p)
            .unwrap();
        let congruence = Congruence {
            form: vec![1.into(), root],
            modulus: p.clone(),
        };
        let mut lattice = Lattice::standard(2)
            .restrict([&congruence], &euclidean)
            .unwrap();
        lattice.reduce(&euclidean).unwrap();
        assert_eq!(matrix::dot(&lattice.rows[0], &lattice.rows[0]), p);
    }

    #[test]
    fn rows_may_exceed_the_range_of_double_precision() {
        // A basis of Z² from consecutive Fibonacci numbers, of about 2,000 bits.
        let [a, b, c] = [3000, 3001, 3002].map(|n| Integer::from(Integer::fibonacci(n)));
        let mut lattice = Lattice {
            rows: vec![vec![a, b.clone()], vec![b, c]],
        };
        lattice.reduce(&euclidean).unwrap();
        assert!(lattice.rows.iter().all(|row| matrix::dot(row, row) == 1));
    }

    #[test]
    fn dependent_rows_become_a_basis() {
        let (a, b) = (Integer::from(3).pow(90u32), Integer::from(5).pow(70u32));
        let mut lattice = Lattice {
            rows: vec![vec![a * 7], vec![b * 7]],
        };
        lattice.reduce(&euclidean).unwrap();
        assert_eq!(matrix::determinant(lattice.rows).abs(), 7);
    }

    proptest! {
        #![proptest_config(crate::arith::seeded(24))]
        #[test]
        fn congruences_cut_out_the_ideal(exponents in vec(0..40u32, 12)) {
            // 2 and 3 ramify in this field.
            let (field, _) = test_field(&[6, 0, 3, 1, 0, 1]);
            let primes = [2, 3, 5, 7].map(|p| field.primes_over(&p.into()).unwrap());
            let factors: Vec<_> = primes
                .iter()
                .flat_map(|primes| primes.iter())
                .zip(exponents)
                .collect();
            let congruences: Vec<_> = factors
                .iter()
                .flat_map(|(prime, k)| prime.congruences(*k))
                .collect();
            let mut lattice = Lattice::standard(5)
                .restrict(&congruences, &euclidean)
                .unwrap();
            lattice.reduce(&euclidean).unwrap();
            let norm: Integer = factors
                .iter()
                .map(|(prime, k)| prime.norm().pow(k))
                .product();
            prop_assert_eq!(matrix::determinant(lattice.rows.clone()).abs(), norm);
            for (prime, k) in factors {
                prop_assert!(lattice.rows.iter().all(|row| prime.split(row).0 >= k));
            }
        }
    }
}
