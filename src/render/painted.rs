//! Text that is laid out, and how each run of it looks. Each front end shows that in its own way.

use anstyle::Style;

#[derive(Default)]
pub struct Painted {
    text: String,
    /// Where each look starts. Before the first, the text is plain.
    looks: Vec<(usize, Style)>,
}

impl Painted {
    pub fn new(look: Style, text: &str) -> Self {
        let mut painted = Self::default();
        painted.paint(look);
        painted.push_str(text);
        painted
    }

    /// Without its looks.
    pub fn as_str(&self) -> &str {
        &self.text
    }

    /// The longest runs that have one look each.
    pub fn runs(&self) -> impl Iterator<Item = (Style, &str)> {
        let starts = [(0, Style::new())].into_iter().chain(self.looks.iter().copied());
        let ends = self.looks.iter().map(|&(start, _)| start).chain([self.text.len()]);
        let runs = starts.zip(ends).map(|((start, look), end)| (look, &self.text[start..end]));
        runs.filter(|(_, run)| !run.is_empty())
    }

    /// For a terminal. What is plain gets no escape sequence.
    pub fn into_ansi(self) -> String {
        if self.looks.is_empty() {
            return self.text;
        }
        self.runs().map(|(look, run)| format!("{look}{run}{look:#}")).collect()
    }

    /// Gives this look to all that is pushed from now on.
    pub fn paint(&mut self, look: Style) {
        self.looks.pop_if(|(start, _)| *start == self.text.len());
        if self.looks.last().map_or(Style::new(), |&(_, last)| last) != look {
            self.looks.push((self.text.len(), look));
        }
    }

    pub fn push(&mut self, c: char) {
        self.text.push(c);
    }

    pub fn push_str(&mut self, text: &str) {
        self.text.push_str(text);
    }

    /// What is pushed after it is plain.
    pub fn append(&mut self, other: &Self) {
        for (look, run) in other.runs() {
            self.paint(look);
            self.push_str(run);
        }
        self.paint(Style::new());
    }

    /// Drops the last characters, as long as they are `unwanted`. What is pushed next is plain.
    pub fn trim_end(&mut self, unwanted: impl Fn(char) -> bool) {
        let end = self.text.trim_end_matches(unwanted).len();
        self.text.truncate(end);
        self.looks.truncate(self.looks.partition_point(|&(start, _)| start < end));
        self.paint(Style::new());
    }

    /// Spaces at the end of a line are dropped, and no look goes on into the next.
    pub fn end_line(&mut self) {
        self.trim_end(|c| c == ' ');
        self.push('\n');
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PLAIN: Style = Style::new();
    const BOLD: Style = Style::new().bold();
    const DIM: Style = Style::new().dimmed();

    fn painted(runs: &[(Style, &str)]) -> Painted {
        let mut painted = Painted::default();
        for &(look, run) in runs {
            painted.append(&Painted::new(look, run));
        }
        painted
    }

    #[test]
    fn neighbours_that_look_alike_are_one_run() {
        let text = painted(&[(BOLD, "a"), (DIM, ""), (BOLD, "b"), (PLAIN, "c"), (DIM, "d")]);
        assert_eq!(Vec::from_iter(text.runs()), [(BOLD, "ab"), (PLAIN, "c"), (DIM, "d")]);
    }

    #[test]
    fn a_line_ends_without_its_spaces_or_its_look() {
        let mut text = painted(&[(BOLD, "a "), (DIM, " "), (BOLD, " ")]);
        text.end_line();
        assert_eq!(text.into_ansi(), "\x1b[1ma\x1b[0m\n");
    }
}
