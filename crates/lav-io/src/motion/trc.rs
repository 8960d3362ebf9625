//! Track Row Column files of motion capture (Motion Analysis, OpenSim).
//!
//! Five lines of header, separated by tabs: the type; the names of some settings; their values;
//! `Frame#`, `Time` and the markers; `X1 Y1 Z1 …`. Then one line per frame, in which a marker that
//! was not seen leaves its three cells empty.

use lav_core::{Error, Result, Role, ensure};

use crate::grid::dense::{Dense, Storage};
use crate::grid::{Frame, count, lines};
use crate::limits;

/// The frame's number and its time come before the markers.
const LEADING: usize = 2;

pub(crate) fn is_signed(text: &str) -> bool {
    text.split_whitespace()
        .next()
        .is_some_and(|word| word.eq_ignore_ascii_case("PathFileType"))
}

pub(crate) fn read(text: &str) -> Result<Frame<'static>> {
    let mut lines = lines::all(text).filter(|line| !line.text.trim().is_empty());
    let header: Vec<_> = lines.by_ref().take(5).map(|line| line.text).collect();
    let [_, keys, settings, markers, axes] = header[..] else {
        return Err(Error::Invalid("the TRC header is cut short".into()));
    };
    let setting = |key: &str| {
        let mut pairs = keys.split_whitespace().zip(settings.split_whitespace());
        let value = pairs.find(|&(name, _)| name == key).map(|(_, value)| value);
        (value.and_then(|value| value.parse::<usize>().ok()))
            .ok_or_else(|| Error::Invalid(format!("line 3: the TRC header lacks {key}")))
    };
    let (frames, stated) = (setting("NumFrames")?, setting("NumMarkers")?);
    let markers: Vec<_> = (cells(markers).skip(LEADING))
        .filter(|name| !name.is_empty())
        .collect();
    ensure!(
        (1..=markers.len()).contains(&stated) && axes.trim_start().starts_with(['X', 'x']),
        "lines 4 and 5 should name {} and their axes",
        count(stated, "marker")
    );
    // Cortex also names virtual markers, for which it writes nothing.
    let width = LEADING + 3 * stated;
    let mut values = Vec::new();
    for line in lines {
        let (start, mut row) = (values.len(), cells(line.text));
        limits::reserve_cells(&mut values, width)?;
        for cell in row.by_ref().take(width) {
            values.push(line.float(cell)?);
        }
        let (number, line) = (line.number, line.text);
        // Unseen markers at the end of a line may lose their tabs, but only three at a time.
        let filled = values.len() - start;
        let is_whole =
            filled >= LEADING && (line.ends_with('\t') || (filled - LEADING).is_multiple_of(3));
        ensure!(
            row.all(str::is_empty) && (filled == width || is_whole && line.contains('\t')),
            "line {number} does not hold a frame, a time and the positions of {}",
            count(stated, "marker")
        );
        values.resize(start + width, f64::NAN);
    }
    let found = values.len() / width;
    ensure!(
        found >= frames.max(1),
        "the file is cut short: its header promises {}, and it holds {found}",
        count(frames, "frame")
    );
    let mut names = vec!["frame".to_owned(), "time".to_owned()];
    for marker in &markers[..stated] {
        names.extend(["x", "y", "z"].map(|axis| format!("{marker}_{axis}")));
    }
    let mut frame = Frame::new(Dense::new(values, vec![Storage::Double; width], "frame"));
    frame.header = Some(names);
    frame.stated = vec![Some(Role::Id), Some(Role::Time)];
    Ok(frame)
}

fn cells(line: &str) -> Box<dyn Iterator<Item = &str> + '_> {
    if line.contains('\t') {
        Box::new(line.split('\t').map(str::trim))
    } else {
        Box::new(line.split_whitespace())
    }
}
