//! The files of the library without its tests, and the file that each of their paths names.

use std::collections::BTreeMap;
use std::fmt;

use crate::facts::{Facts, Mention, ModulePath, TestCode};
use crate::sources::Sources;

pub const ROOT: &str = "src/lib.rs";

/// How many `use` items a name is followed through. Globs may refer to each other without end.
const MOST_HOPS: usize = 6;

pub struct Library {
    pub files: BTreeMap<String, Facts>,
    pub imports: Vec<Import>,
}

/// A path in one file that names another.
pub struct Import {
    pub from: String,
    pub line: usize,
    /// The file of the last module on the path.
    pub to: String,
    /// Where the item comes from, if `to` only passes it on. Otherwise `to` again.
    pub origin: String,
}

impl fmt::Display for Import {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}:{} imports {}", self.from, self.line, self.to)
    }
}

impl Library {
    /// Follows the `mod` items from the root.
    pub fn new(sources: &Sources) -> Self {
        let mut tree = ModuleTree::default();
        tree.add_file(sources, ROOT.into(), Vec::new());
        Self {
            imports: tree.imports(),
            files: tree.files,
        }
    }
}

struct Module {
    file: String,
    /// The way to it from the top of its file.
    within: ModulePath,
}

#[derive(Default)]
struct ModuleTree {
    modules: BTreeMap<ModulePath, Module>,
    files: BTreeMap<String, Facts>,
}

/// What a path leads to.
enum Target {
    Module(ModulePath),
    Item { module: ModulePath, name: String },
}

impl ModuleTree {
    fn add_file(&mut self, sources: &Sources, file: String, top: ModulePath) {
        let facts = Facts::of(&sources.parse(&file), TestCode::Skip);

        self.add_module(&file, &top, &[]);
        for declared in &facts.modules {
            if declared.is_inline {
                self.add_module(&file, &top, &declared.path);
            } else {
                let child = [&top[..], &declared.path].concat();
                self.add_file(sources, file_of(sources, &child), child);
            }
        }
        self.files.insert(file, facts);
    }

    fn add_module(&mut self, file: &str, top: &[String], within: &[String]) {
        let module = Module {
            file: file.into(),
            within: within.into(),
        };
        self.modules.insert([top, within].concat(), module);
    }

    fn mentions_in(&self, module: &ModulePath) -> impl Iterator<Item = &Mention> {
        let module = &self.modules[module];
        let mentions = self.files[&module.file].mentions.iter();
        mentions.filter(|mention| mention.within == module.within)
    }

    fn imports(&self) -> Vec<Import> {
        let mut imports = Vec::new();
        for (path, module) in &self.modules {
            for mention in self.mentions_in(path) {
                let Some(target) = self.resolve(path, &mention.segments, MOST_HOPS) else {
                    continue;
                };
                imports.push(Import {
                    from: module.file.clone(),
                    line: mention.line,
                    to: self.file_with(&target),
                    origin: self.file_with(&self.origin(target, MOST_HOPS)),
                });
            }
        }
        imports.retain(|import| import.from != import.to);
        imports
    }

    fn file_with(&self, target: &Target) -> String {
        let (Target::Module(module) | Target::Item { module, .. }) = target;
        self.modules[module].file.clone()
    }

    /// Walks down a path for as long as it names modules. Other crates and local items give `None`.
    fn resolve(&self, start: &ModulePath, segments: &[String], hops: usize) -> Option<Target> {
        let mut module = start.clone();
        for (index, name) in segments.iter().enumerate() {
            let child = [&module[..], std::slice::from_ref(name)].concat();
            match name.as_str() {
                "crate" => module.clear(),
                "self" => {}
                "super" => module.truncate(module.len().checked_sub(1)?),
                _ if self.modules.contains_key(&child) => module = child,
                _ if index == 0 => module = self.module_in_scope(start, name, hops)?,
                _ => {
                    let name = name.clone();
                    return Some(Target::Item { module, name });
                }
            }
        }
        Some(Target::Module(module))
    }

    /// The module that a `use` has brought into scope under this name.
    fn module_in_scope(&self, scope: &ModulePath, name: &str, hops: usize) -> Option<ModulePath> {
        let hops = hops.checked_sub(1)?;
        self.paths_bound_to(scope, name).find_map(|path| {
            match self.resolve(scope, &path, hops)? {
                Target::Module(module) => Some(module),
                Target::Item { .. } => None,
            }
        })
    }

    /// Follows an item through the `use` items that pass it on.
    fn origin(&self, target: Target, hops: usize) -> Target {
        if let Target::Item { module, name } = &target
            && hops > 0
            && let Some(path) = self.paths_bound_to(module, name).next()
            && let Some(source) = self.resolve(module, &path, hops)
        {
            return self.origin(source, hops - 1);
        }
        target
    }

    /// What a name may stand for by the `use` items of a module: by those that name it, then by globs.
    fn paths_bound_to(&self, scope: &ModulePath, name: &str) -> impl Iterator<Item = Vec<String>> {
        let mut named = Vec::new();
        let mut globbed = Vec::new();
        for mention in self.mentions_in(scope) {
            match mention.binds.as_deref() {
                Some("*") => globbed.push([&mention.segments[..], &[name.into()]].concat()),
                Some(bound) if bound == name => named.push(mention.segments.clone()),
                _ => {}
            }
        }
        named.into_iter().chain(globbed)
    }
}

fn file_of(sources: &Sources, module: &ModulePath) -> String {
    let stem = format!("src/{}", module.join("/"));
    [format!("{stem}.rs"), format!("{stem}/mod.rs")]
        .into_iter()
        .find(|file| sources.texts.contains_key(file))
        .unwrap_or_else(|| panic!("the module {stem} has no file"))
}
