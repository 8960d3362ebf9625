//! The SYSTEM format, and the input files of PHCpack, Bertini and msolve.

mod bertini;
mod declare;
mod expand;
mod expression;
mod file;
mod irrational;
mod layout;
mod lexer;
mod msolve;
pub(crate) mod names;
mod number;

use lav_core::{Result, ensure};

use crate::{Exact, System};
use declare::{assemble, declared, inferred, limit_variables, name_list, occurring};
use expression::{Scope, UNITS};

pub use file::{SystemFile, VariableGroup};
pub use names::identifiers;
pub use number::parse_rational;

impl System<Exact> {
    /// Reads polynomials, one per line, or an input file of PHCpack, Bertini or msolve.
    ///
    /// - Equations also end at `;` or `,`, and may have a right side after `=`. Comments start
    ///   with `#`, `%` or `//`. Powers are `^` or `**`; `2x` and `(x+1)(x-1)` are products.
    /// - Decimals and fractions are read exactly. `I`, `i`, `im`, `ii` and `sqrt(-1)` are the
    ///   imaginary unit, unless they are declared as variables.
    /// - Variables are in natural order (`x2` before `x10`) unless a first line `variables: x y z`
    ///   declares them. Without one, `i` or `I` is a variable only if it has an exponent or the
    ///   letter before or after it is a variable too.
    /// - An equation that cancels is kept, as the zero polynomial.
    /// - Bertini's parameters and products of projective spaces need [`SystemFile::parse`].
    ///
    /// Errors give the line and column. The limits are 200 levels of nesting, degree 10,000,
    /// 2,000 variables, coefficients within the range of `f64`, and two million products of terms
    /// in expanding brackets.
    ///
    /// ```
    /// use lav_poly::System;
    ///
    /// let system = System::parse("x10 = 0.5(x2 + 1)**2")?;
    /// assert_eq!(system.to_string(), "variables: x2 x10\n-1/2*x2^2 - x2 + x10 - 1/2\n");
    /// # Ok::<(), lav_core::Error>(())
    /// ```
    pub fn parse(text: &str) -> Result<Self> {
        read(text, None)?.into_system()
    }

    /// Like [`parse`](Self::parse), over the given variables in the given order.
    ///
    /// Any variables that the text declares must be among them.
    pub fn parse_with(text: &str, variables: &[impl AsRef<str>]) -> Result<Self> {
        let variables: Vec<_> = variables.iter().map(|v| v.as_ref().to_owned()).collect();
        read(text, Some(&variables))?.into_system()
    }
}

impl SystemFile {
    /// Reads what [`System::parse`] reads, and keeps the groups and parameters of a Bertini file.
    pub fn parse(text: &str) -> Result<Self> {
        read(text, None)
    }
}

fn read(text: &str, given: Option<&[String]>) -> Result<SystemFile> {
    let tokens = lexer::tokens(text);
    ensure!(!tokens.is_empty(), "there are no polynomials");
    let msolve = msolve::tokens(text, &tokens).transpose()?;
    let mut notes = Vec::new();
    let (variables, equations) = if let Some(tokens) = &msolve {
        let (names, equations) = msolve::parts(tokens);
        (declared(&name_list(names)?, given)?, equations)
    } else if let Some(equations) = layout::phcpack(&tokens, &mut notes) {
        let equations = equations?;
        let found = || Ok(occurring(&equations, |name| !UNITS[..2].contains(&name)));
        (
            given.map_or_else(found, |_| declared(&[], given))?,
            equations,
        )
    } else if let ([word, colon, list @ ..], body) = layout::first_line(&tokens)
        && word
            .name()
            .is_some_and(|w| w.eq_ignore_ascii_case("variables"))
        && colon.is(":")
    {
        (declared(&name_list(list)?, given)?, layout::plain(body))
    } else if bertini::recognises(&tokens) {
        return bertini::parse(&tokens, given);
    } else {
        let equations = layout::plain(&tokens);
        ensure!(!equations.is_empty(), "there are no polynomials");
        (
            given.map_or_else(|| inferred(&tokens), |_| declared(&[], given))?,
            equations,
        )
    };
    limit_variables(variables.len())?;
    let mut scope = Scope::new(&variables, tokens.len());
    let polynomials = (equations.iter()).map(|e| Ok((e[0].place, scope.equation(e)?)));
    Ok(SystemFile {
        notes,
        ..SystemFile::plain(assemble(variables, polynomials)?)
    })
}
