//! The module that holds everything.

use pagerlab_wasm as _;
