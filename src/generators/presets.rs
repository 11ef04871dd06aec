//! The presets of `generators/*.toml`, which are built into the program.

use serde::Deserialize;

use super::{FAMILIES, Generator};
use crate::base::{Error, Result, unknown_name};

/// Each file's stem and content.
const FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/generators.rs"));

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Preset {
    family: String,
    about: String,
    settings: toml::Table,
}

pub fn all() -> Result<Vec<Generator>> {
    let preset = |(name, text): &(&str, &str)| {
        parse(name, text).map_err(|error| error.in_file(format!("generators/{name}.toml")))
    };
    FILES.iter().map(preset).collect()
}

fn parse(name: &str, text: &str) -> Result<Generator> {
    let preset: Preset = toml::from_str(text).map_err(Error::failure)?;
    let family =
        (FAMILIES.iter().find(|family| family.name == preset.family)).ok_or_else(|| {
            unknown_name("family", &preset.family, FAMILIES.iter().map(|family| family.name))
        })?;
    let plain =
        |value: toml::Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    let settings = preset.settings.into_iter().map(|(key, value)| (key, plain(value))).collect();
    Ok(Generator::new(name, &preset.about, family, settings))
}
