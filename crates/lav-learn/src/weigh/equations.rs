//! The equations: each must be vouched for, and together they must cut out the sample and no more.

use lav_ideal::{Generator, Ideal, Limit};

use super::{Case, Fit, next_step};
use crate::Answer;
use crate::locus::{self, Locus};

pub(crate) fn equations(case: &Case<'_>) -> Answer<Vec<Generator>> {
    let ideal = match case.ideal {
        Ok(ideal) => ideal,
        Err(reason) => return Answer::undetermined([reason.clone()]),
    };
    let searched = ideal.conclusive_degree;
    let Some(locus) = case.locus else {
        let mut evidence = vec![format!("none vanishes up to degree {searched}")];
        evidence.retain(|_| searched > 0);
        if let Some(first) = ideal.generators.first() {
            evidence.push(format!("a polynomial of degree {} comes within {:.1e} of the points, but more likely approximates the shape than defines it", first.degree, first.residual));
        }
        if case.fit == Fit::Loose {
            evidence.push(next_step(ideal));
            return Answer::undetermined(evidence);
        }
        evidence.push("the sample fills its space".into());
        return Answer::new(Vec::new(), case.fit == Fit::Tight && searched > 0, evidence);
    };

    let generators: Vec<_> = locus::plausible(ideal).cloned().collect();
    let worst = generators.iter().map(|g| g.residual).fold(0.0, f64::max);
    let mut evidence = vec![format!(
        "residuals up to {worst:.1e}, at noise {:.1e} ({})",
        ideal.noise.unit_level, ideal.noise.source
    )];
    let doubtful = generators.iter().filter(|g| !g.firm).count();
    if doubtful > 0 {
        evidence.push(format!("{doubtful} may only approximate the shape"));
    }
    let (whole, reason) = completeness(case, ideal, locus);
    evidence.push(reason);
    let supported = whole && doubtful == 0 && case.fit == Fit::Tight;
    Answer::new(generators, supported, evidence)
}

/// The rival "a higher degree": whether no generator can be missing, and why.
fn completeness(case: &Case<'_>, ideal: &Ideal, locus: &Locus) -> (bool, String) {
    let top = locus::plausible(ideal).last().map_or(0, |g| g.degree);
    let searched = ideal.conclusive_degree;
    let measured = locus.dimension().zip(locus.degree());
    // A slice of inexact equations can lose points, so only an excess says something.
    let slice = case.slice.filter(|&count| Some(count) > locus.degree());
    let whole_ideal = locus.hilbert().or(locus.dimension().zip(slice));
    let open = || (false, format!("there may be others: {}", ideal.limit));
    if case.fit == Fit::Loose {
        return (false, next_step(ideal));
    }
    // Equations as many as the codimension, whose Bézout number is the degree, generate a radical ideal.
    let bezout = locus.bezout(case.cloud.space_dim());
    if let Some(rival) = bezout.and(case.may_meet_otherwise()) {
        return (false, format!("{rival}; {}", ideal.limit));
    }
    let is_counted = bezout.is_some() && bezout == locus.degree();
    if case.complete_intersection().is_some() || is_counted {
        return (
            true,
            "they form a complete intersection, so there are no others".into(),
        );
    }
    // Without a degree to hold them against, nothing says what the noise hides one degree up.
    let hidden = measured.is_none() && matches!(ideal.limit, Limit::Noise { .. });
    if searched < top || hidden {
        return open();
    }
    if measured.is_some() && whole_ideal.is_some() && measured != whole_ideal {
        return (
            false,
            format!(
                "their zero set has parts without sample points; {}",
                next_step(ideal)
            ),
        );
    }
    if searched > top {
        return (true, format!("there are no others up to degree {searched}"));
    }
    if !locus.parts.is_empty() {
        return (
            true,
            "the union of the components has as many generators".into(),
        );
    }
    // A variety of minimal degree is cut out by quadrics (del Pezzo and Bertini), and an irreducible
    // curve in degrees up to its own less its codimension plus 1 (Gruson, Lazarsfeld and Peskine).
    let irreducible = (locus.pieces.as_ref()).is_ok_and(|pieces| pieces.components.len() == 1);
    let nonlinear = |dimension: usize| {
        let flats = ideal.generators.iter().filter(|g| g.degree == 1).count();
        case.cloud.space_dim().saturating_sub(dimension + flats)
    };
    match measured.filter(|_| irreducible) {
        Some((dimension, degree))
            if degree <= nonlinear(dimension) + if dimension == 1 { searched - 1 } else { 1 } =>
        {
            (
                true,
                format!("a variety of degree {degree} in this space needs no others"),
            )
        }
        _ => open(),
    }
}
