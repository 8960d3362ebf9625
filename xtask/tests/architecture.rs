//! The dependency arrows of `docs/architecture.md`.

use std::collections::BTreeSet;
use std::process::Command;

const SECTIONS: &str = "core poly metric catalog dim topo ideal fit laws homotopy real homology";

/// Each library, and the crates of the workspace that it may pull in.
const ALLOWED: [(&str, &str); 15] = [
    ("core", ""),
    ("poly", "core"),
    ("metric", "core"),
    ("catalog", "core poly"),
    ("dim", "core metric"),
    ("topo", "core metric poly"),
    ("ideal", "core poly"),
    ("fit", "core poly"),
    ("laws", "core poly ideal fit"),
    ("homotopy", "core poly"),
    ("real", "core poly homotopy"),
    ("homology", "core poly metric topo homotopy real"),
    ("learn", SECTIONS),
    ("io", "core poly"),
    ("plot", "core"),
];

/// What only the command line, files, plots and Python need.
const FRONT_ENDS: [&str; 7] = [
    "clap",
    "indicatif",
    "ctrlc",
    "resvg",
    "pyo3",
    "calamine",
    "serde_json",
];

/// Everything that a user of the crate compiles, the crate itself aside.
fn dependencies(package: &str) -> BTreeSet<String> {
    let output = Command::new(env!("CARGO"))
        .args([
            "tree",
            "--edges",
            "normal,build",
            "--prefix",
            "none",
            "--package",
            package,
        ])
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    let tree = String::from_utf8(output.stdout).unwrap();
    let names = tree
        .lines()
        .skip(1)
        .filter_map(|line| line.split(' ').next());
    names.map(str::to_owned).collect()
}

#[test]
fn crates_depend_only_on_what_the_design_allows() {
    for (name, allowed) in ALLOWED {
        let found = dependencies(&format!("lav-{name}"));
        assert!(found.contains("faer"), "lav-{name}: {found:?}");
        for sibling in found.iter().filter_map(|d| d.strip_prefix("lav-")) {
            assert!(
                allowed.split(' ').any(|a| a == sibling),
                "lav-{name} pulls in lav-{sibling}"
            );
        }
        if name != "io" && name != "plot" {
            let front: Vec<_> = FRONT_ENDS.iter().filter(|&&d| found.contains(d)).collect();
            assert!(front.is_empty(), "lav-{name} pulls in {front:?}");
        }
    }
}

#[test]
fn every_crate_is_in_the_design() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../crates")).unwrap() {
        let folder = entry.unwrap().file_name().into_string().unwrap();
        let mut known = ALLOWED.iter().map(|entry| entry.0).chain(["cli", "py"]);
        assert!(
            known.any(|name| folder == format!("lav-{name}")),
            "{folder}"
        );
    }
}
