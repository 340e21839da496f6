//! Whole processes, from a cold start to the last digit printed.

use std::io::Write;
use std::process::{ChildStdin, Command, Stdio};

use crate::Choice;
use crate::timing::{race, row, show};

const EXPRESSIONS: [&str; 4] = ["atan(1)*4", "exp(sin(1/3)) - log(2)", "log(sqrt(3) - 1)", "atan(sqrt(7)/3)"];

/// What a pipe surely holds.
const PIPE_BYTES: usize = 4096;

/// A command, and its standard input.
pub struct Job(pub Vec<String>, pub String);

pub fn ours(text: &str, digits: u64, threads: u32) -> Job {
    let binary = std::env::var("MPEXPR").expect("benches/run names the binary");
    let (word, input) = if text.len() < 1000 { (text, String::new()) } else { ("--", format!("{text}\n")) };
    Job(
        [&binary, "-d", &digits.to_string(), "--threads", &threads.to_string(), word]
            .map(str::to_owned)
            .into(),
        input,
    )
}

fn in_c(library: &str, text: &str, digits: u64, threads: u32) -> Job {
    let binary = concat!(env!("OUT_DIR"), "/one-liner");
    Job(
        [binary, library, text, &digits.to_string(), &threads.to_string()].map(str::to_owned).into(),
        String::new(),
    )
}

pub fn in_gp(text: &str, digits: u64) -> Job {
    let words = ["gp", "-q", "-f", "-s", "1000000000", "-p", "0", "-D", &format!("realprecision={digits}")]
        .map(str::to_owned);
    Job(words.into(), format!("print({})\n", text.replace("pi", "Pi")))
}

fn write_and_close(mut pipe: ChildStdin, text: &str) {
    pipe.write_all(text.as_bytes()).expect("a reader");
}

impl Job {
    /// Its standard output and its standard error.
    pub fn run(&self) -> [Vec<u8>; 2] {
        let mut command = Command::new(&self.0[0]);
        let piped =
            command.args(&self.0[1..]).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = piped.spawn().expect("a program");
        let input = child.stdin.take().expect("a pipe");
        let output = std::thread::scope(|scope| {
            // A long input would fill both pipes.
            if self.1.len() < PIPE_BYTES {
                write_and_close(input, &self.1);
            } else {
                scope.spawn(|| write_and_close(input, &self.1));
            }
            child.wait_with_output().expect("an end")
        });
        assert!(output.status.success(), "{:?}: {}", self.0, String::from_utf8_lossy(&output.stderr));
        [output.stdout, output.stderr]
    }

    /// The same from one file to another. In a pipe, gp would take twice as long over many lines.
    fn through_files(mut self, name: &str) -> Self {
        let path = format!("{}/{name}", env!("OUT_DIR"));
        std::fs::write(&path, std::mem::take(&mut self.1)).expect("a file");
        self.0.splice(..0, ["sh", "-c", r#"exec "$@" < "$0" > "$0.out""#, &path].map(str::to_owned));
        self
    }

    /// The same under GNU time, which writes the peak of its memory.
    pub fn measured(mut self) -> Self {
        self.0.splice(..0, ["/usr/bin/time", "-f", "%M"].map(str::to_owned));
        self
    }
}

/// The time of each job, its peak in megabytes if it is measured, and its output. All but the last few digits may
/// have to agree.
pub fn compare(jobs: &[Job], must_agree: bool) -> (Vec<f64>, Vec<f64>, Vec<Vec<u8>>) {
    let mut outputs = vec![[Vec::new(), Vec::new()]; jobs.len()];
    let mut runs: Vec<_> =
        jobs.iter().zip(&mut outputs).map(|(job, output)| move || *output = job.run()).collect();
    let times = race(&mut runs.iter_mut().map(|run| run as &mut dyn FnMut()).collect::<Vec<_>>(), true);
    let kept = outputs[0][0].len().saturating_sub(6);
    assert!(
        !must_agree || outputs.iter().all(|output| output[0].get(..kept) == Some(&outputs[0][0][..kept])),
        "{:?}",
        jobs[0].1
    );
    let peak = |output: &[Vec<u8>; 2]| {
        String::from_utf8_lossy(&output[1]).trim().parse().map_or(0.0, |kilobytes: f64| kilobytes * 1.024e-3)
    };
    (times, outputs.iter().map(peak).collect(), outputs.into_iter().map(|[text, _]| text).collect())
}

/// Many short lines, as a script and as the values for `--each`.
fn lines() {
    let line = |k: &dyn std::fmt::Display| format!("exp(sin({k}/1000))-log({k}+3)\n");
    let script = |count: u32| (1..=count).map(|k| line(&k)).collect::<String>();
    let each = |count: u32| {
        let Job(mut words, _) = ours(&line(&'k'), 38, 1);
        words.splice(1..1, ["--each", "k"].map(str::to_owned));
        Job(words, (1..=count).map(|k| format!("{k}\n")).collect())
    };
    for count in [100_000, 1_000_000] {
        let gp = Job(in_gp("", 38).0, script(count));
        let jobs = [(ours(&script(count), 38, 1), "script"), (each(count), "values"), (gp, "gp")];
        let (times, peaks, _) = compare(&jobs.map(|(job, name)| job.measured().through_files(name)), false);
        for (place, name) in ["a script", "`--each`"].into_iter().enumerate() {
            let (time, ratio) = (show(times[place]), times[2] / times[place]);
            println!("| {count}, {name} | {time} | {ratio:.2} | {:.1} |", peaks[place]);
        }
    }
}

pub fn tables(choice: &Choice) {
    if choice.opens("lines", &["count", "mpexpr", "GP", "MB"]) {
        lines();
    }
    if choice.opens("process", &["expression, digits, threads", "mpexpr", "Arb", "MPFR", "GP"]) {
        for (digits, text) in choice
            .sizes(&[50, 15_051, 1_000_000])
            .into_iter()
            .flat_map(|digits| EXPRESSIONS.map(|text| (digits, text)))
        {
            let jobs = [
                ours(text, digits, 1),
                in_c("arb", text, digits, 1),
                in_c("mpfr", text, digits, 1),
                in_gp(text, digits),
            ];
            let times = compare(&jobs, true).0;
            row(format_args!("`{text}`, {digits}, 1"), &times, 3);
            if digits >= 1_000_000 {
                let both = compare(&[ours(text, digits, 2), in_c("arb", text, digits, 2)], true).0;
                row(format_args!("`{text}`, {digits}, 2 ({:.2}× one)", times[0] / both[0]), &both, 3);
            }
        }
    }
    if choice.opens(
        "constants",
        &["expression, digits", "mpexpr", "Arb", "MB", "Arb's MB", "two threads against one"],
    ) {
        let pis = choice
            .sizes(&[1_000_000, 10_000_000, 100_000_000])
            .into_iter()
            .map(|digits| ("atan(1)*4", digits));
        for (text, digits) in
            pis.chain(["e", "sqrt(2)", "euler", "catalan", "zeta(3)"].map(|text| (text, 1_000_000)))
        {
            let (times, peaks, _) = compare(
                &[ours(text, digits, 1), in_c("arb", text, digits, 1), ours(text, digits, 2)]
                    .map(Job::measured),
                true,
            );
            let (ratio, gain) = (times[1] / times[0], times[0] / times[2]);
            println!(
                "| `{text}`, {digits} | {} | {ratio:.2} | {:.0} | {:.0} | {gain:.2} |",
                show(times[0]),
                peaks[0],
                peaks[1]
            );
        }
    }
    if choice.opens("sum", &["square roots", "mpexpr", "MB"]) {
        let sum = |count: u32| {
            ours(&(1..=count).map(|k| format!("sqrt({k})")).collect::<Vec<_>>().join("+"), 50, 1).measured()
        };
        let (times, peaks, _) = compare(&[sum(20_000), sum(200_000)], false);
        println!(
            "| 20,000 | {} | {:.0} |\n| 200,000 | {} | {:.0} |",
            show(times[0]),
            peaks[0],
            show(times[1]),
            peaks[1]
        );
        println!("| ratio | {:.1} | {:.1} |", times[1] / times[0], peaks[1] / peaks[0]);
    }
}
