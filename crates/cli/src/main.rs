//! The `pagerlab` command.

fn main() {}
