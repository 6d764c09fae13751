//! The module that the first view waits for. It is built without the feature `receiver`.

use pagerlab_wasm as _;
