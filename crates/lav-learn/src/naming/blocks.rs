//! Names on a subset of the columns, and in other coordinates.
//!
//! Columns that share no equation are independent, so the variety is a product, and each factor
//! is looked up alone: first up to the order of its columns, then up to a linear map.

use lav_core::sort::Arrange;
use lav_core::{Control, PointCloud, Result, Seed};
use lav_poly::{Polynomial, System, Tangents};

use super::{Learned, Match, Naming, identify, linear};
use crate::columns::{columns_of, projected, restricted};

/// The Jacobian's rank is a median, which this many points settle.
const JACOBIAN_POINTS: usize = 64;
/// Each point costs the cube of the width, so beyond a hundred columns there are fewer.
const JACOBIAN_WORK: usize = JACOBIAN_POINTS * 100 * 100 * 100;
/// The most factors that are looked up, widest first.
const MOST_FACTORS: usize = 4;
/// The most points that a name is confirmed on.
pub(crate) const LOOSE_POINTS: usize = 1000;

/// Columns, and the equations among them.
type Factor<'a> = (Vec<usize>, Vec<&'a Polynomial>);

/// The sets of columns that equations tie together, each with its equations, widest first.
fn factors(generators: &[Polynomial]) -> Vec<Factor<'_>> {
    let mut factors: Vec<Factor<'_>> = Vec::new();
    for f in generators {
        let own = columns_of([f]);
        let (mut columns, mut equations) = (own.clone(), Vec::new());
        for (others, theirs) in factors.extract_if(.., |factor| {
            own.iter().any(|j| factor.0.binary_search(j).is_ok())
        }) {
            columns.extend(others);
            equations.extend(theirs);
        }
        columns.arrange();
        columns.dedup();
        equations.push(f);
        factors.push((columns, equations));
    }
    factors.retain(|factor| factor.1.iter().any(|f| f.degree() > 1));
    factors.arrange_by_key(|factor| std::cmp::Reverse(factor.0.len()));
    factors
}

/// The part of a factor that most of its equations lie within, if that is not the whole.
/// A few long equations, whose small terms may be noise, then cannot hide a name on fewer columns.
fn core<'a>((columns, equations): &Factor<'a>) -> Option<Factor<'a>> {
    let mut short = equations.clone();
    short.arrange_by_key(|f| f.terms().len());
    let within = |count: usize| columns_of(short[..count].iter().copied());
    // The columns of the shortest half, and then every equation that keeps to them.
    let own = within(short.len().div_ceil(2));
    let keeps = |f: &&Polynomial| columns_of([*f]).iter().all(|j| own.contains(j));
    let inside: Vec<_> = equations.iter().copied().filter(keeps).collect();
    (own.len() < columns.len() && 2 * inside.len() > equations.len()).then_some((own, inside))
}

/// How a name is sought.
#[derive(Clone, Copy, PartialEq)]
enum UpTo {
    Labelling,
    LinearMap,
}

/// The confirmed name of the points in the columns of one factor.
fn identify_factor(
    (columns, equations): &Factor<'_>,
    up_to: UpTo,
    (cloud, learned): (&PointCloud, &Learned<'_>),
    seed: Seed,
    control: &Control,
) -> Result<Naming> {
    let mut part = projected(cloud, columns)?;
    if cloud.is_projective() {
        // Rows that vanish in these columns lie on the vertex of a cone, and say nothing.
        let rows: Vec<_> = (0..part.len())
            .filter(|&i| part.point(i).iter().any(|&x| x != 0.0))
            .collect();
        let Ok(points) = part.select(&rows).and_then(PointCloud::into_projective) else {
            return Ok(Naming::default());
        };
        part = points;
    }
    let own = equations.iter().map(|f| restricted(f, columns));
    let system = System::new(part.names().to_vec(), own.collect())?;
    let free = cloud.width() - columns.len();
    let is_all = equations.len() == learned.generators.polynomials().len();
    let of_sample = (learned.dimension.filter(|_| is_all)).and_then(|d| d.checked_sub(free));
    // A trajectory fills only a part of the zero set, which is then what has the name.
    let probes = (JACOBIAN_WORK / columns.len().pow(3)).clamp(3, JACOBIAN_POINTS);
    let of_zeros = Tangents::new(&system, &part.subsample(probes, seed))?.dimension();
    let readings = [
        of_sample.map(|dimension| (dimension, learned.degree)),
        (of_sample != Some(of_zeros)).then_some((of_zeros, None)),
    ];
    let mut naming = Naming::default();
    for (dimension, degree) in readings.into_iter().flatten() {
        let learned = Learned {
            generators: &system,
            noise: learned.noise,
            dimension: Some(dimension),
            degree,
        };
        let found = match up_to {
            UpTo::Labelling => identify(&part, &learned, control)?,
            UpTo::LinearMap => linear::identify(&part, &learned, seed, control)?,
        };
        naming.unfinished.extend(found.unfinished);
        let placed = |name: Match| Match {
            columns: (free > 0).then(|| columns.clone()),
            ..name
        };
        let confirmed = found.matches.into_iter().filter(Match::is_confirmed);
        naming.matches.extend(confirmed.map(placed));
        if !naming.matches.is_empty() {
            naming.unfinished.clear();
            break;
        }
    }
    Ok(naming)
}

/// Confirmed names for the factors of a sample that [`identify`] could not name as a whole.
pub(crate) fn identify_loosely(
    cloud: &PointCloud,
    learned: &Learned<'_>,
    seed: Seed,
    control: &Control,
) -> Result<Naming> {
    let (cloud, mut naming) = (cloud.subsample(LOOSE_POINTS, seed), Naming::default());
    for factor in factors(learned.generators.polynomials())
        .iter()
        .take(MOST_FACTORS)
    {
        // A whole sample with a degree has been through `identify` already.
        let is_new = factor.0.len() < cloud.width() || learned.degree.is_none();
        let core = core(factor);
        let attempts = [
            is_new.then_some((factor, UpTo::Labelling)),
            core.as_ref().map(|core| (core, UpTo::Labelling)),
            Some((factor, UpTo::LinearMap)),
        ];
        for (part, up_to) in attempts.into_iter().flatten() {
            let found = identify_factor(part, up_to, (&cloud, learned), seed, control)?;
            if up_to == UpTo::LinearMap {
                naming.unfinished.extend(found.unfinished);
            }
            if !found.matches.is_empty() {
                naming.matches.extend(found.matches);
                break;
            }
        }
    }
    Ok(naming)
}
