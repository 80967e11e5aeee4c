//! Prime ideals: valuations, residues and local square classes.

mod splitting;
mod unit_filtration;
mod words;

use crate::arith::integer::{Residues, valuation};
use crate::arith::matrix::{self, Matrix};
use crate::arith::unable::Unable;
use crate::arith::{Field, PrimeField};
use crate::fields::{Element, NumberField, SquareClass};
use g2cert_pari::{Gen, Kind, View, call};
use rug::{Integer, ops::RemRounding};
use splitting::LocalFactor;
use std::sync::OnceLock;
use unit_filtration::UnitFiltration;
use words::{DyadicWords, WordPrime};

/// Below this degree PARI decomposes a prime as fast.
const SMALLEST_SPLIT_DEGREE: usize = 6;

/// PARI's residue maps serve the fields of pairs of roots, up to this degree. At a prime that does
/// not divide the index they take the generator for Kummer's, which ours is not.
const LARGEST_BASE_DEGREE: usize = 15;

/// A prime 𝔭 of a number field's maximal order O.
pub struct PrimeIdeal {
    pub p: Integer,
    /// The ramification index.
    pub e: u32,
    /// The residue degree.
    pub f: u32,
    /// 𝔭 = (p, generator).
    pub generator: Element,
    /// β, with 𝔭 = {x : βx ∈ pO}. So τ = β/p has a simple pole at 𝔭 and no other.
    pub beta: Vec<Integer>,
    /// The basis elements whose residues are a basis of O/𝔭. The first is 1.
    pub residue_basis: Vec<usize>,
    pub(in crate::fields) beta_matrix: Matrix<Integer>,
    /// Takes coordinates to coordinates in the residue basis.
    pub(in crate::fields) residue_matrix: Matrix<Integer>,
    /// The matrices of multiplication by the residue basis.
    residue_table: OnceLock<Vec<Matrix<Integer>>>,
    filtration: OnceLock<UnitFiltration>,
    words: OnceLock<Option<WordPrime>>,
    dyadic_words: OnceLock<DyadicWords>,
    pari: Gen,
}

impl PrimeIdeal {
    /// All the primes over p, ascending in f.
    pub(super) fn all_over(field: &NumberField, p: &Integer) -> Result<Vec<Self>, Unable> {
        if let Some(p) = p.to_u32().filter(|&p| p < splitting::LARGEST_PRIME)
            && field.largest_word >= u64::from(splitting::LARGEST_PRIME)
            && (SMALLEST_SPLIT_DEGREE..256).contains(&field.degree())
            && (field.degree() > LARGEST_BASE_DEGREE || field.nf().at(3)?.integer()?.is_divisible_u(p))
            && let Some(factors) = splitting::local_factors(field, &PrimeField { p })?
            // PARI writes an inert prime in a way of its own.
            && (factors[0].f as usize) < field.degree()
        {
            let prime = |factor| Self::from_factor(field, &PrimeField { p }, factor);
            return factors.into_iter().map(prime).collect();
        }
        let primes = call("idealprimedec", &[field.nf(), Gen::integer(p)?.view()])?;
        primes
            .view()
            .items()
            .map(|prime| Self::from_pari(field, prime))
            .collect()
    }

    fn from_factor(
        field: &NumberField,
        k: &PrimeField,
        factor: LocalFactor,
    ) -> Result<Self, Unable> {
        let p = i64::from(k.p);
        let centred = |x: &u32| i64::from(*x) - if 2 * x > k.p { p } else { 0 };
        let [beta, mut generator] =
            [&factor.beta, &factor.generator].map(|a| Vec::from_iter(a.iter().map(centred)));
        let times_beta = field.word_matrix(&beta);
        let reduce = |row: &Vec<i64>| row.iter().map(|&x| k.small(x)).collect();
        let mut residue_matrix: Matrix<u32> = times_beta.iter().map(reduce).collect();
        let residue_basis = matrix::echelonize(&mut residue_matrix, k);
        // PARI wants a generator of valuation 1, so τ times it must lie outside 𝔭.
        let dot = |row: &Vec<i64>| {
            row.iter()
                .zip(&generator)
                .map(|(&x, &y)| i128::from(x) * i128::from(y))
                .sum::<i128>()
        };
        let quotient: Vec<i128> = times_beta
            .iter()
            .map(|row| dot(row) / i128::from(p))
            .collect();
        let value = |form: &Vec<u32>| {
            form.iter()
                .zip(&quotient)
                .map(|(&x, y)| i128::from(x) * y)
                .sum::<i128>()
        };
        if residue_matrix
            .iter()
            .all(|form| value(form) % i128::from(p) == 0)
        {
            generator[0] += p;
        }
        let generator = Element::integral(generator);
        let pari = [
            Gen::small(p)?,
            Gen::integer_column(&generator.numerators)?,
            Gen::small(factor.e.into())?,
            Gen::small(factor.f.into())?,
            Gen::square_word_matrix(&matrix::transpose(&times_beta).concat())?,
        ];
        fn widen<T: Into<Integer>>(row: Vec<T>) -> Vec<Integer> {
            row.into_iter().map(Into::into).collect()
        }
        Ok(Self {
            p: p.into(),
            e: factor.e,
            f: factor.f,
            beta: widen(beta),
            beta_matrix: times_beta.into_iter().map(widen).collect(),
            residue_matrix: residue_matrix.into_iter().map(widen).collect(),
            residue_table: OnceLock::new(),
            filtration: OnceLock::new(),
            words: OnceLock::new(),
            dyadic_words: OnceLock::new(),
            pari: Gen::vector(&pari.each_ref().map(Gen::view))?,
            generator,
            residue_basis,
        })
    }

    fn from_pari(field: &NumberField, prime: View) -> Result<Self, Unable> {
        let p = prime.at(0)?.integer()?;
        let beta = match prime.at(4)? {
            table if table.kind() == Kind::Matrix => table.at(0)?.integers()?,
            _inert => field.one().numerators,
        };
        let beta_matrix = field.multiplication_matrix(&beta);
        let k = &Residues { modulus: p.clone() };
        let reduce = |row: &Vec<Integer>| row.iter().map(|x| k.integer(x)).collect();
        let mut residue_matrix = beta_matrix.iter().map(reduce).collect();
        Ok(Self {
            e: prime.at(2)?.small()? as u32,
            f: prime.at(3)?.small()? as u32,
            generator: Element::integral(prime.at(1)?.integers()?),
            residue_basis: matrix::echelonize(&mut residue_matrix, k),
            residue_table: OnceLock::new(),
            filtration: OnceLock::new(),
            words: OnceLock::new(),
            dyadic_words: OnceLock::new(),
            pari: prime.to_owned()?,
            p,
            beta,
            beta_matrix,
            residue_matrix,
        })
    }

    /// PARI's `prid` structure.
    pub fn to_pari(&self) -> View<'_> {
        self.pari.view()
    }

    pub fn norm(&self) -> Integer {
        rug::ops::Pow::pow(self.p.clone(), self.f)
    }

    /// An element of O with valuation 1.
    pub fn uniformizer(&self, field: &NumberField) -> Element {
        if self.e == 1 {
            field.integer(&self.p)
        } else {
            self.generator.clone()
        }
    }

    /// The residue of an element of O, in the residue basis.
    pub fn residue(&self, a: &[Integer]) -> Vec<Integer> {
        self.residue_matrix
            .iter()
            .map(|row| matrix::dot(row, a).rem_euc(&self.p))
            .collect()
    }

    /// The f linear forms modulo p whose common kernel is the prime.
    pub fn residue_forms(&self) -> &[Vec<Integer>] {
        &self.residue_matrix[..self.f as usize]
    }

    pub fn contains(&self, a: &[Integer]) -> bool {
        self.residue_matrix
            .iter()
            .all(|row| matrix::dot(row, a).is_divisible(&self.p))
    }

    /// For a nonzero a in O: its valuation v, and τᵛa, which is in O and prime to 𝔭.
    pub fn split(&self, a: &[Integer]) -> (u32, Vec<Integer>) {
        assert!(a.iter().any(|x| !x.is_zero()), "zero has no valuation");
        let (mut valuation, mut unit) = (0, a.to_vec());
        while self.contains(&unit) {
            unit = matrix::apply(&self.beta_matrix, &unit);
            unit.iter_mut().for_each(|x| x.div_exact_mut(&self.p));
            valuation += 1;
        }
        (valuation, unit)
    }

    /// The same, but over 2 the unit is right only modulo 4𝔭, which is far cheaper.
    pub(crate) fn split_roughly(&self, a: &[Integer]) -> (u32, Vec<Integer>) {
        let new = || DyadicWords::new(self.e, &self.residue_matrix, &self.beta_matrix);
        let words = (self.p == 2).then(|| self.dyadic_words.get_or_init(new));
        let quick = words.and_then(|words| words.split(a));
        quick.unwrap_or_else(|| self.split(a))
    }

    /// The valuation alone, which is much faster for a small element.
    pub(crate) fn integral_valuation(&self, a: &[Integer]) -> u32 {
        let words = self
            .words
            .get_or_init(|| WordPrime::new(&self.p, &self.residue_matrix, &self.beta_matrix));
        let quick = words.as_ref().and_then(|prime| prime.valuation(a));
        quick.unwrap_or_else(|| self.split_roughly(a).0)
    }

    /// `None` for zero.
    pub fn valuation(&self, a: &Element) -> Option<i64> {
        let content = a.numerators.iter().fold(Integer::new(), |g, x| g.gcd(x));
        if content.is_zero() {
            return None;
        }
        let primitive: Vec<Integer> = a
            .numerators
            .iter()
            .map(|x| x.div_exact_ref(&content).into())
            .collect();
        let rational =
            i64::from(valuation(&content, &self.p)) - i64::from(valuation(&a.denominator, &self.p));
        Some(i64::from(self.split_roughly(&primitive).0) + i64::from(self.e) * rational)
    }

    /// The dimension of the group of square classes of the completion.
    pub fn class_dimension(&self) -> u32 {
        if self.p == 2 { self.e * self.f + 2 } else { 2 }
    }

    /// The local square class of a nonzero element, as a linear function. Bit 0 is the parity of
    /// the valuation v. For odd p, bit 1 says that τᵛa is no square modulo 𝔭.
    pub(crate) fn local_class(&self, field: &NumberField, a: &Element) -> SquareClass {
        let (valuation, unit) = self.split_roughly(&self.integral_representative(a));
        let unit_class = if self.p == 2 {
            self.filtration(field).class(&unit)
        } else {
            u64::from(self.residue_norm(field, &unit).legendre(&self.p) < 0).into()
        };
        (&unit_class.shifted(1) ^ &u64::from(valuation % 2).into()).into()
    }

    /// For a nonzero a in O, at a prime over 2 where it is a square: an r with r²a ≡ 1 modulo 4𝔭.
    pub(crate) fn rough_inverse_sqrt(&self, field: &NumberField, a: &[Integer]) -> Option<Element> {
        let (valuation, unit) = self.split_roughly(a);
        let root = self.filtration(field).inverse_sqrt(&unit)?;
        (valuation % 2 == 0)
            .then(|| field.mul(&root, &field.pow(&self.pole(), (valuation / 2).into())))
    }

    fn filtration(&self, field: &NumberField) -> &UnitFiltration {
        self.filtration
            .get_or_init(|| UnitFiltration::new(field, self))
    }

    /// An element of O in a's square class, whose content is not divisible by p².
    fn integral_representative(&self, a: &Element) -> Vec<Integer> {
        let mut scaled: Vec<Integer> = a
            .numerators
            .iter()
            .map(|x| (x * &a.denominator).into())
            .collect();
        let square = self.p.clone().square();
        while a.bits() > 0 && scaled.iter().all(|x| x.is_divisible(&square)) {
            scaled.iter_mut().for_each(|x| x.div_exact_mut(&square));
        }
        scaled
    }

    /// The norm from O/𝔭 to F_p, not reduced.
    fn residue_norm(&self, field: &NumberField, a: &[Integer]) -> Integer {
        let table = self.residue_table.get_or_init(|| {
            let basis = || {
                self.residue_basis
                    .iter()
                    .map(|&i| field.basis_element(i).numerators)
            };
            let products = |x: Vec<Integer>| -> Matrix<Integer> {
                basis()
                    .map(|y| self.residue(&field.multiply(&x, &y)))
                    .collect()
            };
            basis().map(|x| matrix::transpose(&products(x))).collect()
        });
        let residue = self.residue(a);
        matrix::determinant(
            table
                .iter()
                .map(|rows| matrix::apply(rows, &residue))
                .collect(),
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fields::number_field::test_field;
    use proptest::{collection::vec, prelude::*};

    #[test]
    fn a_class_at_one_prime_may_need_more_than_a_word() {
        let polynomial = [&[-2][..], &[0; 62], &[1]].concat();
        let (k, t) = &test_field(&polynomial);
        let prime = &k.primes_over(&2.into()).unwrap()[0];
        assert_eq!((prime.e, prime.class_dimension()), (63, 65));
        let unit = |level| k.add(&k.one(), &k.pow(t, level));
        let class = |a: &Element| prime.local_class(k, a);
        assert!(class(&unit(1)).bits().get(64));
        // The last levels: 1 + 4 gives the unramified extension, and all beyond are squares.
        let highest = [125, 126, 127].map(|level| class(&unit(level)).bits().ones().last());
        assert_eq!(highest, [Some(2), Some(1), None]);
        let product = k.mul(&unit(1), &k.square(&unit(3)));
        assert_eq!(class(&product), class(&unit(1)));
    }

    #[test]
    fn pari_can_reduce_modulo_the_primes_of_a_base_field() {
        let (field, _) = test_field(&[32, 0, 12, 0, 9, 2, -6, 1]);
        let polynomial = Gen::polynomial(&[0, -1, 0, 1].map(Into::into)).unwrap();
        for p in [3, 5, 7, 11, 13].map(Integer::from) {
            for prime in field.primes_over(&p).unwrap().iter() {
                let arguments = [field.nf(), polynomial.view(), prime.to_pari()];
                let factors = call("nffactormod", &arguments).unwrap();
                assert_eq!(factors.view().at(0).unwrap().items().len(), 3);
            }
        }
    }

    #[test]
    fn our_primes_are_those_of_pari() {
        // In Q(ζ₆₃) some primes ramify wildly, and 2 and 127 split far. The other field is generic.
        let cyclotomic = call("polcyclo", &[Gen::small(63).unwrap().view()]).unwrap();
        let cyclotomic = NumberField::new(
            &cyclotomic.view().rationals().unwrap(),
            &[3.into(), 7.into()],
        );
        for field in [
            cyclotomic.unwrap().0,
            test_field(&[32, 0, 12, 0, 9, 2, -6, 1]).0,
        ] {
            for p in [2, 3, 5, 7, 127, 100_000_007].map(Integer::from) {
                let ours = PrimeIdeal::all_over(&field, &p).unwrap();
                let theirs = call(
                    "idealprimedec",
                    &[field.nf(), Gen::integer(&p).unwrap().view()],
                )
                .unwrap();
                assert_eq!(ours.len(), theirs.view().items().len());
                for prime in theirs.view().items() {
                    let prime = PrimeIdeal::from_pari(&field, prime).unwrap();
                    let same = ours
                        .iter()
                        .find(|our| our.residue_matrix == prime.residue_matrix)
                        .unwrap();
                    assert_eq!((same.e, same.f), (prime.e, prime.f));
                    let holders = ours
                        .iter()
                        .filter_map(|other| other.valuation(&same.generator));
                    assert_eq!(holders.sum::<i64>(), 1);
                    let valuation =
                        call("idealval", &[field.nf(), prime.to_pari(), same.to_pari()]).unwrap();
                    assert_eq!(valuation.view().small(), Ok(1));
                }
            }
        }
    }

    proptest! {
        #![proptest_config(crate::arith::seeded(60))]
        #[test]
        fn classes_are_linear_and_agree_with_pari(
            which in 0..4usize,
            a in vec(-9..9i32, 4),
            b in vec(-2..3i32, 4),
            p in 2..4u32,
        ) {
            let quartics = [
                [2, 0, 0, 0, 1],
                [1, 1, 0, 0, 1],
                [3, 0, 1, 0, 1],
                [4, 2, 1, 1, 1],
            ];
            let (field, _) = test_field(&quartics[which]);
            let a = Element::integral(a).scale(&(1, 6).into());
            prop_assume!(!field.is_zero(&a));
            // Close to 1, so that it is often a square.
            let b = field.add(&field.one(), &field.times(4, &Element::integral(b)));
            for prime in field.primes_over(&p.into()).unwrap().iter() {
                let class = |x: &Element| prime.local_class(&field, x);
                prop_assert_eq!(class(&field.mul(&a, &b)), &class(&a) ^ &class(&b));
                prop_assert!(class(&field.square(&a)).is_trivial());
                let valuation = call(
                    "nfeltval",
                    &[field.nf(), a.to_pari().unwrap().view(), prime.to_pari()],
                )
                .unwrap();
                prop_assert_eq!(prime.valuation(&a), valuation.view().small().ok());
                prop_assert_eq!(prime.integral_valuation(&a.numerators), prime.split(&a.numerators).0);
                for x in [&a, &b] {
                    let (x_pari, two) = (
                        field.times(36, x).to_pari().unwrap(),
                        Gen::small(2).unwrap(),
                    );
                    let square = call(
                        "nfislocalpower",
                        &[field.nf(), prime.to_pari(), x_pari.view(), two.view()],
                    )
                    .unwrap();
                    prop_assert_eq!(class(x).is_trivial(), square.view().small().unwrap() == 1);
                }
            }
        }
    }
}
