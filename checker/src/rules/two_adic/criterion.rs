//! The criterion on E: no new point of E(K) lies in the direction of a disc.

use super::disc::Disc;
use super::logarithm::{LogLattice, Logarithm};
use super::numbers::TWO;
use crate::arith::ball::Ball;
use crate::arith::bits::{Bits, Span, apply};
use crate::arith::cantor::Divisor;
use crate::certificate::v2::{Covering, DyadicCurve, Restricted, Spanning};
use crate::prelude::*;
use crate::rules::algebra::Algebra;
use crate::rules::group::Group;
use crate::rules::primes::Primes;
use crate::rules::quotient::Quotient;
use crate::rules::restricted::Duals;
use crate::rules::selmer::descent_map;

faults! {
    WrongEntryCount { count: usize } breaks "two-adic-span": "not {count} entries",
    LargeTerm { j: usize } breaks "two-adic-span": "term {j} of the series is not in 2L",
    DependentClasses { found: usize, count: usize }
        breaks "two-adic-span": "the classes span {found} of {count} dimensions",
    SelmerTooSmall { found: usize, needed: usize }
        breaks "two-adic-selmer": "with Sel′ they span {found} of {needed}",
    WrongLength { r: usize } breaks "length": "not {r} coefficients",
    UnknownRelation breaks "precision": "the relation is unknown modulo 8",
    FalseRelation breaks "two-adic-span": "the relation fails modulo 2L",
    PairingNotZero breaks "two-adic-selmer": "the pairing cuts down the whole Selmer space",
    ZetaNotInvertible breaks "two-adic-selmer": "a quartic's ζ is not invertible",
    NotOrthogonal breaks "restricted-orthogonal": "a dual is not trivial on the sum",
}

/// What the discs that use one quotient share: E(K), and G = E(K ⊗ Q₂).
pub struct Elliptic<'a> {
    quotient: &'a Quotient<'a>,
    precision: u32,
    logarithm: Logarithm,
    /// The logarithms of the γᵢ.
    generators: Vec<Ball<'static>>,
    local_points: Vec<LocalPoint>,
    lattice: LogLattice,
    /// d.
    two_torsion: usize,
    /// The classes in G/2G of elements of Sel′.
    selmer: Vec<SquareClass>,
}

struct LocalPoint {
    /// X, in the basis of K's own order.
    x: Element,
    class: SquareClass,
    logarithm: Ball<'static>,
}

impl<'a> Elliptic<'a> {
    pub fn check(
        data: &DyadicCurve,
        precision: u32,
        listed: &v2::Group,
        quotient: &'a Quotient,
    ) -> Result<Self> {
        let (group, algebra) = (&quotient.group, &quotient.group.algebra);
        let embedding = quotient.pair.embedding();
        let embed = |polynomial: &Poly<Element>| polynomial.map(|c| embedding.apply(c));
        let logarithm = Logarithm::new(embed(&algebra.curve.f), data.multiplier, precision)?;
        let (r, local_count) = (data.generators.len(), data.local_points.len());
        within(limits::GENERATORS, r, "number of generators")?;
        within(limits::LOCAL_POINTS, local_count, "number of local points")?;
        let generators = each("generators", &data.generators, |&index| {
            let Divisor { u, v } = item(&group.generators, index, "generator")?;
            logarithm.of_global(&Divisor {
                u: embed(u),
                v: embed(v),
            })
        })?;
        let local_points = each("local_points", &data.local_points, |point| {
            let [x, y] = point.each_ref().map(|c| algebra.read(c));
            Ok(LocalPoint {
                x: embedding.apply(&x),
                logarithm: logarithm.of_local(&embedding.apply(&x), &embedding.apply(&y))?,
                class: algebra.class(&TWO, &descent_map(&Poly::linear(&x), algebra)?)?,
            })
        })?;
        let logarithms = local_points.mapped(|x| x.logarithm.clone());
        Ok(Self {
            lattice: LogLattice::new(&logarithms, algebra.order().degree()).at("local_points")?,
            two_torsion: algebra.surplus(&TWO)?,
            selmer: selmer_classes(listed, quotient, data.whole_selmer)?,
            quotient,
            precision,
            logarithm,
            generators,
            local_points,
        })
    }

    pub fn check_disc(&self, data: &v2::Disc, disc: &Disc, primes: &Primes) -> Result<()> {
        let count = self.two_torsion + self.generators.len() + 1;
        ensure!(data.spanning.len() == count, else WrongEntryCount { count });
        let zero = Ball::exact(&disc.direction.integer(0), &TWO, self.precision);
        let class = |entry| self.check_entry(entry, zero.clone(), disc);
        let classes = each("spanning", &data.spanning, class)?;
        let found = Span::from_iter(&classes).dimension();
        ensure!(found == count, else DependentClasses { found, count });

        let group = &self.quotient.group;
        let together = |selmer: &[_]| Span::from_iter(classes.iter().chain(selmer)).dimension();
        let (found, bound) = match &data.restricted {
            None => (together(&self.selmer), group.rank.bound),
            Some(restricted) => {
                let rank = self.restricted_rank(restricted, &data.spanning, disc, primes);
                let found = together(&whole_selmer_classes(group)?) + rank.at("restricted")?;
                (found, group.rank.selmer_bound)
            }
        };
        let needed = self.two_torsion + 1 + bound;
        ensure!(found >= needed, else SelmerTooSmall { found, needed });
        Ok(())
    }

    /// Checks that `start` + log T − Σ aᵢ log γᵢ − λℓ is in 2L, and gives the class of T.
    fn check_entry(
        &self,
        entry: &Spanning,
        start: Ball<'static>,
        disc: &Disc,
    ) -> Result<SquareClass> {
        let direction = disc.direction.scaled(&entry.direction.0);
        for (term, j) in disc.series(&direction).zip(1..) {
            let small = self.lattice.is_double(&term);
            ensure!(small, else LargeTerm { j });
        }
        let r = self.generators.len();
        ensure!(entry.coefficients.len() == r, else WrongLength { r });
        let exact = |x: &Element| Ball::exact(x, &TWO, self.precision);
        let mut rest = start - exact(&direction);
        let mut class = SquareClass::trivial();
        for &index in &entry.sum {
            let point = item(&self.local_points, index, "local point")?;
            rest = rest + &point.logarithm;
            class ^= &point.class;
        }
        for (a, logarithm) in entry.coefficients.iter().zip(&self.generators) {
            rest = rest - exact(&direction.order.constant(&a.0)) * logarithm;
        }
        ensure!(rest.is_known_modulo(3), else UnknownRelation);
        let holds = self.lattice.is_double(&rest.centre);
        ensure!(holds, else FalseRelation);
        Ok(class)
    }

    /// The rank of the pairing restricted to V, which the `spanning` entries span modulo 2G.
    fn restricted_rank(
        &self,
        data: &Restricted,
        spanning: &[Spanning],
        disc: &Disc,
        primes: &Primes,
    ) -> Result<usize> {
        let duals = Duals::check(data, self.quotient, primes)?;
        let symbols = each("local_points", &self.local_points, |point| {
            duals.at_point(&point.x)
        })?;
        let times_sum = |start: Bits, entry: &Spanning| {
            let factors = entry.sum.iter().map(|&i| &symbols[i]);
            factors.fold(start, |product, factor| product ^ factor)
        };
        each("spanning", spanning, |entry| {
            ensure!(times_sum(Bits::new(), entry) == 0, else NotOrthogonal);
            Ok(())
        })?;
        let half = Ball::exact(&disc.direction.order.constant((1, 2)), &TWO, self.precision);
        let rows = each("classes", &data.classes, |class| {
            let image = duals.at_class(class)?;
            let logarithm = self.logarithm.of_local(&image.x, &image.y)?;
            self.check_entry(&class.entry, logarithm * &half, disc)
                .at("entry")?;
            Ok(times_sum(image.products, &class.entry))
        })?;
        Ok(Span::from_iter(rows).dimension())
    }
}

/// The classes at 2 of the generators, and of a basis of the pairing's radical or the whole space.
fn selmer_classes(data: &v2::Group, quotient: &Quotient, whole: bool) -> Result<Vec<SquareClass>> {
    let (group, algebra) = (&quotient.group, &quotient.group.algebra);
    let mut classes = each("generators", &group.generators, |point| {
        algebra.class(&TWO, &descent_map(&point.u, algebra)?)
    })?;
    let quartics = data.pairing.iter().flat_map(|pairing| &pairing.quartics);
    let zetas = each("quartics", quartics, |q| zeta_class(q, algebra))?;
    if whole {
        ensure!(group.rank.bound == group.rank.selmer_bound, else PairingNotZero);
        classes.extend(whole_selmer_classes(group)?);
    } else if let Some(matrix) = &quotient.pairing {
        let all = Span::everything(zetas.len());
        let radical = all.kernel(|choice| apply(&matrix.rows, choice));
        classes.extend(radical.basis().iter().map(|choice| apply(&zetas, choice)));
    }
    Ok(classes)
}

fn whole_selmer_classes(group: &Group) -> Result<Vec<SquareClass>> {
    let units = group.algebra.unit_classes(&TWO)?;
    let basis = group.selmer.space.basis();
    Ok(basis.mapped(|class| apply(&units, class)))
}

/// ζ = (4aφ + 3b² − 8ac)/3 as a polynomial in X, where φ = −3X − a₂ on E's cubic.
pub fn zeta([a, b, c]: &[Element; 3], cubic: &Poly<Element>) -> Poly<Element> {
    Poly::new([b * b - (a * (2 * c + &cubic[2])).scaled((4, 3)), -4 * a])
}

fn zeta_class(covering: &Covering, algebra: &Algebra) -> Result<SquareClass> {
    let leading = [0, 1, 2].map(|i| algebra.read(&covering.quartic[i]));
    let components = algebra.components(&zeta(&leading, &algebra.curve.f));
    let invertible = !components.iter().any(Scalar::is_zero);
    ensure!(invertible, else ZetaNotInvertible);
    algebra.class(&TWO, &components)
}
