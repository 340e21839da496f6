//! The names of the commands that start with `:`.

use clap::CommandFactory;

use crate::settings::Settings;

/// The commands that are no option of the command line: name, argument and help.
pub const OWN: &[(&str, &str, &str)] = &[
    ("help", "[NAME]", "Explain a command or a built-in, or list them"),
    ("vars", "", "List your names"),
    ("unset", "NAME", "Forget one of your names"),
    ("settings", "", "List the settings"),
    ("time", "", "Show how long each result takes"),
    ("show", "", "Print the last result whole"),
    (
        "write",
        "FILE",
        "Write the last result to a new file, and a plot to FILE.svg as SVG; :write! replaces an old one",
    ),
    ("save", "FILE", "Write your definitions to a script"),
    ("load", "FILE", "Run a script"),
    ("quit", "", "Leave; so does Ctrl-D"),
];

/// The name of every command.
pub fn names() -> Vec<String> {
    let settings = Settings::command();
    settings
        .get_arguments()
        .filter_map(clap::Arg::get_long)
        .chain(OWN.iter().map(|own| own.0))
        .map(str::to_owned)
        .collect()
}
