//! The XYZ format of chemistry. A frame is a count, a line of comment, and `element x y z` for
//! each atom. In the extended format the comment says where the positions stand, as in
//! `Properties=species:S:1:pos:R:3:forces:R:3`.

use lav_core::Result;

use super::frames::Frames;
use crate::grid::Frame;
use crate::grid::lines::{self, Line, cut_short};

const ELEMENTS: usize = 118;

/// Whether a line is an element, by symbol or by number, and its position.
fn is_atom(line: Line<'_>) -> bool {
    let words: Vec<_> = line.words().take(5).collect();
    let is_element = |word: &str| match word.parse::<usize>() {
        Ok(number) => number <= ELEMENTS && words.len() == 4,
        Err(_) => word.starts_with(char::is_alphabetic) && word.parse::<f64>().is_err(),
    };
    words.len() > 3 && is_element(words[0]) && words[1..4].iter().all(|w| line.float(w).is_ok())
}

/// A table under a line that gives its size differs in having no comment.
pub(crate) fn is_text(text: &str) -> bool {
    let lines: Vec<_> = lines::all(text.trim_start()).take(3).collect();
    let [size, comment, atom] = lines[..] else {
        return false;
    };
    let is_row = |line: Line<'_>| {
        line.words().count() == atom.words().count()
            && line.words().skip(1).all(|word| word.parse::<f64>().is_ok())
    };
    size.counts::<1>().is_some()
        && (comment.text.contains("Properties=") || is_atom(atom) && !is_row(comment))
}

pub(crate) fn read(text: &str) -> Result<Frame<'static>> {
    let (mut frames, mut has_more, mut lines) = (Frames::default(), false, lines::all(text));
    while let Some(line) = lines.find(|line| !line.text.trim().is_empty()) {
        let [atoms] = line
            .counts()
            .ok_or_else(|| line.is_not("the number of atoms in a frame"))?;
        let short = || cut_short(atoms, "atoms").at(format_args!("line {}", line.number));
        let comment = lines.next().ok_or_else(short)?;
        let (species, start) = match comment.text.split_once("Properties=") {
            Some((_, list)) => {
                places(list).ok_or_else(|| comment.fault("`Properties` has no `pos`"))?
            }
            None => (Some(0), 1),
        };
        for _ in 0..atoms {
            let line = lines.next().ok_or_else(short)?;
            let words: Vec<_> = line.words().collect();
            let Some(&position) = words.get(start..).and_then(<[_]>::first_chunk) else {
                return Err(line.is_not("an atom `element x y z`"));
            };
            has_more |= words.len() > 4;
            frames.push(
                line,
                species.and_then(|j| words.get(j)).unwrap_or(&""),
                position,
            )?;
        }
        frames.close()?;
    }
    frames.finish(has_more.then(|| "the other numbers of each atom".into()))
}

/// Which words of an atom's line are its species, and the first of its position.
fn places(properties: &str) -> Option<(Option<usize>, usize)> {
    let list = properties.split_whitespace().next()?.trim_matches('"');
    let parts: Vec<_> = list.split(':').collect();
    let (mut at, mut species, mut position) = (0_usize, None, None);
    for &[name, _, count] in parts.as_chunks().0 {
        match (name, count) {
            ("species", _) => species = Some(at),
            ("pos", "3") => position = Some(at),
            _ => {}
        }
        at = at.checked_add(count.parse().ok()?)?;
    }
    Some((species, position?))
}
