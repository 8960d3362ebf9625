//! Each command that reads points, at ten times the rows and at ten times the columns.

use lav_core::PointCloud;

use super::process::Read;
use super::{Harness, equations, learn, samples, unread};
use crate::Result;

/// Rows and columns: as usual, longer, and wider.
const SIZES: [(usize, usize); 3] = [(3000, 12), (30_000, 12), (3000, 120)];

const ON_A_TORUS: [(&str, Read); 5] = [
    ("learn --json", learn::answers),
    ("equations", unread),
    ("dim", unread),
    ("barcode --max-dim 2 --auto", unread),
    ("barcode --landmarks 1000", unread),
];

const ON_A_TABLE: [(&str, Read); 1] = [("equations --json", equations::generators)];

pub(super) fn cases(harness: &mut Harness) -> Result<()> {
    grow(harness, ("torus", samples::torus), &ON_A_TORUS)?;
    grow(
        harness,
        ("table with one law", samples::one_law),
        &ON_A_TABLE,
    )
}

/// A name, and what draws so many rows and columns.
type Kind = (&'static str, fn(usize, usize) -> Result<PointCloud>);

fn grow(harness: &mut Harness, (kind, draw): Kind, commands: &[(&str, Read)]) -> Result<()> {
    let mut paths = Vec::new();
    for (rows, columns) in SIZES {
        paths.push(harness.points(&format!("{rows}-{columns}"), &draw(rows, columns)?)?);
    }
    for &(command, read) in commands {
        for (larger, what) in [(1, "rows"), (2, "columns")] {
            let contenders = [0, larger].map(|size| {
                let words: Vec<_> = command.split(' ').chain([&paths[size][..]]).collect();
                harness.lav(&words, read)
            });
            let case = format!(
                "`{}` on a {kind}, {what}",
                command.trim_end_matches(" --json")
            );
            harness.growth(&case, &contenders)?;
        }
    }
    Ok(())
}
