//! Mutated certificates must never panic the checker, and never get another theorem past it.
//!
//! `G2CERT_FUZZ_SECONDS=600 cargo test -p g2cert-check --release fuzz -- --nocapture` runs longer,
//! and `G2CERT_FUZZ_SEED` names the first case.

use crate::fixtures::{self, FORMAT_2, QUICK, SLOW};
use fastrand::Rng;
use g2cert_check::certificate::{Stored, decode, encode};
use g2cert_check::{Rank, Theorem};
use rug::{Integer, Rational, ops::Pow};
use serde_json::Value;
use sha2::{Digest, Sha256};
use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::time::{Duration, Instant};

fn setting(name: &str) -> Option<u64> {
    Some(std::env::var(name).ok()?.parse().expect(name))
}

/// The JSON pointers of a tree, by their keys alone, so that rare parts are hit as often as others.
#[derive(Default)]
struct Parts(BTreeMap<String, Vec<String>>);

impl Parts {
    fn collect(&mut self, tree: &Value, kind: &str, pointer: &str) {
        match tree {
            Value::Array(items) => {
                for (index, item) in items.iter().enumerate() {
                    self.collect(item, &format!("{kind}/*"), &format!("{pointer}/{index}"));
                }
            }
            Value::Object(object) => {
                for (key, item) in object {
                    self.collect(item, &format!("{kind}/{key}"), &format!("{pointer}/{key}"));
                }
            }
            _ => {}
        }
        self.0.entry(kind.into()).or_default().push(pointer.into());
    }
}

fn mutated_number(old: Rational, rng: &mut Rng) -> Rational {
    let prime = *rng.choice(&[2, 3, 5, 7, 101, 65521, 1048573]).unwrap();
    let huge =
        Integer::from(prime).pow(rng.u32(1..30000) / Integer::from(prime).significant_bits());
    match rng.u8(..10) {
        0 => old + 1,
        1 => old - 1,
        2 => -old,
        3 => old * prime,
        4 => old / prime,
        5 => old + huge,
        6 => old / huge,
        7 => prime.into(),
        8 => rng.i8(-1..4).into(),
        _ => (u64::MAX >> rng.u32(..64)).into(),
    }
}

fn mutate(part: &mut Value, sibling: Value, rng: &mut Rng) {
    match part {
        _ if rng.u8(..6) == 0 => *part = sibling,
        Value::Bool(flag) => *flag ^= true,
        Value::Number(number) => {
            let new = mutated_number(number.to_string().parse().unwrap(), rng);
            *number = new.numer().to_i64_wrapping().into();
        }
        Value::String(text) => {
            if let Ok(old) = text.parse() {
                *text = mutated_number(old, rng).to_string();
            }
        }
        Value::Array(items) if !items.is_empty() => {
            let [i, j] = [(); 2].map(|()| rng.usize(..items.len()));
            let copies = 200_000 / items[i].to_string().len();
            match rng.u8(..8) {
                0 => items.clear(),
                1 => items.truncate(i),
                2 => items.swap(i, j),
                3 => items.insert(j, items[i].clone()),
                4 => items.extend(vec![items[i].clone(); copies >> rng.u32(..12)]),
                _ => drop(items.remove(i)),
            }
        }
        _ => *part = Value::Null,
    }
}

fn agree(old: &Rank, new: &Rank) -> bool {
    let below = |a: &Rank, b: &Rank| a.rank.is_none_or(|rank| rank <= b.bound);
    below(old, new) && below(new, old)
}

/// Whether two theorems about the same curve can both be true.
fn consistent(old: &Theorem, new: &Theorem) -> bool {
    let [old_points, new_points] = [old, new].map(|x| BTreeSet::from_iter(&x.points));
    let within = |a: &BTreeSet<_>, b: &BTreeSet<_>, complete: bool| !complete || a.is_subset(b);
    within(&old_points, &new_points, new.complete)
        && within(&new_points, &old_points, old.complete)
        && old
            .jacobian
            .zip(new.jacobian)
            .is_none_or(|(old, new)| agree(&old, &new))
}

#[test]
fn fuzz_the_verifier() {
    let seconds = setting("G2CERT_FUZZ_SECONDS");
    let names = QUICK
        .iter()
        .chain(&FORMAT_2)
        .chain(SLOW.iter().filter(|_| seconds.is_some()));
    let originals = Vec::from_iter(names.map(|name| {
        let tree = fixtures::tree(name);
        let mut parts = Parts::default();
        parts.collect(&tree, "", "");
        (tree, parts, fixtures::stored(name).verify().unwrap())
    }));

    let (start, first) = (Instant::now(), setting("G2CERT_FUZZ_SEED").unwrap_or(0));
    let more = |seed: &u64| seconds.map_or(*seed < first + 200, |s| start.elapsed().as_secs() < s);
    let (mut verdicts, mut slowest) = (BTreeMap::<_, usize>::new(), (Duration::ZERO, 0));
    for seed in (first..).take_while(more) {
        let rng = &mut Rng::with_seed(seed);
        let (original, parts, old) = rng.choice(&originals).unwrap();
        let (mut tree, mut edited) = (original.clone(), Vec::new());
        for _ in 0..1 + rng.u8(..4) / 3 {
            let pointers = rng.choice(parts.0.values()).unwrap();
            let [target, sibling] = [(); 2].map(|()| rng.choice(pointers).unwrap());
            if let Some(part) = tree.pointer_mut(target) {
                mutate(part, original.pointer(sibling).unwrap().clone(), rng);
                edited.push(target);
            }
        }
        let began = Instant::now();
        let check = || Stored::from_json(&tree.to_string())?.verify();
        let verdict = catch_unwind(AssertUnwindSafe(check));
        let verdict = verdict.unwrap_or_else(|_| panic!("seed {seed} panics, at {edited:?}"));
        slowest = slowest.max((began.elapsed(), seed));
        if began.elapsed().as_secs() > 2 {
            println!("seed {seed} takes {:?}, at {edited:?}", began.elapsed());
        }
        let sound = verdict
            .iter()
            .all(|new| new.curve != old.curve || consistent(old, new));
        assert!(sound, "seed {seed} proves a falsehood, at {edited:?}");
        *verdicts
            .entry(verdict.map_or_else(|error| error.rule, |_| "accepted"))
            .or_default() += 1;
    }
    println!("{verdicts:?}\nthe slowest time and its seed: {slowest:?}");
}

/// Only this profile checks for overflow. So that no verdict depends on that, the numbers of a
/// certificate that are machine words must overflow nothing, however large they are.
#[test]
fn no_machine_word_overflows() {
    let extremes = [0, (1 << 31) - 1, u32::MAX.into(), i64::MAX, i64::MIN].map(Value::from);
    let mut seen = BTreeSet::new();
    for name in [
        "split@2",
        "twist-points@2",
        "sextic",
        "wetherell",
        "index-prime@2",
    ] {
        let original = fixtures::tree(name);
        let mut parts = Parts::default();
        parts.collect(&original, "", "");
        parts
            .0
            .retain(|_, all| original.pointer(&all[0]).unwrap().is_number());
        parts.0.retain(|kind, _| seen.insert(kind.clone()));
        for pointer in parts.0.values().map(|all| &all[0]) {
            for extreme in extremes.iter().chain([&u64::MAX.into()]) {
                let mut tree = original.clone();
                *tree.pointer_mut(pointer).unwrap() = extreme.clone();
                let check = || Stored::from_json(&tree.to_string())?.verify();
                let verdict = catch_unwind(AssertUnwindSafe(check));
                assert!(verdict.is_ok(), "{name} panics with {extreme} at {pointer}");
            }
        }
    }
    for key in ["modulus", "kernel/*/*", "double/*", "multiplier", "width"] {
        assert!(seen.iter().any(|kind| kind.ends_with(key)), "{key}");
    }
}

/// The digest is mended, so that the damage reaches the parser.
#[test]
fn fuzz_the_decoder() {
    const BODY: usize = 43;
    let original = fixtures::bytes("split");
    let cases = setting("G2CERT_FUZZ_SECONDS").map_or(1000, |seconds| 100 * seconds);
    for seed in 0..cases {
        let (rng, mut file) = (&mut Rng::with_seed(seed), original.clone());
        let at = rng.usize(..file.len());
        match rng.u8(..5) {
            0 => file[at] ^= 1 << rng.u8(..8),
            1 => file[at] = rng.u8(..),
            2 => file.truncate(at.max(BODY)),
            3 => drop(file.splice(at..at, vec![rng.u8(..); rng.usize(1..100)])),
            _ => drop(file.remove(at)),
        }
        if at >= BODY {
            let digest = Sha256::digest(&file[BODY..]);
            file[BODY - 32..BODY].copy_from_slice(&digest);
        }
        if let Ok(certificate) = decode(&file) {
            assert_eq!(encode(&certificate), file, "seed {seed}");
        }
    }
}
