//! The Encode view's form, as it was typed, to a transmission or to refusals.

use pagerlab_codec::{
    Alphabet, Charset, Content, EncodeError, EncodeOptions, Kind, Message, MessageField, Mode, Protocol, Transmission,
    encode_as,
    flex::{FrameOptions, MessageOptions, air},
    pocsag::encode_with_short_runs,
};
use pagerlab_toolkit::{PageList, parse_announcement, parse_capcodes};
use serde::{Deserialize, Serialize};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

use crate::modes::alphabet;

/// Stands in for a refused capcode while the rest of its page is checked.
const ANY_CAPCODE: u64 = 8;

/// One page. An empty field leaves the choice to the encoder.
#[derive(Deserialize, Tsify)]
#[expect(missing_docs, reason = "they are those of Message and MessageOptions")]
pub struct PageForm {
    pub capcode: String,
    pub function: String,
    pub kind: Kind,
    pub text: String,
    pub priority: bool,
    pub phase: String,
    pub number: String,
    pub mail_drop: bool,
    pub special_format: bool,
    pub short: bool,
    pub source: String,
}

/// What holds for all pages. The fields that the mode's protocol does not have are passed over.
#[derive(Deserialize, Tsify)]
#[expect(missing_docs, reason = "they are those of EncodeOptions and FrameOptions")]
pub struct NetworkForm {
    pub mode: Mode,
    pub charset: Charset,
    /// The table of the set `custom`.
    pub table: String,
    pub cycle: String,
    pub frame: String,
    pub collapse: String,
    pub resync: bool,
    /// Each such as `date=2026-03-01`.
    pub announcements: Vec<String>,
    /// Whether POCSAG's texts are filled with EOT, as a voice radio's path needs.
    #[serde(default)]
    #[tsify(optional)]
    pub short_runs: bool,
}

/// Why the form cannot be sent.
#[derive(Serialize, Tsify)]
pub struct Refusal {
    /// Which page, from 0; none for the network's fields.
    pub page: Option<usize>,
    /// The name of a field or an announcement, or `options` where the encoder names none.
    pub field: String,
    /// What is wrong and what would be accepted.
    pub reason: String,
}

/// What became of the form.
#[derive(Default, Serialize, Tsify)]
pub struct Composition {
    /// None if anything was refused.
    pub transmission: Option<Transmission>,
    /// All that was refused.
    pub refusals: Vec<Refusal>,
    /// The air time of the transmission.
    pub seconds: f64,
    /// The air time that the pages would take if each were sent alone.
    pub unpacked_seconds: f64,
}

impl From<EncodeError> for Refusal {
    fn from(error: EncodeError) -> Self {
        let field = match error.field {
            MessageField::Capcode => "capcode",
            MessageField::Function => "function",
            MessageField::Content => "text",
            MessageField::Options => "options",
        };
        Self { page: error.message, field: field.into(), reason: error.reason }
    }
}

/// Reads the fields of one page or of the network, and notes those that cannot be read.
struct Fields<'a> {
    page: Option<usize>,
    refusals: &'a mut Vec<Refusal>,
}

impl Fields<'_> {
    fn read<T>(&mut self, field: &str, value: Result<T, String>) -> Option<T> {
        value.map_err(|reason| self.refusals.push(Refusal { page: self.page, field: field.into(), reason })).ok()
    }

    fn number(&mut self, field: &str, text: &str) -> Option<u8> {
        let text = Some(text.trim()).filter(|text| !text.is_empty())?;
        self.read(field, text.parse().map_err(|_| "give a small whole number, or leave it empty".into()))
    }

    fn options(&mut self, form: &NetworkForm) -> EncodeOptions {
        let mut options = EncodeOptions { charset: form.charset, ..EncodeOptions::default() };
        if form.mode.protocol() == Protocol::Flex {
            let name = |text: &'_ str| text.split('=').next().unwrap_or_default().replace("summer-", "");
            options.flex = FrameOptions {
                cycle: self.number("cycle", &form.cycle).unwrap_or_default(),
                frame: self.number("frame", &form.frame),
                collapse: self.number("collapse", &form.collapse).unwrap_or_default(),
                resync: form.resync,
                announcements: (form.announcements.iter())
                    .filter_map(|text| self.read(&name(text), parse_announcement(text)))
                    .collect(),
            };
        }
        options
    }

    fn message(&mut self, form: PageForm, protocol: Protocol) -> Message {
        let content = match form.kind {
            Kind::Alpha => Content::Alpha(form.text),
            Kind::Numeric => Content::Numeric(form.text),
            Kind::Tone => Content::Tone,
            Kind::Binary => Content::Binary(form.text),
            Kind::Secure => Content::Secure(form.text),
        };
        let mut message = Message::new(ANY_CAPCODE, content);
        if let Some(capcodes) = self.read("capcode", parse_capcodes(&form.capcode)) {
            message.capcodes = capcodes;
        }
        match protocol {
            Protocol::Pocsag => message.function = self.number("function", &form.function),
            Protocol::Flex => {
                message.flex = MessageOptions {
                    priority: form.priority,
                    phase: form.phase.trim().to_ascii_uppercase().chars().next(),
                    number: self.number("number", &form.number),
                    mail_drop: form.mail_drop,
                    special_format: form.special_format,
                    short: form.short,
                    source: self.number("source", &form.source).unwrap_or_default(),
                };
            }
        }
        message
    }
}

fn seconds(transmission: &Transmission) -> f64 {
    transmission.symbols().iter().map(|run| run.levels.len() as f64 / f64::from(run.baud)).sum()
}

/// Why one page was refused. The encoder stops at the first fault and does not tell FLEX's options apart, so it is
/// asked again with one field after another put right.
fn refusals(
    mode: Mode,
    message: &Message,
    options: &EncodeOptions,
    alphabet: &Alphabet,
    error: EncodeError,
    page: usize,
) -> Vec<Refusal> {
    type Mend = fn(&mut Message, &mut FrameOptions);
    const OPTIONS: [(&str, Mend); 6] = [
        ("phase", |message, _| message.flex.phase = None),
        ("number", |message, _| message.flex.number = None),
        ("source", |message, _| message.flex.source = 0),
        ("cycle", |_, frame| frame.cycle = 0),
        ("frame", |_, frame| frame.frame = None),
        ("collapse", |_, frame| frame.collapse = 0),
    ];
    let error_after = |mend: Mend| {
        let (mut message, mut options) = (message.clone(), options.clone());
        mend(&mut message, &mut options.flex);
        encode_as(mode, &[message], &options, alphabet).err()
    };
    let refusal = |error: EncodeError| Refusal { page: error.message.and(Some(page)), ..error.into() };
    let mut found = vec![refusal(error.clone())];
    if error.field == MessageField::Capcode {
        let hidden = error_after(|message, _| message.capcodes = vec![ANY_CAPCODE]);
        found.extend(hidden.filter(|hidden| hidden.field == MessageField::Content).map(refusal));
    } else if error.field == MessageField::Options
        && let Some((name, _)) = OPTIONS.iter().find(|(_, mend)| error_after(*mend).as_ref() != Some(&error))
    {
        found[0].field = (*name).into();
    }
    found
}

/// Packs the pages into one transmission, or says all that is wrong with them.
#[wasm_bindgen]
pub fn compose(network: Ts<NetworkForm>, pages: Vec<Ts<PageForm>>) -> Result<Ts<Composition>, JsError> {
    let network = network.to_rust()?;
    let mut result = Composition::default();
    let options = Fields { page: None, refusals: &mut result.refusals }.options(&network);
    let alphabet = alphabet(network.charset, Some(&network.table));
    let mut messages = Vec::new();
    for (index, form) in pages.into_iter().enumerate() {
        let mut fields = Fields { page: Some(index), refusals: &mut result.refusals };
        let message = fields.message(form.to_rust()?, network.mode.protocol());
        match encode_as(network.mode, std::slice::from_ref(&message), &options, &alphabet) {
            Ok(alone) => result.unpacked_seconds += seconds(&alone),
            Err(error) => result.refusals.extend(refusals(network.mode, &message, &options, &alphabet, error, index)),
        }
        messages.push(message);
    }
    if result.refusals.is_empty() {
        let encoded = match network.short_runs && network.mode.protocol() == Protocol::Pocsag {
            true => encode_with_short_runs(network.mode, &messages, &alphabet),
            false => encode_as(network.mode, &messages, &options, &alphabet),
        };
        match encoded {
            Ok(transmission) => (result.seconds, result.transmission) = (seconds(&transmission), Some(transmission)),
            Err(error) => result.refusals.push(error.into()),
        }
    }
    Ok(result.into_ts()?)
}

/// Reads a CSV file or pasted rows. It throws if they are no list at all.
#[cfg(feature = "receiver")]
#[wasm_bindgen(js_name = readPageList)]
pub fn read_page_list(
    bytes: &[u8],
    mode: Ts<Mode>,
    charset: Ts<Charset>,
    table: &str,
) -> Result<Ts<PageList>, JsError> {
    let alphabet = alphabet(charset.to_rust()?, Some(table));
    Ok(PageList::read_as(bytes, mode.to_rust()?, &EncodeOptions::default(), &alphabet)?.into_ts()?)
}

/// The text that `readPageList` takes a file for; none if it is too long, or no text.
#[cfg(feature = "receiver")]
#[wasm_bindgen(js_name = pageListText)]
pub fn page_list_text(bytes: &[u8], charset: Ts<Charset>, table: &str) -> Result<Option<String>, JsError> {
    Ok(PageList::text(bytes, &alphabet(charset.to_rust()?, Some(table))).ok())
}

/// The limits of a list of pages.
#[derive(Serialize, Tsify)]
pub struct ListLimits {
    /// Its size.
    pub bytes: usize,
    /// Its pages.
    pub rows: usize,
}

/// The limits of a list of pages.
#[wasm_bindgen(js_name = listLimits)]
pub fn list_limits() -> Result<Ts<ListLimits>, JsError> {
    Ok(ListLimits { bytes: PageList::MAX_BYTES, rows: PageList::MAX_ROWS }.into_ts()?)
}

/// The capcode that was typed, if it is just one.
#[wasm_bindgen(js_name = singleCapcode)]
pub fn single_capcode(text: &str) -> Option<f64> {
    // JavaScript's numbers are exact only up to here, which is far past any capcode.
    const EXACT: u64 = 1 << 52;
    match parse_capcodes(text).as_deref() {
        Ok(&[capcode @ ..EXACT]) => Some(capcode as f64),
        _ => None,
    }
}

/// The names of POCSAG's functions, from 0.
#[wasm_bindgen]
pub fn functions() -> Vec<String> {
    ('A'..='D').enumerate().map(|(function, letter)| format!("{function} ({letter})")).collect()
}

/// The letters of a FLEX mode's phases.
#[wasm_bindgen]
pub fn phases(mode: Ts<Mode>) -> Result<Vec<String>, JsError> {
    Ok(air::phases(mode.to_rust()?).iter().map(ToString::to_string).collect())
}
