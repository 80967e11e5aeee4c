use super::*;
use crate::arith::integer::*;

properties! {
    #[test]
    fn a_form_is_the_sum_of_its_terms(c in small(5), x in -9..9i64, z in -9..9i64) {
        let term = |i: u32| i64::from(c[i as usize]) * x.pow(i) * z.pow(4 - i);
        prop_assert_eq!(form(&vector(&c), &x.into(), &z.into()), (0..5).map(term).sum::<i64>());
    }

    #[test]
    fn a_combination_is_exact_around_the_sizes_of_words(
        powers in vec(proptest::sample::select(&[0u32, 31, 63, 64]), 12),
        signs in vec(-1..=1, 12),
        offsets in vec(-1..=1, 12),
    ) {
        let number = |i: usize| -> Integer { (Integer::from(signs[i]) << powers[i]) + offsets[i] };
        let numbers = Vec::from_iter((0..12).map(number));
        let (coefficients, entries) = numbers.split_at(4);
        let rows = Vec::from_iter(entries.chunks(2).map(<[_]>::to_vec));
        let sum = |j: usize| (0..4).map(|i| coefficients[i].clone() * &rows[i][j]).sum::<Integer>();
        prop_assert_eq!(combine(coefficients, &rows), [sum(0), sum(1)]);
    }

    #[test]
    fn primes_are_removed_whole(a in 0..9u32, b in 0..9u32, rest in -50..50) {
        let rest = Integer::from(6 * rest + 1);
        let n = rest.clone() * 2u32.pow(a) * 3u32.pow(b);
        prop_assert_eq!(valuation(&n, &3.into()), i64::from(b));
        prop_assert_eq!(cofactor(&n, &vector(&[2, 3])), rest.abs());
    }

    #[test]
    fn denominators_are_cleared(numerators in small(4), denominators in vec(1..30, 4)) {
        let pairs = numerators.into_iter().zip(denominators);
        let fractions = Vec::from_iter(pairs.map(Rational::from));
        let (cleared, common) = clear_denominators(&fractions);
        prop_assert_eq!(cleared.mapped(|n| Rational::from((n, &common))), fractions);
        prop_assert_eq!(cleared.iter().fold(common, Integer::gcd), 1);
    }

    #[test]
    fn only_squares_have_roots(numerator in 1..99, denominator in 1..99) {
        let x = Rational::from((numerator, denominator));
        prop_assert_eq!(square_root(&x.times(&x)), Some(x.clone()));
        for factor in [(-1, 1), (2, 1), (1, 3)] {
            prop_assert_eq!(square_root(&(x.times(&x) * Rational::from(factor))), None);
        }
    }
}

#[test]
fn small_primes_are_recognised() {
    for n in -10..2000 {
        assert_eq!(
            is_small_prime(&n.into()),
            n > 1 && (2..n).all(|d| n % d != 0),
            "{n}"
        );
    }
    // 149491 · 747451 · 34233211 passes Miller's test to the first nine prime bases.
    assert!(!is_small_prime(&3825123056546413051u64.into()));
    assert!(
        !is_small_prime(&((1u128 << 89) - 1).into()),
        "a prime above 2⁶⁴ needs a proof"
    );
}

/// A unit is a square if it is one modulo 8, or modulo an odd p.
#[test]
fn the_nonsquares_are_a_basis_of_the_local_classes() {
    use crate::arith::integer::{is_local_square, local_nonsquares};
    for (v, modulus) in [(2, 8), (3, 3), (7, 7), (73, 73)] {
        let basis = local_nonsquares(&v.into());
        for n in (-200..200).filter(|n| n % v != 0) {
            let is_square = (0..modulus).any(|y| (y * y - n) % modulus == 0);
            let verdicts = [1, v, v * v].map(|k| is_local_square(&(n * k).into(), &v.into()));
            assert_eq!(verdicts, [is_square, false, is_square]);
            let multiple = |choice: &Vec<u32>| -> Integer {
                let factors = basis.iter().zip(choice).map(|(b, &k)| b.clone().pow(k));
                factors.product::<Integer>() * n * v
            };
            let fits = |choice: &Vec<u32>| is_local_square(&multiple(choice), &v.into());
            assert_eq!(grid(2, basis.len()).filter(fits).count(), 1);
        }
    }
}
