//! Paths of this project's own simulation. `--ignored --nocapture` prints the manual's tables.

use pagerlab_codec::{Alphabet, Charset, Content, Message, Mode, Transmission, pocsag::encode_with_short_runs};
use pagerlab_modem::{resample::resampled, simulate::Stage};

use super::*;
use crate::{
    Programme, Sound,
    listen::{Heard, pager},
};

const AIR_RATE: u32 = 48_000;
const LIMIT_HZ: f32 = 5000.0;
const SPEEDS: [Mode; 3] = [Mode::Pocsag512, Mode::Pocsag1200, Mode::Pocsag2400];

/// A voice radio and what lies before it.
#[derive(Clone)]
struct Handheld {
    stages: Vec<Stage>,
    /// By how much a tone of 1 kHz at full scale would pass the limiter.
    headroom_db: f32,
    /// The deviation grows as this power of the level.
    compression: f32,
    room: u64,
}

/// Each is named, with its corners moved by `spread`.
fn handhelds(spread: f32) -> [(&'static str, Handheld); 6] {
    let cut = |hz: f32| Stage::VoiceFilter { low_hz: spread * hz, high_hz: 20_000.0 };
    let coupling = |hz: f32| Stage::Coupling { corner_hz: spread * hz };
    let room = |echo_db| Stage::Room { decay_seconds: 0.3, echo_db };
    let speaker = Stage::Loudspeaker { resonance_hz: spread * 250.0 };
    [
        ("A cable, first-order bass cut", vec![coupling(20.0), coupling(300.0)], 26.0),
        ("A cable, second-order", vec![coupling(20.0), cut(300.0)], 26.0),
        ("A cable, fourth-order", vec![coupling(20.0), cut(250.0), cut(300.0)], 28.0),
        ("The same, 16 dB quieter", vec![coupling(20.0), cut(250.0), cut(300.0)], 12.0),
        ("A loudspeaker, echoes 25 dB down", vec![speaker, room(-25.0), cut(300.0)], 26.0),
        ("A loudspeaker, echoes 10 dB down", vec![speaker, room(-10.0), cut(300.0)], 26.0),
    ]
    .map(|(name, stages, headroom_db)| {
        (name, Handheld { stages, headroom_db, compression: 1.0, room: spread.to_bits().into() })
    })
}

impl Handheld {
    fn filtered(&self, mut audio: Vec<f32>) -> Vec<f32> {
        let stages = self.stages.iter().chain(&[Stage::PreEmphasis { microseconds: 750.0 }]);
        stages.for_each(|stage| stage.apply(&mut audio, AIR_RATE, self.room));
        audio
    }

    /// The deviation in Hz. Each keying has its own clock, level, mistuning and noise.
    fn send(&self, sound: &Sound, random: &mut fastrand::Rng) -> Vec<f32> {
        let tone = (0..AIR_RATE / 2).map(|at| (std::f32::consts::TAU * at as f32 / 48.0).sin());
        let at_1khz = self.filtered(tone.collect())[20_000..].iter().fold(0.0, |peak: f32, sample| peak.max(*sample));
        let mut within = |reach: f32| reach * (2.0 * random.f32() - 1.0);
        let (gain, offset_hz) = (10f32.powf((self.headroom_db + within(0.5)) / 20.0) / at_1khz, within(150.0));
        let padded = [&[0.0; 4000], &sound.samples[..], &[0.0; 4000]].concat();
        let played = resampled(&padded, f64::from(RATE) * (1.0 + f64::from(within(50e-6))), AIR_RATE.into());
        let mut envelope = 0.0;
        let limited = self
            .filtered(played.into_iter().map(|sample| sample + 0.01 * sample * sample).collect())
            .into_iter()
            .map(|sample| {
                envelope += ((gain * sample).abs() - envelope) / 2000.0;
                (gain * sample * (envelope / 0.25 + 1e-4).powf(self.compression - 1.0) + within(0.04)).clamp(-1.0, 1.0)
            });
        let mut deviation: Vec<f32> = limited.collect();
        Stage::VoiceFilter { low_hz: 0.0, high_hz: 3000.0 }.apply(&mut deviation, AIR_RATE, 0);
        deviation.into_iter().map(|share| share * LIMIT_HZ + offset_hz).collect()
    }

    fn measured(&self, random: &mut fastrand::Rng) -> Result<PathReport, PathFault> {
        AudioPath::measure(&Heard::in_hertz(&self.send(&probe(), random), AIR_RATE))
    }

    fn delivers(&self, sound: &Sound, random: &mut fastrand::Rng) -> bool {
        let sent = sound.transmission.as_ref().unwrap();
        pager::reads(&pager::pocsag(&self.send(sound, random), AIR_RATE, sent.mode()), &sent.pages(Charset::Ascii))
    }
}

fn page(mode: Mode, random: &mut fastrand::Rng) -> Transmission {
    let words = ["Engine", "4", "to", "the", "harbour,", "ring", "ward", "B", "at", "10:45", "PLEASE"];
    let text: Vec<&str> = (0..random.usize(2..8)).map(|_| words[random.usize(..words.len())]).collect();
    let message = Message::new(random.u64(100_000..2_000_000), Content::Alpha(text.join(" ")));
    encode_with_short_runs(mode, &[message], &Alphabet::default()).unwrap()
}

/// How many pages were predicted to arrive, how many of those did, and how many did in all.
fn trial(handheld: &Handheld, path: &AudioPath, mode: Mode, pages: usize, random: &mut fastrand::Rng) -> [usize; 3] {
    (0..pages).fold([0; 3], |[predicted, kept, arrived], _| {
        let shaped = path.shape(page(mode, random)).unwrap();
        let arrives = handheld.delivers(&shaped.sound, random);
        [
            predicted + usize::from(shaped.arrives),
            kept + usize::from(shaped.arrives && arrives),
            arrived + usize::from(arrives),
        ]
    })
}

#[test]
fn pages_that_are_predicted_to_arrive_do() {
    let random = &mut fastrand::Rng::with_seed(1);
    let (mut predicted, mut kept) = (0, 0);
    for (_, handheld) in handhelds(1.05) {
        let path = handheld.measured(random).unwrap().path;
        // Where only treble reaches the limiter, the filter after it rounds the peaks off. Too low is the safe side.
        assert!((0.8..1.05).contains(&(path.limit_hz / LIMIT_HZ)), "{}", path.limit_hz);
        for mode in SPEEDS {
            let [said, did, _] = trial(&handheld, &path, mode, 2, random);
            (predicted, kept) = (predicted + said, kept + did);
        }
    }
    assert!(predicted >= 18 && 100 * kept >= 95 * predicted, "{kept} of {predicted}");
}

#[test]
fn what_is_wrong_with_a_path_is_said() {
    let random = &mut fastrand::Rng::with_seed(2);
    let [_, (_, cable), _, (_, quiet), _, (_, echoing)] = handhelds(1.0);
    let at = |headroom_db| Handheld { headroom_db, ..cable.clone() };
    for (handheld, advice) in [(&cable, ""), (&quiet, "Louder"), (&at(38.0), "Quieter"), (&echoing, "Closer")] {
        let said = handheld.measured(random).unwrap().advice;
        assert_eq!(said.iter().map(|line| line.split(':').next().unwrap()).collect::<String>(), advice);
    }
    for (handheld, fault) in [
        (at(-80.0), PathFault::NotHeard),
        (at(75.0), PathFault::TooLoud),
        (Handheld { compression: 0.5, ..cable.clone() }, PathFault::NotLinear),
    ] {
        assert_eq!(handheld.measured(random), Err(fault));
    }
}

#[test]
fn a_path_that_is_not_whole_is_refused() {
    let (mut path, random) = (AudioPath::typical().remove(0), &mut fastrand::Rng::with_seed(3));
    assert!(path.shape(page(Mode::Pocsag2400, random)).is_ok());
    path.response[9].0 = f32::NAN;
    assert!(path.shape(page(Mode::Pocsag2400, random)).is_err());
}

#[test]
#[ignore = "it prints a table"]
fn table_of_paths_and_speeds() {
    let random = &mut fastrand::Rng::with_seed(4);
    let (mut predicted, mut kept) = (0, 0);
    for index in 0..handhelds(1.0).len() {
        let radios = [0.88, 0.96, 1.04, 1.12].map(|spread| handhelds(spread)[index].1.clone());
        let paths = radios.each_ref().map(|radio| radio.measured(random).unwrap().path);
        let measured = SPEEDS.map(|mode| {
            let trials: Vec<_> =
                radios.iter().zip(&paths).map(|(radio, path)| trial(radio, path, mode, 5, random)).collect();
            let [said, did, arrived] = [0, 1, 2].map(|count| trials.iter().map(|trial| trial[count]).sum::<usize>());
            (predicted, kept) = (predicted + said, kept + did);
            format!("{arrived} ({said})")
        });
        let typical = SPEEDS.map(|mode| {
            let finds_one = |radio: &&Handheld| {
                let Ok(Programme::Sounds { sounds }) = typical_sequence(mode, random.u64(100_000..2_000_000), false)
                else {
                    panic!()
                };
                let radio = Handheld { headroom_db: radio.headroom_db + 6.0 * random.f32() - 3.0, ..(*radio).clone() };
                sounds.iter().any(|sound| radio.delivers(sound, random))
            };
            radios.iter().filter(finds_one).count().to_string()
        });
        println!("| {} | {} | {} |", handhelds(1.0)[index].0, measured.join(" | "), typical.join(" | "));
    }
    println!("{kept} of the {predicted} that were predicted to arrive did");
}
