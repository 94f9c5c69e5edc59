//! Descriptors, owners and signals.

use std::fs::{File, Metadata, OpenOptions};
use std::io::{self, Write};
pub use std::os::fd::AsFd as Descriptor;
use std::os::unix::fs::{FileTypeExt, MetadataExt, OpenOptionsExt, fchown};
use std::path::Path;

use nix::libc::{ENXIO, O_NOCTTY, O_NONBLOCK};
use nix::poll::{PollFd, PollFlags, poll};
use nix::sys::termios::{SetArg, Termios, tcgetattr, tcsetattr};
use nix::unistd::{getpgrp, tcgetpgrp};
use signal_hook::consts::{SIGALRM, SIGHUP, SIGQUIT, SIGTERM, SIGTTIN, SIGTTOU, SIGUSR1, SIGUSR2};
use signal_hook::iterator::Signals;
use signal_hook::low_level::emulate_default_handler;

use super::MOMENT_MS;

/// The terminal, wherever the standard streams lead.
pub const TERMINAL: &str = "/dev/tty";

/// Opens a file that never blocks. To write to a FIFO with no reader is `WouldBlock` too.
pub fn open_at_once(options: &mut OpenOptions, path: &Path) -> io::Result<File> {
    let is_fifo = || path.metadata().is_ok_and(|it| it.file_type().is_fifo());
    match options.custom_flags(O_NONBLOCK | O_NOCTTY).open(path) {
        Err(error) if error.raw_os_error() == Some(ENXIO) && is_fifo() => {
            Err(io::ErrorKind::WouldBlock.into())
        }
        opened => opened,
    }
}

/// Waits a moment for something to read, or for the end.
pub fn can_read(stream: &impl Descriptor) -> bool {
    is_ready(stream, PollFlags::POLLIN)
}

/// Waits a moment for room to write.
pub fn can_write(stream: &impl Descriptor) -> bool {
    is_ready(stream, PollFlags::POLLOUT)
}

fn is_ready(stream: &impl Descriptor, event: PollFlags) -> bool {
    match poll(&mut [PollFd::new(stream.as_fd(), event)], MOMENT_MS) {
        Ok(count) => count > 0,
        // Any other trouble is for the read or the write to report.
        Err(error) => error != nix::Error::EINTR,
    }
}

/// Standard output or standard error, if it leads to this file.
pub fn own_output(file: &Metadata) -> Option<File> {
    let is_same = |other: Metadata| (other.dev(), other.ino()) == (file.dev(), file.ino());
    let copies = [io::stdout().as_fd(), io::stderr().as_fd()].map(|it| it.try_clone_to_owned());
    copies.into_iter().flatten().map(File::from).find(|it| it.metadata().is_ok_and(is_same))
}

/// Only its owner can read a file that these options create.
pub fn private(options: &mut OpenOptions) -> &mut OpenOptions {
    options.mode(0o600)
}

pub fn has_other_names(file: &Metadata) -> bool {
    file.nlink() > 1
}

pub fn copy_owner(old: &Metadata, new: &File) -> io::Result<()> {
    fchown(new, Some(old.uid()), Some(old.gid()))
}

/// From now on, a signal that ends the process first puts the terminal back as it is now.
pub fn restore_terminal_on_signals() -> io::Result<()> {
    let modes = tcgetattr(io::stdin())?;
    let mut signals = Signals::new([0; 0])?;
    let handle = signals.handle();
    std::thread::Builder::new().spawn(move || signals.forever().for_each(|it| obey(it, &modes)))?;
    let ignored = ignored_signals().unwrap_or(0);
    // The last two would stop a suspended job as it woke, before it could obey a `kill`.
    [SIGHUP, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGTTIN, SIGTTOU]
        .into_iter()
        .filter(|signal| ignored & (1 << (signal - 1)) == 0)
        .try_for_each(|signal| handle.add_signal(signal))
}

/// A bit for each signal that the caller told us to ignore. Only Linux tells without `unsafe`.
fn ignored_signals() -> Option<u64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let mask = status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?;
    u64::from_str_radix(mask.trim(), 16).ok()
}

fn obey(signal: i32, modes: &Termios) {
    const BRACKETED_PASTE_OFF: &[u8] = b"\x1b[?2004l";
    // In the background, the terminal is another program's.
    let is_in_background = tcgetpgrp(io::stdin()).is_ok_and(|group| group != getpgrp());
    if !is_in_background {
        if matches!(signal, SIGTTIN | SIGTTOU) {
            return;
        }
        // These fail if the terminal has gone, and then there is nothing to put back.
        let _ = tcsetattr(io::stdin(), SetArg::TCSANOW, modes);
        let _ = open_at_once(File::options().write(true), Path::new(TERMINAL))
            .and_then(|mut terminal| terminal.write_all(BRACKETED_PASTE_OFF));
    }
    let _ = emulate_default_handler(signal);
}
