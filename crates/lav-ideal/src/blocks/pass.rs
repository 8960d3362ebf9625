//! Passes over the rows. Each yields a summary whose size does not depend on their number.

use lav_core::parallel::InParallel;
use lav_core::{Control, PointCloud, Result, Seed, ensure};

use crate::blocks::project::{Projecting, Projection};
use crate::blocks::sample::Sample;
use crate::space::forms;
use crate::spectrum::factor::{Design, Factoring, Totals};

/// Rows are split into at most this many parts, whatever the number of threads.
const PARTS: usize = 64;

/// One thing that [`Finder::fit_blocks`](crate::Finder::fit_blocks) needs to know about all rows.
#[derive(Debug, Clone, PartialEq)]
pub struct Pass(pub(crate) Task);

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Task {
    Sample {
        width: usize,
        projective: bool,
        seed: Seed,
    },
    Factor(Box<Design>),
    Project(Box<Projection>),
}

/// The answer to a [`Pass`] for some of the rows.
#[derive(Debug, Clone, PartialEq)]
pub struct Summary(pub(crate) Content);

#[derive(Debug, Clone, PartialEq)]
pub(crate) enum Content {
    Sample(Sample),
    Totals(Totals),
}

/// Rows in memory, less those listed, in increasing order, in `skipped`.
#[derive(Clone, Copy)]
pub(crate) struct Rows<'a> {
    pub(crate) data: &'a [f64],
    pub(crate) width: usize,
    pub(crate) skipped: &'a [usize],
}

impl<'a> Rows<'a> {
    pub(crate) fn new(data: &'a [f64], width: usize) -> Self {
        Self {
            data,
            width,
            skipped: &[],
        }
    }

    /// Adds the rows to `zero()` in blocks, with parts summed in parallel and merged in order.
    /// `columns` is the width of the matrix that a block becomes.
    pub(crate) fn reduce<T: Send>(
        &self,
        columns: usize,
        control: &Control,
        zero: &(dyn Fn() -> T + Sync),
        add: &(dyn Fn(&mut T, &[f64]) -> Result<()> + Sync),
        merge: &dyn Fn(&mut T, T) -> Result<()>,
    ) -> Result<T> {
        // A block of a narrow matrix should stay in cache; a wide one needs long products.
        let block = if columns < 128 { 512 } else { 1024 };
        let count = self.data.len() / self.width;
        // A merge costs as much as `columns` rows.
        let part = (count.div_ceil(PARTS).max(8 * columns)).next_multiple_of(block);
        let sum = |&start: &usize| {
            let mut total = zero();
            for first in (start..count.min(start + part)).step_by(block) {
                control.check()?;
                let kept = self.without_skipped(first, count.min(first + block));
                if !kept.is_empty() {
                    add(&mut total, &kept)?;
                }
            }
            Ok(total)
        };
        let starts: Vec<_> = (0..count).step_by(part).collect();
        let mut total = None;
        for wave in starts.chunks(rayon::current_num_threads()) {
            for next in wave.iter().par_map(sum).collect::<Result<Vec<T>>>()? {
                match &mut total {
                    Some(total) => merge(total, next)?,
                    None => total = Some(next),
                }
            }
            if starts.len() > PARTS / 2 {
                let done = count.min(wave[wave.len() - 1] + part);
                control.report("reading rows", done as u64, count as u64);
            }
        }
        Ok(total.unwrap_or_else(zero))
    }

    fn without_skipped(&self, first: usize, end: usize) -> std::borrow::Cow<'a, [f64]> {
        let rows = &self.data[first * self.width..end * self.width];
        let [from, to] = [first, end].map(|i| self.skipped.partition_point(|&s| s < i));
        if from == to {
            return rows.into();
        }
        let kept = (rows.chunks_exact(self.width).zip(first..))
            .filter(|(_, i)| self.skipped[from..to].binary_search(i).is_err());
        kept.flat_map(|(row, _)| row).copied().collect()
    }
}

impl Task {
    fn width(&self) -> usize {
        match self {
            Self::Sample { width, .. } => *width,
            Self::Factor(design) => design.frame.width(),
            Self::Project(projection) => projection.design.frame.width(),
        }
    }

    pub(crate) fn run(&self, rows: Rows<'_>, control: &Control) -> Result<Content> {
        let columns = |design: &Design| forms::count(design.frame.nvars(), design.degree);
        let merge = |total: &mut Totals, next| total.merge(next, control);
        match self {
            &Self::Sample {
                width,
                projective,
                seed,
            } => {
                // Long parts fill their sample early, and then turn most rows away at a glance.
                let columns = 1 << 16;
                let add = |sample: &mut Sample, block: &[f64]| {
                    sample.add(block, width, projective, seed);
                    Ok(())
                };
                let merge = |sample: &mut Sample, next| {
                    sample.merge(&next);
                    Ok(())
                };
                (rows.reduce(columns, control, &Sample::default, &add, &merge)).map(Content::Sample)
            }
            Self::Factor(design) => {
                let job = Factoring::new(design);
                let add = |total: &mut Totals, block: &[f64]| job.add(total, block, control);
                (rows.reduce(columns(design), control, &|| job.zero(), &add, &merge))
                    .map(Content::Totals)
            }
            Self::Project(projection) => {
                let job = Projecting::new(projection);
                let add = |total: &mut Totals, block: &[f64]| {
                    job.add(total, block);
                    Ok(())
                };
                // These totals merge by addition, so short parts cost little.
                (rows.reduce(128, control, &|| job.zero(), &add, &merge)).map(Content::Totals)
            }
        }
    }

    /// The totals that a summary holds, if they are the answer to this task.
    pub(crate) fn totals(&self, content: Content) -> Result<Totals> {
        let zero = match self {
            Self::Factor(design) => {
                let count = |degree| forms::count(design.frame.nvars(), degree);
                Some((
                    count(design.degree),
                    (count(2 * design.degree - 2), self.width()),
                ))
            }
            Self::Project(p) => {
                let written = forms::count(p.chart.variables.len(), p.design.degree);
                Some((0, (p.others.ncols() + 2, written)))
            }
            Self::Sample { .. } => None,
        };
        match content {
            Content::Totals(t) if zero == Some((t.triangle.ncols(), t.sums.shape())) => Ok(t),
            _ => Err(mismatch()),
        }
    }
}

pub(crate) fn mismatch() -> lav_core::Error {
    lav_core::Error::Invalid("the summary belongs to a different pass".into())
}

impl Pass {
    /// Summarises one block of rows. The block need not be marked as projective.
    pub fn summarise(&self, block: &PointCloud, control: &Control) -> Result<Summary> {
        ensure!(
            block.width() == self.0.width(),
            "a block has {} columns, but the table has {}",
            block.width(),
            self.0.width()
        );
        if let Task::Sample {
            projective: true, ..
        } = self.0
        {
            let zero = block.points().any(|row| row.iter().all(|&x| x == 0.0));
            ensure!(
                !zero,
                "a row is the zero vector, which is no point of projective space"
            );
        }
        let rows = Rows::new(block.as_flat(), block.width());
        self.0.run(rows, control).map(Summary)
    }
}

impl Summary {
    /// The summary of the rows of both. The order of merging affects only rounding errors.
    pub fn merge(self, other: Self) -> Result<Self> {
        match (self.0, other.0) {
            (Content::Sample(mut a), Content::Sample(b)) => {
                let width = |s: &Sample| s.rows.values().next().map(Vec::len);
                if width(&a).zip(width(&b)).is_some_and(|(a, b)| a != b) {
                    return Err(mismatch());
                }
                a.merge(&b);
                Ok(Self(Content::Sample(a)))
            }
            (Content::Totals(mut a), Content::Totals(b))
                if (a.triangle.shape(), a.sums.shape()) == (b.triangle.shape(), b.sums.shape()) =>
            {
                a.merge(b, &Control::new())?;
                Ok(Self(Content::Totals(a)))
            }
            _ => Err(mismatch()),
        }
    }
}
