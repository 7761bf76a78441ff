//! The server's side of the live preview. `docs/protocol.md` describes its messages.

pub(crate) mod edit;
pub(crate) mod locate;
pub(crate) mod messages;
pub(crate) mod picture;
pub(crate) mod status;
