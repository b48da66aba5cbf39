//! The `oneprobe` command, as a user runs it.

mod build;
mod generate;
mod help;
mod join;
mod keys;
mod lab;
mod lzw;
mod public_data;
mod read;
mod shards;
#[cfg(target_os = "linux")]
mod spill;

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

const ELEMENTS: &str = "symbol,name,number\nH,Hydrogen,1\nFe,\"Iron, \"\"ferrum\"\"\",026\n";

/// A folder to run the command in.
struct Folder(tempfile::TempDir);

#[derive(Debug)]
struct Outcome {
    code: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn with(name: &str, content: impl AsRef<[u8]>) -> Self {
        let folder = Self(tempfile::tempdir().unwrap());
        folder.write(name, content);
        folder
    }

    /// Has `t.probe`, built from `name` with `options`.
    fn built(name: &str, content: &str, options: &[&str]) -> Self {
        let folder = Self::with(name, content);
        folder.ok(&[&["build", name], options].concat());
        folder
    }

    fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        std::fs::write(self.path(name), content).unwrap();
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_oneprobe"));
        command.args(arguments).current_dir(self.0.path()).env_remove("CARGO_PKG_NAME");
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    }

    fn piping(&self, input: impl AsRef<[u8]>, arguments: &[&str]) -> Outcome {
        let input = input.as_ref();
        let mut child = self.command(arguments).spawn().unwrap();
        let mut stdin = child.stdin.take().unwrap();
        let output = std::thread::scope(|scope| {
            // A command that fails early closes the pipe.
            scope.spawn(move || stdin.write_all(input).ok());
            child.wait_with_output().unwrap()
        });
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Outcome {
            code: output.status.code().unwrap(),
            stdout: text(output.stdout),
            stderr: text(output.stderr),
        }
    }

    fn run(&self, arguments: &[&str]) -> Outcome {
        self.piping("", arguments)
    }

    #[track_caller]
    fn ok(&self, arguments: &[&str]) -> String {
        let outcome = self.run(arguments);
        assert_eq!(outcome.code, 0, "{outcome:?}");
        outcome.stdout
    }

    #[track_caller]
    fn fails(&self, arguments: &[&str], message: &str) {
        let outcome = self.run(arguments);
        assert!(outcome.code == 2 && outcome.stderr.contains(message), "{outcome:?}");
    }
}

fn numbered_table(rows: usize) -> String {
    (0..rows).fold("key,value\n".into(), |table, index| table + &format!("k{index},{index}\n"))
}
