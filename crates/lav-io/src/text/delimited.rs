//! Lines split at commas, semicolons, tabs, bars, ampersands or blanks.
//!
//! The separator is the one under which most digits belong to numbers: `1,5;2,5` has four such digits
//! when split at the semicolon, and two when split at the commas.

use std::ops::Range;

use lav_core::Result;

use super::is_comment;
use super::table::{Cells, Origin, Table};
use crate::grid::number;

/// In order of preference. A space stands for any run of blanks.
const SEPARATORS: [u8; 6] = *b"\t;,|& ";

/// Bytes tried at each end of the text. The far end counts because a header or a preamble can
/// fill the near one.
const PROBE: usize = 1 << 15;

pub(super) fn read(text: String) -> Result<Table> {
    let (separator, note) = match declared(&text) {
        Some(separator) => (separator, None),
        None => match sniff(&text)? {
            b',' => settle_commas(&text),
            separator => (separator, None),
        },
    };
    let cells = split(&text, separator)?;
    let mut table = Table::new(text, cells, Origin::Delimited(separator));
    table.notes.extend(note);
    Ok(table)
}

/// The separator of a file in which commas separate at least some numbers.
///
/// In `10,100, 15` the first comma could also lie within a number. All the rows decide: it does if
/// every number has one, as in `1,5, 2,5`, or if only then the rows are of one length.
fn settle_commas(text: &str) -> (u8, Option<String>) {
    let is_numeric = |word: &str| number::kind(word).is_number();
    let (mut lengths, mut first) = ([None; 2], None);
    let (mut is_even, mut tight, mut total, mut rows, mut tight_rows) = ([true; 2], 0, 0, 0, 0);
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !is_comment(line)) {
        let words = || {
            line.split_whitespace()
                .map(|word| word.trim_end_matches([',', ';']))
        };
        if words().nth(1).is_none() || !words().all(is_numeric) {
            // Only titles and names may come before the rows that could be read both ways.
            match line.split(',').any(|cell| is_numeric(cell.trim())) {
                true => return (b',', None),
                false => continue,
            }
        }
        let (count, inner) = (
            words().count(),
            words().filter(|word| word.contains(',')).count(),
        );
        let commas = words().map(|word| word.split(',').count()).sum();
        for (way, length) in [commas, count].into_iter().enumerate() {
            is_even[way] &= *lengths[way].get_or_insert(length) == length;
        }
        (tight, total, rows) = (tight + inner, total + count, rows + 1);
        tight_rows += usize::from(inner > 0);
        first = first.or((inner > 0).then_some((number, commas)));
    }
    match (first, is_even) {
        (Some(_), [by_commas, true]) if tight == total || !by_commas && 2 * tight_rows > rows => {
            (b' ', None)
        }
        (Some((line, values)), [true, true]) => (
            b',',
            Some(format!(
                "every comma is read as a separator, so line {line} has {values} values"
            )),
        ),
        _ => (b',', None),
    }
}

/// The separator named by Excel's first line `sep=;`.
fn declared(text: &str) -> Option<u8> {
    match text.lines().next()?.trim_matches('"').as_bytes() {
        [b's', b'e', b'p', b'=', separator] => Some(*separator),
        _ => None,
    }
}

fn sniff(text: &str) -> Result<u8> {
    let boundary = |at| (0..=at).rfind(|&at| text.is_char_boundary(at)).unwrap_or(0);
    let head = &text[..boundary(text.len().min(PROBE))];
    let tail = &text[boundary(text.len().saturating_sub(PROBE)).max(head.len())..];
    let mut best = (b' ', (0, true));
    for separator in SEPARATORS {
        let cells = split(head, separator)?;
        // `1,2 mm` is not 1.2 and a label.
        let least = if separator == b' ' { 2 } else { 1 };
        let score =
            cells.numeric_digits(head, least) + split(tail, separator)?.numeric_digits(tail, least);
        // Tabs that only align columns come in runs of unequal length.
        let mut lengths = cells.rows.iter().rev().skip(1).map(|row| row.len);
        let first = lengths.next();
        let is_even = separator != b'\t' || !head.contains("\t\t") || {
            let (same, other): (Vec<_>, Vec<_>) = lengths.partition(|&len| Some(len) == first);
            other.is_empty() || same.len() > 10 * other.len()
        };
        if (score, is_even) > best.1 {
            best = (separator, (score, is_even));
        }
    }
    Ok(best.0)
}

pub(super) fn split(text: &str, separator: u8) -> Result<Cells> {
    let mut cells = Cells::default();
    let (mut at, mut line) = (0, 1);
    while at < text.len() {
        let mut end = line_end(text, at);
        if !(is_comment(&text[at..end]) || at == 0 && declared(text).is_some()) {
            let first_end = end;
            end = split_row(text, at..end, separator, &mut cells)?;
            cells.end_row(line)?;
            line += text[first_end..end].matches('\n').count();
        }
        line += 1;
        at = end + 1;
    }
    Ok(cells)
}

fn line_end(text: &str, from: usize) -> usize {
    text[from..].find('\n').map_or(text.len(), |at| from + at)
}

/// Adds the cells of the row that starts on `line`, and returns where its last line ends.
fn split_row(text: &str, line: Range<usize>, separator: u8, cells: &mut Cells) -> Result<usize> {
    let blanks = separator == b' ';
    let is_separator = |c: char| c == char::from(separator) || blanks && c.is_whitespace();
    let is_padding = |c: char| c.is_whitespace() && (blanks || !is_separator(c));
    let (mut at, mut end) = (line.start, line.end);
    let mut stop = at + content(&text[line], separator).len();
    loop {
        at = stop - text[at..stop].trim_start_matches(is_padding).len();
        let length = match blanks {
            true => text[at..stop].find(char::is_whitespace),
            false => text[at..stop].find(char::from(separator)),
        };
        let mut next = length.map_or(stop, |length| at + length);
        let mut cell = at..next;
        if let Some(close) = closing_quote(text, at) {
            let rest = text[close + 1..].trim_start_matches(|c| c == ' ' && !blanks);
            if rest
                .chars()
                .next()
                .is_none_or(|c| c == '\n' || is_separator(c))
            {
                (cell, next) = (at + 1..close, text.len() - rest.len());
                if next > stop {
                    // The quotes hid a line end, or what looked like a comment.
                    end = line_end(text, next);
                    stop = end;
                }
            }
        } else if blanks {
            cell.end = at + text[at..next].trim_end_matches([',', ';']).len();
        }
        cells.push(text, cell)?;
        match text[next..stop].chars().next() {
            Some(c) => at = next + c.len_utf8(),
            None => return Ok(end),
        }
    }
}

/// A line without the comment or the terminator of a MATLAB or LaTeX row that may end it.
fn content(line: &str, separator: u8) -> &str {
    let comment = line.match_indices('#').map(|(at, _)| at).find(|&at| {
        let (before, after) = (&line[..at], &line[at + 1..]);
        // `sample #3` is a label and `#N/A` a value.
        let follows_number = before.trim_end().ends_with(|c: char| c.is_ascii_digit());
        before.ends_with([' ', '\t'])
            && (after.starts_with(' ')
                || follows_number && !before.ends_with(char::from(separator)))
    });
    let line = &line[..comment.unwrap_or(line.len())];
    let line = line.trim_end_matches(|c| c == ' ' || c == '\t' && separator != b'\t');
    match separator {
        b',' => line.trim_end_matches(';'),
        b'&' => line.trim_end_matches("\\\\"),
        _ => line,
    }
}

/// Where the quotation that opens at `open` closes, if one does. `""` stands for a quote.
fn closing_quote(text: &str, open: usize) -> Option<usize> {
    let mut rest = text[open..].strip_prefix('"')?;
    loop {
        rest = rest.split_once('"')?.1;
        match rest.strip_prefix('"') {
            Some(after) => rest = after,
            None => return Some(text.len() - rest.len() - 1),
        }
    }
}
