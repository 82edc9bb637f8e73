//! Forgiving what is wrong with a part of a file.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::load::json::parse_untyped;

/// Something that a model can do without, or why it cannot be read.
#[derive(Debug)]
pub struct Lenient<T>(pub Result<T, String>);

impl<'de, T: DeserializeOwned> Deserialize<'de> for Lenient<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = Box::<RawValue>::deserialize(deserializer)?;
        Ok(Self(serde_json::from_str(text.get()).or_else(|_| parse_tidied(text.get()))))
    }
}

fn parse_tidied<T: DeserializeOwned>(json: &str) -> Result<T, String> {
    let mut tree = parse_untyped(json).map_err(|error| error.to_string())?;
    tidy(&mut tree);
    serde_path_to_error::deserialize(tree).map_err(|error| error.to_string())
}

/// Drops every `null` field, and makes `3.0` the integer 3.
pub fn tidy(value: &mut Value) {
    match value {
        Value::Array(items) => items.iter_mut().for_each(tidy),
        Value::Object(fields) => {
            fields.retain(|_, field| !field.is_null());
            fields.values_mut().for_each(tidy);
        }
        _ => {
            let is_whole = |number: &f64| *number == f64::from(*number as u32);
            if let Some(whole) = value.as_f64().filter(is_whole) {
                *value = Value::from(whole as u32);
            }
        }
    }
}
