//! One equation, by recursive descent:
//!
//! ```text
//! equation = sum ["=" sum]
//! sum      = product {("+" | "-") product}
//! product  = signed {("*" | "/") signed | power}
//! signed   = {"+" | "-"} power
//! power    = atom ["^" signed]
//! atom     = number | name | "(" sum ")"
//! ```

use std::collections::HashMap;

use lav_core::{Error, Result};

use super::expand::{Expander, as_constant};
use super::irrational::Rounding;
use super::lexer::{Kind, Place, Token, closing};
use super::names::factors;
use super::number::{parse_rational, quoted};
use crate::{Exact, Polynomial, Rational};

/// The deepest nesting of brackets and exponents; it keeps the recursion within a small stack.
const MAX_NESTING: usize = 200;

/// The names of the imaginary unit, unless they name variables.
pub(super) const UNITS: [&str; 4] = ["I", "i", "im", "ii"];

type Value = Polynomial<Exact>;

/// What the names of a system stand for, and the budget that its equations share.
pub(super) struct Scope {
    nvars: usize,
    values: HashMap<String, Value>,
    expander: Expander,
    /// Without it, irrational constants are refused.
    pub(super) rounding: Option<Rounding>,
}

impl Scope {
    pub(super) fn new(variables: &[String], tokens: usize) -> Self {
        let nvars = variables.len();
        let values = (0..nvars).map(|i| (variables[i].clone(), Value::variable(nvars, i)));
        Self {
            nvars,
            values: values.collect(),
            expander: Expander::new(nvars, tokens),
            rounding: None,
        }
    }

    /// Gives a name a value; false if it had one.
    pub(super) fn define(&mut self, name: &str, value: Value) -> bool {
        self.values.insert(name.to_owned(), value).is_none()
    }

    /// The polynomial that a nonempty run of tokens sets to zero.
    pub(super) fn equation(&mut self, tokens: &[Token]) -> Result<Value> {
        let tokens: Vec<_> = tokens
            .iter()
            .flat_map(|token| self.spelled_out(token))
            .collect();
        let last = tokens[tokens.len() - 1].place;
        let mut parser = Parser {
            scope: self,
            rest: &tokens,
            last,
            depth: 0,
        };
        let mut sides = vec![parser.sum()?];
        if parser.take("=").is_some() {
            sides.push(-&parser.sum()?);
        }
        match parser.rest.first() {
            Some(token) => token.unexpected("an operator or the end of the equation"),
            None => self.expander.sum(sides).map_err(|e| e.at(last)),
        }
    }

    /// The token, or the variables that it runs together: `xy^2` is x·y² if `xy` means nothing.
    fn spelled_out(&self, token: &Token) -> Vec<Token> {
        let known = |name: &str| self.values.contains_key(name);
        let unknown = token
            .name()
            .filter(|name| !known(name) && !UNITS.contains(name));
        let Some(parts) = unknown.and_then(|name| factors(name, known)) else {
            return vec![token.clone()];
        };
        let part = |name: &&str| Token {
            kind: Kind::Name((*name).into()),
            place: token.place,
        };
        parts.iter().map(part).collect()
    }

    fn unit(&self) -> Value {
        Value::constant(
            self.nvars,
            Exact {
                re: Rational::ZERO,
                im: Rational::ONE,
            },
        )
    }

    fn power(&mut self, base: &Value, exponent: &Value) -> Result<Value> {
        match (&mut self.rounding, as_constant(base), as_constant(exponent)) {
            (Some(rounding), Some(base), Some(e)) if !(e.im.is_zero() && e.re.is_int()) => {
                Ok(Value::constant(self.nvars, rounding.power(&base, &e)?))
            }
            _ => self.expander.power(base, exponent),
        }
    }

    fn function(&mut self, name: &str, argument: &Value) -> Result<Value> {
        match (&mut self.rounding, as_constant(argument)) {
            (Some(rounding), Some(z)) => {
                Ok(Value::constant(self.nvars, rounding.function(name, &z)?))
            }
            _ => Err(Error::Invalid(format!(
                "`{name}` of a variable is not a polynomial operation"
            ))),
        }
    }

    fn value(&mut self, name: &str) -> Result<Value> {
        if let Some(rounding) = &mut self.rounding
            && name == "Pi"
            && !self.values.contains_key(name)
        {
            let pi = rounding.round(std::f64::consts::PI.into())?;
            return Ok(Value::constant(self.nvars, pi));
        }
        match self.values.get(name) {
            Some(value) => Ok(value.clone()),
            None if UNITS.contains(&name) => Ok(self.unit()),
            None if name.eq_ignore_ascii_case("pi") => Err(Error::Invalid(
                "π is not rational; write it as a decimal".into(),
            )),
            None => Err(Error::Invalid(format!(
                "{} is not one of the variables",
                quoted(name)
            ))),
        }
    }
}

struct Parser<'a> {
    scope: &'a mut Scope,
    rest: &'a [Token],
    last: Place,
    depth: usize,
}

impl<'a> Parser<'a> {
    /// Consumes the next token if it is one of the signs.
    fn take(&mut self, signs: &str) -> Option<&'a Token> {
        let (token, rest) = self.rest.split_first().filter(|(t, _)| t.is(signs))?;
        self.rest = rest;
        Some(token)
    }

    fn here(&self) -> Place {
        self.rest.first().map_or(self.last, |token| token.place)
    }

    fn nested(&mut self, part: fn(&mut Self) -> Result<Value>) -> Result<Value> {
        if self.depth == MAX_NESTING {
            let reason = format!("the nesting exceeds the limit of {MAX_NESTING} levels");
            return Err(Error::TooLarge(reason).at(self.here()));
        }
        self.depth += 1;
        let value = part(self);
        self.depth -= 1;
        value
    }

    fn sum(&mut self) -> Result<Value> {
        let start = self.here();
        let mut parts = vec![self.product()?];
        while self.rest.first().is_some_and(|token| token.is("+-")) {
            parts.push(self.product()?);
        }
        self.scope.expander.sum(parts).map_err(|e| e.at(start))
    }

    fn product(&mut self) -> Result<Value> {
        let mut product = self.signed()?;
        while let Some(next) = self.rest.first() {
            // A number never follows without a sign: `x 2` is more likely a slip than 2x.
            let implicit = next.is("([{") || matches!(next.kind, Kind::Name(_) | Kind::Unit);
            if !implicit && self.take("*/").is_none() {
                break;
            }
            let mut factor = self.signed()?;
            let expander = &mut self.scope.expander;
            if next.is("/") {
                factor = expander.reciprocal(&factor).map_err(|e| e.at(next.place))?;
            }
            product = expander
                .product(&product, &factor)
                .map_err(|e| e.at(next.place))?;
        }
        Ok(product)
    }

    fn signed(&mut self) -> Result<Value> {
        let (start, mut negative) = (self.here(), false);
        while let Some(sign) = self.take("+-") {
            negative ^= sign.is("-");
        }
        let mut value = self.atom()?;
        if let Some(caret) = self.take("^") {
            let exponent = self.nested(Self::signed)?;
            value = (self.scope.power(&value, &exponent)).map_err(|e| e.at(caret.place))?;
        }
        if negative {
            value = self
                .scope
                .expander
                .admit(-&value)
                .map_err(|e| e.at(start))?;
        }
        Ok(value)
    }

    fn atom(&mut self) -> Result<Value> {
        let Some((token, rest)) = self.rest.split_first() else {
            return Err(self
                .last
                .error("the equation ends here, where a term must follow"));
        };
        self.rest = rest;
        let value = match &token.kind {
            Kind::Number(text) => {
                parse_rational(text).map(|r| Value::constant(self.scope.nvars, r.into()))
            }
            Kind::Name(name) => self.scope.value(name),
            Kind::Unit => Ok(self.scope.unit()),
            Kind::Function(name) if self.scope.rounding.is_some() => {
                let argument = self.nested(Self::atom)?;
                self.scope.function(name, &argument)
            }
            &Kind::Sign(open @ ('(' | '[' | '{')) => return self.bracketed(open, token.place),
            _ => return token.unexpected("a number, a variable or a bracket"),
        };
        value
            .and_then(|value| self.scope.expander.admit(value))
            .map_err(|e| e.at(token.place))
    }

    fn bracketed(&mut self, open: char, place: Place) -> Result<Value> {
        let value = self.nested(Self::sum)?;
        let close = closing(open).to_string();
        match self.rest.first() {
            _ if self.take(&close).is_some() => Ok(value),
            Some(token) => token.unexpected(&format!("`{close}` for the `{open}` at {place}")),
            None => Err(place.error(format!("this `{open}` is never closed"))),
        }
    }
}
