//! One computation: from each kind of input to a filtration, and through the engine to a barcode.

use lav_core::{Error, PointCloud, Result, ensure};
use lav_metric::Space;
use rayon::prelude::*;

use crate::bar;
use crate::barcode::{Barcode, Landmarks};
use crate::budget::Budget;
use crate::distances::{Distances, Entries};
use crate::engine::{self, Task};
use crate::field::Field;
use crate::filtration::{self, Filtration, Pair};
use crate::landmarks::Cover;
use crate::order::Length;
use crate::outline::{CROWDS, Outline};
use crate::rows::Rows;
use crate::{Ellipsoids, Rips, witness};

impl Rips {
    /// The barcode of a cloud, in the Fubini–Study distance if it is projective.
    pub fn barcode(&self, cloud: &PointCloud) -> Result<Barcode> {
        let mut job = Job::new(self)?;
        let space = self.space(cloud)?;
        job.choose_landmarks(&space)?;
        let mut barcode = match self.witness {
            Some(nu) => job.of_witnesses(nu, space.len(), &|i, j| space.distance(i, j))?,
            None => job.of_cloud(cloud, &space, None)?,
        };
        barcode.scale = space.scale();
        Ok(barcode)
    }

    /// The barcode of the ellipsoid-driven complex of a cloud.
    pub fn ellipsoid_barcode(
        &self,
        cloud: &PointCloud,
        ellipsoids: &Ellipsoids,
    ) -> Result<Barcode> {
        ensure!(
            self.witness.is_none(),
            "a complex is made of witnesses or of ellipsoids, not of both"
        );
        let mut job = Job::new(self)?;
        let space = self.space(cloud)?;
        let stretch = ellipsoids.stretch(cloud, &space)?;
        job.choose_landmarks(&space)?;
        job.of_cloud(cloud, &space, Some(&stretch))
    }

    /// The barcode of given distances.
    pub fn barcode_of_distances(&self, distances: &Distances) -> Result<Barcode> {
        Job::new(self)?.of_distances(distances)
    }

    /// Refuses, at no cost, a number of points whose full filtration would not fit in memory.
    pub fn admit(&self, points: usize) -> Result<()> {
        filtration::admit_all_pairs(points, &Job::new(self)?.budget)
    }
}

/// Far beyond what can be computed; it keeps a typing error from filling the memory with empty lists.
const MAX_DIM: usize = 1000;

pub(crate) struct Job<'a> {
    rips: &'a Rips,
    task: Task,
    pub(crate) budget: Budget,
    pub(crate) cover: Option<Cover>,
}

impl<'a> Job<'a> {
    /// Checks the parameters.
    pub(crate) fn new(rips: &'a Rips) -> Result<Self> {
        let &Rips {
            max_dim,
            threshold,
            strategy,
            cycles,
            partial,
            ..
        } = rips;
        ensure!(
            threshold >= 0.0,
            "the threshold must be 0 or more, but it is {threshold}"
        );
        ensure!(
            max_dim <= MAX_DIM,
            "the last dimension must be at most {MAX_DIM}, but it is {max_dim}"
        );
        ensure!(
            rips.landmarks != Some(0),
            "the number of landmarks must be at least 1, but it is 0"
        );
        let field = Field::new(rips.modulus)?;
        Ok(Self {
            rips,
            task: Task {
                max_dim,
                field,
                strategy,
                cycles,
                partial,
            },
            budget: Budget::new(rips.memory, rips.work, &rips.control),
            cover: None,
        })
    }

    /// The number of landmarks to choose among `points`, unless all points serve as they are.
    fn landmarks(&self, points: usize) -> Option<usize> {
        (self.rips.landmarks).filter(|&count| count < points || self.rips.witness.is_some())
    }

    pub(crate) fn choose_landmarks(&mut self, space: &Space) -> Result<()> {
        let choose = |count| Cover::of_space(space, count);
        self.cover = self.landmarks(space.len()).map(choose).transpose()?;
        Ok(())
    }

    /// The point of the input behind a vertex.
    fn point(&self, vertex: usize) -> usize {
        self.cover
            .as_ref()
            .map_or(vertex, |cover| cover.indices[vertex])
    }

    /// `stretch(i, j)` ≥ 1 multiplies the distance between two points.
    pub(crate) fn of_cloud(
        &self,
        cloud: &PointCloud,
        space: &Space,
        stretch: Option<Length<'_>>,
    ) -> Result<Barcode> {
        let chosen;
        let (vertices, unit) = match &self.cover {
            Some(cover) => {
                chosen =
                    Space::new(&cloud.select(&cover.indices)?).control(self.rips.control.clone());
                (&chosen, space.scale())
            }
            None => (space, 1.0),
        };
        let weigh = |i, j, distance: f64| {
            distance / unit * stretch.map_or(1.0, |stretch| stretch(self.point(i), self.point(j)))
        };
        let length = |i, j| weigh(i, j, vertices.distance(i, j));
        let (points, threshold, budget) = (vertices.len(), self.rips.threshold, &self.budget);
        let from_pairs = |mut pairs: Vec<Pair>| {
            (pairs.par_iter_mut()).for_each(|(i, j, length)| *length = weigh(*i, *j, *length));
            Filtration::from_pairs(points, &pairs, &length, threshold, budget)
        };
        let filtration = if self.task.max_dim == 0 && stretch.is_none() {
            let mut filtration = from_pairs(skeleton(vertices)?)?;
            // The enclosing radius is at least half the greatest distance from any point.
            let farthest = (1..points).map(|j| length(0, j)).fold(0.0, f64::max);
            let longest = filtration
                .edges
                .last()
                .map_or(0.0, |edge| edge.length(&length));
            filtration.end = filtration.end.min(longest.max(farthest / 2.0));
            filtration
        } else if threshold.is_finite() {
            // The search is a little wider than the threshold, which is applied after rounding.
            from_pairs(self.near_pairs(vertices, (threshold * unit).next_up().next_up())?)?
        } else {
            let fill = |i: usize, row: &mut [f64]| {
                vertices.row(i, 0, row);
                if unit != 1.0 || stretch.is_some() {
                    (row.iter_mut().enumerate())
                        .for_each(|(j, entry)| *entry = weigh(j, i, *entry));
                }
            };
            Filtration::from_rows(points, Rows::Computed(&fill), &length, threshold, budget)?
        };
        let mut barcode = self.finish(filtration)?;
        barcode.scale = space.scale();
        if let (Some(landmarks), None) = (&mut barcode.landmarks, stretch) {
            landmarks.error_bound = Some(2.0 * landmarks.covering_radius);
        }
        Ok(barcode)
    }

    fn near_pairs(&self, space: &Space, radius: f64) -> Result<Vec<Pair>> {
        // The search gathers its pairs in pieces, and then joins them.
        let limit = self.budget.free() / (2 * size_of::<Pair>());
        (space.pairs_within(radius.min(f64::MAX), limit))
            .map(plain)
            .map_err(|error| match error {
                Error::TooLarge(_) => self.budget.refusal(&format!("more than {limit} edges")),
                other => other,
            })
    }

    pub(crate) fn of_witnesses(
        &self,
        nu: usize,
        points: usize,
        distance: Length<'_>,
    ) -> Result<Barcode> {
        let lengths = witness::lengths(self.cover.as_ref(), nu, distance, points, &self.budget)?;
        let mut barcode = self.of_all(&Distances::from_lower(lengths)?)?;
        // Witnessed edges enter from 0 on, so ratios of lengths mean nothing below the landmarks' spacing.
        barcode.outline.start = self.cover.as_ref().map_or(0.0, |cover| cover.radius / 2.0);
        Ok(barcode)
    }

    pub(crate) fn of_distances(mut self, distances: &Distances) -> Result<Barcode> {
        let (points, distance) = (distances.points, |i, j| distances.get(i, j));
        if let Some(count) = self.landmarks(points) {
            ensure!(
                matches!(distances.entries, Entries::Lower(_)),
                "landmarks need all distances, but these are a list of edges; use a threshold"
            );
            self.cover = Some(Cover::of_distances(
                points,
                count,
                &distance,
                &self.rips.control,
            )?);
        }
        match (self.rips.witness, &self.cover) {
            (Some(nu), _) => self.of_witnesses(nu, points, &distance),
            (None, Some(Cover { indices, .. })) => {
                self.budget
                    .reserve(4 * indices.len().pow(2), "the distances between landmarks")?;
                self.of_all(&Distances::from_fn(indices.len(), |i, j| {
                    distance(indices[i], indices[j])
                })?)
            }
            (None, None) => self.of_all(distances),
        }
    }

    /// The barcode of distances between the vertices.
    fn of_all(&self, distances: &Distances) -> Result<Barcode> {
        let (points, length) = (distances.points, |i, j| distances.get(i, j));
        let (threshold, budget) = (self.rips.threshold, &self.budget);
        self.finish(match &distances.entries {
            Entries::Lower(entries) => {
                Filtration::from_rows(points, Rows::Lower(entries), &length, threshold, budget)?
            }
            Entries::Sparse(edges) => {
                Filtration::from_pairs(points, edges, &length, threshold, budget)?
            }
        })
    }

    fn finish(&self, filtration: Filtration<'_>) -> Result<Barcode> {
        let mut outline = Outline::new(
            &filtration,
            self.cover.as_ref().map(|cover| &cover.weights[..]),
        );
        let (vertices, edges) = (filtration.points, filtration.edges.len());
        let threshold = (!filtration.complete).then_some(self.rips.threshold);
        let (mut outcome, strategy) = engine::run(filtration, self.task, &self.budget)?;
        outcome.bars.insert(0, outline.bars());
        outcome.bars.resize(self.task.max_dim + 1, Vec::new());
        if let Some(cut) = outcome.cut {
            outline.cut(cut);
            bar::truncate(&mut outcome.bars[0], cut);
        }
        let simplices = outcome
            .cycles
            .iter_mut()
            .flat_map(|cycle| &mut cycle.simplices);
        simplices
            .flatten()
            .for_each(|vertex| *vertex = self.point(*vertex));
        Ok(Barcode {
            bars: outcome.bars,
            cycles: outcome.cycles,
            modulus: self.rips.modulus,
            threshold: outcome.cut.or(threshold),
            cut_short: outcome.cut.is_some(),
            scale: 1.0,
            landmarks: self.cover.as_ref().map(|cover| Landmarks {
                indices: cover.indices.clone(),
                covering_radius: cover.radius,
                error_bound: None,
            }),
            vertices,
            edges,
            strategy,
            outline,
        })
    }
}

fn plain(pairs: Vec<lav_metric::Edge>) -> Vec<Pair> {
    pairs
        .into_iter()
        .map(|pair| (pair.i, pair.j, pair.length))
        .collect()
}

/// The pairs that matter in dimension 0: a spanning tree for the bars, and near neighbours for
/// reading them.
fn skeleton(space: &Space) -> Result<Vec<Pair>> {
    let mut pairs = plain(space.spanning_tree()?);
    let near = space.neighbours(CROWDS[1])?;
    for a in 0..space.len() {
        let pair = |(&b, &length): (&usize, &f64)| (a.min(b), a.max(b), length);
        pairs.extend(near.indices(a).iter().zip(near.distances(a)).map(pair));
    }
    pairs.par_sort_unstable_by_key(|pair| (pair.0, pair.1));
    pairs.dedup_by_key(|pair| (pair.0, pair.1));
    Ok(pairs)
}
