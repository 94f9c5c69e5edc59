//! Formulas, Turing machines and certificates: the files that are not source.

use std::path::Path;
use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::env::{Env, Home};
use super::{Answer, Mode, Outcome, Reading, Reply, Session};
use crate::base::diagnostic::{Repair, counted};
use crate::base::{Diagnostic, Source, Span};
use crate::calculus::Term;
use crate::certify::{Theorem, Verified, verify};
use crate::eval;
use crate::explore::view::Typed;
use crate::foreign::{Ending, Format, Formula, Machine, Options, Program, Run};
use crate::print::{Printer, Text};
use crate::program::Reader;
use crate::syntax::parser::NOT_BINARY;
use crate::syntax::{items, lexer};

/// One mistake can be repeated on every line of a file.
const MOST_WARNINGS: usize = 20;
/// The characters of a word's term that an error quotes.
const LONGEST_WORD: usize = 400;

impl Session {
    /// The definitions that a formula or a machine compiles to, or `None` for any other file.
    pub(super) fn compiled(
        &mut self,
        path: &Path,
        source: &Rc<Source>,
        options: &Options,
    ) -> Answer<Option<Env>> {
        let (text, machine) = match Format::of_path(path) {
            Some(Format::Qdimacs) | None if *options != Options::default() => {
                return Err(Diagnostic::usage(
                    "`clock`, `start`, `accept` and `blank` are for Turing machines",
                ));
            }
            Some(Format::Qdimacs) => (self.formula(source)?.source(), None),
            Some(format) => {
                let program = self.machine(format, source, options, &mut Vec::new())?;
                let (text, warning) = self.keeping_names(&program);
                self.warn_of(warning.as_slice(), source);
                (text, Some(Rc::new(program)))
            }
            None => return Ok(None),
        };
        let mut env = self.checked(source, text)?;
        env.machine = machine;
        Ok(Some(env))
    }

    /// A literal has only 0 and 1, and the machine that is loaded may have other letters.
    pub(super) fn with_word_advice(&self, error: Diagnostic, source: &Source) -> Diagnostic {
        let is_own = error.message == NOT_BINARY && error.source.is_none();
        let (true, Some(machine), [(letter, _)]) = (is_own, &self.env.machine, &error.labels[..])
        else {
            return error;
        };
        let mut tokens = lexer::meaningful(&source.text).map(|(_, span)| span);
        let Some(span) = tokens.find(|it| it.end() > letter.start()) else { return error };
        let word = source.slice(span).trim_matches(items::is_quote);
        let term = match machine.word(word) {
            Ok(term) => term,
            Err(refusal) => return error.note(&refusal.message),
        };
        let text = machine.literal(word).unwrap_or_else(|| term.clone());
        let shown = |term: &str| Text::from(term).clipped(LONGEST_WORD);
        let mut help = format!("for the machine, write this word as `{}`", shown(&text));
        if text != term {
            help += &format!(", which is `{}`", shown(&term));
        }
        let title = "Write it as the machine takes it".to_owned();
        error.help(help).repair([Repair { title, span, text }])
    }

    /// A machine replaces the `tm_` names of an earlier machine, but not those of the user.
    fn keeping_names(&self, program: &Program) -> (String, Option<Diagnostic>) {
        let own =
            self.env.visible().into_iter().filter(|entry| entry.origin.home != Home::Compiled);
        let own: FxHashSet<_> = own.map(|entry| entry.name().as_str()).collect();
        program.source_avoiding(|name| own.contains(name))
    }

    /// The text is checked on its own, like a module.
    fn checked(&mut self, original: &Source, text: String) -> Answer<Env> {
        let source = Rc::new(Source::new(format!("{} (compiled)", original.name), text));
        let reading = Reading { home: Home::Compiled, ..Reading::new(Mode::Import, Path::new("")) };
        self.read(self.prelude.empty_env(), reading, source)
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

    /// A program goes through inference and the kernel like any other.
    fn certified(&self, text: &str) -> Answer<Theorem> {
        let source = Rc::new(Source::new("the compiled program", text));
        let posed = Reader::of(text, self.scope()).judgement().and_then(|it| self.posed(it));
        posed.and_then(|it| self.proved(&it, &source)).map_err(placed(&source))
    }

    /// The reply has the type of `M w`, also where a term that gives the tapes runs in its place.
    fn verdict(&self, program: &Program, word: String) -> Answer {
        let Run { verdict, outcome, timing } = program.run(&word)?;
        let verdict = self.certified(&verdict)?;
        let typed = self.typed(verdict.derivation());
        let evaluated = outcome.map_or(Ok(verdict), |outcome| self.certified(&outcome))?;
        let Ending { accepts, tapes } = program.ending(&value(&evaluated)?);
        Ok(Reply::Verdict { word, accepts, tapes, timing, typed })
    }

    /// `dlal qbf`
    pub fn solve_formula(&mut self, source: &Rc<Source>, emit: bool) -> Outcome {
        self.transaction(source, Span::default(), |session| {
            let formula = session.formula(source)?;
            if emit {
                return Ok(Reply::Exported { text: formula.source() });
            }
            session.env = session.checked(source, formula.source())?;
            let theorem = session.certified("formula")?;
            Ok(Reply::Formula {
                value: value(&theorem)? == Term::boolean(true),
                variables: formula.variables,
                clauses: formula.clauses,
                typed: session.typed(theorem.derivation()),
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
        let (mut warnings, mut is_outgrown) = (outcome.warnings, false);
        for word in words {
            let outcome = self
                .transaction(source, Span::default(), |session| session.verdict(&program, word));
            if let Ok(Reply::Verdict { timing, .. }) = &outcome.result
                && let Some(warning) = timing.warning()
                && !std::mem::replace(&mut is_outgrown, true)
            {
                warnings.push(placed(source)(warning));
            }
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

fn value(program: &Theorem) -> Answer<Term> {
    eval::value(program.term(), program.ty())
}

fn placed(source: &Rc<Source>) -> impl Fn(Diagnostic) -> Diagnostic {
    |diagnostic| diagnostic.within(source, Span::default())
}
