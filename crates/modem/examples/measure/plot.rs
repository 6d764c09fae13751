//! Draws pages received against Eb/N0 as SVG, one panel for each of two modes.

use pagerlab_codec::Mode;
use pagerlab_modem::simulate::Preset;

use crate::{
    Curve,
    trial::{self, Decoder},
};

pub const PANELS: [Mode; 2] = [Mode::Pocsag1200, Mode::Flex1600x2];
const COLOURS: [&str; 5] = ["#1f2933", "#0072b2", "#009e73", "#d55e00", "#cc79a7"];
const HIGHEST_DB: f32 = 28.0;

pub struct Line<'a> {
    pub mode: Mode,
    pub preset: Preset,
    pub decoder: Decoder<'a>,
    pub curve: Curve,
}

pub fn svg(lines: &[Line], peer_name: &str) -> String {
    let mut parts = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 880 340" font-family="sans-serif" font-size="12">"#
            .to_owned(),
        r#"<title>Pages received against Eb/N0</title><rect width="880" height="340" fill="white"/>"#.to_owned(),
    ];
    for (mode, left) in PANELS.into_iter().zip([56.0, 486.0]) {
        let (x, y) = (|db: f32| left + db / HIGHEST_DB * 370.0, |share: f32| 250.0 - 210.0 * share);
        parts.push(text(x(0.0), 24.0, "start", &format!("{mode}: pages received exactly")));
        for share in [0.0, 0.5, 0.9, 1.0] {
            parts.push(path(&[(x(0.0), y(share)), (x(HIGHEST_DB), y(share))], "#d9dde1", 1.0, false));
            parts.push(text(x(0.0) - 6.0, y(share) + 4.0, "end", &format!("{:.0} %", 100.0 * share)));
        }
        parts.extend((0..=7u8).map(|step| text(x(f32::from(4 * step)), 268.0, "middle", &(4 * step).to_string())));
        parts.push(text(x(HIGHEST_DB / 2.0), 286.0, "middle", "Eb/N0 on air, dB"));
        for line in lines.iter().filter(|line| line.mode == mode) {
            let points: Vec<_> =
                line.curve.iter().filter(|point| point.0 <= HIGHEST_DB).map(|&(db, share)| (x(db), y(share))).collect();
            let colour = COLOURS[Preset::ALL.iter().position(|&preset| preset == line.preset).unwrap_or(0)];
            parts.extend((points.len() > 1).then(|| path(&points, colour, 2.0, line.decoder != Decoder::PagerLab)));
        }
    }
    let keys = Preset::ALL.into_iter().map(trial::name).zip(COLOURS).map(|(name, colour)| (name, colour, false));
    for (place, (name, colour, dashed)) in (0u8..).zip(keys.chain([(peer_name, "#7b8794", true)])) {
        let left = 56.0 + 116.0 * f32::from(place);
        parts.extend([
            path(&[(left, 316.0), (left + 22.0, 316.0)], colour, 2.0, dashed),
            text(left + 28.0, 320.0, "start", name),
        ]);
    }
    parts.join("\n") + "\n</svg>\n"
}

fn text(x: f32, y: f32, anchor: &str, words: &str) -> String {
    format!(r#"<text x="{x:.0}" y="{y:.0}" text-anchor="{anchor}">{words}</text>"#)
}

fn path(points: &[(f32, f32)], colour: &str, width: f32, dashed: bool) -> String {
    let points: Vec<String> = points.iter().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
    let dashes = if dashed { r#" stroke-dasharray="5 4""# } else { "" };
    format!(r#"<polyline points="{}" fill="none" stroke="{colour}" stroke-width="{width}"{dashes}/>"#, points.join(" "))
}
