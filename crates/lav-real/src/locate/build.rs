//! From one fibre to a [`RealVariety`], and the two ways to a fibre that solving alone does not give:
//! for inexact equations, and for systems with too many paths.

use lav_core::Result;
use lav_core::numeric::median;
use lav_poly::Polynomial;

use super::tuning::{AT_INFINITY, SEEDS};
use crate::local::manifold::{EXACT, MOST_NOISE, Manifold, NOISE_SPREAD};
use crate::local::points::{scattered, spread};
use crate::locate::dimension::DimensionSearch;
use crate::locate::locator::PROBES;
use crate::locate::survey::Survey;
use crate::locate::variety::{Origin, RealVariety};
use crate::slice::polish::Polisher;
use crate::slice::slicer::Slicer;
use crate::slice::window::Window;
use crate::slice::witness::{Effort, Fibre, Section, Vector, lifted};

impl DimensionSearch<'_> {
    fn homogeneous(&self) -> Vec<Polynomial> {
        let lift = |p: &Polynomial| {
            if self.space.1 {
                p.clone()
            } else {
                p.homogenized()
            }
        };
        self.equations.iter().map(lift).collect()
    }

    fn slicer(&self, manifold: &Manifold) -> Slicer {
        Slicer::new(
            self.homogeneous(),
            manifold.tolerance,
            self.locator.effort.seed.derive("homotopy"),
        )
    }

    /// The sample in the frame; nothing if there is none.
    fn probes(&self, manifold: &Manifold) -> Vec<Vec<f64>> {
        let near = self.locator.near.as_ref();
        near.map_or_else(Vec::new, |sample| {
            manifold.starts(sample, PROBES, self.locator.effort.seed)
        })
    }

    /// The manifold, tolerant of the noise that its equations show at the sample.
    pub(crate) fn calibrated(&self, dimension: usize) -> Result<Manifold> {
        let mut manifold = self.manifold(dimension)?;
        manifold.calibrate(&self.probes(&manifold))?;
        Ok(manifold)
    }

    /// Makes the manifold tolerant of the noise at the best few points of a fibre, unless that is too much.
    pub(crate) fn fit_tolerance(&self, manifold: &mut Manifold, fibre: &Fibre) {
        let polisher = Polisher::new(&self.homogeneous());
        let polished = fibre
            .points
            .iter()
            .filter_map(|z| polisher.polish(z, &fibre.slice));
        let noise = median(&mut polished.take(2).map(|(_, noise)| noise).collect::<Vec<_>>());
        if let Some(noise) = noise.filter(|&noise| noise <= MOST_NOISE / NOISE_SPREAD) {
            manifold.tolerance = EXACT.max(NOISE_SPREAD * noise);
        }
    }

    /// The variety on which the equations nearly agree, if the section has points of one.
    pub(crate) fn inexact(
        &self,
        mut manifold: Manifold,
        section: &Section,
    ) -> Result<Option<RealVariety>> {
        let Fibre {
            slice,
            points: candidates,
        } = section.candidates();
        if manifold.is_exact() {
            self.fit_tolerance(&mut manifold, &section.candidates());
        }
        if manifold.is_exact() {
            return Ok(None);
        }
        let (slicer, mut points) = (self.slicer(&manifold), Vec::new());
        // Homogenised equations may vanish on more at infinity than the variety does.
        let finite = |z: &Vector| {
            self.space.1 || z[self.space.0].norm() > manifold.tolerance.min(AT_INFINITY)
        };
        for candidate in &candidates {
            self.locator.effort.control.check()?;
            let settled = slicer.settled(candidate, 0.0, &slice).map(|(z, _)| z);
            slicer.pool(&mut points, settled.into_iter().filter(finite).collect());
        }
        // Where a spurious component passes close, noise can carry a point off; loops bring it back.
        let fibre = slicer.grown(Fibre { slice, points }, &self.locator.effort)?;
        let origin = Origin::Solved(section.failed_paths);
        (!fibre.points.is_empty())
            .then(|| self.build(manifold, &fibre, origin))
            .transpose()
    }

    /// The components through the sample, or else through real points landed at random.
    pub(crate) fn by_monodromy(&self, manifold: Manifold) -> Result<Option<RealVariety>> {
        let effort = &self.locator.effort;
        let mut starts = self.probes(&manifold);
        if starts.is_empty() {
            starts.extend(
                (0..PROBES as u64)
                    .map(|i| scattered(&manifold, &manifold.unit_ball(), effort.seed, i)),
            );
        }
        let landed: Vec<_> = starts
            .iter()
            .filter_map(|p| Some(manifold.land_regular(p)?.point))
            .collect();
        let lift = |i: usize| lifted(landed[i].iter().map(|&x| x.into()).collect(), self.space.1);
        let seeds: Vec<_> = spread(&landed, SEEDS).into_iter().map(lift).collect();
        if seeds.is_empty() {
            return Ok(None);
        }
        let fibre = self
            .slicer(&manifold)
            .fibre_through(&seeds, manifold.dimension, effort)?;
        (!fibre.points.is_empty())
            .then(|| self.build(manifold, &fibre, Origin::Monodromy))
            .transpose()
    }

    pub(crate) fn build(
        &self,
        manifold: Manifold,
        fibre: &Fibre,
        origin: Origin,
    ) -> Result<RealVariety> {
        let Effort { seed, control, .. } = &self.locator.effort;
        let window = Window {
            ball: (!self.space.1).then(|| manifold.unit_ball()),
            clip: None,
        };
        let draw = |i| window.slice(&manifold, &mut seed.derive("start").stream(i));
        let slicer = self
            .slicer(&manifold)
            .starting_at(fibre)?
            .aimed(&draw, control)?;
        let starts = (self.probes(&manifold), matches!(origin, Origin::Solved(_)));
        let survey = Survey::new(
            &manifold,
            (&slicer, &window),
            starts,
            seed.derive("survey"),
            control,
        )?;
        Ok(RealVariety {
            origin,
            ..RealVariety::new(manifold, Some(slicer), survey, *seed)
        })
    }
}
