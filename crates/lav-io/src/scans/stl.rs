//! STL, as text or binary: a list of triangles, each with its own copy of its corners.
//!
//! The binary form has 80 bytes of comment, a count, and 50 bytes for each triangle: the normal
//! and three corners in single precision, and two spare bytes.

use std::collections::HashSet;

use lav_core::{Result, ensure};

use super::vertices::positions;
use crate::grid::dense::{Dense, Storage};
use crate::grid::{Frame, count, lines};
use crate::limits;

const HEADER: usize = 84;
const TRIANGLE: usize = 50;

/// There is no signature, and the comment may even begin with `solid`: the size must fit the count.
pub(crate) fn is_binary(head: &[u8], size: u64) -> bool {
    let triangles = head.get(HEADER - 4..).and_then(<[u8]>::first_chunk);
    triangles.is_some_and(|&n| {
        size == HEADER as u64 + TRIANGLE as u64 * u64::from(u32::from_le_bytes(n))
    })
}

pub(crate) fn is_text(text: &str) -> bool {
    let mut starts = text
        .trim_start()
        .lines()
        .filter_map(|line| line.split_whitespace().next());
    let mut is_next = |word| {
        starts
            .next()
            .is_some_and(|start| start.eq_ignore_ascii_case(word))
    };
    is_next("solid") && is_next("facet")
}

pub(crate) fn read_binary(bytes: &[u8]) -> Result<Frame<'static>> {
    let mut corners = Corners::default();
    for triangle in bytes[HEADER..].chunks_exact(TRIANGLE) {
        for corner in triangle[12..48].as_chunks::<4>().0.as_chunks::<3>().0 {
            corners.push(corner.map(|number| f32::from_le_bytes(number).into()))?;
        }
    }
    corners.finish(Storage::Single)
}

pub(crate) fn read_text(text: &str) -> Result<Frame<'static>> {
    let (mut corners, mut is_closed) = (Corners::default(), false);
    for line in lines::all(text) {
        let words: Vec<_> = line.words().collect();
        let Some(keyword) = words.first().map(|word| word.to_ascii_lowercase()) else {
            continue;
        };
        match (&*keyword, &words[1..]) {
            ("vertex", &[x, y, z]) => {
                corners.push([line.float(x)?, line.float(y)?, line.float(z)?])?
            }
            ("solid" | "facet" | "outer" | "endloop" | "endfacet" | "endsolid" | "end", _) => {}
            _ => return Err(line.is_not("part of an STL file")),
        }
        is_closed = keyword == "endsolid" || keyword == "end" && words.len() > 1;
    }
    ensure!(is_closed, "the file is cut short: it has no `endsolid`");
    corners.finish(Storage::Double)
}

/// The distinct corners, in order of appearance.
#[derive(Default)]
struct Corners {
    values: Vec<f64>,
    seen: HashSet<[u64; 3]>,
    total: usize,
}

impl Corners {
    fn push(&mut self, corner: [f64; 3]) -> Result<()> {
        self.total += 1;
        limits::reserve_cells(&mut self.values, 3)?;
        (self.seen.try_reserve(1)).map_err(|_| limits::no_memory(64 * self.seen.len()))?;
        // Adding zero turns −0 into 0.
        if self.seen.insert(corner.map(|x| (x + 0.0).to_bits())) {
            self.values.extend(corner);
        }
        Ok(())
    }

    fn finish(self, storage: Storage) -> Result<Frame<'static>> {
        ensure!(
            self.total > 0,
            "there are no points: the STL file has no triangle"
        );
        let skipped = format!(
            "{} with their normals, and {}",
            count(self.total / 3, "triangle"),
            count(self.total - self.seen.len(), "repeated corner")
        );
        Ok(positions(
            Dense::new(self.values, vec![storage; 3], "vertex"),
            vec![skipped],
        ))
    }
}
