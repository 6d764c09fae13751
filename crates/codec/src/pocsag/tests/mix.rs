//! Invented pages of many kinds, for measuring how often the right reading is chosen.

use alloc::string::String;

use fastrand::Rng;

/// In a pattern, `#` is any digit, `@` any capital, `?` any printable character, `w` a word and `W` one in capitals.
pub(super) struct Family {
    pub name: &'static str,
    patterns: &'static [&'static str],
}

pub(super) const TEXTS: [Family; 5] = [
    Family {
        name: "sentences",
        patterns: &["w w w", "W W W W", "w w, w w w. w ###", "P # W-## w w ######", "w: w w ##:## w w w w w w w w w w"],
    },
    Family { name: "one word", patterns: &["w", "W", "w!"] },
    Family { name: "word and number", patterns: &["W ##", "w #", "W###", "@## w", "W ###-####"] },
    Family { name: "numbers as text", patterns: &["###", "####", "###-####", "0#########", "##:##"] },
    Family { name: "short codes", patterns: &["@@", "@#", "@@@", "@@##", "##", "????????"] },
];

pub(super) const NUMBERS: [Family; 4] = [
    Family { name: "codes of 1 to 4 digits", patterns: &["#", "##", "###", "####", "#00", "#000"] },
    Family {
        name: "5 to 12 digits",
        patterns: &["#####", "######", "#######", "########", "##########", "############"],
    },
    Family {
        name: "telephone numbers",
        patterns: &["###-####", "###-###-####", "0### ### ###", "0800###000", "[###] ###-####", "####-911", "#### U"],
    },
    Family { name: "long rows", patterns: &["######   ######", "#####  ##    ##", "####.## ####.## ####.## ####.##"] },
];

const WORDS: &str = "ok no go hi yes call home fire test alarm bed room ward bay gate lab ICU ER urgent please ring back \
    nurse doctor to the at in on of is now stop start pump boiler low high fault clear crew station road north lift \
    door open code blue meeting lunch ready table taxi brand woning rit ambu spoed melding Einsatz Feuer Probe bitte \
    Wache Unfall Zimmer feu appel rappeler merci urgence larm sjuk aviso ayuda chiamare zone quick exit job HQ";

impl Family {
    pub fn draw(&self, rng: &mut Rng) -> String {
        let mut page = String::new();
        for mark in self.patterns[rng.usize(..self.patterns.len())].chars() {
            let word = WORDS.split(' ').nth(rng.usize(..WORDS.split(' ').count())).unwrap();
            match mark {
                '#' => page.push(rng.digit(10)),
                '@' => page.push(rng.uppercase()),
                '?' => page.push(rng.char('!'..='~')),
                'W' => page += &word.to_uppercase(),
                'w' if page.is_empty() && rng.bool() => page.extend([&word[..1].to_uppercase(), &word[1..]]),
                'w' => page += word,
                _ => page.push(mark),
            }
        }
        page
    }
}
