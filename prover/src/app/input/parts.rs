//! A curve from its parts f and h.

use super::error::{Fault, Parsed};
use super::expression::{Shape, Value};
use crate::curve::{Curve, CurveError};
use rug::Rational;

/// f and perhaps h, or else the coefficients of f.
pub(super) fn from_list<'a>(text: &'a str, values: Vec<Value<'a>>) -> Parsed<'a, Curve> {
    let values = match values.len() > 2 && values[0].is_number() {
        true => vec![Value {
            text,
            shape: Shape::List(values),
        }],
        false => values,
    };
    if let Some(third) = values.get(2) {
        let fault = Fault::new(
            third.text,
            "a curve has two parts, f and h, but this is a third",
        );
        return Err(fault.help("write y^2 + h(x)y = f(x) as [[f0,f1,…],[h0,h1,…]]"));
    }
    let mut parts = values.into_iter().map(Value::into_polynomial);
    let mut next = || {
        Ok(parts
            .next()
            .transpose()?
            .unwrap_or_default()
            .coefficient_of_y(0))
    };
    validated(text, next()?, next()?)
}

pub(super) fn validated(text: &str, f: Vec<Rational>, h: Vec<Rational>) -> Parsed<'_, Curve> {
    Curve::new(f, h).map_err(|error| {
        let help = match error {
            CurveError::Singular { .. } => "g2cert needs a smooth curve of genus 2",
            CurveError::Degree { .. } => {
                "for y^2 + h(x)y = f(x), 4f + h^2 needs degree 5 or 6; lists of coefficients ascend"
            }
            CurveError::Weights => "complete the square in y first",
        };
        Fault::new(text, error.to_string()).help(help)
    })
}
