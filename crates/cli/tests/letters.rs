//! Character sets, forced readings and meanings, from `encode` through a file to `decode`.

use std::{
    fs,
    path::Path,
    process::{Command, Output},
};

use serde_json::{Value, json};

fn pagerlab(folder: &Path, options: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_pagerlab")).current_dir(folder).args(options.split(' ')).output().unwrap()
}

/// The one page that is sent with the first options and received with the second.
fn relayed(folder: &Path, sending: &str, receiving: &str) -> Value {
    let sent = pagerlab(folder, &format!("encode {sending} --rate 22050 -o page.wav"));
    assert!(sent.status.success(), "{}", String::from_utf8_lossy(&sent.stderr));
    serde_json::from_slice(&pagerlab(folder, &format!("decode --json {receiving} page.wav")).stdout).unwrap()
}

#[test]
fn a_table_of_the_users_own_serves_both_ways() {
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("greek.txt"), "# Greek\n61 Γ\n62 Δ\n").unwrap();
    fs::write(folder.join("list.csv"), "8,ΔAΓΓA\n").unwrap();
    for what in ["--capcode 8 --alpha ΔAΓΓA", "--list list.csv --mode flex1600/2"] {
        let sending = format!("{what} --charset-file greek.txt");
        assert_eq!(relayed(folder, &sending, "--charset ascii")["text"], "bAaaA");
        assert_eq!(relayed(folder, &sending, "--charset-file greek.txt")["text"], "ΔAΓΓA");
    }

    fs::write(folder.join("faulty.txt"), "61 Γ\n99 Δ\n").unwrap();
    for (options, cause) in [
        ("decode --charset-file faulty.txt page.wav", "line 2: \"99\" is not a 7-bit code"),
        ("encode --capcode 8 --alpha ΓΩ --charset-file greek.txt -o refused.wav", "It is character 2"),
    ] {
        let output = pagerlab(folder, options);
        assert!(!output.status.success() && String::from_utf8_lossy(&output.stderr).contains(cause), "{output:?}");
    }
    assert!(!folder.join("refused.wav").exists());
}

#[test]
fn a_list_in_a_windows_code_page_is_read_in_the_script_of_its_set() {
    let folder = tempfile::tempdir().unwrap();
    for (charset, bytes, text) in [
        ("ru-koi7", &b"\xCF\xF0\xE8\xE2\xE5\xF2"[..], "Привет"),
        ("he", b"\xF9\xEC\xE5\xED", "שלום"),
        ("zh", b"\xC4\xE3\xBA\xC3", "你好"),
    ] {
        fs::write(folder.path().join("list.csv"), [b"8,", bytes].concat()).unwrap();
        let charset = format!("--charset {charset}");
        assert_eq!(relayed(folder.path(), &format!("--list list.csv {charset}"), &charset)["text"], text);
    }
}

#[test]
fn a_reading_can_be_forced_and_the_meaning_stays() {
    let folder = tempfile::tempdir().unwrap();
    let news = "--capcode 4520 --alpha $#Ifmmp";
    let meaning = json!({ "network": "dapnet", "text": "News in rubric 5, slot 3: Hello" });
    for (reading, kind, key) in [("auto", "alpha", "text"), ("digits", "numeric", "other_reading")] {
        let page = relayed(folder.path(), news, &format!("--reading {reading}"));
        assert_eq!((&page["kind"], &page[key], &page["meaning"]), (&json!(kind), &json!("$#Ifmmp"), &meaning));
    }
}
