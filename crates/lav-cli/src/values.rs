//! Parsers for the values of flags.

use std::ops::Range;

/// Parses a finite number above zero.
pub(crate) fn positive(text: &str) -> Result<f64, String> {
    (text.parse().ok())
        .filter(|x: &f64| x.is_finite() && *x > 0.0)
        .ok_or_else(|| "a finite number above 0 is needed".into())
}

/// Parses `START..END`.
pub(crate) fn range(text: &str) -> Result<Range<u64>, &'static str> {
    (text.split_once(".."))
        .and_then(|(start, end)| Some(start.parse().ok()?..end.parse().ok()?))
        .filter(|range| range.start <= range.end)
        .ok_or("expected a range such as 0..1000")
}
