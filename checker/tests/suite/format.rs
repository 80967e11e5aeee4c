//! The two spellings of a certificate.

use g2cert_check::certificate::{decode, digest, encode, from_json, to_json};
use g2cert_check::limits;
use sha2::{Digest, Sha256};

const NUMBERS: &str = r#"{
    "claim": {"curve": [["0", "-1", "-59/60", "18446744073709551615", "18446744073709551616",
        "-18446744073709551616", "-18446744073709551617",
        "1/340282366920938463463374607431768211457",
        "-9223372036854775809", "-170141183460469231731687303715884105729",
        "-340282366920938463463374607431768211456"], []],
        "points": [[1, 0, 0]], "twist_points": false},
    "assumptions": [
        {"kind": "grh", "field": ["-99999999999999999999999999999999999999999999", "1"]}
    ],
    "obstacles": [{"kind": "empty-twist", "twist": 3}], "large_primes": [], "descent": null
}"#;

#[test]
fn both_spellings_round_trip() {
    let certificate = from_json(NUMBERS).unwrap();
    let file = encode(&certificate);
    assert_eq!(decode(&file).unwrap(), certificate);
    assert_eq!(encode(&from_json(&to_json(&certificate)).unwrap()), file);
}

/// The byte strings are those of RFC 8949, appendix A, and tag 30 around [−59, 60].
#[test]
fn numbers_are_native() {
    let file = encode(&from_json(NUMBERS).unwrap());
    let expected = [
        &b"\x00\x20\xd8\x1e\x82\x38\x3a\x18\x3c"[..],
        b"\x1b\xff\xff\xff\xff\xff\xff\xff\xff",
        b"\xc2\x49\x01\0\0\0\0\0\0\0\0",
        b"\x3b\xff\xff\xff\xff\xff\xff\xff\xff",
        b"\xc3\x49\x01\0\0\0\0\0\0\0\0",
    ]
    .concat();
    assert!(file.windows(expected.len()).any(|part| part == expected));
}

/// A file around a body, with the right digest.
pub fn sealed(body: &[u8]) -> Vec<u8> {
    [
        b"\x84\x66g2cert\x01\x58\x20",
        &Sha256::digest(body)[..],
        body,
    ]
    .concat()
}

#[track_caller]
fn refused(rule: &str, file: &[u8]) {
    assert_eq!(decode(file).unwrap_err().rule, rule);
}

#[test]
fn a_certificate_has_one_spelling() {
    let file = encode(&from_json(NUMBERS).unwrap());
    let body = &file[43..];
    assert_eq!(sealed(body), file);
    let name = digest(&decode(&file).unwrap());
    assert_eq!(name, format!("{:x}", Sha256::digest(body)));
    let edited = |old: &[u8], new: &[u8]| {
        let at = body
            .windows(old.len())
            .position(|part| part == old)
            .unwrap();
        sealed(&[&body[..at], new, &body[at + old.len()..]].concat())
    };
    refused("encoding", b"");
    refused("encoding", &sealed(&[body, b"\0"].concat()));
    refused("encoding", &sealed(&body[..body.len() - 1]));
    refused("encoding", &edited(b"\x00\x20\xd8", b"\x18\x00\x20\xd8"));
    refused("encoding", &edited(b"\x00\x20\xd8", b"\x610\x20\xd8"));
    refused(
        "encoding",
        &edited(b"\x38\x3a\x18\x3c", b"\x38\x3b\x18\x3c"),
    );
    refused("encoding", &edited(b"\x38\x3a\x18\x3c", b"\x38\x3a\x00"));
    refused("version", &[&file[..8], b"\x17", &file[9..]].concat());
    refused("digest", &file[..file.len() - 1]);
}

#[test]
fn oversized_files_are_refused() {
    for nesting in [&b"\x81"[..], b"\xa1", b"\xa1\x61k"] {
        refused("limit", &sealed(&nesting.repeat(100_000)));
    }
    refused(
        "limit",
        &sealed(&[&b"\xc2\x59\x10\x01"[..], &[1; 0x1001]].concat()),
    );
    let endless = b"\x9b\x7f\xff\xff\xff\xff\xff\xff\xff";
    refused(
        "limit",
        &sealed(&[&endless[..], &vec![0; limits::ITEMS]].concat()),
    );
    refused("limit", &vec![0; limits::FILE_BYTES + 1]);
}

#[test]
fn an_error_names_the_faulty_part() {
    let error = from_json(&NUMBERS.replace("-59/60", "-59/")).unwrap_err();
    assert_eq!((error.rule, &*error.path), ("encoding", "claim/curve/0/2"));
}

#[test]
fn an_error_quotes_little_of_a_long_text() {
    let words = "a ".repeat(1 << 20);
    let key = [&b"\xa1\x7a\x00\x20\x00\x00"[..], words.as_bytes(), b"\0"].concat();
    let in_cbor = decode(&sealed(&key)).unwrap_err();
    let in_json = from_json(&NUMBERS.replace("twist_points", &words)).unwrap_err();
    for error in [in_cbor, in_json] {
        assert_eq!(error.rule, "encoding");
        assert!(error.to_string().len() < 2000);
    }
}

/// The file is within the limits on its size, but its numbers would take seconds to convert.
#[test]
fn reading_has_a_budget() {
    let number = [&b"\xc2\x59\x10\x00"[..], &[1; 0x1000]].concat();
    let list = [&b"\x99\x10\x00"[..], &number.repeat(0x1000)].concat();
    refused("limit", &sealed(&list));
}
