//! Meshes, molecules, arrays and records: the cases that were once misread, and each format's corners.

use lav_io::DistanceFormat::{Full, Lower, Sparse};
use lav_io::{Axis, Entries, Points, Reader, distances};

use crate::{check_error, check_with, fixture, refuse};

fn case(reader: &Reader, name: &str) -> Points {
    reader
        .points(&fixture(&format!("cases/{name}")))
        .unwrap_or_else(|error| panic!("{name}: {error}"))
}

fn size(points: &Points) -> (usize, usize) {
    (points.cloud.len(), points.cloud.width())
}

fn distance(a: &[f64], b: &[f64]) -> f64 {
    lav_core::numeric::squared_distance(a, b).sqrt()
}

#[test]
fn one_sphere_in_ten_files() {
    for name in [
        "mesh.obj",
        "meshlab.obj",
        "gudhi.off",
        "coo.mtx",
        "mesh.ply",
        "bin.ply",
        "dense.mtx",
        "v4.mat",
        "records.json",
        "records.jsonl",
    ] {
        let read = case(&Reader::new(), name);
        assert_eq!(size(&read), (60, 3), "{name}");
        assert!(
            read.cloud
                .points()
                .all(|p| (distance(p, &[0.0; 3]) - 2.0).abs() < 1e-6),
            "{name}"
        );
        assert!(
            distance(read.cloud.point(0), &[0.377634, -0.396781, 1.923527]) < 1e-5,
            "{name}"
        );
        let has_more = name.starts_with("mesh");
        assert!(!has_more || read.notes[0].contains("skipped"), "{name}");
    }
}

#[test]
fn eight_points_by_their_distances() {
    // The first is a regular octagon in the unit circle, with sides 2 sin(π/8).
    let side = 2.0 * (std::f64::consts::PI / 8.0).sin();
    for format in [Full, Lower, Sparse] {
        let read = distances(&fixture("cases/Dcoo_sym.mtx"), format).unwrap();
        let Entries::Edges(edges) = read.entries else {
            panic!("{read:?}")
        };
        assert!(read.size == 8 && edges.len() == 28 && (edges[0].2 - side).abs() < 1e-15);
    }
    let read = distances(&fixture("cases/DR_table.txt"), Full).unwrap();
    assert!(
        read.size == 8 && matches!(read.entries, Entries::Lower(d) if d[0] == 1.08239220029239)
    );
    for name in ["Dcoo_sym.mtx", "DR_table.txt"] {
        let read = case(&Reader::new(), name);
        assert_eq!(size(&read), (8, 8));
        assert!(
            read.notes
                .iter()
                .any(|note| note.contains("--format distance"))
        );
    }
}

#[test]
fn a_stack_of_rotations_is_read_along_its_long_axis() {
    for reader in [Reader::new(), Reader::new().transpose(true)] {
        let read = case(&reader, "rot_33N.mat");
        assert_eq!(size(&read), (200, 9));
        let is_rotation = |r: &[f64]| (r[1] * r[5] - r[2] * r[4] - r[6]).abs() < 1e-12;
        assert!(read.cloud.points().all(is_rotation));
    }
    let first = Reader::new().point_axis(Some(Axis::First));
    assert_eq!(size(&case(&first, "rot_33N.mat")), (3, 600));
    check_error(first.points(b"1,2\n3,4\n"), "--point-axis is for stacks");
}

#[test]
fn a_frame_of_a_trajectory_is_a_point() {
    let [xyz, pdb] = ["traj.xyz.gz", "traj.pdb.gz"].map(|name| case(&Reader::new(), name));
    assert_eq!((size(&xyz), size(&pdb)), ((400, 24), (400, 24)));
    let mut pairs = xyz.cloud.as_flat().iter().zip(pdb.cloud.as_flat());
    assert!(pairs.all(|(a, b)| (a - b).abs() < 5.1e-4));
    check_with(
        &Reader::new(),
        "2\nwater?\nO 1 2 3\nH 4 5 6\n",
        &[1.0, 2.0, 3.0, 4.0, 5.0, 6.0],
        &["2 atoms are the points"],
    );
    refuse(
        "1\n\nO 1 2 3\n1\n\nH 4 5 6\n",
        "line 6: atom 1 is `H` here, but `O`",
    );
    refuse(
        "1\n\nO 1 2 3\n2\n\nO 4 5 6\nH 7 8 9\n",
        "frame 2 has 2 atoms",
    );
    refuse(
        "1\n\nO 1 2 3\n2\n\nO 4 5 6\n",
        "line 4: the file is cut short",
    );
}

#[test]
fn aligning_removes_rigid_motion_and_keeps_mirror_images_apart() {
    let body = [
        [0.0, 0.0, 0.0],
        [1.0, 0.0, 0.0],
        [0.0, 2.0, 0.0],
        [0.5, 0.5, 3.0],
    ];
    let moves: [fn([f64; 3]) -> [f64; 3]; 4] = [
        |p| p,
        |[x, y, z]| [z + 5.0, x, y - 1.0],
        |[x, y, z]| [0.6 * x - 0.8 * y, 0.8 * x + 0.6 * y, z + 2.0],
        |[x, y, z]| [x, y, -z],
    ];
    let file = format!("{:?}", moves.map(|step| body.map(step).concat()));
    let cloud = Reader::new()
        .align(true)
        .points(file.as_bytes())
        .unwrap()
        .cloud;
    let gap = |i| distance(cloud.point(0), cloud.point(i));
    assert!(gap(1) < 1e-12 && gap(2) < 1e-12 && gap(3) > 0.5);
    assert_eq!(cloud.point(0)[..3], [-0.375, -0.625, -0.75]);
    check_error(
        Reader::new().align(true).points(b"1,2\n3,4\n"),
        "--align needs x, y and z",
    );
}

#[test]
fn a_formula_that_was_never_calculated_is_no_zero() {
    let file = fixture("cases/formula_xlsxwriter.xlsx");
    let words = "row 2 of the sheet, column 3: the formula has never been calculated";
    refuse(&file, words);
    check_error(Reader::new().table(&file), words);
    assert_eq!(
        size(
            &Reader::new()
                .columns(vec!["1-2".into()])
                .points(&file)
                .unwrap()
        ),
        (60, 2)
    );
    refuse(fixture("formula.xlsx"), "never been calculated");
    refuse(fixture("formula.xls"), "never been calculated");
}

#[test]
fn the_whole_file_decides_what_a_comma_is() {
    let read = case(&Reader::new(), "par.csv");
    assert!(size(&read) == (22, 3) && read.cloud.points().all(|p| p[1] == p[0] * p[0]));
    let new = Reader::new();
    check_with(
        &new,
        " 9, 81, 14\n10,100, 15\n",
        &[9.0, 81.0, 14.0, 10.0, 100.0, 15.0],
        &[],
    );
    check_with(
        &new,
        "10,100, 15\n11,121, 16\n",
        &[10.0, 100.0, 15.0, 11.0, 121.0, 16.0],
        &["every comma"],
    );
    check_with(
        &new,
        "1,5, 2,25\n3, 4,5\n",
        &[1.5, 2.25, 3.0, 4.5],
        &["is read as 1.5"],
    );
    refuse("1, 2\n3,4, 5\n6, 7\n", "line 2 (`3 4 5`) has 3 values");
    let triangle = distances(b" 85,\n120, 48,\n 14,104,116,\n", Lower).unwrap();
    assert_eq!(
        triangle.entries,
        Entries::Lower(vec![85.0, 120.0, 48.0, 14.0, 104.0, 116.0])
    );
}

#[test]
fn corners_of_scans_and_meshes() {
    let (new, two) = (Reader::new(), [1.0, 2.0, 3.0, 4.0, 5.0, 6.0]);
    let pcd = "FIELDS x y z nx\nSIZE 4 4 4 4\nTYPE F F F F\nWIDTH 3\nDATA ascii\n1 2 3 7\nnan nan nan 8\n4 5 6 9\n";
    assert_eq!(
        check_with(&new, pcd, &two, &["`nx`", "dropped 1 point"]).rows,
        [1, 3]
    );
    check_with(
        &new.clone().columns(vec!["nx".into()]),
        pcd,
        &[7.0, 8.0, 9.0],
        &[],
    );
    check_error(
        new.clone().strict(true).table(pcd.as_bytes()),
        "point 2, column 1",
    );
    check_with(
        &new,
        "v 1 2 \\\n 3\nvt 0 1\nv 4 5 6 0.5\n",
        &two,
        &["weights"],
    );
    check_with(&new, "OFF2 0 0\n1 2 3\n4 5 6\n", &two, &[]);
    check_with(
        &new,
        "4OFF\n2 0 0\n2 4 6 2\n4 5 6 1\n",
        &two,
        &["homogeneous"],
    );
    assert_eq!(
        check_with(&new, "nOFF\n2 3 0 0\n1 2\n3 4\n5 6\n", &two, &[])
            .cloud
            .width(),
        2
    );
    refuse(
        "OFF\n1 0 0\n1 2 3\n4 5 6\n",
        "line 4: there are more vertices",
    );
    refuse("v 1 2 3\nv 4 5\n", "line 2: `v 4 5` is not a vertex");
    refuse(
        "ply\nformat binary_little_endian 1.0\nelement vertex 99999999\nproperty float x\nend_header\n",
        "does not hold the 99999999",
    );
    let folder = tempfile::tempdir().unwrap();
    let open = |name: &str| {
        std::fs::write(folder.path().join(name), "1.5 2 3 0 0 1\n4 5 6 0 1 0\n").unwrap();
        new.open(&folder.path().join(name))?.points()
    };
    assert_eq!(
        [open("a.XYZ"), open("a.txt")].map(|read| size(&read.unwrap())),
        [(2, 3), (2, 6)]
    );
    check_error(open("a.gro"), "GROMACS");
}

#[test]
fn records_keep_their_gaps_and_their_digits() {
    let file = br#"{"a": 1, "b": NaN, "s": "x\"1"} {"b": 123456789012345678901234567890, "a": 2}"#;
    let table = Reader::new().table(file).unwrap().table;
    assert_eq!(
        (table.height(), &*table.columns()[2].labels[0]),
        (2, "x\"1")
    );
    let exact = Reader::new().drop_missing(true).exact(file).unwrap();
    assert_eq!(
        exact.rows[0][1].to_string(),
        "123456789012345678901234567890"
    );
    refuse(
        r#"{"a": [[1, 2], [3, 4]], "b": [[5, 6], [7, 8]]}"#,
        "`a` [2, 2], `b` [2, 2]",
    );
    refuse("[{\"a\": 1},\n{\"a\": 2", "line 2: the JSON is damaged");
}

#[test]
fn what_is_not_read_is_refused_by_name() {
    for (file, name) in [
        (&b"LASF\0\0"[..], "LAS"),
        (
            b"# vtk DataFile Version 3.0\nPOINTS 2 float\n1 2 3\n4 5 6\n",
            "VTK",
        ),
        (b"$MeshFormat\n2.2 0 8\n$Nodes\n1 0 0 0\n", "Gmsh"),
        (
            b"ITEM: TIMESTEP\n0\nITEM: ATOMS id x y\n1 0.5 2\n",
            "LAMMPS",
        ),
        (
            b"a\n b\n\n  2  1  0  0999 V2000\n 0.0 1.0 2.0 C\n",
            "molfile",
        ),
        (
            b"# name: a\n# type: matrix\n1 2\n# name: b\n# type: matrix\n3 4\n",
            "Octave",
        ),
        (b"<!DOCTYPE html>\n<p>1 2</p>", "web page"),
        (b"\x80\x04\x95", "pickle"),
        (b"ARROW1\0\0", "Feather"),
        (
            b"%%MatrixMarket matrix array complex general\n1 1\n1 2\n",
            "complex",
        ),
    ] {
        refuse(file, name);
    }
    check_error(
        Reader::new().table(b"x,y\n1,2\nu,v\n3,4\n"),
        "another table",
    );
    check_error(
        Reader::new().dataset(Some("a".into())).points(b"1,2\n"),
        "one table",
    );
}

#[test]
#[ignore = "reads the third-party samples"]
fn reference_data_sets_of_the_paper_open() {
    let folder = std::path::PathBuf::from(std::env::var("LAV_REFERENCE_DATA").unwrap());
    let open = |reader: Reader, name: &str| reader.open(&folder.join(name));
    check_error(
        open(Reader::new(), "datasets.jld2"),
        "`data/SO(3)` [9, 887]",
    );
    for (dataset, file) in [
        ("SO(3)", "so3.csv"),
        ("cyclooctane", "cyclooctane.csv"),
        ("2x3 rank one matrices", "segre_2x3.csv"),
        ("3x4 rank two matrices", "rank2_3x4.csv"),
        ("hyperdeterminant", "hyperdeterminant.csv"),
    ] {
        let expected = open(Reader::new(), file).unwrap().points().unwrap();
        for transpose in [false, true] {
            let reader = Reader::new()
                .dataset(Some(dataset.into()))
                .transpose(transpose);
            let read = open(reader, "datasets.jld2").unwrap().points().unwrap();
            assert!(
                read.cloud.as_flat() == expected.cloud.as_flat(),
                "{dataset}"
            );
        }
    }
    let triangle = open(Reader::new(), "rips/random16.lower_distance_matrix").unwrap();
    assert_eq!(triangle.distances(Lower).unwrap().size, 16);
}
