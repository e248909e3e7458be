//! Feature models, as UVL and FeatureIDE's XML both have them: a tree of groups, and constraints.
//!
//! The models of the clauses are the valid configurations, one to one (Batory, 2005).
//! Where a constraint or a
//! group would take too many clauses it gets Tseitin variables, each a function of the features.

mod encode;

use encode::Encoder;
pub(crate) use encode::looks_like_tseitin;

use super::{Document, Format, Text};
use crate::error::Result;
use crate::formula::{Builder, Choice, Expr, Group, Role, Tree, Var, VarMap};

/// A model that is being read. Errors are plain messages, for the reader to attach a place to.
#[derive(Default)]
pub(super) struct Model {
    builder: Builder,
    /// By variable, from 1; `None` while only constraints have mentioned it.
    features: Vec<Option<Feature>>,
    groups: Vec<Group>,
    constraints: Vec<(Expr, usize)>,
    pub has_attributes: bool,
}

#[derive(Clone, Copy)]
struct Feature {
    line: usize,
    role: Role,
}

impl Model {
    /// The variable for a name in a constraint, which may come before its feature.
    pub fn mention(&mut self, name: &str) -> std::result::Result<Var, String> {
        let var = self.builder.var(name)?;
        self.features.resize(self.features.len().max(var.index()), None);
        Ok(var)
    }

    pub fn declare(&mut self, name: &str, line: usize) -> std::result::Result<Var, String> {
        let var = self.mention(name)?;
        match self.features[var.index() - 1].replace(Feature { line, role: Role::Named }) {
            Some(first) => {
                Err(format!("the feature `{name}` is already declared, on line {}", first.line))
            }
            None => Ok(var),
        }
    }

    pub fn has(&self, name: &str) -> bool {
        self.builder.has(name)
    }

    pub fn require_declared(&self, var: Var) -> std::result::Result<(), String> {
        self.features[var.index() - 1].map(drop).ok_or_else(|| {
            format!("expected a feature of the tree, found `{}`", self.builder.name(var))
        })
    }

    pub fn make_abstract(&mut self, var: Var) {
        self.features[var.index() - 1].iter_mut().for_each(|feature| feature.role = Role::Abstract);
    }

    /// Opens a group, and returns what [`Self::join`] knows it by.
    pub fn group(&mut self, parent: Var, choice: Choice) -> usize {
        self.groups.push(Group { parent, choice, members: Vec::new() });
        self.groups.len() - 1
    }

    pub fn join(&mut self, group: usize, member: Var) {
        self.groups[group].members.push(member);
    }

    pub fn constrain(&mut self, constraint: Expr, line: usize) {
        self.constraints.push((constraint, line));
    }

    /// The document of a model whose features are all declared.
    pub fn finish(self, root: Var, format: Format, text: &Text) -> Result<Document> {
        let Self { builder, features, groups, constraints, has_attributes } = self;
        let feature = |var: Var| features.get(var.index().wrapping_sub(1)).copied().flatten();
        let line_of = |var| feature(var).map_or(1, |feature| feature.line);
        let blame = |line| move |message| text.error_on_line(line, message);
        let mut encoder = Encoder::new(builder);
        let line = line_of(root);
        encoder.constraint(&Expr::Lit(root.positive()), line).map_err(blame(line))?;
        let mut spans = Vec::new();
        for group in &groups {
            spans.push(encoder.group(group, line_of).map_err(blame(line_of(group.parent)))?);
        }
        for (constraint, line) in &constraints {
            spans.push(encoder.constraint(constraint, *line).map_err(blame(*line))?);
        }
        let Encoder { builder, definitions, .. } = encoder;
        let (mut formula, image) = builder.finish_with_image(&text.origin);
        formula.roles = VarMap::new(formula.names.bound(), Role::Named);
        for (old, &var) in image.iter().skip(1) {
            formula.roles[var] = feature(old).map_or(Role::Tseitin, |feature| feature.role);
        }
        let groups = groups.into_iter().map(|Group { parent, choice, members }| {
            let members = members.into_iter().map(|member| image[member]).collect();
            Group { parent: image[parent], choice, members }
        });
        let constraints =
            constraints.iter().filter_map(|(expr, _)| expr.renamed(&|var| Some(image[var])));
        let constraints = constraints.zip(spans.split_off(groups.len())).collect();
        let (root, clauses) = (image[root], formula.cnf.clone());
        let groups = groups.zip(spans).collect();
        let tree = Tree { root, groups, constraints, clauses, definitions, has_attributes };
        Ok(Document { tree: Some(tree), ..Document::new(formula, format) })
    }
}
