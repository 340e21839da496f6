//! Compiles the C that calls the peers, if `MPEXPR_PEERS` names the folder that holds them.

use std::process::Command;

fn main() {
    println!("cargo::rerun-if-env-changed=MPEXPR_PEERS");
    println!("cargo::rerun-if-changed=c");
    let (Ok(peers), Ok(out)) = (std::env::var("MPEXPR_PEERS"), std::env::var("OUT_DIR")) else { return };
    let compile = |words: &[&str]| {
        let common = ["-O2", "-march=native", &format!("-I{peers}/include"), &format!("-L{peers}/lib")];
        assert!(Command::new("cc").args(common).args(words).status().is_ok_and(|status| status.success()));
    };
    for name in ["analysis", "calls", "formulas", "special"] {
        compile(&["-c", "-fPIC", &format!("c/{name}.c"), "-o", &format!("{out}/{name}.o")]);
        println!("cargo::rustc-link-arg={out}/{name}.o");
    }
    for (source, program) in
        [("c/analysis.c", "analysis"), ("c/one_liner.c", "one-liner"), ("c/special.c", "special")]
    {
        let libraries = ["-lflint", "-lmpfr", "-lgmp", "-lm", "-lpthread"];
        compile(&[&[source, "-DWHOLE_PROCESS", "-o", &format!("{out}/{program}")][..], &libraries].concat());
    }
    println!("cargo::rustc-link-arg=-L{peers}/lib");
    // PARI's own calls to GMP go to the tuned one too.
    for word in ["-lflint", "-lmpfr", "-l:libpari.a", "-lgmp", "-lm", "-lc"] {
        println!("cargo::rustc-link-arg={word}");
    }
}
