//! From the bytes of any supported file to its cells.

use lav_core::{Result, ensure};

use crate::grid::Frame;
use crate::grid::array::Array;
use crate::motion::trc;
use crate::signature::Container;
use crate::text::{self, Header, Table};
use crate::{archive, arrays};

pub(crate) enum Source<'a> {
    /// Typed numbers with nothing around them.
    Array(Array<'a>),
    /// Cells whose layout the format fixes.
    Frame(Frame<'a>),
    /// Cells as a person laid them out.
    Table(Table),
}

impl<'a> Source<'a> {
    /// `bytes` are already decompressed.
    pub(crate) fn open(bytes: &'a [u8], dataset: Option<&str>) -> Result<Self> {
        ensure!(!bytes.is_empty(), "the file is empty");
        let container = Container::of(bytes);
        ensure!(
            dataset.is_none() || matches!(container, Container::Zip | Container::Mat),
            "this file holds one table, so --dataset has nothing to choose from"
        );
        match container {
            Container::Npy => arrays::npy::read(bytes.into()).map(Self::Array),
            Container::Mat => arrays::mat::read(bytes, dataset).map(Self::Array),
            Container::Zip => archive::read(bytes, dataset),
            _ => match crate::decode(bytes)? {
                text if text.starts_with(trc::SIGNATURE) => trc::read(&text).map(Self::Frame),
                text => text::read(text).map(Self::Table),
            },
        }
    }

    /// The data as a rectangle.
    pub(crate) fn into_frame(self, header: Header) -> Result<Frame<'a>> {
        match self {
            Self::Array(array) => Ok(array.into_frame()),
            Self::Frame(frame) => Ok(frame),
            Self::Table(table) => text::frame(table, header),
        }
    }
}
