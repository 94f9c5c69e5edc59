//! The definitions that programs name.

use std::rc::Rc;

use super::construction::Construction;
use super::data::DataType;
use super::function::Fun;
use super::tree::{Kind, Program};
use crate::base::Name;
use crate::base::chain::drop_link;
use crate::expr::Global;

/// A defined name.
#[derive(Clone)]
pub struct Def(Rc<Meaning>);

struct Meaning {
    global: Global,
    program: Option<Program>,
    role: Option<Role>,
}

/// What a definition is beside its term, unless it is a plain one.
enum Role {
    Constructor(Rc<DataType>, usize),
    Fun(Box<Fun>),
    /// That `fun`, made again at other types.
    Instance(Def),
    /// The program as it was written, and how it got its type if that was by rule.
    Rewritten(Box<(Program, Option<Construction>)>),
}

impl Def {
    /// A name that a proof has defined has no program.
    pub fn new(global: Global, program: Option<Program>) -> Self {
        Self(Rc::new(Meaning { global, program, role: None }))
    }

    pub fn constructor(global: Global, data: Rc<DataType>, position: usize) -> Self {
        Self(Rc::new(Meaning {
            global,
            program: None,
            role: Some(Role::Constructor(data, position)),
        }))
    }

    /// `program` is what the clauses have become, unless only their uses become anything.
    pub fn of_fun(global: Global, program: Option<Program>, fun: Fun) -> Self {
        Self(Rc::new(Meaning { global, program, role: Some(Role::Fun(fun.into())) }))
    }

    /// For a program that has got coercions, or copies of a `fun`.
    pub fn rewritten(
        global: Global,
        program: Program,
        written: Program,
        construction: Option<Construction>,
    ) -> Self {
        let role = Some(Role::Rewritten(Box::new((written, construction))));
        Self(Rc::new(Meaning { global, program: Some(program), role }))
    }

    pub fn as_instance_of(&self, original: Self) -> Self {
        let (global, program) = (self.global().clone(), self.program().cloned());
        Self(Rc::new(Meaning { global, program, role: Some(Role::Instance(original)) }))
    }

    pub fn name(&self) -> Name {
        self.global().definition().name()
    }

    pub fn global(&self) -> &Global {
        &self.0.global
    }

    /// With its coercions.
    pub fn program(&self) -> Option<&Program> {
        self.0.program.as_ref()
    }

    /// Before anything was put into it.
    pub fn as_written(&self) -> Option<&Program> {
        if let Some(Role::Rewritten(it)) = &self.0.role { Some(&it.0) } else { self.program() }
    }

    pub fn construction(&self) -> Option<&Construction> {
        match self.0.role.as_ref()? {
            Role::Fun(fun) => fun.construction.as_ref(),
            Role::Rewritten(it) => it.1.as_ref(),
            Role::Constructor(..) | Role::Instance(_) => None,
        }
    }

    pub fn as_constructor(&self) -> Option<(&Rc<DataType>, usize)> {
        if let Role::Constructor(data, position) = self.0.role.as_ref()? {
            Some((data, *position))
        } else {
            None
        }
    }

    pub fn fun(&self) -> Option<&Fun> {
        if let Role::Fun(fun) = self.0.role.as_ref()? { Some(fun) } else { None }
    }

    /// The `fun` that it is an instance of.
    pub fn original(&self) -> Option<&Self> {
        if let Role::Instance(original) = self.0.role.as_ref()? { Some(original) } else { None }
    }
}

impl Program {
    /// The clauses, if it is a name that `fun` has defined.
    pub fn as_fun(&self) -> Option<&Fun> {
        if let Kind::Def(def) = self.kind() { def.fun() } else { None }
    }
}

impl PartialEq for Def {
    fn eq(&self, other: &Self) -> bool {
        self.global().definition() == other.global().definition()
    }
}

impl Drop for Meaning {
    fn drop(&mut self) {
        drop_link((self.program.take(), self.role.take()));
    }
}
