//! The captures of a Flipper Zero, a PortaPack, SDRangel, Universal Radio Hacker and SDR Console.

#[allow(dead_code, reason = "each file of tests needs a part of it")]
mod support;

use std::io::Cursor;

use pagerlab_capture::{
    Error, FlipperPreset, Format, Hints, Layout, Metadata, OtherHalf, Reader, Source, Writer, write_flipper_sub,
};
use support::*;

const SUB_HEADER: &str = "Filetype: Flipper SubGhz RAW File\nVersion: 1\nFrequency: 433920000\n\
                          Preset: FuriHalSubGhzPreset2FSKDev238Async\nProtocol: RAW\n";
/// 48 kS/s at 439.9875 MHz in 24 bits, from 14 November 2023.
const SDRIQ_HEADER: &[u8] =
    b"\x80\xBB\0\0\x2C\xAD\x39\x1A\0\0\0\0\0\x68\xE5\xCF\x8B\x01\0\0\x18\0\0\0\0\0\0\0\xE8\x9D\x70\xC6";

fn sub(data: &str) -> String {
    format!("{SUB_HEADER}{data}")
}

fn utf16(text: &str, unit: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(unit).collect()
}

fn described(name: &str, txt: &[u8]) -> Result<Hints, Error> {
    named(name).described_by(Source::pipe(Cursor::new(txt.to_vec())))
}

fn assert_refused<T>(outcome: Result<T, Error>, cause: &str) {
    let message = outcome.err().map(|error| error.to_string()).unwrap_or_default();
    assert!(message.contains(cause), "{message:?} does not say {cause:?}");
}

#[test]
fn a_flippers_durations_become_levels_however_the_file_was_saved() {
    // A sample lasts 20 µs, so the first edge falls in the middle of the third.
    let levels = [0.5, 0.5, 0.0, -0.5, -0.5, -0.25, 0.5];
    let plain = sub("RAW_Data: 50 -30\nRAW_Data: -35 25\n");
    for bytes in [
        plain.clone().into_bytes(),
        format!("\u{FEFF}# A note\n{plain}\x1A").replace('\n', "\r\n").into_bytes(),
        plain.replace('\n', "\r").trim_end().into(),
        utf16(&format!("\u{FEFF}{plain}"), u16::to_le_bytes),
        utf16(&plain, u16::to_be_bytes),
        plain.replace(' ', "\u{A0}").into(),
        sub("RAW_Data:50,\t-30\n\n# 12 apples\n  -35 0 +25 -").into_bytes(),
        sub(&format!("RAW_Data: 50 -30\n{SUB_HEADER}RAW_Data: -35 25\nRAW_D")).into_bytes(),
    ] {
        let (info, samples) = read(&bytes, &named("renamed.txt")).unwrap();
        assert_eq!(samples, levels, "{}", String::from_utf8_lossy(&bytes));
        assert_eq!((info.rate, info.centre_hz, info.frames), (50_000, Some(433.92e6), Some(7)));
        let piped = Reader::open(Source::pipe(Cursor::new(bytes)), &Hints::default()).and_then(drain);
        assert_eq!(piped.unwrap().1, levels);
    }
}

#[test]
fn rounding_does_not_add_up_and_any_place_can_be_sought() {
    let file = sub(&"RAW_Data: 833 -834 7 -826\n".repeat(400));
    let (_, all) = read(file.as_bytes(), &named("a.sub")).unwrap();
    assert_eq!((all.len(), &all[..125]), (50_000, &all[49_875..]));
    let mut reader = open(file.as_bytes(), &named("a.sub")).unwrap();
    for frame in [40_041, 83, 0, 49_990] {
        reader.seek(frame as u64).unwrap();
        assert_eq!(reader.read_up_to(10).unwrap().unwrap(), &all[frame..frame + 10]);
    }
}

#[test]
fn a_flipper_file_that_cannot_hold_a_page_says_why() {
    let good = sub("RAW_Data: 500 -500\n");
    let custom_ook = "Custom\nCustom_preset_data: 02 0D 13 12 12 30 00 00 C0 00";
    for (text, cause) in [
        (good.replace("RAW File", "Key File"), "key file, which holds a decoded code and no signal. On the Flipper"),
        (good.replace("2FSKDev238", "Ook650"), "made in AM (OOK), which cannot hold a pager's FM signal. On the"),
        (good.replace("2FSKDev238Async", custom_ook), "made in AM"),
        (sub("RAW_Data: 1\r\nRAW_Data: -864000000000\n"), "by line 7 its durations add up to over 4 hours"),
        (sub(&"RAW_Data: 2000000000 -2000000000\n".repeat(100)), "by line 9 its durations add up"),
        (sub("RAW_Data: 99999999999999999999999999999999999999999999\n"), "over 4 hours"),
        (sub("RAW_Data: 833 -1,667\n"), "line 6 has \"-1,667\" where a whole number of microseconds should be"),
        (sub("RAW_Data: 833\nsomething else\n"), "line 7 has \"something\""),
        (sub(""), "it is empty"),
        ("RAW_Data: 500 -500\n".into(), "it starts with \"raw_data: 500 -500\\n\", and a Flipper's capture with"),
    ] {
        assert_refused(open(text.as_bytes(), &named("a.sub")), cause);
    }
}

#[test]
fn a_written_sub_starts_high_alternates_and_keeps_its_time() {
    let written = |preset, levels: &[bool]| {
        let mut file = Vec::new();
        write_flipper_sub(&mut file, 433_920_000, preset, levels.iter().map(|&high| (high, 1.0 / 1200.0))).unwrap();
        String::from_utf8(file).unwrap()
    };
    let levels = [false, true, false, true, false, false, true];
    assert_eq!(written(FlipperPreset::Stock, &levels), sub("RAW_Data: 833 -834 833 -1667 833\n"));
    assert!(written(FlipperPreset::Deviation(4500), &levels).contains(" 10 67 15 13 18 18 "));
    assert!(written(FlipperPreset::Deviation(4800), &levels).contains(" 10 67 15 14 18 18 "));
    let long = written(FlipperPreset::Stock, &[true, false].repeat(600));
    assert_eq!(long.lines().skip(5).map(|line| line.split(' ').count() - 1).collect::<Vec<_>>(), [512, 512, 176]);
    assert_eq!(read(long.as_bytes(), &Hints::default()).unwrap().0.frames, Some(50_000));
}

#[test]
fn a_portapacks_txt_gives_rate_and_centre() {
    let metadata = Metadata { format: Format::Cs16, rate: 500_000, centre_hz: Some(439_987_500.0), started_ms: None };
    let txt = metadata.to_portapack().unwrap();
    assert_eq!(txt, "center_frequency=439987500\r\nsample_rate=500000\r\n");
    let edited = "\u{FEFF}latitude=1.5\r Sample_Rate = 500000 \rcenter_frequency=439987500";
    for bytes in [txt.as_bytes(), edited.as_bytes(), &utf16(edited, u16::to_le_bytes)] {
        let (info, _) = read(&[1; 400], &described("BBD_100k.C8", bytes).unwrap()).unwrap();
        assert_eq!((info.headerless, info.rate, info.centre_hz), (Some(Format::Cs8), 500_000, metadata.centre_hz));
    }
    let told = Hints { rate: Some(250_000), ..named("a.C16") }.described_by(Source::pipe(Cursor::new(txt.clone())));
    assert_eq!(told.unwrap().rate, Some(250_000));
    assert_eq!(described("a_250k.c16", b"My own notes").unwrap(), named("a_250k.c16"));

    assert_refused(described("a.C16", b"center_frequency=1"), "its .TXT file lacks the line that gives the rate");
    assert_refused(described("a.C16", b"\nsample_rate=500.000"), "line 2 of its .TXT file gives sample_rate as");
    assert_refused(open(txt.as_bytes(), &named("a.TXT")), "a PortaPack recording is two files, and the .C16 or .C8");
    let Some(OtherHalf::Samples(names)) = OtherHalf::of("a.b.TXT.gz") else { panic!() };
    assert!(["a.b.C16", "a.b.c8.gz"].iter().all(|name| names.contains(&name.to_string())));
}

#[test]
fn sdriq_is_known_by_its_checksum() {
    let file = [SDRIQ_HEADER, &(1_i32 << 22).to_le_bytes(), &(-1_i32 << 23).to_le_bytes()].concat();
    let (info, samples) = read(&file, &named("renamed.bin")).unwrap();
    assert_eq!((info.format.as_str(), info.layout, info.rate), ("24-bit SDRangel", Layout::Iq, 48_000));
    assert_eq!((info.centre_hz, info.started_ms, samples), (Some(439_987_500.0), Some(1.7e12), vec![0.5, -1.0]));

    // An older version's file: 16 bits, and the time in seconds.
    let mut older = patched(&patched(&file, 20, &[16]), 12, &1_600_000_000_u64.to_le_bytes());
    assert_refused(open(&older, &named("a.sdriq")), "the checksum of its SDRangel header is wrong");
    let mut crc = flate2::Crc::new();
    crc.update(&older[..28]);
    older = patched(&older, 28, &crc.sum().to_le_bytes());
    let (info, samples) = read(&older, &named("a.sdriq")).unwrap();
    assert_eq!((info.started_ms, samples.len()), (Some(1.6e12), 4));
}

#[test]
fn unsigned_pairs_are_written_and_read() {
    let mut writer = Writer::raw(Vec::new(), Format::Cu16);
    writer.write(&[0.0, -0.5]).unwrap();
    let bytes = writer.finish().unwrap();
    assert_eq!(bytes, [0, 0x80, 0, 0x40]);
    let (info, samples) = read(&bytes, &named("USRP-20260101_120000-169_65MHz-1MSps-1MHz.complex32u")).unwrap();
    assert_eq!((info.rate, info.centre_hz, samples), (1_000_000, Some(169.65e6), vec![0.0, -0.5]));
}

#[test]
fn sdr_consoles_xml_gives_the_centre_and_the_start() {
    let xml = format!(
        "<?xml version=\"1.0\"?><Definition Notes=\"{}\" RadioCenterFreq=\"162550000\" UTCSeconds=\"1700000000\"/>",
        "é".repeat(2000)
    );
    let stereo = convert(&sweep(100), "sox in.wav -c 2 out.wav");
    for body in [utf16(&xml, u16::to_le_bytes), utf16(&format!("\u{FEFF}{xml}"), u16::to_le_bytes), xml.into_bytes()] {
        let file = [&stereo[..36], b"auxi", &(body.len() as u32).to_le_bytes(), &body, &stereo[36..]].concat();
        let (info, _) = read(&file, &named("a.wav")).unwrap();
        assert_eq!((info.layout, info.centre_hz, info.started_ms), (Layout::LikelyIq, Some(162.55e6), Some(1.7e12)));
    }
}

#[test]
fn iq_wav_has_the_auxi_chunk_that_sdrangel_expects() {
    let metadata = Metadata { format: Format::Cs16, rate: 48_000, centre_hz: Some(433.92e6), started_ms: None };
    let header = Writer::iq_wav(Vec::new(), &metadata, None).unwrap().finish().unwrap();
    assert_eq!((&header[36..44], &header[208..212]), (&b"auxi\xA4\0\0\0"[..], &b"data"[..]));
    assert_eq!(header[76..80], 433_920_000_u32.to_le_bytes());
}
