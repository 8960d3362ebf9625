//! A barcode as text and as JSON.

use lav_topo::{Bar, Barcode, Reading};
use serde::Serialize;
use serde_json::Value;

use super::barcode::Found;
use crate::output::number;
use crate::output::object;

/// Bars, and points of a cycle, that fit on a line.
const BARS: usize = 5;
const POINTS: usize = 12;

/// Dimensions listed though they have no bars.
const EMPTY_DIMENSIONS: usize = 6;

#[derive(Serialize)]
struct Json<'a> {
    #[serde(flatten)]
    barcode: &'a Barcode,
    #[serde(flatten)]
    reading: &'a Reading,
    complex: &'a str,
    points: usize,
    automatic: bool,
}

pub(super) fn json(found: &Found) -> Value {
    object(Json {
        barcode: &found.barcode,
        reading: &found.reading,
        complex: found.complex,
        points: found.points,
        automatic: found.automatic,
    })
}

fn interval(bar: &Bar) -> String {
    let death = if bar.death.is_finite() {
        number(bar.death, 3)
    } else {
        "∞".into()
    };
    format!("[{}, {death})", number(bar.birth, 3))
}

/// The first `most` items, and a sign that there are more.
fn some(items: impl ExactSizeIterator<Item = String>, most: usize) -> String {
    let more = (items.len() > most).then(|| "…".into());
    items.take(most).chain(more).collect::<Vec<_>>().join(" ")
}

pub(super) fn text(found: &Found) -> String {
    let barcode = &found.barcode;
    let mut lines = vec![
        format!("Betti numbers mod {}: {}", barcode.modulus, found.reading),
        String::new(),
    ];
    for (dim, bars) in barcode.bars.iter().enumerate() {
        if dim < EMPTY_DIMENSIONS || !bars.is_empty() {
            let noun = if bars.len() == 1 { "bar " } else { "bars" };
            let longest = some(bars.iter().map(interval), BARS);
            lines.push(
                format!("H{dim} {:>6} {noun}  {longest}", bars.len())
                    .trim_end()
                    .into(),
            );
        }
    }
    for cycle in &barcode.cycles {
        let points = cycle.points();
        let names = (points.iter()).map(|&i| found.rows.get(i).unwrap_or(&i).to_string());
        lines.extend((cycle.bar == 0).then(String::new));
        lines.push(format!(
            "H{} {} lies on {} {}: {}",
            cycle.dim,
            interval(&barcode.bars[cycle.dim][cycle.bar]),
            points.len(),
            if found.rows.is_empty() {
                "points, counted from 0"
            } else {
                "rows"
            },
            some(names, POINTS)
        ));
    }
    lines.push(String::new());
    let complex = match found.complex {
        "witness" => "Lazy witness",
        "ellipsoid" => "Ellipsoid",
        _ => "Vietoris–Rips",
    };
    let mut line = format!(
        "{complex} complex of {} point{}",
        found.points,
        if found.points == 1 { "" } else { "s" }
    );
    if let Some(threshold) = barcode.threshold {
        line += &format!(", up to ε = {}", number(threshold, 3));
    }
    if found.scaled {
        line += &format!(
            "; lengths are fractions of the diameter, {}",
            number(barcode.scale, 4)
        );
    }
    lines.push(line + ".");
    if let Some(landmarks) = &barcode.landmarks {
        let bound = |bound| {
            format!(
                ", so each end of a bar is within {} of that for all points",
                number(bound, 2)
            )
        };
        lines.push(format!(
            "{} landmarks were used. They cover the points within {}{}.",
            landmarks.indices.len(),
            number(landmarks.covering_radius, 2),
            landmarks.error_bound.map_or(String::new(), bound)
        ));
    }
    lines.join("\n")
}
