//! The facts M1 to M4 of `spec/control.md`, on the modules of S₅ over F₂. It uses none of the checker.

use rug::Integer;
use std::collections::{BTreeMap, BTreeSet};

type Permutation = [usize; 5];

const IDENTITY: Permutation = [0, 1, 2, 3, 4];

/// (12), (23), (34) and (45).
const COXETER: [Permutation; 4] = [
    [1, 0, 2, 3, 4],
    [0, 2, 1, 3, 4],
    [0, 1, 3, 2, 4],
    [0, 1, 2, 4, 3],
];

fn product(g: &Permutation, h: &Permutation) -> Permutation {
    h.map(|i| g[i])
}

/// The elements of a subgroup. Each but the first is an earlier one times a generator.
fn generated(generators: &[Permutation]) -> Vec<Permutation> {
    let (mut elements, mut done) = (vec![IDENTITY], 0);
    while let Some(&g) = elements.get(done) {
        for next in generators.iter().map(|s| product(&g, s)) {
            if !elements.contains(&next) {
                elements.push(next);
            }
        }
        done += 1;
    }
    elements
}

/// The dimension of the span of some vectors over F₂.
fn rank(vectors: impl IntoIterator<Item = Integer>) -> usize {
    let mut by_top_bit = BTreeMap::<u32, Integer>::new();
    for mut vector in vectors {
        while let Some(row) = by_top_bit.get(&vector.significant_bits()) {
            vector ^= row;
        }
        if vector != 0 {
            by_top_bit.insert(vector.significant_bits(), vector);
        }
    }
    by_top_bit.len()
}

/// Vectors of at most eight bits, side by side.
fn joined(parts: &[u8]) -> Integer {
    Integer::from_digits(parts, rug::integer::Order::Lsf)
}

/// For each permutation, the images of all 2^dimension vectors.
struct Module {
    dimension: usize,
    action: BTreeMap<Permutation, Vec<u8>>,
}

impl Module {
    /// Of the sets of `size` roots: the families that `admits`, modulo the full one if `modulo_all`.
    fn of_sets(size: u32, admits: impl Fn(&[u32]) -> bool, modulo_all: bool) -> Self {
        let sets = Vec::from_iter((0..32u32).filter(|set| set.count_ones() == size));
        let all = (1u32 << sets.len()) - 1;
        let members = |family: u32| (0..sets.len()).filter(move |i| family >> i & 1 == 1);
        let least = |family: u32| {
            if modulo_all {
                family.min(family ^ all)
            } else {
                family
            }
        };
        let mut vectors = vec![0];
        for family in 0..=all {
            let is_new = !vectors.contains(&least(family));
            if is_new && admits(&Vec::from_iter(members(family).map(|i| sets[i]))) {
                vectors.extend(vectors.clone().iter().map(|old| least(old ^ family)));
            }
        }
        let moved = |g: &Permutation, family: u32| {
            let set = |i: usize| (0..5).map(|root| (sets[i] >> root & 1) << g[root]).sum();
            let image = members(family).map(|i| 1 << sets.binary_search(&set(i)).unwrap());
            let image = least(image.sum());
            vectors.iter().position(|&v| v == image).unwrap() as u8
        };
        let images = |g| (g, Vec::from_iter(vectors.iter().map(|&v| moved(&g, v))));
        Self {
            dimension: vectors.len().ilog2() as usize,
            action: generated(&COXETER).into_iter().map(images).collect(),
        }
    }

    fn trivial() -> Self {
        Self::of_sets(5, |_| true, false)
    }

    fn v() -> Self {
        Self::of_sets(1, |roots| roots.len() % 2 == 0, false)
    }

    /// Y, or Ỹ.
    fn even_graphs(modulo_all: bool) -> Self {
        let odd_vertices = |edges: &[u32]| edges.iter().fold(0, |sum, edge| sum ^ edge);
        Self::of_sets(
            2,
            |edges| edges.len() % 2 == 0 && odd_vertices(edges) == 0,
            modulo_all,
        )
    }

    fn basis(&self) -> impl Iterator<Item = u8> + use<> {
        (0..self.dimension).map(|i| 1 << i)
    }

    fn act(&self, g: &Permutation, vector: u8) -> u8 {
        self.action[g][usize::from(vector)]
    }

    /// A basis of the lists of `length` vectors.
    fn lists(&self, length: usize) -> Vec<Vec<u8>> {
        let list = |at, v| Vec::from_iter((0..length).map(|i| if i == at { v } else { 0 }));
        Vec::from_iter((0..length).flat_map(|at| self.basis().map(move |v| list(at, v))))
    }

    /// The dimension of the 1-cocycles: values at the generators that extend by z(gs) = z(g) + gz(s).
    fn cocycles(&self, generators: &[Permutation]) -> usize {
        let elements = generated(generators);
        let defects = |values: &Vec<u8>| {
            let (mut z, mut defects) = (BTreeMap::from([(IDENTITY, 0)]), Vec::new());
            for g in &elements {
                for (s, &value) in generators.iter().zip(values) {
                    let wanted = z[g] ^ self.act(g, value);
                    defects.push(*z.entry(product(g, s)).or_insert(wanted) ^ wanted);
                }
            }
            joined(&defects)
        };
        let unknowns = self.lists(generators.len());
        unknowns.len() - rank(unknowns.iter().map(defects))
    }

    /// The dimension of (g − 1)X, which is that of the coboundaries of ⟨g⟩.
    fn moved_by(&self, g: &Permutation) -> usize {
        rank(self.basis().map(|v| (self.act(g, v) ^ v).into()))
    }

    /// The dimension of H²(S₅, X), from Coxeter's presentation.
    ///
    /// An extension gives each relator r a value t(r) in X. Values occur exactly if they define an
    /// equivariant map on the cycles of the Cayley graph, which the relators' paths span. That is, some
    /// function f on the edges sums to g·t(r) along the path of r from g. The extension splits
    /// exactly if f can be equivariant.
    fn second_cohomology(&self) -> usize {
        let order = |i: usize, j: usize| [1, 3, 2, 2][j - i];
        let relators = (0..4).flat_map(|i| (i..4).map(move |j| [i, j].repeat(order(i, j))));
        let (relators, elements) = (Vec::from_iter(relators), generated(&COXETER));
        // An edge is its start and its generator.
        let path = |mut g: Permutation, relator: &[usize]| {
            let mut edges = Vec::new();
            for &s in relator {
                edges.push((g, s));
                g = product(&g, &COXETER[s]);
            }
            edges
        };
        let starts = || {
            elements
                .iter()
                .flat_map(|g| (0..relators.len()).map(move |r| (g, r)))
        };
        let paths = Vec::from_iter(starts().map(|(g, r)| path(*g, &relators[r])));
        let sums = |f: &dyn Fn(&(Permutation, usize)) -> u8| {
            let sum = |path: &Vec<_>| path.iter().fold(0, |sum, edge| sum ^ f(edge));
            joined(&Vec::from_iter(paths.iter().map(sum)))
        };

        let edges = BTreeSet::from_iter(paths.iter().flatten());
        let on_one_edge = |edge, v| sums(&|other| if other == edge { v } else { 0 });
        let any = edges
            .iter()
            .flat_map(|&edge| self.basis().map(move |v| on_one_edge(edge, v)));
        let any = Vec::from_iter(any);
        let translates =
            |t: &Vec<u8>| joined(&Vec::from_iter(starts().map(|(g, r)| self.act(g, t[r]))));
        let values = Vec::from_iter(self.lists(relators.len()).iter().map(translates));
        let both = rank(any.iter().chain(&values).cloned());
        let occurring = rank(any) + rank(values) - both;
        let equivariant = |a: &Vec<u8>| sums(&|(g, s)| self.act(g, a[*s]));
        occurring - rank(self.lists(4).iter().map(equivariant))
    }
}

/// Generators for each subgroup, found by adding one element at a time.
fn subgroups() -> Vec<Vec<Permutation>> {
    let (mut found, mut done) = (vec![Vec::new()], 0);
    let mut seen = BTreeSet::from([BTreeSet::from([IDENTITY])]);
    let all = generated(&COXETER);
    while let Some(generators) = found.get(done).cloned() {
        for g in &all {
            let more = [&generators[..], &[*g]].concat();
            if seen.insert(generated(&more).into_iter().collect()) {
                found.push(more);
            }
        }
        done += 1;
    }
    found
}

#[test]
fn m1_three_modules_are_absolutely_simple_and_differ() {
    let modules = [Module::trivial(), Module::v(), Module::even_graphs(true)];
    assert_eq!(modules.each_ref().map(|x| x.dimension), [1, 4, 4]);
    for module in &modules {
        // The group spans all matrices, so no extension of F₂ gives a submodule.
        let matrix = |g| joined(&Vec::from_iter(module.basis().map(|v| module.act(g, v))));
        assert_eq!(
            rank(module.action.keys().map(matrix)),
            module.dimension.pow(2)
        );
    }
    assert_eq!(modules.map(|x| x.moved_by(&[1, 2, 0, 3, 4])), [0, 2, 4]);
}

#[test]
fn m2_only_the_trivial_module_has_extensions_that_do_not_split() {
    // By Schur, S₅ has four central extensions by a group of order 2.
    assert_eq!(Module::trivial().second_cohomology(), 2);
    assert_eq!(Module::v().second_cohomology(), 0);
    assert_eq!(Module::even_graphs(true).second_cohomology(), 0);
}

/// A cocycle in Ỹ maps to zero exactly if its values are in F₂.
#[test]
fn m3_every_cocycle_of_every_subgroup_lifts() {
    let modules = [
        Module::trivial(),
        Module::even_graphs(false),
        Module::even_graphs(true),
    ];
    assert_eq!(modules[1].dimension, 5);
    let subgroups = subgroups();
    // OEIS A005432.
    assert_eq!(subgroups.len(), 156);
    for generators in subgroups {
        let [kernel, above, below] = modules.each_ref().map(|x| x.cocycles(&generators));
        assert_eq!(above - kernel, below, "{generators:?}");
    }
}

#[test]
fn m4_cyclic_subgroups_have_no_first_cohomology() {
    let y = Module::even_graphs(true);
    for g in generated(&COXETER) {
        assert_eq!(y.cocycles(&[g]), y.moved_by(&g), "{g:?}");
    }
    // On V a transposition has one Jordan block of size 2 and two of size 1, so H¹ has dimension 2.
    let (v, transposition) = (Module::v(), COXETER[0]);
    assert_eq!(v.cocycles(&[transposition]) - v.moved_by(&transposition), 2);
}
