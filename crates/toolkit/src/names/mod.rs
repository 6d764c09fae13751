//! Names for capcodes, and rules that say which pages call for an alert and which are hidden.
//!
//! ```
//! use pagerlab_codec::{Charset, Content, Message, Mode, encode};
//! use pagerlab_toolkit::names::{Action, NameList, Names};
//!
//! let list = NameList::read(b"capcode;name;action\n0200???;District;\n0200208;Station 4;alert\n")?;
//! let names: Names = list.rules.into_iter().collect();
//!
//! let message = Message::new(200208, Content::Alpha("Grass fire".into()));
//! let page = encode(Mode::Pocsag1200, &[message], &Default::default())?.pages(Charset::Ascii).remove(0);
//! let verdict = names.verdict(&page);
//! assert_eq!((verdict.name.as_deref(), verdict.action), (Some("Station 4"), Action::Alert));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod cells;
mod columns;
mod list;
mod log;
mod matching;
mod pattern;
mod pdw;
mod repeats;
mod rule;
mod table;
#[cfg(test)]
mod tests;
mod words;

pub use self::{
    list::{NameList, NameListError},
    matching::{Call, Names, Overruling, Verdict},
    repeats::{REPEAT_SECONDS, is_repeat},
    rule::{Action, Rule},
};
