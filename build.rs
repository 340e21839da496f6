//! Generates the parser from `grammar/`, names the kernel, and orders the command's code.

use std::process::Command;
use std::{env, fs, io};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-changed=grammar");
    name_kernel();
    order_code()?;
    lalrpop::Configuration::new().use_cargo_dir_conventions().set_in_dir("grammar").process()
}

/// Tells the kernels which family of processors this is for.
fn name_kernel() {
    println!("cargo::rustc-check-cfg=cfg(x86, neon, simd128)");
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let has = |feature: &str| target("FEATURE").split(',').any(|found| found == feature);
    match target("ARCH").as_str() {
        "x86_64" if target("POINTER_WIDTH") == "64" => println!("cargo::rustc-cfg=x86"),
        "aarch64" if has("neon") && target("ENDIAN") == "little" && target("POINTER_WIDTH") == "64" => {
            println!("cargo::rustc-cfg=neon");
        }
        "wasm32" if has("simd128") => println!("cargo::rustc-cfg=simd128"),
        _ => {}
    }
}

/// Has a release build of the command linked by `start-up.ld`, where the linker reads such scripts. That only saves time.
fn order_code() -> io::Result<()> {
    let value = |key: &str| env::var(key).unwrap_or_default();
    let has_command = env::var_os("CARGO_FEATURE_CLI").is_some();
    if !has_command || value("PROFILE") != "release" || value("CARGO_CFG_TARGET_OS") != "linux" {
        return Ok(());
    }
    // Cargo mends a path into this folder if the project is moved.
    let folder = value("OUT_DIR");
    let (script, empty_program) = (format!("{folder}/start-up.ld"), format!("{folder}/empty.rs"));
    fs::write(&script, include_str!("start-up.ld"))?;
    fs::write(&empty_program, "fn main() {}")?;

    // The trial has the linker and the flags of this build.
    let mut trial = Command::new(value("RUSTC"));
    trial.args([&empty_program, "--out-dir", &folder, "--target", &value("TARGET")]);
    trial.args(env::var("RUSTC_LINKER").map(|linker| format!("-Clinker={linker}")));
    trial.args(value("CARGO_ENCODED_RUSTFLAGS").split('\x1f').filter(|flag| !flag.is_empty()));
    trial.arg(format!("-Clink-arg=-T{script}"));
    if trial.output().is_ok_and(|output| output.status.success()) {
        println!("cargo::rustc-link-arg-bins=-T{script}");
    }
    Ok(())
}
