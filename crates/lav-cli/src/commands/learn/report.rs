//! The findings as one HTML page.

use std::path::Path;
use std::time::Duration;

use lav_dim::Estimator;
use lav_learn::{Findings, Status};
use lav_plot::{Figure, Laws, Report, Tone};
use lav_poly::{Format, System};

use super::{opening, scene, shape, summary};
use crate::commands::table::{Part, text};
use crate::input::Sample;
use crate::output::number;
use crate::{Context, figures};

/// The diagrams are no part of the answer, so they are drawn from at most this many points. They
/// and the cycles each have this time, or what `--time-limit` leaves if that is less.
const DIAGRAM_POINTS: usize = 10_000;
const DIAGRAM_TIME: Duration = Duration::from_secs(10);

fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    (letters.next().into_iter().flat_map(char::to_uppercase))
        .chain(letters)
        .collect()
}

/// The equations to read, to the justified digits, and to copy, at full precision.
fn laws(sample: &Sample, part: Option<&Part>, found: &Findings) -> Laws {
    let (mut laws, names) = (Laws::new(), sample.cloud.names());
    for law in found.refitted() {
        let sparse = found.law(law.0).filter(|own| !own.is_dense());
        if let (Some(own), Some(all), Some(part)) = (sparse, &found.laws, part) {
            laws.law(&own.formula, &text::remark(own, all, &part.rows));
            continue;
        }
        let remark = format!(
            "{}, to within {}",
            Status::of(law.0).name(),
            number(law.0.residual, 2)
        );
        laws.law(&summary::equation(law, names), &remark);
    }
    let generators = || found.equations.value.iter().flatten();
    let exact: Option<Vec<_>> = generators().map(|g| g.exact.clone()).collect();
    let real: Vec<_> = generators().map(|g| g.polynomial.clone()).collect();
    for (language, format) in [
        ("LaTeX", Format::Latex),
        ("SymPy", Format::Sympy),
        ("Macaulay2", Format::Macaulay2),
    ] {
        let text = match &exact {
            Some(exact) => {
                System::new(names.to_vec(), exact.clone()).and_then(|s| s.export(format, false))
            }
            None => System::new(names.to_vec(), real.clone()).and_then(|s| s.export(format, false)),
        };
        if let Ok(text) = text {
            laws.copy(language, &text);
        }
    }
    laws
}

pub(super) fn page(
    path: &Path,
    (sample, part): (&Sample, Option<&Part>),
    found: &Findings,
    context: &Context,
) -> String {
    let file = path
        .file_name()
        .unwrap_or(path.as_os_str())
        .to_string_lossy();
    let file = if file == "-" { "stdin".into() } else { file };
    let mut report = Report::new(&format!("The variety of {file}"));
    let columns = sample.cloud.names();
    report.paragraph(&opening::sentence(&sample.cloud, found));
    let still = Figure::grid(figures::findings::views(&sample.cloud, found), 2);
    let control = context.control.with_time_limit(DIAGRAM_TIME);
    match scene::build(
        sample,
        part.map(|part| &part.table),
        found,
        context.seed,
        &control,
    ) {
        Ok((scene, omissions)) => {
            report.explorer(&scene, &laws(sample, part, found), &still);
            omissions.map(|omissions| report.paragraph(&omissions));
        }
        Err(error) => {
            report
                .paragraph(&format!("The points cannot be turned: {error}."))
                .panels(still);
        }
    }
    for (title, shape) in summary::shapes(found) {
        let rows = shape::details(shape)
            .into_iter()
            .map(|(label, value)| vec![label.into(), value]);
        report
            .heading(&capitalised(&title))
            .table(&["", "value ± standard error"], &rows.collect::<Vec<_>>());
    }

    report
        .heading("Answers")
        .paragraph(&format!("{}.", summary::size(&sample.cloud)));
    for name in summary::names(found, columns) {
        report.paragraph(&format!("Matches {name}."));
    }
    for row in summary::answers(found) {
        let tone = match row.status {
            Status::Supported => Tone::Firm,
            Status::Tentative => Tone::Doubtful,
            _ => Tone::Open,
        };
        let value = row.value.unwrap_or_default();
        report.answer(
            &capitalised(row.question),
            &value,
            (tone, row.status.name()),
            row.evidence,
        );
    }
    for (label, sentence) in summary::extras(sample, found) {
        report.paragraph(&format!("{}: {sentence}", capitalised(label)));
    }

    if let Some(vote) = &found.vote {
        report.heading("Dimension");
        let cloud = sample.cloud.subsample(DIAGRAM_POINTS, context.seed);
        if cloud.len() < sample.cloud.len() {
            report.paragraph(&format!(
                "The diagrams are of {DIAGRAM_POINTS} points drawn at random."
            ));
        }
        let control = context.control.with_time_limit(DIAGRAM_TIME);
        match Estimator::new()
            .seed(context.seed)
            .control(control)
            .diagrams(&cloud)
        {
            Ok(diagrams) => report.panels(figures::dimension::figure(&diagrams, vote)),
            Err(error) => report.paragraph(&format!("There is no diagram: {error}.")),
        };
    }
    if let Some(ideal) = found
        .ideal
        .as_ref()
        .filter(|ideal| !ideal.spectra.is_empty())
    {
        report.heading("Spectrum").paragraph(
            "How near polynomials of each degree come to vanishing. Those below the cut are the equations.",
        );
        report.panels(figures::equations::spectra(ideal));
    }
    if let Some(panel) = figures::findings::barcode(found) {
        let whose = if found.topology_of_variety {
            "fresh points from the equations"
        } else {
            "the sample"
        };
        report
            .heading("Barcode")
            .paragraph(&format!("Of {whose}."))
            .panels(Figure::new(panel));
    }
    report.paragraph(&format!(
        "lav {}, seed {}.",
        env!("CARGO_PKG_VERSION"),
        context.seed.value()
    ));
    report.to_html()
}
