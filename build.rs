//! Generates the parser from `grammar/`, and orders the command's code.

use std::process::Command;
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-changed=grammar");
    order_code()?;
    lalrpop::Configuration::new().use_cargo_dir_conventions().set_in_dir("grammar").process()
}

/// A variable that Cargo sets for this script. It is empty if there is none.
fn variable(name: &str) -> String {
    env::var(name).unwrap_or_default()
}

/// Has a release build of the command linked by `start-up.ld`, where the linker reads such scripts. That only saves time.
fn order_code() -> io::Result<()> {
    let has_command = env::var_os("CARGO_FEATURE_CLI").is_some();
    if !has_command || variable("PROFILE") != "release" || variable("CARGO_CFG_TARGET_OS") != "linux" {
        return Ok(());
    }
    // Cargo mends a path into this folder if the project is moved.
    let folder = variable("OUT_DIR");
    let (script, empty_program) = (format!("{folder}/start-up.ld"), format!("{folder}/empty.rs"));
    fs::write(&script, include_str!("start-up.ld"))?;
    fs::write(&empty_program, "fn main() {}")?;

    // The trial has the linker and the flags of this build.
    let mut trial = Command::new(variable("RUSTC"));
    trial.args([&empty_program, "--out-dir", &folder, "--target", &variable("TARGET")]);
    trial.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    trial.args(variable("CARGO_ENCODED_RUSTFLAGS").split('\x1f').filter(|flag| !flag.is_empty()));
    trial.arg(format!("-Clink-arg=-T{script}"));
    if trial.output().is_ok_and(|output| output.status.success()) {
        println!("cargo::rustc-link-arg-bins=-T{script}");
    }
    Ok(())
}
