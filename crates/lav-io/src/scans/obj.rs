//! Wavefront OBJ: one statement on a line, of which `v x y z` is a vertex.
//!
//! A fourth number is a weight for rational curves, not a homogeneous coordinate, and three more
//! are a colour.

use std::collections::BTreeMap;

use lav_core::Result;

use super::vertices::positions;
use crate::grid::dense::{Dense, Storage};
use crate::grid::lines::{self, Line};
use crate::grid::{Frame, list, quote};
use crate::limits;

const KEYWORDS: &[&str] = &[
    "v", "vt", "vn", "vp", "f", "l", "p", "o", "g", "s", "mg", "mtllib", "usemtl", "cstype", "deg",
    "curv", "curv2", "surf", "parm", "trim", "hole", "end",
];

/// So many statements are looked at, and nine in ten must be known.
const PROBE: usize = 1000;

fn begins(line: Line<'_>, keyword: &str) -> bool {
    line.words()
        .next()
        .is_some_and(|word| word.eq_ignore_ascii_case(keyword))
}

/// Capitals are against the specification, and are recognised only in order to be refused.
pub(crate) fn has_vertex(text: &str) -> bool {
    lines::filled(text, '#').any(|line| begins(line, "v") && line.words().count() > 3)
}

pub(crate) fn is_text(text: &str) -> bool {
    let probe = lines::filled(text, '#').take(PROBE);
    let is_known =
        |line: Line<'_>| !line.is_numeric() && KEYWORDS.iter().any(|keyword| begins(line, keyword));
    let (mut lines, mut known) = (0, 0);
    for line in probe {
        lines += 1;
        known += usize::from(is_known(line)) + usize::from(line.text.ends_with('\\'));
    }
    10 * known >= 9 * lines && has_vertex(text)
}

pub(crate) fn read(text: &str) -> Result<Frame<'static>> {
    let (mut values, mut others, mut extras) = (Vec::new(), BTreeMap::new(), false);
    let mut lines = lines::filled(text, '#');
    while let Some(first) = lines.next() {
        let (mut line, mut words) = (first, Vec::new());
        // A backslash continues a statement on the next line.
        loop {
            words.extend(line.text.trim_end_matches('\\').split_whitespace());
            match line.text.ends_with('\\').then(|| lines.next()).flatten() {
                Some(next) => line = next,
                None => break,
            }
        }
        match words[..] {
            ["v", x, y, z, ref more @ ..] if matches!(more.len(), 0 | 1 | 3 | 4) => {
                limits::reserve_cells(&mut values, 3)?;
                for word in [x, y, z] {
                    values.push(first.float(word)?);
                }
                extras |= !more.is_empty();
            }
            ["v" | "V", ..] => return Err(first.is_not("a vertex `v x y z`")),
            [keyword, ..] => *others.entry(keyword).or_insert(0_usize) += 1,
            [] => {}
        }
    }
    let mut skipped = Vec::new();
    if extras {
        skipped.push("the weights or colours of the vertices".into());
    }
    if !others.is_empty() {
        let counts = others
            .iter()
            .map(|(keyword, n)| format!("{} ({n})", quote(keyword)));
        skipped.push(format!("the statements {}", list(counts)));
    }
    lav_core::ensure!(
        !values.is_empty(),
        "there are no points: the OBJ file has no vertex"
    );
    Ok(positions(
        Dense::new(values, vec![Storage::Double; 3], "vertex"),
        skipped,
    ))
}
