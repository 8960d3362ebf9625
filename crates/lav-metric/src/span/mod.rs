//! The affine span of a wide sample (the linear span, if it is projective), and coordinates in it.
//!
//! Images, spectra and molecules have many columns and few directions. The coordinates here are
//! orthonormal, so distances, volumes and the level of the noise stay as they were, and all later
//! work costs what it would on a narrow table.

mod principal;
mod rank;

use lav_core::linalg::{self, Mat, MatRef};
use lav_core::{Control, PointCloud, Result, numeric};

use self::principal::Centred;
use self::rank::Fit;

/// Up to this many columns cost little, and are more telling than any other coordinates.
const NARROW: usize = 16;
/// Yet from this many on, they give way to a span of a third as many dimensions with a gap this wide.
const FEW: usize = 9;
const PLAIN: f64 = 100.0;

/// The spread along the thinnest axis, over that of the noise, at which a span ends sharply.
const SHARP: f64 = 10.0;

/// The points `origin` + `axes` · y, for all y.
#[derive(Debug, Clone)]
#[non_exhaustive]
pub struct Span {
    /// The sample in the coordinates y.
    pub points: PointCloud,
    /// The point of the span nearest to 0, so that a cone keeps its apex there.
    pub origin: Vec<f64>,
    /// An orthonormal column for each coordinate.
    pub axes: Mat<f64>,
    /// As many of the given columns as there are axes, ascending, which determine the others.
    pub columns: Vec<usize>,
    /// For each given column, the root mean square by which the points (unit vectors, if
    /// projective) miss the span.
    pub residuals: Vec<f64>,
    /// Whether the thinnest axis stands so far above the noise that no further one seems to hide.
    pub sharp: bool,
    rotated: bool,
}

impl Span {
    /// The span, if the table is wide and the points lie within their noise in at most half of its
    /// dimensions.
    pub fn find(cloud: &PointCloud, control: &Control) -> Result<Option<Self>> {
        if cloud.width() < FEW {
            return Ok(None);
        }
        let mut origin = match cloud.is_projective() {
            true => vec![0.0; cloud.width()],
            false => cloud.point(0).to_vec(),
        };
        let mut varies = vec![false; cloud.width()];
        for point in cloud.points() {
            for ((varies, x), first) in varies.iter_mut().zip(point).zip(&origin) {
                *varies |= x != first;
            }
        }
        let varying: Vec<usize> = (0..cloud.width()).filter(|&j| varies[j]).collect();
        let least = 1 + usize::from(cloud.is_projective());
        let is_worthwhile = |fit: &Fit| {
            let is_plain = 3 * fit.axes.ncols() <= varying.len() && fit.gap >= PLAIN;
            fit.axes.ncols() >= least && (varying.len() > NARROW || is_plain)
        };
        if varying.len() >= FEW {
            let table = Centred::new(cloud, &varying);
            if let Some(fit) = rank::fit(&table, control)?.filter(is_worthwhile) {
                (varying.iter().zip(&table.centre)).for_each(|(&j, &x)| origin[j] = x);
                return Self::rotated(cloud, &varying, origin, &fit).map(Some);
            }
        }
        (cloud.width() > NARROW && (least..=cloud.width() / 2).contains(&varying.len()))
            .then(|| Self::of_columns(cloud, varying, origin))
            .transpose()
    }

    /// The span in which all columns but these are constant.
    fn of_columns(cloud: &PointCloud, columns: Vec<usize>, mut origin: Vec<f64>) -> Result<Self> {
        columns.iter().for_each(|&j| origin[j] = 0.0);
        Ok(Self {
            points: select_columns(cloud, &columns)?,
            axes: Mat::from_fn(cloud.width(), columns.len(), |j, k| {
                f64::from(j == columns[k])
            }),
            origin,
            columns,
            residuals: vec![0.0; cloud.width()],
            sharp: true,
            rotated: false,
        })
    }

    /// The span of the principal axes through `centre`.
    fn rotated(cloud: &PointCloud, varying: &[usize], centre: Vec<f64>, fit: &Fit) -> Result<Self> {
        let (width, rank) = (cloud.width(), fit.axes.ncols());
        let (mut axes, mut residuals) = (Mat::zeros(width, rank), vec![0.0; width]);
        for (i, &j) in varying.iter().enumerate() {
            axes.row_mut(j).copy_from(fit.axes.row(i));
            residuals[j] = fit.residuals[i];
        }
        let mut origin = centre;
        for k in 0..rank {
            let axis = axes.col_as_slice(k);
            let along = numeric::dot(axis, &origin);
            (origin.iter_mut().zip(axis)).for_each(|(x, a)| *x -= along * a);
        }
        // With a point in each column, the product is stored as a cloud is.
        let given = MatRef::from_column_major_slice(cloud.as_flat(), width, cloud.len());
        let y = linalg::product(axes.transpose(), given);
        let flat = (0..cloud.len()).flat_map(|i| y.col_as_slice(i)).copied();
        let mut columns = linalg::pivoted_qr(axes.transpose()).1;
        columns.truncate(rank);
        columns.sort_unstable();
        Ok(Self {
            points: like(cloud, flat.collect(), rank)?,
            origin,
            axes,
            columns,
            residuals,
            sharp: fit.gap >= SHARP,
            rotated: true,
        })
    }

    /// Whether the axes are other than some of the given columns.
    pub fn is_rotated(&self) -> bool {
        self.rotated
    }

    /// The root mean square of the [`residuals`](Self::residuals).
    pub fn noise(&self) -> f64 {
        let normals = self.origin.len() - self.columns.len();
        numeric::norm(&self.residuals) / (normals as f64).sqrt()
    }

    /// The [`columns`](Self::columns) of the sample that this is the span of.
    pub fn chart(&self, cloud: &PointCloud) -> Result<PointCloud> {
        select_columns(cloud, &self.columns)
    }

    /// A vector of the span, in the given coordinates.
    pub fn lift_direction(&self, y: &[f64]) -> Vec<f64> {
        let entry = |j| (self.axes.row(j).iter().zip(y)).map(|(a, y)| a * y).sum();
        (0..self.origin.len()).map(entry).collect()
    }

    /// A point of the span, in the given coordinates.
    pub fn lift(&self, y: &[f64]) -> Vec<f64> {
        let mut point = self.lift_direction(y);
        (point.iter_mut().zip(&self.origin)).for_each(|(x, origin)| *x += origin);
        point
    }
}

fn select_columns(cloud: &PointCloud, columns: &[usize]) -> Result<PointCloud> {
    let entries = (cloud.points()).flat_map(|point| columns.iter().map(|&j| point[j]));
    let names = columns.iter().map(|&j| cloud.names()[j].clone());
    like(cloud, entries.collect(), columns.len())?.with_names(names.collect())
}

/// A cloud that is projective if `model` is.
fn like(model: &PointCloud, flat: Vec<f64>, width: usize) -> Result<PointCloud> {
    let cloud = PointCloud::from_flat(flat, width)?;
    match model.is_projective() {
        true => cloud.into_projective(),
        false => Ok(cloud),
    }
}
