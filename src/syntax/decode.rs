//! From the bytes of a file to text.

use super::{Error, ErrorKind};
use std::borrow::Cow;

/// Reads a file's bytes as UTF-8 or UTF-16, with or without a byte-order mark.
///
/// ```
/// assert_eq!(temporal_tableaux::decode(b"\xff\xfeG\0 \0p\0")?, "G p");
/// # Ok::<(), temporal_tableaux::Error>(())
/// ```
///
/// # Errors
/// If they are neither. A legacy code page is never guessed.
pub fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    // No formula holds a NUL, whereas UTF-16 has one in each ASCII character.
    let first_nul = bytes.iter().take(4096).position(|&byte| byte == 0);
    match (bytes, first_nul) {
        ([0xff, 0xfe, 0, 0, ..] | [0, 0, ..], _) => Err(refusal("", "the text is UTF-32, or not text at all")),
        ([0xef, 0xbb, 0xbf, rest @ ..], _) => utf8(rest),
        ([0xff, 0xfe, rest @ ..], _) => utf16(rest, u16::from_le_bytes),
        ([0xfe, 0xff, rest @ ..], _) => utf16(rest, u16::from_be_bytes),
        (_, Some(1)) => utf16(bytes, u16::from_le_bytes),
        (_, Some(0)) => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    }
}

fn utf8(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    std::str::from_utf8(bytes).map(Cow::Borrowed).map_err(|error| {
        let (valid, rest) = bytes.split_at(error.valid_up_to());
        refusal(&String::from_utf8_lossy(valid), &format!("the byte 0x{:02X} is not UTF-8", rest[0]))
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, Error> {
    let mut text = String::with_capacity(bytes.len() / 2);
    for c in char::decode_utf16(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]))) {
        text.push(c.map_err(|_| refusal(&text, "half of a UTF-16 surrogate pair is missing"))?);
    }
    if bytes.len() % 2 == 1 {
        return Err(refusal(&text, "the text ends in the middle of a UTF-16 character"));
    }
    Ok(text.into())
}

fn refusal(read: &str, message: &str) -> Error {
    Error::new(ErrorKind::Encoding, message).at(read, read.len()..read.len()).with_hint("save the file as UTF-8")
}
