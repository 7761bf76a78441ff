//! The flags that say how a map is read. `import` obeys them, and `new` writes them into a `map` statement.

use clap::builder::PossibleValuesParser;
use clap::{Arg, ArgAction, ArgMatches, Command, FromArgMatches};
use domc_gis::Options;
use domc_syntax::{MapOption, OptionValue};

#[derive(clap::Args)]
#[command(next_help_heading = "How a map is read")]
pub(crate) struct MapFlags {
    #[command(flatten)]
    pub(crate) given: Given,
    /// Keep routes this far from all that is blocked
    #[arg(long, value_name = "RADIUS", value_parser = clearance, allow_negative_numbers = true)]
    pub(crate) clearance: Option<f64>,
    /// Make the points a radio network whose links are at most this long
    #[arg(long, value_name = "DISTANCE", value_parser = range, allow_negative_numbers = true)]
    pub(crate) range: Option<f64>,
}

/// The flags that are options of a `map` statement too, each with its value.
pub(crate) struct Given(pub(crate) Vec<(MapOption, String)>);

impl MapFlags {
    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        for (option, value) in &self.given.0 {
            options.set(*option, value).expect("the flag's parser has checked it");
        }
        (options.clearance, options.range) = (self.clearance.unwrap_or(0.0), self.range);
        options
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.given.0.is_empty() && self.clearance.is_none() && self.range.is_none()
    }
}

fn flag(option: MapOption) -> Arg {
    let action = if option.repeats() { ArgAction::Append } else { ArgAction::Set };
    let flag = Arg::new(option.name())
        .long(option.name().replace('_', "-"))
        .help(option.meaning())
        .action(action);
    let checked =
        move |value: &str| Options::default().set(option, value).map(|()| value.to_owned());
    let flag = match option.value() {
        OptionValue::Text(placeholder) => flag.value_name(placeholder).value_parser(checked),
        OptionValue::OneOf(words) => {
            let words = PossibleValuesParser::new(words);
            flag.value_name(option.name().to_uppercase()).value_parser(words)
        }
        OptionValue::Distance => {
            flag.value_name("DISTANCE").value_parser(checked).allow_negative_numbers(true)
        }
        OptionValue::Corners => {
            flag.value_name("WEST,SOUTH,EAST,NORTH").value_parser(checked).allow_hyphen_values(true)
        }
        _ => flag.num_args(0).default_missing_value(""),
    };
    flag.conflicts_with_all((option == MapOption::Columns).then_some(MapOption::Column.name()))
}

impl clap::Args for Given {
    fn augment_args(command: Command) -> Command {
        command.args(MapOption::ALL.iter().copied().map(flag))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for Given {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let values = |&option: &MapOption| {
            let values = matches.get_many::<String>(option.name()).into_iter().flatten();
            values.map(move |value| (option, value.clone()))
        };
        Ok(Self(MapOption::ALL.iter().flat_map(values).collect()))
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        Self::from_arg_matches(matches).map(|given| *self = given)
    }
}

fn clearance(text: &str) -> Result<f64, &'static str> {
    let distance = text.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
    distance.ok_or("expected a distance of 0 or more, such as 0.5")
}

fn range(text: &str) -> Result<f64, &'static str> {
    let range = clearance(text).ok().filter(|&range| range >= 1e-6);
    range.ok_or("expected how far a radio reaches, such as 25")
}
