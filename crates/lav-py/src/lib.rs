//! The native half of the Python package `lav`, the module `lav._native`.
//!
//! It runs the commands of the command line on data in memory, so the two cannot drift apart.
//! Everything else is in `python/lav`. Without the feature `python` this crate is empty.

#![cfg(feature = "python")]

mod job;

use pyo3::pymodule;

#[pymodule]
mod _native {
    use std::collections::HashMap;
    use std::ffi::OsString;
    use std::path::PathBuf;

    use lav_cli::Input;
    use lav_core::Control;
    use lav_ideal::{Pass, Summary};
    use lav_io::{Contents, Reader};
    use pyo3::prelude::*;

    use crate::job::{Job, exception};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");

    /// Runs a command, and returns its JSON, its text and its figure as SVG.
    #[pyfunction]
    fn run(
        py: Python<'_>,
        args: Vec<OsString>,
        inputs: HashMap<PathBuf, Vec<u8>>,
        figure: bool,
        progress: Option<Bound<'_, PyAny>>,
        blocks: Option<(PathBuf, Vec<String>, Bound<'_, PyAny>)>,
    ) -> PyResult<(String, String, Option<String>)> {
        let mut job = Job::new(figure);
        for (name, bytes) in inputs {
            job.input(name, Input::Bytes(bytes));
        }
        let source = blocks.map(|(name, variables, source)| {
            job.input(name, job.blocks(variables));
            source
        });
        job.run(py, args, progress.as_ref(), source.as_ref())
    }

    /// The names and the places of a block's coordinates, and the notes on its other columns.
    #[pyfunction]
    fn coordinates(block: &[u8]) -> PyResult<(Vec<String>, Vec<usize>, Vec<String>)> {
        let found = Reader::new().parse(block).and_then(Contents::coordinates);
        found.map_err(exception)
    }

    /// One block's answer to a request made by `run` for its `blocks`.
    #[pyfunction]
    fn summarise(
        py: Python<'_>,
        request: &[u8],
        block: &[u8],
        columns: Vec<usize>,
        projective: bool,
    ) -> PyResult<Vec<u8>> {
        let work = || {
            let cloud = Reader::new().parse(block)?.points_in(columns)?.cloud;
            let cloud = if projective {
                cloud.into_projective()?
            } else {
                cloud
            };
            Ok(Pass::from_bytes(request)?
                .summarise(&cloud, &Control::new())?
                .to_bytes())
        };
        py.detach(work).map_err(exception)
    }

    /// The answer of two blocks together.
    #[pyfunction]
    fn merge(py: Python<'_>, first: &[u8], second: &[u8]) -> PyResult<Vec<u8>> {
        let work = || {
            Ok(Summary::from_bytes(first)?
                .merge(Summary::from_bytes(second)?)?
                .to_bytes())
        };
        py.detach(work).map_err(exception)
    }

    /// The `lav` program: prints, and returns the exit status.
    #[pyfunction]
    fn main(py: Python<'_>, args: Vec<OsString>) -> u8 {
        py.detach(|| lav_cli::main(args))
    }
}
