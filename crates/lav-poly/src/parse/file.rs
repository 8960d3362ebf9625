//! A system together with what its file says besides the equations.

use lav_core::{Result, ensure};

use crate::{Exact, System};

/// Variables that Bertini's input declares together.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct VariableGroup {
    /// Their places among the system's variables.
    pub variables: Vec<usize>,
    /// Whether they are the homogeneous coordinates of one projective space.
    pub homogeneous: bool,
}

/// All that a file of equations says.
///
/// ```
/// use lav_poly::SystemFile;
///
/// let file = SystemFile::parse("variable_group x; parameter a; function f; f = x^2 - a; END;")?;
/// assert_eq!(file.system.variables(), ["x", "a"]);
/// assert_eq!(file.parameters, ["a"]);
/// # Ok::<(), lav_core::Error>(())
/// ```
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct SystemFile {
    /// The equations. Parameters are the last of their variables.
    pub system: System<Exact>,
    /// The declared groups of unknowns; none unless the file is Bertini's.
    pub groups: Vec<VariableGroup>,
    /// The names that the file declares as parameters and gives no value.
    pub parameters: Vec<String>,
    /// Whether irrational constants were rounded to double precision.
    pub rounded: bool,
    /// What the reader passed over that might have been meant.
    pub notes: Vec<String>,
}

impl SystemFile {
    pub(super) fn plain(system: System<Exact>) -> Self {
        Self {
            system,
            groups: Vec::new(),
            parameters: Vec::new(),
            rounded: false,
            notes: Vec::new(),
        }
    }

    /// The equations alone; an error if they would mean something else without the rest.
    pub fn into_system(self) -> Result<System<Exact>> {
        ensure!(
            self.parameters.is_empty(),
            "`parameter {}` makes this a family of systems, which can only be solved for given values",
            self.parameters.join(", ")
        );
        ensure!(
            self.groups.len() < 2 || self.groups.iter().all(|group| !group.homogeneous),
            "`hom_variable_group` beside another group means a product of spaces, in which only isolated solutions can be found"
        );
        Ok(self.system)
    }
}
