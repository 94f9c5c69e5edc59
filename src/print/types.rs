//! Types as text, with aliases folded back.

use rustc_hash::FxHashMap;

use super::Printer;
use crate::base::{Limit, Name, guard};
use crate::calculus::{Arrow, PartialType, TypeKind, TypeVar};
use crate::print::text::Cue;
use crate::print::{Style, Text};
use crate::program::{Alias, Scope};
use crate::syntax::spelling::superscript;

impl Printer<'_> {
    pub fn partial(&mut self, ty: &PartialType) -> Text {
        self.write_type(ty, true)
    }

    /// The type with no alias at its root, as in the definition of one.
    pub fn unfolded(&mut self, ty: &PartialType) -> Text {
        self.write_type(ty, false)
    }

    fn write_type(&mut self, ty: &PartialType, fold_root: bool) -> Text {
        guard::within(Limit::Nodes, ty.size().into());
        let names: FxHashMap<_, _> =
            ty.free_variables().into_iter().map(|it| (it, self.type_variable(it))).collect();
        let owners = names.iter().map(|(&alpha, &name)| (name, alpha)).collect();
        let mut writer = Writer { scope: self.scope, names, owners, text: Text::default() };
        let form = if fold_root { writer.form(ty) } else { plain_form(ty) };
        writer.write(form, Tightness::Loose);
        Text::styled(Style::Code, writer.text)
    }
}

/// How tightly a form holds together, or a place needs it to.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Tightness {
    Loose,
    Product,
    Modal,
    Atom,
}

/// What a node is printed as. No part has a loose index.
enum Form {
    Variable(TypeVar),
    /// Boolⁿ
    Booleans(usize),
    Alias(Name, Vec<PartialType>),
    Para(u32, PartialType),
    SomePara(PartialType),
    Tensor(PartialType, PartialType),
    Arrow(Option<Arrow>, PartialType, PartialType),
    Forall(TypeVar, PartialType),
}

struct Writer<'a> {
    scope: &'a Scope,
    names: FxHashMap<TypeVar, Name>,
    /// The innermost variable that has each name.
    owners: FxHashMap<Name, TypeVar>,
    text: Text,
}

impl Writer<'_> {
    fn form(&self, ty: &PartialType) -> Form {
        // A data type goes only by the name that it was written with.
        let data = ty.declared().and_then(|id| self.scope.data_type(id));
        let declared = data.and_then(|it| self.scope.alias(it.alias.name));
        let aliases = declared.into_iter().chain(self.scope.aliases_like(ty));
        let mut visible = aliases.filter(|it| !self.owners.contains_key(&it.name));
        visible.find_map(|alias| folded(alias, ty)).unwrap_or_else(|| plain_form(ty))
    }

    fn ty(&mut self, ty: &PartialType, place: Tightness) {
        self.write(self.form(ty), place);
    }

    /// Every bracket is placed here.
    fn write(&mut self, form: Form, place: Tightness) {
        guard::tick();
        let tightness = match &form {
            Form::Variable(_) | Form::Booleans(1) => Tightness::Atom,
            Form::Alias(_, arguments) if arguments.is_empty() => Tightness::Atom,
            Form::Booleans(_) | Form::Para(..) | Form::SomePara(_) => Tightness::Modal,
            Form::Alias(..) | Form::Tensor(..) => Tightness::Product,
            Form::Arrow(..) | Form::Forall(..) => Tightness::Loose,
        };
        if tightness < place {
            self.text.cue(Cue::Open(1));
            self.text.push("(");
            self.inside(form);
            self.text.push(")");
            self.text.cue(Cue::Close);
        } else {
            self.inside(form);
        }
    }

    fn inside(&mut self, form: Form) {
        match form {
            Form::Variable(alpha) => self.text.push(self.names[&alpha].as_str()),
            Form::Booleans(n) => self.text.push(&format!("Bool{}", power(n))),
            Form::Alias(name, arguments) => {
                self.text.push(name.as_str());
                for argument in arguments {
                    self.text.push(" ");
                    self.ty(&argument, Tightness::Atom);
                }
            }
            Form::Para(n, a) => {
                self.text.push(&format!("§{}", power(n as usize)));
                self.ty(&a, Tightness::Modal);
            }
            Form::SomePara(a) => {
                self.text.push("§?");
                self.ty(&a, Tightness::Modal);
            }
            Form::Tensor(a, b) => {
                self.ty(&a, Tightness::Modal);
                self.text.push(" ⊗ ");
                self.ty(&b, Tightness::Product);
            }
            Form::Arrow(arrow, a, b) => {
                self.ty(&a, Tightness::Product);
                self.text.push(&format!(" {} ", arrow.map_or("→", Arrow::symbol)));
                self.ty(&b, Tightness::Loose);
            }
            Form::Forall(alpha, body) => self.quantified("∀", alpha, &body),
        }
    }

    fn quantified(&mut self, lead: &str, alpha: TypeVar, body: &PartialType) {
        let name = alpha.name().avoiding(|name| {
            let captured = self.owners.get(&name).is_some_and(|&owner| body.mentions(owner));
            captured || self.scope.alias(name).is_some()
        });
        self.names.insert(alpha, name);
        let hidden = self.owners.insert(name, alpha);
        self.text.push(&format!("{lead}{name}"));
        match self.form(body) {
            Form::Forall(next, body) => self.quantified(" ", next, &body),
            form => {
                self.text.push(". ");
                self.write(form, Tightness::Loose);
            }
        }
        match hidden {
            Some(owner) => self.owners.insert(name, owner),
            None => self.owners.remove(&name),
        };
    }
}

fn power(n: usize) -> String {
    if n == 1 { String::new() } else { superscript(n) }
}

fn plain_form(ty: &PartialType) -> Form {
    if let Some((a, b)) = ty.as_tensor() {
        return booleans(ty).map_or_else(|| Form::Tensor(a.clone(), b.clone()), Form::Booleans);
    }
    match ty.kind() {
        TypeKind::Bound(_) => unreachable!("each ∀ is opened before its body is printed"),
        TypeKind::Free(alpha) => Form::Variable(*alpha),
        TypeKind::Bool => Form::Booleans(1),
        TypeKind::Arrow(arrow, a, b) => Form::Arrow(*arrow, a.clone(), b.clone()),
        TypeKind::Para(n, a) => Form::Para(*n, a.clone()),
        TypeKind::SomePara(a) => Form::SomePara(a.clone()),
        TypeKind::Forall(hint, body) => {
            let alpha = TypeVar::fresh(*hint);
            Form::Forall(alpha, body.instantiate(&PartialType::var(alpha)))
        }
    }
}

/// n, if the type is Boolⁿ.
fn booleans(mut ty: &PartialType) -> Option<usize> {
    let is_bool = |ty: &PartialType| matches!(ty.kind(), TypeKind::Bool);
    let mut count = 1;
    while let Some((_, rest)) = ty.as_tensor().filter(|(first, _)| is_bool(first)) {
        guard::tick();
        (ty, count) = (rest, count + 1);
    }
    is_bool(ty).then_some(count)
}

fn folded(alias: &Alias, ty: &PartialType) -> Option<Form> {
    // An alias for `Bool` or for its own parameter would be seen everywhere.
    if alias.body.size() == 1 {
        return None;
    }
    let arguments = alias.arguments(ty)?.into_iter().collect::<Option<_>>()?;
    Some(Form::Alias(alias.name, arguments))
}
