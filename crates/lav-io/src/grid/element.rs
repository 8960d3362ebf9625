//! One number or text as it is stored in a binary file.

use std::borrow::Cow;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum Class {
    Signed,
    Unsigned,
    Float,
    /// Text in UTF-8, padded with zeros.
    Bytes,
    /// Text in UTF-32, likewise.
    Unicode,
    /// A count of ticks, at so many to the second. The least integer is a gap.
    Duration(f64),
    /// A duration since 1970.
    Date(f64),
}

/// How one cell is stored.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Element {
    pub(crate) class: Class,
    /// In bytes: at most 8 for an integer; 2, 4, 8, 12 or 16 for a float.
    pub(crate) size: usize,
    pub(crate) big_endian: bool,
}

impl Element {
    pub(crate) fn is_text(self) -> bool {
        matches!(self.class, Class::Bytes | Class::Unicode)
    }

    fn bits(self, bytes: &[u8]) -> u128 {
        let append = |bits: u128, &byte: &u8| bits << 8 | u128::from(byte);
        match (&bytes[..self.size], self.big_endian) {
            (&[a, b, c, d], false) => u32::from_le_bytes([a, b, c, d]).into(),
            (&[a, b, c, d, e, f, g, h], false) => {
                u64::from_le_bytes([a, b, c, d, e, f, g, h]).into()
            }
            (bytes, false) => bytes.iter().rev().fold(0, append),
            (bytes, true) => bytes.iter().fold(0, append),
        }
    }

    pub(crate) fn integer(self, bytes: &[u8]) -> i128 {
        let unused = if self.class == Class::Unsigned {
            0
        } else {
            128 - 8 * self.size
        };
        (self.bits(bytes) as i128) << unused >> unused
    }

    /// NaN for text. Times are in seconds.
    pub(crate) fn float(self, bytes: &[u8]) -> f64 {
        match (self.class, self.size) {
            (Class::Float, 8) => f64::from_bits(self.bits(bytes) as u64),
            (Class::Float, 4) => f32::from_bits(self.bits(bytes) as u32).into(),
            (Class::Float, 2) => half(self.bits(bytes) as u16),
            (Class::Float, _) => extended(self.bits(bytes)),
            (Class::Signed | Class::Unsigned, _) => self.integer(bytes) as f64,
            (Class::Bytes | Class::Unicode, _) => f64::NAN,
            (Class::Duration(rate) | Class::Date(rate), _) => match self.integer(bytes) as i64 {
                i64::MIN => f64::NAN,
                ticks if rate < 1.0 => ticks as f64 * rate.recip().round(),
                ticks => ticks as f64 / rate,
            },
        }
    }

    /// The cell as the user would see it.
    pub(crate) fn text(self, bytes: &[u8]) -> Cow<'_, str> {
        let bytes = &bytes[..self.size];
        match (self.class, self.size) {
            (Class::Bytes, _) => {
                let text = bytes.split(|&byte| byte == 0).next().unwrap_or_default();
                String::from_utf8_lossy(text.trim_ascii())
            }
            (Class::Unicode, _) => {
                let codes = bytes
                    .chunks_exact(4)
                    .map(|unit| Self { size: 4, ..self }.bits(unit));
                let letter = |code| char::from_u32(code as u32).unwrap_or('\u{fffd}');
                let text: String = codes.take_while(|&code| code != 0).map(letter).collect();
                text.trim().to_owned().into()
            }
            (Class::Signed | Class::Unsigned, _) => self.integer(bytes).to_string().into(),
            (Class::Float, 4) => format!("{:?}", self.float(bytes) as f32).into(),
            _ => format!("{:?}", self.float(bytes)).into(),
        }
    }
}

/// IEEE binary16.
fn half(bits: u16) -> f64 {
    let (exponent, fraction) = (i32::from(bits >> 10 & 0x1f), f64::from(bits & 0x3ff));
    let size = match exponent {
        0 => fraction * 2_f64.powi(-24),
        31 if fraction == 0.0 => f64::INFINITY,
        31 => f64::NAN,
        _ => (1024.0 + fraction) * 2_f64.powi(exponent - 25),
    };
    if bits >> 15 == 0 { size } else { -size }
}

/// The 80-bit `long double` of x86, whose leading bit is stored. NaN if that bit is wrong, as it
/// is for half of all numbers in the 128-bit format that other processors store under the same name.
fn extended(bits: u128) -> f64 {
    let (mantissa, exponent) = (bits as u64, (bits >> 64) as i32 & 0x7fff);
    if (mantissa >> 63 == 1) != (exponent != 0) {
        return f64::NAN;
    }
    let power = exponent - 16383;
    let size =
        mantissa as f64 * 2_f64.powi(-63) * 2_f64.powi(power / 2) * 2_f64.powi(power - power / 2);
    if bits >> 79 & 1 == 0 { size } else { -size }
}
