//! Equations against a barcode: which answers, and how far it is trusted.
//!
//! Two barcodes of one shape miss the same narrow hole, so their agreement proves nothing. Critical
//! points have no such blind spot, and prevail unless the errors of the equations blur more than
//! the gaps of the sample do.

use lav_homology::Status as Solver;
use lav_real::morse::Numbers;
use lav_topo::{Homology, Strength};

use super::equations::Solved;
use crate::stages::Outcome;
use crate::{Answer, words};

/// Betti numbers with what they rest on.
pub(crate) struct Verdict {
    pub(crate) answer: Answer<Vec<usize>>,
    /// Whether they are of the variety, and not of the sample or the part about it.
    pub(crate) of_variety: bool,
    /// The width of the holes and necks that they may miss, if that is more than the noise hides.
    pub(crate) resolution: Option<f64>,
}

impl Verdict {
    /// For a sample that fills an affine space, which has the homology of a point. Where the sample
    /// shows the same, it does not matter which of the two is meant.
    pub(super) fn hold_against_the_space(&mut self) {
        let is_trivial = |numbers: &&Vec<usize>| numbers.iter().sum::<usize>() == 1;
        if let Some(numbers) = self.answer.value.as_ref().filter(is_trivial) {
            let evidence = "the sample fills its space, and its barcode shows no hole";
            self.answer = Answer::new(numbers.clone(), true, vec![evidence.into()]);
            self.of_variety = true;
        }
    }
}

/// A barcode, and what it is of.
pub(super) struct Barcode<'a> {
    pub(super) homology: &'a Outcome<Homology>,
    /// Whether it is of fresh points from the equations.
    pub(super) fresh: bool,
    /// Whether its points are spread over all of a variety that may be compact.
    pub(super) covers: bool,
    /// An upper bound on the variety's reach, in the barcode's units, if it is smooth.
    pub(super) reach: Option<f64>,
}

pub(super) fn euler_characteristic(betti: &[usize]) -> i64 {
    Numbers::known(betti, true).euler_characteristic
}

impl Barcode<'_> {
    fn numbers(&self) -> Option<&Vec<usize>> {
        self.homology.as_ref().ok()?.reading.numbers.as_ref()
    }

    fn is_convincing(&self) -> bool {
        (self.homology.as_ref()).is_ok_and(|h| h.reading.strength == Strength::Convincing)
    }

    /// The length at which the gaps between its points have closed, and narrower holes with them.
    fn resolution(&self) -> Option<f64> {
        let homology = self.homology.as_ref().ok()?;
        Some(homology.reading.range?.0 * homology.barcode.as_ref()?.scale)
    }

    fn describe(&self) -> String {
        match (self.homology, self.fresh) {
            (Ok(found), true) => format!("fresh points from the equations: {}", found.reading),
            (Ok(found), false) => format!("the sample: {}", found.reading),
            (Err(reason), _) => reason.clone(),
        }
    }

    /// Why a convincing reading cannot be supported, given what critical points showed.
    fn objection(&self, numbers: &[usize], solved: Option<&Solved>) -> Option<String> {
        if let Some((reach, resolution)) = self.reach.zip(self.resolution())
            && 2.0 * reach < resolution
        {
            return Some("the variety has a neck or a bend finer than the barcode shows".into());
        }
        let found = &solved?.homology;
        let Some(bounds) = &found.bounds else {
            let tried = found.paths.tracked > 0;
            return tried.then(|| "a narrower hole or neck is not ruled out".into());
        };
        let within = (numbers.iter().zip(bounds)).all(|(b, [low, high])| (low..=high).contains(&b));
        (!within || found.euler_characteristic != Some(euler_characteristic(numbers)))
            .then(|| "that breaks the Morse inequalities of the equations".into())
    }
}

/// `firm` says that the dimension and the equations are beyond doubt.
pub(super) fn weigh(
    solved: Option<&Outcome<Solved>>,
    barcode: &Barcode<'_>,
    firm: bool,
) -> Verdict {
    let mut evidence = match solved {
        Some(Ok(solved)) => solved.homology.evidence.clone(),
        Some(Err(reason)) => vec![reason.clone()],
        None => Vec::new(),
    };
    let solved = solved.and_then(|solved| solved.as_ref().ok());
    if let Some(Solved { homology, whole }) = solved
        && let Some(numbers) = &homology.betti
    {
        // A part of the variety stands for the sample only if the sample shows the same.
        let sure =
            homology.status == Solver::Supported && (*whole || barcode.numbers() == Some(numbers));
        let sharper = barcode.is_convincing()
            && barcode.covers
            && (homology.resolution).map_or(homology.status != Solver::Supported, |blur| {
                Some(blur) > barcode.resolution()
            });
        let differs = barcode.numbers().is_some_and(|other| other != numbers);
        if sure || !(sharper && differs) {
            if barcode.numbers().is_some() {
                evidence.push(barcode.describe());
            }
            if differs && barcode.is_convincing() {
                evidence.push("the sample is too coarse or too partial to show all of this".into());
            }
            if sure && !firm {
                evidence.push("this holds if the dimension and the equations do".into());
            }
            return Verdict {
                answer: Answer::new(numbers.clone(), sure && firm, evidence),
                of_variety: *whole,
                resolution: homology.resolution,
            };
        }
        evidence.push(format!(
            "so read, they give {}, but the barcode is sharper",
            words::list(numbers)
        ));
    }
    evidence.insert(0, barcode.describe());
    let Some(numbers) = barcode.numbers() else {
        return Verdict {
            answer: Answer::undetermined(evidence),
            of_variety: false,
            resolution: None,
        };
    };
    let objection = barcode.objection(numbers, solved);
    let supported = firm && barcode.is_convincing() && barcode.covers && objection.is_none();
    evidence.extend(objection);
    Verdict {
        answer: Answer::new(numbers.clone(), supported, evidence),
        of_variety: barcode.fresh,
        resolution: barcode.resolution(),
    }
}
