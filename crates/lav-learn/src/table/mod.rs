//! The five answers about a measured table, which follow from its laws.
//!
//! Where the laws tie all measurements together, or the table is a plain cloud of points, the rows
//! are a sample like any other. Otherwise the variety is a product: one factor for each group of
//! columns that laws tie, and a line for each free column.

mod answers;
mod factors;
mod standard;

use lav_core::columns::SPACE;
use lav_core::{PointCloud, Result, Table};
use lav_ideal::Ideal;
use lav_laws::{Law, LawFinder, Laws};

use crate::learner::SEARCH;
use crate::stages::Stages;
use crate::{Findings, Learner, span};

impl Learner {
    fn law_finder(&self) -> LawFinder {
        LawFinder::new()
            .finder(self.finder.clone())
            .errors(self.errors.clone())
    }

    /// Whether the columns are plain coordinates, in which a span is sought.
    fn may_have_span(&self, survey: &Laws) -> bool {
        survey.is_plain() && self.errors.is_empty()
    }

    /// The laws alone, with no time limit but that of the control. A plain table with a sharp span is
    /// searched there.
    #[doc(hidden)]
    pub fn laws(&self, table: &Table) -> Result<Laws> {
        let finder = self
            .law_finder()
            .seed(self.seed)
            .control(self.control.clone());
        let (survey, stages) = (
            finder.survey(table)?,
            Stages::new(self.control.clone(), self.seed),
        );
        let points = self
            .may_have_span(&survey)
            .then(|| survey.points(table).ok());
        let span = points
            .flatten()
            .and_then(|(_, cloud)| span::find(&cloud, &stages));
        let Some(span) = span.filter(|span| span.sharp) else {
            return finder.find(table);
        };
        finder.dense_only(true).find_with(table, &|cloud, control| {
            let within = self.finder.clone().seed(self.seed).control(control);
            span::lift_ideal(
                within.fit(&span.points)?,
                (&span, cloud),
                &self.finder,
                &stages,
            )
        })
    }

    /// The laws of a table, and the answers that follow from them.
    ///
    /// Only measurements are coordinates. The points of the findings are the rows that have all of
    /// them, as [`Laws::points`] lists them; each law rests on the rows that have its own columns.
    pub fn learn_table(&self, table: &Table) -> Result<Findings> {
        let stages = self.stages();
        let finder = self.law_finder();
        let survey = finder.survey(table)?;
        let (rows, cloud) = survey.points(table)?;
        cloud.require_spread()?;
        let span = self
            .may_have_span(&survey)
            .then(|| span::find(&cloud, &stages))
            .flatten();
        let in_span = |span, laws| {
            let found = self.answer_in_span(span, &cloud, &stages)?;
            Ok(self.finish(found, Some((laws, rows.clone())), &cloud, &stages))
        };
        if let Some(span) = span.as_ref().filter(|span| span.sharp) {
            return in_span(span, survey);
        }

        let searched = stages.attempt(SEARCH, |seed, control| {
            let dense = |cloud: &PointCloud, control| self.dense_search(cloud, seed, control);
            let finder = finder.seed(seed).control(control);
            finder.find_with(table, &dense)
        });
        let laws = match searched {
            Ok(laws) => laws,
            Err(error) if error.is_bad_input() => return Err(error),
            Err(error) => {
                let why = crate::stages::failure(SEARCH, &error);
                let found = self.answer(&cloud, Err(why), &stages)?;
                return Ok(self.finish(found, Some((survey, rows)), &cloud, &stages));
            }
        };
        if let Some(span) = span.as_ref().filter(|_| laws.laws.is_empty()) {
            return in_span(span, laws);
        }
        let (rows, cloud) = laws.points(table)?;
        let sampled = as_sample(&laws, &rows).map(|ideal| self.answer(&cloud, Ok(ideal), &stages));
        let mut found = match sampled.transpose()?.filter(|found| stands(found, &laws)) {
            Some(found) => found,
            None => answers::from_laws(&laws, &rows, &cloud, &stages),
        };
        found.notes.extend(laws.notes.iter().cloned());
        found.stopped = found.stopped.or(laws.stopped);
        Ok(self.finish(found, Some((laws, rows)), &cloud, &stages))
    }
}

/// Whether the answers about the rows as a sample stand. In a table, rows that fill less than the
/// laws leave room for are a trajectory or correlated, and the variety is that of the laws.
fn stands(found: &Findings, laws: &Laws) -> bool {
    let width = laws.variables.len();
    let is_dense = laws.laws.iter().all(Law::is_dense);
    // A column that few of many equations have may be there by their errors alone.
    let is_tied = |j: &usize| {
        4 * laws
            .laws
            .iter()
            .filter(|law| law.columns.contains(j))
            .count()
            > laws.laws.len()
    };
    width <= SPACE
        || found.dimension.value == Some(width.saturating_sub(laws.codimension))
        || is_dense && (laws.laws.is_empty() || laws.variables.iter().all(is_tied) || is_flat(laws))
}

/// Whether a plain table has linear equations, so that a narrow column need not be in other units.
fn is_flat(laws: &Laws) -> bool {
    laws.is_plain() && laws.laws.iter().any(|law| law.generator.degree == 1)
}

/// The ideal from which the five answers of a sample can be worked out, if the rows are one.
fn as_sample(laws: &Laws, rows: &[usize]) -> Option<Ideal> {
    let dense = (laws.dense.as_ref()).filter(|dense| dense.columns == laws.variables)?;
    let is_dense = laws.laws.iter().all(Law::is_dense);
    let is_spatial = laws.is_cloud && laws.variables.len() <= SPACE;
    let is_sample = laws.is_cloud || laws.tied() == laws.variables || is_dense && is_flat(laws);
    let mut ideal = (is_sample && (dense.agrees || is_spatial)).then(|| dense.ideal.clone())?;
    if !is_dense {
        ideal.generators = laws.laws.iter().map(|law| law.generator.clone()).collect();
        ideal.plausible_degree = ideal.generators.last().map_or(0, |g| g.degree);
        ideal.outliers = answers::outliers(laws, rows);
    }
    Some(ideal)
}
