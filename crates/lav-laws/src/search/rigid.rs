//! Points in space that keep their distance, as the markers on a body or the atoms of a bond do.
//!
//! The names tell which columns are the coordinates of one point. Such a law has ten terms, of which
//! no few come near it, so no stepwise search finds it; but it has only one number to fit.

use lav_core::numeric;
use lav_core::sort::Arrange;
use lav_poly::Polynomial;

use crate::columns::data::Data;
use crate::columns::rows::Rows;
use crate::fit::model::ROUNDING_SLACK;
use crate::fit::terms::Terms;
use crate::judge::accepted::Accepted;
use crate::judge::limits::{RIGID_SCATTER, RIGID_TURNING};
use crate::search::dense;
use crate::statistics::{mean, successive_independence};

const AXES: [char; 3] = ['x', 'y', 'z'];
const FEWEST_ROWS: usize = 20;
const MOST_ROWS: usize = 2000;

/// Two points, each as three variables, and their distance in the table's units.
pub(crate) struct Rigid {
    pub(crate) ends: [[usize; 3]; 2],
    pub(crate) length: f64,
    pub(crate) scatter: f64,
    pub(crate) standard_error: f64,
    /// Whether the printed digits explain the scatter.
    pub(crate) within_errors: bool,
}

impl Rigid {
    /// |p − q|² − d², the ends being these of `width` variables.
    pub(crate) fn polynomial(&self, width: usize, place: impl Fn(usize) -> usize) -> Polynomial {
        let variable = |j: usize| Polynomial::variable(width, place(j));
        let squares =
            (0..3).map(|a| (&variable(self.ends[0][a]) - &variable(self.ends[1][a])).pow(2));
        squares.fold(
            Polynomial::constant(width, -self.length.powi(2)),
            |sum, square| &sum + &square,
        )
    }
}

/// Three columns in a row whose names differ only by x, y and z.
fn points(names: &[&str]) -> Vec<[usize; 3]> {
    let is_point = |three: &[&str]| {
        let [x, y, z] = [0, 1, 2].map(|a| three[a].to_lowercase());
        let renamed = |at: usize, axis: char| format!("{}{axis}{}", &x[..at], &x[at + 1..]);
        (x.match_indices(AXES[0]))
            .any(|(at, _)| renamed(at, AXES[1]) == y && renamed(at, AXES[2]) == z)
    };
    let starts = names
        .windows(3)
        .enumerate()
        .filter(|(_, three)| is_point(three));
    starts.map(|(j, _)| [j, j + 1, j + 2]).collect()
}

fn between(data: &Data, ends: [[usize; 3]; 2]) -> Option<Rigid> {
    let rows = Rows::distinct(data, ends.as_flattened(), MOST_ROWS);
    let n = Some(rows.len()).filter(|&n| n >= FEWEST_ROWS)?;
    let cell = |i: usize, j: usize| rows.cell(i, j) * rows.variable(j).scale;
    let offsets: Vec<_> = (0..n)
        .map(|i| [0, 1, 2].map(|a| cell(i, a) - cell(i, a + 3)))
        .collect();
    let centre = [0, 1, 2].map(|a| mean(offsets.iter().map(|offset| offset[a])));
    let turning = mean(
        offsets
            .iter()
            .map(|offset| numeric::squared_distance(offset, &centre)),
    )
    .sqrt();
    let length = mean(offsets.iter().map(|offset| numeric::norm(offset)));
    let misses: Vec<_> = offsets
        .iter()
        .map(|offset| numeric::norm(offset) - length)
        .collect();
    let scatter = mean(misses.iter().map(|miss| miss * miss)).sqrt();
    let unit = |i: usize| mean((0..6).map(|j| (rows.unit(i, j) * rows.variable(j).scale).powi(2)));
    let rounding = (mean((0..n).map(unit)) / 6.0).sqrt();
    (scatter < RIGID_SCATTER.get() * length && scatter < RIGID_TURNING.get() * turning).then(|| {
        Rigid {
            ends,
            length,
            scatter,
            standard_error: scatter / (n as f64 * successive_independence(&misses)).sqrt(),
            within_errors: scatter <= ROUNDING_SLACK * rounding,
        }
    })
}

/// Accepts the steadiest distances that do not follow from the laws before them.
pub(crate) fn accept(data: &Data, names: &[&str], accepted: &mut Accepted) -> Vec<Rigid> {
    let points = points(names);
    let pairs = (0..points.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
    let mut found: Vec<_> = pairs
        .filter_map(|(a, b)| between(data, [points[a], points[b]]))
        .collect();
    found.arrange_by(|a, b| (a.scatter / a.length).total_cmp(&(b.scatter / b.length)));
    found.retain(|rigid| {
        let variables = rigid.ends.as_flattened();
        let own = rigid.polynomial(6, |j| variables.partition_point(|&k| k < j));
        dense::assume(
            data,
            Terms::of_polynomial(&own, variables, data).iter(),
            accepted,
        ) == 1
    });
    found.arrange_by_key(|rigid| rigid.ends);
    found
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn points_are_told_by_their_names() {
        let names = [
            "t", "hex_x", "hex_y", "hex_z", "X1", "Y1", "Z1", "x2", "y2", "z3",
        ];
        assert_eq!(points(&names), [[1, 2, 3], [4, 5, 6]]);
    }
}
