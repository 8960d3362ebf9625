//! One thing to try for each answer that is undetermined.

use lav_ideal::Limit;

use crate::{Answer, Findings};

const MORE_TIME: &str = "try a longer --time-limit";
const MORE_ROWS: &str = "try more rows, spread over the whole shape";
const FEWER_COLUMNS: &str = "try --columns with a few columns that belong together";

/// What would let the search for equations go further.
fn for_equations(findings: &Findings) -> String {
    match findings.ideal.as_ref().map(|ideal| ideal.limit) {
        Some(Limit::MaxDegree { degree, .. } | Limit::Budget { degree, .. }) => {
            format!("try --max-degree {degree}")
        }
        Some(Limit::Points { more, .. }) => {
            format!("try at least {} more", crate::words::counted(more, "row"))
        }
        Some(Limit::Noise { .. }) => "try --noise, if you know the size of the errors".into(),
        Some(Limit::HeldOut { .. }) => "try --robust, which sets outliers aside".into(),
        Some(Limit::Stopped { .. }) => MORE_TIME.into(),
        _ => FEWER_COLUMNS.into(),
    }
}

fn advise<T>(answer: &mut Answer<T>, advice: &str) {
    let advises = |line: &String| {
        line.split([' ', '('])
            .any(|word| word.eq_ignore_ascii_case("try"))
    };
    if answer.value.is_none() && !answer.evidence.iter().any(advises) {
        answer.evidence.push(advice.into());
    }
}

/// Completes the evidence of the undetermined answers that suggest nothing yet.
pub(crate) fn add(findings: &mut Findings) {
    let is_stopped = findings.stopped.is_some();
    let unless_stopped = |advice: &str| if is_stopped { MORE_TIME } else { advice }.to_owned();
    let algebra = unless_stopped(&for_equations(findings));
    // The degree and the components come from the equations, so those are what to mend first.
    let structure = match findings.equations.is_supported() {
        true => unless_stopped("try `lav equations -o FILE`, then `lav decompose FILE`"),
        false => algebra.clone(),
    };
    let topology = match findings.dimension.value {
        Some(0..=3) => MORE_ROWS,
        _ => "try `lav barcode --auto`, which shows the pieces and loops in any dimension",
    };
    advise(&mut findings.dimension, &unless_stopped(FEWER_COLUMNS));
    advise(&mut findings.equations, &algebra);
    advise(&mut findings.degree, &structure);
    advise(&mut findings.components, &structure);
    advise(&mut findings.homology, &unless_stopped(topology));
}
