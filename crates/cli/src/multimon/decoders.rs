//! Which of multimon-ng's decoders its options `-a`, `-s` and `-c` ask for.

use clap::ArgMatches;
use pagerlab_codec::{Mode, Protocol};

const OURS: [&str; 5] = ["POCSAG512", "POCSAG1200", "POCSAG2400", "FLEX", "FLEX_NEXT"];
/// FLEX_NEXT gives FLEX's pages a second time, so it is on only when it is asked for.
const USUAL: &[&str] = OURS.split_at(4).0;
const OTHERS: &str = "EAS UFSK1200 CLIPFSK FMSFSK AFSK1200 AFSK2400 AFSK2400_2 AFSK2400_3 HAPN4800 FSK9600 DTMF \
                      ZVEI1 ZVEI2 ZVEI3 DZVEI PZVEI EEA EIA CCIR MORSE_CW DUMPCSV X10 SCOPE SDL_SCOPE";

/// The name of a decoder that multimon-ng has, in its own spelling.
pub fn parse(name: &str) -> Result<&'static str, String> {
    let known = OURS.into_iter().chain(OTHERS.split(' ')).find(|known| known.eq_ignore_ascii_case(name));
    known.ok_or_else(|| format!("multimon-ng has no such decoder. Those for pagers are {}", OURS.join(", ")))
}

pub struct Decoders(Vec<&'static str>);

impl Decoders {
    /// The options count in the order in which they were given. The usual ones are on, until a first `-a` or a `-c`.
    pub fn chosen(matches: &ArgMatches) -> Self {
        let mut steps: Vec<(usize, &str, &'static str)> = Vec::new();
        for option in ["add", "subtract", "clear"] {
            let names = matches.get_many::<&'static str>(option).into_iter().flatten();
            let places = matches.indices_of(option).into_iter().flatten();
            steps.extend(places.zip(names).map(|(place, &name)| (place, option, name)));
        }
        steps.sort_unstable();
        let mut chosen = if matches!(steps.first(), Some((_, "add", _))) { Vec::new() } else { USUAL.to_vec() };
        for (_, option, name) in steps {
            chosen.retain(|&other| option != "clear" && other != name);
            chosen.extend((option == "add").then_some(name));
        }
        Self(chosen)
    }

    pub fn served(&self) -> Vec<&'static str> {
        OURS.into_iter().filter(|name| self.0.contains(name)).collect()
    }

    pub fn lacking(&self) -> Vec<&'static str> {
        self.0.iter().copied().filter(|name| !OURS.contains(name)).collect()
    }

    pub fn include(&self, mode: Mode) -> bool {
        match mode.protocol() {
            Protocol::Pocsag => self.0.contains(&format!("POCSAG{}", mode.bit_rate()).as_str()),
            Protocol::Flex => self.0.contains(&"FLEX"),
        }
    }

    pub fn include_flex_next(&self, mode: Mode) -> bool {
        mode.protocol() == Protocol::Flex && self.0.contains(&"FLEX_NEXT")
    }
}
