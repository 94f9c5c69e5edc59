//! Enters one closure after another by its [template](crate::eval::template).
//!
//! The loop has its own copy of the machine's state, which the compiler can keep in registers.
//! Each step gives `None` if it cannot get through. It has then changed nothing that is in use,
//! and the instructions take over from the same value.

use super::Machine;
use crate::eval::address::Address;
use crate::eval::fast_path::FastPath;
use crate::eval::heap;
use crate::eval::template::{ARGUMENTS, Demand, FIELDS, Kind, Slot, Slots, Template};
use crate::eval::value::Value;

impl Machine<'_> {
    /// Gives the first value that has to be entered by instructions.
    #[inline(always)]
    pub(super) fn instantiate(&mut self, value: Value) -> Value {
        let template = || &self.templates[self.heap.header(value).0 as usize];
        if value.is_pointer() && template().serves(value) {
            self.instantiate_all(value)
        } else {
            value
        }
    }

    #[inline(never)]
    fn instantiate_all(&mut self, mut value: Value) -> Value {
        let ((heap, heap_top), (stack, stack_top)) = (self.heap.cells.lend(), self.stack.lend());
        let mut run = Run {
            templates: &self.templates,
            slots: &mut self.slots,
            heap,
            heap_top: *heap_top as u32,
            stack,
            stack_top: *stack_top as u32,
            fuel: self.fuel,
        };
        while value.is_pointer()
            && run.fuel > 0
            && let Some(next) = run.enter(value)
        {
            value = next;
        }
        (*heap_top, *stack_top) = (run.heap_top as usize, run.stack_top as usize);
        self.steps += self.fuel.abs_diff(run.fuel) as u64;
        self.fuel = run.fuel;
        value
    }
}

struct Run<'m> {
    templates: &'m [Template],
    slots: &'m mut Slots,
    heap: &'m mut [Value],
    /// The tops are narrow, so that adding to one needs no check for overflow.
    heap_top: u32,
    stack: &'m mut [Value],
    stack_top: u32,
    /// Here it pays for β steps alone.
    fuel: isize,
}

#[inline(always)]
fn window<const N: usize>(cells: &mut [Value], first: u32) -> Option<&mut [Value; N]> {
    cells.get_mut(first as usize..first as usize + N)?.first_chunk_mut()
}

impl<'m> Run<'m> {
    #[inline(always)]
    fn enter(&mut self, object: Value) -> Option<Value> {
        let [header, fields @ ..]: &[Value; 1 + FIELDS] = window(self.heap, object.index() as u32)?;
        let template = self.templates.get(header.address().0 as usize)?;
        let next = if template.is_direct && template.serves(object) {
            self.direct(template, object)?
        } else if template.serves(object) {
            for (position, field) in fields.iter().enumerate() {
                self.slots[Slot::field(position)] = field.shared_if(object.is_shared());
            }
            self.through_slots(template)?
        } else {
            return (header.address() == Address::INDIRECTION).then(|| fields[0].shared());
        };
        heap::spend(self.heap, object);
        Some(next)
    }

    /// A tuple or an application, whose fields go straight to the stack.
    #[inline(always)]
    fn direct(&mut self, template: &Template, object: Value) -> Option<Value> {
        let [_, fields @ ..]: &[Value; 1 + FIELDS] = window(self.heap, object.index() as u32)?;
        let field = |slot: Slot| slot.among(fields).shared_if(object.is_shared());
        let (cells, next);
        if template.kind == Kind::Function {
            cells = window(self.stack, self.stack_top - 1)?;
            next = Some(cells[0]).filter(|it| !it.is_code())?;
            FastPath::DirectTuple.note();
            self.stack_top -= 1;
            self.fuel -= 1;
        } else {
            cells = window(self.stack, self.stack_top)?;
            next = field(template.entered);
            FastPath::DirectApplication.note();
        }
        // With a constant to add, the next step need not wait for the template to be read.
        if template.pushed.len == 1 {
            cells[0] = field(template.pushed.slots[0]);
            self.stack_top += 1;
        } else {
            template.pushed.write(cells, field);
            self.stack_top += u32::from(template.pushed.len);
        }
        Some(next)
    }

    #[inline(always)]
    fn through_slots(&mut self, mut template: &'m Template) -> Option<Value> {
        let cells: &mut [Value; ARGUMENTS + FIELDS] =
            window(self.stack, self.stack_top.wrapping_sub(ARGUMENTS as u32))?;
        loop {
            for position in (0..ARGUMENTS).take_while(|&it| it < template.arity.into()) {
                let argument = Some(cells[ARGUMENTS - 1 - position]).filter(|it| !it.is_code())?;
                self.slots[Slot::argument(position)] =
                    argument.shared_if(template.shares[position]);
            }
            let Some(first) = template.test else { break };
            let [no, yes, waits] = self.templates.get(first as usize..)?.first_chunk()?;
            template = match self.slots[template.entered] {
                Value::FALSE => no,
                Value::TRUE => yes,
                _ => waits,
            };
            if template.kind == Kind::Missing {
                return None;
            }
            FastPath::TemplateTest.note();
        }

        self.slots[Slot::CONSTANT] = template.constant;
        if let Some(first) = template.in_place
            && let function = self.slots[template.entered]
            && function.is_pointer()
            && let header = self.heap.get(function.index())?.address()
            && let Some(demand) = self.templates.get(header.0 as usize)?.demand
        {
            let [bare, under_frame] = self.templates.get(first as usize..)?.first_chunk()?;
            (template, self.slots[Slot::CONSTANT]) = match demand {
                Demand::Identity => (bare, bare.constant),
                Demand::Test(at) => (under_frame, Value::code(at)),
            };
            FastPath::TemplateInPlace.note();
        }

        if template.fields.len > 0 {
            let [header, fields @ ..]: &mut [Value; 1 + FIELDS] = window(self.heap, self.heap_top)?;
            *header = Value::code(template.header);
            template.fields.write(fields, |it| self.slots[it]);
            let object = Value::unique(self.heap_top as usize);
            self.slots[Slot::OBJECT] = object.shared_if(template.shares_object);
            self.heap_top += 1 + u32::from(template.fields.len);
        }
        let arity = usize::from(template.arity).min(ARGUMENTS);
        let pushed = cells[ARGUMENTS - arity..].first_chunk_mut().expect("the window is that long");
        template.pushed.write(pushed, |it| self.slots[it]);
        self.stack_top = self.stack_top + u32::from(template.pushed.len) - arity as u32;
        self.fuel -= isize::from(template.steps);
        FastPath::Template.note();
        Some(self.slots[template.entered])
    }
}
