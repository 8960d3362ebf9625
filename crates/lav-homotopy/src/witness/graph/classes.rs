//! Classes of joined witness points, and which of them are whole components.

use lav_core::parallel::InParallel;
use lav_core::sort::Arrange;

use super::slices::{SliceGraph, Slices};
use crate::witness::trace::{Probes, Term, Trace, Verdict, verdict};
use crate::witness::tuning::MAX_TO_JOIN;
use crate::witness::vector::{Slice, Vector};

/// An irreducible component, or all that is left over in one dimension.
pub(crate) struct Piece {
    /// Whether this is one whole component. If not, `points` may be too few and span several.
    pub(crate) closed: bool,
    pub(crate) slice: Slice,
    pub(crate) points: Vec<Vector>,
    /// The numbers of its points on all slices, ascending.
    pub(crate) members: Vec<usize>,
}

/// The classes that remain open.
pub(super) struct Survey {
    /// The degree that each has reached.
    pub(super) open: Vec<usize>,
    /// Whether one of them may only lack evidence.
    pub(super) unclear: bool,
}

/// What is known of the points of a graph besides the paths between them.
pub(super) struct Classes {
    probes: Probes,
    /// Each point's share of the trace, if it has one.
    terms: Vec<Option<Term>>,
    /// Pairs that the trace test alone has put in one class.
    joined: Vec<(usize, usize)>,
}

/// The members on each of the slices that hold the most of them.
fn fibres(graph: &SliceGraph, members: &[usize]) -> Vec<Vec<usize>> {
    let mut fibres = vec![Vec::new(); graph.nodes.len()];
    members
        .iter()
        .for_each(|&id| fibres[graph.points[id].node].push(id));
    let degree = fibres.iter().map(Vec::len).max();
    fibres.retain(|fibre| Some(fibre.len()) == degree);
    fibres
}

fn is_closed(graph: &SliceGraph, class: &[usize]) -> bool {
    class.iter().all(|&id| graph.points[id].closed)
}

impl Classes {
    pub(super) fn new(probes: Probes) -> Self {
        Self {
            probes,
            terms: Vec::new(),
            joined: Vec::new(),
        }
    }

    /// The classes, in the order of their first points.
    fn classes(&self, graph: &SliceGraph) -> Vec<Vec<usize>> {
        let mut neighbours = vec![Vec::new(); graph.points.len()];
        for (a, b) in graph
            .paths()
            .chain(self.joined.iter().flat_map(|&(a, b)| [(a, b), (b, a)]))
        {
            neighbours[a].push(b);
        }
        let mut seen = vec![false; graph.points.len()];
        let class = |first: usize| {
            let (mut class, mut stack) = (Vec::new(), vec![first]);
            while let Some(id) = stack.pop() {
                if !std::mem::replace(&mut seen[id], true) {
                    class.push(id);
                    stack.extend(&neighbours[id]);
                }
            }
            class.arrange();
            (!class.is_empty()).then_some(class)
        };
        (0..graph.points.len()).filter_map(class).collect()
    }

    fn test(&self, graph: &SliceGraph, members: &[usize]) -> Verdict {
        let dimension = graph.nodes[0].member.len();
        if dimension == 0 {
            return Verdict::Passed;
        }
        let trace = |fibre: &Vec<usize>| {
            let terms = fibre.iter().map(|&id| self.terms.get(id)?.as_ref());
            Some(Trace::new(&terms.collect::<Option<Vec<_>>>()?))
        };
        let traces: Vec<_> = fibres(graph, members).iter().filter_map(trace).collect();
        verdict(&traces, graph.covering.model, dimension)
    }

    /// Joins the smallest union of classes that passes while all its parts are refuted. It is a
    /// union of components of which no part is one, so it is irreducible. This finds components
    /// that are nearly reducible, whose sheets meet in necks that random routes miss.
    fn join_by_trace(&mut self, graph: &SliceGraph, classes: &[Vec<usize>]) {
        let chosen = |set: usize| (0..classes.len()).filter(move |k| set >> k & 1 == 1);
        let mut refuted = vec![true; 1 << classes.len()];
        let mut taken = 0;
        for set in 1..refuted.len() {
            refuted[set] = set & taken == 0 && chosen(set).all(|k| refuted[set ^ 1 << k]);
            if !refuted[set] {
                continue;
            }
            let members: Vec<_> = chosen(set)
                .flat_map(|k| classes[k].iter().copied())
                .collect();
            let verdict = self.test(graph, &members);
            refuted[set] = verdict == Verdict::Refuted;
            // Classes with no slice in common may be the same sheets, counted once.
            let degree: usize = chosen(set)
                .map(|k| fibres(graph, &classes[k])[0].len())
                .sum();
            if verdict == Verdict::Passed && fibres(graph, &members)[0].len() == degree {
                self.joined
                    .extend(chosen(set).map(|k| (members[0], classes[k][0])));
                taken |= set;
            }
        }
    }

    /// Closes the classes that pass the trace test, after joining classes by it if asked to.
    pub(super) fn close(&mut self, graph: &mut SliceGraph, join: bool) -> Survey {
        let Slices { model, control, .. } = graph.covering;
        if !graph.nodes[0].member.is_empty() {
            let terms = graph.points[self.terms.len()..].iter().par_map(|point| {
                control.check().ok()?;
                self.probes
                    .term(model, &graph.nodes[point.node].member, &point.x)
            });
            self.terms.extend(terms);
        }
        let open = |all: &Self| {
            let mut classes = all.classes(graph);
            classes.retain(|class| !is_closed(graph, class));
            classes
        };
        let mut classes = open(self);
        if join && (2..=MAX_TO_JOIN).contains(&classes.len()) {
            self.join_by_trace(graph, &classes);
            classes = open(self);
        }
        let mut survey = Survey {
            open: Vec::new(),
            unclear: false,
        };
        for class in classes {
            let verdict = self.test(graph, &class);
            class
                .iter()
                .for_each(|&id| graph.points[id].closed = verdict == Verdict::Passed);
            if verdict != Verdict::Passed {
                survey.open.push(fibres(graph, &class)[0].len());
                survey.unclear |= verdict == Verdict::Unclear;
            }
        }
        survey
    }

    /// The closed classes, then all open ones as a single piece.
    pub(super) fn pieces(&self, graph: &SliceGraph) -> Vec<Piece> {
        let (closed, open): (Vec<_>, Vec<_>) = self
            .classes(graph)
            .into_iter()
            .partition(|c| is_closed(graph, c));
        let rest = Some((open.concat(), false)).filter(|(members, _)| !members.is_empty());
        let piece = |(mut members, closed): (Vec<usize>, bool)| {
            members.arrange();
            let fibre = fibres(graph, &members).swap_remove(0);
            Piece {
                closed,
                slice: graph.nodes[graph.points[fibre[0]].node].member.clone(),
                points: fibre.iter().map(|&id| graph.points[id].x.clone()).collect(),
                members,
            }
        };
        closed
            .into_iter()
            .map(|class| (class, true))
            .chain(rest)
            .map(piece)
            .collect()
    }
}
