//! How a session starts: what the flags ask for, and what a transcript must say to start alike.

use std::path::{MAIN_SEPARATOR, Path, PathBuf};
use std::rc::Rc;

use super::monitor::Terminal;
use crate::base::{Diagnostic, Limit};
use crate::dialogue::transcript::DIRECTIVE;
use crate::session::{Files, Session, Settings};

#[derive(Clone, clap::Args)]
pub struct Setup {
    /// Start with nothing defined
    #[arg(long, global = true)]
    pub no_prelude: bool,

    /// Stop any item that takes longer than this
    #[arg(long, global = true, value_name = "SECONDS")]
    #[arg(value_parser = |text: &str| limit(Limit::Timeout, text))]
    timeout: Option<u64>,

    /// Stop any item that needs more memory than this
    #[arg(long, global = true, value_name = "MIB")]
    #[arg(value_parser = |text: &str| limit(Limit::Memory, text))]
    memory: Option<u64>,
}

/// A flag's value is read as `:set` would read it.
pub fn limit(limit: Limit, text: &str) -> Result<u64, String> {
    let mut settings = Settings::default();
    settings
        .set(limit.about().key.unwrap_or_default(), text)
        .map_err(|error| error.message.clone())?;
    Ok(settings.limits[limit])
}

impl Setup {
    /// A session with these limits, and without the prelude as yet.
    pub fn session(&self, files: Rc<dyn Files>, terminal: Rc<Terminal>) -> Session {
        let mut session = Session::new(files, terminal);
        let limits = &mut session.settings.limits;
        for (limit, value) in [(Limit::Timeout, self.timeout), (Limit::Memory, self.memory)] {
            limits[limit] = value.unwrap_or(limits[limit]);
        }
        session
    }

    /// The first lines of a transcript that is kept in `home`, of a session whose paths start at
    /// `folder`. Both are absolute. With no flags and one folder, there are none.
    pub fn directives(&self, home: &Path, folder: &Path) -> String {
        let way = pathdiff::diff_paths(folder, home).unwrap_or_else(|| folder.to_owned());
        let way = way.to_string_lossy().replace(MAIN_SEPARATOR, "/");
        let directives = [
            (home != folder).then(|| format!("folder {way}")),
            self.no_prelude.then(|| "no-prelude".to_owned()),
            self.timeout
                .filter(|&it| it < u64::MAX)
                .map(|it| format!("timeout {}", it as f64 / 1e3)),
            self.memory.map(|mebibytes| format!("memory {mebibytes}")),
        ];
        directives.into_iter().flatten().map(|it| format!("{DIRECTIVE}{it}\n")).collect()
    }

    /// What the directives among `lines` add to the flags, and the way to where paths start.
    pub fn of_transcript<'a>(
        &self,
        lines: impl Iterator<Item = &'a str>,
    ) -> Result<(Self, PathBuf), Diagnostic> {
        let (mut setup, mut folder) = (self.clone(), PathBuf::new());
        for line in lines.map(|line| line.trim().replace('\u{a0}', " ")) {
            let Some(directive) = line.strip_prefix(DIRECTIVE) else { continue };
            let read = |which, text| limit(which, text).map(Some).map_err(Diagnostic::usage);
            match directive.split_once(' ').unwrap_or((directive, "")) {
                ("folder", way) => folder = way.into(),
                ("no-prelude", "") => setup.no_prelude = true,
                ("timeout", text) => setup.timeout = self.timeout.or(read(Limit::Timeout, text)?),
                ("memory", text) => setup.memory = self.memory.or(read(Limit::Memory, text)?),
                _ => {
                    return Err(Diagnostic::usage(format!("`{line}` is not a directive")).help(
                        "there are `folder PATH`, `no-prelude`, `timeout SECONDS`, `memory MIB` and \
                         `file NAME`",
                    ));
                }
            }
        }
        Ok((setup, folder))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn directives_are_read_back() {
        let plain = Setup { no_prelude: false, timeout: None, memory: None };
        let flagged = Setup { no_prelude: true, timeout: Some(1500), memory: Some(64) };
        let (home, folder) = (Path::new("/a/b/c"), Path::new("/a/d e"));
        assert_eq!(plain.directives(home, home), "");
        let text = flagged.directives(home, folder);
        let (read, way) = plain.of_transcript(text.lines()).unwrap();
        assert_eq!(way, Path::new("../../d e"));
        assert_eq!(read.directives(home, folder), text);
        assert!(plain.of_transcript(["-- replay: fast"].into_iter()).is_err());
    }
}
