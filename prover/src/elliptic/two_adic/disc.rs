//! The criterion at one listed point: the span of the known generators and the point's direction.

use super::dyadic::{content, divisibility, power_of_two, truncate_rational, valuation};
use super::logarithms::{LocalGroup, eliminate};
use super::model::{DyadicModel, Parameter};
use crate::arith::unable::{OrUnable, Unable};
use crate::arith::{Bits, Echelon, Field, Poly};
use crate::curve::Abscissa;
use crate::curve::algebra::Factor;
use crate::fields::{Element, NumberField};
use g2cert_check::certificate::{Rat, Spanning};
use rug::Rational;

/// The sieve on J would not get anywhere near this depth.
const GREATEST_DEPTH: i64 = 24;

/// A relation with a larger power of 2 in its denominators is taken for a true dependence.
const GREATEST_DENOMINATOR: i64 = 40;

/// D near a listed point.
pub struct Branch {
    /// y₀.
    pub ordinate: Element,
    /// y₁, if y₀ is zero.
    pub slope: Option<Element>,
    /// w, the inverse of whichever of these is not zero.
    pub direction: Element,
    pub parameter: Parameter,
    /// The polynomials in t that must be flat, with constant term 1: h or h/t, and then perhaps q.
    flat: Vec<Poly<Element>>,
}

impl Branch {
    /// On y² = twist·h, at a listed x.
    pub fn new(
        factor: &Factor,
        twist: &Element,
        model: &DyadicModel,
        point: &Abscissa,
    ) -> Result<Self, Unable> {
        let (k, parameter) = (&*factor.field, model.parameter(point));
        let [x, z] = point.projective().map(|n| k.integer(&n));
        let root = |square: Option<Element>| {
            let root = square.map(|square| k.sqrt(&square)).transpose()?.flatten();
            root.or_unable("a point of Z_δ has no image on D")
        };
        let ordinate = root(Some(
            k.mul(twist, &factor.quartic.evaluate_form(4, &x, &z, k)),
        ))?;
        let quartic = parameter.expand(&factor.quartic, 4, k);
        let (slope, flat) = if k.is_zero(&ordinate) {
            let slope = root(k.div(twist, &factor.quadratic.evaluate_form(2, &x, &z, k)))?;
            let rest = Poly::new(quartic[1..].to_vec(), k);
            (
                Some(slope),
                vec![rest, parameter.expand(&factor.quadratic, 2, k)],
            )
        } else {
            (None, vec![quartic])
        };
        let normalised = |p: &Poly<Element>| Some(p.scale(&k.inv(p.first()?)?, k));
        let direction = k.inv(slope.as_ref().unwrap_or(&ordinate));
        let flat = flat.iter().map(normalised).collect::<Option<_>>();
        let (direction, flat) = direction.zip(flat).or_unable("g has a repeated root")?;
        Ok(Self {
            ordinate,
            slope,
            direction,
            parameter,
            flat,
        })
    }

    /// nⱼ, by which the term of τʲ is divided in the logarithm.
    fn weight(&self, j: i64) -> i64 {
        if self.slope.is_some() {
            2 * j + 1
        } else {
            j + 1
        }
    }

    /// Whether λw times each later term of the logarithm is in 2L.
    fn absorbs(
        &self,
        k: &NumberField,
        group: &LocalGroup,
        p: &Poly<Element>,
        direction: &Element,
    ) -> bool {
        // The series b = p^(−1/2) satisfies 2p·b′ + p′·b = 0.
        let mut terms = vec![direction.clone()];
        let count = 2 * (3 - divisibility(direction)).max(0);
        (1..=count).all(|j| {
            let earlier = (1..).zip(terms.iter().rev().zip(&p[1..]));
            let sum = earlier.fold(k.zero(), |sum, (i, (b, p))| {
                k.add(&sum, &k.times(i - 2 * j, &k.mul(b, p)))
            });
            terms.push(sum.scale(&Rational::from((1, 2 * j))));
            let integrated = sum.scale(&Rational::from((1, 2 * j * self.weight(j))));
            content(&group.coordinates(&integrated)) >= 1
        })
    }
}

/// The saturation V of the generators and one direction in G, modulo 2G.
pub struct Span {
    pub entries: Vec<Spanning>,
    /// The image U in G/2G.
    pub classes: Echelon,
    /// w.
    direction: Element,
    /// A basis of V modulo torsion, each row with its pivot. A row holds a vector's coordinates in L,
    /// and then how it is made of the generators' logarithms and w.
    saturated: Vec<(usize, Vec<Rational>)>,
    /// The largest e with each of those in 2ᵉL.
    sizes: Vec<i64>,
}

impl Span {
    /// For the direction w.
    pub fn new(group: &LocalGroup, direction: &Element) -> Result<Self, Unable> {
        let degree = direction.numerators.len();
        let logarithms = group.generators.iter().map(|x| &x.logarithm.value);
        let vectors: Vec<_> = logarithms.chain([direction]).collect();
        let size = |vector: &&Element| content(&group.coordinates(vector));
        let sizes: Vec<i64> = vectors.iter().map(size).collect();
        let mut saturated: Vec<(usize, Vec<Rational>)> = Vec::new();
        let mut entries = Vec::new();
        for (i, vector) in vectors.iter().enumerate() {
            let mut row = group.coordinates(vector);
            row.extend((0..vectors.len()).map(|j| u8::from(i == j).into()));
            for (column, pivot) in &saturated {
                eliminate(&mut row, pivot, *column);
            }
            let column = (0..degree).min_by_key(|&j| valuation(&row[j]));
            let column = column
                .filter(|&j| valuation(&row[j]) < sizes[i] + GREATEST_DENOMINATOR)
                .or_unable("a point's direction lies in the span of the generators")?;
            let scale = power_of_two(-valuation(&row[column]));
            row.iter_mut().for_each(|x| *x *= &scale);
            entries.push(entry(&row, &sizes));
            saturated.push((column, row));
        }
        // Each point beyond the basis of L gives a torsion point, up to 2G.
        for (index, point) in group.points.iter().enumerate().skip(degree) {
            let mut sum = odd_positions(&group.coordinates(&point.logarithm.value));
            sum.push(index);
            entries.push(Spanning {
                sum,
                coefficients: vec![Rat::default(); group.generators.len()],
                direction: Rat::default(),
            });
        }
        let class = |entry: &Spanning| {
            let classes = entry.sum.iter().map(|&i| group.classes[i].bits());
            classes.fold(Bits::default(), |sum, class| &sum ^ class)
        };
        Ok(Self {
            classes: entries.iter().map(class).collect(),
            entries,
            direction: direction.clone(),
            saturated,
            sizes,
        })
    }

    /// The entry for half of a logarithm that lies in V + 2L.
    pub fn entry_of_half(
        &self,
        group: &LocalGroup,
        logarithm: &Element,
    ) -> Result<Spanning, Unable> {
        let mut row = group.coordinates(&logarithm.scale(&power_of_two(-1)));
        let degree = row.len();
        row.resize(degree + self.sizes.len(), Rational::new());
        for (column, pivot) in &self.saturated {
            eliminate(&mut row, pivot, *column);
        }
        row[degree..].iter_mut().for_each(|x| *x *= -1);
        let is_inside = content(&row[..degree]) >= 0;
        is_inside
            .then(|| entry(&row, &self.sizes))
            .or_unable("a class lies outside its span")
    }

    /// The least depth n on J at which the higher terms of the logarithm leave U as it is, and
    /// keep the `further` entries true.
    pub fn depth(
        &self,
        k: &NumberField,
        group: &LocalGroup,
        branch: &Branch,
        further: &[Spanning],
    ) -> Result<i64, Unable> {
        let multiples = self
            .entries
            .iter()
            .chain(further)
            .map(|entry| &entry.direction.0);
        let direction = self.direction.scale(&power_of_two(content(multiples)));
        let suffices = |&depth: &i64| {
            let radius = k.from_rational(&power_of_two(branch.parameter.radius(depth)));
            let stretch = Poly::new([k.zero(), radius], k);
            let on_disc: Vec<_> = branch.flat.iter().map(|p| p.compose(&stretch, k)).collect();
            let is_flat =
                |p: &Poly<Element>| (0..).zip(p.iter()).all(|(j, c)| divisibility(c) >= 3 * j);
            on_disc.iter().all(is_flat) && branch.absorbs(k, group, &on_disc[0], &direction)
        };
        let depth = (2..=GREATEST_DEPTH).find(suffices);
        depth.or_unable("the criterion at 2 needs too small a disc")
    }
}

/// The entry of a row. Its coefficients keep only the digits that count modulo 2L.
fn entry(row: &[Rational], sizes: &[i64]) -> Spanning {
    let (coordinates, parts) = row.split_at(row.len() - sizes.len());
    let shorten = |(x, size): (&Rational, &i64)| Rat(truncate_rational(x, 1 - size));
    let mut coefficients: Vec<Rat> = parts.iter().zip(sizes).map(shorten).collect();
    Spanning {
        sum: odd_positions(coordinates),
        direction: coefficients.pop().unwrap_or_default(),
        coefficients,
    }
}

fn odd_positions(coordinates: &[Rational]) -> Vec<usize> {
    let indices = 0..coordinates.len();
    indices
        .filter(|&i| valuation(&coordinates[i]) == 0)
        .collect()
}
