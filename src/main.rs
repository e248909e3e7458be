//! The `hornfork` program: the library's steps, with arguments, a terminal and an exit code.

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
