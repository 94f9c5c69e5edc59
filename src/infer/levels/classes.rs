//! The levels that equations tie together.

use rustc_hash::FxHashSet;

use super::graph::{Graph, Level};

/// The levels that are a known distance apart, as a union-find. Zero leads its own class.
pub struct Classes(Vec<Level>);

impl Classes {
    pub fn of(graph: &Graph) -> Self {
        let mut classes = Self((0..graph.unknowns() as u32).map(Level::of).collect());
        let mut seen = FxHashSet::default();
        for edge in graph.edges() {
            if seen.contains(&(edge.to, edge.from, -edge.weight)) {
                classes.merge(Level::of(edge.to), Level::of(edge.from) + edge.weight);
            }
            seen.insert((edge.from, edge.to, edge.weight));
        }
        classes
    }

    /// The same level, in terms of the leader of its class.
    pub fn find(&mut self, mut level: Level) -> Level {
        loop {
            let parent = self.0[level.unknown as usize];
            if parent.unknown == level.unknown {
                return level;
            }
            let grandparent = self.0[parent.unknown as usize] + parent.constant;
            self.0[level.unknown as usize] = grandparent;
            level = grandparent + level.constant;
        }
    }

    /// Two that are in one class already may disagree. The graph has a cycle then.
    pub fn merge(&mut self, a: Level, b: Level) {
        let (a, b) = (self.find(a), self.find(b));
        let (older, younger) = if a.unknown < b.unknown { (a, b) } else { (b, a) };
        if older.unknown != younger.unknown {
            self.0[younger.unknown as usize] = older + -younger.constant;
        }
    }
}
