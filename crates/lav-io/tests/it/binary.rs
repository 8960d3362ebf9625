//! The files are written by `files/make.py`.

use lav_io::Reader;

use crate::{check, check_with, fixture, gzip, refuse};

#[test]
fn arrays_of_any_order_and_type() {
    for name in [
        "f8.npy",
        "f8_fortran.npy",
        "f4_big_endian.npy",
        "f2.npy",
        "long_double.npy",
        "one.npz",
        "v6.mat",
    ] {
        check(fixture(name), &[]);
        assert_eq!(
            Reader::new().exact(&fixture(name)).unwrap().rows[1][1].to_string(),
            "1/8"
        );
    }
    check(gzip(&fixture("f8.npy")), &[]);
    check(fixture("v7.mat"), &["`points` is read"]);
    assert_eq!(
        check(fixture("records.npy"), &["index", "labels"])
            .cloud
            .names(),
        ["x", "y"]
    );
    let new = Reader::new();
    check_with(&new, fixture("u1.npy"), &[200.0, 7.0], &[]);
    check_with(&new, fixture("int8.mat"), &[-1.0, 2.0, 3.0, -4.0], &[]);
    let counted: Vec<_> = (0..12).map(f64::from).collect();
    check_with(
        &new,
        fixture("stack_fortran.npy"),
        &counted,
        &["2 points of 6"],
    );
}

#[test]
fn large_integers_stay_exact() {
    let exact = Reader::new().exact(&fixture("i8.npy")).unwrap();
    assert_eq!(exact.rows, [[((1_i64 << 62) + 1).into(), (-3).into()]]);
}

#[test]
fn a_sheet_is_laid_out_like_a_text_file() {
    let points = check(
        fixture("titled.xlsx"),
        &["`Points` is read", "row 2 of the sheet"],
    );
    assert_eq!(points.cloud.names(), ["x", "y"]);
    refuse(
        fixture("date.xlsx"),
        "row 2 of the sheet, column 2: `a date`",
    );
}

#[test]
fn what_is_not_one_real_matrix_is_refused() {
    refuse(fixture("complex.npy"), "complex");
    refuse(fixture("complex.mat"), "`Z`: it is complex");
    refuse(fixture("objects.npy"), "pickled");
    refuse(fixture("two.npz"), "`a` [3, 2], `b` [3, 2]");
    refuse(fixture("two.mat"), "`A` [3, 2], `B` [2, 3]");
}

#[test]
fn a_file_cut_anywhere_is_refused() {
    for name in ["f8.npy", "records.npy", "v6.mat", "one.npz"] {
        let file = fixture(name);
        for length in 16..file.len() {
            assert!(
                Reader::new().points(&file[..length]).is_err(),
                "{name} at {length}"
            );
        }
    }
}
