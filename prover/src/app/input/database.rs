//! Curves by label.

use super::InputError;
use super::error::abridged;
use super::lmfdb::{Api, Label};
use crate::curve::Curve;
use std::collections::BTreeMap;

/// The labelled rows of a file. A bad row matters only to someone who asks for its label.
pub struct Database {
    pub(super) name: String,
    pub(super) curves: BTreeMap<String, Result<Curve, InputError>>,
    /// In place of a file.
    pub(super) api: Option<Api>,
}

impl Database {
    /// The LMFDB itself, which is asked only when one of its labels is looked up.
    pub(crate) fn online() -> Self {
        Self {
            name: "the LMFDB".to_owned(),
            curves: BTreeMap::new(),
            api: Some(Api::from_environment()),
        }
    }

    pub(super) fn is_file(&self) -> bool {
        self.api.is_none()
    }

    pub fn contains(&self, label: &str) -> bool {
        self.curves.contains_key(label)
    }

    pub fn get(&self, label: &str) -> Result<Curve, InputError> {
        if let Some(api) = &self.api {
            return api.curve(&Label::parse(label).ok_or_else(|| no_equation(label))?);
        }
        let found = self
            .curves
            .get(label)
            .or_else(|| self.curves.get(&label.to_lowercase()));
        found.cloned().unwrap_or_else(|| {
            Err(InputError::new(format!(
                "{} has no label `{}`",
                self.name,
                abridged(label)
            )))
        })
    }
}

pub(super) fn resolve(label: &str, database: Option<&Database>) -> Result<Curve, InputError> {
    database.ok_or_else(|| no_equation(label))?.get(label)
}

fn no_equation(label: &str) -> InputError {
    InputError::new(format!("no equation is given for `{}`", abridged(label)))
        .with_help("to look labels up, name a file of labels and curves with --database FILE")
}

/// The label itself, if the text is the address of a page of the LMFDB.
pub(super) fn without_address(text: &str) -> String {
    let label = Label::parse(text).filter(|_| text.contains('/'));
    label.map_or_else(|| text.to_owned(), |label| label.to_string())
}
