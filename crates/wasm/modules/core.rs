//! The module that the first view waits for. It is built with the feature `encoder` alone.

use pagerlab_wasm as _;
