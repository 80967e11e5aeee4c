//! Standard output for results, and standard error for everything else. All text passes through
//! here, so that none from a file or its name can steer the terminal.

use g2cert_check::text::escaped;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use miette::{
    Diagnostic, LabeledSpan, MietteHandler, MietteHandlerOpts, Report, ReportHandler, SourceCode,
    miette,
};
use std::fmt::{self, Display};
use std::io::{self, ErrorKind, Write};
use std::time::Duration;

pub fn install_hooks() {
    // An error stays on one line, so that a path or a label in it can be searched for.
    let handler =
        |_: &_| Box::new(Escaping(MietteHandlerOpts::new().wrap_lines(false).build())) as _;
    miette::set_hook(Box::new(handler)).ok();
    std::panic::set_hook(Box::new(|panic| {
        let what = panic.payload().downcast_ref::<String>().map(String::as_str);
        let what = what
            .or(panic.payload().downcast_ref::<&str>().copied())
            .unwrap_or_default();
        let place = panic
            .location()
            .map(ToString::to_string)
            .unwrap_or_default();
        note(format_args!("g2cert: internal error at {place}: {what}"));
        note("Please report it, with the command.");
    }));
}

/// Draws an error as miette does, with its words escaped.
struct Escaping(MietteHandler);

impl ReportHandler for Escaping {
    fn debug(&self, error: &dyn Diagnostic, out: &mut fmt::Formatter) -> fmt::Result {
        let causes = std::iter::successors(error.source(), |cause| cause.source());
        let causes = String::from_iter(causes.map(|cause| format!(": {cause}")));
        let message = escaped(&format!("{error}{causes}"));
        self.0.debug(&Escaped { message, error }, out)
    }
}

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
struct Escaped<'a> {
    message: String,
    error: &'a dyn Diagnostic,
}

impl Diagnostic for Escaped<'_> {
    fn help<'a>(&'a self) -> Option<Box<dyn Display + 'a>> {
        Some(Box::new(escaped(&self.error.help()?.to_string())))
    }

    fn source_code(&self) -> Option<&dyn SourceCode> {
        self.error.source_code()
    }

    fn labels(&self) -> Option<Box<dyn Iterator<Item = LabeledSpan> + '_>> {
        self.error.labels()
    }
}

/// Whether a character breaks a line unseen, or sets the direction of writing.
fn is_layout(c: char) -> bool {
    matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Whether it does that, or could steer a terminal.
fn steers(c: char) -> bool {
    is_layout(c) || (c.is_control() && !matches!(c, '\n' | '\t'))
}

/// The text with those characters spelled as in JSON, where they thus keep their meaning.
fn inert(text: &str) -> String {
    let (mut safe, mut characters) = (String::new(), text.chars().peekable());
    while let Some(c) = characters.next() {
        let ends_line = c == '\r' && characters.peek().is_none_or(|&next| next == '\n');
        match steers(c) && !ends_line {
            true => safe += &format!("\\u{:04x}", u32::from(c)),
            false => safe.push(c),
        }
    }
    safe
}

/// Prints lines of the result, so the caller escapes a name that may hold a line feed. A reader
/// that has gone away, as `head` does, is no error.
pub fn print(text: impl Display) -> miette::Result<()> {
    let text = inert(&text.to_string());
    let mut output = io::stdout().lock();
    match writeln!(output, "{text}").and_then(|()| output.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(miette!("cannot write to standard output: {error}"))
        }
        _ => Ok(()),
    }
}

/// Prints one line on standard error.
pub fn note(text: impl Display) {
    writeln!(io::stderr(), "{}", escaped(&text.to_string())).ok();
}

/// Prints an error on standard error, with its place and its help.
pub fn diagnose(report: &Report) {
    // The excerpt of a file comes without control characters, and keeps its width.
    let drawn = format!("{report:?}").replace(is_layout, " ");
    writeln!(io::stderr(), "{drawn}").ok();
}

/// A spinner with the time and a message, drawn only if standard error is a terminal.
pub fn spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {elapsed} {prefix}{wide_msg}");
    let spinner = ProgressBar::new_spinner()
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_spinner()))
        .with_finish(ProgressFinish::AndClear);
    if !spinner.is_hidden() {
        spinner.enable_steady_tick(Duration::from_millis(120));
    }
    spinner
}
