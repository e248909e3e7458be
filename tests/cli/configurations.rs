//! Random feature models, and their configurations by the definition. Feature `n` is called `fn`.

use std::collections::BTreeSet;

use fastrand::Rng;

use crate::brute::{Set, subsets};

pub struct Model {
    pub features: u32,
    pub groups: Vec<Group>,
    pub constraints: Vec<Formula>,
    /// The feature that each comparison is about. In a configuration they are numbered after the features.
    pub compared: Vec<u32>,
}

pub struct Group {
    pub parent: u32,
    /// The keyword, and how many members it asks for.
    pub kind: (String, u32, u32),
    pub members: Vec<u32>,
}

pub enum Formula {
    Feature(u32),
    /// A feature, and the number of the comparison.
    Comparison(u32, u32),
    /// By its element in XML.
    Apply(&'static str, Vec<Formula>),
}

impl Formula {
    fn random(rng: &mut Rng, features: u32, depth: u32, is_xml: bool) -> Self {
        if depth == 0 || rng.u8(..12) == 0 {
            return Self::Feature(rng.u32(..features));
        }
        let operators = ["not", "imp", "eq", "eq", "conj", "disj", "atmost1"];
        let operator = operators[rng.usize(..6 + usize::from(is_xml))];
        let arity = match operator {
            "not" => 1,
            "imp" | "eq" => 2,
            _ => rng.u8(1..4),
        };
        let operands = (0..arity).map(|_| Self::random(rng, features, depth - 1, is_xml));
        Self::Apply(operator, operands.collect())
    }

    pub fn holds(&self, chosen: Set) -> bool {
        let (operator, operands) = match self {
            Self::Feature(feature) | Self::Comparison(_, feature) => {
                return chosen >> feature & 1 == 1;
            }
            Self::Apply(operator, operands) => (*operator, operands),
        };
        let values = Vec::from_iter(operands.iter().map(|operand| operand.holds(chosen)));
        match operator {
            "not" => !values[0],
            "imp" => !values[0] || values[1],
            "eq" => values[0] == values[1],
            "conj" => !values.contains(&false),
            "disj" => values.contains(&true),
            _ => values.iter().filter(|&&value| value).count() <= 1,
        }
    }

    fn uvl(&self) -> String {
        match self {
            Self::Feature(feature) => format!("f{feature}"),
            Self::Comparison(feature, number) => format!("(f{feature} > {number})"),
            Self::Apply("not", operands) => format!("!{}", operands[0].uvl()),
            Self::Apply(operator, operands) => {
                let signs = [("imp", " => "), ("eq", " <=> "), ("conj", " & "), ("disj", " | ")];
                let sign = signs.iter().find(|sign| sign.0 == *operator).unwrap().1;
                format!("({})", Vec::from_iter(operands.iter().map(Self::uvl)).join(sign))
            }
        }
    }

    fn xml(&self) -> String {
        match self {
            Self::Feature(feature) => format!("<var>f{feature}</var>"),
            Self::Comparison(..) => unreachable!("XML has none"),
            Self::Apply(operator, operands) => {
                format!(
                    "<{operator}>{}</{operator}>",
                    String::from_iter(operands.iter().map(Self::xml))
                )
            }
        }
    }
}

impl Model {
    /// Some have a constraint that is too large to distribute.
    pub fn random(rng: &mut Rng, is_xml: bool) -> Self {
        let (mut features, mut groups) = (1, Vec::<Group>::new());
        while features < 7 {
            let (parent, size) = (rng.u32(..features), rng.u32(1..4));
            let (least, more) = (rng.u32(..4), rng.u32(..2));
            let kinds = [
                ("optional".to_owned(), 0, size),
                ("optional".to_owned(), 0, size),
                ("mandatory".to_owned(), size, size),
                ("or".to_owned(), 1, size),
                ("alternative".to_owned(), 1, 1),
                (format!("[{least}..{}]", least + more), least, least + more),
                (format!("[{more}..*]"), more, size),
            ];
            let kind = kinds[rng.usize(..if is_xml { 5 } else { 7 })].clone();
            // In XML, only mandatory and optional children can be siblings.
            let is_list =
                |kind: &(String, u32, u32)| kind.0.ends_with("al") || kind.0.ends_with("ory");
            let clashes =
                |old: &Group| old.parent == parent && !(is_list(&old.kind) && is_list(&kind));
            if !is_xml || !groups.iter().any(clashes) {
                groups.push(Group {
                    parent,
                    kind,
                    members: Vec::from_iter(features..features + size),
                });
                features += size;
            }
        }
        let depths = Vec::from_iter((0..rng.u8(..3)).map(|_| rng.choice([1, 2, 2, 5]).unwrap()));
        let constraints = depths.iter().map(|&depth| Formula::random(rng, features, depth, is_xml));
        Self { features, groups, constraints: constraints.collect(), compared: Vec::new() }
    }

    /// One with a wide group, constraints on its members, and comparisons.
    pub fn wide(rng: &mut Rng) -> Self {
        let (size, least) = (rng.u32(5..9), rng.u32(..4));
        let most = (least + rng.u32(..3)).max(1);
        let kinds = [
            ("alternative".to_owned(), 1, 1),
            ("or".to_owned(), 1, size),
            (format!("[{least}..{most}]"), least, most),
        ];
        let features = size + 4;
        let groups = vec![
            Group { parent: 0, kind: ("optional".to_owned(), 0, 3), members: vec![1, 2, 3] },
            Group {
                parent: rng.u32(..2),
                kind: rng.choice(kinds).unwrap(),
                members: Vec::from_iter(4..features),
            },
        ];
        let compared = Vec::from_iter((0..rng.u8(..3)).map(|_| rng.u32(1..4)));
        let mut bodies =
            Vec::from_iter((0..rng.u8(..7)).map(|_| Formula::Feature(rng.u32(4..features))));
        bodies.extend(
            compared
                .iter()
                .zip(features..)
                .map(|(&feature, number)| Formula::Comparison(feature, number)),
        );
        let implication = |body| {
            let (among, depth) = (rng.choice([4, 4, features]).unwrap(), rng.u32(..3));
            let mut sides = vec![body, Formula::random(rng, among, depth, false)];
            sides.rotate_left(usize::from(rng.u8(..4) == 0));
            Formula::Apply("imp", sides)
        };
        Self {
            features,
            groups,
            constraints: bodies.into_iter().map(implication).collect(),
            compared,
        }
    }

    /// The comparisons that are about these features.
    pub fn comparisons(&self, on: Set) -> Set {
        let numbered = self.compared.iter().zip(self.features..);
        numbered.map(|(feature, number)| (on >> feature & 1) << number).sum()
    }

    pub fn all(&self) -> Set {
        (1 << self.features) - 1
    }

    pub fn parent(&self, feature: u32) -> Option<u32> {
        self.groups.iter().find(|group| group.members.contains(&feature)).map(|group| group.parent)
    }

    /// The valid configurations, cut down to the features `on`.
    pub fn configurations(&self, on: Set) -> BTreeSet<Set> {
        let is_valid = |&chosen: &Set| {
            let has = |feature: u32| chosen >> feature & 1 == 1;
            let fits = |Group { parent, kind: (_, least, most), members }: &Group| {
                let count = members.iter().filter(|&&member| has(member)).count() as u32;
                if has(*parent) { (*least..=*most).contains(&count) } else { count == 0 }
            };
            has(0)
                && self.groups.iter().all(fits)
                && self.constraints.iter().all(|one| one.holds(chosen))
        };
        subsets(self.all() | self.comparisons(self.all()))
            .filter(is_valid)
            .map(|chosen| chosen & on)
            .collect()
    }

    pub fn uvl(&self) -> String {
        let lines =
            String::from_iter(self.constraints.iter().map(|one| format!(" {}\n", one.uvl())));
        let head = if lines.is_empty() { "" } else { "constraints\n" };
        format!("features\n{}{head}{lines}", self.uvl_tree(0, " "))
    }

    fn uvl_tree(&self, feature: u32, margin: &str) -> String {
        let mut text = format!("{margin}f{feature}\n");
        for group in self.groups.iter().filter(|group| group.parent == feature) {
            text += &format!("{margin} {}\n", group.kind.0);
            text.extend(
                group.members.iter().map(|&member| self.uvl_tree(member, &format!("{margin}  "))),
            );
        }
        text
    }

    pub fn xml(&self) -> String {
        let rules = String::from_iter(
            self.constraints.iter().map(|one| format!("<rule>{}</rule>\n", one.xml())),
        );
        let tree = self.xml_tree(0, false);
        format!(
            "<featureModel><struct>{tree}</struct><constraints>{rules}</constraints></featureModel>"
        )
    }

    fn xml_tree(&self, feature: u32, is_mandatory: bool) -> String {
        let (mut element, mut children) = ("feature", String::new());
        for Group { kind, members, .. } in
            self.groups.iter().filter(|group| group.parent == feature)
        {
            element =
                ["or", "alt"].into_iter().find(|own| kind.0.starts_with(own)).unwrap_or("and");
            // Within `or` and `alt` the attribute means nothing.
            children
                .extend(members.iter().map(|&member| self.xml_tree(member, kind.0 != "optional")));
        }
        format!(
            "<{element} mandatory=\"{is_mandatory}\" name=\"f{feature}\">{children}</{element}>\n"
        )
    }
}

/// All models of DIMACS text over all its numbers, each cut down to the variables called `fn`.
pub fn models(dimacs: &str) -> Vec<Set> {
    let (mut features, mut clauses, mut variables) = (Vec::new(), Vec::new(), 0);
    for line in dimacs.lines() {
        match Vec::from_iter(line.split(' '))[..] {
            ["c", number, name] if name.starts_with('f') && !name.contains('_') => {
                features
                    .push((number.parse::<usize>().unwrap(), name[1..].parse::<u32>().unwrap()));
            }
            ["c", number, _, ">", own] => {
                features.push((number.parse().unwrap(), own.parse().unwrap()))
            }
            ["c", ..] => {}
            ["p", "cnf", count, _] => variables = count.parse().unwrap(),
            ref words => {
                clauses.push(
                    words[..words.len() - 1].iter().map(|word| word.parse().unwrap()).collect(),
                );
            }
        }
    }
    let mut models = Vec::new();
    search(clauses, vec![0; variables + 1], &mut |values| {
        let chosen = features.iter().filter(|feature| values[feature.0] > 0);
        models.push(chosen.fold(0, |set, feature| set | 1 << feature.1));
    });
    models.sort_unstable();
    models
}

/// `values` has the sign of each variable, or 0.
fn search(mut clauses: Vec<Vec<isize>>, mut values: Vec<isize>, found: &mut dyn FnMut(&[isize])) {
    loop {
        let value = |lit: &isize| values[lit.unsigned_abs()] * lit.signum();
        clauses.retain(|clause| !clause.iter().any(|lit| value(lit) > 0));
        clauses.iter_mut().for_each(|clause| clause.retain(|lit| value(lit) == 0));
        let mut is_settled = true;
        for clause in &clauses {
            match clause[..] {
                [] => return,
                [lit] => (values[lit.unsigned_abs()], is_settled) = (lit.signum(), false),
                _ => {}
            }
        }
        if is_settled {
            break;
        }
    }
    let Some(open) = (1..values.len()).find(|&var| values[var] == 0) else { return found(&values) };
    for sign in [-1, 1] {
        values[open] = sign;
        search(clauses.clone(), values.clone(), found);
    }
}
