//! Equations from the table `g2c_curves` of the LMFDB's API, kept in a cache.

use super::{Label, SITE};
use crate::app::input::{InputError, parse_curve};
use crate::app::output::write_atomically;
use crate::curve::Curve;
use serde_json::Value;
use std::path::PathBuf;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::Duration;
use std::{env, fs};

/// A longer list belongs in one download, which spares the server.
const MOST_REQUESTS: usize = 100;
const ANSWER_BYTES: u64 = 1 << 20;
const PATIENCE: Duration = Duration::from_secs(20);

pub(in crate::app::input) struct Api {
    site: String,
    is_offline: bool,
    cache: Option<PathBuf>,
    requests: AtomicUsize,
    /// Why the site did not answer. It is then not asked again.
    outage: OnceLock<String>,
}

impl Api {
    /// Reads the variables that `docs/input.md` lists.
    pub fn from_environment() -> Self {
        let variable = |name| env::var(name).ok().filter(|value| !value.is_empty());
        let site = variable("G2CERT_LMFDB_URL").unwrap_or_else(|| SITE.to_owned());
        let site = site.trim_end_matches('/').to_owned();
        // Each site has its own folder, so that a mirror cannot speak for another.
        let host = site.rsplit("://").next().unwrap_or_default();
        let folder = host.replace(|c: char| !c.is_ascii_alphanumeric() && c != '.', "_");
        Self {
            cache: crate::app::cache::folder().map(|cache| cache.join(folder)),
            site,
            is_offline: variable("G2CERT_OFFLINE").is_some_and(|value| value != "0"),
            requests: AtomicUsize::new(0),
            outage: OnceLock::new(),
        }
    }

    pub fn curve(&self, label: &Label) -> Result<Curve, InputError> {
        let file = self
            .cache
            .as_ref()
            .map(|cache| cache.join(label.to_string()));
        let cached = file.as_ref().and_then(|file| fs::read_to_string(file).ok());
        if let Some(curve) = cached.and_then(|text| fitting(label, &text)) {
            return Ok(curve);
        }
        let curve = self.fetch(label)?;
        // A cache that cannot be written costs only another request.
        if let (Some(folder), Some(file)) = (&self.cache, file) {
            fs::create_dir_all(folder).ok();
            write_atomically(&file, (curve.coefficient_lists() + "\n").as_bytes()).ok();
        }
        Ok(curve)
    }

    fn fetch(&self, label: &Label) -> Result<Curve, InputError> {
        let failure = |cause: &str| {
            let help = format!(
                "give the equation from {}, or a download of the LMFDB as --database FILE",
                label.page()
            );
            InputError::new(format!("cannot fetch {label} from {}: {cause}", self.site))
                .with_help(help)
        };
        if self.is_offline {
            return Err(failure("G2CERT_OFFLINE is set"));
        }
        if let Some(cause) = self.outage.get() {
            return Err(failure(cause));
        }
        if self.requests.fetch_add(1, Ordering::Relaxed) >= MOST_REQUESTS {
            let cause = format!("one run is limited to {MOST_REQUESTS} labels");
            return Err(failure(&cause));
        }
        let rows = self.rows(label);
        let rows = rows.map_err(|cause| failure(self.outage.get_or_init(|| cause)))?;
        let Some(row) = rows.iter().find(|row| row["label"] == label.to_string()) else {
            return Err(InputError::new(format!("the LMFDB has no curve {label}")));
        };
        let equation = match &row["eqn"] {
            Value::String(text) => text.clone(),
            lists => lists.to_string(),
        };
        fitting(label, &equation)
            .ok_or_else(|| failure("the answer is no curve with the label's discriminant"))
    }

    fn rows(&self, label: &Label) -> Result<Vec<Value>, String> {
        let site = &self.site;
        let address =
            format!("{site}/api/g2c_curves/?label={label}&_format=json&_fields=label,eqn");
        let request = ureq::get(address)
            .header("User-Agent", concat!("g2cert/", env!("CARGO_PKG_VERSION")))
            .config()
            .timeout_global(Some(PATIENCE))
            .build();
        let answer = request.call().and_then(|mut answer| {
            let body = answer.body_mut().with_config();
            body.limit(ANSWER_BYTES).read_to_vec()
        });
        let answer = answer.map_err(|error| error.to_string())?;
        let mut page: Value = serde_json::from_slice(&answer).unwrap_or_default();
        match page.get_mut("data").map(Value::take) {
            Some(Value::Array(rows)) => Ok(rows),
            _ => {
                Err("the answer is not the API's JSON, as when the site asks for a captcha".into())
            }
        }
    }
}

fn fitting(label: &Label, equation: &str) -> Option<Curve> {
    parse_curve(equation).ok().filter(|curve| label.fits(curve))
}
