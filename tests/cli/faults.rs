//! Whatever goes wrong round a write, no file is damaged and nothing is left behind.

use std::fs::{self, Permissions};
use std::io::{BufRead, BufReader};
use std::os::unix::fs::{FileTypeExt, MetadataExt, PermissionsExt, symlink};
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::thread::sleep;
use std::time::Duration;

use crate::sandbox::{DOMC, Run, Sandbox, YARD};

fn set_mode(sandbox: &Sandbox, name: &str, mode: u32) {
    fs::set_permissions(sandbox.path(name), Permissions::from_mode(mode)).unwrap();
}

fn mode(sandbox: &Sandbox, name: &str) -> u32 {
    fs::metadata(sandbox.path(name)).unwrap().mode() & 0o777
}

/// A limit on file size makes a write fail half way, as a full disk does.
#[test]
fn a_full_disk_leaves_the_old_file() {
    let sandbox = Sandbox::new();
    let untidy = sandbox.domc("generate --nodes 200").stdout.replace(" = ", "=");
    sandbox.write("a.domain", &untidy);
    sandbox.write("a.routes", "old");
    for command in ["build", "fmt"] {
        sandbox
            .shell(&format!("ulimit -f 1; domc {command} a.domain"))
            .exits(2)
            .says("cannot write a.");
    }
    assert_eq!([sandbox.read("a.domain"), sandbox.read("a.routes")], [untidy.as_bytes(), b"old"]);
    assert_eq!(sandbox.files(), ["a.domain", "a.routes"]);
}

#[test]
#[cfg(target_os = "linux")]
#[ignore = "mounts a file system, which not every user may"]
fn a_disk_that_is_really_full_leaves_the_old_file() {
    let sandbox = Sandbox::new();
    sandbox.domc("generate --nodes 400 -o a.domain").exits(0);
    let script =
        "mkdir disk && mount -t tmpfs -o size=8k tmpfs disk && echo old >disk/out || exit 9
        for command in build render; do \"$0\" $command a.domain -o disk/out; echo $?; done
        ls -A disk; cat disk/out";
    let namespace = ["--map-root-user", "--mount", "sh", "-c", script, DOMC];
    let run = Run::of(sandbox.program("unshare").args(namespace)).exits(0);
    assert_eq!(run.says("cannot write disk/out: No space left").stdout, "2\n2\nout\nold\n");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_under_a_standard_stream() {
    let sandbox = Sandbox::with_bundle();
    sandbox.shell("domc inspect yard.routes >/dev/full").exits(2).says("No space left");
    sandbox.shell("echo 'let a =' | domc check - 2>/dev/full").exits(1);
}

#[test]
fn a_read_only_folder_is_refused() {
    const NOBODY: u32 = 65534;
    let sandbox = Sandbox::with_bundle();
    let old = sandbox.read("yard.routes");
    // Root may write anywhere, so it runs a copy of the binary as another user.
    Run::of(sandbox.program("cp").args([DOMC, "domc"])).exits(0);
    let mut command = sandbox.program(sandbox.path("domc"));
    if fs::metadata(sandbox.path(".")).unwrap().uid() == 0 {
        command.uid(NOBODY).gid(NOBODY);
    }
    for (name, mode) in [("domc", 0o755), ("yard.domain", 0o644), (".", 0o555)] {
        set_mode(&sandbox, name, mode);
    }
    let run = Run::of(command.args(["build", "yard.domain", "--scheme", "runs"]));
    set_mode(&sandbox, ".", 0o700);
    run.exits(2).says("cannot write yard.routes: Permission denied");
    assert_eq!(sandbox.read("yard.routes"), old);
}

#[test]
fn an_output_that_cannot_be_a_file_is_refused() {
    let sandbox = Sandbox::with_bundle();
    symlink("loop", sandbox.path("loop")).unwrap();
    set_mode(&sandbox, "yard.routes", 0o444);
    for (output, cause) in
        [(".", "a folder"), ("no/such", "No such"), ("loop", "links"), ("yard.routes", "read-only")]
    {
        sandbox.domc(&format!("build yard.domain -o {output}")).exits(2).says(cause);
    }
}

#[test]
fn the_source_is_never_the_output() {
    let sandbox = Sandbox::with_bundle();
    symlink("yard.domain", sandbox.path("soft")).unwrap();
    symlink(".", sandbox.path("here")).unwrap();
    fs::hard_link(sandbox.path("yard.domain"), sandbox.path("hard")).unwrap();
    sandbox.write("source.routes", YARD);
    for call in [
        "build yard.domain -o yard.domain",
        "build yard.domain -o \"$PWD/./yard.domain\"",
        "build yard.domain -o here/soft",
        "build soft -o hard",
        "build - -o yard.domain <yard.domain",
        "build yard.domain -o - >>yard.domain",
        "build source.routes",
        "compare yard.domain --plot soft",
        "inspect yard.routes west -o here/yard.routes",
    ] {
        sandbox.shell(&format!("domc {call}")).exits(2).says("would overwrite the input");
    }
    assert_eq!([sandbox.read("yard.domain"), sandbox.read("source.routes")], [YARD.as_bytes(); 2]);
}

#[test]
fn another_domain_is_never_the_output_either() {
    let sandbox = Sandbox::with_bundle();
    sandbox.write("other.domain", "point kept = (0, 0)");
    for call in [
        "build yard.domain -o",
        "render yard.domain -o",
        "compare yard.domain --plot",
        "export yard.domain --force -o",
    ] {
        sandbox.domc(&format!("{call} other.domain")).exits(2).says("would overwrite a domain");
    }
    assert_eq!(sandbox.read("other.domain"), b"point kept = (0, 0)");
}

#[test]
fn permissions_and_links_survive() {
    let sandbox = Sandbox::with_yard();
    symlink("real", sandbox.path("link")).unwrap();
    sandbox.shell("umask 027; domc build yard.domain -o link").exits(0);
    assert_eq!(mode(&sandbox, "real"), 0o640);
    set_mode(&sandbox, "real", 0o604);
    sandbox.domc("build yard.domain -o link --scheme runs").exits(0);
    assert_eq!(mode(&sandbox, "real"), 0o604);
    assert!(sandbox.path("link").is_symlink());
    assert_eq!(sandbox.domc("inspect real --json").json()["scheme"], "runs");
}

#[test]
fn pipes_and_standard_output_are_written_to_and_not_replaced() {
    let sandbox = Sandbox::with_bundle();
    sandbox.shell("mkfifo pipe; cat pipe >piped & domc build yard.domain -o pipe && wait").exits(0);
    assert!(fs::metadata(sandbox.path("pipe")).unwrap().file_type().is_fifo());
    sandbox.shell("domc build yard.domain -o - >dashed").exits(0).says("9 nodes");
    sandbox.shell("domc build yard.domain -o /dev/fd/3 3>numbered").exits(0);
    for name in ["piped", "dashed", "numbered"] {
        assert_eq!(sandbox.read(name), sandbox.read("yard.routes"));
    }
}

#[test]
fn a_closed_pipe_does_not_change_the_result() {
    let sandbox = Sandbox::with_bundle();
    sandbox.write("pairs", "west east\n".repeat(2000));
    sandbox.write("broken", "let a =");
    for (call, status) in [
        ("route yard.routes --pairs pairs", 0),
        ("build yard.domain", 0),
        ("build yard.domain --watch", 0),
        ("generate", 0),
        ("completions bash", 0),
        ("check broken", 1),
        ("check broken --json", 1),
        ("check missing", 2),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        Run::of(sandbox.command(call).stderr(writer.try_clone().unwrap()).stdout(writer))
            .exits(status);
    }
}

#[test]
fn a_signal_at_any_moment_leaves_the_old_bundle_or_the_new() {
    let sandbox = Sandbox::new();
    sandbox.domc("generate --nodes 300 -o a.domain").exits(0);
    sandbox.domc("build a.domain").exits(0);
    let new = sandbox.read("a.routes");
    for (name, number) in [("INT", 2), ("TERM", 15), ("KILL", 9)] {
        for delay in [0, 5, 20, 60, 150] {
            sandbox.write("a.routes", "old");
            let child = sandbox.command("build a.domain").spawn().unwrap();
            sleep(Duration::from_millis(delay));
            sandbox.shell(&format!("kill -{name} {}", child.id()));
            let output = child.wait_with_output().unwrap();
            assert!(output.status.success() || output.status.signal() == Some(number));
            assert_eq!(Run::from(output).stderr, "");
            assert!([&new[..], b"old"].contains(&&sandbox.read("a.routes")[..]));
            assert!(name == "KILL" || sandbox.files() == ["a.domain", "a.routes"]);
        }
    }
}

#[test]
fn builds_to_one_file_leave_one_whole_bundle() {
    let sandbox = Sandbox::with_yard();
    let start =
        |epsilon| sandbox.command(&format!("build yard.domain --epsilon {epsilon}")).spawn();
    for child in (1..=8).map(start).collect::<Vec<_>>() {
        Run::from(child.unwrap().wait_with_output().unwrap()).exits(0);
    }
    sandbox.domc("verify yard.routes").exits(0);
    assert_eq!(sandbox.files(), ["yard.domain", "yard.routes"]);
}

#[test]
fn signals_that_the_parent_ignores_stay_ignored() {
    let sandbox = Sandbox::with_yard();
    let script = "trap '' INT TERM; exec \"$0\" build yard.domain --watch --json";
    let mut child = sandbox.program("sh").args(["-c", script, DOMC]).spawn().unwrap();
    let mut builds = BufReader::new(child.stdout.take().unwrap()).lines();
    assert!(builds.next().is_some());
    sandbox.shell(&format!("kill -INT {0}; kill -TERM {0}", child.id()));
    sandbox.write("yard.domain", format!("{YARD}point more = (30, 1)"));
    let has_built_again = builds.next().is_some();
    child.kill().unwrap();
    assert_eq!(child.wait().unwrap().signal(), Some(9));
    assert!(has_built_again);
}

/// A library that is loaded first stands in for the file system. Its `fsync`, which comes between the
/// write and the rename, raises the signal `FSYNC_SIGNAL` or fails with `FSYNC_ERROR`.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn with_faulty_fsync(sandbox: &Sandbox) -> impl Fn(&str, i32) -> std::process::Output {
    const LIBRARY: &str = r#"
        unsafe extern "C" {
            fn __errno_location() -> *mut i32;
            fn raise(signal: i32) -> i32;
            fn signal(signal: i32, handler: usize) -> usize;
        }
        // A shell has its background jobs ignore SIGINT, and the tests may be one.
        #[used]
        #[unsafe(link_section = ".init_array")]
        static HEED_SIGINT: extern "C" fn() = {
            extern "C" fn heed() {
                unsafe { signal(2, 0) };
            }
            heed
        };
        #[unsafe(no_mangle)]
        extern "C" fn fsync(_: i32) -> i32 {
            let number = |name| std::env::var(name).map(|it| it.parse().unwrap());
            if let Ok(number) = number("FSYNC_SIGNAL") {
                return unsafe { raise(number) };
            }
            unsafe { *__errno_location() = number("FSYNC_ERROR").unwrap() };
            -1
        }"#;
    let library = Sandbox::new();
    library.write("fsync.rs", LIBRARY);
    Run::of(library.program("rustc").args(["--crate-type=cdylib", "fsync.rs"])).exits(0);
    move |variable, value| {
        sandbox.write("yard.routes", "old");
        let mut command = sandbox.command("build yard.domain");
        command.env("LD_PRELOAD", library.path("libfsync.so"));
        command.env(variable, value.to_string()).output().unwrap()
    }
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_signal_during_the_write_leaves_a_whole_bundle() {
    let sandbox = Sandbox::with_bundle();
    let (new, build_with) = (sandbox.read("yard.routes"), with_faulty_fsync(&sandbox));
    // These two wait until the new file is in place, and then end the program.
    for signal in [libc::SIGINT, libc::SIGTERM] {
        assert_eq!(build_with("FSYNC_SIGNAL", signal).status.signal(), Some(signal));
        assert_eq!(sandbox.read("yard.routes"), new);
        assert_eq!(sandbox.files(), ["yard.domain", "yard.routes"]);
    }
    assert_eq!(build_with("FSYNC_SIGNAL", libc::SIGKILL).status.signal(), Some(libc::SIGKILL));
    assert_eq!(sandbox.read("yard.routes"), b"old");
    // The temporary file shows that the signal came during the write.
    assert_eq!(sandbox.read(&sandbox.files()[0]), new);
}

#[test]
#[cfg(all(target_os = "linux", target_env = "gnu"))]
fn a_file_system_without_fsync_is_written_to_but_a_failed_one_is_an_error() {
    let sandbox = Sandbox::with_bundle();
    let (new, build) = (sandbox.read("yard.routes"), with_faulty_fsync(&sandbox));
    let build_with = |error| Run::from(build("FSYNC_ERROR", error));
    for error in [libc::EINVAL, libc::ENOTSUP, libc::ENOSYS, libc::ENOTTY] {
        build_with(error).exits(0);
        assert_eq!(sandbox.read("yard.routes"), new);
    }
    for error in [libc::EIO, libc::ENOSPC, libc::EDQUOT] {
        build_with(error).exits(2).says("cannot write yard.routes");
        assert_eq!(sandbox.read("yard.routes"), b"old");
    }
}

#[test]
fn advice_on_memory_names_the_flag_and_no_editor() {
    let run = Sandbox::with_yard().domc("build yard.domain --memory 0.1K").exits(1);
    assert!(!run.says("`--memory 8G`").stderr.contains("VS Code"));
}
