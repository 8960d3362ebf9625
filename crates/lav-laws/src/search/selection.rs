//! The choice among candidates: always the one that shortens the table most, given those before.

use std::collections::HashSet;

use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;
use lav_core::{Control, Seed};

use crate::columns::data::Data;
use crate::columns::rows::Rows;
use crate::fit::model::{Fit, ROUNDING_SLACK, consensus};
use crate::fit::terms::{Support, Terms};
use crate::judge::accepted::Accepted;
use crate::judge::gain::Gain;
use crate::judge::length;
use crate::judge::limits::{LEAST_GAIN, TENTATIVE};
use crate::judge::prune::prune;
use crate::judge::verdict::{Score, Verdict};
use crate::propose::windows::{FEWEST_ROWS, Window};
use crate::propose::{Proposal, Source, dictionary};

/// Rows for the first look at a candidate.
const SCREEN_ROWS: usize = 200;
/// Starts from random rows, for a candidate with rough coefficients and for one with none.
const TRIALS: usize = 12;
const BLIND_TRIALS: usize = 400;
const BLIND_STARTS: u64 = 6;
/// Candidates within this many nats per row of the best on the first look are compared on all rows,
/// but no more than this many at a time.
const NEAR: f64 = 0.3;
const RIVALS: usize = 8;
/// A choice ends after this many refusals in a row.
const PATIENCE: usize = 32;

struct Candidate<'a> {
    fit: Fit<'a>,
    source: Source,
    /// The gain per row on the first look, less a share of the length.
    promise: f64,
}

/// An accepted law.
pub(crate) struct Chosen<'a> {
    pub(crate) fit: Fit<'a>,
    pub(crate) score: Score,
    pub(crate) verdict: Verdict,
    pub(crate) source: Source,
    /// Whether a law of another form describes the same columns about as briefly.
    pub(crate) is_contested: bool,
}

pub(crate) struct Selection<'a> {
    pub(crate) data: &'a Data,
    pub(crate) control: &'a Control,
    pub(crate) accepted: Accepted,
    pub(crate) chosen: Vec<Chosen<'a>>,
    /// For each variable, whether it is a measurement only if a supported law needs it.
    pub(crate) provisional: Vec<bool>,
    pub(crate) max_degree: Option<usize>,
    seed: Seed,
    pool: Vec<Candidate<'a>>,
    proposed: HashSet<Support>,
}

/// A fit from the best of some random starts, unless it is hopeless.
fn start(mut terms: Terms, rows: Rows<'_>, trials: usize, seed: Seed) -> Option<Fit<'_>> {
    consensus(&mut terms, &rows, trials, seed);
    let gains =
        |fit: &Fit, share: f64| -fit.noise.cost > share * LEAST_GAIN.get() * fit.rows.len() as f64;
    let rough = Some(Fit::rough(terms, rows)).filter(|fit| gains(fit, 0.5))?;
    Some(Fit::new(rough.terms, rough.rows, None)).filter(|fit| gains(fit, 0.8))
}

/// The careful fit of a candidate, on all rows.
fn refit<'a>(fit: &Fit<'a>, source: Source) -> Fit<'a> {
    let rows = Rows::distinct(fit.rows.data, &fit.terms.variables, usize::MAX);
    match source {
        Source::Dense { is_fixed: true, .. } | Source::Total => Fit::fixed(fit.terms.clone(), rows),
        Source::Product { pattern, .. } => Fit::under(fit.terms.clone(), rows, pattern),
        _ => prune(
            Fit::new(fit.terms.clone(), rows, Some(fit.noise.pattern)),
            usize::MAX,
        ),
    }
}

impl<'a> Selection<'a> {
    pub(crate) fn new(
        data: &'a Data,
        provisional: Vec<bool>,
        max_degree: Option<usize>,
        seed: Seed,
        control: &'a Control,
    ) -> Self {
        let (accepted, chosen, pool, proposed) = Default::default();
        Self {
            data,
            control,
            accepted,
            chosen,
            provisional,
            max_degree,
            seed,
            pool,
            proposed,
        }
    }

    pub(crate) fn candidates(&self) -> impl Iterator<Item = &Terms> {
        self.pool.iter().map(|candidate| &candidate.fit.terms)
    }

    fn screen(&self, Proposal { terms, source }: Proposal) -> Option<Candidate<'a>> {
        let rows = Rows::distinct(
            self.data,
            &terms.variables,
            SCREEN_ROWS.max(4 * terms.len()),
        );
        if rows.len() < FEWEST_ROWS.max(terms.len() + 3) || self.control.stopped().is_some() {
            return None;
        }
        let fit = match source {
            Source::Dense { is_fixed: true, .. } | Source::Total => Fit::fixed(terms, rows),
            Source::Product { pattern, .. } => Fit::under(terms, rows, pattern),
            Source::Dense { .. } => Fit::new(terms, rows, None),
            Source::Fitted(pattern) => Fit::new(terms, rows, Some(pattern)),
            Source::Rough => prune(start(terms, rows, TRIALS, self.seed)?, SCREEN_ROWS),
            Source::Blind => {
                // Rows that fix only some coefficients trap a fit, so it starts several times.
                let attempt = |run: u64| {
                    let rows = Rows::distinct(self.data, &terms.variables, 2 * SCREEN_ROWS);
                    start(
                        terms.clone(),
                        rows,
                        BLIND_TRIALS,
                        self.seed.derive(&run.to_string()),
                    )
                };
                let first = attempt(0)?;
                (1..BLIND_STARTS)
                    .filter_map(attempt)
                    .chain([first])
                    .min_by(|a, b| a.noise.cost.total_cmp(&b.noise.cost))?
            }
        };
        (!fit.is_trivial()).then_some(Candidate {
            fit,
            source,
            promise: 0.0,
        })
    }

    /// Takes a first look at those proposals that are new.
    pub(crate) fn offer(&mut self, mut proposals: Vec<Proposal>) {
        proposals.retain(|proposal| {
            let terms = &proposal.terms;
            let is_careful = !matches!(proposal.source, Source::Rough | Source::Blind);
            self.max_degree.is_none_or(|most| terms.degree() <= most)
                && terms.variables.iter().any(|&j| !self.provisional[j])
                && (self.proposed.insert(terms.support()) || is_careful)
        });
        let screened: Vec<_> = proposals
            .into_iter()
            .par_map(|proposal| self.screen(proposal))
            .flatten()
            .collect();
        for candidate in screened {
            let support = candidate.fit.terms.support();
            let is_tied = |candidate: &Candidate| {
                matches!(candidate.source, Source::Product { .. } | Source::Total)
            };
            let is_twin = |old: &&mut Candidate| {
                old.fit.terms.support() == support && !is_tied(old) && !is_tied(&candidate)
            };
            match self.pool.iter_mut().find(is_twin) {
                None => self.pool.push(candidate),
                Some(old)
                    if candidate.fit.noise.cost < old.fit.noise.cost - 1.0
                        || matches!(candidate.source, Source::Fitted(_)) =>
                {
                    *old = candidate
                }
                Some(_) => {}
            }
        }
    }

    /// Drops the candidates that add little to the accepted laws, and sorts the others.
    fn rank(&mut self) {
        let (accepted, height) = (&self.accepted, self.data.rows.len());
        self.pool.iter_mut().par_for_each(|candidate| {
            let fit = &candidate.fit;
            let rows = if fit.rows.len() < SCREEN_ROWS {
                fit.rows.len()
            } else {
                height
            };
            let length =
                length::structure(&fit.terms, fit.rows.data.width()) + 4.0 * fit.terms.len() as f64;
            // Few rows judge the long tails of a column poorly, so a careful fit gets a second look.
            let least = if matches!(candidate.source, Source::Fitted(_) | Source::Product { .. }) {
                0.2
            } else {
                0.7
            };
            let gain = Gain::new(fit, &fit.residuals.excess, accepted)
                .filter(|gain| gain.tightness > least * LEAST_GAIN.get());
            candidate.promise = gain.map_or(f64::NAN, |gain| {
                gain.per_row - length / (rows as f64 * fit.independence())
            });
        });
        self.pool.retain(|candidate| !candidate.promise.is_nan());
        self.pool.arrange_by(|a, b| b.promise.total_cmp(&a.promise));
    }

    fn judge(&self, candidate: &Candidate<'a>, exact_only: bool) -> Option<Chosen<'a>> {
        let fit = refit(&candidate.fit, candidate.source);
        let score = Score::new(&fit, candidate.source, &self.accepted)?;
        let verdict = score.verdict(&fit, candidate.source, &self.accepted)?;
        let provisional = fit
            .terms
            .variables
            .iter()
            .filter(|&&j| self.provisional[j])
            .count();
        // Ids and times follow each other in any table.
        let most = if score.coefficients.numbers() == 0 {
            fit.terms.variables.len() - 1
        } else {
            1
        };
        let is_wanted = (provisional == 0 || verdict.is_supported() && provisional <= most)
            && (!exact_only || verdict.within_errors && verdict.is_supported());
        is_wanted.then_some(Chosen {
            fit,
            score,
            verdict,
            source: candidate.source,
            is_contested: false,
        })
    }

    /// Quadrics in the columns of a law of higher degree, sought in the rows that keep that law.
    fn of_lower_degree(&self, fit: &Fit) -> Vec<Candidate<'a>> {
        if fit.terms.degree() <= 2 {
            return Vec::new();
        }
        let keeps = |place: &usize| {
            fit.rows
                .places
                .binary_search(place)
                .is_ok_and(|i| !fit.is_gross(i))
        };
        let window = Window {
            variables: fit.terms.variables.clone(),
            rows: self.data.shuffled.iter().copied().filter(keeps).collect(),
        };
        let proposals = dictionary::propose(self.data, &window, 2, self.control).into_iter();
        proposals
            .par_map(|proposal| self.screen(proposal))
            .flatten()
            .collect()
    }

    /// The best of the admitted candidates; of equals, the first.
    fn winner(&self, mut admitted: Vec<Chosen<'a>>, exact_only: bool) -> Option<Chosen<'a>> {
        admitted.arrange_by(|a, b| b.score.net.total_cmp(&a.score.net));
        let mut others = admitted.split_off(admitted.len().min(1));
        let mut best = admitted.pop()?;
        if !best.verdict.within_errors {
            let rows = best.score.independence * best.fit.rows.len() as f64;
            // The same terms with some more or fewer are no other form.
            let has_all = |a: &Chosen, b: &Chosen| {
                b.fit
                    .terms
                    .iter()
                    .all(|term| a.fit.terms.iter().any(|own| own.0 == term.0))
            };
            let contests = |other: &Chosen| {
                other.fit.terms.variables == best.fit.terms.variables
                    && !has_all(other, &best)
                    && rows * (best.score.net - other.score.net) < TENTATIVE.get()
            };
            best.is_contested = others.iter().any(contests);
            return Some(best);
        }
        // Laws that both hold to the last digit differ only in length, so a factor beats its multiple.
        let length = |fit: &Fit| length::structure(&fit.terms, self.data.width());
        let is_simpler = |fit: &Fit| {
            length(fit) < length(&best.fit)
                && fit
                    .terms
                    .variables
                    .iter()
                    .all(|j| best.fit.terms.variables.contains(j))
        };
        let lower = self.of_lower_degree(&best.fit);
        let is_exact = |fit: &Fit| fit.level_of_rounding() <= ROUNDING_SLACK;
        let mut simpler: Vec<_> = self.pool.iter().chain(&lower).collect();
        simpler.retain(|candidate| is_simpler(&candidate.fit) && is_exact(&candidate.fit));
        simpler.arrange_by(|a, b| length(&a.fit).total_cmp(&length(&b.fit)));
        simpler.dedup_by_key(|candidate| candidate.fit.terms.support());
        simpler.truncate(RIVALS / 2);
        others.extend(
            simpler
                .into_iter()
                .par_map(|candidate| self.judge(candidate, exact_only))
                .flatten(),
        );
        // More terms may explain more rows, but more numbers only catch them.
        let misses_no_more = |law: &Chosen| {
            let is_as_close =
                law.fit.is_exact() || law.score.gain.per_row > best.score.gain.per_row - NEAR;
            is_as_close
                && law.fit.gross_errors() as f64 <= 1.0 + 1.2 * best.fit.gross_errors() as f64
                || law.score.coefficients.numbers() < best.score.coefficients.numbers()
        };
        others.retain(|law| {
            is_simpler(&law.fit)
                && law.verdict.within_errors
                && misses_no_more(law)
                && (law.score.length < best.score.length || law.score.coefficients.numbers() == 0)
        });
        others
            .into_iter()
            .min_by(|a, b| a.score.length.total_cmp(&b.score.length))
            .or(Some(best))
    }

    /// Accepts candidates until none is left that the judge admits, and returns their number. With
    /// `exact_only`, those that the digits or the stated errors do not explain have to wait.
    pub(crate) fn choose(&mut self, exact_only: bool) -> usize {
        let (before, mut refusals, mut waiting) = (self.chosen.len(), 0, Vec::new());
        self.rank();
        while refusals < PATIENCE && self.control.stopped().is_none() {
            if exact_only {
                waiting.extend(self.pool.extract_if(.., |candidate| {
                    candidate.fit.level_of_rounding() > ROUNDING_SLACK
                }));
            }
            let Some(best) = self.pool.first().map(|candidate| candidate.promise) else {
                break;
            };
            let near = self
                .pool
                .partition_point(|candidate| candidate.promise >= best - NEAR);
            self.pool[..near].arrange_by_key(|candidate| match candidate.source {
                Source::Product { .. } | Source::Total => 0,
                Source::Rough | Source::Blind => 2,
                _ => 1,
            });
            let mut rivals: Vec<_> = self.pool.drain(..near.min(RIVALS)).collect();
            self.pool.arrange_by(|a, b| b.promise.total_cmp(&a.promise));
            let judged: Vec<_> = rivals
                .iter()
                .par_map(|rival| self.judge(rival, exact_only))
                .collect();
            let mut admitted = judged.iter().map(Option::is_some);
            let refused: Vec<_> = rivals
                .extract_if(.., |_| admitted.next() == Some(false))
                .collect();
            refusals += refused.len();
            if exact_only {
                waiting.extend(refused);
            }
            self.pool.extend(rivals);
            if let Some(winner) = self.winner(judged.into_iter().flatten().collect(), exact_only) {
                self.accepted
                    .add_law(self.data, &winner.fit.terms, winner.score.gain.coded);
                self.chosen.push(winner);
                refusals = 0;
                self.rank();
            }
        }
        self.pool.append(&mut waiting);
        self.chosen.len() - before
    }
}
