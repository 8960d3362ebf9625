//! Betti numbers from equations, on families in which a parameter closes a hole or pinches a neck.
//!
//! Each family is given on both sides of its singular member, at a width w of the hole, neck or gap.
//! The numbers follow from the construction. Each seed applies a random linear map with rational
//! entries, and a shift if affine, so the equations stay exact and lose their symmetry.

use lav_core::Seed;
use lav_homology::{HomologyFinder, Status};
use lav_poly::{Coefficient, Exact, Polynomial, Rational, System};

use super::{Args, Findings};
use crate::{Result, docs};

/// The widths, as shares of the diameter.
const WIDTHS: [&str; 3] = ["0.1", "0.01", "0.001"];

/// A name, equations in which W stands for the width, and the Betti numbers.
type Family = (&'static str, &'static str, &'static [usize]);

#[rustfmt::skip]
const GROUPS: [(&str, bool, &[Family]); 7] = [
    ("smooth plane curves", false, &[
        ("Cassini ovals, apart", "(x^2 + y^2)^2 - 2*(x^2 - y^2) + 4*W^2", &[2, 2]),
        ("Cassini ovals, joined", "(x^2 + y^2)^2 - 2*(x^2 - y^2) - 4*W^2", &[1, 1]),
        ("two circles", "(x^2 + y^2 - 1)*((x - 2 - 4*W)^2 + y^2 - 1)", &[2, 2]),
        ("three nested circles", "(x^2 + y^2 - 1)*(x^2 + y^2 - (1 + 2*W)^2)*(x^2 + y^2 - (1 + 4*W)^2)", &[3, 3]),
        ("nested ovals, irreducible", "(x^2 + 2*y^2 - 1)^2 - 16*W^2*(1 + x^2/4 + y^3/9)", &[2, 2]),
        ("a small oval in a large", "(x^2 + y^2 - 1)*((x - 0.3)^2 + y^2 - W^2)", &[2, 2]),
        ("four ovals, nearly touching", "(x^2 + 4*y^2 - 4)*(4*x^2 + y^2 - 4) + 200*W^2", &[4, 4]),
        ("a cubic and its oval", "y^2 - x*(x - 1)*(x - 1 - 2*W)", &[2, 1]),
    ]),
    ("singular curves", false, &[
        ("limaçon with a small loop", "(x^2 + y^2 - (1 + 2*W)*x)^2 - x^2 - y^2", &[1, 2]),
        ("limaçon with an isolated point", "(x^2 + y^2 - (1 - 2*W)*x)^2 - x^2 - y^2", &[2, 1]),
        ("two circles, barely crossing", "(x^2 + y^2 - 1)*((x - 2 + 4*W)^2 + y^2 - 1)", &[1, 3]),
        ("a cardioid and a circle", "((x^2 + y^2 - x)^2 - x^2 - y^2)*((x - 3 - 4*W)^2 + y^2 - 1)", &[2, 2]),
        ("a tacnode with a narrow lobe", "y^2 - x^4*(1 - x)*(x + 10*W)", &[1, 2]),
        ("three lines, nearly concurrent", "x*y*(x + y - 2*W)", &[1, 1]),
    ]),
    ("space curves", false, &[
        ("Viviani's curve, apart", "x^2 + y^2 + z^2 - 4, (x - 1 + 2*W^2)^2 + y^2 - 1", &[2, 2]),
        ("Viviani's curve, joined", "x^2 + y^2 + z^2 - 4, (x - 1 - 2*W^2)^2 + y^2 - 1", &[1, 1]),
        ("two circles on a sphere", "x^2 + y^2 + z^2 - 1, z^2 - W^2", &[2, 2]),
        ("a narrow folded circle in R^4", "x^2 + y^2 - 1, z - 2*x*y, w - W*y", &[1, 1]),
    ]),
    ("smooth surfaces", false, &[
        ("torus with a narrow hole", "(x^2 + y^2 + z^2 + 1 - (1 - 2*W)^2)^2 - 4*(x^2 + y^2)", &[1, 2, 1]),
        ("thin torus", "(x^2 + y^2 + z^2 + 1 - W^2)^2 - 4*(x^2 + y^2)", &[1, 2, 1]),
        ("two spheres", "(x^2 + y^2 + z^2 - 1)*((x - 2 - 4*W)^2 + y^2 + z^2 - 1)", &[2, 0, 2]),
        ("nested spheres", "(x^2 + y^2 + z^2 - 1)*(x^2 + y^2 + z^2 - (1 + 2*W)^2)", &[2, 0, 2]),
        ("tanglecube, thin handles", "x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2 + 12.5 - 100*W^2", &[1, 10, 1]),
        ("tanglecube, eight spheres", "x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2 + 12.5 + 100*W^2", &[8, 0, 8]),
        ("tanglecube, narrow holes", "x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2 + 6.25 + 100*W^2", &[1, 10, 1]),
        ("tanglecube, a void", "x^4 - 5*x^2 + y^4 - 5*y^2 + z^4 - 5*z^2 + 6.25 - 100*W^2", &[2, 0, 2]),
        ("dumbbell", "y^2 + z^2 + x^4 - x^2 - W^2", &[1, 0, 1]),
        ("a thin torus in R^4", "x^2 + y^2 - 1, z^2 + w^2 - W^2", &[1, 2, 1]),
    ]),
    ("singular surfaces", false, &[
        ("two spheres, barely crossing", "(x^2 + y^2 + z^2 - 1)*((x - 2 + 4*W)^2 + y^2 + z^2 - 1)", &[1, 0, 3]),
        ("spindle torus", "(x^2 + y^2 + z^2 + 1 - (1 + 2*W)^2)^2 - 4*(x^2 + y^2)", &[1, 1, 2]),
    ]),
    ("projective curves", true, &[
        ("cubic with a small oval", "y^2*z - x*(x - 2*W*z)*(x - z)", &[2, 2]),
        ("cubic, joined", "y^2*z - x^2*(x + z) - W^2*z^3", &[1, 1]),
        ("a conic and a line, apart", "(x^2 + y^2 - z^2)*(x - (1 + 2*W)*z)", &[2, 2]),
        ("a conic and a line, crossing", "(x^2 + y^2 - z^2)*(x - (1 - 2*W)*z)", &[1, 3]),
    ]),
    ("projective surfaces", true, &[
        ("quadric with a thin waist", "x^2 + y^2 - z^2 - W^2*w^2", &[1, 2, 1]),
        ("quadric, nearly a cone", "x^2 + y^2 - z^2 + W^2*w^2", &[1, 0, 1]),
        ("a sphere and a plane", "(x^2 + y^2 + z^2 - w^2)*(x - (1 + 2*W)*w)", &[2, 1, 2]),
        ("Cayley's cubic, four necks", "x^2*w + y^2*w + z^2*w - 2*x*y*z - (1 + 4*W^2)*w^3", &[1, 7, 1]),
        ("Cayley's cubic, a sphere apart", "x^2*w + y^2*w + z^2*w - 2*x*y*z - (1 - 4*W^2)*w^3", &[2, 1, 2]),
    ]),
];

/// The system after x ↦ (I + M)x + b. The entries of M are sixteenths, too small to make the map singular.
fn askew(system: &System<Exact>, projective: bool, seed: Seed) -> Result<System<Rational>> {
    let (n, mut random) = (system.nvars(), seed.stream(0));
    let mut sixteenths = |most: usize| {
        let numerator = random.below(2 * most + 1) as i64 - most as i64;
        Rational::from(numerator) / Rational::from(16)
    };
    let mut image = |i: usize| {
        let mut row: Vec<_> = (0..n).map(|_| sixteenths(12 / n)).collect();
        row[i] = row[i].plus(&Rational::ONE);
        Polynomial::linear(&row, sixteenths(if projective { 0 } else { 32 }))
    };
    let (images, system): (Vec<_>, _) = ((0..n).map(&mut image).collect(), system.to_rational()?);
    let polynomials = system.polynomials().iter().map(|f| f.substitute(&images));
    Ok(System::new(
        system.variables().to_vec(),
        polynomials.collect(),
    )?)
}

pub(super) fn run(args: &Args) -> Result<Findings> {
    let (mut rows, mut wrong, mut total) = (Vec::new(), Vec::new(), [0; 5]);
    let row = |name: &str, counts: [usize; 5]| {
        [name.to_owned()]
            .into_iter()
            .chain(counts.map(|c| c.to_string()))
            .collect()
    };
    for (group, projective, families) in GROUPS {
        let mut counts = [0; 5];
        let wanted = families
            .iter()
            .filter(|family| args.wants(family.0) || args.wants(group));
        for (&(name, text, betti), width) in
            wanted.flat_map(|family| WIDTHS.map(|width| (family, width)))
        {
            let system = System::parse(&text.replace('W', width).replace(',', "\n"))?;
            for seed in args.seeds(3) {
                let system = askew(
                    &system,
                    projective,
                    Seed::new(seed).derive(name).derive(width),
                )?;
                let found = HomologyFinder::new()
                    .projective(projective)
                    .seed(seed)
                    .find(&system)?;
                let column = match (found.status, found.betti.as_deref() == Some(betti)) {
                    (Status::Supported, true) => 1,
                    (Status::Supported, false) => 4,
                    (_, true) => 2,
                    (_, false) => 3,
                };
                for counts in [&mut counts, &mut total] {
                    counts[0] += 1;
                    counts[column] += 1;
                }
                let line = format!(
                    "{name}, width {width}, seed {seed}: {:?}, {:?}",
                    found.betti, found.evidence
                );
                match column {
                    1 => {}
                    4 => wrong.push(line),
                    _ => eprintln!("{line}"),
                }
            }
        }
        rows.push(row(group, counts));
    }
    rows.push(row("all", total));
    let header = [
        "families",
        "runs",
        "right and supported",
        "right, tentative",
        "undetermined, or wrong and tentative",
        "wrong and supported",
    ];
    Ok(Findings {
        table: docs::table(&header, &rows),
        wrong,
    })
}
