//! Where one equation ends and the next begins, in plain text and in PHCpack's files.

use lav_core::Result;

use super::lexer::{Kind, Token};

/// Splits off the tokens of the first line.
pub(super) fn first_line(tokens: &[Token]) -> (&[Token], &[Token]) {
    tokens.split_at(tokens.partition_point(|token| token.place.line == tokens[0].place.line))
}

/// The equations of a PHCpack file, or `None` if the text is not one.
///
/// The first line counts the equations, and perhaps the variables. Whatever follows the last
/// equation (a title, solutions) is ignored, with a note if it reads as one more equation.
pub(super) fn phcpack<'a>(
    tokens: &'a [Token],
    notes: &mut Vec<String>,
) -> Option<Result<Vec<&'a [Token]>>> {
    let (header, body) = first_line(tokens);
    let count = |token: &Token| match &token.kind {
        Kind::Number(text) => text.parse::<usize>().ok(),
        _ => None,
    };
    let counts: Vec<_> = header.iter().map(count).collect::<Option<_>>()?;
    if !(1..=2).contains(&counts.len()) || !body.iter().any(|token| token.is(";")) {
        return None;
    }
    let mut pieces = body.split(|token| token.is(";"));
    let equations: Vec<_> = pieces
        .by_ref()
        .take(counts[0])
        .filter(|e| !e.is_empty())
        .collect();
    let is_equation = |piece: &[Token]| {
        let prose = |pair: &[Token]| pair[1].is(":") || pair.iter().all(|t| t.name().is_some());
        !piece.is_empty() && !piece.windows(2).any(prose)
    };
    if let (Some(piece), Some(_)) = (pieces.next(), pieces.next())
        && is_equation(piece)
    {
        notes.push(format!(
            "the count of equations is {}, so what follows from line {} on is ignored",
            counts[0], piece[0].place.line
        ));
    }
    Some(if equations.len() < counts[0] {
        Err(header[0].place.error(format!(
            "the count of equations is {}, but the file has only {}",
            counts[0],
            equations.len()
        )))
    } else {
        Ok(equations)
    })
}

fn nesting(token: &Token) -> isize {
    isize::from(token.is("([{")) - isize::from(token.is(")]}"))
}

/// The inside of `[f, g, …]` or `{f, g, …}` if that is the whole text.
fn unlisted(tokens: &[Token]) -> Option<&[Token]> {
    let end = tokens.iter().rposition(|token| !token.is(";"))?;
    let [open, inside @ .., close] = &tokens[..=end] else {
        return None;
    };
    let mut depth = 0;
    let stays_inside = inside.iter().all(|token| {
        depth += nesting(token);
        depth >= 0
    });
    let paired = open.is("[") && close.is("]") || open.is("{") && close.is("}");
    (paired && stays_inside && depth == 0).then_some(inside)
}

/// The equations of plain text: they end at `;`, `,` or the end of a line.
///
/// A line runs on inside brackets and after an operator. Where signs end the equations (in a list,
/// or if the text ends in `;`), it also runs on into a line that starts with an operator.
pub(super) fn plain(tokens: &[Token]) -> Vec<&[Token]> {
    const OPERATORS: &str = "+-*/^=";
    let list = unlisted(tokens);
    let punctuated = list.is_some() || tokens.last().is_some_and(|token| token.is(";"));
    let tokens = list.unwrap_or(tokens);
    let (mut equations, mut start, mut depth) = (Vec::new(), 0, 0);
    for (i, token) in tokens.iter().enumerate() {
        if token.is(";") || depth <= 0 && token.is(",") {
            equations.push(&tokens[start..i]);
            (start, depth) = (i + 1, 0);
        } else if i > start && depth <= 0 && token.place.line > tokens[i - 1].place.line {
            let runs_on = tokens[i - 1].is(OPERATORS) || punctuated && token.is(OPERATORS);
            if !runs_on {
                equations.push(&tokens[start..i]);
                start = i;
            }
        }
        depth += nesting(token);
    }
    equations.push(&tokens[start..]);
    equations.retain(|equation| !equation.is_empty());
    equations
}
