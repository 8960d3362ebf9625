//! The answers about a product of tied and free columns.

use lav_core::PointCloud;
use lav_core::columns::SPACE;
use lav_core::sort::Arrange;
use lav_dim::Vote;
use lav_homotopy::SampleDecomposition;
use lav_ideal::Generator;
use lav_laws::Laws;

use super::factors::{Factor, factors};
use super::standard::Standard;
use crate::stages::{Outcome, Stages};
use crate::words::counted;
use crate::{Answer, Component, Findings, votes};

/// The most columns that one line of evidence names.
const NAMED: usize = 8;

/// The places among `rows` of those that some law misses grossly.
pub(super) fn outliers(laws: &Laws, rows: &[usize]) -> Vec<usize> {
    let all = laws.outliers();
    all.iter()
        .filter_map(|i| rows.binary_search(i).ok())
        .collect()
}

fn named(columns: impl IntoIterator<Item = usize>, cloud: &PointCloud, between: &str) -> String {
    let names: Vec<_> = (columns.into_iter().map(|j| cloud.names()[j].as_str())).collect();
    let more = if names.len() > NAMED {
        between.to_owned() + "…"
    } else {
        String::new()
    };
    names[..names.len().min(NAMED)].join(between) + &more
}

/// Each independent law takes away one direction. The estimators can only confirm or doubt that,
/// as correlated columns and trajectories look thinner than the variety that they lie on.
fn dimension(laws: &Laws, vote: &Outcome<Vote>, cloud: &PointCloud) -> (Answer<usize>, bool) {
    let (width, tied) = (cloud.width(), laws.tied());
    let left = width.saturating_sub(laws.codimension);
    let free = (0..width).filter(|&j| !tied.contains(&laws.variables[j]));
    let mut evidence = vec![match laws.codimension {
        0 => format!("{} and no law", counted(width, "measurement")),
        count => format!(
            "{} less {}",
            counted(width, "measurement"),
            counted(count, "independent law")
        ),
    }];
    if !tied.is_empty() && tied.len() < width {
        evidence.push(format!("in no law: {}", named(free, cloud, ", ")));
    }
    let vote = vote.as_ref().ok();
    let voted = vote.and_then(|vote| vote.dimension);
    let is_thinner = vote.is_some_and(|vote| vote.firm && vote.interval.1 < left);
    evidence.push(match voted {
        Some(voted) if voted < left => format!(
            "the rows spread in only about {} (columns scaled alike), as they would if correlated, in order along a path, or under a further law",
            counted(voted, "direction")
        ),
        Some(voted) => format!("the estimators vote {voted} (columns scaled alike)"),
        None => "the rows are too few for the estimators to confirm it".into(),
    });
    // In space, a lopsided table that looks thin is a flat shape more often than not.
    let looks_thin = voted.is_some_and(|voted| voted < left) || left < width;
    let is_rough = laws.is_plain() && !laws.laws.iter().any(|law| law.generator.firm);
    if width <= SPACE && is_rough && looks_thin {
        evidence.push(format!(
            "so it is at most {left}, and may be that of a thin shape"
        ));
        return (Answer::undetermined(evidence), true);
    }
    let is_firm = laws.laws.iter().all(|law| law.generator.firm) && laws.stopped.is_none();
    let may_be_noise = left == width && width <= SPACE && laws.is_plain() && !laws.is_cloud;
    evidence.extend(
        may_be_noise
            .then(|| "if the columns are in one unit, the narrowest may be mostly noise".into()),
    );
    let is_confirmed = vote.is_some_and(|vote| vote.firm) && voted == Some(left) && !may_be_noise;
    (
        Answer::new(left, is_firm && is_confirmed, evidence),
        is_thinner,
    )
}

fn equations(laws: &Laws, is_thinner: bool) -> Answer<Vec<Generator>> {
    let generators: Vec<_> = laws.laws.iter().map(|law| law.generator.clone()).collect();
    let doubtful = generators.iter().filter(|g| !g.firm).count();
    let other = if generators.is_empty() { "" } else { " other" };
    let mut evidence =
        Vec::from_iter((doubtful > 0).then(|| format!("{doubtful} of them tentative")));
    if laws.stopped.is_some() {
        evidence.push("the search was cut short; try a longer time limit".into());
        if generators.is_empty() {
            return Answer::undetermined(evidence);
        }
    } else {
        evidence.push(format!(
            "no{other} law of few terms describes the rows better than mere correlation does"
        ));
    }
    evidence.extend(is_thinner.then(|| "but the rows fill less than that leaves room for".into()));
    let is_firm = doubtful == 0 && !generators.is_empty() && laws.stopped.is_none();
    Answer::new(generators, is_firm && !is_thinner, evidence)
}

/// The components of a product are the products of components. Returns them with each point's.
fn multiply(
    splits: &[SampleDecomposition],
    free: usize,
    points: usize,
) -> (Vec<Component>, Vec<Option<usize>>) {
    let tuple = |i: usize| {
        splits
            .iter()
            .map(|split| split.labels[i])
            .collect::<Option<Vec<_>>>()
    };
    let mut counts = std::collections::BTreeMap::new();
    (0..points)
        .filter_map(tuple)
        .for_each(|tuple| *counts.entry(tuple).or_insert(0) += 1);
    let product = |(tuple, points): (Vec<usize>, usize)| {
        let parts = || {
            splits
                .iter()
                .zip(&tuple)
                .map(|(split, &label)| &split.components[label])
        };
        let component = Component {
            dimension: free + parts().map(|part| part.dimension).sum::<usize>(),
            degree: parts().fold(1usize, |degree, part| degree.saturating_mul(part.degree)),
            degree_known: true,
            points,
        };
        (component, tuple)
    };
    let mut all: Vec<_> = counts.into_iter().map(product).collect();
    all.arrange_by_key(|(component, _)| std::cmp::Reverse((component.dimension, component.points)));
    let label = |i| tuple(i).and_then(|own| all.iter().position(|(_, tuple)| *tuple == own));
    let labels = (0..points).map(label).collect();
    (all.into_iter().map(|pair| pair.0).collect(), labels)
}

/// Adds the degree, the components and the labels of the `kept` points.
fn add_components(
    found: &mut Findings,
    factors: &[Factor],
    (cloud, kept): (&PointCloud, &[usize]),
    stages: &Stages,
) {
    if found.dimension.value.is_none() {
        let why = || ["it depends on the dimension".into()];
        (found.degree, found.components) =
            (Answer::undetermined(why()), Answer::undetermined(why()));
        return;
    }
    let free = cloud.width()
        - factors
            .iter()
            .map(|factor| factor.columns.len())
            .sum::<usize>();
    let split = |factor: &Factor| {
        let points = cloud.select(kept).map_err(|error| error.to_string())?;
        let split = factor.split(&points, stages)?;
        let why = || {
            split
                .reason
                .clone()
                .unwrap_or_else(|| "monodromy is incomplete".into())
        };
        let place = named(factor.columns.iter().copied(), cloud, ", ");
        match split.complete && !split.components.is_empty() {
            true => Ok(split),
            false => Err(format!("in {place}: {}", why())),
        }
    };
    let product = (factors.iter().map(split).collect::<Outcome<Vec<_>>>())
        .map(|splits| multiply(&splits, free, kept.len()))
        .and_then(|product| match product.0.first().map(|top| top.dimension) {
            top if top == found.dimension.value => Ok(product),
            _ => Err("the laws' gradients are not independent at the rows".into()),
        });
    let (components, labels) = match product {
        Ok(product) => product,
        Err(why) => {
            found.degree = Answer::undetermined([why.clone()]);
            found.components = Answer::undetermined([why]);
            return;
        }
    };
    let top = components
        .iter()
        .filter(|c| Some(c.dimension) == found.dimension.value);
    let degree = top.fold(0usize, |sum, c| sum.saturating_add(c.degree));
    let is_firm = found.dimension.is_supported() && found.equations.is_supported();
    let mut evidence = vec![match factors.len() {
        0 => "that of the whole space".into(),
        1 => "by monodromy and the trace test in the columns that the laws tie".into(),
        count => format!(
            "the product over {count} groups of tied columns, each by monodromy and the trace test"
        ),
    }];
    evidence.extend(
        (!is_firm && !factors.is_empty()).then(|| "it holds if there is no further law".into()),
    );
    found.degree = Answer::new(degree, is_firm, evidence.clone());
    found.components = Answer::new(components, is_firm, evidence);
    (kept.iter().zip(labels)).for_each(|(&i, label)| found.labels[i] = label);
}

/// `cloud` holds these `rows` of the table.
pub(super) fn from_laws(
    laws: &Laws,
    rows: &[usize],
    cloud: &PointCloud,
    stages: &Stages,
) -> Findings {
    let mut found = Findings::undetermined(cloud.len());
    found.outliers = outliers(laws, rows);
    let is_kept = |i: &usize| found.outliers.binary_search(i).is_err();
    let kept: Vec<_> = (0..cloud.len()).filter(is_kept).collect();
    let even = (cloud.select(&kept)).and_then(|points| Standard::of(&points).points(&points));
    let vote =
        (even.map_err(|error| error.to_string())).and_then(|even| votes::vote(&even, stages));

    let is_thinner;
    (found.dimension, is_thinner) = dimension(laws, &vote, cloud);
    found.equations = equations(laws, is_thinner);
    let generators = found.equations.value.clone().unwrap_or_default();
    let factors = factors(&generators);
    add_components(&mut found, &factors, (cloud, &kept), stages);
    let largest = factors.iter().max_by_key(|factor| factor.columns.len());
    found.homology = Answer::undetermined([match largest.filter(|f| f.columns.len() < cloud.width()) {
        Some(factor) => format!(
            "the rows cover only a patch of a product; try --columns {}",
            named(factor.columns.iter().copied(), cloud, ",")
        ),
        None => "the columns have no common unit of distance; try `lav barcode --auto` on some that do".into(),
    }]);
    found.vote = vote.ok();
    let dense = (laws.dense.as_ref()).filter(|dense| dense.columns == laws.variables);
    found.ideal = dense.map(|dense| dense.ideal.clone());
    found.stopped = stages.stopped();
    found
}
