//! The search for the dimension of the real points.
//!
//! Slices are tried from the highest dimension down until one meets the variety. If its components
//! have no regular real point, the search goes on to lower components, then to the singular locus.

use lav_core::{Error, Result, ensure};
use lav_poly::Polynomial;

use super::tuning::{FEWEST_PATHS, MOST_DEFLATIONS, MOST_WORK, SUSPICIOUS};
use crate::local::frame::Frame;
use crate::local::manifold::Manifold;
use crate::local::minors::minors;
use crate::locate::deflate::{not_reduced, reduced};
use crate::locate::locator::Locator;
use crate::locate::survey::Survey;
use crate::locate::variety::{Origin, RealVariety};
use crate::slice::witness::{Fibre, Section};

pub(crate) struct DimensionSearch<'a> {
    pub locator: &'a Locator,
    pub frame: Frame,
    pub equations: Vec<Polynomial>,
    /// The number of variables, and whether they are homogeneous.
    pub space: (usize, bool),
}

impl DimensionSearch<'_> {
    fn space_dimension(&self) -> usize {
        self.space.0 - usize::from(self.space.1)
    }

    pub(crate) fn manifold(&self, dimension: usize) -> Result<Manifold> {
        Manifold::new(
            self.frame.clone(),
            self.equations.clone(),
            self.space.1,
            dimension,
        )
    }

    fn cut(&self, dimension: usize) -> Result<Section> {
        let mut effort = self.locator.effort.clone();
        let affordable = (MOST_WORK / (self.space.0 as f64).powi(3)) as u64;
        effort.max_paths = effort.max_paths.min(affordable.max(FEWEST_PATHS));
        Section::cut(&self.equations, self.space, dimension, &effort)
    }

    pub(crate) fn run(&mut self) -> Result<RealVariety> {
        if let Some(given) = &self.locator.witness {
            let fibre = Fibre::given(given, &self.frame, self.space.1)?;
            let dimension = fibre.slice.len() / fibre.points[0].len();
            let asked = self.locator.dimension.unwrap_or(dimension);
            ensure!(
                asked == dimension,
                "the witness set has dimension {dimension}, not {asked}"
            );
            let mut manifold = self.calibrated(dimension)?;
            if self.locator.near.is_none() {
                self.fit_tolerance(&mut manifold, &fibre);
            }
            return self.build(manifold, &fibre, Origin::Given);
        }
        let top = self
            .space_dimension()
            .saturating_sub(usize::from(!self.equations.is_empty()));
        if self.equations.iter().any(|p| p.degree() == 0) {
            return self.empty();
        }
        match self.locator.dimension {
            Some(dimension) => self.at(dimension),
            None => self.descend(top),
        }
    }

    fn empty(&self) -> Result<RealVariety> {
        let fewest = self.space_dimension().saturating_sub(self.equations.len());
        let manifold = self.manifold(self.locator.dimension.unwrap_or(fewest))?;
        Ok(RealVariety::new(
            manifold,
            None,
            Survey::default(),
            self.locator.effort.seed,
        ))
    }

    /// The components of a dimension that the caller chose.
    fn at(&mut self, dimension: usize) -> Result<RealVariety> {
        if dimension + self.equations.len() >= self.space_dimension() {
            let manifold = self.calibrated(dimension)?;
            let section = match self.cut(dimension) {
                Err(refusal @ Error::TooLarge(_)) => {
                    return self.by_monodromy(manifold)?.ok_or(refusal);
                }
                section => section?,
            };
            let exact = section.exact_count();
            if manifold.is_exact() && exact > 0 && section.multiple.is_empty() {
                return self.build(
                    manifold,
                    &section.fibre(exact),
                    Origin::Solved(section.failed_paths),
                );
            }
            if (!manifold.is_exact() || (exact == 0 && section.multiple.is_empty()))
                && let Some(variety) = self.inexact(manifold, &section)?
            {
                return Ok(variety);
            }
        }
        // Multiple points lie on a multiple component or on a larger one: the full search tells which.
        let found = self.descend_to(self.space_dimension().saturating_sub(1), dimension)?;
        match found {
            Some(variety) if variety.dimension() == dimension => Ok(variety),
            _ if self.locator.near.is_some() => Err(Error::Numerical(format!(
                "the equations vanish near the sample, but no component of dimension {dimension} was found"
            ))),
            _ => self.empty(),
        }
    }

    fn descend(&mut self, top: usize) -> Result<RealVariety> {
        match self.descend_to(top, 0)? {
            Some(variety) => Ok(variety),
            None => self.empty(),
        }
    }

    /// The components of highest dimension that have regular real points, else the highest of all.
    fn descend_to(&mut self, top: usize, bottom: usize) -> Result<Option<RealVariety>> {
        let (mut highest, mut nearly): (Option<RealVariety>, _) = (None, None);
        // Whether the equations have a component above the dimension being tried.
        let (mut covered, mut deflations) = (false, 0);
        let mut singular_rank = None;
        let mut next = Some(top);
        loop {
            let possible =
                |d: &usize| *d >= bottom && d + self.equations.len() >= self.space_dimension();
            let Some(dimension) = next.filter(possible) else {
                // The only real points left are singular: look for them as a variety of their own.
                let Some((rank, above)) = singular_rank.take() else {
                    break;
                };
                let Some(extra) = minors(&self.equations, rank) else {
                    break;
                };
                if extra.iter().any(|p| p.degree() == 0) {
                    break;
                }
                self.equations.extend(extra);
                (next, covered) = (usize::checked_sub(above, 1), false);
                continue;
            };
            let section = match self.cut(dimension) {
                Err(Error::TooLarge(_)) if highest.is_some() => break,
                Err(Error::TooLarge(why)) if self.locator.dimension.is_none() => {
                    return Err(Error::TooLarge(format!(
                        "{why}; with the dimension given, far fewer are needed"
                    )));
                }
                section => section?,
            };
            if !covered && !section.multiple.is_empty() {
                deflations += 1;
                if deflations > MOST_DEFLATIONS {
                    return Err(not_reduced());
                }
                self.equations =
                    reduced(&self.equations, self.space, &section, &self.locator.effort)?;
                continue;
            }
            next = dimension.checked_sub(1);
            let count = section.exact_count();
            if count == 0 {
                let near = section
                    .best_misfit()
                    .filter(|&misfit| misfit < SUSPICIOUS && !covered);
                nearly = nearly.or(near.map(|misfit| (dimension, misfit)));
                continue;
            }
            let origin = Origin::Solved(section.failed_paths);
            let mut variety =
                self.build(self.manifold(dimension)?, &section.fibre(count), origin)?;
            variety.nearly = nearly;
            variety.complex_dimension =
                Some(highest.as_ref().map_or(dimension, RealVariety::dimension));
            let wanted = self
                .locator
                .dimension
                .map_or(!variety.survey.points.is_empty(), |d| d == dimension);
            if wanted {
                return Ok(Some(variety));
            }
            if !covered && variety.survey.irregular {
                singular_rank = Some((self.space_dimension() - dimension, dimension));
            }
            covered = true;
            highest.get_or_insert(variety);
        }
        if highest.is_none() && nearly.is_some() {
            highest = Some(RealVariety {
                nearly,
                ..self.empty()?
            });
        }
        Ok(highest)
    }
}
