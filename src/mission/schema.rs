//! The JSON Schema of a mission file. Keys, defaults and descriptions come from the defaults.
//! Units and ranges are left to `exoplan check`.

use serde_json::{Map, Value as Json, json};

use super::catalog::column_keys;
use super::layers::{DEFAULTS, built_in_names};
use super::node::{Entry, Node, Value};
use super::print::inline;

/// The keys that take one of a few words.
const CHOICES: [(&str, &str); 9] = [
    ("orbit.kind", "l2-halo l2 earth"),
    ("exozodi.transmission", "sky core"),
    ("targets.require", "needed all-photometry"),
    ("planets.population", "kepler-like sag13 exo-earth custom"),
    ("planets.sampling.method", "low-discrepancy random"),
    ("plan.method", "optimal three-step given"),
    ("plan.completeness", "resolved fixed-angle"),
    ("plan.objective", "detections spectra"),
    ("survey.strategy", "as-planned max-completeness completeness-per-time closing-first random"),
];
/// Optional, though a default sets them.
const MAY_BE_NONE: [&str; 5] =
    ["fractional_bandwidth", "resolving_power", "contrast", "knee", "exclude"];

/// In draft 7, which editors know best.
pub(crate) fn schema() -> Json {
    let mut root = section(DEFAULTS.entries().iter(), "");
    root["$schema"] = json!("http://json-schema.org/draft-07/schema#");
    root["title"] = json!("An exoplan mission, format 1");
    root["properties"]["extends"] = json!({
        "type": "string",
        "description": format!("The mission to start from: a path, or one of {}.", built_in_names()),
    });
    root
}

/// `prefix` is empty, or ends in a dot.
fn section<'a>(entries: impl Iterator<Item = &'a Entry>, prefix: &str) -> Json {
    let property = |entry: &Entry| {
        let path = format!("{prefix}{}", entry.key);
        let schema = if entry.is_section() {
            section(entry.node.entries().iter(), &format!("{path}."))
        } else {
            key(entry, &path)
        };
        (entry.key.clone(), schema)
    };
    table(entries.map(property).collect::<Map<_, _>>().into(), &[])
}

fn key(Entry { key, node, .. }: &Entry, path: &str) -> Json {
    let mut schema = shape(node, key, path);
    if node.is_none() || MAY_BE_NONE.contains(&key.as_str()) {
        schema = any_of([schema, words("none")]);
    }
    // [characterization] has the keys of [detection], which describes them.
    let twin = || {
        path.replacen("characterization", "detection", 1).split('.').try_fold(&*DEFAULTS, Node::get)
    };
    schema["description"] = json!(comment(node).or_else(|| comment(twin()?)));
    schema["default"] = json!(inline(node).parse::<toml::Value>().ok());
    schema
}

fn comment(node: &Node) -> Option<&str> {
    node.place.source.text[node.place.span.end..].lines().next()?.strip_prefix(" # ")
}

fn shape(default: &Node, key: &str, path: &str) -> Json {
    if let Some((_, choices)) = CHOICES.iter().find(|(owner, _)| *owner == path) {
        return words(choices);
    }
    let [text, number, flag] = ["string", "number", "boolean"].map(of_type);
    match key {
        "format" => json!({ "const": 1 }),
        "name" | "catalog" | "file" | "start_from" | "start" | "epoch" => text,
        "count" | "max_visits" | "min_visits" | "seed" | "segments" => {
            json!({ "type": "integer", "minimum": 0 })
        }
        "fractional_bandwidth"
        | "resolving_power"
        | "dmag_floor"
        | "max_v_mag"
        | "occurrence_rate"
        | "radius_exponent"
        | "semi_major_axis_exponent"
        | "eccentricity_max" => number,
        "throughput" | "sky_transmission" | "contrast" | "mean_intensity"
        | "quantum_efficiency" => curve(number),
        "core_area" => curve(quantity()),
        "radius" | "semi_major_axis" => pair(quantity()),
        "include" | "exclude" => list(text),
        "binaries" => any_of([words("drop keep"), quantity()]),
        "albedo" => any_of([words("cahoy"), number]),
        "zodi" => any_of([words("darkest brightest"), number]),
        "columns" => table(column_keys().map(|key| (key, text.clone())).into_iter().collect(), &[]),
        "cutoff" => table(
            json!({ "dmag": number, "working_angle": any_of([quantity(), words("none")]), "sky_background": flag }),
            &[],
        ),
        "blocks" => any_of([
            list(pair(text.clone())),
            table(json!({ "length": quantity(), "every": quantity() }), &["length", "every"]),
            table(json!({ "file": text }), &["file"]),
            text,
        ]),
        "zodis_distribution" | "occurrence_rate_distribution" => any_of([
            table(json!({ "values": list(number.clone()) }), &["values"]),
            table(
                json!({ "shape": words("uniform log-uniform"), "min": number, "max": number }),
                &["shape", "min", "max"],
            ),
            table(
                json!({ "shape": words("log-normal"), "median": number, "sigma": number }),
                &["shape", "median", "sigma"],
            ),
        ]),
        "planets" if path == "survey.planets" => {
            let keys = DEFAULTS.get("planets").into_iter().flat_map(Node::entries);
            section(keys.filter(|entry| !entry.is_section()), "planets.")
        }
        _ => match default.value {
            Value::Flag(_) => flag,
            Value::Integer(_) | Value::Float(_) => number,
            _ => quantity(),
        },
    }
}

/// `value` is the schema of one of its values.
fn curve(value: Json) -> Json {
    let [text, number] = ["string", "number"].map(of_type);
    let (points, column) = (list(number.clone()), json!({ "type": ["string", "integer"] }));
    any_of([
        table(
            json!({ "peak": value, "half_at": quantity(), "order": number }),
            &["peak", "half_at", "order"],
        ),
        table(
            json!({ "x": points, "y": points, "x_unit": text, "y_unit": text }),
            &["x", "y", "x_unit"],
        ),
        table(
            json!({ "file": text, "x": column, "y": column, "x_unit": text, "y_unit": text }),
            &["file"],
        ),
        value,
    ])
}

/// A number, and then a unit.
fn quantity() -> Json {
    json!({ "type": "string", "pattern": r"^\s*[-+]?[0-9.]+\s*[^0-9.\s]" })
}

fn of_type(name: &str) -> Json {
    json!({ "type": name })
}

fn words(words: &str) -> Json {
    json!({ "enum": words.split(' ').collect::<Vec<_>>() })
}

fn any_of<const N: usize>(schemas: [Json; N]) -> Json {
    json!({ "anyOf": schemas[..] })
}

fn list(item: Json) -> Json {
    json!({ "type": "array", "items": item })
}

fn pair(item: Json) -> Json {
    json!({ "type": "array", "items": item, "minItems": 2, "maxItems": 2 })
}

fn table(properties: Json, required: &[&str]) -> Json {
    json!({ "type": "object", "properties": properties, "required": required, "additionalProperties": false })
}

#[cfg(test)]
mod tests {
    use super::super::{Origin, Recipe};
    use super::*;

    /// Every key that is not a section, by its path.
    fn keys(table: &Json, prefix: &str) -> Vec<(String, Json)> {
        let each = |(key, schema): (&String, &Json)| match schema.get("description") {
            Some(_) => vec![(format!("{prefix}{key}"), schema.clone())],
            None => keys(schema, &format!("{prefix}{key}.")),
        };
        table["properties"].as_object().unwrap().iter().flat_map(each).collect()
    }

    #[test]
    fn the_schema_and_the_reader_agree_on_each_key() {
        for (path, schema) in keys(&schema(), "").into_iter().filter(|(path, _)| path != "extends")
        {
            assert!(schema["description"].is_string() && !schema["default"].is_null(), "{path}");
            let complaints = |value: &str| {
                let settings = vec![format!("{path}={value}")];
                let recipe = Recipe { origin: Origin::built_in("roman").unwrap(), settings };
                recipe.load().err().map(|problems| problems.to_string()).unwrap_or_default()
            };
            let said = complaints("'nonsense'");
            let words = schema.get("enum").or(schema.pointer("/anyOf/0/enum"));
            let listed =
                words.map(|words| words.to_string().replace(',', ", ").replace(['[', ']'], ""));
            let offered =
                said.split_once("the choices are ").map(|(_, words)| words.trim().to_owned());
            assert_eq!(listed, offered, "{path}");
            let own = schema.pointer("/anyOf/0").unwrap_or(&schema);
            let is_quantity = own.get("pattern").is_some();
            assert_eq!(
                is_quantity,
                said.contains("with its unit") && !path.ends_with("core_area"),
                "{path}"
            );
        }
    }
}
