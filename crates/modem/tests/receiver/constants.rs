//! A tuned constant names the test that fails without it. `scripts/ablate` tries that; this only keeps the names alive.

use std::{fs, path::Path};

fn sources(folder: &Path) -> String {
    let paths = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    paths.map(|path| if path.is_dir() { sources(&path) } else { fs::read_to_string(path).unwrap() }).collect()
}

#[test]
fn every_test_that_a_constant_names_is_there() {
    let [code, tests] = ["src", "tests"].map(|folder| sources(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)));
    let notes = code.lines().filter_map(|line| line.split_once("; // At "));
    let names: Vec<_> = notes.map(|(_, note)| note.trim_end_matches(" fails.").rsplit(' ').next().unwrap()).collect();
    let is_missing = |name: &&&str| ![&code, &tests].iter().any(|source| source.contains(&format!("fn {name}")));
    assert_eq!(names.iter().find(is_missing), None);
    assert!(!names.is_empty());
}
