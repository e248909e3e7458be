//! The functional dependencies that the Metanome profiler writes, as text or as JSON lines.
//!
//! A variable is called by its column, or by `table.column` where there are several tables.

use foldhash::HashMap;
use serde::Deserialize;

use super::text::{Line, found};
use super::{Document, Entry, Format, Text, canonical, json};
use crate::error::SyntaxError;
use crate::formula::{Builder, Var};

pub(super) const FIRST_LINE: &str = "# TABLES";

pub(super) const ENTRY: Entry = Entry {
    name: "metanome",
    extensions: &[],
    is_native: false,
    recognizes: |text| {
        let start = text.content.trim_start();
        start.starts_with(FIRST_LINE) && start.contains("\n# COLUMN") || json::has_columns(text)
    },
    reader: Some(|text, _| Ok(parse(text)?)),
    writer: None,
};

fn parse(text: &Text) -> Result<Document, SyntaxError> {
    let mut builder = Builder::default();
    if text.content.trim_start().starts_with('{') {
        read_json_lines(text, &mut builder)?;
    } else {
        read_sections(text, &mut builder)?;
    }
    Ok(Document::new(builder.finish(&text.origin), Format::Metanome))
}

/// The one type of result that holds for every row. Relaxed and conditional ones look the same.
const EXACT: &str = "FunctionalDependency";

#[derive(Deserialize)]
#[serde(expecting = "a functional dependency")]
struct Kind {
    #[serde(rename = "type")]
    kind: Option<String>,
}

#[derive(Deserialize)]
#[serde(expecting = "a functional dependency")]
struct Dependency {
    determinant: Columns,
    dependant: Column,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Columns {
    column_identifiers: Vec<Column>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
struct Column {
    table_identifier: String,
    column_identifier: String,
}

fn read_json_lines(text: &Text, builder: &mut Builder) -> Result<(), SyntaxError> {
    let decode = |line| {
        let content = Line::content(line);
        match json::decode::<Kind>(text, content)?.kind.filter(|kind| kind != EXACT) {
            None => json::decode(text, content).map(|dependency| (line, dependency)),
            Some(kind) => Err(line.error(
                content,
                format!(
                    "this is a {kind}, which is not read; keep only the lines of the type {EXACT}"
                ),
            )),
        }
    };
    let dependencies: Vec<(Line, Dependency)> =
        text.statements().map(decode).collect::<Result<_, _>>()?;
    let mut tables = (dependencies.iter())
        .flat_map(|(_, fd)| fd.determinant.column_identifiers.iter().chain([&fd.dependant]))
        .map(|column| &column.table_identifier);
    let several_tables = tables.next().is_some_and(|first| tables.any(|table| table != first));
    for (line, dependency) in &dependencies {
        let mut var = |column: &Column| {
            builder.var(&canonical(&name(
                several_tables.then_some(&column.table_identifier),
                &column.column_identifier,
            )))
        };
        let body: Result<Vec<Var>, String> =
            dependency.determinant.column_identifiers.iter().map(&mut var).collect();
        let (body, head) =
            (body.map_err(line.blame())?, var(&dependency.dependant).map_err(line.blame())?);
        builder.rules(&body, &[head], line.number).map_err(line.blame())?;
    }
    Ok(())
}

fn name(table: Option<&str>, column: &str) -> String {
    table.map_or_else(|| column.to_owned(), |table| format!("{table}.{column}"))
}

/// The text form numbers the tables, then the columns, then gives results such as `2,8->11`.
fn read_sections(text: &Text, builder: &mut Builder) -> Result<(), SyntaxError> {
    let (mut tables, mut columns) =
        (HashMap::<&str, &str>::default(), HashMap::<&str, Var>::default());
    let mut section = "";
    for line in text.lines().filter(|line| !line.content().is_empty()) {
        let content = line.content();
        let numbered = || {
            let entry = content
                .rsplit_once(char::is_whitespace)
                .map(|(name, number)| (name.trim_end(), number));
            entry.ok_or_else(|| line.error(content, "expected a name and its number"))
        };
        match (section, content.strip_prefix('#').map(str::trim)) {
            (_, Some(title @ ("TABLES" | "COLUMN" | "RESULTS"))) => section = title,
            (_, Some(_)) => {}
            ("TABLES", _) => _ = numbered().map(|(table, number)| tables.insert(number, table))?,
            ("COLUMN", _) => {
                let (qualified, number) = numbered()?;
                let (table, column) = (qualified.split_once('.'))
                    .and_then(|(table, column)| Some((*tables.get(table)?, column)))
                    .ok_or_else(|| {
                        line.error(content, "expected the number of a table, a dot and a column")
                    })?;
                let var = builder
                    .var(&name((tables.len() > 1).then_some(table), column))
                    .map_err(line.blame())?;
                if columns.insert(number, var).is_some() || var.index() != columns.len() {
                    return Err(line.error(content, "expected each column and each number once"));
                }
            }
            ("RESULTS", _) => read_result(line, &columns, builder)?,
            _ => {
                return Err(
                    line.error(content, format!("expected `# TABLES`, found {}", found(content)))
                );
            }
        }
    }
    match section {
        "RESULTS" => Ok(()),
        _ => Err(text.error_at(
            text.content.trim_end().len(),
            "expected `# RESULTS`, found the end of the file",
        )),
    }
}

fn read_result(
    line: Line,
    columns: &HashMap<&str, Var>,
    builder: &mut Builder,
) -> Result<(), SyntaxError> {
    let content = line.content();
    let (body, head) = content
        .split_once("->")
        .ok_or_else(|| line.error(content, "expected a dependency such as `2,8->11`"))?;
    let column = |number: &str| {
        let unknown = || {
            line.error(
                number,
                format!("expected a number listed under `# COLUMN`, found {}", found(number)),
            )
        };
        columns.get(number.trim()).copied().ok_or_else(unknown)
    };
    let body: Vec<Var> = body.trim().split_terminator(',').map(column).collect::<Result<_, _>>()?;
    builder.rules(&body, &[column(head)?], line.number).map_err(line.blame())
}
