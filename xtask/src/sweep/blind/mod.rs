//! `lav learn` on generated shapes, which nobody has looked at.
//!
//! A seed gives one shape of each family, and each shape a table at each noise level. The right
//! answers come from Singular and from the construction.

mod algebraic;
pub(super) mod approximations;
mod grade;
mod grid;
mod measurement;
pub(super) mod sensitivity;
mod shape;
mod transcendental;
mod truth;
mod warped;

use std::sync::Arc;
use std::time::Duration;

use lav_core::{Generator, Seed};
use lav_ideal::Spectrum;
use lav_learn::{Findings as Learned, Learner};
use rayon::prelude::*;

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
struct Case {
    name: String,
    family: usize,
    noise: usize,
    seed: u64,
    shape: Arc<Shape>,
    truth: Truth,
    /// The width of the narrowest gap that the answers depend on, in the units of the shape.
    gap: Option<f64>,
    table: Table,
}

impl Case {
    fn learner(&self, homology: bool) -> Learner {
        let learner = Learner::new().seed(self.seed).time_limit(Duration::MAX);
        learner.descriptions(false).homology(homology)
    }

    fn learn(&self, homology: bool) -> lav_core::Result<Learned> {
        self.learner(homology)
            .learn_table(&lav_core::Table::from_cloud(&self.table.cloud))
    }

    fn stem(&self) -> String {
        format!("{}-{}-{}", self.seed, self.family, self.noise)
    }
}

/// The wanted tables of one shape.
fn cases(args: &Args, seed: u64, family: usize) -> Result<Vec<Case>> {
    let (title, generate) = FAMILIES[family];
    let source = Seed::new(seed).derive(title);
    let name = |noise: usize| format!("{title}, seed {seed}, {}", NOISES[noise].0);
    let wanted = Vec::from_iter((0..NOISES.len()).filter(|&noise| args.wants(&name(noise))));
    if wanted.is_empty() {
        return Ok(Vec::new());
    }
    let random = &mut source.stream(0);
    let (shape, exact) = loop {
        let shape = generate(random);
        if let Some(points) = shape.points(POINTS, random) {
            break (Arc::new(shape), points);
        }
    };
    let truth = truth::of(&shape, exact[0].len())?;
    let gap = shape.narrowest(&exact, !truth.generators.contains(&1))?;
    let case = |noise: usize| {
        let random = &mut source.stream(1 + noise as u64);
        let table = measurement::table(&shape, &exact, NOISES[noise].1, random)?;
        let words = [&[shape.name.as_str()], &table.flaws[..]].concat();
        Ok(Case {
            name: format!("{}: {}", name(noise), words.join("; ")),
            family,
            noise,
            seed,
            shape: shape.clone(),
            truth: truth.clone(),
            gap,
            table,
        })
    };
    wanted.into_iter().map(case).collect()
}

/// `visit` on every wanted table, the shapes in parallel.
fn map_cases<T: Send>(
    args: &Args,
    seeds: u64,
    visit: impl Fn(Case) -> Result<T> + Sync,
) -> Result<Vec<T>> {
    let shapes = args
        .seeds(seeds)
        .flat_map(|seed| (0..FAMILIES.len()).map(move |k| (seed, k)));
    let of_shape = |(seed, family)| -> Result<Vec<T>> {
        cases(args, seed, family)?.into_iter().map(&visit).collect()
    };
    let all: std::result::Result<Vec<_>, String> = (Vec::from_iter(shapes).into_par_iter())
        .with_max_len(1)
        .map(|shape| of_shape(shape).map_err(|error| error.to_string()))
        .collect();
    Ok(all?.into_iter().flatten().collect())
}

/// Writes the table, the truth and the evidence for the answers.
fn keep(case: &Case, found: &Learned, folder: &std::path::Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    let stem = folder.join(case.stem());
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
    if let Some(ideal) = &found.ideal {
        text += &format!(
            "{:?}; {}; {} outliers\n",
            ideal.counts(),
            ideal.limit,
            ideal.outliers.len()
        );
        for Spectrum {
            degree,
            values,
            cut,
            ..
        } in &ideal.spectra
        {
            let least = values.iter().take(cut + 5).map(|v| format!(" {v:.1e}"));
            text += &format!("degree {degree}, cut {cut}:{}\n", String::from_iter(least));
        }
    }
    Ok(std::fs::write(stem.with_extension("txt"), text)?)
}

pub(super) fn run(args: &Args) -> Result<Findings> {
    let mut by_noise = [Tally::default(); NOISES.len()];
    let mut by_question = [Tally::default(); 5];
    let mut by_family = [Tally::default(); FAMILIES.len()];
    let (mut all, mut wrong) = (Tally::default(), Vec::new());
    let graded = map_cases(args, 32, |case| {
        let start = std::time::Instant::now();
        let found = case.learn(!args.no_homology)?;
        let grades = grade::all(&case, &found, !args.no_homology);
        let marks: String = grades.iter().map(|g| g.map_or(' ', Grade::mark)).collect();
        let seconds = start.elapsed().as_secs_f64();
        eprintln!("{marks} {seconds:5.2} s {} {}", case.stem(), case.name);
        if let Some(folder) = &args.keep {
            keep(&case, &found, folder)?;
        }
        Ok((case.name, case.family, case.noise, grades))
    })?;
    let runs = graded.len();
    for (name, family, noise, grades) in graded {
        for (q, grade) in grades.into_iter().enumerate() {
            let Some(grade) = grade else { continue };
            for tally in [
                &mut by_noise[noise],
                &mut by_question[q],
                &mut by_family[family],
                &mut all,
            ] {
                tally.add(grade);
            }
            if grade == Grade::WrongSupported {
                wrong.push(format!("{name}: {}", QUESTIONS[q]));
            }
        }
    }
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
