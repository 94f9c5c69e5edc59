//! Makes templates, by running code on slots in place of values.

use super::slot::{FIELDS, Slot};
use super::{Demand, Kind, Template};
use crate::base::guard;
use crate::eval::address::Address;
use crate::eval::code::{Code, Op};
use crate::eval::registers::{self, Register, Registers};
use crate::eval::value::{self, Value};

/// Each fork copies what follows it, so they are only nested so deep.
const MOST_FORKS: u32 = 2;

/// One for each address, and after those the ones that they fork into.
pub fn templates(code: &Code) -> Vec<Template> {
    let count = code.next_address().0;
    let mut all = vec![Template::MISSING; count as usize];
    for header in (0..count).map(Address) {
        guard::tick();
        if let Some(template) = template(code, header, &mut all) {
            all[header.0 as usize] = template;
        }
    }
    all
}

fn template(code: &Code, header: Address, all: &mut Vec<Template>) -> Option<Template> {
    let (kind, captures, start) = match code[header] {
        Op::Lam { captures, .. } => (Kind::Function, captures, header),
        Op::Thunk { captures, body } => (Kind::Thunk, captures, body),
        _ => return None,
    };
    if captures.len() as usize > FIELDS {
        return None;
    }
    let mut trace = Trace {
        code,
        sofar: Template { kind, ..Template::MISSING },
        slots: [Slot::NOTHING; registers::COUNT],
        has_constant: false,
        is_in_argument: false,
        forks: 0,
    };
    for (position, register) in captures.iter().enumerate() {
        trace.bind(register, Slot::field(position));
    }
    let template = trace.from(start, all)?;
    Some(Template { is_direct: is_direct(&template), demand: demand(code, header), ..template })
}

fn is_direct(it: &Template) -> bool {
    let is_tuple = it.arity == 1 && it.entered == Slot::argument(0) && it.kind == Kind::Function;
    let is_application = it.arity == 0 && it.entered.is_field();
    (is_tuple || is_application)
        && it.test.is_none()
        && it.pushed.slots[..it.pushed.len.into()].iter().all(|it| it.is_field())
}

fn demand(code: &Code, header: Address) -> Option<Demand> {
    let Op::Lam { parameter, captures: Registers::NONE, body, .. } = code[header] else {
        return None;
    };
    match code[body] {
        Op::Enter(register) if register == parameter.register => Some(Demand::Identity),
        _ => code.first_test(header).map(|(_, test)| Demand::Test(test)),
    }
}

/// Each step gives `None` if the template has no room for it.
#[derive(Clone)]
struct Trace<'c> {
    code: &'c Code,
    sofar: Template,
    /// By register.
    slots: [Slot; registers::COUNT],
    has_constant: bool,
    /// Whether the arguments on the stack are those of another function.
    is_in_argument: bool,
    forks: u32,
}

impl Trace<'_> {
    fn from(mut self, mut at: Address, all: &mut Vec<Template>) -> Option<Template> {
        let entered = loop {
            at = match self.code[at] {
                Op::Lam { parameter, body, .. }
                    if self.sofar.pushed.len == 0 && !self.is_in_argument =>
                {
                    let position = usize::from(self.sofar.arity);
                    *self.sofar.shares.get_mut(position)? = parameter.shared;
                    self.bind(parameter.register, Slot::argument(position));
                    self.sofar.arity += 1;
                    self.sofar.steps += 1;
                    body
                }
                Op::If { condition, live, then, otherwise } => {
                    return self.test((at, condition, live), [otherwise, then], all);
                }
                Op::Call { saved, next, .. } => self.frame(saved, at).and(Some(next))?,
                Op::Enter(register) => break self.slot(register),
                Op::EnterConstant(value) => break self.constant(value)?,
                Op::Apply { function, argument } => {
                    self.push(self.slot(argument))?;
                    break self.slot(function);
                }
                Op::ApplyToClosure { function, header, captures } => {
                    self.sofar.in_place = self.in_place(header, all);
                    let object = self.object(header, captures)?;
                    self.push(object)?;
                    break self.slot(function);
                }
                Op::Push { from, next } => self.push(self.slot(from)).and(Some(next))?,
                Op::PushConstant { value, next } => {
                    let constant = self.constant(value)?;
                    self.push(constant).and(Some(next))?
                }
                Op::PushClosure { header, captures, next } => {
                    let object = self.object(header, captures)?;
                    self.push(object).and(Some(next))?
                }
                Op::Close { header, captures, into, next } => {
                    let object = self.object(header, captures)?;
                    self.bind(into.register, object);
                    self.sofar.shares_object = into.shared;
                    next
                }
                _ => return None,
            };
        };
        Some(Template { entered, ..self.sofar })
    }

    /// The `if` at an address, with its condition and what its frame saves.
    fn test(
        &self,
        (at, condition, live): (Address, Register, Registers),
        branches: [Address; 2],
        all: &mut Vec<Template>,
    ) -> Option<Template> {
        let (entered, mut waiting) = (self.slot(condition), self.fork()?);
        if entered == Slot::OBJECT {
            return None;
        }
        let [no, yes] = branches.map(|it| waiting.clone().from(it, all));
        waiting.sofar.entered = entered;
        let waits = waiting.frame(live, at).and(Some(waiting.sofar));
        let first = added([no, yes, waits].map(|it| it.unwrap_or(Template::MISSING)), all);
        Some(Template { test: Some(first), entered, ..self.sofar })
    }

    /// For a function that is about to be applied to a closure with this header.
    fn in_place(&self, header: Address, all: &mut Vec<Template>) -> Option<u32> {
        let Op::Thunk { body, .. } = self.code[header] else { return None };
        // The machine takes no fork after this one, and looks at the function before it allocates.
        let mut bare = Self { is_in_argument: true, forks: MOST_FORKS, ..self.fork()? };
        if bare.sofar.fields.len > 0 {
            return None;
        }
        bare.sofar.steps += 1;
        let mut under_frame = bare.clone();
        // The machine puts in the frame of the function's own `if`.
        under_frame.frame(Registers::NONE, Address::HALT)?;
        let both = [bare.from(body, all)?, under_frame.from(body, all)?];
        Some(added(both, all))
    }

    fn fork(&self) -> Option<Self> {
        (self.forks < MOST_FORKS).then(|| Self { forks: self.forks + 1, ..self.clone() })
    }

    fn slot(&self, register: Register) -> Slot {
        self.slots[usize::from(register.0)]
    }

    fn bind(&mut self, register: Register, slot: Slot) {
        self.slots[usize::from(register.0)] = slot;
    }

    fn push(&mut self, slot: Slot) -> Option<()> {
        self.sofar.pushed.add(slot)
    }

    fn frame(&mut self, saved: Registers, at: Address) -> Option<()> {
        saved.iter().try_for_each(|it| self.push(self.slot(it)))?;
        let top = self.constant(Value::code(at))?;
        self.push(top)
    }

    fn constant(&mut self, value: Value) -> Option<Slot> {
        self.sofar.constant = value;
        (!std::mem::replace(&mut self.has_constant, true)).then_some(Slot::CONSTANT)
    }

    fn object(&mut self, header: Address, captures: Registers) -> Option<Slot> {
        if self.sofar.fields.len > 0 {
            return None;
        }
        for register in captures.iter() {
            self.sofar.fields.add(self.slot(register))?;
        }
        self.sofar.fields.len = self.sofar.fields.len.max(1);
        self.sofar.header = header;
        Some(Slot::OBJECT)
    }
}

/// The position of the first.
fn added<const N: usize>(templates: [Template; N], all: &mut Vec<Template>) -> u32 {
    all.extend(templates);
    value::payload(all.len() - N)
}
