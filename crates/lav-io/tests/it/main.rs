//! Files as people save them, and what they must give.

mod binary;
mod columns;
mod distances;
mod formats;
mod fuzz;
mod libraries;
mod limits;
mod properties;
mod table;
mod text;
mod write;
mod writers;

use lav_io::{Points, Reader};

/// The matrix that most test files spell.
const POINTS: [f64; 6] = [0.5, -1.25, 3.0, 0.125, -2.0, 4.75];

/// Checks the coordinates, and that there is one note for each of `notes`, containing it.
#[track_caller]
fn check_with(reader: &Reader, file: impl AsRef<[u8]>, data: &[f64], notes: &[&str]) -> Points {
    let shown = String::from_utf8_lossy(file.as_ref());
    let points =
        (reader.points(file.as_ref())).unwrap_or_else(|error| panic!("{shown:?}: {error}"));
    assert_eq!(
        points.cloud.as_flat(),
        data,
        "{shown:?}: {:?}",
        points.notes
    );
    check_notes(&points.notes, notes, &shown);
    points
}

#[track_caller]
fn check_notes(notes: &[String], expected: &[&str], file: &str) {
    let agree = notes
        .iter()
        .zip(expected)
        .all(|(note, words)| note.contains(words));
    assert!(
        agree && notes.len() == expected.len(),
        "{file:?}: {notes:?}"
    );
}

/// Checks that a file spells [`POINTS`].
#[track_caller]
fn check(file: impl AsRef<[u8]>, notes: &[&str]) -> Points {
    let points = check_with(&Reader::new(), file, &POINTS, notes);
    assert_eq!(points.cloud.width(), 2);
    points
}

#[track_caller]
fn check_error<T: std::fmt::Debug>(result: lav_core::Result<T>, words: &str) {
    let error = result.expect_err(words);
    assert!(
        error.is_bad_input() && error.to_string().contains(words),
        "{words:?}: {error}"
    );
}

#[track_caller]
fn refuse(file: impl AsRef<[u8]>, words: &str) {
    check_error(Reader::new().points(file.as_ref()), words);
}

/// How many times the usual number of generated files to try.
fn effort() -> u64 {
    std::env::var("LAV_FUZZ_EFFORT").map_or(1, |effort| effort.parse().unwrap())
}

fn fixture(name: &str) -> Vec<u8> {
    std::fs::read(format!("{}/tests/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    std::io::Write::write_all(&mut encoder, bytes).unwrap();
    encoder.finish().unwrap()
}
