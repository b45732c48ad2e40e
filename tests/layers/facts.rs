//! What one file says, as far as the rules care. Comments and strings say nothing.

use proc_macro2::{Ident, TokenStream, TokenTree};
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::visit::{self, Visit};
use syn::{Attribute, Expr, ImplItem, Item, Member, Pat, Token, UseTree};

/// The names from the crate's root, or from a file's top, down to a module.
pub type ModulePath = Vec<String>;

/// A word of the code.
pub struct Word {
    pub text: String,
    pub line: usize,
}

impl From<&Ident> for Word {
    fn from(ident: &Ident) -> Self {
        Self {
            text: ident.to_string(),
            line: ident.span().start().line,
        }
    }
}

/// A path in the code, or one leaf of a `use`.
pub struct Mention {
    /// The inline modules around it.
    pub within: ModulePath,
    pub segments: Vec<String>,
    /// The name that a `use` brings into scope, which is `*` for a glob.
    pub binds: Option<String>,
    pub line: usize,
}

/// A `mod` item.
pub struct Declaration {
    pub path: ModulePath,
    pub is_inline: bool,
}

#[derive(Default)]
pub struct Facts {
    pub modules: Vec<Declaration>,
    pub mentions: Vec<Mention>,
    /// Every identifier, and the suffix of every number.
    pub words: Vec<Word>,
    pub macros_called: Vec<Word>,
    pub methods_called: Vec<Word>,
    /// Fields after a dot or in a pattern.
    pub fields_read: Vec<Word>,
    /// The lines of bindings like `let (a, b) = (x, y)`.
    pub joined_bindings: Vec<usize>,
}

/// What to do with code under `#[cfg(test)]`.
#[derive(Clone, Copy, PartialEq)]
pub enum TestCode {
    Skip,
    Read,
}

impl Facts {
    pub fn of(file: &syn::File, test_code: TestCode) -> Self {
        let mut reader = Reader {
            facts: Facts::default(),
            within: Vec::new(),
            test_code,
        };
        if !reader.skips(&file.attrs) {
            reader.visit_file(file);
        }
        reader.facts
    }
}

struct Reader {
    facts: Facts,
    within: ModulePath,
    test_code: TestCode,
}

impl Reader {
    fn skips(&self, attributes: &[Attribute]) -> bool {
        self.test_code == TestCode::Skip && attributes.iter().any(is_for_tests)
    }

    fn mention(&mut self, path: &[&Ident], binds: Option<String>) {
        let Some(last) = path.last() else { return };
        self.facts.mentions.push(Mention {
            within: self.within.clone(),
            segments: path.iter().map(ToString::to_string).collect(),
            binds,
            line: last.span().start().line,
        });
    }

    /// A lone name is local, or came by a `use` that is counted.
    fn read_path(&mut self, path: &[&Ident]) {
        if path.len() > 1 {
            self.mention(path, None);
        }
    }

    fn read_use(&mut self, prefix: &[&Ident], tree: &UseTree) {
        match tree {
            UseTree::Path(step) => self.read_use(&[prefix, &[&step.ident]].concat(), &step.tree),
            UseTree::Name(leaf) => {
                let path = [prefix, &[&leaf.ident]].concat();
                let name = path.iter().rfind(|segment| **segment != "self");
                self.mention(&path, name.map(ToString::to_string));
            }
            UseTree::Rename(leaf) => {
                let path = [prefix, &[&leaf.ident]].concat();
                self.mention(&path, Some(leaf.rename.to_string()));
            }
            UseTree::Glob(_) => self.mention(prefix, Some("*".into())),
            UseTree::Group(group) => {
                for branch in &group.items {
                    self.read_use(prefix, branch);
                }
            }
        }
    }

    /// Reads the inside of a macro or an attribute, as Rust where it is Rust.
    fn read_tokens(&mut self, tokens: &TokenStream) {
        let arguments = Punctuated::<Expr, Token![,]>::parse_terminated;
        if let Ok(arguments) = arguments.parse2(tokens.clone()) {
            for argument in &arguments {
                self.visit_expr(argument);
            }
        } else if let Ok(statements) = syn::Block::parse_within.parse2(tokens.clone()) {
            for statement in &statements {
                self.visit_stmt(statement);
            }
        } else {
            self.read_loose_tokens(&Vec::from_iter(tokens.clone()));
        }
    }

    fn read_loose_tokens(&mut self, tokens: &[TokenTree]) {
        let mut path = Vec::new();
        for (index, token) in tokens.iter().enumerate() {
            let before = &tokens[..index];
            let after = &tokens[index + 1..];
            match token {
                TokenTree::Ident(ident) => {
                    if !ends_with(before, "::") {
                        self.read_path(&path);
                        path.clear();
                    }
                    path.push(ident);
                    self.read_loose_word(before, ident, after.first());
                }
                TokenTree::Group(group) => self.read_tokens(&group.stream()),
                TokenTree::Punct(_) | TokenTree::Literal(_) => {}
            }
        }
        self.read_path(&path);
    }

    fn read_loose_word(&mut self, before: &[TokenTree], word: &Ident, next: Option<&TokenTree>) {
        self.visit_ident(word);

        let is_member = ends_with(before, ".") && !ends_with(before, "..");
        let list = match next {
            Some(TokenTree::Group(_)) if is_member => &mut self.facts.methods_called,
            _ if is_member => &mut self.facts.fields_read,
            Some(TokenTree::Punct(mark)) if mark.as_char() == '!' => &mut self.facts.macros_called,
            _ => return,
        };
        list.push(word.into());
    }

    fn read_field(&mut self, member: &Member) {
        if let Member::Named(name) = member {
            self.facts.fields_read.push(name.into());
        }
    }

    fn read_binding(&mut self, pattern: &Pat, sign: &Token![=], value: &Expr) {
        if takes_apart(pattern) && is_tuple_or_array(value) {
            self.facts.joined_bindings.push(sign.span.start().line);
        }
    }
}

impl Visit<'_> for Reader {
    fn visit_item(&mut self, item: &Item) {
        if !self.skips(attributes_of(item)) {
            visit::visit_item(self, item);
        }
    }

    fn visit_impl_item(&mut self, item: &ImplItem) {
        if !matches!(item, ImplItem::Fn(function) if self.skips(&function.attrs)) {
            visit::visit_impl_item(self, item);
        }
    }

    fn visit_item_mod(&mut self, module: &syn::ItemMod) {
        self.within.push(module.ident.to_string());
        self.facts.modules.push(Declaration {
            path: self.within.clone(),
            is_inline: module.content.is_some(),
        });
        visit::visit_item_mod(self, module);
        self.within.pop();
    }

    fn visit_item_use(&mut self, item: &syn::ItemUse) {
        self.read_use(&[], &item.tree);
        visit::visit_item_use(self, item);
    }

    /// `pub(in crate::engine)` imports nothing.
    fn visit_visibility(&mut self, _: &syn::Visibility) {}

    fn visit_path(&mut self, path: &syn::Path) {
        let names: Vec<_> = path.segments.iter().map(|step| &step.ident).collect();
        self.read_path(&names);
        visit::visit_path(self, path);
    }

    fn visit_ident(&mut self, ident: &Ident) {
        self.facts.words.push(ident.into());
    }

    fn visit_lit(&mut self, literal: &syn::Lit) {
        if !literal.suffix().is_empty() {
            self.visit_ident(&Ident::new(literal.suffix(), literal.span()));
        }
    }

    fn visit_macro(&mut self, call: &syn::Macro) {
        if let Some(name) = call.path.segments.last() {
            self.facts.macros_called.push(Word::from(&name.ident));
        }
        self.visit_path(&call.path);
        self.read_tokens(&call.tokens);
    }

    fn visit_meta_list(&mut self, list: &syn::MetaList) {
        self.visit_path(&list.path);
        self.read_tokens(&list.tokens);
    }

    fn visit_expr_method_call(&mut self, call: &syn::ExprMethodCall) {
        self.facts.methods_called.push(Word::from(&call.method));
        visit::visit_expr_method_call(self, call);
    }

    fn visit_expr_field(&mut self, field: &syn::ExprField) {
        self.read_field(&field.member);
        visit::visit_expr_field(self, field);
    }

    fn visit_field_pat(&mut self, field: &syn::FieldPat) {
        self.read_field(&field.member);
        visit::visit_field_pat(self, field);
    }

    fn visit_local(&mut self, local: &syn::Local) {
        if let Some(init) = &local.init {
            self.read_binding(&local.pat, &init.eq_token, &init.expr);
        }
        visit::visit_local(self, local);
    }

    fn visit_expr_let(&mut self, test: &syn::ExprLet) {
        self.read_binding(&test.pat, &test.eq_token, &test.expr);
        visit::visit_expr_let(self, test);
    }

    fn visit_expr_assign(&mut self, assignment: &syn::ExprAssign) {
        if is_tuple_or_array(&assignment.left) && is_tuple_or_array(&assignment.right) {
            let line = assignment.eq_token.span.start().line;
            self.facts.joined_bindings.push(line);
        }
        visit::visit_expr_assign(self, assignment);
    }
}

fn is_for_tests(attribute: &Attribute) -> bool {
    let Ok(list) = attribute.meta.require_list() else {
        return false;
    };
    let condition = list.tokens.to_string().replace(' ', "");
    list.path.is_ident("cfg") && (condition == "test" || condition.starts_with("all(test,"))
}

fn attributes_of(item: &Item) -> &[Attribute] {
    match item {
        Item::Const(item) => &item.attrs,
        Item::Enum(item) => &item.attrs,
        Item::Fn(item) => &item.attrs,
        Item::Impl(item) => &item.attrs,
        Item::Macro(item) => &item.attrs,
        Item::Mod(item) => &item.attrs,
        Item::Static(item) => &item.attrs,
        Item::Struct(item) => &item.attrs,
        Item::Trait(item) => &item.attrs,
        Item::Type(item) => &item.attrs,
        Item::Use(item) => &item.attrs,
        _ => &[],
    }
}

/// Whether the last tokens are these punctuation marks.
fn ends_with(tokens: &[TokenTree], marks: &str) -> bool {
    let tail = &tokens[tokens.len().saturating_sub(marks.len())..];
    tail.iter().map(ToString::to_string).collect::<String>() == marks
}

fn takes_apart(pattern: &Pat) -> bool {
    match pattern {
        Pat::Type(typed) => takes_apart(&typed.pat),
        _ => matches!(pattern, Pat::Tuple(_) | Pat::Slice(_)),
    }
}

fn is_tuple_or_array(value: &Expr) -> bool {
    matches!(value, Expr::Tuple(_) | Expr::Array(_))
}
