//! From the cells of a file to points and their coordinates.

use lav_core::{Error, Result, Role, ensure};

use crate::columns::{self, Content};
use crate::grid::{Frame, Kind, count, list, quote};
use crate::limits;

/// With this many times more coordinates than points, the table is probably the wrong way round.
const LOPSIDED: usize = 4;

/// How far d(i, j) and d(j, i) may differ, relative to their size: six printed digits are within it.
const ROUNDING: f64 = 1e-4;

/// The rows and columns of a frame that are points and coordinates, or the other way round.
pub(crate) struct View<'a> {
    pub(crate) frame: Frame<'a>,
    /// The columns that are points, if the rows are not.
    transposed: Option<Vec<usize>>,
    pub(crate) coordinates: Vec<usize>,
    /// Whether the user chose the coordinates.
    pub(crate) is_chosen: bool,
    /// The names of the coordinates.
    pub(crate) names: Vec<String>,
    /// The file's names for all that could be coordinates.
    header: Option<Vec<String>>,
    /// What each column holds; empty if transposed or chosen.
    contents: Vec<Content>,
}

impl<'a> View<'a> {
    /// Points as rows. `wanted` selects the coordinates, unless it is empty.
    pub(crate) fn of_rows(mut frame: Frame<'a>, wanted: &[String]) -> Result<Self> {
        let (coordinates, contents) = if wanted.is_empty() {
            let contents = frame.contents();
            let advice = "; --columns chooses the coordinates";
            (frame.coordinates(&contents, advice)?, contents)
        } else {
            let chosen = columns::select(wanted, frame.header.as_deref(), frame.grid.width())?;
            (chosen, Vec::new())
        };
        let header = frame.header.take();
        let view = Self::new(frame, None, coordinates, header, !wanted.is_empty());
        Ok(Self { contents, ..view })
    }

    /// Points as columns. The labels of the rows, if there are any, name the variables.
    pub(crate) fn of_columns(mut frame: Frame<'a>, wanted: &[String]) -> Result<Self> {
        let (mut contents, height) = (frame.contents(), frame.grid.height());
        let header = contents
            .iter()
            .position(|&content| content == Content::Labels)
            .map(|column| {
                contents[column] = Content::Names;
                (0..height)
                    .map(|row| frame.grid.text(row, column).into())
                    .collect::<Vec<_>>()
            });
        let coordinates = if wanted.is_empty() {
            (0..height).collect()
        } else {
            columns::select(wanted, header.as_deref(), height)?
        };
        let points = Some(frame.coordinates(&contents, "")?);
        Ok(Self::new(
            frame,
            points,
            coordinates,
            header,
            !wanted.is_empty(),
        ))
    }

    fn new(
        frame: Frame<'a>,
        transposed: Option<Vec<usize>>,
        coordinates: Vec<usize>,
        header: Option<Vec<String>>,
        is_chosen: bool,
    ) -> Self {
        let mut view = Self {
            frame,
            transposed,
            coordinates,
            is_chosen,
            names: Vec::new(),
            header,
            contents: Vec::new(),
        };
        let names: Vec<_> = view.coordinates.iter().map(|&j| view.heading(j)).collect();
        view.names = lav_poly::identifiers(&names);
        let is_fixed = view.frame.is_oriented || view.frame.stated.iter().any(Option::is_some);
        if names.len() >= LOPSIDED * view.len().max(2) && !is_fixed {
            view.frame.notes.push(format!(
                "this is read as {} with {} coordinates each; if it is the other way round, {} \
                 --transpose",
                count(view.len(), "point"),
                names.len(),
                if view.transposed.is_some() {
                    "leave out"
                } else {
                    "pass"
                }
            ));
        }
        view
    }

    /// What the file calls column `j`. A header that only numbers the columns names nothing.
    fn heading(&self, j: usize) -> String {
        match &self.header {
            Some(names) if names[j].parse::<u64>().is_err() => names[j].clone(),
            _ => String::new(),
        }
    }

    /// The number of points.
    pub(crate) fn len(&self) -> usize {
        (self.transposed.as_ref()).map_or(self.frame.grid.height(), Vec::len)
    }

    /// The row and column in the file of entry `j` of point `i`.
    pub(crate) fn cell(&self, i: usize, j: usize) -> (usize, usize) {
        (self.transposed.as_ref()).map_or((i, j), |points| (j, points[i]))
    }

    /// What entry `j` is in each point.
    pub(crate) fn cells(&self, j: usize) -> impl Iterator<Item = Kind> {
        let cells = (0..self.len()).map(move |i| self.cell(i, j));
        cells.map(|(row, column)| self.frame.grid.kind(row, column))
    }

    /// Whether the points are the rows of a symmetric matrix with zeros on its diagonal only.
    pub(crate) fn is_distance_matrix(&self) -> bool {
        let (n, grid) = (self.len(), &self.frame.grid);
        let entry = |i: usize, j: usize| {
            let (row, column) = self.cell(i, self.coordinates[j]);
            grid.float(row, column)
        };
        let is_distance =
            |i, j| entry(i, j) > 0.0 && (entry(j, i) / entry(i, j) - 1.0).abs() < ROUNDING;
        n > 2
            && n == self.coordinates.len()
            && (0..n).all(|i| entry(i, i) == 0.0 && (0..i).all(|j| is_distance(i, j)))
    }

    /// The entries that are no coordinates, with names that no other has.
    pub(crate) fn others(&self) -> Vec<(usize, String)> {
        let grid = &self.frame.grid;
        let total = if self.transposed.is_some() {
            grid.height()
        } else {
            grid.width()
        };
        let mut is_other = vec![true; total];
        self.coordinates.iter().for_each(|&j| is_other[j] = false);
        // Trailing separators and the margins of a sheet are no columns.
        let is_margin =
            |j: usize| self.heading(j).is_empty() && self.cells(j).all(|k| k == Kind::Missing);
        let others: Vec<_> = (0..total)
            .filter(|&j| is_other[j] && !is_margin(j))
            .collect();
        let mut names = self.names.clone();
        for &j in &others {
            let mut name = self.heading(j);
            if !name.contains(char::is_alphanumeric) {
                name = format!("column{}", j + 1);
            }
            names.push(name);
        }
        let names = lav_poly::identifiers(&names).split_off(self.names.len());
        others.into_iter().zip(names).collect()
    }

    /// What the user or the file says entry `j` is for.
    pub(crate) fn role(&self, j: usize) -> Option<Role> {
        match self.contents.get(j) {
            _ if self.is_chosen && self.coordinates.contains(&j) => Some(Role::Measurement),
            _ if self.is_chosen => Some(Role::Ignored),
            Some(Content::Index) => Some(Role::Id),
            Some(Content::Attribute) => Some(Role::Ignored),
            Some(Content::Group) => Some(Role::Class),
            Some(_) => self.frame.stated.get(j).copied().flatten(),
            None => None,
        }
    }

    /// [`values`](Self::values) as floats, which are not copied if the grid can give up its own.
    pub(crate) fn floats(&mut self, drop_missing: bool) -> Result<(Vec<f64>, Vec<usize>)> {
        if self.transposed.is_none()
            && let Some(data) = self.frame.grid.take_finite(&self.coordinates)
        {
            let mut rows = Vec::new();
            limits::reserve(&mut rows, self.len())?;
            rows.extend(1..=self.len());
            return Ok((data, rows));
        }
        self.values(drop_missing, |frame, row, column| {
            Ok(Some(frame.grid.float(row, column)).filter(|x| x.is_finite()))
        })
    }

    /// The coordinates, point after point, and the numbers of the points kept. `value` gives `None`
    /// for a cell that is not a finite number.
    pub(crate) fn values<T>(
        &mut self,
        drop_missing: bool,
        value: impl Fn(&Frame<'_>, usize, usize) -> Result<Option<T>>,
    ) -> Result<(Vec<T>, Vec<usize>)> {
        let (mut data, mut kept, mut dropped) = (Vec::new(), Vec::new(), Vec::new());
        limits::reserve_cells(&mut data, self.len() * self.coordinates.len())?;
        limits::reserve(&mut kept, self.len())?;
        for i in 0..self.len() {
            let start = data.len();
            for &j in &self.coordinates {
                let (row, column) = self.cell(i, j);
                match value(&self.frame, row, column)? {
                    Some(x) => data.push(x),
                    None if drop_missing && self.frame.grid.kind(row, column) != Kind::Text => {}
                    None => return Err(self.unusable(row, column)),
                }
            }
            if data.len() == start + self.coordinates.len() {
                kept.push(i + 1);
            } else {
                data.truncate(start);
                dropped.push(i);
            }
        }
        self.note_dropped(&dropped)?;
        Ok((data, kept))
    }

    /// Tells of the points left out for their gaps. An error if none is left.
    pub(crate) fn note_dropped(&mut self, dropped: &[usize]) -> Result<()> {
        ensure!(
            dropped.len() < self.len(),
            "every point has a missing value; --columns can leave out a column"
        );
        if !dropped.is_empty() {
            let places = list(dropped.iter().map(|&i| match &self.transposed {
                Some(points) => format!("column {}", points[i] + 1),
                None => self.frame.grid.row_place(i),
            }));
            let dropped = count(dropped.len(), "point");
            self.frame.notes.push(format!(
                "dropped {dropped} with a missing or infinite value: {places}"
            ));
        }
        Ok(())
    }

    /// Why a cell is no coordinate.
    pub(crate) fn unusable(&self, row: usize, column: usize) -> Error {
        let grid = &self.frame.grid;
        let text = grid.text(row, column);
        let fault = match grid.kind(row, column) {
            Kind::Text => {
                let is_alone =
                    (0..grid.height()).all(|r| r == row || grid.kind(r, column) != Kind::Text);
                let advice = match (is_alone, row) {
                    (true, 0) if self.header.is_none() => {
                        "; if this row names the columns, pass --header"
                    }
                    (true, _) => "",
                    (false, _) => "; --columns can leave the column out",
                };
                return grid.not_a_number(row, column, advice);
            }
            Kind::Missing if text.is_empty() => "the value is missing".into(),
            Kind::Missing => format!("the value is missing ({})", quote(&text)),
            Kind::Integer | Kind::Real => format!("{} is infinite or too large", quote(&text)),
        };
        let place = grid.place(row, column);
        let place = match place.starts_with("line") && self.transposed.is_none() {
            true => format!("{place} (data row {})", row + 1),
            false => place,
        };
        Error::Invalid(format!(
            "{place}: {fault}; --drop-missing leaves such points out"
        ))
    }
}
