//! The description agrees with the air, the words and the pages.

use alloc::format;

use proptest::{collection::vec as list, prelude::*, sample::Index};

use super::{round_trips::transmission, *};
use crate::{
    Description, Kind,
    description::{FieldKind, WordRole},
};

fn described(messages: &[Message]) -> (Transmission, Description) {
    let transmission = encode(MODE, messages, &EncodeOptions::default()).unwrap();
    let description = transmission.describe(Charset::Ascii);
    (transmission, description)
}

/// A word's fields, as `label=value`.
fn fields(transmission: &Transmission, word: usize) -> String {
    let detail = transmission.explain_word(word, Charset::Ascii).unwrap();
    let data = detail.fields.iter().filter(|field| field.field.start < 21);
    data.map(|field| format!("{}={}", field.field.label, field.value)).collect::<Vec<_>>().join(", ")
}

#[test]
fn each_address_leads_to_its_vector_and_its_message() {
    let (transmission, description) = described(&[text(1_234_567, "Hello!"), text(123_456_789, "Hi")]);
    let words: Vec<_> =
        description.words[..14].iter().map(|word| (&word.label[..], &word.links[..], word.page)).collect();
    let expected: [(&str, &[u32], _); 14] = [
        ("Cycle 0, frame 104", &[], None),
        ("Addresses from 1, vectors from 4", &[2, 5], None),
        ("Capcode 1234567", &[5], Some(0)),
        ("Capcode 123456789, word 1 of 2", &[6], Some(1)),
        ("Capcode 123456789, word 2 of 2", &[6], Some(1)),
        ("Vector: alphanumeric, 4 words", &[8, 9, 10, 11], Some(0)),
        ("Vector: alphanumeric, 2 words", &[7, 12], Some(1)),
        ("Message header", &[], Some(1)),
        ("Message header", &[], Some(0)),
        ("Message “He”", &[], Some(0)),
        ("Message “llo”", &[], Some(0)),
        ("Message “!”", &[], Some(0)),
        ("Message “Hi”", &[], Some(1)),
        ("Idle", &[], None),
    ];
    assert_eq!(words, expected);
    assert_eq!(
        fields(&transmission, 8),
        "Checksum=33 (fits), More=no, Fragment=3 (first), Number=0, In sequence=no, Mail drop=no"
    );
    assert_eq!(fields(&transmission, 9), "Signature=106 (fits), Character=H, Character=e");
    assert_eq!(fields(&transmission, 11), "Character=!, Fill=ETX, Fill=ETX");
}

#[test]
fn a_checksum_that_does_not_fit_is_shown_as_wrong() {
    let mut frames = frames(&[text(1_234_567, "Hello!")]);
    rewrite(&mut frames[0].phases[0][3], |data| data ^ 1);
    let transmission = Transmission::Flex { mode: MODE, resync: false, frames };
    assert!(fields(&transmission, 4).starts_with("Checksum=32 (wrong)"));
}

#[test]
fn a_group_page_owns_its_instructions() {
    let (_, description) = described(&[group(&[1, 2], "Go")]);
    assert_eq!(description.pages[0].words, [91, 92, 93, 94, 2, 4, 3, 5]);
    assert_eq!(description.words[4].label, "Join temporary address 0 in frame 1");
}

fn check_consistency(transmission: &Transmission, description: &Description) {
    let levels: Vec<i8> = transmission.symbols().into_iter().flat_map(|run| run.levels).collect();
    assert_eq!(description.levels, levels);
    let pages: Vec<Page> = description.pages.iter().map(|page| page.page.clone()).collect();
    assert_eq!(pages, transmission.pages(Charset::Ascii));
    for word in &description.words {
        let bit =
            |bit: u32| u32::from(description.bits.as_bytes()[(word.air_start + bit * word.air_stride) as usize] & 1);
        assert_eq!((0..32).fold(0, |bits, index| bits << 1 | bit(index)), word.received);
        assert!(word.links.iter().all(|&link| (link as usize) < description.words.len()));
    }
    for layout in &description.layouts {
        let end = layout.iter().try_fold(0, |end, field| (field.start == end).then_some(end + field.length));
        assert_eq!(end, Some(32), "{layout:?}");
    }
}

proptest! {
    #![proptest_config(seeded(40))]

    #[test]
    fn every_bit_of_a_sound_transmission_is_explained((_, transmission) in transmission(6), picks in list(0..24usize, 6)) {
        let description = transmission.describe(Charset::Ascii);
        check_consistency(&transmission, &description);
        prop_assert!(description.words.iter().all(|word| word.role != WordRole::Unknown));
        for page in &description.pages {
            let shown = page.characters.iter().filter(|character| !character.fill);
            let text: String = shown.map(|character| if character.text == "LF" { "\n" } else { &character.text }).collect();
            prop_assert_eq!(&text, &page.page.text);
            prop_assert!(page.page.kind != Kind::Tone || page.characters.is_empty());
        }
        for word in picks {
            let detail = transmission.explain_word(word, Charset::Ascii).unwrap();
            prop_assert!(detail.fields.iter().all(|field| !field.explanation.is_empty() && field.field.kind != FieldKind::Unknown));
        }
    }

    #[test]
    fn any_valid_words_in_any_place_are_described(
        (_, mut transmission) in transmission(6),
        hits in list((0..20usize, any::<u32>(), any::<bool>()), 1..6),
        cut: Index,
    ) {
        let Transmission::Flex { frames, .. } = &mut transmission else { unreachable!() };
        let words = &mut frames[0].phases[0];
        for &(index, data, checked) in &hits {
            words[index] = word(if checked { field::with_checksum(data & field::ONES) } else { data });
        }
        words.truncate(cut.index(2 * words.len()));
        check_consistency(&transmission, &transmission.describe(Charset::Ascii));
        for word in hits.iter().map(|&(index, ..)| index + 1) {
            transmission.explain_word(word, Charset::Ascii);
        }
    }
}
