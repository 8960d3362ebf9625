//! From a file in any format that is read to its cells.

use lav_core::{Error, Result, ensure};

use crate::archive::Archive;
use crate::arrays::{market, mat4, mat5, npy};
use crate::data::Data;
use crate::decode::decode_owned;
use crate::format::{self, Container, TextFormat};
use crate::grid::{Cells, Frame, quote};
use crate::motion::{pdb, trc, xyz};
use crate::request::Request;
use crate::scans::{self, obj, off, pcd, ply, stl};
use crate::tables::sheet::{self, Book};
use crate::text::{self, Header, Table};

pub(crate) enum Source<'a> {
    /// Cells whose layout the format fixes.
    Fixed(Cells<'a>),
    /// Cells as a person laid them out.
    Table(Table),
}

impl<'a> Source<'a> {
    /// `data` is already decompressed.
    pub(crate) fn open(mut data: Data<'a>, request: &Request) -> Result<Self> {
        let (head, size) = (data.head()?, data.len());
        ensure!(size > 0, "the file is empty");
        let container = Container::of_head(&head, size);
        let frame = match container {
            Container::Foreign(what) => return Err(format::refusal(what)),
            Container::Text | Container::Gzip => {
                let text = decode_owned(data.into_bytes()?);
                return Self::of_text(
                    text.map_err(|e| format::explain(e, &request.extension))?,
                    request,
                );
            }
            Container::Mat4 => return mat4::read(&data.into_bytes()?, request).map(Self::Fixed),
            Container::Mat5 => return mat5::read(&data.into_bytes()?, request).map(Self::Fixed),
            Container::Xls => return Self::of_book(&data.into_bytes()?, Book::Xls, request),
            Container::Zip => {
                let bytes = data.into_bytes()?;
                let mut archive = Archive::open(&bytes)?;
                return match archive.book()? {
                    Some(book) => Self::of_book(&bytes, book, request),
                    None => archive.arrays(request).map(Self::Fixed),
                };
            }
            #[cfg(feature = "hdf5")]
            Container::Hdf5 => {
                return guarded(|| crate::arrays::hdf5::read(data, &head, request))
                    .map(Self::Fixed);
            }
            #[cfg(not(feature = "hdf5"))]
            Container::Hdf5 => return Err(left_out("HDF5", "hdf5")),
            #[cfg(feature = "parquet")]
            Container::Parquet => guarded(|| crate::tables::parquet::read(data))?,
            #[cfg(not(feature = "parquet"))]
            Container::Parquet => return Err(left_out("Parquet", "parquet")),
            Container::Npy => npy::read(data.into_bytes()?, request)?,
            Container::Ply => ply::read_binary(&mut data.into_reader(), size, request)?,
            Container::Pcd => pcd::read(&data.into_bytes()?, request)?,
            Container::Stl => stl::read_binary(&data.into_bytes()?)?,
        };
        Self::Fixed(Cells::Frame(frame)).alone(request)
    }

    fn of_book(bytes: &[u8], book: Book, request: &Request) -> Result<Self> {
        guarded(|| sheet::read(bytes, book, request.dataset.as_deref())).map(Self::Table)
    }

    fn of_text(mut text: String, request: &Request) -> Result<Self> {
        let (format, titles) = TextFormat::of(&text, &request.extension)?;
        // Blank lines in their place keep the numbers of the others.
        let length = text.split_inclusive('\n').take(titles).map(str::len).sum();
        let title = quote(text[..length].trim());
        text.replace_range(..length, &"\n".repeat(titles));
        let mut source = Self::of_format(text, format, request)?;
        if let (Self::Fixed(cells), 1..) = (&mut source, titles) {
            cells
                .notes()
                .insert(0, format!("{title} is skipped as a title"));
        }
        Ok(source)
    }

    fn of_format(text: String, format: TextFormat, request: &Request) -> Result<Self> {
        let frame = match format {
            TextFormat::Table => return Self::Table(text::read(text)?).alone(request),
            TextFormat::Market => return Self::Fixed(market::read(&text)?).alone(request),
            #[cfg(feature = "json")]
            TextFormat::Json => {
                let frame = crate::tables::json::read(&text, request.dataset.as_deref())?;
                return Ok(Self::Fixed(Cells::Frame(frame)));
            }
            #[cfg(not(feature = "json"))]
            TextFormat::Json => return Err(left_out("JSON", "json")),
            TextFormat::Obj => obj::read(&text),
            TextFormat::Off => off::read(&text),
            TextFormat::Pcd => pcd::read(text.as_bytes(), request),
            TextFormat::Pdb => pdb::read(&text),
            TextFormat::Ply => ply::read_text(&text, request),
            TextFormat::Stl => stl::read_text(&text),
            TextFormat::Trc => trc::read(&text),
            TextFormat::Xyz => xyz::read(&text),
        };
        Self::Fixed(Cells::Frame(frame?)).alone(request)
    }

    /// For the formats that hold one table.
    fn alone(self, request: &Request) -> Result<Self> {
        ensure!(
            request.dataset.is_none(),
            "this file holds one table, so --dataset has nothing to choose from"
        );
        Ok(self)
    }

    /// The data as a rectangle.
    pub(crate) fn into_frame(self, header: Header) -> Result<Frame<'a>> {
        match self {
            Self::Fixed(cells) => cells.into_frame(),
            Self::Table(table) => text::frame(table, header),
        }
    }

    /// The data as a rectangle of points.
    pub(crate) fn into_points(self, header: Header, request: &Request) -> Result<Frame<'a>> {
        let is_table = matches!(self, Self::Table(_));
        let mut frame = self.into_frame(header)?;
        if is_table {
            scans::mark_positions(&mut frame, request);
        }
        ensure!(
            request.axis.is_none() || frame.is_oriented,
            "--point-axis is for stacks of matrices and for JLD2; --transpose turns a table"
        );
        Ok(frame)
    }
}

/// Runs a library's reader, which a damaged file may make panic.
fn guarded<T>(read: impl FnOnce() -> Result<T>) -> Result<T> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(read))
        .unwrap_or_else(|_| Err(Error::Invalid("the file is damaged".into())))
}

#[cfg(not(all(feature = "hdf5", feature = "json", feature = "parquet")))]
fn left_out(format: &str, feature: &str) -> Error {
    Error::Invalid(format!(
        "this is {format}, which needs the feature `{feature}` of lav-io"
    ))
}
