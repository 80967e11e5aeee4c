//! The file: deterministic CBOR (RFC 8949, §4.2.1), so that a certificate has exactly one spelling.
//! It is the tree of the JSON form, with the decimal strings packed as numbers.

use crate::error::{Error, Result, ensure, require};
use crate::limits::{FILE_BYTES, INTEGER_BITS, ITEMS, NESTING, READING_WORK, TEXT_BYTES};
use crate::work::{metered, spend};
use ciborium_ll::{Decoder, Encoder, Header, simple, tag};
use rug::{Integer, Rational, integer::Order::Msf};
use serde_json::Value;
use sha2::{Digest, Sha256};
use std::fmt::Display;

/// An array of four items, of which the first is the text "g2cert".
const MAGIC: &[u8] = b"\x84\x66g2cert";
const FRACTION: u64 = 30;
const VERSIONS: [u32; 2] = [super::v1::VERSION, super::v2::VERSION];

/// The bytes of the file that holds this tree.
pub fn write(version: u32, tree: &Value) -> Vec<u8> {
    let body = body(tree);
    let mut file = Writer(MAGIC.to_vec());
    file.integer(&version.into());
    file.bytes(&Sha256::digest(&body));
    [file.0, body].concat()
}

/// The SHA-256 digest in that file, in hexadecimal.
pub fn digest(tree: &Value) -> String {
    format!("{:x}", Sha256::digest(body(tree)))
}

/// The version and the tree of a file.
pub fn read(file: &[u8]) -> Result<(u32, Value)> {
    ensure!("limit": file.len() <= FILE_BYTES, "the file exceeds {FILE_BYTES} bytes");
    let rest = require!("encoding": file.strip_prefix(MAGIC), "this is not a g2cert certificate");
    let mut reader = Reader { rest, items: 0 };
    let number = reader.integer()?;
    let version = known_version(number.to_u64(), number)?;
    let intact = reader.bytes()? == &Sha256::digest(reader.rest)[..];
    ensure!("digest": intact, "the file has changed since it was written, or is cut short");
    Ok((version, metered(READING_WORK, || reader.tree(NESTING))?))
}

/// The version, if this release reads it.
pub fn known_version(number: Option<u64>, as_written: impl Display) -> Result<u32> {
    let known = VERSIONS.into_iter().find(|&v| number == Some(v.into()));
    Ok(require!("version": known, "this release reads versions {VERSIONS:?}, not {as_written}"))
}

fn body(tree: &Value) -> Vec<u8> {
    let mut body = Writer(Vec::new());
    body.tree(tree);
    body.0
}

struct Writer(Vec<u8>);

impl Writer {
    fn header(&mut self, header: Header) {
        Encoder::from(&mut self.0)
            .push(header)
            .expect("a vector accepts every write");
    }

    fn bytes(&mut self, bytes: &[u8]) {
        self.header(Header::Bytes(Some(bytes.len())));
        self.0.extend(bytes);
    }

    fn integer(&mut self, number: &Integer) {
        let (magnitude, small, tag): (_, fn(u64) -> Header, _) = match *number < 0 {
            true => (!number.clone(), Header::Negative, tag::BIGNEG),
            false => (number.clone(), Header::Positive, tag::BIGPOS),
        };
        self.header(magnitude.to_u64().map_or(Header::Tag(tag), small));
        if magnitude.to_u64().is_none() {
            self.bytes(&magnitude.to_digits(Msf));
        }
    }

    /// The format's only texts are keys and names, and none of them is a numeral.
    fn text_or_number(&mut self, text: &str) {
        match text.parse::<Rational>() {
            Ok(number) if number.is_integer() => self.integer(number.numer()),
            Ok(number) => {
                self.header(Header::Tag(FRACTION));
                self.header(Header::Array(Some(2)));
                self.integer(number.numer());
                self.integer(number.denom());
            }
            Err(_) => {
                self.header(Header::Text(Some(text.len())));
                self.0.extend(text.bytes());
            }
        }
    }

    fn tree(&mut self, tree: &Value) {
        match tree {
            Value::Null => self.header(Header::Simple(simple::NULL)),
            Value::Bool(false) => self.header(Header::Simple(simple::FALSE)),
            Value::Bool(true) => self.header(Header::Simple(simple::TRUE)),
            Value::Number(number) => self.text_or_number(&number.to_string()),
            Value::String(text) => self.text_or_number(text),
            Value::Array(items) => {
                self.header(Header::Array(Some(items.len())));
                items.iter().for_each(|item| self.tree(item));
            }
            Value::Object(object) => {
                self.header(Header::Map(Some(object.len())));
                let mut keys: Vec<_> = object.keys().collect();
                keys.sort_by_key(|&key| (key.len(), key));
                for key in keys {
                    self.text_or_number(key);
                    self.tree(&object[key]);
                }
            }
        }
    }
}

struct Reader<'a> {
    rest: &'a [u8],
    items: usize,
}

fn damaged() -> Error {
    Error::new("encoding", "the CBOR is damaged, or not of this format")
}

impl<'a> Reader<'a> {
    fn header(&mut self) -> Result<Header> {
        Decoder::from(&mut self.rest).pull().map_err(|_| damaged())
    }

    fn take(&mut self, length: usize) -> Result<&'a [u8]> {
        self.rest.split_off(..length).ok_or_else(damaged)
    }

    fn bytes(&mut self) -> Result<&'a [u8]> {
        match self.header()? {
            Header::Bytes(Some(length)) => self.take(length),
            _ => Err(damaged()),
        }
    }

    fn integer(&mut self) -> Result<Integer> {
        let (negative, magnitude) = match self.header()? {
            Header::Positive(small) => (false, small.into()),
            Header::Negative(small) => (true, small.into()),
            Header::Tag(sign @ (tag::BIGPOS | tag::BIGNEG)) => {
                let digits = self.bytes()?;
                let fits = digits.len() <= INTEGER_BITS as usize / 8;
                ensure!("limit": fits, "an integer exceeds {INTEGER_BITS} bits");
                // This pays for all its conversions to and from decimal, here and in `Stored`.
                spend(digits.len() * (12 + digits.len() / 32));
                (sign == tag::BIGNEG, Integer::from_digits(digits, Msf))
            }
            _ => return Err(damaged()),
        };
        Ok(if negative { !magnitude } else { magnitude })
    }

    fn tree(&mut self, depth: usize) -> Result<Value> {
        self.items += 1;
        spend(300);
        ensure!("limit": self.items <= ITEMS, "the file has more than {ITEMS} items");
        ensure!("limit": depth > 0, "the file nests deeper than {NESTING}");
        let start = self.rest;
        Ok(match self.header()? {
            Header::Simple(simple::NULL) => Value::Null,
            Header::Simple(simple::FALSE) => false.into(),
            Header::Simple(simple::TRUE) => true.into(),
            Header::Positive(small) => small.into(),
            Header::Negative(small) if small < 1 << 63 => (!(small as i64)).into(),
            Header::Text(Some(length @ ..=TEXT_BYTES)) => {
                String::from_utf8_lossy(self.take(length)?).into()
            }
            Header::Tag(FRACTION) if self.header()? == Header::Array(Some(2)) => {
                format!("{}/{}", self.integer()?, self.integer()?).into()
            }
            Header::Array(Some(length)) => (0..length)
                .map(|_| self.tree(depth - 1))
                .collect::<Result<_>>()?,
            Header::Map(Some(length)) => {
                let entry = |_| match self.tree(depth - 1)? {
                    Value::String(key) => Ok((key, self.tree(depth - 1)?)),
                    _ => Err(damaged()),
                };
                (0..length).map(entry).collect::<Result<_>>()?
            }
            _ => {
                self.rest = start;
                self.integer()?.to_string().into()
            }
        })
    }
}
