//! From a path to bytes.

use std::borrow::Cow;
use std::fs::File;
use std::io;
use std::path::Path;

use flate2::read::MultiGzDecoder;
use lav_core::{Result, ensure};

use crate::data::{Data, measure, read_bounded, read_whole, unreadable};
use crate::format::Container;

/// The bytes of a file, or of standard input for `-`, decompressed if they are gzip.
///
/// Errors do not name the file: add it with [`Error::at`](lav_core::Error::at), as for the errors of the readers.
pub fn load(path: &Path) -> Result<Vec<u8>> {
    open(path)?.into_vec()
}

/// Pipes and gzip files are read at once, as they cannot be read out of order.
pub(crate) fn open(path: &Path) -> Result<Data<'static>> {
    let is_text = |bytes: &[u8]| Container::of(bytes) == Container::Text;
    let bytes = if path == Path::new("-") {
        read_bounded(&mut io::stdin().lock(), 0, is_text)?.into()
    } else {
        ensure!(!path.is_dir(), "this is a directory, not a file");
        let file = File::open(path).map_err(unreadable)?;
        let metadata = file.metadata().ok().filter(|metadata| metadata.is_file());
        let size = metadata.map_or(0, |metadata| metadata.len());
        let mut data = Data::File(file, size);
        if size > 0 && Container::of(&data.head()?) != Container::Gzip {
            return Ok(data);
        }
        match data {
            Data::File(mut pipe, 0) => read_bounded(&mut pipe, 0, is_text)?.into(),
            data => data.into_bytes()?,
        }
    };
    gunzip(bytes).map(Data::Bytes)
}

/// The contents of a gzip stream; other bytes as they are.
pub(crate) fn gunzip(bytes: Cow<'_, [u8]>) -> Result<Cow<'_, [u8]>> {
    if Container::of(&bytes) != Container::Gzip {
        return Ok(bytes);
    }
    let size = measure(&mut MultiGzDecoder::new(&*bytes))?;
    read_whole(&mut MultiGzDecoder::new(&*bytes), size).map(Cow::Owned)
}
