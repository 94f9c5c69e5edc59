//! `:assert` against a λ-calculus of its own, which shares no code with dlal's.

use std::cell::RefCell;
use std::rc::Rc;

use super::generate::made;
use crate::base::choices::Choices;
use crate::base::guard::Unattended;
use crate::base::host::with_deep_stack;
use crate::base::{ErrorKind, property};
use crate::session::{NoFiles, Script, Session};

/// With de Bruijn indices.
#[derive(Clone, Debug, PartialEq)]
enum Pure {
    Var(usize),
    Bool(bool),
    /// A λ, an application or an `if`, as it has one, two or three parts.
    Node(Vec<Pure>),
}

use Pure::{Bool, Node, Var};

fn random(choices: &mut Choices, height: usize, binders: usize) -> Pure {
    let kind = if height == 0 { 0 } else { choices.below(6) };
    let mut part = |more| random(choices, height.saturating_sub(1), binders + more);
    match kind {
        1 => Node(vec![part(1)]),
        2 => Node(vec![part(0), part(0)]),
        3 => Node(vec![part(0), part(0), part(0)]),
        4 | 5 => Node(vec![Node(vec![part(1)]), part(0)]),
        _ => match choices.below(2 * binders + 2) {
            choice @ (0 | 1) => Bool(choice == 1),
            choice => Var(choice / 2 - 1),
        },
    }
}

impl Pure {
    fn text(&self, binders: usize) -> String {
        match self {
            Var(index) => format!("x{}", binders - 1 - index),
            Bool(value) => if *value { "T" } else { "F" }.to_owned(),
            Node(parts) => match &parts[..] {
                [t] => format!("(λx{binders}. {})", t.text(binders + 1)),
                [t, u] => format!("({} {})", t.text(binders), u.text(binders)),
                _ => {
                    let [t, u, v] = [0, 1, 2].map(|it| parts[it].text(binders));
                    format!("(if {t} then {u} else {v})")
                }
            },
        }
    }

    /// `change` is given each loose index, and the binders above it.
    fn loose(&self, above: usize, change: &impl Fn(usize, usize) -> Pure) -> Pure {
        match self {
            &Var(index) if index >= above => change(index - above, above),
            Node(parts) => {
                let above = above + usize::from(parts.len() == 1);
                Node(parts.iter().map(|it| it.loose(above, change)).collect())
            }
            other => other.clone(),
        }
    }

    fn applied_to(&self, u: &Pure) -> Pure {
        self.loose(0, &|index, above| match index {
            0 => u.loose(0, &|index, own| Var(index + own + above)),
            _ => Var(index - 1 + above),
        })
    }

    fn is_closed(&self) -> bool {
        self.loose(0, &|_, _| Bool(true)) == *self
    }

    /// Leftmost-outermost first, and by δ̄ too if it is wanted.
    fn reducts(&self, delta_bar: bool) -> Vec<Pure> {
        let Node(parts) = self else { return Vec::new() };
        let mut found = match &parts[..] {
            [Node(function), u] if function.len() == 1 => vec![function[0].applied_to(u)],
            [t, u, v] if delta_bar && t.is_closed() => vec![u.clone(), v.clone()],
            [Bool(value), u, v] => vec![if *value { u } else { v }.clone()],
            _ => Vec::new(),
        };
        for (position, part) in parts.iter().enumerate() {
            let with = |it| Node([&parts[..position], &[it], &parts[position + 1..]].concat());
            found.extend(part.reducts(delta_bar).into_iter().map(with));
        }
        found
    }

    /// The other reducts by δ̄, which drop all that is around them.
    fn conditions(&self) -> Vec<Pure> {
        let Node(parts) = self else { return Vec::new() };
        let own = (parts.len() == 3 && parts[0].is_closed()).then(|| parts[0].clone());
        own.into_iter().chain(parts.iter().flat_map(Pure::conditions)).collect()
    }

    fn steps(&self) -> Vec<Pure> {
        [self.reducts(true), self.conditions()].concat()
    }

    fn normal_form(&self) -> Option<Pure> {
        let run =
            std::iter::successors(Some(self.clone()), |it| it.reducts(false).into_iter().next());
        run.take(40).find(|it| it.reducts(false).is_empty())
    }
}

/// `verdict` says whether a pair should hold. At least `least` pairs hold, and as many do not.
fn agrees(sign: &str, least: usize, verdict: impl Fn(&Pure, &Pure) -> Option<bool>) {
    let pairs = made(|choices| {
        let t = random(choices, 4, 0);
        let u = (0..choices.below(3)).fold(t.clone(), |it, _| match &it.steps()[..] {
            [] => it,
            steps => choices.of(steps),
        });
        (t, u)
    });
    let verdicts = RefCell::new([0, 0]);
    property::holds(2011, 500, 600, pairs, |(t, u)| {
        let Some(should_hold) = verdict(&t, &u) else { return false };
        let item = format!(":assert {} {sign} {}", t.text(0), u.text(0));
        let kind = with_deep_stack(|| {
            let mut session = Session::new(Rc::new(NoFiles), Rc::new(Unattended));
            session.answer(&Script::of_text(&*item), 0).result.err().map(|it| it.kind)
        });
        assert_eq!(kind, (!should_hold).then_some(ErrorKind::Assertion), "{item}");
        verdicts.borrow_mut()[usize::from(should_hold)] += 1;
        true
    });
    assert!(verdicts.borrow().iter().all(|&it| it >= least), "{verdicts:?}");
}

#[test]
fn a_chain_holds_if_and_only_if_it_is_one_step() {
    agrees("~>", 100, |t, u| Some(t.steps().contains(u)));
}

#[test]
fn an_equation_holds_if_and_only_if_the_normal_forms_are_one() {
    agrees("=", 50, |t, u| Some(t.normal_form()? == u.normal_form()?));
}
