//! The clauses of a `fun`, which become one `case` for each name.

use rustc_hash::FxHashMap;

use super::pattern::group;
use super::term::with_result;
use super::{Mention, Reader};
use crate::base::diagnostic::counted;
use crate::base::walk::reachable;
use crate::base::{Diagnostic, ErrorKind, Name, Span};
use crate::calculus::Var;
use crate::program::data::Family;
use crate::program::decision::{Flaw, decide};
use crate::program::function::Function;
use crate::program::pattern::Pattern;
use crate::program::tree::{Branch, Kind, Match, Place, Program};
use crate::syntax::surface::{self, Ident, MatchKind, PatternKind, TermKind};

pub(super) struct Clause {
    span: Span,
    pub name: Ident,
    /// Its name and its patterns.
    pub head: Span,
    /// Its patterns as one tuple. A `_` ends it, so that the last of them may be a tuple too.
    row: Pattern,
    body: Program,
}

/// The patterns of a row. In a value that is missed, one `_` may stand for all the rest.
pub(super) fn cells(row: &Pattern) -> impl Iterator<Item = &Pattern> {
    std::iter::successors(Some(row), |it| it.fields().last()).filter_map(|it| it.fields().first())
}

impl Reader<'_> {
    /// In the order of their first clauses.
    pub(super) fn functions(&mut self, written: &[surface::Clause]) -> Vec<Function> {
        let (mut groups, mut positions) = (Vec::new(), FxHashMap::default());
        for &surface::Clause { name: Ident { name, span }, .. } in written {
            let position = *positions.entry(name).or_insert(groups.len());
            if position == groups.len() {
                groups.push((Var::fresh(name), Vec::new()));
                self.bind(name, groups[position].0);
                self.functions.insert(groups[position].0);
            }
            self.note(span, Mention::Function);
        }
        for clause in written {
            groups[positions[&clause.name.name]].1.push(self.clause(clause));
        }
        self.refuse_slips(&groups);
        groups.iter().filter_map(|(name, clauses)| self.function_of(*name, clauses)).collect()
    }

    fn clause(
        &mut self,
        &surface::Clause { span, name, head, ref function }: &surface::Clause,
    ) -> Clause {
        let surface::Function { parameters, ty, body } = function;
        if parameters.is_empty() && !matches!(*body.kind, TermKind::Lam { .. }) {
            self.fail(|_| {
                Diagnostic::syntax(format!("`{}` has no parameter", name.name))
                    .label(name.span, "a pattern should follow this")
                    .help(format!(
                        "a value is named by `{0} = …`, and `fun {0} => …` is a λ",
                        name.name
                    ))
            });
        }
        let mut patterns = Vec::new();
        for parameter in parameters {
            match (group(parameter), &*parameter.kind) {
                (Some((names, _)), _) if self.constructor(names[0].name).is_none() => {
                    patterns.extend(self.group(parameter))
                }
                (_, PatternKind::Names(it, fields))
                    if fields.is_empty() && it.name.as_str() != "_" =>
                {
                    patterns.push(self.whole_name(*it))
                }
                _ => patterns.push(self.pattern(parameter)),
            }
        }
        patterns.push(Place::implied(span).ignored());
        let (row, result) =
            (Pattern::tuple(patterns), ty.as_ref().map(|it| self.resolve_annotation(it)));
        self.distinct(&row);
        let Branch { pattern: row, body } = self.guarded(row, body);
        Clause { span, name, head, row, body: with_result(body, result) }
    }

    /// A later name that the first does not lead to was probably meant as an earlier one.
    fn refuse_slips(&mut self, groups: &[(Var, Vec<Clause>)]) {
        let positions: FxHashMap<_, _> = groups.iter().map(|it| it.0).zip(0..).collect();
        let called = reachable(0, |position| {
            let nodes = groups[position].1.iter().flat_map(|it| it.body.nodes());
            nodes.filter_map(|it| positions.get(&it.as_var()?).copied())
        });
        let Some(stray) = (0..groups.len()).find(|it| !called.contains(it)) else { return };
        let (first, Ident { name, span }) = (groups[0].0.name(), groups[stray].1[0].name);
        let meant = name.nearest(groups[..stray].iter().map(|it| it.0.name()));
        self.fail(|_| {
            Diagnostic::new(ErrorKind::Scope, format!("`{first}` never calls `{name}`"))
                .label(span, format!("this starts a clause for another function than `{first}`"))
                .suggest_at(span, meant)
                .help("a function that stands alone needs a `fun` of its own")
        });
    }

    /// The clauses must take each value once, as the branches of a `case` must.
    fn function_of(&mut self, name: Var, clauses: &[Clause]) -> Option<Function> {
        let arity = |it: &Clause| cells(&it.row).count();
        if let Some(other) = clauses.iter().find(|it| arity(it) != arity(&clauses[0])) {
            self.fail(|_| uneven([other, &clauses[0]].map(|it| (it, arity(it)))));
        }
        // A pattern that has failed would be blamed a second time.
        if self.error.is_some() {
            return None;
        }
        // The whole rows come first, as a value that they miss has a pattern for each parameter.
        let rows: Vec<_> = clauses.iter().map(|it| &it.row).collect();
        let function = decide(&rows).and_then(|_| joined(name, clauses));
        function
            .map_err(|flaw| self.fail(|it| it.flawed_clauses(&flaw, clauses, arity(&clauses[0]))))
            .ok()
    }
}

/// `λx y…. case (x, y, …) of …`, in which only what some clause looks at is taken apart.
fn joined(name: Var, clauses: &[Clause]) -> Result<Function, Box<Flaw>> {
    let first = &clauses[0];
    let place = Place::implied(first.span.to(clauses[clauses.len() - 1].span));
    let rows: Vec<Vec<_>> = clauses.iter().map(|it| cells(&it.row).collect()).collect();
    let names = rows.iter().flatten().filter_map(|it| Some(it.as_var()?.name())).collect();
    let mut columns = Columns { names, ..Columns::default() };
    let column = |k: usize| rows.iter().map(|row| row[k].clone()).collect();
    let parameters: Vec<_> = (0..rows[0].len()).map(|k| columns.parameter(column(k))).collect();
    let Columns { matched, renamed, .. } = columns;
    let body = |it: &Clause| it.body.substituted(|x, at| Some(at.var(*renamed.get(&x)?)));
    let branch = |(row, clause): (usize, _)| Branch {
        pattern: Pattern::tuple(matched.iter().map(|it| it.1[row].clone()).collect()),
        body: body(clause),
    };
    let body = if matched.is_empty() {
        body(first)
    } else {
        let scrutinee =
            place.tuple(matched.iter().map(|it| Place::implied(first.head).var(it.0)).collect());
        let branches = clauses.iter().enumerate().map(branch).collect();
        place
            .node(Kind::Match(Match::new(MatchKind::Case, place.span, scrutinee, branches)?.into()))
    };
    let (span, program) = (first.name.span, place.abstracted(parameters, body));
    let binder = |it: &Pattern| Some((it.span, *renamed.get(&it.as_var()?)?));
    let binders = clauses.iter().flat_map(|it| it.row.parts()).filter_map(binder).collect();
    Ok(Function {
        name,
        span,
        program,
        clauses: clauses.iter().map(|it| it.span).collect(),
        binders,
    })
}

/// The patterns that the clauses have for each parameter.
#[derive(Default)]
struct Columns {
    /// Those in which some clause looks at the value.
    matched: Vec<(Var, Vec<Pattern>)>,
    /// In the others, each clause's variable becomes the parameter.
    renamed: FxHashMap<Var, Var>,
    /// Those that the clauses give to whole parameters. One that is made up leaves them free.
    names: Vec<Name>,
}

impl Columns {
    /// A tuple that no clause names as a whole is a parameter for each of its parts.
    fn parameter(&mut self, column: Vec<Pattern>) -> Pattern {
        let is_split = |it: &Pattern| it.family() == Some(Family::Tuple) && it.annotation.is_none();
        let is_spare = |it: &Pattern| it.family().is_none() && !it.is_needed();
        if column.iter().any(is_split) && column.iter().all(|it| is_split(it) || is_spare(it)) {
            let part = |it: &Pattern, k| {
                it.fields().get(k).cloned().unwrap_or_else(|| Place::implied(it.span).ignored())
            };
            let half = |k: usize| column.iter().map(|it| part(it, k)).collect();
            return Pattern::tuple(vec![self.parameter(half(0)), self.parameter(half(1))]);
        }
        let named = column.iter().find(|it| it.as_var().is_some_and(|x| x.name().as_str() != "_"));
        let family = column.iter().find_map(Pattern::family);
        let model = named.unwrap_or(&column[0]);
        let made_up = || usual_name(&family).avoiding(|it| self.names.contains(&it));
        let x = Var::fresh(named.and_then(Pattern::as_var).map_or_else(made_up, Var::name));
        let mut parameter = Place::implied(model.span).pattern(x);
        let mut annotations = column.iter().filter_map(|it| it.annotation.clone());
        match (family, annotations.next(), annotations.next()) {
            (None, annotation, None) => {
                parameter.annotation = annotation;
                self.renamed.extend(column.iter().filter_map(|it| Some((it.as_var()?, x))));
            }
            _ => self.matched.push((x, column)),
        }
        parameter
    }
}

fn usual_name(family: &Option<Family>) -> Name {
    Name::new(match family {
        None => "x",
        Some(Family::Bool) => "b",
        Some(Family::Numeral) => "n",
        Some(Family::Word) => "w",
        Some(Family::List) => "l",
        Some(Family::Tuple) => "p",
        Some(Family::Declared(_)) => "t",
    })
}

/// Each clause comes with its number of patterns.
fn uneven(clauses: [(&Clause, usize); 2]) -> Diagnostic {
    let name = clauses[0].0.name.name;
    let error =
        Diagnostic::syntax(format!("the clauses of `{name}` differ in their number of patterns"));
    let label = |error: Diagnostic, (clause, count): (&Clause, usize)| {
        error.label(clause.head, format!("this has {}", counted(count, "pattern")))
    };
    clauses
        .into_iter()
        .fold(error, label)
        .help("a constructor with fields needs brackets, as in `(Just x)`")
}
