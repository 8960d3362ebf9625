//! Files of typed numbers, of which some hold several arrays.

#[cfg(feature = "hdf5")]
pub(crate) mod hdf5;
pub(crate) mod market;
pub(crate) mod mat4;
pub(crate) mod mat5;
pub(crate) mod npy;
mod stack;

use lav_core::{Result, ensure};

use crate::dataset::{self, Entry};
use crate::grid::dense::{Dense, Storage};
use crate::grid::{Cells, Frame, Kind, quote};
use crate::limits;
use crate::request::Request;

/// The array that the request names, or the only one. Several names with commas between them put
/// their arrays side by side, for files that keep `x`, `y` and `z` apart.
pub(crate) fn pick(
    entries: &[Entry],
    request: &Request,
    load: &mut dyn FnMut(usize) -> Result<Cells<'static>>,
) -> Result<Cells<'static>> {
    let wanted = request.dataset.as_deref();
    if let Some(list) = wanted.filter(|w| w.contains(',') && dataset::named(entries, w).is_err()) {
        let mut part = |name: &str| {
            let place = dataset::named(entries, name.trim())?;
            Ok((&entries[place], load(place)?.into_frame()?))
        };
        let parts: Vec<_> = list.split(',').map(&mut part).collect::<Result<_>>()?;
        return join(&parts).map(Cells::Frame);
    }
    let mut notes = Vec::new();
    let place = dataset::choose(entries, wanted, &mut notes)?;
    let mut cells = load(place).map_err(|error| error.at(quote(&entries[place].name)))?;
    cells.notes().append(&mut notes);
    Ok(cells)
}

fn join(parts: &[(&Entry, Frame<'_>)]) -> Result<Frame<'static>> {
    // MATLAB's vectors are rows as often as columns.
    let size = |frame: &Frame<'_>| match (frame.grid.height(), frame.grid.width()) {
        (1, length) => (length, 1),
        size => size,
    };
    let (height, mut names, mut storages) = (size(&parts[0].1).0, Vec::new(), Vec::new());
    for (entry, frame) in parts {
        let (rows, width) = size(frame);
        ensure!(
            rows == height && frame.is_matrix,
            "{} cannot stand beside {}: both must be arrays of {height} rows",
            quote(&entry.name),
            quote(&parts[0].0.name)
        );
        let name = entry.name.rsplit(['/', '.']).next().unwrap_or_default();
        names.extend((1..=width).map(|j| {
            if width == 1 {
                name.into()
            } else {
                format!("{name}{j}")
            }
        }));
        let is_whole = frame.grid.kind(0, 0) == Kind::Integer;
        storages.resize(
            names.len(),
            if is_whole {
                Storage::Integer
            } else {
                Storage::Double
            },
        );
    }
    let mut values = Vec::new();
    limits::reserve_cells(&mut values, height.saturating_mul(names.len()))?;
    for i in 0..height {
        for (_, Frame { grid, .. }) in parts {
            match grid.height() {
                1 => values.push(grid.float(0, i)),
                _ => values.extend((0..grid.width()).map(|j| grid.float(i, j))),
            }
        }
    }
    let mut joined = Frame::new(Dense::new(values, storages, "row"));
    joined.header = Some(names);
    joined.notes = parts
        .iter()
        .flat_map(|(_, frame)| frame.notes.clone())
        .collect();
    Ok(joined)
}
