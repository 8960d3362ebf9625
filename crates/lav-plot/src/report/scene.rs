//! The data behind the interactive view of a report.

use base64::Engine;
use serde::Serialize;

/// Numbers as single-precision differences from the first, which keeps seven digits of their
/// range however far they lie from 0.
#[derive(Debug, Clone, Serialize)]
struct Packed {
    offset: f64,
    base64: String,
}

impl Packed {
    fn new(values: &[f64]) -> Self {
        let offset = values
            .iter()
            .copied()
            .find(|x| x.is_finite())
            .unwrap_or(0.0);
        let bytes: Vec<_> = values
            .iter()
            .flat_map(|x| ((x - offset) as f32).to_le_bytes())
            .collect();
        Self {
            offset,
            base64: base64::engine::general_purpose::STANDARD.encode(bytes),
        }
    }
}

#[derive(Debug, Clone, Serialize)]
struct Column {
    name: String,
    values: Packed,
    derived: bool,
}

/// Lines on a fitted curve or surface.
#[derive(Debug, Clone, Serialize)]
struct Outline {
    columns: Vec<usize>,
    /// For each of those columns its value at the vertices, with NaN between two lines.
    vertices: Vec<Packed>,
    /// The law, from 0, that it draws; `None` for all together.
    law: Option<usize>,
}

#[derive(Debug, Clone, Serialize)]
struct Colouring {
    name: String,
    /// The name of each class; `None` for residuals.
    labels: Option<Vec<String>>,
    values: Packed,
    /// The law, from 0, whose residuals these are.
    law: Option<usize>,
}

#[derive(Debug, Clone, Serialize)]
struct Bar {
    dimension: usize,
    birth: f64,
    death: Option<f64>,
    simplices: Vec<Vec<usize>>,
}

/// Points that a reader can turn, colour and query. Every list of values has one entry for each
/// point, NaN where there is none.
#[derive(Debug, Clone, Serialize)]
pub struct Scene {
    rows: Packed,
    columns: Vec<Column>,
    axes: Vec<usize>,
    outlines: Vec<Outline>,
    colourings: Vec<Colouring>,
    bars: Vec<Bar>,
    bars_until: f64,
}

impl Scene {
    /// A scene of points with these row numbers.
    pub fn new(rows: &[usize]) -> Self {
        Self {
            rows: Packed::new(&rows.iter().map(|&row| row as f64).collect::<Vec<_>>()),
            columns: Vec::new(),
            axes: Vec::new(),
            outlines: Vec::new(),
            colourings: Vec::new(),
            bars: Vec::new(),
            bars_until: 0.0,
        }
    }

    /// Adds a coordinate of the points. A `derived` one is offered as an axis but not listed with
    /// a row.
    pub fn column(&mut self, name: &str, values: &[f64], derived: bool) -> &mut Self {
        self.columns.push(Column {
            name: name.into(),
            values: Packed::new(values),
            derived,
        });
        self
    }

    /// Adds lines that draw one of the report's laws, or with `None` all together. Each vertex has
    /// a value for each of the `columns`. The view shows the first outline that has its axes.
    pub fn outline(
        &mut self,
        law: Option<usize>,
        columns: &[usize],
        lines: &[Vec<Vec<f64>>],
    ) -> &mut Self {
        let coordinate = |k: usize| {
            let mut values = Vec::new();
            for line in lines {
                values.extend(line.iter().map(|x| x[k]).chain([f64::NAN]));
            }
            Packed::new(&values)
        };
        self.outlines.extend((!lines.is_empty()).then(|| Outline {
            columns: columns.to_vec(),
            vertices: (0..columns.len()).map(coordinate).collect(),
            law,
        }));
        self
    }

    /// The columns that are shown first, by default the first three.
    pub fn axes(&mut self, columns: &[usize]) -> &mut Self {
        self.axes = columns.to_vec();
        self
    }

    /// Adds a colouring by class, where each value is a place in `labels`. The first colouring
    /// is shown first.
    pub fn classes(&mut self, name: &str, labels: &[String], values: &[f64]) -> &mut Self {
        self.colourings.push(Colouring {
            name: name.into(),
            labels: Some(labels.to_vec()),
            values: Packed::new(values),
            law: None,
        });
        self
    }

    /// Adds the residuals of one of the report's laws, counted from 0.
    pub fn residuals(&mut self, law: usize, values: &[f64]) -> &mut Self {
        self.colourings.push(Colouring {
            name: format!("residual of law {}", law + 1),
            labels: None,
            values: Packed::new(values),
            law: Some(law),
        });
        self
    }

    /// Adds a bar of the barcode, with the simplices of its cycle as places among the points.
    pub fn bar(
        &mut self,
        dimension: usize,
        [birth, death]: [f64; 2],
        simplices: Vec<Vec<usize>>,
    ) -> &mut Self {
        self.bars.push(Bar {
            dimension,
            birth,
            death: death.is_finite().then_some(death),
            simplices,
        });
        self
    }

    /// Draws the bars on a scale that reaches at least this length, so that noise looks short.
    pub fn bars_until(&mut self, length: f64) -> &mut Self {
        self.bars_until = length;
        self
    }

    /// JSON that cannot end the `<script>` element that holds it.
    pub(super) fn to_json(&self) -> String {
        let json = serde_json::to_string(self).expect("a scene has only strings as keys");
        json.replace('<', "\\u003c")
    }
}
