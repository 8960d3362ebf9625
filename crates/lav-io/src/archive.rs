//! Zip archives: Excel workbooks, and NumPy's `.npz`.

use std::io::Cursor;

use lav_core::{Error, Result, ensure};
use zip::ZipArchive;

use crate::arrays::npy;
use crate::grid::{list, quote};
use crate::limits::{self, MAX_BYTES};
use crate::load::{measure, read_whole};
use crate::source::Source;
use crate::tables::sheet;

pub(crate) fn read(bytes: &[u8], dataset: Option<&str>) -> Result<Source<'static>> {
    let damaged = |error| Error::Invalid(format!("the file is damaged or cut short: {error}"));
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    // The sizes that an archive states cannot be trusted.
    let (mut names, mut total) = (Vec::new(), 0);
    for index in 0..archive.len() {
        let mut member = archive.by_index(index).map_err(damaged)?;
        names.push(String::from_utf8_lossy(member.name_raw()).into_owned());
        total += measure(&mut member)?;
        if total > MAX_BYTES as u64 {
            return Err(limits::too_many_bytes());
        }
    }
    if names.iter().any(|name| name.ends_with("workbook.xml")) {
        return sheet::read(bytes, dataset).map(Source::Table);
    }
    ensure!(
        !names.iter().any(|name| name == "content.xml"),
        "this is an OpenDocument file; save it as .xlsx or CSV"
    );
    ensure!(
        names.len() == 1 && names[0].ends_with(".npy"),
        "this archive holds {}; unpack it and name one file",
        list(names.iter().map(|name| quote(name)))
    );
    let array = read_whole(&mut archive.by_index(0).map_err(damaged)?, total)?;
    npy::read(array.into()).map(Source::Array)
}
