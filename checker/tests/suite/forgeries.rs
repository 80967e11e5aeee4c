//! Forged certificates, each of which must fail by its own rule.
//!
//! They are in `tests/forgeries/`, one file for each page of the spec. Those of `sextics` and
//! `quotients` cross several pages, on the prover's format 2. A paragraph is one forgery.
//! Its first line is `[rule] fixture: the lie`, and the others edit the fixture's JSON form:
//!
//! | edit | effect |
//! | --- | --- |
//! | `set PATH JSON` | replaces a part |
//! | `put PATH JSON` | adds a key that was left out |
//! | `add PATH NUMBER` | adds to a number; `p^k` is a power |
//! | `drop PATH` | removes an item of a list |
//! | `insert PATH JSON` | inserts an item into a list |
//! | `copy PATH FROM` | inserts a copy of another part |
//! | `repeat PATH COUNT` | inserts that many copies of the item |
//!
//! A line `says TEXT` asks for that text in the message, where a later condition of the same rule would
//! refuse the forgery too.
//!
//! The fixture `NAME@2` is `NAME` after its upgrade to format 2.
//!
//! A line `name = PATH` lets later paths in the file begin with `$name`. The rule `accepted` marks
//! an edit that must pass, which shows that its forged neighbours fail for the reason given.

use crate::fixtures;
use g2cert_check::certificate::Stored;
use rug::{Integer, Rational, ops::Pow};
use serde_json::Value;

pub struct Forgery {
    pub rule: String,
    fixture: String,
    lie: String,
    edits: Vec<String>,
    message: String,
}

pub fn read(page: &str) -> Vec<Forgery> {
    let file = fixtures::path(&format!("tests/forgeries/{page}.txt"));
    let text = std::fs::read_to_string(file).expect(page);
    let (mut forgeries, mut names) = (Vec::<Forgery>::new(), Vec::<(String, String)>::new());
    for line in text
        .lines()
        .filter(|line| !line.is_empty() && !line.starts_with('#'))
    {
        let expand = |line: String, (name, path): &(String, String)| line.replace(name, path);
        let line = names.iter().rev().fold(line.to_owned(), expand);
        if let Some(header) = line.strip_prefix('[') {
            let (rule, rest) = header.split_once("] ").expect(header);
            let (fixture, lie) = rest.split_once(": ").expect(header);
            let [rule, fixture, lie] = [rule, fixture, lie].map(String::from);
            forgeries.push(Forgery {
                rule,
                fixture,
                lie,
                edits: Vec::new(),
                message: String::new(),
            });
        } else if let Some(text) = line.strip_prefix("says ") {
            forgeries.last_mut().unwrap().message = text.into();
        } else if let Some((name, path)) = line.split_once(" = ") {
            names.push((format!("${name}"), path.into()));
        } else {
            forgeries.last_mut().unwrap().edits.push(line);
        }
    }
    forgeries
}

fn number(text: &str) -> Option<Rational> {
    match text.split_once('^') {
        Some((p, k)) => Some(
            p.parse::<Integer>()
                .ok()?
                .pow(k.parse::<u32>().ok()?)
                .into(),
        ),
        None => text.parse().ok(),
    }
}

fn apply(edit: &str, tree: &mut Value) -> Option<()> {
    let mut words = edit.splitn(3, ' ');
    let (verb, path, argument) = (words.next()?, words.next()?, words.next().unwrap_or(""));
    let old = tree.pointer(path).cloned();
    let new = match verb {
        "set" | "put" | "insert" => vec![serde_json::from_str(argument).ok()?],
        "add" => vec![
            (number(old?.as_str()?)? + number(argument)?)
                .to_string()
                .into(),
        ],
        "copy" => vec![tree.pointer(argument)?.clone()],
        "repeat" => vec![old?; argument.parse().ok()?],
        "drop" => old.map(|_| Vec::new())?,
        _ => return None,
    };
    if matches!(verb, "set" | "add") {
        *tree.pointer_mut(path)? = new[0].clone();
    } else if verb == "put" {
        let (map, key) = path.rsplit_once('/')?;
        tree.pointer_mut(map)?[key] = new[0].clone();
    } else {
        let (list, index) = path.rsplit_once('/')?;
        let index: usize = index.parse().ok()?;
        let replaced = index..index + usize::from(verb == "drop");
        tree.pointer_mut(list)?
            .as_array_mut()?
            .splice(replaced, new);
    }
    Some(())
}

impl Forgery {
    /// What went wrong, unless the expected rule refuses it.
    fn complaint(&self) -> Option<String> {
        let mut tree = fixtures::tree(&self.fixture);
        if let Some(edit) = self
            .edits
            .iter()
            .find(|edit| apply(edit, &mut tree).is_none())
        {
            return Some(format!("{}: cannot {edit}", self.lie));
        }
        let packed = Stored::from_json(&tree.to_string()).map(|stored| stored.encode());
        let error = packed
            .and_then(|file| Stored::decode(&file)?.verify())
            .err();
        let rule = error.as_ref().map_or("accepted", |error| error.rule);
        let message = error.as_ref().map_or("", |error| &error.message);
        (rule != self.rule || !message.contains(&self.message))
            .then(|| format!("[{}] {}: {error:?}", self.rule, self.lie))
    }
}

macro_rules! pages {
    ($($page:ident)*) => {
        pub const PAGES: &[&str] = &[$(stringify!($page)),*];
        $(
            #[test]
            fn $page() {
                let forgeries = read(stringify!($page));
                let complaints = Vec::from_iter(forgeries.iter().filter_map(Forgery::complaint));
                assert!(!forgeries.is_empty() && complaints.is_empty(), "{complaints:#?}");
            }
        )*
    };
}

pages! {
    format claim primes insoluble model field class_group witnesses control units algebra root_pair selmer
    base twists pairing reduction group settlement sieve chabauty two_adic restricted limits
    sextics quotients bielliptic
}
