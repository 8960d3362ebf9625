//! The members of Julia's structs and dictionaries in a JLD2 file.
//!
//! A struct is one record whose arrays are references, and a dictionary a list of such records with
//! the fields `first` and `second`. The library follows references only where a whole data set
//! consists of them, and has no call that opens an address. So the file is shown to it once more
//! under another root group, whose one link is the address.

use hdf5_pure::{Dataset, Datatype, File, FormatError, Source};
use lav_core::Result;

use super::{damaged, raw};

/// JLD2's addresses count from its superblock, which follows this many bytes of text.
const BASE: usize = 512;

/// The data sets that the record at `path` refers to, with their paths.
pub(super) fn members(
    file: &Shared,
    record: &Dataset,
    path: &str,
) -> Result<Vec<(String, Dataset)>> {
    let Datatype::Compound { members, .. } = record.datatype().map_err(damaged)? else {
        return Ok(Vec::new());
    };
    let bytes = raw(record)?;
    let field = |offset: u64| bytes.get(offset as usize..).unwrap_or_default();
    let key = members.iter().find(|member| {
        member.name == "first" && matches!(member.datatype, Datatype::VariableLength { .. })
    });
    let key = key.and_then(|member| string(file, field(member.byte_offset)));
    let mut found = Vec::new();
    for member in members
        .iter()
        .filter(|m| matches!(m.datatype, Datatype::Reference { .. }))
    {
        let name = match &key {
            Some(key) => format!(
                "{}/{key}",
                path.rsplit_once('[').map_or(path, |(list, _)| list)
            ),
            None => format!("{path}.{}", member.name),
        };
        let address = field(member.byte_offset).first_chunk();
        found.extend(
            address
                .and_then(|address| open(file, address))
                .map(|dataset| (name, dataset)),
        );
    }
    Ok(found)
}

/// A text of variable length: its length, the address of a global heap, and its index there.
fn string(file: &[u8], field: &[u8]) -> Option<String> {
    let number = |bytes: &[u8], at: usize, size: usize| {
        let digits = bytes.get(at..at.checked_add(size)?)?.iter().rev();
        usize::try_from(digits.fold(0, |number, &byte| number << 8 | u64::from(byte))).ok()
    };
    let (length, index) = (number(field, 0, 4)?, number(field, 12, 4)?);
    let heap = file
        .get(BASE..)?
        .get(number(field, 4, 8)?..)?
        .strip_prefix(b"GCOL")?;
    // Each object has an index, six more bytes, a size, and its data padded to eight bytes.
    let mut objects = heap.get(12..)?;
    while number(objects, 0, 2).filter(|&found| found != 0)? != index {
        objects = objects
            .get(16..)?
            .get(number(objects, 8, 8)?.checked_next_multiple_of(8)?..)?;
    }
    let text = String::from_utf8_lossy(objects.get(16..)?.get(..length)?);
    Some(text.trim_end_matches('\0').into())
}

/// The bytes of a whole file.
pub(super) type Shared = std::sync::Arc<Vec<u8>>;

/// The data set at an address.
fn open(file: &Shared, address: &[u8; 8]) -> Option<Dataset> {
    let (undefined, root) = (
        [0xff; 8],
        (file.len().checked_sub(BASE)? as u64).to_le_bytes(),
    );
    // A superblock and an object header of the oldest versions, which have no checksums.
    let superblock = [
        &b"\x89HDF\r\n\x1a\n"[..],
        &[0, 0, 0, 0, 0, 8, 8, 0, 4, 0, 16, 0, 0, 0, 0, 0],
        &(BASE as u64).to_le_bytes(),
        &undefined,
        &(file.len() as u64 + 64).to_le_bytes(),
        &undefined,
        &[0; 8],
        &root,
        &[0; 24],
    ];
    let group = [
        // One message in 24 bytes: a hard link named `x`.
        &[1, 0, 1, 0, 1, 0, 0, 0, 24, 0, 0, 0, 0, 0, 0, 0][..],
        &[6, 0, 16, 0, 0, 0, 0, 0, 1, 0, 1, b'x'],
        address,
        &[0; 28],
    ];
    let view = Rerooted {
        start: superblock.concat(),
        file: file.clone(),
        end: group.concat(),
    };
    File::from_source(view).ok()?.dataset("x").ok()
}

/// A file with its first bytes replaced and more added.
pub(super) struct Rerooted {
    start: Vec<u8>,
    file: Shared,
    end: Vec<u8>,
}

impl Rerooted {
    /// The file as it is.
    pub(super) fn plain(file: Shared) -> Self {
        Self {
            start: Vec::new(),
            file,
            end: Vec::new(),
        }
    }
}

impl Source for Rerooted {
    fn len(&self) -> u64 {
        (self.file.len() + self.end.len()) as u64
    }

    fn read_at(&self, offset: u64, buffer: &mut [u8]) -> std::result::Result<(), FormatError> {
        let from = offset as usize;
        let (to, available) = (from.saturating_add(buffer.len()), self.len() as usize);
        if to > available {
            return Err(FormatError::UnexpectedEof {
                expected: to,
                available,
            });
        }
        for (at, part) in [
            (0, &*self.file),
            (0, &self.start),
            (self.file.len(), &self.end),
        ] {
            let (low, high) = (from.max(at), to.min(at + part.len()));
            if low < high {
                buffer[low - from..high - from].copy_from_slice(&part[low - at..high - at]);
            }
        }
        Ok(())
    }
}
