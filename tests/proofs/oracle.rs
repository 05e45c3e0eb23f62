//! The Lean program, as a child process. `proofs/Oracle/Main.lean` says what it takes.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/proofs/.lake/build/bin/oracle");

pub struct Oracle {
    child: Child,
    answers: BufReader<ChildStdout>,
}

impl Oracle {
    pub fn start() -> Oracle {
        let mut child = Command::new(PATH)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("`lake build` in `proofs` makes this program");
        let answers = BufReader::new(child.stdout.take().unwrap());
        Oracle { child, answers }
    }

    /// The answer to one line, which is empty if the program has ended.
    pub fn ask(&mut self, question: &str) -> String {
        writeln!(self.child.stdin.as_mut().unwrap(), "{question}").unwrap();
        let mut answer = String::new();
        self.answers.read_line(&mut answer).unwrap();
        answer.trim_end().to_owned()
    }
}

impl Drop for Oracle {
    /// To wait closes the program's input, at which it ends.
    fn drop(&mut self) {
        _ = self.child.wait();
    }
}
