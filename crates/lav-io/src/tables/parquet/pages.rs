//! The pages of one column, decompressed.
//!
//! The library's own Zstandard is written in C, which would cost more to build than all the other
//! readers together. So those pages are asked for as they are stored, and decompressed here.

use std::fs::File;
use std::io::Read;
use std::sync::Arc;

use bytes::{Buf, Bytes};
use lav_core::{Error, Result};
use parquet::basic::Compression;
use parquet::column::page::{Page, PageMetadata, PageReader};
use parquet::column::reader::{ColumnReader, get_column_reader};
use parquet::errors::{ParquetError, Result as Parsed};
use parquet::file::metadata::ColumnChunkMetaData;
use parquet::file::reader::{ChunkReader, Length};
use parquet::file::serialized_reader::SerializedPageReader;

use super::damaged;
use crate::data::Data;
use crate::limits::{self, MAX_BYTES};

/// A file on disk or in memory, from which nothing is taken that lies beyond its end.
pub(super) enum Input {
    File(File),
    Memory(Bytes),
}

impl Input {
    pub(super) fn new(data: Data<'_>) -> Result<Self> {
        Ok(match data {
            Data::File(file, _) => Self::File(file),
            data => Self::Memory(data.into_vec()?.into()),
        })
    }

    fn holds(&self, start: u64, length: usize) -> Parsed<()> {
        match start.saturating_add(length as u64) <= self.len() {
            true => Ok(()),
            false => Err(ParquetError::EOF("a part of it lies beyond its end".into())),
        }
    }
}

impl Length for Input {
    fn len(&self) -> u64 {
        match self {
            Self::File(file) => Length::len(file),
            Self::Memory(bytes) => bytes.len() as u64,
        }
    }
}

impl ChunkReader for Input {
    type T = Box<dyn Read>;

    fn get_read(&self, start: u64) -> Parsed<Self::T> {
        self.holds(start, 0)?;
        Ok(match self {
            Self::File(file) => Box::new(file.get_read(start)?),
            Self::Memory(bytes) => Box::new(bytes.slice(start as usize..).reader()),
        })
    }

    fn get_bytes(&self, start: u64, length: usize) -> Parsed<Bytes> {
        self.holds(start, length)?;
        match self {
            Self::File(file) => file.get_bytes(start, length),
            Self::Memory(bytes) => bytes.get_bytes(start, length),
        }
    }
}

/// The reader of one column in a group of `rows` rows.
pub(super) fn column(
    input: &Arc<Input>,
    chunk: &ColumnChunkMetaData,
    rows: usize,
) -> Result<ColumnReader> {
    let start = chunk
        .dictionary_page_offset()
        .unwrap_or(chunk.data_page_offset());
    if start
        .min(chunk.compressed_size())
        .min(chunk.uncompressed_size())
        < 0
    {
        return Err(damaged("a size or an offset is negative"));
    } else if chunk.uncompressed_size() as u64 > MAX_BYTES as u64 {
        return Err(limits::too_many_bytes());
    }
    let pages =
        |chunk| SerializedPageReader::new(input.clone(), chunk, rows, None).map_err(damaged);
    let pages: Box<dyn PageReader> = match chunk.compression() {
        Compression::BROTLI(_) | Compression::LZO => {
            let advice = "Brotli and LZO are not read; save the table with snappy or zstd";
            return Err(Error::Invalid(advice.into()));
        }
        Compression::ZSTD(_) => {
            let stored = chunk
                .clone()
                .into_builder()
                .set_compression(Compression::UNCOMPRESSED);
            let pages = pages(&stored.build().map_err(damaged)?)?;
            Box::new(Zstandard {
                pages,
                limit: chunk.uncompressed_size() as u64,
            })
        }
        _ => Box::new(pages(chunk)?),
    };
    Ok(get_column_reader(chunk.column_descr_ptr(), pages))
}

struct Zstandard {
    pages: SerializedPageReader<Input>,
    /// No page is larger than all of them together.
    limit: u64,
}

impl PageReader for Zstandard {
    fn get_next_page(&mut self) -> Parsed<Option<Page>> {
        let mut page = self.pages.get_next_page()?;
        // In a page of the second version, the levels come first and are not compressed.
        let (buffer, plain) = match &mut page {
            Some(Page::DataPage { buf, .. } | Page::DictionaryPage { buf, .. }) => (buf, 0),
            Some(Page::DataPageV2 {
                buf,
                is_compressed: true,
                def_levels_byte_len,
                rep_levels_byte_len,
                ..
            }) => (
                buf,
                *def_levels_byte_len as usize + *rep_levels_byte_len as usize,
            ),
            _ => return Ok(page),
        };
        let (levels, mut packed) = buffer.split_at(plain.min(buffer.len()));
        let mut unpacked = levels.to_vec();
        while !packed.is_empty() {
            let decoder = ruzstd::decoding::StreamingDecoder::new(&mut packed);
            let decoder = decoder.map_err(|error| ParquetError::General(error.to_string()))?;
            decoder.take(self.limit + 1).read_to_end(&mut unpacked)?;
            if unpacked.len() as u64 > self.limit {
                return Err(ParquetError::General(
                    "a page swells past its stated size".into(),
                ));
            }
        }
        *buffer = unpacked.into();
        Ok(page)
    }

    fn peek_next_page(&mut self) -> Parsed<Option<PageMetadata>> {
        self.pages.peek_next_page()
    }

    fn skip_next_page(&mut self) -> Parsed<()> {
        self.pages.skip_next_page()
    }

    fn at_record_boundary(&mut self) -> Parsed<bool> {
        self.pages.at_record_boundary()
    }
}

impl Iterator for Zstandard {
    type Item = Parsed<Page>;

    fn next(&mut self) -> Option<Self::Item> {
        self.get_next_page().transpose()
    }
}
