//! The user's rules, checked and matched against pages.

use pagerlab_toolkit::names::{Call, NameList, Names, Overruling, Rule, Verdict};
use tsify::{Ts, Tsify};
use wasm_bindgen::prelude::*;

/// The most rules that a list may have.
#[wasm_bindgen(js_name = mostNames)]
pub fn most_names() -> usize {
    NameList::MAX_ROWS
}

/// A typed rule in its usual form. It throws the reason if the rule cannot be used.
#[wasm_bindgen(js_name = checkRule)]
pub fn check_rule(rule: Ts<Rule>) -> Result<Ts<Rule>, JsError> {
    Ok(rule.to_rust()?.checked().map_err(|reason| JsError::new(&reason))?.into_ts()?)
}

/// Rules, ready to be matched against pages. Ids are whole numbers; of two equal rules, the lower id wins.
#[wasm_bindgen]
#[derive(Default)]
pub struct Matcher(Names);

#[wasm_bindgen]
impl Matcher {
    /// One with no rules.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a rule, in place of any that has this id.
    pub fn insert(&mut self, id: f64, rule: Ts<Rule>) -> Result<(), JsError> {
        self.0.insert(id as u64, rule.to_rust()?);
        Ok(())
    }

    /// Removes the rule that has this id.
    pub fn remove(&mut self, id: f64) {
        self.0.remove(id as u64);
    }

    /// Every entry that silences an alert for some pages.
    pub fn overrulings(&self) -> Result<Vec<Ts<Overruling>>, JsError> {
        self.0.overrulings().iter().map(|pair| Ok(pair.into_ts()?)).collect()
    }

    /// The ids of the alerts that `rule`, which need not have been inserted, would silence if it were to overrule.
    #[wasm_bindgen(js_name = alertsOver)]
    pub fn alerts_over(&self, rule: Ts<Rule>) -> Result<Vec<f64>, JsError> {
        Ok(self.0.alerts_over(&rule.to_rust()?).into_iter().map(|id| id as f64).collect())
    }

    /// What the rules make of a page.
    pub fn verdict(&self, call: Ts<Call>) -> Result<Ts<Verdict>, JsError> {
        Ok(self.0.verdict(call.to_rust()?).into_ts()?)
    }
}
