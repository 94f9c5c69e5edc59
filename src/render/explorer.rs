//! The states of the explorers as text.

use super::page::Page;
use super::phrases::{dim, strong, verdict};
use crate::base::Name;
use crate::base::diagnostic::{counted, grouped};
use crate::draw::{Edge, Headings, Node, Picture, Proof, Row, Step, Trace};
use crate::explore::view::*;
use crate::kb::Quantifier;
use crate::print::{Style, Text, tuple};

/// How many of the nearest forks of K_B, and of the latest assignments, are shown.
const MOST_FORKS: usize = 4;

impl Page {
    pub fn explorer(&mut self, view: &View) {
        match view {
            View::Step(state) => self.step(state),
            View::Machine(state) => self.machine(state),
            View::Transform(state) => self.transform(state),
            View::Derive(state) => self.derive(state),
            View::Prove(state) => self.prove(state),
        }
    }

    fn step(&mut self, state: &StepState) {
        let shown = self.long(&state.shown);
        self.line(if state.vect.is_some() { Text::styled(Style::Depth(0), shown) } else { shown });
        let by = state.last.map(|rule| format!(", by {rule}")).unwrap_or_default();
        let next = state.next.map_or("normal form".to_owned(), |rule| format!("next {rule}"));
        let mut facts = vec![format!("step {}{by}", grouped(state.steps)).into(), next.into()];
        let ty = state.ty.as_ref().map(|ty| Text::from("type ") + self.brief(ty, 200));
        facts.push(ty.unwrap_or("untyped".into()));
        if let Some(vect) = &state.vect {
            let was = state.vect_before.as_ref().map(|old| match old == vect {
                true => ", unchanged".into(),
                false => Text::from(", was ") + tuple(old),
            });
            let vect = Text::from("vect ") + tuple(vect) + was.unwrap_or_default();
            facts.push(self.brief(&vect, 400).grouped(2));
        }
        self.aside(Text::join(facts, "; "));
    }

    fn machine(&mut self, state: &MachineState) {
        let context = if state.assignments.context.is_empty() { "∅" } else { "𝒜" };
        let goals = state.goals.iter().map(|it| {
            (Text::from(format!("{{{}; ", it.want)) + self.long(&it.term) + "}").grouped(2)
        });
        let goals = Text::join(goals.collect::<Vec<_>>(), " ");
        self.line(match state.kind {
            "exists" => Text::from(format!("⟦(∃) {context} | ")) + goals + "⟧",
            "forall" => Text::from(format!("⟦(∀) {context} | ")) + goals + "⟧",
            "accepting" => Text::styled(Style::Good, "⟦(Accepting)⟧"),
            _ => Text::styled(Style::Bad, "⟦(Rejecting)⟧"),
        });
        self.assignments(&state.assignments);
        let hidden = state.forks.len().saturating_sub(MOST_FORKS);
        if hidden > 0 {
            self.aside(format!("  ⋮ {} nearer the root", counted(hidden, "fork")));
        }
        state.forks[hidden..].iter().for_each(|fork| self.fork(fork));
        let by = state.rule.map(|rule| format!(", by ({rule})")).unwrap_or_default();
        let next = match (state.accepts, state.next) {
            (Some(accepts), _) => Text::from("K_B ") + verdict(accepts) + " the program",
            (_, (_, 0)) => dim("`:next` goes to the next branch"),
            (_, (rule, 1)) => dim(format!("next ({rule})")),
            (_, (rule, _)) => dim(format!("next ({rule}): `:go 1` or `:go 2`")),
        };
        self.line(dim(format!("time {}{by}; ", grouped(state.steps))) + next);
    }

    fn fork(&mut self, fork: &Fork) {
        let son = |(position, known): (usize, Option<bool>)| {
            let here = fork.taken == Some(position);
            let status =
                known.map_or_else(|| if here { "open".into() } else { dim("untried") }, verdict);
            Text::from(format!("{}{} ", if here { "▸" } else { "" }, position + 1)) + status
        };
        let sons = Text::join(fork.known.into_iter().enumerate().map(son), ", ");
        let needs = if fork.quantifier == Quantifier::Exists { "one" } else { "both" };
        let result =
            fork.verdict.map(|it| Text::from(", so it ") + verdict(it)).unwrap_or_default();
        let head = format!(
            "  {} at time {} needs {needs}: ",
            fork.quantifier.symbol(),
            grouped(fork.step)
        );
        self.hanging(4, Text::from(head) + sons + result);
    }

    fn assignments(&mut self, Assignments { context, shown }: &Assignments) {
        self.each(shown, |page, shown| {
            for &(position, bang) in shown {
                let (name, term) = &context[position];
                let term = page.long(term);
                page.hanging(
                    4,
                    Text::from("  ") + *name + if bang { "! := " } else { " := " } + term,
                );
            }
        });
        if shown.len() < context.len() {
            self.aside(format!(
                "  and {} not in use; `:set context all` shows them",
                grouped(context.len() - shown.len())
            ));
        }
    }

    fn transform(&mut self, state: &TransformState) {
        let (count, term) = (state.counters, self.long(&state.term));
        let context = if state.assignments.context.is_empty() { "∅" } else { "𝒜" };
        self.line(
            Text::from(format!("⟦({}) ({context} | ", count.beta_bang + count.beta))
                + Text::styled(Style::Depth(0), term)
                + ") (a, b)⟧",
        );
        self.assignments(&state.assignments);
        let mut made = |vector, how: &str| self.brief(&tuple(vector), 400) + "  " + dim(how);
        let counters = format!(
            "#β! = {}, #β = {}, #h = {}, #if = {}",
            count.beta_bang, count.beta, count.h, count.ifs
        );
        let rows = [
            ("vect", made(&state.vect, "of the unfolded term")),
            ("a", made(&state.a, &state.made_by[0])),
            ("b", made(&state.b, &state.made_by[1])),
            (
                "measure",
                state
                    .measure
                    .exact
                    .as_ref()
                    .filter(|_| state.measure.log10 < 200.0 || !self.options.elide)
                    .map_or_else(|| state.measure.to_string(), grouped)
                    .into(),
            ),
        ];
        self.table(2, rows.map(|(key, text)| (dim(key), text)));
        state
            .broken
            .inspect(|lemma| self.line(Text::styled(Style::Bad, format!("broken here: {lemma}"))));
        let by = state.rule.map_or("the root".to_owned(), |rule| format!("by ({rule})"));
        let next = match state.next {
            None => "a leaf".to_owned(),
            Some((rule, 1)) => format!("next ({rule})"),
            Some((rule, _)) => format!("next ({rule}): `:go 1`, `2` or `3`"),
        };
        self.aside(format!("{by}; {counters}; {next}"));
    }

    fn derive(&mut self, state: &DeriveState) {
        self.drawing(&state.drawing, Headings::Moves);
        let way = Text::join(state.way.iter().map(|k| k.to_string().into()), " ").clipped(60);
        let mut facts = Vec::from_iter((!state.way.is_empty()).then(|| format!("at {way}")));
        facts.push(format!("depth {}", state.typed.depth));
        facts.push(
            if state.normal {
                "∀§-normal"
            } else {
                "not ∀§-normal: `:normalize` makes it so"
            }
            .to_owned(),
        );
        facts.extend(state.typed.starred.then(|| "uses (§ e*)".to_owned()));
        facts.extend(state.opens.then(|| "`:go 1` opens it".to_owned()));
        self.aside(facts.join("; "));
    }

    pub fn drawing(&mut self, proof: &Proof, headings: Headings) {
        self.verbatim(&self.respelled(proof).bars(
            self.options.width,
            self.options.ascii,
            headings,
        ));
    }

    fn respelled(&self, Proof { context, term, ty, step }: &Proof) -> Proof {
        let step = match step {
            Step::Rule { name, premises } => Step::Rule {
                name: self.respell_prose(name),
                premises: premises.iter().map(|it| self.respelled(it)).collect(),
            },
            &Step::Open { goal } => Step::Open { goal },
            Step::Folded => Step::Folded,
        };
        Proof {
            context: self.respell(context),
            term: self.respell(term),
            ty: self.respell(ty),
            step,
        }
    }

    pub fn tree(&mut self, picture: &Picture) {
        let node = |node: &Node| Node {
            lines: node.lines.iter().map(|it| self.respell(it)).collect(),
            link: None,
            ..*node
        };
        let edge = |edge: &Edge| Edge { label: self.respell_prose(&edge.label), ..*edge };
        let (nodes, edges) =
            (picture.nodes.iter().map(node).collect(), picture.edges.iter().map(edge).collect());
        let picture =
            Picture { title: self.respell(&picture.title), nodes, edges, ..Picture::default() };
        let text = picture.text(self.options.width, self.options.ascii);
        self.each(&text.lines().collect::<Vec<_>>(), |page, lines| {
            page.verbatim(&lines.join("\n"))
        });
    }

    pub fn trace(&mut self, trace: &Trace) {
        let row = |row: &Row| Row {
            rule: row.rule.as_ref().map(|it| self.respell_prose(it)),
            state: self.respell(&row.state),
            facts: row.facts.iter().map(|it| self.respell(it)).collect(),
        };
        let (headings, rows) = (trace.headings.clone(), trace.rows.iter().map(row).collect());
        let text =
            Trace { title: String::new(), headings, rows, ..*trace }.text(self.options.ascii);
        self.each(&text.lines().collect::<Vec<_>>(), |page, lines| {
            for &line in lines {
                let line = page.long(&line.into());
                page.verbatim(line.as_str());
            }
        });
    }

    fn prove(&mut self, state: &ProveState) {
        if let Some(drawing) = &state.drawing {
            self.drawing(drawing, Headings::Names);
        }
        state.change.as_ref().inspect(|change| self.aside(&***change));
        let Some((first, others)) = state.goals.split_first() else {
            let term = self.long(&state.term);
            self.line(Text::styled(Style::Good, "no goal is left: ") + term);
            return self.aside("`:qed` checks the proof, and `:qed NAME` defines a name with it");
        };
        self.line(
            strong(format!("goal 1 of {}", state.goals.len()))
                + dim(format!(", at depth {}", first.depth)),
        );
        self.variables(first);
        let (term, ty) = (self.long(&first.term), self.long(&first.ty));
        self.hanging(5, Text::from("  ⊢  ") + term + " : " + strong(ty).grouped(2));
        self.each(&others.iter().zip(2..).collect::<Vec<_>>(), |page, others| {
            for (goal, number) in others {
                let (term, ty) = (page.brief(&goal.term, 60), page.brief(&goal.ty, 120));
                page.line(dim(format!("goal {number}: ")) + term + " : " + ty);
                if state.has_all_contexts {
                    page.variables(goal);
                }
            }
        });
        if state.term.as_str() != first.term.as_str() && state.term.as_str().contains('?') {
            let term = self.long(&state.term);
            self.line(dim("so far: ") + term);
        }
    }

    /// Γ and Δ apart, and then the variables that cannot be used as they are.
    pub fn variables(&mut self, goal: &Goal) {
        let list = |variables: &[(Name, Text)]| {
            let declaration = |(name, ty): &(Name, Text)| {
                let note = if goal.copied.contains(name) {
                    dim(" (copied as needed)")
                } else {
                    Text::default()
                };
                (Text::from(*name) + " : " + ty + note).grouped(2)
            };
            Text::join(variables.iter().map(declaration), ", ")
        };
        let rows = [
            ("Γ  ", &goal.bang, Style::Code),
            ("Δ  ", &goal.linear, Style::Code),
            ("outside the door: ", &goal.outside, Style::Dim),
            ("spent: ", &goal.spent, Style::Dim),
        ];
        for (label, variables, style) in
            rows.into_iter().filter(|(_, variables, _)| !variables.is_empty())
        {
            let list = self.long(&list(variables));
            self.hanging(5, dim(format!("  {label}")) + Text::styled(style, list));
        }
    }

    pub fn history(&mut self, history: &[Moment]) {
        let described =
            history.iter().enumerate().filter_map(|(k, it)| Some((k, it, it.state.clone()?)));
        let rows: Vec<_> = described
            .map(|(k, moment, state)| {
                let label = if k == 0 { "start".into() } else { moment.label.clipped(28) };
                (dim(format!("{k} ")) + label, state)
            })
            .collect();
        if rows.len() < history.len() {
            self.aside(format!("⋮ {}", counted(history.len() - rows.len(), "earlier move")));
        }
        self.table(0, rows);
    }

    pub fn branches(&mut self, branches: &[Branch]) {
        let row = |(branch, number): (&Branch, usize)| {
            let mark = if branch.current { "▸" } else { " " };
            (
                format!("{mark} {number}").into(),
                dim(counted(branch.moves, "move") + ", to ") + &branch.state,
            )
        };
        self.table(0, branches.iter().zip(1..).map(row));
    }
}
