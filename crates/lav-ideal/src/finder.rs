//! The entry point: settings, and the searches that one fit may take.

use lav_core::sort::Arrange;
use lav_core::{Control, PointCloud, Result, Seed, ensure};

use crate::blocks::pass::{self, Content, Pass, Rows, Summary, Task};
use crate::blocks::source::{Data, Source};
use crate::dense::search::{DegreeSearch, Outcome, Scope, affordable};
use crate::generators::readable::residual;
use crate::noise::digits;
use crate::noise::frame::Frame;
use crate::noise::model::NoiseModel;
use crate::rivals::drift;
use crate::space::forms;
use crate::spectrum::gap::enough_points;
use crate::{Ideal, Limit};

/// How often the noise level may be revised, and how often outliers may be set aside. Twice covers
/// a table with exact, rounded and noisy relations at once.
const REVISIONS: usize = 2;
const SIFTINGS: usize = 3;

/// Finds generators of the ideal of a sample, with no tolerance to choose.
///
/// ```
/// use lav_core::PointCloud;
///
/// // An ellipse, written with four decimals.
/// let round = |x: f64| (x * 1e4).round() / 1e4;
/// let rows: Vec<_> = (0..60)
///     .map(|i| [2.0 * f64::from(i).cos(), f64::from(i).sin()].map(round))
///     .collect();
/// let ideal = lav_ideal::Finder::new().fit(&PointCloud::from_rows(&rows)?)?;
/// assert_eq!(ideal.generators[0].polynomial.text(&["x", "y"]), "x^2 + 4*y^2 - 4");
/// assert_eq!(ideal.noise.source, lav_ideal::NoiseSource::Decimals(4));
/// # Ok::<(), lav_core::Error>(())
/// ```
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct Finder {
    pub(crate) max_degree: Option<usize>,
    pub(crate) noise: Option<f64>,
    robust: bool,
    /// Whether the columns are known to have like errors, however narrow one of them is.
    pub(crate) like_errors: bool,
    pub(crate) seed: Seed,
    pub(crate) control: Control,
}

impl Finder {
    /// A search that goes on until the points, the accuracy or a few seconds' work run out.
    pub fn new() -> Self {
        Self::default()
    }

    /// Searches up to this degree, however much work that is.
    pub fn max_degree(mut self, degree: usize) -> Self {
        self.max_degree = Some(degree);
        self
    }

    /// States the standard deviation of the error in each coordinate; 0 for exact data. By default
    /// it is read from the digits of the values, or from the residuals.
    pub fn noise(mut self, level: f64) -> Self {
        self.noise = Some(level);
        self
    }

    /// Whether to set outliers aside. They may be up to a fifth of the rows.
    pub fn robust(mut self, robust: bool) -> Self {
        self.robust = robust;
        self
    }

    /// The seed that picks the rows for a first look at each degree.
    pub fn seed(mut self, seed: impl Into<Seed>) -> Self {
        self.seed = seed.into();
        self
    }

    /// The handle that can stop the search, which then returns the degrees it has finished.
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// The greatest degree and the noise level, as far as they were stated.
    #[doc(hidden)]
    pub fn stated(&self) -> (Option<usize>, Option<f64>) {
        (self.max_degree, self.noise)
    }

    /// The equations of a sample.
    pub fn fit(&self, cloud: &PointCloud) -> Result<Ideal> {
        cloud.require_spread()?;
        let mut outliers = Vec::new();
        let mut siftings = if self.robust { SIFTINGS } else { 0 };
        loop {
            let rows = Rows {
                skipped: &outliers,
                ..Rows::new(cloud.as_flat(), cloud.width())
            };
            let mut source = |pass: &Pass| pass.0.run(rows, &self.control).map(Summary);
            match self.attempt(
                cloud.names(),
                cloud.is_projective(),
                siftings > 0,
                &mut source,
            )? {
                Outcome::Done(mut ideal) => {
                    drift::verify(&mut ideal, cloud);
                    return Ok(Ideal {
                        outliers,
                        points: cloud.len(),
                        ..*ideal
                    });
                }
                Outcome::Sift(sieve) => {
                    let before = outliers.len();
                    outliers.extend(sieve.outliers(cloud.as_flat(), &self.control)?);
                    outliers.arrange();
                    outliers.dedup();
                    siftings = if outliers.len() > before {
                        siftings - 1
                    } else {
                        0
                    };
                }
                Outcome::Revise(_) => unreachable!("an attempt makes its own revisions"),
            }
        }
    }

    /// The equations of a table that is held elsewhere, in blocks of rows.
    ///
    /// `source` answers each pass by calling [`Pass::summarise`] on every block and merging the
    /// summaries. The result is that of [`Finder::fit`], up to rounding, except that errors
    /// which neighbours share are taken to drift, whatever the order of the rows. There is one pass, and
    /// for a table of more than 8,192 distinct rows two more for each degree that has equations.
    pub fn fit_blocks(
        &self,
        names: Vec<String>,
        projective: bool,
        source: &mut dyn FnMut(&Pass) -> Result<Summary>,
    ) -> Result<Ideal> {
        ensure!(
            !self.robust,
            "a robust search needs the whole table in memory"
        );
        match self.attempt(&names, projective, false, source)? {
            Outcome::Done(ideal) => Ok(*ideal),
            _ => unreachable!("only a robust search is left unfinished"),
        }
    }

    /// One fit to the rows of `source`, unless it comes upon outliers.
    fn attempt(
        &self,
        names: &[String],
        projective: bool,
        robust: bool,
        source: &mut Source,
    ) -> Result<Outcome> {
        ensure!(
            self.max_degree != Some(0),
            "the maximum degree must be at least 1"
        );
        if let Some(level) = self.noise {
            ensure!(
                level.is_finite() && level >= 0.0,
                "the noise must be finite and at least 0, not {level}"
            );
        }
        let width = names.len();
        forms::require_few(width + usize::from(!projective), 1)?;
        let Content::Sample(sample) = source(&Pass(Task::Sample {
            width,
            projective,
            seed: self.seed,
        }))?
        .0
        else {
            return Err(pass::mismatch());
        };
        let cloud = PointCloud::from_flat(sample.to_flat(), width)?.with_names(names.to_vec())?;
        let cloud = if projective {
            cloud.into_projective()?
        } else {
            cloud
        };
        cloud.require_spread()?;
        let mut search = |cloud: &PointCloud, robust| {
            let mut data = Data {
                sample: cloud.as_flat().to_vec(),
                frame: Frame::new(cloud.as_flat(), width, cloud.is_projective()),
                source: sample.partial.then_some(&mut *source),
                control: &self.control,
            };
            self.search(&mut data, robust)
        };
        let mut outcome = search(&cloud, robust)?;
        if let Outcome::Done(ideal) = &mut outcome {
            if let Some(cone) = self.as_cone(ideal, &cloud)
                && let Outcome::Done(forms) = search(&cone, false)?
            {
                extend_by_forms(ideal, *forms, &cloud);
            }
            (ideal.variables, ideal.points) = (names.to_vec(), sample.seen);
        }
        Ok(outcome)
    }

    fn search(&self, data: &mut Data, robust: bool) -> Result<Outcome> {
        let width = data.frame.width();
        let mut noise = match self.noise {
            Some(level) => NoiseModel::given(width, level),
            None => digits::infer(&data.sample, width),
        };
        let mut revisions = 0;
        loop {
            let scope = Scope {
                max_degree: self.max_degree,
                robust,
                like_errors: self.like_errors,
                revise: revisions < REVISIONS,
            };
            match DegreeSearch::new(data, scope, noise, self.noise.is_some() || revisions > 0)
                .run()?
            {
                Outcome::Revise(revised) => (noise, revisions) = (revised, revisions + 1),
                outcome => return Ok(outcome),
            }
        }
    }

    /// An affine sample as a projective one, if it may be a cone and forms, which are fewer than
    /// polynomials, would take the search further.
    fn as_cone(&self, ideal: &Ideal, cloud: &PointCloud) -> Option<PointCloud> {
        let degree = ideal.limit.degree();
        let forms = forms::count(cloud.width(), degree);
        let since = ideal.generators.last().map(|g| degree - g.degree);
        let promising = !cloud.is_projective()
            && matches!(ideal.limit, Limit::Points { .. } | Limit::Budget { .. })
            && ideal
                .generators
                .iter()
                .all(|g| g.firm && g.polynomial.is_homogeneous())
            && enough_points(forms) <= cloud.len()
            && degree <= 6
            && (self.max_degree.is_some() || forms <= affordable(degree, since));
        let rays = cloud.points().filter(|x| x.iter().any(|&x| x != 0.0));
        let rays = promising.then(|| cloud.with_points(rays.flatten().copied().collect()))?;
        rays.and_then(PointCloud::into_projective).ok()
    }
}

/// Adds the forms that a projective search found beyond the limit of an affine one.
fn extend_by_forms(ideal: &mut Ideal, mut cone: Ideal, cloud: &PointCloud) {
    let degree = ideal.limit.degree();
    let (counts, known) = (cone.counts(), ideal.counts());
    if !counts.starts_with(&known) || counts.get(known.len()).is_none_or(|&(d, _)| d < degree) {
        return;
    }
    for generator in &mut cone.generators {
        generator.residual = residual(&generator.polynomial, cloud.points());
    }
    ideal.generators = cone.generators;
    ideal.plausible_degree = cone.plausible_degree;
    ideal.spectra = cone.spectra;
    (ideal.noise, ideal.model) = (cone.noise, cone.model);
    ideal.noise.unit_level = cone.noise.level;
    ideal.notes = vec![format!(
        "The points lie on a cone: from degree {degree} on, only homogeneous polynomials were searched, and of those {}.",
        cone.limit
    )];
}
