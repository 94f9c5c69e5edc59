//! A program that uses what the second release added to the library.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use dlal::{ErrorKind, Interrupter, Session};

/// An interrupter can be handed to another thread.
fn is_plain_data<T: Clone + std::fmt::Debug + Send + Sync + 'static>() {}

/// `folder` holds `saved.dlal`.
pub fn run(folder: &Path) {
    is_plain_data::<Interrupter>();

    let mut session = Session::new().with_files(folder);
    let replies = session.run(":load saved.dlal\nsq 3\nis_red Blue");
    assert!(replies[1].json().contains(r#""literal":"10""#));
    assert!(replies[2].text().starts_with("F : Bool"));

    // An interruption before the run starts is lost, so it is sent until the run has ended.
    let interrupter: Interrupter = session.interrupter();
    let (ended, has_ended) = mpsc::channel::<()>();
    let impatient = std::thread::spawn(move || {
        while has_ended.recv_timeout(Duration::from_millis(20)) == Err(RecvTimeoutError::Timeout) {
            interrupter.interrupt();
        }
    });
    let replies = session.run("all_words 60 (\\w. T)\nlater = T");
    drop(ended);
    impatient.join().unwrap();
    let kinds: Vec<_> = replies.iter().map(|reply| reply.error_kind()).collect();
    assert_eq!(kinds, [Some(ErrorKind::Interrupted); 2]);

    assert_eq!(session.run("later")[0].error_kind(), Some(ErrorKind::Scope));
    assert!(session.run("count")[0].is_ok());
}
