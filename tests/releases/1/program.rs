//! A program that uses all of the first release's library.

use std::path::Path;

use dlal::{ErrorKind, Reply, Session};

fn only(session: &mut Session, item: &str) -> Reply {
    let replies: Vec<Reply> = session.run(item);
    assert_eq!(replies.len(), 1, "{replies:?}");
    replies[0].clone()
}

/// Replies and kinds of error can be handed to another thread.
fn is_plain_data<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}

fn name(kind: ErrorKind) -> &'static str {
    match kind {
        ErrorKind::Syntax => "syntax",
        ErrorKind::Scope => "scope",
        ErrorKind::Skeleton => "skeleton",
        ErrorKind::Duplication => "duplication",
        ErrorKind::Levels => "levels",
        ErrorKind::Rule => "rule",
        ErrorKind::Usage => "usage",
        ErrorKind::Io => "io",
        ErrorKind::Limit => "limit",
        ErrorKind::Interrupted => "interrupted",
        ErrorKind::Internal => "internal",
        _ => "a later kind",
    }
}

/// `folder` holds `saved.dlal`.
pub fn run(folder: &Path) {
    is_plain_data::<Reply>();
    is_plain_data::<ErrorKind>();

    let mut session = Session::new();
    let replies = session.run("double = \\n. add n n\ndouble 21");
    assert!(replies.iter().all(Reply::is_ok));
    let (text, json): (&str, &str) = (replies[1].text(), replies[1].json());
    assert!(text.contains("42"));
    assert!(json.contains(r#""value":"42""#));
    assert_eq!(replies[1].error_kind(), None);

    let mut trial = session.clone();
    assert!(only(&mut trial, "extra = T").is_ok());
    assert_eq!(only(&mut session, "extra").error_kind(), Some(ErrorKind::Scope));

    for (item, kind) in [("(", "syntax"), ("\\x. x x", "skeleton"), ("3 double 1", "duplication")] {
        let found: ErrorKind = only(&mut session, item).error_kind().unwrap();
        assert_eq!((name(found), found.name()), (kind, kind));
        assert_eq!(serde_json::to_value(found).unwrap(), kind);
    }

    assert!(only(&mut Session::default(), "not T").is_ok());
    assert!(!only(&mut Session::without_prelude(), "not T").is_ok());

    assert_eq!(only(&mut session, ":load saved.dlal").error_kind(), Some(ErrorKind::Io));
    assert!(only(&mut session.with_files(folder), ":load saved.dlal").is_ok());
}
