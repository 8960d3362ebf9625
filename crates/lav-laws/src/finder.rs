//! The entry point: settings, and the way from a table to its laws.

use lav_core::sort::Arrange;
use lav_core::{Control, Error, PointCloud, Result, Role, Seed, Table, ensure};
use lav_ideal::{Finder, Ideal, Limit};

use crate::columns::data::Data;
use crate::columns::roles::{Assigned, roles};
use crate::columns::stated::Errors;
use crate::laws::{Dense, Laws};
use crate::search::merge::{Generators, is_settled};
use crate::search::selection::Selection;
use crate::search::{dense, logarithmic, rigid};
use crate::write::{law, notes};

/// The sparse search looks at no more cells than this, but at no fewer or more rows than these.
const CELLS: usize = 120_000;
const ROWS: (usize, usize) = (2000, 10_000);
/// Stepwise regression of every column on every other takes seconds beyond this.
const MOST_COLUMNS: usize = 300;
/// The share of a time limit that the dense search may take.
const DENSE_SHARE: f64 = 0.5;

/// Finds the laws of a table, with nothing to tune.
#[derive(Debug, Clone, Default)]
#[must_use]
pub struct LawFinder {
    finder: Finder,
    errors: Errors,
    dense_only: bool,
    seed: Seed,
    control: Control,
}

impl LawFinder {
    /// The defaults.
    pub fn new() -> Self {
        Self::default()
    }

    /// The settings of the dense search. Its greatest degree and noise level hold for all laws.
    pub fn finder(mut self, finder: Finder) -> Self {
        self.finder = finder;
        self
    }

    /// States the errors of some or all columns. A law must then hold within them.
    pub fn errors(mut self, errors: Errors) -> Self {
        self.errors = errors;
        self
    }

    /// Takes the result of the dense search as it is.
    #[doc(hidden)]
    pub fn dense_only(mut self, dense_only: bool) -> Self {
        self.dense_only = dense_only;
        self
    }

    /// The source of all random choices.
    pub fn seed(mut self, seed: impl Into<Seed>) -> Self {
        self.seed = seed.into();
        self
    }

    /// The handle that can stop the search, which then returns the laws that it has accepted.
    pub fn control(mut self, control: Control) -> Self {
        self.control = control;
        self
    }

    /// The laws.
    pub fn find(&self, table: &Table) -> Result<Laws> {
        self.find_with(table, &|cloud, control| {
            self.finder
                .clone()
                .seed(self.seed)
                .control(control)
                .fit(cloud)
        })
    }

    fn roles(&self, table: &Table) -> Result<Vec<Assigned>> {
        let mut roles = roles(table);
        for holder in self.errors.holders(table)? {
            roles[holder] = Assigned {
                role: Role::Ignored,
                provisional: false,
            };
        }
        Ok(roles)
    }

    /// The roles of the columns alone, before any search.
    #[doc(hidden)]
    pub fn survey(&self, table: &Table) -> Result<Laws> {
        self.survey_with(table, &self.roles(table)?)
    }

    fn survey_with(&self, table: &Table, roles: &[Assigned]) -> Result<Laws> {
        let found = Laws::none(table, roles, !self.errors.is_empty());
        let with = |role| {
            Vec::from_iter((0..found.columns.len()).filter(|&j| found.columns[j].role == role))
        };
        if found.variables.is_empty() && with(Role::Class).is_empty() {
            let rows = table.complete_rows(&with(Role::Constant));
            (table.cloud(&rows, &with(Role::Constant)))
                .map_or(Ok(()), |cloud| cloud.require_spread())?;
        }
        ensure!(
            !found.variables.is_empty(),
            "no column holds measurements: {}; --columns chooses them",
            notes::roles(&found.columns)
        );
        Ok(found)
    }

    /// The laws, with another dense search.
    #[doc(hidden)]
    pub fn find_with(
        &self,
        table: &Table,
        search: &dyn Fn(&PointCloud, Control) -> Result<Ideal>,
    ) -> Result<Laws> {
        let roles = self.roles(table)?;
        let mut found = self.survey_with(table, &roles)?;
        let refusal = match self.search_densely(table, &found.variables, search) {
            Ok(dense) => {
                found.dense = dense;
                None
            }
            Err(error @ Error::Invalid(_)) => return Err(error),
            Err(error) => Some(error),
        };
        let searched: Vec<_> = (0..roles.len())
            .filter(|&j| roles[j].is_searched())
            .collect();
        if searched.len() > MOST_COLUMNS {
            found.notes.push(format!(
                "With more than {MOST_COLUMNS} columns, sparse laws were not sought."
            ));
        }
        let is_union = |dense: &Dense| found.is_cloud && !dense.ideal.parts.is_empty();
        let is_settled = (found.dense.as_ref()).is_some_and(|dense| {
            self.errors.is_empty()
                && (self.dense_only || is_union(dense) || is_settled(dense, searched.len()))
        });
        if is_settled || !(2..=MOST_COLUMNS).contains(&searched.len()) {
            adopt(&mut found, |_| true);
            found.codimension = found
                .dense
                .as_ref()
                .map_or(0, |dense| dense::rank(dense, table, self.seed));
        } else {
            let provisional = searched.iter().map(|&j| roles[j].provisional).collect();
            self.search_sparsely(table, &searched, provisional, &mut found);
        }
        // Several laws that tie a whole cloud are likely to be only some of its generators.
        let is_partial = found.is_cloud && found.codimension > 1 && found.tied() == found.variables;
        match refusal {
            Some(error @ Error::TooLarge(_)) if found.laws.is_empty() || is_partial => {
                return Err(error);
            }
            Some(error) => found
                .notes
                .push(format!("Only sparse laws were sought: {error}.")),
            None => {}
        }
        found.laws.arrange_by_key(|law| law.generator.degree);
        let cut = found
            .dense
            .as_ref()
            .and_then(|dense| match dense.ideal.limit {
                Limit::Stopped { why, .. } => Some(why),
                _ => None,
            });
        found.stopped = self.control.stopped().or(cut);
        Ok(found)
    }

    /// `None` if no two rows with all these columns differ.
    fn search_densely(
        &self,
        table: &Table,
        columns: &[usize],
        search: &dyn Fn(&PointCloud, Control) -> Result<Ideal>,
    ) -> Result<Option<Dense>> {
        let rows = table.complete_rows(columns);
        let Some(cloud) = table
            .cloud(&rows, columns)
            .ok()
            .filter(|cloud| cloud.require_spread().is_ok())
        else {
            return Ok(None);
        };
        let share =
            |left: std::time::Duration| self.control.with_time_limit(left.mul_f64(DENSE_SHARE));
        let ideal = search(
            &cloud,
            self.control
                .remaining()
                .map_or_else(|| self.control.clone(), share),
        )?;
        Ok(Some(Dense {
            columns: columns.to_vec(),
            rows,
            ideal,
            agrees: true,
        }))
    }

    fn search_sparsely(
        &self,
        table: &Table,
        columns: &[usize],
        provisional: Vec<bool>,
        found: &mut Laws,
    ) {
        let (max_degree, noise) = self.finder.stated();
        let errors = self.errors.or_level(noise);
        let rows = Data::sample(
            table,
            (CELLS / columns.len()).clamp(ROWS.0, ROWS.1),
            self.seed,
        );
        let data = Data::new(table, columns, rows, &errors, self.seed);
        let mut selection =
            Selection::new(&data, provisional, max_degree, self.seed, &self.control);
        let all = found
            .dense
            .as_ref()
            .map_or(&[][..], |dense| &dense.ideal.generators);
        let terms = found
            .dense
            .as_ref()
            .map_or_else(Vec::new, |dense| dense::terms(dense, &data));
        let generators = Generators::new(all, terms, found.is_plain() && self.errors.is_empty());
        let (mut pairs, mut distances, mut assumed) = (Vec::new(), Vec::new(), 0);
        if generators.is_block() {
            assumed = dense::assume(&data, generators.vouched(), &mut selection.accepted);
        } else {
            pairs = logarithmic::accept(&data, &mut selection.accepted);
            if max_degree.is_none_or(|most| most >= 2) {
                let names: Vec<_> = columns
                    .iter()
                    .map(|&j| found.columns[j].name.as_str())
                    .collect();
                distances = rigid::accept(&data, &names, &mut selection.accepted);
            }
            selection.offer(dense::proposals(&generators.terms));
        }
        selection.run();

        let Selection {
            mut chosen,
            mut accepted,
            ..
        } = selection;
        let is_scan = found.is_cloud && distances.is_empty() && self.errors.is_empty();
        let misses_none =
            (found.dense.as_ref()).is_some_and(|dense| dense.ideal.outliers.is_empty());
        if is_scan && generators.say_more(&chosen, found.variables.len(), misses_none) {
            (chosen, accepted) = Default::default();
        }
        let mut merged = generators.merge(&data, &chosen, &accepted);
        if is_scan && chosen.is_empty() {
            merged.kept.fill(true);
        }
        let is_dense = merged.keeps_dense && distances.is_empty();
        let kept = generators
            .terms
            .iter()
            .zip(&merged.kept)
            .filter(|pair| *pair.1);
        let further = dense::assume(&data, kept.flat_map(|pair| pair.0), &mut accepted);
        found.codimension = assumed + distances.len() + chosen.len() + further;
        if merged.keeps_dense {
            chosen.clear();
        }
        let tied = chosen.iter().flat_map(|law| &law.fit.terms.variables);
        for &j in tied.chain(distances.iter().flat_map(|rigid| rigid.ends.as_flattened())) {
            found.columns[columns[j]].role = Role::Measurement;
        }
        found.variables = found.measurements();
        adopt(found, |index| merged.kept[index]);
        for rigid in &distances {
            found.laws.push(law::distance(rigid, columns, table, found));
        }
        for (chosen, dense_is_firm) in chosen.iter().zip(merged.is_firm) {
            let law = law::state(chosen, dense_is_firm, (table, &errors), found);
            found.laws.push(law);
        }
        if let Some(dense) = &mut found.dense {
            dense.agrees = merged.agrees && distances.is_empty();
            let mut kept = merged.kept.iter();
            if found.laws.is_empty() {
                // What the judge has refused still shows that the rows gather near something thin.
                dense
                    .ideal
                    .generators
                    .iter_mut()
                    .for_each(|g| g.firm = false);
                dense.ideal.plausible_degree = 0;
            } else if is_dense || !dense.agrees {
                dense
                    .ideal
                    .generators
                    .retain(|_| kept.next() == Some(&true));
            }
        }
        found.notes.extend(
            pairs
                .iter()
                .map(|pair| notes::logarithmic(pair, &data, table)),
        );
        found.notes.extend(notes::sample(&data, table));
    }
}

/// Makes laws of those generators of the dense search that are wanted.
fn adopt(found: &mut Laws, is_wanted: impl Fn(usize) -> bool) {
    let Some(dense) = &found.dense else {
        return;
    };
    let wanted = dense
        .ideal
        .generators
        .iter()
        .enumerate()
        .filter(|(index, _)| is_wanted(*index));
    let laws: Vec<_> = wanted
        .map(|(_, generator)| law::adopt(generator, dense, found))
        .collect();
    found.laws.extend(laws);
}
