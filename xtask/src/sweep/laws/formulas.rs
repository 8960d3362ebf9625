//! Laws y = f(x) with noise in y: those of the Feynman database, and random quotients.

use std::f64::consts::PI;
use std::time::Duration;

use lav_core::{Column, Control, Seed, Table, numeric};
use lav_laws::LawFinder;
use lav_poly::{Monomial, Polynomial, System};
use rayon::prelude::*;

use super::super::{Args, Findings};
use super::{expression, folder, share};
use crate::{Result, docs};

const ROWS: usize = 10_000;
const TIME_LIMIT: Duration = Duration::from_secs(10);
/// Coefficients must agree up to scale within this, or the noise if that is greater.
const TOLERANCE: f64 = 0.02;

type Function = Box<dyn Fn(&[f64]) -> f64 + Sync>;

/// A law, the box that it is drawn in, and the noise as a share of the size of y.
struct Case {
    name: String,
    ranges: Vec<(f64, f64)>,
    value: Function,
    polynomial: Polynomial,
    noise: f64,
    seed: Seed,
}

struct Outcome {
    is_recovered: bool,
    is_supported: bool,
    /// A supported law with other terms.
    wrong: Option<String>,
}

fn names(inputs: usize) -> Vec<String> {
    (1..=inputs)
        .map(|j| format!("x{j}"))
        .chain(["y".into()])
        .collect()
}

impl Case {
    fn table(&self) -> lav_core::Result<Table> {
        let mut random = self.seed.derive(&self.name).stream(0);
        let mut draw = || -> Vec<f64> {
            self.ranges
                .iter()
                .map(|&(low, high)| random.between(low, high))
                .collect()
        };
        let rows: Vec<_> = (0..ROWS).map(|_| draw()).collect();
        let mut y: Vec<_> = rows.iter().map(|x| (self.value)(x)).collect();
        let deviation = self.noise * numeric::norm(&y) / (ROWS as f64).sqrt();
        y.iter_mut().for_each(|y| *y += deviation * random.normal());
        let inputs = (0..self.ranges.len()).map(|j| rows.iter().map(|x| x[j]).collect());
        let columns = names(self.ranges.len()).into_iter().zip(inputs.chain([y]));
        Table::new(
            columns
                .map(|(name, values)| Column::numbers(name, values))
                .collect(),
        )
    }

    fn run(&self) -> lav_core::Result<Outcome> {
        let table = self.table()?;
        let finder = LawFinder::new().control(Control::new().with_time_limit(TIME_LIMIT));
        let found = finder.seed(self.seed).find(&table)?;
        let truth = self.polynomial.terms();
        let has_terms = |f: &Polynomial| {
            f.terms()
                .iter()
                .map(|t| &t.0)
                .eq(truth.iter().map(|t| &t.0))
        };
        let is_near = |f: &Polynomial| {
            let mut ratios: Vec<_> = f
                .terms()
                .iter()
                .zip(truth)
                .map(|(a, b)| a.1 / b.1)
                .collect();
            let scale = numeric::median(&mut ratios).unwrap_or(f64::NAN);
            ratios
                .iter()
                .all(|ratio| (ratio / scale - 1.0).abs() <= TOLERANCE.max(self.noise))
        };
        let is_right = |f: &Polynomial| has_terms(f) && is_near(f);
        let is_recovered = matches!(&found.laws[..], [law] if is_right(&law.generator.polynomial));
        let wrong = (found.laws.iter())
            .find(|law| law.generator.firm && !has_terms(&law.generator.polynomial));
        if !is_recovered {
            let formulas: Vec<_> = found
                .laws
                .iter()
                .map(|law| format!("{:.150}", law.formula))
                .collect();
            eprintln!("missed {} at {}: {formulas:?}", self.name, self.noise);
        }
        Ok(Outcome {
            is_recovered,
            is_supported: is_recovered && found.laws[0].generator.firm,
            wrong: wrong.map(|law| {
                format!(
                    "{} at noise {}: {:.150}",
                    self.name, self.noise, law.formula
                )
            }),
        })
    }
}

/// One row of the table for each level of noise.
fn report(args: &Args, mut cases: Vec<Case>) -> Result<Findings> {
    cases.retain(|case| args.wants(&format!("{} at {};", case.name, case.noise)));
    let (mut rows, mut wrong) = (Vec::new(), Vec::new());
    for level in cases.chunk_by(|a, b| a.noise == b.noise) {
        // Each case has one thread, so that none waits for another within its time limit.
        let alone = |case: &Case| {
            let pool = rayon::ThreadPoolBuilder::new().num_threads(1).build();
            let pool = pool.map_err(|error| lav_core::Error::Invalid(error.to_string()))?;
            std::thread::scope(|scope| scope.spawn(|| pool.install(|| case.run())).join())
                .expect("no case panics")
        };
        let outcomes = level
            .par_iter()
            .map(alone)
            .collect::<lav_core::Result<Vec<_>>>()?;
        let count = |wanted: fn(&Outcome) -> bool| {
            outcomes.iter().filter(|outcome| wanted(outcome)).count()
        };
        rows.push(vec![
            level[0].noise.to_string(),
            share(count(|outcome| outcome.is_recovered), outcomes.len()),
            count(|outcome| outcome.is_supported).to_string(),
            count(|outcome| outcome.wrong.is_some()).to_string(),
        ]);
        wrong.extend(outcomes.into_iter().filter_map(|outcome| outcome.wrong));
    }
    let table = docs::table(
        &["noise", "recovered", "and supported", "wrong and supported"],
        &rows,
    );
    Ok(Findings { table, wrong })
}

fn feynman_case(line: &str, noise: f64, seed: u64) -> Result<Case> {
    let [name, ranges, formula, polynomial] = line.split(',').collect::<Vec<_>>()[..] else {
        return Err(format!("feynman.csv: `{line}` has not four cells").into());
    };
    let range = |text: &str| {
        text.split_once(':')
            .map(|(a, b)| (expression::evaluate(a, &[]), expression::evaluate(b, &[])))
    };
    let ranges: Vec<_> = ranges.split(' ').filter_map(range).collect();
    let variables = names(ranges.len()).join(" ");
    let text = format!(
        "variables: {variables}\n{}",
        polynomial.replace("pi", &PI.to_string())
    );
    let system = System::parse(&text)?.to_real()?;
    let formula = formula.to_owned();
    Ok(Case {
        name: name.into(),
        ranges,
        value: Box::new(move |x| expression::evaluate(&formula, x)),
        polynomial: system.polynomials()[0].clone(),
        noise,
        seed: seed.into(),
    })
}

pub(in crate::sweep) fn feynman(args: &Args) -> Result<Findings> {
    let text = std::fs::read_to_string(folder()?.join("feynman.csv"))?;
    let mut cases = Vec::new();
    for noise in [0.0, 0.01, 0.1] {
        for (line, seed) in text
            .lines()
            .skip(1)
            .flat_map(|line| args.seeds(1).map(move |seed| (line, seed)))
        {
            cases.push(feynman_case(line, noise, seed)?);
        }
    }
    report(args, cases)
}

/// y·q − p of three or four terms up to degree 5, in four to nine columns; `None` if the terms are
/// not distinct, or share a factor.
fn quotient(seed: u64, attempt: u64) -> Option<Case> {
    let mut random = Seed::new(seed).derive("quotient").stream(attempt);
    let (inputs, size) = (3 + random.below(6), 3 + random.below(2));
    let below = 1 + random.below(size - 1);
    let mut term = |k: usize| {
        let mut exponents = vec![0; inputs + 1];
        exponents[inputs] = u32::from(k < below);
        (0..random.below(6 - usize::from(k < below)))
            .for_each(|_| exponents[random.below(inputs)] += 1);
        // The denominator has no zero in the box.
        let sign = if k < below || random.below(2) == 0 {
            1.0
        } else {
            -1.0
        };
        (Monomial::new(exponents), sign * random.between(0.5, 2.0))
    };
    let polynomial =
        Polynomial::from_terms(inputs + 1, (0..size).map(&mut term).collect::<Vec<_>>());
    let is_common = |j: usize| {
        polynomial
            .terms()
            .iter()
            .all(|term| term.0.exponents()[j] > 0)
    };
    if polynomial.terms().len() < size || (0..inputs).any(is_common) {
        return None;
    }
    let f = polynomial.clone();
    let value = move |x: &[f64]| {
        let [at_0, at_1] = [0.0, 1.0].map(|y| f.evaluate(&[x, &[y]].concat()));
        at_0 / (at_0 - at_1)
    };
    Some(Case {
        name: format!("seed {seed}"),
        ranges: vec![(1.0, 5.0); inputs],
        value: Box::new(value),
        polynomial,
        noise: 0.001,
        seed: seed.into(),
    })
}

pub(in crate::sweep) fn quotients(args: &Args) -> Result<Findings> {
    let case = |seed| (0..).find_map(|attempt| quotient(seed, attempt));
    report(args, args.seeds(50).filter_map(case).collect())
}
