//! Results as JSON, as text and as code for other systems, and the safe writing of files.

pub(crate) mod certified_twists;
pub(crate) mod csv;
mod file;
pub mod json;
pub mod paste;
pub(crate) mod root_pair;
pub mod summary;
pub mod twist_code;
pub mod twist_listing;

pub use certified_twists::certified_twists;
pub(crate) use file::write_streamed;
pub use file::{AtomicFile, WriteError, write_atomically};
