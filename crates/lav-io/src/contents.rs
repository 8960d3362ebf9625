//! A file that has been recognised and decoded, and the forms in which it can be had.

use std::fmt;

use lav_core::{PointCloud, Result, Role, Table, ensure};
use lav_poly::Rational;

use crate::distances::{self, DistanceFormat, Distances};
use crate::grid::Cells;
use crate::motion::align::align;
use crate::request::Request;
use crate::source::Source;
use crate::tabulate;
use crate::text::Header;
use crate::view::View;

/// Points read from a file.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Points {
    /// The points, affine, with variables named after the columns.
    pub cloud: PointCloud,
    /// What the user must be told: every row or column left out, and every guess made.
    pub notes: Vec<String>,
    /// For each point, which of the file's data rows it is, counted from 1.
    pub rows: Vec<usize>,
}

/// Points read from a file without rounding.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct ExactPoints {
    /// One point per row.
    pub rows: Vec<Vec<Rational>>,
    /// The variable names.
    pub names: Vec<String>,
    /// As in [`Points::notes`].
    pub notes: Vec<String>,
}

/// A file with all its columns.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Tabulated {
    /// The columns. Those that [`Points`] has as coordinates have the same names here.
    pub table: Table,
    /// As in [`Points::notes`].
    pub notes: Vec<String>,
    /// As in [`Points::rows`].
    pub rows: Vec<usize>,
}

/// What [`Reader::open`](crate::Reader::open) found in a file.
pub struct Contents<'a> {
    pub(crate) source: Source<'a>,
    pub(crate) request: Request,
}

impl fmt::Debug for Contents<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Contents").finish_non_exhaustive()
    }
}

impl<'a> Contents<'a> {
    /// The points: the columns that hold coordinates, without gaps.
    pub fn points(self) -> Result<Points> {
        let (mut view, request) = self.view()?;
        let (mut data, rows) = view.floats(request.drop_missing)?;
        let (width, mut notes) = (view.names.len(), view.frame.notes);
        if request.align {
            notes.push(align(&mut data, width)?);
        }
        let cloud = PointCloud::from_flat(data, width)?.with_names(view.names)?;
        Ok(Points { cloud, notes, rows })
    }

    /// Every column of the file: numbers with NaN for gaps, and text as text.
    ///
    /// A role is set only where the file or [`Reader::columns`](crate::Reader::columns) states it.
    pub fn table(self) -> Result<Tabulated> {
        if self.request.align {
            let Points { cloud, notes, rows } = self.points()?;
            let columns = Table::from_cloud(&cloud).into_columns().into_iter();
            let table = Table::new(columns.map(|c| c.with_role(Role::Measurement)).collect())?;
            return Ok(Tabulated { table, notes, rows });
        }
        let (mut view, request) = self.view()?;
        let (table, rows) = tabulate::table(&mut view, request.strict, request.drop_missing)?;
        let mut notes = view.frame.notes;
        notes.retain(|note| !note.contains(crate::columns::COUNTER));
        Ok(Tabulated { table, notes, rows })
    }

    /// The points as exact rational numbers: `0.1` is 1/10, and integers have any size.
    pub fn exact(self) -> Result<ExactPoints> {
        ensure!(
            !self.request.align,
            "--align rounds, so it cannot go with --exact"
        );
        let (mut view, request) = self.view()?;
        let (data, rows) = view.values(request.drop_missing, |frame, row, column| {
            (frame.grid.exact(row, column)).map_err(|error| error.at(frame.grid.place(row, column)))
        })?;
        let mut data = data.into_iter();
        let rows = rows
            .iter()
            .map(|_| data.by_ref().take(view.names.len()).collect());
        Ok(ExactPoints {
            rows: rows.collect(),
            names: view.names,
            notes: view.frame.notes,
        })
    }

    /// The distances, listed as `format` says.
    pub fn distances(self, format: DistanceFormat) -> Result<Distances> {
        distances::read(self.source, format)
    }

    /// The names and the places of the coordinates, and the notes, for a table that comes in blocks.
    #[doc(hidden)]
    pub fn coordinates(self) -> Result<(Vec<String>, Vec<usize>, Vec<String>)> {
        let (view, _) = self.view()?;
        Ok((view.names, view.coordinates, view.frame.notes))
    }

    /// The points of another block, in the columns at these places; in all, if none is given.
    #[doc(hidden)]
    pub fn points_in(mut self, places: Vec<usize>) -> Result<Points> {
        if let Source::Fixed(Cells::Frame(frame)) = &mut self.source {
            // A name would win over a number.
            frame.header = None;
        }
        self.request.columns = places.iter().map(|j| (j + 1).to_string()).collect();
        self.points()
    }

    fn view(self) -> Result<(View<'a>, Request)> {
        let Self {
            source,
            mut request,
        } = self;
        let header = match request.header {
            Some(true) => Header::Present,
            Some(false) => Header::Absent,
            None => Header::Detect,
        };
        let frame = source.into_points(header, &request)?;
        request.drop_missing |= frame.drops_gaps && !request.strict;
        let mut view = if request.transpose && !frame.is_oriented {
            View::of_columns(frame, &request.columns)?
        } else {
            View::of_rows(frame, &request.columns)?
        };
        if view.is_distance_matrix() {
            let note = "this is read as points, but it is square and symmetric with a zero \
                        diagonal; `barcode --format distance` reads it as distances";
            view.frame.notes.push(note.into());
        }
        Ok((view, request))
    }
}
