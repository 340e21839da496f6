//! The REPL, in a pseudo-terminal.

use crate::run::{command, feed};
use crate::terminal::Terminal;

#[test]
fn editing_completion_and_hints() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("2*3\x01(1+\x1b[C)", "> (1+2)*3\n= 9");
    terminal.press("hypo\t", "hypot(   hypot(x, y, …): the root of |x|^2 + |y|^2");
    terminal.press("3,\r", "hypot(3,\n…");
    terminal.ask("4)", "= 5");
    terminal.ask("radius = 1/3", "defined radius");
    terminal.ask(":dig\t 5", "digits: 5");
    terminal.ask("rad\t", "≈ 0.33333");
    terminal.ask(":digits 12", "digits: 12");
    terminal.ask("ans", "≈ 0.333333333333");
    terminal.ask("radius = 7; 1/0", "^^^");
    terminal.ask("3radius", "= 1");
    terminal.leave();
}

#[test]
fn a_plot_fills_the_terminal_and_is_written_as_svg() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("plot(t^2, t, -1, 1)", "   t");
    let screen = terminal.screen.screen().contents();
    let axis = screen.lines().find(|line| line.contains('└')).unwrap();
    assert!((81..=100).contains(&axis.chars().count()) && !screen.contains('≈'), "{screen}");
    terminal.ask(":write square.svg", "wrote square.svg");
    assert!(std::fs::read_to_string(home.path().join("square.svg")).unwrap().starts_with("<svg"));
    terminal.leave();
}

#[test]
fn ctrl_c_stops_the_work_and_keeps_the_names() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("x = 6", "defined x");
    terminal.ask(":digits 3e7", "digits: 30000000");
    terminal.press("exp(sqrt(x))\r", "pass 2: exp");
    terminal.press("\x03", "\n>");
    assert!(terminal.screen.screen().contents().contains("error: interrupted"));
    terminal.ask(":digits 2000", "digits: 2000");
    terminal.ask("1/x", "(2002 characters in all: :show prints them, and :write FILE saves them)");
    terminal.ask(":write sixth", "wrote sixth");
    assert_eq!(
        std::fs::read_to_string(home.path().join("sixth")).unwrap(),
        format!("0.1{}7\n", "6".repeat(1998))
    );
    terminal.leave();
}

#[test]
fn history_lasts_and_two_repls_share_it() {
    let home = tempfile::tempdir().unwrap();
    let (mut first, mut second) = (Terminal::open(home.path()), Terminal::open(home.path()));
    first.ask("1 + 1", "= 2");
    second.ask("2 + 2", "= 4");
    first.ask("3 + 3", "= 6");
    second.leave();
    drop(first);
    let mut third = Terminal::open(home.path());
    for line in ["3 + 3", "2 + 2", "1 + 1"] {
        third.press("\x1b[A", line);
    }
}

#[test]
fn a_saved_script_brings_the_names_back() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("a = 2; a^2", "= 4");
    terminal.ask(":degrees", "degrees: on");
    terminal.ask("f(x) = a*ans*sin(x); a = 5", "defined a");
    terminal.ask(":degrees off", "degrees: off");
    terminal.ask(":vars", "a = 5\nf(x) = a*ans*sin(x)");
    terminal.ask(":save names.mpx", "wrote names.mpx");
    let mut later = Terminal::open(home.path());
    later.ask(":load names.mpx", "= 4");
    later.ask("f(30) + a", "= 9");
}

#[test]
fn saving_spares_other_files_and_keeps_what_was_forgotten() {
    let home = tempfile::tempdir().unwrap();
    std::fs::write(home.path().join("notes.txt"), "mine").unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("i = 5", "defined i, which hides the built-in until :unset i");
    terminal.ask("a = 2i", "defined a");
    terminal.ask(":unset i", "forgot i");
    terminal.ask(":vars", "a = 2i");
    terminal.ask(":save notes.txt", "choose another name, or remove the file first");
    terminal.ask(":save a.mpx", "wrote a.mpx");
    terminal.ask(":save ./a.mpx", "wrote ./a.mpx");
    assert_eq!(std::fs::read_to_string(home.path().join("notes.txt")).unwrap(), "mine");
    let mut later = Terminal::open(home.path());
    later.ask(":degrees", "degrees: on");
    later.ask(":load a.mpx", "(the script set :degrees off)");
    later.ask("a + i^2", "= 9");
}

#[test]
#[cfg(target_os = "linux")]
fn the_start_up_file_is_for_the_repl_and_an_unwritable_home_stops_nothing() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir_all(home.path().join(".config/mpexpr")).unwrap();
    std::fs::write(home.path().join(".config/mpexpr/init.mpx"), ":digits 3\ng = 9.81\n").unwrap();
    std::fs::write(home.path().join(".local"), "no folder can be made here").unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("g/7", "≈ 1.40");
    terminal.press("\x1b[A", "> g/7");
    assert!(terminal.screen.screen().contents().contains("the history will not be kept"));
    let mut one_liner = command(&["g"]);
    one_liner.env("HOME", home.path());
    assert_eq!(feed(one_liner, b"").code, 2);
}

/// The files are as that release wrote them, with names that are built in now.
#[test]
#[cfg(target_os = "linux")]
fn the_script_and_the_history_of_b610474_open_whole() {
    let (script, history) =
        (include_str!("../data/b610474/names.mpx"), include_str!("../data/b610474/history"));
    let home = tempfile::tempdir().unwrap();
    let files = [
        ("names.mpx", script),
        (".config/mpexpr/init.mpx", script),
        (".local/share/mpexpr/history", history),
    ];
    for (name, text) in files {
        let path = home.path().join(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, text).unwrap();
    }
    let question = "f(30) + and(2, 5)*1000 + float32*k*i^2 + g(3, 4)*half";
    let mut terminal = Terminal::open(home.path());
    for entry in history.lines().rev() {
        let entry: String = serde_json::from_str(entry).unwrap();
        terminal.press("\x10", entry.lines().last().unwrap());
    }
    terminal.press("\x15", ">");
    terminal.ask(question, "= 15936.5");
    terminal.ask(":save names.mpx", "wrote names.mpx");
    let ran = feed(command(&[]), format!("{script}{question}").as_bytes());
    assert_eq!((ran.out.lines().last(), ran.code), (Some("15936.5"), 0));
}

#[test]
fn lines_that_come_at_once_all_run() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.press("a = 2\rb = (a +\r1)\ra*b\r", "= 6\n>");
    // The next two arrive while this one is being worked on.
    terminal.press("gamma(pi) > gamma(pi + 1e-5000)\r", "1e-5000)");
    terminal.press("c = 7\rc*b\r", "= 21\n>");
    terminal.leave();
}

#[test]
fn write_spares_other_files() {
    let home = tempfile::tempdir().unwrap();
    let text = |name: &str| std::fs::read_to_string(home.path().join(name)).unwrap();
    std::fs::write(home.path().join("notes"), "mine").unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.ask("5", "= 5");
    terminal.ask(":write notes", "replace it with :write! FILE");
    terminal.ask(":write out # new", "wrote out");
    terminal.ask("6", "= 6");
    terminal.ask(":write ./out", "wrote ./out");
    assert_eq!([text("notes"), text("out")], ["mine", "6\n"]);
    terminal.ask(":write! notes", "wrote notes");
    assert_eq!(text("notes"), "6\n");
}

#[test]
fn a_completed_name_loads() {
    let home = tempfile::tempdir().unwrap();
    std::fs::create_dir(home.path().join("my sums")).unwrap();
    std::fs::write(home.path().join("my sums/a (1).mpx"), "6*7").unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.press(":load ~/my\t", "~/my sums/");
    terminal.ask("\t", ":load ~/my sums/a (1).mpx\n= 42");
    terminal.ask(":load \"my sums/\t", ":load \"my sums/a (1).mpx\"\n= 42");
    terminal.ask("cos(x) = x", "defined cos(x), which hides the built-in until :unset cos");
}

#[test]
fn a_command_ends_an_open_bracket_and_a_paste_says_what_it_left() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.press("sin(1\r:digits 3\rpi\r", "≈ 3.14\n>");
    terminal.ask("\x1b[200~1/0\r5\x1b[201~", "were not run; the up arrow brings them back)");
}

#[test]
fn redirected_output_holds_results_alone() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::shell(home.path(), r#""$0" > out"#);
    terminal.wait(|screen| screen.ends_with('>'));
    terminal.press("6*7\r", "> 6*7\n>");
    terminal.leave();
    assert_eq!(std::fs::read_to_string(home.path().join("out")).unwrap(), "= 42\n");
}
