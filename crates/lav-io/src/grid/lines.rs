//! Reading the text formats that have one record on each line.

use lav_core::{Error, Result};

use super::number::{self, Mark};
use super::{Kind, quote};

/// A line without its comment and the blanks around it.
#[derive(Clone, Copy)]
pub(crate) struct Line<'a> {
    pub(crate) text: &'a str,
    /// Counted from 1.
    pub(crate) number: usize,
}

/// Every line, as it is.
pub(crate) fn all(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    (text.lines().zip(1..)).map(|(text, number)| Line { text, number })
}

/// The lines that hold more than blanks and a comment, which begins with `mark`.
pub(crate) fn filled(text: &str, mark: char) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = all(text).map(move |line| Line {
        text: line.text.split(mark).next().unwrap_or_default().trim(),
        ..line
    });
    lines.filter(|line| !line.text.is_empty())
}

impl<'a> Line<'a> {
    /// Whether it begins as a number does, and so is no footer.
    pub(crate) fn is_numeric(&self) -> bool {
        self.text
            .starts_with(|c: char| c.is_ascii_digit() || "+-−.".contains(c))
    }

    pub(crate) fn words(self) -> std::str::SplitWhitespace<'a> {
        self.text.split_whitespace()
    }

    /// The words, if there are `N` and all are whole numbers.
    pub(crate) fn counts<const N: usize>(self) -> Option<[usize; N]> {
        let counts: Option<Vec<_>> = self.words().take(N + 1).map(|w| w.parse().ok()).collect();
        counts?.try_into().ok()
    }

    /// One of its words as a number; NaN for `nan` and the like.
    pub(crate) fn float(self, word: &str) -> Result<f64> {
        if let Ok(value) = word.parse() {
            return Ok(value);
        }
        // None of these formats sets off thousands, but programs do write their locale's comma.
        let mark = if word.contains(',') {
            Mark::Comma
        } else {
            Mark::Point
        };
        match number::kind(word) {
            Kind::Text => Err(self.fault(&format!("{} is not a number", quote(word)))),
            _ => Ok(number::float(word, mark)),
        }
    }

    pub(crate) fn fault(self, what: &str) -> Error {
        Error::Invalid(format!("line {}: {what}", self.number))
    }

    /// The error for a line that is not `what` it should be.
    pub(crate) fn is_not(self, what: &str) -> Error {
        self.fault(&format!("{} is not {what}", quote(self.text.trim())))
    }
}

/// The error for a file that ends before it has given what its header promises.
pub(crate) fn cut_short(promised: usize, things: &str) -> Error {
    Error::Invalid(format!(
        "the file is cut short: it does not hold the {promised} {things} that its header promises"
    ))
}
