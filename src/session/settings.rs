//! What `:set` changes.

use super::reply::Setting;
use super::{Answer, Call, Reply, Session};
use crate::base::name::nearest;
use crate::base::{Diagnostic, Limit, Limits};
use crate::calculus::reduction::Strategy;
use crate::explore::Preferences;

#[derive(Clone)]
pub struct Settings {
    pub explorers: Preferences,
    /// Whether a terminal cuts long terms short.
    pub elide: bool,
    pub limits: Limits,
}

impl Default for Settings {
    fn default() -> Self {
        Self { explorers: Preferences::default(), elide: true, limits: Limits::default() }
    }
}

/// A setting with a few named values.
struct Choice {
    key: &'static str,
    values: &'static [&'static str],
    about: &'static str,
    get: fn(&Settings) -> usize,
    set: fn(&mut Settings, usize),
}

const CHOICES: [Choice; 4] = [
    Choice {
        key: "strategy",
        values: &["normal", "applicative", "level"],
        about: "the redex that the stepper takes next",
        get: |settings| settings.explorers.strategy as usize,
        set: |settings, value| settings.explorers.strategy = Strategy::ALL[value],
    },
    Choice {
        key: "strat",
        values: &["off", "on"],
        about: "whether the stepper unfolds every name",
        get: |settings| settings.explorers.strat.into(),
        set: |settings, value| settings.explorers.strat = value == 1,
    },
    Choice {
        key: "context",
        values: &["used", "all"],
        about: "how much of a long context 𝒜 is shown",
        get: |settings| settings.explorers.whole_context.into(),
        set: |settings, value| settings.explorers.whole_context = value == 1,
    },
    Choice {
        key: "elide",
        values: &["off", "on"],
        about: "whether a terminal cuts long output short",
        get: |settings| settings.elide.into(),
        set: |settings, value| settings.elide = value == 1,
    },
];

fn is_time(limit: Limit) -> bool {
    matches!(limit, Limit::Search | Limit::Timeout)
}

impl Settings {
    /// Each key, with its values if it has only a few.
    pub fn keys() -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
        let limits = Limit::ALL.into_iter().filter_map(|limit| Some((limit.about().key?, &[][..])));
        CHOICES.iter().map(|choice| (choice.key, choice.values)).chain(limits)
    }

    fn all(&self) -> Vec<Setting> {
        let choices = CHOICES.iter().map(|Choice { key, values, about, get, .. }| Setting {
            key,
            value: values[get(self)].to_owned(),
            about: format!("{about}: {}", values.join(", ")),
        });
        let limits = Limit::ALL.into_iter().filter_map(|limit| {
            let (about, amount) = (limit.about(), self.limits[limit]);
            let (value, unit) = match amount {
                u64::MAX => ("off".to_owned(), " seconds"),
                _ if is_time(limit) => ((amount as f64 / 1000.0).to_string(), " seconds"),
                _ => (amount.to_string(), about.unit),
            };
            let unit = if is_time(limit) { unit } else { about.unit };
            Some(Setting { key: about.key?, value, about: format!("{}, in{unit}", about.what) })
        });
        choices.chain(limits).collect()
    }

    pub fn set(&mut self, key: &str, value: &str) -> Answer<()> {
        let refused =
            |wanted: &str| Diagnostic::usage(format!("`{key}` must be {wanted}, not `{value}`"));
        if let Some(choice) = CHOICES.iter().find(|choice| choice.key == key) {
            let position = choice.values.iter().position(|known| *known == value);
            (choice.set)(
                self,
                position.ok_or_else(|| refused(&format!("`{}`", choice.values.join("` or `"))))?,
            );
            return Ok(());
        }
        let limit = Limit::named(key).ok_or_else(|| unknown(key))?;
        self.limits[limit] = match (limit, value) {
            (Limit::Timeout, "off" | "0") => u64::MAX,
            _ if is_time(limit) => {
                let seconds = value.parse::<f64>().ok().filter(|it| it.is_finite() && *it > 0.0);
                (seconds.ok_or_else(|| refused("a positive number of seconds"))? * 1000.0).ceil()
                    as u64
            }
            _ => {
                let number = value.replace([',', '_'], "").parse().ok().filter(|&it| it > 0);
                // Sizes of terms are counted in 32 bits.
                let most = if limit == Limit::Nodes { 4_000_000_000 } else { 1 << 50 };
                number
                    .filter(|&it| it <= most)
                    .ok_or_else(|| refused(&format!("a number from 1 to {most}")))?
            }
        };
        Ok(())
    }
}

fn unknown(key: &str) -> Diagnostic {
    Diagnostic::usage(format!("there is no setting `{key}`"))
        .suggest(nearest(key, Settings::keys().map(|(key, _)| key)))
        .help("`:set` lists the settings")
}

impl Session {
    /// `:set [KEY [VALUE]]`
    pub(super) fn set(&mut self, mut call: Call) -> Answer {
        let Some(key) = call.word().map(|word| word.text) else {
            return Ok(Reply::Settings { settings: self.settings.all() });
        };
        if !call.is_empty() {
            self.settings.set(&key, &call.last_word("a value")?.text)?;
        }
        let setting = self
            .settings
            .all()
            .into_iter()
            .find(|it| it.key == key)
            .ok_or_else(|| unknown(&key))?;
        Ok(Reply::Setting { key: setting.key, value: setting.value })
    }
}
