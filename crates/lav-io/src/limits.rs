//! What the readers refuse. Each limit is far above real use and is there to make a wrong file,
//! an endless stream or a decompression bomb fail quickly.

use std::cell::Cell;

use lav_core::{Error, Result};

/// The most bytes in one input, after decompression: 1 GiB.
pub const MAX_BYTES: usize = 1 << 30;

/// The most bytes in one line of text: 128 MiB, five million numbers at full precision.
pub const MAX_LINE_BYTES: usize = 1 << 27;

/// The most entries in one table, and the most points of a sparse matrix: about 134 million.
pub const MAX_CELLS: usize = 1 << 27;

/// The deepest nesting of brackets in a pasted matrix.
pub const MAX_NESTING: usize = 32;

pub(crate) fn too_many_bytes() -> Error {
    Error::TooLarge(format!(
        "the input holds more than {} GiB, which is the limit",
        MAX_BYTES >> 30
    ))
}

/// So many bytes from the start of a file show its format.
pub(crate) const HEAD: usize = 1 << 13;

pub(crate) fn line_too_long() -> Error {
    Error::TooLarge(format!(
        "a line is longer than {} MiB, which is the limit",
        MAX_LINE_BYTES >> 20
    ))
}

pub(crate) fn no_memory(bytes: usize) -> Error {
    Error::TooLarge(format!(
        "there is not enough memory to read the input: it needs at least {} MB more",
        bytes.div_ceil(1_000_000)
    ))
}

/// Makes room for `more` items, with an error in place of an abort when memory is short.
pub(crate) fn reserve<T>(items: &mut Vec<T>, more: usize) -> Result<()> {
    if items.capacity() - items.len() >= more {
        return Ok(());
    }
    // Where doubling is too much, an eighth more may still do.
    let least = more.max(items.len() / 8);
    IS_RESERVING.set(true);
    let reserved = items
        .try_reserve(more)
        .or_else(|_| items.try_reserve_exact(least));
    IS_RESERVING.set(false);
    reserved.map_err(|_| no_memory(least.saturating_mul(size_of::<T>())))
}

thread_local!(static IS_RESERVING: Cell<bool> = const { Cell::new(false) });

/// Whether this thread is making an allocation whose failure it will report itself.
#[doc(hidden)]
pub fn expects_failure() -> bool {
    IS_RESERVING.get()
}

pub(crate) fn copy(bytes: &[u8]) -> Result<Vec<u8>> {
    let mut copy = Vec::new();
    reserve(&mut copy, bytes.len())?;
    copy.extend_from_slice(bytes);
    Ok(copy)
}

/// An error unless this many more bytes can be allocated now.
pub(crate) fn require(bytes: usize) -> Result<()> {
    let mut probe = Vec::<u8>::new();
    reserve(&mut probe, bytes)?;
    // An allocation that is never used may be optimised away.
    std::hint::black_box(&probe);
    Ok(())
}

/// [`reserve`] for the entries of a table, of which there may be [`MAX_CELLS`].
pub(crate) fn reserve_cells<T>(cells: &mut Vec<T>, more: usize) -> Result<()> {
    if cells.len().saturating_add(more) > MAX_CELLS {
        return Err(Error::TooLarge(format!(
            "the table has more than {MAX_CELLS} entries, which is the limit"
        )));
    }
    reserve(cells, more)
}
