//! The page of one curve: its plot, its links, code to paste, and its proof.

use super::{pages, plot};
use crate::app::explain::{self, Explanation, escape_html};
use crate::app::input::lmfdb::Label;
use crate::app::output::paste::{Language, PointList};
use crate::app::verified::Verified;

pub fn page(labels: &[&str], certificate: &str, verified: &Verified) -> String {
    let (curve, points, theorem) = (verified.curve(), verified.points(), verified.theorem());
    let link = labels
        .iter()
        .find_map(|label| Label::parse(label))
        .map(|label| {
            format!(
                " · <a href=\"{}\" rel=\"noreferrer\">{label} in the LMFDB</a>",
                label.page()
            )
        });
    let list = PointList {
        curve: &curve,
        points: &points,
        proof: theorem.complete.then_some(&theorem.assumptions),
    };
    let snippets = [
        ("Magma", list.code(Language::Magma)),
        ("Sage", list.code(Language::Sage)),
        ("PARI/GP", list.code(Language::Gp)),
        ("LaTeX", list.latex()),
        ("Affine pairs", list.affine()),
    ];
    let snippets = snippets.map(|(name, code)| {
        let code = escape_html(&code);
        format!("<details name=\"code\"><summary>{name}</summary><pre>{code}</pre></details>\n")
    });
    let title = labels.join(", ");
    let body = format!(
        "<main class=\"proof\">\n<nav><a href=\"../index.html#curves\">All curves</a> · \
         <a href=\"../{certificate}\" download>Certificate</a>{}</nav>\n<h1>{}</h1>\n\
         <div class=\"overview\">\n{}<section class=\"code\"><h3>Code to paste</h3>\n{}</section>\n</div>\n\
         {}\n</main>\n",
        link.unwrap_or_default(),
        escape_html(&title),
        plot::figure(&curve, &points).unwrap_or_default(),
        snippets.concat(),
        Explanation::new(verified).html_fragment()
    );
    pages::page(&title, explain::STYLE, &body)
}
