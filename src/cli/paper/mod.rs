//! `hornfork paper`: the author's programs, with their own arguments, results and exit codes.

mod link;
mod programs;

use std::path::PathBuf;

use clap::{Subcommand, ValueHint};
use hornfork::{Engine, Error, Options, Result, internal};
pub(super) use link::arguments_behind_link;

use super::Answer;
use super::args::{FormArgs, RunArgs};
use super::run::{Product, Run};

/// Run one of the paper's programs, with its own command line
///
/// Formulae are in the compact format. Results are printed as the original programs print them,
/// and commentary begins with `#`. Options such as --timeout go before the program's name.
#[derive(clap::Args)]
#[command(
    subcommand_value_name = "PROGRAM",
    subcommand_help_heading = "Programs",
    after_long_help = "\
Examples:
  hornfork paper forget-fork -f abclmn 'abc->x' 'x->l' 'x->m' 'x->n'
  hornfork paper commonequivalent 'a->b b->c c->d' 'a->x a->y xy->d'
  hornfork paper link ~/bin"
)]
pub(super) struct Args {
    #[command(subcommand)]
    program: Program,
    #[command(flatten)]
    run: RunArgs,
}

#[derive(Subcommand)]
enum Program {
    /// Forget by forking: `-f VARIABLES CLAUSE...` with the variables to keep, or `[-t] FILE`
    #[command(alias = "forget-fork.py")]
    ForgetFork(Words),
    /// Forget with sets of outcomes; arguments as forget-fork
    #[command(alias = "forget-set.py")]
    ForgetSet(Words),
    /// Forget from a single-head formula; arguments as forget-fork
    #[command(alias = "forget-singlehead.py")]
    ForgetSinglehead(Words),
    /// `CLAUSE CLAUSE...`: do the others entail the first? Inverted: exits 1 if so, 0 if not
    #[command(alias = "entail.py")]
    Entail(Words),
    /// `FORMULA FORMULA`: print yes or no, and exit 0 for both
    Commonequivalent(Words),
    /// The greedy introduction of variables: `-f CLAUSE...` or `[-t] FILE`
    #[command(alias = "newvar.py")]
    Newvar(Words),
    /// Print a phrase in each branch of two choices
    #[command(alias = "nondeterministic.py")]
    Nondeterministic(Words),
    /// Make symbolic links in DIR that run these programs under their original names
    Link {
        #[arg(value_hint = ValueHint::DirPath)]
        dir: PathBuf,
    },
}

#[derive(clap::Args)]
struct Words {
    /// The arguments of the original program
    #[arg(value_name = "ARGS", trailing_var_arg = true, allow_hyphen_values = true)]
    words: Vec<String>,
}

pub(super) fn run(args: &Args) -> Result<Answer> {
    if args.run.to.is_some() {
        return Err(Error::Request(
            "the paper's programs print only their own format, so --to does not apply".to_owned(),
        ));
    }
    let prints_formula = matches!(
        args.program,
        Program::ForgetFork(_) | Program::ForgetSet(_) | Program::ForgetSinglehead(_)
    );
    let product =
        if prints_formula { Product::Formula(FormArgs::default()) } else { Product::Answer };
    Run::with(&args.run, product, Options::default(), |run| {
        internal::follow_the_paper(&mut run.job, Engine::Fork);
        match &args.program {
            Program::ForgetFork(Words { words }) => {
                programs::forget("forget-fork", Engine::Fork, words, run)
            }
            Program::ForgetSet(Words { words }) => {
                programs::forget("forget-set", Engine::Set, words, run)
            }
            Program::ForgetSinglehead(Words { words }) => {
                programs::forget("forget-singlehead", Engine::SingleHead, words, run)
            }
            Program::Entail(Words { words }) => programs::entail(words, run),
            Program::Commonequivalent(Words { words }) => programs::commonequivalent(words, run),
            Program::Newvar(Words { words }) => programs::newvar(words, run),
            Program::Nondeterministic(_) => programs::nondeterministic(run),
            Program::Link { dir } => link::link(dir, run),
        }
    })
}
