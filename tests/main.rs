//! End-to-end tests of the two binaries. They are one program, so that they link once.

mod appendix;
mod archive;
mod audit;
mod batch;
mod bielliptic;
mod certs;
mod change_of_model;
mod dump_and_pack;
mod explain_and_export;
mod forged_text;
mod help;
mod layout;
mod lmfdb;
mod prove_command;
mod report;
mod sextics;
mod stopping_early;
mod stored_batch;
mod support;
mod theorems;
mod twists;
mod unconditional;
mod unrefereed;
