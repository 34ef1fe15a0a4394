//! What the measuring program shares with the host's benchmarks and the tests of the peers.

pub mod agreement;
pub mod inputs;
