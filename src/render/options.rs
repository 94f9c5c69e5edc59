//! How output is to look.

#[derive(Clone, Copy)]
pub struct Options {
    pub width: usize,
    pub ascii: bool,
    pub colour: bool,
    /// Whether long terms and lists are cut short.
    pub elide: bool,
    /// Whether it is for a transcript, which has no timings, and a digest of what is cut short.
    pub recorded: bool,
}

impl Options {
    /// A width at which no line is broken, and whose count in bytes does not overflow.
    pub const UNBOUNDED: usize = usize::MAX / 8;

    /// For output that is not to a terminal.
    pub const PLAIN: Self =
        Self { width: 80, ascii: false, colour: false, elide: false, recorded: false };
}
