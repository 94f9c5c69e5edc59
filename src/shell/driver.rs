//! The terminal as the front end of a dialogue.

use std::path::Path;
use std::rc::Rc;

use super::monitor::Terminal;
use super::setup::Setup;
use super::visual;
use crate::base::Diagnostic;
use crate::dialogue::{Driver, FrontEnd};
use crate::session::Session;

struct Native {
    setup: Setup,
    terminal: Rc<Terminal>,
}

impl FrontEnd for Native {
    fn edit(&self, path: &Path) -> Result<(), Diagnostic> {
        self.terminal.prompting(|| visual::edit(path))
    }

    fn heading(&self, home: &Path, folder: &Path) -> String {
        self.setup.directives(home, folder)
    }
}

/// Takes over a session that `setup` made, and loads the prelude if that is wanted.
pub fn start(
    mut session: Session,
    setup: &Setup,
    terminal: Rc<Terminal>,
) -> Result<Driver, Diagnostic> {
    if !setup.no_prelude {
        session.load_prelude()?;
    }
    Ok(Driver::new(session, Rc::new(Native { setup: setup.clone(), terminal })))
}
