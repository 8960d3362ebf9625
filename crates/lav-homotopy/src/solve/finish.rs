//! From tracked paths to the result, and why it is not complete if it is not.

use lav_core::parallel::InParallel;
use lav_core::{Result, ensure};

use super::endpoints::{Endpoint, Verdict};
use super::examine::vanishes;
use super::ledger::Ledger;
use super::plan::{Options, Plan};
use super::present::{present, present_precise, sort, with_digits};
use super::result::{PathCounts, Solution, Solutions};
use super::tuning::{RESTART_PATHS, RESTARTS};
use super::verify::{Audit, verify};
use crate::precise::shadow;
use crate::tracker::{Path, PathStatus, retrack};

impl Plan {
    /// Retracks and classifies, given all paths in order.
    pub fn finish(&self, paths: Vec<Path>) -> Result<Solutions> {
        ensure!(
            paths.len() == self.paths(),
            "the system has {} paths, but {} were given",
            self.paths(),
            paths.len()
        );
        let fits = |path: &Path| !path.is_finite() || path.point.len() == self.target.unknowns;
        ensure!(paths.iter().all(fits), "the paths belong to another system");
        let mut best = self.conclude(paths);
        for restart in 0..RESTARTS {
            if best.paths.failed == 0
                || best.paths.total > RESTART_PATHS
                || self.target.exact.is_some()
            {
                break;
            }
            let seed = self.options.seed.derive("restart").nth(restart);
            let Ok(plan) = Self::new(
                &Options {
                    seed,
                    ..self.options.clone()
                },
                self.target.clone(),
            ) else {
                break;
            };
            let mut other = plan.conclude(plan.track(0..plan.paths()));
            if other.stopped.is_none() && other.paths.failed < best.paths.failed {
                (other.seed, other.paths.retracked) = (best.seed, other.paths.total);
                best = other;
            }
        }
        Ok(best)
    }

    fn conclude(&self, mut paths: Vec<Path>) -> Solutions {
        let retracked = retrack(&mut paths, |suspects, caution| {
            self.track_indices(suspects, caution)
        });
        let mut ledger = Ledger::new(self, paths);
        let audit = verify(&mut ledger);
        ledger.examine();
        ledger.cross_check();
        let paths = PathCounts {
            retracked,
            ..counts(&ledger, &audit)
        };
        let reason = reason(&ledger, &audit, &paths);
        let (target, options) = (&self.target, &self.options);
        let is_near_miss = |e: &&Endpoint| {
            let path = &ledger.paths[e.paths[0]];
            e.verdict == Some(Verdict::Extraneous)
                && e.precise.is_some()
                && path.is_regular()
                && vanishes(target, &ledger.evaluator, path)
        };
        Solutions {
            solutions: list(&ledger, true),
            non_isolated: list(&ledger, false),
            undecided: ledger
                .endpoints
                .iter()
                .any(|e| e.verdict == Some(Verdict::Undecided)),
            paths,
            underdetermined: !target.is_contradictory() && target.is_underdetermined(),
            complete: reason.is_none(),
            stopped: options.control.stopped().filter(|_| reason.is_some()),
            reason,
            exact_count: ledger.count.total(),
            near_misses: ledger.endpoints.iter().filter(is_near_miss).count(),
            start: self
                .homotopy
                .as_ref()
                .map_or(options.start, |(start, _)| start.kind()),
            seed: options.seed,
        }
    }
}

fn counts(ledger: &Ledger, audit: &Audit) -> PathCounts {
    let count = |status| ledger.with_status(status).count();
    let mut counts = PathCounts {
        total: ledger.paths.len(),
        tracked: ledger.paths.len() - count(PathStatus::Stopped),
        diverged: count(PathStatus::Diverged),
        failed: count(PathStatus::Failed),
        precise: ledger.outcomes.len(),
        ..PathCounts::default()
    };
    for endpoint in &ledger.endpoints {
        *match endpoint.verdict {
            Some(Verdict::Extraneous) => &mut counts.extraneous,
            Some(Verdict::Unresolved) => &mut counts.failed,
            _ if endpoint.singular => &mut counts.singular,
            _ => &mut counts.regular,
        } += endpoint.paths.len();
    }
    // With all solutions found, the other paths have nowhere else to go.
    if audit.agrees {
        let overdetermined = ledger.plan.target.is_overdetermined();
        *if overdetermined {
            &mut counts.extraneous
        } else {
            &mut counts.diverged
        } += std::mem::take(&mut counts.failed);
    }
    counts
}

fn reason(ledger: &Ledger, audit: &Audit, paths: &PathCounts) -> Option<String> {
    let plan = ledger.plan;
    let trace_passed = plan
        .homotopy
        .as_ref()
        .and_then(|(start, _)| start.trace_passed());
    let is_long = !plan.target.is_short();
    let found: usize = ledger.multiplicities().sum();
    let of_paths = |count: usize| format!("{count} of {} paths", paths.total);
    let doubt = match ledger.count.total() {
        _ if audit.agrees => return None,
        Some(total) if total == found && audit.unchecked == 0 => {
            Some("a multiple solution is a cluster that could not be resolved".into())
        }
        Some(total) if total != found => Some(format!(
            "the equations have {total} solutions with multiplicity, but {found} were found"
        )),
        None if audit.missed_simple.is_some() => audit.missed_simple.map(|exact| {
            format!(
                "the equations have {exact} simple solutions, but {} were found",
                ledger.simple()
            )
        }),
        None if paths.failed > 0 => Some(format!(
            "{} failed, which may hide as many solutions (another seed may help)",
            of_paths(paths.failed)
        )),
        _ if audit.unchecked > 0 => Some(format!(
            "{} seem to diverge or to end at singular points, but coefficients this long can feign that, and they are too many to check",
            of_paths(audit.unchecked)
        )),
        None if ledger
            .endpoints
            .iter()
            .any(|e| e.verdict == Some(Verdict::Undecided)) =>
        {
            Some("a solution of very high multiplicity could not be shown to be isolated".into())
        }
        None if trace_passed == Some(false) => {
            Some("monodromy ended before the trace test passed".into())
        }
        None if trace_passed.is_some() && is_long => Some(
            "coefficients this long allow huge solutions, which the trace test cannot see".into(),
        ),
        _ => None,
    };
    // A stop may also have cut the verification short.
    match plan.options.control.stopped() {
        Some(why)
            if doubt.is_some() || paths.tracked < paths.total || plan.target.exact.is_some() =>
        {
            Some(format!("{why} after {}", of_paths(paths.tracked)))
        }
        _ if paths.tracked < paths.total => {
            Some(format!("only {} were tracked", of_paths(paths.tracked)))
        }
        _ => doubt,
    }
}

/// The isolated solutions, or the others.
fn list(ledger: &Ledger, isolated: bool) -> Vec<Solution> {
    let (target, evaluator, paths) = (&ledger.plan.target, &ledger.evaluator, &ledger.paths);
    let listed = ledger
        .endpoints
        .iter()
        .par_map(|endpoint| {
            let multiplicity = match endpoint.verdict? {
                Verdict::Isolated(multiplicity) if isolated => multiplicity,
                Verdict::NotIsolated | Verdict::Undecided if !isolated => endpoint.paths.len(),
                _ => return None,
            };
            let path = &paths[endpoint.paths[0]];
            let (solution, point) = match &endpoint.precise {
                Some(limit) => {
                    present_precise(target, limit, evaluator.residual(&shadow(&limit.point)))
                }
                None => (
                    present(
                        target,
                        path,
                        endpoint.singular,
                        evaluator.residual(&path.point),
                    ),
                    Vec::new(),
                ),
            };
            Some((
                Solution {
                    multiplicity,
                    ..solution
                },
                point,
            ))
        })
        .flatten();
    let (double, precise): (Vec<_>, Vec<_>) = listed
        .collect::<Vec<_>>()
        .into_iter()
        .partition(|pair| pair.1.is_empty());
    let mut solutions = with_digits(precise);
    solutions.extend(double.into_iter().map(|pair| pair.0));
    sort(&mut solutions);
    solutions
}
