//! The ways people and programs spell a number, reduced to one.

use std::borrow::Cow;

use lav_core::Result;
use lav_poly::{Coefficient, Rational, parse_rational};

use super::Kind;

/// Which character is the decimal mark. It matters only in cells like `1,234` and `1.234`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Mark {
    #[default]
    Point,
    Comma,
}

const MISSING: &[&str] = &[
    "",
    "na",
    "n/a",
    "n.a.",
    "<na>",
    "nan",
    "-nan",
    "null",
    "none",
    "nothing",
    "missing",
    "indeterminate",
    "np.nan",
    "\\n",
    "?",
    "-",
    "--",
    "–",
    "—",
    ".",
];
const SHEET_ERRORS: &[&str] = &[
    "#N/A", "#NV", "#DIV/0!", "#VALUE!", "#WERT!", "#REF!", "#NUM!", "#NAME?", "#NULL!", "#ERROR!",
];
const INFINITE: &[&str] = &["inf", "infinity", "∞", "np.inf", "math.inf"];

/// What stands between a mantissa and its power of ten, besides `e`: Fortran, Julia's `Float32`,
/// Mathematica and print.
const EXPONENTS: &[&str] = &[
    "*^", "*10^", "×10^", "x10^", "·10^", "e", "E", "d", "D", "f",
];

/// Spaces and apostrophes that set off thousands.
const GROUPERS: [char; 5] = ['\u{a0}', '\u{202f}', '\u{2009}', '\'', '’'];

pub(crate) fn starts_with_sheet_error(text: &str) -> bool {
    SHEET_ERRORS.iter().any(|error| text.starts_with(error))
}

pub(crate) fn kind(cell: &str) -> Kind {
    let among = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(cell));
    match canonical(cell, Mark::Point) {
        Some(number) if is_digits(unsigned(&number)) => Kind::Integer,
        Some(_) => Kind::Real,
        None if among(MISSING) || among(SHEET_ERRORS) => Kind::Missing,
        None => Kind::Text,
    }
}

/// Whether text that is no number was meant as one, like `1.5 mm` or `2+3i`; a date is not.
pub(crate) fn resembles_number(text: &str) -> bool {
    let word = text.split([' ', 'T']).next().unwrap_or_default();
    let bare = text.trim_start_matches(|c| "+-−.(<>~≈$€£ ".contains(c));
    text == UNCALCULATED
        || bare.starts_with(char::is_numeric) && !word.contains(':') && !is_date(text)
}

/// What a workbook gives in place of a formula that has no value.
pub(crate) const UNCALCULATED: &str = "an uncalculated formula";

/// What a format that has a type for dates gives in place of one it cannot spell.
pub(crate) const A_DATE: &str = "a date";

/// Whether text begins with a date in figures, or with a time of day.
pub(crate) fn is_date(text: &str) -> bool {
    let word = text.split([' ', 'T']).next().unwrap_or_default();
    let has_fields = |word: &str, c| word.split(c).count() == 3 && word.split(c).all(is_digits);
    let clock = word.split('.').next().unwrap_or_default();
    text == A_DATE
        || ['-', '/', '.'].into_iter().any(|c| has_fields(word, c))
        || has_fields(clock, ':')
}

/// The nearest float; NaN if the cell is no number.
pub(crate) fn float(cell: &str, mark: Mark) -> f64 {
    let value = |number: Cow<'_, str>| match number.parse() {
        Ok(value) => Some(value),
        Err(_) => Some(parse_rational(&number).ok()?.to_complex().re),
    };
    canonical(cell, mark).and_then(value).unwrap_or(f64::NAN)
}

/// The number as it is written; `None` if it is missing or infinite.
pub(crate) fn exact(cell: &str, mark: Mark) -> Result<Option<Rational>> {
    canonical(cell, mark)
        .filter(|number| !number.ends_with("inf"))
        .map(|number| parse_rational(&number))
        .transpose()
}

/// The number as `inf`, `-inf`, an ASCII decimal like `-1.5e3`, or two of those around a `/`.
pub(crate) fn canonical(cell: &str, mark: Mark) -> Option<Cow<'_, str>> {
    if is_plain(cell) && (mark == Mark::Point || !cell.contains('.')) {
        return Some(cell.into());
    }
    let cell: String = cell.trim_matches('\'').chars().map(to_ascii).collect();
    if INFINITE
        .iter()
        .any(|word| word.eq_ignore_ascii_case(unsigned(&cell)))
    {
        return Some(if cell.starts_with('-') { "-inf" } else { "inf" }.into());
    }
    let Some((top, bottom)) = cell.split_once("//").or_else(|| cell.split_once('/')) else {
        return decimal(&cell, mark).map(Cow::Owned);
    };
    let (top, bottom) = (decimal(top.trim(), mark)?, decimal(bottom.trim(), mark)?);
    (bottom.parse() != Ok(0.0)).then(|| format!("{top}/{bottom}").into())
}

/// The decimal mark that a number shows to be in use; `None` if it could be read either way.
pub(crate) fn shown_mark(cell: &str) -> Option<Mark> {
    let number = canonical(cell, Mark::Point)?;
    if canonical(cell, Mark::Comma)?.contains('.') != number.contains('.') {
        return None;
    }
    let comma_is_last = cell.rfind(',') > cell.rfind('.');
    Some(if comma_is_last == number.contains('.') {
        Mark::Comma
    } else {
        Mark::Point
    })
}

fn to_ascii(c: char) -> char {
    match c {
        '−' | '–' | '‐' | '‑' | '‒' => '-',
        '⁄' => '/',
        // The full-width forms of East Asian keyboards lie in the order of ASCII.
        '！'..='～' => char::from((u32::from(c) - u32::from('！')) as u8 + b'!'),
        _ => c,
    }
}

fn unsigned(text: &str) -> &str {
    text.strip_prefix(['-', '+']).unwrap_or(text)
}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|b| b.is_ascii_digit())
}

/// Whether this is a decimal as C writes it.
fn is_plain(text: &str) -> bool {
    fn after_digits(text: &str) -> &str {
        &text[text.bytes().take_while(u8::is_ascii_digit).count()..]
    }
    let text = unsigned(text);
    let tail = after_digits(text);
    let rest = tail.strip_prefix('.').map_or(tail, after_digits);
    let has_digit = text.len() - rest.len() > usize::from(tail.starts_with('.'));
    let is_exponent = |rest: &str| rest.starts_with(['e', 'E']) && is_digits(unsigned(&rest[1..]));
    has_digit && (rest.is_empty() || is_exponent(rest))
}

fn decimal(text: &str, mark: Mark) -> Option<String> {
    let sign = if text.starts_with('-') { "-" } else { "" };
    let (mantissa, exponent) = split_exponent(unsigned(text));
    // Mathematica appends the precision, as in 1.5`20.
    let mantissa = match mantissa.split_once('`') {
        Some((digits, precision)) if precision.is_empty() || is_plain(precision) => digits,
        _ => mantissa,
    };
    // No one sets off thousands in front of an exponent.
    let mantissa = ungroup(mantissa, exponent.is_none().then_some(mark))?;
    let exponent = exponent.map_or(String::new(), |power| format!("e{power}"));
    let number = format!("{sign}{mantissa}{exponent}");
    (is_plain(&number) && unsigned(&mantissa) == mantissa).then_some(number)
}

fn split_exponent(text: &str) -> (&str, Option<&str>) {
    if let Some((mantissa, power)) = EXPONENTS.iter().find_map(|mark| text.split_once(mark)) {
        return (mantissa.trim_end(), Some(power));
    }
    // Fortran drops the letter when the exponent needs three digits: 0.15-100.
    match text.rfind(['-', '+']) {
        Some(at) if text.len() == at + 4 && text[..at].contains('.') => {
            (&text[..at], Some(&text[at..]))
        }
        _ => (text, None),
    }
}

/// The mantissa with a decimal point and without separators of thousands.
fn ungroup(text: &str, mark: Option<Mark>) -> Option<String> {
    let is_separator = |c: char| c == '.' || c == ',' || GROUPERS.contains(&c);
    let Some((at, last)) = text.char_indices().rfind(|&(_, c)| is_separator(c)) else {
        return Some(text.into());
    };
    let joined = |whole: &str, grouper: char| {
        let mut groups = whole.split(grouper);
        let first = groups.next().unwrap_or_default();
        let is_lead = is_digits(first) && first.len() <= 3 && !first.starts_with('0');
        (is_lead && groups.all(|group| is_digits(group) && group.len() == 3))
            .then(|| whole.replace(grouper, ""))
    };
    let (whole, fraction) = (&text[..at], &text[at + last.len_utf8()..]);
    if GROUPERS.contains(&last) || whole.contains(last) {
        return joined(text, last);
    }
    if let Some(grouper) = whole.chars().find(|&c| is_separator(c)) {
        return Some(format!("{}.{fraction}", joined(whole, grouper)?));
    }
    let groups = matches!(
        (last, mark),
        (',', Some(Mark::Point)) | ('.', Some(Mark::Comma))
    );
    match joined(text, last) {
        Some(integer) if groups => Some(integer),
        _ => (last == '.' || !fraction.is_empty()).then(|| format!("{whole}.{fraction}")),
    }
}
