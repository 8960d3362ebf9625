//! Listing the arrays of an HDF5 file: in groups, in MATLAB's cells, and in Julia's containers.

use hdf5_pure::{Dataset, Datatype, File, Group, Object};
use lav_core::Result;
use lav_core::sort::Arrange;

use super::{Custom, damaged, element, julia};
use crate::dataset::{Entry, MAX_DEPTH, MAX_ENTRIES};

/// Where MATLAB and Julia keep what their variables refer to.
const PRIVATE: &[&str] = &["#refs#", "#subsystem#", "_types", "_refs"];

pub(super) enum Item {
    Array(Box<Dataset>),
    /// MATLAB's compressed columns.
    Sparse(Group),
}

pub(super) struct Walk {
    /// Of a JLD2 file.
    bytes: julia::Shared,
    custom: Custom,
    /// Objects seen, which bounds the walk where links run in a circle.
    visited: usize,
    pub(super) entries: Vec<Entry>,
    pub(super) items: Vec<Item>,
    pub(super) is_pandas: bool,
}

impl Walk {
    pub(super) fn of(file: &File, bytes: julia::Shared, custom: Custom) -> Result<Self> {
        let (entries, items) = (Vec::new(), Vec::new());
        let mut walk = Self {
            bytes,
            custom,
            visited: 0,
            entries,
            items,
            is_pandas: false,
        };
        walk.group(file.root(), "", 0)?;
        Ok(walk)
    }

    fn may_enter(&mut self, depth: usize) -> bool {
        self.visited += 1;
        depth <= MAX_DEPTH && self.visited <= MAX_ENTRIES
    }

    fn group(&mut self, group: Group, path: &str, depth: usize) -> Result<()> {
        if !self.may_enter(depth) {
            return Ok(());
        }
        let attributes = group.attrs().unwrap_or_default();
        self.is_pandas |= attributes.contains_key("pandas_type");
        if let Some(height) = attributes
            .get("MATLAB_sparse")
            .and_then(|rows| rows.as_u64())
        {
            let starts = group
                .dataset("jc")
                .and_then(|jc| jc.shape())
                .map_err(damaged)?;
            let width = starts.first().map_or(0, |n| n.saturating_sub(1));
            let shape = vec![height as usize, width as usize];
            self.entries.push(Entry {
                name: path.into(),
                shape,
            });
            self.items.push(Item::Sparse(group));
            return Ok(());
        }
        let separator = if self.custom == Custom::Matlab {
            "."
        } else {
            "/"
        };
        let inside = |name: &str| {
            if path.is_empty() {
                name.into()
            } else {
                format!("{path}{separator}{name}")
            }
        };
        // The order of links depends on how the file indexes them.
        let mut datasets: Vec<_> = group.iter_datasets().map_err(damaged)?.collect();
        let mut groups: Vec<_> = group.iter_groups().map_err(damaged)?.collect();
        datasets.arrange_by(|a, b| a.0.cmp(&b.0));
        groups.arrange_by(|a, b| a.0.cmp(&b.0));
        for (name, dataset) in datasets {
            self.dataset(dataset, &inside(&name), depth + 1)?;
        }
        for (name, group) in groups {
            if self.custom == Custom::NumPy || !PRIVATE.contains(&name.as_str()) {
                self.group(group, &inside(&name), depth + 1)?;
            }
        }
        Ok(())
    }

    fn dataset(&mut self, dataset: Dataset, path: &str, depth: usize) -> Result<()> {
        if !self.may_enter(depth) {
            return Ok(());
        }
        let datatype = dataset.datatype().map_err(damaged)?;
        let mut shape: Vec<_> = dataset
            .shape()
            .map_err(damaged)?
            .iter()
            .map(|&n| n as usize)
            .collect();
        let members = shape
            .iter()
            .fold(1_usize, |members, &n| members.saturating_mul(n));
        if self.custom != Custom::NumPy {
            shape.reverse();
        }
        match &datatype {
            Datatype::Reference { .. } if members <= MAX_ENTRIES => {
                for (i, object) in dataset
                    .dereference()
                    .unwrap_or_default()
                    .into_iter()
                    .enumerate()
                {
                    let path = match self.custom {
                        Custom::Matlab => format!("{path}{{{}}}", i + 1),
                        _ if shape.is_empty() => path.into(),
                        _ => format!("{path}[{}]", i + 1),
                    };
                    match object {
                        Object::Dataset(member) => self.dataset(*member, &path, depth + 1)?,
                        Object::Group(member) if self.custom == Custom::Matlab => {
                            self.group(member, &path, depth + 1)?;
                        }
                        _ => {}
                    }
                }
                return Ok(());
            }
            Datatype::Compound { .. } if self.custom == Custom::Julia && shape.is_empty() => {
                for (name, member) in julia::members(&self.bytes, &dataset, path)? {
                    self.dataset(member, &name, depth + 1)?;
                }
                return Ok(());
            }
            Datatype::Compound { members, .. } if shape.len() == 1 => shape.push(members.len()),
            Datatype::Compound { .. } => {}
            other if element(other).is_some_and(|element| !element.is_text()) => {}
            _ => return Ok(()),
        }
        if !shape.is_empty() && (self.custom != Custom::Matlab || is_matlab_number(&dataset)) {
            self.entries.push(Entry {
                name: path.into(),
                shape,
            });
            self.items.push(Item::Array(Box::new(dataset)));
        }
        Ok(())
    }
}

/// MATLAB also stores text, objects and the size of an empty array as integers.
fn is_matlab_number(dataset: &Dataset) -> bool {
    let attributes = dataset.attrs().unwrap_or_default();
    attributes
        .get("MATLAB_class")
        .and_then(|class| class.as_str())
        != Some("char")
        && !attributes.contains_key("MATLAB_empty")
        && !attributes.contains_key("MATLAB_object_decode")
}
