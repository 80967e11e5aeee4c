//! Different quotients give the same points on the same twist.
//!
//! The twist starts with one listed point. So each route must find the others by itself, and then
//! prove that there are no more.

use super::test_bench::{Bench, Example, QUINTIC, SEXTIC, Way};

fn assert_agree(example: Example, x: &str, ways: [Way; 2]) {
    let bench = Bench::new(example, x);
    assert!(bench.abscissae().len() > 1);
    let mut twist = bench.twist.clone();
    twist.points = vec![twist.points[bench.place_of(x)].clone()];
    let [first, second] = ways.map(|way| bench.work(twist.clone(), way));
    for worked in [&first, &second] {
        assert_eq!(bench.verdict(worked), Ok(bench.abscissae()));
        let [(field, q)] = worked.root_pairs()[..] else {
            panic!("the twist is not settled on one quotient")
        };
        assert!(field.len() > 2 && q.len() == 3);
    }
    assert_ne!(first.root_pairs(), second.root_pairs());
}

#[test]
fn by_the_sieve_on_a_sextic() {
    assert_agree(SEXTIC, "0", [Way::Elliptic(2), Way::Elliptic(3)]);
}

#[test]
fn by_the_sieve_on_a_quintic() {
    assert_agree(QUINTIC, "∞", [Way::Elliptic(1), Way::Elliptic(3)]);
}

#[test]
fn at_two_on_a_sextic() {
    let ways = [Way::AtTwo(&[3]), Way::AtTwoWithoutSearch(&[4])];
    assert_agree(SEXTIC, "0", ways);
}

#[test]
fn at_two_on_a_quintic() {
    assert_agree(QUINTIC, "∞", [Way::AtTwo(&[1]), Way::AtTwo(&[3])]);
}
