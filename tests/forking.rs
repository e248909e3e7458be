//! The library's entry points that fork. There is no harness here, because it would start threads.

use std::cell::Cell;

use hornfork::{Engine, Error, Formula, Options, Verdict, explore};
use nix::errno::Errno;
use nix::sys::wait::{WaitPidFlag, waitpid};

fn branches_come_in_order_and_share_no_state() {
    let counter = Cell::new(0);
    let results = explore(|branch| {
        let pair = (branch.choose(['a', 'b']), branch.choose(1..=3));
        counter.set(counter.get() + 1);
        if pair == ('b', 2) {
            branch.fail();
        }
        (pair.0, pair.1, counter.get())
    });
    let results: Vec<_> = results.unwrap().map(Result::unwrap).collect();
    assert_eq!(results, [('a', 1, 1), ('a', 2, 1), ('a', 3, 1), ('b', 1, 1), ('b', 3, 1)]);
    assert_eq!(counter.get(), 0);
}

fn no_option_is_failure() {
    assert_eq!(explore(|branch| branch.choose(0..0)).unwrap().count(), 0);
}

fn a_panic_in_a_branch_fails_the_search_and_runs_no_destructor() {
    let file = tempfile::NamedTempFile::new().unwrap();
    let path = file.path().to_owned();
    let mut file = Some(file);
    std::panic::set_hook(Box::new(|_| {}));
    let results = explore(|branch| {
        let number = branch.choose(1..=3);
        let _deleted_by_unwinding = file.take_if(|_| number == 2);
        assert_ne!(number, 2);
        number
    });
    let results: Vec<_> =
        results.unwrap().map(|result| result.map_err(|error| error.to_string())).collect();
    drop(std::panic::take_hook());
    assert_eq!(results, [Ok(1), Err("a branch panicked".to_owned())]);
    assert!(path.exists());
}

fn dropping_the_results_ends_an_endless_search() {
    let results = explore(|branch| branch.choose(0_u64..)).unwrap();
    assert_eq!(results.take(3).map(Result::unwrap).sum::<u64>(), 3);
}

fn the_fork_engine_forgets_and_compares() {
    let formula: Formula = "a -> x; b -> x; x -> c".parse().unwrap();
    let mut options = Options::default();
    options.engine = Engine::Fork;
    let clauses = hornfork::forget(&formula, ["a", "b", "c"], &options).unwrap();
    let result: String = clauses.map(|clause| format!("{}\n", clause.unwrap())).collect();
    assert_eq!(result, "a -> c\nb -> c\n");
    assert_eq!(
        hornfork::equiv(&formula, &result.parse().unwrap(), &options).unwrap(),
        Verdict::Equivalent
    );
}

fn a_second_thread_is_refused() {
    std::thread::scope(|scope| {
        let refusal = scope.spawn(|| explore(|_| ()).err()).join().unwrap();
        assert!(matches!(refusal, Some(Error::Process(message)) if message.contains("2 threads")));
    });
}

fn main() {
    // Tools that list tests get none, and would run them on threads.
    if std::env::args().any(|argument| argument == "--list") {
        return;
    }
    nix::unistd::alarm::set(60);
    let tests = [
        branches_come_in_order_and_share_no_state,
        no_option_is_failure,
        a_panic_in_a_branch_fails_the_search_and_runs_no_destructor,
        dropping_the_results_ends_an_endless_search,
        the_fork_engine_forgets_and_compares,
        a_second_thread_is_refused,
    ];
    for test in tests {
        test();
        assert_eq!(
            waitpid(None, Some(WaitPidFlag::WNOHANG)),
            Err(Errno::ECHILD),
            "a child is left"
        );
    }
    println!("forking: {} passed, 0 failed", tests.len());
}
