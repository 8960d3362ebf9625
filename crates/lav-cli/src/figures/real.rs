//! Pictures of real geometry: samples, the reach, nearest points, offsets, evolutes and volume.

use std::f64::consts::TAU;

use lav_core::numeric::squared_distance;
use lav_core::{Control, PointCloud, Result};
use lav_homology::Homology;
use lav_plot::{Axis, Color, Dash, Figure, Mark, Marker, Panel};
use lav_real::{Nearest, PlaneCurve, Reach, RealVariety, Sampler, Volume};

use crate::output::number;

/// Enough points to show a shape.
const BACKDROP_POINTS: usize = 2500;
/// More segments than this hide the picture.
const MOST_SEGMENTS: usize = 2000;

/// A real variety as the background of a picture.
#[derive(Debug, Clone)]
pub struct Backdrop {
    names: Vec<String>,
    shape: Shape,
}

#[derive(Debug, Clone)]
enum Shape {
    Curve(PlaneCurve),
    Points(PointCloud),
}

impl Backdrop {
    /// A plane curve is traced and anything else is sampled; `None` if there are no real points.
    pub fn of(variety: &RealVariety, control: &Control) -> Result<Option<Self>> {
        let (names, part) = (
            variety.variables().to_vec(),
            variety.or_central_part(control)?,
        );
        let shape = if names.len() == 2 && variety.dimension() == 1 && !variety.is_projective() {
            Some(PlaneCurve::trace(&part, control)?)
                .filter(|curve| !curve.outline().is_empty())
                .map(Shape::Curve)
        } else {
            let sampler = Sampler::new()
                .max_paths(100 * BACKDROP_POINTS as u64)
                .control(control.clone());
            sampler
                .sample(&part, BACKDROP_POINTS)?
                .points
                .map(Shape::Points)
        };
        Ok(shape.map(|shape| Self { names, shape }))
    }

    fn mark(&self, view: View) -> Mark {
        match &self.shape {
            Shape::Curve(curve) => outline(curve),
            Shape::Points(cloud) => Mark::scatter(cloud.points().map(|p| view.of(p)))
                .color(Color::GREY)
                .opacity(0.5),
        }
    }
}

/// Two coordinates to look along.
#[derive(Clone, Copy)]
struct View([usize; 2]);

impl View {
    fn of(self, point: &[f64]) -> [f64; 2] {
        self.0.map(|i| point.get(i).copied().unwrap_or(0.0))
    }
}

/// The plane itself, or the three planes of the first three coordinates, each with its marks.
fn views(names: &[String], marks: impl Fn(View) -> Vec<Mark>) -> Figure {
    let planes: &[[usize; 2]] = if names.len() > 2 {
        &[[0, 1], [0, 2], [1, 2]]
    } else {
        &[[0, 1]]
    };
    let axis = |i: usize| {
        names
            .get(i)
            .map_or_else(|| Axis::default().no_ticks(), Axis::new)
    };
    let panel = |&[i, j]: &[usize; 2]| {
        Panel::new()
            .x(axis(i))
            .y(axis(j))
            .equal_aspect()
            .with_all(marks(View([i, j])))
    };
    let figure = Figure::grid(planes.iter().map(panel), 3);
    match names.len() {
        ..=3 => figure,
        width => figure.caption(format!("The first 3 of {width} coordinates.")),
    }
}

fn outline(curve: &PlaneCurve) -> Mark {
    Mark::line(curve.outline()).color(Color::BLACK)
}

/// A sample.
pub fn sample(cloud: &PointCloud, title: &str) -> Figure {
    let marks = |view: View| vec![Mark::scatter(cloud.points().map(|p| view.of(p)))];
    views(cloud.names(), marks).title(title.trim_end_matches('.'))
}

/// The variety with its bottlenecks, its sharpest bend and its singular points.
pub fn reach(backdrop: &Backdrop, reach: &Reach) -> Figure {
    let narrowest = reach.bottlenecks.first().map_or(0.0, |b| b.width);
    let marks = |view: View| {
        let chords = |narrow: bool| {
            let chosen = reach
                .bottlenecks
                .iter()
                .filter(|b| narrow == (b.width <= narrowest * (1.0 + 1e-6)));
            chosen
                .map(|b| [view.of(&b.ends[0]), view.of(&b.ends[1])])
                .collect::<Vec<_>>()
        };
        let (mut marks, wider) = (Vec::new(), chords(false));
        if !wider.is_empty() && matches!(backdrop.shape, Shape::Curve(_)) {
            marks.push(
                Mark::segments(wider)
                    .color(Color::SKY)
                    .size(0.7)
                    .opacity(0.7)
                    .label("other bottlenecks"),
            );
        }
        marks.push(backdrop.mark(view));
        if narrowest > 0.0 {
            marks.push(
                Mark::segments(chords(true))
                    .color(Color::BLUE)
                    .size(3.0)
                    .label("narrowest bottleneck"),
            );
        }
        if let Some(top) = reach.max_curvature.as_ref().filter(|top| top.value > 0.0) {
            marks.push(ring([view.of(&top.point)]).label("sharpest bend"));
        }
        if !reach.singular_points.is_empty() {
            marks.push(
                ring(reach.singular_points.iter().map(|p| view.of(p))).label("singular point"),
            );
        }
        marks
    };
    let relation = if reach.exact { "=" } else { "≤" };
    views(&backdrop.names, marks).title(format!("Reach {relation} {}", number(reach.value, 6)))
}

/// The variety with the critical points of a height, by index, and its singular points.
pub fn critical_points_of_height(backdrop: &Backdrop, found: &Homology) -> Figure {
    let top = found.critical_points.iter().map(|p| p.index).max();
    let marks = |view: View| {
        let mut marks = vec![backdrop.mark(view)];
        let colors = [Color::BLUE, Color::GREEN, Color::ORANGE, Color::PURPLE];
        for (index, color) in top
            .into_iter()
            .flat_map(|top| 0..=top)
            .zip(colors.iter().cycle())
        {
            let points = found.critical_points.iter().filter(|p| p.index == index);
            let mark = Mark::scatter(points.map(|p| view.of(&p.point)));
            marks.push(mark.color(*color).size(4.5).label(format!("index {index}")));
        }
        let singular = [&found.singular_points[..], &found.isolated_points].concat();
        if !singular.is_empty() {
            marks.push(ring(singular.iter().map(|p| view.of(p))).label("singular point"));
        }
        marks
    };
    let title = match &found.betti {
        Some(betti) => format!("Betti numbers {}", lav_learn::words::list(betti)),
        None => "Betti numbers undetermined".into(),
    };
    views(&backdrop.names, marks).title(title)
}

fn ring(points: impl IntoIterator<Item = [f64; 2]>) -> Mark {
    Mark::scatter(points)
        .marker(Marker::Ring)
        .color(Color::VERMILION)
        .size(7.0)
}

/// A point joined to the real critical points of its distance.
pub fn critical_points(backdrop: &Backdrop, from: &[f64], nearest: &Nearest) -> Figure {
    let marks = |view: View| {
        let (centre, foot) = (view.of(from), view.of(&nearest.point));
        let others = nearest.critical_points.iter().map(|p| [centre, view.of(p)]);
        let mut marks = vec![
            Mark::segments(others)
                .color(Color::SKY)
                .label("to critical points"),
            backdrop.mark(view),
            Mark::segments([[centre, foot]])
                .color(Color::VERMILION)
                .size(3.0)
                .label("to the nearest"),
            Mark::scatter([centre]).color(Color::BLUE).size(4.5),
        ];
        if matches!(backdrop.shape, Shape::Curve(_)) {
            let radius = squared_distance(&centre, &foot).sqrt();
            let rim = (0..=120).map(|i| (TAU * f64::from(i) / 120.0).sin_cos());
            let rim = rim.map(|(sin, cos)| [centre[0] + radius * cos, centre[1] + radius * sin]);
            marks.insert(
                0,
                Mark::line(rim)
                    .color(Color::GREY)
                    .dash(Dash::Dotted)
                    .size(1.0),
            );
        }
        marks
    };
    views(&backdrop.names, marks).title(format!(
        "Nearest point, at distance {}",
        number(nearest.distance, 6)
    ))
}

/// Points joined to where they were moved.
pub fn moves(backdrop: Option<&Backdrop>, from: &PointCloud, to: &PointCloud) -> Figure {
    let marks = |view: View| {
        let pairs = from
            .points()
            .zip(to.points())
            .map(|(a, b)| [view.of(a), view.of(b)]);
        let mut marks: Vec<_> = backdrop
            .map(|backdrop| backdrop.mark(view))
            .into_iter()
            .collect();
        marks.extend(
            (from.len() <= MOST_SEGMENTS)
                .then(|| Mark::segments(pairs).color(Color::GREY).size(0.7)),
        );
        marks.push(
            Mark::scatter(from.points().map(|p| view.of(p)))
                .series(1)
                .label("given"),
        );
        marks.push(
            Mark::scatter(to.points().map(|p| view.of(p)))
                .series(0)
                .label("on the variety"),
        );
        marks
    };
    views(to.names(), marks).title("Points moved onto the variety")
}

/// A plane curve with its offset.
pub fn offset(curve: &PlaneCurve, names: &[String], distance: f64) -> Figure {
    let offset = Mark::line(curve.offset(distance)).size(1.5).label("offset");
    let marks = [outline(curve).label("curve"), offset];
    views(names, |_| marks.to_vec()).title(format!("Offset at distance {distance}"))
}

/// A plane curve with its evolute, of which the part near the curve is shown.
pub fn evolute(curve: &PlaneCurve, names: &[String]) -> Figure {
    let evolute = Mark::line(curve.evolute())
        .color(Color::VERMILION)
        .size(1.5)
        .label("evolute");
    let marks = [outline(curve).label("curve"), evolute];
    views(names, |_| marks.to_vec()).title("Evolute")
}

/// The estimate of volume, called `measure`, as slices were added.
pub fn convergence(volume: &Volume, measure: &str) -> Figure {
    let last = [(volume.slices, volume.value, volume.standard_error)];
    let history = if volume.history.is_empty() {
        &last[..]
    } else {
        &volume.history
    };
    let band = |errors: f64| {
        Mark::line(
            history
                .iter()
                .map(|&(slices, value, error)| [slices as f64, value + errors * error]),
        )
    };
    let edge = |errors| {
        band(errors)
            .color(Color::SKY)
            .dash(Dash::Dashed)
            .size(1.5)
            .label("± 2 standard errors")
    };
    let panel = Panel::new()
        .x(Axis::new("slices").log())
        .y(measure.to_lowercase());
    let panel = panel
        .with(band(0.0).label("estimate"))
        .with_all([edge(2.0), edge(-2.0)]);
    Figure::new(panel).title(format!(
        "{measure} {} ± {}",
        number(volume.value, 5),
        number(volume.standard_error, 2)
    ))
}
