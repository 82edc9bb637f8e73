//! The view options' flags, which are made from their declarations in `render/settings.rs`.

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Args, Command, FromArgMatches};

use super::values::possible_value;
use crate::render::{Flag, GivenFlag, RenderSettings};

/// The flags of the view options that were given, each with a valid value.
#[derive(Debug)]
pub struct SettingFlags {
    pub given: Vec<GivenFlag>,
    /// The defaults, changed by those flags.
    pub settings: RenderSettings,
}

impl Args for SettingFlags {
    fn augment_args(command: Command) -> Command {
        command.args(RenderSettings::flags().iter().map(argument))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingFlags {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut given = Vec::new();
        for Flag { syntax, .. } in RenderSettings::flags() {
            let value = match syntax.value_name {
                Some(_) => matches.get_one::<String>(syntax.name).cloned(),
                None => matches.get_flag(syntax.name).then(String::new),
            };
            given.extend(value.map(|value| (syntax.name, value)));
        }
        let settings = RenderSettings::from_flags(&given);
        let settings = settings.map_err(|cause| clap::Error::raw(clap::error::ErrorKind::InvalidValue, cause))?;
        Ok(Self { given, settings })
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        *self = Self::from_arg_matches(matches)?;
        Ok(())
    }
}

fn argument(flag: &'static Flag<RenderSettings>) -> Arg {
    let syntax = &flag.syntax;
    let rivals = RenderSettings::flags().iter().filter(|it| it.field == flag.field && it.syntax.name != syntax.name);
    let argument = Arg::new(syntax.name).long(syntax.name).conflicts_with_all(rivals.map(|it| it.syntax.name));
    let Some(value_name) = syntax.value_name else { return argument.help(syntax.help).action(ArgAction::SetTrue) };

    let help = match (flag.print)(&RenderSettings::default()) {
        Some(default) if !syntax.help.contains("[default") => format!("{} [default: {default}]", syntax.help),
        _ => syntax.help.to_owned(),
    };
    let argument = argument.value_name(value_name).help(help);
    if syntax.choices.is_empty() {
        let check = |text: &str| (flag.set)(&mut RenderSettings::default(), text).map(|()| text.to_owned());
        argument.allow_hyphen_values(true).value_parser(check)
    } else {
        argument.ignore_case(true).value_parser(PossibleValuesParser::new(syntax.choices.iter().map(possible_value)))
    }
}
