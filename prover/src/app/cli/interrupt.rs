//! Ctrl-C, and the signal with which a scheduler ends a job.

use super::terminal;
use crate::planner::deadline;
use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;
use std::time::{Duration, Instant};

/// Some programs, such as `timeout`, send one signal twice.
const ECHO: Duration = Duration::from_millis(500);

/// From now on, the first signal ends the search as the time limit would, and a second one kills.
/// If they cannot be caught, the first one kills.
pub fn end_search_on_signal() {
    let Ok(mut signals) = Signals::new([SIGINT, SIGTERM]) else {
        return;
    };
    std::thread::spawn(move || {
        let mut first: Option<Instant> = None;
        for signal in signals.forever() {
            match first {
                None => {
                    first = Some(Instant::now());
                    terminal::note("g2cert: saving what is settled; interrupt again to lose it");
                    deadline::interrupt();
                }
                Some(time) if time.elapsed() < ECHO => {}
                Some(_) => _ = emulate_default_handler(signal),
            }
        }
    });
}
