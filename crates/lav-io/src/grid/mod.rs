//! What every format is turned into: a rectangle of cells, perhaps with names for its columns.

pub(crate) mod array;
pub(crate) mod dense;
pub(crate) mod element;
pub(crate) mod lines;
pub(crate) mod number;
pub(crate) mod sparse;

use std::borrow::Cow;

use lav_core::{Error, Result, Role};
use lav_poly::{Rational, parse_rational};

/// What a cell holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// Digits with at most a sign.
    Integer,
    /// Any other number, infinity included.
    Real,
    /// Nothing, or a word for nothing such as `NA`.
    Missing,
    Text,
}

impl Kind {
    pub(crate) fn is_number(self) -> bool {
        matches!(self, Self::Integer | Self::Real)
    }
}

/// Cells addressed by row and column, both from 0.
pub(crate) trait Grid {
    fn height(&self) -> usize;
    fn width(&self) -> usize;
    fn kind(&self, row: usize, column: usize) -> Kind;
    /// The cell as the user would see it.
    fn text(&self, row: usize, column: usize) -> Cow<'_, str>;
    /// The nearest float; NaN if the cell is no number.
    fn float(&self, row: usize, column: usize) -> f64;
    /// The number as it is written; `None` if it is missing or infinite.
    fn exact(&self, row: usize, column: usize) -> Result<Option<Rational>>;
    /// Where the user finds a row, such as "line 7".
    fn row_place(&self, row: usize) -> String;

    /// These columns, row after row, if they are all finite numbers and can be had without a copy.
    /// The cells are then gone.
    fn take_finite(&mut self, _columns: &[usize]) -> Option<Vec<f64>> {
        None
    }

    fn place(&self, row: usize, column: usize) -> String {
        format!("{}, column {}", self.row_place(row), column + 1)
    }

    fn unclear_mark(&self, row: usize, column: usize) -> Error {
        let message = format!(
            "{} may have decimals or a separator of thousands, and the other numbers do not tell; \
             save the file with decimal points and no separators",
            quote(&self.text(row, column))
        );
        Error::Invalid(message).at(self.place(row, column))
    }

    fn not_a_number(&self, row: usize, column: usize, advice: &str) -> Error {
        let fault = match &*self.text(row, column) {
            number::UNCALCULATED => {
                "the formula has never been calculated; open the workbook in a \
                                     spreadsheet program, recalculate it and save it"
                    .into()
            }
            text => format!("{} is not a number", quote(text)),
        };
        Error::Invalid(fault + advice).at(self.place(row, column))
    }
}

/// The data rows of a file, apart from what surrounds them.
pub(crate) struct Frame<'a> {
    pub(crate) grid: Box<dyn Grid + 'a>,
    /// One name per column, some perhaps empty.
    pub(crate) header: Option<Vec<String>>,
    /// Whether the file is a bare matrix, which has no index column whatever its numbers are.
    pub(crate) is_matrix: bool,
    /// Whether the format has settled which way round the points lie.
    pub(crate) is_oriented: bool,
    /// Whether the format itself says that a row with a gap is no point.
    pub(crate) drops_gaps: bool,
    /// What the format says the first columns are for.
    pub(crate) stated: Vec<Option<Role>>,
    pub(crate) notes: Vec<String>,
}

impl<'a> Frame<'a> {
    /// Cells of which nothing more is known.
    pub(crate) fn new(grid: impl Grid + 'a) -> Self {
        Self {
            grid: Box::new(grid),
            header: None,
            is_matrix: false,
            is_oriented: false,
            drops_gaps: false,
            stated: Vec::new(),
            notes: Vec::new(),
        }
    }
}

/// Cells whose layout their format fixes.
pub(crate) enum Cells<'a> {
    Frame(Frame<'a>),
    Sparse(sparse::Sparse),
}

impl<'a> Cells<'a> {
    pub(crate) fn into_frame(self) -> Result<Frame<'a>> {
        match self {
            Self::Frame(frame) => Ok(frame),
            Self::Sparse(matrix) => matrix.into_frame(),
        }
    }

    pub(crate) fn notes(&mut self) -> &mut Vec<String> {
        match self {
            Self::Frame(frame) => &mut frame.notes,
            Self::Sparse(matrix) => &mut matrix.notes,
        }
    }
}

/// A float that a short decimal rounds to stands for that decimal, as it would in a text file;
/// any other for its binary value.
fn exact_float(value: f64, is_single: bool) -> Result<Option<Rational>> {
    let (text, faithful) = match is_single {
        true => (format!("{:e}", value as f32), f32::DIGITS),
        false => (format!("{value:e}"), f64::DIGITS),
    };
    let mantissa = text.split('e').next().unwrap_or_default();
    if mantissa.matches(char::is_numeric).count() > faithful as usize || !value.is_finite() {
        return Ok(Rational::try_from(value).ok());
    }
    parse_rational(&text).map(Some)
}

/// The user's text for a message: on one line, and cut short if long.
pub(crate) fn quote(text: &str) -> String {
    const SHOWN: usize = 40;
    let visible = |c: char| if c.is_control() { ' ' } else { c };
    let shown: String = text.chars().take(SHOWN).map(visible).collect();
    let more = text.chars().nth(SHOWN).map_or("", |_| "…");
    format!("`{shown}{more}`")
}

/// The first few items, and how many more there are.
pub(crate) fn list(items: impl ExactSizeIterator<Item = String>) -> String {
    const SHOWN: usize = 6;
    let more = items.len().saturating_sub(SHOWN);
    let shown = items.take(SHOWN).collect::<Vec<_>>().join(", ");
    if more == 0 {
        shown
    } else {
        format!("{shown} and {more} more")
    }
}

/// "1 point", "2 points".
pub(crate) fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}
