//! A user's crate outside the workspace, built by Cargo, for what only a real build can show.

use std::path::{Path, PathBuf};
use std::process::{Command, Output};
use std::{env, fs};

#[derive(Debug)]
pub struct Crate {
    folder: PathBuf,
    target: PathBuf,
}

impl Crate {
    /// A binary crate in `scratch` that depends on this checkout under the name `dependency`.
    pub fn new(scratch: &str, name: &str, dependency: &str) -> Crate {
        let root = Path::new(env!("CARGO_MANIFEST_DIR")).ancestors().nth(2).unwrap();
        let krate =
            Crate { folder: Path::new(scratch).join(name), target: Path::new(scratch).join("crates-target") };
        let manifest = format!(
            "[package]\nname = {name:?}\nedition = \"2024\"\n[dependencies]\n{dependency} = {{ package = \"rslr\", path = {root:?} }}\n[workspace]\n"
        );
        krate.write("Cargo.toml", manifest).write("Cargo.lock", fs::read(root.join("Cargo.lock")).unwrap());
        krate
    }

    /// Adds a line to its dependencies.
    pub fn depending_on(self, line: &str) -> Crate {
        let manifest = fs::read_to_string(self.folder.join("Cargo.toml")).unwrap();
        self.write("Cargo.toml", manifest.replace("[workspace]", &format!("{line}\n[workspace]")));
        self
    }

    pub fn write(&self, path: &str, contents: impl AsRef<[u8]>) -> &Crate {
        let path = self.folder.join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, contents).unwrap();
        self
    }

    pub fn cargo(&self, arguments: &[&str]) -> Output {
        let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
        cargo
            .args(["--offline", "--quiet"])
            .args(arguments)
            .current_dir(&self.folder)
            .env("CARGO_TARGET_DIR", &self.target);
        cargo.env("CARGO_TERM_COLOR", "never").env("CARGO_INCREMENTAL", "0").output().unwrap()
    }

    /// What the program prints. It must build without a warning, and succeed.
    pub fn run(&self) -> String {
        let Output { status, stdout, stderr } = self.cargo(&["run"]);
        assert!(status.success() && stderr.is_empty(), "{}", String::from_utf8_lossy(&stderr));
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
