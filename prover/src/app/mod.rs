//! All that a user meets: input, output, the tools around a proof, and the command line.

mod archive_copy;
pub(crate) mod audit;
pub(crate) mod batch;
mod cache;
pub(crate) mod cli;
pub(crate) mod explain;
pub(crate) mod input;
pub(crate) mod output;
pub(crate) mod report;
pub(crate) mod sextic_twists;
pub(crate) mod verified;
