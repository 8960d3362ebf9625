//! The evidence for one fitted candidate, and what follows from it.

use super::accepted::Accepted;
use super::gain::Gain;
use super::limits::{
    CLEARLY_BETTER, COUNTING_SLACK, LEAST_GAIN, MOST_CORRELATED, MOST_GROSS, MOST_GROSS_IF_BENT,
    MOST_NATURAL, MOST_SMOOTH, PLIABLE_ROWS, ROWS_PER_NUMBER, STEADY_TOTAL, SUPPORTED, TENTATIVE,
};
use super::{length, rivals};
use crate::fit::constants::Coefficients;
use crate::fit::model::{Fit, ROUNDING_SLACK};
use crate::fit::noise::Kind;
use crate::fit::source::Source;

/// A candidate and the length of its description.
pub(crate) struct Score {
    pub(crate) gain: Gain,
    pub(crate) coefficients: Coefficients,
    /// The share of the rows that count as independent.
    pub(crate) independence: f64,
    /// The nats for the terms and the coefficients.
    pub(crate) length: f64,
    /// The gain per row, less the law's own length: what ranks candidates.
    pub(crate) net: f64,
}

/// What speaks for a law.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Verdict {
    pub(crate) evidence: f64,
    /// Whether the digits or the stated errors explain the residuals.
    pub(crate) within_errors: bool,
    /// Whether the residuals depend on the position, or on the row before.
    pub(crate) systematic: bool,
}

impl Verdict {
    pub(crate) fn is_supported(&self) -> bool {
        self.evidence >= SUPPORTED.get() && (self.within_errors || !self.systematic)
    }
}

impl Score {
    /// The gain is that on rows which the fit has not seen.
    pub(crate) fn new(fit: &Fit, source: Source, accepted: &Accepted) -> Option<Self> {
        let (independence, terms) = (fit.independence(), &fit.terms);
        let structure = length::structure(terms, fit.rows.data.width());
        let in_two_groups = |is_first: &dyn Fn(usize) -> bool| {
            Coefficients::in_two_groups(fit, is_first, independence)
        };
        let (coefficients, form) = match source {
            Source::Product { pattern, length } => (
                in_two_groups(&|k| {
                    terms
                        .powers(k)
                        .iter()
                        .any(|power| Some(power.0) == pattern.only)
                }),
                length,
            ),
            Source::Total => (in_two_groups(&|k| !terms.factors[k].is_empty()), structure),
            _ => (Coefficients::new(fit, independence), structure),
        };
        let gain = match source {
            Source::Product { .. } | Source::Total => {
                Gain::new(fit, &fit.residuals.excess, accepted)
            }
            _ => Gain::new(fit, &fit.held_out(&coefficients.free()), accepted),
        }?;
        let length = form + coefficients.cost;
        let is_pliable = coefficients.fitted > fit.rows.width() && !gain.within_errors;
        let most = if is_pliable {
            PLIABLE_ROWS.get()
        } else {
            f64::INFINITY
        };
        let net = gain.per_row - length / fit.telling_rows(independence).min(most);
        net.is_finite().then_some(Self {
            gain,
            coefficients,
            independence,
            length,
            net,
        })
    }

    /// Whether the candidate says enough that is new, about enough of the rows.
    fn says_enough(&self, fit: &Fit, accepted: &Accepted) -> bool {
        let (gain, kind) = (&self.gain, fit.noise.pattern.kind);
        if fit.gross_errors() as f64 > MOST_GROSS.get() * fit.rows.len() as f64 || fit.is_trivial()
        {
            return false;
        }
        if kind == Kind::Multinomial {
            return gain.tightness >= 0.5 * LEAST_GAIN.get()
                && fit.noise.level <= COUNTING_SLACK.get();
        }
        // An approximation of an accepted law keeps a little of its gain, by its several roots.
        let is_echo = || {
            let alone = Gain::new(fit, &fit.residuals.excess, &Accepted::default());
            alone.is_some_and(|alone| 2.0 * gain.per_row < alone.per_row)
                && gain.per_row < gain.correlated
        };
        // One that has an accepted law multiplied in passes its errors off as rounding.
        let is_padded =
            !gain.within_errors && gain.rounding_level > ROUNDING_SLACK * fit.level_of_rounding();
        let builds_on_others = accepted.involved(&fit.rows.variables) != fit.rows.variables;
        gain.tightness >= LEAST_GAIN.get()
            && (gain.within_errors || kind != Kind::Stated)
            && !(builds_on_others && (is_padded || is_echo()))
    }

    /// The nats by which the law beats the best rival; `None` if it beats no line by `margin` per row.
    fn evidence(
        &self,
        fit: &Fit,
        source: Source,
        accepted: &Accepted,
        margin: Option<f64>,
    ) -> Option<f64> {
        let (gain, rows) = (&self.gain, self.independence * fit.rows.len() as f64);
        let against = |rival: f64, cost: f64| rows * (gain.per_row - rival) + cost - self.length;
        // Rows that keep to known errors leave a correlation nothing to explain.
        if matches!(fit.noise.pattern.kind, Kind::Stated | Kind::Multinomial) {
            return Some(against(0.0, 0.0));
        }
        let mut evidence = against(gain.correlated, 0.0);
        if source == Source::Total {
            evidence =
                (rivals::steadiness(fit) >= STEADY_TOTAL.get()).then(|| against(0.0, 0.0))?;
        } else if evidence < 10.0 * SUPPORTED.get() || margin.is_some() {
            // Below this bound the rivals' own coefficients, or their misfit, may tip the balance.
            let rivals = rivals::correlations(fit, gain, accepted, self.independence);
            if margin.is_some_and(|margin| {
                rivals
                    .iter()
                    .any(|rival| rival.per_row > gain.per_row - margin)
            }) {
                return None;
            }
            let each = rivals.iter().map(|rival| {
                against(
                    rival.per_row.clamp(0.0, gain.correlated.max(0.0)),
                    rival.cost,
                )
            });
            evidence = each.fold(against(0.0, 0.0), f64::min);
        }
        if self.coefficients.fitted > 1 || !gain.within_errors {
            evidence = evidence.min(rows * rivals::beyond_trajectory(fit) - self.length);
        }
        Some(evidence)
    }

    /// `None` if the candidate is no law.
    pub(crate) fn verdict(
        &self,
        fit: &Fit,
        source: Source,
        accepted: &Accepted,
    ) -> Option<Verdict> {
        let require = |condition: bool| condition.then_some(());
        require(self.says_enough(fit, accepted) && !fit.fits_by_chance())?;
        let (gain, n, numbers) = (&self.gain, fit.rows.len(), self.coefficients.numbers());
        let (within_errors, is_curved) = (gain.within_errors, fit.terms.degree() > 1);
        // A few terms chosen from many can follow anything; all terms of some kind are no choice.
        let is_chosen = !matches!(source, Source::Dense { .. } | Source::Blind) || !is_curved;
        let is_long = is_curved && fit.terms.len() > 2;
        // Whole numbers of few values leave room for much within their last digit.
        let is_sharp =
            within_errors && (numbers <= 1 || gain.tightness > MOST_CORRELATED.get() + 1.0);
        if numbers > 1 && is_chosen {
            // Each number buys about one nat of closeness, and a linear law has nothing else to show.
            let price = if is_curved {
                numbers as f64
            } else {
                MOST_CORRELATED.get()
            };
            require(
                gain.tightness >= price
                    || !is_curved && within_errors && self.coefficients.fitted <= 1,
            )?;
            require(n >= ROWS_PER_NUMBER * self.coefficients.fitted)?;
        }
        if is_chosen && (numbers > 1 || is_long && fit.terms.len() > 3) {
            require(fit.gross_errors() as f64 <= 1.0 + MOST_GROSS_IF_BENT.get() * n as f64)?;
        }

        let can_bend = numbers > 1 && is_curved && !is_sharp;
        require(!(is_chosen && is_long && fit.terms.is_product_of_lines()))?;
        let margin =
            (can_bend.then_some(CLEARLY_BETTER.get())).or((is_long && !is_sharp).then_some(0.0));
        let evidence = self.evidence(fit, source, accepted, margin)?;
        require(
            evidence
                >= if is_long && is_chosen {
                    SUPPORTED.get()
                } else {
                    TENTATIVE.get()
                },
        )?;

        // What a total leaves out is no error of measurement, and errors of arithmetic have a pattern.
        if source == Source::Total || fit.is_exact() {
            return Some(Verdict {
                evidence,
                within_errors,
                systematic: false,
            });
        }
        let smoothness = rivals::smoothness(fit, self.independence);
        let systematic = smoothness.is_significant || self.independence < 0.5;
        // A law that is no tighter than a correlation has only its form to speak for it.
        let is_thick = gain.per_row < gain.correlated;
        let is_misshapen = smoothness.is_significant
            && !is_sharp
            && (is_thick || is_chosen && (is_long || fit.terms.degree() > MOST_NATURAL));
        let is_smooth =
            smoothness.share > MOST_SMOOTH.get() && (smoothness.is_significant || !within_errors);
        require(!(is_smooth || is_misshapen || systematic && can_bend && is_chosen))?;
        Some(Verdict {
            evidence,
            within_errors,
            systematic,
        })
    }
}
