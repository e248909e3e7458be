//! The Horn view of a formula: the paper's `Z(F)`, with one new head for all negative clauses.

use foldhash::HashSet;
use petgraph::graph::DiGraph;

use super::{Cnf, Lit, Rows, Var, VarMap, VarSet, cnf};

/// A Horn clause that is not a tautology. The body is sorted.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Rule<'a> {
    pub body: &'a [Var],
    pub head: Var,
}

impl Rule<'_> {
    pub fn size(self) -> usize {
        self.body.len() + usize::from(self.head != Var::FALSE)
    }

    pub fn body_is_over(self, vars: &VarSet) -> bool {
        self.body.iter().all(|&var| vars[var])
    }

    pub fn is_over(self, vars: &VarSet) -> bool {
        vars[self.head] && self.body_is_over(vars)
    }

    /// Replaces the contents of `clause` with the literals of this rule. The body may be in any
    /// order here.
    pub fn write_clause(self, clause: &mut Vec<Lit>) {
        clause.clear();
        clause.extend(self.body.iter().map(|var| var.negative()));
        clause.extend((self.head != Var::FALSE).then(|| self.head.positive()));
        clause.sort_unstable();
    }

    pub fn to_clause(self) -> Vec<Lit> {
        let mut clause = Vec::new();
        self.write_clause(&mut clause);
        clause
    }
}

/// A list of rules.
#[derive(Clone, Debug)]
pub(crate) struct Horn {
    bound: usize,
    bodies: Rows<Var>,
    heads: Vec<Var>,
}

impl Horn {
    /// The rules given, over variables with an index below `bound`.
    pub fn new<'a>(bound: usize, rules: impl IntoIterator<Item = Rule<'a>>) -> Self {
        let mut horn = Self { bound, bodies: Rows::default(), heads: Vec::new() };
        rules.into_iter().for_each(|rule| horn.push(rule.body.iter().copied(), rule.head));
        horn
    }

    /// The clauses that are not tautologies, or the index of the first that is not Horn.
    pub fn view(bound: usize, clauses: &Cnf) -> Result<Self, usize> {
        let mut horn = Self::new(bound, []);
        for (index, clause) in clauses.iter().enumerate().filter(|(_, c)| !cnf::is_tautology(c)) {
            let mut heads = cnf::heads(clause);
            horn.push(cnf::body(clause), heads.next().unwrap_or(Var::FALSE));
            if heads.next().is_some() {
                return Err(index);
            }
        }
        Ok(horn)
    }

    pub fn push(&mut self, body: impl IntoIterator<Item = Var>, head: Var) {
        self.bodies.push(body);
        self.heads.push(head);
        debug_assert!(head.index() < self.bound && !self.bodies[self.len() - 1].contains(&head));
    }

    pub fn with_facts(mut self, facts: impl IntoIterator<Item = Var>) -> Self {
        facts.into_iter().for_each(|fact| self.push([], fact));
        self
    }

    /// A new variable, and the same rules with it as the body of each fact. An index holds no facts,
    /// so its questions assume that variable.
    pub fn without_empty_bodies(&self) -> (Var, Self) {
        let (always, mut rules) = (Var::new(self.bound), Self::new(self.bound + 1, []));
        for Rule { body, head } in self.rules() {
            rules.push(body.iter().copied().chain(body.is_empty().then_some(always)), head);
        }
        (always, rules)
    }

    pub fn bound(&self) -> usize {
        self.bound
    }

    pub fn len(&self) -> usize {
        self.heads.len()
    }

    pub fn size(&self) -> usize {
        self.bodies.items().len() + self.heads.iter().filter(|&&head| head != Var::FALSE).count()
    }

    pub fn rule(&self, index: usize) -> Rule<'_> {
        Rule { body: &self.bodies[index], head: self.heads[index] }
    }

    pub fn rules(&self) -> impl DoubleEndedIterator<Item = Rule<'_>> + ExactSizeIterator + Clone {
        self.bodies.iter().zip(&self.heads).map(|(body, &head)| Rule { body, head })
    }

    /// The variables in the rules, with [`Var::FALSE`] if it is a head.
    pub fn occurring(&self) -> VarSet {
        VarSet::of(
            self.bound(),
            self.rules().flat_map(|rule| rule.body.iter().copied().chain([rule.head])),
        )
    }

    pub fn filtered(&self, mut keep: impl FnMut(Rule) -> bool) -> Self {
        Self::new(self.bound, self.rules().filter(|&rule| keep(rule)))
    }

    /// Each rule once, where it first occurs.
    pub fn distinct(&self) -> Self {
        let mut seen = HashSet::default();
        Self::new(self.bound, self.rules().filter(|&rule| seen.insert(rule)))
    }

    /// Sorted by body, then by head.
    pub fn in_reading_order(&self) -> Self {
        let mut rules: Vec<Rule> = self.rules().collect();
        rules.sort_unstable();
        Self::new(self.bound, rules)
    }

    pub fn to_cnf(&self) -> Cnf {
        self.rules().map(Rule::to_clause).collect()
    }

    /// For each variable, the indexes of the rules that have it as their head.
    pub fn by_head(&self) -> Rows<u32> {
        Rows::grouped(self.bound, self.heads.iter().map(|head| head.index()).zip(0..))
    }

    /// For each variable, the indexes of the rules that have it in their body.
    pub fn by_body(&self) -> Rows<u32> {
        let uses = self
            .bodies
            .iter()
            .zip(0..)
            .flat_map(|(body, rule)| body.iter().map(move |var| (var.index(), rule)));
        Rows::grouped(self.bound, uses)
    }

    /// For each variable, the number of bodies that hold it.
    pub fn uses(&self) -> VarMap<u32> {
        let mut uses = VarMap::new(self.bound, 0);
        self.bodies.items().iter().for_each(|&var| uses[var] += 1);
        uses
    }

    /// The strongly connected parts of the graph that links each body variable to its head. No
    /// part depends on a later one.
    pub fn parts(&self) -> Rows<Var> {
        let links = self
            .rules()
            .flat_map(|rule| rule.body.iter().map(move |var| (var.index(), rule.head.index())));
        strongly_connected(self.bound, links, Var::new)
    }

    /// For a variable on a cycle, a number that it shares with all on a cycle with it; else 0.
    pub fn cycles(&self) -> VarMap<u32> {
        let mut cycle = VarMap::new(self.bound, 0);
        for (part, number) in self.parts().iter().filter(|part| part.len() > 1).zip(1..) {
            part.iter().for_each(|&var| cycle[var] = number);
        }
        cycle
    }

    pub fn is_acyclic(&self) -> bool {
        self.parts().len() == self.bound
    }

    /// A variable that is the head of two different rules. Negative clauses do not count, since
    /// each could be given a head of its own.
    pub fn shared_head(&self) -> Option<Var> {
        let mut bodies: VarMap<Option<&[Var]>> = VarMap::new(self.bound, None);
        let mut definite = self.rules().filter(|rule| rule.head != Var::FALSE);
        definite
            .find(|rule| *bodies[rule.head].get_or_insert(rule.body) != rule.body)
            .map(|rule| rule.head)
    }
}

/// The strongly connected components of a graph on `0..nodes`, with no link to an earlier one.
pub(crate) fn strongly_connected<T: Copy>(
    nodes: usize,
    links: impl Iterator<Item = (usize, usize)>,
    label: impl Fn(usize) -> T,
) -> Rows<T> {
    let mut graph: DiGraph<(), ()> = DiGraph::with_capacity(nodes, 0);
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    graph.extend_with_edges(links.map(|(from, to)| (from as u32, to as u32)));
    let mut components = Rows::default();
    // Kosaraju's, because petgraph's version of Tarjan's recurses.
    for component in petgraph::algo::kosaraju_scc(&graph).iter().rev() {
        components.push(component.iter().map(|node| label(node.index())));
    }
    components
}
