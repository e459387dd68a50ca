//! Starting, signalling and waiting for processes.

use super::call::{answer, attempt, int};
use super::ownership::adopt;
use crate::foreign::files::{flush_all, show_output};
use crate::foreign::process::status_number;
use crate::foreign::reply::{c_string, done, number};
use crate::foreign::view::{Bytes, Sequence};
use crate::host::Host;
use crate::system::{signals, standard};
use libc::{c_char, c_int, c_uint, pid_t};
use std::ffi::{CStr, CString};
use std::io;
use std::os::fd::{AsRawFd, IntoRawFd, OwnedFd};

// SAFETY: these are their prototypes in C, and they take no pointer.
unsafe extern "C" {
    safe fn alarm(seconds: c_uint) -> c_uint;
    safe fn kill(process: pid_t, signal: c_int) -> c_int;
    safe fn pause() -> c_int;
}

type Texts = Sequence<Bytes>;

/// Arguments or an environment, as C takes them.
struct Words {
    _strings: Vec<CString>,
    pointers: Vec<*mut c_char>,
}

impl Words {
    fn new(words: &[Bytes]) -> io::Result<Words> {
        let strings = words.iter().map(|word| c_string(word)).collect::<io::Result<Vec<_>>>()?;
        let pointers = strings.iter().map(|word| word.as_ptr().cast_mut()).chain([std::ptr::null_mut()]).collect();
        Ok(Words { _strings: strings, pointers })
    }
}

struct Invocation {
    program: CString,
    arguments: Words,
    environment: Words,
}

impl Invocation {
    fn new(program: &[u8], arguments: &[Bytes], environment: &[Bytes]) -> io::Result<Invocation> {
        let (arguments, environment) = (Words::new(arguments)?, Words::new(environment)?);
        Ok(Invocation { program: c_string(program)?, arguments, environment })
    }

    fn parts(&self) -> (&CStr, *const *mut c_char, *const *mut c_char) {
        (&self.program, self.arguments.pointers.as_ptr(), self.environment.pointers.as_ptr())
    }

    /// Returns only if it fails. The runtime ignores `SIGPIPE`, which the new program must not inherit.
    fn replace_process(&self, searching: bool) -> io::Result<i64> {
        let execute = if searching { libc::execvpe } else { libc::execve };
        let (program, arguments, environment) = self.parts();
        let ignoring = signals::action(libc::SIGPIPE);
        // SAFETY: the default action needs no handler, and the other was there before. Both lists end with a null.
        unsafe {
            signals::set_action(libc::SIGPIPE, &signals::new_action(libc::SIG_DFL, 0))?;
            let failed = attempt(|| execute(program.as_ptr(), arguments.cast(), environment.cast()));
            signals::set_action(libc::SIGPIPE, &ignoring)?;
            failed
        }
    }

    /// Unlike `fork`, this copies no heap, and is safe beside a host's other threads.
    fn spawn(&self, input: &OwnedFd, output: &OwnedFd) -> io::Result<pid_t> {
        let checked = |errno| if errno == 0 { Ok(()) } else { Err(io::Error::from_raw_os_error(errno)) };
        let (program, arguments, environment) = self.parts();
        let mut child = 0;
        // SAFETY: both structures are initialised before their use and destroyed after it. Both lists end with a null.
        unsafe {
            // An emulator's `posix_spawn` does not report a program that cannot be run.
            attempt(|| libc::access(program.as_ptr(), libc::X_OK))?;
            let (mut actions, mut attributes) = std::mem::zeroed();
            libc::posix_spawn_file_actions_init(&mut actions);
            libc::posix_spawnattr_init(&mut attributes);
            libc::posix_spawnattr_setsigdefault(&mut attributes, &signals::to_system(signals::bit(libc::SIGPIPE)));
            libc::posix_spawnattr_setflags(&mut attributes, libc::POSIX_SPAWN_SETSIGDEF as libc::c_short);
            let mut connect =
                |end: &OwnedFd, to| checked(libc::posix_spawn_file_actions_adddup2(&mut actions, end.as_raw_fd(), to));
            let connected = connect(input, libc::STDIN_FILENO).and(connect(output, libc::STDOUT_FILENO));
            let spawned = connected.and_then(|()| {
                checked(libc::posix_spawn(&mut child, program.as_ptr(), &actions, &attributes, arguments, environment))
            });
            libc::posix_spawn_file_actions_destroy(&mut actions);
            libc::posix_spawnattr_destroy(&mut attributes);
            spawned.map(|()| child)
        }
    }
}

/// The ends to read and to write, which no other program inherits.
fn private_pipe() -> io::Result<(OwnedFd, OwnedFd)> {
    let (reader, writer) = io::pipe()?;
    Ok((standard::clear_of_streams(reader.into())?, standard::clear_of_streams(writer.into())?))
}

/// The child, and the descriptors from it and to it.
fn spawn_with_pipes(host: &mut Host, invocation: &Invocation) -> io::Result<[i64; 3]> {
    let ((its_input, to_child), (from_child, its_output)) = (private_pipe()?, private_pipe()?);
    let child = invocation.spawn(&its_input, &its_output)?;
    let [from_child, to_child] = [from_child, to_child].map(|end| adopt(host, end.into_raw_fd().into()));
    Ok([child.into(), from_child, to_child])
}

foreign! {
    fn process_fork(context) -> i64 {
        let host = &mut context.host;
        // Otherwise both processes would write what is waiting.
        flush_all(host);
        // SAFETY: the C library keeps its allocator usable in the child, which never returns to the host.
        let child = answer(|| unsafe { libc::fork() });
        if child == 0 {
            (host.is_forked, host.owns_process) = (true, true);
            host.output.stop_capturing();
        }
        child
    }

    /// A host's process is not the program's to replace.
    fn process_execute(context, program: Bytes, searching: i64, arguments: Texts, environment: Texts) -> i64 {
        if !context.host.owns_process {
            return -i64::from(libc::EPERM);
        }
        flush_all(&mut context.host);
        number(Invocation::new(&program, &arguments, &environment).and_then(|it| it.replace_process(searching != 0)))
    }

    fn process_spawn(context, program: Bytes, arguments: Texts, environment: Texts, mut fields: Sequence<i64>) -> i64 {
        show_output(&mut context.host);
        let invocation = Invocation::new(&program, &arguments, &environment);
        let spawned = invocation.and_then(|invocation| spawn_with_pipes(&mut context.host, &invocation));
        done(spawned.map(|spawned| fields.copy_from_slice(&spawned)))
    }

    /// The fields are the child, or zero if none is ready, and its status.
    fn process_wait(context, which: i64, flags: i64, mut fields: Sequence<i64>) -> i64 {
        show_output(&mut context.host);
        let mut status = 0;
        // SAFETY: it is given room for the status.
        let child = attempt(|| unsafe { libc::waitpid(int(which), &mut status, flags as c_int) });
        done(child.map(|child| fields.copy_from_slice(&[child, status_number(status)])))
    }

    fn process_kill(_, which: i64, signal: i64) -> i64 {
        answer(|| kill(int(which), int(signal)))
    }

    fn process_alarm(_, seconds: i64) -> i64 {
        if seconds < 0 { -i64::from(libc::EINVAL) } else { alarm(int(seconds) as c_uint).into() }
    }

    fn process_pause(context) {
        show_output(&mut context.host);
        pause();
        context.stop_if_interrupted();
    }

    /// The nanoseconds that were left.
    fn process_sleep_until_signal(context, nanoseconds: i64) -> i64 {
        show_output(&mut context.host);
        let nanoseconds = nanoseconds.max(0);
        let mut time = libc::timespec { tv_sec: nanoseconds / 1_000_000_000, tv_nsec: nanoseconds % 1_000_000_000 };
        // SAFETY: both times are valid.
        let finished = unsafe { libc::nanosleep(&{ time }, &mut time) } == 0;
        context.stop_if_interrupted();
        if finished { 0 } else { time.tv_sec.saturating_mul(1_000_000_000).saturating_add(time.tv_nsec) }
    }
}
