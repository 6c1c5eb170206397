//! Decodes the bytes of a file, and detects whether they are UTF-8 or UTF-16.

use crate::syntax::{Error, ErrorKind};
use std::borrow::Cow;
use std::cmp::Ordering;

/// Unmarked bytes pass for UTF-16 if they hold more than one ASCII character in this many bytes.
const MAX_BYTES_PER_ASCII_UNIT: usize = 8;

/// Reads a file's bytes as UTF-8 or UTF-16, with or without a byte-order mark.
///
/// ```
/// assert_eq!(temporal_tableaux::decode(b"\xff\xfeG\0 \0p\0")?, "G p");
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
///
/// # Errors
/// If the bytes are in neither encoding. A legacy code page is never guessed.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => {
            Err(encoding_error("", "the text is UTF-32, or not text at all"))
        }
        [0xef, 0xbb, 0xbf, rest @ ..] => decode_utf8(rest),
        [0xff, 0xfe, rest @ ..] => decode_utf16(rest, ByteOrder::LittleEndian),
        [0xfe, 0xff, rest @ ..] => decode_utf16(rest, ByteOrder::BigEndian),
        _ => decode_unmarked(bytes),
    }
}

#[derive(Clone, Copy)]
enum ByteOrder {
    LittleEndian,
    BigEndian,
}

fn code_units(bytes: &[u8], order: ByteOrder) -> impl Iterator<Item = u16> {
    bytes.chunks_exact(2).map(move |pair| match order {
        ByteOrder::LittleEndian => u16::from_le_bytes([pair[0], pair[1]]),
        ByteOrder::BigEndian => u16::from_be_bytes([pair[0], pair[1]]),
    })
}

/// How many UTF-16 code units of a text are characters that formulas are made of.
#[derive(Clone, Copy, Default)]
struct PlausibleUnits {
    /// ASCII, and `¬`.
    ascii: usize,
    /// Arrows, mathematical operators and geometric shapes.
    symbols: usize,
}

impl PlausibleUnits {
    fn count(bytes: &[u8], order: ByteOrder) -> Self {
        let mut counts = Self::default();
        for unit in code_units(bytes, order) {
            match unit {
                0x09..=0x0d | 0x20..=0x7e | 0xac => counts.ascii += 1,
                0x2190..=0x22ff | 0x25a0..=0x25ff | 0x27e8..=0x27ff => counts.symbols += 1,
                _ => {}
            }
        }
        counts
    }

    fn total(self) -> usize {
        self.ascii + self.symbols
    }

    /// Two ASCII bytes in a row can look like a symbol, so symbols are evidence only if every
    /// unit is plausible.
    fn suggest_utf16(self, byte_count: usize) -> bool {
        MAX_BYTES_PER_ASCII_UNIT * self.ascii > byte_count
            || size_of::<u16>() * self.total() == byte_count
    }
}

/// Decodes bytes that have no byte-order mark.
///
/// No formula holds a NUL, whereas UTF-16 has one in each ASCII character. The NULs do not tell
/// the byte order, because `∀` has its NUL on the other side. So the order is taken to be the one
/// that gives more plausible characters.
fn decode_unmarked(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let as_utf8 = decode_utf8(bytes);
    if as_utf8.is_ok() && !bytes.contains(&0) {
        return as_utf8;
    }
    let little = PlausibleUnits::count(bytes, ByteOrder::LittleEndian);
    let big = PlausibleUnits::count(bytes, ByteOrder::BigEndian);
    let starts_with_nul = matches!(bytes, [0, ..] | [_, 0, ..]);
    let is_utf16 = |counts: PlausibleUnits| starts_with_nul || counts.suggest_utf16(bytes.len());
    match little.total().cmp(&big.total()) {
        Ordering::Greater if is_utf16(little) => decode_utf16(bytes, ByteOrder::LittleEndian),
        Ordering::Less if is_utf16(big) => decode_utf16(bytes, ByteOrder::BigEndian),
        Ordering::Equal if starts_with_nul => {
            let message = "the text is UTF-16, but its byte order cannot be told";
            Err(encoding_error("", message))
        }
        _ => as_utf8,
    }
}

fn decode_utf8(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    match str::from_utf8(bytes) {
        Ok(text) => Ok(Cow::Borrowed(text)),
        Err(error) => {
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            let message = format!("the byte 0x{:02X} is not UTF-8", rest[0]);
            Err(encoding_error(&String::from_utf8_lossy(valid), &message))
        }
    }
}

fn decode_utf16(bytes: &[u8], order: ByteOrder) -> Result<Cow<'static, str>, Error> {
    let mut text = String::with_capacity(bytes.len() / size_of::<u16>());
    for decoded in char::decode_utf16(code_units(bytes, order)) {
        let Ok(c) = decoded else {
            let message = "half of a UTF-16 surrogate pair is missing";
            return Err(encoding_error(&text, message));
        };
        text.push(c);
    }
    if bytes.len() % 2 == 1 {
        let message = "the text ends in the middle of a UTF-16 character";
        return Err(encoding_error(&text, message));
    }
    Ok(text.into())
}

/// An error that points just past the text that could be `decoded`.
fn encoding_error(decoded: &str, message: &str) -> Error {
    Error::new(ErrorKind::Encoding, message)
        .at(decoded, decoded.len()..decoded.len())
        .with_hint("save the file as UTF-8")
}
