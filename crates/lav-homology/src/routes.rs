//! Which route answers, and how far it is trusted.

use lav_core::words::counted;
use lav_core::{Control, Error, Result, Seed};
use lav_real::morse::{Count, Numbers, Stratum, standard_errors};

use crate::heights::{Verdict, verdict};
use crate::persistence::Task;
use crate::result::{CriticalPoint, Homology, Method, Status, list};
use crate::thresholds::NEGLIGIBLE_NECK;

/// Where the equations come from.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Source {
    Given,
    /// They were learned from a sample, and their coefficients are exact.
    Learned,
    Fitted,
}

pub(crate) struct Problem<'a> {
    /// By falling dimension; at least one.
    pub strata: &'a [Stratum],
    pub source: Source,
    /// Whether the real points are compact or cut by a ball, so that they can be sampled.
    pub finite: bool,
    pub max_paths: u64,
    /// Whether to sample where critical points bound nothing.
    pub blind_sampling: bool,
    pub seed: Seed,
    pub control: &'a Control,
}

impl Problem<'_> {
    pub(crate) fn solve(&self) -> Result<Homology> {
        let mut found = Homology {
            status: Status::Supported,
            ..Homology::default()
        };
        let mut total = Some(Numbers::known(&[], true));
        for stratum in self.strata {
            let seed = self.seed.nth(stratum.dimension() as u64);
            let verdict = verdict(stratum, self.max_paths, seed, self.control)?;
            let numbers = self.record(stratum.dimension(), verdict, &mut found);
            total = total.zip(numbers).map(|(mut total, part)| {
                total.add(&part);
                total
            });
        }
        // Components of different dimensions can meet only in singular points.
        let smooth = found.singular_points.is_empty();
        let total = total.filter(|_| smooth || self.strata.len() == 1);
        if let Some(total) = &total {
            found.betti = total.betti();
            found.euler_characteristic = Some(total.euler_characteristic);
            (found.bounds, found.closed) = (Some(total.bounds.clone()), Some(total.closed));
            found.method = Some(match self.strata[0].dimension() {
                1 => Method::Graph,
                _ if smooth => Method::Morse,
                _ => Method::LevelSets,
            });
        }
        let may_sample = total.is_some() || self.blind_sampling;
        if found.betti.is_none() && found.stopped.is_none() && may_sample {
            self.sample(total.as_ref(), &mut found)?;
        }
        if found.betti.is_none() {
            (found.status, found.method) = (Status::Undetermined, None);
        }
        Ok(found)
    }

    /// Puts what the heights show of one stratum into the result, and returns its numbers.
    fn record(&self, dimension: usize, verdict: Verdict, found: &mut Homology) -> Option<Numbers> {
        found.paths.tracked += verdict.paths.tracked;
        found.paths.failed += verdict.paths.failed;
        found.stopped = found.stopped.or(verdict.stopped);
        let Some(count) = verdict.count else {
            found.evidence.extend(verdict.doubt);
            return None;
        };
        if count.numbers.is_some() {
            let place = match self.strata.len() {
                1 => String::new(),
                _ => format!("in dimension {dimension}, "),
            };
            found
                .evidence
                .push(place + &describe(dimension, &count, verdict.agreeing));
        } else {
            let why = "the variety is singular in a way that critical points do not resolve";
            found.evidence.push(why.into());
        }
        verdict.doubt.into_iter().for_each(|why| found.doubt(why));
        self.weigh_singularities(&count, found);
        let critical = count.critical_points.into_iter();
        (found.critical_points)
            .extend(critical.map(|(index, point)| CriticalPoint { index, point }));
        found.singular_points.extend(count.singularities.points);
        found.isolated_points.extend(count.singularities.isolated);
        count.numbers
    }

    fn weigh_singularities(&self, count: &Count, found: &mut Homology) {
        let singular = &count.singularities;
        if !singular.isolated.is_empty() {
            let points = counted(singular.isolated.len(), "isolated real point");
            found.evidence.push(match self.source {
                Source::Given => format!("the count includes {points}"),
                _ => format!("the count leaves out {points} of the equations"),
            });
        }
        if singular.confirmed {
            if self.source == Source::Fitted {
                found.evidence.push(format!(
                    "no equations within {} standard errors of these have another topology",
                    standard_errors()
                ));
            }
            return;
        }
        let width = singular.width;
        found.resolution = Some(found.resolution.map_or(width, |known| known.max(width)));
        let cause = match self.source {
            Source::Fitted => "the errors of their coefficients",
            _ => "rounding",
        };
        let remark = format!(
            "the equations are singular to within {cause}, and are read so; a neck or gap there \
             narrower than about {width:.0e} would change the numbers"
        );
        if self.source != Source::Given && singular.relative_width <= NEGLIGIBLE_NECK.get() {
            found.evidence.push(remark);
        } else {
            found.doubt(remark);
        }
    }

    /// The general route, where critical points leave the numbers open.
    fn sample(&self, morse: Option<&Numbers>, found: &mut Homology) -> Result<()> {
        if let Some(numbers) = morse {
            let ranges: Vec<_> = (numbers.bounds.iter())
                .map(|&[low, high]| match low == high {
                    true => low.to_string(),
                    false => format!("{low}–{high}"),
                })
                .collect();
            found
                .evidence
                .push(format!("they bound the numbers by {}", ranges.join(", ")));
        }
        if !morse.map_or(self.finite, |numbers| self.finite || numbers.closed) {
            let why = "the variety is unbounded, so it cannot be sampled; give a radius";
            found.evidence.push(why.into());
            return Ok(());
        }
        let critical = found.critical_points.iter().map(|critical| &critical.point);
        let starts = critical.chain(&found.singular_points).cloned().collect();
        let task = Task {
            strata: self.strata,
            starts,
            morse,
            seed: self.seed,
            control: self.control,
        };
        let reading = match task.read() {
            Ok(reading) => reading,
            Err(error @ Error::Invalid(_)) => return Err(error),
            Err(error) => {
                if let Error::Stopped(why) = error {
                    found.stopped = Some(why);
                }
                found.evidence.push(error.to_string());
                return Ok(());
            }
        };
        let [least, most] = reading.spacings;
        found.evidence.push(format!(
            "persistence of {} points, {least:.2} to {most:.2} apart as the local feature size asks, gives {}",
            reading.points,
            list(&reading.betti)
        ));
        if !reading.resolved {
            found.resolution = Some(4.0 * least);
            found.doubt(format!(
                "holes and gaps narrower than about {:.2} are not seen",
                4.0 * least
            ));
        } else if morse.is_none() && self.source == Source::Given {
            found.doubt("without critical points, a small component may be missing");
        } else if morse.is_none() && self.source == Source::Fitted {
            found.doubt("without critical points, the errors of the fit are not ruled harmless");
        }
        if !reading.confirmed {
            found.doubt("no second sample confirms it");
        }
        found.euler_characteristic =
            Some(Numbers::known(&reading.betti, true).euler_characteristic);
        (found.method, found.closed) = (Some(Method::Persistence), Some(!reading.cut));
        found.betti = Some(reading.betti);
        Ok(())
    }
}

fn describe(dimension: usize, count: &Count, agreeing: usize) -> String {
    let of_index = |k| count.critical_points.iter().filter(|p| p.0 == k).count();
    let singular = count.singularities.points.len();
    let what = match dimension {
        0 => counted(of_index(0), "real solution"),
        1 if singular > 0 => format!(
            "the graph on {} of a height and {}",
            counted(count.critical_points.len(), "critical point"),
            counted(singular, "singular point")
        ),
        1 => format!(
            "the graph on {} of a height",
            counted(count.critical_points.len(), "critical point")
        ),
        _ if singular > 0 => {
            "the surface is singular; the critical points of a height on two level sets beside it"
                .into()
        }
        _ => format!(
            "a height has {} critical points of index 0 to {dimension}",
            list(&(0..=dimension).map(of_index).collect::<Vec<_>>())
        ),
    };
    match agreeing {
        ..=1 => what,
        _ => format!("{what}; {agreeing} independent heights agree"),
    }
}
