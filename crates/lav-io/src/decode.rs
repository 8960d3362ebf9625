//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use lav_core::{Error, Result, ensure};

use crate::format::{self, Container};
use crate::limits;

/// Bytes looked at to recognise UTF-16 that has no byte-order mark.
const PROBE: usize = 4096;

/// The text of a file, with `\n` for every kind of line end and without byte-order marks.
///
/// UTF-8, UTF-16 and UTF-32 are recognised. Anything else is read as Windows-1252: legacy code
/// pages agree on digits and signs, so a wrong guess can garble a name but never a number.
pub fn decode(bytes: &[u8]) -> Result<String> {
    match Container::of(bytes) {
        Container::Text => {}
        Container::Foreign(what) => return Err(format::refusal(what)),
        _ => return Err(Error::Invalid("this is a binary file, not text".into())),
    }
    let text = match bytes {
        [0xff, 0xfe, 0, 0, ..] => utf32(bytes, u32::from_le_bytes)?.into(),
        [0, 0, 0xfe, 0xff, ..] => utf32(bytes, u32::from_be_bytes)?.into(),
        _ => match (utf16_order(bytes), std::str::from_utf8(bytes)) {
            (Some(order), _) => {
                ensure!(
                    bytes.len().is_multiple_of(2),
                    "the UTF-16 text is cut short"
                );
                order.decode_without_bom_handling(bytes).0
            }
            (None, Ok(text)) => text.into(),
            (None, Err(_)) => WINDOWS_1252.decode(bytes).0,
        },
    };
    // DOS ends a file with Ctrl-Z, and some loggers pad one with zeros.
    normalize(text.trim_end_matches(['\x1a', '\0']))
}

/// [`decode`] for bytes that are no longer needed: plain ASCII is not copied.
pub(crate) fn decode_owned(bytes: Cow<'_, [u8]>) -> Result<String> {
    // Without an early exit inside a chunk, the test takes vector instructions.
    let all_plain = |chunk: &[u8]| chunk.iter().fold(true, |all, &byte| all & is_plain(byte));
    match bytes {
        Cow::Owned(bytes) if bytes.chunks(PROBE).all(all_plain) => {
            String::from_utf8(bytes).map_err(|error| Error::Invalid(error.to_string()))
        }
        bytes => decode(&bytes),
    }
}

fn is_plain(byte: u8) -> bool {
    matches!(byte, b' '..=b'~' | b'\n' | b'\t')
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Result<String> {
    let (units, rest) = bytes.as_chunks();
    let text: Option<String> = units.iter().map(|&u| char::from_u32(unit(u))).collect();
    text.filter(|_| rest.is_empty())
        .ok_or_else(|| Error::Invalid("the UTF-32 text is damaged".into()))
}

/// The byte order, if marked or if every other byte is mostly zero, as it is for digits.
fn utf16_order(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes[..bytes.len().min(PROBE)].as_chunks::<2>().0;
    let mostly = |high: usize| {
        let narrow = |pair: &&[u8; 2]| pair[high] == 0 && pair[1 - high] != 0;
        2 * pairs.iter().filter(narrow).count() > pairs.len()
    };
    match bytes {
        [0xff, 0xfe, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] => Some(UTF_16BE),
        _ if mostly(1) => Some(UTF_16LE),
        _ if mostly(0) => Some(UTF_16BE),
        _ => None,
    }
}

fn normalize(mut rest: &str) -> Result<String> {
    let mut bytes = Vec::new();
    limits::reserve(&mut bytes, rest.len())?;
    while let Some(at) = rest.bytes().position(|byte| !is_plain(byte)) {
        let (plain, tail) = rest.split_at(at);
        bytes.extend_from_slice(plain.as_bytes());
        let c = tail.chars().next().unwrap_or_default();
        rest = &tail[c.len_utf8()..];
        match c {
            // Text mode on Windows turns a written \r\n into \r\r\n.
            '\r' if rest.starts_with('\n') || rest.starts_with("\r\n") => {}
            '\r' | '\x0b' | '\x0c' | '\u{85}' | '\u{2028}' | '\u{2029}' => bytes.push(b'\n'),
            // Invisible marks, left by joining files or by copying from a web page.
            '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' => {}
            _ if c.is_ascii_control() => {
                let line = 1 + bytes.iter().filter(|&&b| b == b'\n').count();
                return Err(Error::Invalid(format!(
                    "line {line} holds the control character {:#04x}: this is not a text file",
                    u32::from(c)
                )));
            }
            _ => bytes.extend_from_slice(&tail.as_bytes()[..c.len_utf8()]),
        }
    }
    bytes.extend_from_slice(rest.as_bytes());
    String::from_utf8(bytes).map_err(|error| Error::Invalid(error.to_string()))
}
