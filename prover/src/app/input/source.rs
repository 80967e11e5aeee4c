//! The one place where bytes become text: encodings, line ends, comments and positions.

use super::comments::without_comments;
use super::error::{Excerpt, Fault, InputError, printable};
use super::limits;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

/// The characters that an excerpt shows on each side of a fault, and of the fault itself.
const CONTEXT: usize = 70;

/// A named text, with `\n` for line ends.
pub struct Source {
    pub name: String,
    pub text: String,
    line_ends: Vec<u32>,
    is_file: bool,
}

impl Source {
    /// Text from the command line, with its comments emptied.
    pub fn argument(name: &str, text: &str) -> Self {
        let mut text = without_comments(&text.replace("\r\n", "\n"));
        text.pop();
        Self::new(name, text, false)
    }

    /// Reads a file, or standard input for `-`, and empties its comments.
    pub fn read(path: &Path) -> Result<Self, InputError> {
        Self::from_bytes(&path.display().to_string(), read_bytes(path)?)
    }

    pub fn from_bytes(name: &str, bytes: Vec<u8>) -> Result<Self, InputError> {
        let text = decode(bytes).map_err(|why| InputError::new(format!("{name} {why}")))?;
        Ok(Self::new(name, without_comments(&text), true))
    }

    fn new(name: &str, text: String, is_file: bool) -> Self {
        let line_ends = text
            .match_indices('\n')
            .map(|(end, _)| end as u32)
            .collect();
        Self {
            name: printable(name),
            text,
            line_ends,
            is_file,
        }
    }

    /// The line, counted from 1, where a slice of the text starts.
    pub fn line_of(&self, part: &str) -> usize {
        let start = offset_in(&self.text, part);
        1 + self
            .line_ends
            .partition_point(|&end| (end as usize) < start)
    }

    /// Turns a fault into an error that names its line and shows its place.
    pub fn locate(&self, fault: Fault) -> InputError {
        let line = self.line_of(fault.at);
        let (before, rest) = self.text.split_at(offset_in(&self.text, fault.at));
        let (marked, after) = rest.split_at(fault.at.len().min(rest.len()));
        let head = |text: &str| -> String {
            text.chars()
                .take_while(|&c| c != '\n')
                .take(CONTEXT)
                .collect()
        };
        let backwards = before
            .chars()
            .rev()
            .take_while(|&c| c != '\n')
            .take(CONTEXT);
        let lead: usize = backwards.map(char::len_utf8).sum();
        let mut text = printable(&before[before.len() - lead..]);
        let start = text.len();
        let shown = head(marked);
        text += &printable(&shown);
        let span = start..text.len();
        if shown.len() == marked.len() {
            text += &printable(&head(after));
        }
        // A fault at the very end needs a character to point at.
        text.push(' ');
        let name = self.name.clone();
        let place = if self.is_file {
            format!("{name}, line {line}: ")
        } else {
            String::new()
        };
        InputError {
            help: fault.help,
            excerpt: Some(Box::new(Excerpt {
                name,
                line,
                text,
                span,
            })),
            ..InputError::new(place + &fault.message)
        }
    }
}

/// Where `part`, a slice of `whole`, starts. Any other text counts as being at the start.
pub(super) fn offset_in(whole: &str, part: &str) -> usize {
    let offset = (part.as_ptr() as usize).wrapping_sub(whole.as_ptr() as usize);
    if whole.is_char_boundary(offset) {
        offset
    } else {
        0
    }
}

/// The slice of `whole` from the start of `first` to the end of `last`.
pub(super) fn spanning<'a>(whole: &'a str, first: &str, last: &str) -> &'a str {
    let start = offset_in(whole, first);
    &whole[start..start.max(offset_in(whole, last) + last.len())]
}

/// The bytes of a file, or of standard input for `-`, within the limit on size.
pub fn read_bytes(path: &Path) -> Result<Vec<u8>, InputError> {
    let name = path.display();
    let unreadable = |error: io::Error| InputError::new(format!("cannot read {name}: {error}"));
    let too_large = || {
        let limit = limits::FILE_BYTES >> 20;
        InputError::new(format!(
            "{name} is past the limit of {limit} MiB for a file"
        ))
    };
    let reader: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(unreadable)?;
        if file.metadata().map_err(unreadable)?.len() > limits::FILE_BYTES {
            return Err(too_large());
        }
        Box::new(file)
    };
    let mut bytes = Vec::new();
    reader
        .take(limits::FILE_BYTES + 1)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    if bytes.len() as u64 > limits::FILE_BYTES {
        return Err(too_large());
    }
    Ok(bytes)
}

/// Bytes of a legacy code page become U+FFFD, which is an error only in a label or a curve.
fn decode(bytes: Vec<u8>) -> Result<String, &'static str> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        let units: Vec<u16> = bytes.as_chunks().0.iter().map(|&pair| unit(pair)).collect();
        String::from_utf16_lossy(&units)
    };
    let utf32 = |unit: fn([u8; 4]) -> u32| {
        let units = bytes
            .as_chunks()
            .0
            .iter()
            .map(|&quad| char::from_u32(unit(quad)));
        units
            .map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER))
            .collect()
    };
    let text: String = match bytes[..] {
        [0x1f, 0x8b, ..] => return Err("is compressed: unpack it first"),
        [b'P', b'K', 3, 4, ..] | [0xd0, 0xcf, 0x11, 0xe0, ..] => {
            return Err("is a workbook or an archive: save it as CSV");
        }
        [0xff, 0xfe, 0, 0, ..] => utf32(u32::from_le_bytes),
        [0, 0, 0xfe, 0xff, ..] => utf32(u32::from_be_bytes),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, _, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, _, ..] => utf16(u16::from_be_bytes),
        _ => String::from_utf8_lossy(&bytes).into_owned(),
    };
    let is_binary = |c: &char| c.is_control() && !c.is_whitespace();
    if text.chars().take(1024).filter(is_binary).count() > 32 {
        return Err("is not a text file");
    }
    Ok(text
        .replace('\u{feff}', "")
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}
