use pagerlab_codec::{Charset, Content, Message, Mode, Protocol, encode};
use proptest::{prelude::*, test_runner::RngSeed};
use yore::code_pages::{CP850, CP1250, CP1251, CP1252, CP1253, CP1255};

use crate::{
    Entry, Export,
    names::{Action, NameList, NameListError, Rule},
};

const PDW: &str = r#"[Filter]

FilterCount=9

2,"0300104","Fire - North - Hill "A", east","",0,0,0,3,0,"",12,08-05-17,18:39:27
2,"03001??-4","Fire district","grass",0,2,0,3,0,""
1,"001400001","Noise","",1,0,0,0,0,""
3,"","Tests","TEST",2,1,0,0,16,""
5,"PH-ABC","Aircraft","",0,0,0,0,0,""
2,"0300104-5","Wrong","",0,0,0,0,0,""
2,"03001"#;

const PAGERMON: &str = r#"id,address,alias,agency,icon,color,pluginconf,ignore
1,0300104,Hill,FIRE,fire,darkred,"{""Telegram"":{""enable"":false}}",0
2,03001__,District,FIRE,fire,#f80,{},0
3,14%,Noise,,question,black,,1"#;

fn read(bytes: impl AsRef<[u8]>) -> NameList {
    NameList::read(bytes.as_ref()).unwrap()
}

/// Each rule as `capcode=label`, from a list with no bad row.
fn labels(bytes: impl AsRef<[u8]>) -> Vec<String> {
    let list = read(bytes);
    assert_eq!(list.bad_rows, []);
    list.rules.iter().map(|rule| format!("{}={}", rule.capcode, rule.label())).collect()
}

fn bad_lines(list: &NameList) -> Vec<u32> {
    list.bad_rows.iter().map(|row| row.line).collect()
}

#[test]
fn reads_pdw_filters() {
    let list = read(PDW.replace('\n', "\r\n"));
    let seen = |rule: &Rule| (rule.capcode.clone(), rule.function, rule.protocol, rule.text.clone(), rule.action);
    assert_eq!(
        list.rules.iter().map(seen).collect::<Vec<_>>(),
        [
            ("300104".into(), None, Some(Protocol::Pocsag), String::new(), Action::Show),
            ("03001??".into(), Some(3), Some(Protocol::Pocsag), "grass".into(), Action::Alert),
            ("1400001".into(), None, Some(Protocol::Flex), String::new(), Action::Hide),
            (String::new(), None, None, "^TEST$".into(), Action::Show),
        ]
    );
    assert_eq!((&*list.rules[0].agency, &*list.rules[0].name), ("Fire", r#"North - Hill "A", east"#));
    assert_eq!(bad_lines(&list), [9, 10, 11]);
    assert!(list.remarks[0].contains("counts 9 filters but holds 7"));
    assert_eq!(read(PDW.split_once("=9").unwrap().1).rules, list.rules);
    let silent = read(r#"2,"0200208","Hill","",0,-1,0,1,0,"""#).rules.remove(0);
    assert_eq!((&*silent.name, silent.action), ("Hill", Action::Show));
}

#[test]
fn reads_pagermons_csv() {
    assert_eq!(labels(PAGERMON), ["300104=FIRE - Hill", "03001??=FIRE - District", "14%=Noise"]);
    let rules = read(PAGERMON).rules;
    assert_eq!((&*rules[1].colour, rules[1].action, rules[2].action), ("#f80", Action::Show, Action::Hide));
    assert_eq!(rules[0].extra[2], ("pluginconf".into(), r#"{"Telegram":{"enable":false}}"#.into()));

    let with_functions = read("address,alias\n03001042,One\n0300105_,All\n").rules;
    let seen: Vec<_> = with_functions.iter().map(|rule| (&*rule.capcode, rule.function)).collect();
    assert_eq!(seen, [("300104", Some(2)), ("300105", None)]);
}

#[test]
fn reads_the_dutch_lists() {
    for list in [
        "\"0100001\";\"Brandweer\";\"Noord\";\"Voorbeeld\";\"Bevelvoerders\";\"\"\n",
        "capcode,discipline,region,location,description,remark\n000100001,Brandweer,Noord,Voorbeeld,Bevelvoerders,\n",
        "Lijst\nregio,plaats,dienst,capcode,omschrijving,opmerking\n13,Voorbeeld,Brandweer,0100001,Bevelvoerders,\n",
        "13,Voorbeeld,Brandweer,0100001,Bevelvoerders,\n",
        "regio,,,,,\n13,Voorbeeld,Brandweer,0100001,Bevelvoerders,\n",
        "Regio,Korps,Disc.,Nummer,Functie,Opm.\n13,Voorbeeld,Brandweer,0100001,Bevelvoerders,\n",
    ] {
        assert_eq!(labels(list), ["100001=Brandweer - Bevelvoerders (Voorbeeld)"], "{list}");
    }
}

#[test]
fn reads_plain_tables_as_people_save_them() {
    for list in [
        "1234,Café\n200208,Hill, east",
        "1234 Café\n200208 Hill, east\n",
        "0001234\tCafé\r\n000200208\tHill, east\r\n",
        "My pagers, 2026\n\nName;RIC\nCafé;1.234\n;\nHill, east;'0200208\n",
        "Our pagers\nCafé|1234\nHill, east|200208\n",
        "Nr;Einheit;Schleife;Funktion\n1;Café;0001234;Chef\n2;Hill, east;0200208;Koch\n",
        "capcode,address,name\n1234,Main Street,Café\ncapcode,address,name\n200208.0,4,\"Hill, east\"\n",
        "capcode;text\n# A comment\n1234;Café\n200208;\"Hill,\neast\"\n",
        "1;0001234;Café\n2;0200208;Hill, east",
        "000001234 = Café\n# 9 = Gone\n000200208=Hill, east\n",
        "ric,description\n#\n#Ours, all of them\n1234,Café\n#9,Gone\n200208,\"Hill, east\"\n",
        "#;RIC;Name\n#1;1234;Café\n#2;200208;Hill, east\n",
    ] {
        assert_eq!(labels(list), ["1234=Café", "200208=Hill, east"], "{list}");
    }
    assert_eq!(labels("8+9;Both\n12xx;Open\n10;112"), ["8=Both", "9=Both", "12??=Open", "10=112"]);
    assert_eq!(labels("8;;One\n9;note;Two\n10;;Three"), ["8=One", "9=Two", "10=Three"]);
    assert_eq!(labels("8\tRFS\tAlder\n9\tRFS\tBirch"), ["8=RFS - Alder", "9=RFS - Birch"]);
    assert_eq!(labels("8\tAlder\tRFS\n9\tBirch\tRFS"), ["8=Alder", "9=Birch"]);
    assert_eq!(labels("8,Desk,2026-01-01 12:00:00"), ["8=Desk"]);
    assert_eq!(read("1234567B,Loop").rules[0].function, Some(1));
}

#[test]
fn reads_each_encoding() {
    let utf16 = |text: &str| format!("\u{FEFF}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    assert_eq!(labels(utf16("8\t消防")), ["8=消防"]);
    assert_eq!(labels("8;Tr\u{30C}ebi\u{301}c\u{30C}"), ["8=Třebíč"]);
    let czech = CP1250.encode("8;JSDH Třebíč\n9;HZS Přerov\n10;ZZS České Budějovice\n").unwrap();
    assert_eq!(labels(czech), ["8=JSDH Třebíč", "9=HZS Přerov", "10=ZZS České Budějovice"]);
    for (name, bytes) in [
        ("Löschzug Süd – Fryslân", CP1252.encode("8;Löschzug Süd – Fryslân")),
        ("Straż Łódź", CP1250.encode("8;Straż Łódź")),
        ("Пожарная часть", CP1251.encode("8;Пожарная часть")),
        ("תחנת כיבוי חיפה", CP1255.encode("8;תחנת כיבוי חיפה")),
        ("Πυροσβεστική Αθήνας", CP1253.encode("8;Πυροσβεστική Αθήνας")),
        ("O’Brien – “North”", CP1252.encode("8;O’Brien – “North”")),
        ("„Süd“", CP1252.encode("8;„Süd“")),
        ("Café", CP1252.encode("8;Café")),
        ("Café", CP850.encode("8;Café")),
        ("Große Straße Süd", CP850.encode("8;Große Straße Süd")),
        ("Löschzug Süd", CP850.encode("8;Löschzug Süd")),
    ] {
        let bytes = bytes.unwrap();
        assert_eq!(labels(&bytes), [format!("8={name}")]);
        assert!(read(&bytes).remarks[0].contains("does not state its encoding"));
    }
}

#[test]
fn bad_rows_are_named_by_line_and_cost_no_other() {
    let list =
        read("capcode,name,action\n1,One\n12a4,Typo\n\n1.2E+07,Rounded\n,Nobody\n6\n7,Seven,ring\n8,a,,b\n9,Nine");
    assert_eq!((list.rules.len(), bad_lines(&list)), (2, vec![3, 5, 6, 7, 8, 9]));
    assert_eq!(bad_lines(&read("12a4,Typo\n1,One\n99999999999,Long\n2,Two")), [1, 3]);
    assert_eq!(bad_lines(&read("1,One\n#REF!,Lost\n2,Two")), [2]);
    assert_eq!(bad_lines(&read("1,One\n2,\"Open\n3,Three\n")), [2]);
}

#[test]
fn what_is_no_list_is_refused_with_its_cause() {
    let error = |bytes: &[u8]| NameList::read(bytes).unwrap_err();
    assert_eq!(error(b""), NameListError::Empty);
    assert_eq!(error(b"Dear all,\nthis is a letter."), NameListError::Empty);
    assert_eq!(error(b"PK\x03\x04"), NameListError::NotText);
    assert_eq!(error(&vec![b' '; NameList::MAX_BYTES + 1]), NameListError::TooLong);
    assert_eq!(error("1,a\n".repeat(2 * NameList::MAX_ROWS).as_bytes()), NameListError::TooLong);
    assert!(error(b"1234567\n1234568").to_string().contains("line 1: the name is missing"));
    assert!(error(b"1.23E+06,One\n2.5E+05,Two").to_string().contains("the spreadsheet has rounded it"));
    assert!(error(b"1234567,7654321,Who").to_string().contains("could both hold the capcodes"));
}

#[test]
fn a_log_of_pages_is_no_list_of_names() {
    let sent =
        encode(Mode::Pocsag1200, &[Message::new(200_208, Content::Alpha("Fire, 4".into()))], &Default::default());
    let page = sent.unwrap().pages(Charset::Ascii).remove(0);
    let entry = Entry { page, signal: Default::default(), file: None, received_ms: None, name: None };
    let stamped = Entry { received_ms: Some(1.8e12), ..entry.clone() };
    let mut logs = vec![
        "0200208 12:00:00 08-05-17 POCSAG-1  ALPHA  1200  Fire\n".to_owned(),
        "id,address,message,source,timestamp\n1,0200208,Fire,home,1700000000\n".into(),
        "Enabled demodulators: FLEX\nFLEX|2026-01-01 12:00:00|1600/2/K/A|03.017|000200208|ALN|Fire\n".into(),
    ];
    for export in [Export::JsonLines, Export::Csv, Export::Multimon, Export::Text] {
        logs.extend([&entry, &stamped].map(|entry| export.header() + &export.line(entry)));
        logs.push(export.header_with_action() + &export.line_with_action(&entry, Action::Alert));
    }
    for log in logs {
        assert_eq!(NameList::read(log.as_bytes()), Err(NameListError::Log), "{log}");
    }
}

#[test]
fn export_gives_back_all_that_import_took_and_no_formula() {
    let chosen = "capcode,name,action,overrules,date\n8,A,show,yes,x\n9,B,hide,no\n10,C\n11,D,show\n";
    for file in [PDW, PAGERMON, chosen, "capcode,description,location,=x\n8,<b>=1+1,Town,@a\n9,=1+1;-2,,\n"] {
        let rules = read(file).rules;
        let written = NameList::write(&rules);
        assert_eq!(read(&written).rules, rules);
        assert!(written.split([',', ';', '\n']).all(|cell| !cell.starts_with(['=', '+', '-', '@'])), "{written}");
    }
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 2000, rng_seed: RngSeed::Fixed(17), ..ProptestConfig::default() })]

    #[test]
    fn any_rules_come_back_from_their_file(
        fields in prop::collection::vec(("[0-9?*]{0,7}", "[a-c&^ ,;\"=é1]{0,6}", "[a-c ,;\"=+|é1#]{0,8}"), 1..5)
    ) {
        let rules = fields.into_iter().map(|(capcode, text, name)| Rule { capcode, text, name, ..Rule::default() });
        let rules: Vec<Rule> = rules.filter_map(|rule| rule.checked().ok()).collect();
        let back = NameList::read(NameList::write(&rules).as_bytes()).map(|list| list.rules).unwrap_or_default();
        prop_assert_eq!(back, rules);
    }

    #[test]
    fn no_file_panics(text in r#"([0-9]{1,8}|capcode|address|alias|name|\[Filter\]|2,"|",0|","|[,;\t"\n?%_é -]){0,30}"#) {
        if let Ok(list) = NameList::read(text.as_bytes()) {
            prop_assert!(!list.rules.is_empty());
        }
    }
}
