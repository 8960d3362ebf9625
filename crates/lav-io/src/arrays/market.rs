//! Matrix Market: `%%MatrixMarket matrix FORMAT FIELD SYMMETRY`, comments, a line of sizes, and the
//! entries. An `array` lists them column by column; `coordinate` lists `i j value`, from 1. Of a
//! symmetric matrix only the lower triangle is stored, and of a skew one not the diagonal either.

use lav_core::{Error, Result, ensure};

use crate::grid::dense::{Dense, Storage};
use crate::grid::lines::{self, Line, cut_short};
use crate::grid::sparse::Sparse;
use crate::grid::{Cells, Frame, quote};
use crate::limits;

/// Fewer rows of integers might fit the pattern of a file without its first line by chance.
const MIN_UNSIGNED: usize = 8;

fn banner(text: &str) -> Option<Vec<String>> {
    let line = text.trim_start().lines().next()?.strip_prefix('%')?;
    let words = line.trim_start_matches('%').split_whitespace().take(6);
    let words: Vec<_> = words.map(str::to_lowercase).collect();
    (words.first()? == "matrixmarket").then_some(words)
}

pub(crate) fn is_signed(text: &str) -> bool {
    banner(text).is_some()
}

/// Whether a line of sizes is followed by just as many entries within them.
pub(crate) fn is_unsigned(text: &str) -> bool {
    let mut lines = lines::filled(text, '%');
    let Some([height, width, stored]) = lines.next().and_then(Line::counts) else {
        return false;
    };
    let lines = lines.filter(Line::is_numeric);
    let is_entry = |line: Line<'_>| {
        line.words().count() == 3 && place(line).is_some_and(|[i, j]| i < height && j < width)
    };
    stored >= MIN_UNSIGNED && lines.clone().all(is_entry) && lines.count() == stored
}

/// An entry's row and column, from 0.
fn place(line: Line<'_>) -> Option<[usize; 2]> {
    let mut indices = line
        .words()
        .map(|word| word.parse::<usize>().ok()?.checked_sub(1));
    Some([indices.next()??, indices.next()??])
}

pub(crate) fn read(text: &str) -> Result<Cells<'static>> {
    let banner = banner(text);
    let words: Vec<_> = banner
        .iter()
        .flatten()
        .skip(1)
        .map(String::as_str)
        .collect();
    let (is_array, field, symmetry) = match words[..] {
        _ if banner.is_none() => (false, "real", "general"),
        ["matrix", format @ ("array" | "coordinate"), field, symmetry] => {
            (format == "array", field, symmetry)
        }
        _ => {
            return Err(Error::Invalid(
                "line 1 is not the header of a Matrix Market matrix".into(),
            ));
        }
    };
    let mirror = match (field, symmetry) {
        ("complex", _) => {
            return Err(Error::Invalid(
                "the matrix is complex; points must be real".into(),
            ));
        }
        ("real" | "double" | "integer" | "unsigned-integer" | "pattern", "general") => None,
        (
            "real" | "double" | "integer" | "unsigned-integer" | "pattern",
            "symmetric" | "hermitian",
        ) => Some(1.0),
        ("real" | "double" | "integer", "skew-symmetric") => Some(-1.0),
        _ => {
            let kind = quote(&format!("{field} {symmetry}"));
            return Err(Error::Invalid(format!(
                "line 1: {kind} is no kind of matrix"
            )));
        }
    };
    let mut lines = lines::filled(text, '%');
    let sizes = lines
        .next()
        .ok_or_else(|| Error::Invalid("the file ends before its sizes".into()))?;
    let (shape, stored) = match (sizes.counts(), sizes.counts()) {
        (Some([height, width]), _) if is_array => ([height, width], None),
        (_, Some([height, width, stored])) if !is_array => ([height, width], Some(stored)),
        _ => return Err(sizes.is_not("the size of the matrix")),
    };
    ensure!(
        mirror.is_none() || shape[0] == shape[1],
        "a {symmetry} matrix must be square"
    );
    let mut cells = match stored {
        Some(stored) => Cells::Sparse(sparse(
            &mut lines,
            shape,
            stored,
            field == "pattern",
            mirror,
        )?),
        None => Cells::Frame(array(&mut lines, shape, text.len(), field, mirror)?),
    };
    if let Some(line) = lines.next() {
        return Err(line.fault("there are more entries than the header counts"));
    }
    if banner.is_none() {
        let note = "this is read as Matrix Market without its first line: sizes, then `i j value`";
        cells.notes().push(note.into());
    }
    Ok(cells)
}

type Lines<'a, 'b> = &'a mut dyn Iterator<Item = Line<'b>>;

fn sparse(
    lines: Lines<'_, '_>,
    shape: [usize; 2],
    stored: usize,
    is_pattern: bool,
    mirror: Option<f64>,
) -> Result<Sparse> {
    let (mut matrix, mut sides) = (Sparse::new(shape), [false; 2]);
    for _ in 0..stored {
        let line = lines.next().ok_or_else(|| cut_short(stored, "entries"))?;
        let ([i, j], value) = match (place(line), line.words().nth(2), line.words().count()) {
            (Some(place), None, 2) if is_pattern => (place, 1.0),
            (Some(place), Some(value), 3) if !is_pattern => (place, line.float(value)?),
            _ => return Err(line.is_not("an entry `i j value`, counted from 1")),
        };
        let at = |error: Error| error.at(format_args!("line {}", line.number));
        matrix.push(i, j, value).map_err(at)?;
        if let Some(sign) = mirror.filter(|_| i != j) {
            sides[usize::from(i < j)] = true;
            matrix.push(j, i, sign * value).map_err(at)?;
        }
    }
    if sides == [true; 2] {
        // Mirroring an entry that is listed on both sides must not double it.
        let entries = &mut matrix.entries;
        entries.sort_by_key(|&(i, j, _)| (i, j));
        entries.dedup();
        let is_twice =
            |pair: &[(usize, usize, f64)]| (pair[0].0, pair[0].1) == (pair[1].0, pair[1].1);
        ensure!(
            !entries.windows(2).any(is_twice),
            "the two triangles of the matrix disagree"
        );
    }
    Ok(matrix)
}

/// The text has `bytes` bytes.
fn array(
    lines: Lines<'_, '_>,
    [height, width]: [usize; 2],
    bytes: usize,
    field: &str,
    mirror: Option<f64>,
) -> Result<Frame<'static>> {
    let cells = height.saturating_mul(width);
    ensure!(
        cells > 0,
        "there are no points: the matrix is {height} × {width}"
    );
    // An entry takes two bytes, and stands for two cells at most.
    if cells - height > bytes || mirror.is_none() && cells > bytes {
        return Err(cut_short(cells, "entries"));
    }
    let mut values = Vec::new();
    limits::reserve_cells(&mut values, cells)?;
    values.resize(cells, 0.0);
    for j in 0..width {
        for i in mirror.map_or(0, |sign| j + usize::from(sign < 0.0))..height {
            let line = lines.next().ok_or_else(|| cut_short(cells, "entries"))?;
            values[i * width + j] = line.float(line.text)?;
            if let Some(sign) = mirror {
                values[j * width + i] = sign * values[i * width + j];
            }
        }
    }
    let storage = if field.ends_with("integer") {
        Storage::Integer
    } else {
        Storage::Double
    };
    let mut frame = Frame::new(Dense::new(values, vec![storage; width], "row"));
    frame.is_matrix = true;
    Ok(frame)
}
