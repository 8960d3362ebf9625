//! The flags that choose what is read, and runs that are short of memory.

use crate::support::{json, refused};

const FILES: &str = "crates/lav-io/tests/files";

#[test]
fn a_mesh_and_a_stack_give_their_dimensions() {
    for (file, points, dimension) in [("mesh.obj", 60, 2), ("rot_33N.mat", 200, 3)] {
        let found = json(&["dim", &format!("{FILES}/cases/{file}")], "");
        assert_eq!(
            (&found["points"], &found["dimension"]),
            (&points.into(), &dimension.into())
        );
    }
}

#[test]
fn one_of_several_arrays_is_chosen() {
    let file = format!("{FILES}/two.mat");
    refused(&["barcode", &file], "", "--dataset: `A` [3, 2], `B` [2, 3]");
    for (dataset, points) in [("A", 3), ("B", 2)] {
        let found = json(&["barcode", &file, "--dataset", dataset], "");
        assert_eq!(found["bars"][0].as_array().unwrap().len(), points);
    }
    refused(
        &["barcode", &file, "--dataset", "A", "--format", "distance"],
        "",
        "is square",
    );
}

#[cfg(target_os = "linux")]
#[test]
fn a_cap_on_memory_gives_a_refusal_with_the_size() {
    // 10⁶ × 9 bytes, which are 72 MB as floats.
    let header = "{'descr': '|u1', 'fortran_order': False, 'shape': (1000000, 9), }\n";
    let mut bytes = [
        b"\x93NUMPY\x01\0",
        &[header.len() as u8, 0][..],
        header.as_bytes(),
    ]
    .concat();
    bytes.extend((0..9_000_000_u64).map(|i| (i * i % 251) as u8));
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let binary_kb = std::fs::metadata(env!("CARGO_BIN_EXE_lav")).unwrap().len() / 1000;
    for command in ["dim", "equations", "learn"] {
        for spare_kb in [40_000, 160_000] {
            let script = format!(
                "ulimit -v {}; exec \"$@\" --threads 2",
                binary_kb + spare_kb
            );
            let mut shell = std::process::Command::new("sh");
            shell.args(["-c", &script, "sh", env!("CARGO_BIN_EXE_lav"), command]);
            let output = shell.arg(file.path()).output().unwrap();
            let stderr = String::from_utf8_lossy(&output.stderr);
            assert_eq!(output.status.code(), Some(2), "{command}: {stderr}");
            assert!(
                stderr.contains("not enough memory") && stderr.contains(" MB more"),
                "{stderr}"
            );
        }
    }
}
