//! The order of the proposers: cheap ones first, and a loose law only once all have been heard.

use super::selection::Selection;
use crate::propose::windows::{Window, windows};
use crate::propose::{Proposal, Source, counts, dictionary, logarithms, signomial, totals};
use lav_core::parallel::InParallel;

/// Each round leaves out the columns that laws have saved, which uncovers what those laws hid.
const EXACT_ROUNDS: usize = 6;
const LOOSE_ROUNDS: usize = 2;
/// With few columns, all linear or quadratic terms together are fitted by consensus.
const MOST_BLIND_TERMS: usize = 15;

impl Selection<'_> {
    fn windows(&self, with_provisional: bool, is_usable: fn(f64) -> bool) -> Vec<Window> {
        let is_open =
            |&j: &usize| !self.accepted.is_saved(j) && (with_provisional || !self.provisional[j]);
        windows(
            self.data,
            &(0..self.data.width()).filter(is_open).collect::<Vec<_>>(),
            is_usable,
        )
    }

    /// Linear, quadratic and binomial relations.
    fn propose_simple(&mut self) {
        let (data, control) = (self.data, self.control);
        let mut proposals = Vec::new();
        for window in self.windows(true, f64::is_finite) {
            let top = dictionary::affordable_degree(window.variables.len(), self.max_degree).min(2);
            proposals.extend(
                (1..=top).flat_map(|degree| dictionary::propose(data, &window, degree, control)),
            );
        }
        let nonzero = self.windows(true, f64::is_normal);
        proposals.extend(
            nonzero
                .iter()
                .par_map(|window| logarithms::propose(data, window, control))
                .flatten(),
        );
        self.offer(proposals);
    }

    /// Relations of higher degree, and those that many rows miss.
    fn propose_deep(&mut self) {
        let (data, control) = (self.data, self.control);
        let laws = self.chosen.iter().map(|law| &law.fit.terms);
        let mut proposals: Vec<_> = laws.flat_map(|law| counts::propose(data, law)).collect();
        for window in self.windows(false, f64::is_finite).iter().take(2) {
            proposals.extend(signomial::propose(data, window, control));
            let top = dictionary::affordable_degree(window.variables.len(), self.max_degree);
            for degree in (3..=top).filter(|&degree| degree <= 4 || degree == top) {
                proposals.extend(dictionary::propose(data, window, degree, control));
            }
            let whole = (1..=2).filter_map(|degree| {
                dictionary::whole(&window.variables, degree, MOST_BLIND_TERMS)
            });
            let whole = whole.chain(dictionary::bilinear(&window.variables, MOST_BLIND_TERMS));
            proposals.extend(whole.map(|terms| Proposal {
                terms,
                source: Source::Blind,
            }));
        }
        self.offer(proposals);
        self.offer(totals::propose(data, self.candidates()));
    }

    fn exact_rounds(&mut self) {
        for round in 0..EXACT_ROUNDS {
            self.control.report("searching for laws", round as u64, 0);
            self.propose_simple();
            if self.choose(true) == 0 {
                break;
            }
        }
    }

    pub(crate) fn run(&mut self) {
        for _ in 0..LOOSE_ROUNDS {
            self.exact_rounds();
            self.propose_deep();
            if self.choose(true) + self.choose(false) == 0 {
                break;
            }
        }
    }
}
