//! The `hornfork` program. It lives in the library's private `cli` module, so that the library
//! need not make public what only the command line uses.

fn main() -> std::process::ExitCode {
    hornfork::__main()
}
