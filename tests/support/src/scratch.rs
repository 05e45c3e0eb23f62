//! A user's crate outside the workspace, built by Cargo, for what only a real build can show.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::sync::LazyLock;
use std::{env, fs};

#[derive(Debug)]
pub struct Crate {
    folder: PathBuf,
    target: PathBuf,
    /// For rustc and rustdoc.
    flags: Vec<String>,
}

fn checkout() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
        .ancestors()
        .nth(2)
        .unwrap()
}

fn cargo() -> Command {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo
        .args(["--offline", "--quiet"])
        .env("CARGO_TERM_COLOR", "never");
    cargo
}

/// The flags that give rustc the `rslr` that was built for these tests, under this `name`.
fn linking(name: &str) -> Vec<String> {
    static LIBRARY: LazyLock<PathBuf> = LazyLock::new(|| {
        // After `cargo test --workspace` this builds nothing, and only tells where the library is.
        let arguments = ["test", "--workspace", "--no-run", "--message-format=json"];
        let output = cargo()
            .args(arguments)
            .current_dir(checkout())
            .output()
            .unwrap();
        let messages =
            serde_json::Deserializer::from_slice(&output.stdout).into_iter::<serde_json::Value>();
        let mut libraries = messages
            .flatten()
            .filter(|message| message["target"]["kind"][0] == "lib");
        let library = libraries
            .find(|library| library["target"]["name"] == "rslr" && library["executable"].is_null());
        let library =
            library.unwrap_or_else(|| panic!("{}", String::from_utf8_lossy(&output.stderr)));
        library["filenames"][0].as_str().unwrap().into()
    });
    let folder = LIBRARY.parent().unwrap().display();
    vec![
        format!("--extern={name}={}", LIBRARY.display()),
        format!("-Ldependency={folder}"),
    ]
}

impl Crate {
    /// A crate in `scratch` with these dependencies, in which `CHECKOUT` stands for the path of this one.
    pub fn new(scratch: &str, name: &str, dependencies: &str) -> Crate {
        let scratch = Path::new(scratch);
        let krate = Crate {
            folder: scratch.join(name),
            target: scratch.join("crates-target"),
            flags: Vec::new(),
        };
        let dependencies = dependencies.replace("CHECKOUT", &format!("{:?}", checkout()));
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[dependencies]\n{dependencies}\n[workspace]\n"
        );
        krate.write("Cargo.toml", manifest).write(
            "Cargo.lock",
            fs::read(checkout().join("Cargo.lock")).unwrap(),
        );
        krate
    }

    /// A crate that knows `rslr` as `dependency`, and need not build it again.
    pub fn linked(scratch: &str, name: &str, dependency: &str) -> Crate {
        let krate = Crate::new(scratch, name, "");
        Crate {
            target: krate.folder.join("target"),
            flags: linking(dependency),
            ..krate
        }
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) -> &Crate {
        let path = self.folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn cargo(&self, arguments: &[&str]) -> Output {
        let flags = ["CARGO_ENCODED_RUSTFLAGS", "CARGO_ENCODED_RUSTDOCFLAGS"]
            .map(|key| (key, self.flags.join("\x1f")));
        let mut cargo = cargo();
        cargo.args(arguments).current_dir(&self.folder).envs(flags);
        cargo
            .env("CARGO_TARGET_DIR", &self.target)
            .env("CARGO_INCREMENTAL", "0")
            .output()
            .unwrap()
    }

    /// What the program prints. It must build without a warning, and succeed.
    pub fn run(&self) -> String {
        let Output {
            status,
            stdout,
            stderr,
        } = self.cargo(&["run"]);
        assert!(
            status.success() && stderr.is_empty(),
            "{}",
            String::from_utf8_lossy(&stderr)
        );
        String::from_utf8(stdout).unwrap()
    }

    /// The first line of each error, after its place. The build must fail.
    pub fn errors(&self) -> Vec<String> {
        let Output { status, stderr, .. } = self.cargo(&["check", "--message-format=short"]);
        assert!(!status.success(), "the crate builds");
        let lines = String::from_utf8(stderr).unwrap();
        lines
            .lines()
            .filter(|line| {
                line.contains("error")
                    && !line.starts_with("error: could not compile")
                    && !line.starts_with(' ')
            })
            .map(str::to_owned)
            .collect()
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    pub fn target(&self) -> &Path {
        &self.target
    }
}
