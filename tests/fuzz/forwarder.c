/* The C forwarder, on any table and any packet. An input is the length of a packet in one byte, that
 * packet, and a table file. */
#include <assert.h>
#include <stdlib.h>
#include <string.h>

#include "domc_forward.h"

/* With no room to spare, so that the sanitizer sees any step beyond. */
static uint8_t *copy(const uint8_t *bytes, size_t size) { return memcpy(malloc(size), bytes, size); }

/* What a look-up must find, from whole entries read one after another. */
static uint32_t scan(const domc_part_ *part, uint32_t node) {
    uint32_t value = DOMC_NONE_;
    for (size_t index = 0; index < part->count; index++) {
        const uint8_t *bytes = part->entries + index * part->width;
        uint64_t entry = 0;
        for (unsigned at = part->width; at--;) entry = entry << 8 | bytes[at];
        if (entry >> part->value_bits <= node) value = (uint32_t)(entry % (1u << part->value_bits));
    }
    return value;
}

static domc_decision forward(const domc_table *table, const uint8_t *original, size_t size) {
    uint8_t *packet = copy(original, size);
    uint32_t next = DOMC_NONE_;
    size_t header = domc_header_size(packet, size);
    domc_decision decision = domc_forward(table, packet, size, &next);
    size_t kept = decision == DOMC_SEND ? header : 0;

    assert(header <= size && (header == 0) == (decision == DOMC_DROP_MALFORMED));
    assert((decision == DOMC_SEND) == (next != DOMC_NONE_));
    assert(decision != DOMC_SEND || (next < table->node_count && next != table->node));
    assert(memcmp(packet + kept, original + kept, size - kept) == 0);
    assert(domc_header_size(packet, size) == header);
    free(packet);
    return decision;
}

static void try_table(const uint8_t *file, size_t size, const uint8_t *packet, size_t packet_size) {
    domc_table table;
    domc_verdict verdict = domc_open_table(&table, file, size);
    uint8_t *address = malloc(packet_size);
    size_t address_size = domc_write_address(&table, address, packet_size);
    domc_decision decision = forward(&table, packet, packet_size);

    assert(address_size == 0 || forward(&table, address, address_size) == DOMC_DELIVER);
    free(address);
    if (verdict != DOMC_TABLE_OK) {
        assert(address_size == 0 && decision != DOMC_SEND && decision != DOMC_DELIVER);
        return;
    }
    for (unsigned index = table.label_ ? 0 : 2; index < 3; index++) {
        uint32_t node = packet_size < 3 ? 0 : domc_get_(packet + packet_size - 3, 3) % table.node_count;
        assert(domc_look_up_(&table, index, node) == scan(&table.parts_[index], node));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
    const uint8_t *packet = input + 1;
    size_t packet_size;
    uint8_t *file;

    if (size == 0 || input[0] >= size) return 0;
    packet_size = input[0];
    size -= 1 + packet_size;
    file = copy(packet + packet_size, size);
    try_table(file, size, packet, packet_size);
    /* Again with the length and checksum that the payload calls for. A first section that claims to be
     * enormous is given the rest of the file. */
    if (size >= 32) {
        if (file[8] == 2 && file[31] == 0xff) domc_put_(file + 28, 4, (uint32_t)size - 32);
        domc_put_(file + 12, 4, (uint32_t)size - 24);
        domc_put_(file + 20, 4, domc_crc32_(file + 24, size - 24, 1));
        try_table(file, size, packet, packet_size);
    }
    free(file);
    return 0;
}
