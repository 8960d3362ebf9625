//! Files written by the formats' usual Python libraries, through `files/libraries.py`.

use std::path::Path;
use std::process::Command;

use lav_io::Reader;

/// Writes the files into `folder`, and gives the lines that describe them.
pub(crate) fn write(folder: &Path, seed: u64) -> String {
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/files/libraries.py");
    let mut python = Command::new("python3");
    let output = python
        .arg(script)
        .arg(folder)
        .arg(seed.to_string())
        .output()
        .unwrap();
    assert!(
        output.status.success(),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "runs Python and the libraries of the formats"]
fn what_the_libraries_write_is_read_back() {
    let mut faults = Vec::new();
    for seed in 0..2 * crate::effort() {
        let folder = tempfile::tempdir().unwrap();
        let listing = write(folder.path(), seed);
        assert!(listing.lines().count() > 60);
        for line in listing.lines() {
            let [name, dataset, width, within, numbers] = line.split('\t').collect::<Vec<_>>()[..]
            else {
                panic!("{line}");
            };
            let expected: Vec<f64> = numbers.split(' ').map(|x| x.parse().unwrap()).collect();
            let (width, within): (usize, f64) = (width.parse().unwrap(), within.parse().unwrap());
            let reader = Reader::new().dataset((!dataset.is_empty()).then(|| dataset.into()));
            let path = folder.path().join(name);
            let from_disk = reader.open(&path).and_then(|contents| contents.points());
            for read in [from_disk, reader.points(&std::fs::read(&path).unwrap())] {
                let agrees = read.as_ref().is_ok_and(|read| {
                    let found = read.cloud.as_flat();
                    (read.cloud.width(), found.len()) == (width, expected.len())
                        && found
                            .iter()
                            .zip(&expected)
                            .all(|(x, y)| (x - y).abs() <= within)
                });
                if !agrees {
                    let told = read.map(|read| (read.cloud.len(), read.cloud.width(), read.notes));
                    faults.push(format!("{name} {dataset}, seed {seed}: {told:?}"));
                }
            }
        }
    }
    faults.dedup();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}
