//! Taking a set of paths to their verdicts, within a budget of counted work.
//!
//! All descend to a common radius, landing on a simple root if they can, and then loop there. Those
//! whose loop encloses another singularity go on to the square of that radius.

use lav_core::Control;
use lav_core::parallel::InParallel;
use lav_poly::Complex64;

use super::endgame::{Cycle, Limit, Outcome, circle, samples_per_turn};
use super::homotopy::Homotopy;
use super::newton::{Corrector, price};
use super::path::{Position, simple_root};
use super::tuning::{
    CORRECTION, CYCLE_SHARE, FIRST_RADIUS, LAST_RADIUS, NOISE_BITS, TYPICAL_EVALUATIONS,
};
use super::vector::{exactly, weight};
use crate::big::Big;

/// A point near a path, and its τ.
pub(crate) struct Departure {
    pub point: Vec<Complex64>,
    pub tau: f64,
}

pub(crate) struct Resolver<'a> {
    pub homotopy: &'a Homotopy,
    pub control: &'a Control,
    /// The bits to which a verdict must hold.
    pub depth: f64,
    /// Each level halves the steps.
    pub caution: u32,
    /// Whether no root is multiple, so that only a path that grows needs a loop.
    pub all_simple: bool,
    /// The work left, in products of short numbers.
    pub budget: f64,
}

impl Resolver<'_> {
    /// Whether the budget might suffice for so many paths.
    pub(crate) fn affords(&self, paths: usize) -> bool {
        paths as f64 * TYPICAL_EVALUATIONS * self.homotopy.newton_cost() * price(self.depth)
            <= self.budget
    }

    /// The simple root that a double approximates, if there is one.
    pub(crate) fn refine(&self, point: &[Complex64]) -> Option<Limit> {
        let corrector = &mut Corrector::new(self.homotopy, f64::INFINITY, self.control);
        corrector.set_bits(self.depth);
        let rough = corrector.settle(&exactly(point), &Big::default(), 4.0 * CORRECTION)?;
        let reach = rough.error + NOISE_BITS;
        simple_root(corrector, &rough.x, rough.condition, reach, self.depth).map(Limit::from)
    }

    /// Does a job for each item, with equal shares of the budget, so that threads change nothing.
    fn share<T: Send, R: Send>(
        &mut self,
        items: Vec<T>,
        job: impl Fn(&mut Corrector, T) -> R + Sync,
    ) -> Vec<R> {
        let allowance = self.budget / items.len() as f64;
        let (results, work): (Vec<_>, Vec<_>) = (items.into_iter())
            .par_map(|item| {
                let mut corrector = Corrector::new(self.homotopy, allowance, self.control);
                (job(&mut corrector, item), corrector.work)
            })
            .unzip();
        self.budget -= work.iter().sum::<f64>();
        results
    }

    /// What becomes of each path; one without a departure fails.
    pub(crate) fn resolve(&mut self, departures: &[Option<Departure>]) -> Vec<Outcome> {
        let mut outcomes = vec![Outcome::Failed; departures.len()];
        let (caution, depth) = (self.caution, self.depth);
        let placed = self.share(
            departures.iter().enumerate().collect(),
            |corrector, (k, departure)| {
                let Departure { point, tau } = departure.as_ref()?;
                let tau = Big::new(tau.into(), 0);
                Some((
                    k,
                    Position::near(corrector, &exactly(point), &tau, caution)?,
                ))
            },
        );
        let mut open: Vec<_> = placed.into_iter().flatten().collect();
        let mut radius = FIRST_RADIUS;
        while !open.is_empty() && radius >= LAST_RADIUS {
            let done = (departures.len() - open.len()) as u64;
            self.control
                .report("raising the precision", done, departures.len() as u64);
            let descended = self.share(std::mem::take(&mut open), |corrector, (k, position)| {
                (k, descend(corrector, position, radius, depth))
            });
            for (k, result) in descended {
                match result {
                    Ok(position) => open.push((k, position)),
                    Err(outcome) => outcomes[k] = outcome,
                }
            }
            if let Some(per_turn) = samples_per_turn(radius, depth) {
                open = self.circle_all(open, per_turn, &mut outcomes);
            }
            radius *= 2;
        }
        outcomes
    }

    /// Loops once for each cycle among the paths, and returns those that remain open.
    fn circle_all(
        &mut self,
        mut waiting: Vec<(usize, Position)>,
        per_turn: usize,
        outcomes: &mut [Outcome],
    ) -> Vec<(usize, Position)> {
        let depth = self.depth;
        let mut open: Vec<_> = waiting
            .extract_if(.., |(_, position)| self.all_simple && !position.grows())
            .collect();
        while !waiting.is_empty() {
            let leaders: Vec<_> = waiting.iter().step_by(CYCLE_SHARE).collect();
            let cycles = self.share(leaders, |corrector, (k, position)| {
                // A loop that fails may succeed further down.
                let alone = || Cycle {
                    sheets: vec![position.x.clone()],
                    outcome: None,
                };
                (
                    *k,
                    circle(corrector, position, per_turn, depth).unwrap_or_else(alone),
                )
            });
            for (leader, cycle) in &cycles {
                for sheet in &cycle.sheets {
                    let mut members = waiting.extract_if(.., |(k, position)| {
                        is_at(position, sheet)
                            || k == leader && std::ptr::eq(sheet, &cycle.sheets[0])
                    });
                    match (members.next(), members.count(), &cycle.outcome) {
                        (Some((k, _)), 0, Some(outcome)) => outcomes[k] = outcome.clone(),
                        (Some(member), 0, None) => open.push(member),
                        // Of paths on one sheet some have jumped, and all stay failed.
                        _ => {}
                    }
                }
            }
        }
        open
    }
}

fn is_at(position: &Position, sheet: &[Big]) -> bool {
    let agrees = |(x, y): (&Big, &Big)| {
        (x - y).rough_log() as f64 <= weight(x) + position.error + NOISE_BITS
    };
    position.x.iter().zip(sheet).all(agrees)
}

/// The path at τ = 2^`radius`, unless it ends before.
fn descend(
    corrector: &mut Corrector,
    mut position: Position,
    radius: isize,
    depth: f64,
) -> Result<Position, Outcome> {
    let goal = Big::power_of_two(radius as f64);
    loop {
        let arrived = position
            .toward(corrector, &goal, 0.0)
            .ok_or(Outcome::Failed)?;
        if let Some(root) = position.land(corrector, depth) {
            return Err(Outcome::Finite(root.into()));
        }
        if arrived {
            return Ok(position);
        }
    }
}
