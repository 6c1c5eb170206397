//! Unicode's normal forms, compiled once.

use unicode_normalization::UnicodeNormalization;

/// NFC, in which a letter with its accent is one character.
pub(super) fn composed(text: &str) -> String {
    text.nfc().collect()
}

/// NFD, in which an accent follows its letter.
pub(super) fn decomposed(text: &str) -> String {
    text.nfd().collect()
}

/// NFKC, in which subscripts, ligatures and the like are plain letters.
pub(super) fn unstyled(text: &str) -> String {
    text.nfkc().collect()
}
