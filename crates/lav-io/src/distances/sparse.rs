//! Lists of edges `i j distance`, and Matrix Market's coordinate format.

use lav_core::{Error, Result, ensure};

use super::{Distances, Entries, distance};
use crate::columns::Content;
use crate::grid::{Grid, count, quote};
use crate::limits::{self, MAX_CELLS};
use crate::source::Source;
use crate::text::Header;

pub(super) fn read(source: Source<'_>) -> Result<Distances> {
    // Matrix Market counts from 1, after a line that gives the size.
    let is_market = matches!(&source, Source::Table(table) if table.starts_with("%%MatrixMarket"));
    let mut frame = source.into_frame(Header::Words)?;
    let mut contents = frame.contents();
    let is_used = |content: &&Content| !matches!(content, Content::Empty | Content::Labels);
    if contents.iter().filter(is_used).count() <= 3 {
        contents
            .iter_mut()
            .filter(|content| is_used(&&**content))
            .for_each(|content| *content = Content::Coordinate);
    }
    let columns = frame.coordinates(&contents, "")?;
    let grid = &*frame.grid;
    let [from, to, length] = columns[..] else {
        return Err(Error::Invalid(format!(
            "an edge is `i j distance`, but {} has {}",
            grid.row_place(0),
            count(columns.len(), "number")
        )));
    };
    let base = usize::from(is_market);
    let mut size = if is_market {
        vertex(grid, 0, from, 0)?
    } else {
        0
    };
    let (mut edges, mut least) = (Vec::new(), usize::MAX);
    limits::reserve(&mut edges, grid.height())?;
    for row in base..grid.height() {
        let (i, j) = (vertex(grid, row, from, base)?, vertex(grid, row, to, base)?);
        let value = distance(grid, row, length)?;
        ensure!(
            i != j || value == 0.0,
            "{}: a point is at distance {value} from itself",
            grid.row_place(row)
        );
        (size, least) = (size.max(i.max(j) + 1), least.min(i.min(j)));
        if i != j {
            edges.push((i.max(j), i.min(j), value, row));
        }
    }
    ensure!(size > 0, "there are no points");
    edges.sort_unstable_by_key(|&(i, j, _, row)| (i, j, row));
    for pair in edges.windows(2) {
        let ((i, j, first, early), (k, l, second, late)) = (pair[0], pair[1]);
        ensure!(
            (i, j) != (k, l) || first == second,
            "one edge has length {first} at {}, but {second} at {}",
            grid.row_place(early),
            grid.row_place(late)
        );
    }
    edges.dedup_by_key(|&mut (i, j, ..)| (i, j));
    if least > 0 && !is_market {
        let note =
            "point 0 is in no edge and stays isolated: points are counted from 0, not from 1";
        frame.notes.push(note.into());
    }
    let finite = edges.into_iter().filter(|edge| edge.2.is_finite());
    let entries = Entries::Edges(finite.map(|(i, j, value, _)| (i, j, value)).collect());
    Ok(Distances {
        size,
        entries,
        notes: frame.notes,
    })
}

/// The number of a point, counted from 0. NumPy writes it as `3.0e+00`.
fn vertex(grid: &dyn Grid, row: usize, column: usize, base: usize) -> Result<usize> {
    let value = grid.float(row, column) - base as f64;
    let described = || {
        format!(
            "{}: {}",
            grid.place(row, column),
            quote(&grid.text(row, column))
        )
    };
    ensure!(
        value >= 0.0 && value.fract() == 0.0,
        "{} is not the number of a point, counted from {base}",
        described()
    );
    if value >= MAX_CELLS as f64 {
        let message = format!("{} is beyond the limit of {MAX_CELLS} points", described());
        return Err(Error::TooLarge(message));
    }
    Ok(value as usize)
}
