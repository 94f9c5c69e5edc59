//! Collections that clone in constant time. No other module names the crates behind them.

use rustc_hash::FxBuildHasher;

/// For environments. Its order is that of the hashes: sort before showing.
pub type Map<K, V> = im::HashMap<K, V, FxBuildHasher>;

/// For the definitions, of which `:undo` keeps every version. A change copies each node on its
/// path, so these are a quarter as wide as those of a [`Map`].
pub type LargeMap<K, V> = rpds::HashTrieMap<K, V, archery::RcK, FxBuildHasher>;

pub fn large_map<K: Eq + std::hash::Hash, V>() -> LargeMap<K, V> {
    LargeMap::new_with_hasher_and_degree_and_ptr_kind(FxBuildHasher, 8)
}

/// For histories and lists of goals.
pub type Seq<T> = im::Vector<T>;

/// For the typing context at each node of a derivation. An `im` map takes 2 KiB however few
/// entries it has, and most of these have one or two.
pub type SmallMap<K, V> = rpds::RedBlackTreeMap<K, V>;

/// A stack that shares its tail. It drops without recursion, so it may be of any length.
pub type Stack<T> = rpds::List<T>;
