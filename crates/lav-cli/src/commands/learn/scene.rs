//! The findings as a scene to explore: points, fitted lines, residuals and cycles.

use lav_core::{Control, PointCloud, Role, Seed, Table, numeric};
use lav_fit::PrincipalAxes;
use lav_learn::Findings;
use lav_learn::columns::{columns_of, projected, restricted};
use lav_plot::Scene;
use lav_poly::Polynomial;
use lav_topo::{Betti, Rips};

use super::shape;
use crate::input::Sample;

/// The most rows, columns and laws that a page carries, and the most numbers in all: 16 MB.
const MOST_ROWS: usize = 200_000;
const MOST_COLUMNS: usize = 48;
const MOST_LAWS: usize = 32;
const MOST_CELLS: usize = 3_000_000;
/// The most columns of classes that colour the points, and the most classes in one.
const MOST_CLASS_COLUMNS: usize = 8;
const MOST_CLASSES: usize = 50;
/// The most laws that are drawn one by one.
const MOST_OUTLINES: usize = 12;
/// The view has this many axes.
const AXES: usize = 3;
/// The principal axes are those of this many rows.
const AXIS_ROWS: usize = 2000;
/// The longest bars of each dimension that can be chosen.
const BARS: usize = 5;
/// A cycle of higher dimension is a tangle in any picture.
const CYCLE_DIMENSION: usize = 2;

/// The scene, and a sentence on what it leaves out, if anything.
pub(super) fn build(
    sample: &Sample,
    table: Option<&Table>,
    found: &Findings,
    seed: Seed,
    control: &Control,
) -> lav_core::Result<(Scene, Option<String>)> {
    let (total, width) = (sample.cloud.len(), sample.cloud.width());
    let generators = found.equations.value.as_deref().unwrap_or_default();
    let (columns, laws) = (width.min(MOST_COLUMNS), generators.len().min(MOST_LAWS));
    let others = table.map_or(0, |table| table.columns().len() - width);
    let classes = others.min(MOST_CLASS_COLUMNS);
    let mut shown = seed.stream(0).choose(
        MOST_ROWS.min(MOST_CELLS / (columns + laws + classes + 5)),
        total,
    );
    shown.sort_unstable();
    let cloud = sample.cloud.select(&shown)?.to_unit_rows();
    let mut scene = Scene::new(&shown.iter().map(|&i| sample.rows[i]).collect::<Vec<_>>());

    for (j, name) in cloud.names().iter().enumerate().take(columns) {
        let values: Vec<_> = cloud.points().map(|x| x[j]).collect();
        scene.column(name, &values, false);
    }
    let principal = match width > AXES {
        true => principal_axes(&cloud, seed)?,
        false => Vec::new(),
    };
    for (a, axis) in principal.iter().enumerate() {
        let values: Vec<_> = cloud.points().map(|x| numeric::dot(axis, x)).collect();
        scene.column(&format!("principal axis {}", a + 1), &values, true);
    }
    let first = add_outlines(&mut scene, &cloud, found, &principal, control);
    scene.axes(&first.unwrap_or_else(|| (columns..columns + principal.len()).collect()));

    let has_parts = (found.components.value.as_ref()).is_some_and(|all| all.len() > 1);
    // The first colouring is shown first, and a single component would make all points alike.
    if !has_parts {
        add_classes(&mut scene, table, found, &shown);
    }
    add_components(&mut scene, found, &shown);
    if has_parts {
        add_classes(&mut scene, table, found, &shown);
    }
    for (law, generator) in generators.iter().enumerate().take(laws) {
        let f = &generator.polynomial;
        let distance = |x: &[f64]| f.evaluate(x) / numeric::norm(&f.gradient(x));
        scene.residuals(law, &cloud.points().map(distance).collect::<Vec<_>>());
    }
    add_bars(&mut scene, &cloud, found, control);

    let parts = [
        (shown.len(), total, "rows, drawn at random"),
        (columns, width, "columns"),
        (laws, generators.len(), "laws"),
    ];
    let parts = parts
        .iter()
        .filter(|part| part.0 < part.1)
        .map(|(some, all, what)| format!("{some} of the {all} {what}"));
    let parts: Vec<_> = parts.collect();
    Ok((
        scene,
        (!parts.is_empty()).then(|| format!("The view holds {}.", shape::listed(&parts))),
    ))
}

/// Adds lines on the shape or on the zeros of all equations, if that is a curve or a surface, and
/// else on each law of two or three columns. Returns the columns to open with, if some stand out.
fn add_outlines(
    scene: &mut Scene,
    cloud: &PointCloud,
    found: &Findings,
    principal: &[Vec<f64>],
    control: &Control,
) -> Option<Vec<usize>> {
    let (width, carried) = (cloud.width(), cloud.width().min(MOST_COLUMNS));
    let generators = found.equations.value.as_deref().unwrap_or_default();
    let own = |shape: &lav_fit::Shape| {
        let widened = |f: &Polynomial| f.relabelled(width, &found.estimates.shape_columns);
        (!shape.equations.is_empty()).then(|| shape.equations.iter().map(widened).collect())
    };
    let equations: Vec<_> = (found.estimates.shape.as_ref().and_then(own))
        .unwrap_or_else(|| generators.iter().map(|g| g.polynomial.clone()).collect());
    let dimension = found.dimension.value.unwrap_or(0);
    let mut whole = lav_fit::outline(&equations, cloud, dimension, control);
    for x in whole.iter_mut().flatten() {
        let derived: Vec<_> = principal.iter().map(|axis| numeric::dot(axis, x)).collect();
        x.splice(carried.., derived);
    }
    let all: Vec<_> = (0..carried + principal.len()).collect();
    scene.outline(None, &all, &whole);
    if !whole.is_empty() || cloud.is_projective() {
        return None;
    }

    let mut first = None;
    let laws = generators.iter().take(MOST_LAWS).map(|g| &g.polynomial);
    let small = (laws.enumerate().map(|(law, f)| (law, f, columns_of([f]))))
        .filter(|(_, _, own)| (2..=AXES).contains(&own.len()) && own.iter().all(|&j| j < carried));
    for (law, f, own) in small.take(MOST_OUTLINES) {
        let points = projected(cloud, &own).ok()?;
        let lines = lav_fit::outline(&[restricted(f, &own)], &points, own.len() - 1, control);
        scene.outline(Some(law), &own, &lines);
        first.get_or_insert(own);
    }
    first
}

fn principal_axes(cloud: &PointCloud, seed: Seed) -> lav_core::Result<Vec<Vec<f64>>> {
    let some = cloud.subsample(AXIS_ROWS, seed);
    let mut axes = PrincipalAxes::new(some.as_flat(), some.width(), true)?.axes;
    axes.truncate(AXES);
    Ok(axes)
}

/// Colourings by the table's columns of classes or words, which are no coordinates.
fn add_classes(scene: &mut Scene, table: Option<&Table>, found: &Findings, shown: &[usize]) {
    let (Some(table), Some(laws), Some(rows)) = (table, &found.laws, &found.rows) else {
        return;
    };
    let classes = (table.columns().iter().zip(&laws.columns))
        .filter(|(_, report)| matches!(report.role, Role::Class | Role::Text))
        .filter_map(|(column, _)| {
            let values: Vec<_> = shown.iter().map(|&i| column.values[rows[i]]).collect();
            let mut levels: Vec<_> = values.iter().copied().filter(|x| !x.is_nan()).collect();
            levels.sort_by(f64::total_cmp);
            levels.dedup();
            (2..=MOST_CLASSES)
                .contains(&levels.len())
                .then_some((column, values, levels))
        });
    for (column, values, levels) in classes.take(MOST_CLASS_COLUMNS) {
        let label = |&level: &f64| match column.is_text() {
            true => column.labels[level as usize].clone(),
            false => level.to_string(),
        };
        let place = |x: &f64| {
            levels
                .iter()
                .position(|level| level == x)
                .map_or(f64::NAN, |place| place as f64)
        };
        let labels: Vec<_> = levels.iter().map(label).collect();
        scene.classes(
            &column.name,
            &labels,
            &values.iter().map(place).collect::<Vec<_>>(),
        );
    }
}

fn add_components(scene: &mut Scene, found: &Findings, shown: &[usize]) {
    let Some(components) = &found.components.value else {
        return;
    };
    let label = |(i, c): (usize, &lav_learn::Component)| match found.estimates.components.get(i) {
        Some(Some(shape)) => format!("{i}: {}", shape.kind.name()),
        _ => format!("{i}: {c}"),
    };
    let labels: Vec<_> = components.iter().enumerate().map(label).collect();
    let values = shown
        .iter()
        .map(|&i| found.labels[i].map_or(f64::NAN, |label| label as f64));
    scene.classes("component", &labels, &values.collect::<Vec<_>>());
    if !(found.outliers.is_empty() && found.singular.is_empty()) {
        let place = |i: &usize| {
            [&found.outliers, &found.singular]
                .iter()
                .position(|set| set.binary_search(i).is_ok())
        };
        let values: Vec<_> = shown
            .iter()
            .map(|i| place(i).map_or(0.0, |set| set as f64 + 1.0))
            .collect();
        scene.classes(
            "kind of row",
            &["regular", "outlier", "near a singular point"].map(String::from),
            &values,
        );
    }
}

/// The bars of the points shown, as the answer's own barcode may be of fresh points.
fn add_bars(scene: &mut Scene, cloud: &PointCloud, found: &Findings, control: &Control) {
    let Some(dimension) = found
        .dimension
        .value
        .filter(|&d| d > 0 && found.topology.is_some())
    else {
        return;
    };
    let betti = Betti::new()
        .max_dim(dimension.min(CYCLE_DIMENSION))
        .options(Rips::new().cycles(BARS));
    let Ok(read) = betti.control(control.clone()).fit(cloud) else {
        return;
    };
    let Some(barcode) = read.barcode else { return };
    if let Some((_, end)) = read.reading.range.filter(|range| range.1.is_finite()) {
        scene.bars_until(end * barcode.scale);
    }
    for cycle in barcode.cycles {
        let bar = barcode.bars[cycle.dim][cycle.bar];
        scene.bar(
            cycle.dim,
            [bar.birth, bar.death].map(|length| length * barcode.scale),
            cycle.simplices,
        );
    }
}
