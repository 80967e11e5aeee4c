use super::*;
use crate::arith::word_norms::WordTable;

properties! {
    /// Many coordinates are zero and many polynomials reducible, so pivots and norms vanish too.
    #[test]
    fn word_norms_are_those_of_the_characteristic_polynomial(
        lower in vec(-2..=2, 1..8),
        x in vec(-2..=2, 7),
    ) {
        for order in [dedekind(), Order::monogenic(vector(&monic(&lower)))] {
            let x = vector(&x[..order.degree()]);
            let norm = WordTable::new(&order).unwrap().norm(&x);
            prop_assert_eq!(norm, order.norm(&x).abs().to_u64());
        }
    }
}

#[test]
fn what_does_not_fit_gives_no_answer() {
    let order = Order::monogenic(vector(&[-1, -1, 0, 0, 0, 1]));
    let norm = |n| {
        WordTable::new(&order)
            .unwrap()
            .norm(&vector(&[n, 0, 0, 0, 0]))
    };
    assert_eq!(norm(-(1 << 12)), Some(1 << 60));
    assert_eq!([norm(1 << 13), norm(1 << 15)], [None, None]);
    let wide = Order::monogenic(vec![Integer::from(1) << 40, 0.into(), 1.into()]);
    assert!(WordTable::new(&wide).is_none());
}
