//! The limits hold for printing, for the stack, on a small machine and in the library.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use dlal::ErrorKind;

use crate::common::{after, ask, ok, session};
use crate::folder::Folder;

/// A few lines whose last prints a name of this length 2²² times.
fn long_names(length: usize) -> String {
    let name = "v".repeat(length);
    let doublings: String = (1..=21).map(|k| format!(":let a{k} = a{0} a{0}\n", k - 1)).collect();
    format!(":let a0 = \\{name}. {name}\n{doublings}:expand a21\n")
}

fn nested(depth: usize) -> String {
    format!("{}T{}", "not (".repeat(depth), ")".repeat(depth))
}

#[test]
fn printing_counts_as_memory_however_long_a_name_is() {
    for length in [100, 1_000_000] {
        let folder = Folder::with(&[("long.dlal", &long_names(length))]);
        let run = folder.run(&["--memory", "64", "run", "long.dlal"]);
        assert!(run.status == 1 && run.stderr.contains("limited to 64 MiB"), "{}", run.stderr);
    }
}

#[test]
fn the_stack_counts_as_memory() {
    // The library counts no allocation, so only the stack can pass this limit.
    let mut session = session();
    ok(&mut session, ":set memory 2");
    let error = &ask(&mut session, &format!(":type {}", nested(20_000)))["error"];
    assert_eq!(error["message"], "the memory for one item is limited to 2 MiB");
}

#[cfg(target_os = "linux")]
#[test]
fn little_address_space_lowers_the_limits() {
    let source = format!("mult 6 7\n{}\n{}\n{}", nested(1_000), nested(90_000), long_names(100));
    let folder = Folder::with(&[("a.dlal", &source)]);
    let mut shell = folder.shell(r#"ulimit -v 300000; exec "$0" run a.dlal"#);
    let run = crate::common::Run::from(shell.output().unwrap());
    assert!(run.status == 1 && run.stdout.starts_with("42 : §N\nT : Bool\n"), "{}", run.stderr);
    for words in ["is limited to 12,500 levels", "the system lets dlal have no more"] {
        assert!(run.stderr.contains(words), "{}", run.stderr);
    }
}

#[test]
fn another_thread_can_interrupt_the_library() {
    let (mut session, is_over) = (session(), AtomicBool::new(false));
    let interrupter = session.interrupter();
    ok(&mut session, "kept = 3");
    let replies = std::thread::scope(|threads| {
        threads.spawn(|| {
            while !is_over.load(Relaxed) {
                std::thread::sleep(std::time::Duration::from_millis(20));
                interrupter.interrupt();
            }
        });
        let replies = session.run("all_words 60 (\\w. T)\nkept = 4");
        is_over.store(true, Relaxed);
        replies
    });
    let kinds: Vec<_> = replies.iter().map(|reply| reply.error_kind()).collect();
    assert_eq!(kinds, [Some(ErrorKind::Interrupted); 2]);
    assert_eq!(ok(&mut session, "kept")["value"], "3");
}

#[test]
fn an_item_that_runs_out_of_time_is_timed_all_the_same() {
    let reply = ask(&mut after(":set timeout 0.01"), r":time all_words 60 (\w. T)");
    assert_eq!(reply["error"]["kind"], "limit");
    assert!(reply["seconds"].as_f64().unwrap() > 0.0);
}
