//! Results as `lav equations --json` prints them, but with rows counted from 0.

use lav_core::sort::Arrange;

use serde::{Serialize, Serializer};

use crate::{Generator, Ideal, Limit, NoiseSource, Secret, Spectrum};

#[derive(Serialize)]
struct GeneratorRecord {
    degree: usize,
    text: String,
    exact: Option<String>,
    terms: usize,
    residual: f64,
    status: &'static str,
}

impl GeneratorRecord {
    fn new(g: &Generator, names: &[String]) -> Self {
        Self {
            degree: g.polynomial.degree(),
            text: g.polynomial.text(names),
            exact: g.exact.as_ref().map(|f| f.text(names)),
            terms: g.polynomial.terms().len(),
            residual: g.residual,
            status: if g.firm { "supported" } else { "tentative" },
        }
    }
}

impl Generator {
    /// Its entry under the key `generators`, in variables of these names.
    pub fn record(&self, names: &[String]) -> impl Serialize + use<> {
        GeneratorRecord::new(self, names)
    }
}

fn written(generators: &[Generator], names: &[String]) -> Vec<GeneratorRecord> {
    let record = |g| GeneratorRecord::new(g, names);
    let mut all: Vec<_> = generators.iter().map(record).collect();
    all.arrange_by_key(|g| g.degree);
    all
}

#[derive(Serialize)]
struct LimitRecord {
    degree: usize,
    reason: &'static str,
    more_points: Option<usize>,
    text: String,
}

impl From<Limit> for LimitRecord {
    fn from(limit: Limit) -> Self {
        let (reason, more_points) = match limit {
            Limit::Points { more, .. } => ("points", Some(more)),
            Limit::MaxDegree { .. } => ("max_degree", None),
            Limit::Budget { .. } => ("budget", None),
            Limit::Noise { .. } => ("noise", None),
            Limit::HeldOut { .. } => ("held_out", None),
            Limit::Settled { .. } => ("settled", None),
            Limit::Stopped { .. } => ("stopped", None),
        };
        Self {
            degree: limit.degree(),
            reason,
            more_points,
            text: limit.to_string(),
        }
    }
}

#[derive(Serialize)]
struct IdealRecord<'a> {
    variables: &'a [String],
    points: usize,
    generators: Vec<GeneratorRecord>,
    noise: f64,
    noise_source: &'static str,
    noise_digits: Option<u32>,
    conclusive_degree: usize,
    limit: LimitRecord,
    outliers: &'a [usize],
    spectra: &'a [Spectrum],
    notes: &'a [String],
    #[serde(skip_serializing_if = "Option::is_none")]
    linear: Option<Vec<GeneratorRecord>>,
}

impl<'a> From<&'a Ideal> for IdealRecord<'a> {
    fn from(ideal: &'a Ideal) -> Self {
        let (noise_source, noise_digits) = match ideal.noise.source {
            NoiseSource::Given => ("given", None),
            NoiseSource::Exact => ("exact", None),
            NoiseSource::Single => ("single", None),
            NoiseSource::Decimals(count) => ("decimals", Some(count)),
            NoiseSource::Significant(count) => ("significant", Some(count)),
            NoiseSource::Spectrum => ("spectrum", None),
        };
        Self {
            variables: &ideal.variables,
            points: ideal.points,
            generators: written(&ideal.generators, &ideal.variables),
            noise: ideal.noise.level,
            noise_source,
            noise_digits,
            conclusive_degree: ideal.conclusive_degree,
            limit: ideal.limit.into(),
            outliers: &ideal.outliers,
            spectra: &ideal.spectra,
            notes: &ideal.notes,
            linear: None,
        }
    }
}

impl Serialize for Ideal {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        IdealRecord::from(self).serialize(to)
    }
}

impl Serialize for Secret {
    fn serialize<S: Serializer>(&self, to: S) -> Result<S::Ok, S::Error> {
        #[derive(Serialize)]
        struct Record<'a, M> {
            #[serde(flatten)]
            ideal: IdealRecord<'a>,
            #[serde(skip_serializing_if = "Option::is_none")]
            matrix: &'a Option<M>,
        }
        let mut ideal = IdealRecord::from(&self.linear);
        let own = written(&self.generators, ideal.variables);
        ideal.linear = Some(std::mem::replace(&mut ideal.generators, own));
        Record {
            ideal,
            matrix: &self.matrix,
        }
        .serialize(to)
    }
}
