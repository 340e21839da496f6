//! Options as serde stores them.
//!
//! A format such as bincode or postcard has no names for the fields and does not say how many there are. It holds just the
//! fields of the first release, in their order. A later field comes after those, and is written only when it is set.

use std::time::Duration;

use serde::de::Visitor;
use serde::{Deserialize, Deserializer, Serialize, Serializer, forward_to_deserialize_any, ser};

use super::Options;
use crate::ball::Rounding;
use crate::digits::Format;
use crate::runtime::Algorithms;
use crate::zeros::Solver;

const FIRST_FIELDS: usize = 15;

#[derive(Serialize, Deserialize)]
#[serde(remote = "Options", rename = "Options", default = "Options::default", deny_unknown_fields)]
struct Layout {
    rounding: Rounding,
    format: Format,
    base: u8,
    group: bool,
    decimal_comma: bool,
    degrees: bool,
    real: bool,
    algorithms: Algorithms,
    solver: Solver,
    verify: bool,
    plan: bool,
    threads: Option<usize>,
    timeout: Option<Duration>,
    max_bits: Option<u64>,
    max_memory: Option<u64>,
    #[serde(skip_serializing_if = "std::ops::Not::not")]
    strict: bool,
    #[serde(skip)]
    exact: bool,
    #[serde(skip)]
    planned: bool,
}

impl Serialize for Options {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if self.strict && !serializer.is_human_readable() {
            return Err(ser::Error::custom(
                "only a format of text, such as JSON, can hold the option `strict`",
            ));
        }
        Layout::serialize(self, serializer)
    }
}

impl<'de> Deserialize<'de> for Options {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        match deserializer.is_human_readable() {
            true => Layout::deserialize(deserializer),
            false => Layout::deserialize(FirstFields(deserializer)),
        }
    }
}

/// Tells a format that a struct has only the fields of the first release. The others then get their defaults.
struct FirstFields<D>(D);

impl<'de, D: Deserializer<'de>> Deserializer<'de> for FirstFields<D> {
    type Error = D::Error;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        name: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.0.deserialize_struct(name, &fields[..FIRST_FIELDS], visitor)
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.0.deserialize_any(visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit unit_struct newtype_struct seq
        tuple tuple_struct map enum identifier ignored_any
    }
}
