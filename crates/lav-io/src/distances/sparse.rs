//! Lists of edges `i j distance`, and sparse matrices.

use lav_core::{Error, Result, ensure};

use super::{DistanceFormat, Distances, Entries, distance};
use crate::columns::Content;
use crate::grid::dense::{Dense, Storage};
use crate::grid::sparse::Sparse;
use crate::grid::{Frame, Grid, count, quote};
use crate::limits::{self, MAX_CELLS};
use crate::source::Source;
use crate::text::Header;

pub(super) fn read(source: Source<'_>) -> Result<Distances> {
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
    edges(frame, [from, to, length], None)
}

/// The entries that a sparse matrix lacks are no edges, whatever the format.
pub(super) fn of_matrix(matrix: Sparse, format: DistanceFormat) -> Result<Distances> {
    let [height, width] = matrix.shape;
    let size = height.max(width);
    ensure!(
        height == width || format == DistanceFormat::Sparse,
        "a distance matrix is square, but this is {height} × {width}"
    );
    if size > MAX_CELLS {
        return Err(Error::TooLarge(format!(
            "{size} points are beyond the limit of {MAX_CELLS}"
        )));
    }
    let mut cells = Vec::new();
    limits::reserve(&mut cells, 3 * matrix.entries.len())?;
    cells.extend(
        matrix
            .entries
            .iter()
            .flat_map(|&(i, j, value)| [i as f64, j as f64, value]),
    );
    let mut frame = Frame::new(Dense::new(cells, vec![Storage::Double; 3], "entry"));
    frame.notes = matrix.notes;
    let mut read = edges(frame, [0, 1, 2], Some(size))?;
    let is_full =
        matches!(&read.entries, Entries::Edges(edges) if edges.len() == size * (size - 1) / 2);
    if format != DistanceFormat::Sparse && !is_full {
        read.notes
            .push("the entries that the sparse matrix lacks are read as no edge".into());
    }
    Ok(read)
}

/// The edges in these columns, among as many points as are `stated` or else named.
fn edges(
    mut frame: Frame<'_>,
    [from, to, length]: [usize; 3],
    stated: Option<usize>,
) -> Result<Distances> {
    let (grid, mut size) = (&*frame.grid, stated.unwrap_or(0));
    let (mut edges, mut least) = (Vec::new(), usize::MAX);
    limits::reserve(&mut edges, grid.height())?;
    for row in 0..grid.height() {
        let (i, j) = (vertex(grid, row, from)?, vertex(grid, row, to)?);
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
    if least > 0 && stated.is_none() {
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
fn vertex(grid: &dyn Grid, row: usize, column: usize) -> Result<usize> {
    let value = grid.float(row, column);
    let described = || {
        format!(
            "{}: {}",
            grid.place(row, column),
            quote(&grid.text(row, column))
        )
    };
    ensure!(
        value >= 0.0 && value.fract() == 0.0,
        "{} is not the number of a point, counted from 0",
        described()
    );
    if value >= MAX_CELLS as f64 {
        let message = format!("{} is beyond the limit of {MAX_CELLS} points", described());
        return Err(Error::TooLarge(message));
    }
    Ok(value as usize)
}
