//! `oneprobe completions`.

use anyhow::Result;
use clap::{Args, Command};
use clap_complete::Shell;

/// Print a shell's completion script
#[derive(Args)]
#[command(after_help = "\
Examples:
  oneprobe completions bash > ~/.local/share/bash-completion/completions/oneprobe
  oneprobe completions zsh > \"${fpath[1]}/_oneprobe\"
  oneprobe completions fish > ~/.config/fish/completions/oneprobe.fish")]
pub(crate) struct Arguments {
    /// The shell
    shell: Shell,
}

pub(crate) fn run(arguments: &Arguments, mut command: Command) -> Result<()> {
    let mut script = Vec::new();
    clap_complete::generate(arguments.shell, &mut command, "oneprobe", &mut script);
    crate::terminal::print(&script)
}
