//! A derivation in the terminal.

use super::Proof;
use super::figure::Mark;
use super::medium::Medium;
use super::split::{Piece, Splitter};
use crate::draw::contour::Span;
use crate::draw::notation::{columns, subscript};

const HEIGHT: usize = 40;
/// For a piece that is cut anyway, so that its side branches get their share of the screen.
const CUT_HEIGHT: usize = 22;
/// A lower stump would tell nothing.
const LEAST_CUT_HEIGHT: usize = 6;
/// The blank line and the heading that come with a piece.
const HEADING: usize = 2;

/// What stands over a piece that is drawn apart.
#[derive(Clone, Copy)]
pub enum Headings {
    Names,
    /// With the `:go` that reaches it, for a derivation that is drawn from where the user is.
    Moves,
}

impl Proof {
    /// The derivation in at most `width` columns and about 40 lines, its conclusion last.
    ///
    /// What does not fit in place is named and drawn above.
    pub fn bars(&self, width: usize, ascii: bool, headings: Headings) -> String {
        let mut medium = Medium { ascii, longest: width.saturating_mul(2), ..Medium::grid(width) };
        let mut splitter = Splitter::new(self, medium);
        if !splitter.next_is_whole(HEIGHT) {
            medium.brief = true;
            splitter = Splitter::new(self, medium);
        }
        let pieces = screenful(&mut splitter);
        let mut lines = Vec::new();
        for piece in pieces.iter().rev() {
            if let Some(number) = piece.number {
                lines.extend(match headings {
                    Headings::Names => vec![name(number, &medium)],
                    Headings::Moves => heading(number, &splitter.moves(piece), &medium),
                });
            }
            lines.extend(draw(piece, pieces.len(), &medium));
            lines.push(String::new());
        }
        lines.pop();
        let clipped: Vec<_> = lines.iter().map(|line| columns::clip(line, width)).collect();
        clipped.join("\n")
    }
}

fn screenful(splitter: &mut Splitter) -> Vec<Piece> {
    let (mut pieces, mut room) = (Vec::new(), HEIGHT);
    loop {
        let height = match splitter.next_is_whole(room) {
            true => room,
            false if room >= LEAST_CUT_HEIGHT => room.min(CUT_HEIGHT),
            false => return pieces,
        };
        match splitter.next_piece(height) {
            Some(piece) if pieces.is_empty() || piece.shaped.contour.height() <= room => {
                room = room.saturating_sub(piece.shaped.contour.height() + HEADING);
                pieces.push(piece);
            }
            _ => return pieces,
        }
    }
}

fn name(number: usize, medium: &Medium) -> String {
    format!("D{}", if medium.ascii { number.to_string() } else { subscript(number) })
}

fn heading(number: usize, moves: &[usize], medium: &Medium) -> Vec<String> {
    let moves: Vec<_> = moves.iter().map(usize::to_string).collect();
    let heading = format!("{} (:go {})", name(number, medium), moves.join(" "));
    columns::fill(&[&heading], medium.width, medium.measure)
}

/// The lines of `piece`, on a screen that holds the first `shown` pieces.
fn draw(piece: &Piece, shown: usize, medium: &Medium) -> Vec<String> {
    let mut rows = vec![String::new(); piece.shaped.contour.height()];
    let origin = -piece.shaped.contour.extent().left;
    piece.shaped.figure.paint(origin, 0, medium, &mut |x, row, mark| {
        let centred = |text: String| (Span::centred((medium.measure)(&text)).left, text);
        let (left, text) = match mark {
            Mark::Conclusion(_) => return,
            Mark::Line(line) => centred(line.into()),
            Mark::Piece(number) if number < shown => centred(name(number, medium)),
            Mark::Piece(_) | Mark::Dots => centred(medium.spell("⋮", ":").into()),
            Mark::Bar(bar) => {
                let dash = if bar.label.open {
                    medium.spell("┄", ".")
                } else {
                    medium.spell("─", "-")
                };
                let line = dash.repeat(bar.span.width() as usize);
                (bar.span.left, format!("{line} {}", bar.label.text))
            }
        };
        let padding = ((x + left) as usize).saturating_sub(columns::count(&rows[row]));
        rows[row].extend([" ".repeat(padding), text]);
    });
    rows.reverse();
    rows
}
