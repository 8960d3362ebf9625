//! The table as the search sees it: a sample in memory, and passes over all rows when they matter.

use lav_core::numeric::root_mean_square;
use lav_core::{Control, Result, numeric};

use crate::Noise;
use crate::blocks::pass::{Pass, Rows, Summary, Task};
use crate::noise::frame::Frame;
use crate::noise::model::NoiseModel;
use crate::spectrum::factor::{Design, Totals};
use crate::spectrum::quotient::Quotient;
use crate::spectrum::view::View;

/// A first look at a degree uses this many rows, or [`ROWS_PER_MONOMIAL`] if that is more.
const FIRST_LOOK: usize = 1500;
const ROWS_PER_MONOMIAL: usize = 3;

/// Answers a pass over all rows.
pub(crate) type Source<'a> = dyn FnMut(&Pass) -> Result<Summary> + 'a;

pub(crate) struct Data<'a, 's> {
    /// Distinct rows in random order.
    pub(crate) sample: Vec<f64>,
    /// The frame that centres and scales the columns.
    pub(crate) frame: Frame,
    /// The way to all rows, if the sample does not hold them.
    pub(crate) source: Option<&'a mut Source<'s>>,
    pub(crate) control: &'a Control,
}

impl Data<'_, '_> {
    /// The number of rows in the sample.
    pub(crate) fn len(&self) -> usize {
        self.sample.len() / self.frame.width()
    }

    /// At most `count` random rows.
    pub(crate) fn head(&self, count: usize) -> &[f64] {
        &self.sample[..count.min(self.len()) * self.frame.width()]
    }

    /// The rows for a first look at a space of this dimension. What does not vanish on them does
    /// not vanish on all.
    pub(crate) fn first_rows(&self, dimension: usize) -> &[f64] {
        let wanted = FIRST_LOOK.max(ROWS_PER_MONOMIAL * dimension);
        // A second look would cost more than so small a saving.
        self.head(if self.len() < 2 * wanted {
            self.len()
        } else {
            wanted
        })
    }

    /// The spectrum on the given rows.
    pub(crate) fn view_of(&self, rows: &[f64], design: Design, space: &Quotient) -> Result<View> {
        let task = Task::Factor(design.clone().into());
        let totals = task.totals(task.run(Rows::new(rows, self.frame.width()), self.control)?)?;
        View::new(design, totals, space.basis.as_ref(), self.control)
    }

    pub(crate) fn first_view(&self, design: Design, space: &Quotient) -> Result<View> {
        self.view_of(self.first_rows(space.dimension), design, space)
    }

    /// The same spectrum on all rows.
    pub(crate) fn complete(&mut self, view: View, space: &Quotient) -> Result<View> {
        if view.rows == self.len() && self.source.is_none() {
            return Ok(view);
        }
        let totals = self.totals(Task::Factor(view.design.clone().into()))?;
        View::new(view.design, totals, space.basis.as_ref(), self.control)
    }

    /// A pass over all rows.
    pub(crate) fn totals(&mut self, task: Task) -> Result<Totals> {
        let pass = Pass(task);
        let content = match &mut self.source {
            Some(source) => source(&pass)?.0,
            None => pass
                .0
                .run(Rows::new(&self.sample, self.frame.width()), self.control)?,
        };
        pass.0.totals(content)
    }

    /// A model's level: the root mean square over a row's entries, and the median over rows.
    pub(crate) fn noise(&self, model: &NoiseModel) -> Noise {
        let (frame, rows) = (&self.frame, self.head(FIRST_LOOK));
        let deviations = frame.deviations(model, rows, &frame.standardised(rows, &frame.centre));
        let (mut levels, mut unit_levels): (Vec<_>, Vec<_>) = (rows.chunks_exact(frame.width()))
            .enumerate()
            .map(|(i, row)| {
                let entries = deviations
                    .row(i)
                    .iter()
                    .zip(&frame.scale)
                    .map(|(d, s)| d * s);
                let level = root_mean_square(&entries.collect::<Vec<_>>());
                (
                    level,
                    if frame.projective {
                        level / numeric::norm(row)
                    } else {
                        level
                    },
                )
            })
            .unzip();
        Noise {
            level: numeric::median(&mut levels).unwrap_or(0.0),
            unit_level: numeric::median(&mut unit_levels).unwrap_or(0.0),
            source: model.source,
        }
    }
}
