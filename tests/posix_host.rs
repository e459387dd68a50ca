//! A test of its own, since it looks at the descriptors of the whole process.

use std::path::PathBuf;
use tertium::{Options, Source, compile};

fn descriptors() -> Vec<(PathBuf, Option<PathBuf>)> {
    let paths = std::fs::read_dir("/proc/self/fd").unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| (path.clone(), path.read_link().ok())).collect()
}

#[test]
fn a_program_leaves_its_host_as_it_was() {
    let text = r#"open Posix.Process
        fun say text =
          ignore (Posix.IO.writeVec (Posix.FileSys.stdout, Word8VectorSlice.full (Byte.stringToBytes text)))
        val {infd, ...} = Posix.IO.pipe ()
        val _ = UnixSock.DGrm.socketPair ()
        val () = (Posix.IO.dup2 {old = infd, new = Posix.FileSys.stdin}; Posix.IO.close Posix.FileSys.stderr)
        val () = exec ("/bin/false", ["false"]) handle OS.SysErr (_, SOME error) => say (OS.errorName error)
        (* The child runs to the end of the program, and no further. *)
        val () = if isSome (fork ()) andalso #2 (wait ()) = W_EXITED then print " reaped" else ()"#;
    let program = compile(&Source::text("guest.sml", text), &Options::default().optimize(false)).unwrap();
    let (process, before) = (std::process::id(), descriptors());
    let output = program.run().unwrap();
    if std::process::id() != process {
        std::process::abort();
    }
    assert_eq!((output.status, String::from_utf8(output.stdout).unwrap()), (0, "perm reaped".into()));
    assert_eq!(descriptors(), before);
}
