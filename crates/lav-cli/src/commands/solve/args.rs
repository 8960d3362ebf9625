//! The flags of `lav solve`, and the solver that they and the file describe.

use std::path::PathBuf;

use lav_core::{Error, Result, ensure};
use lav_homotopy::{Solver, Start};
use lav_poly::SystemFile;

use crate::Context;
use crate::cluster::PathBatches;

/// Find all isolated complex solutions of polynomial equations
#[derive(clap::Args)]
#[command(after_help = "Example:\n  lav solve datasets/systems/cyclic5.txt --real")]
pub(crate) struct Args {
    /// Polynomials, one per line, or a PHCpack, Bertini or msolve input file; - is stdin
    #[arg(value_name = "SYSTEM")]
    pub(super) system: PathBuf,
    /// Read the variables as homogeneous coordinates
    #[arg(long)]
    pub(super) projective: bool,
    /// List only the real solutions
    #[arg(long)]
    pub(super) real: bool,
    /// List every solution, or every row of values, however long the text gets
    #[arg(long)]
    pub(super) all: bool,
    /// Prove that the simple solutions exist, are distinct, and are real or not
    #[arg(long, conflicts_with = "values")]
    pub(super) certify: bool,
    /// Take these variables as parameters, and solve for each row of --values
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    pub(super) parameters: Vec<String>,
    /// Table with a column for each parameter, by name or else in order
    #[arg(long, value_name = "POINTS")]
    pub(super) values: Option<PathBuf>,
    /// The start system
    #[arg(long, value_enum, default_value_t = StartName::Auto)]
    start: StartName,
    /// Groups of unknowns for the multihomogeneous start, as "x,y;u,v" [default: searched for]
    #[arg(long, value_name = "LISTS", value_delimiter = ';')]
    groups: Vec<String>,
    /// Refuse a system that needs more paths
    #[arg(long, value_name = "N", default_value_t = Solver::DEFAULT_MAX_PATHS)]
    max_paths: u64,
    #[command(flatten)]
    pub(super) cluster: PathBatches,
    /// Take the generic member from this JSON list, which --batch gave
    #[arg(long, hide = true)]
    pub(super) generic: Option<PathBuf>,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum StartName {
    /// The cheapest of the next three
    Auto,
    /// As many paths as the product of the degrees
    TotalDegree,
    /// As many paths as the mixed volume
    Polyhedral,
    /// As many paths as the Bézout number for groups of variables
    Multihomogeneous,
    /// Loops in the parameters, or in the constant terms, until a trace test passes
    Monodromy,
}

impl Args {
    pub(super) fn solver(
        &self,
        file: &SystemFile,
        parameters: &[String],
        context: &Context,
    ) -> Result<Solver> {
        let mut solver = Solver::new()
            .seed(context.seed)
            .control(context.control.clone())
            .projective(self.projective)
            .max_paths(self.max_paths)
            .start(match self.start {
                StartName::Auto => Start::Auto,
                StartName::TotalDegree => Start::TotalDegree,
                StartName::Polyhedral => Start::Polyhedral,
                StartName::Multihomogeneous => Start::Multihomogeneous,
                StartName::Monodromy => Start::Monodromy,
            });
        let names = file.system.variables();
        let unknowns: Vec<_> = names
            .iter()
            .filter(|name| !parameters.contains(name))
            .collect();
        let place = |name: &str| unknowns.iter().position(|unknown| *unknown == name);
        let is_projective = self.projective || file.groups.iter().any(|group| group.homogeneous);
        ensure!(
            self.groups.is_empty() || !is_projective,
            "--groups is for affine systems"
        );
        for list in &self.groups {
            let unknown = |name: &str| {
                place(name.trim()).ok_or_else(|| {
                    Error::Invalid(format!("--groups names `{name}`, which is not an unknown"))
                })
            };
            solver =
                solver.variable_group(list.split(',').map(unknown).collect::<Result<Vec<_>>>()?);
        }
        // One affine group says nothing, and must not stand in the way of the search for better ones.
        let declared = file
            .groups
            .iter()
            .filter(|group| group.homogeneous || file.groups.len() > 1);
        for group in declared.filter(|_| self.groups.is_empty()) {
            let places: Vec<_> = group
                .variables
                .iter()
                .filter_map(|&i| place(&names[i]))
                .collect();
            solver = match group.homogeneous {
                _ if places.is_empty() => solver,
                true => solver.homogeneous_group(places),
                false => solver.variable_group(places),
            };
        }
        Ok(solver)
    }
}
