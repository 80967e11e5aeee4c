//! Tests of the checker as a whole. They need neither the prover nor PARI.

mod archive;
mod cohomology;
mod command_line;
mod fixtures;
mod forgeries;
mod format;
mod fuzz;
mod precision;
mod spec;
