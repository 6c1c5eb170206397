//! From the bytes of a file to text.

use crate::syntax::{Error, ErrorKind};
use std::borrow::Cow;
use std::cmp::Ordering;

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
    match bytes {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, ..] => {
            Err(refusal("", "the text is UTF-32, or not text at all"))
        }
        [0xef, 0xbb, 0xbf, rest @ ..] => utf8(rest),
        [0xff, 0xfe, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xfe, 0xff, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => unmarked(bytes),
    }
}

/// No formula holds a NUL, whereas UTF-16 has one in each ASCII character. But so has `∀`, on the other
/// side; so the byte order is the one in which more of the text is what formulas are made of.
fn unmarked(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    let likely = |unit: fn([u8; 2]) -> u16| {
        let units = bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]));
        // ASCII counts most, since two of its characters in a row can look like a symbol.
        units.fold((0, 0), |(ascii, symbols), unit| match unit {
            0x09..=0x0d | 0x20..=0x7e | 0xac => (ascii + 1, symbols),
            0x2190..=0x22ff | 0x25a0..=0x25ff | 0x27e8..=0x27ff => (ascii, symbols + 1),
            _ => (ascii, symbols),
        })
    };
    let as_utf8 = utf8(bytes);
    if as_utf8.is_ok() && !bytes.contains(&0) {
        return as_utf8;
    }
    let [little, big] = [likely(u16::from_le_bytes), likely(u16::from_be_bytes)];
    let share = |(ascii, symbols): (usize, usize)| ascii + symbols;
    let starts_with_nul = bytes.iter().take(2).any(|&byte| byte == 0);
    let is_utf16 = |counts: (usize, usize)| {
        starts_with_nul || 8 * counts.0 > bytes.len() || 2 * share(counts) == bytes.len()
    };
    match share(little).cmp(&share(big)) {
        Ordering::Greater if is_utf16(little) => utf16(bytes, u16::from_le_bytes),
        Ordering::Less if is_utf16(big) => utf16(bytes, u16::from_be_bytes),
        Ordering::Equal if starts_with_nul => Err(refusal(
            "",
            "the text is UTF-16, but its byte order cannot be told",
        )),
        _ => as_utf8,
    }
}

fn utf8(bytes: &[u8]) -> Result<Cow<'_, str>, Error> {
    std::str::from_utf8(bytes)
        .map(Cow::Borrowed)
        .map_err(|error| {
            let (valid, rest) = bytes.split_at(error.valid_up_to());
            refusal(
                &String::from_utf8_lossy(valid),
                &format!("the byte 0x{:02X} is not UTF-8", rest[0]),
            )
        })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<Cow<'static, str>, Error> {
    let mut text = String::with_capacity(bytes.len() / 2);
    for c in char::decode_utf16(bytes.chunks_exact(2).map(|pair| unit([pair[0], pair[1]]))) {
        text.push(c.map_err(|_| refusal(&text, "half of a UTF-16 surrogate pair is missing"))?);
    }
    if bytes.len() % 2 == 1 {
        return Err(refusal(
            &text,
            "the text ends in the middle of a UTF-16 character",
        ));
    }
    Ok(text.into())
}

fn refusal(read: &str, message: &str) -> Error {
    Error::new(ErrorKind::Encoding, message)
        .at(read, read.len()..read.len())
        .with_hint("save the file as UTF-8")
}
