/* Copies each table into RAM, as if it had come over the air, and counts the packets that the copy and
 * the original treat alike. */
#include <string.h>

#include "domc_nodes.h"
#include "port.h"

#define ONE_MORE(node) +1
enum { NODES = 0 DOMC_NODES(ONE_MORE), ROOM = 128 };

static domc_table in_flash[NODES];
static uint8_t received[2048];
static uint32_t alike;

static void compare(uint32_t number, const uint8_t *file, size_t size) {
    domc_table copy;
    uint8_t first[ROOM] = {0}, second[ROOM] = {0};
    for (size_t at = 0; at < size && at < sizeof received; at++) received[at] = DOMC_READ(file + at);
    if (size > sizeof received || domc_open_table_in_ram(&copy, received, size) != DOMC_TABLE_OK) return;
    domc_write_address(&in_flash[number], first, ROOM);
    if (!domc_write_address(&copy, second, ROOM) || memcmp(first, second, ROOM)) return;
    for (uint32_t to = 0; to < NODES; to++) {
        uint32_t next[2] = {0, 0};
        domc_decision expected = to == number ? DOMC_DELIVER : DOMC_SEND;
        domc_write_address(&in_flash[to], first, ROOM);
        memcpy(second, first, ROOM);
        alike += domc_forward(&in_flash[number], first, ROOM, &next[0]) == expected &&
                 domc_forward(&copy, second, ROOM, &next[1]) == expected && next[0] == next[1] &&
                 !memcmp(first, second, ROOM);
    }
}

#define OPEN(node) \
    domc_open_table(&in_flash[DOMC_NUMBER_##node], domc_table_##node, sizeof domc_table_##node);
#define COMPARE(node) compare(DOMC_NUMBER_##node, domc_table_##node, sizeof domc_table_##node);

void run(void) {
    DOMC_NODES(OPEN)
    DOMC_NODES(COMPARE)
    put_text("> alike:");
    put_number(alike);
    put_char('\n');
}
