//! What a command returns, and the files it writes.

use std::path::{Path, PathBuf};

use lav_core::Result;
use lav_plot::Figure;
use lav_poly::{Coefficient, Polynomial};
use serde::Serialize;
use serde_json::{Map, Value};

use crate::Context;

/// The version of the JSON layout. Keys are added without changing it.
const SCHEMA: u32 = 1;

/// One result in each of its forms.
pub struct Output {
    /// The answer for a person.
    pub text: String,
    /// The answer for a program: an object.
    pub json: Value,
    /// The picture, if one was wanted and there is something to see.
    pub figure: Option<Figure>,
    /// What the user should know besides the answer.
    pub warnings: Vec<String>,
}

impl Output {
    /// `json` is an object; the schema, the seed and the warnings are added to it later.
    pub(crate) fn new(text: String, json: Value) -> Self {
        Self {
            text,
            json,
            figure: None,
            warnings: Vec::new(),
        }
    }

    /// Adds the picture, drawing it only if it is wanted.
    pub(crate) fn with_figure(mut self, context: &Context, draw: impl FnOnce() -> Figure) -> Self {
        self.figure = context.wants_figure.then(draw);
        self
    }

    pub(crate) fn finish(&mut self, context: &Context) {
        self.warnings = context.warnings();
        let mut object = Map::new();
        object.insert("schema".into(), SCHEMA.into());
        object.insert("seed".into(), context.seed.value().into());
        if let Value::Object(keys) = self.json.take() {
            object.extend(keys);
        }
        object.insert("warnings".into(), self.warnings.clone().into());
        self.json = object.into();
        if !self.text.ends_with('\n') {
            self.text.push('\n');
        }
    }
}

/// A result as JSON.
pub(crate) fn object(answer: impl Serialize) -> Value {
    serde_json::to_value(answer).expect("all keys are strings")
}

/// A polynomial in JSON.
#[derive(Serialize)]
pub(crate) struct Written {
    degree: usize,
    text: String,
}

impl Written {
    pub(crate) fn new<C: Coefficient>(polynomial: &Polynomial<C>, names: &[String]) -> Self {
        Self {
            degree: polynomial.degree(),
            text: polynomial.text(names),
        }
    }

    pub(crate) fn all<C: Coefficient>(
        polynomials: &[Polynomial<C>],
        names: &[String],
    ) -> Vec<Self> {
        polynomials.iter().map(|f| Self::new(f, names)).collect()
    }
}

/// Parses the name of a file to write, refusing a missing folder before any work is done.
pub(crate) fn writable_path(text: &str) -> std::result::Result<PathBuf, String> {
    let path = PathBuf::from(text);
    match path.parent() {
        _ if path.is_dir() => Err("this is a folder, not a file".into()),
        Some(folder) if folder != Path::new("") && !folder.is_dir() => {
            Err(format!("the folder {} does not exist", folder.display()))
        }
        _ => Ok(path),
    }
}

fn has_extension(path: &Path, extension: &str) -> bool {
    (path.extension()).is_some_and(|found| found.eq_ignore_ascii_case(extension))
}

pub(crate) fn picture_path(text: &str) -> std::result::Result<PathBuf, String> {
    let path = writable_path(text)?;
    if has_extension(&path, "svg") || has_extension(&path, "png") {
        Ok(path)
    } else {
        Err("the name must end in .svg or .png".into())
    }
}

pub(crate) fn write_picture(path: &Path, figure: &Figure) -> Result<()> {
    if has_extension(path, "png") {
        lav_io::write_atomic(path, &figure.to_png()?)
    } else {
        lav_io::write_atomic(path, figure.to_svg().as_bytes())
    }
}

/// A number to `digits` significant digits, without trailing zeros.
pub(crate) fn number(value: f64, digits: usize) -> String {
    let rounded = significant(value, digits);
    if rounded == 0.0 || !rounded.is_finite() || (1e-4..1e7).contains(&rounded.abs()) {
        format!("{}", rounded + 0.0)
    } else {
        format!("{rounded:e}")
    }
}

/// `value` rounded to significant digits.
pub(crate) fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}
