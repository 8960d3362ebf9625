//! One list of laws from two searches: which generators of the dense search stay beside the laws
//! that the judge has accepted.

use lav_core::columns::SPACE;
use lav_core::numeric;
use lav_ideal::Generator;

use super::dense;
use super::selection::Chosen;
use crate::columns::data::Data;
use crate::fit::noise::Kind;
use crate::fit::terms::Terms;
use crate::judge::accepted::Accepted;
use crate::laws::Dense;
use crate::propose::Source;

/// An equation with more terms is no sparse law that the dense search may have blurred.
const FEW_TERMS: usize = 40;

/// Whether the dense search leaves a sparse one nothing to add or to simplify: it is sure of curved
/// equations that tie all `width` columns, and they are several, or long, or exactly known.
pub(crate) fn is_settled(dense: &Dense, width: usize) -> bool {
    let generators = &dense.ideal.generators;
    let curved: Vec<_> = generators
        .iter()
        .filter(|g| g.firm && g.degree > 1)
        .collect();
    let occurs = |j: usize| {
        generators
            .iter()
            .flat_map(|g| g.polynomial.terms())
            .any(|term| term.0.exponents()[j] > 0)
    };
    let is_final = |g: &&Generator| g.exact.is_some() || g.polynomial.terms().len() > FEW_TERMS;
    dense.columns.len() == width
        && (0..width).all(occurs)
        && (curved.len() > 1 || curved.iter().any(is_final) && generators.iter().all(|g| g.firm))
}

/// The generators of the dense search.
pub(crate) struct Generators<'a> {
    all: &'a [Generator],
    /// Each in the variables of the data; `None` for a single term.
    pub(crate) terms: Vec<Option<Terms>>,
    /// Whether the table is a plain cloud of points, which is what that search assumes.
    is_plain: bool,
    curved: usize,
}

/// What becomes of both lists.
pub(crate) struct Merged {
    /// For each generator, whether it is a law.
    pub(crate) kept: Vec<bool>,
    /// Whether the generators say all that the judged laws do, which are then dropped.
    pub(crate) keeps_dense: bool,
    /// Whether both lists cut out the same variety.
    pub(crate) agrees: bool,
    /// For each judged law, whether the dense search is sure of it, if it has found it too.
    pub(crate) is_firm: Vec<Option<bool>>,
}

impl<'a> Generators<'a> {
    pub(crate) fn new(all: &'a [Generator], terms: Vec<Option<Terms>>, is_plain: bool) -> Self {
        let curved = all.iter().filter(|g| g.firm && g.degree > 1).count();
        Self {
            all,
            terms,
            is_plain,
            curved,
        }
    }

    /// A firm linear equation in a table may be no more than a narrow column or a correlation.
    fn is_vouched(&self, generator: &Generator) -> bool {
        generator.firm && (self.curved > 0 || self.is_plain)
    }

    /// Several curved generators describe one variety, and only together.
    pub(crate) fn is_block(&self) -> bool {
        self.curved > 1
    }

    pub(crate) fn vouched(&self) -> impl Iterator<Item = &Terms> {
        let pairs = self.terms.iter().zip(self.all);
        pairs
            .filter(|(_, g)| self.is_vouched(g))
            .flat_map(|(terms, _)| terms)
    }

    /// The generator in the same columns and of the same degree.
    fn twin(&self, law: &Chosen) -> Option<&Generator> {
        let own = &law.fit.terms;
        let is_alike =
            |terms: &Terms| terms.variables == own.variables && terms.degree() == own.degree();
        let place = self
            .terms
            .iter()
            .position(|terms| terms.as_ref().is_some_and(is_alike))?;
        Some(&self.all[place])
    }

    /// Whether a judged law is its twin over again: no shorter, and under the same errors.
    fn repeats(&self, law: &Chosen) -> bool {
        let (fit, pattern) = (&law.fit, law.fit.noise.pattern);
        let is_even = pattern.only.is_none()
            && matches!(pattern.kind, Kind::Rounding | Kind::Absolute | Kind::Spread);
        let is_exact = law.score.coefficients.fitted == 0;
        let is_as_good = |twin: &Generator| {
            twin.firm
                && twin.polynomial.terms().len() <= fit.terms.len()
                && (twin.exact.is_some() || !is_exact)
        };
        is_even && fit.gross_errors() == 0 && self.twin(law).is_some_and(is_as_good)
    }

    /// Whether, about a cloud of points in `width` columns, these say more than the judged laws do.
    /// The judge knows formulas. A shape in general position is none, nor is one that a scan
    /// distorts, nor the larger part of a variety on which the dense search `misses_none` of the rows.
    pub(crate) fn say_more(&self, chosen: &[Chosen], width: usize, misses_none: bool) -> bool {
        // Linear equations take variables out of the others, which makes no formula of those.
        let flats = self.all.iter().filter(|g| g.firm && g.degree == 1).count();
        let is_formula = |law: &Chosen| {
            let (terms, numbers) = (&law.fit.terms, law.score.coefficients.numbers());
            let width = if terms.degree() > 1 {
                width.saturating_sub(flats)
            } else {
                width
            };
            let all = numeric::binomial(width + terms.degree(), width).unwrap_or(u128::MAX);
            let is_short = numbers <= 1 || 2 * terms.len() as u128 <= all.saturating_add(1);
            let is_telling = law.verdict.is_supported()
                && (law.verdict.within_errors || numbers < terms.variables.len());
            is_short && (width > SPACE || is_telling)
        };
        let is_part = self.curved > 0
            && misses_none
            && chosen
                .iter()
                .any(|law| law.fit.gross_errors() > law.fit.rows.len() / 200);
        // Far from the origin, a square can stand in for a column, and lose a flat by a simple accident.
        let linear = chosen.iter().filter(|law| law.fit.terms.degree() == 1);
        let loses_a_flat = self.curved > 0 && linear.count() < flats;
        is_part || loses_a_flat || !chosen.iter().any(is_formula)
    }

    pub(crate) fn merge(&self, data: &Data, chosen: &[Chosen], accepted: &Accepted) -> Merged {
        let mut assumed = Accepted::default();
        let rank = dense::assume(data, self.terms.iter().flatten(), &mut assumed);
        let follows = |terms, from: &Accepted| dense::saves(data, terms, from).is_none();
        let is_covered = chosen.iter().all(|law| follows(&law.fit.terms, &assumed));
        let is_new = |terms: &Option<Terms>| {
            terms
                .as_ref()
                .is_none_or(|terms| dense::saves(data, terms, accepted).is_some())
        };
        let news: Vec<_> = self.all.iter().zip(self.terms.iter().map(is_new)).collect();
        let top = chosen.iter().map(|law| law.fit.terms.degree()).max();
        let agrees =
            is_covered && rank == chosen.len() && top == self.all.iter().map(|g| g.degree).max();
        // The laws must not lose what the dense search is sure of, nor the further generators that
        // a variety needs beyond its codimension.
        let is_fuller = news.iter().any(|&(g, new)| new && self.is_vouched(g))
            || agrees && self.all.len() > rank;
        let is_repeated = agrees
            && self.is_plain
            && !chosen.is_empty()
            && chosen.iter().all(|law| self.repeats(law));
        let keeps_dense = is_covered && (is_fuller || is_repeated);
        let is_kept = |&(g, new): &(&Generator, bool)| match self.is_vouched(g) {
            true => keeps_dense || self.is_block() || new,
            false => keeps_dense && (self.is_plain || !new),
        };
        let is_firm = |law: &Chosen| match law.source {
            Source::Dense { index, .. } => Some(self.all[index].firm),
            _ => self.twin(law).map(|twin| twin.firm && agrees),
        };
        Merged {
            kept: news.iter().map(is_kept).collect(),
            keeps_dense,
            agrees: agrees && !self.is_block() || keeps_dense || chosen.is_empty(),
            is_firm: chosen.iter().map(is_firm).collect(),
        }
    }
}
