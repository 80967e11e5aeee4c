//! Text from a file or its name, made safe to show.

/// So many characters of a message are kept.
const LONGEST: usize = 600;

/// The text with an escape such as `\n` for each character that does not print, so that it cannot
/// start a line, steer a terminal or reverse the direction of writing.
pub fn escaped(text: &str) -> String {
    let strict = text.escape_debug().to_string();
    let with_quotes = strict.replace(r"\'", "'").replace("\\\"", "\"");
    with_quotes.replace(r"\\", r"\")
}

/// The start of a message, escaped.
pub(crate) fn abridged(text: &str) -> String {
    match text.char_indices().nth(LONGEST) {
        Some((end, _)) => escaped(&text[..end]) + "…",
        None => escaped(text),
    }
}

/// The same JSON in printable ASCII. JSON itself lets some control characters through.
pub fn ascii_json(json: &serde_json::Value) -> String {
    let spelled = |unit: u16| match u8::try_from(unit) {
        Ok(byte @ ..=b'~') => char::from(byte).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    json.to_string().encode_utf16().map(spelled).collect()
}
