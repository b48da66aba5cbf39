//! `oneprobe man`.

use anyhow::Result;
use clap::{Args, Command};
use clap_mangen::Man;
use clap_mangen::roff::{Roff, roman};

/// Print the manual page
#[derive(Args)]
#[command(after_help = "\
Examples:
  oneprobe man | man -l -
  oneprobe man > ~/.local/share/man/man1/oneprobe.1")]
pub(crate) struct Arguments {}

/// One page, with a section for each verb.
pub(crate) fn run(command: Command) -> Result<()> {
    let mut command = command.disable_help_subcommand(true);
    command.build();
    let (top, mut page) = (Man::new(command.clone()), Vec::new());
    top.render_title(&mut page)?;
    top.render_name_section(&mut page)?;
    top.render_synopsis_section(&mut page)?;
    page.extend(Roff::new().control("SH", ["DESCRIPTION"]).to_roff().bytes());
    page.extend(paragraphs(&command).bytes());
    add_verbs(&command, "ONEPROBE", &mut page)?;
    crate::terminal::print(&page)
}

fn add_verbs(command: &Command, name: &str, page: &mut Vec<u8>) -> Result<()> {
    for verb in command.get_subcommands() {
        let title = format!("{name} {}", verb.get_name().to_uppercase());
        page.extend(Roff::new().control("SH", [title.as_str()]).to_roff().bytes());
        page.extend(paragraphs(verb).bytes());
        let (man, mut sections) = (Man::new(verb.clone()), Vec::new());
        man.render_synopsis_section(&mut sections)?;
        man.render_options_section(&mut sections)?;
        page.extend(String::from_utf8(sections)?.replace("\n.SH ", "\n.SS ").bytes());
        add_verbs(verb, &title, page)?;
    }
    Ok(())
}

/// The summary and the closing text of the help, with its line breaks.
fn paragraphs(command: &Command) -> String {
    let mut roff = Roff::new();
    for text in command.get_about().into_iter().chain(command.get_after_help()) {
        roff.control("PP", []);
        for line in text.to_string().lines() {
            roff.text([roman(line)]).control("br", []);
        }
    }
    roff.to_roff()
}
