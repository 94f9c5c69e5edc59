//! Classes, costs and clocks as text.

use super::page::Page;
use super::phrases::{dim, remark, strong};
use crate::base::diagnostic::{counted, grouped};
use crate::complexity::{Cost, Input, Series};
use crate::explore::view::Typed;
use crate::foreign::Timing;
use crate::print::Text;
use crate::program::Claims;
use crate::session::reply::{Class, Shared};

/// In columns.
const LONGEST_BAR: usize = 24;

impl Page {
    pub(super) fn class(&mut self, class: &Class, typed: &Typed) {
        let name = if matches!(class, Class::Pspace { .. }) { "PSPACE" } else { "P" };
        self.typed(strong(name) + ", at type ", typed, remark(format!("depth {}", typed.depth)));
        match class {
            Class::Sequential => self.comment("it has a sequential derivation at this type"),
            Class::FewCalls { bounds } => {
                self.first_rows(bounds, |page, bounds| {
                    for Claims { subject, calls, .. } in bounds {
                        let calls = calls.as_deref().unwrap_or_default();
                        page.comment(&format!("{subject} makes at most {calls} calls"));
                    }
                });
                self.comment("this is about its clauses, run by value: it rests on their sizes, and not on the kernel");
            }
            Class::Pspace { shared, cut_short } => {
                let place = |it: &Shared| (it.definition, it.conditional.to_string());
                let ifs: Vec<_> = shared.chunk_by(|a, b| place(a) == place(b)).collect();
                self.each(&ifs, |page, ifs| ifs.iter().for_each(|it| page.sharing(it)));
                if *cut_short {
                    self.comment(
                        "the search ended at its limit, so it may have missed a way to share less",
                    );
                }
                self.comment("no sequential derivation was found; it may be in P all the same");
            }
        }
    }

    /// The variables of one `if`.
    fn sharing(&mut self, variables: &[Shared]) {
        let Shared { definition, conditional, .. } = &variables[0];
        let place = definition.map_or("the term".into(), Text::from);
        let variables = variables.iter().map(|it| Text::from(it.variable) + " : " + &it.ty);
        self.hanging(6, Text::from("  ") + place + " has to share " + Text::join(variables, ", "));
        self.hanging(7, Text::from("    in ") + conditional);
    }

    pub(super) fn cost(&mut self, cost: &Cost) {
        let series = cost.series();
        let Some(longest) = series.iter().max_by_key(|it| it.figures.len()) else { return };
        let sizes = longest.figures.iter().map(|it| grouped(it.0));
        let mut columns = vec![aligned("n", sizes.collect(), "fit".to_owned())];
        for Series { name, figures, growth } in &series {
            let figure = |k| figures.get(k).map_or(String::new(), |it: &(_, u64)| grouped(it.1));
            let growth = growth.map_or("none".to_owned(), |it| it.to_string());
            columns.push(aligned(name, (0..longest.figures.len()).map(figure).collect(), growth));
        }
        let line = |k: usize| Vec::from_iter(columns.iter().map(|it| &*it[k])).join("  ");
        let room = self.options.width.saturating_sub(line(0).len() + 2).min(LONGEST_BAR);
        let (charted, block) = (&series[0], if self.options.ascii { "#" } else { "█" });
        let most = charted.figures.iter().fold(1, |most, it| it.1.max(most));

        let heading = if room >= charted.name.len() { charted.name } else { "" };
        self.unbroken(dim(format!("{}  {heading}", line(0)).trim_end()));
        for k in 0..longest.figures.len() {
            let share = charted.figures.get(k).map_or(0.0, |it| it.1 as f64 / most as f64);
            let bar = block.repeat((share * room as f64).round() as usize);
            self.unbroken(match bar.is_empty() {
                true => line(k + 1).trim_end().into(),
                false => Text::from(line(k + 1)) + "  " + dim(bar),
            });
        }
        self.unbroken(strong(line(longest.figures.len() + 1)));
        if cost.input == Input::Word {
            self.comment("n is the length of the word `1010…`");
        }
        self.comment(match series.iter().any(|it| it.growth.is_some()) {
            true => "the last line is a fit to these sizes, and no bound",
            false => "these are too few sizes for a fit",
        });
    }

    pub(super) fn timing(&mut self, Timing { clock, steps, allowed, .. }: &Timing) {
        let (steps, allowed) = (counted(steps, "step"), grouped(allowed));
        self.hanging(4, format!("  clock: {clock}, which allows {allowed}; the run takes {steps}"));
    }
}

/// The cells of a column, all as wide as the widest.
fn aligned(heading: &str, figures: Vec<String>, last: String) -> Vec<String> {
    let cells = [vec![heading.to_owned()], figures, vec![last]].concat();
    let width = cells.iter().map(String::len).max().unwrap_or(0);
    cells.iter().map(|it| format!("{it:>width$}")).collect()
}
