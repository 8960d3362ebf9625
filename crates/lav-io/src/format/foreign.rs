//! Formats that are recognised in order to be refused: each with what it is and what to do.

use super::HEAD;

const COMPRESSED: &str = "compressed, but not with gzip; decompress it first";
const ARCHIVE: &str = "an archive of files; unpack it and name one file";
const R_DATA: &str = "an R data file; save the points with write.csv";
const IMAGE: &str = "an image; save its pixels, or the points in it, as CSV or .npy";
const LAS: &str = "a LAS or LAZ scan; convert it to PLY, as PDAL and CloudCompare can";
const GLTF: &str = "a glTF scene; export the mesh as PLY or OBJ";
const VTK: &str = "a VTK file; save the points as PLY or CSV, as ParaView can";
const DCD: &str = "a binary trajectory (DCD, XTC, TRR); write the frames as XYZ or PDB";
const CIF: &str = "a CIF or mmCIF structure; convert it to PDB or XYZ";
const MOLFILE: &str = "an MDL molfile or SDF; convert it to XYZ or PDB";
const GROMACS: &str = "a GROMACS .gro file; convert it to PDB or XYZ";
const STATISTICS: &str = "a file of SPSS, Stata or SAS; export the table as CSV";

/// The offset of a signature, the signature, and the format.
#[rustfmt::skip]
const BINARY: &[(usize, &[u8], &str)] = &[
    (4, b"1AY&SY", COMPRESSED),
    (0, b"\xfd7zXZ", COMPRESSED),
    (0, b"\x28\xb5\x2f\xfd", COMPRESSED),
    (0, b"\x04\x22\x4d\x18", COMPRESSED),
    (0, b"7z\xbc\xaf", ARCHIVE),
    (0, b"Rar!\x1a", ARCHIVE),
    (257, b"ustar\0", ARCHIVE),
    (257, b"ustar  \0", ARCHIVE),
    (0, b"RDX2\n", R_DATA),
    (0, b"RDX3\n", R_DATA),
    (0, b"X\n\0\0\0", R_DATA),
    (0, b"%PDF-", "a PDF document; copy the table into a text file"),
    (0, b"{\\rtf", "rich text; save it as plain text"),
    (0, b"\x89PNG", IMAGE),
    (0, b"\xff\xd8\xff", IMAGE),
    (0, b"II*\0", IMAGE),
    (0, b"MM\0*", IMAGE),
    (0, b"LASF", LAS),
    (0, b"ASTM-E57", "an E57 scan; convert it to PLY, as CloudCompare can"),
    (0, b"glTF", GLTF),
    (0, b"Kaydara FBX", "an FBX scene; export the mesh as PLY or OBJ"),
    (0, b"# vtk DataFile", VTK),
    (0, b"CDF\x01", "classic netCDF; convert it to netCDF 4 (nccopy -k nc4), which is HDF5"),
    (0, b"CDF\x02", "classic netCDF; convert it to netCDF 4 (nccopy -k nc4), which is HDF5"),
    (0, b"SIMPLE  =", "a FITS file; save the table as CSV or .npy"),
    (0, b"SQLite format 3", "an SQLite database; export the table as CSV"),
    (0, b"ARROW1", "an Arrow or Feather file; save it as Parquet, or pass the table from Python"),
    (0, b"PARE", "an encrypted Parquet file; save it without encryption"),
    (0, b"\x80\x02", "a Python pickle, which can run code; save the points with numpy.save"),
    (0, b"\x80\x03", "a Python pickle, which can run code; save the points with numpy.save"),
    (0, b"\x80\x04", "a Python pickle, which can run code; save the points with numpy.save"),
    (0, b"\x80\x05", "a Python pickle, which can run code; save the points with numpy.save"),
    (0, b"T\0\0\0CORD", DCD),
    (0, b"\0\0\x07\xcb", DCD),
    (0, b"$FL2", STATISTICS),
    (0, b"<stata_dta>", STATISTICS),
    (0, b"version https://git-lfs", "a Git LFS pointer; fetch the file with git lfs pull"),
];

/// How one of the first lines begins, in lower case, and the format.
#[rustfmt::skip]
const LINES: &[(&str, &str)] = &[
    ("<vtkfile", VTK),
    ("<!doctype html", "a web page; download the raw file, or copy the table into a text file"),
    ("<html", "a web page; download the raw file, or copy the table into a text file"),
    ("<?xml", "an XML document; save the points as CSV"),
    ("$meshformat", "a Gmsh mesh; save it as STL, OBJ or PLY"),
    ("meshversionformatted", "a Medit mesh; save it as STL, OBJ or PLY"),
    ("*node", "an Abaqus input file; save the nodes as CSV"),
    ("#vrml", "a VRML scene; export the mesh as PLY or OBJ"),
    ("iso-10303-21", "a STEP model, which holds surfaces; export a mesh of it as STL"),
    ("_atom_site", CIF),
    ("_entry.id", CIF),
    ("_cell_length_a", CIF),
    ("@<tripos>", "a MOL2 file; convert it to XYZ or PDB"),
    ("item: timestep", "a LAMMPS dump; write it with `dump xyz`"),
    ("@relation", "a Weka ARFF file; save it as CSV"),
    ("root hips", "a BVH animation, which holds joint angles; export the positions as TRC or CSV"),
];

#[rustfmt::skip]
const EXTENSIONS: &[(&[&str], &str)] = &[
    (&["las", "laz"], LAS),
    (&["gltf", "glb"], GLTF),
    (&["vtk", "vtp", "vtu"], VTK),
    (&["dcd", "xtc", "trr"], DCD),
    (&["cif", "mmcif"], CIF),
    (&["gro"], GROMACS),
    (&["dta", "sav", "sas7bdat"], STATISTICS),
    (&["rds", "rda", "rdata"], R_DATA),
    (&["c3d"], "C3D motion capture; export it as TRC"),
    (&["bvh"], "a BVH animation, which holds joint angles; export the positions as TRC or CSV"),
    (&["ptx"], "a PTX scan, in the scanner's own frame; convert it to PLY"),
    (&["dxf"], "a DXF drawing; export the points as CSV or the mesh as STL"),
    (&["node", "ele"], "a Triangle or TetGen file; save the mesh as OFF"),
    (&["cube"], "a Gaussian cube, which holds values on a grid; save points as CSV"),
];

pub(super) fn binary(head: &[u8]) -> Option<&'static str> {
    let fits = |at: usize, signature| head.get(at..).is_some_and(|b| b.starts_with(signature));
    let found = BINARY
        .iter()
        .find(|&&(at, signature, _)| fits(at, signature));
    found.map(|&(.., what)| what)
}

pub(super) fn text(text: &str) -> Option<&'static str> {
    let end = (0..=text.len().min(HEAD)).rfind(|&at| text.is_char_boundary(at))?;
    let head = text[..end].to_ascii_lowercase();
    let lines = || head.lines().map(str::trim);
    let begun = LINES
        .iter()
        .find(|(start, _)| lines().any(|line| line.starts_with(start)));
    let is_molfile = |line: &str| line.ends_with(" v2000") || line.ends_with(" v3000");
    // Octave's rows would run together, and a sparse matrix or a stack is no table of points.
    let is_octave = head.contains("\n# type: ")
        && (text.matches("# name: ").count() > 1
            || head.contains("\n# ndims: ")
            || head.contains("\n# nnz: "));
    match begun {
        Some(&(_, what)) => Some(what),
        None if lines().nth(3).is_some_and(is_molfile) => Some(MOLFILE),
        None if is_octave => Some("Octave's text format, with more than a matrix; save with -v7"),
        None => None,
    }
}

pub(super) fn named(extension: &str) -> Option<&'static str> {
    let found = EXTENSIONS
        .iter()
        .find(|(names, _)| names.contains(&extension));
    found.map(|&(_, what)| what)
}
