//! Choosing one of the sheets, arrays or data sets of a file.

use lav_core::{Error, Result};

use crate::grid::{count, quote};

/// More than this many are not listed in a message.
const LISTED: usize = 40;

/// Containers are searched this deep, and for this many things.
pub(crate) const MAX_DEPTH: usize = 16;
pub(crate) const MAX_ENTRIES: usize = 100_000;

/// One thing in a file that could hold the points.
pub(crate) struct Entry {
    pub(crate) name: String,
    /// Empty if it has none, as for a sheet.
    pub(crate) shape: Vec<usize>,
}

impl Entry {
    /// 0 for a number, 1 for a vector, 2 for a matrix or a stack of them.
    fn rank(&self) -> usize {
        self.shape.iter().filter(|&&n| n > 1).count().min(2)
    }
}

/// The place of the entry that `wanted` names or numbers from 1. A name wins over a number, and
/// the last part of a path will do if only one path ends so.
pub(crate) fn named(entries: &[Entry], wanted: &str) -> Result<usize> {
    let only = |fits: &dyn Fn(&str) -> bool| {
        let mut found = (0..entries.len()).filter(|&i| fits(&entries[i].name));
        found.next().filter(|_| found.next().is_none())
    };
    let path = wanted.trim_start_matches('/');
    let is_last_part = |name: &str| {
        name.strip_suffix(path)
            .is_some_and(|s| s.ends_with(['/', '.']))
    };
    let numbered = || {
        wanted
            .parse::<usize>()
            .ok()?
            .checked_sub(1)
            .filter(|&i| i < entries.len())
    };
    (only(&|name| name == wanted || name == path))
        .or_else(|| only(&is_last_part))
        .or_else(numbered)
        .ok_or_else(|| {
            Error::Invalid(format!(
                "--dataset {} names no single data set: the file holds {}",
                quote(wanted),
                listing(entries.iter())
            ))
        })
}

/// The place of the entry that is wanted, or else of the only matrix: numbers and, beside a
/// matrix, vectors are passed over with a note.
pub(crate) fn choose(
    entries: &[Entry],
    wanted: Option<&str>,
    notes: &mut Vec<String>,
) -> Result<usize> {
    let Some(most) = entries.iter().map(Entry::rank).max() else {
        return Err(Error::Invalid("the file holds no array of numbers".into()));
    };
    if let Some(wanted) = wanted {
        return named(entries, wanted);
    }
    let best: Vec<_> = (0..entries.len())
        .filter(|&i| entries[i].rank() == most)
        .collect();
    let [only] = best[..] else {
        return Err(Error::Invalid(format!(
            "the file holds several data sets; choose one with --dataset{}: {}",
            if most == 1 {
                ", or several as columns with commas between them"
            } else {
                ""
            },
            listing(entries.iter())
        )));
    };
    if entries.len() > 1 {
        notes.push(format!(
            "of the file's {}, {} is read; --dataset chooses another",
            count(entries.len(), "array"),
            quote(&entries[only].name)
        ));
    }
    Ok(only)
}

fn listing<'a>(entries: impl ExactSizeIterator<Item = &'a Entry>) -> String {
    let more = entries.len().saturating_sub(LISTED);
    let describe = |entry: &Entry| {
        // Unlike other quotations a name is given whole, as it has to be typed.
        let name = entry.name.replace(char::is_control, " ");
        match entry.shape[..] {
            [] => format!("`{name}`"),
            _ => format!("`{name}` {:?}", entry.shape),
        }
    };
    let shown = entries
        .take(LISTED)
        .map(describe)
        .collect::<Vec<_>>()
        .join(", ");
    match more {
        0 => shown,
        _ => format!("{shown} and {more} more"),
    }
}
