//! Which columns are coordinates.

use lav_core::{Error, Result, Role, ensure};

use crate::grid::number::resembles_number;
use crate::grid::{Frame, Grid, Kind, list, quote};

/// What becomes of a counter among points. In a table, its role says so instead.
pub(crate) const COUNTER: &str = "read as a coordinate although it counts the rows";

/// Names, in lower case, of integer columns that say which point it is.
const INDEX_NAMES: &[&str] = &[
    "#", "id", "idx", "index", "row", "rowid", "rownames", "no", "no.", "nr", "nr.", "point",
    "sample", "obs", "frame", "level_0", "...1",
];

/// Likewise for those that say which group it is in.
const GROUP_NAMES: &[&str] = &[
    "label",
    "labels",
    "class",
    "cluster",
    "group",
    "target",
    "category",
    "component",
];

/// Fewer points may count 1, 2, 3, … by chance.
const MIN_COUNTED: usize = 5;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Content {
    Coordinate,
    /// A coordinate that counts the rows, and so may be an index after all.
    Counter,
    Index,
    /// Integers that number the groups.
    Group,
    /// The time or the date, as the format says.
    Time,
    /// A normal, a colour or the like.
    Attribute,
    Labels,
    /// Labels that are put to use as the names of the variables.
    Names,
    Empty,
}

impl Content {
    pub(crate) fn is_coordinate(self) -> bool {
        matches!(self, Self::Coordinate | Self::Counter)
    }
}

impl Frame<'_> {
    fn name(&self, column: usize) -> Option<&str> {
        self.header.as_ref().map(|names| names[column].as_str())
    }

    /// What each column holds.
    pub(crate) fn contents(&self) -> Vec<Content> {
        let grid = &*self.grid;
        let mut contents = vec![Content::Coordinate; grid.width()];
        let measured = |role: &Option<Role>| *role == Some(Role::Measurement);
        if self.stated.iter().any(measured) {
            for (column, content) in contents.iter_mut().enumerate() {
                if !self.stated.get(column).is_some_and(measured) {
                    *content = Content::Attribute;
                }
            }
            return contents;
        }
        if self.is_matrix {
            return contents;
        }
        let tallies = tallies(grid);
        let first = tallies
            .iter()
            .position(|tally| tally.numbers() + tally.texts > 0);
        let reals: usize = tallies.iter().map(|tally| tally.reals).sum();
        for (column, (content, tally)) in contents.iter_mut().zip(&tallies).enumerate() {
            let name = self.name(column).map(str::to_lowercase);
            let is_first = first == Some(column);
            let is_index_name = |name: &str| {
                INDEX_NAMES.contains(&name)
                    || name.ends_with("_id")
                    || name.starts_with("unnamed: ")
                    || name.is_empty() && is_first
            };
            *content = if tally.numbers() + tally.texts == 0 {
                Content::Empty
            } else if self.stated.get(column) == Some(&Some(Role::Time)) {
                Content::Time
            } else if self.stated.get(column) == Some(&Some(Role::Id)) {
                Content::Index
            } else if tally.is_labels() {
                Content::Labels
            } else if tally.reals + tally.texts > 0 || grid.width() == 1 {
                Content::Coordinate
            } else if name.as_deref().is_some_and(is_index_name) {
                Content::Index
            } else if name
                .as_deref()
                .is_some_and(|name| GROUP_NAMES.contains(&name))
            {
                Content::Group
            } else if !is_first || !counts_rows(grid, column) {
                Content::Coordinate
            } else if reals > 0 && name.is_none_or(|name| name == "0") {
                Content::Index
            } else {
                // (t, t², t³) at t = 1, 2, 3, … is as likely as an index here.
                Content::Counter
            };
        }
        contents
    }

    /// The columns that hold coordinates, with a note for each of the others.
    pub(crate) fn coordinates(&mut self, contents: &[Content], advice: &str) -> Result<Vec<usize>> {
        let with = |content| (0..contents.len()).filter(move |&column| contents[column] == content);
        let is_blank = |&column: &usize| {
            self.name(column).is_none_or(str::is_empty)
                && (0..self.grid.height()).all(|row| self.grid.text(row, column).is_empty())
        };
        let remarks = [
            (Content::Index, "skipped as an index", advice),
            (Content::Group, "skipped as a numbered label", advice),
            (Content::Time, "skipped as the time", advice),
            (Content::Attribute, "skipped as normals or colours", advice),
            (Content::Labels, "skipped as labels", ""),
            (Content::Empty, "skipped for having no values", ""),
            (Content::Counter, COUNTER, advice),
        ];
        let mut notes = Vec::new();
        for (content, fate, advice) in remarks {
            let columns: Vec<_> = with(content).filter(|column| !is_blank(column)).collect();
            let described = list(columns.iter().map(|&column| match self.name(column) {
                Some(name) if !name.is_empty() => format!("{} ({})", column + 1, quote(name)),
                _ => (column + 1).to_string(),
            }));
            match columns.len() {
                0 => {}
                1 => notes.push(format!("column {described} is {fate}{advice}")),
                _ => notes.push(format!("columns {described} are {fate}{advice}")),
            }
        }
        let is_coordinate = |&column: &usize| contents[column].is_coordinate();
        let columns: Vec<_> = (0..contents.len()).filter(is_coordinate).collect();
        ensure!(
            !columns.is_empty(),
            "no column holds coordinates: {}",
            notes.join("; ")
        );
        self.notes.append(&mut notes);
        Ok(columns)
    }
}

#[derive(Clone, Default)]
struct Tally {
    integers: usize,
    reals: usize,
    texts: usize,
    /// Texts that were meant as numbers.
    spoilt: usize,
}

impl Tally {
    fn numbers(&self) -> usize {
        self.integers + self.reals
    }

    /// A column of measurements with units, or with a few slips, must fail, not vanish. Labels may
    /// now and then be a whole number or begin with a digit.
    fn is_labels(&self) -> bool {
        self.texts > 4 * self.integers + 50 * self.reals && 10 * self.spoilt < 9 * self.texts
    }
}

fn tallies(grid: &dyn Grid) -> Vec<Tally> {
    let mut tallies = vec![Tally::default(); grid.width()];
    for row in 0..grid.height() {
        for (column, tally) in tallies.iter_mut().enumerate() {
            match grid.kind(row, column) {
                Kind::Integer => tally.integers += 1,
                Kind::Real => tally.reals += 1,
                Kind::Missing => {}
                Kind::Text => {
                    tally.texts += 1;
                    tally.spoilt += usize::from(resembles_number(&grid.text(row, column)));
                }
            }
        }
    }
    tallies
}

/// Whether a column runs 0, 1, 2, … or 1, 2, 3, ….
fn counts_rows(grid: &dyn Grid, column: usize) -> bool {
    let start = grid.float(0, column);
    grid.height() >= MIN_COUNTED
        && (start == 0.0 || start == 1.0)
        && (0..grid.height()).all(|row| grid.float(row, column) == start + row as f64)
}

/// The positions among `available` columns that the user's names, numbers and ranges stand for.
pub(crate) fn select(
    wanted: &[String],
    names: Option<&[String]>,
    available: usize,
) -> Result<Vec<usize>> {
    let names = names.unwrap_or_default();
    let variables = lav_poly::identifiers(names);
    let (mut columns, mut taken) = (Vec::new(), vec![false; available]);
    for item in wanted.iter().map(|item| item.trim()) {
        let named = |names: &[String]| names.iter().position(|name| name == item);
        let number = |text: &str| text.trim().parse::<usize>().ok();
        let range = if let Some(column) = named(names).or_else(|| named(&variables)) {
            Some((column + 1, column + 1))
        } else if let Some((from, to)) = item.split_once('-') {
            number(from).zip(if to.is_empty() {
                Some(available)
            } else {
                number(to)
            })
        } else {
            let default_name = item.strip_prefix('x').filter(|_| names.is_empty());
            number(default_name.unwrap_or(item)).map(|column| (column, column))
        };
        let Some((from, to)) =
            range.filter(|&(from, to)| 0 < from && from <= to && to <= available)
        else {
            let named = match names {
                [] => String::new(),
                _ => format!(" and named {}", list(names.iter().map(|name| quote(name)))),
            };
            return Err(Error::Invalid(format!(
                "there is no column {}: the columns are numbered 1 to {available}{named}",
                quote(item)
            )));
        };
        for column in from - 1..to {
            ensure!(!taken[column], "column {} is selected twice", column + 1);
            taken[column] = true;
            columns.push(column);
        }
    }
    Ok(columns)
}
