//! One accepted law as a result.

use lav_core::numeric::quantile_of;
use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Seed, Table};
use lav_fit::Estimate;
use lav_ideal::{Generator, NoiseSource};
use lav_poly::Polynomial;

use super::formula::{Term, formula, normalise};
use crate::columns::data::Data;
use crate::columns::rows::Rows;
use crate::columns::stated::Errors;
use crate::fit::model::Fit;
use crate::fit::noise::Pattern;
use crate::fit::source::Source;
use crate::fit::terms::Terms;
use crate::judge::limits::{FEWEST_PICKED, GAIN_PER_NUMBER, SUPPORTED};
use crate::laws::{Dense, Law, Laws};
use crate::search::rigid::Rigid;
use crate::search::selection::Chosen;
use crate::statistics::mean;

/// All rows are checked in blocks of about this many.
const BLOCK: usize = 20_000;

fn position(variables: &[usize], column: usize) -> usize {
    variables
        .iter()
        .position(|&j| j == column)
        .expect("a law's columns are variables")
}

/// A generator of the dense search, as it is.
pub(crate) fn adopt(generator: &Generator, dense: &Dense, found: &Laws) -> Law {
    let places: Vec<_> = dense
        .columns
        .iter()
        .map(|&j| position(&found.variables, j))
        .collect();
    let (width, names) = (found.variables.len(), found.names());
    let polynomial = generator.polynomial.relabelled(width, &places);
    let occurs = |j: &usize| {
        polynomial
            .terms()
            .iter()
            .any(|term| term.0.exponents()[*j] > 0)
    };
    let side = |sign: f64| {
        let terms = polynomial.terms().iter().filter(|term| sign * term.1 > 0.0);
        Polynomial::from_terms(
            width,
            terms.map(|(monomial, c)| (monomial.clone(), sign * c)),
        )
        .text(&names)
    };
    Law {
        standard_errors: Vec::new(),
        formula: format!("{} = {}", side(1.0), side(-1.0)),
        columns: (0..width)
            .filter(occurs)
            .map(|j| found.variables[j])
            .collect(),
        rows: dense.rows.len(),
        outliers: dense
            .ideal
            .outliers
            .iter()
            .map(|&i| dense.rows[i])
            .collect(),
        scatter: None,
        evidence: None,
        within_errors: dense.ideal.noise.source != NoiseSource::Spectrum,
        doubt: (!generator.firm).then(|| "it may be only an approximation".into()),
        generator: Generator::new(
            polynomial,
            generator
                .exact
                .as_ref()
                .map(|f| f.relabelled(width, &places)),
            generator.residual,
            generator.firm,
        ),
    }
}

/// A distance that stays fixed. `columns` has the place in the table of each variable of the data.
pub(crate) fn distance(rigid: &Rigid, columns: &[usize], table: &Table, found: &Laws) -> Law {
    let polynomial = rigid.polynomial(found.variables.len(), |j| {
        position(&found.variables, columns[j])
    });
    let name = |end: usize, axis: usize| &found.columns[columns[rigid.ends[end][axis]]].name;
    let squares = [0, 1, 2].map(|axis| format!("({} - {})^2", name(0, axis), name(1, axis)));
    let length = Estimate::new(rigid.length, rigid.standard_error).rounded();
    let error = |term: &(lav_poly::Monomial, f64)| match term.0.degree() {
        0 => 2.0 * rigid.length * rigid.standard_error,
        _ => 0.0,
    };
    let own: Vec<_> = rigid
        .ends
        .as_flattened()
        .iter()
        .map(|&j| columns[j])
        .collect();
    Law {
        standard_errors: polynomial.terms().iter().map(error).collect(),
        generator: Generator::new(polynomial, None, rigid.scatter, rigid.within_errors),
        formula: format!("{} = {length}^2", squares.join(" + ")),
        rows: table.complete_rows(&own).len(),
        columns: own,
        outliers: Vec::new(),
        scatter: None,
        evidence: None,
        within_errors: rigid.within_errors,
        doubt: (!rigid.within_errors).then(|| "the distance is only nearly fixed".into()),
    }
}

/// Why a law is only tentative. `dense_is_firm` is the dense search's view of it, if it has one.
fn doubt(chosen: &Chosen, dense_is_firm: Option<bool>) -> Option<&'static str> {
    let (verdict, score) = (&chosen.verdict, &chosen.score);
    // Enough fitted numbers follow a piece of any smooth shape.
    let numbers = match verdict.within_errors
        || chosen.fit.terms.len() == 2
        || chosen.source == Source::Total
    {
        true => score.coefficients.numbers().saturating_sub(1),
        false => score.coefficients.numbers(),
    };
    let is_doubted = numbers > 1 && dense_is_firm == Some(false);
    // As many numbers as columns buy far more, as a curve or a surface has little to follow.
    let price = GAIN_PER_NUMBER.get()
        * if numbers < chosen.fit.rows.width() {
            1.0
        } else {
            3.0
        };
    let is_telling = !is_doubted && score.gain.tightness >= price * numbers as f64;
    let (rows, gross) = (chosen.fit.rows.len(), chosen.fit.gross_errors());
    let is_picked = gross > 0 && rows - gross < FEWEST_PICKED;
    match () {
        () if dense_is_firm == Some(true) => None,
        () if verdict.evidence < SUPPORTED.get() || is_picked => {
            Some("few independent rows speak for it")
        }
        () if !verdict.is_supported() => {
            Some("its residuals are systematic, so it holds only roughly")
        }
        () if !is_telling => Some("with such coefficients it may be only an approximation"),
        () if chosen.is_contested => Some("a law of another form fits about as well"),
        () => None,
    }
}

/// The rows that a polynomial in these columns misses grossly.
fn outliers(
    f: &Polynomial,
    columns: &[usize],
    pattern: Pattern,
    rows: &[usize],
    (table, errors): (&Table, &Errors),
) -> Vec<usize> {
    let (variables, blocks) = (
        (0..columns.len()).collect::<Vec<_>>(),
        rows.len().div_ceil(BLOCK),
    );
    let of_block = |block: usize| {
        let rows = rows.iter().copied().skip(block).step_by(blocks).collect();
        let data = Data::new(table, columns, rows, errors, Seed::default());
        let terms = Terms::of_polynomial(f, &variables, &data)?;
        let [a, b] = [0.5, 0.9].map(|share| {
            let rows = Rows::at(&data, &terms.variables, data.complete(&variables).collect());
            Fit::at(terms.clone(), rows, pattern, share)
        });
        let fit = if a.noise.cost <= b.noise.cost { a } else { b };
        let gross =
            (0..fit.rows.len()).filter(|&i| fit.is_gross(i) && fit.residuals.excess[i] != 0.0);
        Some(
            gross
                .map(|i| data.rows[fit.rows.places[i]])
                .collect::<Vec<_>>(),
        )
    };
    let mut gross: Vec<_> = (0..blocks).par_map(of_block).flatten().flatten().collect();
    gross.arrange();
    gross
}

/// A law of the sparse search. Also records the errors that it shows in its columns.
pub(crate) fn state(
    chosen: &Chosen,
    dense_is_firm: Option<bool>,
    source: (&Table, &Errors),
    found: &mut Laws,
) -> Law {
    let (fit, coefficients) = (&chosen.fit, &chosen.score.coefficients);
    let (rows, k) = (&fit.rows, fit.rows.width());
    let columns: Vec<_> = (0..k).map(|j| rows.variable(j).column).collect();
    let term = |(at, factors): (usize, &Vec<(usize, i32)>)| {
        let mut exponents = vec![0; k];
        factors.iter().for_each(|&(j, e)| exponents[j] = e as u32);
        Term {
            monomial: lav_poly::Monomial::new(exponents),
            value: coefficients.values[at],
            error: coefficients.errors[at],
            constant: coefficients.constants[at],
        }
    };
    let mut terms: Vec<_> = fit.terms.factors.iter().enumerate().map(term).collect();
    terms.retain(|term| term.value != 0.0);
    normalise(&mut terms);
    let own = Polynomial::from_terms(
        k,
        terms.iter().map(|term| (term.monomial.clone(), term.value)),
    );
    let exact: Option<Vec<_>> = terms
        .iter()
        .map(|term| Some((term.monomial.clone(), term.rational()?)))
        .collect();

    let kept: Vec<_> = (0..rows.len()).filter(|&i| !fit.is_gross(i)).collect();
    let (excess, pattern) = (&fit.residuals.excess, fit.noise.pattern);
    let slope =
        |i: usize, j: usize| fit.residuals.gradients[j * rows.len() + i] / rows.variable(j).scale;
    let squared_gradient = mean(
        kept.iter()
            .map(|&i| (0..k).map(|j| slope(i, j).powi(2)).sum()),
    );
    let residual = (mean(kept.iter().map(|&i| excess[i].powi(2))) / squared_gradient).sqrt();
    let predicted = pattern.only.unwrap_or(chosen.score.gain.coded);
    let predicted = rows.variables.binary_search(&predicted).unwrap_or(k - 1);
    let typical = quantile_of(
        kept.iter()
            .map(|&i| fit.noise.variances[i].sqrt() / slope(i, predicted).abs()),
        0.5,
    );
    let share = mean(
        kept.iter()
            .map(|&i| excess[i].powi(2) / fit.noise.variances[i]),
    )
    .sqrt();
    for (j, &column) in columns.iter().enumerate() {
        let variances = pattern.variances(rows, j, rows.column(&rows.cells, j));
        let variance = |&i: &usize| {
            let fitted = variances
                .as_ref()
                .map_or(0.0, |unit| fit.noise.level.powi(2) * unit[i]);
            fitted.max(rows.unit(i, j).powi(2) / 12.0)
        };
        let error = quantile_of(kept.iter().map(variance), 0.5).sqrt() * rows.variable(j).scale;
        // The tightest law bounds the error best.
        let known = &mut found.columns[column].error;
        *known = Some(known.map_or(error, |known| known.min(error)));
    }

    let complete = source.0.complete_rows(&columns);
    let only = pattern
        .only
        .and_then(|j| rows.variables.binary_search(&j).ok());
    let places: Vec<_> = columns
        .iter()
        .map(|&j| position(&found.variables, j))
        .collect();
    let (width, doubt) = (found.variables.len(), doubt(chosen, dense_is_firm));
    let names: Vec<_> = columns
        .iter()
        .map(|&j| found.columns[j].name.clone())
        .collect();
    Law {
        generator: Generator::new(
            own.relabelled(width, &places),
            exact.map(|terms| Polynomial::from_terms(k, terms).relabelled(width, &places)),
            residual,
            doubt.is_none(),
        ),
        standard_errors: terms.iter().map(|term| term.error).collect(),
        formula: formula(&terms, &names),
        rows: complete.len(),
        outliers: outliers(
            &own,
            &columns,
            Pattern { only, ..pattern },
            &complete,
            source,
        ),
        scatter: Some((columns[predicted], typical * share)),
        evidence: Some(chosen.verdict.evidence),
        within_errors: chosen.verdict.within_errors,
        doubt: doubt.map(String::from),
        columns,
    }
}
