//! JSON: a list of records, one record on each line, named columns, and what `pandas.to_json`
//! writes. Lists and objects inside a record become columns such as `position_1` and `pose_x`.

use std::collections::HashMap;

use lav_core::{Error, Result, ensure};
use serde_json::{Map, Value};

use crate::dataset::{self, Entry, MAX_DEPTH};
use crate::grid::{Frame, quote};
use crate::limits;
use crate::text::Table;

/// Parsed JSON takes about this many bytes for each value, with its key.
const BYTES_PER_VALUE: usize = 200;

pub(crate) fn read(text: &str, wanted: Option<&str>) -> Result<Frame<'static>> {
    limits::require(text.matches(',').count() * BYTES_PER_VALUE + 2 * text.len())?;
    let quoted = quote_numbers(text);
    let values = serde_json::Deserializer::from_str(&quoted).into_iter();
    let values: Vec<Value> = values
        .collect::<std::result::Result<_, _>>()
        .map_err(|error| {
            // Its column counts the quotes that were added.
            let message = error.to_string();
            let cause = message.split(" at line").next().unwrap_or_default();
            Error::Invalid(format!(
                "line {}: the JSON is damaged or cut short: {cause}",
                error.line()
            ))
        })?;
    let root = match <[Value; 1]>::try_from(values) {
        Ok([root]) => root,
        Err(lines) => Value::Array(lines),
    };
    let (mut entries, mut tables, mut notes) = (Vec::new(), Vec::new(), Vec::new());
    find(&root, "", 0, &mut entries, &mut tables);
    ensure!(
        !tables.is_empty(),
        "there are no points: the JSON holds no list of records or of numbers"
    );
    let chosen = dataset::choose(&entries, wanted, &mut notes)?;
    if entries.len() == 1 && !entries[0].name.is_empty() {
        notes.push(format!(
            "of the JSON object, {} is read",
            quote(&entries[0].name)
        ));
    }
    let mut frame = tables[chosen].frame()?;
    frame.notes.append(&mut notes);
    Ok(frame)
}

/// The text with every number in quotes. So all its digits are kept, and the `NaN` and `Infinity`
/// that Python writes pass.
fn quote_numbers(text: &str) -> String {
    let mut quoted = String::with_capacity(text.len() + text.len() / 4);
    let (mut in_string, mut is_escaped, mut in_word) = (false, false, false);
    for c in text.chars() {
        let is_word = !in_string && (c.is_ascii_alphanumeric() || "+-.".contains(c));
        if is_word != in_word {
            quoted.push('"');
        }
        in_word = is_word;
        in_string ^= c == '"' && !is_escaped;
        is_escaped = c == '\\' && !is_escaped;
        quoted.push(c);
    }
    quoted
}

/// The ways in which JSON holds a table.
enum Layout<'a> {
    /// Objects, lists or numbers, and perhaps names for the members of the lists.
    Rows(Vec<&'a Value>, Option<&'a Vec<Value>>),
    /// Lists of one length, or objects with the same keys.
    Columns(&'a Map<String, Value>),
}

fn is_leaf(value: &Value) -> bool {
    !value.is_array() && !value.is_object()
}

fn members(value: &Value) -> Vec<&Value> {
    match value {
        Value::Array(items) => items.iter().collect(),
        Value::Object(fields) => fields.values().collect(),
        _ => Vec::new(),
    }
}

fn layout(value: &Value) -> Option<Layout<'_>> {
    let Value::Object(fields) = value else {
        return Some(Layout::Rows(members(value), None)).filter(|_| value.is_array());
    };
    if let (Some(Value::Array(names)), Some(Value::Array(rows))) =
        (fields.get("columns"), fields.get("data"))
    {
        return Some(Layout::Rows(rows.iter().collect(), Some(names)));
    }
    if fields.contains_key("schema")
        && let Some(rows) = fields.get("data")
    {
        return layout(rows);
    }
    let first = fields.values().next()?;
    let is_alike = |value: &Value| match (first, value) {
        (Value::Array(a), Value::Array(b)) => a.len() == b.len() && b.iter().all(is_leaf),
        (Value::Object(a), Value::Object(b)) => a.keys().eq(b.keys()) && b.values().all(is_leaf),
        _ => false,
    };
    // The keys of the rows are their numbers, or else there are more of them than of columns.
    let is_numbered =
        |fields: &Map<_, _>| fields.keys().all(|key: &String| key.parse::<i64>().is_ok());
    let keys_are_rows = first.as_object().is_some_and(|inner| {
        (is_numbered(fields), fields.len()) > (is_numbered(inner), inner.len())
    });
    fields.values().all(is_alike).then(|| match keys_are_rows {
        true => Layout::Rows(members(value), None),
        false => Layout::Columns(fields),
    })
}

/// Lists the tables in a value.
fn find<'a>(
    value: &'a Value,
    path: &str,
    depth: usize,
    entries: &mut Vec<Entry>,
    tables: &mut Vec<Layout<'a>>,
) {
    if let Some(table) = layout(value) {
        let shape = match &table {
            Layout::Rows(rows, _) => vec![
                rows.len(),
                rows.first().map_or(0, |row| members(row).len().max(1)),
            ],
            Layout::Columns(fields) => vec![
                fields.values().next().map_or(0, |c| members(c).len()),
                fields.len(),
            ],
        };
        entries.push(Entry {
            name: path.into(),
            shape,
        });
        tables.push(table);
    } else if let Some(fields) = value.as_object().filter(|_| depth < MAX_DEPTH) {
        for (key, value) in fields {
            let path = if path.is_empty() {
                key.clone()
            } else {
                format!("{path}.{key}")
            };
            find(value, &path, depth + 1, entries, tables);
        }
    }
}

/// Calls `put` with the name and the text of each number or text in a value.
fn flatten<'a>(value: &'a Value, name: &str, put: &mut dyn FnMut(&str, &'a str)) {
    let inner = |key: &str| {
        if name.is_empty() {
            key.into()
        } else {
            format!("{name}_{key}")
        }
    };
    match value {
        Value::Array(items) => (1..)
            .zip(items)
            .for_each(|(i, item)| flatten(item, &inner(&i.to_string()), put)),
        Value::Object(fields) => fields
            .iter()
            .for_each(|(key, field)| flatten(field, &inner(key), put)),
        leaf => put(name, leaf.as_str().unwrap_or_default()),
    }
}

impl Layout<'_> {
    fn frame(&self) -> Result<Frame<'static>> {
        let mut table = Table::records();
        let (rows, given) = match self {
            Self::Rows(rows, given) => (rows, given),
            Self::Columns(fields) => {
                let columns: Vec<_> = fields.values().map(members).collect();
                for row in 0..columns[0].len() {
                    let cells = columns
                        .iter()
                        .map(|column| column[row].as_str().unwrap_or_default());
                    table.put_record(cells)?;
                }
                return table.into_frame(Some(fields.keys().cloned().collect()), fields.len());
            }
        };
        let (mut names, mut places, mut lengths) = (Vec::new(), HashMap::new(), Vec::new());
        for (number, row) in (1..).zip(rows) {
            ensure!(
                std::mem::discriminant(*row) == std::mem::discriminant(rows[0]),
                "record {number} is of another kind than the first"
            );
            let (mut cells, mut filled) = (Vec::new(), 0);
            flatten(row, "", &mut |name, text| {
                // A null may stand for a whole list, so it opens no column.
                if text != "null" || row.is_array() || places.contains_key(name) {
                    let column = *places.entry(name.to_owned()).or_insert(names.len());
                    names.extend((column == names.len()).then(|| name.to_owned()));
                    cells.resize(cells.len().max(column + 1), "");
                    cells[column] = text;
                }
                filled += 1;
            });
            lengths.extend(row.is_array().then_some(filled));
            ensure!(
                lengths.first() == lengths.last(),
                "record {number} has {filled} values, but the first has {}",
                lengths[0]
            );
            table.put_record(cells.into_iter())?;
        }
        let (width, has_keys) = (names.len(), rows.first().is_some_and(|row| row.is_object()));
        let given = given.map(|names| {
            names
                .iter()
                .map(|n| n.as_str().unwrap_or_default().into())
                .collect()
        });
        let header: Option<Vec<_>> = given.or(has_keys.then_some(names));
        ensure!(
            header.as_ref().is_none_or(|names| names.len() == width),
            "`columns` does not name the {width} values of each record"
        );
        table.into_frame(header, width)
    }
}
