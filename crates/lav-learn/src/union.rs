//! One zero set from the components that were found one by one.

use std::cmp::Reverse;

use lav_core::PointCloud;
use lav_core::sort::Arrange;
use lav_homotopy::SampleDecomposition;
use lav_ideal::Ideal;

use crate::locus::Locus;
use crate::stages::{Outcome, Stages};
use crate::units::Units;

/// The pieces of all parts, by falling dimension and size, and whether each is filled.
fn merged(
    parts: &[Locus],
    rows: &[Vec<usize>],
    count: usize,
) -> Outcome<(SampleDecomposition, Vec<Option<f64>>)> {
    let own = parts
        .iter()
        .map(|part| part.pieces.as_ref().map_err(String::clone));
    let own: Vec<_> = own.collect::<Outcome<_>>()?;
    let places = own
        .iter()
        .enumerate()
        .flat_map(|(p, own)| (0..own.components.len()).map(move |k| (p, k)));
    let mut order: Vec<_> = places.collect();
    order.arrange_by_key(|&(p, k)| {
        Reverse((own[p].components[k].dimension, own[p].components[k].points))
    });

    let mut all = own
        .iter()
        .find(|own| !own.complete)
        .unwrap_or(&own[0])
        .to_owned()
        .clone();
    all.components = order
        .iter()
        .map(|&(p, k)| own[p].components[k].clone())
        .collect();
    all.labels = vec![None; count];
    for (p, rows) in rows.iter().enumerate() {
        for (&row, label) in rows.iter().zip(&own[p].labels) {
            all.labels[row] = label.and_then(|k| order.iter().position(|&place| place == (p, k)));
        }
    }
    let gather = |listed: fn(&SampleDecomposition) -> &[usize]| {
        let all = own
            .iter()
            .zip(rows)
            .flat_map(|(own, rows)| listed(own).iter().map(|&i| rows[i]));
        let mut all: Vec<_> = all.collect();
        all.arrange();
        all
    };
    (all.singular, all.outliers) = (gather(|own| &own.singular), gather(|own| &own.outliers));
    all.checked = own.iter().map(|own| own.checked).sum();
    all.inferred = own.iter().map(|own| own.inferred).sum();
    all.paths = own.iter().map(|own| own.paths).sum();
    Ok((
        all,
        order.iter().map(|&(p, k)| parts[p].filled[k]).collect(),
    ))
}

/// The union of the ideal's parts, if it has any. `cloud` holds the rows `kept` of the sample.
pub(crate) fn locus(
    ideal: &Ideal,
    cloud: &PointCloud,
    kept: &[usize],
    stages: &Stages,
) -> Option<Locus> {
    let (mut parts, mut part_rows) = (Vec::new(), Vec::new());
    for part in &ideal.parts {
        let rows: Vec<_> = part
            .rows
            .iter()
            .filter_map(|row| kept.binary_search(row).ok())
            .collect();
        let own = cloud.select(&rows).ok()?;
        let units = Units::even(&own, &part.ideal);
        parts.push(Locus::of_best(&part.ideal, &own, units.as_ref(), stages)?);
        part_rows.push(rows);
    }
    let highest = parts.iter().max_by_key(|part| part.dimension())?;
    let (pieces, filled) = match merged(&parts, &part_rows, cloud.len()) {
        Ok((pieces, filled)) => (Ok(pieces), filled),
        Err(reason) => (Err(reason), vec![None]),
    };
    Some(Locus {
        system: ideal.system(),
        firm: parts.iter().all(|part| part.firm),
        settled: parts.iter().all(|part| part.settled),
        jacobian: highest.jacobian.clone(),
        pieces,
        hilbert: None,
        filled,
        parts,
    })
}
