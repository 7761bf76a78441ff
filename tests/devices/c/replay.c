/* Sends a packet between all pairs of nodes, and prints its hops. The last line says what they cost. */
#include "domc_nodes.h"
#include "port.h"

/* A union is as large as its largest member. Unused numbers keep a table without nodes. */
#define PAST(node) char past_##node[DOMC_NUMBER_##node + 1];
enum { NUMBERS = sizeof(union { DOMC_NODES(PAST) }) };

static domc_table tables[NUMBERS];
static uint32_t overhead, hops, total, most, most_to_open;

static void open_table(uint32_t number, const uint8_t *file, size_t size) {
    domc_verdict verdict;
    uint32_t cost;
    start_clock();
    verdict = domc_open_table(&tables[number], file, size);
    cost = read_clock() - overhead;
    if (cost > most_to_open) most_to_open = cost;
    if (verdict != DOMC_TABLE_OK || tables[number].node != number) put_text("> refused\n");
}

static void send_from(uint32_t at, uint8_t *packet, size_t size, uint32_t to) {
    for (;;) {
        domc_decision decision;
        uint32_t cost;
        start_clock();
        decision = domc_forward(&tables[at], packet, size, &at);
        cost = read_clock() - overhead;
        if (decision == DOMC_DELIVER && at == to) return;
        if (decision != DOMC_SEND) {
            put_text(decision == DOMC_DROP_UNREACHABLE ? " unreachable" : " lost");
            return;
        }
        put_number(at);
        hops++;
        total += cost;
        if (cost > most) most = cost;
    }
}

static void send_to(uint32_t to, const uint8_t *address, size_t size) {
    for (uint32_t from = 0; from < NUMBERS; from++) {
        uint8_t *packet = packet_room(size);
        if (tables[from].node_count == 0) continue;
        for (size_t at = 0; at < size; at++) packet[at] = DOMC_READ(address + at);
        put_char('>');
        put_number(to);
        put_text(" from");
        put_number(from);
        put_char(':');
        send_from(from, packet, size, to);
        put_char('\n');
    }
}

#define OPEN(node) open_table(DOMC_NUMBER_##node, domc_table_##node, sizeof domc_table_##node);
#define SEND(node)                                                       \
    {                                                                    \
        static const uint8_t address[] DOMC_FLASH = DOMC_ADDRESS_##node; \
        send_to(DOMC_NUMBER_##node, address, sizeof address);            \
    }

void run(void) {
    start_clock();
    overhead = read_clock();
    DOMC_NODES(OPEN)
    DOMC_NODES(SEND)
    put_text("> a hop takes");
    put_number(total / hops);
    put_text(" on average and at most");
    put_number(most);
    put_text(", and opening a table at most");
    put_number(most_to_open);
    put_char('\n');
}
