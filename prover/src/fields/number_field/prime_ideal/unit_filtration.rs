//! Units modulo squares at a prime over 2, through the filtration 1 + 𝔭ⁱ.
//!
//! Modulo the next step, squares fill each even level below 2e, nothing of an odd level, and half
//! of level 2e. Everything beyond is a square. So only coordinates modulo 8 matter, and words may wrap.

use crate::arith::{Bits, Echelon};
use crate::fields::{Element, NumberField, PrimeIdeal};
use rug::Integer;

/// An element of O/2¹⁶O, a linear form on it, or a matrix with one column after another.
type Words = Vec<u16>;

struct Generator {
    /// Of multiplication by it.
    matrix: Words,
    /// Its square root, on an even level.
    root: Words,
}

/// Elements of 1 + 𝔭ⁱ whose leading terms are independent.
struct Level {
    /// At x in 𝔭ⁱ they give, modulo 8, four times the residue of τⁱx.
    forms: Vec<Words>,
    generators: Vec<Generator>,
    leading_terms: Echelon,
}

pub(super) struct UnitFiltration {
    /// The matrices of multiplication by the basis.
    table: Words,
    residue_forms: Vec<Words>,
    residue_basis: Vec<usize>,
    /// The squares of the residue basis.
    squares: Vec<Words>,
    /// Levels 1 to 2e.
    levels: Vec<Level>,
}

/// What takes a unit to 1, as far as the levels' generators can.
struct Factors {
    /// Its square takes the unit into 1 + 𝔭.
    root: Words,
    /// The generators of each level. Only the last level has leading terms that they miss, and
    /// then it is left out.
    chosen: Vec<Bits>,
}

fn words(a: &[Integer]) -> Words {
    a.iter().map(Integer::to_u16_wrapping).collect()
}

fn dot(a: &[u16], b: &[u16]) -> u16 {
    let terms = a.iter().zip(b).map(|(x, y)| x.wrapping_mul(*y));
    terms.fold(0, u16::wrapping_add)
}

/// The sum of the columns, which stand one after another, with these coefficients.
fn apply(columns: &[u16], coefficients: &[u16]) -> Words {
    let mut sum = vec![0u16; columns.len() / coefficients.len()];
    let terms = coefficients.iter().zip(columns.chunks_exact(sum.len()));
    for (c, column) in terms.filter(|(c, _)| **c != 0) {
        let entries = sum.iter_mut().zip(column);
        entries.for_each(|(total, x)| *total = total.wrapping_add(c.wrapping_mul(*x)));
    }
    sum
}

impl Level {
    /// The residue of (a − 1)τⁱ.
    fn leading_term(&self, a: &[u16]) -> Bits {
        let is_odd = |form: &Words| dot(form, a).wrapping_sub(form[0]) % 8 == 4;
        let indices = 0..self.forms.len();
        indices.filter(|&i| is_odd(&self.forms[i])).collect()
    }
}

/// The forms of levels 1 to 2e. There 4τⁱ lies in O, so each halving is exact. It loses a top bit.
fn level_forms(prime: &PrimeIdeal) -> impl Iterator<Item = Vec<Words>> {
    let wide = |row: &Vec<Integer>| Vec::from_iter(row.iter().map(Integer::to_u128_wrapping));
    let beta = Vec::from_iter(prime.beta_matrix.iter().map(wide));
    let quadruple = |form| Vec::from_iter(wide(form).iter().map(|x| x << 2));
    let mut forms = Vec::from_iter(prime.residue_forms().iter().map(quadruple));
    (0..2 * prime.e).map(move |_| {
        for form in &mut forms {
            let entry = |j: usize| {
                let terms = form
                    .iter()
                    .zip(&beta)
                    .map(|(x, row)| x.wrapping_mul(row[j]));
                terms.fold(0, u128::wrapping_add) >> 1
            };
            *form = (0..form.len()).map(entry).collect();
        }
        let narrow = |form: &Vec<u128>| form.iter().map(|&x| x as u16).collect();
        forms.iter().map(narrow).collect()
    })
}

impl UnitFiltration {
    pub(super) fn new(field: &NumberField, prime: &PrimeIdeal) -> Self {
        let basis = |&i: &usize| words(&field.basis_element(i).numerators);
        let mut filtration = Self {
            table: field.table.iter().map(|&t| t as u16).collect(),
            residue_forms: prime.residue_forms().iter().map(|row| words(row)).collect(),
            residue_basis: prime.residue_basis.clone(),
            squares: Vec::new(),
            levels: Vec::new(),
        };
        // Row i holds πⁱ times the residue basis.
        let mut multiples = vec![Vec::from_iter(prime.residue_basis.iter().map(basis))];
        filtration.squares = multiples[0].iter().map(|w| filtration.square(w)).collect();
        let uniformizer = filtration.matrix(&words(&prime.uniformizer(field).numerators));
        for (i, forms) in (1..).zip(level_forms(prime)) {
            let next = multiples[i - 1].iter().map(|w| apply(&uniformizer, w));
            multiples.push(next.collect());
            let mut level = Level {
                forms,
                generators: Vec::new(),
                leading_terms: Echelon::default(),
            };
            let is_odd = i % 2 == 1;
            for multiple in &multiples[if is_odd { i } else { i / 2 }] {
                let mut root = multiple.clone();
                root[0] = root[0].wrapping_add(1);
                let unit = if is_odd {
                    root.clone()
                } else {
                    filtration.square(&root)
                };
                if level.leading_terms.insert(&level.leading_term(&unit)) {
                    let matrix = filtration.matrix(&unit);
                    level.generators.push(Generator { matrix, root });
                }
            }
            filtration.levels.push(level);
        }
        filtration
    }

    fn matrix(&self, a: &[u16]) -> Words {
        apply(&self.table, a)
    }

    fn square(&self, a: &[u16]) -> Words {
        apply(&self.matrix(a), a)
    }

    /// An element whose square is the unit's inverse modulo 𝔭. Squaring is linear there.
    fn inverse_root(&self, unit_matrix: &[u16]) -> Words {
        let residue = |square: &Words| {
            let (product, forms) = (apply(unit_matrix, square), &self.residue_forms);
            Bits::from_iter((0..forms.len()).filter(|&i| dot(&forms[i], &product) % 2 == 1))
        };
        let products: Echelon = self.squares.iter().map(residue).collect();
        let mut root = vec![0; self.squares[0].len()];
        for i in products
            .coordinates(&Bits::unit(0))
            .unwrap_or_default()
            .ones()
        {
            root[self.residue_basis[i]] = 1;
        }
        root
    }

    fn factors(&self, unit: &[Integer]) -> Factors {
        let (mut rest, mut root) = (words(unit), self.squares[0].clone());
        if self.residue_basis.len() > 1 {
            let matrix = self.matrix(&rest);
            root = self.inverse_root(&matrix);
            rest = apply(&matrix, &self.square(&root));
        }
        let clear = |level: &Level| {
            let chosen = level
                .leading_terms
                .coordinates(&level.leading_term(&rest))?;
            for i in chosen.ones() {
                rest = apply(&level.generators[i].matrix, &rest);
            }
            Some(chosen)
        };
        let chosen = self.levels.iter().map_while(clear).collect();
        Factors { root, chosen }
    }

    /// The class of an element of O that is prime to 𝔭, in ef + 1 bits.
    pub(super) fn class(&self, unit: &[Integer]) -> Bits {
        let (chosen, f) = (self.factors(unit).chosen, self.residue_basis.len() as u32);
        let odd_levels = chosen.iter().step_by(2);
        let class = odd_levels.fold(Bits::default(), |class, level| &class.shifted(f) ^ level);
        &class.shifted(1) ^ &u64::from(chosen.len() < self.levels.len()).into()
    }

    /// An r with r²·unit ≡ 1 modulo 4𝔭, if the unit is a square.
    pub(super) fn inverse_sqrt(&self, unit: &[Integer]) -> Option<Element> {
        let Factors { mut root, chosen } = self.factors(unit);
        let is_square =
            chosen.len() == self.levels.len() && chosen.iter().step_by(2).all(Bits::is_zero);
        for (level, chosen) in self.levels.iter().zip(&chosen) {
            for i in chosen.ones() {
                root = apply(&self.matrix(&level.generators[i].root), &root);
            }
        }
        is_square.then(|| Element::integral(root))
    }
}
