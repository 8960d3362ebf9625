//! The solutions of a system, coordinate by coordinate, and those of a family over its parameters.

use std::collections::BTreeMap;

use lav_homotopy::Solution;
use lav_plot::{Axis, Color, Figure, Mark, Panel};

/// Only so many variables get a panel.
const MOST_PANELS: usize = 6;
const COLUMNS: usize = 3;

/// One complex plane for each of the first variables.
pub fn solutions(solutions: &[&Solution], names: &[String]) -> Figure {
    let panels = names.iter().take(MOST_PANELS).enumerate().map(|(i, name)| {
        let kinds = [(false, "not real"), (true, "real")]
            .into_iter()
            .enumerate();
        let marks = kinds.filter_map(|(series, (real, label))| {
            let chosen = solutions.iter().filter(|solution| solution.real == real);
            let points: Vec<_> = chosen
                .map(|solution| [solution.point[i].re, solution.point[i].im])
                .collect();
            (!points.is_empty()).then(|| Mark::scatter(points).series(series).label(label))
        });
        Panel::new()
            .x(Axis::new(format!("Re {name}")))
            .y(Axis::new(format!("Im {name}")))
            .equal_aspect()
            .with_all(marks)
    });
    let figure = Figure::grid(panels, names.len().clamp(1, COLUMNS))
        .title(format!("Isolated solutions: {}", solutions.len()));
    match names.len() {
        count if count > MOST_PANELS => {
            figure.caption(format!("The first {MOST_PANELS} of {count} variables."))
        }
        _ => figure,
    }
}

/// One member of a family.
pub(crate) struct Member<'a> {
    pub(crate) values: &'a [f64],
    pub(crate) real_points: Vec<Vec<f64>>,
    pub(crate) complete: bool,
}

/// Points coloured by their member's number of real solutions. The rarest counts are drawn last, so
/// that the special values, where the count changes, stay visible.
fn by_count(members: &[Member], points: impl Fn(&Member) -> Vec<[f64; 2]>) -> Vec<Mark> {
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for member in members {
        let count = member.complete.then_some(member.real_points.len());
        groups.entry(count).or_default().push(member);
    }
    let mut groups: Vec<_> = groups.into_iter().collect();
    groups.sort_by_key(|(_, members)| std::cmp::Reverse(members.len()));
    let mark = |(series, (count, members)): (usize, (Option<usize>, Vec<&Member>))| {
        let mark = Mark::scatter(members.into_iter().flat_map(&points)).series(series);
        match count {
            Some(count) => mark.label(format!("{count} real")),
            None => mark.color(Color::GREY).label("incomplete"),
        }
    };
    groups.into_iter().enumerate().map(mark).collect()
}

/// The number of real solutions over the first two parameters. Over a single one, also the real
/// solutions themselves.
pub(crate) fn members(members: &[Member], parameters: &[String], unknowns: &[String]) -> Figure {
    let panel = |y: Axis| Panel::new().x(Axis::new(&parameters[0])).y(y);
    let figure = if let [_, second, ..] = parameters {
        let marks = by_count(members, |member| vec![[member.values[0], member.values[1]]]);
        Figure::new(panel(Axis::new(second)).with_all(marks))
    } else {
        let count = |member: &Member| vec![[member.values[0], member.real_points.len() as f64]];
        let counts = panel(Axis::new("real solutions").integer().min(0.0))
            .with_all(by_count(members, count));
        let branches = unknowns
            .iter()
            .take(MOST_PANELS - 1)
            .enumerate()
            .map(|(i, name)| {
                let points = |member: &Member| {
                    member
                        .real_points
                        .iter()
                        .map(|x| [member.values[0], x[i]])
                        .collect()
                };
                panel(Axis::new(name)).with_all(by_count(members, points))
            });
        Figure::grid(
            [counts].into_iter().chain(branches),
            (1 + unknowns.len()).min(COLUMNS),
        )
    };
    let figure = figure.title(format!(
        "Real solutions for {} rows of values",
        members.len()
    ));
    match parameters.len() {
        count if count > 2 => figure.caption(format!("The first 2 of {count} parameters.")),
        _ => figure,
    }
}
