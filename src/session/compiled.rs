//! Formulas, Turing machines and certificates: the files that are not source.

use std::path::Path;
use std::rc::Rc;

use super::env::Env;
use super::{Answer, Mode, Outcome, Reading, Reply, Session};
use crate::base::diagnostic::counted;
use crate::base::{Diagnostic, Source, Span};
use crate::calculus::Term;
use crate::check::{Verified, verify};
use crate::compile::{Format, Formula, Machine, Options, Program};
use crate::eval;
use crate::explore::view::Typed;
use crate::syntax::{Parser, Printer};

/// One mistake can be repeated on every line of a file.
const MOST_WARNINGS: usize = 20;

impl Session {
    /// The definitions that a formula or a machine compiles to, or `None` for any other file.
    pub(super) fn compiled(
        &mut self,
        path: &Path,
        source: &Rc<Source>,
        options: &Options,
    ) -> Answer<Option<Env>> {
        let text = match Format::of_path(path) {
            Some(Format::Qdimacs) | None if *options != Options::default() => {
                return Err(Diagnostic::usage(
                    "`clock`, `start`, `accept` and `blank` are for Turing machines",
                ));
            }
            Some(Format::Qdimacs) => self.formula(source)?.source(),
            Some(format) => self.machine(format, source, options, &mut Vec::new())?.source,
            None => return Ok(None),
        };
        self.checked(source, text).map(Some)
    }

    /// The text is checked on its own, like a module.
    fn checked(&mut self, original: &Source, text: String) -> Answer<Env> {
        let source = Rc::new(Source::new(format!("{} (compiled)", original.name), text));
        self.read(Env::default(), Reading::new(Mode::Import, Path::new("")), source)
    }

    fn formula(&mut self, source: &Rc<Source>) -> Answer<Formula> {
        let formula = Formula::read(&source.text).map_err(placed(source))?;
        self.warn_of(&formula.warnings, source);
        Ok(formula)
    }

    /// If there are no `words`, the file's own input becomes one.
    fn machine(
        &mut self,
        format: Format,
        source: &Rc<Source>,
        options: &Options,
        words: &mut Vec<String>,
    ) -> Answer<Program> {
        let machine = Machine::read(format, &source.text, options).map_err(placed(source))?;
        self.warn_of(&machine.warnings, source);
        let program = machine.compile(words).map_err(placed(source))?;
        words.extend(machine.input.filter(|_| words.is_empty()));
        Ok(program)
    }

    fn warn_of(&mut self, warnings: &[Diagnostic], source: &Rc<Source>) {
        let (shown, rest) = warnings.split_at(warnings.len().min(MOST_WARNINGS));
        self.warnings.extend(shown.iter().cloned().map(placed(source)));
        if !rest.is_empty() {
            let message = format!("the file has {}", counted(rest.len(), "more warning"));
            self.warnings.push(placed(source)(Diagnostic::syntax(message)));
        }
    }

    /// The value of a program, which goes through inference and the kernel like any other.
    fn verdict(&self, program: &str) -> Answer<(bool, Typed)> {
        let source = Rc::new(Source::new("the compiled program", program));
        let judgement = Parser::new(program, source.whole(), self.scope()).typed(Parser::judgement);
        let theorem =
            judgement.and_then(|it| self.proved(&it, &source)).map_err(placed(&source))?;
        let value = eval::value(theorem.term(), theorem.ty());
        Ok((value == Term::boolean(true), self.typed(theorem.derivation())))
    }

    /// `dlal qbf`
    pub fn solve_formula(&mut self, source: &Rc<Source>, emit: bool) -> Outcome {
        self.transaction(source, Span::default(), |session| {
            let formula = session.formula(source)?;
            if emit {
                return Ok(Reply::Exported { text: formula.source() });
            }
            session.env = session.checked(source, formula.source())?;
            let (value, typed) = session.verdict("formula")?;
            Ok(Reply::Formula {
                value,
                variables: formula.variables,
                clauses: formula.clauses,
                typed,
            })
        })
    }

    /// `dlal tm`. Each outcome is reported as soon as it is known.
    pub fn run_machine(
        &mut self,
        source: &Rc<Source>,
        mut words: Vec<String>,
        options: &Options,
        emit: bool,
        report: &mut dyn FnMut(Outcome),
    ) {
        let mut compiled = None;
        let outcome = self.transaction(source, Span::default(), |session| {
            let format = Format::of_machine(Path::new(&source.name), &source.text);
            let program = session.machine(format, source, options, &mut words)?;
            if emit {
                return Ok(Reply::Exported { text: program.source });
            }
            if words.is_empty() {
                return Err(Diagnostic::usage("the file has no input of its own")
                    .help("give a word after the file's name"));
            }
            session.env = session.checked(source, program.source.clone())?;
            compiled = Some(program);
            Ok(Reply::Skipped { skipped: true })
        });
        let Some(program) = compiled else { return report(outcome) };
        let mut warnings = outcome.warnings;
        for word in words {
            let outcome = self.transaction(source, Span::default(), |session| {
                let (accepts, typed) = session.verdict(&program.application(&word)?)?;
                Ok(Reply::Verdict { word, accepts, typed })
            });
            report(Outcome { warnings: std::mem::take(&mut warnings), ..outcome });
        }
    }

    /// `dlal verify`
    pub fn verify(&mut self, source: &Rc<Source>) -> Outcome {
        self.transaction(source, Span::default(), |_| {
            let Verified { theorem, scope } = verify(source)?;
            let mut printer = Printer::new(&scope);
            Ok(Reply::Proved {
                name: None,
                context: printer.context(theorem.derivation().context()),
                term: printer.term(theorem.term()),
                typed: Typed::of(&mut printer, theorem.derivation()),
                how: format!("verified, with {}", counted(scope.names().count(), "lemma")),
            })
        })
    }
}

fn placed(source: &Rc<Source>) -> impl Fn(Diagnostic) -> Diagnostic {
    |diagnostic| diagnostic.within(source, Span::default())
}
