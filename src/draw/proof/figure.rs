//! One tree of inference bars, with a place for everything in it.

use std::rc::Rc;

use super::Step;
use super::medium::Medium;
use super::sequent::Block;
use crate::draw::contour::{Contour, Span};
use crate::draw::notation::columns::{elide, printable};

/// Every position is relative to the middle of the conclusion.
pub struct Figure {
    /// The position of its root among all the nodes, in preorder.
    pub node: usize,
    /// Empty when there is room for no more than the name of the sub-derivation.
    pub conclusion: Rc<Block>,
    pub above: Above,
}

pub enum Above {
    Bar(Bar),
    /// The sub-derivation with this number, which is drawn apart.
    Piece(usize),
    /// What the caller left out.
    Dots,
}

pub struct Bar {
    pub span: Span,
    pub label: Rc<Label>,
    pub premises: Vec<(f64, Figure)>,
}

/// What stands at the right of a bar.
pub struct Label {
    pub text: String,
    pub width: f64,
    /// Whether it names an open goal, not a rule.
    pub open: bool,
}

impl Label {
    /// `None` for a step that has no bar.
    pub fn of(step: &Step, medium: &Medium) -> Option<Label> {
        let (text, open) = match step {
            Step::Rule { name, .. } => (format!("({})", elide(&printable(name), 16, "...")), false),
            Step::Open { goal } => (format!("goal {goal}"), true),
            Step::Folded => return None,
        };
        Some(Label { width: (medium.measure)(&text), text, open })
    }
}

/// A figure with its outline.
pub struct Shaped {
    pub figure: Figure,
    pub contour: Contour,
}

/// Something to draw. Its row, that of its foot, counts up from the foot of the figure.
pub enum Mark<'a> {
    Line(&'a str),
    Bar(&'a Bar),
    Piece(usize),
    Dots,
    /// The place of a node's whole conclusion, after its lines.
    Conclusion(&'a Figure),
}

/// The room kept for the name of a piece, whose number is not known until the figure is settled.
fn name_span(medium: &Medium) -> Span {
    Span::centred((medium.measure)("D00"))
}

impl Shaped {
    /// A conclusion with a name or dots above it.
    pub fn stub(node: usize, conclusion: Rc<Block>, above: Above, medium: &Medium) -> Shaped {
        let mut contour = Contour::default();
        // As wide as the conclusion, which would else slip under a neighbour's bar and seem to be its.
        let span = name_span(medium).union(Span::centred(conclusion.width));
        contour.push(span, medium.rows_per_line);
        Shaped::conclude(Figure { node, conclusion, above }, contour, medium)
    }

    /// A conclusion centred under the conclusions of its premises.
    pub fn inference(
        node: usize,
        conclusion: Rc<Block>,
        label: Rc<Label>,
        shaped: Vec<Shaped>,
        medium: &Medium,
    ) -> Shaped {
        let mut contour = Contour::default();
        let mut premises = Vec::new();
        for mut premise in shaped {
            if !medium.interlocks {
                premise.contour.square_off();
            }
            premises.push((contour.join(premise.contour, medium.gap), premise.figure));
        }
        let feet = premises.iter().map(|(x, premise)| premise.foot(medium).moved(*x));
        let feet = feet.reduce(Span::union).unwrap_or_default();
        let shift = -feet.middle().floor();
        contour.shift(shift);
        premises.iter_mut().for_each(|(x, _)| *x += shift);

        let span = feet.moved(shift).union(Span::centred(conclusion.width));
        let right = span.right + (medium.measure)(" ") + label.width;
        contour.push(Span { right, ..span }, 1);
        let above = Above::Bar(Bar { span, label, premises });
        Shaped::conclude(Figure { node, conclusion, above }, contour, medium)
    }

    fn conclude(figure: Figure, mut contour: Contour, medium: &Medium) -> Shaped {
        contour.push(figure.foot(medium), figure.conclusion.lines.len() * medium.rows_per_line);
        Shaped { figure, contour }
    }

    pub fn fits(&self, width: f64, height: usize) -> bool {
        self.contour.height() <= height && self.contour.extent().width() <= width
    }
}

impl Figure {
    fn foot(&self, medium: &Medium) -> Span {
        if self.conclusion.lines.is_empty() {
            name_span(medium)
        } else {
            Span::centred(self.conclusion.width)
        }
    }

    /// Draws each mark at its middle and row. The marks of any one row come from left to right.
    pub fn paint(
        &self,
        x: f64,
        row: usize,
        medium: &Medium,
        draw: &mut impl FnMut(f64, usize, Mark),
    ) {
        let lines = &self.conclusion.lines;
        for (index, line) in lines.iter().enumerate() {
            draw(x, row + (lines.len() - 1 - index) * medium.rows_per_line, Mark::Line(line));
        }
        draw(x, row, Mark::Conclusion(self));
        let row = row + lines.len() * medium.rows_per_line;
        match &self.above {
            Above::Piece(number) => draw(x, row, Mark::Piece(*number)),
            Above::Dots => draw(x, row, Mark::Dots),
            Above::Bar(bar) => {
                draw(x, row, Mark::Bar(bar));
                for (offset, premise) in &bar.premises {
                    premise.paint(x + offset, row + 1, medium, draw);
                }
            }
        }
    }
}
