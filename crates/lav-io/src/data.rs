//! The bytes of a file, read within the limits.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, ErrorKind, Read, Seek};

use lav_core::{Error, Result};

use crate::limits::{self, HEAD, MAX_BYTES, MAX_LINE_BYTES};

/// Bytes asked for at a time; limits are checked between two such chunks.
const CHUNK: usize = 1 << 16;

/// A file's contents, after decompression.
pub(crate) enum Data<'a> {
    Bytes(Cow<'a, [u8]>),
    /// An ordinary file that has not been read yet, and its size.
    File(File, u64),
}

impl<'a> Data<'a> {
    pub(crate) fn len(&self) -> u64 {
        match self {
            Self::Bytes(bytes) => bytes.len() as u64,
            Self::File(_, size) => *size,
        }
    }

    /// The first [`HEAD`] bytes.
    pub(crate) fn head(&mut self) -> Result<Vec<u8>> {
        match self {
            Self::Bytes(bytes) => Ok(bytes[..bytes.len().min(HEAD)].into()),
            Self::File(file, _) => {
                let mut head = Vec::new();
                let read = file.take(HEAD as u64).read_to_end(&mut head);
                read.and_then(|_| file.rewind()).map_err(unreadable)?;
                Ok(head)
            }
        }
    }

    pub(crate) fn into_bytes(self) -> Result<Cow<'a, [u8]>> {
        match self {
            Self::Bytes(bytes) => Ok(bytes),
            Self::File(mut file, size) => read_bounded(&mut file, size, |_| false).map(Cow::Owned),
        }
    }

    pub(crate) fn into_vec(self) -> Result<Vec<u8>> {
        match self.into_bytes()? {
            Cow::Owned(bytes) => Ok(bytes),
            Cow::Borrowed(bytes) => limits::copy(bytes),
        }
    }

    pub(crate) fn into_reader(self) -> Box<dyn Read + 'a> {
        match self {
            Self::Bytes(bytes) => Box::new(io::Cursor::new(bytes)),
            Self::File(file, _) => Box::new(io::BufReader::new(file)),
        }
    }
}

/// The length of a compressed stream's contents, found without holding them, so that a bomb is
/// refused in constant memory.
pub(crate) fn measure(decoder: &mut dyn Read) -> Result<u64> {
    let size = io::copy(&mut decoder.take(MAX_BYTES as u64 + 1), &mut io::sink()).map_err(|e| {
        Error::Invalid(format!("the compressed data are damaged or cut short: {e}"))
    })?;
    if size > MAX_BYTES as u64 {
        return Err(limits::too_many_bytes());
    }
    Ok(size)
}

/// The contents of a compressed stream whose `size` has been measured.
pub(crate) fn read_whole(decoder: &mut dyn Read, size: u64) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    limits::reserve(&mut bytes, size as usize)?;
    decoder.read_to_end(&mut bytes).map_err(unreadable)?;
    Ok(bytes)
}

/// Reads to the end, within the limits. `expected` is the size if known, else 0. A stream that
/// `is_text` is given up at an overlong line.
pub(crate) fn read_bounded(
    source: &mut dyn Read,
    expected: u64,
    is_text: fn(&[u8]) -> bool,
) -> Result<Vec<u8>> {
    if expected > MAX_BYTES as u64 {
        return Err(limits::too_many_bytes());
    }
    let mut bytes = Vec::new();
    limits::reserve(&mut bytes, expected as usize + CHUNK)?;
    let (mut chunk, mut line_start) = (vec![0; CHUNK], 0);
    loop {
        let start = bytes.len();
        let count = match source.read(&mut chunk) {
            Ok(0) => return Ok(bytes),
            Ok(count) => count,
            Err(error) if error.kind() == ErrorKind::Interrupted => continue,
            Err(error) => return Err(unreadable(error)),
        };
        if start + count > MAX_BYTES {
            return Err(limits::too_many_bytes());
        }
        let chunk = &chunk[..count];
        if let Some(end) = chunk.iter().rposition(|b| matches!(b, b'\n' | b'\r')) {
            line_start = start + end;
        }
        if start + count > line_start + MAX_LINE_BYTES && is_text(&bytes) {
            return Err(limits::line_too_long());
        }
        limits::reserve(&mut bytes, count)?;
        bytes.extend_from_slice(chunk);
    }
}

pub(crate) fn unreadable(error: io::Error) -> Error {
    Error::Invalid(match error.kind() {
        ErrorKind::NotFound => "there is no such file".into(),
        ErrorKind::PermissionDenied => "permission to read it is denied".into(),
        _ => format!("it cannot be read: {error}"),
    })
}
