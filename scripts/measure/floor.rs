//! The floor for any program that forks once for each line it prints: fork, write, wait.

unsafe extern "C" {
    fn fork() -> i32;
    fn write(descriptor: i32, bytes: *const u8, length: usize) -> isize;
    fn waitpid(child: i32, status: *mut i32, options: i32) -> i32;
    fn _exit(status: i32) -> !;
}

fn main() {
    const LINE: &[u8] = b"x1, x2, x3, x4, x5, x6, x7, x8, x9, x10, x11, x12, x13 -> w\n";
    let lines = std::env::args().nth(1).and_then(|count| count.parse().ok());
    for _ in 0..lines.expect("usage: floor LINES") {
        // SAFETY: the process has one thread, and each pointer is valid or may be null.
        unsafe {
            match fork() {
                0 => _exit(i32::from(write(1, LINE.as_ptr(), LINE.len()) < 0)),
                child => assert!(child > 0 && waitpid(child, std::ptr::null_mut(), 0) == child),
            }
        }
    }
}
