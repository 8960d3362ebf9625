//! Matrices pasted from Julia, MATLAB, Python, Mathematica, Macaulay2 or JSON.
//!
//! The outermost list with several members is the list of points. Where there is only one list,
//! as in `[1 2; 3 4]`, its rows end at semicolons and line ends.

use std::ops::Range;

use lav_core::{Error, Result, ensure};

use super::is_comment;
use super::table::{Cells, Origin, Table};
use crate::grid::quote;
use crate::limits::{self, MAX_NESTING};

const OPENERS: [char; 3] = ['[', '{', '('];
const CLOSERS: [char; 3] = [']', '}', ')'];

/// Names that build a container, compared in lower case and without a module or a size in bits.
const CONSTRUCTORS: &[&str] = &[
    "array", "asarray", "matrix", "vector", "tensor", "list", "float", "int", "bigint", "bigfloat",
    "rational", "real", "any",
];

/// Names that wrap one number, as in `np.float64(0.5)` and `Fraction(1, 3)`.
const SCALARS: &[&str] = &[
    "float", "int", "integer", "fraction", "rational", "decimal", "mpf",
];

/// Sage's first argument in `matrix(QQ, …)`.
const RINGS: &[&str] = &["ZZ", "QQ", "RR", "RDF"];

/// Whether the first line with content opens a matrix, perhaps after `name =`.
pub(super) fn is_matrix(text: &str) -> bool {
    body_start(text).is_some()
}

fn body_start(text: &str) -> Option<usize> {
    let is_content = |line: &&str| {
        !line.trim().is_empty() && !is_comment(line) && !line.trim_end().ends_with(':')
    };
    let line = text.lines().find(is_content)?;
    let offset = line.as_ptr().addr() - text.as_ptr().addr();
    let is_name = |name: &str| {
        name.chars()
            .all(|c| c.is_alphanumeric() || "_: ".contains(c))
    };
    let start = match line.split_once('=') {
        Some((name, _)) if is_name(name) => offset + name.len() + 1,
        _ => offset,
    };
    // Only a name can stand before the first bracket, so a table is given up at its first row.
    let is_in_name = |c: char| c.is_alphanumeric() || c.is_whitespace() || "._".contains(c);
    let rest = text[start..].trim_start_matches(is_in_name);
    let name = &text[start..text.len() - rest.len()];
    if !rest.starts_with(OPENERS) {
        return None;
    }
    // `[,1] [,2]` heads a matrix printed by R, and `[mm]` or `(a)` a table.
    let first = rest.trim_start_matches(|c: char| OPENERS.contains(&c) || c.is_whitespace());
    let is_word = |text: &str| !text.contains(OPENERS) && !text.contains(char::is_numeric);
    let heads_table = first.starts_with(',')
        || first.starts_with(char::is_alphabetic)
            && first.split(CLOSERS).next().is_some_and(is_word);
    (is_among(name.trim(), CONSTRUCTORS) || name.trim().is_empty() && !heads_table).then_some(start)
}

fn is_among(name: &str, names: &[&str]) -> bool {
    let (module, name) = name.rsplit_once('.').unwrap_or(("", name));
    let name = name.trim_end_matches(char::is_numeric);
    module.chars().all(char::is_alphabetic) && names.iter().any(|n| n.eq_ignore_ascii_case(name))
}

/// One number, and what lies between it and the one before.
struct Entry {
    span: Range<u32>,
    line: u32,
    /// The least depth of brackets passed through.
    gap: u8,
    /// Whether a semicolon or a line end was passed.
    after_break: bool,
}

pub(super) fn read(mut text: String) -> Result<Table> {
    let (entries, depth) = Scanner::new(&text).run()?;
    let outer = entries
        .iter()
        .skip(1)
        .map(|entry| entry.gap)
        .min()
        .unwrap_or(depth);
    let mut cells = Cells::default();
    let mut line = 0;
    for entry in &entries {
        if entry.gap <= outer && (outer < depth || entry.after_break) {
            cells.end_row(line)?;
        }
        if cells.open_len() == 0 {
            line = entry.line as usize;
        }
        let span = entry.span.start as usize..entry.span.end as usize;
        // What is left of `Fraction(1, 3)`.
        if let Some(comma) = text[span.clone()].find(',') {
            let comma = span.start + comma;
            text.replace_range(comma..=comma, "/");
        }
        cells.push(&text, span)?;
    }
    cells.end_row(line)?;
    let mut table = Table::new(text, cells, Origin::Brackets);
    if entries
        .iter()
        .any(|entry| outer < entry.gap && entry.gap < depth)
    {
        let note =
            "each member of the list is itself a matrix, and is read row by row as one point";
        table.notes.push(note.into());
    }
    Ok(table)
}

struct Scanner<'a> {
    text: &'a str,
    at: usize,
    line: u32,
    /// The closers awaited, each with the line of its opener.
    open: Vec<(char, u32)>,
    entries: Vec<Entry>,
    /// The depth of brackets at which the numbers stand.
    depth: u8,
    gap: u8,
    after_break: bool,
    has_semicolon: bool,
}

impl<'a> Scanner<'a> {
    fn new(text: &'a str) -> Self {
        let at = body_start(text).unwrap_or(0);
        Self {
            text,
            at,
            line: 1 + text[..at].matches('\n').count() as u32,
            open: Vec::new(),
            entries: Vec::new(),
            depth: 0,
            gap: 0,
            after_break: false,
            has_semicolon: false,
        }
    }

    fn run(mut self) -> Result<(Vec<Entry>, u8)> {
        while let Some(c) = self.text[self.at..].chars().next() {
            self.step(c)
                .map_err(|error| error.at(format_args!("line {}", self.line)))?;
        }
        if let Some((closer, line)) = self.open.last() {
            return Err(Error::Invalid(format!(
                "line {line}: a bracket is opened, but the file ends before its `{closer}`"
            )));
        }
        let is_nested = self
            .entries
            .iter()
            .skip(1)
            .any(|entry| entry.gap < self.depth);
        ensure!(
            !(self.has_semicolon && is_nested),
            "the file holds several matrices; keep one, with a point in each row"
        );
        Ok((self.entries, self.depth))
    }

    fn step(&mut self, c: char) -> Result<()> {
        let rest = &self.text[self.at..];
        if c == '#'
            || c == '%' && self.text[..self.at].ends_with(char::is_whitespace)
            || ["```", "~~~"].iter().any(|fence| rest.starts_with(fence))
        {
            self.at += rest.find('\n').unwrap_or(rest.len());
            return Ok(());
        }
        if let Some(i) = OPENERS.iter().position(|&opener| opener == c) {
            if self.open.len() == MAX_NESTING {
                return Err(Error::TooLarge(format!(
                    "brackets are nested more than {MAX_NESTING} deep, which is the limit"
                )));
            }
            self.open.push((CLOSERS[i], self.line));
        } else if CLOSERS.contains(&c) {
            let awaited = self.open.pop().map(|(closer, _)| closer);
            ensure!(awaited == Some(c), "`{c}` closes no bracket");
            self.gap = self.gap.min(self.open.len() as u8);
        } else if c == ';' || c == '\n' {
            self.after_break = true;
            self.has_semicolon |= c == ';' && self.open.len() as u8 == self.depth;
            self.line += u32::from(c == '\n');
        } else if !ends_word(c) {
            return self.word();
        }
        self.at += c.len_utf8();
        Ok(())
    }

    fn word(&mut self) -> Result<()> {
        let (start, rest) = (self.at, &self.text[self.at..]);
        let (word, after) = rest.split_at(rest.find(ends_word).unwrap_or(rest.len()));
        self.at += word.len();
        if is_among(word, SCALARS) && after.starts_with('(') {
            let inner = after[1..]
                .split([')', '(', '[', '\n'])
                .next()
                .unwrap_or_default();
            ensure!(
                after[1 + inner.len()..].starts_with(')'),
                "{} is not a number",
                quote(rest)
            );
            let span = self.at + 1..self.at + 1 + inner.len();
            self.at = span.end + 1;
            return self.entry(span);
        }
        if word.starts_with("dtype=") || RINGS.contains(&word) {
            return Ok(());
        }
        // The brace ends a type, as in Julia's `Rational{Int64}[…]`.
        let is_called = after.trim_start().starts_with(OPENERS) || after.starts_with('}');
        if is_among(word, CONSTRUCTORS) && is_called {
            return Ok(());
        }
        ensure!(
            !super::layout::is_ellipsis(word),
            "{}",
            super::layout::ABBREVIATED
        );
        let is_function_or_key = (after.starts_with(OPENERS) || after.starts_with(':'))
            && word.ends_with(|c: char| c.is_alphabetic() || c == '"');
        ensure!(
            !is_function_or_key,
            "{} is not a number; a pasted matrix is a list of lists of plain numbers",
            quote(word)
        );
        ensure!(
            !self.open.is_empty(),
            "{} stands outside the matrix{}",
            quote(word),
            if word == "'" {
                "; remove it and pass --transpose"
            } else {
                ""
            }
        );
        let quotes = usize::from(word.len() > 1 && word.starts_with('"') && word.ends_with('"'));
        self.entry(start + quotes..self.at - quotes)
    }

    fn entry(&mut self, span: Range<usize>) -> Result<()> {
        let depth = self.open.len() as u8;
        ensure!(
            self.entries.is_empty() || depth == self.depth,
            "{} is inside {depth} pairs of brackets, but the first number is inside {}",
            quote(&self.text[span]),
            self.depth
        );
        limits::reserve_cells(&mut self.entries, 1)?;
        self.entries.push(Entry {
            span: span.start as u32..span.end as u32,
            line: self.line,
            gap: self.gap,
            after_break: self.after_break,
        });
        (self.depth, self.gap, self.after_break) = (depth, depth, false);
        Ok(())
    }
}

/// The colon is for homogeneous coordinates, `[1 : 2 : 3]`.
fn ends_word(c: char) -> bool {
    c.is_whitespace() || ",;:#".contains(c) || OPENERS.contains(&c) || CLOSERS.contains(&c)
}
