//! Arguments that several commands take.

use super::terminal;
use crate::app::input::{self, Database, InputError, NamedCurve};
use crate::planner::Scope;
use crate::planner::outcome::Options;
use clap::Args;
use std::ffi::OsString;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

/// The largest `--search-height`. The search costs its square.
const MAX_SEARCH_HEIGHT: i64 = 1_000_000;

/// A longer `--time-limit` is no limit in practice, and might overflow the clock.
const LONGEST_TIME_LIMIT: f64 = 1e9;

#[derive(Args)]
pub struct CurveArgument {
    /// [[f0,f1,…],[h0,…]] for y^2 + h(x)y = f(x), an equation, a polynomial in x, a file that holds
    /// one curve, or an LMFDB label or URL
    #[arg(value_name = "CURVE")]
    pub curve: String,
    #[command(flatten)]
    pub database: DatabaseArgument,
}

impl CurveArgument {
    pub fn read(&self) -> Result<NamedCurve, InputError> {
        input::read_curve(&self.curve, self.database.read()?.as_ref())
    }
}

#[derive(Args)]
pub struct DatabaseArgument {
    /// Look labels up in this file of labels and curves, such as an LMFDB download, and not online
    #[arg(long = "database", id = "database", value_name = "FILE")]
    pub path: Option<PathBuf>,
}

impl DatabaseArgument {
    pub fn read(&self) -> Result<Option<Database>, InputError> {
        let online = || Ok(Database::online());
        self.path
            .as_deref()
            .map_or_else(online, Database::read)
            .map(Some)
    }
}

#[derive(Args)]
pub struct ProverArguments {
    /// Stop work on a curve after this long, with what is settled
    #[arg(long, value_name = "SECONDS", value_parser = seconds)]
    pub time_limit: Option<Duration>,
    /// Bound of the first point search; a low one may cost time, never correctness
    #[arg(long, value_name = "H", default_value_t = Options::default().search_height)]
    #[arg(value_parser = clap::value_parser!(u32).range(0..=MAX_SEARCH_HEIGHT))]
    pub search_height: u32,
    /// Do not assume GRH; refuses at once where that is out of reach
    #[arg(long)]
    pub unconditional: bool,
    /// Also prove the whole of Z_δ(Q) for each twist, points that do not lift to the curve included
    #[arg(long)]
    pub twist_points: bool,
    /// Use no criterion that is new and not refereed; fewer curves are then proved
    #[arg(long)]
    pub avoid_unrefereed: bool,
}

impl ProverArguments {
    pub fn scope(&self) -> Scope {
        match self.avoid_unrefereed {
            true => Scope::Refereed,
            false => Scope::Everything,
        }
    }

    pub fn options(&self) -> Options {
        Options {
            time_limit: self.time_limit,
            search_height: self.search_height,
            unconditional: self.unconditional,
            twist_points: self.twist_points,
            ..Options::default()
        }
    }

    /// Runs the prover, and shows on a terminal what it is doing.
    pub fn with_progress<T>(&self, run: impl FnOnce(&Options) -> T) -> T {
        let spinner = terminal::spinner();
        let shown = spinner.clone();
        let progress = Arc::new(move |step: &str| shown.set_message(step.to_owned()));
        let result = run(&Options {
            progress: Some(progress),
            ..self.options()
        });
        spinner.finish_and_clear();
        result
    }

    /// The same settings, for another process.
    pub fn to_arguments(&self) -> Vec<OsString> {
        let arguments = [
            self.time_limit
                .map(|limit| format!("--time-limit={}", limit.as_secs_f64())),
            Some(format!("--search-height={}", self.search_height)),
            self.unconditional.then(|| "--unconditional".into()),
            self.twist_points.then(|| "--twist-points".into()),
            self.avoid_unrefereed.then(|| "--avoid-unrefereed".into()),
        ];
        arguments
            .into_iter()
            .flatten()
            .map(OsString::from)
            .collect()
    }
}

pub fn seconds(text: &str) -> Result<Duration, &'static str> {
    match text.parse::<f64>() {
        Ok(seconds) if seconds >= 0.0 => {
            Ok(Duration::from_secs_f64(seconds.min(LONGEST_TIME_LIMIT)))
        }
        _ => Err("expected a number of seconds, such as 20 or 0.5"),
    }
}

/// Puts a space before an argument such as `-x^5+1`, which would be taken for an option.
pub fn shielded(argument: OsString) -> OsString {
    let is_polynomial = |text: &&str| {
        let after_sign = text.strip_prefix('-').unwrap_or_default();
        let opens_term = |c: char| c.is_ascii_digit() || "xyzXYZ( ".contains(c);
        after_sign.starts_with(opens_term) && text.contains(['^', '*', '(', '²', '⁵', '⁶'])
    };
    match argument.to_str().filter(is_polynomial) {
        Some(text) => format!(" {text}").into(),
        None => argument,
    }
}

/// The value of an option may start with a minus sign, but not with two.
pub fn not_a_flag(text: &str) -> Result<String, &'static str> {
    if text.starts_with("--") {
        Err("there is no such option")
    } else {
        Ok(text.to_owned())
    }
}
