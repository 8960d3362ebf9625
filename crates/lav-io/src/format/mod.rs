//! What kind of file this is: judged by its content first, and by its extension only where the
//! content does not tell.

mod foreign;

use lav_core::{Error, Result};

use crate::arrays::{market, mat4};
use crate::limits::HEAD;
use crate::motion::{pdb, trc, xyz};
use crate::scans::{obj, off, pcd, ply, stl};
use crate::tables;

/// What the bytes are, before any are decoded as text.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Container {
    Text,
    Gzip,
    Npy,
    Mat4,
    Mat5,
    /// Also MATLAB's `-v7.3`, JLD2 and netCDF 4.
    Hdf5,
    Parquet,
    /// As `.xlsx`, `.ods` and `.npz` are.
    Zip,
    Xls,
    Ply,
    Pcd,
    Stl,
    /// A format we recognise and do not read: what it is and what to do instead.
    Foreign(&'static str),
}

const SIGNATURES: &[(&[u8], Container)] = &[
    (b"\x1f\x8b", Container::Gzip),
    (b"\x93NUMPY", Container::Npy),
    (b"MATLAB 5.0 MAT", Container::Mat5),
    (b"PK\x03\x04", Container::Zip),
    (b"\xd0\xcf\x11\xe0", Container::Xls),
    (b"MATLAB 7.3 MAT", Container::Hdf5),
    (b"HDF5-based Julia", Container::Hdf5),
    (b"Julia data file", Container::Hdf5),
    (b"PAR1\x15", Container::Parquet),
];

impl Container {
    /// For a whole file.
    pub(crate) fn of(bytes: &[u8]) -> Self {
        Self::of_head(&bytes[..bytes.len().min(HEAD)], bytes.len() as u64)
    }

    /// For the first [`HEAD`] bytes of a file of this size.
    pub(crate) fn of_head(head: &[u8], size: u64) -> Self {
        // HDF5 may follow a block of the user's, of 512 bytes or twice that, and so on.
        let is_hdf5 = |at: usize| {
            head.get(at..)
                .is_some_and(|b| b.starts_with(b"\x89HDF\r\n"))
        };
        let signed = SIGNATURES.iter().find(|(start, _)| head.starts_with(start));
        match signed {
            Some(&(_, container)) => container,
            None if [0, 512, 1024, 2048, 4096].into_iter().any(is_hdf5) => Self::Hdf5,
            None if ply::is_binary(head) => Self::Ply,
            None if pcd::is_binary(head) => Self::Pcd,
            None if stl::is_binary(head, size) => Self::Stl,
            None if mat4::is_start(head) => Self::Mat4,
            None => foreign::binary(head).map_or(Self::Text, Self::Foreign),
        }
    }
}

/// What a text is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum TextFormat {
    Table,
    Json,
    Market,
    Obj,
    Off,
    Pcd,
    Pdb,
    Ply,
    Stl,
    Trc,
    Xyz,
}

/// A format is still recognised under this many lines that someone has put on top.
const MAX_TITLES: usize = 4;

type Test = fn(&str) -> bool;

/// Those with a signature come first.
const TESTS: &[(Test, TextFormat)] = &[
    (market::is_signed, TextFormat::Market),
    (ply::is_text, TextFormat::Ply),
    (pcd::is_text, TextFormat::Pcd),
    (off::is_signed, TextFormat::Off),
    (stl::is_text, TextFormat::Stl),
    (trc::is_signed, TextFormat::Trc),
    (tables::is_json, TextFormat::Json),
    (pdb::is_text, TextFormat::Pdb),
    (obj::is_text, TextFormat::Obj),
    (xyz::is_text, TextFormat::Xyz),
    (off::is_unsigned, TextFormat::Off),
    (market::is_unsigned, TextFormat::Market),
];

impl TextFormat {
    /// The format, and how many lines of title stand before it. An error if the text is known to
    /// be in a format that is not read.
    pub(crate) fn of(text: &str, extension: &str) -> Result<(Self, usize)> {
        let mut rest = text;
        for titles in 0..=MAX_TITLES {
            // OBJ passes over other lines by itself; and a table may have a row labelled `v`.
            let fits = |(test, format): &&(Test, Self)| {
                (titles == 0 || *format != Self::Obj) && test(rest)
            };
            if let Some(&(_, format)) = TESTS.iter().find(fits) {
                return Ok((format, titles));
            }
            let is_title = |line: &str| {
                let numbers = line
                    .split([' ', '\t', ',', ';'])
                    .filter(|word| word.parse::<f64>().is_ok());
                line.contains(|c: char| c.is_alphabetic() || "#%`".contains(c))
                    && numbers.take(2).count() < 2
                    || line.trim().is_empty()
            };
            match rest.split_once('\n') {
                Some((line, below)) if is_title(line) => rest = below,
                _ => break,
            }
        }
        match foreign::text(text).or_else(|| foreign::named(extension)) {
            Some(what) => Err(refusal(what)),
            None if extension == "obj" && obj::has_vertex(text) => Ok((Self::Obj, 0)),
            None => Ok((Self::Table, 0)),
        }
    }
}

pub(crate) fn refusal(what: &str) -> Error {
    Error::Invalid(format!("this is {what}"))
}

/// Improves the `error` of a file that is no text with what its extension says it should be.
pub(crate) fn explain(error: Error, extension: &str) -> Error {
    const READ: &[&str] = &[
        "h5", "hdf5", "jld2", "mat", "npy", "npz", "ods", "parquet", "pcd", "ply", "stl", "xls",
        "xlsx",
    ];
    match foreign::named(extension) {
        _ if matches!(error, Error::TooLarge(_)) => error,
        Some(what) => refusal(what),
        None if READ.contains(&extension) => Error::Invalid(format!(
            "this is neither text nor a whole .{extension} file: it is damaged or cut short"
        )),
        None => error,
    }
}
