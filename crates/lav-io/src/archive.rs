//! Zip archives: workbooks, and NumPy's `.npz`.

use std::io::{Cursor, Read};

use lav_core::{Error, Result, ensure};
use zip::ZipArchive;

use crate::arrays::{self, npy};
use crate::data::{measure, read_whole};
use crate::dataset::Entry;
use crate::grid::{Cells, list, quote};
use crate::limits::{self, MAX_BYTES};
use crate::request::Request;
use crate::tables::sheet::Book;

/// The header of an array, and the settings of a workbook, lie within so many bytes.
const PEEK: u64 = 1 << 20;

pub(crate) struct Archive<'a> {
    zip: ZipArchive<Cursor<&'a [u8]>>,
    /// The name and the true size of each member.
    members: Vec<(String, u64)>,
}

fn damaged(error: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("the file is damaged or cut short: {error}"))
}

impl<'a> Archive<'a> {
    pub(crate) fn open(bytes: &'a [u8]) -> Result<Self> {
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        // The sizes that an archive states cannot be trusted.
        let (mut members, mut total) = (Vec::new(), 0);
        for index in 0..zip.len() {
            let mut member = zip.by_index(index).map_err(damaged)?;
            let size = measure(&mut member)?;
            members.push((
                String::from_utf8_lossy(member.name_raw()).into_owned(),
                size,
            ));
            total += size;
            if total > MAX_BYTES as u64 {
                return Err(limits::too_many_bytes());
            }
        }
        Ok(Self { zip, members })
    }

    fn find(&self, ending: &str) -> Option<usize> {
        self.members
            .iter()
            .position(|(name, _)| name.ends_with(ending))
    }

    fn peek(&mut self, index: usize) -> Result<Vec<u8>> {
        let (member, mut head) = (self.zip.by_index(index).map_err(damaged)?, Vec::new());
        member.take(PEEK).read_to_end(&mut head).map_err(damaged)?;
        Ok(head)
    }

    /// The kind of workbook that this is, if it is one.
    pub(crate) fn book(&mut self) -> Result<Option<Book>> {
        ensure!(
            self.find("workbook.bin").is_none(),
            "this is a binary .xlsb workbook; save it as .xlsx or CSV"
        );
        let Some(index) = self.find("workbook.xml") else {
            return Ok(self.find("content.xml").map(|_| Book::Ods));
        };
        let settings = String::from_utf8_lossy(&self.peek(index)?).into_owned();
        let is_stale = ["1", "true"]
            .iter()
            .any(|yes| settings.contains(&format!("fullCalcOnLoad=\"{yes}\"")));
        Ok(Some(Book::Xlsx { is_stale }))
    }

    pub(crate) fn arrays(mut self, request: &Request) -> Result<Cells<'static>> {
        ensure!(
            self.find("data.pkl").is_none(),
            "this is a PyTorch file, which can run code; save the tensor with numpy.save"
        );
        ensure!(
            ["format.npy", "shape.npy", "data.npy"]
                .iter()
                .any(|name| self.find(name).is_none()),
            "this is a SciPy sparse matrix; save it with scipy.io.mmwrite, or pass it from Python"
        );
        let (mut entries, mut indices) = (Vec::new(), Vec::new());
        for index in 0..self.members.len() {
            if let Some(name) = self.members[index].0.strip_suffix(".npy").map(String::from)
                && let Some(shape) = npy::outline(&self.peek(index)?)
            {
                entries.push(Entry { name, shape });
                indices.push(index);
            }
        }
        ensure!(
            !entries.is_empty(),
            "this archive holds {}; unpack it and name one file",
            list(self.members.iter().map(|(name, _)| quote(name)))
        );
        arrays::pick(&entries, request, &mut |place| {
            let index = indices[place];
            let bytes = read_whole(
                &mut self.zip.by_index(index).map_err(damaged)?,
                self.members[index].1,
            )?;
            npy::read(bytes.into(), request).map(Cells::Frame)
        })
    }
}
