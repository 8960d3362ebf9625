//! The homology of a union from that of its components, by the Mayer–Vietoris sequence.
//!
//! Where they share finitely many points, the union is their disjoint union with those points
//! identified. That changes b₀ and b₁ alone, by the graph that joins each point to its components.

use lav_core::sort::Arrange;
use lav_metric::UnionFind;

use super::meeting::Junction;
use super::part::Part;
use super::tuning::SAME;
use super::verdict::{Verdict, euler_characteristic};
use crate::units::chord;
use crate::{Answer, Status, words};

struct Glued {
    betti: Vec<usize>,
    /// Whether every shared point is a transversal crossing of two components only.
    stable: bool,
}

/// `None` unless all components have numbers, the meetings are finite, and those that meet are connected.
fn glue(parts: &[Part], junctions: &[Junction]) -> Option<Glued> {
    let own = parts.iter().map(|part| part.verdict.answer.value.as_ref());
    let own: Vec<_> = own.collect::<Option<_>>()?;
    let sum = |k: usize| own.iter().filter_map(|betti| betti.get(k)).sum::<usize>();
    let mut betti: Vec<_> = (0..own.iter().map(|betti| betti.len()).max()?)
        .map(sum)
        .collect();
    let projective = parts[0].rows.is_projective();
    let (mut points, mut edges, mut listed) = (Vec::<&[f64]>::new(), Vec::new(), 0);
    for Junction {
        meeting, spacing, ..
    } in junctions
    {
        if meeting.dimension > 0 || meeting.components.iter().any(|&k| own[k][0] != 1) {
            return None;
        }
        for point in &meeting.points {
            let same = |known: &&[f64]| chord(known, point, projective) <= SAME * spacing;
            let place = points.iter().position(same).unwrap_or_else(|| {
                points.push(point);
                points.len() - 1
            });
            edges.extend(meeting.components.map(|k| (k, parts.len() + place)));
            listed += 1;
        }
    }
    edges.arrange();
    edges.dedup();
    let mut classes = UnionFind::new(parts.len() + points.len());
    let tree = edges.iter().filter(|&&(a, b)| classes.union(a, b)).count();
    betti[0] = betti[0] + points.len() - tree;
    if let Some(loops) = betti.get_mut(1) {
        *loops += edges.len() - tree;
    }
    Some(Glued {
        stable: listed == points.len() && junctions.iter().all(|junction| junction.transversal),
        betti,
    })
}

/// Confirms, doubts or replaces the verdict on the whole. `solved` says that it came from the
/// equations, and `exact` that their singular points are no matter of noise.
pub(super) fn revise(
    whole: &mut Verdict,
    (parts, junctions): (&[Part], &[Junction]),
    [solved, exact]: [bool; 2],
) {
    let Some(glued) = glue(parts, junctions) else {
        return check_euler_characteristic(whole, (parts, junctions), solved);
    };
    let sure = (glued.stable || exact) && parts.iter().all(|p| p.verdict.answer.is_supported());
    // Without fresh points, components may meet where the sample does not go.
    let searched = parts
        .iter()
        .all(|part| part.fresh.is_some() || part.dimension == 0);
    let agrees = whole.answer.value.as_ref() == Some(&glued.betti);
    let said = format!(
        "the components, joined where they meet, give {}",
        words::list(&glued.betti)
    );
    if solved && whole.answer.is_supported() {
        whole.answer.evidence.extend(agrees.then_some(said));
    } else if sure && (searched || solved && agrees) {
        let resolutions = parts.iter().filter_map(|part| part.verdict.resolution);
        *whole = Verdict {
            of_variety: parts.iter().all(|part| part.verdict.of_variety),
            resolution: resolutions.reduce(f64::max),
            answer: Answer::new(glued.betti, true, vec![said]),
        };
    } else if agrees {
        whole.answer.evidence.push(said);
    } else if solved {
        whole.answer.doubt(&said);
    } else {
        let mut evidence = std::mem::take(&mut whole.answer.evidence);
        evidence.insert(0, said);
        whole.answer = Answer::new(glued.betti, false, evidence);
    }
}

/// For two components, χ(A ∪ B) = χ(A) + χ(B) − χ(A ∩ B), whatever they share.
/// If they cross transversally, the singular points that the equations were read with are real.
fn check_euler_characteristic(
    whole: &mut Verdict,
    (parts, junctions): (&[Part], &[Junction]),
    solved: bool,
) {
    let ([a, b], [shared]) = (parts, junctions) else {
        return;
    };
    let is_sure = |part: &Part| part.fresh.is_some() && part.verdict.answer.is_supported();
    let accounted = solved && shared.transversal && parts.iter().all(is_sure);
    let all = [
        &whole.answer.value,
        &a.verdict.answer.value,
        &b.verdict.answer.value,
        &shared.meeting.betti,
    ];
    if let [Some(union), Some(a), Some(b), Some(shared)] =
        all.map(|betti| betti.as_deref().map(euler_characteristic))
        && union == a + b - shared
    {
        whole.answer.evidence.push(format!(
            "the Euler characteristic {union} agrees with those of the components, {a} and {b}, and of their meeting, {shared}"
        ));
        if accounted && !whole.answer.is_supported() {
            whole.answer.status = Status::Supported;
            let why = "they cross at a clear angle, so no error of the coefficients parts them";
            whole.answer.evidence.push(why.into());
        }
    }
}
