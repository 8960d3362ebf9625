//! The search for equations on shapes that satisfy none, at many levels of noise.
//!
//! A polynomial passes for an equation only where the noise happens to lie between its misfit and
//! that of the runner-up. Three levels would seldom meet that range.

use lav_core::Seed;
use lav_ideal::Finder;
use rayon::prelude::*;

use super::{POINTS, measurement, transcendental, warped};
use crate::sweep::{Args, Findings};
use crate::{Result, docs};

const NOISES: [f64; 8] = [0.0, 1e-7, 1e-5, 1e-4, 3e-4, 1e-3, 3e-3, 1e-2];

/// For each level, whether a false equation is listed, and whether one is supported.
fn false_equations(args: &Args, seed: u64) -> Result<Vec<[bool; 2]>> {
    let source = Seed::new(seed).derive("approximations");
    let random = &mut source.stream(0);
    let shape = [warped::shape, transcendental::shape][usize::from(seed.is_multiple_of(3))](random);
    if !args.wants(&shape.name) {
        return Ok(Vec::new());
    }
    let exact = shape
        .points(POINTS, random)
        .ok_or("a shape has no points")?;
    let at = |noise: f64| {
        let table = measurement::table(&shape, &exact, noise, random)?;
        let ideal = Finder::new().seed(seed).fit(&table.cloud)?;
        let first = ideal.generators.get(shape.satisfied.len());
        let supported = first.is_some_and(|g| g.firm);
        if supported {
            let (name, counts) = (&shape.name, ideal.counts());
            eprintln!("seed {seed}, {name}, noise {noise:e}: {counts:?}");
        }
        let listed = first.is_some_and(|g| g.degree <= ideal.plausible_degree);
        Ok([listed, supported])
    };
    NOISES.into_iter().map(at).collect()
}

pub(crate) fn run(args: &Args) -> Result<Findings> {
    let shapes: std::result::Result<Vec<_>, String> = Vec::from_iter(args.seeds(150))
        .into_par_iter()
        .with_max_len(1)
        .map(|seed| false_equations(args, seed).map_err(|error| error.to_string()))
        .collect();
    let shapes = shapes?;
    let row = |(name, k): (&str, usize)| {
        let at = |level: usize| {
            let hits = shapes.iter().filter_map(|shape| shape.get(level));
            hits.filter(|hit| hit[k]).count().to_string()
        };
        Vec::from_iter([name.into()].into_iter().chain((0..NOISES.len()).map(at)))
    };
    let rows = [("listed", 0), ("supported", 1)].map(row);
    let levels = NOISES.map(|noise| format!("{noise:e}").replace("0e0", "exact"));
    let header = Vec::from_iter(
        ["a false equation is"]
            .into_iter()
            .chain(levels.iter().map(String::as_str)),
    );
    let count = shapes.iter().filter(|shape| !shape.is_empty()).count();
    Ok(Findings {
        table: format!(
            "{}\n{count} shapes at each level.\n",
            docs::table(&header, &rows)
        ),
        wrong: Vec::new(),
    })
}
