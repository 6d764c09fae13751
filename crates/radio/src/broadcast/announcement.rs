//! FLEX's announcements as people write them.

use std::str::FromStr;

use pagerlab_codec::flex::Announcement;

const FORMS: [(&str, &str); 6] = [
    ("date", "2026-03-01"),
    ("time", "13:05:00"),
    ("zone", "+01:00"),
    ("summer-zone", "+02:00"),
    ("local-id", "ID/COVERAGE_ZONE"),
    ("country", "CODE/TRAFFIC_FLAGS"),
];

/// Reads `date=2026-03-01`, `time=13:05:00`, `zone=+01:00`, `summer-zone=+02:00`, `local-id=ID/COVERAGE_ZONE` or
/// `country=CODE/TRAFFIC_FLAGS`. The last number of a time or an identity may be left out, and is then 0.
///
/// ```
/// use pagerlab_codec::flex::Announcement;
/// use pagerlab_radio::parse_announcement;
///
/// assert_eq!(parse_announcement("zone=-03:30"), Ok(Announcement::Zone { offset_minutes: -210, summer: false }));
/// assert_eq!(parse_announcement("time=13:05"), Ok(Announcement::Time { hour: 13, minute: 5, second: 0 }));
/// assert_eq!(parse_announcement("date=1 March"), Err("write the date as 2026-03-01".into()));
/// ```
pub fn parse_announcement(text: &str) -> Result<Announcement, String> {
    let (what, value) = text.split_once('=').unwrap_or((text, ""));
    announcement(what, value.trim()).ok_or_else(|| match FORMS.iter().find(|form| form.0 == what) {
        Some((_, form)) => format!("write the {what} as {form}"),
        None => format!("write one of {}", FORMS.map(|(what, form)| format!("{what}={form}")).join(", ")),
    })
}

fn announcement(what: &str, value: &str) -> Option<Announcement> {
    let (sign, value) =
        value.strip_prefix('-').filter(|_| what.ends_with("zone")).map_or((1, value), |rest| (-1, rest));
    let parts: Vec<&str> = value.split(['-', ':', '/']).collect();
    Some(match (what, parts.len()) {
        ("date", 3) => Announcement::Date { year: part(&parts, 0)?, month: part(&parts, 1)?, day: part(&parts, 2)? },
        ("time", 2 | 3) => {
            Announcement::Time { hour: part(&parts, 0)?, minute: part(&parts, 1)?, second: part(&parts, 2)? }
        }
        ("zone" | "summer-zone", 1 | 2) => Announcement::Zone {
            offset_minutes: sign * (60 * i16::from(part::<u8>(&parts, 0)?) + i16::from(part::<u8>(&parts, 1)?)),
            summer: what == "summer-zone",
        },
        ("local-id", 1 | 2) => Announcement::LocalId { id: part(&parts, 0)?, coverage_zone: part(&parts, 1)? },
        ("country", 1 | 2) => Announcement::Country { code: part(&parts, 0)?, traffic_flags: part(&parts, 1)? },
        _ => return None,
    })
}

fn part<T: FromStr>(parts: &[&str], index: usize) -> Option<T> {
    parts.get(index).unwrap_or(&"0").trim().parse().ok()
}
