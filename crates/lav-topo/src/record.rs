//! Results as `lav barcode --json` and `lav sample-size --json` print them.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::{Bar, Barcode, Cycle, Reading, SampleSize};

/// Counts below this are whole numbers in floating point.
const EXACT: f64 = (1u64 << 53) as f64;

impl Serialize for Bar {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.birth, self.death].serialize(serializer)
    }
}

impl Serialize for Cycle {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Cycle", 5)?;
        record.serialize_field("dimension", &self.dim)?;
        record.serialize_field("bar", &self.bar)?;
        record.serialize_field("points", &self.points())?;
        record.serialize_field("simplices", &self.simplices)?;
        record.serialize_field("coefficients", &self.coefficients)?;
        record.end()
    }
}

impl Serialize for Reading {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Reading", 4)?;
        record.serialize_field("betti", &self.numbers)?;
        record.serialize_field("betti_range", &self.range)?;
        record.serialize_field("betti_strength", &self.strength.name())?;
        record.serialize_field("betti_doubt", &self.doubt)?;
        record.end()
    }
}

impl Serialize for Barcode {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("Barcode", 9)?;
        record.serialize_field("bars", &self.bars)?;
        record.serialize_field("modulus", &self.modulus)?;
        record.serialize_field("scale", &self.scale)?;
        record.serialize_field("threshold", &self.threshold)?;
        record.serialize_field("landmarks", &self.landmarks)?;
        record.serialize_field("cut_short", &self.cut_short)?;
        record.serialize_field("edges", &self.edges)?;
        record.serialize_field("strategy", &self.strategy.name())?;
        record.serialize_field("cycles", &self.cycles)?;
        record.end()
    }
}

impl Serialize for SampleSize {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut record = serializer.serialize_struct("SampleSize", 4)?;
        match self.points < EXACT {
            true => record.serialize_field("points", &(self.points as u64))?,
            false => record.serialize_field("points", &self.points)?,
        }
        record.serialize_field("bound", &self.bound)?;
        record.serialize_field("beta", &self.beta)?;
        record.serialize_field("radius", &self.radius)?;
        record.end()
    }
}
