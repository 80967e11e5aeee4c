//! Number fields, with elements in a reduced basis of the maximal order.

pub(crate) mod embeddings;
pub(crate) mod prime_ideal;

use super::{Element, LinearMap, PrimeIdeal};
use crate::arith::integer::clear_denominators;
use crate::arith::matrix::{self, Matrix};
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Field, Poly, Rationals};
use embeddings::Embeddings;
use g2cert_pari::{Gen, View, call};
use rug::{Integer, Rational};
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

/// Q[t]/polynomial with its maximal order. Q itself is the case of degree 1.
pub struct NumberField {
    /// Monic.
    pub polynomial: Vec<Integer>,
    /// The order's basis as polynomials in t. It is LLL-reduced and starts with 1.
    pub basis: Vec<Poly<Rational>>,
    pub discriminant: Integer,
    /// r₁.
    pub real_places: usize,
    /// Coordinate k of the product of basis elements i and j is at (i·n + j)·n + k.
    pub table: Vec<i64>,
    /// Coordinates up to this size can be multiplied without overflow.
    largest_word: u64,
    embeddings: Embeddings,
    from_powers: LinearMap,
    nf: Gen,
    decompositions: Mutex<BTreeMap<Integer, Arc<[PrimeIdeal]>>>,
}

impl NumberField {
    /// The field of a monic irreducible integral polynomial, under a smaller polynomial, and a
    /// root of the given one in it. `ramified` must hold every prime that ramifies.
    pub fn new(
        polynomial: &[Rational],
        ramified: &[Integer],
    ) -> Result<(Arc<Self>, Element), Unable> {
        let given = [
            Gen::polynomial_in_y(polynomial)?,
            Gen::integer_vector(ramified)?,
        ];
        let given = Gen::vector(&[given[0].view(), given[1].view()])?;
        let reduced = call("nfinit", &[given.view(), Gen::small(3)?.view()])?;
        let field = Self::from_nf(reduced.view().at(0)?.to_owned()?)?;
        let root = field.from_polynomial(&reduced.view().at(1)?.rationals()?);
        Ok((Arc::new(field), root))
    }

    /// The same field, for a basis of the maximal order whose columns are in powers of t.
    pub(super) fn with_basis(polynomial: &[Rational], basis: View) -> Result<Self, Unable> {
        let basis = basis
            .items()
            .map(Gen::polynomial_in_y_of)
            .collect::<Result<Vec<_>, _>>()?;
        let basis = Gen::vector(&basis.iter().map(Gen::view).collect::<Vec<_>>())?;
        let given = Gen::vector(&[Gen::polynomial_in_y(polynomial)?.view(), basis.view()])?;
        Self::from_nf(call("nfinit", &[given.view()])?)
    }

    /// The field with this very basis of its maximal order, in powers of t.
    pub(super) fn with_exact_basis(
        polynomial: &[Rational],
        basis: &[Vec<Rational>],
    ) -> Result<Self, Unable> {
        let basis = basis.iter().map(|element| Gen::polynomial_in_y(element));
        let basis = basis.collect::<Result<Vec<_>, _>>()?;
        let basis = Gen::vector(&basis.iter().map(Gen::view).collect::<Vec<_>>())?;
        let given = Gen::vector(&[Gen::polynomial_in_y(polynomial)?.view(), basis.view()])?;
        let without_reduction = Gen::small(4)?;
        Self::from_nf(call("nfinit", &[given.view(), without_reduction.view()])?)
    }

    pub fn rationals() -> Result<Arc<Self>, Unable> {
        Ok(Self::new(&[0.into(), 1.into()], &[])?.0)
    }

    fn from_nf(nf: Gen) -> Result<Self, Unable> {
        let view = nf.view();
        let basis = call("_.zk", &[view])?;
        let basis = basis
            .view()
            .items()
            .map(|b| Ok(Poly::new(b.rationals()?, &Rationals)));
        let basis = basis.collect::<Result<Vec<_>, Unable>>()?;
        let entries = view.at(8)?.items().flat_map(View::items);
        let table: Vec<i64> = entries.map(View::small).collect::<Result<_, _>>()?;
        let powers = view
            .at(7)?
            .items()
            .map(|column| Ok(Element::from_coordinates(&column.rationals()?)));
        Ok(Self {
            polynomial: view.at(0)?.integers()?,
            discriminant: view.at(2)?.integer()?,
            real_places: view.at(1)?.at(0)?.small()? as usize,
            largest_word: (1 << 62)
                / basis.len().max(16) as u64
                / table.iter().map(|t| t.unsigned_abs()).fold(1, u64::max),
            table,
            embeddings: Embeddings::new(view)?,
            from_powers: LinearMap::new(&powers.collect::<Result<Vec<_>, Unable>>()?),
            basis,
            nf,
            decompositions: Mutex::default(),
        })
    }

    pub fn degree(&self) -> usize {
        self.basis.len()
    }

    /// r₁ + r₂.
    pub fn infinite_places(&self) -> usize {
        (self.degree() + self.real_places) / 2
    }

    /// The n coefficients of each element of the basis, over their common denominator.
    pub(crate) fn basis_over_denominator(&self) -> (Vec<Integer>, Integer) {
        let coefficients = |b: &Poly<Rational>| {
            (0..self.degree())
                .map(|i| b.coefficient(i, &Rationals))
                .collect::<Vec<_>>()
        };
        clear_denominators(&self.basis.iter().flat_map(coefficients).collect::<Vec<_>>())
    }

    /// PARI's `nf` structure, in the variable y and with the same basis.
    pub fn nf(&self) -> View<'_> {
        self.nf.view()
    }

    /// Reads an element in any of PARI's forms.
    pub fn from_pari(&self, value: View) -> Result<Element, Unable> {
        let column = call("nfalgtobasis", &[self.nf(), value])?;
        Ok(Element::from_coordinates(&column.view().rationals()?))
    }

    /// The value at t of a polynomial of degree below the field's.
    pub fn from_polynomial(&self, coefficients: &[Rational]) -> Element {
        self.from_powers
            .apply(&Element::from_coordinates(coefficients))
    }

    pub fn from_rational(&self, x: &Rational) -> Element {
        Element {
            denominator: x.denom().clone(),
            ..self.integer(x.numer())
        }
    }

    pub fn basis_element(&self, index: usize) -> Element {
        Element::integral((0..self.degree()).map(|i| u8::from(i == index)))
    }

    /// The value of a polynomial over Q.
    pub fn evaluate(&self, polynomial: &[Rational], at: &Element) -> Element {
        Poly::new(polynomial.iter().map(|c| self.from_rational(c)), self).evaluate(at, self)
    }

    /// The coordinates as machine words, if the matrix of multiplication fits in words too.
    fn words(&self, a: &[Integer]) -> Option<Vec<i64>> {
        a.iter()
            .map(|x| x.to_i64().filter(|x| x.unsigned_abs() <= self.largest_word))
            .collect()
    }

    fn word_matrix(&self, a: &[i64]) -> Matrix<i64> {
        let n = self.degree();
        let mut columns = vec![0; n * n];
        for (&x, products) in a
            .iter()
            .zip(self.table.chunks_exact(n * n))
            .filter(|(x, _)| **x != 0)
        {
            columns
                .iter_mut()
                .zip(products)
                .for_each(|(sum, t)| *sum += x * t);
        }
        (0..n)
            .map(|k| columns[k..].iter().step_by(n).copied().collect())
            .collect()
    }

    /// The product of two elements of the order.
    pub fn multiply(&self, a: &[Integer], b: &[Integer]) -> Vec<Integer> {
        let n = self.degree();
        let by_words = |small: &[i64], other: &[Integer]| {
            let entry = |row: &Vec<i64>| {
                let terms = other.iter().zip(row);
                terms.fold(Integer::new(), |sum, (x, &t)| sum + x * t)
            };
            self.word_matrix(small).iter().map(entry).collect()
        };
        match (self.words(a), self.words(b)) {
            (Some(a), Some(b)) => {
                let entry = |row: &Vec<i64>| {
                    let terms = row
                        .iter()
                        .zip(&b)
                        .map(|(&x, &y)| i128::from(x) * i128::from(y));
                    terms.sum::<i128>().into()
                };
                return self.word_matrix(&a).iter().map(entry).collect();
            }
            (Some(small), None) => return by_words(&small, b),
            (None, Some(small)) => return by_words(&small, a),
            (None, None) => {}
        }
        let (mut product, mut term) = (vec![Integer::new(); n], Integer::new());
        for i in 0..n {
            for j in 0..=i {
                rug::Assign::assign(&mut term, &a[i] * &b[j]);
                if i != j {
                    term += &a[j] * &b[i];
                }
                if !term.is_zero() {
                    let entries = product.iter_mut().zip(&self.table[(i * n + j) * n..]);
                    entries
                        .filter(|(_, t)| **t != 0)
                        .for_each(|(sum, &t)| *sum += &term * t);
                }
            }
        }
        product
    }

    /// 1/a, not in lowest terms.
    pub fn unreduced_inverse(&self, a: &Element) -> Option<Element> {
        let target = self.integer(&a.denominator).numerators;
        let (numerators, denominator) =
            matrix::solve(self.multiplication_matrix(&a.numerators), &target)?;
        Some(Element {
            numerators,
            denominator,
        })
    }

    /// The matrix of multiplication by an element of the order: column j is a times element j.
    pub fn multiplication_matrix(&self, a: &[Integer]) -> Matrix<Integer> {
        let n = self.degree();
        if let Some(a) = self.words(a) {
            return self
                .word_matrix(&a)
                .iter()
                .map(|row| row.iter().map(|&x| x.into()).collect())
                .collect();
        }
        let entry = |k: usize, j: usize| {
            let terms = a
                .iter()
                .enumerate()
                .map(|(i, x)| (x, self.table[(i * n + j) * n + k]));
            terms
                .filter(|(_, t)| *t != 0)
                .fold(Integer::new(), |sum, (x, t)| sum + x * t)
        };
        (0..n)
            .map(|k| (0..n).map(|j| entry(k, j)).collect())
            .collect()
    }

    pub fn norm(&self, a: &Element) -> Rational {
        let scale = rug::ops::Pow::pow(a.denominator.clone(), self.degree() as u32);
        (
            matrix::determinant(self.multiplication_matrix(&a.numerators)),
            scale,
        )
            .into()
    }

    pub fn trace(&self, a: &Element) -> Rational {
        let n = self.degree();
        let trace = |i: usize| {
            (0..n)
                .map(|j| i128::from(self.table[(i * n + j) * n + j]))
                .sum::<i128>()
        };
        let traces: Vec<Integer> = (0..n).map(|i| trace(i).into()).collect();
        (matrix::dot(&traces, &a.numerators), &a.denominator).into()
    }

    /// The polynomial over Q whose roots are the conjugates, each once for each embedding.
    pub fn characteristic_polynomial(&self, a: &Element) -> Result<Vec<Rational>, Unable> {
        let element = call("nfbasistoalg", &[self.nf(), a.to_pari()?.view()])?;
        Ok(call("charpoly", &[element.view()])?.view().rationals()?)
    }

    /// The polynomial in x over this field, for PARI.
    pub fn polynomial_to_pari(&self, polynomial: &[Element]) -> Result<Gen, Unable> {
        let convert = |c: &Element| Ok(call("nfbasistoalg", &[self.nf(), c.to_pari()?.view()])?);
        let coefficients = polynomial
            .iter()
            .map(convert)
            .collect::<Result<Vec<_>, Unable>>()?;
        let coefficients = Gen::vector(&coefficients.iter().map(Gen::view).collect::<Vec<_>>())?;
        Ok(call("Polrev", &[coefficients.view()])?)
    }

    /// The distinct roots in this field.
    pub fn roots(&self, polynomial: &[Element]) -> Result<Vec<Element>, Unable> {
        let roots = call(
            "nfroots",
            &[self.nf(), self.polynomial_to_pari(polynomial)?.view()],
        )?;
        roots
            .view()
            .items()
            .map(|root| self.from_pari(root))
            .collect()
    }

    /// The monic irreducible factors of a squarefree polynomial.
    pub fn factor(&self, polynomial: &[Element]) -> Result<Vec<Poly<Element>>, Unable> {
        let table = call(
            "nffactor",
            &[self.nf(), self.polynomial_to_pari(polynomial)?.view()],
        )?;
        let read = |factor: View| {
            let coefficients = factor.items().map(|c| self.from_pari(c));
            let factor = Poly::new(coefficients.collect::<Result<Vec<_>, _>>()?, self);
            factor.monic(self).or_unable("a factor is zero")
        };
        table.view().at(0)?.items().map(read).collect()
    }

    /// A square root, if there is one in this field.
    pub fn sqrt(&self, a: &Element) -> Result<Option<Element>, Unable> {
        Ok(self.roots(&[self.neg(a), self.zero(), self.one()])?.pop())
    }

    /// The primes over p. They are computed once.
    pub fn primes_over(&self, p: &Integer) -> Result<Arc<[PrimeIdeal]>, Unable> {
        let cache = || {
            self.decompositions
                .lock()
                .unwrap_or_else(PoisonError::into_inner)
        };
        if let Some(primes) = cache().get(p) {
            return Ok(primes.clone());
        }
        let primes: Arc<[PrimeIdeal]> = PrimeIdeal::all_over(self, p)?.into();
        cache().insert(p.clone(), primes.clone());
        Ok(primes)
    }
}

impl Field for NumberField {
    type Element = Element;

    fn integer(&self, n: &Integer) -> Element {
        let mut numerators = vec![Integer::new(); self.degree()];
        numerators[0].clone_from(n);
        Element::integral(numerators)
    }

    fn rational(&self, x: &Rational) -> Option<Element> {
        Some(self.from_rational(x))
    }

    fn add(&self, a: &Element, b: &Element) -> Element {
        let pairs = a.numerators.iter().zip(&b.numerators);
        if a.denominator == b.denominator {
            return Element::new(
                pairs.map(|(x, y)| (x + y).into()).collect(),
                a.denominator.clone(),
            );
        }
        let sums = pairs.map(|(x, y)| Integer::from(x * &b.denominator) + y * &a.denominator);
        Element::new(sums.collect(), (&a.denominator * &b.denominator).into())
    }

    fn neg(&self, a: &Element) -> Element {
        let numerators = a.numerators.iter().map(|x| (-x).into()).collect();
        Element {
            numerators,
            denominator: a.denominator.clone(),
        }
    }

    fn mul(&self, a: &Element, b: &Element) -> Element {
        let denominator = (&a.denominator * &b.denominator).into();
        Element::new(self.multiply(&a.numerators, &b.numerators), denominator)
    }

    fn times(&self, n: i64, a: &Element) -> Element {
        a.scale(&n.into())
    }

    fn inv(&self, a: &Element) -> Option<Element> {
        let inverse = self.unreduced_inverse(a)?;
        Some(Element::new(inverse.numerators, inverse.denominator))
    }

    fn is_zero(&self, a: &Element) -> bool {
        a.numerators.iter().all(Integer::is_zero)
    }
}

/// The field of a monic polynomial with a small discriminant, and the polynomial's root.
#[cfg(test)]
pub(crate) fn test_field(polynomial: &[i64]) -> (Arc<NumberField>, Element) {
    let polynomial = Poly::from_small(polynomial, &Rationals);
    let discriminant = polynomial.discriminant(&Rationals).unwrap();
    let primes = crate::arith::integer::factor(discriminant.numer()).unwrap();
    NumberField::new(
        &polynomial,
        &primes.into_iter().map(|(p, _)| p).collect::<Vec<_>>(),
    )
    .unwrap()
}

#[cfg(test)]
mod tests {
    use super::*;
    use proptest::{collection::vec, prelude::*};

    #[test]
    fn the_rationals_are_a_number_field() {
        let (field, root) = test_field(&[-7, 1]);
        assert_eq!(root.as_rational().unwrap(), 7);
        assert_eq!(
            field
                .sqrt(&field.small(9))
                .unwrap()
                .map(|r| field.square(&r)),
            Some(field.small(9))
        );
        assert_eq!(field.primes_over(&5.into()).unwrap().len(), 1);
        assert_eq!(NumberField::rationals().unwrap().degree(), 1);
    }

    proptest! {
        #![proptest_config(crate::arith::seeded(16))]
        #[test]
        fn arithmetic_agrees_with_polynomials(a in vec(-9..9i64, 5)) {
            let g = [256, 256, 64, -32, -4, 1];
            let (field, root) = test_field(&g);
            let (g, a) = (
                Poly::from_small(&g, &Rationals),
                Poly::from_small(&a, &Rationals),
            );
            prop_assert!(field.is_zero(&field.evaluate(&g, &root)));
            let element = field.evaluate(&a, &root);
            prop_assert_eq!(field.norm(&element), g.resultant(&a, &Rationals).unwrap());
            prop_assert_eq!(field.div(&element, &element).unwrap(), field.one());
            prop_assert_eq!(field.trace(&root), 4);
        }
    }
}
