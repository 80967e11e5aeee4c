//! One curve, in any of its spellings.

use super::error::{Fault, Parsed};
use super::expansion::{Monomial, Terms};
use super::expression::{Parser, Scope, Variables};
use super::parts::{from_list, validated};
use super::{definitions, numbering, prose, script};
use crate::curve::Curve;
use rug::Rational;

/// Reads `[[f],[h]]`, `[f, h]`, a list of coefficients, an equation, a polynomial, or the
/// statements that define the curve in Magma or Sage.
pub(super) fn curve(text: &str) -> Parsed<'_, Curve> {
    if script::defines_curve(text) || script::is_script(text) {
        let mut definitions = script::curves(text).into_iter();
        let first = definitions
            .next()
            .ok_or_else(|| Fault::new(text, "no curve is defined"))?;
        return match definitions.next() {
            Some(second) => Err(Fault::new(
                second.text,
                "expected one curve, but this is another",
            )),
            None => first.curve,
        };
    }
    formula(text)
}

/// Reads any spelling but statements.
pub(super) fn formula(text: &str) -> Parsed<'_, Curve> {
    let text = numbering::without_numbering(prose::equation_of(text)?)?;
    if definitions::has_definitions(text) {
        return definitions::curve(text);
    }
    equation(text, &Scope::default())
}

/// Reads an equation, a polynomial or a list, with nothing around it.
pub(super) fn equation<'a>(text: &'a str, scope: &Scope<'a>) -> Parsed<'a, Curve> {
    let mut parser = Parser::of_formula(text, scope)?;
    if parser.tokens.at_end() {
        return Err(Fault::new(text, "the curve is missing"));
    }
    let has_equals = text.contains(['=', '＝']);
    if !has_equals && parser.at_list() {
        let values = parser.list()?;
        parser.tokens.finish()?;
        return from_list(text, values);
    }
    let mut terms = parser.equation()?;
    parser.tokens.finish()?;
    if terms.is_in_x() && !has_equals {
        return validated(text, terms.coefficient_of_y(0), Vec::new());
    }
    if terms.degree_in_y() > 2 && parser.variables.may_be_exchanged() {
        terms = terms.with_x_and_y_exchanged();
    }
    from_equation(text, &terms)
}

/// A polynomial that stands alone, as in a cell of a table.
pub(super) struct Part {
    /// Ascending.
    pub coefficients: Vec<Rational>,
    /// `None` for a number or a list.
    variables: Option<Variables>,
}

impl Part {
    pub fn read(text: &str) -> Parsed<'_, Self> {
        let scope = Scope::default();
        let mut parser = Parser::of_formula(text, &scope)?;
        let terms = parser.whole_value()?.into_polynomial()?;
        Ok(Self {
            coefficients: terms.coefficient_of_y(0),
            variables: text
                .contains(char::is_alphabetic)
                .then_some(parser.variables),
        })
    }

    /// Whether the two can be f and h. A list goes with a polynomial in any variable.
    fn goes_with(&self, other: &Self) -> bool {
        let is_constant = self.coefficients.len().min(other.coefficients.len()) <= 1;
        match (&self.variables, &other.variables) {
            (Some(first), Some(second)) => is_constant || first == second,
            _ => true,
        }
    }

    /// Whether it is one letter other than x, as a label may be.
    pub fn is_letter(&self) -> bool {
        self.coefficients == [0, 1] && matches!(self.variables, Some(Variables::Renamed { .. }))
    }
}

/// A curve whose f and h stand apart, as in two columns of a table.
pub(super) fn curve_from_parts<'a>(f: &'a str, h: &'a str) -> Parsed<'a, Curve> {
    let (first, second) = (Part::read(f)?, Part::read(h)?);
    if !first.goes_with(&second) || (second.is_letter() && first.variables.is_none()) {
        return Err(Fault::new(h, "this has another variable than f"));
    }
    validated(f, first.coefficients, second.coefficients)
}

/// The curve `terms` = 0, divided by its coefficient of y², which keeps the coordinates.
fn from_equation<'a>(text: &'a str, terms: &Terms) -> Parsed<'a, Curve> {
    let refuse = |message| Fault::new(text, message).help("the form is y^2 + h(x)y = f(x)");
    let monomials = || terms.0.keys();
    // The LMFDB gives y weight 3, and the closure in the plane gives it weight 1.
    let is_homogeneous = |weight: u32| {
        let degree = |m: &Monomial| m.x + weight * m.y + m.z;
        monomials().map(degree).min() == monomials().map(degree).max()
    };
    if monomials().any(|m| m.z > 0) && !is_homogeneous(3) && !is_homogeneous(1) {
        return Err(refuse(
            "the equation has z, but is not homogeneous with weights (1, 3, 1)",
        ));
    }
    if terms.degree_in_y() > 2 {
        return Err(refuse("the equation has a power of y above the second"));
    }
    let leading = match &terms.coefficient_of_y(2)[..] {
        [leading] => leading.clone(),
        [] => return Err(refuse("the equation has no term in y^2")),
        _ => return Err(refuse("the coefficient of y^2 depends on x")),
    };
    let scaled = |power, divisor: Rational| {
        terms
            .coefficient_of_y(power)
            .into_iter()
            .map(|c| c / &divisor)
            .collect()
    };
    validated(text, scaled(0, -leading.clone()), scaled(1, leading))
}
