//! A certificate as a theorem and its proof, for a person to read.
//!
//! The statement, the ranks and the routes come from the checker's theorem, so nothing is
//! explained that the checker has not accepted.

mod argument;
mod bielliptic;
mod document;
mod fields;
mod groups;
mod html;
mod insoluble;
mod latex;
mod open;
mod proof;
mod root_pairs;
mod sextic;
mod sources;
mod statement;
mod text;

pub use html::{STYLE, escape_html, math_html};

use super::verified::Verified;
use document::Document;

/// The account of one certificate, ready to be written in any format.
pub struct Explanation(Document);

impl Explanation {
    pub fn new(verified: &Verified) -> Self {
        let mut blocks = statement::blocks(verified);
        blocks.extend(proof::blocks(verified));
        if !verified.theorem().complete {
            blocks.extend(open::blocks(verified));
        }
        blocks.extend(statement::certificate(verified));
        blocks.extend(sources::cited_in(&blocks));
        Self(Document {
            title: "The rational points of a genus 2 curve".into(),
            blocks,
        })
    }

    pub fn text(&self) -> String {
        text::render(&self.0)
    }

    /// A whole document, which needs only the packages that every LaTeX has.
    pub fn latex(&self) -> String {
        latex::render(&self.0)
    }

    /// One page, which loads nothing else.
    pub fn html(&self) -> String {
        html::page(&self.0)
    }

    /// An `<article class="explanation">` without the title, for a page that includes [`STYLE`].
    pub fn html_fragment(&self) -> String {
        html::article(&self.0)
    }
}
