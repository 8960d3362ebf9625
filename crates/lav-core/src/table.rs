//! A table as its owner keeps it: named columns of numbers or text, with gaps.

use crate::{PointCloud, Result, ensure};

/// What a column is for. Only measurements are coordinates.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// A quantity that may take part in a law.
    Measurement,
    /// A row counter or an identifier.
    Id,
    /// The time at which the row was taken.
    Time,
    /// A class, a group or an indicator.
    Class,
    /// One value in every row that has one.
    Constant,
    /// Words.
    Text,
    /// Left out by the user.
    Ignored,
}

impl Role {
    /// The name in lower case.
    pub fn name(self) -> &'static str {
        match self {
            Self::Measurement => "measurement",
            Self::Id => "id",
            Self::Time => "time",
            Self::Class => "class",
            Self::Constant => "constant",
            Self::Text => "text",
            Self::Ignored => "ignored",
        }
    }
}

/// One column of a [`Table`].
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Column {
    /// The name, unique in its table.
    pub name: String,
    /// One number per row, NaN where there is none. For text, the place in `labels`.
    pub values: Vec<f64>,
    /// The distinct texts of a column of text, in order of appearance; empty for numbers.
    pub labels: Vec<String>,
    /// The role, if the file or the user states it. Otherwise it is read from the values.
    pub role: Option<Role>,
}

impl Column {
    /// A column of numbers. Those that are not finite are gaps.
    pub fn numbers(name: impl Into<String>, mut values: Vec<f64>) -> Self {
        (values.iter_mut().filter(|x| x.is_infinite())).for_each(|x| *x = f64::NAN);
        Self {
            name: name.into(),
            values,
            labels: Vec::new(),
            role: None,
        }
    }

    /// A column of text. `None` is a gap.
    pub fn text<S: AsRef<str>>(
        name: impl Into<String>,
        cells: impl IntoIterator<Item = Option<S>>,
    ) -> Self {
        let (mut labels, mut places) = (Vec::new(), std::collections::HashMap::new());
        let mut place = |text: &str| match places.get(text) {
            Some(&known) => known,
            None => {
                let new = labels.len() as f64;
                places.insert(text.to_owned(), new);
                labels.push(text.to_owned());
                new
            }
        };
        let cells = cells.into_iter();
        let values = cells.map(|cell| cell.map_or(f64::NAN, |text| place(text.as_ref())));
        Self {
            name: name.into(),
            values: values.collect(),
            labels,
            role: None,
        }
    }

    /// The same column with a stated role.
    #[must_use]
    pub fn with_role(mut self, role: Role) -> Self {
        self.role = Some(role);
        self
    }

    /// Whether the cells are text.
    pub fn is_text(&self) -> bool {
        !self.labels.is_empty()
    }
}

/// Columns of equal length.
#[derive(Debug, Clone)]
pub struct Table {
    columns: Vec<Column>,
}

impl Table {
    /// An error if there is no cell, or the columns differ in length or share a name.
    pub fn new(columns: Vec<Column>) -> Result<Self> {
        let height = columns.first().map_or(0, |column| column.values.len());
        ensure!(height > 0, "the table is empty");
        let mut names = std::collections::HashSet::new();
        for Column { name, values, .. } in &columns {
            ensure!(
                values.len() == height,
                "column `{name}` has {} rows, and the first column {height}",
                values.len()
            );
            ensure!(names.insert(name), "two columns are named `{name}`");
        }
        Ok(Self { columns })
    }

    /// One column for each coordinate, with no role stated.
    pub fn from_cloud(cloud: &PointCloud) -> Self {
        let column = |(j, name): (usize, &String)| {
            Column::numbers(name, cloud.points().map(|point| point[j]).collect())
        };
        Self {
            columns: cloud.names().iter().enumerate().map(column).collect(),
        }
    }

    /// The columns, in the order of the file.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// The columns, to be changed and made into another table.
    pub fn into_columns(self) -> Vec<Column> {
        self.columns
    }

    /// The number of rows.
    pub fn height(&self) -> usize {
        self.columns[0].values.len()
    }

    /// The rows that have a value in each of these columns.
    pub fn complete_rows(&self, columns: &[usize]) -> Vec<usize> {
        let is_complete = |&i: &usize| columns.iter().all(|&j| !self.columns[j].values[i].is_nan());
        (0..self.height()).filter(is_complete).collect()
    }

    /// These rows of these columns as points. A gap among them is an error.
    pub fn cloud(&self, rows: &[usize], columns: &[usize]) -> Result<PointCloud> {
        let row = |i: usize| columns.iter().map(move |&j| self.columns[j].values[i]);
        let names = columns.iter().map(|&j| self.columns[j].name.clone());
        PointCloud::from_flat(rows.iter().copied().flat_map(row).collect(), columns.len())?
            .with_names(names.collect())
    }

    /// The table of these rows alone.
    pub fn select(&self, rows: &[usize]) -> Result<Self> {
        let select = |column: &Column| Column {
            name: column.name.clone(),
            values: rows.iter().map(|&i| column.values[i]).collect(),
            labels: column.labels.clone(),
            role: column.role,
        };
        Self::new(self.columns.iter().map(select).collect())
    }
}
