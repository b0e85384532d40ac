//! An EXOSIMS script as a mission file. Key names and defaults are facts about EXOSIMS (Savransky
//! et al.), as of 2019 and of version 3.6.6.

mod arithmetic;
mod curves;
mod draft;
mod leftovers;
mod locate;
mod modes;
mod observatory;
mod optics;
mod planets;
mod script;
mod survey;

use std::path::{Path, PathBuf};

use serde::Serialize;

use self::draft::{Draft, wrapped};
use self::locate::Locator;
use self::script::{Script, Section};
use super::Problems;

/// The same keys meant different things in the two.
#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(crate) enum Generation {
    /// The program up to the time of Keithly et al. 2020
    #[value(name = "2019")]
    Of2019,
    /// Versions 3.0 to 3.6
    #[value(name = "3.6")]
    Version3,
}

impl Generation {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Of2019 => "2019",
            Self::Version3 => "3.6",
        }
    }

    /// With the evidence.
    fn of(root: &Section) -> (Self, String) {
        let first = |keys: &[&'static str]| keys.iter().copied().find(|k| root.peek(k).is_some());
        let new = first(&["int_dMag", "int_WA", "use_core_thruput_for_ez", "input_angle_units"]);
        let old =
            first(&["dMagLim", "dMagint", "WAint", "dMag0", "WA0", "koAngleMin", "koAngleMax"])
                .or_else(|| first(&["telescopeKeepout", "attenuation", "SNimag", "SNchar"]));
        match (new, old) {
            (Some(key), _) => (Self::Version3, format!("the script has {key}")),
            (None, Some(key)) => (Self::Of2019, format!("the script has {key}")),
            (None, None) => (Self::Version3, "the script has none of the old keys".into()),
        }
    }
}

pub(crate) struct Request<'a> {
    pub(crate) script: &'a Path,
    /// Where the mission will be written; without it, paths are absolute.
    pub(crate) output: Option<&'a Path>,
    pub(crate) data_dirs: &'a [PathBuf],
    pub(crate) generation: Option<Generation>,
}

/// A key or module that was not carried over as it stands.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Note {
    key: String,
    consequence: String,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct MissingFile {
    pub(crate) key: String,
    /// As the script has it.
    pub(crate) path: String,
}

pub(crate) struct Imported {
    pub(crate) mission: String,
    pub(crate) generation: Generation,
    pub(crate) generation_reason: String,
    pub(crate) notes: Vec<Note>,
    pub(crate) missing: Vec<MissingFile>,
}

/// What every table of the mission is written from.
struct Context<'a> {
    script: &'a Script,
    locator: Locator,
    generation: Generation,
    /// EXOSIMS wrote it, as the record of a run.
    is_outspec: bool,
}

pub(crate) fn convert(request: &Request) -> Result<Imported, Problems> {
    let script = Script::read(request.script)?;
    let root = script.root();
    let (generation, generation_reason) = match request.generation {
        Some(generation) => (generation, "--generation says so".into()),
        None => Generation::of(&root),
    };
    let is_outspec = ["Version", "Revision"].iter().any(|key| root.peek(key).is_some());
    let context =
        Context { script: &script, locator: Locator::new(request)?, generation, is_outspec };
    let tables = tables(&context);
    leftovers::note(&script);
    let problems = script.problems.take();
    if !problems.is_empty() {
        return Err(Problems(problems));
    }
    let (notes, missing) = (script.notes.take(), context.locator.missing.take());

    let mut draft = Draft::default();
    let file = request.script.file_name().unwrap_or_default().to_string_lossy();
    draft.comment(&format!("Imported from the EXOSIMS script {file}."));
    draft.comment(&format!("Read as generation {}, since {generation_reason}.", generation.name()));
    draft.comment("Comments name each value's source. What was not carried over is at the end.");
    for MissingFile { key, path } in &missing {
        draft.comment(&format!("Missing file for {key}: {path}"));
    }
    draft.set("format", 1, "");
    draft.word("name", &request.script.file_stem().unwrap_or_default().to_string_lossy(), "");
    draft.0 += &tables.0;
    if !notes.is_empty() {
        draft.0 += "\n# Not carried over:\n";
        note_lines(&notes).iter().for_each(|line| draft.0 += &format!("# {line}\n"));
    }
    Ok(Imported { mission: draft.0, generation, generation_reason, notes, missing })
}

fn tables(context: &Context) -> Draft {
    let mut draft = Draft::default();
    let (detection, spectra) = modes::choose(context.script);
    observatory::mission(context, &mut draft);
    let diameter_m = observatory::telescope(context, &mut draft);
    observatory::orbit(context, &mut draft);
    observatory::keepout(context, &detection, spectra.as_ref(), &mut draft);
    let angles = optics::write(context, &detection, true, diameter_m, &mut draft);
    if let Some(spectra) = &spectra {
        optics::write(context, spectra, false, diameter_m, &mut draft);
    }
    observatory::exozodi(context, &mut draft);
    survey::targets(context, angles, &mut draft);
    survey::plan(context, angles, &mut draft);
    survey::survey(context, &mut draft);
    planets::write(&context.script.root(), &mut draft);
    draft
}

/// A list in which keys with the same consequence share an item.
pub(crate) fn note_lines(notes: &[Note]) -> Vec<String> {
    let mut groups: Vec<(&str, Vec<&str>)> = Vec::new();
    for Note { key, consequence } in notes {
        match groups.iter_mut().find(|(known, _)| known == consequence) {
            Some((_, keys)) => keys.push(key),
            None => groups.push((consequence, vec![key])),
        }
    }
    let item = |(consequence, keys): &(&str, Vec<&str>)| {
        wrapped(&format!("- {}: {consequence}.", keys.join(", ")), "  ")
    };
    groups.iter().flat_map(item).collect()
}
