//! Generates the parser from `grammar/`, and names the kernel.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo:rerun-if-changed=grammar");
    name_kernel();
    lalrpop::Configuration::new().use_cargo_dir_conventions().set_in_dir("grammar").process()
}

/// Tells the kernels which family of processors this is for.
fn name_kernel() {
    println!("cargo::rustc-check-cfg=cfg(x86, neon, simd128)");
    let target = |key: &str| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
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
