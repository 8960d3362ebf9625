//! Pictures of what `lav learn` found.

use lav_core::linalg::{self, Mat};
use lav_core::{PointCloud, numeric};
use lav_learn::Findings;
use lav_plot::{Color, Figure, Mark, Marker, Panel};

/// More points than this would only blacken the picture.
const MOST_POINTS: usize = 3000;

/// The points by component beside the barcode.
pub fn overview(cloud: &PointCloud, found: &Findings) -> Figure {
    let panels = views(cloud, found)
        .into_iter()
        .take(1)
        .chain(barcode(found));
    Figure::grid(panels, 2)
}

/// The barcode that the homology was read from.
pub fn barcode(found: &Findings) -> Option<Panel> {
    let homology = found.topology.as_ref()?;
    Some(super::topology::barcode(
        homology.barcode.as_ref()?,
        Some(&homology.reading),
    ))
}

/// The points coloured by component: in their own plane, or along their first principal axes.
pub fn views(cloud: &PointCloud, found: &Findings) -> Vec<Panel> {
    let shown: Vec<_> = (0..cloud.len())
        .step_by(cloud.len().div_ceil(MOST_POINTS))
        .collect();
    let (coordinates, axes) = coordinates(cloud, &shown);
    let planes = [[0, 1], [0, 2]].into_iter().take(axes.len().max(2) - 1);
    let view = |plane: [usize; 2]| {
        let scatter = |wanted: &dyn Fn(usize) -> bool| {
            let members = (0..shown.len()).filter(|&k| wanted(shown[k]));
            let at = |k, axis| {
                if axis < axes.len() {
                    coordinates[(k, axis)]
                } else {
                    0.0
                }
            };
            let points: Vec<_> = members.map(|k| plane.map(|axis| at(k, axis))).collect();
            (!points.is_empty()).then(|| Mark::scatter(points))
        };
        let components = found.components.value.iter().flatten().enumerate();
        let coloured = components.filter_map(|(label, c)| {
            let name = format!("component {label}: {c}");
            Some(
                scatter(&|i| found.labels[i] == Some(label))?
                    .series(label)
                    .label(name),
            )
        });
        let unplaced = scatter(&|i| found.labels[i].is_none());
        let singular = scatter(&|i| found.singular.binary_search(&i).is_ok());
        let [x, y] = plane.map(|axis| axes.get(axis).cloned().unwrap_or_default());
        let panel = (Panel::new().title("The sample").x(x).y(y).equal_aspect())
            .with_all(unplaced.map(|mark| mark.color(Color::GREY).label("component not known")))
            .with_all(coloured)
            .with_all(singular.map(|mark| {
                mark.color(Color::BLACK)
                    .marker(Marker::Ring)
                    .label("near the singular locus")
            }));
        if shown.len() < cloud.len() {
            panel.note(format!(
                "{} of {} points are shown.",
                shown.len(),
                cloud.len()
            ))
        } else {
            panel
        }
    };
    planes.map(view).collect()
}

/// Up to three coordinates for each listed point, and their names.
fn coordinates(cloud: &PointCloud, shown: &[usize]) -> (Mat<f64>, Vec<String>) {
    let width = cloud.width();
    let lengths: Vec<_> = (shown.iter())
        .map(|&i| {
            if cloud.is_projective() {
                numeric::norm(cloud.point(i))
            } else {
                1.0
            }
        })
        .collect();
    let mut points = Mat::from_fn(shown.len(), width, |k, j| {
        cloud.point(shown[k])[j] / lengths[k]
    });
    if width <= 3 && !cloud.is_projective() {
        return (points, cloud.names().to_vec());
    }
    if !cloud.is_projective() {
        for j in 0..width {
            let mean = points.col(j).sum() / shown.len() as f64;
            points.col_mut(j).iter_mut().for_each(|x| *x -= mean);
        }
    }
    let axes =
        linalg::thin_svd(points.as_ref()).map_or_else(|_| Mat::identity(width, width), |svd| svd.v);
    // A projective point is seen from the first axis, on the side that faces it.
    let first = usize::from(cloud.is_projective());
    let count = (axes.ncols() - first).min(3);
    let along = linalg::product(points.as_ref(), axes.subcols(0, first + count));
    let side = |k| {
        if cloud.is_projective() {
            f64::signum(along[(k, 0)])
        } else {
            1.0
        }
    };
    let names = (1..=count).map(|axis| format!("principal axis {}", axis + first));
    (
        Mat::from_fn(shown.len(), count, |k, j| side(k) * along[(k, first + j)]),
        names.collect(),
    )
}
