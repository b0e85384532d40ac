//! A mission's values as TOML again.

use std::path::{Path, PathBuf};

use std::sync::Arc;

use super::Files;
use super::node::{Node, Value};

/// One key with its value, as TOML writes them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ResolvedKey {
    /// Dotted; empty at the top of the file.
    pub(crate) table: String,
    pub(crate) key: String,
    pub(crate) value: String,
    pub(crate) is_default: bool,
}

impl ResolvedKey {
    pub(crate) fn path(&self) -> String {
        dotted(&self.table, &self.key)
    }
}

/// Every key of a mission, defaults included.
#[derive(Clone, Debug)]
pub(crate) struct Document {
    pub(super) root: Node,
    /// The dotted keys that name files, with the files.
    pub(super) paths: Vec<(String, PathBuf)>,
}

impl Document {
    /// With paths as they were written.
    pub(crate) fn settings(&self) -> Vec<ResolvedKey> {
        let mut settings = Vec::new();
        flatten(&self.root, "", &mut settings);
        settings
    }

    /// Those of `files` that hold data, and not keys.
    pub(crate) fn data_files<'a>(
        &'a self,
        files: &'a Files,
    ) -> impl Iterator<Item = &'a (PathBuf, Option<Arc<[u8]>>)> {
        files.0.iter().filter(|(path, _)| self.paths.iter().any(|(_, named)| named == path))
    }

    /// A mission file that needs no other. `rename` says what it calls each data file.
    pub(crate) fn to_toml(&self, mut rename: impl FnMut(&Path) -> PathBuf) -> String {
        let mut renamed = self.clone();
        for (keys, path) in &self.paths {
            if let Some(node) = keys.split('.').try_fold(&mut renamed.root, Node::get_mut) {
                node.value = Value::Text(rename(path).to_string_lossy().replace('$', "$$"));
            }
        }
        let (mut text, mut current) = (String::new(), String::new());
        for ResolvedKey { table, key, value, .. } in renamed.settings() {
            if table != current {
                text += &format!("\n[{table}]\n");
                current = table;
            }
            text += &format!("{key} = {value}\n");
        }
        text
    }

    /// [`Self::to_toml`] with absolute paths, so that it loads from any folder.
    pub(crate) fn resolved(&self) -> String {
        self.to_toml(|path| std::path::absolute(path).unwrap_or_else(|_| path.into()))
    }
}

fn dotted(table: &str, key: &str) -> String {
    if table.is_empty() { key.into() } else { format!("{table}.{key}") }
}

fn flatten(node: &Node, table: &str, settings: &mut Vec<ResolvedKey>) {
    let (sections, values): (Vec<_>, Vec<_>) = node
        .entries()
        .iter()
        .partition(|entry| entry.is_section() && !entry.node.entries().is_empty());
    settings.extend(values.into_iter().map(|entry| ResolvedKey {
        table: table.into(),
        key: entry.key.clone(),
        value: inline(&entry.node),
        is_default: super::layers::is_default(&entry.node),
    }));
    sections
        .into_iter()
        .for_each(|entry| flatten(&entry.node, &dotted(table, &entry.key), settings));
}

pub(crate) fn quoted(text: &str) -> String {
    // A JSON string is a one-line TOML string, but for the delete character.
    serde_json::Value::from(text).to_string().replace('\u{7f}', "\\u007f")
}

pub(super) fn inline(node: &Node) -> String {
    match &node.value {
        Value::Text(text) => quoted(text),
        Value::Integer(number) => number.to_string(),
        Value::Float(number) => format!("{number:?}"),
        Value::Flag(flag) => flag.to_string(),
        Value::Date(date) => date.clone(),
        Value::List(items) => {
            format!("[{}]", items.iter().map(inline).collect::<Vec<_>>().join(", "))
        }
        Value::Table(entries) => {
            let pairs: Vec<_> =
                entries.iter().map(|e| format!("{} = {}", e.key, inline(&e.node))).collect();
            format!("{{ {} }}", pairs.join(", "))
        }
    }
}
