use std::process::Command;

use crate::run;

const SYNC: u32 = 0x7CD2_15D8;
const IDLE: u32 = 0x7A89_C197;

#[test]
fn reads_the_bits_of_tones() {
    // "Hello" to capcode 1234567, worked out without this project's encoder.
    let words = [&[0xAAAA_AAAA, SYNC][..], &[IDLE; 14], &[0x4B5A_1A25, 0x89A6_68A5, SYNC, 0xCDFB_0189, IDLE]].concat();
    let expected: String = words.iter().map(|word| format!("{word:032b}")).collect();
    let folder = tempfile::tempdir().unwrap();
    let file = folder.path().join("tones.wav");
    for (baud, rate) in [("512", "48000"), ("1200", "48000"), ("512", "44100"), ("1200", "44100")] {
        let options =
            format!("encode --mode pocsag{baud} --capcode 1234567 --alpha Hello --signal tones --rate {rate} -o");
        assert!(
            Command::new(env!("CARGO_BIN_EXE_pagerlab"))
                .args(options.split(' '))
                .arg(&file)
                .status()
                .unwrap()
                .success()
        );
        let mut args: Vec<&str> =
            "--rx -q -M 1200 -S 2200 --startbits 0 --stopbits 0 --binary-raw 32 -f".split(' ').collect();
        args.extend([file.to_str().unwrap(), baud]);
        let bits = String::from_utf8(run("minimodem", &args, &[])).unwrap().replace('\n', "");
        assert!(bits.contains(&expected), "{baud} baud at {rate} Hz: {bits}");
    }
}
