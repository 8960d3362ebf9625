//! msolve's input files: a line of variables, a line with the characteristic, and polynomials that
//! end at commas wherever the lines break.

use lav_core::Result;

use super::layout::first_line;
use super::lexer::{self, Kind, Token};

/// The tokens of the text, with `;` for each comma, if it starts as msolve's files do.
pub(super) fn tokens(text: &str, plain: &[Token]) -> Option<Result<Vec<Token>>> {
    let (names, rest) = first_line(plain);
    let ([characteristic], [_, ..]) = first_line(rest) else {
        return None;
    };
    let Kind::Number(digits) = &characteristic.kind else {
        return None;
    };
    let listed = |(i, token): (usize, &Token)| match i % 2 {
        0 => token.name().is_some(),
        _ => token.is(","),
    };
    // No field has characteristic 1, so that line is an equation.
    let is_integer = digits.bytes().all(|b| b.is_ascii_digit()) && digits != "1";
    if !is_integer || !names.iter().enumerate().all(listed) {
        return None;
    }
    if digits.bytes().any(|b| b != b'0') {
        return Some(Err(characteristic.place.error(format!(
            "msolve's characteristic {digits} is not supported; only 0 means the complex numbers"
        ))));
    }
    // A comma between digits separates here, and is no decimal point.
    Some(Ok(lexer::tokens(&text.replace(',', ";"))))
}

/// The line of variables and the equations.
pub(super) fn parts(tokens: &[Token]) -> (&[Token], Vec<&[Token]>) {
    let (names, rest) = first_line(tokens);
    let equations = first_line(rest).1.split(|token| token.is(";"));
    (names, equations.filter(|e| !e.is_empty()).collect())
}
