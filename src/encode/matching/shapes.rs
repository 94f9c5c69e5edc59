//! The types of the parts of a value, as far as the patterns tell, or an annotation of plain data.

use rustc_hash::FxHashMap;

use crate::base::guard;
use crate::calculus::{PartialType, TypeKind, TypeVar};
use crate::encode::inductive::Inductive;
use crate::program::decision::{Head, Part};
use crate::program::{Field, Kind, Match, Scope};

pub struct Shapes {
    parts: FxHashMap<Part, PartialType>,
    /// What a pattern has shown each `?` to be.
    solved: FxHashMap<TypeVar, PartialType>,
}

impl Shapes {
    /// Where patterns disagree the first counts, and inference will refuse the other.
    pub fn of(matching: &Match, scope: &Scope) -> Self {
        let mut shapes = Self { parts: FxHashMap::default(), solved: FxHashMap::default() };
        if let Kind::Annotated(_, it) = matching.scrutinee.kind()
            && is_plain(&it.partial, scope)
        {
            shapes.parts.insert(Part::WHOLE, it.partial.clone());
        }
        for switch in matching.decision().switches() {
            let open = Inductive::open(switch.family.clone());
            let ty = shapes.parts.entry(switch.part).or_insert_with(PartialType::unknown).clone();
            let ty = match ty.paragraphs().1.kind() {
                TypeKind::Free(it) => {
                    shapes.solved.entry(*it).or_insert_with(|| open.partial()).clone()
                }
                _ => ty.paragraphs().1.clone(),
            };
            let data =
                Inductive::of(&ty, scope).filter(|it| it.family == switch.family).unwrap_or(open);
            let holds_results = switch.part == Part::WHOLE && matching.is_loop();
            let itself = if holds_results { PartialType::unknown() } else { data.partial() };
            for case in &switch.cases {
                let Head::Constructor(position) = case.head else { continue };
                for (field, ty) in case.fields.iter().zip(data.fields(position)) {
                    let ty = if let Field::Other(ty) = ty { ty } else { itself.clone() };
                    shapes.parts.insert(field.part, ty);
                }
            }
        }
        shapes
    }

    /// Without the § in front, and with a `?` for what no pattern looks at.
    pub fn get(&self, part: Part) -> PartialType {
        self.parts
            .get(&part)
            .map_or_else(PartialType::unknown, |it| self.resolved(it.paragraphs().1))
    }

    fn resolved(&self, ty: &PartialType) -> PartialType {
        guard::tick();
        match ty.kind() {
            _ if ty.youngest() == 0 => ty.clone(),
            TypeKind::Free(it) if let Some(solved) = self.solved.get(it) => self.resolved(solved),
            _ => ty.map(|part, _| self.resolved(part)),
        }
    }
}

/// Whether it is data with no § and no variable in it.
fn is_plain(ty: &PartialType, scope: &Scope) -> bool {
    Inductive::of(ty, scope).is_some_and(|it| it.arguments.iter().all(|it| is_plain(it, scope)))
}
