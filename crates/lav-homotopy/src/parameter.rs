//! Parameter homotopies: F(x; t·p₁ + (1 − t)·p₀) = 0 from t = 1 to t = 0.
//!
//! If one end of the segment is a generic complex point, no two paths meet on the way (Morgan and
//! Sommese, *Coefficient-Parameter Polynomial Continuation*).

use std::sync::Arc;

use lav_core::{Control, Result, ensure};
use lav_poly::{Coefficient, Complex64, System};

use crate::program::{Compiler, Program, Term, terms_of};
use crate::tracker::{Departure, Path, Settings, Tracker, retrack};

/// One path to track: a solution at the parameters `from`, to be carried to the parameters `to`.
#[derive(Debug, Clone, Copy)]
pub struct Job<'a> {
    /// A solution at `from`, or a point from which Newton's method finds one.
    pub start: &'a [Complex64],
    /// The parameters at the start.
    pub from: &'a [Complex64],
    /// The parameters at the target.
    pub to: &'a [Complex64],
}

/// A family of square systems, compiled once, whose solutions can be carried between parameters.
///
/// ```
/// use lav_homotopy::{Job, ParameterHomotopy};
/// use lav_poly::{Complex64, System};
///
/// let roots = ParameterHomotopy::new(&System::parse("variables: x p\nx^2 - p")?, 1)?;
/// let start = Complex64::new(1.0, 1.0);
/// let job = Job { start: &[start], from: &[start * start], to: &[9.0.into()] };
/// let paths = roots.track(&[job])?;
/// assert!(paths[0].is_regular() && (paths[0].point[0] - 3.0).norm() < 1e-12);
/// # Ok::<(), lav_core::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct ParameterHomotopy {
    program: Arc<Program>,
    settings: Settings,
    control: Control,
}

impl ParameterHomotopy {
    /// The family whose first `unknowns` variables are unknowns and whose others are parameters.
    /// There must be one equation per unknown.
    pub fn new<C: Coefficient>(system: &System<C>, unknowns: usize) -> Result<Self> {
        let polynomials: Vec<_> = system.polynomials().iter().map(terms_of).collect();
        Self::compile(&polynomials, system.nvars(), unknowns, None)
    }

    /// The family whose i-th equation is Σⱼ `rows[i][j]`·fⱼ, one per unknown. The sums are not
    /// expanded, and zeros in `rows` cost nothing.
    pub fn combined<C: Coefficient>(
        system: &System<C>,
        unknowns: usize,
        rows: &[Vec<Complex64>],
    ) -> Result<Self> {
        let polynomials: Vec<_> = system.polynomials().iter().map(terms_of).collect();
        Self::compile(&polynomials, system.nvars(), unknowns, Some(rows))
    }

    /// The square family of these polynomials in `nvars` variables.
    pub(crate) fn from_terms(polynomials: &[Vec<Term>], nvars: usize) -> Result<Self> {
        Self::compile(polynomials, nvars, polynomials.len(), None)
    }

    fn compile(
        polynomials: &[Vec<Term>],
        nvars: usize,
        unknowns: usize,
        rows: Option<&[Vec<Complex64>]>,
    ) -> Result<Self> {
        ensure!(
            (1..=nvars).contains(&unknowns),
            "the number of unknowns must be between 1 and the {nvars} variables, but is {unknowns}"
        );
        let equations = rows.map_or(polynomials.len(), <[_]>::len);
        ensure!(
            equations == unknowns,
            "a parameter homotopy needs one equation per unknown, but has {equations} for {unknowns}"
        );
        let mut compiler = Compiler::new(unknowns, nvars - unknowns, 1);
        let mut values: Vec<_> = polynomials
            .iter()
            .map(|terms| compiler.polynomial(terms))
            .collect();
        if let Some(rows) = rows {
            for (i, row) in rows.iter().enumerate() {
                check(row, values.len(), format_args!("row {}", i + 1))?;
            }
            values = rows
                .iter()
                .map(|row| compiler.combination(row, &values))
                .collect();
        }
        Ok(Self {
            program: Arc::new(compiler.finish(values)),
            settings: Settings::default(),
            control: Control::new(),
        })
    }

    /// Whether to resolve singular and infinite endpoints. Without it (the default) such paths fail.
    #[must_use]
    pub fn endgame(mut self, endgame: bool) -> Self {
        self.settings.endgame = endgame;
        self
    }

    /// Halves the steps this many times; 0 by default. For tracking doubtful paths again.
    #[must_use]
    pub fn caution(mut self, level: u32) -> Self {
        self.settings.caution = level;
        self
    }

    /// The handle through which tracking can be stopped.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// The number of unknowns.
    pub fn unknowns(&self) -> usize {
        self.program.unknowns
    }

    /// The number of parameters.
    pub fn parameters(&self) -> usize {
        self.program.parameters
    }

    /// Tracks the jobs, eight at a time on each thread, and returns their paths in order. A path
    /// does not depend on the other jobs.
    pub fn track(&self, jobs: &[Job]) -> Result<Vec<Path>> {
        for (i, job) in jobs.iter().enumerate() {
            check(
                job.start,
                self.unknowns(),
                format_args!("the start of path {}", i + 1),
            )?;
            for end in [job.from, job.to] {
                check(
                    end,
                    self.parameters(),
                    format_args!("a parameter vector of path {}", i + 1),
                )?;
            }
        }
        Ok(self.run(jobs, self.settings.caution))
    }

    /// Tracks distinct solutions from one parameter vector to another. Paths that fail or merge are
    /// tracked again with more caution, so the regular endpoints returned are distinct.
    pub fn track_distinct(
        &self,
        starts: &[Vec<Complex64>],
        from: &[Complex64],
        to: &[Complex64],
    ) -> Result<Vec<Path>> {
        let jobs: Vec<_> = starts.iter().map(|start| Job { start, from, to }).collect();
        let mut paths = self.track(&jobs)?;
        retrack(&mut paths, |suspects, caution| {
            let again: Vec<_> = suspects.iter().map(|&i| jobs[i]).collect();
            self.run(&again, self.settings.caution.saturating_add(caution))
        });
        Ok(paths)
    }

    fn run(&self, jobs: &[Job], caution: u32) -> Vec<Path> {
        let tracker = Tracker {
            program: &self.program,
            settings: Settings {
                caution,
                ..self.settings
            },
            control: &self.control,
        };
        let departures = |index: usize, departure: &mut Departure| {
            let Job { start, from, to } = jobs[index];
            departure.point.copy_from_slice(start);
            departure.base.copy_from_slice(to);
            for (k, slope) in departure.slope.iter_mut().enumerate() {
                *slope = from[k] - to[k];
            }
        };
        tracker.track(jobs.len(), &departures, &|| ())
    }
}

fn check(vector: &[Complex64], length: usize, what: std::fmt::Arguments) -> Result<()> {
    ensure!(
        vector.len() == length,
        "{what} has {} entries, but needs {length}",
        vector.len()
    );
    Ok(())
}
