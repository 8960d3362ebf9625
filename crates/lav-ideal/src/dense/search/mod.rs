//! The search, degree by degree, under one model of the noise.

mod accept;

use lav_core::linalg::Mat;
use lav_core::{Error, PointCloud, Result, Seed};
use lav_poly::{System, Tangents};

use crate::blocks::source::Data;
use crate::dense::noise_level::Probe;
use crate::dense::record::Record;
use crate::dense::robust::{self, Sieve};
use crate::generators::readable::Writer;
use crate::noise::frame::Frame;
use crate::noise::model::NoiseModel;
use crate::rivals::filling::filling_radius;
use crate::rivals::residuals;
use crate::space::forms;
use crate::spectrum::factor::Design;
use crate::spectrum::gap::{Cut, enough_points};
use crate::spectrum::quotient::{Known, Quotient};
use crate::spectrum::view::View;
use crate::thresholds::{CONFIRMING, MOST_NOISE, UNEVEN, WIDE};
use crate::{Ideal, Limit, NoiseSource, Spectrum};

/// Polynomials that fit this much better than the noise allows show exact values.
const FAR_BELOW: f64 = 1e-4;

/// With fewer points than dimensions, many equations can still show in a low rank. That is tried
/// up to this dimension.
const WORTH_A_TRY: usize = 500;

/// The rank of the Jacobian matrix is a median, which this many rows settle.
const JACOBIAN_ROWS: usize = 64;

/// What the caller asks of a search.
#[derive(Clone, Copy)]
pub(crate) struct Scope {
    pub(crate) max_degree: Option<usize>,
    /// Whether it may ask to start again without some outliers.
    pub(crate) robust: bool,
    /// Whether the columns are known to have like errors, however narrow one of them is.
    pub(crate) like_errors: bool,
    /// Whether it may ask to start again with another model of the noise.
    pub(crate) revise: bool,
}

pub(crate) enum Outcome {
    Done(Box<Ideal>),
    Revise(NoiseModel),
    Sift(Box<Sieve>),
}

enum Step {
    Next,
    Stop(Limit),
    Again(Outcome),
}

/// The most monomials that a search without a greatest degree takes on. `since` is the number of
/// degrees since the last generator other than a linear one. The limits admit a quintic in ten
/// variables, which takes a few seconds, and shrink as new equations grow unlikely.
pub(crate) fn affordable(degree: usize, since: Option<usize>) -> usize {
    let by_degree = match degree {
        ..=5 => 2100,
        6 => 1000,
        7..=12 => 500,
        _ => 0,
    };
    by_degree.min(match since {
        None => usize::MAX,
        Some(1) => 1000,
        Some(2) => 800,
        Some(_) => 500,
    })
}

pub(crate) struct DegreeSearch<'a, 'd, 's> {
    data: &'a mut Data<'d, 's>,
    scope: Scope,
    noise: NoiseModel,
    frame: Frame,
    known: Vec<Known>,
    writer: Writer,
    record: Record,
    /// Whether the generators so far are firm, or may yet be made so by a later degree.
    sound: bool,
    /// The first degree whose zero set reaches beyond the sample, until a later one cuts it down.
    uncovered: Option<usize>,
}

impl<'a, 'd, 's> DegreeSearch<'a, 'd, 's> {
    /// `settled` says that the model is known to be the right one.
    pub(crate) fn new(
        data: &'a mut Data<'d, 's>,
        scope: Scope,
        noise: NoiseModel,
        settled: bool,
    ) -> Self {
        Self {
            frame: data.frame.clone(),
            writer: Writer::new(&data.frame),
            data,
            scope,
            noise,
            known: Vec::new(),
            sound: true,
            uncovered: None,
            record: Record {
                settled,
                ..Record::default()
            },
        }
    }

    pub(crate) fn run(mut self) -> Result<Outcome> {
        let mut degree = 1;
        loop {
            match self.step(degree) {
                Ok(Step::Next) => degree += 1,
                Ok(Step::Again(outcome)) => return Ok(outcome),
                Ok(Step::Stop(limit)) => return Ok(self.finish(limit)),
                Err(Error::Stopped(why)) => return Ok(self.finish(Limit::Stopped { degree, why })),
                Err(error) => return Err(error),
            }
        }
    }

    /// Why this degree is not to be searched, if it is not.
    fn out_of_scope(&self, degree: usize) -> Result<Option<Limit>> {
        let monomials = forms::count(self.frame.nvars(), degree);
        if let Some(max) = self.scope.max_degree {
            // Linear equations lower the count, so they are found first.
            if degree == 2 {
                forms::require_few(forms::count(self.frame.nvars(), max), max)?;
            }
            return Ok((degree > max).then_some(Limit::MaxDegree { degree }));
        }
        let since = self.known.last().map(|known| degree - known.degree());
        Ok((monomials > affordable(degree, since)).then(|| {
            let shortage = self
                .shortage(degree, monomials)
                .filter(|_| self.known.is_empty());
            shortage.unwrap_or(Limit::Budget { degree, monomials })
        }))
    }

    /// Whether the sample fills the zero set of firm equations, and the last degrees had no others.
    fn is_settled(&self, degree: usize) -> Result<bool> {
        /// A second degree without equations is waited for if it has at most this many monomials.
        const CHEAP: usize = 300;
        let generators: Vec<_> = self
            .record
            .found
            .iter()
            .flat_map(|(found, _)| found)
            .collect();
        let empty = 1 + usize::from(forms::count(self.frame.nvars(), degree) <= CHEAP);
        let due = generators
            .last()
            .is_some_and(|last| last.firm && degree > last.degree + empty);
        if !due || self.scope.max_degree.is_some() {
            return Ok(false);
        }
        let mut cloud = PointCloud::from_flat(self.data.sample.clone(), self.frame.width())?;
        if self.frame.projective {
            cloud = cloud.into_projective()?;
        }
        let polynomials = generators.iter().map(|g| g.polynomial.clone()).collect();
        let system = System::new(cloud.names().to_vec(), polynomials)?;
        let noise = self.data.noise(&self.noise).unit_level;
        let radius = Tangents::new(&system, &cloud.subsample(JACOBIAN_ROWS, Seed::default()))
            .and_then(|tangents| filling_radius(&system, &cloud, tangents.dimension(), noise));
        Ok(radius.is_ok_and(|radius| radius.is_some()))
    }

    fn shortage(&self, degree: usize, dimension: usize) -> Option<Limit> {
        let more = enough_points(dimension).saturating_sub(self.data.len());
        (more > 0 && self.data.source.is_none()).then_some(Limit::Points { degree, more })
    }

    fn probe(&self, degree: usize) -> Probe<'_, 'd, 's> {
        Probe {
            data: self.data,
            frame: &self.frame,
            known: &self.known,
            like_errors: self.scope.like_errors,
            degree,
        }
    }

    fn step(&mut self, degree: usize) -> Result<Step> {
        self.data.control.check()?;
        if let Some(limit) = self.out_of_scope(degree)? {
            return Ok(Step::Stop(limit));
        }
        if self.is_settled(degree)? {
            return Ok(Step::Stop(Limit::Settled { degree }));
        }
        let last = self.scope.max_degree.unwrap_or(0) as u64;
        self.data
            .control
            .report("searching degrees", degree as u64 - 1, last);
        let Some(space) = Quotient::new(&self.known, self.frame.nvars(), degree)? else {
            return Ok(Step::Stop(Limit::Noise { degree }));
        };
        let shortage = self.shortage(degree, space.dimension);
        let (points, dimension) = (self.data.len(), space.dimension);
        let hopeless = degree > 1 && points < dimension && dimension > WORTH_A_TRY.min(2 * points);
        if let Some(limit) = shortage.filter(|_| hopeless) {
            return Ok(Step::Stop(limit));
        }
        let design = Design {
            frame: self.frame.clone(),
            noise: self.noise.clone(),
            degree,
        };
        let mut view = self.data.first_view(design, &space)?;
        let mut cut = self.choose(&view)?;
        if cut.count > 0 && cut.is_clean() {
            view = self.data.complete(view, &space)?;
            cut = self.choose(&view)?;
        }
        self.record.spectra.push(Spectrum {
            degree,
            values: view.distances().to_vec(),
            cut: 0,
            gap: cut.gap,
        });
        let accepted = cut.count > 0 && cut.is_clean();
        if accepted
            && degree > 1
            && !self.record.settled
            && self.noise.is_rounding()
            && cut.top < FAR_BELOW
        {
            return Ok(Step::Again(Outcome::Revise(NoiseModel::exact(
                self.frame.width(),
            ))));
        }
        if self.scope.robust
            && let Some(sieve) = robust::sieve(self.data, &self.frame, degree, &space)?
        {
            return Ok(Step::Again(Outcome::Sift(sieve.into())));
        }
        if accepted {
            return self.accept(&view, cut);
        }
        if let Some(degree) = self.record.floor_met(degree) {
            return Ok(Step::Stop(Limit::Noise { degree }));
        }
        if let Some(noise) = self.revised(&view, 0, &space)? {
            return Ok(Step::Again(Outcome::Revise(noise)));
        }
        if let Some(limit) = shortage.filter(|_| !cut.is_clean() || !self.record.settled) {
            return Ok(Step::Stop(limit));
        }
        if !cut.is_clean() && !self.is_misfit(&view)? {
            if self.record.settled || !self.noise.is_rounding() {
                return Ok(Step::Stop(Limit::Noise { degree }));
            }
            self.record.doubt.get_or_insert(degree);
        }
        if degree == 1 {
            let all = Mat::identity(self.frame.nvars(), self.frame.nvars());
            self.frame = self.frame.whitened(self.data.first_rows(0), all.as_ref())?;
        }
        Ok(Step::Next)
    }

    /// Whether the best polynomial, though near the noise that earlier equations have measured, is
    /// no equation: it exceeds that noise, and by an excess that neighbours share.
    fn is_misfit(&self, view: &View) -> Result<bool> {
        let measured = (self.record.measured).filter(|_| !self.known.is_empty());
        if !measured.is_some_and(|level| view.values[0] > UNEVEN.get() * level) {
            return Ok(false);
        }
        let rows = self.data.head(residuals::ROWS);
        Ok(residuals::structure(view, &Cut::after(view, 1), rows)?.random == 0)
    }

    /// The cut to act on: it is not clean if there is none to be trusted.
    fn choose(&self, view: &View) -> Result<Cut> {
        let mut cut = Cut::at_noise(view);
        let exact = Cut::widest(view, FAR_BELOW).filter(Cut::is_decisive);
        if cut.count > 0 && cut.is_clean() && !self.record.settled && self.noise.is_rounding() {
            let confirmed = cut.gap >= CONFIRMING.get()
                || exact.is_none() && self.probe(view.design.degree).floor_holds(view, &cut)?;
            if self.record.doubt.is_some() || !confirmed {
                cut.gap = 1.0;
            }
        }
        let below = match self.noise.source {
            // The stated level may be a generous bound.
            NoiseSource::Given => Cut::widest(view, 1.0).filter(Cut::is_decisive),
            _ => exact.filter(|_| !self.record.settled),
        };
        Ok(below.filter(|_| !cut.is_clean()).unwrap_or(cut))
    }

    /// A noise level above the model's that this degree reveals, beyond its first `count` values.
    fn revised(
        &mut self,
        view: &View,
        count: usize,
        space: &Quotient,
    ) -> Result<Option<NoiseModel>> {
        let degree = view.design.degree;
        let above = &view.distances()[count..];
        let ceiling = MOST_NOISE.get() * view.size;
        let stray = (above.windows(2))
            .position(|v| v[1] >= WIDE.get() * v[0] && v[0] > 1.0 && v[0] < ceiling);
        if self.noise.source == NoiseSource::Given {
            if let Some(last) = stray {
                self.record.notes.push(format!(
                    "In degree {degree} there is a gap at {:.1} times the given noise, which may be too low.",
                    above[last]
                ));
            }
            return Ok(None);
        }
        if self.record.settled && stray.is_none() {
            return Ok(None);
        }
        let (noise, bounds) = self
            .probe(degree)
            .run(space, self.record.settled || self.record.doubt.is_some())?;
        self.record.bounds.push((degree, bounds));
        Ok(noise.filter(|_| self.scope.revise))
    }

    fn finish(mut self, limit: Limit) -> Outcome {
        self.record.notes.extend(self.uncovered.map(|degree| {
            format!(
                "The points cover only a piece of the zero set in degree {degree}, and a \
                 polynomial can follow a piece of any smooth shape this closely."
            )
        }));
        self.record.notes.extend(self.writer.note());
        Outcome::Done(self.record.finish(limit, self.data, &self.noise).into())
    }
}
