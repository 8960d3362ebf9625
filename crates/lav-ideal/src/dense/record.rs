//! What a search has established so far, and the account it gives when it ends.

use crate::blocks::source::Data;
use crate::dense::noise_level::{Bounds, last_telling};
use crate::noise::model::NoiseModel;
use crate::thresholds::{FLOOR, MOST_NOISE};
use crate::{Generator, Ideal, Limit, NoiseSource, Spectrum};

#[derive(Default)]
pub(crate) struct Record {
    /// Whether the noise level is given, or equations have been found at it.
    pub(crate) settled: bool,
    /// The first degree in which polynomials crowd the level of a rounding that may be no error.
    pub(crate) doubt: Option<usize>,
    /// The generators of each degree that has some, and whether they are likelier to be equations
    /// than approximations.
    pub(crate) found: Vec<(Vec<Generator>, bool)>,
    /// The spectra, in units of the noise.
    pub(crate) spectra: Vec<Spectrum>,
    /// For each degree in which a noise level was sought, its bounds on that level.
    pub(crate) bounds: Vec<(usize, Vec<Bounds>)>,
    /// The level that the first equations show, over that of the model.
    pub(crate) measured: Option<f64>,
    pub(crate) shared: Option<(usize, f64)>,
    pub(crate) heavy_tails: bool,
    pub(crate) notes: Vec<String>,
}

impl Record {
    /// The first degree without equations in which unnoticed noise could hide some, because no
    /// higher degree fits much better; and the last degree that could show otherwise.
    fn first_obscured(&self) -> Option<(usize, usize)> {
        let obscured = |(degree, bounds): &(usize, Vec<Bounds>)| {
            // Whitening keeps the powers of a linear polynomial in proportion.
            let last = last_telling(*degree, if *degree == 1 { 1.0 } else { bounds[0].least });
            let telling = || self.bounds.iter().filter(|(later, _)| *later <= last);
            let near_floor = |(shape, own): (usize, &Bounds)| {
                telling().all(|(_, later)| own.least < FLOOR.get() * later[shape].most)
            };
            let hidden =
                bounds[0].least < MOST_NOISE.get() && bounds.iter().enumerate().any(near_floor);
            hidden.then_some((*degree, last))
        };
        self.bounds
            .iter()
            .filter(|_| !self.settled)
            .find_map(obscured)
    }

    /// The degree in which the residuals met a floor, if by `degree` it is sure that they have.
    pub(crate) fn floor_met(&self, degree: usize) -> Option<usize> {
        (self.first_obscured().filter(|&(_, last)| last < degree)).map(|(first, _)| first)
    }

    /// The result, but for the variable names and the count of rows.
    pub(crate) fn finish(mut self, mut limit: Limit, data: &Data, noise: &NoiseModel) -> Ideal {
        let stopped = matches!(limit, Limit::Stopped { .. });
        let doubt = self.doubt.filter(|_| !self.settled);
        if let Some(degree) = doubt.filter(|_| !stopped) {
            limit = Limit::Noise { degree };
        }
        let likely = |(found, plausible): &&(Vec<Generator>, bool)| *plausible || found[0].firm;
        let plausible_degree =
            (self.found.iter().take_while(likely).last()).map_or(0, |(found, _)| found[0].degree);
        let obscured = self
            .first_obscured()
            .map(|(first, _)| first)
            .filter(|&degree| degree < limit.degree());
        if let Some(degree) = obscured {
            self.notes.push(format!(
                "From degree {degree} on, polynomials pass so near the points that unnoticed noise \
                 could hide equations; stating the noise level would decide it."
            ));
        }
        let generators: Vec<_> = self
            .found
            .into_iter()
            .flat_map(|(found, _)| found)
            .collect();
        let tentative = generators.iter().find(|g| !g.firm).map(|g| g.degree);
        let open = [tentative, obscured, doubt].into_iter().flatten();
        let unit = data.noise(noise).level;
        self.spectra.truncate(limit.degree() - usize::from(stopped));
        (self.spectra.iter_mut().flat_map(|s| &mut s.values)).for_each(|value| *value *= unit);
        let measured = self
            .measured
            .filter(|_| noise.source == NoiseSource::Spectrum);
        let noise = noise.scaled(measured.unwrap_or(1.0));
        Ideal {
            variables: Vec::new(),
            generators,
            noise: data.noise(&noise),
            spectra: self.spectra,
            conclusive_degree: open.fold(limit.degree(), usize::min) - 1,
            plausible_degree,
            parts: Vec::new(),
            limit,
            outliers: Vec::new(),
            points: 0,
            notes: self.notes,
            remainder: None,
            near_product: false,
            shared: self.shared,
            heavy_tails: self.heavy_tails,
            model: (noise, data.frame.clone()),
        }
    }
}
