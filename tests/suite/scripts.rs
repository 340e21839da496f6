//! Scripts from files and standard input.

use std::io::{BufRead, BufReader, Write};

use crate::run::{command, feed, run, script};

#[test]
fn every_encoding_and_line_end_gives_the_same_results() {
    let text = "#!/usr/bin/env mpexpr\n\ngröße = 6 × 7  # é \\\ngröße ÷ 2\n12\\\n34 – 4\nsin(30°)";
    for end in ["\n", "\r\n", "\r"] {
        let text = text.replace('\n', end);
        let wide = |mark: &str, bytes: fn(u16) -> [u8; 2]| {
            format!("{mark}{text}").encode_utf16().flat_map(bytes).collect()
        };
        let encodings: [Vec<u8>; 7] = [
            text.clone().into(),
            format!("\u{feff}{text}{end}").into(),
            wide("\u{feff}", u16::to_le_bytes),
            wide("\u{feff}", u16::to_be_bytes),
            wide("", u16::to_le_bytes),
            wide("", u16::to_be_bytes),
            text.chars().map(|c| if c == '–' { 0x96 } else { c as u8 }).collect(),
        ];
        for bytes in encodings {
            let ran = script(&[], &bytes);
            assert_eq!((ran.out.as_str(), ran.code), ("21\n1230\n0.5\n", 0), "{bytes:?}: {}", ran.err);
        }
    }
}

#[test]
fn a_script_goes_on_and_exits_with_its_first_failure() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("sums.mpx");
    std::fs::write(&path, "x = 2\r\n1/(x - 2)\r\n(1 +\r\n:digits 3\r\nx/3\r\n").unwrap();
    let ran = run(&["-f", path.to_str().unwrap()]);
    assert_eq!((ran.out.as_str(), ran.code), ("0.667\n", 1));
    assert!(ran.err.contains("sums.mpx:2:1") && ran.err.contains("sums.mpx:3:1"), "{}", ran.err);
}

#[test]
fn a_script_cannot_write_files_or_load_itself_for_ever() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("loop.mpx");
    assert_eq!(script(&[], format!("1\n:write {}", path.display())).code, 2);
    assert!(!path.exists());
    std::fs::write(&path, format!(":load {0}\n:load {0}\n", path.display())).unwrap();
    assert_eq!(run(&["-f", path.to_str().unwrap()]).code, 4);
}

#[test]
fn each_line_is_answered_before_the_next_is_read() {
    let mut child = command(&[]).spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (question, answer) in [("6*7\n", "42"), ("ans + 1\r", "43"), ("\nans + 1\r\n", "44")] {
        input.write_all(question.as_bytes()).unwrap();
        assert_eq!(output.next().unwrap().unwrap(), answer);
    }
    #[cfg(unix)]
    {
        input.write_all(b":digits 5e7\npi\n").unwrap();
        assert!(
            std::process::Command::new("kill")
                .args(["-INT", &child.id().to_string()])
                .status()
                .unwrap()
                .success()
        );
        assert_eq!(child.wait().unwrap().code(), Some(130));
    }
    drop(input);
    child.wait().unwrap();
}

#[test]
fn a_path_alone_runs_its_script_as_a_shebang_line_does() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("square.mpx");
    std::fs::write(&path, "#!/usr/bin/env mpexpr\n12^2\nquit\n5").unwrap();
    let ran = run(&[path.to_str().unwrap()]);
    assert_eq!((ran.out.as_str(), ran.code), ("144\n", 0));
}

#[test]
fn with_json_a_command_replies_on_standard_error() {
    let ran = script(&["--json"], ":settings");
    assert!(ran.out.is_empty() && ran.err.contains(":digits auto"), "{}", ran.out);
}

#[test]
fn an_open_bracket_continues_the_line() {
    let ran = script(&[], "max(1, # the first\n  7,\n  [2\n  + 3])\n4");
    assert_eq!((ran.out.as_str(), ran.code), ("7\n4\n", 0));
}

#[test]
fn a_bracket_that_never_closes_loses_no_other_line() {
    let ran = script(&[], "(1 + 2\n5\n(3 *\n4)\n(6\n\n7\n(8\n9");
    assert_eq!((ran.out.as_str(), ran.code), ("5\n12\n7\n9\n", 2));
    assert_eq!(ran.err.matches("never closed").count(), 3);
    assert_eq!(script(&[], "(\n".repeat(20_000)).err.matches("never closed").count(), 20_000);
}

#[cfg(unix)]
#[test]
fn a_bracket_that_never_closes_stalls_no_conversation() {
    let mut child = command(&["--json"]).spawn().unwrap();
    let (mut input, mut output) =
        (child.stdin.take().unwrap(), BufReader::new(child.stdout.take().unwrap()).lines());
    for (question, answer) in [("sin(1\r\n", "never closed"), ("6*7\n", "42")] {
        input.write_all(question.as_bytes()).unwrap();
        assert!(output.next().unwrap().unwrap().contains(answer));
    }
    drop(input);
    assert_eq!(child.wait().unwrap().code(), Some(2));
}

#[cfg(unix)]
#[test]
fn a_variable_wins_over_a_script_and_a_link_loads_beside_its_target() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name);
    std::fs::create_dir(path("real")).unwrap();
    std::fs::write(path("real/main"), "#!/usr/bin/env mpexpr\n:load other.mpx").unwrap();
    std::fs::write(path("real/other.mpx"), "6*7").unwrap();
    std::os::unix::fs::symlink(path("real/main"), path("x")).unwrap();
    let printed = |words: &[&str]| command(words).current_dir(folder.path()).output().unwrap().stdout;
    assert_eq!(printed(&["x"]), b"42\n");
    assert_eq!(printed(&["--var", "x=3", "x"]), b"3\n");
}

#[test]
fn load_looks_beside_the_script_and_stops_at_a_comment() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("lib")).unwrap();
    let files = [
        (
            "lib/main",
            "#!/usr/bin/env mpexpr\n:load a.mpx # beside\n:load 'b c' # quoted\n:load d #1\na + b + d",
        ),
        ("lib/a.mpx", "a = 1"),
        ("lib/b c", "b = 0"),
        ("b c", "b = 20"),
        ("d #1", "d = 300"),
        ("pi", "#!/usr/bin/env mpexpr\n0"),
    ];
    files.iter().for_each(|(name, text)| std::fs::write(folder.path().join(name), text).unwrap());
    let run_there = |words: &[&str]| {
        let mut command = command(words);
        command.current_dir(folder.path());
        feed(command, b"")
    };
    assert_eq!(run_there(&["lib/main"]).out, "321\n");
    assert_eq!(run_there(&["-d", "3", "pi"]).out, "3.14\n");
    assert!(run_there(&["missing.mpx"]).err.contains("cannot read missing.mpx"));
    assert_eq!(run_there(&["1 # see a.mpx"]).out, "1\n");
}

#[test]
fn auto_brings_a_setting_back_and_help_needs_no_colon() {
    let ran = script(&[], ":base 2\n5\n:base auto\n5\nhelp sin");
    assert!(ran.out.starts_with("0b101\n5\n") && ran.out.contains("sine") && ran.code == 0, "{ran:?}");
}
