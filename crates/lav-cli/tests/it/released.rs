//! SYSTEM files that release 0.1.0 wrote, which every later one must open whole.

use crate::support::{ROOT, json};

/// Opens a stored system, and compares what is read with the lines of the file.
fn check(name: &str, variables: usize, polynomials: usize) {
    let path = format!("{ROOT}/crates/lav-cli/tests/released/{name}");
    let stored = std::fs::read_to_string(&path).unwrap();
    let system = lav_poly::System::parse(&stored).unwrap();
    assert_eq!(system.nvars(), variables);
    assert_eq!(system.polynomials().len(), polynomials);
    for (read, line) in system.polynomials().iter().zip(stored.lines().skip(1)) {
        // Terms and signs alternate.
        assert_eq!(read.terms().len(), line.split(' ').count().div_ceil(2));
    }
    let exported = json(&["export", &path, "--to", "sympy"], "");
    let script = exported["export"]["text"].as_str().unwrap();
    assert!(script.contains(&format!("x{variables}")), "{script}");
}

#[test]
fn stored_systems_open_whole() {
    check("so3.txt", 9, 20);
    check("cyclooctane.txt", 24, 22);
}

#[test]
fn the_stored_rotations_keep_their_dimension_and_degree() {
    let series = json(&["hilbert", "crates/lav-cli/tests/released/so3.txt"], "");
    assert_eq!(
        (&series["dimension"], &series["degree"]),
        (&3.into(), &8.into())
    );
}
