//! The library's messages name its settings, and the user knows them as flags.

/// Where one setting begins like another, the longer comes first.
const FLAGS: &[(&str, &str)] = &[
    ("Job::forget with Selection::named", "forget --named"),
    ("List::ignore_unknown", "--ignore-unknown"),
    ("List::subsets", "--keep-subset"),
    ("Options::engine =", "--engine"),
    ("Options::explain", "--why"),
    ("Options::ignore_unread", "--ignore-unread"),
    ("Options::max_clauses", "--max-clauses"),
    ("Options::max_processes", "--max-processes"),
    ("Options::paper", "--paper"),
    ("Options::shard", "--shard"),
    ("Options::strict", "--strict"),
    ("Reading::case", "--case N"),
    ("Reading::format =", "--from"),
    ("Selection::all", "--on-all"),
    ("Selection::forget with the pattern", "--forget-match"),
    ("Selection::forget", "--forget"),
    ("Selection::keep", "--on"),
    ("Selection::named", "--named"),
    ("Slice::with_auxiliaries", "--auxiliary"),
    ("Writing::format =", "--to"),
    ("Writing::format", "--to"),
    ("Writing::keep_alphabet", "--keep-alphabet"),
    ("Writing::renumber", "--renumber"),
];

/// A message of the library, with flags for its settings.
pub fn with_flags(message: &str) -> String {
    FLAGS.iter().fold(message.to_owned(), |text, (setting, flag)| text.replace(setting, flag))
}
