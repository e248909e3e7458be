//! The one table of formats. Help, detection, writing, the tests and the fuzzer all read it.

use std::fmt;

use super::write::Writable;
use super::{Context, Document, Text};
use crate::error::Result;
use crate::formula::Formula;

/// All that the rest of the program knows about a format. Each format's file has its `ENTRY`.
pub(super) struct Entry {
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    /// Whether the format is that of other tools, with a grammar that has nothing of plain rules.
    pub is_native: bool,
    /// Whether a text shows by its content to be in this format, whatever its file is called.
    pub recognizes: fn(&Text) -> bool,
    pub reader: Option<fn(&Text, &Context) -> Result<Document>>,
    pub writer: Option<Writable>,
}

macro_rules! formats {
    ($($(#[$description:meta])+ $format:ident in $file:ident,)+) => {
        /// A way of writing a formula down.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Format {
            $($(#[$description])+ $format,)+
        }

        impl Format {
            /// Every format.
            ///
            /// ```
            /// assert!(hornfork::Format::ALL.iter().any(|format| format.to_string() == "dimacs"));
            /// ```
            pub const ALL: &[Self] = &[$(Self::$format),+];

            pub(super) fn entry(self) -> &'static Entry {
                match self {
                    $(Self::$format => &super::$file::ENTRY,)+
                }
            }
        }
    };
}

// Detection tries the rows in this order. A new one goes last, since the order is public.
formats! {
    /// `rain, outside -> wet`: one rule a line, with names of any length.
    Horn in horn,
    /// `ab->c cd->e`: one character a variable.
    Compact in compact,
    /// DIMACS CNF, with names in comments.
    Dimacs in dimacs,
    /// The implications layout of conexp-clj.
    Json in json,
    /// The results of the Metanome profiler. Only read.
    Metanome in metanome,
    /// The test files of the paper's programs. Only read.
    PaperTest in paper_test,
    /// A picture for Graphviz. Only written.
    Dot in dot,
    /// Dependencies whose names may hold spaces, as Desbordante and FDTool print them. Only read.
    Fd in fd,
    /// A feature model in the Universal Variability Language.
    Uvl in uvl,
    /// A feature model in FeatureIDE's XML. Only read.
    FeatureIde in featureide,
    /// An ontology in the OBO flat file format, as far as Horn rules can say it.
    Obo in obo,
    /// `h :- a, b.`: a ground logic program, read classically.
    Prolog in prolog,
}

impl Format {
    /// Its name, as `Display` writes it.
    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// Whether formulae can be read from it.
    pub fn is_read(self) -> bool {
        self.entry().reader.is_some()
    }

    /// Whether formulae can be written in it.
    pub fn is_written(self) -> bool {
        self.entry().writer.is_some()
    }

    pub(super) fn is_native(self) -> bool {
        self.entry().is_native
    }

    /// The format that the extension of a path stands for, under any compression.
    pub fn of_path(path: &str) -> Option<Self> {
        let extension = extension(path)?;
        Self::ALL.iter().copied().find(|format| format.entry().extensions.contains(&&*extension))
    }

    /// The format that `text` shows by its content, if it is not plain rules.
    pub(super) fn of_text(text: &Text) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| (format.entry().recognizes)(text))
    }

    /// Whether each character of a word is a variable.
    pub(crate) fn has_letters(self) -> bool {
        matches!(self, Self::Compact | Self::PaperTest)
    }

    /// Whether a variable called `name` can be written so that it reads back the same.
    pub(crate) fn can_hold(self, name: &str) -> bool {
        self.entry().writer.as_ref().is_some_and(|writing| (writing.can_hold)(name))
    }

    /// Whether clauses can be written, be they Horn or not.
    pub(crate) fn can_hold_clauses(self, are_horn: bool) -> bool {
        self.entry().writer.as_ref().is_some_and(|writing| are_horn || !writing.is_only_horn)
    }

    /// Whether a variable that no clause holds is written all the same.
    pub(crate) fn declares_variables(self) -> bool {
        self.entry().writer.as_ref().is_some_and(|writing| writing.declares_variables)
    }
}

impl Formula {
    /// The format that it was read from, or the formula that it was computed from.
    pub fn format(&self) -> Format {
        let named = Format::ALL.iter().find(|format| format.name() == self.source.format);
        named.copied().unwrap_or(Format::Horn)
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name())
    }
}

/// The extension of a path in lower case, under any compression.
pub(super) fn extension(path: &str) -> Option<String> {
    let path = path.to_ascii_lowercase();
    let plain =
        [".gz", ".xz", ".bz2"].iter().fold(&*path, |path, packed| path.trim_end_matches(packed));
    Some(plain.rsplit_once('.')?.1.to_owned())
}
