//! Betti numbers from equations.

use super::{Harness, Report, json};
use crate::Result;

/// The Chebyshev polynomial of degree 10.
const T10: &str = "512*X^10 - 1280*X^8 + 1120*X^6 - 400*X^4 + 50*X^2 - 1";

/// A name and the equations.
fn systems() -> [(&'static str, String); 6] {
    let chebyshev = |variable: &str| T10.replace('X', variable);
    [
        (
            "Trott curve",
            "144*(x^4 + y^4) - 225*(x^2 + y^2) + 350*x^2*y^2 + 81".into(),
        ),
        // An oval lies about each of the 5 × 5 minima.
        (
            "plane curve of degree 10, 25 ovals",
            format!("{} + {} + 1/2", chebyshev("x"), chebyshev("y")),
        ),
        (
            "tanglecube, a quartic of genus 5",
            "x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2 + 11.8".into(),
        ),
        (
            "torus with radii 1 and 0.998",
            "(x^2 + y^2 + z^2 + 1 - 0.998^2)^2 - 4*(x^2 + y^2)".into(),
        ),
        (
            "two crossing spheres",
            "(x^2 + y^2 + z^2 - 1)*((x - 1)^2 + y^2 + z^2 - 1)".into(),
        ),
        (
            "S¹ × S² in R^5",
            "x^2 + y^2 - 1\nu^2 + v^2 + w^2 - 1".into(),
        ),
    ]
}

pub(super) fn cases(harness: &mut Harness) -> Result<()> {
    for (index, (name, text)) in systems().iter().enumerate() {
        let file = harness.file(&format!("homology-{index}"), text)?;
        harness.alone(
            name,
            &harness.lav(&["homology", &file, "--json"], supported),
        )?;
    }
    Ok(())
}

/// Only a supported answer is worth timing; the note shows its numbers.
fn supported(stdout: &str) -> Result<Report> {
    let mut found = json(stdout)?;
    if found["status"] != "supported" {
        return Err(format!("the answer is not supported: {}", found["evidence"]).into());
    }
    let betti = found["betti"].take();
    let note = format!("Betti numbers {betti}");
    Ok(Report::new(betti, note))
}
