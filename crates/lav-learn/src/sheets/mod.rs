//! Components and degree where the degree is beyond the search from the sample.
//!
//! `split` parts the rows into smooth sheets, which takes no paths. `witness` then finds the degree
//! of the component through each sheet, which takes minutes and so waits for a longer time limit.

mod split;
mod symmetry;
mod tuning;
mod witness;

use lav_core::sort::Arrange;
use lav_core::{Control, PointCloud, Result, Seed, numeric};
use lav_poly::{Polynomial, System};

use self::tuning::{CHECKED_ROWS, EXACT_POINTS, FITTED_POINTS};
use self::witness::{Slices, Witness};
use crate::locus::Locus;
use crate::stages::Stages;
use crate::words::counted;
use crate::{Answer, Component, Findings};

/// A search that found this many points of a slice and did not finish was stopped by the size of
/// the degree, and not by noise.
pub(crate) const HIGH_DEGREE: usize = 64;

const MORE_TIME: &str = "try a longer time limit, such as --time-limit 900: beyond the default, the degree of each smooth sheet is sought";

/// The rows on one component, and its points on a slice if they were sought.
struct Piece {
    rows: Vec<usize>,
    witness: Option<Witness>,
}

impl Piece {
    fn component(&self, dimension: usize) -> Component {
        Component {
            dimension,
            degree: self
                .witness
                .as_ref()
                .map_or(1, |witness| witness.points.len()),
            degree_known: self
                .witness
                .as_ref()
                .is_some_and(|witness| witness.complete),
            points: self.rows.len(),
        }
    }
}

/// The sheets gathered into components, and whether every row that was checked bears that out.
fn gather(
    sheets: &[Vec<usize>],
    (system, cloud, dimension): (&System, &PointCloud, usize),
    most: usize,
    seed: Seed,
    control: Control,
) -> Result<(Vec<Piece>, bool)> {
    let slices = Slices::new(system, (cloud, dimension), seed, control)?;
    let (mut pieces, mut borne_out) = (Vec::<Piece>::new(), true);
    // The smallest sheet tends to have the least degree, and is finished before time runs out.
    for rows in sheets.iter().rev() {
        let mut entries = Vec::new();
        for &row in rows.iter().step_by(rows.len().div_ceil(CHECKED_ROWS)) {
            entries.extend(slices.enter(cloud.point(row))?);
        }
        let hits = |piece: &Piece| {
            let holds = |entry: &&Vec<_>| piece.witness.as_ref().is_some_and(|w| w.holds(entry));
            entries.iter().filter(holds).count()
        };
        let known = pieces
            .iter()
            .position(|piece| 2 * hits(piece) > entries.len());
        let place = known.unwrap_or(pieces.len());
        if known.is_none() {
            // A row close to a crossing may be led to the other sheet's component.
            let first = entries.iter().find(|entry| {
                !(pieces.iter().flat_map(|piece| &piece.witness)).any(|w| w.holds(entry))
            });
            // Once one search has failed, the degree stays open whatever the larger sheets give.
            let is_worthwhile =
                (pieces.iter()).all(|piece| piece.component(dimension).degree_known);
            let witness = first
                .filter(|_| is_worthwhile)
                .map(|first| slices.witness(first.clone(), most))
                .transpose()?;
            pieces.push(Piece {
                rows: Vec::new(),
                witness,
            });
        }
        pieces[place].rows.extend(rows);
        borne_out &= 2 * hits(&pieces[place]) > entries.len()
            && pieces.iter().map(hits).sum::<usize>() == entries.len();
    }
    pieces.arrange_by_key(|piece| std::cmp::Reverse(piece.rows.len()));
    Ok((pieces, borne_out))
}

/// The equations with the structure that a fit breaks, and the most witness points worth seeking.
fn restored(locus: &Locus, cloud: &PointCloud, noise: f64) -> Result<(System, usize)> {
    if locus.is_exact() {
        return Ok((locus.system.clone(), EXACT_POINTS));
    }
    // The errors of constants move no point from infinity.
    let is_rigid =
        |f: &Polynomial| (f.terms().iter()).all(|(m, c)| m.degree() == 0 || c.fract() == 0.0);
    let all = locus.system.polynomials();
    let framed = match all.iter().all(is_rigid) {
        true => Some(locus.system.clone()),
        false if all.iter().all(|f| f.degree() == 1 || is_rigid(f)) => {
            symmetry::in_eckart_frame(&locus.system, cloud, noise)?
        }
        false => None,
    };
    let most = if framed.is_some() {
        EXACT_POINTS
    } else {
        FITTED_POINTS
    };
    let tolerance = 2.0 * noise / numeric::max_abs(&cloud.column_ranges());
    Ok((
        symmetry::tied(framed.as_ref().unwrap_or(&locus.system), tolerance)?,
        most,
    ))
}

/// Answers for the components and the degree, if a high degree has left them open. `cloud` holds
/// the rows `kept`, and `patient` says that there is time for thousands of witness points.
pub(crate) fn revise(
    found: &mut Findings,
    (locus, noise): (&Locus, f64),
    (cloud, kept): (&PointCloud, &[usize]),
    patient: bool,
    stages: &Stages,
) {
    let is_open = found.components.value.is_none() && locus.witness_points() >= HIGH_DEGREE;
    let Some(dimension) = locus.dimension().filter(|_| is_open && locus.firm) else {
        return;
    };
    let is_singular = |row: usize| found.singular.binary_search(&kept[row]).is_ok();
    let sheets = stages.run("the search for smooth sheets", |seed, control| {
        split::split(
            (&locus.system, locus.is_exact()),
            (cloud, dimension),
            is_singular,
            seed,
            control,
        )
    });
    let sheets = match sheets {
        Ok(sheets) => sheets,
        Err(reason) => return found.components.evidence.push(reason),
    };
    // Mixing inexact equations would make another variety of them.
    let square = locus.system.polynomials().len() + dimension == cloud.width();
    let can_track = !cloud.is_projective() && (square || locus.is_exact());
    let gathered = (can_track && patient).then(|| {
        stages.run("monodromy on each sheet", |seed, control| {
            let (system, most) = restored(locus, cloud, noise)?;
            gather(
                &sheets.rows,
                (&system, cloud, dimension),
                most,
                seed,
                control,
            )
        })
    });
    let mut evidence = vec![format!(
        "the tangent spaces part the rows into {}{}",
        counted(sheets.rows.len(), "smooth sheet"),
        if sheets.cross { ", which cross" } else { "" }
    )];
    let (pieces, borne_out) = match gathered {
        Some(Ok(gathered)) => gathered,
        unfinished => {
            found
                .degree
                .evidence
                .extend(unfinished.and_then(|outcome| outcome.err()));
            let piece = |rows| Piece {
                rows,
                witness: None,
            };
            (sheets.rows.into_iter().map(piece).collect(), false)
        }
    };
    let components: Vec<_> = pieces
        .iter()
        .map(|piece| piece.component(dimension))
        .collect();
    let complete = borne_out && components.iter().all(|c| c.degree_known);
    let supported = complete && locus.is_exact() && found.dimension.is_supported();
    let degrees: Vec<_> = components.iter().map(|c| c.degree).collect();
    let sum = Vec::from_iter(degrees.iter().map(usize::to_string)).join(" + ");
    if complete {
        evidence.push(format!(
            "monodromy from them gives {sum}, and the trace test passed"
        ));
        evidence.extend((!locus.is_exact()).then(|| "this takes the fitted coefficients as exact, and as equal where they agree within the noise".into()));
        found.degree = Answer::new(degrees.iter().sum(), supported, evidence[1..].to_vec());
    } else if pieces.iter().any(|piece| piece.witness.is_some()) {
        let why = match stages.stopped() {
            Some(_) => "was cut short; try a longer time limit",
            None if locus.is_exact() => "did not pass the trace test",
            None => {
                "did not pass the trace test; at such a degree that needs exact coefficients, so try data with more digits"
            }
        };
        (found.degree.evidence).push(format!(
            "monodromy from the sheets found {} points, and {why}",
            degrees.iter().sum::<usize>()
        ));
    } else if can_track && !patient && found.degree.value.is_none() {
        found.degree.evidence.push(MORE_TIME.into());
    }
    if !complete && !sheets.cross {
        return found.components.evidence.extend(evidence);
    }
    if !complete {
        evidence.push("no trace test shows that they are distinct components over ℂ".into());
    }
    for (label, piece) in pieces.iter().enumerate() {
        let placed = piece.rows.iter().map(|&row| kept[row]);
        for row in placed.filter(|row| found.outliers.binary_search(row).is_err()) {
            found.labels[row] = Some(label);
        }
    }
    found.components = Answer::new(components, supported, evidence);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Even rows on the unit sphere, and odd rows on the surface x⁴ + y⁴ + z⁴ = 1 about (shift, 0, 0).
    fn union(shift: f64) -> (System, PointCloud) {
        let text = format!("(x^2 + y^2 + z^2 - 1)*((x - {shift})^4 + y^4 + z^4 - 1)");
        let random = &mut Seed::new(1).stream(0);
        let row = |i: usize| {
            let u = random.direction(3);
            let norm = u.iter().map(|x| x.powi(4)).sum::<f64>().powf(0.25);
            [
                [u[0], u[1], u[2]],
                [shift + u[0] / norm, u[1] / norm, u[2] / norm],
            ][i % 2]
        };
        let cloud = PointCloud::from_rows(&Vec::from_iter((0..3000).map(row))).unwrap();
        (System::parse(&text).unwrap().to_real().unwrap(), cloud)
    }

    #[test]
    fn crossing_sheets_are_parted_and_get_their_degrees() {
        let (system, cloud) = union(1.7);
        let sheets = split::split(
            (&system, true),
            (&cloud, 2),
            |_| false,
            Seed::new(1),
            Control::new(),
        )
        .unwrap();
        assert!(sheets.cross && sheets.rows.len() == 2);
        let (pieces, borne_out) = gather(
            &sheets.rows,
            (&system, &cloud, 2),
            EXACT_POINTS,
            Seed::new(2),
            Control::new(),
        )
        .unwrap();
        assert!(borne_out);
        for piece in pieces {
            let odd = piece.rows.iter().filter(|&row| row % 2 == 1).count();
            assert!(
                odd.min(piece.rows.len() - odd) <= 15,
                "{odd} of {}",
                piece.rows.len()
            );
            let degree = if odd > 15 { 4 } else { 2 };
            assert_eq!(piece.component(2).known_degree(), Some(degree));
        }
    }

    #[test]
    fn sheets_that_lie_apart_may_be_one_component() {
        let trott = lav_catalog::find("trott").unwrap();
        let system = trott.equations().unwrap().to_real().unwrap();
        let cloud = trott.sample(1000, 1).unwrap();
        let sheets = split::split(
            (&system, true),
            (&cloud, 1),
            |_| false,
            Seed::new(1),
            Control::new(),
        )
        .unwrap();
        let (pieces, _) = gather(
            &sheets.rows,
            (&system, &cloud, 1),
            EXACT_POINTS,
            Seed::new(2),
            Control::new(),
        )
        .unwrap();
        assert!(
            !sheets.cross && sheets.rows.len() >= 4,
            "{}",
            sheets.rows.len()
        );
        assert!(
            pieces
                .iter()
                .map(|piece| piece.component(1).known_degree())
                .eq([Some(4)])
        );
    }
}
