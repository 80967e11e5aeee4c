//! The process that proves one curve. It reads a request as one line, and writes a record as one
//! line followed by the certificate. It touches no file.

use super::record::{Record, Settings, certificate_path};
use crate::app::input::parse_curve;
use crate::app::output::json;
use crate::planner::{Scope, solve_within};
use g2cert_check::certificate::Stored;
use miette::IntoDiagnostic;
use serde::{Deserialize, Serialize};
use serde_json::json;
use std::io::{self, Write};
use std::time::Duration;
use std::{fs, process, thread};

/// The hidden command of `g2cert` that calls [`serve`].
pub const COMMAND: &str = "batch-worker";

/// The exit status of a worker that has passed its memory limit.
pub(super) const OVER_MEMORY: i32 = 70;

const MEMORY_POLL: Duration = Duration::from_millis(10);

#[derive(Serialize, Deserialize)]
pub(super) struct Request {
    pub curve: String,
    pub settings: Settings,
    /// If it is not the worker's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub scope: Option<Scope>,
}

/// Answers the request on standard input.
pub(crate) fn serve(own_scope: Scope) -> miette::Result<()> {
    let mut line = String::new();
    io::stdin().read_line(&mut line).into_diagnostic()?;
    let Request {
        curve,
        settings,
        scope,
    } = serde_json::from_str(&line).into_diagnostic()?;
    // The batch holds the pipe open, so its end means that the batch is dead.
    thread::spawn(|| {
        io::copy(&mut io::stdin(), &mut io::sink()).ok();
        process::exit(1);
    });
    thread::spawn(move || {
        loop {
            peak_memory_within(settings.memory_limit);
            thread::sleep(MEMORY_POLL);
        }
    });
    let curve = parse_curve(&curve)?;
    let solution = solve_within(scope.unwrap_or(own_scope), &curve, &settings.options());
    let certificate = solution.certificate.as_ref();
    let mut fields = json::solution(&curve, &solution);
    let own = [
        ("label", json!("")),
        ("line", json!(0)),
        ("seconds", json!(0)),
        ("settings", json!(settings)),
        (
            "certificate",
            json!(certificate.map(|c| certificate_path(&c.digest()))),
        ),
        (
            "peak_memory",
            json!(peak_memory_within(settings.memory_limit)),
        ),
    ];
    fields.extend(own.map(|(key, value)| (key.to_owned(), value)));
    let record: Record = serde_json::from_value(fields.into()).into_diagnostic()?;
    let mut reply = serde_json::to_vec(&record).into_diagnostic()?;
    reply.push(b'\n');
    reply.extend(certificate.map(Stored::encode).unwrap_or_default());
    let mut output = io::stdout();
    output
        .write_all(&reply)
        .and_then(|()| output.flush())
        .into_diagnostic()
}

/// The most resident memory that this process has had, as Linux reports it. Past the limit, the
/// process ends. A limit on address space would not do: PARI reserves far more than it touches.
fn peak_memory_within(limit: u64) -> Option<u64> {
    let status = fs::read_to_string("/proc/self/status").ok()?;
    let kilobytes = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    let peak = kilobytes.split_whitespace().next()?.parse::<u64>().ok()? << 10;
    if peak > limit {
        process::exit(OVER_MEMORY);
    }
    Some(peak)
}
