//! Embeds the proof libraries' sources, so that the binary works away from this folder.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    embed("coq", "v")?;
    embed("isabelle", "thy")
}

/// Writes a table of each file's text under its name, such as `Core.Syntax`.
fn embed(library: &str, extension: &str) -> io::Result<()> {
    println!("cargo::rerun-if-changed={library}");
    let mut table = String::from("&[\n");
    for path in sources(Path::new(library), extension)? {
        let module = path
            .strip_prefix(library)
            .map_err(io::Error::other)?
            .with_extension("");
        // Cargo keeps this table when the checkout is moved or copied, so it must hold no absolute
        // path.
        let text = format!("include_str!(concat!(env!(\"CARGO_MANIFEST_DIR\"), \"/\", {path:?}))");
        table += &format!(
            "({:?}, {text}),\n",
            module.to_string_lossy().replace('/', ".")
        );
    }
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?;
    fs::write(
        Path::new(&out).join(format!("{library}_library.rs")),
        table + "]",
    )
}

fn sources(folder: &Path, extension: &str) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(sources(&path, extension)?);
        } else if path.extension().is_some_and(|its| its == extension) {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}
