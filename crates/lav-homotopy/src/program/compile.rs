//! From polynomials to a program: equal monomials and equal sums get one slot, and the Jacobian
//! matrix comes from differentiating the program itself.

use std::collections::{BTreeMap, HashMap};

use lav_poly::Complex64;

use super::layout::{Kind, Multiple, Node, ORDER, Product, Program, Slot};
use super::sparsity::elimination;
use super::terms::{Factors, Term};

/// A slot with the high and the low word of the constant that multiplies it.
type Summand = (Slot, Complex64, Complex64);

/// A program under construction.
pub(crate) struct Compiler {
    program: Program,
    /// For each slot, the order above which its Taylor coefficients vanish along a path.
    orders: Vec<u32>,
    monomials: HashMap<Factors, Slot>,
    factors: HashMap<Slot, Factors>,
    /// Nodes by the bits of their terms.
    known: HashMap<(bool, Vec<u64>), Slot>,
}

impl Compiler {
    /// A compiler for parameters that move along polynomial curves of degree `parameter_order`.
    pub(crate) fn new(unknowns: usize, parameters: usize, parameter_order: usize) -> Self {
        let mut orders = vec![ORDER as u32; unknowns];
        orders.resize(unknowns + parameters, parameter_order as u32);
        orders.push(0);
        let mut compiler = Self {
            program: Program {
                unknowns,
                parameters,
                ..Program::default()
            },
            orders,
            monomials: HashMap::new(),
            factors: HashMap::new(),
            known: HashMap::new(),
        };
        for input in 0..compiler.one() {
            compiler.name(input, vec![(input, 1)]);
        }
        compiler.name(compiler.one(), Vec::new());
        compiler
    }

    fn one(&self) -> Slot {
        self.program.one() as Slot
    }

    fn name(&mut self, slot: Slot, factors: Factors) {
        self.monomials.insert(factors.clone(), slot);
        self.factors.insert(slot, factors);
    }

    fn push(&mut self, kind: Kind, terms: std::ops::Range<usize>, order: u32) -> Slot {
        self.program.nodes.push(Node {
            kind,
            feeds_product: false,
            terms: terms.start as u32..terms.end as u32,
        });
        self.orders.push(order.min(ORDER as u32));
        self.orders.len() as Slot - 1
    }

    fn sum(&mut self, summands: &[Summand]) -> Slot {
        if let [(slot, Complex64::ONE, Complex64::ZERO)] = *summands {
            return slot;
        }
        let bits = summands.iter().flat_map(|&(slot, high, low)| {
            [f64::from(slot), high.re, high.im, low.re, low.im].map(f64::to_bits)
        });
        let key = (false, bits.collect());
        if let Some(&slot) = self.known.get(&key) {
            return slot;
        }
        let start = self.program.multiples.len();
        let (mut kind, mut order) = (Kind::Real, 0);
        for &(slot, constant, low) in summands {
            self.program.multiples.push(Multiple { constant, slot });
            self.program.low_words.push(low);
            self.program.moduli.push(constant.norm());
            order = order.max(self.orders[slot as usize]);
            if constant.im != 0.0 {
                kind = Kind::Complex;
            }
        }
        let slot = self.push(kind, start..start + summands.len(), order);
        self.known.insert(key, slot);
        slot
    }

    /// Σ `weights[j]` · `slots[j]`.
    pub(crate) fn combination(&mut self, weights: &[Complex64], slots: &[Slot]) -> Slot {
        let summands: Vec<_> = (slots.iter().zip(weights))
            .filter(|(_, weight)| **weight != Complex64::ZERO)
            .map(|(&slot, &weight)| (slot, weight, Complex64::ZERO))
            .collect();
        self.sum(&summands)
    }

    /// Σ a·b over the pairs.
    pub(crate) fn products(&mut self, pairs: &[(Slot, Slot)]) -> Slot {
        match *pairs {
            [] => return self.sum(&[]),
            [(a, b)] | [(b, a)] if a == self.one() => return b,
            _ => {}
        }
        let bits = pairs.iter().flat_map(|&(a, b)| [a, b].map(u64::from));
        let key = (true, bits.collect());
        if let Some(&slot) = self.known.get(&key) {
            return slot;
        }
        let start = self.program.products.len();
        let mut order = 0;
        for &(a, b) in pairs {
            let (of_a, of_b) = (self.orders[a as usize], self.orders[b as usize]);
            let (left, right) = if of_a <= of_b { (a, b) } else { (b, a) };
            self.program.products.push(Product {
                left,
                right,
                left_order: of_a.min(of_b),
            });
            order = order.max(of_a + of_b);
        }
        let slot = self.push(Kind::Products, start..start + pairs.len(), order);
        self.known.insert(key, slot);
        slot
    }

    /// The product of the slots.
    pub(crate) fn product(&mut self, factors: &[Slot]) -> Slot {
        (factors.iter()).fold(self.one(), |product, &factor| {
            self.products(&[(product, factor)])
        })
    }

    /// One multiplication where a divisor of the degree below is at hand; else by halving.
    fn monomial(&mut self, factors: &[(u32, u32)]) -> Slot {
        if let Some(&slot) = self.monomials.get(factors) {
            return slot;
        }
        let neighbour = (0..factors.len()).rev().find_map(|i| {
            let divisor = self.monomials.get(&lowered(factors, i))?;
            Some((*divisor, factors[i].0))
        });
        let pair = neighbour.unwrap_or_else(|| {
            let part = |half: fn(u32) -> u32| -> Factors {
                let halved = factors.iter().map(|&(i, e)| (i, half(e)));
                halved.filter(|&(_, e)| e > 0).collect()
            };
            let (mut a, mut b) = (part(|e| e / 2), part(|e| e - e / 2));
            if a.is_empty() {
                a = b.split_off(b.len() / 2);
            }
            (self.monomial(&a), self.monomial(&b))
        });
        let slot = self.products(&[pair]);
        self.name(slot, factors.to_vec());
        slot
    }

    /// A polynomial in unknowns and parameters, as a sum over the monomials in one of the two:
    /// whichever needs fewer products.
    pub(crate) fn polynomial(&mut self, terms: &[Term]) -> Slot {
        let unknowns = self.program.unknowns as u32;
        let mut groupings = [BTreeMap::<_, Vec<_>>::new(), BTreeMap::new()];
        // Low degrees first, so that a monomial finds its divisors.
        for term in terms.iter().rev() {
            let cut = term.factors.partition_point(|&(i, _)| i < unknowns);
            let (x, p) = term.factors.split_at(cut);
            groupings[0].entry(p).or_default().push((x, term));
            groupings[1].entry(x).or_default().push((p, term));
        }
        let groups = &groupings[usize::from(groupings[1].len() < groupings[0].len())];
        let mut pairs = Vec::new();
        for (outer, members) in groups {
            let summands: Vec<_> = (members.iter())
                .map(|(inner, term)| (self.monomial(inner), term.high, term.low))
                .collect();
            pairs.push((self.monomial(outer), self.sum(&summands)));
        }
        self.products(&pairs)
    }

    /// The derivative of `slot` as a multiple of another slot; `None` if it is zero. `earlier`
    /// holds the derivatives of the slots before it.
    fn derivative(
        &mut self,
        slot: Slot,
        variable: u32,
        earlier: &[Option<(Slot, f64)>],
    ) -> Option<(Slot, f64)> {
        if let Some(factors) = self.factors.get(&slot) {
            let i = factors.iter().position(|&(v, _)| v == variable)?;
            let (divisor, exponent) = (lowered(factors, i), factors[i].1);
            return Some((self.monomial(&divisor), exponent.into()));
        }
        let node = self.program.nodes[(slot - self.one() - 1) as usize].clone();
        if node.kind == Kind::Products {
            let mut pairs = Vec::new();
            for i in node.range() {
                let Product { left, right, .. } = self.program.products[i];
                for (kept, changed) in [(left, right), (right, left)] {
                    if let Some(derivative) = earlier[changed as usize] {
                        pairs.push((kept, self.multiple(derivative)));
                    }
                }
            }
            return (!pairs.is_empty()).then(|| (self.products(&pairs), 1.0));
        }
        let summands: Vec<_> = (self.program.multiples[node.range()].iter())
            .filter_map(|term| {
                let (slot, factor) = earlier[term.slot as usize]?;
                Some((slot, term.constant * factor, Complex64::ZERO))
            })
            .collect();
        (!summands.is_empty()).then(|| (self.sum(&summands), 1.0))
    }

    fn multiple(&mut self, (slot, factor): (Slot, f64)) -> Slot {
        self.sum(&[(slot, factor.into(), Complex64::ZERO)])
    }

    /// Marks the slots that the given ones read, through nodes for which `descend` holds.
    fn mark_operands(&self, marked: &mut [bool], descend: impl Fn(Slot, &Node, bool) -> bool) {
        for (i, node) in self.program.nodes.iter().enumerate().rev() {
            let slot = self.one() + 1 + i as Slot;
            if !descend(slot, node, marked[slot as usize]) {
                continue;
            }
            for term in node.range() {
                if node.kind == Kind::Products {
                    let Product { left, right, .. } = self.program.products[term];
                    (marked[left as usize], marked[right as usize]) = (true, true);
                } else {
                    marked[self.program.multiples[term].slot as usize] = true;
                }
            }
        }
    }

    /// The program whose equations are `values`.
    pub(crate) fn finish(mut self, values: Vec<Slot>) -> Program {
        self.program.value_nodes = self.program.nodes.len();
        let slots = self.program.value_slots();

        let mut feeds = vec![false; slots];
        self.mark_operands(&mut feeds, |_, node, feeds| {
            feeds || node.kind == Kind::Products
        });
        let first = self.program.one() + 1;
        for (node, &feeds) in self.program.nodes.iter_mut().zip(&feeds[first..]) {
            node.feeds_product = feeds;
        }

        // A monomial is differentiated in closed form, not through the product that computes it.
        let mut wanted = vec![false; slots];
        values.iter().for_each(|&slot| wanted[slot as usize] = true);
        self.mark_operands(&mut wanted, |slot, _, wanted| {
            wanted && !self.factors.contains_key(&slot)
        });

        let n = self.program.unknowns;
        let zero = self.sum(&[]);
        let mut jacobian = vec![zero; values.len() * n];
        for variable in 0..n {
            let mut derivatives = vec![None; slots];
            for slot in (0..slots).filter(|&slot| wanted[slot]) {
                derivatives[slot] = self.derivative(slot as Slot, variable as u32, &derivatives);
            }
            for (row, &value) in values.iter().enumerate() {
                if let Some(derivative) = derivatives[value as usize] {
                    jacobian[row * n + variable] = self.multiple(derivative);
                }
            }
        }
        let pattern = jacobian.iter().map(|&slot| slot != zero).collect();
        Program {
            elimination: if values.len() == n {
                elimination(n, pattern)
            } else {
                Vec::new()
            },
            values,
            jacobian,
            ..self.program
        }
    }
}

/// The monomial divided by its `i`-th variable.
fn lowered(factors: &[(u32, u32)], i: usize) -> Factors {
    let mut divisor = factors.to_vec();
    divisor[i].1 -= 1;
    divisor.retain(|&(_, exponent)| exponent > 0);
    divisor
}
