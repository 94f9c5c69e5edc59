//! Replies as text.

use super::page::Page;
use super::phrases::{dim, remark, strong, verdict};
use crate::base::diagnostic::{counted, grouped};
use crate::explore::view::Figure;
use crate::kb::Magnitude;
use crate::print::{Style, Text};
use crate::session::reply::{Block, Bound, Hole, Info, Listed, Reduct, Summary};
use crate::session::{Outcome, Reply};

impl Page {
    pub fn answer(&mut self, outcome: &Outcome) {
        if let Ok(reply) = &outcome.result {
            self.reply(reply);
        }
        self.notes(&outcome.notes);
        match outcome.seconds {
            Some(_) if self.options.recorded => self.aside("took … s"),
            Some(seconds) => self.aside(format!("took {seconds:.3} s")),
            None => {}
        }
    }

    fn reply(&mut self, reply: &Reply) {
        match reply {
            Reply::Skipped { .. }
            | Reply::Quit {}
            | Reply::Edit { .. }
            | Reply::Signature { .. } => {}
            Reply::Done { message }
            | Reply::Record { message, .. }
            | Reply::Named { message, .. } => self.line(message),
            Reply::Declared { message, constructors, .. } => {
                self.term(message, Text::default());
                self.summaries(&constructors.iter().collect::<Vec<_>>());
            }
            Reply::Value { literal, typed, .. } => {
                let value = self.long(literal);
                self.typed(value + " : ", typed, Text::default());
            }
            Reply::Type { typed, holes, checked } => {
                let start =
                    checked.as_ref().map(|sequent| sequent.clone() + " : ").unwrap_or_default();
                let holds = if checked.is_some() && holes.is_empty() { "holds, at " } else { "" };
                self.typed(start, typed, remark(format!("{holds}depth {}", typed.depth)));
                self.holes(holes);
            }
            Reply::Definition { name, typed, holes } => {
                let end = if holes.is_empty() {
                    Text::default()
                } else {
                    remark("not defined: it has a hole")
                };
                self.typed(Text::from(*name) + " : ", typed, end);
                self.holes(holes);
            }
            Reply::Explained(explanation) => self.explanation(explanation),
            Reply::Holds { claim, steps, kind, .. } => {
                let rules = Text::join(steps.iter().map(|it| it.symbol().into()), ", ");
                let how = match kind {
                    Some(kind) => format!("fails as it should: {}", kind.name()),
                    None if steps.is_empty() => "holds".to_owned(),
                    None => format!("holds, by {}", self.long(&rules)),
                };
                self.line(claim.clone() + remark(how));
            }
            Reply::Coerced { name, coercions, typed } => self.coerced(*name, coercions, typed),
            Reply::Fun { first, others } => {
                [&**first].into_iter().chain(others).for_each(|it| self.function(it))
            }
            Reply::Term { term } => self.term(term, Text::default()),
            Reply::Stratified { term, depth } => self.term(term, remark(format!("depth {depth}"))),
            Reply::Size { size, r } => self.line(format!(
                "size |t| = {}, r = {}",
                Magnitude::from(size.clone()),
                grouped(r)
            )),
            Reply::Count { count } => self.line(count.to_string()),
            Reply::Spine { head, arguments } => {
                let elements: Vec<_> = [head].into_iter().chain(arguments).enumerate().collect();
                self.each(&elements, |page, elements| {
                    let rows: Vec<_> = elements
                        .iter()
                        .map(|(k, it)| (dim(format!("N{k}")), page.long(it)))
                        .collect();
                    page.table(0, rows);
                });
            }
            Reply::SystemF { term, ty } => {
                let ty = self.long(ty);
                self.term(term, Text::from(" : ") + ty);
            }
            Reply::Vect { vect } => self.vect(vect),
            Reply::Reducts { reducts } => self.reducts(reducts, "no reduct: the term is normal"),
            Reply::Redexes { redexes } => self.reducts(redexes, "no redex: the term is normal"),
            Reply::Decided { accepts, visited } => {
                self.line(
                    Text::from("K_B ")
                        + verdict(*accepts)
                        + format!(", after visiting {}", counted(visited, "configuration")),
                );
            }
            Reply::Bound(bound) => self.bound(bound),
            Reply::Class { class, typed } => self.class(class, typed),
            Reply::Cost(cost) => self.cost(cost),
            Reply::Env { definitions } => self.environment(definitions),
            Reply::Browsed { definitions } => {
                self.summaries(&definitions.iter().collect::<Vec<_>>())
            }
            Reply::Info(info) => self.info(info),
            Reply::Diff { added, removed, changed, before } => {
                self.diff(added, removed, changed, before)
            }
            Reply::Page { blocks } => self.help(blocks),
            Reply::Settings { settings } => {
                self.table(
                    0,
                    settings
                        .iter()
                        .map(|it| (format!("{} {}", it.key, it.value).into(), dim(&*it.about))),
                );
            }
            Reply::Setting { key, value } => self.line(format!("{key} = {value}")),
            Reply::Exported { text } => self.verbatim(text),
            Reply::Proved { name, context, term, typed, how } => {
                let term = self.long(term);
                let start = name.map_or_else(|| context.clone() + " ⊢ " + &term, Text::from);
                self.typed(start + " : ", typed, remark(format!("{how}; depth {}", typed.depth)));
                name.inspect(|&name| self.line(Text::from(name) + " = " + term));
            }
            Reply::Formula { value, variables, clauses, .. } => {
                self.verbatim(&format!("s cnf {} {variables} {clauses}", u8::from(*value)));
            }
            Reply::Verdict { word, accepts, tapes, timing, typed } => {
                self.line(
                    Text::from("M ")
                        + verdict(*accepts)
                        + Text::styled(Style::Code, format!(" \"{word}\""))
                        + remark(format!("{}, depth {}", typed.ty, typed.depth)),
                );
                self.tapes(tapes.as_deref().unwrap_or_default());
                self.timing(timing);
            }
            Reply::Drawn { text: Figure::Tree(picture) } => self.tree(picture),
            Reply::Drawn { text: Figure::Path(trace) } => self.trace(trace),
            Reply::Drawn { text: Figure::Derivation(proof, headings) } => {
                self.drawing(proof, *headings)
            }
            Reply::History { history } => self.history(history),
            Reply::Branches { branches } => self.branches(branches),
            Reply::Explorer(view) => self.explorer(view),
            Reply::Rules { rules } if rules.is_empty() => {
                self.line("no rule applies: `:back` takes a move back")
            }
            Reply::Rules { rules } => {
                self.table(0, rules.iter().map(|it| (strong(&*it.line), it.leaves.clone())))
            }
        }
    }

    pub(super) fn term(&mut self, term: &Text, end: Text) {
        let term = self.long(term);
        self.line(term + end);
    }

    fn holes(&mut self, holes: &[Hole]) {
        self.each(holes, |page, holes| {
            for hole in holes {
                page.line(strong(hole.name) + " : " + &hole.goal.ty);
                page.variables(&hole.goal);
            }
        });
    }

    fn vect(&mut self, vect: &[u128]) {
        let heading = |k: usize| if k + 1 < vect.len() { k.to_string() } else { "if".to_owned() };
        let cells: Vec<_> =
            vect.iter().enumerate().map(|(k, count)| (heading(k), count.to_string())).collect();
        let width =
            cells.iter().map(|(heading, count)| heading.len().max(count.len())).max().unwrap_or(0)
                + 2;
        let per_row = (self.options.width.saturating_sub(6) / width).max(1);
        self.each(&cells.chunks(per_row).collect::<Vec<_>>(), |page, rows| {
            for row in rows {
                let (headings, counts) = row
                    .iter()
                    .map(|(k, n)| (format!("{k:>width$}"), format!("{n:>width$}")))
                    .unzip::<_, _, String, String>();
                page.aside(format!("depth{headings}"));
                page.line(format!("count{counts}"));
            }
        });
    }

    fn reducts(&mut self, reducts: &[Reduct], if_none: &str) {
        if reducts.is_empty() {
            self.line(if_none);
        }
        self.each(reducts, |page, reducts| {
            let rows: Vec<_> =
                reducts.iter().map(|it| (dim(&*it.label), page.long(&it.term))).collect();
            page.table(0, rows);
        });
    }

    /// A tape is data, so it is neither wrapped nor respelled.
    fn tapes(&mut self, tapes: &[String]) {
        for (index, tape) in tapes.iter().enumerate() {
            let number = if tapes.len() > 1 { format!(" {}", index + 1) } else { String::new() };
            self.verbatim(&format!("  tape{number}: {tape:?}"));
        }
    }

    fn bound(&mut self, bound: &Bound) {
        let Bound { m, r, d, time, height, .. } = *bound;
        let configurations = Magnitude::from(bound.configurations.clone());
        let lemmas = match &bound.broken {
            None if bound.compared => Text::styled(Style::Good, "hold at every node"),
            None => {
                Text::styled(Style::Good, "hold at every node")
                    + "; the measures are too long to compare, so their fall rests on Lemma 9"
            }
            Some((lemma, way)) => {
                let way =
                    Text::join(way.iter().map(|son| son.to_string().into()), " ").clipped(200);
                Text::styled(Style::Bad, format!("broken: {lemma}"))
                    + format!(", at `:go {way}` in `:transform`")
            }
        };
        let rows: [(&str, Text); 6] = [
            ("program", format!("m = {}, r = {}, d = {d}", grouped(m), grouped(r)).into()),
            (
                "K_B",
                verdict(bound.accepts)
                    + format!(" in time {}, with {configurations} configurations", grouped(time)),
            ),
            (
                "T(M)",
                format!("{}, height {}", counted(bound.nodes, "node"), grouped(height)).into(),
            ),
            ("measure", format!("{} at the root", bound.measure).into()),
            ("promised", format!("time ≤ m^(3^(d+3)) = {}", bound.bound).into()),
            ("lemmas", lemmas),
        ];
        self.table(0, rows.map(|(key, text)| (dim(key), text)));
    }

    /// The prelude by its names alone, and then the user's own definitions in full.
    fn environment(&mut self, definitions: &[Summary]) {
        let (prelude, own): (Vec<_>, Vec<_>) =
            definitions.iter().partition(|it| it.module.is_some());
        let modules = prelude.chunk_by(|a, b| a.module == b.module).map(|module| {
            (
                dim(module[0].module.map(Text::from).unwrap_or_default()),
                Text::join(module.iter().map(|it| it.name.into()), " "),
            )
        });
        self.table(0, modules);
        if definitions.is_empty() {
            self.line("nothing is defined");
        }
        self.summaries(&own);
    }

    fn summaries(&mut self, summaries: &[&Summary]) {
        self.each(summaries, |page, shown| {
            shown.iter().for_each(|it| page.term(&it.line, Text::default()))
        });
    }

    fn info(&mut self, Info { summary, doc, source, depth, program, bounds }: &Info) {
        let facts = depth.map(|depth| format!("depth {depth}")).into_iter();
        let facts: Vec<_> =
            facts.chain(summary.module.map(|module| format!("from {module}"))).collect();
        self.term(
            &summary.line,
            if facts.is_empty() { Text::default() } else { remark(facts.join(", ")) },
        );
        for paragraph in doc.split("\n\n").filter(|it| !it.is_empty()) {
            self.line(format!("  {}", paragraph.replace('\n', " ")));
        }
        if summary.kind != "alias" || source.contains('|') {
            let source = self.long(&Text::styled(Style::Code, source.replace('\t', "    ")));
            source.as_str().lines().for_each(|line| {
                self.hanging(4, dim(Text::styled(Style::Code, format!("  {line}"))))
            });
        }
        bounds.iter().for_each(|it| self.claims(it));
        if !program.is_empty() {
            self.comment("without recursion, and with its coercions:");
        }
        for Listed { about, definition } in program {
            about.iter().for_each(|it| self.comment(it));
            let definition = self.long(definition);
            self.hanging(4, Text::from("  ") + definition);
        }
    }

    fn diff(
        &mut self,
        added: &[Summary],
        removed: &[Summary],
        changed: &[Summary],
        before: &[Summary],
    ) {
        let (plus, minus) = (|| Text::styled(Style::Good, "+ "), || Text::styled(Style::Bad, "- "));
        let mut lines: Vec<_> = removed.iter().map(|it| minus() + &it.line).collect();
        for (old, new) in before.iter().zip(changed) {
            let was = old.ty.as_ref().filter(|_| old.line.as_str() != new.line.as_str());
            lines.push(
                Text::from("~ ")
                    + &new.line
                    + remark(was.map_or("defined again".to_owned(), |ty| format!("was {ty}"))),
            );
        }
        lines.extend(added.iter().map(|it| plus() + &it.line));
        if lines.is_empty() {
            self.line("nothing has changed");
        }
        self.each(&lines, |page, lines| {
            lines.iter().for_each(|line| page.term(line, Text::default()))
        });
    }

    fn help(&mut self, blocks: &[Block]) {
        for block in blocks {
            match block {
                Block::Heading(text) => self.line(strong(&**text)),
                Block::Paragraph(text) => self.hanging(0, Text::prose(text)),
                Block::Verbatim(text) => {
                    text.lines().for_each(|line| self.hanging(6, format!("  {line}")))
                }
                Block::Table(rows) => self
                    .table(2, rows.iter().map(|(key, text)| (strong(&**key), Text::prose(text)))),
            }
        }
    }
}
