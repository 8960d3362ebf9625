//! Bertini's input files: an optional CONFIG section, then declarations and assignments.

use std::collections::HashMap;

use lav_core::Result;

use super::declare::{assemble, declared, name_list};
use super::expression::Scope;
use super::file::{SystemFile, VariableGroup};
use super::irrational::{NUDGE, Rounding};
use super::lexer::{Kind, Place, Token};
use super::number::quoted;
use crate::{Coefficient, Exact, Polynomial};

const VARIABLES: [&str; 3] = ["variable_group", "hom_variable_group", "variable"];
const AUXILIARIES: [&str; 2] = ["constant", "subfunction"];
/// Declarations that cannot be honoured, each with what to do instead.
const UNSUPPORTED: [(&str, &str); 4] = [
    ("pathvariable", "write the target system without a homotopy"),
    ("random", "give the value as a constant"),
    ("random_real", "give the value as a constant"),
    ("definedSubfunction", "write the subfunction out"),
];
/// A coefficient that a nudge of the constants changes by this share has no correct digit.
const CANCELLED: f64 = 0.1;

type Named<'a> = (Place, &'a str);
type Function = (Place, Polynomial<Exact>);

/// The keyword of a declaration, which a name follows without a sign between.
fn keyword(statement: &[Token]) -> Option<&str> {
    statement.get(1)?.name().and(statement[0].name())
}

/// Whether the tokens declare variables or functions as Bertini does.
pub(super) fn recognises(tokens: &[Token]) -> bool {
    let declares =
        |pair| keyword(pair).is_some_and(|w| w == "function" || VARIABLES[..2].contains(&w));
    tokens
        .windows(2)
        .any(|pair| declares(pair) && pair[0].place.line == pair[1].place.line)
        && tokens.iter().any(|token| token.is(";"))
}

/// The CONFIG and the INPUT section. Each stops at `END`, with or without a semicolon.
fn sections(tokens: &[Token]) -> (&[Token], &[Token]) {
    fn section<'a>(tokens: &'a [Token], heading: &str) -> (&'a [Token], &'a [Token]) {
        let first = tokens
            .iter()
            .take_while(|t| t.is(";") || t.name() == Some(heading));
        let body = &tokens[first.count()..];
        match body.iter().position(|token| token.name() == Some("END")) {
            Some(end) => (&body[..end], &body[end + 1..]),
            None => (body, &[]),
        }
    }
    let (config, rest) = match tokens[0].name() {
        Some("CONFIG") => section(tokens, "CONFIG"),
        _ => (&[][..], tokens),
    };
    (config, section(rest, "INPUT").0)
}

/// Of the settings, only this one changes what the equations mean.
fn refuse_user_homotopy(config: &[Token]) -> Result<()> {
    for setting in config.windows(3) {
        let is_set = matches!(&setting[2].kind, Kind::Number(value) if value != "0");
        if is_set
            && setting[0]
                .name()
                .is_some_and(|w| w.eq_ignore_ascii_case("UserHomotopy"))
        {
            let reason = "Bertini's `UserHomotopy` is not supported; write the target system alone";
            return Err(setting[0].place.error(reason));
        }
    }
    Ok(())
}

/// The statements of the INPUT section, by kind.
#[derive(Default)]
struct Statements<'a> {
    /// Each with whether it is homogeneous.
    groups: Vec<(Vec<Named<'a>>, bool)>,
    parameters: Vec<Named<'a>>,
    functions: Vec<Named<'a>>,
    assignments: Vec<(Named<'a>, &'a [Token])>,
}

impl<'a> Statements<'a> {
    fn new(input: &'a [Token]) -> Result<Self> {
        let mut all = Self::default();
        for statement in input.split(|token| token.is(";")).filter(|s| !s.is_empty()) {
            let names = || name_list(&statement[1..]);
            let word = keyword(statement).unwrap_or("");
            if let Some((_, advice)) = UNSUPPORTED.iter().find(|entry| entry.0 == word) {
                let reason = format!("Bertini's `{word}` is not supported; {advice}");
                return Err(statement[0].place.error(reason));
            }
            match word {
                _ if VARIABLES.contains(&word) => all.groups.push((names()?, word == VARIABLES[1])),
                _ if AUXILIARIES.contains(&word) => drop(names()?),
                "function" => all.functions.extend(names()?),
                "parameter" => all.parameters.extend(names()?),
                _ => all.assignments.push(assignment(statement)?),
            }
        }
        // A parameter that is given a value is a constant.
        let is_assigned = |name| all.assignments.iter().any(|((_, other), _)| *other == name);
        all.parameters.retain(|&(_, name)| !is_assigned(name));
        Ok(all)
    }

    /// The functions, and whether a constant was rounded.
    fn evaluate(&self, mut scope: Scope, nudge: f64) -> Result<(Vec<Function>, bool)> {
        scope.rounding = Some(Rounding { nudge, count: 0 });
        let mut values = HashMap::new();
        for &((place, name), expression) in &self.assignments {
            let value = scope.equation(expression)?;
            if !scope.define(name, value.clone()) {
                return Err(place.error(format!("{} is already defined", quoted(name))));
            }
            values.insert(name, (place, value));
        }
        let functions = self.functions.iter().map(|&(place, name)| {
            let reason = || {
                format!(
                    "function {} is declared twice or never defined",
                    quoted(name)
                )
            };
            values.remove(name).ok_or_else(|| place.error(reason()))
        });
        let rounded = scope.rounding.is_some_and(|rounding| rounding.count > 0);
        Ok((functions.collect::<Result<_>>()?, rounded))
    }
}

fn assignment(statement: &[Token]) -> Result<(Named<'_>, &[Token])> {
    let (Some(name), [target, equals, _, ..]) = (statement[0].name(), statement) else {
        let reason = "expected a declaration or `name = expression;`";
        return Err(statement[0].place.error(reason));
    };
    if !equals.is("=") {
        return equals.unexpected("`=`");
    }
    if let Some(second) = statement[2..].iter().find(|token| token.is("=")) {
        return second.unexpected("`;` before the next assignment");
    }
    Ok(((target.place, name), &statement[2..]))
}

/// The polynomial without the terms that are only rounding error, as in (√2² − 2)·x³.
fn without_cancelled(value: &Polynomial<Exact>, nudged: &Polynomial<Exact>) -> Polynomial<Exact> {
    let kept = value.terms().iter().filter(|(monomial, c)| {
        let change = nudged.coefficient(monomial).to_complex() - c.to_complex();
        change.norm() < CANCELLED * c.to_complex().norm()
    });
    Polynomial::from_terms(value.nvars(), kept.cloned())
}

pub(super) fn parse(tokens: &[Token], given: Option<&[String]>) -> Result<SystemFile> {
    let (config, input) = sections(tokens);
    refuse_user_homotopy(config)?;
    let statements = Statements::new(input)?;
    if statements.functions.is_empty() {
        return Err(tokens[0]
            .place
            .error("the INPUT section declares no `function`"));
    }
    let unknowns = statements.groups.iter().flat_map(|group| &group.0);
    let listed: Vec<_> = unknowns.chain(&statements.parameters).copied().collect();
    let variables = declared(&listed, given)?;
    let scope = || Scope::new(&variables, tokens.len());
    let (mut functions, rounded) = statements.evaluate(scope(), 0.0)?;
    if rounded {
        for (function, nudged) in functions
            .iter_mut()
            .zip(statements.evaluate(scope(), NUDGE)?.0)
        {
            function.1 = without_cancelled(&function.1, &nudged.1);
        }
    }
    let index = |(_, name): &Named| variables.iter().position(|v| v == name);
    let groups = statements
        .groups
        .iter()
        .map(|(names, homogeneous)| VariableGroup {
            variables: names.iter().filter_map(index).collect(),
            homogeneous: *homogeneous,
        });
    Ok(SystemFile {
        groups: groups.collect(),
        parameters: statements.parameters.iter().map(|p| p.1.into()).collect(),
        rounded,
        ..SystemFile::plain(assemble(variables, functions.into_iter().map(Ok))?)
    })
}
