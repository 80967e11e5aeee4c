//! A budget for the total work, so that no certificate keeps the checker busy.
//!
//! The arithmetic pays for each operation, in units of a nanosecond or two. The count depends on
//! the certificate alone, so the verdict is the same on every machine.

use crate::error::{Result, ensure, faults};
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

faults! {
    OverBudget { budget: u64 } breaks "limit": "the check takes over {budget} units of work",
}

thread_local! {
    static BUDGET: Cell<u64> = const { Cell::new(u64::MAX) };
}

struct Exhausted;

/// Runs a check on this thread, and refuses the certificate if it spends more than the budget.
pub fn metered<T>(budget: u64, check: impl FnOnce() -> Result<T>) -> Result<T> {
    let outer = BUDGET.replace(budget);
    let outcome = catch_unwind(AssertUnwindSafe(check));
    BUDGET.set(outer);
    outcome.unwrap_or_else(|cause| {
        ensure!(!cause.is::<Exhausted>(), else OverBudget { budget });
        resume_unwind(cause)
    })
}

/// As [`metered`], for a check that gives nothing. It tells how much was spent.
pub fn measured(budget: u64, check: impl FnOnce() -> Result<()>) -> Result<u64> {
    metered(budget, || check().map(|()| budget - BUDGET.get()))
}

/// Pays for an operation. Running out unwinds to [`metered`], which spares all the arithmetic a
/// second kind of failure.
pub fn spend(units: usize) {
    match BUDGET.get().checked_sub(units as u64) {
        Some(rest) => BUDGET.set(rest),
        None => resume_unwind(Box::new(Exhausted)),
    }
}
