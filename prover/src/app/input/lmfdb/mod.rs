//! The LMFDB's names for curves, and its API.

mod api;

pub(super) use api::Api;

use crate::arith::Rationals;
use crate::curve::Curve;
use rug::Rational;

const SITE: &str = "https://www.lmfdb.org";

/// Conductor, isogeny class, absolute discriminant and number, as in 6443.a.6443.1.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Label([String; 4]);

impl Label {
    /// Reads a label, or the address of a page about the curve. That address is never visited.
    pub fn parse(text: &str) -> Option<Self> {
        let path = match text.split_once("/Genus2Curve/Q/") {
            Some((site, path)) if !site.contains([' ', '\t', ',', ';', '|']) => {
                let path = path.split(['?', '#']).next()?;
                path.strip_prefix("data/").unwrap_or(path)
            }
            None if !text.contains('/') => text,
            _ => return None,
        };
        let mut parts = path.splitn(5, ['.', '/']);
        let [conductor, class, disc, number] = [(); 4].map(|()| parts.next().unwrap_or_default());
        let all = |part: &str, test: fn(&u8) -> bool| {
            (1..=60).contains(&part.len()) && part.bytes().all(|b| test(&b))
        };
        let is_rest_of_address = |rest: &str| rest.is_empty() || rest.starts_with("download/");
        let is_label = [conductor, disc, number]
            .iter()
            .all(|part| all(part, u8::is_ascii_digit))
            && all(class, u8::is_ascii_alphabetic)
            && (parts.next()).is_none_or(|rest| path != text && is_rest_of_address(rest));
        is_label.then(|| Self([conductor, class, disc, number].map(str::to_ascii_lowercase)))
    }

    /// The address of the curve's page.
    pub fn page(&self) -> String {
        format!("{SITE}/Genus2Curve/Q/{}", self.0.join("/"))
    }

    /// Whether the model has the discriminant that the label names, as the LMFDB's has.
    pub fn fits(&self, curve: &Curve) -> bool {
        discriminant(curve).is_some_and(|value| value.to_string() == self.0[2])
    }
}

impl std::fmt::Display for Label {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str(&self.0.join("."))
    }
}

/// The absolute value of 2⁻¹² times the discriminant of 4f + h² as a binary sextic.
pub(crate) fn discriminant(curve: &Curve) -> Option<Rational> {
    let sextic = curve.sextic();
    let mut value = sextic.discriminant(&Rationals)?;
    if sextic.degree() == 5 {
        value *= sextic[5].clone().square();
    }
    Some(value.abs() / 4096)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::app::input::parse_curve;

    #[test]
    fn labels_are_read_from_addresses() {
        for text in [
            "6443.a.6443.1",
            "6443.A.6443.1",
            "https://www.lmfdb.org/Genus2Curve/Q/6443/a/6443/1",
            "beta.lmfdb.org/Genus2Curve/Q/6443/a/6443/1/?x=1#points",
            "https://www.lmfdb.org/Genus2Curve/Q/6443.a.6443.1",
            "https://www.lmfdb.org/Genus2Curve/Q/data/6443.a.6443.1",
            "https://www.lmfdb.org/Genus2Curve/Q/6443/a/6443/1/download/magma",
        ] {
            assert_eq!(Label::parse(text).unwrap().to_string(), "6443.a.6443.1");
        }
        for text in [
            "6443.a",
            "6443.a.6443.1.",
            "6443/a/6443/1",
            "6443.a.6443.1&_fields=id",
            "https://www.lmfdb.org/Genus2Curve/Q/6443/a/",
            "https://www.lmfdb.org/EllipticCurve/Q/11/a/1/1",
        ] {
            assert_eq!(Label::parse(text), None, "{text}");
        }
    }

    #[test]
    fn discriminants_are_those_in_the_labels() {
        // The first has a quintic model, and the second a sextic one.
        let labels = ["6443.a.6443.1", "7211.a.7211.1"].map(|text| Label::parse(text).unwrap());
        let curves = ["[[0,1,1,-2,-1,1],[1]]", "[[0,0,-2,2,-1],[1,0,0,1]]"];
        let curves = curves.map(|text| parse_curve(text).unwrap());
        assert!(labels[0].fits(&curves[0]) && labels[1].fits(&curves[1]));
        assert!(!labels[0].fits(&curves[1]));
    }
}
