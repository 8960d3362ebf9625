use lav_core::{Column, Seed, Table};
use lav_ideal::Finder;
use lav_laws::{LawFinder, Laws};

/// Rows from a function of a source of uniform and of normal numbers.
pub(crate) fn columns<const N: usize>(
    names: [&str; N],
    rows: usize,
    mut row: impl FnMut(&mut dyn FnMut(f64, f64) -> f64, &mut dyn FnMut() -> f64) -> [f64; N],
) -> Vec<Column> {
    let (mut uniform, mut normal) = (Seed::new(7).stream(0), Seed::new(7).stream(1));
    let rows: Vec<_> = (0..rows)
        .map(|_| {
            row(&mut |low, high| uniform.between(low, high), &mut || {
                normal.normal()
            })
        })
        .collect();
    let column = |j: usize| Column::numbers(names[j], rows.iter().map(|row| row[j]).collect());
    (0..N).map(column).collect()
}

pub(crate) fn rounded(x: f64, decimals: usize) -> f64 {
    format!("{x:.decimals$}").parse().unwrap()
}

pub(crate) fn laws(columns: Vec<Column>) -> Laws {
    LawFinder::new()
        .find(&Table::new(columns).unwrap())
        .unwrap()
}

/// With the dense search off, which is what takes the time on many rows.
pub(crate) fn sparse_laws(columns: Vec<Column>) -> Laws {
    let linear = |cloud: &_, _| Finder::new().max_degree(1).fit(cloud);
    LawFinder::new()
        .find_with(&Table::new(columns).unwrap(), &linear)
        .unwrap()
}

pub(crate) fn formulas(found: &Laws) -> Vec<&str> {
    found.laws.iter().map(|law| law.formula.as_str()).collect()
}

pub(crate) fn supported(found: &Laws) -> Vec<&str> {
    let firm = found.laws.iter().filter(|law| law.generator.firm);
    firm.map(|law| law.formula.as_str()).collect()
}

/// The terms of the only law.
pub(crate) fn terms(found: &Laws) -> Vec<String> {
    assert_eq!(found.laws.len(), 1, "{:?}", formulas(found));
    let terms = found.laws[0].generator.polynomial.terms().iter();
    terms.map(|term| term.0.text(&found.names())).collect()
}
