//! A program flows one way through the source: no two modules import each other, and only `__private` is hidden.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

const CRATES: [&str; 8] = [
    ".",
    "playground/bridge",
    "rslr-runtime",
    "rslr-core",
    "rslr-macros",
    "rslr-rust",
    "rslr-engine",
    "rslr-cli",
];

/// The names from the crate's root down.
type Module = Vec<String>;

/// The code of each module, without its comments and its tests.
fn modules(folder: &Path, parent: &[String], all: &mut BTreeMap<Module, String>) {
    for path in fs::read_dir(folder)
        .unwrap()
        .map(|entry| entry.unwrap().path())
    {
        let name = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let is_parent = ["lib", "main", "mod"].contains(&name.as_str());
        let module = if is_parent {
            parent.to_vec()
        } else {
            [parent, &[name]].concat()
        };
        if path.is_dir() {
            modules(&path, &module, all);
        } else if module.last().is_none_or(|name| name != "tests") {
            let text = fs::read_to_string(&path).unwrap();
            let code = text
                .split("#[cfg(test)]\nmod tests")
                .next()
                .unwrap()
                .lines();
            all.insert(
                module,
                code.filter(|line| !line.trim_start().starts_with("//"))
                    .collect(),
            );
        }
    }
}

/// Each path that starts with `start`, with the names in a last `{…}` taken one by one.
fn paths(code: &str, start: &str) -> Vec<Vec<String>> {
    let is_in_path = |c: char| c.is_alphanumeric() || c == '_' || c == ':';
    let mut paths = Vec::new();
    for rest in code.split(start).skip(1) {
        let (stem, after) = rest.split_at(rest.find(|c| !is_in_path(c)).unwrap_or(rest.len()));
        let names = after
            .strip_prefix('{')
            .filter(|_| stem.is_empty() || stem.ends_with(':'));
        for name in names
            .map_or("", |names| names.split('}').next().unwrap())
            .split(',')
        {
            paths.push(
                format!("{stem}{}", name.trim())
                    .split("::")
                    .map(str::to_owned)
                    .collect(),
            );
        }
    }
    paths
}

/// The module that holds what `path` names, behind any re-exports.
fn home(all: &BTreeMap<Module, String>, mut module: Module, path: &[String]) -> Module {
    let Some((name, rest)) = path.split_first() else {
        return module;
    };
    let child = [&module[..], std::slice::from_ref(name)].concat();
    if name == "super" {
        module.pop();
        return home(all, module, rest);
    } else if all.contains_key(&child) {
        return home(all, child, rest);
    }
    let code = all[&module].replace("use self::", "use ");
    let is_from_child = |path: &Vec<String>| all.contains_key(&[&module[..], &path[..1]].concat());
    match paths(&code, "use ")
        .into_iter()
        .find(|path| path.last() == Some(name) && is_from_child(path))
    {
        Some(origin) => home(all, module, &origin),
        None => module,
    }
}

/// Pairs of siblings of which each leads to the other. A module and its own parts are one thing.
fn cycles(all: &BTreeMap<Module, String>) -> Vec<String> {
    let mut imports: BTreeSet<(Module, Module)> = BTreeSet::new();
    for (module, code) in all {
        let parent = module[..module.len().saturating_sub(1)].to_vec();
        for (start, from) in [("crate::", Vec::new()), ("super::", parent)] {
            for target in paths(code, start)
                .iter()
                .map(|path| home(all, from.clone(), path))
            {
                if let Some(fork) = module
                    .iter()
                    .zip(&target)
                    .position(|(left, right)| left != right)
                {
                    imports.insert((module[..=fork].to_vec(), target[..=fork].to_vec()));
                }
            }
        }
    }
    let leads_to = |from: &Module, to: &Module| {
        let mut reached = BTreeSet::from([from]);
        while let Some((_, next)) = imports
            .iter()
            .find(|(a, b)| reached.contains(a) && !reached.contains(b))
        {
            reached.insert(next);
        }
        reached.contains(to)
    };
    let closing = imports.iter().filter(|(from, to)| leads_to(to, from));
    closing
        .map(|(from, to)| format!("{} imports {}", from.join("::"), to.join("::")))
        .collect()
}

fn source_of(krate: &str) -> BTreeMap<Module, String> {
    let mut all = BTreeMap::new();
    modules(&Path::new(krate).join("src"), &[], &mut all);
    all
}

#[test]
fn no_two_modules_import_each_other() {
    let found: Vec<String> = CRATES
        .iter()
        .flat_map(|krate| cycles(&source_of(krate)))
        .collect();
    assert!(found.is_empty(), "{found:#?}");
}

#[test]
fn a_cycle_is_found_behind_a_re_export() {
    let all = [
        ("", "pub use b::{B, C};"),
        ("a", "use crate::C;"),
        ("b", "use super::a::A;"),
    ];
    let all = all.map(|(name, code)| {
        (
            name.split_whitespace().map(str::to_owned).collect(),
            code.to_owned(),
        )
    });
    assert_eq!(cycles(&all.into()), ["a imports b", "b imports a"]);
}

#[test]
fn only_what_generated_code_names_is_hidden() {
    let code: String = CRATES
        .iter()
        .flat_map(|krate| source_of(krate).into_values())
        .collect();
    let hidden: Vec<&str> = code
        .split("#[doc(hidden)]")
        .skip(1)
        .map(|item| &item[..17])
        .collect();
    assert_eq!(hidden, ["pub mod __private"]);
}
