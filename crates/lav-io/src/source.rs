//! From the bytes of any supported file to its cells.

use lav_core::{Result, ensure};

use crate::grid::Frame;
use crate::grid::array::Array;
use crate::signature::Container;
use crate::text::{self, Header, Table};
use crate::{archive, arrays};

pub(crate) enum Source<'a> {
    /// Typed numbers with nothing around them.
    Array(Array<'a>),
    /// Cells as a person laid them out.
    Table(Table),
}

impl<'a> Source<'a> {
    /// `bytes` are already decompressed.
    pub(crate) fn open(bytes: &'a [u8]) -> Result<Self> {
        ensure!(!bytes.is_empty(), "the file is empty");
        match Container::of(bytes) {
            Container::Npy => arrays::npy::read(bytes.into()).map(Self::Array),
            Container::Mat => arrays::mat::read(bytes).map(Self::Array),
            Container::Zip => archive::read(bytes),
            _ => text::read(crate::decode(bytes)?).map(Self::Table),
        }
    }

    /// The data as a rectangle.
    pub(crate) fn into_frame(self, header: Header) -> Result<Frame<'a>> {
        match self {
            Self::Array(array) => Ok(array.into_frame()),
            Self::Table(table) => text::frame(table, header),
        }
    }
}
