//! Records with named fields, as PLY and PCD have them, of which the positions are kept.

use lav_core::{Result, Role, ensure};

use crate::grid::dense::{Dense, Storage};
use crate::grid::element::{Class, Element};
use crate::grid::{Frame, list, quote};
use crate::limits;
use crate::request::Request;

const AXES: [&str; 3] = ["x", "y", "z"];

/// One number in each record.
#[derive(Clone)]
pub(super) struct Field {
    pub(super) name: String,
    pub(super) element: Element,
}

pub(super) struct Vertices<'a> {
    fields: &'a [Field],
    /// The fields that become columns.
    pub(super) kept: Vec<usize>,
    pub(super) values: Vec<f64>,
}

impl<'a> Vertices<'a> {
    /// Room for `count` records. All fields are kept if the user is going to choose among them.
    pub(super) fn new(fields: &'a [Field], count: usize, request: &Request) -> Result<Self> {
        let place = |axis: &&str| {
            fields
                .iter()
                .position(|f| f.name.eq_ignore_ascii_case(axis))
        };
        let kept: Vec<_> = match request.columns.is_empty() {
            true => AXES.iter().map_while(place).collect(),
            false => (0..fields.len()).collect(),
        };
        ensure!(
            kept.len() > usize::from(request.columns.is_empty()),
            "the points have no positions `x`, `y`, `z`; --columns chooses among {}",
            list(fields.iter().map(|field| quote(&field.name)))
        );
        ensure!(count > 0, "there are no points");
        let mut values = Vec::new();
        limits::reserve_cells(&mut values, count.saturating_mul(kept.len()))?;
        Ok(Self {
            fields,
            kept,
            values,
        })
    }

    /// Where each field starts in a packed record, and then the record's size.
    pub(super) fn offsets(&self) -> Vec<usize> {
        let mut offsets = vec![0];
        for field in self.fields {
            offsets.push(offsets[offsets.len() - 1] + field.element.size);
        }
        offsets
    }

    /// Adds whole packed records.
    pub(super) fn push_packed(&mut self, bytes: &[u8]) {
        let offsets = self.offsets();
        let kept: Vec<_> = (self
            .kept
            .iter()
            .map(|&j| (offsets[j], self.fields[j].element)))
        .collect();
        for record in bytes.chunks_exact(offsets[self.fields.len()]) {
            let value = |&(at, element): &(usize, Element)| element.float(&record[at..]);
            self.values.extend(kept.iter().map(value));
        }
    }

    /// Adds a record with a number for each field.
    pub(super) fn push(&mut self, record: &[f64]) {
        self.values.extend(self.kept.iter().map(|&j| record[j]));
    }

    /// `skipped` is what else the file held. Numbers from text keep the digits that were written.
    pub(super) fn finish(self, is_text: bool, mut skipped: Vec<String>) -> Frame<'static> {
        let kept = || self.kept.iter().map(|&j| &self.fields[j]);
        let storage = |field: &Field| match (field.element.class, field.element.size) {
            (Class::Float, 4) if !is_text => Storage::Single,
            (Class::Float, _) => Storage::Double,
            _ => Storage::Integer,
        };
        let (storages, names) = kept().map(|f| (storage(f), f.name.clone())).unzip();
        if self.kept.len() < self.fields.len() {
            let others = (0..self.fields.len()).filter(|j| !self.kept.contains(j));
            let names: Vec<_> = others.map(|j| quote(&self.fields[j].name)).collect();
            skipped.insert(0, format!("the fields {}", list(names.into_iter())));
        }
        let mut frame = positions(Dense::new(self.values, storages, "point"), skipped);
        frame.header = Some(names);
        frame
    }
}

/// Points whose every column is a position, named `x`, `y`, `z` if there are no more.
pub(super) fn positions(points: Dense, skipped: Vec<String>) -> Frame<'static> {
    let mut frame = Frame::new(points);
    let width = frame.grid.width();
    frame.header = AXES
        .get(..width)
        .map(|axes| axes.iter().map(|&axis| axis.into()).collect());
    frame.stated = vec![Some(Role::Measurement); width];
    // A depth camera marks with NaN the pixels in which it saw nothing.
    frame.drops_gaps = true;
    if !skipped.is_empty() {
        let note = format!(
            "only the positions are read; skipped: {}",
            skipped.join("; ")
        );
        frame.notes.push(note);
    }
    frame
}
