//! The ways in which the evaluator skips work, and what each needs in order to be right.
//!
//! The counts come from [`Uses`](super::uses::Uses). A debug build checks them as it runs:
//!
//! - before each instruction, every live register has been written since it was last dead, and
//!   no other is [read](super::registers::File);
//! - an object with one owner is [spent](super::heap::Heap::spend) by its use, and never met again.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FastPath {
    /// A nest of `if`s is looked up in a truth table. Each input must be live there, even one
    /// that only a dead branch names, and must hold a boolean.
    Table,
    /// Two look-ups in a row are one, which does not write the result of the first. That result
    /// must not be live after the second.
    FusedTables,
    /// A thunk is run and not updated. No variable that held it may be shared, nor any object
    /// that it was read out of.
    UnsharedThunk,
    /// The read-back counts the `f`s of a numeral without a thunk for each. That `f` must be a
    /// variable that it takes, and the numeral's `x` is shared if the thunk was.
    CountedNumeral,
    /// A numeral applies a function round after round with no frame. The function must be strict
    /// and only test booleans, so that F and T give all its results. What it captured is shared.
    TestInPlace,
    /// An argument is evaluated with no thunk. The function must start by testing it, so that all
    /// else that is live at that `if` is what the function captured.
    ArgumentInPlace,
    /// A `let` is evaluated with no thunk. Its variable must be strict in its body.
    EagerLet,
    /// The value of a `let` takes the place of its variable, which must occur at most once and
    /// under no λ. This alone is counted before there is code, which then confirms the one use.
    InlinedLet,
    /// A part of a pair, a list or a constructor is computed once, however often that is taken
    /// apart. It must mention none of the λs that it is moved out of.
    SharedPart,
    /// A small closure is run from its [template](super::template). If it is a thunk, it must have
    /// one owner.
    Template,
    /// A template goes on into a branch of an `if`, or pushes the frame that the `if` would.
    TemplateTest,
    /// A template runs the code of an argument, with no thunk. The function must capture nothing,
    /// and start by testing that argument or by giving it back.
    TemplateInPlace,
    /// The parts of a tuple go from its closure to the stack. They are shared if the tuple is.
    DirectTuple,
    /// So do the arguments of an application, from its thunk, which must have one owner.
    DirectApplication,
}

#[cfg(test)]
thread_local!(static TAKEN: std::cell::Cell<u32> = const { std::cell::Cell::new(0) });

impl FastPath {
    /// Lets a test know that it has got here.
    #[inline(always)]
    pub fn note(self) {
        #[cfg(test)]
        TAKEN.set(TAKEN.get() | 1 << self as u32);
    }

    /// Whether `work` takes this path, and what it gives.
    #[cfg(test)]
    pub fn is_taken_by<T>(self, work: impl FnOnce() -> T) -> (bool, T) {
        TAKEN.set(0);
        let result = work();
        (TAKEN.get() & 1 << self as u32 != 0, result)
    }
}
