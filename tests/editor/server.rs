//! As much of a language server's client as the tests need.

use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, Stdio};

use rslr_testing::scratch::Crate;
use serde_json::{Value, json};

/// rust-analyzer, with one crate's `src/main.rs` open.
pub struct Server {
    process: Child,
    output: BufReader<ChildStdout>,
    uri: String,
    text: String,
    /// The last number of a request or of a version of the text.
    counter: u64,
}

impl Server {
    /// Returns once the crate and its macros are loaded.
    pub fn start(user: &Crate) -> Server {
        let mut process = Command::new("rust-analyzer")
            .current_dir(user.folder())
            // It stays online, since it misreads the standard library until it has fetched that one's dependencies.
            .env("CARGO_INCREMENTAL", "0")
            .env("CARGO_TARGET_DIR", user.target())
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()
            .expect("rust-analyzer is on the path");
        let output = BufReader::new(process.stdout.take().unwrap());
        let root = format!("file://{}", user.folder().display());
        let mut server = Server {
            process,
            output,
            uri: format!("{root}/src/main.rs"),
            text: String::new(),
            counter: 0,
        };

        let capabilities = json!({ "experimental": { "serverStatusNotification": true }, "textDocument": { "diagnostic": {} } });
        let options = json!({ "checkOnSave": false, "cachePriming": { "enable": false }, "diagnostics": { "experimental": { "enable": true } } });
        server.request(
            "initialize",
            json!({ "rootUri": root, "capabilities": capabilities, "initializationOptions": options }),
        );
        server.send(json!({ "method": "initialized", "params": {} }));
        while server.receive()["params"]["quiescent"] != true {}
        let document = json!({ "uri": server.uri, "languageId": "rust", "version": 0, "text": "" });
        server.send(
            json!({ "method": "textDocument/didOpen", "params": { "textDocument": document } }),
        );
        server
    }

    pub fn edit(&mut self, text: &str) {
        (self.text, self.counter) = (text.to_owned(), self.counter + 1);
        let document = json!({ "uri": self.uri, "version": self.counter });
        let change = json!({ "textDocument": document, "contentChanges": [{ "text": text }] });
        self.send(json!({ "method": "textDocument/didChange", "params": change }));
    }

    /// Each error's message, after the text that it underlines.
    pub fn errors(&mut self) -> Vec<(String, String)> {
        let report = self.request(
            "textDocument/diagnostic",
            json!({ "textDocument": { "uri": self.uri } }),
        );
        let errors = report["items"]
            .as_array()
            .unwrap()
            .iter()
            .filter(|item| item["severity"] == 1);
        errors
            .map(|error| {
                (
                    self.excerpt(&error["range"]),
                    error["message"].as_str().unwrap().to_owned(),
                )
            })
            .collect()
    }

    /// What hovering over the start of the first `needle` shows.
    pub fn hover(&mut self, needle: &str) -> String {
        self.ask("textDocument/hover", needle)["contents"]["value"]
            .as_str()
            .unwrap_or_default()
            .to_owned()
    }

    /// The line from the definition of the first `needle` on.
    pub fn definition(&mut self, needle: &str) -> String {
        let found = self.ask("textDocument/definition", needle);
        self.text[self.offset(&found[0]["range"]["start"])..]
            .lines()
            .next()
            .unwrap()
            .to_owned()
    }

    /// The labels that are offered at the start of the first `needle`.
    pub fn completions(&mut self, needle: &str) -> Vec<String> {
        let found = self.ask("textDocument/completion", needle);
        let items = found["items"].as_array().into_iter().flatten();
        items
            .map(|item| item["filterText"].as_str().unwrap_or_default().to_owned())
            .collect()
    }

    /// The text, after the name at the first `needle` has become `renamed`.
    pub fn rename(&mut self, needle: &str) -> String {
        let found = self.ask("textDocument/rename", needle);
        let edits = found["documentChanges"][0]["edits"]
            .as_array()
            .unwrap_or_else(|| panic!("{found}"))
            .iter();
        let mut ranges: Vec<_> = edits
            .map(|edit| {
                [&edit["range"]["start"], &edit["range"]["end"]].map(|end| self.offset(end))
            })
            .collect();
        ranges.sort_unstable();
        let mut text = self.text.clone();
        ranges
            .into_iter()
            .rev()
            .for_each(|[start, end]| text.replace_range(start..end, "renamed"));
        text
    }

    fn ask(&mut self, method: &str, needle: &str) -> Value {
        let before = &self.text[..self.text.find(needle).unwrap()];
        let position = json!({ "line": before.matches('\n').count(), "character": before.rsplit('\n').next().unwrap().len() });
        self.request(
            method,
            json!({ "textDocument": { "uri": self.uri }, "position": position, "newName": "renamed" }),
        )
    }

    fn excerpt(&self, range: &Value) -> String {
        self.text[self.offset(&range["start"])..self.offset(&range["end"])].to_owned()
    }

    /// The texts are ASCII wherever a position is asked for.
    fn offset(&self, position: &Value) -> usize {
        let [line, column] = ["line", "character"]
            .map(|key| position[key].as_u64().expect("there is a position") as usize);
        self.text
            .split_inclusive('\n')
            .take(line)
            .map(str::len)
            .sum::<usize>()
            + column
    }

    fn request(&mut self, method: &str, params: Value) -> Value {
        self.counter += 1;
        self.send(json!({ "id": self.counter, "method": method, "params": params }));
        loop {
            let mut message = self.receive();
            if message["id"] != self.counter || message.get("method").is_some() {
                continue;
            }
            return match message["error"]["code"].as_i64() {
                None => message["result"].take(),
                // The server was still taking in a change.
                Some(-32802 | -32801) => self.request(method, params),
                Some(_) => panic!("{message}"),
            };
        }
    }

    fn send(&mut self, mut message: Value) {
        message["jsonrpc"] = "2.0".into();
        let text = message.to_string();
        write!(
            self.process.stdin.as_mut().unwrap(),
            "Content-Length: {}\r\n\r\n{text}",
            text.len()
        )
        .unwrap();
    }

    fn receive(&mut self) -> Value {
        let headers: Vec<String> = (&mut self.output)
            .lines()
            .map(Result::unwrap)
            .take_while(|line| !line.is_empty())
            .collect();
        let length = headers
            .iter()
            .find_map(|header| header.strip_prefix("Content-Length: "));
        let mut body = vec![0; length.expect("the server is running").parse().unwrap()];
        self.output.read_exact(&mut body).unwrap();
        serde_json::from_slice(&body).unwrap()
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.process.kill();
        _ = self.process.wait();
    }
}
