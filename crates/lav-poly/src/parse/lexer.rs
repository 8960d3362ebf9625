//! Text to tokens, each with its line and column.

use std::fmt;

use lav_core::{Error, Result};

use super::names::{continues_name, starts_name};
use super::number::quoted;

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// Names that would silently become variables if `sin(x)` were read as a product.
const FUNCTIONS: [&str; 20] = [
    "sin", "cos", "tan", "cot", "asin", "acos", "atan", "arcsin", "arccos", "arctan", "sinh",
    "cosh", "tanh", "exp", "log", "ln", "sqrt", "abs", "conj", "pow",
];

/// A position in the text, counted from 1 in characters.
#[derive(Debug, Clone, Copy)]
pub(super) struct Place {
    pub(super) line: usize,
    pub(super) column: usize,
}

impl Place {
    pub(super) fn error(self, message: impl Into<String>) -> Error {
        Error::Invalid(message.into()).at(self)
    }
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}, column {}", self.line, self.column)
    }
}

#[derive(Debug, Clone, PartialEq)]
pub(super) enum Kind {
    Number(String),
    Name(String),
    /// `sqrt(-1)`: the imaginary unit when its letters name variables.
    Unit,
    /// The name of an elementary function, before its bracket.
    Function(String),
    /// An operator, a bracket or punctuation, in its ASCII form.
    Sign(char),
    /// Text that cannot be read, with the reason. It is an error only where a polynomial needs it,
    /// since PHCpack's files end in free text.
    Fault(String),
}

#[derive(Debug, Clone)]
pub(super) struct Token {
    pub(super) kind: Kind,
    pub(super) place: Place,
}

impl Token {
    /// Whether this is one of the given signs.
    pub(super) fn is(&self, signs: &str) -> bool {
        matches!(self.kind, Kind::Sign(c) if signs.contains(c))
    }

    pub(super) fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Name(name) => Some(name),
            _ => None,
        }
    }

    pub(super) fn unexpected<T>(&self, wanted: &str) -> Result<T> {
        let found = match &self.kind {
            Kind::Fault(reason) => return Err(self.place.error(reason)),
            Kind::Function(word) => {
                return Err(self.place.error(format!(
                    "`{word}` is not a polynomial operation; write a constant as a decimal"
                )));
            }
            Kind::Number(text) | Kind::Name(text) => quoted(text),
            Kind::Unit => quoted("sqrt(-1)"),
            Kind::Sign(c) => format!("`{c}`"),
        };
        Err(self
            .place
            .error(format!("expected {wanted}, found {found}")))
    }
}

pub(super) fn tokens(text: &str) -> Vec<Token> {
    let text = text.trim_start_matches('\u{feff}');
    let mut tokens: Vec<Token> = Vec::new();
    for (line, content) in (1..).zip(text.lines().flat_map(|line| line.split('\r'))) {
        let (mut rest, mut column) = (content, 1);
        while let Some(first) = rest.chars().next() {
            if first == '#' || first == '%' || is_slash_comment(content, rest) {
                break;
            }
            let place = Place { line, column };
            let mut length = first.len_utf8();
            if SUPERSCRIPTS.contains(&first) {
                length = run(rest, |c| SUPERSCRIPTS.contains(&c));
                let digit = |c| {
                    SUPERSCRIPTS
                        .iter()
                        .position(|&s| s == c)
                        .map(|d| d.to_string())
                };
                let digits = rest[..length].chars().filter_map(digit).collect();
                tokens.extend(
                    [Kind::Sign('^'), Kind::Number(digits)].map(|kind| Token { kind, place }),
                );
            } else if !first.is_whitespace() {
                let kind;
                (kind, length) = scan(rest, first, tokens.last().is_some_and(|t| t.is("^")));
                tokens.push(Token { kind, place });
            }
            column += rest[..length].chars().count();
            rest = &rest[length..];
        }
    }
    tokens
}

/// `//` opens a comment, except directly between an operand and a digit, as in Julia's `1//2`.
fn is_slash_comment(line: &str, rest: &str) -> bool {
    rest.strip_prefix("//").is_some_and(|after| {
        let before = &line[..line.len() - rest.len()];
        !(starts_with_digit(after) && before.ends_with(|c| continues_name(c) || c == ')'))
    })
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_digit())
}

/// The length of the longest prefix whose characters all pass.
fn run(text: &str, passes: impl Fn(char) -> bool) -> usize {
    text.find(|c| !passes(c)).unwrap_or(text.len())
}

/// The token at the start of `text`, and its length in bytes.
fn scan(text: &str, first: char, is_exponent: bool) -> (Kind, usize) {
    if starts_name(first) {
        return name(text);
    }
    if starts_with_digit(text.strip_prefix('.').unwrap_or(text)) {
        return number(text, is_exponent);
    }
    let doubled = [("**", '^'), ("==", '='), ("//", '/')];
    if let Some(&(_, sign)) = doubled.iter().find(|(pair, _)| text.starts_with(pair)) {
        return (Kind::Sign(sign), 2);
    }
    let kind = match first {
        '−' | '–' => Kind::Sign('-'),
        '·' | '×' | '⋅' => Kind::Sign('*'),
        _ if "+-*/^=()[]{},;:".contains(first) => Kind::Sign(first),
        '<' | '>' | '≤' | '≥' => Kind::Fault("inequalities are not supported".into()),
        _ => Kind::Fault(format!(
            "unexpected character {}",
            quoted(&first.to_string())
        )),
    };
    (kind, first.len_utf8())
}

fn number(text: &str, is_exponent: bool) -> (Kind, usize) {
    let mut length = run(text, |c| c.is_ascii_digit() || c == '.');
    let after = &text[length..];
    if !is_exponent && after.strip_prefix(',').is_some_and(starts_with_digit) {
        let reason = "a comma between digits: write `.` for a decimal point, or a space after a separating comma";
        return (Kind::Fault(reason.into()), length + 1);
    }
    if let Some(power) = after.strip_prefix(['e', 'E']) {
        let digits = power.strip_prefix(['+', '-']).unwrap_or(power);
        if starts_with_digit(digits) {
            length = text.len() - digits.len() + run(digits, |c| c.is_ascii_digit());
        }
    }
    (Kind::Number(text[..length].into()), length)
}

fn name(text: &str) -> (Kind, usize) {
    const UNIT: &str = "sqrt(-1)";
    if text.starts_with(UNIT) {
        return (Kind::Unit, UNIT.len());
    }
    let (word, after) = text.split_at(run(text, continues_name));
    if after.starts_with(['(', '[']) && FUNCTIONS.iter().any(|f| f.eq_ignore_ascii_case(word)) {
        return (Kind::Function(word.into()), word.len());
    }
    // The indexed variables of other programs: x[1,2], x(1)(2) and x_{1,2} are all x_1_2.
    let (mut name, mut rest) = (word.to_owned(), after);
    while let Some((indices, more)) = subscript(rest) {
        name.truncate(name.trim_end_matches('_').len());
        indices
            .split(',')
            .for_each(|index| name.extend(["_", index.trim()]));
        rest = more;
    }
    (Kind::Name(name), text.len() - rest.len())
}

/// Splits `[1,2]…` into `1,2` and the rest.
fn subscript(text: &str) -> Option<(&str, &str)> {
    let inside = text.strip_prefix(['(', '[', '{'])?;
    let (indices, rest) = inside.split_at(run(inside, |c| c.is_ascii_digit() || ", ".contains(c)));
    let is_list = indices
        .split(',')
        .all(|index| index.trim().parse::<u32>().is_ok());
    Some((indices, rest.strip_prefix(closing(text.chars().next()?))?)).filter(|_| is_list)
}

/// The bracket that closes `open`.
pub(super) fn closing(open: char) -> char {
    match open {
        '(' => ')',
        '[' => ']',
        _ => '}',
    }
}
