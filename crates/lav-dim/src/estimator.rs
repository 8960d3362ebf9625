//! The options of a dimension estimate.

use lav_core::{Control, Error, PointCloud, Result, Seed, Stop};
use lav_metric::Span;

use crate::Method;

/// Estimates dimension. The vote and the diagrams are separate calls; neither pays for the other.
#[derive(Debug, Clone)]
#[must_use]
pub struct Estimator {
    pub(crate) seed: Seed,
    pub(crate) control: Control,
    pub(crate) per_point: bool,
    pub(crate) methods: Vec<Method>,
    pub(crate) ticks: usize,
    pub(crate) exact: bool,
    partial: bool,
}

impl Default for Estimator {
    fn default() -> Self {
        Self {
            seed: Seed::default(),
            control: Control::new(),
            per_point: false,
            methods: Method::ALL.to_vec(),
            ticks: 25,
            exact: false,
            partial: false,
        }
    }
}

impl Estimator {
    /// The default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// The source of all subsamples.
    pub fn seed(mut self, seed: impl Into<Seed>) -> Self {
        self.seed = seed.into();
        self
    }

    /// Lets the work be stopped, and report its progress.
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// Whether the vote also gives the dimension at every point. Off by default.
    pub fn per_point(mut self, per_point: bool) -> Self {
        self.per_point = per_point;
        self
    }

    /// Which diagrams to compute. All six by default.
    pub fn methods(mut self, methods: &[Method]) -> Self {
        self.methods = methods.to_vec();
        self
    }

    /// The number of values of ε in a diagram, from 2 to 1,000. The default is 25.
    pub fn ticks(mut self, ticks: usize) -> Self {
        self.ticks = ticks;
        self
    }

    /// Whether diagrams use every pair and every angle, at quadratic and cubic cost. By default
    /// ANOVA samples above 256 points, and CorrSum and MLE above 12,000, and a wide sample is taken
    /// in the coordinates of its affine span.
    pub fn exact(mut self, exact: bool) -> Self {
        self.exact = exact;
        self
    }

    /// Whether a time limit in the control ends with what is finished, rather than with an error:
    /// an undetermined vote, and diagrams that list their [`unfinished`](crate::Diagrams::unfinished) curves.
    pub fn partial(mut self, partial: bool) -> Self {
        self.partial = partial;
        self
    }

    /// `None` for work that ran out of time, if a partial result will do.
    pub(crate) fn in_time<T>(&self, result: Result<T>) -> Result<Option<T>> {
        match result {
            Err(Error::Stopped(Stop::TimeLimit)) if self.partial => Ok(None),
            result => result.map(Some),
        }
    }

    /// The span of a wide sample, if what it leaves out is clearly noise.
    pub(crate) fn span(&self, cloud: &PointCloud) -> Result<Option<Span>> {
        Ok(Span::find(cloud, &self.control)?.filter(|span| span.sharp))
    }
}
