/* Opens tables and forwards packets as a script says, and prints each answer. A step of the script is
 * `T` or `P`, a length of two bytes, and a table or a packet. */
#include "domc_forward.h"
#include "port.h"

static const uint8_t script[] DOMC_FLASH = {
#include "script.inc"
};

enum { ADDRESS_ROOM = 200 };

static domc_table table;

static void put_bytes(const uint8_t *bytes, size_t size) {
    while (size--) put_number(*bytes++);
}

static void open_table(const uint8_t *file, size_t size) {
    domc_verdict verdict = domc_open_table(&table, place_table(file, size), size);
    uint8_t *address = packet_room(ADDRESS_ROOM);
    put_text(verdict == DOMC_TABLE_OK ? "> table" : "> refused");
    put_number(verdict == DOMC_TABLE_OK ? table.node : verdict);
    if (verdict == DOMC_TABLE_OK) put_number(table.mark);
    put_bytes(address, domc_write_address(&table, address, ADDRESS_ROOM));
}

static void forward(const uint8_t *bytes, size_t size) {
    uint8_t *packet = packet_room(size);
    uint32_t next = 0;
    for (size_t at = 0; at < size; at++) packet[at] = DOMC_READ(bytes + at);
    put_text("> packet");
    put_number(domc_forward(&table, packet, size, &next));
    put_number(next);
    put_number((uint32_t)domc_header_size(packet, size));
    put_bytes(packet, size);
}

void run(void) {
    for (const uint8_t *step = script; step < script + sizeof script;) {
        size_t size = DOMC_READ(step + 1) + 256u * DOMC_READ(step + 2);
        (DOMC_READ(step) == 'T' ? open_table : forward)(step + 3, size);
        put_char('\n');
        step += 3 + size;
    }
}
