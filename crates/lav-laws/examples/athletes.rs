//! Finds the formula behind a column of a simulated table.

use lav_core::{Column, Seed, Table};

fn main() -> lav_core::Result<()> {
    let mut random = Seed::new(1).stream(0);
    let mut draw = |low, high| -> Vec<f64> {
        let tenths = |_| (10.0 * random.between(low, high)).round() / 10.0;
        (0..100).map(tenths).collect()
    };
    let (height, weight) = (draw(150.0, 200.0), draw(50.0, 110.0));
    let index = |(w, h): (&f64, &f64)| (1e6 * w / (h * h)).round() / 100.0;
    let bmi = weight.iter().zip(&height).map(index).collect();
    let table = Table::new(vec![
        Column::numbers("row", (1..=100).map(f64::from).collect()),
        Column::numbers("bmi", bmi),
        Column::numbers("height", height),
        Column::numbers("pulse", draw(50.0, 90.0)),
        Column::numbers("weight", weight),
    ])?;

    let found = lav_laws::LawFinder::new().find(&table)?;
    for column in &found.columns {
        println!("{}: {}", column.name, column.role.name());
    }
    for law in &found.laws {
        println!("{}, on {} rows", law.formula, law.rows);
    }
    Ok(())
}
