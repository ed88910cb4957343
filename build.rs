//! Embeds the proof library's sources, so that the binary works away from this folder.

use std::path::{Path, PathBuf};
use std::{env, fs, io};

fn main() -> io::Result<()> {
    println!("cargo::rerun-if-changed=coq");
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("coq");
    let mut table = String::from("&[\n");
    for path in sources(&root)? {
        let module = path.strip_prefix(&root).map_err(io::Error::other)?.with_extension("");
        table += &format!("({:?}, include_str!({path:?})),\n", module.to_string_lossy().replace('/', "."));
    }
    let out = env::var_os("OUT_DIR").ok_or_else(|| io::Error::other("cargo sets OUT_DIR"))?;
    fs::write(Path::new(&out).join("coq_library.rs"), table + "]")
}

fn sources(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut found = Vec::new();
    for entry in fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            found.extend(sources(&path)?);
        } else if path.extension().is_some_and(|extension| extension == "v") {
            found.push(path);
        }
    }
    found.sort();
    Ok(found)
}
