//! What is no recording, or a broken one, gives an error that names the cause.

mod support;

use pagerlab_capture::Hints;
use proptest::{prelude::*, test_runner::RngSeed};
use support::*;

#[test]
fn each_refusal_names_its_cause() {
    let good = wav(&sweep(5000));
    let samples = &good[44..];
    let sigmf = |meta: &str| Hints { sigmf_meta: Some(meta.into()), ..named("a.sigmf-data") };
    let m4a = convert(&sweep(5000), "ffmpeg -i in.wav out.m4a");
    for (bytes, hints, cause) in [
        (&[][..], named("a.wav"), "it is empty"),
        (&good[..44], named("a.wav"), "it is empty"),
        (&good[..30], named("a.wav"), "malformed: it ends inside its header"),
        (b"Shopping list: milk, eggs\n", named("a.raw"), "it is text, not a recording"),
        (b"\x89PNG\r\n\x1A\n", named("a.cu8"), "it is a picture, not a recording"),
        (samples, named("a.wav"), "not a recording in any known format"),
        (samples, named("a.mp3"), "not a recording in any known format"),
        (samples, named("a.cu8"), "it holds cu8 samples, but neither the file nor its name gives their rate"),
        (samples, named("a.sigmf-data"), "the .sigmf-meta file is missing"),
        (b"{ \"global\": {} }", named("a.sigmf-meta"), "the .sigmf-data file is missing"),
        (samples, sigmf("{\0}\0"), "its SigMF metadata is not in UTF-8"),
        (samples, sigmf("{"), "malformed: its SigMF metadata cannot be read"),
        (samples, sigmf(r#"{"global":{"core:datatype":"cq7"}}"#), "\"cq7\" is not a SigMF data type"),
        (samples, sigmf(r#"{"global":{"core:datatype":"ci8"}}"#), "it holds cs8 samples"),
        (&patched(&good, 24, &[0; 4]), named("a.wav"), "malformed: its sample rate is 0"),
        (&patched(&good, 22, &[0; 2]), named("a.wav"), "malformed: it has no channels"),
        (&patched(&good, 22, &[255; 2]), named("a.wav"), "it has 65535 channels, and at most 16"),
        (&patched(&good, 34, &[0; 2]), named("a.wav"), "malformed: its header gives 0 bits a sample"),
        (&patched(&good, 16, &[255; 4]), named("a.wav"), "malformed: it has no data chunk"),
        (&[&good[..12], &[0; 100_000]].concat(), named("a.wav"), "malformed: it has no data chunk"),
        (&patched(&good, 20, &[0x31, 0]), named("a.wav"), "GSM audio in WAV is not supported"),
        (&good, Hints { iq: true, ..named("a.wav") }, "IQ needs two channels, but it has 1"),
        (b"fLaC\0\0\0\x22", named("a.flac"), "malformed: it ends inside its header"),
        (&m4a[..m4a.len() / 3], named("a.m4a"), "malformed: its index is missing"),
        (&convert(&sweep(5000), "ffmpeg -i in.wav out.opus"), named("a.ogg"), "Opus audio is not supported"),
    ] {
        let message = read(bytes, &hints).err().map(|error| error.to_string()).unwrap_or_default();
        assert!(message.contains(cause), "{message:?} does not say {cause:?}");
    }
}

#[test]
fn spoilt_files_give_finite_samples_or_an_error() {
    let files = [
        "sox in.wav -e float out.wav",
        "sox in.wav -e ms-adpcm out.wav",
        "sox in.wav -e ima-adpcm -c 2 out.wav",
        "sox in.wav out.aifc",
        "sox in.wav out.flac",
        "ffmpeg -i in.wav out.mp3",
        "ffmpeg -i in.wav -movflags faststart out.m4a",
        "ffmpeg -i in.wav -c:a alac -movflags faststart out.m4a",
    ]
    .map(|command| convert(&sweep(3000), command));
    let place = prop_oneof![0..64_usize, 0..1024_usize, any::<usize>()];
    let edits = prop::collection::vec((place, prop_oneof![Just(0), Just(255), any::<u8>()]), 1..8);
    let config =
        ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..Default::default() };
    proptest!(config, |(file in 0..files.len(), edits in edits, frame in 0..4000_u64)| {
        let mut bytes = files[file].clone();
        for (place, byte) in edits {
            bytes[place % files[file].len()] = byte;
        }
        let reader = open(&bytes, &Hints::default()).and_then(|mut reader| reader.seek(frame).map(|()| reader));
        if let Ok((info, samples)) = reader.and_then(drain) {
            prop_assert!(samples.len() % info.channels == 0 && samples.len() < 1_000_000);
            prop_assert!(samples.iter().all(|sample| sample.is_finite()));
        }
    });
}
