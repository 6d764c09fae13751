use pagerlab_codec::{Charset, Content, Message, Mode, Page, Protocol, encode};
use proptest::{prelude::*, test_runner::RngSeed};

use crate::names::{Action, NameList, Names, Rule, is_repeat, pattern::Pattern};

fn names(rows: &str) -> Names {
    let list =
        NameList::read(format!("capcode,name,action,text,function,protocol,overrules\n{rows}").as_bytes()).unwrap();
    assert_eq!(list.bad_rows, []);
    list.rules.into_iter().collect()
}

/// A POCSAG page on function 3.
fn page(capcode: u64, text: &str) -> Page {
    let sent = encode(Mode::Pocsag1200, &[Message::new(8, Content::Alpha("Hello".into()))], &Default::default());
    Page { capcode: Some(capcode), text: text.into(), ..sent.unwrap().pages(Charset::Ascii).remove(0) }
}

fn name(names: &Names, page: &Page) -> String {
    names.verdict(page).name.unwrap_or_default()
}

fn pattern(marks: &str) -> Pattern<'_> {
    Pattern { marks, protocol: Protocol::Pocsag, either_width: false }
}

fn overrulings(rows: &str) -> Vec<(u64, u64)> {
    names(rows).overrulings().iter().map(|pair| (pair.entry, pair.alert)).collect()
}

#[test]
fn a_name_never_changes_an_action() {
    for (action, due) in [("alert", Action::Alert), ("hide", Action::Hide)] {
        for named in ["200777,Mine", "02007??,Mine", "200777,Mine,,fire", "200777,Mine,,,3,pocsag"] {
            let rows = format!("0200???,,{action}\n{named}");
            let verdict = names(&rows).verdict(&page(200_777, "Fire"));
            assert_eq!((verdict.name.as_deref(), verdict.action), (Some("Mine"), due), "{rows}");
            assert_eq!(overrulings(&rows), []);
        }
    }
}

#[test]
fn only_a_knowing_choice_silences_an_alert_and_the_list_says_so() {
    for (entry, due) in [
        ("8,Imported,show,,3", Action::Alert),
        ("8,Imported,hide,,3,,no", Action::Alert),
        ("8,Chosen,show,,3,,yes", Action::Show),
        ("8,Chosen,hide,,3", Action::Hide),
    ] {
        let rows = format!("8,Mine,alert\n{entry}");
        assert_eq!(names(&rows).verdict(&page(8, "")).action, due, "{entry}");
        assert_eq!(overrulings(&rows), if due == Action::Alert { vec![] } else { vec![(1, 0)] }, "{entry}");
    }
    assert_eq!(names("*,,hide\n8,Wanted,show").verdict(&page(8, "")).action, Action::Show);
}

#[test]
fn an_entry_overrules_only_the_alerts_that_share_a_page_with_it() {
    let names = names("0200???,,alert\n0300???,,alert\n,,alert,fire\n200777,,alert,,1\n02*,,alert,,,flex");
    let over = |capcode: &str, text: &str, function| {
        names.alerts_over(&Rule { capcode: capcode.into(), text: text.into(), function, ..Rule::default() })
    };
    assert_eq!(over("200777", "", None), [0, 4]);
    assert_eq!(over("200777", "fire drill", Some(2)), [0, 2]);
    assert_eq!(over("200777", "test", Some(1)), [0, 3]);
    assert_eq!(over("0?00208", "", Some(0)), [0, 1]);
    assert_eq!(over("2?0208", "", Some(0)), [0]);
    assert_eq!(
        [over("400208", "", None), over("", "drill", None), over("0200???", "", Some(0))],
        [vec![], vec![], vec![0]]
    );
}

#[test]
fn patterns_overlap_if_one_capcode_matches_both() {
    for (one, other, due) in [
        ("200*", "0200???", true),
        ("200%", "0200???", false),
        ("*8", "1*", true),
        ("*8", "*9", false),
        ("?", "1?", false),
    ] {
        assert_eq!([pattern(one).overlaps(pattern(other)), pattern(other).overlaps(pattern(one))], [due; 2], "{one}");
    }
}

#[test]
fn pagermons_patterns_see_flex_in_nine_digits() {
    let flex = |capcode| Page { mode: Mode::Flex1600x2, function: None, ..page(capcode, "") };
    let names = names("00118%,Region\n0011800%,Town\n00118000_,Station\n120%,,alert");
    let found = [1_180_000, 1_180_010, 1_181_000, 11_800].map(|capcode| name(&names, &flex(capcode)));
    assert_eq!(found, ["Station", "Town", "Region", ""]);
    assert_eq!(name(&names, &page(11_850, "")), "Region");
    assert_eq!([1_200_000, 120_000_000].map(|capcode| names.verdict(&flex(capcode)).action), [Action::Alert; 2]);
}

#[test]
fn a_repeat_tells_nothing_new() {
    let (intact, damaged) = (page(8, "Fire at 4"), |text| Page { damaged: true, ..page(8, text) });
    for (later, first, due) in [
        (&intact, &intact, true),
        (&page(9, "Fire at 4"), &intact, false),
        (&page(8, "Fire at 5"), &intact, false),
        (&damaged("Fire \u{FFFD}\u{FFFD} 4"), &intact, true),
        (&damaged("Fire \u{FFFD}\u{FFFD} 5"), &intact, false),
        (&damaged("Fir\u{FFFD}"), &intact, false),
        (&intact, &damaged("Fire at 4"), false),
        (&damaged("F\u{FFFD}\u{FFFD}"), &damaged("F\u{FFFD}\u{FFFD}"), true),
    ] {
        assert_eq!(is_repeat(later, first), due, "{} after {}", later.text, first.text);
    }
}

#[test]
fn patterns_match_whatever_the_padding() {
    for (pattern, matching, other) in [
        ("0200???", 200_208, 2_000_208),
        ("200???", 200_208, 1_200_208),
        ("000200???", 200_208, 201_208),
        ("0??0208", 200_208, 1_200_208),
        ("???????", 8, 10_000_000),
        ("200*", 200_208, 1_200_208),
        ("0200*", 200_208, 2_000_208),
        ("0200%", 200_208, 2_000_208),
        ("200%", 2_000_208, 200_208),
        ("*08", 200_208, 200_280),
        ("1%0%9", 1_230_459, 1_234_569),
    ] {
        let names = names(&format!("{pattern},Found"));
        assert_eq!(name(&names, &page(matching, "")), "Found", "{pattern}");
        assert_eq!(name(&names, &page(other, "")), "", "{pattern}");
    }
}

#[test]
fn the_most_specific_entry_wins_in_any_order() {
    let rows = [
        "200208,Words,,fire",
        "200208,Function,,,3",
        "200208,Protocol,,,,pocsag",
        "200208,Exact",
        "020020?,One open",
        "0200%,Three open",
        "02?????,Five open",
        "*,Any",
    ];
    for best in 0..rows.len() {
        let wanted = rows[best].split(',').nth(1).unwrap();
        let mut rest = rows[best..].to_vec();
        assert_eq!(name(&names(&rest.join("\n")), &page(200_208, "Grass FIRE")), wanted);
        rest.reverse();
        assert_eq!(name(&names(&rest.join("\n")), &page(200_208, "Grass FIRE")), wanted);
    }
    assert_eq!(name(&names("8,Words,,flood\n8,Function,,,2\n8,Protocol,,,,flex"), &page(8, "fire")), "");
}

#[test]
fn words_decide_the_action_beside_a_named_capcode_but_never_silence_its_alert() {
    let names = names("1,Named\n2,Mine,alert\n3,Muted,hide\n,,alert,fire\n,,hide,test\n2,,hide,weekly test");
    let action = |capcode, text| names.verdict(&page(capcode, text)).action;
    assert_eq!([action(1, "fire"), action(1, "test"), action(1, "other")], [Action::Alert, Action::Hide, Action::Show]);
    assert_eq!([action(2, "test"), action(2, "Weekly  test")], [Action::Alert, Action::Hide]);
    assert_eq!([action(3, "fire"), action(3, "other")], [Action::Alert, Action::Hide]);
    assert_eq!(name(&names, &page(1, "fire")), "Named");
}

#[test]
fn an_alert_for_words_is_not_lost_to_other_words() {
    let names = names(",,alert,fire\n,,hide,routine check\n5,,hide,fire drill\n5,Station,show,grass");
    let action = |capcode, text| names.verdict(&page(capcode, text)).action;
    assert_eq!(action(1, "Fire at routine check"), Action::Alert);
    assert_eq!([action(5, "grass fire"), action(5, "fire drill")], [Action::Alert, Action::Hide]);
}

#[test]
fn of_equal_entries_the_first_names_and_any_alerts() {
    let verdict = names("8,First\n8,Second,alert").verdict(&page(8, ""));
    assert_eq!((verdict.name.as_deref(), verdict.action), (Some("First"), Action::Alert));
    assert_eq!(names("8,Listed,show,,,pocsag\n8,,alert").verdict(&page(8, "")).action, Action::Alert);
}

#[test]
fn a_group_call_matches_by_each_member() {
    let names = names("1,Shown\n2,Called,alert\n3,Hidden,hide\n4,Hidden,hide\n2029568,Temporary,alert");
    let verdict = |members: &[u64]| names.verdict(&Page { members: members.into(), ..page(2_029_568, "") });
    assert_eq!(verdict(&[1, 9, 2, 3, 4]).name.as_deref(), Some("Called, Shown, Hidden"));
    let actions = [&[1, 2, 3][..], &[3, 9], &[3, 4]].map(|members| verdict(members).action);
    assert_eq!(actions, [Action::Alert, Action::Show, Action::Hide]);
}

#[test]
fn phrases_can_be_joined_and_anchored() {
    let names = names(",Found,,^a1 & straße$");
    assert_eq!(name(&names, &page(8, "A1 Lange Straße ")), "Found");
    for text in ["On the A1 Straße", "A1 Straße 4", "A1"] {
        assert_eq!(name(&names, &page(8, text)), "", "{text}");
    }
}

#[test]
fn a_gap_costs_no_alert_and_hides_nothing() {
    let names = names(",,alert,brand\n,,hide,proef\n*,Anyone");
    let action = |text| names.verdict(&page(8, text)).action;
    assert_eq!(action("BR\u{FFFD}\u{FFFD}D woning"), Action::Alert);
    assert_eq!([action("B\u{FFFD}\u{FFFD}\u{FFFD}D"), action("PR\u{FFFD}EF")], [Action::Show; 2]);

    let lost = names.verdict(&Page { capcode: None, ..page(0, "Brand") });
    assert_eq!((lost.name, lost.action), (None, Action::Alert));
}

#[test]
fn a_rule_can_be_replaced_and_removed() {
    let mut names = names("8,Old");
    names.insert(0, Rule { capcode: "9".into(), name: "New".into(), ..Rule::default() });
    assert_eq!([name(&names, &page(8, "")), name(&names, &page(9, ""))], ["", "New"]);
    names.remove(0);
    assert_eq!(name(&names, &page(9, "")), "");
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(17), ..ProptestConfig::default() })]

    #[test]
    fn the_index_finds_every_pattern_that_matches(capcode in "[012?*%]{1,8}", digits in "[012]{1,8}") {
        let number = digits.parse().unwrap();
        let names: Names = [Rule { capcode: capcode.clone(), name: "Found".into(), ..Rule::default() }].into_iter().collect();
        prop_assert_eq!(names.verdict(&page(number, "")).name.is_some(), pattern(&capcode).matches(Some(number)));
    }

    #[test]
    fn an_alert_is_silent_only_where_the_list_says_so(
        entries in prop::collection::vec(("[01?*%]{1,7}", 0..3_usize, any::<Option<bool>>(), "a{0,2}"), 2..5),
        digits in "[01]{1,7}",
        is_flex in any::<bool>(),
    ) {
        let rules = entries.into_iter().map(|(capcode, action, overrules, text)| {
            let action = [Action::Show, Action::Alert, Action::Hide][action];
            Rule { capcode, action, overrules, text, ..Rule::default() }
        });
        let rules: Vec<Rule> = rules.collect();
        let mode = if is_flex { Mode::Flex1600x2 } else { Mode::Pocsag1200 };
        let page = Page { mode, ..page(digits.parse().unwrap(), "aa") };
        let names: Names = rules.iter().cloned().collect();
        for (id, rule) in (0..).zip(&rules) {
            let alerts_alone = Names::from_iter([rule.clone()]).verdict(&page).action == Action::Alert;
            let is_told = names.overrulings().iter().any(|pair| pair.alert == id);
            prop_assert!(!alerts_alone || is_told || names.verdict(&page).action == Action::Alert);
        }
    }
}
