//! Unions and clutter: the rival that a sample is several varieties of low degree, among outliers.
//!
//! The equations of a union have the sum of the degrees, so noise hides them long before it hides
//! those of the components, and a single outlier hides them altogether.

mod consensus;
mod factors;
mod grow;
mod rows;
mod search;
pub(crate) mod smoothing;
mod union;

use lav_core::columns::LOPSIDED;
use lav_core::linalg::{self, Mat};
use lav_core::sort::Arrange;
use lav_core::{Error, PointCloud, Result, numeric};

use self::factors::Product;
use self::grow::Model;
use self::search::{EXPLAINED, PartSearch};
use crate::noise::frame::Frame;
use crate::thresholds::{COARSER, TAILS};
use crate::{Finder, Generator, Ideal, Limit, Part};

/// The fewest rows, and the most dimensions, in which components are looked for.
const LEAST_ROWS: usize = 60;
const MOST_DIMENSIONS: usize = 10;
/// The share of the rows that can be outliers without hiding the equations of the rest.
const MOST_IN_TAILS: f64 = 0.2;
/// With noise below this share of the spread, firm equations are exact enough for monodromy to split.
const NEGLIGIBLE: f64 = 1e-7;
/// The rows on which sizes are measured.
const PROBES: usize = 4000;

/// The rows at size about 1, in coordinates of the span that `flats` linear equations leave.
fn coordinates(cloud: &PointCloud, probes: &PointCloud, flats: usize) -> Result<Mat<f64>> {
    let Frame {
        centre, mut scale, ..
    } = Frame::new(probes.as_flat(), cloud.width(), false);
    let widest = numeric::max_abs(&scale);
    // Across a linear equation, a narrow column may hold nothing but noise.
    if flats > 0 || scale.iter().all(|s| LOPSIDED * s > widest) {
        scale.fill(widest);
    }
    let scaled = |cloud: &PointCloud| {
        Mat::from_fn(cloud.len(), cloud.width(), |i, j| {
            (cloud.point(i)[j] - centre[j]) / scale[j]
        })
    };
    if flats == 0 {
        return Ok(scaled(cloud));
    }
    let rows = scaled(probes);
    let secants = Mat::from_fn(rows.nrows(), rows.ncols(), |i, j| {
        rows[(i, j)] - rows[(0, j)]
    });
    let axes = linalg::right_svd(secants.as_ref())?.1;
    Ok(linalg::product(
        scaled(cloud).as_ref(),
        axes.subcols(0, cloud.width() - flats),
    ))
}

/// Whether there are likely equations beyond linear ones, which lean on no single rows.
fn is_curved(ideal: &Ideal) -> bool {
    ideal.plausible_degree > 1 && !matches!(ideal.limit, Limit::HeldOut { .. })
}

/// Whether a generator is likelier to be an equation than an approximation. Any band through
/// clutter is a likely flat, so a linear one must be firm.
fn is_likely(generator: &Generator, ideal: &Ideal) -> bool {
    generator.firm || (2..=ideal.plausible_degree).contains(&generator.degree)
}

impl Finder {
    /// As [`fit`](Self::fit), but the sample may be a union, and up to half of its rows outliers.
    ///
    /// Components of degree up to 4 are sought in affine samples that span at most ten dimensions. If
    /// there are several, the result lists them as its [`parts`](Ideal::parts).
    ///
    /// ```
    /// use lav_core::{PointCloud, Seed};
    ///
    /// // A circle, a line, and as many scattered points again.
    /// let mut random = Seed::new(1).stream(0);
    /// let point = |i| match i % 4 {
    ///     0 => random.direction(2),
    ///     1 => vec![random.between(-2.0, 2.0), 0.5],
    ///     _ => vec![random.between(-2.0, 2.0), random.between(-2.0, 2.0)],
    /// };
    /// let cloud = PointCloud::from_rows(&(0..800).map(point).collect::<Vec<_>>())?;
    /// let ideal = lav_ideal::Finder::new().fit_union(&cloud)?;
    /// assert_eq!((ideal.parts.len(), ideal.outliers.len()), (2, 400));
    /// assert_eq!(ideal.counts(), [(3, 1)]);
    /// # Ok::<(), lav_core::Error>(())
    /// ```
    pub fn fit_union(&self, cloud: &PointCloud) -> Result<Ideal> {
        let mut whole = self.fit(cloud)?;
        match self.split(cloud, &mut whole) {
            Ok(Some(union)) => return Ok(union),
            Ok(None) => {}
            Err(error) => whole.notes.push(format!(
                "The search for components gave no result: {error}."
            )),
        }
        Ok(whole)
    }

    /// The equations of some rows up to a degree. They are taken in the table's order, in which
    /// errors drift.
    fn fit_rows(&self, cloud: &PointCloud, rows: &[usize], degree: usize) -> Result<Ideal> {
        let mut rows = rows.to_vec();
        rows.arrange();
        let degree = self.max_degree.map_or(degree, |most| most.min(degree));
        let mut finder = self.clone().robust(false).max_degree(degree);
        finder.like_errors = true;
        finder.fit(&cloud.select(&rows)?)
    }

    /// The components that a search finds, where `whole` leaves room for some, and each row's.
    /// `sound` says that its equations may account for all rows. Records what the other rows may hold.
    fn components(
        &self,
        cloud: &PointCloud,
        whole: &mut Ideal,
        sound: bool,
    ) -> Result<(Vec<Model>, Vec<Option<usize>>)> {
        let firm = || whole.generators.iter().filter(|g| g.firm);
        let flats = firm().filter(|g| g.degree == 1).count();
        let finished = sound && firm().count() == whole.generators.len();
        let probes = cloud.subsample(PROBES, self.seed.derive("probes"));
        let size = 0.5 * numeric::max_abs(&probes.column_ranges());
        let exact = whole.noise.level <= NEGLIGIBLE * size;
        let flat = flats == whole.generators.len() && matches!(whole.limit, Limit::Settled { .. });
        // Monodromy can jump between close sheets of one hypersurface.
        let may_factor =
            matches!(&whole.generators[flats..], [f] if f.degree > 2 && f.exact.is_none());
        if cloud.is_projective()
            || cloud.len() < LEAST_ROWS
            || !(2..=MOST_DIMENSIONS).contains(&(cloud.width() - flats))
            || matches!(whole.limit, Limit::Stopped { .. })
            || flat
            || exact && finished && !may_factor
        {
            return Ok((Vec::new(), Vec::new()));
        }
        let points = coordinates(cloud, &probes, flats)?;
        let judge = |rows: &[usize], degree: usize| match self.fit_rows(cloud, rows, degree) {
            Ok(ideal) => Ok(ideal.generators.len() > flats
                && ideal.generators.iter().all(|g| is_likely(g, &ideal))),
            Err(Error::Stopped(why)) => Err(Error::Stopped(why)),
            Err(_) => Ok(false),
        };
        let product = match &whole.generators[flats..] {
            [only] if only.degree > 2 && !exact => {
                let random = &mut self.seed.derive("factors").stream(0);
                Product::nearest(&points, only.degree, random, &self.control)?
            }
            _ => None,
        };
        let near_product = product.is_some();
        let search = PartSearch {
            points: &points,
            max_degree: match &whole.generators[flats..] {
                // The factors of an equation have lower degrees.
                [only] if finished => (only.degree - 1).min(2),
                _ if finished => 2,
                _ => self.max_degree.unwrap_or(usize::MAX),
            },
            finest: match whole.model.0.is_rounding() {
                true => 2.0 * whole.noise.level / size,
                false => 0.0,
            },
            product,
            is_clean: sound && whole.outliers.is_empty(),
            judge: &judge,
            random: self.seed.derive("parts").stream(0),
            control: &self.control,
        };
        let models;
        (models, whole.remainder) = search.run()?;
        whole.near_product = near_product;
        let models = models
            .into_iter()
            .map(|model| search::sharpened(&points, model));
        Ok(search::labelled(&points, models.collect::<Result<_>>()?))
    }

    fn part(&self, cloud: &PointCloud, model: &Model, rows: Vec<usize>) -> Result<Part> {
        let standing = |ideal: &Ideal| {
            let own = ideal.generators.iter().find(|g| g.degree == model.degree);
            own.map(|g| (g.firm, is_likely(g, ideal)))
        };
        let mut ideal = self.fit_rows(cloud, &rows, model.degree + 1)?;
        // The tails of its neighbours can spoil a component that was firm on its nearest rows.
        if standing(&ideal) != Some((true, true)) {
            let nearest = self.fit_rows(cloud, &model.rows, model.degree)?;
            if standing(&nearest) >= standing(&ideal) {
                ideal = nearest;
            }
        }
        let kept = |g: &&Generator| g.firm || g.degree <= model.degree && is_likely(g, &ideal);
        ideal.generators = ideal.generators.iter().filter(kept).cloned().collect();
        Ok(Part { rows, ideal })
    }

    /// A better account of the sample than `whole`, if components give one.
    fn split(&self, cloud: &PointCloud, whole: &mut Ideal) -> Result<Option<Ideal>> {
        let sound = is_curved(whole) && !whole.heavy_tails;
        let (models, labels) = self.components(cloud, whole, sound)?;
        let (rows, outliers): (Vec<_>, Vec<_>) =
            (0..labels.len()).partition(|&i| labels[i].is_some());
        // Equations of the whole leave no room for outliers, beyond the tails of the noise.
        let accounted = sound && whole.outliers.is_empty();
        let explained: f64 = if accounted {
            1.0 - TAILS.get()
        } else {
            EXPLAINED
        };
        let is_bent = whole.generators.last().is_some_and(|g| g.degree > 1);
        let fits_all = is_curved(whole) || is_bent && !whole.heavy_tails;
        // Heavy tails hold few rows. More left over are a part of the shape that the equations fit.
        let explained = match fits_all && whole.outliers.is_empty() {
            true => explained.max(1.0 - MOST_IN_TAILS),
            false => explained,
        };
        let share = rows.len() as f64 / cloud.len() as f64;
        if share < explained || models.len() == 1 && (sound || outliers.is_empty()) {
            (whole.remainder.iter_mut()).for_each(|left| left.gathered += share);
            return Ok(None);
        }
        let inliers = cloud.select(&rows)?;
        let mut ideal = match accounted || outliers.is_empty() {
            true => whole.clone(),
            false => self.clone().robust(false).fit(&inliers)?,
        };
        if models.len() > 1 {
            let part = |(label, model)| {
                let own = rows.iter().copied().filter(|&i| labels[i] == Some(label));
                self.part(cloud, model, own.collect())
            };
            let mut parts: Vec<_> = models.iter().enumerate().map(part).collect::<Result<_>>()?;
            parts.arrange_by_key(|part| std::cmp::Reverse(part.rows.len()));
            match union::ideal(parts, &ideal, (cloud, &inliers), self) {
                Some(union) => ideal = union,
                None if accounted => return Ok(None),
                None if ideal.heavy_tails => {
                    ideal.generators.iter_mut().for_each(|g| g.firm = false);
                    ideal.conclusive_degree = 0;
                    ideal.notes.push(
                        "The rows that fit worst lie along a further flat or quadric.".into(),
                    );
                }
                None => {}
            }
        }
        let firm = |ideal: &Ideal| ideal.generators.iter().filter(|g| g.firm).count();
        let gains = !ideal.parts.is_empty() || firm(&ideal) > firm(whole) || is_curved(&ideal);
        // Components that need more noise than a polynomial through all rows merely approximate them.
        let coarser = is_bent && ideal.noise.level > COARSER.get() * whole.noise.level;
        if !gains || coarser {
            (whole.remainder.iter_mut()).for_each(|left| left.gathered += share);
            return Ok(None);
        }
        Ok(Some(Ideal {
            outliers,
            points: cloud.len(),
            remainder: whole.remainder,
            ..ideal
        }))
    }
}
