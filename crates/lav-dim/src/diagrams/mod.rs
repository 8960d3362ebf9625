//! Dimension diagrams: the six estimators of section 3 of the paper, as functions of ε.

mod anova;
mod balls;
mod boxes;
mod chart;
mod clusters;
#[cfg(feature = "serde")]
mod keyed;
mod shells;

use lav_core::sort::Arrange;
use lav_core::{PointCloud, Result, ensure};
use lav_metric::Space;

use self::chart::Chart;
use self::shells::Rims;
use crate::Method;
use crate::{Estimator, order};

/// More would be finer than any plot, and each costs a pass over the points.
const MOST_TICKS: usize = 1000;

/// An estimate at each ε; `None` where the formula is undefined.
type Curve = Vec<Option<f64>>;

/// Dimension estimates as functions of the scaled distance ε.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Diagrams {
    /// Evenly spaced in (0, 1].
    pub epsilon: Vec<f64>,
    /// Each method that was asked for, with its estimate at each ε; `None` where it is undefined.
    #[cfg_attr(
        feature = "serde",
        serde(rename = "diagrams", serialize_with = "keyed::curves")
    )]
    pub curves: Vec<(Method, Vec<Option<f64>>)>,
    /// The distance that ε = 1 stands for, in the units of the data; NaN if time ran out first.
    pub diameter: f64,
    /// Whether the diameter is proven; see [`Space::diameter_is_exact`].
    pub diameter_is_exact: bool,
    /// The number of centres behind CorrSum and MLE, if they were sampled.
    pub sampled_centres: Option<usize>,
    /// The number of centres behind ANOVA, and of neighbours of each, if they were sampled.
    #[cfg_attr(feature = "serde", serde(serialize_with = "keyed::angles"))]
    pub sampled_angles: Option<(usize, usize)>,
    /// The random form ℓ whose patch ℓ = 1 served NPCA and BoxCounting in projective space.
    pub patch: Option<Vec<f64>>,
    /// The dimension of the span of a wide sample, if its coordinates were used.
    pub span: Option<usize>,
    /// The curves that a time limit left undefined, in a [partial](Estimator::partial) result.
    pub unfinished: Vec<Method>,
}

impl Diagrams {
    /// The curve of one method, if it was asked for.
    pub fn curve(&self, method: Method) -> Option<&[Option<f64>]> {
        self.curves
            .iter()
            .find(|(m, _)| *m == method)
            .map(|(_, curve)| &curve[..])
    }
}

/// A weighted mean of those local estimates that are defined.
#[derive(Debug, Clone, Copy, Default)]
struct Mean {
    sum: f64,
    weight: f64,
}

impl Mean {
    fn add(&mut self, value: Option<f64>, weight: f64) {
        if let Some(value) = value {
            self.sum += weight * value;
            self.weight += weight;
        }
    }

    fn merge(&mut self, other: Self) {
        self.sum += other.sum;
        self.weight += other.weight;
    }

    fn value(self) -> Option<f64> {
        (self.weight > 0.0).then(|| self.sum / self.weight)
    }
}

impl Estimator {
    /// The dimension diagrams of the sample. An error unless there are two different points.
    pub fn diagrams(&self, cloud: &PointCloud) -> Result<Diagrams> {
        diagrams(self, cloud)
    }
}

fn diagrams(estimator: &Estimator, cloud: &PointCloud) -> Result<Diagrams> {
    let ticks = estimator.ticks;
    ensure!(
        (2..=MOST_TICKS).contains(&ticks),
        "the number of ticks is {ticks}; it must be from 2 to {MOST_TICKS}"
    );
    cloud.require_spread()?;
    let mut diagrams = Diagrams {
        epsilon: (1..=ticks).map(|t| t as f64 / ticks as f64).collect(),
        curves: Vec::new(),
        diameter: f64::NAN,
        diameter_is_exact: false,
        sampled_centres: None,
        sampled_angles: None,
        patch: None,
        span: None,
        unfinished: Vec::new(),
    };
    estimator.in_time(add_curves(estimator, cloud, &mut diagrams))?;
    (diagrams.curves).retain(|(method, _)| estimator.methods.contains(method));
    for &method in Method::ALL {
        if estimator.methods.contains(&method) && diagrams.curve(method).is_none() {
            diagrams.unfinished.push(method);
            diagrams.curves.push((method, vec![None; ticks]));
        }
    }
    diagrams
        .curves
        .arrange_by_key(|&(method, _)| method as usize);
    Ok(diagrams)
}

/// The cheaper curves come first, so that a time limit leaves the most.
fn add_curves(estimator: &Estimator, cloud: &PointCloud, diagrams: &mut Diagrams) -> Result<()> {
    let Estimator { seed, control, .. } = estimator;
    let span = match estimator.exact {
        true => None,
        false => estimator.span(cloud)?,
    };
    diagrams.span = span.as_ref().map(|span| span.points.space_dim());
    let narrow = span.as_ref().map(|span| padded(&span.points)).transpose()?;
    let cloud = narrow.as_ref().unwrap_or(cloud);
    control.check()?;
    let space = {
        let mut shuffled = order::canonical(&Space::new(cloud));
        order::shuffle(&mut shuffled, &mut seed.derive("diagrams").stream(0));
        control.check()?;
        Space::new(&cloud.select(&shuffled)?)
            .control(control.clone())
            .scaled()?
    };
    (diagrams.diameter, diagrams.diameter_is_exact) = (space.scale(), space.diameter_is_exact()?);
    let chart = Chart::new(&space, seed.derive("patch"));
    diagrams.patch = chart.form().map(|form| match &span {
        Some(span) => span.lift_direction(form),
        None => form.to_vec(),
    });
    let wants = |methods: &[Method]| methods.iter().any(|m| estimator.methods.contains(m));
    if wants(&[Method::BoxCounting]) {
        let curve = boxes::curve(&space, &chart, &diagrams.epsilon, control)?;
        diagrams.curves.push((Method::BoxCounting, curve));
    }
    let rims = Rims::new(&space, estimator.ticks, order::coincidence(&space));
    if wants(&[Method::CorrSum, Method::Mle]) {
        balls::add_curves(estimator, &space, &rims, diagrams)?;
    }
    if wants(&[Method::Anova]) {
        anova::add_curve(estimator, &space, &rims, diagrams)?;
    }
    if wants(&[Method::PhCurve, Method::Npca]) {
        clusters::add_curves(estimator, &space, &chart, diagrams)?;
    }
    Ok(())
}

/// The points with a last coordinate 0. It stands for all that their span leaves out, so that NPCA
/// still sees the gap at the end of the span.
fn padded(cloud: &PointCloud) -> Result<PointCloud> {
    let flat = cloud.points().flat_map(|point| point.iter().chain(&[0.0]));
    let padded = PointCloud::from_flat(flat.copied().collect(), cloud.width() + 1)?;
    match cloud.is_projective() {
        true => padded.into_projective(),
        false => Ok(padded),
    }
}
