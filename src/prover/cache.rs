//! The folder that holds the compiled library, and a note of each thing that Coq has accepted.

use super::Trouble;
use etcetera::BaseStrategy;
use sha2::{Digest, Sha256};
use std::fs::{self, File, Permissions};
use std::io::{self, Write};
use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

/// Past these numbers, what was used longest ago is removed. An entry takes one disk block, and a
/// compiled file of the library some 200 kB.
const MOST_ENTRIES: usize = 20_000;
const MOST_COMPILED: usize = 200;

/// A folder holds a whole library, so few are kept, and only those that are abandoned are removed.
const MOST_FOLDERS: usize = 2;
const ABANDONED: Duration = Duration::from_secs(7 * 24 * 3600);

/// A compiled file that was used more recently than this may be in use now.
const IN_USE: Duration = Duration::from_secs(3600);

/// A hash of all that an answer depends on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Key(String);

impl Key {
    pub fn of(parts: impl IntoIterator<Item = impl AsRef<[u8]>>) -> Key {
        let mut hash = Sha256::new();
        for part in parts {
            hash.update((part.as_ref().len() as u64).to_le_bytes());
            hash.update(part);
        }
        Key(hash
            .finalize()
            .iter()
            .map(|byte| format!("{byte:02x}"))
            .collect())
    }

    pub fn as_str(&self) -> &str {
        &self.0
    }
}

pub struct Cache {
    folder: PathBuf,
}

impl Cache {
    pub fn open() -> Result<Cache, Trouble> {
        let chosen = std::env::var_os("VOUCHSAFE_CACHE")
            .filter(|folder| !folder.is_empty())
            .map(PathBuf::from);
        let usual = || {
            Some(
                etcetera::choose_base_strategy()
                    .ok()?
                    .cache_dir()
                    .join("vouchsafe"),
            )
        };
        let folder = chosen
            .or_else(usual)
            .ok_or_else(|| unusable(Path::new("~"), io::ErrorKind::NotFound.into()))?;
        Ok(Cache {
            folder: std::path::absolute(&folder).map_err(|error| unusable(&folder, error))?,
        })
    }

    /// Where the compiled file that `key` names is kept.
    pub fn compiled(&self, key: &Key) -> PathBuf {
        let file = self
            .folder
            .join("library")
            .join(format!("{}.vo", key.as_str()));
        touch(&file);
        file
    }

    pub fn put_compiled(&self, key: &Key, bytes: &[u8]) -> Result<(), Trouble> {
        write_whole(&self.compiled(key), bytes).map_err(|error| unusable(&self.folder, error))?;
        evict(&self.folder.join("library"), MOST_COMPILED, IN_USE);
        Ok(())
    }

    /// Keeps other runs from compiling the library until the file is dropped.
    pub fn lock_compiled(&self) -> Result<File, Trouble> {
        let lock =
            fs::create_dir_all(&self.folder).and_then(|()| File::create(self.folder.join("lock")));
        lock.and_then(|lock| lock.lock().map(|()| lock))
            .map_err(|error| unusable(&self.folder, error))
    }

    /// A folder for a prover to fill. Those of its `kind` that have long been unused are removed.
    pub fn folder(&self, kind: &str, key: &Key) -> Result<PathBuf, Trouble> {
        let folder = self.folder.join(kind).join(key.as_str());
        fs::create_dir_all(&folder).map_err(|error| unusable(&self.folder, error))?;
        touch(&folder);
        evict(&self.folder.join(kind), MOST_FOLDERS, ABANDONED);
        Ok(folder)
    }

    /// A damaged entry counts as none.
    pub fn get(&self, key: &Key) -> Option<String> {
        let entry = fs::read_to_string(self.entry(key)).ok()?;
        let (seal, value) = entry.split_once('\n')?;
        touch(&self.entry(key));
        (seal == Self::seal(key, value).as_str()).then(|| value.to_owned())
    }

    /// An entry that cannot be written costs only time.
    pub fn put(&self, key: &Key, value: &str) {
        let _ = write_whole(
            &self.entry(key),
            format!("{}\n{value}", Self::seal(key, value).as_str()).as_bytes(),
        );
    }

    pub fn trim(&self) {
        evict(&self.entries(), MOST_ENTRIES, Duration::ZERO);
    }

    fn seal(key: &Key, value: &str) -> Key {
        Key::of([key.as_str(), value])
    }

    fn entries(&self) -> PathBuf {
        self.folder.join("results")
    }

    fn entry(&self, key: &Key) -> PathBuf {
        self.entries().join(key.as_str())
    }
}

/// No reader sees a part of the file.
fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().unwrap_or(path);
    fs::create_dir_all(folder)?;
    let mut file = tempfile::Builder::new()
        .permissions(Permissions::from_mode(0o666))
        .tempfile_in(folder)?;
    file.write_all(bytes)?;
    file.persist(path)?;
    Ok(())
}

fn unusable(folder: &Path, error: io::Error) -> Trouble {
    let folder = folder.display();
    Trouble::System(format!(
        "cannot use the cache in `{folder}`: {error}; VOUCHSAFE_CACHE names another folder"
    ))
}

fn touch(path: &Path) {
    let _ = File::open(path).and_then(|file| file.set_modified(SystemTime::now()));
}

/// Removes all but the `keep` newest things in `folder`, sparing those newer than `spared`.
fn evict(folder: &Path, keep: usize, spared: Duration) {
    let all: Vec<_> = fs::read_dir(folder)
        .into_iter()
        .flatten()
        .flatten()
        .collect();
    if all.len() <= keep {
        return;
    }
    let aged = |entry: &fs::DirEntry| {
        Some((
            entry.metadata().ok()?.modified().ok()?.elapsed().ok()?,
            entry.path(),
        ))
    };
    let mut aged: Vec<(Duration, PathBuf)> = all.iter().filter_map(aged).collect();
    aged.sort();
    for (_, path) in aged
        .into_iter()
        .skip(keep)
        .filter(|(age, _)| *age >= spared)
    {
        let _ = fs::remove_file(&path).or_else(|_| fs::remove_dir_all(&path));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn eviction_keeps_the_newest() {
        let folder = tempfile::tempdir().unwrap();
        for age in 1..=5 {
            let file = File::create(folder.path().join(age.to_string())).unwrap();
            file.set_modified(SystemTime::now() - Duration::from_secs(100 * age))
                .unwrap();
        }
        evict(folder.path(), 2, Duration::from_secs(350));
        let left = |age: u64| folder.path().join(age.to_string()).exists();
        assert_eq!([1, 2, 3, 4, 5].map(left), [true, true, true, false, false]);
    }

    #[test]
    fn an_entry_serves_only_its_own_key() {
        let folder = tempfile::tempdir().unwrap();
        let (cache, one, other) = (
            Cache {
                folder: folder.path().to_owned(),
            },
            Key::of(["a", "b"]),
            Key::of(["ab"]),
        );
        cache.put(&one, "value");
        fs::copy(cache.entry(&one), cache.entry(&other)).unwrap();
        assert_eq!(
            (cache.get(&one).as_deref(), cache.get(&other)),
            (Some("value"), None)
        );
    }
}
