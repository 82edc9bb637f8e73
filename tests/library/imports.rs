//! The layout that `docs/architecture.md` describes, checked by reading the paths in every source file.

use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::path::Path;

/// Each top-level module, with the others that it may import.
const MODULES: [(&str, &[&str]); 15] = [
    ("math", &[]),
    ("cull", &["math"]),
    ("text", &[]),
    ("platform", &["text"]),
    ("explain", &["math", "text", "platform"]),
    ("scene", &["math", "text", "platform"]),
    ("load", &["math", "text", "platform", "scene"]),
    ("town", &["math", "scene"]),
    ("world", &["math", "cull", "text", "scene"]),
    ("render", &["math", "cull", "text", "platform", "scene", "world"]),
    ("save", &["math", "text", "platform", "scene", "load", "render"]),
    ("app", &["math", "text", "platform", "explain", "scene", "load", "town", "world", "render"]),
    ("ui", &["math", "cull", "text", "platform", "explain", "scene", "load", "world", "render", "app"]),
    ("viewer", &["math", "text", "platform", "explain", "scene", "load", "world", "render", "save", "app", "ui"]),
    (
        "cli",
        &[
            "math", "text", "platform", "explain", "scene", "load", "town", "world", "render", "save", "app", "ui",
            "viewer",
        ],
    ),
];

/// Paths outside the crate, each with the only modules that may use it.
const RESTRICTED: [(&str, &[&str]); 17] = [
    ("wgpu", &["render", "ui", "viewer"]),
    ("egui", &["ui", "viewer"]),
    ("egui_wgpu", &["ui"]),
    ("egui_winit", &["viewer"]),
    ("winit", &["viewer"]),
    ("clap", &["cli"]),
    ("pollster", &["platform"]),
    ("tempfile", &["platform"]),
    ("dirs", &["platform"]),
    ("signal_hook", &["platform"]),
    ("std::fs", &["platform"]),
    ("std::env", &["platform"]),
    ("std::thread", &["platform"]),
    ("std::process::Command", &["platform"]),
    ("std::process::Child", &["platform"]),
    ("std::time::Instant", &["platform"]),
    ("std::time::SystemTime", &["platform"]),
];

/// These methods of `Path` ask the operating system.
const FILE_SYSTEM_CALLS: [&str; 5] =
    [".exists()", ".is_dir()", ".canonicalize()", ".read_dir()", ".symlink_metadata()"];

type ModulePath = Vec<String>;

/// One source file, without its comments, strings and tests.
struct Source {
    code: String,
    imports: Vec<Import>,
}

struct Import {
    /// Paths inside the crate start with `crate`.
    path: ModulePath,
    is_reexport: bool,
}

#[test]
fn each_module_imports_only_what_the_layout_allows() {
    let mut faults = BTreeSet::new();
    for (file, source) in sources() {
        let (_, allowed) = MODULES.iter().find(|(name, _)| *name == file[0]).expect("every module is in the table");
        for Import { path, .. } in &source.imports {
            if path[0] == "crate" && path.len() > 1 && path[1] != file[0] && !allowed.contains(&path[1].as_str()) {
                faults.insert(format!("{} imports {}", file.join("/"), path[1]));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn the_system_and_the_toolkits_are_each_used_in_their_own_place() {
    let mut faults = BTreeSet::new();
    for (file, source) in sources() {
        for (restricted, users) in RESTRICTED {
            let is_it = |import: &Import| (import.path.join("::") + "::").starts_with(&format!("{restricted}::"));
            if !users.contains(&file[0].as_str()) && source.imports.iter().any(is_it) {
                faults.insert(format!("{} uses {restricted}", file.join("/")));
            }
        }
        for call in FILE_SYSTEM_CALLS {
            if file[0] != "platform" && source.code.contains(call) {
                faults.insert(format!("{} calls {call}", file.join("/")));
            }
        }
    }
    assert!(faults.is_empty(), "{faults:#?}");
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let sources = sources();
    let mut graph = BTreeMap::new();
    for (file, source) in &sources {
        let used = source.imports.iter().filter(|import| !import.is_reexport);
        let targets = used.filter_map(|import| defining_file(&sources, &import.path)).filter(|target| *target != file);
        graph.insert(file, targets.collect::<BTreeSet<_>>());
    }
    let mut circles = BTreeSet::new();
    for start in graph.keys() {
        let circle = circle_from(&graph, start);
        if !circle.is_empty() && circle.iter().min() == Some(start) {
            circles.insert(circle.iter().map(|file| file.join("/")).collect::<Vec<_>>().join(" → "));
        }
    }
    assert!(circles.is_empty(), "{circles:#?}");
}

#[test]
fn paths_are_found_in_nested_lists_and_in_expressions() {
    let code = "use super::{a::{B, C as D}, e}; pub use f::G; // crate::h\nfn i() { std::fs::read(\"crate::j\"); }";
    let imports = imports_in(&without_comments_and_strings(code), &["m".into(), "n".into()], &|name| name == "f");
    let found: Vec<_> = imports.iter().map(|import| (import.path.join("::"), import.is_reexport)).collect();
    let expected = ["crate::m::a::B", "crate::m::a::C", "crate::m::e", "crate::m::n::f::G", "std::fs::read"];
    assert_eq!(found, expected.map(|path| (path.to_owned(), path.ends_with('G'))));
}

/// The shortest way from `start` back to itself, or nothing. The search is breadth-first.
fn circle_from<'a>(
    graph: &BTreeMap<&'a ModulePath, BTreeSet<&'a ModulePath>>,
    start: &'a ModulePath,
) -> Vec<&'a ModulePath> {
    let (mut ways, mut seen) = (std::collections::VecDeque::from([vec![start]]), BTreeSet::new());
    while let Some(way) = ways.pop_front() {
        for &next in &graph[way[way.len() - 1]] {
            if next == start {
                return way;
            }
            if seen.insert(next) {
                ways.push_back([&way[..], &[next]].concat());
            }
        }
    }
    Vec::new()
}

/// The file that holds the item at `path`, after any re-exports.
fn defining_file<'a>(sources: &'a BTreeMap<ModulePath, Source>, path: &[String]) -> Option<&'a ModulePath> {
    let path = path.strip_prefix(&["crate".to_owned()])?;
    let (file, source) = (1..=path.len()).rev().find_map(|length| sources.get_key_value(&path[..length]))?;
    let passed_on = source.imports.iter().find(|import| import.path.last() == path.get(file.len()));
    match passed_on {
        Some(import) if !import.path[1..].starts_with(file) || import.path.len() > file.len() + 2 => {
            defining_file(sources, &import.path)
        }
        _ => Some(file),
    }
}

/// Every file of every top-level module, by its module's path. Tests may import anything, and are left out.
fn sources() -> BTreeMap<ModulePath, Source> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("src");
    let (mut folders, mut texts) = (vec![root.clone()], BTreeMap::new());
    while let Some(folder) = folders.pop() {
        for entry in fs::read_dir(folder).unwrap() {
            let path = entry.unwrap().path();
            let name = path.strip_prefix(&root).unwrap().with_extension("");
            let module: ModulePath =
                name.iter().map(|part| part.to_string_lossy().into()).filter(|part| part != "mod").collect();
            if module.last().is_some_and(|name| name.ends_with("tests")) || ["lib", "main"].contains(&&*module[0]) {
                continue;
            }
            if path.is_dir() {
                folders.push(path);
            } else if path.extension().is_some_and(|extension| extension == "rs") {
                texts.insert(module, fs::read_to_string(path).unwrap());
            }
        }
    }
    let mut sources = BTreeMap::new();
    for (module, text) in &texts {
        let code = without_comments_and_strings(text.split("#[cfg(test)]\nmod tests {").next().unwrap());
        let is_child = |name: &str| texts.contains_key(&[&module[..], &[name.to_owned()]].concat());
        sources.insert(module.clone(), Source { imports: imports_in(&code, module, &is_child), code });
    }
    sources
}

fn without_comments_and_strings(text: &str) -> String {
    let (mut code, mut rest) = (String::new(), text);
    while let Some(letter) = rest.chars().next() {
        let end_of =
            |ending: &str, from: usize| rest[from..].find(ending).map_or(rest.len(), |at| from + at + ending.len());
        let skipped = if rest.starts_with("//") {
            end_of("\n", 2)
        } else if rest.starts_with("r#\"") {
            end_of("\"#", 3)
        } else if rest.starts_with("r\"") && !code.ends_with(char::is_alphanumeric) {
            end_of("\"", 2)
        } else if rest.starts_with("'\"'") {
            3
        } else if letter == '"' {
            let mut end = 1;
            while rest.as_bytes()[end] != b'"' {
                end += if rest.as_bytes()[end] == b'\\' { 2 } else { 1 };
            }
            end + 1
        } else {
            0
        };
        code.push(if skipped > 0 { ' ' } else { letter });
        rest = &rest[skipped.max(letter.len_utf8())..];
    }
    code
}

/// Every path with two parts or more in the `code` of `module`, made absolute where it leads into the crate.
fn imports_in(code: &str, module: &[String], is_child: &dyn Fn(&str) -> bool) -> Vec<Import> {
    let is_in_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let (mut tokens, mut rest) = (Vec::new(), code.trim_start());
    while let Some(letter) = rest.chars().next() {
        let length = match letter {
            _ if is_in_word(letter) => rest.find(|it| !is_in_word(it)).unwrap_or(rest.len()),
            _ if rest.starts_with("::") => 2,
            _ => letter.len_utf8(),
        };
        tokens.push(&rest[..length]);
        rest = rest[length..].trim_start();
    }

    let (mut imports, mut at) = (Vec::new(), 0);
    while at < tokens.len() {
        if !tokens[at].starts_with(is_in_word) || tokens.get(at + 1) != Some(&"::") {
            at += 1;
            continue;
        }
        let is_reexport = matches!(tokens[..at], [.., "pub" | ")", "use"]);
        for path in read_tree(&tokens, &mut at) {
            let parents = path.iter().take_while(|part| **part == "super").count();
            let mut absolute = Vec::new();
            if parents > 0 || path[0] == "self" || is_child(path[0]) {
                absolute = [&["crate".to_owned()], &module[..module.len() - parents]].concat();
            }
            absolute.extend(path[parents..].iter().filter(|part| **part != "self").map(|&part| part.to_owned()));
            imports.push(Import { path: absolute, is_reexport });
        }
    }
    imports
}

/// Reads `a::{b, c::d}` as `a::b` and `a::c::d`, and leaves `at` after it.
fn read_tree<'a>(tokens: &[&'a str], at: &mut usize) -> Vec<Vec<&'a str>> {
    let first = tokens[*at];
    *at += 1;
    if first == "{" {
        let mut paths = Vec::new();
        while tokens[*at] != "}" {
            match tokens[*at] {
                "," => *at += 1,
                "as" => *at += 2,
                _ => paths.extend(read_tree(tokens, at)),
            }
        }
        *at += 1;
        return paths;
    }
    if tokens.get(*at) != Some(&"::") || tokens[*at + 1] == "<" {
        return vec![vec![first]];
    }
    *at += 1;
    read_tree(tokens, at).into_iter().map(|rest| [&[first], &rest[..]].concat()).collect()
}
