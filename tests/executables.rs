//! `tertium build`. That executables behave as `tertium run` does is for `programs`, under TERTIUM_TEST_AOT.

mod support;

use support::{Ran, Scratch};

const COUNT: &str = "let rec count = λn. if n = 0 then 0 else 1 + count (n - 1) in count 1000000";
const OTHER: &str = if cfg!(target_arch = "x86_64") { "aarch64" } else { "x86_64" };

fn with_sources() -> Scratch {
    let scratch = Scratch::new();
    scratch.write("count.lam", COUNT);
    scratch.write("sum.lam", "1 + 2");
    scratch
}

#[track_caller]
fn output(ran: Ran) -> String {
    assert_eq!(ran.status, Some(0), "{}", ran.stderr);
    ran.stdout
}

#[track_caller]
fn assert_refused(ran: Ran, words: &[&str]) {
    assert_eq!(ran.status, Some(2), "{}", ran.stderr);
    assert!(words.iter().all(|word| ran.stderr.contains(word)), "{}", ran.stderr);
}

#[test]
fn an_executable_is_small_and_needs_only_the_c_library() {
    let scratch = with_sources();
    assert_eq!(output(scratch.shell("tertium build sum.lam && ./sum")), "3\n");
    assert!(scratch.path().join("sum").metadata().unwrap().len() < 1_000_000);
    let needed = output(scratch.shell("readelf -d sum | grep NEEDED"));
    assert!(needed.lines().all(|line| ["[libc.", "[libm.", "[ld-"].iter().any(|it| line.contains(it))), "{needed}");
}

#[test]
fn limits_come_from_the_build_and_then_the_environment() {
    let scratch = with_sources();
    let built = scratch.shell("tertium build -O0 --max-stack 1M count.lam && ./count");
    let run = scratch.shell("tertium run -O0 --max-stack 1M count.lam");
    assert_eq!((built.status, &built.stderr), (Some(3), &run.stderr));
    assert_eq!(output(scratch.shell("TERTIUM_MAX_STACK=256M ./count")), "1000000\n");
    assert_refused(scratch.shell("TERTIUM_MAX_HEAP=lots ./count"), &["TERTIUM_MAX_HEAP"]);
}

#[test]
fn a_c_program_calls_an_object_twice() {
    let example = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/embedding");
    let ran = Scratch::new()
        .shell(&format!("cp '{example}'/* . && sed -n 's/^ \\*   //p' host.c > commands && sh -e commands && ./host"));
    assert_eq!(output(ran), "Hello, Ada!\nHello, Robin!\n2 greeted\nHello, Haskell!\n1 greeted\nstatuses 0 and 0\n");
}

#[test]
fn objects_share_a_runtime_in_a_shared_library_and_their_host_outlives_them() {
    let scratch = with_sources();
    scratch
        .write("host.c", "int sum(int, char **), count(int, char **); int main() { return count(0, 0) + sum(0, 0); }");
    let ran = scratch.shell(
        "tertium build --emit obj --entry sum sum.lam && tertium build --emit runtime &&
         tertium build --emit obj --entry count -O0 --max-stack 1M count.lam &&
         cc -shared -Wl,-z,text,--exclude-libs,ALL sum.o count.o libtertium.a -lm -o both.so &&
         cc host.c ./both.so -o host && ./host",
    );
    assert_eq!((ran.status, &*ran.stdout), (Some(3), "3\n"), "{}", ran.stderr);
}

#[test]
fn objects_are_reproducible_for_both_targets_and_keep_source_names() {
    let scratch = Scratch::new();
    let functions = (0..60).map(|n| format!("fun walk{n} 0 = [] | walk{n} k = k * {n} :: walk{n} (k - 1)\n"));
    let uses = (0..60).map(|n| format!("val () = app (print o Int.toString) (walk{n} 3)\n"));
    scratch.write("many.sml", functions.chain(uses).collect::<String>());
    for (target, machine) in [("x86_64-unknown-linux-gnu", "X86-64"), ("aarch64-linux-gnu", "AArch64")] {
        let build = format!("tertium build --emit obj --target {target} many.sml");
        let listing =
            output(scratch.shell(&format!("{build} && {build} -o again && cmp many.o again && readelf -hs again")));
        assert!(listing.contains(machine), "{listing}");
    }
    assert!(output(scratch.shell("tertium build -O0 many.sml && nm many")).contains(" t walk17\n"));
}

#[test]
fn the_jit_lists_its_functions_for_perf() {
    let ran = with_sources()
        .shell("tertium run -O0 --perf-map count.lam >/dev/null & wait; cat /tmp/perf-$!.map && rm /tmp/perf-$!.map");
    assert!(output(ran).lines().any(|line| line.contains(" count.f")));
}

#[test]
fn a_failed_build_leaves_the_output_as_it_was() {
    let scratch = with_sources();
    scratch.write("kept", "precious");
    assert_refused(scratch.shell("tertium build -e '1 +' -o kept"), &["error"]);
    assert_refused(scratch.shell("tertium build sum.lam -o kept --linker false"), &["`false` failed"]);
    assert_refused(scratch.shell("CC=no-such-cc tertium build sum.lam -o kept"), &["no-such-cc", "--linker"]);
    assert_eq!(output(scratch.shell("cat kept; ls -A")), "preciouscount.lam\nkept\nsum.lam\n");
    assert_eq!(output(scratch.shell("CC=false tertium build sum.lam -o kept --linker 'cc -s' && ./kept")), "3\n");
}

#[test]
fn no_source_is_overwritten() {
    let scratch = with_sources();
    scratch.write("part.ml", "val x = 1");
    scratch.write("bare", "1 + 2");
    scratch.write("all.mlb", "part.sml");
    scratch.write("part.sml", "val x = 1");
    for line in [
        "tertium build sum.lam -o sum.lam",
        "tertium build sum.lam -o count.lam",
        "tertium build bare -o ./bare",
        "tertium build part.ml --emit obj -o part.ml",
        "tertium build - -o bare < bare",
        "ln -s sum.lam soft && tertium build sum.lam -o soft",
        "ln part.sml hard && tertium build all.mlb -o hard",
    ] {
        assert_refused(scratch.shell(line), &["the output", "-o"]);
    }
    assert_eq!(output(scratch.shell("cat sum.lam bare part.ml part.sml")), "1 + 21 + 2val x = 1val x = 1");
}

#[test]
fn an_object_can_go_down_a_pipe() {
    assert_eq!(
        output(with_sources().shell("tertium build --emit obj sum.lam -o /dev/stdout | cat >o; head -c4 o")),
        "\x7fELF"
    );
}

#[test]
fn a_wrong_request_says_what_is_missing() {
    let scratch = with_sources();
    let cross = format!("tertium build sum.lam --target {OTHER}-linux-gnu");
    for (line, words) in [
        (&*cross, &["runtime library", "--runtime"][..]),
        (&format!("{cross} --cpu native"), &["--cpu native"]),
        (&format!("{cross} --runtime absent.a"), &["absent.a"]),
        (
            &format!("touch r.a; t=$(command -v tertium); CC= PATH=. $t {} --runtime r.a", &cross[8..]),
            &["-linux-gnu-gcc", "--linker"],
        ),
        ("tertium build sum.lam --target riscv64gc-unknown-linux-gnu", &["x86_64", "aarch64"]),
        ("tertium build sum.lam --target x86_64-apple-darwin", &["x86_64-apple-darwin"]),
        ("tertium build sum.lam --entry sum", &["--emit obj"]),
        ("tertium build sum.lam --emit obj --entry 2sum", &["2sum"]),
        ("tertium build sum.lam --emit obj --entry tertium_raise", &["runtime"]),
        ("tertium build sum.lam --emit runtime", &["no program"]),
        ("tertium build --emit obj", &["no program"]),
        ("tertium build sum.lam -o .", &["folder"]),
        ("tertium build sum.lam --emit obj -o absent/sum.o", &["absent/sum.o"]),
    ] {
        assert_refused(scratch.shell(line), words);
    }
}

/// All that `addr2line` says of the file's instructions: for each, its functions and lines from the innermost out.
fn frames_in(scratch: &Scratch, file: &str) -> Vec<String> {
    let addresses = format!(
        "nm -S {file} | while read start size kind name; do
           case $kind:$name in t:walk*) seq $((0x$start)) $((0x$start + 0x$size - 1)) | xargs printf '%x\\n';; esac
         done"
    );
    let listing = output(scratch.shell(&format!("{addresses} | addr2line -a -f -i -s -e {file}")));
    listing.split("0x").map(|entry| Vec::from_iter(entry.lines().skip(1)).join(" ")).collect()
}

const INLINED: &str = "fun square n =
  n * n
fun walk 0 = 0
  | walk n = square (walk (n - 1)) mod 7 + n
val () = print (Int.toString (walk (100 + length (CommandLine.arguments ())) + walk 3))
";

#[test]
fn line_tables_give_inlined_calls() {
    let scratch = Scratch::new();
    scratch.write("a.sml", INLINED);
    let other = format!("tertium build --emit obj --target {OTHER} a.sml && readelf --debug-dump=decodedline a.o");
    let rows = output(scratch.shell(&other));
    assert!(rows.lines().any(|row| row.split_whitespace().take(2).eq(["a.sml", "2"])), "{rows}");
    for build in
        ["tertium build a.sml -o out", "tertium build --emit obj a.sml -o out", "tertium mlton -output out a.sml"]
    {
        output(scratch.shell(build));
        let frames = frames_in(&scratch, "out");
        assert!(frames.iter().any(|it| it == "square a.sml:2 walk a.sml:4"), "{build}: {frames:?}");
    }
}

#[test]
fn stripping_leaves_out_line_tables_and_keeps_backtraces() {
    let scratch = Scratch::new();
    scratch.write("a.sml", "fun first [] = hd [] | first (n :: _) = n\nval n : int = first []");
    for build in ["tertium build --strip a.sml", "tertium mlton -debug false -const 'Exn.keepHistory true' a.sml"] {
        assert!(!output(scratch.shell(&format!("{build} && readelf -S a"))).contains(".debug_"), "{build}");
        assert!(scratch.shell("./a").stderr.contains("a.sml:1:16 in first"), "{build}");
    }
}
