//! What `learn` and `equations` share when they read a measured table.

pub(crate) mod text;

use std::time::Duration;

use lav_core::{Error, Result, Role, Table, ensure};
use lav_laws::Errors;
use serde_json::Value;

use crate::input::{PointsArgs, at};
use crate::{Context, Output};

/// `--by` takes a column with at most this many values.
const MOST_CLASSES: usize = 50;

#[derive(clap::Args, Clone)]
pub(crate) struct TableArgs {
    /// Standard deviations of the cells: numbers, percentages or columns, as in 1%,x=0.05,y=y_err
    #[arg(long, value_name = "LIST", conflicts_with = "projective")]
    errors: Option<Errors>,
    /// Also answer for each class in this column, by name or by number from 1
    #[arg(long, value_name = "COLUMN", conflicts_with = "projective")]
    by: Option<String>,
}

/// A table or one class of it, with the row of the file (from 1) that each row came from.
pub(crate) struct Part {
    pub(crate) table: Table,
    pub(crate) rows: Vec<usize>,
    /// Whether this is the whole table, for which alone files are written.
    pub(crate) is_whole: bool,
    /// Its share of the time that is left, if there is a limit.
    pub(crate) time_limit: Option<Duration>,
}

impl TableArgs {
    pub(crate) fn errors(&self) -> Errors {
        self.errors.clone().unwrap_or_default()
    }

    pub(crate) fn is_used(&self) -> bool {
        self.errors.is_some() || self.by.is_some()
    }

    /// The answer for the whole table, followed by that for each class.
    pub(crate) fn run(
        &self,
        points: &PointsArgs,
        context: &Context,
        answer: impl Fn(&Part) -> Result<Output>,
    ) -> Result<Output> {
        let (mut table, rows) = points.table(context)?;
        let mut classes = Vec::new();
        if let Some(name) = &self.by {
            (table, classes) = split(table, name).map_err(at(&points.points))?;
        }
        let share = |runs: usize| context.control.remaining().map(|left| left / runs as u32);
        let whole = Part {
            table,
            rows,
            is_whole: true,
            time_limit: share(classes.len() + 1),
        };
        let mut output = answer(&whole).map_err(at(&points.points))?;
        let mut objects = Vec::new();
        for (
            done,
            Class {
                title,
                label,
                members,
            },
        ) in classes.iter().enumerate()
        {
            let part = Part {
                table: whole.table.select(members)?,
                rows: members.iter().map(|&i| whole.rows[i]).collect(),
                is_whole: false,
                time_limit: share(classes.len() - done),
            };
            let (text, mut object) = match answer(&part) {
                Ok(own) => (own.text, own.json),
                Err(error) => (
                    format!("Undetermined: {error}.\n"),
                    Value::from_iter([("error", error.to_string())]),
                ),
            };
            output.text += &format!("\n== {title} ==\n{text}");
            object["class"] = label.as_str().into();
            objects.push(object);
        }
        if self.by.is_some() {
            output.json["classes"] = objects.into();
        }
        Ok(output)
    }
}

struct Class {
    title: String,
    label: String,
    members: Vec<usize>,
}

/// The table with this column as a class, and the classes in order of appearance.
fn split(table: Table, name: &str) -> Result<(Table, Vec<Class>)> {
    let mut columns = table.into_columns();
    let variable = &lav_poly::identifiers(&[name.to_owned()])[0];
    let numbered = || {
        name.parse::<usize>()
            .ok()?
            .checked_sub(1)
            .filter(|&j| j < columns.len())
    };
    let place = (columns
        .iter()
        .position(|c| c.name == name || c.name == *variable))
    .or_else(numbered)
    .ok_or_else(|| Error::Invalid(format!("--by names `{name}`, which is no column")))?;
    let column = &mut columns[place];
    column.role = Some(Role::Class);
    let mut classes: Vec<(f64, Class)> = Vec::new();
    for (i, &value) in column
        .values
        .iter()
        .enumerate()
        .filter(|cell| !cell.1.is_nan())
    {
        if let Some((_, class)) = classes.iter_mut().find(|class| class.0 == value) {
            class.members.push(i);
            continue;
        }
        ensure!(
            classes.len() < MOST_CLASSES,
            "--by needs a column of at most {MOST_CLASSES} classes, and `{name}` has more"
        );
        let label = match column.is_text() {
            true => column.labels[value as usize].clone(),
            false => value.to_string(),
        };
        let title = format!("{} is {}", column.name, label.escape_debug());
        classes.push((
            value,
            Class {
                title,
                label,
                members: vec![i],
            },
        ));
    }
    Ok((
        Table::new(columns)?,
        classes.into_iter().map(|class| class.1).collect(),
    ))
}
