//! TOML values that remember where they were written, and how one table overrides another.

use std::sync::Arc;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::{Place, Problem, Source};

/// Tables under these keys are single values, and are replaced whole.
const WHOLE_VALUES: [&str; 9] = [
    "occurrence_rate_distribution",
    "zodis_distribution",
    "blocks",
    "contrast",
    "core_area",
    "mean_intensity",
    "quantum_efficiency",
    "sky_transmission",
    "throughput",
];
const MAX_VALUES: usize = 200_000;
const MAX_KEYS_A_TABLE: usize = 1000;
/// Setting one of a pair drops the other, if it was inherited.
const ALTERNATIVES: [[&str; 2]; 2] =
    [["contrast", "mean_intensity"], ["fractional_bandwidth", "resolving_power"]];

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Text(String),
    Integer(i128),
    Float(f64),
    Flag(bool),
    Date(String),
    List(Vec<Node>),
    Table(Vec<Entry>),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Node {
    pub(crate) value: Value,
    pub(crate) place: Place,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Entry {
    pub(crate) key: String,
    pub(crate) key_place: Place,
    pub(crate) node: Node,
}

impl Entry {
    /// Whether it is a table of keys, and not one value written as a table.
    pub(crate) fn is_section(&self) -> bool {
        matches!(self.node.value, Value::Table(_)) && !WHOLE_VALUES.contains(&self.key.as_str())
    }
}

impl Node {
    pub(super) fn parse(source: Source) -> Result<Self, Problem> {
        let source = Arc::new(source);
        let table = DeTable::parse(&source.text).map_err(|error| {
            let place = Place { source: source.clone(), span: error.span().unwrap_or(0..0) };
            Problem::new(
                format!("this is not valid TOML: {}", error.message()),
                syntax_remedy(&place),
            )
            .at(&place)
        })?;
        let root =
            Self::convert(&Spanned::new(0..0, DeValue::Table(table.into_inner())), &source, 0);
        root.check_size(&mut 0).map(|()| root)
    }

    /// `values` counts those met so far.
    fn check_size(&self, values: &mut usize) -> Result<(), Problem> {
        *values += 1;
        if *values > MAX_VALUES {
            let message = format!("the file has more than {MAX_VALUES} values");
            return Err(Problem::new(
                message,
                "move long curves and lists into files of their own",
            )
            .at(&self.place));
        }
        if let Some(entry) = self.entries().get(MAX_KEYS_A_TABLE) {
            let message = format!("a table has more than {MAX_KEYS_A_TABLE} keys");
            return Err(
                Problem::new(message, "check that this is a mission file").at(&entry.key_place)
            );
        }
        match &self.value {
            Value::List(items) => items.iter().try_for_each(|item| item.check_size(values)),
            _ => self.entries().iter().try_for_each(|entry| entry.node.check_size(values)),
        }
    }

    /// The source's text from `offset` on: a TOML value, or else a bare string.
    pub(super) fn parse_value(source: &Arc<Source>, offset: usize) -> Self {
        let text = source.text[offset..].trim_start();
        let offset = source.text.len() - text.len();
        match DeValue::parse(text.trim_end()) {
            Ok(value) => Self::convert(&value, source, offset),
            Err(_) => Self {
                value: Value::Text(text.trim_end().into()),
                place: Place { source: source.clone(), span: offset..source.text.len() },
            },
        }
    }

    fn convert(parsed: &Spanned<DeValue>, source: &Arc<Source>, offset: usize) -> Self {
        let place = |span: std::ops::Range<usize>| Place {
            source: source.clone(),
            span: span.start + offset..span.end + offset,
        };
        let value = match parsed.get_ref() {
            DeValue::String(text) => Value::Text(text.to_string()),
            DeValue::Integer(n) => i128::from_str_radix(n.as_str(), n.radix())
                .map_or(Value::Float(f64::INFINITY), Value::Integer),
            DeValue::Float(number) => Value::Float(number.as_str().parse().unwrap_or(f64::NAN)),
            DeValue::Boolean(flag) => Value::Flag(*flag),
            DeValue::Datetime(date) => Value::Date(date.to_string()),
            DeValue::Array(items) => {
                Value::List(items.iter().map(|item| Self::convert(item, source, offset)).collect())
            }
            DeValue::Table(table) => Value::Table(
                (table.iter())
                    .map(|(key, value)| Entry {
                        key: key.get_ref().to_string(),
                        key_place: place(key.span()),
                        node: Self::convert(value, source, offset),
                    })
                    .collect(),
            ),
        };
        Self { value, place: place(parsed.span()) }
    }

    /// Empty unless it is a table.
    pub(crate) fn entries(&self) -> &[Entry] {
        if let Value::Table(entries) = &self.value { entries } else { &[] }
    }

    pub(crate) fn get(&self, key: &str) -> Option<&Self> {
        self.entries().iter().find(|entry| entry.key == key).map(|entry| &entry.node)
    }

    pub(super) fn get_mut(&mut self, key: &str) -> Option<&mut Self> {
        let Value::Table(entries) = &mut self.value else { return None };
        entries.iter_mut().find(|entry| entry.key == key).map(|entry| &mut entry.node)
    }

    pub(super) fn remove(&mut self, key: &str) -> Option<Self> {
        let Value::Table(entries) = &mut self.value else { return None };
        Some(entries.remove(entries.iter().position(|entry| entry.key == key)?).node)
    }

    pub(crate) fn text(&self) -> Option<&str> {
        if let Value::Text(text) = &self.value { Some(text) } else { None }
    }

    pub(crate) fn number(&self) -> Option<f64> {
        match self.value {
            Value::Integer(number) => Some(number as f64),
            Value::Float(number) => Some(number),
            _ => None,
        }
    }

    pub(crate) fn is_none(&self) -> bool {
        self.text().is_some_and(|text| text.eq_ignore_ascii_case("none"))
    }

    /// Lays `over` on this. Down to `depth` levels even a curve is entered and not replaced,
    /// so that `--set …throughput.peak=0.03` changes only the peak.
    pub(super) fn merge(&mut self, over: Self, depth: usize) {
        let (Value::Table(entries), Value::Table(_)) = (&mut self.value, &over.value) else {
            *self = over;
            return;
        };
        for [set, dropped] in ALTERNATIVES.into_iter().flat_map(|[a, b]| [[a, b], [b, a]]) {
            let setter =
                over.get(set).filter(|node| !node.is_none() && over.get(dropped).is_none());
            if let (Some(setter), Some(entry)) =
                (setter, entries.iter_mut().find(|e| e.key == dropped))
            {
                entry.node =
                    Self { value: Value::Text("none".into()), place: setter.place.clone() };
            }
        }
        let Value::Table(new_entries) = over.value else { return };
        for new in new_entries {
            match entries.iter_mut().find(|entry| entry.key == new.key) {
                Some(old) if depth > 0 || new.is_section() => {
                    old.node.merge(new.node, depth.saturating_sub(1))
                }
                Some(old) => *old = new,
                None => entries.push(new),
            }
        }
    }
}

fn syntax_remedy(place: &Place) -> String {
    let line = place.source.text.lines().nth(place.line() - 1).unwrap_or_default();
    let assignment = line.split('#').next().and_then(|code| code.split_once('='));
    match assignment.map(|(key, value)| (key.trim(), value.trim())) {
        Some((key, value)) if value.contains(char::is_alphabetic) && !value.contains(['"', '\'', '[', '{']) && value.parse::<toml::Value>().is_err() => {
            format!("text and quantities go in quotes: {key} = \"{value}\"")
        }
        _ => "write each key once, as `key = value` under its [table], and close every quote and bracket".into(),
    }
}
