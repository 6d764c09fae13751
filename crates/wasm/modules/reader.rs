//! The module that the table of pages works with. It is built with the feature `reader` alone.

use pagerlab_wasm as _;
