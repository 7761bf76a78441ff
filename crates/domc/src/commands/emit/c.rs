//! Tables and addresses as C headers.

use super::Device;

pub(super) const FORWARDER: &str = "domc_forward.h";
pub(super) const LIST: &str = "domc_nodes.h";

const BYTES_A_LINE: usize = 16;

pub(super) fn node(Device { number, name, identifier, table, address }: &Device) -> String {
    let (name, address, table) = (literal(name), rows(address, " \\\n"), rows(table, "\n"));
    format!(
        r#"/* One node of a site, written by `domc emit`. */
#ifndef DOMC_NUMBER_{identifier}

#include "{FORWARDER}"

#define DOMC_NUMBER_{identifier} {number}
#define DOMC_NAME_{identifier} {name}

/* The header of a new packet for this node, as the initializer of an array of uint8_t. */
#define DOMC_ADDRESS_{identifier} {{ \
{address}}}

/* For domc_open_table. Only this node itself needs it. */
static const uint8_t domc_table_{identifier}[] DOMC_FLASH = {{
{table}}};

#endif
"#
    )
}

/// No identifier ends with `_`, so none is the parameter of the macro.
pub(super) fn list(devices: &[Device]) -> String {
    let includes: String =
        devices.iter().map(|it| format!("#include \"{}\"\n", it.file("h"))).collect();
    let calls: String =
        devices.iter().map(|it| format!(" \\\n    call_({})", it.identifier)).collect();
    format!(
        r#"/* All nodes of a site, written by `domc emit --all`. */
#ifndef DOMC_NODES_H
#define DOMC_NODES_H

#include "{FORWARDER}"
{includes}
/* Calls a macro for each node, in the order of their numbers. It can paste its argument to
 * DOMC_NUMBER_, DOMC_NAME_, DOMC_ADDRESS_ or domc_table_. */
#define DOMC_NODES(call_){calls}

#endif
"#
    )
}

fn rows(bytes: &[u8], line_end: &str) -> String {
    let row = |row: &[u8]| row.iter().map(|byte| format!(" 0x{byte:02x},")).collect::<String>();
    bytes.chunks(BYTES_A_LINE).map(|bytes| format!("   {}{line_end}", row(bytes))).collect()
}

/// A string of the same UTF-8. An octal escape, unlike a hexadecimal one, cannot swallow the character
/// after it; and with `?` escaped there are no trigraphs.
fn literal(text: &str) -> String {
    let spell = |byte: u8| match byte {
        _ if byte.is_ascii_alphanumeric() || b"_[]+".contains(&byte) => {
            char::from(byte).to_string()
        }
        _ => format!("\\{byte:03o}"),
    };
    format!("\"{}\"", text.bytes().map(spell).collect::<String>())
}
