//! An entry as `lav catalog --json` prints it.

use serde::ser::{Serialize, SerializeStruct, Serializer};

use crate::Variety;

#[derive(serde::Serialize)]
struct Count {
    degree: usize,
    count: usize,
}

impl Serialize for Variety {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let known = self.invariants();
        let count = |&(degree, count): &(usize, usize)| Count { degree, count };
        let generators =
            (known.generators.as_ref()).map(|all| Vec::from_iter(all.iter().map(count)));
        let mut record = serializer.serialize_struct("Variety", 11)?;
        record.serialize_field("name", &self.name())?;
        record.serialize_field("title", &self.title())?;
        record.serialize_field("variables", &self.labels())?;
        record.serialize_field("projective", &self.is_projective())?;
        record.serialize_field("dimension", &known.dimension)?;
        record.serialize_field("degree", &known.degree)?;
        record.serialize_field("generators", &generators)?;
        record.serialize_field("components", &known.components)?;
        record.serialize_field("betti", &known.betti)?;
        record.serialize_field("volume", &known.volume)?;
        record.serialize_field("reach", &known.reach)?;
        record.end()
    }
}
