//! `lav reach --points`: the empirical reach of a sample.

use lav_core::{PointCloud, Result};
use lav_poly::{Exact, System};
use lav_topo::{EmpiricalReach, Reach, TangentSpaces};
use serde::Serialize;

use crate::output::number;
use crate::output::object;
use crate::{Context, Output};

/// Noise below this share of the reach is rounding error, and not worth a line.
const NEGLIGIBLE: f64 = 1e-10;

#[derive(Serialize)]
struct Json<'a> {
    reach: f64,
    exact: bool,
    pair: Option<[usize; 2]>,
    pair_points: Option<[&'a [f64]; 2]>,
    pair_distance: Option<f64>,
    noise: f64,
    dimension: usize,
    points: usize,
    singular: usize,
}

pub(super) fn run(
    system: &System<Exact>,
    cloud: &PointCloud,
    dimension: Option<usize>,
    context: &Context,
) -> Result<Output> {
    let tangents = TangentSpaces::from_equations(&system.to_real()?, cloud, dimension)?;
    let estimator = EmpiricalReach::new().control(context.control.clone());
    let reach = estimator.fit(cloud, &tangents)?;
    let json = object(Json {
        reach: reach.reach,
        exact: false,
        pair: reach.pair.map(|(base, other)| [base, other]),
        pair_points: reach
            .pair
            .map(|(base, other)| [cloud.point(base), cloud.point(other)]),
        pair_distance: reach.distance,
        noise: reach.noise,
        dimension: tangents.dimension(),
        points: cloud.len(),
        singular: tangents.singular(),
    });
    Ok(Output::new(text(&reach, &tangents, cloud.len()), json))
}

fn text(reach: &Reach, tangents: &TangentSpaces, points: usize) -> String {
    let mut lines = match (reach.pair, reach.distance) {
        (Some((base, other)), Some(distance)) => vec![
            format!("Empirical reach  {}", number(reach.reach, 6)),
            format!(
                "Attained by      points {} and {}, which are {} apart",
                base + 1,
                other + 1,
                number(distance, 4)
            ),
        ],
        _ => vec!["Empirical reach  unbounded: no point leaves another's tangent space".into()],
    };
    lines.push(format!(
        "Sample           {points} points, tangent spaces of dimension {}",
        tangents.dimension()
    ));
    if reach.noise > NEGLIGIBLE * reach.reach {
        lines.push(format!(
            "Noise            points lie about {} from the variety, which is allowed for",
            number(reach.noise, 2)
        ));
    }
    lines.push(match tangents.singular() {
        0 => "This is an upper bound on the reach; it falls as the sample grows.".into(),
        count => {
            format!("The Jacobian loses rank at {count} of the points, so the reach may be 0.")
        }
    });
    lines.join("\n")
}
