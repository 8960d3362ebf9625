//! A matrix of typed cells, read where it lies in the bytes of a file.

use std::borrow::Cow;

use lav_core::{Error, Result, Role, ensure};
use lav_poly::Rational;

use super::element::{Class, Element};
use super::number::{self, Mark};
use super::{Frame, Grid, Kind, exact_float, list, quote};
use crate::limits::{self, MAX_CELLS};

/// One cell of each record.
pub(crate) struct Member {
    pub(crate) name: String,
    /// Bytes from the start of the record.
    pub(crate) offset: usize,
    pub(crate) element: Element,
}

pub(crate) struct Array<'a> {
    bytes: Cow<'a, [u8]>,
    height: usize,
    /// Bytes from one row to the next.
    stride: usize,
    /// For each column, where it starts and what it holds.
    columns: Vec<(usize, Element)>,
    /// The decimal mark of the numbers that are stored as text.
    mark: Mark,
}

impl<'a> Array<'a> {
    /// An array at `bytes[start..]`, with a row for each index of the axis `rows`. The other axes
    /// are flattened with the last varying fastest, whichever order the file has.
    pub(crate) fn frame(
        bytes: Cow<'a, [u8]>,
        start: usize,
        element: Element,
        shape: &[usize],
        column_major: bool,
        rows: usize,
    ) -> Result<Frame<'a>> {
        let cells = require_size(shape, element.size, bytes.len() - start)?;
        let stride = |axis: usize| {
            let faster = if column_major {
                &shape[..axis]
            } else {
                &shape[axis + 1..]
            };
            element.size * faster.iter().product::<usize>()
        };
        let offset = |mut column: usize| {
            let mut offset = start;
            for axis in (0..shape.len()).rev().filter(|&axis| axis != rows) {
                offset += column % shape[axis] * stride(axis);
                column /= shape[axis];
            }
            (offset, element)
        };
        let (height, mut columns) = (shape[rows], Vec::new());
        limits::reserve(&mut columns, cells / height)?;
        columns.extend((0..cells / height).map(offset));
        let mut frame = Frame::new(Self {
            bytes,
            height,
            stride: stride(rows),
            columns,
            mark: Mark::Point,
        });
        frame.is_matrix = true;
        Ok(frame)
    }

    /// `height` records of `stride` bytes at `bytes[start..]`, with a column for each member.
    pub(crate) fn of_records(
        bytes: Cow<'a, [u8]>,
        start: usize,
        members: Vec<Member>,
        stride: usize,
        height: usize,
    ) -> Result<Frame<'a>> {
        require_size(&[height, members.len()], 0, 0)?;
        require_size(&[height], stride, bytes.len() - start)?;
        let fits = |m: &Member| m.offset.saturating_add(m.element.size) <= stride;
        ensure!(
            members.iter().all(fits),
            "the fields do not fit in their record"
        );
        let columns = members
            .iter()
            .map(|m| (start + m.offset, m.element))
            .collect();
        let mut array = Self {
            bytes,
            height,
            stride,
            columns,
            mark: Mark::Point,
        };
        array.mark = array.shown_mark()?;
        let mut frame = Frame::new(array);
        let role = |m: &Member| matches!(m.element.class, Class::Date(_)).then_some(Role::Time);
        frame.stated = members.iter().map(role).collect();
        let durations = members
            .iter()
            .filter(|m| matches!(m.element.class, Class::Duration(_)));
        let durations: Vec<_> = durations.map(|m| quote(&m.name)).collect();
        if !durations.is_empty() {
            let names = list(durations.into_iter());
            frame
                .notes
                .push(format!("the durations in {names} are read as seconds"));
        }
        frame.header = Some(members.into_iter().map(|m| m.name.trim().into()).collect());
        Ok(frame)
    }

    /// Whether `1,234` is near 1 or near 1000, as the other numbers stored as text tell.
    fn shown_mark(&self) -> Result<Mark> {
        let (mut shown, mut unclear) = ([false; 2], None);
        for column in (0..self.width()).filter(|&column| self.columns[column].1.is_text()) {
            for row in 0..self.height {
                let text = self.text(row, column);
                if text.contains([',', '.']) && number::kind(&text).is_number() {
                    match number::shown_mark(&text) {
                        Some(mark) => shown[usize::from(mark == Mark::Comma)] = true,
                        None => unclear = unclear.or(text.contains(',').then_some((row, column))),
                    }
                }
            }
        }
        match (shown, unclear) {
            ([false, true], _) => Ok(Mark::Comma),
            ([true, false], _) | (_, None) => Ok(Mark::Point),
            (_, Some((row, column))) => Err(self.unclear_mark(row, column)),
        }
    }

    fn cell(&self, row: usize, column: usize) -> (Element, &[u8]) {
        let (start, element) = self.columns[column];
        (element, &self.bytes[start + row * self.stride..])
    }
}

/// The number of entries, if there are some and the file holds them all.
pub(crate) fn require_size(shape: &[usize], size: usize, available: usize) -> Result<usize> {
    let cells = shape
        .iter()
        .fold(1_usize, |cells, &length| cells.saturating_mul(length));
    ensure!(
        !shape.is_empty(),
        "the array is a single number, not a table of points"
    );
    ensure!(
        cells > 0,
        "there are no points: the array has shape {shape:?}"
    );
    if cells > MAX_CELLS {
        return Err(Error::TooLarge(format!(
            "the array of shape {shape:?} has more than {MAX_CELLS} entries, which is the limit"
        )));
    }
    ensure!(
        cells.saturating_mul(size) <= available,
        "the file is cut short: an array of shape {shape:?} does not fit in its {available} bytes"
    );
    Ok(cells)
}

impl Grid for Array<'_> {
    fn height(&self) -> usize {
        self.height
    }

    fn width(&self) -> usize {
        self.columns.len()
    }

    fn kind(&self, row: usize, column: usize) -> Kind {
        match self.columns[column].1.class {
            Class::Bytes | Class::Unicode => number::kind(&self.text(row, column)),
            Class::Signed | Class::Unsigned => Kind::Integer,
            _ if self.float(row, column).is_nan() => Kind::Missing,
            _ => Kind::Real,
        }
    }

    fn text(&self, row: usize, column: usize) -> Cow<'_, str> {
        let (element, bytes) = self.cell(row, column);
        element.text(bytes)
    }

    fn float(&self, row: usize, column: usize) -> f64 {
        match self.cell(row, column) {
            (element, bytes) if element.is_text() => number::float(&element.text(bytes), self.mark),
            (element, bytes) => element.float(bytes),
        }
    }

    fn exact(&self, row: usize, column: usize) -> Result<Option<Rational>> {
        let (element, bytes) = self.cell(row, column);
        match element.class {
            Class::Float | Class::Duration(_) | Class::Date(_) => {
                exact_float(element.float(bytes), element.size == 4)
            }
            _ => number::exact(&element.text(bytes), self.mark),
        }
    }

    fn row_place(&self, row: usize) -> String {
        format!("row {}", row + 1)
    }
}
