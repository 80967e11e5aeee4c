//! Why a certificate is refused.

use crate::text::abridged;
use std::fmt::Display;

/// The result of a check.
pub type Result<T> = std::result::Result<T, Error>;

/// The first rule of `spec/` that a certificate breaks. Its texts are short and safe to print.
#[derive(Clone, Debug, PartialEq, Eq, serde::Serialize, thiserror::Error)]
#[error("rule `{rule}` fails at /{path}: {message}")]
pub struct Error {
    /// The rule's name in `spec/`.
    pub rule: &'static str,
    /// The keys and indices that lead to the faulty part, as in `descent/twists/2/delta`.
    pub path: String,
    /// What is wrong, with the offending values.
    pub message: String,
}

impl Error {
    pub fn new(rule: &'static str, message: impl Display) -> Self {
        Self {
            rule,
            path: String::new(),
            message: abridged(&message.to_string()),
        }
    }

    /// Whether the certificate is past a stated limit, rather than known to be wrong.
    pub fn is_limit(&self) -> bool {
        self.rule == "limit"
    }
}

/// Declares a file's `Fault`: each way to break a rule, with the offending values, the rule's name
/// in `spec/`, and the message. A fault converts into an [`Error`].
macro_rules! faults {
    ($($name:ident $({ $($field:ident: $type:ty),+ })? breaks $rule:literal: $message:tt,)+) => {
        #[derive(Debug, thiserror::Error)]
        enum Fault {
            $(#[error($message)] $name $({ $($field: $type),+ })?,)+
        }

        impl From<Fault> for $crate::error::Error {
            fn from(fault: Fault) -> Self {
                let rule = match fault {
                    $(Fault::$name { .. } => $rule,)+
                };
                Self::new(rule, fault)
            }
        }
    };
}
pub(crate) use faults;

/// The error for one of the file's faults. It copies the values, so they may be borrowed.
macro_rules! fault {
    (@copy $field:ident) => { $field.to_owned() };
    (@copy $field:ident $value:expr) => { $value.to_owned() };
    ($name:ident $({ $($field:ident $(: $value:expr)?),+ })?) => {
        $crate::error::Error::from(Fault::$name $({
            $($field: $crate::error::fault!(@copy $field $($value)?)),+
        })?)
    };
}
pub(crate) use fault;

/// Refuses the certificate unless the condition holds: `ensure!(rest == 1, else Uncovered { rest })`.
/// The readers of the file format give a rule's name and a message in place of a fault.
macro_rules! ensure {
    ($rule:literal: $condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err($crate::error::Error::new($rule, format_args!($($message)+)));
        }
    };
    ($condition:expr, else $($fault:tt)+) => {
        if !$condition {
            return Err($crate::error::fault!($($fault)+));
        }
    };
}
pub(crate) use ensure;

/// Unwraps an option, or refuses the certificate as [`ensure`] does.
macro_rules! require {
    ($rule:literal: $option:expr, $($message:tt)+) => {
        $option.ok_or_else(|| $crate::error::Error::new($rule, format_args!($($message)+)))?
    };
    ($option:expr, else $($fault:tt)+) => {
        $option.ok_or_else(|| $crate::error::fault!($($fault)+))?
    };
}
pub(crate) use require;

faults! {
    NoSuchItem { name: String, index: usize } breaks "index": "there is no {name} {index}",
    PastLimit { name: String, found: usize, limit: usize }
        breaks "limit": "the {name} is {found}, but at most {limit} is supported",
}

/// Builds an error's path on the way out.
pub(crate) trait Locate {
    /// Puts a key or an index in front of the path.
    fn at(self, key: impl Display) -> Self;
}

impl<T> Locate for Result<T> {
    fn at(self, key: impl Display) -> Self {
        self.map_err(|error| Error {
            path: abridged(format!("{key}/{}", error.path).trim_end_matches('/')),
            ..error
        })
    }
}

/// Checks each item of the list that the certificate holds under `key`.
pub(crate) fn each<I, T>(
    key: &str,
    items: impl IntoIterator<Item = I>,
    mut check: impl FnMut(I) -> Result<T>,
) -> Result<Vec<T>> {
    let located = |(index, item)| check(item).at(index).at(key);
    items.into_iter().enumerate().map(located).collect()
}

/// The item that an index in the certificate refers to.
pub(crate) fn item<'a, T>(list: &'a [T], index: usize, name: &str) -> Result<&'a T> {
    ensure!(index < list.len(), else NoSuchItem { name, index });
    Ok(&list[index])
}

/// Refuses a quantity that is past its stated limit.
pub(crate) fn within(limit: usize, found: usize, name: &str) -> Result<()> {
    ensure!(found <= limit, else PastLimit { name, found, limit });
    Ok(())
}
