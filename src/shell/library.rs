//! The part of the library's interface that touches the disk.

use std::path::Path;
use std::rc::Rc;

use super::disk::Disk;
use crate::api::Session;
use crate::session::Mode;

impl Session {
    /// Lets commands read and write any file. Relative paths start at `folder`.
    #[must_use]
    pub fn with_files(mut self, folder: impl AsRef<Path>) -> Self {
        self.inner().files = Rc::new(Disk);
        self.inner().begin(Mode::Run, folder.as_ref());
        self
    }
}
