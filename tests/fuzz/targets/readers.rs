//! Every reader, by name and by detection. What one accepts must read back from its own text,
//! and no writer may panic on it.

#![no_main]

use hornfork::{Format, Formula, Input, Job, Options, Reading};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let named = Format::ALL.iter().map(|&format| Formula::parse(&text, format));
    let job = Job::new(&Options::default());
    let detected = job.read([Input::new("bytes", bytes)], &Reading::default());
    for formula in named.chain([detected.map(|[formula]| formula)]).flatten() {
        Format::ALL.iter().for_each(|&format| _ = formula.write(format, std::io::sink()));
        if formula.variables().all(|name| !name.contains(['\n', '\r', '\0'])) {
            // Decoding goes by the first bytes of a text, which here might be a name's.
            let again: Formula =
                format!("#   \n{formula}").parse().expect("the text of a formula is a formula");
            assert!(formula.clauses().eq(again.clauses()));
        }
    }
});
