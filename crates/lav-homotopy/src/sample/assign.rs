//! A label for every row, and whether the components account for the sample.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Control, Result, Seed, numeric};

use super::rows::Reader;
use super::search::{Found, Outcome, RowTracker};
use super::tuning::{FIRM, NEIGHBOURS};
use super::{Sample, SampleDecomposition, screen};
use crate::thresholds::UNEXPLAINED;
use crate::witness::graph::Budget;
use crate::witness::model::Model;

/// The components of all ranks.
struct Survey {
    found: Vec<Found>,
    /// Rows that lie on none of them, as their paths or their rank show.
    strays: Vec<usize>,
    /// The estimated number of rows that they do not account for.
    unexplained: f64,
}

fn survey(search: &RowTracker<'_>, budget: &mut Budget) -> Survey {
    let mut groups = BTreeMap::<usize, Vec<usize>>::new();
    for (row, reading) in search.readings.iter().enumerate() {
        reading
            .iter()
            .for_each(|reading| groups.entry(reading.rank).or_default().push(row));
    }
    // Small groups go first and leave what they do not use of their share of the budget.
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.arrange_by_key(|(_, rows)| rows.len());
    let (mut outcomes, limit) = (Vec::new(), budget.limit);
    let firm = |rows: &[usize]| rows.iter().filter(|&&row| search.is_firm(row)).count();
    for (k, (rank, rows)) in groups.iter().enumerate() {
        budget.limit = budget.spent + (limit - budget.spent) / (groups.len() - k);
        outcomes.push(match firm(rows) {
            0 => Outcome::default(),
            _ => search.components(*rank, rows, budget),
        });
    }
    let greatest = outcomes
        .iter()
        .flat_map(|o| &o.found)
        .map(|found| found.rank)
        .max();
    let mut survey = Survey {
        found: Vec::new(),
        strays: Vec::new(),
        unexplained: 0.0,
    };
    for ((rank, rows), outcome) in groups.into_iter().zip(outcomes) {
        if !outcome.found.is_empty() {
            survey.unexplained += outcome.unexplained * rows.len() as f64;
            survey.strays.extend(outcome.misfits);
            survey.found.extend(outcome.found);
        } else if Some(rank) > greatest {
            // The rank only falls at singular points, so these rows lie on something else.
            survey.unexplained += rows.len() as f64;
            survey.strays.extend(rows);
        } else if outcome.misfits.is_empty() {
            survey.unexplained += firm(&rows) as f64;
        }
    }
    survey.found.arrange_by_key(|found| found.rank);
    survey
}

/// The label of an unchecked row at `u`: the only component there can be, or else that of the
/// nearest checked rows if they agree.
fn infer(
    u: &[f64],
    rank: usize,
    found: &[Found],
    checked: &[(Vec<f64>, usize)],
    control: &Control,
) -> Option<usize> {
    let same_rank: Vec<_> = (0..found.len())
        .filter(|&k| found[k].rank == rank)
        .collect();
    match (&same_rank[..], found) {
        (&[only], _) => return Some(only),
        (_, [_]) => return Some(0),
        _ => control.check().ok()?,
    }
    let candidates = checked
        .iter()
        .filter(|(_, k)| same_rank.is_empty() || same_rank.contains(k));
    let mut near: Vec<_> = candidates
        .map(|(v, k)| (-numeric::dot(u, v).abs(), *k))
        .collect();
    let last = NEIGHBOURS.min(near.len()).checked_sub(1)?;
    let (nearer, &mut (_, label), _) =
        near.select_nth_unstable_by(last, |a, b| a.0.total_cmp(&b.0));
    nearer.iter().all(|&(_, k)| k == label).then_some(label)
}

/// The place in `survey.found` of each row's component.
fn label(sample: &Sample, search: &RowTracker<'_>, survey: &Survey) -> Vec<Option<usize>> {
    let point = |row: usize| sample.frame.point(sample.cloud.point(row)).0;
    let (mut labels, mut checked) = (vec![None; sample.cloud.len()], Vec::new());
    for (k, found) in survey.found.iter().enumerate() {
        found.rows.iter().for_each(|&row| labels[row] = Some(k));
        checked.extend(found.rows.iter().map(|&row| (point(row), k)));
    }
    labels.iter_mut().enumerate().par_for_each(|(row, label)| {
        let rank = search.readings[row].map(|reading| reading.rank);
        *label =
            label.or_else(|| infer(&point(row), rank?, &survey.found, &checked, search.control));
    });
    survey.strays.iter().for_each(|&row| labels[row] = None);
    labels
}

pub(super) fn run(
    sample: &Sample,
    (model, whole): (&Model, Option<(usize, usize)>),
    mut budget: Budget,
    seed: Seed,
    control: &Control,
) -> Result<SampleDecomposition> {
    let count = sample.cloud.len();
    let reader = Reader::new(sample, model, &mut seed.derive("noise").stream(0));
    let readings = screen::read_all(&reader, (sample, &model.forms), seed, control)?;
    let mut margins: Vec<_> = readings
        .iter()
        .flatten()
        .map(|reading| reading.margin)
        .collect();
    let firm = numeric::quantile(&mut margins, 0.75).map_or(FIRM, |margin| margin.min(FIRM));
    let search = RowTracker {
        model,
        reader,
        readings,
        firm,
        whole,
        seed,
        control,
    };
    let survey = survey(&search, &mut budget);
    let labels = label(sample, &search, &survey);

    let Survey {
        mut found,
        unexplained,
        ..
    } = survey;
    labels
        .iter()
        .flatten()
        .for_each(|&k| found[k].component.points += 1);
    let mut order: Vec<_> = (0..found.len()).collect();
    order.arrange_by_key(|&k| (found[k].rank, Reverse(found[k].component.points)));
    let mut places = vec![0; order.len()];
    order
        .iter()
        .enumerate()
        .for_each(|(place, &k)| places[k] = place);

    let is_singular = |&row: &usize| {
        let expected = labels[row]
            .map(|k| &found[k])
            .or(found.last())
            .map(|found| found.rank);
        search.readings[row].is_some_and(|reading| Some(reading.rank) < expected)
    };
    let outliers: Vec<_> = (0..count)
        .filter(|&row| search.readings[row].is_none())
        .collect();
    let explained = !found.is_empty() && unexplained <= UNEXPLAINED.get() * count as f64;
    let passed = found.iter().all(|found| found.component.trace_passed);
    let stopped = control.stopped();
    let reason = match stopped {
        Some(stop) => Some(stop.to_string()),
        None if 2 * outliers.len() > count => Some(format!(
            "the equations fail at {} of {count} rows",
            outliers.len()
        )),
        None if explained && passed => None,
        None if budget.left() <= 1 => {
            Some(format!("the budget of {} paths was spent", budget.limit))
        }
        None if !passed => {
            Some("the equations are too uncertain for the trace test to decide".into())
        }
        None => Some(
            "the equations are singular, or too uncertain to follow, at part of the sample".into(),
        ),
    };
    let checked = found.iter().map(|found| found.rows.len()).sum();
    Ok(SampleDecomposition {
        components: order.iter().map(|&k| found[k].component.clone()).collect(),
        singular: (0..count).filter(is_singular).collect(),
        outliers,
        checked,
        inferred: labels.iter().flatten().count() - checked,
        labels: labels
            .iter()
            .map(|label| label.map(|k| places[k]))
            .collect(),
        paths: budget.spent,
        complete: reason.is_none(),
        reason,
        stopped,
    })
}
