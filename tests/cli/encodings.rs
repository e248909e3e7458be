//! However a file was saved, it means the same.

use std::io::Write;

use unicode_normalization::UnicodeNormalization;

use crate::scratch::Scratch;

/// Rules by which `é` gives `ü`, in each format that is read.
const FORMULAE: [&str; 9] = [
    "[é] -> ñ\n[ñ] -> ü\n",
    "# règles\né -> \"ñ\"\nñ -> ü\n",
    "é->ñ ñ->ü\nü -> ü\n",
    "c 1 é\nc 2 ñ\nc 3 ü\np cnf 3 2\n-1 2 0\n-2 3 0\n",
    "{\"implications\": [\n{\"premise\": [\"é\"], \"conclusion\": [\"ñ\"]},\n\
     {\"premise\": [\"ñ\"], \"conclusion\": [\"ü\"]}]}\n",
    "# TABLES\nt\t1\n# COLUMN\n1.é\t1\n1.ñ\t2\n1.ü\t3\n# RESULTS\n1->2\n2->3\n",
    "{\"determinant\": {\"columnIdentifiers\": [{\"tableIdentifier\": \"t\", \
     \"columnIdentifier\": \"é\"}]}, \
     \"dependant\": {\"tableIdentifier\": \"t\", \"columnIdentifier\": \"ü\"}}\n",
    "analyze('é',\n    {'é->ñ', 'ñ->ü'}, {'é'})\n",
    "% règles\nñ :- é.\nü :-\n  ñ.\n",
];

fn gzip(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::fast());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn xz(bytes: &[u8]) -> Vec<u8> {
    let mut encoder =
        lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

/// In two streams, as parallel compressors write it.
fn bzip2(bytes: &[u8]) -> Vec<u8> {
    let stream = |part: &[u8]| {
        let mut encoder = bzip2::write::BzEncoder::new(Vec::new(), bzip2::Compression::fast());
        encoder.write_all(part).unwrap();
        encoder.finish().unwrap()
    };
    <[&[u8]; 2]>::from(bytes.split_at(bytes.len() / 2)).map(stream).concat()
}

fn savings(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let marked = format!("\u{feff}{text}");
    let little_endian =
        |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    vec![
        ("UTF-8", text.into()),
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", little_endian(&marked)),
        ("UTF-16LE without a mark", little_endian(text)),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("Windows-1252", encoding_rs::WINDOWS_1252.encode(text).0.into()),
        ("CRLF", text.replace('\n', "\r\n").into()),
        ("CR", text.replace('\n', "\r").into()),
        ("no final newline", text.trim_end().into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("NFD", text.nfd().collect::<String>().into()),
        ("gzip", gzip(text.as_bytes())),
        ("bzip2", bzip2(text.as_bytes())),
        ("xz", xz(text.as_bytes())),
        ("UTF-16 in gzip", gzip(&little_endian(&marked))),
    ]
}

#[test]
fn every_format_reads_the_same_however_it_was_saved() {
    let scratch = Scratch::new();
    scratch.write("spec.horn", "é -> ñ, ü; ñ -> ü");
    for (saving, bytes) in FORMULAE.into_iter().flat_map(savings) {
        let outcome = scratch
            .write("in", bytes)
            .sh("hornfork forget in --keep é,ü --to horn && hornfork entails spec.horn < in");
        assert_eq!(outcome.stdout, "é -> ü\nentailed\n", "{saving}: {}", outcome.stderr);
        assert_eq!(outcome.stderr.contains("Windows-1252"), saving == "Windows-1252");
    }
}

#[test]
fn models_and_ontologies_read_the_same_however_they_were_saved() {
    const NATIVE: [&str; 3] = [
        "// modèle\nfeatures\n  r\n    optional\n      \"é\"\n      ü\nconstraints\n  é => ü\n",
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<featureModel><struct>\n<and name=\"r\">\n\
         <alt name=\"ü\"><feature name=\"&#xe9;\"/><feature name=\"n\"/></alt></and>\n\
         </struct></featureModel>\n",
        "format-version: 1.2\n\n[Term]\nid: é\nis_a: ü ! über\n\n[Term]\nid: ü\n",
    ];
    let scratch = Scratch::new();
    for (saving, bytes) in NATIVE.into_iter().flat_map(savings) {
        let line = "hornfork forget in --keep é,ü --to horn && hornfork entails in < in";
        let outcome = scratch.write("in", bytes).sh(line);
        assert_eq!(outcome.stdout, "é -> ü\nentailed\n", "{saving}: {}", outcome.stderr);
    }
}

#[test]
fn names_files_and_arguments_read_the_same_too() {
    let scratch = Scratch::new();
    scratch.write("f.horn", "\"café noir\" -> x; x -> über");
    for (saving, bytes) in savings("café noir\n\"über\"\n") {
        let outcome = scratch.write("keep", bytes).sh("hornfork forget f.horn --keep-file keep");
        assert_eq!(outcome.stdout, "\"café noir\" -> über\n", "{saving}: {}", outcome.stderr);
    }
    scratch
        .run(&["forget", "f.horn", "--forget", "u\u{308}ber"])
        .ok()
        .prints("\"café noir\" -> x\n");
}

#[test]
fn damage_is_refused_and_not_read_as_a_shorter_file() {
    let scratch = Scratch::new();
    let rules = "a, b -> c\n".repeat(100);
    for packed in [gzip(rules.as_bytes()), xz(rules.as_bytes()), bzip2(rules.as_bytes())] {
        scratch
            .write("in", &packed[..packed.len() - 6])
            .sh("hornfork info in")
            .refuses("cannot read in");
        scratch.sh("hornfork entails -e 'a -> c' in").refuses("cannot read in");
    }
    scratch
        .write("in", b"\xc3\xa9 -> b\n\xe9 -> b\n")
        .sh("hornfork info in")
        .refuses("in:2:1: these bytes are not in the encoding");
    scratch.write("in", b"a -> b\n\0\0\0").sh("hornfork info in").refuses("in:2:1: expected text");
    scratch.write("in", b"PK\x03\x04").sh("hornfork info in").refuses("a spreadsheet");
}
