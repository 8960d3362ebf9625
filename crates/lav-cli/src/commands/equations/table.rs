//! The laws of a measured table, as `lav equations` gives them.

use lav_core::Control;
use lav_laws::{Law, Laws};
use lav_learn::{Refitted, TermsRecord};
use serde_json::Value;

use super::render;
use crate::Output;
use crate::commands::table::{Part, text};
use crate::output::object;

/// The keys that describe the dense search, which a table with many gaps does not allow.
const DENSE_KEYS: [&str; 4] = ["noise", "noise_source", "noise_digits", "limit"];

/// Gives error bars to those laws that the dense search found.
pub(super) fn refit(
    laws: &mut Laws,
    part: &Part,
    control: &Control,
) -> lav_core::Result<Vec<Option<Refitted>>> {
    let mut refits = vec![None; laws.laws.len()];
    let Some(dense) = laws
        .dense
        .as_mut()
        .filter(|dense| dense.columns == laws.variables)
    else {
        return Ok(refits);
    };
    let own = || laws.laws.iter().filter(|law| law.is_dense());
    dense.ideal.generators = own().map(|law| law.generator.clone()).collect();
    if !dense.ideal.generators.is_empty() {
        let cloud = part.table.cloud(&dense.rows, &dense.columns)?;
        let fits = lav_learn::refit(&mut dense.ideal, &cloud, control).into_iter();
        let places = laws
            .laws
            .iter_mut()
            .zip(&mut refits)
            .filter(|(law, _)| law.is_dense());
        for ((law, place), (refit, generator)) in places.zip(fits.zip(&dense.ideal.generators)) {
            (law.generator, *place) = (generator.clone(), refit);
        }
    }
    Ok(refits)
}

fn sparse_text(laws: &Laws, rows: &[usize]) -> String {
    let block = |law: &Law| {
        let formula = render::listing([law.formula.clone()].into_iter());
        format!("{formula}    {}\n", text::remark(law, laws, rows))
    };
    let heading = match laws.laws.len() {
        0 if laws.stopped.is_some() => "Undetermined: the search was cut short.".into(),
        0 => "No law of few terms describes the rows better than mere correlation does.".into(),
        count => lav_learn::words::counted(count, "law"),
    };
    heading + "\n" + &laws.laws.iter().map(block).collect::<String>()
}

/// `rows` has the number by which each row of the table is known to the user.
pub(super) fn output(
    laws: &Laws,
    refits: &[Option<Refitted>],
    robust: bool,
    rows: &[usize],
) -> Output {
    let dense = laws.dense.as_ref();
    let is_dense = dense.is_some_and(|dense| dense.ideal.generators.len() == laws.laws.len());
    let refitted = if is_dense { refits } else { &[] };
    let own =
        dense.map(|dense| render::ideal(&dense.ideal, refitted, robust, &|i| rows[dense.rows[i]]));
    let (mut words, mut json) = match own {
        Some(own) if is_dense && (laws.is_cloud || !laws.laws.is_empty()) => (own.text, own.json),
        Some(own) => (sparse_text(laws, rows), own.json),
        None => {
            let mut json = Value::from_iter(DENSE_KEYS.map(|key| (key, Value::Null)));
            json["points"] = laws.rows.into();
            json["conclusive_degree"] = 0.into();
            json["spectra"] = Value::Array(Vec::new());
            (sparse_text(laws, rows), json)
        }
    };
    words.extend(text::roles(laws).map(|roles| format!("Columns: {roles}.\n")));
    words.extend(laws.notes.iter().map(|note| format!("{note}\n")));

    let names = laws.names();
    let generator = |(law, refit): (&Law, &Option<Refitted>)| {
        let terms = TermsRecord::new(&law.generator, refit.as_ref(), &names).with_errors_of(law);
        let parts = [
            object(law.generator.record(&names)),
            object(terms),
            object(laws.record(law, |i| rows[i])),
        ];
        let keys = parts.iter().filter_map(Value::as_object).flatten();
        keys.map(|(key, value)| (key.clone(), value.clone()))
            .collect::<Value>()
    };
    let dense_notes = dense
        .filter(|_| is_dense)
        .into_iter()
        .flat_map(|dense| &dense.ideal.notes);
    json["notes"] = dense_notes.chain(&laws.notes).map(String::as_str).collect();
    json["generators"] = laws.laws.iter().zip(refits).map(generator).collect();
    if !is_dense {
        json["outliers"] = laws.outliers().iter().map(|&i| rows[i]).collect();
    }
    json["columns"] = laws
        .columns
        .iter()
        .map(|column| object(column.record()))
        .collect();
    json["rows"] = laws.rows.into();
    json["variables"] = names.into();
    Output::new(words, json)
}
