//! Passes and summaries as bytes, to send to other processes that run the same version.
//!
//! Everything is a little-endian double; lists and matrices are preceded by their sizes.

use lav_core::linalg::Mat;
use lav_core::{Error, Result, Seed};

use crate::NoiseSource;
use crate::blocks::pass::{Content, Pass, Summary, Task};
use crate::blocks::project::{Chart, Projection};
use crate::blocks::sample::Sample;
use crate::noise::frame::Frame;
use crate::noise::model::NoiseModel;
use crate::space::forms::{self, MAX_MONOMIALS};
use crate::spectrum::factor::{Design, Totals};

#[derive(Default)]
struct Writer(Vec<u8>);

impl Writer {
    fn numbers(&mut self, numbers: impl IntoIterator<Item = f64>) {
        self.0
            .extend(numbers.into_iter().flat_map(f64::to_le_bytes));
    }

    fn counts(&mut self, counts: &[usize]) {
        self.numbers(counts.iter().map(|&count| count as f64));
    }

    fn matrix(&mut self, a: &Mat<f64>) {
        self.counts(&[a.nrows(), a.ncols()]);
        (0..a.ncols()).for_each(|j| self.numbers(a.col(j).iter().copied()));
    }

    fn design(
        &mut self,
        Design {
            frame,
            noise,
            degree,
        }: &Design,
    ) {
        self.counts(&[*degree, frame.width(), frame.projective.into()]);
        self.numbers([frame.typical, frame.radius, noise.relative]);
        let lists = [
            &frame.centre,
            &frame.scale,
            &noise.absolute,
            &noise.by_row,
            &noise.significant,
        ];
        self.numbers(lists.into_iter().flatten().copied());
        self.matrix(&frame.map);
    }
}

struct Reader<'a>(&'a [u8]);

impl Reader<'_> {
    fn numbers(&mut self, count: usize) -> Option<Vec<f64>> {
        let bytes;
        (bytes, self.0) = self.0.split_at_checked(count.checked_mul(8)?)?;
        Some((bytes.as_chunks().0.iter().copied().map(f64::from_le_bytes)).collect())
    }

    fn number(&mut self) -> Option<f64> {
        self.numbers(1).map(|numbers| numbers[0])
    }

    fn count(&mut self) -> Option<usize> {
        let whole = |x: &f64| (0.0..1e16).contains(x) && x.fract() == 0.0;
        self.number().filter(whole).map(|x| x as usize)
    }

    fn matrix(&mut self) -> Option<Mat<f64>> {
        let (rows, columns) = (self.count()?, self.count()?);
        let entries = self.numbers(rows.checked_mul(columns)?)?;
        ((rows == 0) == (columns == 0))
            .then(|| Mat::from_fn(rows, columns, |i, j| entries[j * rows + i]))
    }

    fn design(&mut self) -> Option<Design> {
        let (degree, width, projective) = (self.count()?, self.count()?, self.count()? == 1);
        let (typical, radius, relative) = (self.number()?, self.number()?, self.number()?);
        let (centre, scale) = (self.numbers(width)?, self.numbers(width)?);
        let noise = NoiseModel {
            absolute: self.numbers(width)?,
            by_row: self.numbers(width)?,
            significant: self.numbers(width)?,
            relative,
            // A pass uses the deviations, and not their origin.
            source: NoiseSource::Given,
        };
        let map = self.matrix()?;
        let fits = map.ncols() == width + usize::from(!projective)
            && (1..MAX_MONOMIALS).contains(&degree)
            && (1..=MAX_MONOMIALS).contains(&forms::count(map.nrows(), degree));
        let frame = Frame {
            projective,
            centre,
            scale,
            typical,
            map,
            radius,
        };
        fits.then_some(Design {
            frame,
            noise,
            degree,
        })
    }

    fn projection(&mut self) -> Option<Projection> {
        let (design, others, count) = (self.design()?, self.matrix()?, self.count()?);
        let residuals = self.numbers(others.ncols())?;
        let origin = self.numbers(design.frame.width())?;
        let variable = |_| self.count().filter(|&j| j < design.frame.map.ncols());
        let variables = (0..count).map(variable).collect::<Option<_>>()?;
        let fits = others.nrows() == forms::count(design.frame.nvars(), design.degree)
            && (1..=MAX_MONOMIALS).contains(&forms::count(count, design.degree));
        let chart = Chart { origin, variables };
        fits.then_some(Projection {
            design,
            chart,
            others,
            residuals,
        })
    }

    fn task(&mut self) -> Option<Task> {
        Some(match self.count()? {
            0 => Task::Sample {
                width: self.count()?,
                projective: self.count()? == 1,
                seed: Seed::new(self.number()?.to_bits()),
            },
            1 => Task::Factor(self.design()?.into()),
            2 => Task::Project(self.projection()?.into()),
            _ => return None,
        })
    }

    fn content(&mut self) -> Option<Content> {
        match self.count()? {
            3 => {
                let (seen, partial) = (self.count()?, self.count()? == 1);
                let (kept, width) = (self.count()?, self.count()?);
                let row = |_| Some((self.count()? as u64, self.numbers(width)?));
                let rows = (0..kept).map(row).collect::<Option<_>>()?;
                Some(Content::Sample(Sample {
                    seen,
                    partial,
                    rows,
                }))
            }
            4 => {
                let (rows, triangle, sums) = (self.count()?, self.matrix()?, self.matrix()?);
                let square = triangle.nrows() == triangle.ncols();
                square.then_some(Content::Totals(Totals {
                    rows,
                    triangle,
                    sums,
                }))
            }
            _ => None,
        }
    }

    fn finish<T>(self, value: Option<T>, what: &str) -> Result<T> {
        (value.filter(|_| self.0.is_empty()))
            .ok_or_else(|| Error::Invalid(format!("the bytes are not a {what} of this version")))
    }
}

impl Pass {
    /// The pass as bytes for [`Pass::from_bytes`].
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Writer::default();
        match &self.0 {
            &Task::Sample {
                width,
                projective,
                seed,
            } => {
                out.counts(&[0, width, projective.into()]);
                out.0.extend(seed.value().to_le_bytes());
            }
            Task::Factor(design) => {
                out.counts(&[1]);
                out.design(design);
            }
            Task::Project(projection) => {
                out.counts(&[2]);
                out.design(&projection.design);
                out.matrix(&projection.others);
                out.counts(&[projection.chart.variables.len()]);
                out.numbers(
                    projection
                        .residuals
                        .iter()
                        .chain(&projection.chart.origin)
                        .copied(),
                );
                out.counts(&projection.chart.variables);
            }
        }
        out.0
    }

    /// Reads what [`Pass::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut reader = Reader(bytes);
        let task = reader.task();
        reader.finish(task.map(Self), "pass")
    }
}

impl Summary {
    /// The summary as bytes for [`Summary::from_bytes`].
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut out = Writer::default();
        match &self.0 {
            Content::Sample(Sample {
                seen,
                partial,
                rows,
            }) => {
                let width = rows.values().next().map_or(0, Vec::len);
                out.counts(&[3, *seen, (*partial).into(), rows.len(), width]);
                for (&hash, row) in rows {
                    out.numbers([hash as f64]);
                    out.numbers(row.iter().copied());
                }
            }
            Content::Totals(totals) => {
                out.counts(&[4, totals.rows]);
                out.matrix(&totals.triangle);
                out.matrix(&totals.sums);
            }
        }
        out.0
    }

    /// Reads what [`Summary::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self> {
        let mut reader = Reader(bytes);
        let content = reader.content();
        reader.finish(content.map(Self), "summary")
    }
}
