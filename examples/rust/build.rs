//! Links the installed library, as pkg-config describes it.

use std::process::Command;

fn main() {
    println!("cargo:rerun-if-env-changed=PKG_CONFIG_PATH");
    let output = Command::new("pkg-config")
        .args(["--libs", "netrel"])
        .output()
        .expect("pkg-config is needed to find netrel");
    assert!(
        output.status.success(),
        "pkg-config cannot find netrel: install it, or set PKG_CONFIG_PATH"
    );
    for flag in String::from_utf8_lossy(&output.stdout).split_whitespace() {
        if let Some(folder) = flag.strip_prefix("-L") {
            println!("cargo:rustc-link-search=native={folder}");
        } else if let Some(library) = flag.strip_prefix("-l") {
            println!("cargo:rustc-link-lib={library}");
        }
    }
}
