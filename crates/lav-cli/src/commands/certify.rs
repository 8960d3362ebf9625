//! `lav solve --certify`.

use lav_core::{Error, Result};
use lav_homotopy::{Certification, Certifier, Solution};
use lav_poly::{Exact, System};

use crate::Context;

/// Certifies what can be, and lets the proofs overrule the solver on which solutions are real.
/// `None`, with a warning, for a system that admits no certificates.
pub(super) fn prove(
    system: &System<Exact>,
    projective: bool,
    solutions: &mut [Solution],
    context: &Context,
) -> Result<Option<Certification>> {
    // A multiple root must not borrow the certificate of a simple one next to it.
    let points: Vec<_> = (solutions.iter())
        .map(|s| {
            s.point
                .iter()
                .map(|&z| {
                    if s.multiplicity > 1 {
                        f64::NAN.into()
                    } else {
                        z
                    }
                })
                .collect::<Vec<_>>()
        })
        .collect();
    let certifier = Certifier::new()
        .projective(projective)
        .seed(context.seed)
        .control(context.control.clone());
    let proof = match certifier.certify(system, &points) {
        Err(Error::Invalid(why)) => {
            context.warn(format!("nothing is certified: {why}"));
            return Ok(None);
        }
        other => other?,
    };
    for (solution, certificate) in solutions.iter_mut().zip(&proof.certificates) {
        solution.real = certificate
            .as_ref()
            .and_then(|c| c.real)
            .unwrap_or(solution.real);
    }
    Ok(Some(proof))
}

/// The lines that say what was proved.
pub(super) fn report(proof: &Certification, solutions: &[Solution]) -> String {
    let (certified, real, non_real) = (proof.certified(), proof.real(), proof.non_real());
    let mut text = String::new();
    let listed = |parts: &[(usize, &str)]| {
        let parts = parts
            .iter()
            .filter(|part| part.0 > 0)
            .map(|(count, what)| format!("{count} {what}"));
        parts.collect::<Vec<_>>().join(", ")
    };
    if certified > 0 {
        let kinds = listed(&[
            (real, "real"),
            (non_real, "not real"),
            (certified - real - non_real, "of undecided reality"),
        ]);
        text += &format!(
            "\nCertified in interval arithmetic to exist and be distinct: {certified} ({kinds})"
        );
    }
    let (missing, duplicates) = (solutions.len() - certified, proof.duplicates.len());
    if missing > 0 {
        let multiple = solutions.iter().filter(|s| s.multiplicity > 1).count();
        let rest = proof
            .stopped
            .map_or("that failed the test".into(), |why| format!("as {why}"));
        let causes = listed(&[
            (multiple, "multiple"),
            (duplicates, "not shown to be distinct"),
            (missing - multiple - duplicates, rest.as_str()),
        ]);
        text += &format!("\nNot certified: {causes}");
    }
    text
}
