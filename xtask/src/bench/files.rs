//! Loading 10⁷ points from binary PLY and from Parquet, beside the libraries that wrote them.

use std::path::Path;

use serde_json::{Value, json};

use super::{Harness, Race, Report};
use crate::Result;

const POINTS: &str = "10000000";

/// The file, what it is, and the peer that reads it.
#[rustfmt::skip]
const CASES: [(&str, &str, &str); 4] = [
    ("single.ply", "PLY, single precision", "plyfile"),
    ("normals.ply", "PLY, double precision with normals", "plyfile"),
    ("snappy.parquet", "Parquet, Snappy", "pyarrow"),
    ("zstd.parquet", "Parquet, Zstandard", "pyarrow"),
];

pub(super) fn cases(harness: &mut Harness) -> Result<()> {
    for (name, case, library) in CASES {
        // The peers write the files.
        if !harness.wants(case) || !harness.has_peers() {
            continue;
        }
        let path = harness.file(name, "")?;
        let writer = harness.python(library, "files.py", &[&path, POINTS])?;
        writer.run()?.ok_or("the file was not written in time")?;
        let race = Race {
            ours: harness.worker("lav-io", &[&path])?,
            library: None,
            peers: vec![harness.python(library, "files.py", &[&path])?],
            agree: Value::eq,
        };
        harness.compare(case, &race)?;
        std::fs::remove_file(path)?;
    }
    Ok(())
}

/// The answer is the number of points, and how many coordinates are positive.
pub(super) fn worker(words: &[String]) -> Result<Report> {
    let path = Path::new(words.first().ok_or("expected a file")?);
    let mut read = None;
    let mut report = Report::timing(|| {
        read = Some(lav_io::Reader::new().open(path)?.points()?);
        Ok(())
    })?;
    let cloud = read.ok_or("nothing was read")?.cloud;
    let positive = cloud.as_flat().iter().filter(|&&x| x > 0.0).count();
    report.answer = json!([cloud.len(), positive]);
    Ok(report)
}
