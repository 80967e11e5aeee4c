//! Starts a worker for one curve, and turns whatever becomes of it into a record.

use super::worker::{COMMAND, OVER_MEMORY, Request};
use super::{BatchError, Job, Record, Settings};
use crate::app::input::printable;
use crate::app::output::json::seconds;
use crate::arith::unable::Cancel;
use crate::planner::Scope;
use indicatif::HumanBytes;
use std::io::{self, Read, Write};
use std::path::PathBuf;
use std::process::{Child, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};
use std::{env, thread};

/// A worker keeps its own time limit. It is killed if it is this many seconds late, which leaves
/// it time to check its certificate on a busy machine.
const GRACE: f64 = 20.;
const POLL: Duration = Duration::from_millis(100);
/// The signal that ends a worker may be on its way to the whole batch, as with Ctrl-C or
/// `scancel`. That is no outcome of the curve, so a crash is recorded only after this delay.
const SIGNAL_DELAY: Duration = Duration::from_secs(1);
/// How much of a crashed worker's last words is kept.
const DETAIL_BYTES: usize = 400;

/// How curves are run.
pub struct Workers {
    /// The `g2cert` binary.
    pub program: PathBuf,
    /// How many run at once. They share the cores equally.
    pub count: usize,
    pub settings: Settings,
}

pub(super) struct Attempt {
    pub record: Record,
    /// The file that the record names, or nothing.
    pub certificate: Vec<u8>,
}

/// What an ended worker left.
struct Remains {
    /// `None` if it had to be killed.
    status: Option<ExitStatus>,
    output: Vec<u8>,
    diagnostics: Vec<u8>,
}

impl Workers {
    pub(super) fn run(
        &self,
        job: &Job,
        scope: Option<Scope>,
        stop: &Cancel,
    ) -> Result<Attempt, BatchError> {
        let start = Instant::now();
        let remains = self
            .spawn()
            .and_then(|child| self.watch(child, job, scope, stop));
        let remains = remains.map_err(|cause| BatchError::Spawn {
            program: self.program.clone(),
            cause,
        })?;
        let seconds = seconds(start.elapsed());
        let Attempt {
            record,
            certificate,
        } = remains.reply().unwrap_or_else(|| Attempt {
            record: self.failure(job, &remains),
            certificate: Vec::new(),
        });
        let curve =
            [&job.curve.f, &job.curve.h].map(|part| part.iter().map(ToString::to_string).collect());
        let record = Record {
            label: job.label.clone(),
            line: job.line,
            curve: Some(curve),
            settings: self.settings,
            seconds,
            ..record
        };
        Ok(Attempt {
            record,
            certificate,
        })
    }

    fn spawn(&self) -> io::Result<Child> {
        let mut command = Command::new(&self.program);
        command
            .arg(COMMAND)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .stderr(Stdio::piped());
        if env::var_os("RAYON_NUM_THREADS").is_none() {
            let cores = thread::available_parallelism().map_or(1, usize::from);
            command.env("RAYON_NUM_THREADS", (cores / self.count).max(1).to_string());
        }
        command.env("RUST_BACKTRACE", "0").spawn()
    }

    fn watch(
        &self,
        mut child: Child,
        job: &Job,
        scope: Option<Scope>,
        stop: &Cancel,
    ) -> io::Result<Remains> {
        let start = Instant::now();
        let request = Request {
            curve: job.curve.coefficient_lists(),
            settings: self.settings,
            scope,
        };
        let request = serde_json::to_string(&request)? + "\n";
        // The pipe stays open until the worker has ended. If the write fails, it has ended already.
        let mut lifeline = child.stdin.take();
        lifeline
            .as_mut()
            .map(|pipe| pipe.write_all(request.as_bytes()));
        let (output, diagnostics) = (child.stdout.take(), child.stderr.take());
        thread::scope(|scope| {
            let (alive, ended) = mpsc::channel::<()>();
            let diagnostics = scope.spawn(|| read_all(diagnostics));
            let output = scope.spawn(move || {
                let _alive = alive;
                read_all(output)
            });
            let mut is_late = false;
            while !is_late && ended.recv_timeout(POLL) == Err(RecvTimeoutError::Timeout) {
                is_late = stop.check().is_err()
                    || start.elapsed().as_secs_f64() > self.settings.time_limit + GRACE;
            }
            if is_late {
                child.kill()?;
            }
            Ok(Remains {
                status: Some(child.wait()?).filter(|_| !is_late),
                output: output.join().unwrap_or_default(),
                diagnostics: diagnostics.join().unwrap_or_default(),
            })
        })
    }

    fn failure(&self, job: &Job, remains: &Remains) -> Record {
        let (kind, detail) = match remains.status {
            None => (
                "time",
                format!("the worker was killed {GRACE} s after its time limit"),
            ),
            Some(status) if status.code() == Some(OVER_MEMORY) => {
                let limit = HumanBytes(self.settings.memory_limit);
                (
                    "memory",
                    format!("the worker passed the memory limit of {limit}"),
                )
            }
            Some(status) => {
                if status.code().is_none() {
                    thread::sleep(SIGNAL_DELAY);
                }
                let start = remains.diagnostics.len().saturating_sub(DETAIL_BYTES);
                let last_words = printable(&String::from_utf8_lossy(&remains.diagnostics[start..]));
                let detail = format!("the worker ended with {status}. {}", last_words.trim());
                ("crash", detail.trim().to_owned())
            }
        };
        Record::stopped(&job.label, job.line, self.settings, kind, detail)
    }
}

impl Remains {
    fn reply(&self) -> Option<Attempt> {
        self.status.filter(ExitStatus::success)?;
        let end = self.output.iter().position(|&byte| byte == b'\n')?;
        Some(Attempt {
            record: serde_json::from_slice(&self.output[..end]).ok()?,
            certificate: self.output[end + 1..].to_vec(),
        })
    }
}

fn read_all(pipe: Option<impl Read>) -> Vec<u8> {
    let mut bytes = Vec::new();
    pipe.map(|mut pipe| pipe.read_to_end(&mut bytes));
    bytes
}
