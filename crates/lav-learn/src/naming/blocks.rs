//! Names on a subset of the columns, and in other coordinates.
//!
//! Columns that share no equation are independent, so the variety is a product, and each factor
//! is looked up alone: first up to the order of its columns, then up to a linear map.

use lav_core::{Control, PointCloud, Result, Seed};
use lav_poly::{Polynomial, System, Tangents};

use super::{Learned, Match, Naming, identify, linear};
use crate::columns::{columns_of, projected, restricted};

/// The Jacobian's rank is a median, which this many points settle.
const JACOBIAN_POINTS: usize = 64;
/// The most factors that are looked up, widest first.
const MOST_FACTORS: usize = 4;
/// The most points that a name is confirmed on.
pub(crate) const LOOSE_POINTS: usize = 1000;

/// The sets of columns that equations tie together, each with its equations, widest first.
fn factors(generators: &[Polynomial]) -> Vec<(Vec<usize>, Vec<&Polynomial>)> {
    let mut factors: Vec<(Vec<usize>, Vec<&Polynomial>)> = Vec::new();
    for f in generators {
        let own = columns_of([f]);
        let (mut columns, mut equations) = (own.clone(), Vec::new());
        for (others, theirs) in factors.extract_if(.., |factor| {
            own.iter().any(|j| factor.0.binary_search(j).is_ok())
        }) {
            columns.extend(others);
            equations.extend(theirs);
        }
        columns.sort_unstable();
        columns.dedup();
        equations.push(f);
        factors.push((columns, equations));
    }
    factors.retain(|factor| factor.1.iter().any(|f| f.degree() > 1));
    factors.sort_by_key(|factor| std::cmp::Reverse(factor.0.len()));
    factors
}

/// Confirmed names for the factors of a sample that [`identify`] could not name as a whole.
pub(crate) fn identify_loosely(
    cloud: &PointCloud,
    learned: &Learned<'_>,
    seed: Seed,
    control: &Control,
) -> Result<Naming> {
    let (cloud, mut naming) = (cloud.subsample(LOOSE_POINTS, seed), Naming::default());
    let factors = factors(learned.generators.polynomials());
    for (columns, equations) in factors.iter().take(MOST_FACTORS) {
        let mut part = projected(&cloud, columns)?;
        if cloud.is_projective() {
            // Rows that vanish in these columns lie on the vertex of a cone, and say nothing.
            let rows: Vec<_> = (0..part.len())
                .filter(|&i| part.point(i).iter().any(|&x| x != 0.0))
                .collect();
            let Ok(points) = part.select(&rows).and_then(PointCloud::into_projective) else {
                continue;
            };
            part = points;
        }
        let equations = equations.iter().map(|f| restricted(f, columns));
        let system = System::new(part.names().to_vec(), equations.collect())?;
        let free = cloud.width() - columns.len();
        let alone = system.polynomials().len() == learned.generators.polynomials().len();
        // A trajectory fills only a part of the zero set, which is what has the name.
        let of_zeros = Tangents::new(&system, &part.subsample(JACOBIAN_POINTS, seed))?.dimension();
        let dimension = Some(of_zeros);
        let fills = alone && learned.dimension == Some(of_zeros + free);
        let degree = learned.degree.filter(|_| fills);
        let learned = Learned {
            generators: &system,
            noise: learned.noise,
            dimension,
            degree,
        };
        let mut found = if free > 0 {
            identify(&part, &learned, control)?
        } else {
            Naming::default()
        };
        if !found.matches.iter().any(Match::is_confirmed) {
            found = linear::identify(&part, &learned, seed, control)?;
        }
        let place = |found: Match| Match {
            columns: (free > 0).then(|| columns.clone()),
            ..found
        };
        naming.matches.extend(found.matches.into_iter().map(place));
        naming.unfinished.extend(found.unfinished);
    }
    Ok(naming)
}
