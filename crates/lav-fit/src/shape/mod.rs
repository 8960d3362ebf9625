//! Lines, planes, conics, quadrics and tori, in any position and inside any affine subspace.
//!
//! `forms` lists the shapes and `posed` places one in space. `guess` starts each fit, `choose`
//! takes the most special shape that is not refuted, and `describe` puts it into numbers.

mod choose;
mod describe;
mod forms;
mod guess;
mod posed;
mod span;
mod tolerances;

use lav_core::columns::SPACE;
use lav_core::{Control, PointCloud, Result, ensure};
use lav_poly::Polynomial;

use crate::rows::Rows;
use crate::{Deviations, Estimate, Quality};
use choose::Chooser;
pub use forms::Kind;
use span::Narrowing;
use tolerances::{BEYOND, LEAST_KEPT, MOST_WORK, RESOLVED, ROWS_TO_SEE_PATTERNS, THIN, TRIAL_ROWS};

/// Wider tables are narrowed to their first principal axes, with equal errors in all cells.
const MOST_COLUMNS: usize = crate::principal::NARROW;

/// A classical shape that fits the points.
#[derive(Debug, Clone, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Shape {
    /// Its name.
    pub kind: Kind,
    /// Whether two of its axes have the same radius by construction.
    pub of_revolution: bool,
    /// The centre, the apex of a cone or the vertex of a paraboloid. Along a line, a plane or the
    /// axis of a cylinder, it is the place nearest to the mean of the points.
    pub centre: Vec<Estimate>,
    /// The radius, or the semi-axes. For a torus those of the ring and of the tube; for a parabola
    /// or a paraboloid, the radii of curvature at the vertex.
    pub radii: Vec<Estimate>,
    /// For a cone, the angles between its axis and its side, in degrees.
    pub half_angles: Vec<Estimate>,
    /// Orthonormal directions that span the shape. First comes the axis of a cylinder, a cone, a
    /// paraboloid or a torus; then the direction of each radius.
    pub axes: Vec<Vec<f64>>,
    /// The standard error of each direction, in radians.
    pub axis_errors: Vec<f64>,
    /// The direction across the span of the axes, if there is just one.
    pub normal: Option<Vec<f64>>,
    /// Its standard error, in radians.
    pub normal_error: Option<f64>,
    /// For an ellipse or an ellipsoid in at most 12 columns, the symmetric matrix M for which
    /// M(x − centre) has length 1.
    pub to_sphere: Option<Vec<Vec<Estimate>>>,
    /// The length or area of the whole shape, if it is compact and smooth.
    pub volume: Option<Estimate>,
    /// Its reach, on the same condition.
    pub reach: Option<Estimate>,
    /// The scatter, and whether the rows are correlated.
    #[cfg_attr(feature = "serde", serde(flatten))]
    pub quality: Quality,
    /// Its equations, if there are at most 12 columns.
    #[cfg_attr(feature = "serde", serde(skip))]
    pub equations: Vec<Polynomial>,
}

/// Finds the classical shape of a sample.
///
/// ```
/// use lav_fit::{Kind, ShapeFinder};
///
/// let point = |i: i32| [3.0 * f64::from(i).cos(), 3.0 * f64::from(i).sin(), f64::from(i % 7)];
/// let cloud = lav_core::PointCloud::from_rows(&(0..100).map(point).collect::<Vec<_>>())?;
/// let shape = ShapeFinder::new().fit(&cloud, 2)?.expect("it has a name");
/// assert_eq!(shape.kind, Kind::Cylinder);
/// assert!((shape.radii[0].value - 3.0).abs() < 1e-12);
/// # Ok::<(), lav_core::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
pub struct ShapeFinder {
    deviations: Deviations,
    degree: Option<usize>,
    control: Control,
}

impl ShapeFinder {
    /// Equal errors in all cells, and an unknown degree.
    pub fn new() -> Self {
        Self::default()
    }

    /// The errors of the cells, relative to one another.
    #[must_use]
    pub fn deviations(mut self, deviations: Deviations) -> Self {
        self.deviations = deviations;
        self
    }

    /// The degree of the variety, on which the finder then relies. If it is unknown, a shape is
    /// accepted only if it leaves no pattern in the residuals.
    #[must_use]
    pub fn degree(mut self, degree: Option<usize>) -> Self {
        self.degree = degree;
        self
    }

    /// Cancellation.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// The most special shape of this dimension that the points do not refute, if there is one.
    pub fn fit(&self, cloud: &PointCloud, dimension: usize) -> Result<Option<Shape>> {
        ensure!(
            !cloud.is_projective(),
            "shapes need affine points, but these are projective"
        );
        cloud.require_spread()?;
        let n = cloud.width();
        let span = dimension + usize::from(self.degree != Some(1));
        let is_blind = self.degree.is_none() && cloud.len() < ROWS_TO_SEE_PATTERNS;
        if !(1..n).contains(&dimension)
            || span > posed::MOST_SPAN
            || cloud.len() <= span
            || is_blind
        {
            return Ok(None);
        }
        let rows = Rows::new(cloud, &self.deviations, &(0..n).collect::<Vec<_>>())?
            .thinned((MOST_WORK / (n * n)).max(LEAST_KEPT));
        // Beyond space a fit that leads nowhere is dear, so a few rows are asked first.
        let is_dear = (SPACE + 1..=MOST_COLUMNS).contains(&n) && rows.len() > 2 * TRIAL_ROWS;
        if is_dear
            && self
                .fit_rows(rows.thinned(TRIAL_ROWS), dimension, span)?
                .is_none()
        {
            return Ok(None);
        }
        self.fit_rows(rows, dimension, span)
    }

    fn fit_rows(&self, rows: Rows, dimension: usize, span: usize) -> Result<Option<Shape>> {
        let (wide, rows) = match rows.width > MOST_COLUMNS {
            true => Narrowing::new(&rows, span).map(|(wide, rows)| (Some(wide), rows))?,
            false => (None, rows),
        };
        let (frame, variances) = span::principal_frame(&rows)?;
        let beyond: f64 = variances.iter().skip(span).sum();
        if !frame.unit.is_normal() || beyond.sqrt() > BEYOND * frame.unit {
            return Ok(None);
        }
        let chooser = Chooser::new(&rows, &frame, self.degree.is_none(), &self.control);
        for degree in self.degree.map_or(vec![1, 2, 4], |degree| vec![degree]) {
            let solution = match (degree, dimension) {
                (1, _) => chooser.flat(dimension)?,
                (2, _) => chooser.quadric(span)?,
                (4, 2) => chooser.torus()?,
                _ => None,
            };
            let Some(solution) = solution else { continue };
            let Some(form) = solution.model.form() else {
                continue;
            };
            let shape = describe::shape(&solution, form, wide.as_ref());
            let scatter = solution.quality.scatter;
            let is_resolved = |r: &Estimate| r.value > RESOLVED * r.standard_error.max(scatter);
            let is_plain = !solution.patchy && scatter < THIN * frame.unit;
            if shape.radii.iter().all(is_resolved) && (self.degree.is_some() || is_plain) {
                return Ok(Some(shape));
            }
        }
        Ok(None)
    }
}
