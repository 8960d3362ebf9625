//! Which names are a system's variables, and the system that results.

use std::collections::HashSet;

use lav_core::{Error, Result, ensure};

use super::lexer::{Place, Token};
use super::names;
use super::number::quoted;
use crate::{Coefficient, Exact, Polynomial, System};

/// The most variables in a system. Every term stores an exponent for each.
const MAX_VARIABLES: usize = 2000;

pub(super) fn limit_variables(count: usize) -> Result<()> {
    if count > MAX_VARIABLES {
        return Err(Error::TooLarge(format!(
            "{count} variables exceed the limit of {MAX_VARIABLES}"
        )));
    }
    Ok(())
}

/// The system of polynomials that each come with the place where they start.
pub(super) fn assemble(
    variables: Vec<String>,
    polynomials: impl Iterator<Item = Result<(Place, Polynomial<Exact>)>>,
) -> Result<System<Exact>> {
    let fits = |c: &Exact| c.to_complex().is_finite() && !c.to_complex().vanishes();
    let checked =
        polynomials.map(|entry| match entry? {
            (_, p) if p.terms().iter().all(|(_, c)| fits(c)) => Ok(p),
            (place, _) => Err(place
                .error("a coefficient is outside the range 5e-324 to 1e308; rescale the equation")),
        });
    System::new(variables, checked.collect::<Result<_>>()?)
}

/// Names separated by spaces or commas.
pub(super) fn name_list(tokens: &[Token]) -> Result<Vec<(Place, &str)>> {
    (tokens.iter().filter(|token| !token.is(",;")))
        .map(|token| {
            token.name().map_or_else(
                || token.unexpected("a name"),
                |name| Ok((token.place, name)),
            )
        })
        .collect()
}

/// The variables that the caller gave, or else those that the text lists.
pub(super) fn declared(listed: &[(Place, &str)], given: Option<&[String]>) -> Result<Vec<String>> {
    limit_variables(given.map_or(listed.len(), <[_]>::len))?;
    let mut seen = HashSet::new();
    for &(place, name) in listed {
        if !seen.insert(name) {
            return Err(place.error(format!("variable {} is declared twice", quoted(name))));
        }
        if given.is_some_and(|given| !given.iter().any(|v| v == name)) {
            return Err(place.error(format!(
                "{} is not one of the expected variables",
                quoted(name)
            )));
        }
    }
    let Some(given) = given else {
        return Ok(listed.iter().map(|&(_, name)| name.to_owned()).collect());
    };
    seen.clear();
    for name in given {
        ensure!(
            names::is_name(name),
            "{} is not a legal variable name",
            quoted(name)
        );
        ensure!(
            seen.insert(name),
            "variable {} is given twice",
            quoted(name)
        );
    }
    Ok(given.to_vec())
}

/// The distinct names that pass, in natural order.
pub(super) fn occurring(equations: &[&[Token]], passes: impl Fn(&str) -> bool) -> Vec<String> {
    let names: HashSet<_> = equations
        .iter()
        .flat_map(|e| e.iter().filter_map(Token::name))
        .collect();
    let mut names: Vec<_> = names
        .into_iter()
        .filter(|name| passes(name))
        .map(String::from)
        .collect();
    names.sort_by_cached_key(|name| names::natural_key(name));
    names
}

/// The variables of plain text that declares none. A name that may mean something else is refused.
pub(super) fn inferred(tokens: &[Token]) -> Result<Vec<String>> {
    let all: HashSet<_> = tokens.iter().filter_map(Token::name).collect();
    let is_unit = |name: &str| {
        let companions: &[&str] = match name {
            "i" => &["h", "j"],
            "I" => &["H", "J"],
            "im" => &["re"],
            "ii" => &["jj"],
            _ => return false,
        };
        let raised = tokens
            .windows(2)
            .any(|pair| pair[0].name() == Some(name) && pair[1].is("^"));
        !raised && !companions.iter().any(|other| all.contains(other))
    };
    let variables = occurring(&[tokens], |name| !is_unit(name));
    limit_variables(variables.len())?;
    for name in &variables {
        let doubt = if ["pi", "nan", "inf"]
            .iter()
            .any(|w| w.eq_ignore_ascii_case(name))
        {
            "is not a rational number: write a decimal".to_owned()
        } else if let Some(parts) = names::factors(name, |part| all.contains(part)) {
            format!("may be a product: write `{}`", parts.join("*"))
        } else {
            continue;
        };
        let first = tokens
            .iter()
            .find(|token| token.name() == Some(name))
            .unwrap_or(&tokens[0]);
        let reason =
            format!("`{name}` {doubt}, or list the variables on a first line `variables: …`");
        return Err(first.place.error(reason));
    }
    Ok(variables)
}
