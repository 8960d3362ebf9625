//! `lav learn` on generated shapes, which nobody has looked at.
//!
//! A seed gives one shape of each family, and each shape a table at each noise level. The right
//! answers come from Singular and from the construction.

mod algebraic;
mod grade;
mod grid;
mod measurement;
pub(super) mod sensitivity;
mod shape;
mod transcendental;
mod truth;

use std::time::Duration;

use lav_core::{Generator, Seed};
use lav_learn::{Findings as Learned, Learner};

use self::grade::{Grade, Tally};
use self::measurement::Table;
use self::shape::Shape;
use self::truth::Truth;
use super::learn::QUESTIONS;
use super::{Args, Findings};
use crate::{Result, docs};

type Family = (&'static str, fn(&mut Generator) -> Shape);

const FAMILIES: [Family; 8] = [
    ("hypersurfaces", algebraic::hypersurface),
    ("complete intersections", algebraic::intersection),
    ("images of maps", algebraic::image),
    ("unions", algebraic::union),
    ("linkages", algebraic::linkage),
    ("nearly degenerate", algebraic::near_degenerate),
    ("with clutter", algebraic::cluttered),
    ("not algebraic", transcendental::shape),
];

const NOISES: [(&str, f64); 3] = [("exact", 0.0), ("noise 1e-3", 1e-3), ("noise 1e-2", 1e-2)];

/// The exact points of a shape. A table keeps a half to seven tenths of them.
const POINTS: usize = 3200;

/// One table, with what is true of it.
struct Case<'a> {
    name: String,
    family: usize,
    noise: usize,
    seed: u64,
    shape: &'a Shape,
    truth: &'a Truth,
    table: Table,
}

impl Case<'_> {
    fn learn(&self, homology: bool) -> Result<Learned> {
        let learner = Learner::new().seed(self.seed).time_limit(Duration::MAX);
        Ok(learner.homology(homology).learn(&self.table.cloud)?)
    }
}

fn each_case(args: &Args, seeds: u64, mut visit: impl FnMut(&Case) -> Result<()>) -> Result<()> {
    for seed in args.seeds(seeds) {
        for (family, (title, generate)) in FAMILIES.iter().enumerate() {
            let source = Seed::new(seed).derive(title);
            let name = |noise: &str| format!("{title}, seed {seed}, {noise}");
            if !NOISES.iter().any(|(noise, _)| args.wants(&name(noise))) {
                continue;
            }
            let random = &mut source.stream(0);
            let (shape, exact) = loop {
                let shape = generate(random);
                if let Some(points) = shape.points(POINTS, random) {
                    break (shape, points);
                }
            };
            let truth = truth::of(&shape, exact[0].len())?;
            for (noise, (label, level)) in NOISES.iter().enumerate() {
                if args.wants(&name(label)) {
                    let table = measurement::table(
                        &shape,
                        &exact,
                        *level,
                        &mut source.stream(1 + noise as u64),
                    )?;
                    let name = format!(
                        "{}: {}",
                        name(label),
                        [&[shape.name.as_str()], &table.flaws[..]]
                            .concat()
                            .join("; ")
                    );
                    visit(&Case {
                        name,
                        family,
                        noise,
                        seed,
                        shape: &shape,
                        truth: &truth,
                        table,
                    })?;
                }
            }
        }
    }
    Ok(())
}

/// Writes the table, the truth and the evidence for the answers.
fn keep(case: &Case, found: &Learned, folder: &std::path::Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    let stem = folder.join(format!("{}-{}-{}", case.seed, case.family, case.noise));
    let line = |x: &[f64]| x.iter().map(f64::to_string).collect::<Vec<_>>().join(",") + "\n";
    std::fs::write(
        stem.with_extension("csv"),
        case.table.cloud.points().map(line).collect::<String>(),
    )?;
    let evidence = [
        &found.dimension.evidence,
        &found.equations.evidence,
        &found.degree.evidence,
        &found.components.evidence,
        &found.homology.evidence,
        &found.notes,
    ];
    let mut text = format!(
        "{}\n{:?}, Betti {:?}\n",
        case.name, case.truth, case.shape.betti
    );
    evidence
        .iter()
        .for_each(|lines| text += &(lines.join("; ") + "\n"));
    Ok(std::fs::write(stem.with_extension("txt"), text)?)
}

pub(super) fn run(args: &Args) -> Result<Findings> {
    let mut by_noise = [Tally::default(); NOISES.len()];
    let mut by_question = [Tally::default(); 5];
    let mut by_family = [Tally::default(); FAMILIES.len()];
    let (mut all, mut wrong, mut runs) = (Tally::default(), Vec::new(), 0);
    each_case(args, 32, |case| {
        let start = std::time::Instant::now();
        let found = case.learn(!args.no_homology)?;
        let grades = grade::all(case, &found, !args.no_homology);
        let marks: String = grades.iter().map(|g| g.map_or(' ', Grade::mark)).collect();
        eprintln!(
            "{marks} {:5.2} s {}-{}-{} {}",
            start.elapsed().as_secs_f64(),
            case.seed,
            case.family,
            case.noise,
            case.name
        );
        for (q, grade) in grades
            .into_iter()
            .enumerate()
            .filter_map(|(q, g)| Some((q, g?)))
        {
            for tally in [
                &mut by_noise[case.noise],
                &mut by_question[q],
                &mut by_family[case.family],
                &mut all,
            ] {
                tally.add(grade);
            }
            wrong.extend(
                (grade == Grade::WrongSupported)
                    .then(|| format!("{}: {}", case.name, QUESTIONS[q])),
            );
        }
        runs += 1;
        args.keep
            .iter()
            .try_for_each(|folder| keep(case, &found, folder))
    })?;
    let rows: Vec<_> = (NOISES.iter().map(|n| n.0).zip(by_noise))
        .chain(QUESTIONS.into_iter().zip(by_question))
        .chain(FAMILIES.iter().map(|f| f.0).zip(by_family))
        .chain([("**all**", all)])
        .map(|(name, tally)| tally.row(name))
        .collect();
    Ok(Findings {
        table: format!("{}\n{runs} tables.\n", docs::table(&Tally::HEADER, &rows)),
        wrong,
    })
}
