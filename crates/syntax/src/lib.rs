//! The `.domain` language: text in, a tree with spans out. It knows nothing of what names mean.
//!
//! [`split`] cuts a file into one [`Chunk`] a statement without parsing it, and [`parse`] reads one
//! chunk. Spans count from the start of the chunk, so a result can be reused for as long as the
//! chunk's text stays the same, wherever it moves.
//!
//! ```
//! use domc_syntax::{parse, split};
//!
//! let source = "obstacle shed = polygon [(0, 0), (4, 0),\npoint gate = (9, 9)\n";
//! let parsed: Vec<_> = split(source)?.map(|chunk| parse(chunk.text)).collect();
//!
//! // The unclosed bracket costs one error, and both names are still known.
//! assert!(parsed[0].error.is_some() && parsed[1].error.is_none());
//! assert_eq!(parsed[0].statement.name().unwrap().text.as_ref(), "shed");
//! # Ok::<(), Box<domc_syntax::SyntaxError>>(())
//! ```

pub mod ast;
#[doc(hidden)]
pub mod closed;
mod decimal;
mod diagnose;
#[doc(hidden)]
pub mod encoding;
mod error;
mod expected;
mod format;
mod grammar;
mod lexed;
mod map_option;
mod parse;
mod span;
mod spelling;
mod split;
mod token;
mod walk;

pub use decimal::{Decimal, DecimalError};
pub use error::{ErrorKind, Fix, SyntaxError};
pub use format::format;
pub use lexed::MAX_NESTING;
pub use map_option::{MapOption, OptionValue};
pub use parse::{Parsed, parse};
pub use span::Span;
pub use spelling::{closest, unknown_name};
pub use split::{Chunk, MAX_SOURCE_BYTES, split};
pub use token::{Keyword, Token, TokenKind, is_name, quote, tokens};
#[doc(hidden)]
pub use walk::Word;
