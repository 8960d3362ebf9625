//! Each command that reads points, at ten times the rows and at ten times the columns.

use super::process::Read;
use super::{Harness, learn, samples, unread};
use crate::Result;

/// Rows and columns of the torus: as usual, longer, and wider.
const SIZES: [(usize, usize); 3] = [(3000, 12), (30_000, 12), (3000, 120)];

const COMMANDS: [(&str, Read); 5] = [
    ("learn --json", learn::answers),
    ("equations", unread),
    ("dim", unread),
    ("barcode --max-dim 2 --auto", unread),
    ("barcode --landmarks 1000", unread),
];

pub(super) fn cases(harness: &mut Harness) -> Result<()> {
    let mut paths = Vec::new();
    for (rows, columns) in SIZES {
        let name = format!("torus-{rows}-{columns}");
        paths.push(harness.points(&name, &samples::torus(rows, columns)?)?);
    }
    for (command, read) in COMMANDS {
        for (larger, what) in [(1, "rows"), (2, "columns")] {
            let contenders = [0, larger].map(|size| {
                let words: Vec<_> = command.split(' ').chain([&paths[size][..]]).collect();
                harness.lav(&words, read)
            });
            let case = format!("`{}`, {what}", command.trim_end_matches(" --json"));
            harness.growth(&case, &contenders)?;
        }
    }
    Ok(())
}
