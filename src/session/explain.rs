//! `:explain`: the depth and the type of each subterm, or why there are none.

use std::ops::Range;

use super::reply::{Explanation, Node};
use super::typing::Posed;
use super::{Answer, Call, Reply, Session};
use crate::base::{Span, guard};
use crate::infer::{Anatomy, Explainer, Subterm, TypeError, Untypable, dissect, system_f_types};
use crate::print::Text;

impl Session {
    /// `:explain t`
    pub(super) fn explain(&mut self, call: Call) -> Answer {
        let posed = self.judgement(call)?;
        let explanation = match dissect(&posed.encoded) {
            Ok((typing, anatomy)) => {
                let (mut printer, place) = (self.printer(), places(call));
                let ty = printer.ty(typing.derivation().ty());
                let node = |Subterm { span, depth, ty, instance }: &Subterm| Node {
                    place: place(*span),
                    depth: Some(*depth),
                    ty: Some(printer.ty(ty)),
                    instance: instance.as_ref().map(|it| printer.ty(it)),
                };
                Explanation {
                    typed: true,
                    ty: Some(ty),
                    depth: Some(typing.derivation().depth()),
                    nodes: anatomy.subterms.iter().map(node).collect(),
                    text: call.source().slice(call.arguments).to_owned(),
                    depths: depths(&anatomy, call.arguments),
                    conflict: None,
                }
            }
            Err(error) => self.explain_failure(&error, &posed, call)?,
        };
        Ok(Reply::Explained(Box::new(explanation)))
    }

    fn explain_failure(&self, error: &Untypable, posed: &Posed, call: Call) -> Answer<Explanation> {
        let judgement = &posed.encoded;
        let mut conflict = self.refusal(error, judgement, call.source());
        match &error.error {
            TypeError::Refused(_) | TypeError::Strayed(_) => return Err(conflict),
            TypeError::Levels(story) => {
                conflict = Explainer::new(self.scope(), call.source()).with_levels(conflict, story);
            }
            TypeError::Skeleton(_) | TypeError::Duplication(_) => {}
        }
        let conflict = self.with_coercions(conflict, error, posed, call.source());
        let (mut printer, place) = (self.printer(), places(call));
        let nodes = system_f_types(judgement, error, |_| true).into_iter().map(|(span, ty)| {
            let ty: Option<Text> = ty.map(|it| printer.partial(&it));
            Node { place: place(span), depth: None, ty, instance: None }
        });
        Ok(Explanation {
            typed: false,
            ty: None,
            depth: None,
            nodes: nodes.collect(),
            text: call.source().slice(call.arguments).to_owned(),
            depths: error.story().map_or(Vec::new(), |it| depths(&it.anatomy, call.arguments)),
            conflict: Some(conflict.within(call.source(), call.item)),
        })
    }
}

/// Turns a span into characters from the start of the command's argument.
fn places(call: Call) -> impl Fn(Span) -> Range<usize> + use<> {
    let (text, origin) = (call.source().slice(call.arguments), call.arguments.start());
    let starts: Vec<_> = text.char_indices().map(|(at, _)| origin + at).collect();
    move |span| {
        let [start, end] =
            [span.start(), span.end()].map(|at| starts.partition_point(|&it| it < at));
        start..end
    }
}

/// For each byte of `whole`, the depth of the smallest subterm around it.
fn depths(anatomy: &Anatomy, whole: Span) -> Vec<u32> {
    let (mut waiting, mut around) = (anatomy.subterms.iter().peekable(), Vec::<&Subterm>::new());
    let depth_at = |at| {
        guard::tick();
        while around.pop_if(|it| it.span.end() <= at).is_some() {}
        around.extend(std::iter::from_fn(|| waiting.next_if(|it| it.span.start() <= at)));
        around.last().map_or(0, |it| it.depth)
    };
    whole.range().map(depth_at).collect()
}
