//! `cargo xtask datasets`: the samples and systems under `datasets/`, from fixed seeds.

use std::ops::RangeInclusive;

use lav_core::{PointCloud, Seed};
use lav_poly::{Polynomial, Rational, System};

use crate::{Result, root};

/// File, catalogue name, number of points, and the decimals to round to.
const SAMPLES: [(&str, &str, usize, Option<i32>); 5] = [
    ("circle", "circle", 27, None),
    ("trott", "trott", 1000, None),
    ("so3", "so3", 3000, None),
    ("segre", "segre-2x3", 3000, None),
    ("cyclooctane", "cyclooctane", 6040, Some(6)),
];

/// File and catalogue name.
const SYSTEMS: [(&str, &str); 4] = [
    ("trott", "trott"),
    ("ellipse", "ellipse"),
    ("segre", "segre-2x3"),
    ("so3", "so3"),
];

/// Write the seeded samples and the systems under datasets/
#[derive(clap::Args)]
pub(crate) struct Args {}

pub(crate) fn run(_: &Args) -> Result<()> {
    let write = |name: String, text: String| {
        println!("datasets/{name}");
        lav_io::write_atomic(&root().join("datasets").join(name), text.as_bytes())
    };
    for (file, name, count, decimals) in SAMPLES {
        let cloud = lav_catalog::find(name)?.sample(count, Seed::default().derive(name))?;
        let round = |x: f64| decimals.map_or(x, |d| (x * 10f64.powi(d)).round() / 10f64.powi(d));
        // The catalogue's column names would give the riddle away.
        let values = cloud.as_flat().iter().copied().map(round).collect();
        let plain = PointCloud::from_flat(values, cloud.width())?;
        write(format!("{file}.csv"), lav_io::to_csv(&plain))?;
    }
    for (file, text) in crate::measurements::files() {
        write(file.into(), text)?;
    }
    for (file, name) in SYSTEMS {
        let system = lav_catalog::find(name)?.equations().ok_or("no equations")?;
        let system = numbered(system.nvars(), system.polynomials().to_vec())?;
        write(format!("systems/{file}.txt"), system.to_string())?;
    }
    for n in [4, 5] {
        let system = System::parse(&lav_catalog::systems::cyclic(n))?.to_rational()?;
        let system = numbered(system.nvars(), system.polynomials().to_vec())?;
        write(format!("systems/cyclic{n}.txt"), system.to_string())?;
    }
    let cubic = "# A family in x with the parameters a and b.\nx^3 + a*x + b\n";
    write("systems/cubic.txt".into(), cubic.into())?;
    let quarters = |range: RangeInclusive<i32>| range.map(|k| f64::from(k) / 4.0);
    let grid =
        quarters(-16..=4).flat_map(|a| quarters(-12..=12).map(move |b| format!("{a},{b}\n")));
    write(
        "cubic_values.csv".into(),
        "a,b\n".to_owned() + &grid.collect::<String>(),
    )?;
    Ok(())
}

/// A system in the variables `x1 … xn`, as the samples have them.
fn numbered(n: usize, polynomials: Vec<Polynomial<Rational>>) -> Result<System<Rational>> {
    Ok(System::new(
        (1..=n).map(|i| format!("x{i}")).collect(),
        polynomials,
    )?)
}
