//! Tells the kernels which family of processors they are built for.

fn main() {
    println!("cargo:rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(x86, neon, simd128)");
    let target = |key: &str| std::env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let has = |feature: &str| target("FEATURE").split(',').any(|found| found == feature);
    let has_long_pointers = target("POINTER_WIDTH") == "64";
    match target("ARCH").as_str() {
        "x86_64" if has_long_pointers => println!("cargo::rustc-cfg=x86"),
        "aarch64" if has("neon") && target("ENDIAN") == "little" && has_long_pointers => {
            println!("cargo::rustc-cfg=neon");
        }
        "wasm32" if has("simd128") => println!("cargo::rustc-cfg=simd128"),
        _ => {}
    }
}
