//! The criteria that are new with g2cert. `spec/` proves them, but no person has refereed them.

use crate::certificate::Stored;
use crate::certificate::v2::{Certificate, Controller, Disc, Settlement};
use std::fmt::{self, Display, Formatter};

/// A way of proof that is not in the literature.
#[derive(Debug)]
pub struct Criterion {
    /// Its name in JSON.
    pub name: &'static str,
    /// Its name in a sentence.
    pub title: &'static str,
    /// The page that states and proves it.
    pub page: &'static str,
    is_used_by: fn(&Certificate) -> bool,
}

/// Every such criterion, as `spec/README.md` lists them.
pub const UNREFEREED: &[Criterion] = &[
    Criterion {
        name: "two-adic",
        title: "Chabauty at 2",
        page: "spec/two_adic.md",
        is_used_by: |certificate| discs(certificate).next().is_some(),
    },
    Criterion {
        name: "restricted-pairing",
        title: "the pairing restricted at 2",
        page: "spec/restricted.md",
        is_used_by: |certificate| {
            discs(certificate)
                .flatten()
                .any(|disc| disc.restricted.is_some())
        },
    },
    Criterion {
        name: "pair-control",
        title: "the control of class groups by pairs of roots",
        page: "spec/control.md",
        is_used_by: controls_by_pairs,
    },
];

/// Those of each settlement at 2.
fn discs(certificate: &Certificate) -> impl Iterator<Item = &[Disc]> {
    let twists = certificate.descent.iter().flat_map(|data| &data.twists);
    twists.filter_map(|twist| match &twist.settlement {
        Some(Settlement::TwoAdic(data)) => Some(&data.discs[..]),
        _ => None,
    })
}

fn controls_by_pairs(certificate: &Certificate) -> bool {
    let mut controls = certificate.descent.iter().flat_map(|data| &data.controls);
    controls.any(|control| matches!(control.by, Controller::Pairs(_)))
}

/// The sentence by which a verdict names it.
impl Display for Criterion {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self { title, page, .. } = self;
        write!(
            out,
            "This rests on {title}, which is new and not refereed ({page})"
        )
    }
}

impl Stored {
    /// The unrefereed criteria on which its theorem rests, if [`Self::verify`] accepts it.
    pub fn unrefereed(&self) -> Vec<&'static Criterion> {
        let certificate = self.upgraded();
        let is_used = |new: &&Criterion| certificate.as_deref().is_ok_and(new.is_used_by);
        UNREFEREED.iter().filter(is_used).collect()
    }
}
