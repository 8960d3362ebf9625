//! What kind of file some bytes are, judged by their first few and never by a name.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Container {
    Text,
    Gzip,
    Npy,
    Mat,
    /// A zip archive, as `.xlsx` and `.npz` are.
    Zip,
    /// A format we recognise and do not read: what it is and what to do instead.
    Foreign(&'static str),
}

const HDF5: Container = Container::Foreign(
    "an HDF5 file (MATLAB -v7.3, Julia JLD2); save the points with -v7, as .npy or as CSV",
);
const COMPRESSED: Container =
    Container::Foreign("compressed, but not with gzip; decompress it first");
const R_DATA: Container = Container::Foreign("an R data file; save the points with write.csv");

const SIGNATURES: &[(&[u8], Container)] = &[
    (b"\x1f\x8b", Container::Gzip),
    (b"\x93NUMPY", Container::Npy),
    (b"MATLAB 5.0 MAT", Container::Mat),
    (b"PK\x03\x04", Container::Zip),
    (
        b"\xd0\xcf\x11\xe0",
        Container::Foreign("an .xls or password-protected workbook; save it as .xlsx or CSV"),
    ),
    (b"MATLAB 7.3 MAT", HDF5),
    (b"\x89HDF", HDF5),
    (b"HDF5-based Julia", HDF5),
    (b"BZh9", COMPRESSED),
    (b"\xfd7zXZ", COMPRESSED),
    (b"\x28\xb5\x2f\xfd", COMPRESSED),
    (b"RDX3\n", R_DATA),
    (b"X\n\0\0\0", R_DATA),
    (
        b"PAR1\x15",
        Container::Foreign("a Parquet file; save the points as CSV or .npy"),
    ),
    (
        b"%PDF-",
        Container::Foreign("a PDF document; copy the table into a text file"),
    ),
    (
        b"{\\rtf",
        Container::Foreign("rich text; save it as plain text"),
    ),
];

impl Container {
    pub(crate) fn of(bytes: &[u8]) -> Self {
        (SIGNATURES.iter())
            .find(|(signature, _)| bytes.starts_with(signature))
            .map_or(Self::Text, |&(_, container)| container)
    }
}
