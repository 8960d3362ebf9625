//! Rows of text cells, of any lengths, stored as ranges of one string.

use std::borrow::Cow;
use std::ops::Range;

use lav_core::Result;
use lav_poly::Rational;

use crate::grid::number::{self, Mark};
use crate::grid::{Grid, Kind, quote};
use crate::limits;

/// Where the cells came from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Origin {
    /// Lines split at a character; a space stands for any run of blanks.
    Delimited(u8),
    Brackets,
    /// A spreadsheet, in which every row goes on for ever.
    Sheet,
    /// Records whose format says which cell is which.
    #[cfg_attr(not(feature = "json"), expect(dead_code))]
    Records,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Row {
    first: u32,
    /// Cells in all.
    pub(super) len: u32,
    /// Cells up to the last that is not empty.
    pub(super) filled: u32,
    pub(super) line: u32,
}

/// Cells being collected, or collected. Rows of empty cells are left out.
#[derive(Default)]
pub(super) struct Cells {
    spans: Vec<[u32; 2]>,
    kinds: Vec<Kind>,
    pub(super) rows: Vec<Row>,
    row_start: usize,
}

impl Cells {
    /// Appends `text[range]`, trimmed, to the open row.
    pub(super) fn push(&mut self, text: &str, range: Range<usize>) -> Result<()> {
        limits::reserve_cells(&mut self.spans, 1)?;
        limits::reserve(&mut self.kinds, 1)?;
        let rest = text[range.clone()].trim_start();
        let (start, cell) = (range.end - rest.len(), rest.trim_end());
        self.spans.push([start as u32, (start + cell.len()) as u32]);
        self.kinds.push(number::kind(cell));
        Ok(())
    }

    pub(super) fn open_len(&self) -> usize {
        self.spans.len() - self.row_start
    }

    /// Closes the open row, which began on `line`.
    pub(super) fn end_row(&mut self, line: usize) -> Result<()> {
        let spans = &self.spans[self.row_start..];
        if let Some(last) = spans.iter().rposition(|[start, end]| start < end) {
            limits::reserve(&mut self.rows, 1)?;
            self.rows.push(Row {
                first: self.row_start as u32,
                len: spans.len() as u32,
                filled: last as u32 + 1,
                line: line as u32,
            });
            self.row_start = self.spans.len();
        }
        self.spans.truncate(self.row_start);
        self.kinds.truncate(self.row_start);
        Ok(())
    }

    /// How many digits are part of a number, in rows of several cells and at least `least` numbers.
    pub(super) fn numeric_digits(&self, text: &str, least: usize) -> usize {
        let cells = |row: &Row| row.first as usize..(row.first + row.filled) as usize;
        let numbers = |row: &Row| cells(row).filter(|&i| self.kinds[i].is_number());
        let digits = |[start, end]: [u32; 2]| {
            text[start as usize..end as usize]
                .matches(char::is_numeric)
                .count()
        };
        (self
            .rows
            .iter()
            .filter(|row| row.filled > 1 && numbers(row).count() >= least))
        .flat_map(numbers)
        .map(|i| digits(self.spans[i]))
        .sum()
    }
}

pub(crate) struct Table {
    pub(super) text: String,
    pub(super) cells: Cells,
    pub(super) origin: Origin,
    pub(super) mark: Mark,
    /// The number of columns, once the layout is known.
    pub(super) width: usize,
    pub(crate) notes: Vec<String>,
}

impl Table {
    pub(super) fn new(text: String, cells: Cells, origin: Origin) -> Self {
        let (mark, width, notes) = (Mark::Point, 0, Vec::new());
        Self {
            text,
            cells,
            origin,
            mark,
            width,
            notes,
        }
    }

    /// An empty spreadsheet.
    pub(crate) fn sheet() -> Self {
        Self::new(String::new(), Cells::default(), Origin::Sheet)
    }

    /// Sets a cell of the open row, to the right of those set before.
    pub(crate) fn put(&mut self, column: usize, cell: &str) -> Result<()> {
        let start = self.text.len();
        if start + cell.len() > limits::MAX_BYTES {
            return Err(limits::too_many_bytes());
        }
        while self.cells.open_len() < column {
            self.cells.push(&self.text, start..start)?;
        }
        self.text.push_str(cell);
        self.cells.push(&self.text, start..self.text.len())
    }

    pub(crate) fn end_row(&mut self, line: usize) -> Result<()> {
        self.cells.end_row(line)
    }

    fn index(&self, row: usize, column: usize) -> Option<usize> {
        let row = self.cells.rows[row];
        (column < row.filled as usize).then_some(row.first as usize + column)
    }

    pub(super) fn span(&self, row: usize, column: usize) -> Range<usize> {
        let [start, end] = self
            .index(row, column)
            .map_or([0, 0], |i| self.cells.spans[i]);
        start as usize..end as usize
    }

    pub(super) fn cell(&self, row: usize, column: usize) -> &str {
        &self.text[self.span(row, column)]
    }

    /// The number of cells up to the last that is not empty.
    pub(crate) fn filled(&self, row: usize) -> usize {
        self.cells.rows[row].filled as usize
    }

    pub(super) fn row(&self, row: usize) -> impl Iterator<Item = &str> + Clone {
        (0..self.filled(row)).map(move |column| self.cell(row, column))
    }

    pub(super) fn kinds(&self, row: usize) -> &[Kind] {
        &self.cells.kinds[self.cells.rows[row].first as usize..][..self.filled(row)]
    }

    pub(crate) fn has_number(&self, row: usize) -> bool {
        self.kinds(row).iter().any(|kind| kind.is_number())
    }

    /// A row's place and beginning, for a message.
    pub(super) fn describe(&self, row: usize) -> String {
        let words: Vec<_> = self
            .row(row)
            .filter(|cell| !cell.is_empty())
            .take(20)
            .collect();
        format!("{} ({})", self.row_place(row), quote(&words.join(" ")))
    }

    /// Decides from the remaining rows whether `1,234` and `1.234` are near 1 or near 1000.
    pub(super) fn choose_mark(&mut self) -> Result<()> {
        let numbers = || {
            (0..self.height())
                .flat_map(|row| (0..self.filled(row)).map(move |column| (row, column)))
                .filter(|&(row, column)| self.kind(row, column).is_number())
                .map(|(row, column)| (row, column, self.cell(row, column)))
        };
        if !numbers().any(|(.., cell)| cell.contains(',')) {
            return Ok(());
        }
        let (mut point, mut comma, mut unclear) = (false, false, [None, None]);
        for (row, column, cell) in numbers().filter(|(.., cell)| cell.contains([',', '.'])) {
            match number::shown_mark(cell) {
                Some(Mark::Point) => point = true,
                Some(Mark::Comma) => comma = true,
                None => _ = unclear[usize::from(cell.contains(','))].get_or_insert((row, column)),
            }
        }
        let [with_point, with_comma] = unclear;
        // Semicolons separate fields because the comma is taken.
        let by_custom = self.origin == Origin::Delimited(b';') && !point && with_point.is_none();
        if let Some((row, column)) = with_comma.or(with_point)
            && point == comma
            && !by_custom
        {
            return Err(self.unclear_mark(row, column));
        }
        let (mark, guessed) = match (point, comma) {
            (true, false) => (Mark::Point, with_comma),
            (false, false) => (Mark::Comma, with_comma),
            _ => (Mark::Comma, with_point),
        };
        // Between blanks, `1,2 3,4` could also be four numbers.
        let between_blanks = (self.origin == Origin::Delimited(b' '))
            .then(|| numbers().find(|(.., cell)| cell.contains(',')))
            .flatten();
        let example = guessed.or(between_blanks.map(|(row, column, _)| (row, column)));
        self.mark = mark;
        if let Some((row, column)) = example {
            self.notes.push(format!(
                "{}: {} is read as {}, and other numbers likewise",
                self.place(row, column),
                quote(self.cell(row, column)),
                self.float(row, column)
            ));
        }
        Ok(())
    }
}

#[cfg(feature = "json")]
impl Table {
    /// No records yet.
    pub(crate) fn records() -> Self {
        Self::new(String::new(), Cells::default(), Origin::Records)
    }

    pub(crate) fn put_record<'a>(&mut self, cells: impl Iterator<Item = &'a str>) -> Result<()> {
        // A record of nothing but gaps is a row all the same.
        for (column, cell) in cells.chain(["null"]).enumerate() {
            self.put(column, cell)?;
        }
        self.end_row(self.height() + 1)
    }

    pub(crate) fn into_frame(
        mut self,
        header: Option<Vec<String>>,
        width: usize,
    ) -> Result<crate::grid::Frame<'static>> {
        lav_core::ensure!(
            self.height() > 0 && width > 0,
            "there are no points: the list is empty"
        );
        self.width = width;
        self.choose_mark()?;
        let notes = std::mem::take(&mut self.notes);
        let is_matrix = header.is_none();
        Ok(crate::grid::Frame {
            header,
            is_matrix,
            notes,
            ..crate::grid::Frame::new(self)
        })
    }
}

impl Grid for Table {
    fn height(&self) -> usize {
        self.cells.rows.len()
    }

    fn width(&self) -> usize {
        self.width
    }

    fn kind(&self, row: usize, column: usize) -> Kind {
        self.index(row, column)
            .map_or(Kind::Missing, |i| self.cells.kinds[i])
    }

    fn text(&self, row: usize, column: usize) -> Cow<'_, str> {
        self.cell(row, column).into()
    }

    fn float(&self, row: usize, column: usize) -> f64 {
        number::float(self.cell(row, column), self.mark)
    }

    fn exact(&self, row: usize, column: usize) -> Result<Option<Rational>> {
        number::exact(self.cell(row, column), self.mark)
    }

    fn row_place(&self, row: usize) -> String {
        let line = self.cells.rows[row].line;
        match self.origin {
            Origin::Delimited(_) => format!("line {line}"),
            Origin::Brackets => format!("row {} (line {line})", row + 1),
            Origin::Records => format!("record {line}"),
            Origin::Sheet => format!("row {line} of the sheet"),
        }
    }
}
