//! Parquet, read column by column into one array, so that the file is never held beside it.
//!
//! A struct gives a column for each member, and lists of one length a column for each place. An
//! index that pandas has stored is no column.

mod pages;
mod values;

use std::sync::Arc;

use lav_core::{Error, Result, Role, ensure};
use parquet::file::metadata::{ParquetMetaData, ParquetMetaDataReader};

use crate::data::Data;
use crate::grid::dense::Dense;
use crate::grid::{Frame, list, quote};
use crate::limits;
use pages::Input;
use values::{Decoder, Target};

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("the Parquet file is damaged or cut short: {error}"))
}

/// One column of the file, which may fill several of ours.
struct Leaf {
    index: usize,
    name: String,
    span: usize,
    decoder: Decoder,
}

pub(crate) fn read(data: Data<'_>) -> Result<Frame<'static>> {
    let input = Arc::new(Input::new(data)?);
    let metadata = ParquetMetaDataReader::new()
        .parse_and_finish(&*input)
        .map_err(damaged)?;
    let height = metadata.file_metadata().num_rows();
    let counted = metadata.row_groups().iter().try_fold(0_i64, |sum, group| {
        sum.checked_add(Some(group.num_rows()).filter(|&rows| rows >= 0)?)
    });
    if counted != Some(height) {
        return Err(damaged("its counts of rows disagree"));
    }
    ensure!(height > 0, "there are no points: the table has no rows");
    let (height, mut notes) = (height as usize, Vec::new());
    let mut leaves = leaves(&metadata, height, &mut notes)?;
    let width = leaves
        .iter()
        .fold(0_usize, |width, leaf| width.saturating_add(leaf.span));
    ensure!(
        width > 0,
        "no column holds coordinates: {}",
        notes.join("; ")
    );
    let mut values = Vec::new();
    limits::reserve_cells(&mut values, height.saturating_mul(width))?;
    for group in metadata.row_groups() {
        let (rows, mut start) = (group.num_rows() as usize, values.len());
        values.resize(start + rows * width, f64::NAN);
        for leaf in leaves.iter_mut().filter(|_| rows > 0) {
            let column = pages::column(&input, group.column(leaf.index), rows)?;
            let target = Target {
                cells: &mut values[start..],
                rows,
                width,
                span: leaf.span,
            };
            let at = |error: Error| error.at(format_args!("column {}", quote(&leaf.name)));
            leaf.decoder.read(column, target).map_err(at)?;
            start += leaf.span;
        }
    }
    let (mut names, mut storages, mut stated) = (Vec::new(), Vec::new(), Vec::new());
    for Leaf {
        name,
        span,
        decoder,
        ..
    } in leaves
    {
        names.extend((1..=span).map(|k| {
            if span == 1 {
                name.clone()
            } else {
                format!("{name}_{k}")
            }
        }));
        stated.resize(names.len(), decoder.is_time().then_some(Role::Time));
        storages.resize(names.len(), decoder.into_storage());
    }
    let mut frame = Frame::new(Dense::new(values, storages, "row"));
    (frame.header, frame.stated, frame.notes) = (Some(names), stated, notes);
    Ok(frame)
}

/// The columns to read, with a note on the others.
fn leaves(metadata: &ParquetMetaData, height: usize, notes: &mut Vec<String>) -> Result<Vec<Leaf>> {
    let file = metadata.file_metadata();
    let pandas = file
        .key_value_metadata()
        .into_iter()
        .flatten()
        .find(|pair| pair.key == "pandas");
    let pandas: serde_json::Value = (pandas
        .and_then(|pair| serde_json::from_str(pair.value.as_ref()?).ok()))
    .unwrap_or_default();
    let is_index = |name: &str| {
        let listed = pandas["index_columns"].as_array();
        name.starts_with("__index_level_")
            || listed.is_some_and(|names| names.iter().any(|n| n == name))
    };
    let (mut leaves, mut indices, mut uneven) = (Vec::new(), Vec::new(), Vec::new());
    for (index, column) in file.schema_descr().columns().iter().enumerate() {
        let is_list = column.max_rep_level() > 0;
        let is_wrapper =
            |part: &str| is_list && matches!(part, "list" | "element" | "item" | "array" | "bag");
        let parts = column.path().parts().iter().enumerate();
        let parts: Vec<_> = parts
            .filter(|&(i, p)| i == 0 || !is_wrapper(p))
            .map(|(_, p)| &**p)
            .collect();
        let name = parts.join("_");
        let counts = metadata
            .row_groups()
            .iter()
            .map(|group| group.column(index).num_values());
        let count = counts.fold(0_usize, |sum, count| sum.saturating_add(count as usize));
        if count < height || !is_list && count > height {
            return Err(damaged("its counts of values disagree"));
        } else if is_index(&name) {
            indices.push(quote(&name));
        } else if count.is_multiple_of(height) {
            leaves.push(Leaf {
                index,
                name,
                span: count / height,
                decoder: Decoder::new(column),
            });
        } else {
            uneven.push(quote(&name));
        }
    }
    for (names, what) in [
        (indices, "the stored index"),
        (uneven, "lists of unequal lengths"),
    ] {
        if !names.is_empty() {
            notes.push(format!("skipped as {what}: {}", list(names.into_iter())));
        }
    }
    Ok(leaves)
}
