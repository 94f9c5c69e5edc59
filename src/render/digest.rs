//! What a transcript records of the text that it cuts, so that a change there is not missed.
//!
//! Transcripts are stored, so neither the hash nor the start of its line may change.

use std::hash::Hasher;

use fnv::FnvHasher;

use crate::base::guard;

/// How its line starts.
pub const DIGEST: &str = "digest of what is cut: ";

/// FNV-1a of 64 bits, over words that are each followed by one space.
#[derive(Default)]
pub struct Digest(FnvHasher);

impl Digest {
    pub fn add(&mut self, text: &str) {
        for word in text.split_whitespace() {
            guard::tick();
            self.0.write(word.as_bytes());
            self.0.write(b" ");
        }
    }

    pub fn line(&self) -> String {
        format!("{DIGEST}{:016x}", self.0.finish())
    }
}
