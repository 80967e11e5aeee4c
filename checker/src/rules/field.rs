//! A number field, an order of it, and its places.

use super::numbers::{integers, rationals};
use super::primes::Primes;
use crate::arith::bits::Bits;
use crate::arith::integer::value;
use crate::arith::prime::Prime;
use crate::arith::real::{RealRoot, real_roots};
use crate::certificate::v2::{Decomposition, InertPrime, Int, PrimeValue, Rat};
use crate::prelude::*;

faults! {
    NotMonic breaks "order": "the polynomial is constant or not monic",
    RepeatedRoot breaks "order": "the polynomial has a repeated root",
    NotPrimeIdeal { p: Integer } breaks "prime-ideal": "it is no invertible prime ideal over {p}",
    RepeatedPrime { p: Integer } breaks "decomposition": "a prime over {p} is listed twice",
    MissingPrimes { p: Integer, sum: usize, n: usize }
        breaks "decomposition": "the primes over {p} have Σef = {sum}, not {n}",
    PossibleFactor { degree: usize } breaks "irreducible": "a factor may have degree {degree}",
    NotDecomposed { degree: usize, v: Integer }
        breaks "place": "a field of degree {degree} lacks {v}",
    WrongLength { length: usize, degree: usize }
        breaks "length": "{length} coordinates, not {degree}",
    MisshapenBasis { n: usize } breaks "order": "it is not {n} polynomials of degree below {n}",
    FirstNotOne breaks "order": "its first element is not 1",
    NotRing breaks "order": "it does not span a ring that holds t",
    NotInLowestTerms breaks "order": "it is not in lowest terms",
    ArgumentTooSmall { argument: Integer, cofactor: Integer }
        breaks "irreducible": "{argument} − {cofactor} does not exceed the roots",
    WrongCofactor { cofactor: Integer, argument: Integer }
        breaks "irreducible": "{cofactor} does not divide the value at {argument}",
    NoSubfield breaks "irreducible": "the generator or the root is no root of the subfield's polynomial",
    NotInert { count: usize } breaks "irreducible": "{count} primes lie over that of the subfield",
}

pub struct Field {
    pub order: Rc<Order>,
    /// The absolute discriminant of the polynomial.
    pub discriminant: Integer,
    pub real_places: Vec<RealRoot>,
    /// All the primes over each rational prime that the certificate decomposes.
    pub decompositions: BTreeMap<Integer, Vec<Prime>>,
}

/// A place that is not complex.
#[derive(Clone, Copy)]
pub enum Place<'a> {
    Real(&'a RealRoot),
    Finite(&'a Prime),
}

impl Place<'_> {
    /// The dimension of the completion's group of square classes.
    pub fn width(self) -> usize {
        match self {
            Self::Real(_) => 1,
            Self::Finite(prime) => prime.width(),
        }
    }

    /// The square class of a nonzero element.
    pub fn class(self, x: &Element) -> SquareClass {
        match self {
            Self::Real(root) => root.is_negative(&x.order.in_powers(&x.numerators)).into(),
            Self::Finite(prime) => prime.class(x),
        }
    }
}

impl Field {
    pub fn check(data: &v2::Field, primes: &Primes) -> Result<Self> {
        Self::check_over(data, primes, None)
    }

    /// An inert prime, with its subfield, takes the place of other evidence of irreducibility.
    pub fn check_over(
        data: &v2::Field,
        primes: &Primes,
        inert: Option<(&InertPrime, &Self)>,
    ) -> Result<Self> {
        let polynomial = integers(&data.polynomial);
        let monic = polynomial.len() > 1 && polynomial.last() == Some(Integer::ONE);
        ensure!(monic, else NotMonic);
        within(limits::DEGREE, polynomial.len() - 1, "degree")?;
        let discriminant = Poly::new(polynomial.iter().map(Rational::from)).discriminant();
        ensure!(discriminant != 0, else RepeatedRoot);
        let mut field = Self {
            order: check_order(data, &polynomial).at("basis")?,
            discriminant: discriminant.numer().clone().abs(),
            real_places: real_roots(&polynomial),
            decompositions: BTreeMap::new(),
        };
        let list = &data.decompositions;
        primes.check_list("decompositions", list.iter().map(|above| &above.p))?;
        each("decompositions", list, |above| field.decompose(above))?;
        match (inert, &data.irreducibility) {
            (Some((prime, subfield)), _) => field.check_inert_prime(prime, subfield)?,
            (None, Some(witness)) => {
                check_prime_value(witness, &polynomial, primes).at("irreducibility")?
            }
            (None, None) => field.check_local_degrees()?,
        }
        Ok(field)
    }

    pub fn degree(&self) -> usize {
        self.order.degree()
    }

    /// In absolute value. It is a multiple of the field's.
    pub fn order_discriminant(&self) -> Integer {
        self.discriminant.clone() / self.order.index.clone().square()
    }

    fn decompose(&mut self, data: &Decomposition) -> Result<()> {
        let (p, n) = (&data.p.0, self.degree());
        let mut above = Vec::<Prime>::new();
        each("primes", &data.primes, |beta| {
            let prime = Prime::new(&self.order, p, &self.integral(beta)?.numerators);
            let prime = require!(prime, else NotPrimeIdeal { p });
            let new = above.iter().all(|other| other.residues != prime.residues);
            ensure!(new, else RepeatedPrime { p });
            above.push(prime);
            Ok(())
        })?;
        let sum: usize = above.iter().map(|prime| prime.e * prime.f).sum();
        ensure!(sum == n, else MissingPrimes { p, sum, n });
        self.decompositions.insert(p.clone(), above);
        Ok(())
    }

    /// A factor's degree is a sum of local degrees at every prime.
    fn check_local_degrees(&self) -> Result<()> {
        let mut possible = BTreeSet::from_iter(1..self.degree());
        for above in self.decompositions.values() {
            let sums = subset_sums(above.iter().map(|prime| prime.e * prime.f));
            possible.retain(|degree| sums.get_bit(*degree as u32));
        }
        match possible.first() {
            Some(degree) => Err(fault!(PossibleFactor { degree })),
            None => Ok(()),
        }
    }

    /// Each factor would hold the subfield, and so have a prime over each of its primes.
    fn check_inert_prime(&self, data: &InertPrime, subfield: &Self) -> Result<()> {
        let (polynomial, t) = (&subfield.order.polynomial, self.integral(&data.generator)?);
        let [p, root] = [data.p, data.root].map(Integer::from);
        let embedded = self.order.constants(polynomial);
        let are_roots = embedded.at(&t).is_zero() && value(polynomial, &root).is_divisible(&p);
        ensure!(are_roots, else NoSubfield);
        let above = require!(self.decompositions.get(&p), else NotDecomposed { degree: self.degree(), v: p });
        let difference = t - self.order.constant(root);
        let count = above
            .iter()
            .filter(|prime| prime.contains(&difference.numerators))
            .count();
        ensure!(count == 1, else NotInert { count });
        Ok(())
    }

    /// The places over a decomposed prime v, or the real ones for v = 0.
    pub fn places(&self, v: &Integer) -> Result<Vec<Place<'_>>> {
        if *v == 0 {
            return Ok(self.real_places.mapped(Place::Real));
        }
        let above = self.decompositions.get(v);
        let above = require!(above, else NotDecomposed { degree: self.degree(), v });
        Ok(above.mapped(Place::Finite))
    }

    /// The degrees over Q_v of the completions, the complex ones included.
    pub fn local_degrees(&self, v: &Integer) -> Result<Vec<usize>> {
        let mut degrees = self.places(v)?.mapped(|place| match place {
            Place::Real(_) => 1,
            Place::Finite(prime) => prime.e * prime.f,
        });
        let complex = (self.degree() - degrees.iter().sum::<usize>()) / 2;
        degrees.extend(vec![2; complex]);
        Ok(degrees)
    }

    /// Reads coordinates in the order's basis.
    pub fn element(&self, coordinates: &[Rat]) -> Result<Element> {
        self.ensure_length(coordinates.len())?;
        Ok(self.order.element(&rationals(coordinates)))
    }

    pub fn integral(&self, coordinates: &[Int]) -> Result<Element> {
        self.ensure_length(coordinates.len())?;
        Ok(Element::new(&self.order, integers(coordinates), 1.into()))
    }

    fn ensure_length(&self, length: usize) -> Result<()> {
        ensure!(length == self.degree(), else WrongLength { length, degree: self.degree() });
        Ok(())
    }
}

/// Bit d is set if d is the sum of some of the numbers.
fn subset_sums(numbers: impl Iterator<Item = usize>) -> Bits {
    numbers.fold(Bits::from(1), |sums, n| (sums.clone() << n) | sums)
}

fn check_order(data: &v2::Field, polynomial: &Vector) -> Result<Rc<Order>> {
    let n = polynomial.len() - 1;
    let shaped = data.basis.len() == n && data.basis.iter().all(|row| row.len() <= n);
    ensure!(shaped, else MisshapenBasis { n });
    let padded = |row: &Vec<Int>| [integers(row), vec![Integer::new(); n - row.len()]].concat();
    let basis = data.basis.mapped(padded);
    let Int(denominator) = &data.denominator;
    let unital = basis[0][0] == *denominator && basis[0][1..].iter().all(Integer::is_zero);
    ensure!(unital && *denominator > 0, else FirstNotOne);
    let order = Order::new(polynomial.clone(), basis);
    let order = require!(order, else NotRing);
    let reduced = order.index.is_divisible(denominator);
    ensure!(reduced, else NotInLowestTerms);
    Ok(order)
}

/// A proper factor would exceed the cofactor at the argument, and so would its complement.
fn check_prime_value(witness: &PrimeValue, polynomial: &[Integer], primes: &Primes) -> Result<()> {
    let (argument, cofactor) = (&witness.argument.0, &witness.cofactor.0);
    let radius = argument.clone() - cofactor;
    let mut cauchy: Vector = polynomial.mapped(|c| -c.clone().abs());
    cauchy[polynomial.len() - 1] = 1.into();
    let beyond = *cofactor > 0 && radius > 0 && value(&cauchy, &radius) > 0;
    ensure!(beyond, else ArgumentTooSmall { argument, cofactor });
    let (prime, rest) = value(polynomial, argument).div_rem(cofactor.clone());
    ensure!(rest == 0, else WrongCofactor { cofactor, argument });
    primes.ensure_prime(&prime)
}
