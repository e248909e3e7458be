//! `hornfork gen`.

use std::path::PathBuf;

use clap::builder::RangedU64ValueParser;
use clap::{ArgMatches, Subcommand, ValueHint};
use fastrand::Rng;
use hornfork::internal::{self, Generator, Instance, MAX_LITERALS, MAX_VARIABLES};
use hornfork::{Error, Format, List, Options, Result};

use super::Answer;
use super::args::{FormArgs, InputArgs, RunArgs, TextArgs};
use super::destination::folder;
use super::output::Output;
use super::run::{Product, Run};

/// Print a formula of one of the paper's families
#[derive(clap::Args)]
#[command(
    subcommand_value_name = "FAMILY",
    subcommand_help_heading = "Families",
    after_long_help = "\
Examples:
  hornfork gen exponential 10 --keep-out keep.txt -o exponential.horn
  hornfork gen exponential 10 --rename _copy -o copy.horn
  hornfork gen cnf problem.cnf -o first.horn --second-out second.horn"
)]
pub(super) struct Args {
    #[command(subcommand)]
    family: Family,
}

#[derive(Subcommand)]
enum Family {
    /// N pairs of alternatives; forgetting gives 2^N clauses
    Exponential(OfSize),
    /// 2^N branches that all give one clause
    Branches(OfSize),
    /// One clause, which resolving a variable at a time reaches through 2^N
    Compare(OfSize),
    /// 2^N branches that all fail, unless they are pruned
    Allfail(OfSize),
    /// A chain of N variables, keeping its two ends
    Chain(OfSize),
    /// Random definite rules over N variables, keeping about half
    Random(Counted),
    /// A random acyclic single-head formula over N variables, keeping about half
    SingleHead(Seeded),
    /// Random clauses over N variables, not Horn
    RandomCnf(Counted),
    /// Two Horn formulae that are equivalent exactly when a CNF is unsatisfiable
    Cnf {
        /// The CNF [default: standard input]
        #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
        inputs: Option<PathBuf>,
        /// Write the second formula to FILE, in the format of its extension or else as horn
        #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
        second_out: PathBuf,
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        input: InputArgs,
    },
    /// A formula that new variables shrink to 6|E| + 8|V| + a graph's least vertex cover
    ///
    /// The graph has two nodes on each line, or is DIMACS with `p edge`.
    VertexCover {
        /// The graph [default: standard input]
        #[arg(value_name = "INPUT", value_hint = ValueHint::FilePath)]
        inputs: Option<PathBuf>,
        #[command(flatten)]
        common: Common,
        #[command(flatten)]
        graph: TextArgs,
    },
}

/// After a digit, a renamed variable could be a kept one with a higher number.
fn suffix(text: &str) -> std::result::Result<String, &'static str> {
    let is_safe = !text.starts_with(|c: char| c.is_ascii_digit());
    is_safe
        .then(|| List::of([text]).names.remove(0))
        .ok_or("expected a suffix that does not begin with a digit")
}

#[derive(clap::Args)]
struct Common {
    /// Write the variables to keep to FILE, one a line
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath)]
    keep_out: Option<PathBuf>,
    /// Add SUFFIX to the other names, to make a copy that shares only the kept variables
    #[arg(long, value_name = "SUFFIX", default_value = "", hide_default_value = true)]
    #[arg(value_parser = suffix)]
    rename: String,
    #[command(flatten)]
    run: RunArgs,
}

#[derive(clap::Args)]
struct OfSize {
    /// The size
    #[arg(value_parser = up_to(MAX_VARIABLES))]
    n: usize,
    #[command(flatten)]
    common: Common,
}

#[derive(clap::Args)]
struct Seeded {
    #[command(flatten)]
    of_size: OfSize,
    /// The same seed gives the same formula
    #[arg(long, default_value_t = 0)]
    seed: u64,
    /// The most variables in a body; for random-cnf, the literals in each clause
    #[arg(long, default_value_t = 3, value_parser = up_to(MAX_VARIABLES))]
    width: usize,
}

#[derive(clap::Args)]
struct Counted {
    #[command(flatten)]
    seeded: Seeded,
    /// The number of clauses [default: twice N]
    #[arg(value_parser = up_to(MAX_LITERALS))]
    clauses: Option<usize>,
}

fn up_to(limit: usize) -> RangedU64ValueParser<usize> {
    RangedU64ValueParser::new().range(1..=limit as u64)
}

pub(super) fn run(args: &Args, matches: &ArgMatches) -> Result<Answer> {
    let matches = matches.subcommand().map_or(matches, |(_, of_family)| of_family);
    let common = match &args.family {
        Family::Exponential(of_size)
        | Family::Branches(of_size)
        | Family::Compare(of_size)
        | Family::Allfail(of_size)
        | Family::Chain(of_size) => &of_size.common,
        Family::Random(Counted { seeded, .. })
        | Family::RandomCnf(Counted { seeded, .. })
        | Family::SingleHead(seeded) => &seeded.of_size.common,
        Family::Cnf { common, .. } | Family::VertexCover { common, .. } => common,
    };
    let second_out =
        if let Family::Cnf { second_out, .. } = &args.family { Some(second_out) } else { None };
    let paths: Vec<&PathBuf> =
        common.run.output.iter().chain(&common.keep_out).chain(second_out).collect();
    let place = |path: &&PathBuf| {
        let within = folder(path).canonicalize().ok().zip(path.file_name());
        within.map_or_else(|| path.to_path_buf(), |(folder, name)| folder.join(name))
    };
    let places: Vec<PathBuf> = paths.iter().map(place).collect();
    if let Some(index) = (0..places.len()).find(|&index| places[..index].contains(&places[index])) {
        return Err(Error::Request(format!("{} is named for two outputs", paths[index].display())));
    }
    Run::with(&common.run, Product::Formula(FormArgs::default()), Options::default(), |run| {
        let mut side_outputs = Vec::new();
        let Instance { formula, kept } =
            generate(&args.family, matches, &common.rename, &mut side_outputs, run)?;
        if let Some(path) = &common.keep_out {
            let output = Output::open(Some(path))?;
            output.print(List::of(kept).to_lines()?)?;
            side_outputs.push(output);
        }
        run.print_formula(&formula)?;
        side_outputs.iter().try_for_each(Output::commit).map(|()| Answer::Yes)
    })
}

fn generate(
    family: &Family,
    matches: &ArgMatches,
    suffix: &str,
    side_outputs: &mut Vec<Output>,
    run: &Run,
) -> Result<Instance> {
    let parameters =
        |seeded: &Seeded| (seeded.of_size.n, seeded.width, Rng::with_seed(seeded.seed));
    match family {
        Family::Exponential(OfSize { n, .. }) => {
            Generator::build(suffix, |family| family.exponential(*n))
        }
        Family::Branches(OfSize { n, .. }) => {
            Generator::build(suffix, |family| family.branches(*n))
        }
        Family::Compare(OfSize { n, .. }) => Generator::build(suffix, |family| family.compare(*n)),
        Family::Allfail(OfSize { n, .. }) => Generator::build(suffix, |family| family.allfail(*n)),
        Family::Chain(OfSize { n, .. }) => Generator::build(suffix, |family| family.chain(*n)),
        Family::Random(Counted { seeded: Seeded { of_size: OfSize { n: 1, .. }, .. }, .. }) => {
            Err(Error::Request("a rule needs at least 2 variables".to_owned()))
        }
        Family::Random(Counted { seeded, clauses }) => {
            let (n, width, mut rng) = parameters(seeded);
            Generator::build(suffix, |family| {
                family.random(n, clauses.unwrap_or(2 * n), width, &mut rng)
            })
        }
        Family::RandomCnf(Counted { seeded, clauses }) => {
            let (n, width, mut rng) = parameters(seeded);
            Generator::build(suffix, |family| {
                family.random_cnf(n, clauses.unwrap_or(2 * n), width, &mut rng)
            })
        }
        Family::SingleHead(seeded) => {
            let (n, width, mut rng) = parameters(seeded);
            Generator::build(suffix, |family| family.single_head(n, width, &mut rng))
        }
        Family::Cnf { input, second_out, .. } => {
            let [source] = input.read(matches, Vec::new(), run)?;
            let second = Generator::build(suffix, |family| family.all_choices(&source))?.formula;
            let (output, format) = (
                Output::open(Some(second_out))?,
                Format::of_path(&second_out.to_string_lossy()).unwrap_or(Format::Horn),
            );
            second.write(format, output.clone())?;
            side_outputs.push(output);
            Generator::build(suffix, |family| family.no_model_chosen(&source))
        }
        Family::VertexCover { graph, .. } => {
            let [source] = graph.sources(matches, true)?;
            let graph = internal::read_graph(source.open(run)?)?;
            Generator::build(suffix, |family| family.vertex_cover(graph.nodes, &graph.edges))
        }
    }
}
