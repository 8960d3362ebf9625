//! `lav equations --degree`: the paper's algorithm.

use lav_core::{Error, PointCloud, Result, ensure, numeric};
use lav_ideal::{Kernel, Method, Monomials, Tolerance, Vandermonde};
use lav_learn::words::counted;
use lav_poly::{Polynomial, System};
use serde::Serialize;

use super::render::listing;
use crate::output::Written;
use crate::output::object;
use crate::{Context, Output, figures};

#[derive(Clone, Copy, clap::ValueEnum)]
enum MethodName {
    /// Accurate, orthonormal and dense
    Svd,
    /// Fairly sparse
    Qr,
    /// Sparse, with no guarantee of accuracy
    Rref,
}

#[derive(clap::Args)]
#[group(id = "paper")]
#[command(next_help_heading = "The paper's algorithm")]
pub(crate) struct Args {
    /// Use all monomials up to this degree; of exactly this degree if projective
    #[arg(long, value_name = "D")]
    degree: Option<usize>,
    /// Use only the monomials of exactly that degree
    #[arg(long, requires = "degree")]
    homogeneous: bool,
    /// Use these monomials, as in "x1*x4, x2*x3, 1"
    #[arg(long, value_name = "LIST", conflicts_with = "degree")]
    monomials: Option<String>,
    /// Use the monomials of this degree in the grading, as in 1,1
    #[arg(long, value_name = "LIST", requires = "grading", conflicts_with_all = ["degree", "monomials"])]
    multidegree: Option<String>,
    /// The variables' weights, one row per degree, as in "1,1,0,0; 0,0,1,1"
    #[arg(long, value_name = "ROWS", requires = "multidegree")]
    grading: Option<String>,
    /// How to compute the kernel [default: svd]
    #[arg(long)]
    method: Option<MethodName>,
    /// A number, or `gap` for the widest gap in the singular values [default: machine precision]
    #[arg(long, value_name = "T", allow_negative_numbers = true, value_parser = tolerance)]
    tol: Option<Tolerance>,
}

#[derive(Serialize)]
struct Json<'a> {
    variables: &'a [String],
    method: &'a str,
    tolerance: f64,
    monomials: Vec<String>,
    basis: Option<Vec<Written>>,
    singular_values: &'a [f64],
}

fn tolerance(text: &str) -> std::result::Result<Tolerance, &'static str> {
    match text {
        "gap" => Ok(Tolerance::Gap),
        _ => (text.parse().map(Tolerance::Given)).map_err(|_| "expected a number or `gap`"),
    }
}

fn weights(text: &str, flag: &str) -> Result<Vec<u32>> {
    let entries = text.split([',', ' ']).filter(|entry| !entry.is_empty());
    let invalid =
        |entry| Error::Invalid(format!("{flag}: {entry:?} is not a whole number from 0 up"));
    entries
        .map(|entry| entry.parse().map_err(|_| invalid(entry)))
        .collect()
}

impl Args {
    pub(super) fn is_wanted(&self) -> bool {
        self.degree.is_some()
            || self.monomials.is_some()
            || self.multidegree.is_some()
            || self.method.is_some()
            || self.tol.is_some()
    }

    fn monomials(&self, cloud: &PointCloud) -> Result<Monomials> {
        if let Some(list) = &self.monomials {
            let lines = System::parse_with(&list.replace(',', "\n"), cloud.names());
            let mut monomials = Vec::new();
            for polynomial in lines
                .map_err(|error| error.at("--monomials"))?
                .polynomials()
            {
                let text = polynomial.text(cloud.names());
                ensure!(
                    polynomial.terms().len() == 1,
                    "--monomials: {text} is not a monomial"
                );
                monomials.push(polynomial.terms()[0].0.clone());
            }
            return Ok(Monomials::List(monomials));
        }
        if let (Some(degree), Some(grading)) = (&self.multidegree, &self.grading) {
            let rows = grading.split(';').map(|row| weights(row, "--grading"));
            return Ok(Monomials::Multidegree {
                grading: rows.collect::<Result<_>>()?,
                degree: weights(degree, "--multidegree")?,
            });
        }
        match self.degree {
            Some(degree) if self.homogeneous || cloud.is_projective() => {
                Ok(Monomials::Degree(degree))
            }
            Some(degree) => Ok(Monomials::UpToDegree(degree)),
            None => Err(Error::Invalid(
                "--method and --tol need --degree, --monomials or --multidegree".into(),
            )),
        }
    }
}

/// The output, and the kernel.
pub(super) fn run(args: &Args, cloud: &PointCloud, context: &Context) -> Result<(Output, Kernel)> {
    let (method, name) = match args.method.unwrap_or(MethodName::Svd) {
        MethodName::Svd => (Method::Svd, "svd"),
        MethodName::Qr => (Method::Qr, "qr"),
        MethodName::Rref => (Method::Rref, "rref"),
    };
    let kernel = Vandermonde::new(args.monomials(cloud)?)
        .method(method)
        .tolerance(args.tol.unwrap_or_default())
        .control(context.control.clone())
        .kernel(cloud)?;
    let (names, columns) = (cloud.names(), kernel.monomials.len());
    if cloud.len() < columns {
        context.warn(format!(
            "{} points are too few for {columns} monomials: at least {} polynomials vanish on any such points",
            cloud.len(),
            columns - cloud.len()
        ));
    }
    // Writing out a dense basis takes longer than finding it.
    let basis = (!context.is_text_only).then(|| {
        let written = kernel.basis().map(|f| Written::new(&f, names));
        written.collect::<Vec<_>>()
    });
    let json = object(Json {
        variables: names,
        method: name,
        tolerance: kernel.tolerance,
        monomials: kernel.monomials.iter().map(|m| m.text(names)).collect(),
        basis,
        singular_values: &kernel.singular_values,
    });
    let output = Output::new(text(&kernel, name, names), json)
        .with_figure(context, || figures::equations::singular_values(&kernel));
    Ok((output, kernel))
}

fn text(kernel: &Kernel, method: &str, names: &[String]) -> String {
    /// Terms this small beside the largest are rounding errors, and are not shown.
    const NEGLIGIBLE: f64 = 1e-10;
    let shown = |f: Polynomial| {
        let top = numeric::max_abs(&f.terms().iter().map(|(_, c)| *c).collect::<Vec<_>>());
        let short = |c: &f64| {
            format!("{c:.5e}")
                .parse()
                .ok()
                .filter(|_| c.abs() > NEGLIGIBLE * top)
        };
        f.map(|c| short(c).unwrap_or(0.0)).text(names)
    };
    let mut text = format!(
        "The kernel has dimension {} among {} ({method}, tolerance {:.1e}).\n",
        kernel.basis().len(),
        counted(kernel.monomials.len(), "monomial"),
        kernel.tolerance
    );
    let values = &kernel.singular_values;
    text += &match values.partition_point(|&value| value >= kernel.tolerance) {
        0 => format!("The largest singular value is {:.1e}.\n", values[0]),
        rank if rank == values.len() => format!(
            "The smallest singular value is {:.1e}. For rounded or noisy data, try --tol gap or leave out --degree.\n",
            values[rank - 1]
        ),
        rank => format!(
            "At the cut the singular values fall from {:.1e} to {:.1e}.\n",
            values[rank - 1],
            values[rank]
        ),
    };
    text + &listing(kernel.basis().map(shown))
}
