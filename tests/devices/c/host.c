/* The machine that the tests run on. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "port.h"

static uint8_t *packet, *table_copy;

void put_char(char c) { putchar(c); }
void start_clock(void) {}
uint32_t read_clock(void) { return 0; }

uint8_t *packet_room(size_t size) {
    free(packet);
    return packet = malloc(size);
}

const uint8_t *place_table(const uint8_t *table, size_t size) {
    free(table_copy);
    table_copy = malloc(size);
    return memcpy(table_copy, table, size);
}

int main(void) {
    run();
    return 0;
}
