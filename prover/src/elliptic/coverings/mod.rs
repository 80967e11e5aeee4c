//! The 2-coverings of an elliptic curve over K: their points, and the Cassels–Tate pairing.
//!
//! docs/prover.md explains the method. A class is a word of coordinates in the Selmer group's
//! basis, and `known` is always the list of the classes of the known points, 2-torsion included.

mod atlas;
mod class;
mod conic;
mod covering;
mod cubic_algebra;
mod duals;
mod local;
mod pairing;
mod quartic;
mod real;
mod symbols;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use duals::{Duals, MatrixProof};
pub use table::PairingProof;

use super::quartic_search::Search;
use crate::arith::bits::kernel;
use crate::arith::unable::{Cancel, Unable};
use crate::arith::{Bits, Echelon};
use crate::curve::algebra::Factor;
use crate::curve::selmer::{Jacobian, Point, Selmer, Subgroup};
use atlas::Atlas;
use std::collections::BTreeMap;
use std::collections::btree_map::Entry;
use table::Table;

/// The search serves no larger K.
pub(crate) const MAX_DEGREE: usize = 5;
/// Searching this many candidates costs less than building the covering.
pub const FIRST_EFFORT: u64 = 1 << 18;
/// Each round over the classes goes this many times further than the last.
const GROWTH: u64 = 4;
/// A large Selmer group is searched in part.
const MAX_CLASSES: usize = 256;
/// Coverings are built this many at a time. It does not depend on the machine.
const BATCH: usize = 2;
/// Beyond this, the pairing would take thousands of coverings.
const MAX_PAIRED: usize = 16;

/// What is known of one curve's coverings. Every method resumes where the last left off, and the
/// results depend on the sequence of calls alone.
pub struct Coverings {
    curve: Jacobian,
    atlas: Atlas,
    torsion: Echelon,
    searches: BTreeMap<u64, Search>,
    /// A point of each class on whose covering one was found.
    points: BTreeMap<u64, Point>,
    dimension: usize,
    table: Option<Table>,
    /// The classes that were paired, and the rows of their matrix.
    paired: Vec<u64>,
    matrix: Vec<u64>,
    kernel: Vec<u64>,
}

/// Those of the classes that are independent of the known ones and of those before them.
pub(crate) fn complement(known: &[u64], classes: impl IntoIterator<Item = u64>) -> Vec<u64> {
    let mut span: Echelon = known.iter().map(|&class| class.into()).collect();
    classes
        .into_iter()
        .filter(|&class| span.insert(&class.into()))
        .collect()
}

fn combine(selection: u64, classes: &[u64]) -> u64 {
    Bits::from(selection).combine_words(classes)
}

impl Coverings {
    /// No covering is built yet.
    pub fn new(curve: &Jacobian, selmer: &Selmer) -> Result<Self, Unable> {
        Ok(Self {
            atlas: Atlas::new(curve, selmer)?,
            torsion: Subgroup::new(curve, selmer)?.span,
            curve: curve.clone(),
            searches: BTreeMap::new(),
            points: BTreeMap::new(),
            dimension: selmer.dimension(),
            table: None,
            paired: Vec::new(),
            matrix: Vec::new(),
            kernel: (0..selmer.dimension()).map(|i| 1 << i).collect(),
        })
    }

    /// A basis of the classes that may hold points: the Selmer group at first, and after
    /// [`Self::pair`] the pairing's kernel.
    pub fn kernel(&self) -> &[u64] {
        &self.kernel
    }

    /// ρ, or 0 before [`Self::pair`].
    pub fn pairing_rank(&self) -> usize {
        self.dimension - self.kernel.len()
    }

    /// The classes that a search goes through, taking the missing cosets in turn. Of classes that
    /// differ by torsion it has one, since their points have the same heights.
    fn open_classes(&self, known: &[u64]) -> Vec<u64> {
        let modulo_torsion = |classes: &[u64]| {
            complement(
                &[],
                classes
                    .iter()
                    .map(|&class| self.torsion.reduce(&class.into()).word()),
            )
        };
        let shifts = modulo_torsion(known);
        let cosets = complement(&shifts, modulo_torsion(&self.kernel));
        if cosets.is_empty() {
            return Vec::new();
        }
        let shifted = |shift: u64| {
            (1..1 << cosets.len())
                .map(|coset| combine(coset, &cosets))
                .map(move |coset| coset ^ shift)
        };
        (0..1 << shifts.len())
            .map(|shift| combine(shift, &shifts))
            .flat_map(shifted)
            .take(MAX_CLASSES)
            .collect()
    }

    /// A point whose class is not spanned by the known ones. `None` once each open class has been
    /// searched to `effort` candidates in all. A covering that cannot be built is passed over.
    pub fn search(
        &mut self,
        known: &[u64],
        effort: u64,
        cancel: &Cancel,
    ) -> Result<Option<Point>, Unable> {
        if self.new_point(known).is_none() {
            let classes = self.open_classes(known);
            self.searches.retain(|class, _| classes.contains(class));
            let rounds = std::iter::successors(Some(FIRST_EFFORT), |goal| goal.checked_mul(GROWTH));
            for goal in rounds.take_while(|&goal| goal < effort).chain([effort]) {
                if self.search_round(&classes, goal, cancel)? {
                    break;
                }
            }
        }
        Ok(self.new_point(known).cloned())
    }

    fn new_point(&self, known: &[u64]) -> Option<&Point> {
        self.points
            .get(complement(known, self.points.keys().copied()).first()?)
    }

    /// Searches the classes in turn up to the goal, those with a covering first. Says whether it
    /// stopped at a point.
    fn search_round(
        &mut self,
        classes: &[u64],
        goal: u64,
        cancel: &Cancel,
    ) -> Result<bool, Unable> {
        let mut classes = classes.to_vec();
        classes.sort_by_key(|&class| self.atlas.get(class).is_err());
        for batch in classes.chunks(BATCH) {
            self.atlas.build(batch, cancel)?;
            for &class in batch {
                match self.advance(class, goal, cancel) {
                    Ok(false) | Err(Unable::Failed(_)) => {}
                    outcome => return outcome,
                }
            }
        }
        Ok(false)
    }

    fn advance(&mut self, class: u64, goal: u64, cancel: &Cancel) -> Result<bool, Unable> {
        let (k, covering) = (&self.curve.base, self.atlas.get(class)?);
        let search = match self.searches.entry(class) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(Search::new(
                k,
                &covering.quartic.0,
                &covering.basis,
                &covering.gram,
            )?),
        };
        let Some(solution) = search.advance(goal.saturating_sub(search.searched()), cancel)? else {
            return Ok(false);
        };
        self.points.insert(
            class,
            covering.quartic.image(&solution, &self.curve.polynomial, k),
        );
        self.searches.remove(&class);
        Ok(true)
    }

    /// Computes the pairing and returns its rank. From then on, searches keep to its kernel.
    ///
    /// It glances at each covering that it builds, since a point saves a row of the matrix.
    /// [`Self::search`] hands those points over.
    pub fn pair(&mut self, known: &[u64], cancel: &Cancel) -> Result<usize, Unable> {
        loop {
            let known = self.with_points(known);
            let classes = self.unexplained(&known);
            let sums = table::pairs(&classes).map(|[a, b]| a ^ b);
            let needed: Vec<u64> = classes
                .iter()
                .copied()
                .chain(sums)
                .take(MAX_CLASSES)
                .collect();
            let is_searched = classes.len() >= 2 && self.curve.base.degree() <= MAX_DEGREE;
            if !is_searched || !self.search_round(&needed, FIRST_EFFORT, cancel)? {
                return self.pair_complement(&known, cancel);
            }
        }
    }

    fn with_points(&self, known: &[u64]) -> Vec<u64> {
        known.iter().chain(self.points.keys()).copied().collect()
    }

    /// A basis of a complement in the Selmer group.
    fn unexplained(&self, known: &[u64]) -> Vec<u64> {
        complement(known, (0..self.dimension).map(|i| 1 << i))
    }

    fn pair_complement(&mut self, known: &[u64], cancel: &Cancel) -> Result<usize, Unable> {
        let classes = self.unexplained(known);
        if classes.len() > MAX_PAIRED {
            return Err(Unable::failed(
                "a Selmer group is too large for the pairing",
            ));
        }
        let matrix = if classes.len() < 2 {
            vec![0; classes.len()]
        } else {
            let (table, atlas) = self.table()?;
            table.matrix(atlas, &classes, cancel)?
        };
        let units: Vec<Bits> = (0..classes.len()).map(Bits::unit).collect();
        let radical = kernel(&units, |v| v.combine_words(&matrix).into());
        self.kernel = complement(
            &[],
            known
                .iter()
                .copied()
                .chain(radical.iter().map(|v| v.combine_words(&classes))),
        );
        (self.paired, self.matrix) = (classes, matrix);
        Ok(self.pairing_rank())
    }

    fn table(&mut self) -> Result<(&mut Table, &mut Atlas), Unable> {
        let table = self
            .table
            .take()
            .map_or_else(|| Table::new(&self.curve), Ok)?;
        Ok((self.table.insert(table), &mut self.atlas))
    }

    /// The smallest proof of the rank that [`Self::pair`] found. `None` if that is 0.
    pub fn prove_rank(
        &mut self,
        factor: &Factor,
        cancel: &Cancel,
    ) -> Result<Option<PairingProof>, Unable> {
        // An alternating form is regular on the classes of a basis of its rows.
        let mut span = Echelon::default();
        let regular = self
            .paired
            .iter()
            .zip(&self.matrix)
            .filter(|(_, row)| span.insert(&(**row).into()));
        let classes: Vec<u64> = regular.map(|(&class, _)| class).collect();
        if classes.is_empty() {
            return Ok(None);
        }
        let (table, atlas) = self.table()?;
        table.prove(atlas, &classes, factor, cancel).map(Some)
    }

    /// A proof whose quartics span a complement of the known classes, so that it shows the kernel.
    pub fn prove_kernel(
        &mut self,
        known: &[u64],
        factor: &Factor,
        cancel: &Cancel,
    ) -> Result<PairingProof, Unable> {
        self.pair_complement(known, cancel)?;
        let classes = self.paired.clone();
        let (table, atlas) = self.table()?;
        table.prove(atlas, &classes, factor, cancel)
    }
}
