//! Orders in Q[t]/f by their multiplication tables, and the elements of those algebras.

use super::integer::{axis, clear_denominators, combine, limbs, times, valuation};
use super::linear::echelon_rational;
use super::scalar::{operators, powers};
use crate::prelude::*;

/// The coordinates of each product wᵢwⱼ of two basis elements.
pub struct Table(pub Vec<Vec<Vector>>);

impl Table {
    /// The rows xwⱼ.
    pub fn matrix(&self, x: &[Integer]) -> Vec<Vector> {
        self.0.mapped(|products| combine(x, products))
    }

    pub fn product(&self, x: &[Integer], y: &[Integer]) -> Vector {
        combine(y, &self.matrix(x))
    }
}

/// A ring O ⊇ Z[t] with basis w₀ = 1, w₁, …, wₙ₋₁.
pub struct Order {
    /// f, monic.
    pub polynomial: Vector,
    /// The wᵢ as polynomials in t, times a positive denominator.
    pub basis: Vec<Vector>,
    pub table: Table,
    /// The index of Z[t].
    pub index: Integer,
    /// The coordinates of t.
    generator: Vector,
    /// Tr wᵢ, as a column.
    traces: Vec<Vector>,
}

impl Order {
    /// Z[t]/f, for a monic f of positive degree.
    pub fn monogenic(polynomial: Vector) -> Rc<Self> {
        let n = polynomial.len() - 1;
        let basis = (0..n).map(|i| axis(n, i, 1)).collect();
        Self::new(polynomial, basis).expect("the powers of t span a ring")
    }

    /// The span of n polynomials with n coefficients, each divided by the first, which is a
    /// positive constant. It must be a ring that holds t.
    pub fn new(polynomial: Vector, basis: Vec<Vector>) -> Option<Rc<Self>> {
        let n = basis.len();
        let denominator = &basis[0][0];
        let augmented = basis.iter().enumerate().map(|(i, row)| {
            let row = row.iter().map(|entry| Rational::from((entry, denominator)));
            Vec::from_iter(row.chain(axis(n, i, 1).mapped(Rational::from)))
        });
        let inverse = echelon_rational(&Vec::from_iter(augmented));
        let integral =
            |row: &Vec<Rational>| Some(clear_denominators(&row[n..])).filter(|x| x.1 == 1);
        (inverse.pivots[n - 1] < n).then_some(())?;
        let mut powers = Vec::new();
        for row in &inverse.rows {
            powers.push(integral(row)?.0);
        }
        let lower = polynomial[..n].mapped(|c| -c.clone());
        powers.push(combine(&lower, &powers));

        // The coordinates of wⱼy, from those of y, ty, t²y, ….
        let product = |j: usize, shifts: &[Vector]| {
            let sum = combine(&basis[j], shifts);
            spend(
                sum.iter()
                    .map(|x| {
                        60 + limbs(denominator)
                            * (2 + limbs(x).saturating_sub(limbs(denominator)))
                            * 2
                    })
                    .sum(),
            );
            let divided = |x: &Integer| {
                x.is_divisible(denominator)
                    .then(|| x.div_exact_ref(denominator).into())
            };
            sum.iter().map(divided).collect::<Option<Vector>>()
        };
        let times_t: Vec<_> = (0..n)
            .map(|j| product(j, &powers[1..]))
            .collect::<Option<_>>()?;
        let mut table = Vec::<Vec<Vector>>::new();
        for i in 0..n {
            let mut shifts = vec![axis(n, i, 1)];
            for k in 1..n {
                shifts.push(combine(&shifts[k - 1], &times_t));
            }
            let known = table.iter().map(|earlier| Some(earlier[i].clone()));
            let row = known.chain((i..n).map(|j| product(j, &shifts)));
            table.push(row.collect::<Option<_>>()?);
        }
        let trace = |matrix: &Vec<Vector>| vec![(0..n).map(|j| &matrix[j][j]).sum()];
        Some(Rc::new(Self {
            traces: table.mapped(trace),
            table: Table(table),
            index: inverse.determinant.denom().clone(),
            generator: powers.swap_remove(1),
            polynomial,
            basis,
        }))
    }

    pub fn degree(&self) -> usize {
        self.basis.len()
    }

    /// An element as a polynomial in t, times the basis's denominator.
    pub fn in_powers(&self, x: &[Integer]) -> Vector {
        combine(x, &self.basis)
    }

    /// t.
    pub fn generator(self: &Rc<Self>) -> Element {
        Element::new(self, self.generator.clone(), 1.into())
    }

    /// The element with these n coordinates.
    pub fn element(self: &Rc<Self>, coordinates: &[Rational]) -> Element {
        let (numerators, denominator) = clear_denominators(coordinates);
        Element::new(self, numerators, denominator)
    }

    pub fn constant(self: &Rc<Self>, value: impl Into<Rational>) -> Element {
        let (numerator, denominator) = value.into().into_numer_denom();
        Element::new(self, axis(self.degree(), 0, numerator), denominator)
    }

    /// A polynomial over Z or Q, as one over this algebra.
    pub fn constants<T>(self: &Rc<Self>, coefficients: &[T]) -> Poly<Element>
    where
        for<'a> &'a T: Into<Rational>,
    {
        coefficients.iter().map(|c| self.constant(c)).collect()
    }

    /// The characteristic polynomial χ of x, and (χ(x) − χ(0))/x, by Faddeev and LeVerrier.
    fn characteristic(&self, x: &[Integer]) -> (Vector, Vector) {
        let matrix = self.table.matrix(x);
        let mut coefficients = vec![Integer::from(1)];
        let mut adjugate = axis(self.degree(), 0, 1);
        for k in 1..=self.degree() {
            let mut next = combine(&adjugate, &matrix);
            coefficients.push(-combine(&next, &self.traces).remove(0) / k);
            next[0] += &coefficients[k];
            if k < self.degree() {
                adjugate = next;
            }
        }
        coefficients.reverse();
        (coefficients, adjugate)
    }

    pub fn norm(&self, x: &[Integer]) -> Integer {
        self.characteristic(x).0.remove(0) * (-1i32).pow(self.degree() as u32)
    }
}

/// An element of O ⊗ Q, in lowest terms over a positive denominator.
#[derive(Clone)]
pub struct Element {
    pub order: Rc<Order>,
    pub numerators: Vector,
    pub denominator: Integer,
}

operators!([] Element);

impl std::ops::Mul<&Element> for i32 {
    type Output = Element;
    fn mul(self, right: &Element) -> Element {
        right.scaled(self)
    }
}

impl PartialEq for Element {
    fn eq(&self, other: &Self) -> bool {
        self.numerators == other.numerators && self.denominator == other.denominator
    }
}

impl Element {
    pub fn new(order: &Rc<Order>, mut numerators: Vector, mut denominator: Integer) -> Self {
        let mut common = denominator.clone();
        for numerator in &numerators {
            spend(60 + limbs(numerator) * (20 + 4 * limbs(&common)));
            common.gcd_mut(numerator);
        }
        common *= denominator.cmp0() as i32;
        for part in numerators.iter_mut().chain([&mut denominator]) {
            part.div_exact_mut(&common);
        }
        Self {
            order: order.clone(),
            numerators,
            denominator,
        }
    }

    pub fn coordinates(&self) -> Vec<Rational> {
        self.numerators
            .mapped(|numerator| (numerator, &self.denominator).into())
    }

    pub fn scaled(&self, factor: impl Into<Rational>) -> Self {
        let (numerator, denominator) = factor.into().into_numer_denom();
        let numerators = times(&self.numerators, &numerator);
        Self::new(&self.order, numerators, denominator * &self.denominator)
    }

    /// The largest k with self ∈ pᵏO ⊗ Z_p. Zero has none.
    pub fn valuation(&self, p: &Integer) -> Option<i64> {
        let nonzero = self.numerators.iter().filter(|numerator| **numerator != 0);
        Some(
            nonzero.map(|numerator| valuation(numerator, p)).min()?
                - valuation(&self.denominator, p),
        )
    }

    pub fn norm(&self) -> Rational {
        let constant = self.characteristic_polynomial()[0].clone();
        constant * (-1i32).pow(self.order.degree() as u32)
    }

    pub fn characteristic_polynomial(&self) -> Poly<Rational> {
        let coefficients = self.order.characteristic(&self.numerators).0;
        let scales = powers(&Rational::from((1, &self.denominator)), coefficients.len());
        let pairs = coefficients.into_iter().zip(scales.into_iter().rev());
        pairs.map(|(c, scale)| scale.times(&c.into())).collect()
    }
}

impl Scalar for Element {
    fn integer(&self, n: i32) -> Self {
        self.order.constant(n)
    }

    fn is_zero(&self) -> bool {
        self.numerators.iter().all(Integer::is_zero)
    }

    fn negated(&self) -> Self {
        self.scaled(-1)
    }

    fn plus(&self, other: &Self) -> Self {
        let factors = [other.denominator.clone(), self.denominator.clone()];
        let sum = combine(&factors, &[self, other].map(|x| x.numerators.clone()));
        Self::new(&self.order, sum, factors.iter().product())
    }

    fn times(&self, other: &Self) -> Self {
        let order = &self.order;
        let product = order.table.product(&self.numerators, &other.numerators);
        Self::new(
            order,
            product,
            self.denominator.clone() * &other.denominator,
        )
    }

    fn inverse(&self) -> Option<Self> {
        let (mut coefficients, adjugate) = self.order.characteristic(&self.numerators);
        let constant = Some(-coefficients.remove(0)).filter(|constant| *constant != 0)?;
        Some(Self::new(&self.order, adjugate, constant).scaled(&self.denominator))
    }
}

/// The ring homomorphism out of Q[ω] that the image of ω determines.
#[derive(Clone)]
pub struct Embedding(Vec<Element>);

impl Embedding {
    pub fn new(source: &Order, omega: &Element) -> Self {
        Self(powers(omega, source.degree()))
    }

    /// The same for an order with any basis, from the image of t.
    pub fn of_order(source: &Order, t: &Element) -> Self {
        let scale = Rational::from((1, &source.basis[0][0]));
        let on_powers = Self::new(source, t);
        let image = |w: &Vector| on_powers.combine(w.mapped(|c| scale.clone() * c));
        Self(source.basis.mapped(image))
    }

    pub fn apply(&self, x: &Element) -> Element {
        self.combine(x.coordinates())
    }

    fn combine(&self, coordinates: Vec<Rational>) -> Element {
        let terms = self.0.iter().zip(coordinates);
        terms.fold(self.0[0].integer(0), |sum, (image, coordinate)| {
            sum + image.scaled(coordinate)
        })
    }
}
