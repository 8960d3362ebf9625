//! From the generic member of a family to each row of values.

use lav_core::parallel::InParallel;
use lav_core::{Control, Result, ensure};
use lav_poly::{Coefficient, Complex64, System};

use super::generic::{GenericMember, Scaled};
use super::template::{Template, as_written};
use super::tuning::BATCH;
use crate::evaluator::Evaluator;
use crate::parameter::{Job, ParameterHomotopy};
use crate::points::times_power_of_two;
use crate::solve::{PathCounts, Solutions, Solver, present, settle_zeros, sort};
use crate::start::Start;
use crate::tracker::{Path, retrack};

/// A system with parameters, solved for generic values of them and ready to move to any others.
///
/// ```
/// use lav_homotopy::{Family, Solver};
/// use lav_poly::System;
///
/// // A line at height h meets the unit circle twice, touches it, or misses it.
/// let system = System::parse("x^2 + y^2 - 1\ny - h")?;
/// let heights = [[0.6], [1.0], [2.0]];
/// let family = Family::new(&Solver::new(), &system, &["h"], &heights)?;
/// assert_eq!(family.generic().count, 2);
/// let members = family.solve(&heights)?;
/// assert!(members.iter().map(|found| found.real().count()).eq([2, 1, 0]));
/// # Ok::<(), lav_core::Error>(())
/// ```
#[derive(Debug)]
pub struct Family {
    /// For the special members.
    solver: Solver,
    control: Control,
    template: Template,
    /// Whether its coefficients are real.
    real: bool,
    scaled: Scaled,
    generic: GenericMember,
    /// Nothing if every member must be solved on its own.
    starts: Option<Starts>,
}

#[derive(Debug)]
struct Starts {
    points: Vec<Vec<Complex64>>,
    homotopy: ParameterHomotopy,
    evaluator: Evaluator,
}

fn checked<'a>(rows: &'a [impl AsRef<[f64]>], template: &Template) -> Result<Vec<&'a [f64]>> {
    let rows: Vec<_> = rows.iter().map(AsRef::as_ref).collect();
    let names = template.parameters();
    for (row, number) in rows.iter().zip(1..) {
        ensure!(
            row.len() == names.len(),
            "row {number} has {} values, but the parameters are {}",
            row.len(),
            names.join(" ")
        );
        ensure!(
            row.iter().all(|value| value.is_finite()),
            "row {number} has a value that is not a finite number"
        );
    }
    Ok(rows)
}

impl Family {
    /// Solves the system for random values of the variables named as `parameters`, of about the sizes
    /// in the `typical` rows, which may be none. The solver's groups count the unknowns only.
    pub fn new<C: Coefficient>(
        solver: &Solver,
        system: &System<C>,
        parameters: &[impl AsRef<str>],
        typical: &[impl AsRef<[f64]>],
    ) -> Result<Self> {
        Self::resume(solver, system, parameters, typical, None)
    }

    /// The same, with the generic solutions from [`to_words`](Self::to_words) if those are given.
    #[doc(hidden)]
    pub fn resume<C: Coefficient>(
        solver: &Solver,
        system: &System<C>,
        parameters: &[impl AsRef<str>],
        typical: &[impl AsRef<[f64]>],
        words: Option<&[u64]>,
    ) -> Result<Self> {
        let template = Template::new(
            system,
            &parameters.iter().map(AsRef::as_ref).collect::<Vec<_>>(),
        )?;
        let rows = checked(typical, &template)?;
        Self::of(solver, template, &rows, words)
    }

    /// The generic solutions as plain words, for other processes; `None` unless they are all, and
    /// paths can start from them.
    #[doc(hidden)]
    pub fn to_words(&self) -> Option<Vec<u64>> {
        let starts = self.starts.as_ref().filter(|_| self.generic.complete)?;
        Some(self.generic.to_words(&starts.points))
    }

    fn of(
        solver: &Solver,
        template: Template,
        typical: &[&[f64]],
        words: Option<&[u64]>,
    ) -> Result<Self> {
        let scaled = Scaled::new(&template, solver, typical)?;
        let (generic, points) = match words {
            Some(words) => GenericMember::from_words(words, template.unknowns)?,
            None => scaled.solve(solver)?,
        };
        let (width, control) = (template.system.nvars(), &solver.options.control);
        let starts = points.map(|points| -> Result<_> {
            Ok(Starts {
                points,
                homotopy: ParameterHomotopy::from_terms(&scaled.polynomials, width)?
                    .control(control.clone()),
                evaluator: Evaluator::from_terms(&scaled.polynomials, width),
            })
        });
        // Special members are many and small: their progress is noise, and loops would gain nothing.
        let start = Some(solver.options.start).filter(|&start| start != Start::Monodromy);
        Ok(Self {
            solver: solver
                .clone()
                .control(control.with_progress(|_| ()))
                .start(start.unwrap_or_default()),
            control: control.clone(),
            real: template.system.to_rational().is_ok(),
            starts: starts.transpose()?,
            template,
            scaled,
            generic,
        })
    }

    /// The names of the unknowns, in the order of the coordinates.
    pub fn unknowns(&self) -> &[String] {
        &self.template.system.variables()[..self.template.unknowns]
    }

    /// What holds for almost all values.
    pub fn generic(&self) -> &GenericMember {
        &self.generic
    }

    /// The isolated solutions for each row of values. A value stands for the shortest decimal that
    /// reads back as it, so 0.1 is a tenth. The result for a row does not depend on the other rows.
    pub fn solve(&self, rows: &[impl AsRef<[f64]>]) -> Result<Vec<Solutions>> {
        self.solve_rows(&checked(rows, &self.template)?)
    }

    fn solve_rows(&self, rows: &[&[f64]]) -> Result<Vec<Solutions>> {
        let points = self
            .starts
            .as_ref()
            .map_or(&[][..], |starts| &starts.points);
        let mut all = Vec::with_capacity(rows.len());
        for batch in rows.chunks(BATCH.div_ceil(points.len().max(1))) {
            self.control
                .report("rows", all.len() as u64, rows.len() as u64);
            let scale = |(&value, &unit): (&f64, &f64)| times_power_of_two(value.into(), -unit);
            let ends: Vec<Vec<_>> = batch
                .iter()
                .map(|row| row.iter().zip(&self.scaled.units).map(scale).collect())
                .collect();
            let from = &self.scaled.generic;
            let jobs: Vec<_> = ends
                .iter()
                .flat_map(|to| points.iter().map(move |start| Job { start, from, to }))
                .collect();
            let tracked = self
                .starts
                .as_ref()
                .map(|starts| starts.homotopy.track(&jobs));
            let paths = tracked.transpose()?.unwrap_or_default();
            let member = |k: usize| {
                let own = k * points.len()..(k + 1) * points.len();
                self.member(batch[k], &jobs[own.clone()], paths[own].to_vec())
            };
            all.extend((0..batch.len()).par_map(member));
        }
        Ok(all)
    }

    /// One member, from its paths if they are plain, and else on its own.
    fn member(&self, row: &[f64], jobs: &[Job], paths: Vec<Path>) -> Solutions {
        let mut moved = self.moved(jobs, paths);
        if let Some(why) = self.control.stopped().filter(|_| !moved.complete) {
            (moved.stopped, moved.reason) = (Some(why), Some(why.to_string()));
        }
        let is_plain = self.starts.is_some() && moved.paths.failed == 0;
        if is_plain || moved.stopped.is_some() {
            return moved;
        }
        let values: Vec<_> = row.iter().map(|&value| as_written(value)).collect();
        match self.template.solve(&self.solver, &values) {
            Ok(found) => found,
            Err(error) => Solutions {
                reason: Some(format!(
                    "the values are special, and cannot be solved for on their own: {error}"
                )),
                ..moved
            },
        }
    }

    /// The plain ends of a member's paths. The others count as failed.
    fn moved(&self, jobs: &[Job], paths: Vec<Path>) -> Solutions {
        let empty = Solutions::empty(self.generic.start, self.solver.options.seed);
        let Some(Starts {
            homotopy,
            evaluator,
            ..
        }) = &self.starts
        else {
            return empty;
        };
        // The values were rounded too, so roots that this could merge count as merged.
        let widened = |mut paths: Vec<Path>| {
            (paths.iter_mut())
                .for_each(|path| path.accuracy = path.accuracy.max(f64::EPSILON * path.condition));
            paths
        };
        let mut paths = widened(paths);
        let retracked = retrack(&mut paths, |suspects, caution| {
            let again: Vec<_> = suspects.iter().map(|&i| jobs[i]).collect();
            widened(
                homotopy
                    .clone()
                    .caution(caution)
                    .track(&again)
                    .unwrap_or_default(),
            )
        });
        let plain = paths.into_iter().zip(jobs).filter_map(|(mut path, job)| {
            if !path.is_regular() {
                return None;
            }

            if !settle_zeros(
                &self.scaled.polynomials,
                self.real,
                &mut path.point,
                path.accuracy,
            ) {
                return None;
            }
            let residual = evaluator.residual(&[&path.point, job.to].concat());
            Some(present(&self.scaled.target, &path, false, residual))
        });
        let mut solutions: Vec<_> = plain.collect();
        sort(&mut solutions);
        let (total, regular) = (jobs.len(), solutions.len());
        Solutions {
            paths: PathCounts {
                total,
                tracked: total,
                regular,
                failed: total - regular,
                retracked,
                ..empty.paths
            },
            complete: self.generic.complete && regular == total,
            reason: self.generic.reason.clone(),
            solutions,
            ..empty
        }
    }
}
