//! Geomview's Object File Format.
//!
//! The keyword is `[ST][C][N][4][n]OFF`: the vertices have texture coordinates, colours, normals,
//! a last homogeneous coordinate, and a dimension that is stated next. Then come the numbers of
//! vertices, faces and edges, a line for each vertex, and a line for each face.

use lav_core::{Error, Result, ensure};

use super::vertices::positions;
use crate::grid::dense::{Dense, Storage};
use crate::grid::lines::{self, Line, cut_short};
use crate::grid::{Frame, count};
use crate::limits;

/// What stands before and after `OFF` in the first line.
fn keyword(line: Line<'_>) -> Option<(&str, &str)> {
    let (flags, rest) = line.text.split_once("OFF")?;
    let is_count = |c: char| c.is_ascii_digit() || c.is_whitespace();
    let is_keyword = flags.chars().all(|c| "STCN4n".contains(c))
        && (rest.chars().all(is_count) || rest.trim() == "BINARY");
    is_keyword.then_some((flags, rest))
}

pub(crate) fn is_signed(text: &str) -> bool {
    lines::filled(text, '#').next().and_then(keyword).is_some()
}

/// The keyword is optional. Without it, the counts must be those of the lines that follow.
pub(crate) fn is_unsigned(text: &str) -> bool {
    let mut lines = lines::filled(text, '#');
    let Some([vertices, faces, edges]) = lines.next().and_then(Line::counts) else {
        return false;
    };
    let mut lines = lines.filter(Line::is_numeric);
    let is_vertex = |line: Line<'_>| line.words().count() == 3;
    let is_face = |line: Line<'_>| line.words().count() > 3;
    (faces > 0 || edges == 0 && text.contains(['.', ',']))
        && vertices > 3
        && lines
            .by_ref()
            .take(vertices)
            .filter(|&line| is_vertex(line))
            .count()
            == vertices
        && lines.clone().count() == faces
        && lines.all(is_face)
}

pub(crate) fn read(text: &str) -> Result<Frame<'static>> {
    let mut lines = lines::filled(text, '#').peekable();
    let signed = lines.next_if(|&line| keyword(line).is_some());
    let (flags, rest) = signed.and_then(keyword).unwrap_or_default();
    ensure!(
        rest.trim() != "BINARY",
        "this is binary OFF; save it as text, or as PLY"
    );
    // Some writers put the counts on the keyword's line, and some leave out that of the edges.
    let (mut counts, is_stated): (Vec<_>, _) =
        (rest.split_whitespace().collect(), flags.contains('n'));
    while counts.len() < 2 + usize::from(is_stated)
        && let Some(line) = lines.next()
    {
        counts.extend(line.words());
    }
    let counts: Option<Vec<usize>> = counts.iter().map(|word| word.parse().ok()).collect();
    let (mut dimension, vertices, faces) = match (is_stated, counts.as_deref()) {
        (
            true,
            Some(&([d @ 1..=limits::MAX_CELLS, v, f] | [d @ 1..=limits::MAX_CELLS, v, f, _])),
        ) => (d, v, f),
        (false, Some(&([v, f] | [v, f, _]))) => (3, v, f),
        _ => {
            return Err(Error::Invalid(
                "the OFF header does not count vertices and faces".into(),
            ));
        }
    };
    ensure!(vertices > 0, "there are no points");
    let width = lines.peek().map_or(0, |line| line.words().count());
    // GUDHI writes points of any dimension under a bare `OFF`.
    if flags.is_empty() && faces == 0 {
        dimension = width.max(1);
    }
    let needed = dimension + usize::from(flags.contains('4'));
    let mut values = Vec::new();
    for _ in 0..vertices {
        let line = lines
            .next()
            .ok_or_else(|| cut_short(vertices, "vertices"))?;
        if width < needed || line.words().count() != width {
            return Err(line.is_not(&format!(
                "a vertex with {}",
                count(width.max(needed), "number")
            )));
        }
        let scale = match line.words().nth(dimension).filter(|_| needed > dimension) {
            Some(last) => line.float(last)?,
            None => 1.0,
        };
        limits::reserve_cells(&mut values, dimension)?;
        for word in line.words().take(dimension) {
            values.push(line.float(word)? / scale);
        }
    }
    if lines.by_ref().take(faces).count() < faces {
        return Err(cut_short(faces, "faces"));
    }
    // Edges are counted but, as a rule, not listed.
    if let Some(line) = lines.find(|line| faces == 0 || line.words().count() != 2) {
        return Err(line.fault("there are more vertices or faces than the header counts"));
    }
    let mut skipped = Vec::new();
    if width > needed {
        skipped.push(format!(
            "{} after each position",
            count(width - needed, "number")
        ));
    }
    if faces > 0 {
        skipped.push(count(faces, "face"));
    }
    let mut frame = positions(
        Dense::new(values, vec![Storage::Double; dimension], "vertex"),
        skipped,
    );
    if needed > dimension {
        frame
            .notes
            .push("each vertex is divided by its last, homogeneous coordinate".into());
    }
    Ok(frame)
}
