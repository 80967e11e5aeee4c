//! The results that a proof may cite. A text cites one by its key in square brackets, and the
//! explanation ends with a list of those that it has cited.
//!
//! The keys T1, T2, … and their sources are those of `spec/trusted_base.md`.

use super::document::Block;

struct Source {
    key: &'static str,
    /// Its name, what is used of it, and where it is found.
    text: &'static str,
}

const fn source(key: &'static str, text: &'static str) -> Source {
    Source { key, text }
}

const THEOREMS: &[Source] = &[
    source(
        "T1",
        "The Baillie–PSW test. No composite number below $2^64$ passes both the strong test to base 2 and the strong Lucas test. This is a computation on Feitsma and Galway's list of the pseudoprimes to base 2.",
    ),
    source(
        "T2",
        "Squares in local fields, and the Hilbert symbol with its product formula. These are textbook results.",
    ),
    source(
        "T3",
        "Minkowski's bound. Every ideal class of a number field holds an integral ideal whose norm is within it. This is a textbook result.",
    ),
    source(
        "T3′",
        "Zimmert's bound for the same norm. R. Zimmert, “Ideale kleiner Norm in Idealklassen und eine Regulatorabschätzung”, Invent. Math. 62 (1981), 367–380, Satz 2.",
    ),
    source(
        "T4",
        "Under GRH, the primes of norm below $T$ generate the class group if an explicit inequality holds. K. Belabas, F. Diaz y Diaz and E. Friedman, “Small generators of the ideal class group”, Math. Comp. 77 (2008), 1185–1197.",
    ),
    source(
        "T5",
        "Dirichlet's unit theorem, and the theorem of Mordell and Weil that the points of an abelian variety over a number field form a finitely generated group.",
    ),
    source(
        "T6",
        "The descent map in odd degree. The map $x - θ$ is the Kummer map of the Jacobian, and so injective modulo 2. It is due to Cassels and Schaefer; see M. Stoll, “Implementing 2-descent for Jacobians of hyperelliptic curves”, Acta Arith. 98 (2001), 245–277.",
    ),
    source(
        "T6′",
        "The descent map of a sextic. Modulo 2, the kernel of $x - θ$ has order at most 2, and is trivial if a theta characteristic is rational. B. Poonen and E. F. Schaefer, “Explicit descent for Jacobians of cyclic covers of the projective line”, J. reine angew. Math. 488 (1997), 141–188, §§5, 9 and 11; and M. Stoll, “Implementing 2-descent for Jacobians of hyperelliptic curves”, Acta Arith. 98 (2001), 245–277, §5.",
    ),
    source(
        "T7",
        "The size of a local image. Modulo 2, the points of an abelian variety over a local field have the dimension of its 2-torsion, corrected at 2 and at the real places. This is a textbook result.",
    ),
    source(
        "T8",
        "The Cassels–Tate pairing on the 2-Selmer group of $E$ is alternating, has the image of $E(K)$ in its kernel, and is a product of Hilbert symbols. It is due to Cassels; the formula is that of T. Fisher, “On binary quartics and the Cassels–Tate pairing”, arXiv:2208.14977.",
    ),
    source(
        "T9",
        "Formal groups. At an odd unramified prime of good reduction the kernel of reduction has no torsion, and its logarithm is the termwise integral of the differentials. This is a textbook result.",
    ),
    source(
        "T10",
        "Curves over finite fields. The zeta function gives the order of the Jacobian, and Hasse's bound a point in genus 1. These are textbook results.",
    ),
    source(
        "T11",
        "Mumford's representation of the points of a hyperelliptic Jacobian by pairs $(u, v)$, and Cantor's algorithm for its group law.",
    ),
    source(
        "T12",
        "Facts at 2. For the formal group, J. H. Silverman, “The Arithmetic of Elliptic Curves”, IV.5, IV.6.4 and VII.2. For integrals over a disc, E. Katz, J. Rabinoff and D. Zureick-Brown, “Uniform bounds for the number of rational points on curves of small Mordell–Weil rank”. For the component group, S. Bosch, W. Lütkebohmert and M. Raynaud, “Néron Models”, §§9.2, 9.5 and 9.6; Q. Liu, “Conducteur et discriminant minimal de courbes de genre 2”, Compositio Math. 94 (1994), 51–79, Théorème 2; and Q. Liu, “Algebraic Geometry and Arithmetic Curves”, chapter 9.",
    ),
    source(
        "T13",
        "The theorem of Nagell and Lutz. On $Y^2 = f(X)$, with $f$ a monic integral cubic, a rational point of finite order has integer coordinates.",
    ),
    source(
        "T14",
        "Class field theory, Kummer theory with Shapiro's lemma, and the Hasse principle for the Brauer group of the rationals. These are textbook results.",
    ),
    source(
        "T15",
        "Brauer's count of the simple modules of a finite group in characteristic 2. This is a textbook result.",
    ),
];

/// Where the methods come from. The specification proves the forms that the checker uses.
const METHODS: &[Source] = &[
    source(
        "Bru",
        "N. Bruin, “Chabauty methods using elliptic curves”, J. reine angew. Math. 562 (2003), 27–49. The form used here is proved in spec/chabauty.md.",
    ),
    source(
        "BS",
        "N. Bruin and M. Stoll, “The Mordell–Weil sieve: proving non-existence of rational points on curves”, LMS J. Comput. Math. 13 (2010), 272–306. The form used here is proved in spec/sieve.md.",
    ),
    source(
        "Has",
        "D. R. Hast, “Explicit two-cover descent for genus 2 curves”. The form used here is proved in spec/twists.md and spec/settlement.md.",
    ),
];

/// The list of what these blocks cite.
pub(super) fn cited_in(blocks: &[Block]) -> Vec<Block> {
    let is_cited = |source: &&Source| {
        let citation = format!("[{}]", source.key);
        blocks.iter().any(|block| block.contains(&citation))
    };
    let cited = THEOREMS.iter().chain(METHODS).filter(is_cited);
    let entries: Vec<_> = cited.map(|source| (source.key, source.text)).collect();
    if entries.is_empty() {
        return Vec::new();
    }
    vec![
        Block::Heading("Results used".into()),
        Block::Paragraph(
            "Those numbered with a T are stated in full in spec/trusted_base.md of g2cert, which \
             also says what each statement was compared with."
                .into(),
        ),
        Block::References(entries),
    ]
}

#[cfg(test)]
mod tests {
    use super::THEOREMS;

    #[test]
    fn the_theorems_and_their_titles_are_those_of_the_trusted_base() {
        let base = include_str!("../../../../spec/trusted_base.md");
        let statements = base.split("\n**").filter(|text| text.starts_with('T'));
        let mut keys = Vec::new();
        for statement in statements {
            let (key, rest) = statement.split_once(' ').unwrap();
            keys.push(key);
            let source = THEOREMS.iter().find(|source| source.key == key).expect(key);
            let heading = rest
                .split(").**")
                .next()
                .unwrap()
                .replace("**", "")
                .replace('\n', " ");
            for title in heading.split('*').skip(1).step_by(2) {
                assert!(
                    source.text.contains(&format!("“{title}”")),
                    "{key}: {title}"
                );
            }
        }
        assert_eq!(
            keys,
            Vec::from_iter(THEOREMS.iter().map(|source| source.key))
        );
    }
}
