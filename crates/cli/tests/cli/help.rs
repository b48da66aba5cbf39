//! `oneprobe completions` and `oneprobe man`, given to the programs that read them.

use std::process::Command;

use crate::Folder;

fn output_of(folder: &Folder, program: &str, arguments: &[&str]) -> String {
    let output =
        Command::new(program).args(arguments).current_dir(folder.path("")).output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
    String::from_utf8(output.stdout).unwrap()
}

#[test]
#[ignore = "needs bash, fish and zsh"]
fn the_shells_complete_a_flag() {
    let folder = Folder::with("empty", "");
    for shell in ["bash", "fish", "zsh"] {
        folder.write(shell, folder.ok(&["completions", shell]));
    }
    let in_bash = "source ./bash; COMP_WORDS=(oneprobe join --an); COMP_CWORD=2; \
                   _oneprobe oneprobe --an join; echo ${COMPREPLY[@]}";
    assert_eq!(output_of(&folder, "bash", &["-c", in_bash]), "--anti\n");
    let in_fish = "source ./fish; complete -C 'oneprobe build --ign'";
    assert!(output_of(&folder, "fish", &["-c", in_fish]).starts_with("--ignore-case\t"));
    assert_eq!(output_of(&folder, "zsh", &["-n", "./zsh"]), "");
}

#[test]
#[ignore = "needs groff"]
fn the_manual_page_has_every_flag_of_every_verb() {
    let folder = Folder::with("empty", "");
    folder.write("oneprobe.1", folder.ok(&["man"]));
    let page =
        output_of(&folder, "groff", &["-man", "-Tascii", "-P-cbou", "-rLL=500n", "oneprobe.1"]);
    let verbs = "build,get,join,dump,info,verify,gen,lzw compress,lzw decompress,lab probes,lab family,lab trace,completions,man";
    for verb in verbs.split(',') {
        let section = page.split_once(&format!("\nONEPROBE {}\n", verb.to_uppercase())).unwrap().1;
        let section = section.split("\nONEPROBE ").next().unwrap();
        let help = folder.ok(&Vec::from_iter(verb.split(' ').chain(["--help"])));
        for flag in help.split_whitespace().filter(|word| word.starts_with("--")) {
            assert!(section.contains(flag), "{verb} {flag}");
        }
    }
}
