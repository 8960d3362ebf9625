//! The dependency arrows of `docs/architecture.md`.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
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

/// The Rust files at or below a path.
fn sources(path: &Path) -> Vec<PathBuf> {
    match std::fs::read_dir(path) {
        Ok(entries) => (entries.flat_map(|entry| sources(&entry.unwrap().path()))).collect(),
        Err(_) => Vec::from_iter(
            path.extension()
                .is_some_and(|e| e == "rs")
                .then(|| path.into()),
        ),
    }
}

/// The first names after `crate::` in a module's code, its tests aside.
fn imports(module: &Path) -> BTreeSet<String> {
    let mut names = BTreeSet::new();
    for file in sources(module)
        .iter()
        .filter(|file| !file.ends_with("tests.rs"))
    {
        let text = std::fs::read_to_string(file).unwrap();
        let code = text.split("#[cfg(test)]").next().unwrap().lines();
        let code: String = code.map(|line| line.split("//").next().unwrap()).collect();
        for path in code.split("crate::").skip(1) {
            let listed = match path.strip_prefix('{') {
                Some(list) => Vec::from_iter(list.split(';').next().unwrap().split(',')),
                None => vec![path],
            };
            let is_name = |c: &char| c.is_alphanumeric() || *c == '_';
            names.extend(
                listed
                    .iter()
                    .map(|path| path.trim().chars().take_while(is_name).collect()),
            );
        }
    }
    names
}

/// The module behind each name that the root of a crate exports.
fn homes(root: &Path) -> BTreeMap<String, String> {
    let text = std::fs::read_to_string(root).unwrap();
    let mut homes = BTreeMap::new();
    for export in text.split("\npub use ").skip(1) {
        let path = export.split(';').next().unwrap();
        let mut words = path.split(|c: char| !c.is_alphanumeric() && c != '_');
        let module = words.next().unwrap();
        let names = words.filter(|word| word.starts_with(char::is_uppercase));
        homes.extend(names.map(|name| (name.to_owned(), module.to_owned())));
    }
    homes
}

#[test]
fn the_modules_of_a_crate_import_each_other_one_way() {
    for entry in std::fs::read_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../crates")).unwrap() {
        let folder = entry.unwrap().path().join("src");
        let homes = homes(&folder.join("lib.rs"));
        let home = |name: String| homes.get(&name).cloned().unwrap_or(name);
        let module = |path: PathBuf| {
            (
                path.file_stem().unwrap().to_str().unwrap().to_owned(),
                imports(&path).into_iter().map(home).collect(),
            )
        };
        let paths = std::fs::read_dir(&folder)
            .unwrap()
            .map(|entry| entry.unwrap().path());
        let mut left: BTreeMap<_, _> = paths.map(module).collect();
        let is_lowest = |name: &String, left: &BTreeMap<String, BTreeSet<String>>| {
            left[name]
                .iter()
                .all(|other| other == name || !left.contains_key(other))
        };
        while let Some(lowest) = left.keys().find(|name| is_lowest(name, &left)).cloned() {
            left.remove(&lowest);
        }
        assert!(
            left.is_empty(),
            "a circle in {folder:?}, among {:?}",
            left.keys()
        );
    }
}
