//! The rules that apply to the first goal. Each line that is offered has been tried.

use super::goal::Focus;
use super::subject::variables;
use super::{Move, Proof};
use crate::base::{Diagnostic, Source, Span};
use crate::calculus::Var;
use crate::expr::{Expr, ExprKind};
use crate::program::Scope;
use crate::syntax::rule::RuleName;

pub struct Suggestion {
    pub rule: RuleName,
    /// What to type after `:rule`.
    pub line: String,
    /// What ends the line, if the user has to fill that in.
    pub placeholder: Option<&'static str>,
    /// The goals that it leaves, if it has no placeholder.
    pub leaves: Vec<super::GoalView>,
}

impl Proof {
    pub fn suggestions(&self, scope: &Scope) -> Result<Vec<Suggestion>, Diagnostic> {
        let nothing = Source::new("", "");
        let mut focus = self.focus(scope, &nothing, Span::default())?;
        let mut found: Vec<Suggestion> = Vec::new();
        for rule in RuleName::ALL {
            for arguments in focus.arguments_for(rule) {
                let line = Source::new("", format!("{} {arguments}", rule.typed()).trim_end());
                let leaves = self.play(Move::Rule, &line, line.whole(), scope).ok().map(|proof| {
                    let mut goals = proof.goals(scope);
                    goals.truncate(proof.goals.len() + 1 - self.goals.len());
                    goals
                });
                // (§ e*) is offered only where (§ e) will not do.
                let is_spare = rule == RuleName::ParaElim { starred: true }
                    && found.iter().any(|it| it.rule == RuleName::ParaElim { starred: false });
                if let Some(leaves) = leaves.filter(|_| !is_spare) {
                    found.push(Suggestion { rule, line: line.text, placeholder: None, leaves });
                }
            }
            if let Some(placeholder) = placeholder(rule).filter(|_| focus.subject.is_none()) {
                found.push(Suggestion {
                    rule,
                    line: format!("{} {placeholder}", rule.typed()),
                    placeholder: Some(placeholder),
                    leaves: Vec::new(),
                });
            }
        }
        Ok(found)
    }
}

/// With no term to go by, these rules always apply, and only the user can choose their argument.
fn placeholder(rule: RuleName) -> Option<&'static str> {
    match rule {
        RuleName::Elim(_) => Some("A"),
        RuleName::ParaElim { starred: false } => Some("u"),
        RuleName::ForallElim => Some("∀α. A"),
        _ => None,
    }
}

impl Focus<'_> {
    fn arguments_for(&mut self, rule: RuleName) -> Vec<String> {
        let all = || self.situation.unspent().map(|x| x.var);
        let is_constant = |term: &Expr| !matches!(term.bare().kind(), ExprKind::Var(_));
        let candidates: Vec<Var> = match (rule, self.subject) {
            (RuleName::Id, Some(term)) if is_constant(term) => Vec::new(),
            (RuleName::Cntr, Some(_)) => self.repeated(),
            (RuleName::Weak, Some(term)) => {
                all().filter(|x| !variables(term).contains(x)).collect()
            }
            (RuleName::Id | RuleName::Cntr | RuleName::Weak | RuleName::TensorElim, None) => {
                all().collect()
            }
            (RuleName::ParaElim { .. }, Some(_)) => {
                let cut =
                    self.cut().map(|(u, _)| self.printer.term(&u.erase()).ascii().to_string());
                return cut.into_iter().collect();
            }
            _ => return vec![String::new()],
        };
        candidates.into_iter().map(|x| self.printer.variable(x).to_string()).collect()
    }
}
